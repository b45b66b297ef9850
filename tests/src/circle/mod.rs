//! Random Circle programs, and a plain interpreter that says what they should do. It shares only the general form of
//! numbers with the product.

mod interpret;
pub mod ordinary;
mod template;
pub mod wild;
