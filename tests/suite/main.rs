//! The tests of the whole product, in one binary so that they link once.

mod pagan;
mod support;
