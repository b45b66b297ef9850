#![deny(deprecated)]

use pentoxide_macros::{air, bestpl, circle, pagan};

fn main() {
    let _ = air!(0-1 + 5);
    let _ = bestpl![(hello-world)];
    let _ = circle!((S) * ( (V) ));
    let _ = pagan! { print("a
b") };
    let _ = pagan! { r#"print("a
b")"# };

    // These are safe.
    let _ = (air! { 0-1 + 5 }, air!(r"0-1 + 5"), air!(7), pagan!(1 -1));
    let _ = pagan!(r#"print("a
b")"#);
    let _ = pagan! { r#"
        print("a
b")
    "# };
}
