//! A random program gives its variables values of random kinds, and has one operation on each line after that. The input
//! picks which of those runs, so each can be tried by itself on the reference interpreter.

use fastrand::Rng;
use pentoxide::internal::Severity;
use pentoxide_tests::{circle, pagan};

use crate::air::oracle::theirs;
use crate::support::{checked, seeds};

const OPERATIONS: usize = 12;

struct Grammar {
    file: &'static str,
    /// The first line, in which `#` picks an operation, and the same where the input does.
    start: [&'static str; 2],
    /// `$` is a random one of the `values` in these and in the `end`, and `#` the number of a line in the `guard`.
    setup: &'static [&'static str],
    values: &'static [&'static str],
    guard: &'static str,
    operations: &'static [&'static str],
    end: &'static str,
    spell: fn(&str) -> String,
    fails: fn(String) -> bool,
}

fn warned_operations_fail(grammar: &Grammar) {
    let (mut warned, mut passed) = (0, 0);
    for seed in seeds(0..150) {
        let mut rng = Rng::with_seed(seed);
        let mut fill = |text: &str| {
            String::from_iter(
                text.chars().map(|c| if c == '$' { rng.choice(grammar.values).unwrap().to_string() } else { c.into() }),
            )
        };
        let (mut lines, end) = (Vec::from_iter(grammar.setup.iter().map(|line| fill(line))), fill(grammar.end));
        let first = lines.len() + 2;
        for line in first..first + OPERATIONS {
            lines.push(
                grammar.guard.replace('#', &line.to_string()).replace('~', rng.choice(grammar.operations).unwrap()),
            );
        }
        let program = |start: &str| [start, &lines.join("\n"), &end].join("\n");
        let source = (grammar.spell)(&program(grammar.start[1]));
        let report = checked(grammar.file, &source);
        assert!(!report.has_errors(), "{report}");
        let warnings = report.diagnostics().iter().filter(|own| own.severity == Severity::Warning);
        let warnings = Vec::from_iter(warnings.map(|warning| report.location(warning).unwrap().1.line as usize));
        for line in first..first + OPERATIONS {
            let fails = (grammar.fails)(program(&grammar.start[0].replace('#', &line.to_string())));
            assert!(fails || !warnings.contains(&line), "seed {seed}, line {line}:\n{source}\n{report}");
            (warned, passed) = (warned + usize::from(warnings.contains(&line)), passed + usize::from(!fails));
        }
    }
    assert!(warned > 200 && passed > 200, "{warned} were warned of, and {passed} passed");
}

#[test]
fn an_operation_with_a_warning_fails_in_pagan() {
    warned_operations_fail(&Grammar {
        file: "main.pgn",
        start: ["var which = #", "var which = 0 + readStdInput()"],
        setup: &[
            "function one(n) { n }  var outer = 1  var cells = Array(2)  arraySet(cells, 0, $)",
            "function work(a, b) { var c = $  if (which > 12) c = $  var d = arrayGet(cells, 0)",
        ],
        values: &[
            "0",
            "1",
            "\"1\"",
            "\"ab\"",
            "Array(2)",
            "one",
            "print",
            "struct { var x = 1 }",
            "struct { var y = one }",
            "function () { 1 }",
        ],
        guard: "if (which == #) ~",
        operations: &[
            "a + b",
            "c - a",
            "a * d",
            "a < c",
            "c == d",
            "a / 0",
            "a.x",
            "c.y",
            "d.outer",
            "b.x = 1",
            "c.z",
            "a()",
            "c(1)",
            "d(a, b)",
            "Array(a)",
            "arrayGet(a, 0)",
            "arrayGet(cells, c)",
            "arraySet(d, b, 1)",
            "arrayDelete(c)",
            "stringLength(b)",
            "getStringCharacter(c, a)",
            "one(a)",
            "one()",
            "!c",
            "arrayGet(cells, -1)",
        ],
        end: "}  work($, $)  if (which < 9) work($, 1)",
        spell: str::to_owned,
        fails: pagan::fails,
    });
}

#[test]
fn an_operation_with_a_warning_fails_in_air() {
    warned_operations_fail(&Grammar {
        file: "main.air",
        start: [
            "_ do _[_pick set #,",
            "_ do _[_line set \"\", _line which (_ import .io.read_line) : ., _pick set _line which (_ import .text.get_length) : .,",
        ],
        setup: &[
            "_one set _ function {code : _((. : n) : n), prelude : {}}, _two set _ function {code : _((. : n) : _ do _[_(x : y) represent n, x]), prelude : {do : do, represent : represent}},",
            "_work set _ function {code : _((. : input) : _ do _[_(a : b) represent input, _c set $, (pick > 12) test _[_c set $, _late set 1], 2 iterate _round : _[",
        ],
        values: &["0", "1", "1.5", "true", "\"a\"", "_k", "[1, 2]", "{x : 1}", "{y : 2}", "(1 : 2)", "one", "not", "."],
        guard: "(pick = #) test _[~],",
        operations: &[
            "a + b",
            "c < 1",
            "a *. 2.0",
            "1 / 0",
            "a and c",
            "_ not b",
            "a = c",
            "late",
            "never",
            "_ a 1",
            "_ c true",
            "_ + a",
            "_ two a",
            "_ two c",
            "_a which get : _x",
            "_c which get : _y",
            "_b which set : _z : 1",
            "_a which (_ import .list.get) : 0",
            "_c which (_ import .map.contain) : b",
            "_{x : v} represent a",
            "_[p, q] represent c",
            "b test _[1]",
            "_ import .list.lenght",
            "_ import .list.clear",
            "_ one c",
            "b assert c",
            "_ do a",
            "true test a : c",
            "_k switch b",
            "_(false) loop c",
            "_(a) loop _[break]",
            "a iterate _i : _[]",
            "2 iterate c",
            "2 iterate b : _[]",
            "a match c",
            "b set 1",
            "_ get c",
            "_a which b",
            "_ function {code : a}",
        ],
        end: ".]]), prelude : _ (_ import .context.get_self) .}, _ work $ : $, (pick < 9) test _[_ work $ : 1]]",
        spell: str::to_owned,
        fails: |source| theirs(&source).is_none(),
    });
}

#[test]
fn an_operation_with_a_warning_fails_in_circle() {
    warned_operations_fail(&Grammar {
        file: "main.crcl",
        start: ["@Which := # ;", "@S ; @std_input ; @Which := @std_input_char ;"],
        setup: &[
            "@A := $ ; @B := $ ; @C := $ ; @D := [ 0 ] ; @D ( 0 ) := $ ;",
            "@Go := @Which > 12 ; [ @Go ; @C := $ ; @Go := 0 ] ;",
        ],
        values: &["0", "2", "w", "[ 0 ]", "[ 0 ; 5 ]", "[ [ 0 ] ]", "1 / 3"],
        guard: "@Go := @Which = # ; [ @Go ; ~ ; @Go := 0 ] ;",
        operations: &[
            "@R := @A + @B",
            "@R := @C * 2",
            "@R := @A < @C",
            "@R := @B && @C",
            "@R := ! @A",
            "@R := 1 / 0",
            "@R := @A ( 0 )",
            "@R := @C ( @B )",
            "@R := ( @A )",
            "@B ( 1 ) := 2",
            "@R := @D ( 0 ) ( 0 )",
            "@R := @D ( 0 ) - 1",
            "@R := @D ( @C )",
            "@R := @Unset ( 0 )",
        ],
        end: "@S := 0",
        spell: |shorthand| {
            Vec::from_iter(shorthand.lines().map(|line| circle::spelled(line.trim_end_matches(';')))).join(";\n")
        },
        fails: |shorthand| circle::fails(&shorthand),
    });
}
