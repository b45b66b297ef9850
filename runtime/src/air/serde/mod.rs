//! Air as a data format.

mod read;
mod write;

use std::borrow::Borrow;
use std::fmt::{self, Display};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Value;
use super::syntax::{Node, describe_place};
use crate::{At, Error};

/// Both directions recurse, on the caller's stack.
const MAX_DEPTH: usize = 256;

/// Reads a Rust value from Air's text, which is not evaluated. An error names its line and column, and its path.
///
/// ```
/// use pentoxide_runtime::air::from_str;
///
/// assert_eq!(from_str::<(String, Option<u8>)>("[name, .(7)]")?, ("name".to_owned(), Some(7)));
/// let error = from_str::<Vec<u8>>("[1, 300]").unwrap_err();
/// assert_eq!(error.message(), "line 1, column 5: at `[1]`: invalid value: integer `300`, expected u8");
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    let (text, tree) = super::host::parse(text)?;
    T::deserialize(read::Reader { value: &tree.root().value, depth: 0 }).map_err(|fault| {
        let child = |node: &'_ Node, &index: &usize| node.children.get(index).map(|&child| &tree.nodes[child as usize]);
        let node = fault.route.iter().rev().fold(tree.root(), |node, index| child(node, index).unwrap_or(node));
        Error::new(At::HOST, format_args!("{}: {fault}", describe_place(text, node.span.start)))
    })
}

/// Reads a Rust value from an Air value. An error names its path.
///
/// ```
/// use pentoxide_runtime::air::{Value, from_value};
///
/// assert_eq!(from_value::<[i32; 2]>(Value::from(vec![1, 2]))?, [1, 2]);
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
pub fn from_value<T: DeserializeOwned>(value: impl Borrow<Value>) -> Result<T, Error> {
    Ok(T::deserialize(read::Reader { value: &value.borrow().val, depth: 0 })?)
}

/// Writes a Rust value as one line of Air. `format!("{:#}", to_value(value)?)` writes several.
///
/// ```
/// assert_eq!(pentoxide_runtime::air::to_string(&(-1, 0.5, "a"))?, r#"[0-1,0E-1*5.,"a",]"#);
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
pub fn to_string(value: impl Serialize) -> Result<String, Error> {
    to_value(value).map(|value| value.to_string())
}

/// Makes an Air value of a Rust value. An error names its path.
///
/// ```
/// assert_eq!(pentoxide_runtime::air::to_value(Some(true))?.to_string(), ".(true)");
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
pub fn to_value(value: impl Serialize) -> Result<Value, Error> {
    Ok(Value::new(value.serialize(write::Writer { depth: 0 })?))
}

#[derive(Debug)]
pub struct Fault {
    /// From the inside out.
    path: Vec<String>,
    /// The same, as the index of each value among the children of the one around it.
    route: Vec<usize>,
    message: String,
}

type Converted<T> = Result<T, Fault>;

impl Fault {
    fn new(message: impl Display) -> Fault {
        Fault { path: Vec::new(), route: Vec::new(), message: message.to_string() }
    }

    fn in_child(mut self, index: usize) -> Fault {
        self.route.push(index);
        self
    }

    fn in_item(mut self, index: usize) -> Fault {
        self.path.push(format!("[{index}]"));
        self
    }

    fn in_entry(mut self, key: &str) -> Fault {
        self.path.push(format!(".{key}"));
        self
    }
}

fn deeper(depth: usize) -> Converted<usize> {
    if depth < MAX_DEPTH { Ok(depth + 1) } else { Err(Fault::new(format_args!("it nests more than {MAX_DEPTH} deep"))) }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path: String = self.path.iter().rev().map(String::as_str).collect();
        if !path.is_empty() {
            write!(f, "at `{}`: ", path.strip_prefix('.').unwrap_or(&path))?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

impl serde::ser::Error for Fault {
    fn custom<T: Display>(message: T) -> Fault {
        Fault::new(message)
    }
}

impl serde::de::Error for Fault {
    fn custom<T: Display>(message: T) -> Fault {
        Fault::new(message)
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Error {
        Error::new(At::HOST, fault)
    }
}
