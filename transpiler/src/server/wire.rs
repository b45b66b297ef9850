//! JSON-RPC over a stream. `lsp-server` has this too, but it ends at the first broken message.

use std::io::{self, BufRead, Read, Write};
use std::sync::{Arc, Mutex, PoisonError};

use lsp_types::notification::Notification;
use serde_json::{Value, json};

pub(super) const PARSE_ERROR: i64 = -32700;
pub(super) const INVALID_REQUEST: i64 = -32600;
pub(super) const METHOD_NOT_FOUND: i64 = -32601;
pub(super) const INVALID_PARAMS: i64 = -32602;
pub(super) const INTERNAL_ERROR: i64 = -32603;

/// A code of the protocol's, and a message.
pub(super) struct Refusal(pub i64, pub String);

/// The next message, or `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Result<Value, Refusal>> {
    const HEADER: &str = "content-length:";
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // What is left of a broken message may come before the header on its line.
        length = line.rsplit_once(HEADER).map_or(length, |(_, number)| number.trim().parse::<u64>().ok());
    }
    let Some(length) = length else {
        return Some(Err(Refusal(PARSE_ERROR, "the message has no `Content-Length`".to_owned())));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    Some(serde_json::from_slice(&body).map_err(|error| Refusal(PARSE_ERROR, error.to_string())))
}

/// The way to the client, which several threads share.
#[derive(Clone)]
pub(super) struct Client(Arc<Mutex<dyn Write + Send>>);

impl Client {
    pub fn new(output: impl Write + Send + 'static) -> Client {
        Client(Arc::new(Mutex::new(output)))
    }

    pub fn respond(&self, id: &Value, outcome: Result<Value, Refusal>) {
        self.send(match outcome {
            Ok(result) => [("id", id.clone()), ("result", result)],
            Err(Refusal(code, message)) => [("id", id.clone()), ("error", json!({ "code": code, "message": message }))],
        });
    }

    pub fn notify<N: Notification>(&self, params: N::Params) {
        self.send([("method", N::METHOD.into()), ("params", json!(params))]);
    }

    fn send(&self, fields: [(&str, Value); 2]) {
        let body = Value::from_iter(fields.into_iter().chain([("jsonrpc", "2.0".into())])).to_string();
        let mut output = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // A client that has gone closes the input too, which ends the server.
        let _: io::Result<()> =
            write!(output, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| output.flush());
    }
}
