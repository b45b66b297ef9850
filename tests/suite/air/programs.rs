use pentoxide::internal::{Form, Options};
use pentoxide_runtime::air::internal::Kind;
use pentoxide_tests::air::{END, START, statement};
use pentoxide_tests::batch::{self, Member, Outcome};

use super::oracle::{agree, ours, theirs};
use crate::support::{Folder, assert_reached, rust, seeds};

/// Keeps the statements that do not abort, but now and then for the last. A few programs are long enough to be split.
fn program(seed: u64) -> String {
    let (mut rng, mut source) = (fastrand::Rng::with_seed(seed), START.to_owned());
    for _ in 0..if seed % 20 < 2 { 70 } else { 14 } {
        let longer = source.clone() + &statement(&mut rng) + ",\n";
        if ours(&(longer.clone() + END)).is_ok() {
            source = longer;
        } else if rng.u8(..25) == 0 {
            return longer + END;
        }
    }
    source + END
}

/// Loading a file gives the evaluator its places.
fn evaluated(source: &str) -> Outcome {
    let folder = Folder::with(&[("main.air", source)]);
    let loaded = ours(&format!("_ (_ import .build.load) {:?}", folder.0.path().join("main.air")));
    let result = loaded.map(|cell| cell.part(Kind::Cell, 0).to_string()).map_err(|error| error.place().unwrap().line);
    Outcome { output: String::new(), result }
}

fn all_agree(edition: u32, parity: u64) {
    let sources: Vec<String> = seeds(0..120).filter(|seed| seed % 2 == parity).map(program).collect();
    let member = |source: &String| Member {
        rust: rust("main.air", source, &Options::default(), Form::Module),
        input: String::new(),
    };
    let members: Vec<Member> = sources.iter().map(member).collect();
    assert_reached(&members, &[".take()", "fn part(", "is_intact", "call_free", "locals.resume"]);
    let outcomes = batch::run(&format!("air-{edition}"), edition, &members);
    for (index, (source, outcome)) in sources.iter().zip(outcomes).enumerate() {
        assert_eq!(outcome, evaluated(source), "program_{index}.rs:\n{source}");
        assert!(agree(outcome.result.clone().ok(), &theirs(source)), "{outcome:?} and {:?}:\n{source}", theirs(source));
    }
}

#[test]
fn random_programs_agree_with_the_evaluator_and_airlang_in_edition_2021() {
    all_agree(2021, 0);
}

#[test]
fn random_programs_agree_with_the_evaluator_and_airlang_in_edition_2024() {
    all_agree(2024, 1);
}
