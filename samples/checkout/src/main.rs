//! A shop whose pricing rules are in `rules/pricing.pgn`. Edit them, and `cargo run` or `cargo test` again.

mod stock;

use pricing::{Line, Program};
use stock::Stock;

#[pentoxide_macros::bridge("rules/pricing.pgn")]
mod pricing {
    #[derive(Debug, PartialEq)]
    pub struct Line {
        pub product: String,
        pub count: u32,
    }

    /// In cents.
    #[derive(Debug, PartialEq)]
    pub struct Bill {
        pub discount: u32,
        pub shipping: u32,
        pub total: u32,
    }

    extern "Rust" {
        type Stock;
        fn price(self: &Stock, name: &str) -> Result<u32, UnknownProduct>;
        fn available(self: &Stock, name: &str) -> u32;
        fn take(self: &mut Stock, name: &str, count: u32);
    }

    extern "Program" {
        /// What the lines would cost.
        pub fn quote(stock: &Stock, lines: &[Line], length: usize, member: bool) -> Bill;
        /// Sells as much of each line as there is.
        pub fn order(stock: &mut Stock, lines: &mut [Line], length: usize, member: bool) -> Bill;
    }
}

fn opening_stock() -> Stock {
    Stock::new(&[("tea", 450, 100), ("teapot", 2900, 1)])
}

fn line(product: &str, count: u32) -> Line {
    Line { product: product.to_owned(), count }
}

fn main() -> Result<(), pentoxide_runtime::Error> {
    let (mut rules, mut stock) = (Program::new()?, opening_stock());
    let mut basket = [line("tea", 3), line("teapot", 2)];
    println!("quoted {:?}", rules.quote(&stock, &basket, 2, true)?);
    println!("billed {:?}", rules.order(&mut stock, &mut basket, 2, true)?);
    println!("for {basket:?}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::error::Error;

    use super::pricing::Bill;
    use super::stock::UnknownProduct;
    use super::*;

    #[test]
    fn every_third_is_free_and_a_member_saves_a_tenth() {
        let bill = Program::new().unwrap().quote(&opening_stock(), &[line("tea", 3)], 1, true);
        assert_eq!(bill, Ok(Bill { discount: 90, shipping: 495, total: 1305 }));
    }

    #[test]
    fn an_order_is_cut_down_to_the_stock() {
        let (mut stock, mut basket) = (opening_stock(), [line("teapot", 2)]);
        Program::new().unwrap().order(&mut stock, &mut basket, 1, false).unwrap();
        assert_eq!((basket[0].count, stock.available("teapot")), (1, 0));
    }

    #[test]
    fn every_tenth_order_ships_free() {
        let (mut rules, mut stock) = (Program::new().unwrap(), opening_stock());
        let shipping = [(); 11].map(|()| rules.order(&mut stock, &mut [line("tea", 1)], 1, false).unwrap().shipping);
        assert_eq!(shipping[8..], [495, 0, 495]);
    }

    #[test]
    fn an_unknown_product_sells_nothing() {
        let (mut stock, mut basket) = (opening_stock(), [line("tea", 1), line("coffee", 1)]);
        let error = Program::new().unwrap().order(&mut stock, &mut basket, 2, false).unwrap_err();
        assert_eq!(error.source().unwrap().downcast_ref(), Some(&UnknownProduct("coffee".to_owned())));
        assert_eq!((basket[1].count, stock.available("tea")), (1, 100));
    }
}
