use pentoxide_macros::air;

struct Opaque;

fn main() {
    let thing = Opaque;
    let _ = air! { |thing| thing };
}
