#![deny(warnings)]

use pentoxide_macros::pagan;

fn main() {
    let _ = pagan! {
        var f = print
        (1)
    };
}
