//! A program as a Rust module. The [`glue`] between the two is Pagan too, so that inference sees a host's call as it sees
//! any other, and each declared type is a fact.

mod check;
pub(super) mod crossing;
mod glue;

pub(super) use check::{check_calls, check_names, check_types};
pub(super) use glue::surround;
