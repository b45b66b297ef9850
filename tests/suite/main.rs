//! The tests of the whole product, in one binary so that they link once.

mod air;
mod bestpl;
mod cache;
mod circle;
mod command;
mod export;
mod files;
mod fuzz;
mod lang;
mod limits;
mod manual;
mod pagan;
mod released;
mod samples;
mod support;
#[cfg(target_os = "linux")]
mod system;

#[test]
fn each_kind_of_macro_error_points_at_its_token() {
    trybuild::TestCases::new().compile_fail("ui/**/*.rs");
}
