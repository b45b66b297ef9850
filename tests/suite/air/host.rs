use pentoxide_macros::air;
use pentoxide_runtime::Error;
use pentoxide_runtime::air::Value;

use crate::support::{Folder, finish, printed};

#[test]
fn bare_tokens_keep_their_spacing() -> Result<(), Error> {
    let value = air! { [_a.b, .c, _(a . b), 0-1, 1.5 +. 1., #[_x "y"], <(7 - 2 - 1)] }?;
    assert_eq!(value, r#"[a.b, .c, a . b, 0-1, 2.5, [x, "y"], 4]"#.parse()?);
    Ok(())
}

#[test]
fn captures_take_data_values_and_closures() -> Result<(), Error> {
    let (pairs, double) = (vec![(1, "a")], air! { _ function {code : _((. : n) : n * 2), prelude : {* : *}} }?);
    let (join, now) = (|a: String, b: i32| format!("{a}{b}"), || 5);
    let value = air! { |pairs, double, join, now| [pairs, "x" join _ double _ now .] }?;
    assert_eq!(value.to_string(), r#"[[[1,"a",]],"x10",]"#);
    let parse = |text: String| text.parse::<u8>();
    assert_eq!(air! { |parse| _ parse "300" }.unwrap_err().message(), "number too large to fit in target type");
    Ok(())
}

#[test]
fn a_link_that_is_read_for_nothing_is_free_again_at_once() -> Result<(), Error> {
    let value = air! {
        _ do _[
            _at set _ import .link.which, _box set _ (_ import .link.make) [0],
            box at set : 0 : 7, _unused set box at get : 0, box at get : 0
        ]
    }?;
    assert_eq!(i32::try_from(value)?, 7);
    Ok(())
}

#[test]
fn the_host_calls_a_function_under_its_configuration() -> Result<(), Error> {
    let module = air! {
        _ do _[
            // A comment of Rust's.
            .rate export 3,
            {scale : _ function {code : _((. : n) : n * _ import .rate), prelude : {* : *, import : import}}, sum : +}
        ]
    }?;
    assert_eq!(module.field("scale")?.call(5)?, Value::from(15));
    assert_eq!(module.field("sum")?.call((1, 2))?, Value::from(3));
    assert_eq!(module.field("scale")?.call("5").unwrap_err().message(), "expected an integer, found `\"5\"`");
    Ok(())
}

#[test]
#[expect(deprecated, reason = "the compiler sees the mistake")]
fn an_abort_in_quoted_code_names_its_place_in_the_rust_file() {
    let line = line!();
    let error = air! {
        _ do _[
            _body set _[1,

                missing],
            _ do body
        ]
    };
    let place = error.unwrap_err().place().unwrap();
    assert_eq!((place.line, place.column), (line + 5, 17));
}

#[test]
fn a_context_keeps_the_order_in_which_its_keys_were_bound() {
    let value = air! {
        _ (_ function {
            code : _((. : z) : _ do _[z test _[_b set 1], _a set 2, _b set 3, _ move _z, _z set 4, _all set _ self ., _all which keys : .]),
            prelude : {do : do, test : test, set : set, move : move, which : which, self : _ import .context.get_self, keys : _ import .map.get_keys},
        }) false
    };
    assert!(value.unwrap().to_string().ends_with("keys,a,b,z,]"));
}

#[test]
fn the_macro_works_inside_macro_rules_and_prints_where_it_is_told() {
    macro_rules! greet {
        () => {
            air! { _ (_ import .io.print_line) "hi" }
        };
    }
    assert_eq!(printed("", || greet!()), "hi\n");
}

#[test]
fn the_prompt_takes_several_lines_and_outlives_an_abort() {
    let ran = finish(&mut Folder::with(&[]).command(&["repl"]), b"_x set 20\n1 / 0\n[1 2]\n(x +\n  1) * 2\n");
    assert_eq!((ran.status, &*ran.stdout), (Some(0), "42\n"));
    assert!(ran.stderr.contains("division by zero") && ran.stderr.contains("<input>:1:4"), "{}", ran.stderr);
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_an_evaluation_but_not_the_prompt() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};

    let folder = Folder::with(&[]);
    let mut prompt =
        folder.command(&["repl"]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let endless = "_ do _[_ (_ import .io.print_line) \"started\", _ (_ import .io.flush) ., _(true) loop _[]]";
    writeln!(prompt.stdin.take().unwrap(), "_x set 21\n{endless}\nx * 2").unwrap();
    let mut lines = BufReader::new(prompt.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "started");
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", prompt.id())]).status().unwrap().success());
    assert_eq!(Vec::from_iter(lines), ["42"]);
    let ended = prompt.wait_with_output().unwrap();
    assert!(ended.status.success() && String::from_utf8_lossy(&ended.stderr).contains("interrupted"), "{ended:?}");
}
