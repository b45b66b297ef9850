//! Random values, as text.

use fastrand::Rng;

pub struct Data(pub Rng);

const KEYS: &[&str] = &[
    "a",
    "b",
    "c",
    "_a",
    ".k",
    "''",
    "'x y'",
    "a-rather-long-key",
    "'_'",
    "'1'",
    "'a'\"'\"",
    "!",
    "<=",
    "'a'_[sp X41]",
];
const TEXTS: &[&str] = &[
    "\"\"",
    "\"a\"",
    "\"é ü\"",
    "\"[1, a]\"",
    "\"it's\"",
    "\"\"'\"q'",
    "\"a\"[lf ht]\"b\"",
    "\"a\n  .b\n:c\n|d\"",
    "\"\"[cr del X1f701]",
    "\"x\"_(note)_\n|'y'",
    "\"\"[cr lf cr]",
];
const INTEGERS: &[&str] = &[
    "0",
    "1",
    "2",
    "3",
    "1",
    "2",
    "0-1",
    "0-7",
    "007",
    "0X1f",
    "0-B101",
    "0+D9",
    "integer'-5'",
    "4611686018427387903",
    "4611686018427387904",
    "0-4611686018427387904",
    "0-4611686018427387905",
    "123456789012345678901234567890",
];
const DECIMALS: &[&str] =
    &["0.", "1.", "1.50", "0-2.5", "0.001", "3.", "0E30*7.", "0-E-40*1.25", "decimal'-0.35'", "12345.6789", "00.0"];
const BYTES: &[&str] = &["byte''", "byte'61'", "byte'Xff00'", "byte'B01100010'", "byte'c3a9'"];
const PIECES: &[&str] = &[
    " ", "", ",", ":", "_", "?", ".", "'", "\"", "(", ")", "[", "]", "{", "}", "#", "!", "<", "\n", "\r", "\r\n", "\t",
    "0", "-", "E", "*", "X", "|", "é",
];

impl Data {
    /// How many sorts [`Data::of_sort`] knows.
    pub const SORTS: u8 = 14;

    pub fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.0.usize(..choices.len())]
    }

    pub fn any(&mut self, depth: u8) -> String {
        let sort = self.0.u8(..if depth == 0 { 7 } else { Data::SORTS });
        self.of_sort(sort, depth)
    }

    fn space(&mut self) -> &'static str {
        self.pick(&[" ", " ", " ", " ", " ", " ", "\n\t", " !(a, : _) ", " !\"c\" ", " ![1] ", " !{k} ", "\r\n"])
    }

    /// One token, of a sort from the unit, a bit, a key, a text, an integer, a decimal, bytes, a list and a map to a cell, a
    /// quote, a pair, a call and a solve.
    pub fn of_sort(&mut self, sort: u8, depth: u8) -> String {
        let below = depth.saturating_sub(1);
        match sort {
            0..=6 => self
                .pick([&["."], &["true", "false"][..], KEYS, TEXTS, INTEGERS, DECIMALS, BYTES][usize::from(sort)])
                .to_owned(),
            7 => {
                let (same, count) = (self.0.u8(..Data::SORTS + 6), self.0.usize(..5));
                let item = |_| {
                    if same < Data::SORTS && (below > 0 || same < 7) {
                        self.of_sort(same, below)
                    } else {
                        self.any(below)
                    }
                };
                let items: Vec<String> = (0..count).map(item).collect();
                self.collection(&items, ["[", "]"])
            }
            8 => {
                let (is_bare, keys) =
                    (self.0.bool(), ["a", "b", "'x y'", "true"].into_iter().filter(|_| self.0.bool()));
                let keys: Vec<&str> = keys.collect();
                let entries: Vec<String> = keys
                    .iter()
                    .map(|key| format!("{key} {}{}", if is_bare { "" } else { ": " }, self.any(below)))
                    .collect();
                if is_bare {
                    format!("#{{{}}}", entries.join(self.space()))
                } else {
                    format!("{{{}}}", entries.join(", "))
                }
            }
            9 | 10 => format!("{}({})", if sort == 9 { "." } else { "_" }, self.any(below)),
            _ => {
                let [a, b, c, d] = [(); 4].map(|()| self.any(below));
                let (space, direction) = (self.space(), self.pick(&["", "", "<", ">"]));
                let chain = match (sort, self.0.u8(..4)) {
                    (11, 0) => format!("{a} : {b}{space}: {c}"),
                    (11, _) => format!("{a}{space}: {b}"),
                    (12, 0) => format!("_ {a}{space}{b}"),
                    (12, 1) => format!("{a} {b} _"),
                    (12, 2) => format!("{a} {b} {c} f {d}"),
                    (12, _) => format!("{a}{space}{b} {c}"),
                    (_, 0) => format!("{a} {b} ?"),
                    _ => format!("? {a} {b}"),
                };
                format!("{direction}({chain})")
            }
        }
    }

    fn collection(&mut self, items: &[String], [open, close]: [&str; 2]) -> String {
        match self.0.u8(..4) {
            0 => format!("#{open}{}{close}", items.join(self.space())),
            1 => format!(
                "{open}{}{close}",
                items.iter().map(|item| format!("{}{item},", self.space())).collect::<String>()
            ),
            _ => format!("{open}{}{close}", items.join(", ")),
        }
    }

    /// `text`, with a few characters dropped, replaced or added.
    pub fn damage(&mut self, text: &str) -> String {
        let mut chars: Vec<String> = text.chars().map(String::from).collect();
        for _ in 0..self.0.usize(1..3) {
            let (at, piece) = (self.0.usize(..chars.len()), self.pick(PIECES));
            chars[at] = if self.0.bool() { piece.to_owned() } else { format!("{}{piece}", chars[at]) };
        }
        chars.concat()
    }
}
