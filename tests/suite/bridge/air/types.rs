//! Each type that can cross.

use pentoxide_runtime::Error;
use types::{Order, Program, Size};

fn split(size: &Size, steps: &[u8]) -> Vec<Size> {
    steps.iter().map(|&step| Size { width: size.width + u16::from(step), height: size.height }).collect()
}

fn label() -> &'static str {
    "né"
}

#[pentoxide_macros::bridge("suite/bridge/programs/types.air")]
mod types {
    #[derive(Clone, Debug, PartialEq)]
    pub struct Size {
        pub width: u16,
        pub height: i64,
    }

    #[derive(Clone, Debug, PartialEq)]
    pub struct Order {
        pub size: Size,
        pub tags: Vec<String>,
        pub note: Option<(String, f32)>,
    }

    extern "Rust" {
        fn split(size: &Size, steps: &[u8]) -> Vec<Size>;
        fn label() -> &'static str;
    }

    extern "Program" {
        pub fn grid(x: Vec<Vec<Option<char>>>) -> Vec<Vec<Option<char>>>;
        pub fn wide(x: u64) -> u128;
        pub fn narrow(x: i32) -> u8;
        pub fn negate(x: bool) -> bool;
        pub fn initial(text: &str) -> char;
        pub fn either(n: i32) -> i32;
        pub fn or_default(text: Option<&str>) -> String;
        pub fn find(n: i32) -> Option<String>;
        pub fn half(x: f64) -> f64;
        pub fn swap(x: (u8, &str)) -> (String, u8);
        pub fn order(order: &Order) -> Order;
        pub fn r#box(side: u8) -> Size;
        pub fn via_host(size: Size) -> (Vec<Size>, String);
        pub fn adder(n: i32) -> Value;
        pub fn apply(f: &Value, x: i32) -> Value;
        pub fn greeter(name: &str) -> Value;
    }
}

fn message<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    result.unwrap_err().message().to_owned()
}

#[test]
fn scalars_cross_both_ways() {
    let mut program = Program::new().unwrap();
    assert_eq!(program.wide(u64::MAX), Ok(u128::from(u64::MAX) * 2));
    assert_eq!((program.narrow(255), program.negate(false), program.initial("é")), (Ok(255), Ok(true), Ok('é')));
    assert_eq!([Some("Ada"), None].map(|name| program.or_default(name).unwrap()), ["Ada", "anonymous"]);
    assert_eq!([1, 0].map(|n| program.find(n).unwrap()), [Some("found".to_owned()), None]);
    assert_eq!((program.half(0.1), program.swap((1, "a"))), (Ok(0.05), Ok(("a".to_owned(), 1))));
}

#[test]
fn a_value_that_does_not_fit_is_an_error() {
    let mut program = Program::new().unwrap();
    assert_eq!(message(program.narrow(256)), "expected an integer that fits `u8`, found `256`");
    assert_eq!(message(program.either(0)), "expected an integer that fits `i32`, found `\"zero\"`");
    assert_eq!(message(program.initial("ab")), "expected a text of one character, found `\"ab\"`");
    assert_eq!(message(program.half(f64::NAN)), "Air has no NaN");
}

#[test]
fn lists_and_structs_nest_and_a_result_may_have_more_fields() {
    let (mut program, size) = (Program::new().unwrap(), Size { width: 4, height: 5 });
    let grid = vec![vec![Some('a'), None], vec![]];
    let order = Order { size: size.clone(), tags: vec!["new".to_owned()], note: Some(("soon".to_owned(), 0.5)) };
    assert_eq!((program.grid(grid.clone()), program.order(&order)), (Ok(grid), Ok(order)));
    assert_eq!(program.r#box(3), Ok(Size { width: 3, height: 3 }));
    assert_eq!(program.via_host(size.clone()), Ok((split(&size, &[1, 2]), label().to_owned())));
}

#[test]
fn a_function_crosses_as_a_value_with_a_copy_of_what_it_has_borrowed() {
    let mut program = Program::new().unwrap();
    let (add_two, greeter) = (program.adder(2).unwrap(), program.greeter(&String::from("Ada")).unwrap());
    assert_eq!((add_two.call(1), program.apply(&add_two, 5)), (Ok(3.into()), Ok(7.into())));
    assert_eq!(greeter.call(()), Ok("Ada".into()));
}
