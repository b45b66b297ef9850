//! Shared structs, the host's own types, and its functions.

use std::error::Error as _;

use pentoxide_runtime::with_io;
use shop::{Item, Program};

use crate::bridge::host::{LOG, Shop, audit, bomb, describe, number};

#[pentoxide_macros::bridge("suite/bridge/programs/shop.pgn")]
mod shop {
    #[derive(Clone, Debug, PartialEq)]
    pub struct Item {
        pub name: String,
        pub price: i32,
        pub count: i32,
    }

    extern "Rust" {
        type Shop;
        fn stock(&self, name: &str) -> i32;
        fn sell(self: &mut Shop, name: &str, count: i32) -> Result<(), String>;
        fn audit(line: &str);
        fn describe(shop: &Shop, name: String) -> String;
        fn number(text: &str) -> Result<u8, ParseIntError>;
        fn bomb();
    }

    extern "Program" {
        /// What the items cost.
        pub fn total(items: &[Item], length: usize, member: bool) -> i32;
        pub fn order(shop: &mut Shop, item: &mut Item) -> String;
        pub fn oversell(shop: &mut Shop, item: &mut Item);
        pub fn dearest(items: &[Item], length: usize) -> Option<Item>;
        pub fn remember(item: &Item);
        pub fn recall() -> Item;
        pub fn count() -> u32;
        pub fn keep(shop: &Shop);
        #[allow(non_snake_case)]
        pub fn useKept() -> i32;
        #[allow(non_snake_case)]
        pub fn sellFromShared(shop: &Shop);
        pub fn look(shop: &Shop) -> String;
        pub fn parse(text: &str) -> i64;
        pub fn announce();
        pub fn explode();
    }
}

fn item(name: &str, price: i32, count: i32) -> Item {
    Item { name: name.to_owned(), price, count }
}

#[test]
fn a_slice_of_structs_goes_in_and_a_struct_comes_back() {
    let (mut rules, items) = (Program::new().unwrap(), [item("tea", 30, 2), item("gift", 500, 1), item("pot", 40, 1)]);
    assert_eq!([false, true].map(|member| rules.total(&items, 3, member).unwrap()), [100, 90]);
    assert_eq!(rules.dearest(&items, 3), Ok(Some(item("gift", 500, 1))));
    assert_eq!(rules.dearest(&[], 0), Ok(None));
    let error = rules.total(&items, 4, false).unwrap_err();
    assert_eq!(
        error.to_string(),
        "suite/bridge/programs/shop.pgn:10:16: index 3 is out of range for an array of length 3"
    );
}

#[test]
fn the_program_changes_what_it_is_lent_as_mut() {
    let (mut shop, mut wanted) = (Shop { tea: 3 }, item("tea", 30, 5));
    let (receipt, _) = with_io(&b""[..], Vec::new(), || Program::new().unwrap().order(&mut shop, &mut wanted));
    assert_eq!((&*receipt.unwrap(), shop.tea, wanted.count), ("tea x3", 0, 3));
    assert_eq!(LOG.take(), ["sold 3 tea"]);
}

#[test]
fn a_failed_call_writes_nothing_back_but_the_variables_last() {
    let (mut rules, mut other, mut wanted) = (Program::new().unwrap(), Program::new().unwrap(), item("tea", 30, 5));
    let error = rules.oversell(&mut Shop { tea: 3 }, &mut wanted).unwrap_err();
    assert_eq!((error.message(), error.place().unwrap().line, error.source().is_none()), ("not enough tea", 29, true));
    assert_eq!((wanted.price, rules.count(), other.count()), (30, Ok(1), Ok(0)));
}

#[test]
fn a_struct_that_the_program_keeps_is_its_own_copy() {
    let (mut rules, mut tea) = (Program::new().unwrap(), item("tea", 30, 5));
    rules.remember(&tea).unwrap();
    tea.name.clear();
    assert_eq!([rules.recall().unwrap(), rules.recall().unwrap()], [item("tea", 30, 6), item("tea", 30, 7)]);
}

#[test]
fn a_handle_works_only_during_its_call_and_only_as_it_was_lent() {
    let (mut rules, shop) = (Program::new().unwrap(), Shop { tea: 3 });
    assert_eq!(rules.look(&shop).unwrap(), "3 tea");
    rules.keep(&shop).unwrap();
    assert_eq!(rules.useKept().unwrap_err().message(), "this `Shop` was lent to a call that has ended");
    assert_eq!(
        rules.sellFromShared(&shop).unwrap_err().message(),
        "this `Shop` was lent as `&`, so it cannot be changed"
    );
}

#[test]
fn the_error_of_a_rust_function_is_the_source() {
    let mut rules = Program::new().unwrap();
    assert_eq!(rules.parse("42"), Ok(42));
    let error = rules.parse("é").unwrap_err();
    assert_eq!(error.source().unwrap().downcast_ref(), "é".parse::<u8>().err().as_ref());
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
