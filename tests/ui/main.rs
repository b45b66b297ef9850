//! Each program in a folder here is beside the errors that it has to give.

#[test]
fn each_kind_of_macro_error_points_at_its_token() {
    trybuild::TestCases::new().compile_fail("*/*.rs");
}
