#![no_implicit_prelude]
#![deny(clippy::all)]
#![forbid(clippy::unwrap_used, clippy::panic, clippy::undocumented_unsafe_blocks)]

use crate::items::*;

fn inline() {
    let (z_text, z_table, z_mixed, z_twice) = ("é", [[1, 2]], (3, 0.5), |z_n: ::core::primitive::u8| z_n * 2);
    crate::show("", || {
        let z_lang = ::pentoxide_macros::lang! { |z_table: [[u8; 2]; 1], z_mixed: [u8, f64], z_twice: fn(u8) -> u8|
            let z_sum = z_table[0][0] + (z_twice | z_mixed[0]);
        }?;
        let z_sum = z_lang.z_sum;
        let z_air = ::pentoxide_macros::air! { |z_sum| {a_long_key : z_sum, b : "text"} }?;
        let z_circle = ::pentoxide_macros::circle! { |z_sum| (S); (N) := (z_sum); (S) := 0 }?;
        ::core::assert!(z_air.field("a_long_key")? == ::core::convert::From::from(7) && z_circle.get("N")? == z_circle.get("z_sum")?);
        let _z_pagan = ::pentoxide_macros::pagan! { |z_text| println(z_text + "€") struct { var a = 1 var b = "é€" } }?;
        ::pentoxide_macros::bestpl! { |z_sum| (print z_sum) }
    });
    let () = r#line;
}
