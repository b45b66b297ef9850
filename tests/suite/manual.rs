//! A program in the manual is a block marked with its language, followed by a block of what it prints.

use std::fs;

use pentoxide::internal::Language;
use pentoxide_tests::{pentoxide, root};

use crate::support::finish;

#[test]
fn the_programs_in_the_manual_print_what_it_says() {
    for language in Language::ALL {
        let page = fs::read_to_string(root().join(format!("docs/{}.md", language.name))).unwrap();
        let blocks: Vec<(&str, &str)> = page.split("```").skip(1).step_by(2).flat_map(|b| b.split_once('\n')).collect();
        let examples: Vec<usize> = (0..blocks.len()).filter(|&index| blocks[index].0 == language.name).collect();
        assert!(!examples.is_empty(), "the page of {} has no example", language.name);
        for index in examples {
            let ran = finish(pentoxide().args(["run", "--lang", language.name, "-"]), blocks[index].1.as_bytes());
            assert_eq!(ran.output(), blocks[index + 1].1);
        }
    }
}

#[test]
fn the_readme_shows_the_rust_that_its_program_becomes() {
    let page = fs::read_to_string(root().join("README.md")).unwrap();
    let block = |language: &str| page.split("```").find_map(|block| block.strip_prefix(language)).unwrap();
    let program = format!("{}print(gcd(12, 18))", block("pagan\n"));
    let rust = finish(pentoxide().args(["transpile", "--lang", "pagan", "-"]), program.as_bytes()).output();
    assert!(rust.contains(block("rust\n")), "{rust}");
}

/// Its Rust is a documentation test, which finds the program in this crate.
#[test]
fn the_page_of_the_bridge_shows_the_program_that_it_is_tested_with() {
    let read = |path: &str| fs::read_to_string(root().join(path)).unwrap();
    for (language, path) in [("pagan", "tests/docs/pricing.pgn"), ("air", "tests/docs/pricing.air")] {
        assert!(read("docs/bridge.md").contains(&format!("```{language}\n{}```", read(path))));
    }
}
