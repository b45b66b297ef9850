#![deny(warnings)]

use pentoxide_macros::lang;

fn main() {
    let word = 1;
    let _ = lang! { |word: u8| let wide: u16 = word; };
    let _ = lang! { let x = ; };
    let _ = lang! { let nibble: u4 = 16; };
    let _ = lang! {
        let a: u8 = 200;
        a + a; //! deny(overflow)
    };
}
