//! Strings that need no allocation: literals, and single characters.

use std::slice;
use std::sync::{LazyLock, OnceLock};

use crate::pagan::string::Str;

/// The `N` characters of `text`, worked out at compile time.
pub const fn decode<const N: usize>(text: &str) -> [char; N] {
    let (bytes, mut chars) = (text.as_bytes(), ['\0'; N]);
    let (mut index, mut count) = (0, 0);
    while index < bytes.len() {
        let ones = bytes[index].leading_ones();
        let mut code = bytes[index] as u32 & (0x7f >> ones);
        index += 1;
        while index < bytes.len() && bytes[index].leading_ones() == 1 {
            code = code << 6 | (bytes[index] & 0x3f) as u32;
            index += 1;
        }
        chars[count] = char::from_u32(code).expect("the text is UTF-8");
        count += 1;
    }
    chars
}

/// A literal of `$length` characters that are not all ASCII.
#[doc(hidden)]
#[macro_export]
macro_rules! pagan_wide {
    ($text:literal, $length:literal) => {
        $crate::pagan::prelude::Str::wide(&const { $crate::pagan::prelude::decode::<$length>($text) })
    };
}

impl From<char> for Str {
    /// Points into a table, so that it allocates nothing.
    #[inline(always)]
    fn from(c: char) -> Str {
        static ASCII: [u8; 128] = {
            let (mut table, mut code) = ([0; 128], 0);
            while code < table.len() {
                table[code] = code as u8;
                code += 1;
            }
            table
        };
        match ASCII.get(c as usize) {
            Some(byte) => Str::fixed(byte, 1, 0),
            None => Str::wide(slice::from_ref(intern(c))),
        }
    }
}

fn intern(c: char) -> &'static char {
    const PAGE: usize = 1024;
    static PAGES: LazyLock<Vec<OnceLock<Vec<char>>>> =
        LazyLock::new(|| vec![OnceLock::new(); char::MAX as usize / PAGE + 1]);
    let (page, index) = (c as usize / PAGE, c as usize % PAGE);
    let codes = (page * PAGE) as u32..((page + 1) * PAGE) as u32;
    &PAGES[page].get_or_init(|| codes.map(|code| char::from_u32(code).unwrap_or_default()).collect())[index]
}
