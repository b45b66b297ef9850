#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.air")]
mod unlike {
    pub struct Point {
        pub x: i32,
        pub y: i32,
    }

    extern "Program" {
        pub fn totl(a: i32, b: i32) -> i32;
        pub fn total(a: i32, b: i32, c: i32) -> i32;
        pub fn limit() -> i32;
        pub fn label(n: i32) -> Vec<u8>;
        pub fn point() -> Option<Point>;
    }
}

#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.air")]
mod changing {
    extern "Program" {
        pub fn total(a: &mut [i32], b: i32) -> i32;
    }
}

#[pentoxide_macros::bridge("../../../../samples/air/words.air")]
mod listing {
    extern "Program" {
        pub fn total();
    }
}

#[pentoxide_macros::bridge("../../../../tests/ui/bridge/number.air")]
mod counting {
    extern "Program" {
        pub fn total();
    }
}

#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.air")]
mod items {
    extern "Program" {
        pub fn sizes() -> Vec<u8>;
    }
}

fn main() {}
