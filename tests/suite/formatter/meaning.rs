//! Formatting keeps the program and its comments, whatever lies between its tokens, and a second time changes nothing.

use fastrand::Rng;
use pentoxide::internal::{self, Form, Input, Language, Loaded, Options};
use pentoxide_tests::large::Large;
use pentoxide_tests::{air, circle, pagan};
use proc_macro2::{TokenStream, TokenTree};

use super::formatted;
use crate::support::{Files, programs, seeds};

/// What may go between two tokens. Each `¤` becomes a number.
fn fillers(language: &str) -> &'static [&'static str] {
    match language {
        "pagan" => &[" // «¤»\n", "\n// «¤»\n", " /* «¤» */ ", "\n\n/* «¤»\n */\n\n"],
        "lang" => {
            &[" // «¤»\n", " /* «¤» */ ", "\n/* «¤»\n */ ", " //! allow(overflow)\n", "\n//! file warn(overflow)\n"]
        }
        "air" => &[" !\"«¤»\" ", "\n!\"«¤»\"\n", " !(a, \"«¤»\"\n [b])\n\n"],
        "circle" => &[" # «¤»\n", "\n\n# «¤»\n"],
        _ => &[],
    }
}

/// Puts comments and line breaks where the source has a space or some punctuation, outside quotes and line comments.
fn strewn(language: &str, source: &str, random: &mut Rng) -> String {
    let (mut text, mut closer, mut last, rarity) = (String::new(), None, ' ', random.u8(2..30));
    for c in source.chars() {
        let is_between = c == ' ' || matches!((last, c), (',' | ';', _) | (_, ',' | ';' | ']' | '}'));
        let is_between =
            is_between || language != "circle" && (last == '(' || c == ')' || c == '.' && language == "pagan");
        if closer.is_none() && is_between && random.u8(..rarity) == 0 {
            let filler =
                random.choice(fillers(language)).filter(|_| random.bool()).or(random.choice(&["\n", "\n\n\n", "  "]));
            text += &filler.unwrap().replace('¤', &text.len().to_string());
        }
        closer = match (closer, c) {
            (Some(wanted), _) => Some(wanted).filter(|_| c != wanted || last == '\\'),
            (_, '"') => Some(c),
            (_, '\'') if language == "air" => Some(c),
            (_, '#') if language == "circle" => Some('\n'),
            (_, '/' | '@') if last == '/' || c == '@' && language == "pagan" => Some('\n'),
            _ => None,
        };
        text.push(c);
        last = c;
    }
    text
}

/// The names in the Rust, which do not depend on where anything is written.
fn compiled(language: &str, source: &str) -> Option<Vec<String>> {
    fn names(tokens: TokenStream, found: &mut Vec<String>) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => names(group.stream(), found),
                TokenTree::Ident(name) => found.push(name.to_string()),
                _ => {}
            }
        }
    }
    let input = Input::File { path: "main".into(), loaded: Loaded { bytes: source.into(), identity: None } };
    let (language, mut found) = (Language::named(language).unwrap(), Vec::new());
    names(internal::compile(language, input, &Options::default(), &mut Files::default(), Form::Main).rust?, &mut found);
    // These carry the comments.
    found.retain(|name| name != "doc" && name != "let");
    Some(found)
}

/// Whether the `source` has parsed.
fn holds(language: &str, source: &str, compiles: bool) -> bool {
    let after = match formatted(language, source) {
        Ok(after) => after,
        Err(error) => {
            assert!(!error.contains("bug"), "{error}\n{source}");
            return false;
        }
    };
    assert_eq!(formatted(language, &after).as_ref(), Ok(&after));
    // Only a hint of `<lang>` can pass a token.
    let ink = |text: &str| {
        let text = text.replace("//! allow(overflow)", "").replace("//! file warn(overflow)", "");
        text.replace(|c: char| c.is_whitespace() || [("air", ','), ("circle", ';')].contains(&(language, c)), "")
    };
    assert!(ink(source) == ink(&after), "{source}\n{after}");
    assert_eq!(source.matches("//!").count(), after.matches("//!").count());
    if language == "air" {
        let value = |text: &str| pentoxide_runtime::air::internal::parse(text, 256).unwrap().root().value.to_string();
        assert_eq!(value(source), value(&after));
    } else if compiles {
        assert!(compiled(language, source) == compiled(language, &after), "{source}\n{after}");
    }
    true
}

fn random_program(language: &str, seed: u64, written: &[String]) -> String {
    let mut random = Rng::with_seed(seed);
    let block = |statement: fn(&mut Rng) -> String| {
        let mut random = Rng::with_seed(seed);
        format!("_ do _[{}]", Vec::from_iter((0..6).map(|_| statement(&mut random))).join(", "))
    };
    match (language, seed % 4) {
        ("pagan", 1..) => pagan::case(seed).source,
        ("circle", 1) => circle::wild::case(seed).0,
        ("circle", 2..) => circle::ordinary::case(seed).0,
        ("air", 1) => air::Data(random).any(3),
        ("air", 2) => block(air::ordinary::statement),
        ("air", 3) => block(air::reflective::statement),
        ("lang", 1) => {
            "let a: [u8; 2] = 200, 9; let b = a[0] * 2 - -1; b = ~b * 9; let c = print | (b * b,); b = b + b;"
                .to_owned()
        }
        _ => random.choice(written).unwrap().clone(),
    }
}

#[test]
fn the_samples_and_the_benchmarks_keep_their_meaning() {
    for language in Language::ALL {
        for source in programs(language) {
            assert!(holds(language.name, &source, source.len() < 2000), "{source}");
        }
    }
}

#[test]
fn random_programs_with_comments_between_their_tokens_keep_their_meaning() {
    for language in Language::ALL {
        let (written, seeds) = (programs(language), seeds(0..100));
        let has_parsed = |&seed: &u64| {
            let source = random_program(language.name, seed, &written);
            let source = strewn(language.name, &source.replace('\r', ""), &mut Rng::with_seed(seed));
            holds(language.name, &source, seed % 8 == 1)
        };
        assert!(seeds.clone().filter(has_parsed).count() * 4 > seeds.count() * 3, "{}", language.name);
    }
}

#[test]
fn long_and_deep_programs_are_formatted() {
    for large in Large::ALL {
        let language = Language::of_file(&std::path::Path::new("main").with_extension(large.extension)).unwrap();
        assert!(holds(language.name, &large.program(500), false));
    }
    let nested = |open: &str, close: &str| format!("{}1{}", open.repeat(250), close.repeat(250));
    let deep = [
        ("pagan", nested("f(", ")")),
        ("air", nested("[1, ", "]")),
        ("circle", nested("((1; ", "))")),
        ("bestpl", nested("(+ ", ")")),
    ];
    let long = [
        ("pagan", "if (a) b else ".repeat(1000) + "c"),
        ("lang", "1 + ".repeat(1000) + "1;"),
        ("air", "a : ".repeat(20_000) + "b"),
    ];
    for (language, source) in deep.into_iter().chain(long) {
        assert!(formatted(language, &source).is_ok(), "{language}");
    }
}
