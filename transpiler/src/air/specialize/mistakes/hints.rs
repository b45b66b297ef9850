//! What to say of the habits that people bring from other languages, and how Air writes each form.

pub(super) const TEST: &str = "write `condition test _[then] : _[otherwise]`";
pub(super) const SWITCH: &str = "write `key switch {case : _[block]} : _[otherwise]`";
pub(super) const MATCH: &str = "write `value match [_(pattern) : _[block]]`";
pub(super) const LOOP: &str = "write `_(condition) loop _[body]`";
pub(super) const ITERATE: &str = "write `items iterate _item : _[body]`";
pub(super) const FUNCTION: &str = "write `_ function {code : _((. : input) : body), prelude : {…}}`";

/// For a key that is not bound.
pub(super) fn habit(key: &str) -> Option<String> {
    let hint = match key {
        _ if key.strip_prefix('-').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) => {
            return Some(format!("a negative number is written `0{key}`"));
        }
        _ if key.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphabetic)) => {
            return Some(format!("write `0 - {}`", &key[1..]));
        }
        "if" | "else" => TEST,
        "while" => LOOP,
        "for" => ITERATE,
        "let" | "var" | ":=" | "<-" | "+=" | "-=" => "write `_name set value`",
        "==" => "equality is a single `=`",
        "!=" => "write `_ not a = b`, or `a <> b` for integers",
        "&&" | "&" => "write `and`",
        "||" | "|" => "write `or`",
        "%" | "mod" => "write `a (_ import .integer.remainder) b`",
        "null" | "nil" | "None" => "the unit is written `.`",
        "True" | "False" => "the bits are `true` and `false`",
        "print" | "println" => "write `_ (_ import .io.print_line) text`",
        "fn" | "def" | "lambda" => FUNCTION,
        _ => return None,
    };
    Some(hint.to_owned())
}

/// For a key that is not bound, and is like none that is.
pub(super) fn spelling(key: &str) -> String {
    match key.split_once('.') {
        _ if key.contains(' ') => "single quotes make a key; a text goes in double quotes".to_owned(),
        _ if key.contains(['+', '*', '/', '<', '>', '=']) => "an operator has a space on each side".to_owned(),
        Some((map, entry)) => {
            format!("an entry of a map is `_{map} which get : _{entry}`, and a key of the library starts with `.`")
        }
        None => format!("set it first, with `_{key} set value`; `_{key}` is the key itself, and `{key}` its value"),
    }
}

/// For a key of the library that is no slip: the function of its module that ends as it does, or else all that the `library` has there.
pub(super) fn library_key<'a>(key: &str, library: impl Iterator<Item = &'a str>) -> Option<String> {
    let (module, name) = key.rsplit_once('.')?;
    let names = Vec::from_iter(
        library.filter_map(|own| own.strip_prefix(module)?.strip_prefix('.')).filter(|_| !module.is_empty()),
    );
    match names.iter().find(|own| own.ends_with(name)) {
        Some(own) => Some(format!("did you mean `{module}.{own}`?")),
        None => (!names.is_empty()).then(|| format!("`{module}` has `{}`", names.join("`, `"))),
    }
}
