//! Runs and reads general arrays, by way of the code that the compiler has numbered.

use std::cmp::Ordering;

use super::array::{Any, General, Mixed};
use super::number::{Exact, Number};
use super::value::{Code, int};
use crate::At;
use crate::stack::{descend, fail};
use crate::story::Anchor;

/// The condition of a loop that never ends. After a `loop`, `rustc` would warn of what follows.
#[inline]
pub fn forever() -> bool {
    true
}

/// Keeps the optimiser from doing all the rounds of a loop at once. A counter could then leave the range of an `i64`, which
/// takes weeks by counting.
#[inline]
pub fn keep_count() {
    std::hint::black_box(());
}

/// An `operation` that is not compiled in line.
#[inline(never)]
pub fn once<A, B, T>(operation: impl FnOnce(A, B) -> T, a: A, b: B) -> T {
    operation(a, b)
}

#[inline(never)]
pub fn once_at<A, B, T>(operation: impl FnOnce(A, B, At) -> T, a: A, b: B, at: At) -> T {
    operation(a, b, at)
}

/// A program's global array.
pub trait Program<const N: usize> {
    /// Runs a literal, an assignment or a function of the library, for the indexing `at`.
    fn run(&mut self, code: u32, at: At);

    /// Evaluates an element of a literal.
    fn evaluate(&self, code: u32) -> Any<N>;

    /// What reading a `cell` of a general array gives.
    #[inline]
    fn read(&self, cell: &Any<N>, at: At) -> Any<N> {
        match cell.value().as_code().filter(|_| cell.value().is_code(Code::Lazy)) {
            Some(code) => {
                let _depth = descend(at);
                self.evaluate(code)
            }
            None => cell.clone(),
        }
    }

    /// `value` is the snapshot: a write to the array copies it.
    #[inline(never)]
    fn execute(&mut self, value: Any<N>, at: At) {
        let _depth = descend(at);
        let code = match &value {
            Mixed::Array(array) => array.code,
            Mixed::Other(value) => value.as_code(),
        };
        match (code, &value) {
            (Some(code), _) => {
                let anchor = Anchor::Call(at).drop_here();
                self.run(code, at);
                anchor.leave(());
            }
            (None, Mixed::Array(array)) if array[&int(0)].is_true() => {
                let steps = steps(array).unwrap_or_else(|fault| fail(at, fault));
                while let Some(first) = Some(self.read(steps[0], at)).filter(Mixed::is_true) {
                    self.execute(first, at);
                    steps[1..].iter().for_each(|step| self.execute(self.read(step, at), at));
                }
            }
            _ => {}
        }
    }
}

/// Element 0, and the other cells that may do something, in the order of their indices.
fn steps<const N: usize>(array: &General<N>) -> Exact<Vec<&Any<N>>> {
    let mut between = array.between(|cell| cell.value().as_code().is_some())?;
    let mut fault = Ok(());
    between.sort_by(|a, b| a.0.compare(&b.0).inspect_err(|&error| fault = Err(error)).unwrap_or(Ordering::Equal));
    fault?;

    let (mut steps, mut next, element) = (Vec::new(), 0, |multiple: i64| &array[&int(multiple)]);
    for (index, cell) in between {
        let before = i64::try_from(index.divide(&Number::term(1, 1))?.floor()?).unwrap_or_default();
        steps.extend((next..=before).map(element).chain([cell]));
        next = before + 1;
    }
    steps.extend((next..array.length() as i64).map(element));
    Ok(steps)
}
