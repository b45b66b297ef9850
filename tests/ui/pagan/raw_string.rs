use pentoxide_macros::pagan;

fn main() {
    let _ = pagan! { r#"
        var total = 1
        println(totl)
    "# };
}
