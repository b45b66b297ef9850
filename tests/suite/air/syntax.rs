use pentoxide_runtime::air::Value;
use pentoxide_tests::air::Data;

use super::oracle::{Theirs, ours, theirs};
use crate::support::seeds;

fn compare(text: &str) -> bool {
    let (ours, theirs) = (text.parse::<Value>(), text.parse::<Theirs>());
    assert_eq!(ours.is_ok(), theirs.is_ok(), "{text:?}: {ours:?}");
    let (Ok(ours), Ok(theirs)) = (ours, theirs) else { return false };
    for (our_form, their_form) in
        [(format!("{ours}"), format!("{theirs}")), (format!("{ours:#}"), format!("{theirs:#}"))]
    {
        assert_eq!(our_form.parse::<Theirs>().ok().as_ref(), Some(&theirs), "{text:?}");
        assert_eq!(our_form.parse::<Value>().as_ref(), Ok(&ours), "{text:?}");
        // Their maps have no order, and they misprint a quote after an escape.
        if their_form.parse::<Theirs>().is_ok_and(|read| read == theirs) {
            let sorted = |form: &str| {
                let mut bytes = form.as_bytes().to_vec();
                bytes.sort_by_key(|&byte| if form.contains('{') { byte } else { 0 });
                String::from_utf8_lossy(&bytes).into_owned()
            };
            assert_eq!(sorted(&our_form), sorted(&their_form), "{text:?}");
        }
    }
    true
}

#[test]
fn random_text_is_read_and_printed_as_airlang_does() {
    let mut accepted = 0;
    for seed in seeds(0..4000) {
        let mut data = Data(fastrand::Rng::with_seed(seed));
        let text = data.any(seed as u8 % 4);
        assert!(compare(&text), "{text:?}");
        accepted += (0..8).filter(|_| compare(&data.damage(&text))).count();
    }
    assert!(accepted > 0);
}

#[test]
fn random_values_make_the_keys_that_airlang_makes() {
    for seed in seeds(0..500) {
        let value = Data(fastrand::Rng::with_seed(seed)).any(2);
        let source = format!("_ do _[_v set _({value}), _v which (_ import .language.syntax.generate_key) : .]");
        assert_eq!(ours(&source).unwrap().to_string(), theirs(&source).unwrap().to_string());
    }
}

#[test]
fn a_quote_after_an_escape_reads_back() {
    let value = Value::from("\t\"");
    assert_eq!(value.to_string().parse::<Value>(), Ok(value));
}

#[test]
fn what_any_draws_has_its_type_and_reads_back() {
    let source = "_ do _[_v set _ (_ import .value.any) .syntax, _t set _v which (_ import .language.syntax.generate_pretty) : .,
        _l set _ (_ import .value.any) .link, [.(v) = _ (_ import .language.syntax.parse) t, _l which get_type : .]]";
    for _ in 0..300 {
        assert_eq!(ours(source).unwrap().to_string(), "[true,.link,]");
    }
}
