//! The language server. It knows no language: each gives it an [`Index`](crate::language::Index) of a program.
//!
//! Requests are answered in order, from the [`Workspace`] of that moment. After a change, one thread checks the programs, and
//! another waits for a lull, and infers the types that the next request may ask for.

mod cursor;
mod diagnostics;
mod document;
mod rename;
mod text;
mod wire;
mod workspace;

use std::io::{BufRead, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use cursor::Cursor;
use diagnostics::Publisher;
use lsp_types::error_codes::{REQUEST_FAILED, SERVER_NOT_INITIALIZED};
use lsp_types::notification::{self as notice, Notification};
use lsp_types::request::{self, Request};
use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, TextDocumentPositionParams, Uri};
use serde_json::{Value, json};
use text::{Lines, Units};
use wire::{Client, Refusal};
use workspace::{Document, Settings, Workspace};

use crate::language::{Depth, Dialect, Language};

/// A request that follows a change at once should not have to share the processor with a guess.
const LULL: Duration = Duration::from_millis(150);

/// Serves until the client says `exit` or goes away. Gives whether it asked for a shutdown first.
pub fn serve(mut input: impl BufRead, output: impl Write + Send + 'static) -> bool {
    let client = Client::new(output);
    let mut publisher = Publisher::new(client.clone());
    let helpers = [
        helper(Duration::ZERO, move |change| publisher.publish(&change.workspace, change.has_saved)),
        helper(LULL, |Change { workspace, path, .. }| {
            workspace
                .documents
                .get(&path)
                .inspect(|document| _ = workspace.programs(document.language, &path, Depth::Types, false));
        }),
    ];
    let mut server = Server { stage: Stage::New, workspace: Arc::default(), helpers };
    while let Some(message) = wire::read(&mut input) {
        let mut message = match message {
            Ok(message) => message,
            Err(refusal) => {
                client.respond(&Value::Null, Err(refusal));
                continue;
            }
        };
        let params = message.get_mut("params").map(Value::take).unwrap_or_default();
        let id = message.get("id").map(|id| Some(id).filter(|id| id.is_number() || id.is_string()));
        match (message["method"].as_str(), id) {
            (Some(notice::Exit::METHOD), _) => break,
            (Some(method), None) => _ = catch_unwind(AssertUnwindSafe(|| server.heed(method, params))),
            (Some(method), Some(Some(id))) => {
                let bug = |_| Err(Refusal(wire::INTERNAL_ERROR, "this is a bug in Pentoxide".to_owned()));
                client
                    .respond(id, catch_unwind(AssertUnwindSafe(|| server.answer(method, params))).unwrap_or_else(bug));
            }
            // The server asks nothing, so it awaits no response.
            (None, Some(_)) if message.get("result").or(message.get("error")).is_some() => {}
            (_, id) => {
                let refusal = Refusal(wire::INVALID_REQUEST, "this is no request".to_owned());
                client.respond(id.flatten().unwrap_or(&Value::Null), Err(refusal));
            }
        }
    }
    server.stage == Stage::ShutDown
}

#[derive(Clone)]
struct Change {
    workspace: Arc<Workspace>,
    /// A helper has the time to free it.
    _replaced: Arc<Workspace>,
    path: PathBuf,
    /// Whether the files on the disk may have changed too.
    has_saved: bool,
}

/// Starts a thread that does its `work` for the latest change, once no other has come for a `lull`.
fn helper(lull: Duration, mut work: impl FnMut(Change) + Send + 'static) -> Sender<Change> {
    let (sender, changes) = mpsc::channel::<Change>();
    std::thread::spawn(move || {
        while let Ok(first) = changes.recv() {
            let later = |old: Change, new: Change| Change { has_saved: old.has_saved || new.has_saved, ..new };
            let latest = std::iter::from_fn(|| changes.recv_timeout(lull).ok()).fold(first, later);
            _ = catch_unwind(AssertUnwindSafe(|| work(latest)));
        }
    });
    sender
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    New,
    Running,
    ShutDown,
}

struct Server {
    stage: Stage,
    workspace: Arc<Workspace>,
    helpers: [Sender<Change>; 2],
}

fn reply<R: Request>(
    params: Value,
    answer: impl FnOnce(R::Params) -> Result<R::Result, String>,
) -> Result<Value, Refusal> {
    let params = serde_json::from_value(params).map_err(|error| Refusal(wire::INVALID_PARAMS, error.to_string()))?;
    answer(params).map(|result| json!(result)).map_err(|reason| Refusal(REQUEST_FAILED, reason))
}

fn told<N: Notification>(params: Value) -> Option<N::Params> {
    serde_json::from_value(params).ok()
}

impl Server {
    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        match (self.stage, method) {
            (Stage::New, request::Initialize::METHOD) => Ok(self.initialize(&params)),
            (Stage::New, _) => Err(Refusal(SERVER_NOT_INITIALIZED, "`initialize` comes first".to_owned())),
            (Stage::ShutDown, _) | (_, request::Initialize::METHOD) => {
                Err(Refusal(wire::INVALID_REQUEST, format!("it is too late for `{method}`")))
            }
            (_, request::Shutdown::METHOD) => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            _ => self.query(method, params),
        }
    }

    fn query(&self, method: &str, params: Value) -> Result<Value, Refusal> {
        use request::*;
        match method {
            HoverRequest::METHOD => reply::<HoverRequest>(params, |params| {
                Ok(self.cursor(&params.text_document_position_params).and_then(|cursor| cursor.hover()))
            }),
            GotoDefinition::METHOD => reply::<GotoDefinition>(params, |params| {
                Ok(self.cursor(&params.text_document_position_params).and_then(|cursor| cursor.definition()))
            }),
            References::METHOD => reply::<References>(params, |params| {
                let cursor = self.cursor(&params.text_document_position);
                Ok(cursor.map(|cursor| cursor.references(params.context.include_declaration)))
            }),
            Completion::METHOD => reply::<Completion>(params, |params| {
                Ok(self.cursor(&params.text_document_position).and_then(|cursor| cursor.completion()))
            }),
            PrepareRenameRequest::METHOD => reply::<PrepareRenameRequest>(params, |params| {
                self.cursor(&params).map_or(Ok(None), |cursor| rename::prepare(&cursor))
            }),
            Rename::METHOD => reply::<Rename>(params, |params| {
                let cursor = self.cursor(&params.text_document_position);
                cursor.map_or(Ok(None), |cursor| rename::rename(&cursor, &params.new_name))
            }),
            DocumentSymbolRequest::METHOD => reply::<DocumentSymbolRequest>(params, |params| {
                Ok(self.about(&params.text_document.uri, document::outline))
            }),
            Formatting::METHOD => {
                reply::<Formatting>(params, |params| Ok(self.about(&params.text_document.uri, document::formatting)))
            }
            SemanticTokensFullRequest::METHOD => reply::<SemanticTokensFullRequest>(params, |params| {
                Ok(self.about(&params.text_document.uri, document::colours))
            }),
            _ => Err(Refusal(wire::METHOD_NOT_FOUND, format!("this server has no `{method}`"))),
        }
    }

    /// It reads only what it needs, so that no capability of a client can stop it.
    fn initialize(&mut self, params: &Value) -> Value {
        let (options, listed) = (&params["initializationOptions"], |list: &Value| list.as_array().cloned());
        let offered = listed(&params["capabilities"]["general"]["positionEncodings"]).unwrap_or_default();
        let units = if offered.contains(&json!("utf-8")) { Units::Utf8 } else { Units::Utf16 };
        let folders = listed(&params["workspaceFolders"]).unwrap_or_else(|| vec![json!({ "uri": params["rootUri"] })]);
        let settings = Settings {
            units,
            dialect: if options["dialect"] == "original" { Dialect::Original } else { Dialect::Standard },
            remarks: options["remarks"] == true,
            folders: folders
                .iter()
                .filter_map(|own| Some(text::path_of(&own["uri"].as_str()?.parse().ok()?)))
                .collect(),
        };
        (self.stage, self.workspace) = (Stage::Running, Arc::new(Workspace::new(settings, Default::default())));
        json!({
            "serverInfo": { "name": "pentoxide", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": if units == Units::Utf8 { "utf-8" } else { "utf-16" },
                "textDocumentSync": { "openClose": true, "change": 2, "save": true },
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "completionProvider": { "triggerCharacters": ["."] },
                "documentSymbolProvider": true,
                "documentFormattingProvider": true,
                "semanticTokensProvider": { "legend": document::legend(), "full": true },
            },
        })
    }

    fn cursor(&self, place: &TextDocumentPositionParams) -> Option<Cursor<'_>> {
        let (workspace, path) = (&*self.workspace, text::path_of(&place.text_document.uri));
        Some(Cursor { workspace, language: workspace.documents.get(&path)?.language, path, position: place.position })
    }

    fn about<T>(&self, uri: &Uri, answer: fn(&Workspace, &Path, &Document) -> Option<T>) -> Option<T> {
        let path = text::path_of(uri);
        answer(&self.workspace, &path, self.workspace.documents.get(&path)?)
    }

    /// Gives `None` for a notification that is broken or of no concern.
    fn heed(&mut self, method: &str, params: Value) -> Option<()> {
        use notice::*;
        let mut documents = (self.stage == Stage::Running).then(|| self.workspace.documents.clone())?;
        let uri = params["textDocument"]["uri"].as_str().and_then(|uri| uri.parse().ok());
        let path = uri.as_ref().map(text::path_of).unwrap_or_default();
        match method {
            DidOpenTextDocument::METHOD => {
                let TextDocumentItem { uri, language_id, version, text } =
                    told::<DidOpenTextDocument>(params)?.text_document;
                let language = Language::of_file(Path::new(uri.as_str())).ok().or(Language::named(&language_id))?;
                documents.insert(path.clone(), Document { uri, version, language, text: text.into() });
            }
            DidChangeTextDocument::METHOD => {
                self.edit(documents.get_mut(&path)?, told::<DidChangeTextDocument>(params)?)
            }
            DidCloseTextDocument::METHOD => _ = documents.remove(&path),
            DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => {}
            _ => return None,
        }
        let workspace = Arc::new(Workspace::new(self.workspace.settings.clone(), documents));
        let _replaced = std::mem::replace(&mut self.workspace, workspace.clone());
        let has_saved = matches!(method, DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD);
        let change = Change { workspace, _replaced, path, has_saved };
        self.helpers.iter().try_for_each(|helper| helper.send(change.clone()).ok())
    }

    fn edit(&self, document: &mut Document, params: DidChangeTextDocumentParams) {
        document.version = params.text_document.version;
        for change in params.content_changes {
            let (old, lines) = (&document.text, Lines::new(document.text.clone(), self.workspace.settings.units));
            let (start, end) =
                change.range.map_or((0, old.len()), |own| (lines.offset(own.start), lines.offset(own.end)));
            document.text = [&old[..start], &change.text, &old[end.max(start)..]].concat().into();
        }
    }
}
