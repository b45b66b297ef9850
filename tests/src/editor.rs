//! An editor's side of the Language Server Protocol.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

/// A server that is silent for this long hangs.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    server: Child,
    messages: Receiver<Value>,
    /// The notifications that came while a response was awaited.
    notices: Vec<Value>,
    /// Of the last request.
    id: u64,
    /// Of the document that was last opened or changed.
    version: u64,
}

pub fn uri(path: &Path) -> String {
    format!("file://{}", path.display()).replace(' ', "%20")
}

/// The line and the column, in UTF-16, of the byte at `offset`.
pub fn position(text: &str, offset: usize) -> Value {
    let last = text[..offset].rsplit('\n').next().unwrap_or_default();
    json!({ "line": text[..offset].matches('\n').count(), "character": last.encode_utf16().count() })
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let length = header.trim().strip_prefix("Content-Length: ")?.parse().ok()?;
    let mut body = Vec::new();
    output.take(length).read_to_end(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

impl Editor {
    /// Starts a server, and says nothing to it.
    pub fn silent() -> Editor {
        let server = crate::pentoxide().arg("lsp").env("PATH", "").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let (mut server, (sender, messages)) = (server.expect("the server starts"), mpsc::channel());
        let mut output = BufReader::new(server.stdout.take().expect("it is piped"));
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|message| sender.send(message))
        });
        Editor { server, messages, notices: Vec::new(), id: 0, version: 0 }
    }

    /// With the parameters of `initialize`.
    pub fn start(params: Value) -> Editor {
        let mut editor = Editor::silent();
        editor.request("initialize", params).expect("the server initializes");
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn send_raw(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().expect("it is piped").write_all(bytes).expect("the server reads");
    }

    pub fn send(&mut self, body: &str) {
        self.send_raw(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// The next result, or the next error.
    pub fn response(&mut self) -> Result<Value, Value> {
        loop {
            let mut message = self.messages.recv_timeout(PATIENCE).expect("the server answers");
            match (message.get("id"), message.get("error")) {
                (None, _) => self.notices.push(message),
                (_, None) => return Ok(message["result"].take()),
                (_, Some(error)) => return Err(error.clone()),
            }
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.id += 1;
        self.send(&json!({ "jsonrpc": "2.0", "id": self.id, "method": method, "params": params }).to_string());
        self.response()
    }

    /// Makes the request `textDocument/<what>`, with whatever parameters any of them needs.
    pub fn ask(&mut self, what: &str, path: &Path, position: &Value) -> Result<Value, Value> {
        self.ask_with(what, path, position, "renamed")
    }

    pub fn ask_with(&mut self, what: &str, path: &Path, position: &Value, new_name: &str) -> Result<Value, Value> {
        let params = json!({
            "textDocument": { "uri": uri(path) },
            "position": position,
            "context": { "includeDeclaration": true, "triggerKind": 1 },
            "options": { "tabSize": 8, "insertSpaces": false },
            "newName": new_name,
        });
        self.request(&format!("textDocument/{what}"), params)
    }

    pub fn open(&mut self, path: &Path, text: &str) {
        self.version += 1;
        let document = json!({ "uri": uri(path), "languageId": "", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Replaces a `range`, or everything if that is null.
    pub fn change(&mut self, path: &Path, range: Value, text: &str) {
        self.version += 1;
        let (document, change) =
            (json!({ "uri": uri(path), "version": self.version }), json!({ "range": range, "text": text }));
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [change] }));
    }

    /// The next parameters of `publishDiagnostics` for that file which are `wanted`.
    pub fn published(&mut self, path: &Path, wanted: impl Fn(&Value) -> bool) -> Value {
        let is_wanted = |notice: &Value| notice["params"]["uri"] == uri(path) && wanted(&notice["params"]);
        loop {
            if let Some(found) = self.notices.iter().position(is_wanted) {
                return self.notices.remove(found)["params"].take();
            }
            self.notices.push(self.messages.recv_timeout(PATIENCE).expect("the server publishes"));
        }
    }

    /// The diagnostics of a document that has just been opened or changed.
    pub fn diagnostics(&mut self, path: &Path) -> Value {
        let version = self.version;
        self.published(path, |params| params["version"] == version)["diagnostics"].take()
    }

    /// Says `exit`, and gives the server's status.
    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().expect("the server ends").code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
