use pentoxide_macros::pagan;

fn main() {
    let ratio = 0.5_f64;
    let _ = pagan! { |ratio| ratio };
}
