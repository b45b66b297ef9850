//! Numbers that are known when a program is compiled.

use std::rc::Rc;

use pentoxide_runtime::circle::internal::Number;

use super::syntax::ast::Operator;

/// A machine integer has a bit to spare, so that it becomes an `Int` without a check.
pub(super) const MAX_SMALL: i64 = (1 << 62) - 1;
/// A constant of more bits is computed when the program runs, if it gets there.
const MAX_FOLDED: usize = 1 << 12;

/// A polynomial with whole coefficients that other numbers are measured from, such as `Heap` in `Heap + 3*1`.
#[derive(Debug)]
pub(super) struct Word {
    pub number: Number,
    pub name: Option<Rc<str>>,
}

impl PartialEq for Word {
    fn eq(&self, other: &Word) -> bool {
        self.number == other.number
    }
}

impl Eq for Word {}

impl std::hash::Hash for Word {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.number.hash(state);
    }
}

#[derive(Clone, Debug)]
pub(super) struct Constant {
    pub number: Number,
    /// The word that it is, or that it was computed from by adding and subtracting.
    pub base: Option<Rc<Word>>,
}

impl From<Number> for Constant {
    fn from(number: Number) -> Constant {
        Constant { number, base: None }
    }
}

impl Constant {
    /// Of digits or a word, unless `text` is neither.
    pub fn literal(text: &str) -> Option<Constant> {
        let number = Number::literal(text)?;
        let is_word = !text.bytes().all(|byte| byte.is_ascii_digit());
        Some(Constant {
            base: is_word.then(|| Rc::new(Word { number: number.clone(), name: Some(text.into()) })),
            number,
        })
    }

    /// That many times π.
    pub fn multiple(count: i64) -> Constant {
        Number::term(count, 1).into()
    }

    /// The word that it is.
    pub fn name(&self) -> Option<&Rc<str>> {
        self.base.as_ref().filter(|base| base.number == self.number)?.name.as_ref()
    }

    /// As the runtime reads it.
    pub fn spelled(&self) -> String {
        let digits = || self.number.coefficient(1).map(ToString::to_string).filter(|digits| !digits.starts_with('-'));
        self.name().map(ToString::to_string).or_else(digits).unwrap_or_else(|| self.number.encode())
    }

    /// n, if it is n times π to the `power`, and n is small.
    pub fn coefficient(&self, power: i64) -> Option<i64> {
        self.number.coefficient(power)?.try_into().ok().filter(|n: &i64| n.unsigned_abs() <= MAX_SMALL as u64)
    }

    /// `None` if the operation fails, or is too large to do now.
    pub fn fold(&self, operator: Operator, other: &Constant) -> Option<Constant> {
        let (a, b) = (&self.number, &other.number);
        let (order, truth) = (|| a.compare(b).ok(), |holds: bool| Number::term(u8::from(holds), 1));
        let number = match operator {
            _ if a.size() + b.size() > MAX_FOLDED => None,
            Operator::Add => a.add(b).ok(),
            Operator::Subtract => a.subtract(b).ok(),
            Operator::Multiply => a.multiply(b).ok(),
            Operator::Divide => a.divide(b).ok(),
            Operator::Remainder => a.remainder(b).ok(),
            Operator::Equal => Some(truth(a == b)),
            Operator::NotEqual => Some(truth(a != b)),
            Operator::Less => order().map(|order| truth(order.is_lt())),
            Operator::Greater => order().map(|order| truth(order.is_gt())),
            Operator::LessOrEqual => order().map(|order| truth(order.is_le())),
            Operator::GreaterOrEqual => order().map(|order| truth(order.is_ge())),
            Operator::And => Some(truth(!a.is_zero() && !b.is_zero())),
            Operator::Or => Some(truth(!a.is_zero() || !b.is_zero())),
        };
        let base = match (operator, &self.base, &other.base) {
            (Operator::Add | Operator::Subtract, base, None) | (Operator::Add, None, base) => base.clone(),
            _ => None,
        };
        Some(Constant { number: number?, base })
    }
}
