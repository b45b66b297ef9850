//! What the evaluator remembers of code and of calls never shows.

use super::oracle::{agree, ours, theirs};

fn gives(statements: &str, expected: &str) {
    let source =
        format!("_ do _[_push set _ import .list.push, _scope set _ (_ import .context.get_self) ., {statements}]");
    let value = ours(&source).unwrap();
    assert_eq!(value.to_string(), expected);
    assert!(agree(Some(value.to_string()), &theirs(&source)), "{:?}", theirs(&source));
}

#[test]
fn a_block_that_changes_between_runs_runs_as_it_is_then() {
    gives(
        "_n set 0, _block set [], 200 iterate _i : _[_block which push : _(_n set n + 1), _ do block, .], n",
        "20100",
    );
}

#[test]
fn one_piece_of_code_finds_its_keys_in_contexts_of_any_shape() {
    gives(
        "_all set [], [{a : 1, b : 2}, {b : 3, a : 4}, {c : 0, a : 5, b : 6}] iterate _record : \
         _[_all which push : _record which eval : _(a : b)], all",
        "[1 : 2,4 : 3,5 : 6,]",
    );
}

#[test]
fn each_call_starts_from_the_prelude_whatever_the_last_one_did() {
    let function = |statement: &str| {
        format!(
            "_f set _ function {{prelude : scope, code : _((. : names) : _ do _[_seen set _ (_ import .map.get_keys) ., \
             _was set break, _break set names, names iterate _name : _[name set 0], {statement} \
             (_seen which (_ import .list.get_length) : .) : was])}},"
        )
    };
    for (statement, names) in [("", "[_a]"), ("", "[_a, _b, _c, _d, _e, _f, _g, _h, _i, _j]"), ("_ move _xor,", "[]")] {
        gives(&format!("{} (_ f {names}) = _ f [_z]", function(statement)), "true");
    }
}

#[test]
fn code_and_patterns_deeper_than_what_is_resolved_at_once_work() {
    let (pattern, value) =
        (vec!["_x"; 100].join(" : "), Vec::from_iter((1..=100).map(|n| format!("(0 + {n})"))).join(" : "));
    gives(&format!("({pattern}) represent {value}, {} + x", vec!["1"; 100].join(" + ")), "200");
}
