use pentoxide::internal::{Form, Options};
use pentoxide_tests::batch::{self, Member, Outcome};
use pentoxide_tests::circle::{ordinary, wild};

use crate::support::{assert_reached, rust, seeds};

fn agree(name: &str, edition: u32, cases: &[(String, Outcome)], marks: &[&str]) {
    let member = |(source, _): &(String, Outcome)| Member {
        rust: rust("main.crcl", source, &Options::default(), Form::Module),
        input: String::new(),
    };
    let members: Vec<Member> = cases.iter().map(member).collect();
    let outcomes = batch::run(name, edition, &members);
    for (index, ((source, expected), outcome)) in cases.iter().zip(outcomes).enumerate() {
        assert_eq!(outcome.result.map_err(|_| 0), expected.result, "program_{index}.rs:\n{source}");
    }
    assert_reached(&members, marks);
}

#[test]
fn random_programs_that_alias_and_overwrite_anything_do_what_the_interpreter_does_in_edition_2021() {
    let ways_out = ["Cells<", ".named[", "General::new(", "Val::lazy(", "g.execute(", ".as_index(", ".raise("];
    agree("circle-wild", 2021, &Vec::from_iter(seeds(0..40).map(wild::case)), &ways_out);
}

#[test]
fn random_programs_in_ordinary_styles_do_what_the_interpreter_does_in_edition_2024() {
    let representations = [
        ": bool",
        ": i64",
        ": Int",
        ": (i64, i64)",
        ": Val",
        "Row<i64>",
        "Row<u8>",
        "Row<Int>",
        "Row<Row<",
        "Row<Mixed<",
        "Shared::new(",
        ".position(",
        "Cells<",
        "General::new(",
        "fn part(",
    ];
    let control = [
        "} else {",
        "let rounds",
        "at_least_one",
        "descend(",
        ".as_code()",
        "let choice",
        "-> (",
        "keep_row(",
        "take(&mut g.",
    ];
    let ways_out =
        [".column(", ".as_number(", ".step(", ".over(", "Word::new(\"100000000000000000000\")", "g.execute("];
    let marks = [&representations[..], &control, &ways_out].concat();
    agree("circle-ordinary", 2024, &Vec::from_iter(seeds(0..200).map(ordinary::case)), &marks);
}
