use pentoxide_macros::{air, bestpl, pagan};

macro_rules! joined {
    ($value:expr) => {
        pagan! { var a = 1 $value }
    };
}

macro_rules! spliced {
    ($value:expr) => {
        bestpl! { (print (a)$value) }
    };
}

macro_rules! chained {
    ($left:expr, $function:tt, $right:expr) => {
        air! { $left $function $right }
    };
}

macro_rules! with_library {
    ($name:ident) => {
        pagan! { @lib/$name }
    };
}

fn main() {
    let _ = joined!(-1);
    let _ = spliced!(1 + 2);
    let _ = chained!(1 * 2, +, 3);
    let _ = with_library!(list);
}
