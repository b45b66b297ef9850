//! A shop keeps its pricing rules in Pagan. Rust lends it the price list, and calls the basket that it gets back.

use std::collections::HashMap;

use pentoxide_macros::pagan;
use pentoxide_runtime::Error;

fn main() -> Result<(), Error> {
    let prices = HashMap::from([("tea", 350), ("scone", 275), ("jam", 420)]);
    let price_of = move |item: String| prices.get(item.as_str()).copied().ok_or(format!("we sell no {item}"));
    let free_delivery_from = 2000;

    let basket = pagan! { |price_of, free_delivery_from|
        struct {
            var cents = 0

            // Every third one is free.
            function add(item, count) { cents = cents + (count - count / 3) * price_of(item) }

            function total() { if (cents < free_delivery_from) cents + 499 else cents }
        }
    }?;

    let (add, total) = (basket.field("add")?, basket.field("total")?);
    for (item, count) in [("tea", 3), ("scone", 4), ("jam", 2), ("coffee", 1)] {
        match add.call(&[item.into(), count.into()]) {
            Ok(_) => println!("{count} x {item}: {} cents with delivery", total.call(&[])?),
            Err(error) => println!("{error}"),
        }
    }
    Ok(())
}
