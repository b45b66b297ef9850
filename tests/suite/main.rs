//! The tests of the whole product, in one binary so that they link once.

mod air;
mod bestpl;
mod bridge;
mod cache;
mod circle;
mod command;
#[cfg(target_os = "linux")]
mod debugger;
mod export;
mod files;
mod formatter;
mod fuzz;
mod hygiene;
mod lang;
mod layers;
mod macro_rules;
mod manual;
mod mistakes;
mod pagan;
mod released;
#[cfg(target_os = "linux")]
mod safety;
mod samples;
mod server;
mod support;
