#![deny(warnings)]

use pentoxide_macros::circle;

macro_rules! cell {
    ($index:tt) => {
        circle! { ($index) }
    };
}

fn main() {
    let _ = circle! { (A) := -1; Count := 1 };
    let _ = circle! { (A)((I)) };
    let _ = circle! { 0; (Cat); (Cut) };
    let _ = cell!((V));
}
