//! The life of a server, its diagnostics, its positions, and messages that are broken.

use pentoxide_tests::editor::{Editor, uri};
use serde_json::{Value, json};

use super::{Desk, each};
use crate::support::Folder;

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn a_server_starts_with_initialize_and_ends_well_only_after_shutdown() {
    let mut editor = Editor::silent();
    assert_eq!(editor.request("shutdown", Value::Null).unwrap_err()["code"], -32002);
    assert_eq!(editor.request("initialize", json!({})).unwrap()["capabilities"]["positionEncoding"], "utf-16");
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(editor.request("textDocument/hover", Value::Null).unwrap_err()["code"], -32600);
    assert_eq!((editor.exit(), Editor::start(json!({})).exit()), (Some(0), Some(1)));
}

#[test]
fn a_broken_message_gets_its_error_and_the_server_goes_on() {
    let mut desk = Desk::with(&[("a.pgn", "var ‸a")]);
    let messages = [
        ("{\"id\": 1,", -32700),
        ("[]", -32600),
        (r#"{"id": 1, "method": 2}"#, -32600),
        (r#"{"id": 1, "method": "unknown"}"#, -32601),
        (r#"{"id": "a", "method": "textDocument/hover", "params": {"position": -1}}"#, -32602),
    ];
    for (body, code) in messages {
        desk.editor.send(body);
        assert_eq!(desk.editor.response().unwrap_err()["code"], code, "{body}");
    }
    desk.editor.send_raw(b"Content-Length: many\r\n\r\n");
    assert_eq!(desk.editor.response().unwrap_err()["code"], -32700);
    desk.editor.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    desk.editor.notify("$/cancelRequest", json!({ "id": 1 }));
    assert_eq!(desk.editor.ask("hover", "/never opened.pgn".as_ref(), &desk.cursor), Ok(Value::Null));
    assert_eq!(
        desk.editor.ask("hover", &desk.path, &json!({ "line": 9, "character": 9 })).unwrap()["range"],
        range(0, 4, 5)
    );
    assert_eq!(desk.places("definition"), ["var «a»"]);
}

#[test]
fn diagnostics_follow_the_typing() {
    let mut desk = Desk::with(&[("a b.pgn", "var total\r\nprint(totl)")]);
    let said = desk.editor.diagnostics(&desk.path);
    assert_eq!(each(&said, "message"), ["cannot find `totl` in this scope\nhelp: did you mean `total`?"]);
    assert_eq!((&said[0]["range"], &said[0]["severity"]), (&range(1, 6, 10), &json!(1)));
    desk.editor.change(&desk.path, range(1, 9, 10), "al.x");
    assert_eq!(desk.editor.diagnostics(&desk.path)[0]["severity"], 2);
    desk.editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri(&desk.path) } }));
    desk.editor.published(&desk.path, |params| params["diagnostics"] == json!([]));
}

#[test]
fn an_include_counts_before_it_is_saved() {
    let mut desk = Desk::with(&[("a.pgn", "@b.pgn f()"), ("b.pgn", "function f() { g }")]);
    let included = desk.folder.0.path().join("b.pgn");
    desk.editor.published(&included, |params| params["diagnostics"][0]["range"] == range(0, 15, 16));
    desk.editor.open(&included, "function h() {}");
    desk.editor.published(&desk.path, |params| params["diagnostics"][0]["range"] == range(0, 7, 8));
    assert_eq!(desk.editor.diagnostics(&included), json!([]));
}

#[test]
fn remarks_are_hints_for_a_client_that_asks() {
    let path = Folder::with(&[]).0.path().join("a.pgn");
    for (remarks, severity) in [(true, json!(4)), (false, Value::Null)] {
        let mut editor = Editor::start(json!({ "initializationOptions": { "remarks": remarks } }));
        editor.open(&path, "var a = 1  while (readStdInput()) { print(a)  a = \"b\" }");
        assert_eq!(editor.diagnostics(&path)[0]["severity"], severity);
    }
}

#[test]
fn columns_count_utf_16_unless_the_client_offers_utf_8() {
    let path = Folder::with(&[]).0.path().join("a.pgn");
    for (offered, column) in [(json!(["utf-16"]), 6), (json!(["utf-16", "utf-8"]), 9)] {
        let mut editor = Editor::start(json!({ "capabilities": { "general": { "positionEncodings": offered } } }));
        editor.open(&path, "\"é😀\" b");
        editor.change(&path, range(0, column + 1, column + 1), "c");
        assert_eq!(editor.diagnostics(&path)[0]["range"], range(0, column, column + 2));
    }
}

#[test]
fn formatting_gives_an_edit_unless_there_is_nothing_to_do_or_an_error() {
    let edits = |text: &str| Desk::with(&[("a.lang", text)]).ask("formatting");
    assert_eq!(edits("let a=1;"), json!([{ "range": range(0, 0, 8), "newText": "let a = 1;\n" }]));
    assert_eq!((edits("let a = 1;\n"), edits("let a=")), (json!([]), Value::Null));
}
