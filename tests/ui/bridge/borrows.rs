pub struct Shop;

#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.pgn")]
mod rules {
    pub struct Item {
        pub price: i32,
    }

    extern "Rust" {
        type Shop;
    }

    extern "Program" {
        pub fn total(items: &mut [Item], length: &[Item]);
        pub fn touch(shop: &mut Shop, item: &Shop);
    }
}

fn lends_twice(program: &mut rules::Program, items: &mut [rules::Item], shop: &mut Shop) {
    let _ = program.total(items, items);
    let _ = program.touch(shop, shop);
}

fn calls_through_a_shared_reference(program: &rules::Program) {
    let _ = program.total(&mut [], &[]);
}

fn main() {}
