use pentoxide_macros::circle;

use crate::support::{Folder, on_small_thread, run};

#[test]
fn each_run_time_error_names_its_place() {
    let fails = |statement: &str, message: &str| run("main.crcl", &format!("(S);\n{statement}")).fails(1, message);
    fails("(A) := (( (A)(0) )); (A)(0)", "the recursion is too deep\n --> main.crcl:2:14");
    fails("(F) := (( 1; (F) )); (F)", "the recursion is too deep\n --> main.crcl:2:14");
    fails("(A) := 1 / 0", "division by zero\n --> main.crcl:2:10");
    fails("(A) := (B)(0)", "only an array can be indexed, but this is a number\n --> main.crcl:2:11");
    fails("(A) := (A) * (A); (B) := (A) + 1", "the number would be too large\n --> main.crcl:2:30");
}

#[test]
fn deep_recursion_and_a_long_list_work_on_a_small_thread() {
    let count = on_small_thread(|| {
        let memory = circle! {
            (S); (Down) := 100000; (Up) := 0; (F) := (( (Down); (Down) := (Down) - 1; (F); (Up) := (Up) + 1 )); (F);
            (( (Up) < 2000000; (Node) := ((0)); (Node)(Next) := (List); (List) := (Node); (Up) := (Up) + 1 ));
            (S) := 0
        };
        i32::try_from(memory.unwrap().get("Up").unwrap()).unwrap()
    });
    assert_eq!(count, 2_000_000);
}

#[test]
fn nesting_and_chains_work_at_their_limits_and_are_refused_past_them() {
    let nested = format!("{}(N) := 0{}", "(( (N); ".repeat(256), " ))".repeat(256));
    let source =
        format!("(S); (std_output_char) := {} - 936; (std_output); {nested}; (S) := 0", vec!["(N)"; 1001].join(" + "));
    assert_eq!(run("main.crcl", &source).output(), "A");

    let check = |source: String| Folder::with(&[("main.crcl", &source)]).run(&["check", "main.crcl"]);
    check("( ".repeat(1_000_000)).fails(1, "nest more than 1024 deep");
    for link in ["(A) + ", "(A) := ", "!"] {
        check(link.repeat(100_000) + "1").fails(1, "links");
    }
    check("a".repeat(1_000_000)).fails(1, "at most 1000 characters");
}
