//! Shared structs, the host's own types, and its functions.

use std::error::Error as _;

use pentoxide_runtime::with_io;
use shop::{Item, Program};

use crate::bridge::host::{LOG, Shop, audit, bomb, number};

pub struct Depot;

impl Depot {
    fn stock(&self, _: &str) -> u64 {
        u64::MAX
    }
}

#[pentoxide_macros::bridge("suite/bridge/programs/shop.air")]
mod shop {
    #[derive(Clone, Debug, PartialEq)]
    pub struct Item {
        pub name: String,
        pub price: i32,
        pub count: i32,
    }

    extern "Rust" {
        type Shop;
        type Depot;
        fn stock(self: &Shop, name: &str) -> i32;
        fn stock(self: &Depot, name: &str) -> u64;
        fn sell(self: &mut Shop, name: &str, count: i32) -> Result<(), String>;
        fn audit(line: &str);
        fn number(text: &str) -> Result<u8, std::num::ParseIntError>;
        fn bomb();
    }

    extern "Program" {
        pub fn total(items: &[Item], member: bool) -> i32;
        pub fn order(shop: &mut Shop, item: &Item) -> i32;
        pub fn oversell(shop: &mut Shop);
        pub fn count() -> u32;
        pub fn third() -> f32;
        pub fn dearest(items: &[Item]) -> Option<Item>;
        pub fn name_at(items: &[Item], index: usize) -> String;
        pub fn with_gift(items: &[Item]) -> Vec<Item>;
        pub fn remember(item: &Item);
        pub fn recall() -> Item;
        pub fn keep(shop: &Shop);
        pub fn use_kept() -> i32;
        pub fn sell_shared(shop: &Shop);
        pub fn both(shop: &Shop, depot: &Depot) -> Vec<u64>;
        pub fn parse(text: &str) -> i64;
        pub fn parse_later(text: &str) -> i64;
        pub fn announce();
        pub fn explode();
        pub fn forever(n: i32) -> i32;
    }
}

fn item(name: &str, price: i32, count: i32) -> Item {
    Item { name: name.to_owned(), price, count }
}

#[test]
fn a_slice_of_structs_goes_in_and_a_struct_comes_back() {
    let (mut rules, items) = (Program::new().unwrap(), [item("tea", 30, 2), item("gift", 500, 1), item("pot", 40, 1)]);
    assert_eq!([false, true].map(|member| rules.total(&items, member).unwrap()), [100, 90]);
    assert_eq!((rules.dearest(&items), rules.dearest(&[])), (Ok(Some(item("gift", 500, 1))), Ok(None)));
    assert_eq!([2, 3].map(|index| rules.name_at(&items, index).unwrap()), ["pot", "none"]);
    assert_eq!(rules.name_at(&items, 4).unwrap_err().place().unwrap().line, 58);
}

#[test]
fn what_the_program_changes_or_keeps_is_its_own_copy() {
    let (mut rules, mut tea) = (Program::new().unwrap(), [item("tea", 30, 5)]);
    assert_eq!(rules.with_gift(&tea).unwrap(), [item("tea", 30, 5), item("gift", 0, 1)]);
    rules.remember(&tea[0]).unwrap();
    tea[0].name.clear();
    assert_eq!(rules.recall(), Ok(item("tea", 30, 5)));
}

#[test]
fn a_method_is_that_of_its_receiver() {
    let (mut rules, mut shop) = (Program::new().unwrap(), Shop { tea: 3 });
    assert_eq!(rules.both(&shop, &Depot), Ok(vec![3, u64::MAX]));
    let (sold, _) = with_io(&b""[..], Vec::new(), || rules.order(&mut shop, &item("tea", 30, 5)));
    assert_eq!((sold, shop.tea, LOG.take()), (Ok(3), 0, vec!["sold tea".to_owned()]));
}

#[test]
fn after_a_failed_call_the_variables_last_and_its_overrides_are_gone() {
    let (mut rules, mut other) = (Program::new().unwrap(), Program::new().unwrap());
    assert_eq!(rules.oversell(&mut Shop { tea: 3 }).unwrap_err().message(), "not enough tea");
    assert_eq!((rules.count(), other.count(), rules.third()), (Ok(1), Ok(0), Ok(1.0 / 3.0)));
    assert_eq!(rules.forever(0).unwrap_err().message(), "the recursion is too deep");
    assert_eq!(rules.third(), Ok(1.0 / 3.0));
}

#[test]
fn a_handle_works_only_during_its_call_and_only_as_it_was_lent() {
    let (mut rules, shop) = (Program::new().unwrap(), Shop { tea: 3 });
    assert_eq!(rules.use_kept().unwrap_err().message(), "expected a `Shop` or a `Depot` of the host's");
    rules.keep(&shop).unwrap();
    assert_eq!(rules.use_kept().unwrap_err().message(), "this `Shop` was lent to a call that has ended");
    assert_eq!(rules.sell_shared(&shop).unwrap_err().message(), "this `Shop` was lent as `&`, so it cannot be changed");
}

#[test]
fn the_error_of_a_rust_function_is_the_source_under_the_evaluator_too() {
    let mut rules = Program::new().unwrap();
    assert_eq!((rules.parse("42"), rules.parse_later("_42")), (Ok(42), Ok(42)));
    for error in [rules.parse("x"), rules.parse_later("_x")] {
        assert_eq!(error.unwrap_err().source().unwrap().downcast_ref(), "x".parse::<u8>().err().as_ref());
    }
}

#[test]
fn output_keeps_its_order_around_a_rust_function() {
    let (result, output) = with_io(&b""[..], Vec::new(), || Program::new()?.announce());
    assert_eq!((result, &*output), (Ok(()), &b"before (nested) after"[..]));
}

#[test]
fn a_panic_of_the_host_passes_through_and_the_program_goes_on() {
    let mut rules = Program::new().unwrap();
    let payload = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| rules.explode())).unwrap_err();
    assert_eq!((payload.downcast_ref(), rules.count()), (Some(&"boom"), Ok(0)));
}
