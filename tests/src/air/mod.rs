//! Random Air text: data in every spelling, and programs.

mod data;
mod program;

pub use data::Data;
pub use program::{END, START, statement};
