use std::cell::Cell;
use std::rc::Rc;

use pentoxide_macros::pagan;
use pentoxide_runtime::Error;
use pentoxide_runtime::pagan::Value;

use crate::support::printed;

#[test]
fn captured_values_go_in_and_results_come_back() -> Result<(), Error> {
    let (count, name, flags) = (2_u64, String::from("né"), vec![true, false]);
    let value = pagan! { |count, name, flags| name + count + arrayGet(flags, 0) }?;
    assert_eq!(String::try_from(value)?, "né21");
    assert_eq!(Vec::<u8>::try_from(pagan! { var a = Array(2) arraySet(a, 1, 9) a }?)?, [0, 9]);
    assert_eq!(u8::try_from(pagan! { -1 }?).unwrap_err().message(), "-1 does not fit `u8`");
    Ok(())
}

#[test]
fn a_capture_that_does_not_fit_is_an_error() {
    let large = 1_u64 << 40;
    assert!(pagan! { |large| large }.unwrap_err().message().contains("does not fit"));
}

#[test]
fn a_closure_is_a_function_whose_errors_stop_the_program() {
    let parse = |text: String| text.parse::<i32>();
    assert_eq!(pagan! { |parse| parse("41") + 1 }.unwrap(), Value::from(42));
    assert_eq!(pagan! { |parse| parse("x") }.unwrap_err().message(), "invalid digit found in string");
    assert_eq!(pagan! { |parse| parse(1) }.unwrap_err().message(), "expected a string, found an integer");
}

#[test]
fn the_host_calls_functions_and_reads_fields() -> Result<(), Error> {
    let counter = pagan! { struct { var count = 0 function add(n) { count = count + n } } }?;
    let add = counter.field("add")?;
    add.call(&[2.into()])?;
    add.call(&["3".into()])?;
    assert_eq!(counter.field("count")?, Value::from(5));
    assert_eq!(counter.field("sum").unwrap_err().message(), "this struct has no field `sum`");
    assert!(add.call(&[]).unwrap_err().message().contains("`add`"));
    Ok(())
}

#[test]
fn a_closure_can_call_back_into_the_program() {
    let twice = |f: Value, x: Value| f.call(&[f.call(&[x])?]);
    assert_eq!(pagan! { |twice| twice(function (n) { n * 3 }, 2) }.unwrap(), Value::from(18));
}

#[test]
#[expect(deprecated, reason = "the compiler sees the mistake")]
fn an_error_names_its_place_in_the_rust_file() {
    let (error, line) = (pagan! { 1 / 0 }.unwrap_err(), line!());
    let place = error.place().unwrap();
    assert_eq!((place.file, place.line, place.column), (file!(), line, 37));
    let _: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert_eq!(pagan! { error("gave ", "up") }.unwrap_err().message(), "gave up");
}

#[test]
fn a_raw_string_takes_what_rust_would_refuse() {
    assert_eq!(printed("in", || pagan! { r#"print(readStdInput(), "\q") /* ` /* */"# }), "in\\q");
}

#[test]
fn the_macro_works_inside_macro_rules() {
    macro_rules! scaled {
        ($name:ident, $by:expr) => {
            pagan! { |$name| $name * ($by) }
        };
    }
    let n = 6;
    assert_eq!(scaled!(n, 3 + 4).unwrap(), Value::from(42));
}

#[test]
fn a_panic_of_the_host_passes_through() {
    let boom = || -> i32 { std::panic::resume_unwind(Box::new(7)) };
    let payload = std::panic::catch_unwind(|| pagan! { |boom| boom() }.is_ok()).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&7));
}

#[test]
fn a_ring_is_freed() {
    let alive = Rc::new(Cell::new(0));
    let held = Rc::clone(&alive);
    let token = move || held.get();
    pagan! { |token|
        function ring(load) { var a = struct { var next = 0 var kept = load } a.next = struct { var next = a } 0 }
        ring(token)
        token = 0
        var i = 0
        while (i < 100000) { ring(0) i = i + 1 }
    }
    .unwrap();
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[test]
fn a_counted_result_of_a_recursion_can_be_lent() {
    let size = pagan! {
        function Node() { struct { var size = 1 } }
        var kept = Node()
        function find(n) { if (n) find(n - 1) else kept }
        function grow(node) { node.size = node.size + 1 }
        grow(find(1)) + kept.size
    };
    assert_eq!(size.unwrap().to_string(), "4");
}
