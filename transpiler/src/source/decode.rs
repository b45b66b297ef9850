//! Turns a file, as people save them, into UTF-8 text whose lines end in `\n`.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::MAX_SIZE;

pub(super) struct Decoded {
    pub text: String,
    /// The first character beyond ASCII, if the encoding had to be guessed.
    pub guessed: Option<Range<usize>>,
}

/// The encoding of `bytes`, the length of their byte-order mark, and what follows that.
pub(super) fn characters(bytes: &[u8]) -> Result<(&'static Encoding, usize, Cow<'_, str>), String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) => Ok((encoding, mark, text)),
        None if encoding == UTF_8 => {
            Ok((WINDOWS_1252, mark, WINDOWS_1252.decode_without_bom_handling(&bytes[mark..]).0))
        }
        None => Err(format!("starts as {}, but is damaged", encoding.name())),
    }
}

/// The text of `bytes`, or what is wrong with the file.
pub(super) fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    if bytes.len() > 2 * MAX_SIZE {
        return Err(format!("is larger than {} MiB", MAX_SIZE >> 20));
    }
    let (encoding, _, text) = characters(bytes)?;
    if text.contains('\0') {
        return Err("has a NUL byte: it is a binary file, or UTF-16 with no byte-order mark".to_owned());
    }
    let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
    if text.starts_with("#!") {
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    let beyond_ascii =
        || text.char_indices().find(|(_, c)| !c.is_ascii()).map(|(start, c)| start..start + c.len_utf8());
    let guessed = (encoding == WINDOWS_1252).then(beyond_ascii).flatten();
    Ok(Decoded { text, guessed })
}
