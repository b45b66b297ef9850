use crate::bridge::host::{interrupt_from_afar, started};

#[pentoxide_macros::bridge("suite/bridge/programs/endless.pgn", interruptible)]
mod endless {
    extern "Rust" {
        fn started();
    }

    extern "Program" {
        pub fn spin();
        pub fn branch(n: i32) -> i32;
        #[allow(non_snake_case)]
        pub fn upTo(n: i32) -> i32;
    }
}

#[test]
fn another_thread_ends_a_loop_or_a_recursion_and_the_program_can_be_called_again() {
    let mut program = endless::Program::new().unwrap();
    interrupt_from_afar(program.interrupter().clone());
    assert_eq!(program.spin().unwrap_err().message(), "the call was interrupted");
    assert_eq!(program.branch(64).unwrap_err().message(), "the call was interrupted");
    assert_eq!(program.upTo(5), Ok(5));
}

#[test]
fn between_calls_an_interrupt_does_nothing() {
    let mut program = endless::Program::new().unwrap();
    program.interrupter().interrupt();
    assert_eq!(program.upTo(5), Ok(5));
}
