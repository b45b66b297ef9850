use pentoxide::internal::{Capture, Form, Options, Position};
use pentoxide_tests::batch::{self, Member};
use pentoxide_tests::pagan::{Case, INPUT, case};
use proc_macro2::{Ident, Span};

use crate::support::{assert_reached, rust, seeds};

const HOST: &str = "fn host(value: pentoxide_runtime::pagan::Value) -> pentoxide_runtime::pagan::Value { value }";

/// What each representation and specialisation leaves in the Rust.
const MARKS: &[&str] = &[
    // Copies of a function, of a constructor and of a method.
    "fn choose_2(",
    "struct Bag_2 ",
    "impl Bag_2 ",
    // Enums, what narrows them, and the dynamic value.
    "kinds!(",
    ".proved()",
    "fn narrow",
    "get_field(",
    "equals(",
    "order(",
    // Objects: counted, in place, copied, copied until they are boxed, and on a cycle.
    "trace!(",
    "inlined!(",
    "copied!(",
    "boxed",
    "cyclic : true",
    // Counted objects that stay off the heap, and scopes that borrow.
    "Gc::new(fresh(",
    "&'outer ",
    // Pauses, in which nothing is counted.
    "Pause::start()",
    "drop(pause)",
    "_paused",
    "-> Peek<'pause",
    ".peek(",
    "Peek::of(",
    "some_of(",
    // Variables and arrays.
    "Once<",
    "Maybe<",
    "Array::<u8>",
    "Mixed<u8>",
    "Mixed<i32>",
    // A divisor that is never 0.
    ".wrapping_div(",
    // The passes over the plan.
    ".view()",
    ".row(",
    ".live_row(",
    "let head = globals.head.get();",
    "limit_number",
    "recurse(",
    "_part(",
];

fn member(case: &Case) -> Member {
    let host = Capture {
        variable: Ident::new("host", Span::call_site()),
        ty: None,
        position: Position { line: 1, column: 1 },
    };
    let options = Options { captures: case.uses_host.then_some(host).into_iter().collect(), ..Options::default() };
    let rust = rust("main.pgn", &case.source, &options, Form::Module) + if case.uses_host { HOST } else { "" };
    Member { rust, input: INPUT.to_owned() }
}

fn agree(edition: u32, parity: u64) {
    let seeds: Vec<u64> = seeds(0..200).filter(|seed| seed % 2 == parity).collect();
    let cases: Vec<Case> = seeds.iter().map(|&seed| case(seed)).collect();
    let members: Vec<Member> = cases.iter().map(member).collect();
    assert_reached(&members, MARKS);
    let outcomes = batch::run(&format!("pagan-{edition}"), edition, &members);
    for (index, (case, outcome)) in cases.iter().zip(outcomes).enumerate() {
        assert_eq!(outcome, case.expected, "seed {}, program_{index}.rs:\n{}", seeds[index], case.source);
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
