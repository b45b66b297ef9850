//! `min` and `max` of floats. They pass over a NaN, and -0.0 is below 0.0, which Rust's own leave open.

#[inline(always)]
pub fn minimum<F: Copy + Into<f64>>(a: F, b: F) -> F {
    let (x, y): (f64, f64) = (a.into(), b.into());
    if x < y || y.is_nan() || x == y && x.is_sign_negative() { a } else { b }
}

#[inline(always)]
pub fn maximum<F: Copy + Into<f64>>(a: F, b: F) -> F {
    let (x, y): (f64, f64) = (a.into(), b.into());
    if x > y || y.is_nan() || x == y && x.is_sign_positive() { a } else { b }
}
