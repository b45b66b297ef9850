#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.pgn")]
mod malformed {
    extern "C" {}

    extern "Program" {
        pub fn total<T>(items: T);
        pub fn label(_: i32);
        pub fn point() -> Result<i32, String>;
        pub fn touch(self: &str);
        pub fn new();
        pub fn limit();
        pub fn limit();
    }
}

#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.pgn", stoppable)]
mod flag {}

#[pentoxide_macros::bridge("absent.pgn")]
mod absent {}

#[pentoxide_macros::bridge]
mod no_path {}

#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.pgn")]
fn no_module() {}

fn main() {}
