use std::collections::BTreeSet;

use pentoxide_macros::bestpl;
use pentoxide_runtime::Error;
use pentoxide_runtime::bestpl::{Dictionary, Value};

use crate::support::{Folder, finish, printed};

#[test]
fn captures_are_variables_and_operators() -> Result<(), Error> {
    let (name, count) = ("Ada", 2);
    let (shout, join) =
        (|text: String| text.to_uppercase(), |all: &[Value]| all.iter().map(Value::to_string).collect::<String>());
    assert_eq!(
        bestpl! { |name, count, shout, join| (join (shout name) - (count (+ skipped)) x1.5) }?,
        Value::from("ADA-2x1.5")
    );
    assert_eq!(bestpl! { |name| (+ name) }.unwrap_err().message(), "`Ada` is not a number");
    assert_eq!(bestpl! { |shout| shout }.unwrap_err().message(), "this operator takes 1 arguments, but it is given 0");
    assert_eq!(bestpl! {}?, Value::from(()));
    Ok(())
}

#[test]
fn a_dictionary_adds_any_word_and_replaces_the_builtin_ones() {
    let mut words = Dictionary::new();
    words.insert("say", words.look_up("print"));
    words.insert("print", "shadowed");
    words.insert(
        "-",
        Value::operator(|two| Ok::<_, Error>(f64::try_from(two[0].clone())? - f64::try_from(two[1].clone())?)),
    );
    assert_eq!(printed("", || bestpl! { |words: Dictionary| (say (print x) (- 5 3)) }), "shadowed2.0\n");
}

#[test]
fn a_result_is_up_to_ten_units_too_large() {
    let offsets: BTreeSet<u64> =
        (0..2000).map(|_| f64::try_from(bestpl! { (* 2 3) }.unwrap()).unwrap().to_bits() - 6_f64.to_bits()).collect();
    assert_eq!(offsets, (0..=10).collect());
}

#[test]
fn a_seed_makes_the_draws_repeatable() {
    let folder = Folder::with(&[("main.bpl", &"(print (+ 1 1))".repeat(40))]);
    let run = |seed: &str| finish(folder.command(&["run", "main.bpl"]).env("PENTOXIDE_SEED", seed), b"").output();
    assert_eq!(run("7"), run("7"));
    assert_ne!(run("7"), run("8"));
}

#[test]
fn the_macro_works_inside_macro_rules() {
    macro_rules! greet {
        ($who:ident) => {
            bestpl! { (print Hello, ($who)) }
        };
    }
    assert_eq!(printed("", || greet!(you)), "Hello,you\n");
}
