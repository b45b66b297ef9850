use pentoxide_macros::{lang, pagan};

fn main() {
    let (n, text) = (1, "one");
    let _ = lang! { |n| n; };
    let _ = lang! { |n: u0| n; };
    let _ = lang! { |n: usize| n; };
    let _ = pagan! { |n: u8| n };
    let _ = lang! { |text: u8| text; };
}
