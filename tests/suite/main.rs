//! The tests of the whole product, in one binary so that they link once.

mod air;
mod bestpl;
mod cache;
mod circle;
mod command;
mod lang;
mod manual;
mod pagan;
mod samples;
mod support;

#[test]
fn each_kind_of_macro_error_points_at_its_token() {
    trybuild::TestCases::new().compile_fail("ui/**/*.rs");
}
