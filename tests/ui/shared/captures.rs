use pentoxide_macros::pagan;

fn main() {
    let n = 1;
    let _ = pagan! { |n };
    let _ = pagan! { |n, n| n };
    let _ = pagan! { |n m| n };
    let _ = pagan! { |3| 3 };
    let _ = pagan! { |absent| absent };
}
