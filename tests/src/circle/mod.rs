//! Random Circle programs, and a plain interpreter that says what they should do. It shares only the general form of
//! numbers with the product.

mod interpret;
pub mod ordinary;
mod template;
pub mod wild;

fn parsed(shorthand: &str) -> Vec<std::rc::Rc<interpret::Node>> {
    template::parse(shorthand.to_owned().leak().split_whitespace().collect())
}

/// The statements in the `shorthand` of the templates, as Circle.
pub fn spelled(shorthand: &str) -> String {
    Vec::from_iter(parsed(shorthand).iter().map(ToString::to_string)).join("; ")
}

/// Whether they end in an error.
pub fn fails(shorthand: &str) -> bool {
    interpret::Interpreter::new().run(&parsed(shorthand), 100_000).is_err()
}
