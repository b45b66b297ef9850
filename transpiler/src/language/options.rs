//! What a door asks of a language, besides the text.

use proc_macro2::{Ident, TokenStream};

use crate::source::Position;

/// The options that shape a program.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub dialect: Dialect,
    pub deny_warnings: bool,
    /// Whether to say where a loop or a function stays dynamic.
    pub remarks: bool,
    /// Whether to build it with the hooks of the debugger.
    pub debug: bool,
    /// Whether an Air program's value is printed on one line.
    pub compact: bool,
    /// Whether a `<lang>` program prints each name that it binds.
    pub bindings: bool,
    /// The Rust variables that a macro hands to the program.
    pub captures: Vec<Capture>,
    /// What the crate that holds the Rust calls the runtime, if it has renamed that.
    pub runtime: Option<String>,
    /// What makes a [`Form::Module`] a bridge.
    pub interface: Option<Declarations>,
    /// What makes it one function of `<lang>`, whose parameters are the captures.
    pub function: Option<Function>,
}

/// The signature of a function, but for its parameters.
#[derive(Clone, Debug)]
pub struct Function {
    /// From its attributes through its name.
    pub heading: TokenStream,
    pub is_const: bool,
    /// Its type, as it is written.
    pub result: Option<String>,
}

/// The items of a bridged module.
#[derive(Clone, Debug)]
pub enum Declarations {
    Tokens(TokenStream),
    #[cfg(feature = "build")]
    File {
        path: std::path::PathBuf,
        loaded: crate::source::Loaded,
    },
}

/// A Rust variable that a macro hands to a program.
#[derive(Clone, Debug)]
pub struct Capture {
    pub variable: Ident,
    /// As it is written, if it is.
    pub ty: Option<String>,
    pub position: Position,
}

impl Capture {
    /// The name that the program knows the variable by.
    pub fn name(&self) -> String {
        self.variable.to_string().trim_start_matches("r#").to_owned()
    }
}

/// What the generated Rust is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A file with a `fn main`.
    Main,
    /// A file with a `pub fn run()`, or the body of a bridged module.
    Module,
    /// An expression of type `Result`, for a macro.
    Expression,
}

/// Which syntax of Pagan a program is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Dialect {
    /// C's precedence, and escapes in strings.
    #[default]
    Standard,
    /// The first interpreter's: one precedence that groups to the right, and no escapes.
    Original,
}
