//! What Rust has for the programs of the tests.

use std::cell::RefCell;
use std::num::ParseIntError;
use std::sync::mpsc::{Sender, channel};

use pentoxide_runtime::Interrupter;

pub struct Shop {
    pub tea: i32,
}

impl Shop {
    pub fn stock(&self, name: &str) -> i32 {
        if name == "tea" { self.tea } else { 0 }
    }

    pub fn sell(&mut self, name: &str, count: i32) -> Result<(), String> {
        if count > self.stock(name) {
            return Err(format!("not enough {name}"));
        }
        self.tea -= count;
        Ok(())
    }
}

thread_local!(pub static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

pub fn audit(line: &str) {
    LOG.with_borrow_mut(|log| log.push(line.to_owned()));
    pentoxide_macros::pagan! { print("(nested) ") }.unwrap();
}

pub fn describe(shop: &Shop, name: String) -> String {
    format!("{} {name}", shop.stock(&name))
}

pub fn number(text: &str) -> Result<u8, ParseIntError> {
    text.parse()
}

pub fn bomb() {
    std::panic::resume_unwind(Box::new("boom"));
}

thread_local!(static STARTS: RefCell<Option<Sender<()>>> = const { RefCell::new(None) });

pub fn started() {
    STARTS.with_borrow(|starts| starts.as_ref().unwrap().send(()).unwrap());
}

/// Has another thread interrupt each call that has `started`.
pub fn interrupt_from_afar(interrupter: Interrupter) {
    let (sender, starts) = channel();
    STARTS.set(Some(sender));
    std::thread::spawn(move || starts.iter().for_each(|()| interrupter.interrupt()));
}
