use pentoxide_macros::bestpl;

macro_rules! double {
    ($n:literal) => {
        bestpl! { (* 2 $n) }
    };
}

fn main() {
    let (width, flag) = (2, true);
    let _ = bestpl! { |width| (* width widht) };
    let _ = bestpl! { (print ()) };
    let _ = bestpl! { |width: f64| width };
    let _ = double!(4);
    let _ = bestpl! { |flag| flag };
}
