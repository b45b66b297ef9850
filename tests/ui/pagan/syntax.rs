use pentoxide_macros::pagan;

fn main() {
    let _ = pagan! { var a = 1; a && a };
    let _ = pagan! { var total = 1 println(totl) };
    let _ = pagan! { if 1 2 };
    let _ = pagan! { @absent.pgn };
}
