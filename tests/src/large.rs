//! Programs of any length, to see how the compiler grows. Each reads its input, so that it cannot be folded away.

/// A way to make a long program in one language.
pub struct Large {
    pub name: &'static str,
    pub extension: &'static str,
    start: &'static str,
    /// With `#` for its number, `@` for that in letters, `$` for the number before, and `~` for a digit.
    piece: &'static str,
    end: &'static str,
}

impl Large {
    /// A program of about this many lines.
    pub fn program(&self, lines: usize) -> String {
        let fill = |text: &str, number: usize| {
            let digit = (number * number % 7 + 2).to_string();
            let letters: String = number.to_string().bytes().map(|digit| char::from(digit - b'0' + b'a')).collect();
            text.replace('@', &letters)
                .replace('#', &number.to_string())
                .replace('$', &(number - 1).to_string())
                .replace('~', &digit)
        };
        let count = lines / self.piece.lines().count();
        let pieces: String = (1..=count).map(|number| fill(self.piece, number)).collect();
        [self.start, &pieces, &fill(self.end, count)].concat()
    }

    /// The offset of the last variable in a `program`, or else of its last operator.
    pub fn last_name(&self, program: &str) -> usize {
        ["(n)", "(N)", "\nn]", " v", "(f", "(*"].iter().find_map(|mark| program.rfind(mark)).map_or(0, |at| at + 1)
    }

    /// `<lang>` and BestPLEver have no functions of their own.
    pub const ALL: &[Large] = &[
        Large {
            name: "Pagan, functions",
            extension: "pgn",
            start: "function f0(n) { n }\n",
            piece: "function f#(n) {\n  var m = n * ~ + #\n  if (m < 9999) println(m)\n  f$(m / 9) + 1\n}\n",
            end: "println(f#(stringLength(readStdInput())))\n",
        },
        Large {
            name: "Pagan, one body",
            extension: "pgn",
            start: "var n = stringLength(readStdInput())\nvar v0 = 0\n",
            piece: "var v# = n * ~ + #\nif (v# < 9999)\n  println(v#)\nn = (v# + v$) / 19\n",
            end: "println(n)\n",
        },
        Large {
            name: "Air, functions",
            extension: "air",
            start: "_ do _[_line set \"\", _line which (_ import .io.read_line) : ., _n set _line which (_ import .text.get_length) : .,\n",
            piece: "_f# set _ function {\n  code : _((. : k) : (k < 9973) test _[k * ~ + #] : _[k - 9000 + ~]),\n  \
                    prelude : {test : test, < : <, + : +, - : -, * : *},\n},\n_n set _ f# n,\n",
            end: "n]\n",
        },
        Large {
            name: "Air, one body",
            extension: "air",
            start: "_ do _[_line set \"\", _line which (_ import .io.read_line) : ., _n set _line which (_ import .text.get_length) : .,\n",
            piece: "_v# set (n * ~) + #,\n(v# < 9973) test _[_n set v#] :\n  _[_n set v# / 9],\n_n set n + 1,\n",
            end: "n]\n",
        },
        Large {
            name: "Circle, functions",
            extension: "crcl",
            start: "(S); (std_input); (N) := (std_input_char); (Go) := 0\n",
            piece: "; (F_@) := (( (Go)\n  ; (N) := (N) * ~ / 1 % 9973 + #\n  ; (Go) := 0\n))\n; (Go) := 1; (F_@)\n",
            end: "; (std_output_char) := (N) % 26 + 97; (std_output); (S) := 0\n",
        },
        Large {
            name: "Circle, one body",
            extension: "crcl",
            start: "(S); (std_input); (N) := (std_input_char)\n",
            piece: "; (V_@) := (N) * ~ / 1 + #\n; (( (V_@) > 50000\n  ; (V_@) := (V_@) - 50000 ))\n; (N) := (V_@) % 9973\n",
            end: "; (std_output_char) := (N) % 26 + 97; (std_output); (S) := 0\n",
        },
        Large {
            name: "<lang>, one body",
            extension: "lang",
            start: "let n = read | u24;\nlet v0 = n;\n",
            piece: "let v# = n * ~ + #;\nlet w# = shr | (v#, 2);\nn = (w# + v$) % 9973;\nprint | n;\n",
            end: "print | v#;\n",
        },
        Large {
            name: "BestPLEver, one body",
            extension: "bpl",
            start: "",
            piece: "(print n# (+ # (* ~ $)))\n",
            end: "",
        },
    ];
}
