use pentoxide_macros::pagan;

fn main() {
    let (limit, length) = (3, |text: &str| text.len());
    let _ = pagan! { limit + 1 };
    let _ = pagan! { |length| length("four") };
}
