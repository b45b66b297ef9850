use fastrand::Rng;
use pentoxide::internal::{Disk, Form, Options};
use pentoxide_runtime::air::internal::Kind;
use pentoxide_tests::air::{ordinary, reflective};
use pentoxide_tests::batch::{self, Member, Outcome};

use super::oracle::{agree, ours, theirs};
use crate::support::{Folder, assert_reached, seeds, transpile};

/// Keeps the statements that do not abort, but now and then for the last. A few programs are long.
fn program(seed: u64, start: &str, statement: fn(&mut Rng) -> String, end: &str) -> String {
    let (mut rng, mut source) = (Rng::with_seed(seed), start.to_owned());
    for _ in 0..if seed % 40 < 2 { 40 } else { 2 + seed % 11 } {
        let longer = source.clone() + &statement(&mut rng) + ",\n";
        if ours(&(longer.clone() + end)).is_ok() {
            source = longer;
        } else if rng.u8(..25) == 0 {
            return longer + end;
        }
    }
    source + end
}

/// Loading a file gives the evaluator its places.
fn evaluated(source: &str) -> Outcome {
    let folder = Folder::with(&[("main.air", source)]);
    let loaded = ours(&format!("_ (_ import .build.load) {:?}", folder.0.path().join("main.air")));
    let result = loaded.map(|cell| cell.part(Kind::Cell, 0).to_string()).map_err(|error| error.place().unwrap().line);
    Outcome { output: String::new(), result }
}

fn all_agree(name: &str, edition: u32, sources: &[String], marks: &[&str]) {
    let member = |source: &String| {
        let compiled =
            transpile("main.air", source.as_bytes(), &Options::default(), &mut Disk::default(), Form::Module);
        Member { rust: compiled.rust.unwrap_or_else(|| panic!("{}\n{source}", compiled.report)), input: String::new() }
    };
    let members: Vec<Member> = sources.iter().map(member).collect();
    for (index, (source, outcome)) in sources.iter().zip(batch::run(name, edition, &members)).enumerate() {
        assert_eq!(outcome, evaluated(source), "program_{index}.rs:\n{source}");
        assert!(agree(outcome.result.clone().ok(), &theirs(source)), "{outcome:?} and {:?}:\n{source}", theirs(source));
    }
    assert_reached(&members, marks);
}

#[test]
fn random_programs_that_rebind_and_inspect_agree_with_the_evaluator_and_airlang_in_edition_2021() {
    let make = |seed| program(seed, reflective::START, reflective::statement, reflective::END);
    let ways_out =
        [".detour(", ".withdraw(", "call_free(", "Compiled::new", "Ledger::context", "config::overrides", "bound("];
    all_agree("air-reflective", 2021, &Vec::from_iter(seeds(0..60).map(make)), &ways_out);
}

#[test]
fn random_programs_with_modules_and_blocks_agree_with_the_evaluator_and_airlang_in_edition_2024() {
    let folder = Folder::with(&[("module.air", ordinary::MODULE)]);
    let start =
        format!("_ do _[_ (_ import .build.load) {:?},\n{}", folder.0.path().join("module.air"), ordinary::START);
    let make = |seed| program(seed, &start, ordinary::statement, ordinary::END);
    let typed = [
        ": i64",
        ": bool",
        "List<",
        "Dict<",
        "Link<",
        "Option<",
        "Decimal::literal",
        "enum Choice",
        ".import(",
        "key_among(",
        ".modulo(",
    ];
    all_agree("air-ordinary", 2024, &Vec::from_iter(seeds(0..60).map(make)), &typed);
}
