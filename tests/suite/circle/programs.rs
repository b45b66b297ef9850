use pentoxide::internal::{Form, Options};
use pentoxide_tests::batch::{self, Member, Outcome};
use pentoxide_tests::circle::case;

use crate::support::{assert_reached, rust, seeds};

fn agree(edition: u32, parity: u64) {
    let cases: Vec<(String, Outcome)> = seeds(0..100).filter(|seed| seed % 2 == parity).map(case).collect();
    let member = |(source, _): &(String, Outcome)| Member {
        rust: rust("main.crcl", source, &Options::default(), Form::Module),
        input: String::new(),
    };
    let members: Vec<Member> = cases.iter().map(member).collect();
    assert_reached(
        &members,
        &["if g", "fn part(", "g.increase(", "?.increase(", "array_at(", "array_at_mut(", "field_mut(", "Small::pair"],
    );
    let outcomes = batch::run(&format!("circle-{edition}"), edition, &members);
    for (index, ((source, expected), outcome)) in cases.iter().zip(outcomes).enumerate() {
        assert_eq!(outcome.result.map_err(|_| 0), expected.result, "program_{index}.rs:\n{source}");
    }
}

#[test]
fn random_programs_do_what_the_interpreter_does_in_edition_2021() {
    agree(2021, 0);
}

#[test]
fn random_programs_do_what_the_interpreter_does_in_edition_2024() {
    agree(2024, 1);
}
