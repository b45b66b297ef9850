//! Circle under the debugger, for which the compiler leaves every cell in the global array, as a general value.

use std::cell::RefCell;

use super::array::{Any, Cell, Cells, LENGTH, Mixed};
use super::execution::Program;
use super::number::{Exact, Number};
use super::value::{Code, Val, int};
use crate::debug::{self, Scope};
pub use crate::debug::{enter, leave};
use crate::{At, stack};

/// The most elements of an array that are shown, and the most arrays inside each other.
const MAX_ELEMENTS: usize = 64;
const MAX_DEPTH: usize = 4;

thread_local! {
    /// The constant indices that have been stored to. Their values cannot tell, since a cell starts as 1.
    static STORED: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
}

pub fn note_store(index: &'static str) {
    STORED.with_borrow_mut(|stored| stored.extend((!stored.contains(&index)).then_some(index)));
}

pub fn pause<const N: usize, const M: usize>(at: At, program: &impl Program<N>, cells: &Cells<Any<N>, M>) {
    debug::pause(at, &Globals { program, cells });
}

/// Runs `main`, and stops at its error.
pub fn run<P: Program<N>, const N: usize, const M: usize>(
    mut program: P,
    main: fn(&mut P),
    cells: fn(&P) -> &Cells<Any<N>, M>,
) {
    if let Err(error) = stack::enter(|| main(&mut program)) {
        debug::fail(&error, &Globals { program: &program, cells: cells(&program) });
        stack::stop(error);
    }
}

struct Globals<'a, const N: usize, const M: usize> {
    program: &'a dyn Program<N>,
    cells: &'a Cells<Any<N>, M>,
}

/// As the compiler sends it: in prefix notation, with spaces between the words.
struct Expression<'a> {
    word: &'a str,
    operands: Vec<Expression<'a>>,
}

impl<'a> Expression<'a> {
    /// A word has the number of its operands after a `#`. `()` indexes, `(())` is an array, and a literal has none.
    fn read(words: &mut impl Iterator<Item = &'a str>) -> Option<Expression<'a>> {
        let (word, count) = words.next()?.split_once('#')?;
        Some(Expression {
            word,
            operands: (0..count.parse().ok()?).map(|_: usize| Expression::read(words)).collect::<Option<_>>()?,
        })
    }
}

fn or_stop<T>(result: Exact<T>) -> T {
    result.unwrap_or_else(|fault| stack::fail(At::HOST, fault))
}

/// A multiple of π is shown as the digits that would be written for it.
fn spelled(number: &Number) -> String {
    number.coefficient(1).map_or_else(|| format!("{number} (no multiple of π)"), ToString::to_string)
}

impl<const N: usize, const M: usize> Globals<'_, N, M> {
    fn evaluate(&self, Expression { word, operands }: &Expression) -> Any<N> {
        let (at, truth) = (At::HOST, |holds: bool| int(holds.into()));
        let index = |index: &Expression| self.evaluate(index).value().as_index(at).clone();
        Mixed::Other(match (*word, &operands[..]) {
            ("()", [only]) => return self.cells[&index(only)].clone(),
            ("()", [Expression { word: "(())", operands }, chosen]) => {
                let chosen = index(chosen).element(operands.len() as i64).map(|chosen| &operands[chosen as usize]);
                return chosen.map(|element| self.evaluate(element)).unwrap_or_default();
            }
            ("()", [array, chosen]) => return self.program.read(&self.evaluate(array).array(at)[&index(chosen)], at),
            ("(())", _) => Val::ARRAY,
            (":=", _) => Val::action(0),
            ("!", [only]) => truth(!self.evaluate(only).is_true()),
            ("&&", [a, b]) => truth(self.evaluate(a).is_true() && self.evaluate(b).is_true()),
            ("||", [a, b]) => truth(self.evaluate(a).is_true() || self.evaluate(b).is_true()),
            (operator, [a, b]) => {
                let [a, b] = [a, b].map(|own| {
                    self.evaluate(own).value().as_number(at).number().map_or(Number::ZERO, |own| own.into_owned())
                });
                match operator {
                    "+" => or_stop(a.add(&b)).into(),
                    "-" => or_stop(a.subtract(&b)).into(),
                    "*" => or_stop(a.multiply(&b)).into(),
                    "/" => or_stop(a.divide(&b)).into(),
                    "%" => or_stop(a.remainder(&b)).into(),
                    "!=" => truth(a != b),
                    _ => truth(operator.contains(['<', '=', '>'][(or_stop(a.compare(&b)) as isize + 1) as usize])),
                }
            }
            (literal, _) => Number::literal(literal).map(Val::from).unwrap_or_default(),
        })
    }

    fn shown(value: &Any<N>, depth: usize) -> String {
        match (value, value.value().number()) {
            (_, Some(number)) => spelled(&number),
            (Mixed::Other(lazy), _) if lazy.is_code(Code::Lazy) => "<an expression>".to_owned(),
            (Mixed::Array(array), _) if depth < MAX_DEPTH => {
                let elements = (0..array.length().min(MAX_ELEMENTS) as i64)
                    .map(|index| Self::shown(&array[&int(index)], depth + 1));
                let more = (array.length() > MAX_ELEMENTS).then(|| "...".to_owned());
                let others =
                    array.between(|cell| !cell.value().is_unset()).unwrap_or_default().into_iter().take(MAX_ELEMENTS);
                let others = others.map(|(index, cell)| format!(", and {} at {index}", Self::shown(cell, depth + 1)));
                format!("(({})){}", Vec::from_iter(elements.chain(more)).join("; "), String::from_iter(others))
            }
            _ => format!("<{}>", value.value().described()),
        }
    }
}

impl<const N: usize, const M: usize> Scope for Globals<'_, N, M> {
    fn variables(&self) -> Vec<(String, String)> {
        let named = STORED.with_borrow(|stored| {
            Vec::from_iter(stored.iter().filter_map(|&name| Some((name, Number::decode(name)?))))
        });
        let is_set = |cell: &Any<N>| !cell.value().is_unset() && !cell.value().is_code(Code::Action);
        let multiples = (0..LENGTH).map(|multiple| (Number::term(multiple, 1), &self.cells[&int(multiple as i64)]));
        let others = multiples.filter(|(_, cell)| is_set(cell)).chain(self.cells.between(is_set).unwrap_or_default());
        let taken =
            std::collections::HashSet::<Number>::from_iter(named.iter().flat_map(|(_, index)| index.wrapped(LENGTH)));
        let others = others.filter(|(index, _)| !index.wrapped(LENGTH).is_ok_and(|index| taken.contains(&index)));
        let others = others
            .map(|(index, cell)| (index.coefficient(1).map_or_else(|| index.to_string(), ToString::to_string), cell));
        let named = named.iter().map(|(name, index)| ((*name).to_owned(), &self.cells[&index.clone().into()]));
        named.chain(others).map(|(index, cell)| (format!("({index})"), Self::shown(cell, 0))).collect()
    }

    fn value(&self, expression: &str) -> Result<String, String> {
        let expression = Expression::read(&mut expression.split(' ')).ok_or("this is no expression")?;
        Ok(Self::shown(&self.evaluate(&expression), 0))
    }
}
