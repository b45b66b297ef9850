use pentoxide_macros::air;

macro_rules! successor {
    ($n:literal) => {
        air! { $n + 1 }
    };
}

fn main() {
    let _ = air! { [1, 2 3] };
    let _ = air! { {a : 1, a : 2} };
    let _ = air! { not(true) };
    let _ = air! { r#"['key', 'é']"# };
    let _ = air! {};
    let _ = successor!(1);
}
