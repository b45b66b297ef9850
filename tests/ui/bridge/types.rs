#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.pgn")]
mod unknown {
    extern "Program" {
        pub fn total(items: std::collections::HashMap<String, i32>, length: usize);
        pub fn label(n: [u8; 4]);
        pub fn point() -> str;
    }
}

#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.pgn")]
mod not_in_pagan {
    pub struct Tree {
        pub children: Vec<Tree>,
    }

    extern "Rust" {
        type Shop;
        fn open() -> Vec<&'static Shop>;
    }

    extern "Program" {
        pub fn total(items: &[f64], length: (u8, u8)) -> Option<i32>;
        pub fn label(n: &mut i32) -> &str;
        pub fn point() -> Tree;
    }
}

fn main() {}
