//! What it takes to turn Rust into an executable: a toolchain, the runtime built for it, and a cache of both.

pub mod cache;
pub mod child;
pub mod runtime;
pub mod toolchain;
