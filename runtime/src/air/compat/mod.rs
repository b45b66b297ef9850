//! What only the Rust that the first release generated calls. Such files are kept by users, and keep compiling.

mod code;
mod frame;
mod slot;

pub use code::Code;
pub use frame::{Frame, Layout};
