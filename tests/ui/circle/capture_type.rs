use pentoxide_macros::circle;

fn main() {
    let name = "Ada";
    let _ = circle! { |name| 0 };
}
