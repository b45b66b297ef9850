//! Each type that can cross.

#![allow(non_snake_case)]

use pentoxide_runtime::Error;
use types::{Order, Program, Size};

fn split(size: &Size, steps: &[u8]) -> Vec<Size> {
    steps.iter().map(|&step| Size { width: size.width + u16::from(step), height: size.height }).collect()
}

fn label() -> &'static str {
    "né"
}

#[pentoxide_macros::bridge("suite/bridge/programs/types.pgn")]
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
        pub note: Option<String>,
    }

    extern "Rust" {
        fn split(size: &Size, steps: &[u8]) -> Vec<Size>;
        fn label() -> &'static str;
    }

    extern "Program" {
        pub fn same(x: Vec<Vec<Option<char>>>) -> Vec<Vec<Option<char>>>;
        pub fn wide(x: u128) -> i128;
        pub fn narrow(x: i32) -> u8;
        pub fn negate(x: bool) -> bool;
        pub fn initial(text: &str) -> char;
        pub fn twice(c: char) -> String;
        pub fn either(n: i32) -> i32;
        pub fn orDefault(text: Option<&str>) -> String;
        pub fn find(n: i32) -> Option<String>;
        pub fn squares(n: usize) -> Vec<u64>;
        pub fn sum(numbers: &[i64], n: usize) -> i32;
        pub fn reverse(words: &mut [String], n: usize);
        pub fn spoil(bytes: &mut [u8]);
        pub fn firstTag(order: &Order) -> String;
        pub fn widen(order: &mut Order);
        pub fn unchanged(order: &mut Order) -> u16;
        pub fn r#box(side: u8) -> Size;
        pub fn viaHost(size: Size) -> i32;
        pub fn adder(n: i32) -> Value;
        pub fn apply(f: &Value, x: i32) -> Value;
        pub fn isSame(a: &Size, b: &Size) -> bool;
        pub fn forever(n: i32) -> i32;
    }
}

fn message<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    result.unwrap_err().message().to_owned()
}

#[test]
fn scalars_cross_both_ways() {
    let mut program = Program::new().unwrap();
    assert_eq!((program.wide(7), program.narrow(255), program.negate(false)), (Ok(7), Ok(255), Ok(true)));
    assert_eq!((program.initial("élan"), program.twice('é')), (Ok('é'), Ok("éé".to_owned())));
    assert_eq!([Some("Ada"), None].map(|name| program.orDefault(name).unwrap()), ["Ada", "anonymous"]);
    assert_eq!([1, 0].map(|n| program.find(n).unwrap()), [Some("found".to_owned()), None]);
}

#[test]
fn a_value_that_does_not_fit_is_an_error() {
    let (mut program, mut bytes) = (Program::new().unwrap(), [1, 2]);
    assert_eq!(message(program.wide(1 << 31)), "2147483648 does not fit Pagan's 32-bit integers");
    assert_eq!(message(program.narrow(256)), "256 does not fit `u8`");
    assert_eq!(message(program.either(0)), "expected an integer, found a string");
    assert_eq!(message(program.sum(&[1, i64::MIN], 2)), "-9223372036854775808 does not fit Pagan's 32-bit integers");
    assert_eq!((&*message(program.spoil(&mut bytes)), bytes), ("256 does not fit `u8`", [1, 2]));
}

#[test]
fn arrays_cross_both_ways() {
    let (mut program, grid) = (Program::new().unwrap(), vec![vec![Some('a'), None], vec![]]);
    assert_eq!(program.same(grid.clone()), Ok(grid));
    assert_eq!((program.squares(4), program.sum(&[1, 2, 3], 3)), (Ok(vec![0, 1, 4, 9]), Ok(6)));
    let mut words = ["a", "b", "c"].map(String::from);
    program.reverse(&mut words, 3).unwrap();
    assert_eq!(words, ["c", "b", "a"]);
}

#[test]
fn structs_nest_and_a_result_may_have_more_fields() {
    let (mut program, size) = (Program::new().unwrap(), Size { width: 4, height: 5 });
    let mut order = Order { size: size.clone(), tags: vec!["new".to_owned()], note: Some("soon".to_owned()) };
    assert_eq!((&*program.firstTag(&order).unwrap(), program.unchanged(&mut order)), ("new/soon/4", Ok(4)));
    program.widen(&mut order).unwrap();
    assert_eq!(order, Order { size: Size { width: 8, height: 5 }, tags: Vec::new(), note: None });
    assert_eq!((program.r#box(3), program.isSame(&size, &size)), (Ok(Size { width: 3, height: 3 }), Ok(false)));
    assert_eq!(program.viaHost(size), Ok(7));
}

#[test]
fn a_function_crosses_as_a_value() {
    let mut program = Program::new().unwrap();
    let add_two = program.adder(2).unwrap();
    assert_eq!((add_two.call(&[1.into()]), program.apply(&add_two, 5)), (Ok(3.into()), Ok(7.into())));
}

#[test]
fn endless_recursion_is_an_error_on_a_small_thread() {
    let error = crate::support::on_small_thread(|| Program::new().unwrap().forever(0).unwrap_err());
    assert_eq!(error.message(), "the recursion is too deep");
}
