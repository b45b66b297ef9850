//! What a user gets from text that is half typed.

use std::fs;

use fastrand::Rng;
use pentoxide::internal::Language;
use pentoxide_tests::editor::{Editor, position};
use pentoxide_tests::root;
use serde_json::{Value, json};

use super::{Desk, each};
use crate::support::{files_under, gallery, programs, seeds};

const REQUESTS: [&str; 8] = [
    "completion",
    "hover",
    "semanticTokens/full",
    "definition",
    "documentSymbol",
    "rename",
    "formatting",
    "references",
];

#[test]
fn completion_offers_what_can_stand_there() {
    let shapes = "var p = struct { var x  function size() {} }  var q = struct { var z }\n";
    let programs = [
        (
            "a.pgn",
            "var a  function f(b) { var c }  function g(d) {\n  print(1 + ‸".to_owned(),
            "a f d println while",
            "b c",
        ),
        ("a.pgn", format!("{shapes}p.‸"), "x size", "z p print"),
        ("a.pgn", format!("{shapes}function f(s) {{ if (s.si‸ \n}}  f(p)"), "x size", "z"),
        ("a.pgn", format!("{shapes}print(q.‸\nvar r = 1"), "z", "x"),
        (
            "a.air",
            "_ do _[_total set 1, _ function {code : _((. : n) : n)}, _b set (to‸".to_owned(),
            "total iterate",
            "n",
        ),
        ("a.air", "_ do _[.mine export 1, _ import .li‸".to_owned(), ".list.push .mine", "do"),
        ("a.air", "_ do _[_f set _ function {code : _((. : count) : 1 + ‸), prelude : {}}, 2]".to_owned(), "f do", ""),
        ("a.lang", "let a = u8 | 1; let b = (a + ‸\nlet c = a;".to_owned(), "a shl u8 let", "c"),
        ("a.crcl", "(S); (Total) := 1; (( (To‸".to_owned(), "Total std_output", ""),
        ("a.bpl", "(pr‸".to_owned(), "print +", ""),
    ];
    for (name, source, offered, withheld) in programs {
        let answer = Desk::with(&[(name, &source)]).ask("completion");
        let labels = each(&answer, "label");
        assert!(offered.split(' ').all(|label| labels.contains(&label)), "{source}: {labels:?}");
        assert!(!withheld.split(' ').any(|label| labels.contains(&label)), "{source}: {labels:?}");
    }
    assert_eq!(Desk::with(&[("a.pgn", "var a // a‸")]).ask("completion"), Value::Null);
}

#[test]
fn each_token_has_a_colour() {
    let programs = [
        ("a.pgn", "/* é\n*/ function f(a) { print(a.b + 1, \"😀\", struct { var c"),
        ("a.air", "!\"a\" _ do _[_b set _ import .list.push, {c : 1.5}, _ b true, (\"d"),
        ("a.crcl", "(S) # a\n; (F) := (( (std_input); !1 +"),
        ("a.lang", "let a: u8 = 1; // b\nprint | (a or \"c\""),
        ("a.bpl", "(print a (+ 1"),
    ];
    let legend =
        Editor::silent().request("initialize", json!({})).unwrap()["capabilities"]["semanticTokensProvider"]["legend"]
            .take();
    let coloured = gallery(&programs, |source| {
        let name = programs.iter().find(|program| program.1 == source).unwrap().0;
        let data: Vec<usize> =
            serde_json::from_value(Desk::with(&[(name, source)]).ask("semanticTokens/full")["data"].take()).unwrap();
        let (mut line, mut column) = (0, 0);
        let token = |token: &[usize]| {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let units = Vec::from_iter(source.lines().nth(line).unwrap().encode_utf16());
            let text = String::from_utf16(&units[column..column + token[2]]).unwrap();
            format!(
                "{text:14}{}{}\n",
                legend["tokenTypes"][token[3]].as_str().unwrap(),
                ["", ", defined", ", library"][token[4]]
            )
        };
        data.chunks(5).map(token).collect()
    });
    insta::assert_snapshot!(coloured);
}

/// Only a rename may be refused.
fn assert_answers(editor: &mut Editor, what: &str, path: &std::path::Path, text: &str, offset: usize) {
    let answer = editor.ask(what, path, &position(text, offset));
    assert!(
        answer.as_ref().err().is_none_or(|error| what == "rename" && error["code"] == -32803),
        "{what}: {answer:?}\n{text}"
    );
}

#[test]
fn every_prefix_of_a_sample_in_each_language_gets_an_answer_at_its_end() {
    let mut editor = Editor::start(json!({}));
    for path in Language::ALL.iter().flat_map(|language| files_under(&root().join("samples"), language.extension).pop())
    {
        let text = fs::read_to_string(&path).unwrap();
        editor.open(&path, "");
        for (count, (end, _)) in text.char_indices().enumerate() {
            editor.change(&path, Value::Null, &text[..end]);
            assert_answers(&mut editor, REQUESTS[count % REQUESTS.len()], &path, &text[..end], end);
        }
    }
}

#[test]
fn a_damaged_program_gets_an_answer_to_each_request() {
    for language in Language::ALL {
        let (mut desk, programs) = (Desk::with(&[(&format!("a.{}", language.extension), "")]), programs(language));
        let programs =
            Vec::from_iter(programs.iter().filter(|text| text.len() < 2500).map(|text| Vec::from_iter(text.chars())));
        for mut random in seeds(0..25).map(Rng::with_seed) {
            let (mut text, mut at) = (random.choice(&programs).unwrap().clone(), 0);
            for _ in 0..random.usize(1..4) {
                let (from, length) = (random.usize(..text.len()), random.usize(..8));
                let other = Vec::from_iter(text[from..].iter().copied().take(random.usize(..4)));
                at = random.usize(..text.len());
                text.splice(at..text.len().min(at + length), other);
            }
            let (offset, text) = (String::from_iter(&text[..at]).len(), String::from_iter(text));
            desk.editor.change(&desk.path, Value::Null, &text);
            REQUESTS.iter().for_each(|what| assert_answers(&mut desk.editor, what, &desk.path, &text, offset));
        }
    }
}

#[test]
fn brackets_that_nest_too_deep_get_answers_too() {
    for (language, opener) in Language::ALL.iter().flat_map(|language| ["(", "[", "{"].map(|opener| (language, opener)))
    {
        let text = format!("let a: {}", opener.repeat(20_000));
        let mut desk = Desk::with(&[(&format!("a.{}", language.extension), &text)]);
        REQUESTS.iter().for_each(|what| assert_answers(&mut desk.editor, what, &desk.path, &text, 4));
    }
}
