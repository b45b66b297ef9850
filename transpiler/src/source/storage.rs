//! What decoding takes from a file, so that a new text can be saved as the old one was.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::decode::characters;

pub(crate) struct Storage {
    encoding: &'static Encoding,
    mark: Vec<u8>,
    /// The first that the file has.
    line_end: &'static str,
    /// The `#!` line, and a blank one if that follows.
    opening: String,
}

impl Storage {
    /// With all the characters of the file, which has been decoded before.
    pub fn of(bytes: &[u8]) -> (Storage, String) {
        let (encoding, mark, text) = characters(bytes).expect("it has been decoded");
        let line_end = match text.find(['\r', '\n']).map(|first| &text[first..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        };
        let plain = text.replace("\r\n", "\n");
        let mut lines = plain.split(['\r', '\n']);
        let opening = lines.next().filter(|first| first.starts_with("#!")).map_or(String::new(), |first| {
            let is_set_off = lines.next().is_some_and(|second| second.trim().is_empty());
            format!("{first}\n{}", if is_set_off && lines.any(|line| !line.trim().is_empty()) { "\n" } else { "" })
        });
        (Storage { encoding, mark: bytes[..mark].to_vec(), line_end, opening }, text.into_owned())
    }

    /// `text`, with the file's first line and line ends.
    pub fn restore(&self, text: &str) -> String {
        // A program that starts with `#!` must not lose its first line.
        let opening = if self.opening.is_empty() && text.starts_with("#!") { "\n" } else { &self.opening };
        [opening, text].concat().replace('\n', self.line_end)
    }

    pub fn encode(&self, text: &str) -> Vec<u8> {
        let mut bytes = self.mark.clone();
        // `encoding_rs` only decodes UTF-16.
        if self.encoding == UTF_16LE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if self.encoding == UTF_16BE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else {
            bytes.extend(&*self.encoding.encode(text).0);
        }
        bytes
    }
}
