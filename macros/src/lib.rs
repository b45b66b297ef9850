//! Small languages inside Rust. Each macro compiles its program to Rust along with the crate, and is an expression of
//! type `Result<_, pentoxide_runtime::Error>` that runs it.
//!
//! A crate that uses them also depends on `pentoxide-runtime`. A running program is not sandboxed.

#![warn(missing_docs)]

mod bridge;
mod expand;
mod formatting;
#[cfg(feature = "lang")]
mod functions;
mod input;
mod problem;
mod text;

use proc_macro::TokenStream;

/// Runs a Pagan program, and gives the value of its last statement as a `pentoxide_runtime::pagan::Value`.
///
/// The program is bare tokens, or a raw string for text that Rust's lexer refuses. Variables listed between bars move
/// in, as into a `move` closure.
///
/// ```
/// use pentoxide_macros::pagan;
///
/// let (limit, double) = (4, |n: i32| n * 2);
/// let total = pagan! { |limit, double|
///     var total = 0
///     while (limit > 0) {
///         total = total + double(limit)
///         limit = limit - 1
///     }
///     total
/// }?;
/// assert_eq!(i32::try_from(total)?, 20);
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
#[cfg(feature = "pagan")]
#[proc_macro]
pub fn pagan(input: TokenStream) -> TokenStream {
    expand::inline("pagan", input)
}

/// Evaluates an Air program, and gives its value as a `pentoxide_runtime::air::Value`.
///
/// The program is bare tokens, or a raw string, which keys in quotes need. It captures any `Serialize` value, and
/// closures.
///
/// ```
/// use pentoxide_macros::air;
///
/// let port = 8080;
/// let config = air! { |port| r#"{'listen on' : port + 1}"# }?;
/// assert_eq!(u16::try_from(config.field("listen on")?)?, 8081);
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
#[cfg(feature = "air")]
#[proc_macro]
pub fn air(input: TokenStream) -> TokenStream {
    expand::inline("air", input)
}

/// Runs a Circle program, and gives its global array as a `pentoxide_runtime::circle::Memory`.
///
/// A captured integer n is stored as nπ in the cell of its name.
///
/// ```
/// use pentoxide_macros::circle;
///
/// let radius = 3;
/// let memory = circle! { |radius| (S); (Area) := (radius) * (radius) / 1; (S) := 0 }?;
/// assert_eq!(memory.get("Area")?.to_string(), "9π");
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
#[cfg(feature = "circle")]
#[proc_macro]
pub fn circle(input: TokenStream) -> TokenStream {
    expand::inline("circle", input)
}

/// Runs a `<lang>` program, and gives a struct with a field for each name that it keeps.
///
/// Each capture has a type. A Rust value that does not fit it is an error.
///
/// ```
/// use pentoxide_macros::lang;
///
/// let word = 0xabcd;
/// let fields = lang! { |word: u16| let high, low = u12 | shr | (word, 4), u4 | word; }?;
/// assert_eq!((fields.high, fields.low), (0xabc_u16, 0xd_u8));
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
///
/// In item position it defines functions. Up to 128 bits they can be `const`, and need neither `std` nor the runtime.
///
/// ```
/// pentoxide_macros::lang! {
///     const fn split(word: u16) -> [u12, i4] { (u12 | shr | (word, 4), i4 | word) }
/// }
/// const PARTS: (u16, i8) = split(0xabcd);
/// assert_eq!(PARTS, (0xabc, -3));
/// ```
#[cfg(feature = "lang")]
#[proc_macro]
pub fn lang(input: TokenStream) -> TokenStream {
    functions::expand(input.clone()).unwrap_or_else(|| expand::inline("lang", input))
}

/// Runs a BestPLEver program, and gives the value of its last expression as a `pentoxide_runtime::bestpl::Value`.
///
/// A captured string or number is a variable, and a captured closure is an operator.
///
/// ```
/// use pentoxide_macros::bestpl;
///
/// let (side, root) = (3, f64::sqrt);
/// let diagonal = bestpl! { |side, root| (root (* 2 side side)) }?;
/// assert!(diagonal.to_string().starts_with("4.2426"));
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
#[cfg(feature = "bestpl")]
#[proc_macro]
pub fn bestpl(input: TokenStream) -> TokenStream {
    expand::inline("bestpl", input)
}

/// Runs the program in a file, whose extension gives its language and whose path is relative to the crate's
/// `Cargo.toml`. Editing the file, or one that it includes, rebuilds the crate.
///
/// ```
/// let name = "Ada";
/// let greeting = pentoxide_macros::include_program! { |name| "examples/greeting.pgn" }?;
/// assert_eq!(greeting.to_string(), "Hello, Ada!");
/// # Ok::<(), pentoxide_runtime::Error>(())
/// ```
#[proc_macro]
pub fn include_program(input: TokenStream) -> TokenStream {
    expand::file(input)
}

/// Makes a Pagan or an Air program a Rust module, whose `Program` has a method for each function of `extern "Program"`. The path is
/// relative to the crate's `Cargo.toml`, and `interruptible` can follow it.
///
/// ```
/// fn shout(text: &str) -> String {
///     text.to_uppercase()
/// }
///
/// #[pentoxide_macros::bridge("examples/welcome.pgn")]
/// mod welcome {
///     extern "Rust" {
///         fn shout(text: &str) -> String;
///     }
///     extern "Program" {
///         pub fn greet(name: &str) -> String;
///     }
/// }
///
/// fn main() -> Result<(), pentoxide_runtime::Error> {
///     assert_eq!(welcome::Program::new()?.greet("Ada")?, "Guest 1 is ADA");
///     Ok(())
/// }
/// ```
#[proc_macro_attribute]
pub fn bridge(arguments: TokenStream, module: TokenStream) -> TokenStream {
    bridge::expand(arguments, module)
}
