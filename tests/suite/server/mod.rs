//! The language server, through its protocol.

mod names;
mod protocol;
mod renaming;
mod typing;

use std::collections::BTreeMap;
use std::path::PathBuf;

use pentoxide_tests::editor::{Editor, position, uri};
use serde_json::{Value, json};

use crate::support::Folder;

/// Some files, and an editor whose cursor is at the `‸` of the first, which alone is open.
struct Desk {
    folder: Folder,
    editor: Editor,
    path: PathBuf,
    cursor: Value,
}

impl Desk {
    fn with(files: &[(&str, &str)]) -> Desk {
        let (folder, (name, marked)) = (Folder::with(files), files[0]);
        let (path, text) = (folder.0.path().join(name), marked.replace('‸', ""));
        folder.write(name, &text);
        let mut editor = Editor::start(json!({ "rootUri": uri(folder.0.path()), "capabilities": {} }));
        editor.open(&path, &text);
        Desk { folder, editor, path, cursor: position(marked, marked.find('‸').unwrap_or(0)) }
    }

    fn ask(&mut self, what: &str) -> Value {
        self.editor.ask(what, &self.path, &self.cursor).unwrap()
    }

    /// The files that `places` are in, with each of those replaced as `edit` says.
    fn edited<'a>(
        &self,
        places: impl Iterator<Item = (&'a str, &'a Value)>,
        edit: impl Fn(&str) -> String,
    ) -> Vec<String> {
        let mut files = BTreeMap::<&str, Vec<&Value>>::new();
        places.for_each(|(uri, range)| files.entry(uri.rsplit('/').next().unwrap()).or_default().push(range));
        let apply = |(name, ranges): (&str, Vec<&Value>)| {
            let old = self.folder.read(name);
            let offset =
                |wanted: &Value| (0..=old.len()).find(|&at| old.is_char_boundary(at) && position(&old, at) == *wanted);
            ranges.iter().rfold(old.clone(), |text, range| {
                let [start, end] = ["start", "end"].map(|side| offset(&range[side]).unwrap());
                [&text[..start], &edit(&old[start..end]), &text[end..]].concat()
            })
        };
        files.into_iter().map(apply).collect()
    }

    /// The files that the answer points into, with `«»` around each place.
    fn places(&mut self, what: &str) -> Vec<String> {
        let answer = self.ask(what);
        let places =
            answer.as_array().into_iter().flatten().map(|place| (place["uri"].as_str().unwrap(), &place["range"]));
        self.edited(places, |name| format!("«{name}»"))
    }

    /// The files that change, or the reason for a refusal.
    fn rename(&mut self, name: &str) -> Result<Vec<String>, String> {
        let answer = self.editor.ask_with("rename", &self.path, &self.cursor, name);
        let answer = answer.map_err(|error| error["message"].as_str().unwrap().to_owned())?;
        let changes = answer["changes"].as_object().unwrap().iter();
        let places =
            changes.flat_map(|(uri, edits)| edits.as_array().unwrap().iter().map(move |edit| (&**uri, &edit["range"])));
        Ok(self.edited(places, |_| name.to_owned()))
    }
}

/// That `field` of each item of a list.
fn each<'a>(list: &'a Value, field: &str) -> Vec<&'a str> {
    list.as_array().into_iter().flatten().map(|item| item[field].as_str().unwrap()).collect()
}
