//! `.io`.

use crate::air::abort::{MAX_BYTES, Outcome, check_size};
use crate::air::value::Val;
use crate::console;

/// Appends the line with its end. Bytes that are not UTF-8 become U+FFFD.
pub fn read_line(text: &mut Val) -> Outcome<()> {
    let (text, mut line) = (text.expect_mut::<String>()?, Vec::new());
    console::read_until(|piece| {
        let end = piece.iter().position(|&byte| byte == b'\n');
        line.extend_from_slice(end.map_or(piece, |end| &piece[..=end]));
        end.map(|end| end + 1).or((line.len() > MAX_BYTES).then_some(piece.len()))
    });
    check_size::<u8>(text.len() + line.len()).map(|()| text.push_str(&String::from_utf8_lossy(&line)))
}

pub fn print(text: &Val) -> Outcome<()> {
    text.expect::<String>().map(|text| console::write(text.as_bytes()))
}

pub fn print_line(text: &Val) -> Outcome<()> {
    print(text).map(|()| console::write(b"\n"))
}

pub fn flush() -> Outcome<()> {
    console::flush();
    Ok(())
}

pub fn error_print(text: &Val) -> Outcome<()> {
    text.expect::<String>().map(console::complain)
}

pub fn error_print_line(text: &Val) -> Outcome<()> {
    text.expect::<String>().map(|text| console::complain(format_args!("{text}\n")))
}

/// Standard error is not buffered.
pub fn error_flush() -> Outcome<()> {
    Ok(())
}
