//! The tests that install the product, build a runtime of their own, or work at the limits on size. `cargo test` leaves them
//! to `.ci/run`.

mod install;
mod limits;
#[expect(dead_code, reason = "the suite uses the rest")]
#[path = "../suite/support.rs"]
mod support;
#[cfg(target_os = "linux")]
mod system;
#[cfg(target_os = "linux")]
mod toolchain;
