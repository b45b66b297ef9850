//! The host's own state. It knows nothing of the rules.

use std::collections::HashMap;
use std::fmt;

pub struct Stock(HashMap<String, Product>);

struct Product {
    price: u32,
    available: u32,
}

#[derive(Debug, PartialEq)]
pub struct UnknownProduct(pub String);

impl Stock {
    /// Each product is a name, a price in cents, and a count.
    pub fn new(products: &[(&str, u32, u32)]) -> Stock {
        Stock(
            products.iter().map(|&(name, price, available)| (name.to_owned(), Product { price, available })).collect(),
        )
    }

    pub fn price(&self, name: &str) -> Result<u32, UnknownProduct> {
        self.0.get(name).map(|product| product.price).ok_or_else(|| UnknownProduct(name.to_owned()))
    }

    pub fn available(&self, name: &str) -> u32 {
        self.0.get(name).map_or(0, |product| product.available)
    }

    pub fn take(&mut self, name: &str, count: u32) {
        if let Some(product) = self.0.get_mut(name) {
            product.available = product.available.saturating_sub(count);
        }
    }
}

impl fmt::Display for UnknownProduct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "we do not sell {}", self.0)
    }
}

impl std::error::Error for UnknownProduct {}
