//! Times one call of each rule: by hand, through the bridge, in mlua with LuaJIT, and in Rhai. Then one use of each macro.

use std::cell::RefCell;
use std::hint::black_box;
use std::rc::Rc;
use std::time::{Duration, Instant};

use mlua::{UserData, UserDataMethods};
use pentoxide_macros::{air, circle, lang, pagan};
use rules::Item;

const PRODUCTS: usize = 64;

#[pentoxide_macros::bridge("rules.pgn")]
mod rules {
    #[derive(Clone)]
    pub struct Item {
        pub name: String,
        pub price: i32,
        pub count: i32,
    }

    extern "Rust" {
        type Shop;
        fn stock(self: &Shop, product: usize) -> i32;
        fn sell(self: &mut Shop, product: usize, count: i32) -> i32;
    }

    extern "Program" {
        pub fn price(cents: i32, count: i32, member: bool) -> i32;
        pub fn basket(items: &[Item], length: usize) -> i32;
        pub fn reserve(shop: &mut Shop, product: usize, count: i32) -> i32;
    }
}

#[pentoxide_macros::bridge("rules.air")]
mod air {
    pub struct Item {
        pub name: String,
        pub price: i32,
        pub count: i32,
    }

    extern "Rust" {
        type Shop;
        fn stock(self: &Shop, product: usize) -> i32;
        fn sell(self: &mut Shop, product: usize, count: i32) -> i32;
    }

    extern "Program" {
        pub fn price(cents: i32, count: i32, member: bool) -> i32;
        pub fn basket(items: &[Item]) -> i32;
        pub fn reserve(shop: &mut Shop, product: usize, count: i32) -> i32;
    }
}

lang! {
    const fn swap_fields(word: u32) -> u32 {
        let low, middle, high = u7 | word, u13 | shr | (word, 7), u12 | shr | (word, 20);
        let sum = middle + (u13 | high); //! allow(overflow)
        (shl | (u32 | low, 25)) or (shl | (u32 | sum, 12)) or (u32 | high)
    }
}

const fn swap_fields_by_hand(word: u32) -> u32 {
    let (low, middle, high) = (word & 0x7f, word >> 7 & 0x1fff, word >> 20);
    low << 25 | ((middle + high) & 0x1fff) << 12 | high
}

#[derive(Clone)]
pub struct Shop([i32; PRODUCTS]);

impl Shop {
    fn stock(&self, product: usize) -> i32 {
        self.0[product]
    }

    /// It restocks at once, so that every run does the same.
    fn sell(&mut self, product: usize, count: i32) -> i32 {
        self.0[product] = black_box(self.0[product] - count) + count;
        count * 3
    }
}

impl UserData for Shop {
    fn add_methods<M: UserDataMethods<Shop>>(methods: &mut M) {
        methods.add_method("stock", |_, shop, product: usize| Ok(shop.stock(product)));
        methods.add_method_mut("sell", |_, shop, (product, count): (usize, i32)| Ok(shop.sell(product, count)));
    }
}

fn price(cents: i32, count: i32, member: bool) -> i32 {
    let mut total = cents * count;
    if count >= 10 {
        total -= total / 20;
    }
    if member {
        total = total * 9 / 10;
    }
    if total < 5000 { total + 495 } else { total }
}

fn basket(items: &[Item]) -> i32 {
    items.iter().filter(|item| item.name != "gift").map(|item| item.price * item.count).sum()
}

fn reserve(shop: &mut Shop, product: usize, count: i32) -> i32 {
    if shop.stock(product) >= count { shop.sell(product, count) } else { 0 }
}

fn fib(n: i32) -> i32 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

/// The least time of a call in nanoseconds, and the sum of a round's results.
fn time(mut call: impl FnMut(i32) -> i32) -> (f64, i32) {
    const CALLS: i32 = 10_000;
    let (start, mut best, mut sum) = (Instant::now(), Duration::MAX, 0);
    while start.elapsed() < Duration::from_millis(400) {
        let round = Instant::now();
        sum = (0..CALLS).fold(0_i32, |sum, n| sum.wrapping_add(black_box(call(black_box(n)))));
        best = best.min(round.elapsed());
    }
    (best.as_secs_f64() * 1e9 / f64::from(CALLS), sum)
}

fn report(rule: &str, times: &[(f64, i32)]) {
    assert!(times.iter().all(|&(_, sum)| sum == times[0].1), "they disagree on {rule}: {times:?}");
    let columns: String = times.iter().map(|(nanoseconds, _)| format!(" {nanoseconds:.1} |")).collect();
    println!("| {rule} |{columns}");
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut program, lua, mut rhai) = (rules::Program::new()?, mlua::Lua::new(), rhai::Engine::new());
    let mut air = air::Program::new()?;
    lua.load(include_str!("rules.lua")).exec()?;
    let in_lua = |name: &str| lua.globals().get::<mlua::Function>(name);
    let (lua_price, lua_basket, lua_reserve) = (in_lua("price")?, in_lua("basket")?, in_lua("reserve")?);
    rhai.register_get("name", |item: &mut Item| item.name.clone())
        .register_get("price", |item: &mut Item| item.price)
        .register_get("count", |item: &mut Item| item.count)
        .register_fn("stock", |shop: Rc<RefCell<Shop>>, product: i32| shop.borrow().stock(product as usize))
        .register_fn("sell", |shop: Rc<RefCell<Shop>>, product: i32, count: i32| {
            shop.borrow_mut().sell(product as usize, count)
        });
    let (script, mut scope) = (rhai.compile(include_str!("rules.rhai"))?, rhai::Scope::new());

    println!("| nanoseconds a call | by hand | Pagan | Air | mlua, LuaJIT | Rhai |\n|---|---|---|---|---|---|");
    let order = |n: i32| (n & 1023, n & 15, n & 16 == 0);
    let times = [
        time(|n| price(order(n).0, order(n).1, order(n).2)),
        time(|n| program.price(order(n).0, order(n).1, order(n).2).unwrap()),
        time(|n| air.price(order(n).0, order(n).1, order(n).2).unwrap()),
        time(|n| lua_price.call(order(n)).unwrap()),
        time(|n| rhai.call_fn(&mut scope, &script, "price", order(n)).unwrap()),
    ];
    report("three integers", &times);

    let names = ["tea", "gift", "teapot", "cups"];
    let items =
        Vec::from_iter((0..16).map(|n| Item { name: names[n % 4].to_owned(), price: 100 + n as i32, count: 2 }));
    let air_items = items.iter().map(|item| air::Item { name: item.name.clone(), price: item.price, count: item.count });
    let air_items = Vec::from_iter(air_items);
    let table = |item: &Item| -> mlua::Result<mlua::Table> {
        let table = lua.create_table_from([("price", item.price), ("count", item.count)])?;
        table.set("name", &*item.name).map(|()| table)
    };
    let times = [
        time(|_| basket(black_box(&items))),
        time(|_| program.basket(black_box(&items), items.len()).unwrap()),
        time(|_| air.basket(black_box(&air_items)).unwrap()),
        time(|_| lua_basket.call(lua.create_sequence_from(items.iter().flat_map(table)).unwrap()).unwrap()),
        time(|_| rhai.call_fn(&mut scope, &script, "basket", (rhai::Dynamic::from_iter(items.clone()),)).unwrap()),
    ];
    report("a slice of 16 structs", &times);

    let mut shop = Shop(std::array::from_fn(|product| product as i32));
    let (lua_shop, rhai_shop) = (lua.create_userdata(shop.clone())?, Rc::new(RefCell::new(shop.clone())));
    let product = |n: i32| n as usize % PRODUCTS;
    let times = [
        time(|n| reserve(black_box(&mut shop), product(n), 8)),
        time(|n| program.reserve(black_box(&mut shop), product(n), 8).unwrap()),
        time(|n| air.reserve(black_box(&mut shop), product(n), 8).unwrap()),
        time(|n| lua_reserve.call((&lua_shop, product(n), 8)).unwrap()),
        time(|n| rhai.call_fn(&mut scope, &script, "reserve", (rhai_shop.clone(), product(n) as i32, 8)).unwrap()),
    ];
    report("two calls back into the host", &times);

    let word = |n: i32| (n as u32).wrapping_mul(0x9e37_79b9);
    println!("\n| nanoseconds a use | by hand | the macro |\n|---|---|---|");
    let times = [time(|n| swap_fields_by_hand(word(n)) as i32), time(|n| swap_fields(word(n)) as i32)];
    report("a `lang!` function", &times);
    let bytes: [u8; 256] = std::array::from_fn(|n| n as u8);
    let ends = |bytes: [u8; 256]| lang! { |bytes: [u8; 256]| let ends = bytes[1] ^ bytes[255]; }.unwrap().ends;
    let by_hand = |bytes: [u8; 256]| bytes[1] ^ bytes[255];
    report("`lang!` on 256 bytes", &[time(|_| by_hand(black_box(bytes)).into()), time(|_| ends(black_box(bytes)).into())]);
    let in_pagan = |n: i32| pagan! { |n| function fib(k) { if (k < 2) k else fib(k - 1) + fib(k - 2) } fib(n) }?.try_into();
    report("`pagan!`, `fib(n)` for 15", &[time(|_| fib(black_box(15))), time(|_| in_pagan(black_box(15)).unwrap())]);
    let in_air = |a: i32| air! { |a| a + 1 }?.try_into();
    report("`air!`, `a + 1`", &[time(|n| n + 1), time(|n| in_air(n).unwrap())]);
    let in_circle = |n: i32| circle! { |n| (S); (Sum) := (n) + 1; (S) := 0 }?.get("Sum")?.try_into();
    report("`circle!`, a sum", &[time(|n| n + 1), time(|n| in_circle(n).unwrap())]);
    Ok(())
}
