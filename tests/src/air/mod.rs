//! Random Air text: data in every spelling, and programs.

mod data;
mod grammar;
pub mod ordinary;
pub mod reflective;

pub use data::Data;
