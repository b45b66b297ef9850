use pentoxide_macros::air;

use super::oracle::ours;
use crate::support::{Folder, on_small_thread, run};

#[test]
fn recursion_goes_a_hundred_thousand_deep_and_endless_recursion_is_an_error() {
    let source = "_ do _[_f set _ function {
        code : _((. : in) : _ do _[_(f : n) represent in, (n = 0) test _[0] : _[1 + f f n - 1]]), prelude : _ (_ import .context.get_self) .},
        ((f f 100000) = 100000) assert \"wrong\",
        f f 0-1]";
    run("main.air", source).fails(1, "the recursion is too deep\n --> main.air:2");
    assert_eq!(ours(source).unwrap_err().message(), "the recursion is too deep");
    assert_eq!(ours("_ do _[_e set _(_ eval e), _ eval e]").unwrap_err().message(), "the recursion is too deep");
}

#[test]
fn a_value_nested_a_million_deep_is_compared_printed_and_dropped_on_a_small_thread() {
    let length = on_small_thread(|| {
        let make = || air! { _ do _[_v set ., 500000 iterate _i : _[_v set [i : v, .]], v] }.unwrap();
        let (a, b) = (make(), make());
        assert!(a == b);
        format!("{a:#}").len()
    });
    assert!(length > 5_000_000);
}

#[test]
fn huge_values_are_aborts() {
    let message = |body: &str| {
        ours(&format!("_ do _[_t set \"ab\", _l set [1], 99 iterate _i : _[{body}]]")).unwrap_err().message().to_owned()
    };
    assert_eq!(message("_t which (_ import .text.push) : t"), "the value would be larger than 1 GiB");
    assert!(message("{.decimal.rounding.precision : 99999999999} with _(1. /. 3.)").contains("a precision from 1 to"));
    assert_eq!(message("0E9223372036854775807*9. *. 20."), "the exponent overflows");
    assert_eq!(
        ours("_ do _[_a set ., _b set ., 99 iterate _i : _[_a set [a, a], _b set [b, b]], a = b]").unwrap().to_string(),
        "true"
    );
}

#[test]
fn nesting_chains_and_data_work_at_their_limits() {
    let nested = format!("{}n{}", "(1 + ".repeat(250), ")".repeat(250));
    let (sum, longer) = (vec!["n"; 1001].join(" + "), vec!["1"; 50_000].join(" : "));
    let data: String = (0..20_000).map(|index| format!("k{index} : [{index}, \"text\"],\n")).collect();
    let source = format!(
        "_ do _[_n set 1, _(a : '') represent {longer}, _d set {{{data} n : n}}, [{nested}, {sum}, a, _d which get : _k7]]"
    );
    assert_eq!(
        Folder::with(&[("main.air", &source)]).run(&["run", "--compact", "main.air"]).output(),
        "[251,1001,1,[7,\"text\",],]\n"
    );
    run("main.air", &"[".repeat(1_000_000)).fails(1, "nest more than 256 deep");
}
