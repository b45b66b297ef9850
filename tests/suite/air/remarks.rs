use pentoxide_tests::root;

use crate::support::Folder;

#[test]
fn ordinary_programs_are_compiled_whole() {
    for name in ["control", "herd", "loans", "modules", "pipeline", "machine", "report", "shop", "sudoku"] {
        let path = root().join(format!("tests/bench/air/{name}.air"));
        let ran = Folder::with(&[]).run(&["check", "--remarks", path.to_str().unwrap()]);
        assert_eq!((ran.status, &*ran.stderr), (Some(0), ""), "{name}");
    }
}

const SLOW: &str = "_ do _[
_parse set _ import .language.syntax.parse,
_last set 0,
9 iterate _i : _[
    (i > 4) test _[_last set i] : _[_last set \"none\"],
    _last which (_ import .language.syntax.generate_pretty) : .,
    .
],
_run set _ function {code : _((. : code) : _ eval code), prelude : {eval : eval}},
_ run _ parse \"1\"
]";

#[test]
fn remarks_say_what_stays_dynamic_only_on_request_and_never_fail() {
    let folder = Folder::with(&[("main.air", SLOW)]);
    assert_eq!(folder.run(&["check", "main.air"]).stderr, "");
    let ran = folder.run(&["check", "--remarks", "--deny-warnings", "main.air"]);
    assert_eq!(ran.status, Some(0));
    insta::assert_snapshot!(ran.stderr);
    let json = folder.run(&["check", "--remarks", "--message-format", "json", "main.air"]).output();
    assert!(!json.is_empty() && json.lines().all(|line| line.contains(r#""severity":"remark""#)), "{json}");
}
