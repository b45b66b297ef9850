#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.pgn")]
mod missing {
    extern "Program" {
        pub fn totl(n: i32) -> i32;
    }
}

#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.pgn")]
mod unlike {
    pub struct Point {
        pub x: i32,
        pub y: i32,
    }

    extern "Program" {
        pub fn total(n: i32) -> i32;
        pub fn limit() -> i32;
        pub fn label(n: i32) -> Vec<u8>;
        pub fn point() -> Point;
    }
}

#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.pgn")]
mod lacking {
    pub struct Point {
        pub x: i32,
        pub z: i32,
    }

    extern "Program" {
        pub fn point() -> Option<Point>;
    }
}

#[pentoxide_macros::bridge("../../../../tests/ui/bridge/rules.pgn")]
mod numbers {
    pub struct Point {
        pub x: i32,
    }

    extern "Program" {
        pub fn label() -> String;
        pub fn total(items: i32, length: i32) -> String;
        pub fn touch(shop: i32, item: i32) -> Point;
    }
}

fn main() {}
