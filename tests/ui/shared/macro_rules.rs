use pentoxide_macros::pagan;

macro_rules! double {
    ($value:expr) => {
        pagan! { $value * 2 }
    };
}

macro_rules! with_library {
    ($name:ident) => {
        pagan! { @lib/$name }
    };
}

fn main() {
    let _ = double!(1 + 2);
    let _ = with_library!(list);
}
