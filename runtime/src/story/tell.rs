//! Writes what follows an error's message: its place, its line, and its calls with the repeats folded.

use std::fmt::{self, Write};

use super::{Call, Step};
use crate::Place;

/// Of a line, at most this many characters are quoted on each side of the place.
const CONTEXT: usize = 100;
/// The most calls in a round that is folded, and the most lines that are kept at each end of the list.
const MAX_ROUND: usize = 8;
const MAX_END: usize = 10;
const SKIPPED: &str = "... and more calls";

pub fn tell(f: &mut impl Write, place: Place, line: Option<&str>, steps: &[Step]) -> fmt::Result {
    let (number, column) = (place.line.to_string(), (place.column as usize).saturating_sub(1));
    let margin = " ".repeat(number.len());
    write!(f, "\n --> {place}")?;
    if let Some(line) = line {
        let (skipped, plain) = (column.saturating_sub(CONTEXT), |c: char| if c.is_control() { ' ' } else { c });
        let text = String::from_iter(line.chars().skip(skipped).take(column - skipped + CONTEXT).map(plain));
        write!(f, "\n{margin} |\n{number} | {}\n{margin} | {}^", text.trim_end(), " ".repeat(column - skipped))?;
    }
    let mut lines = folded(steps);
    if lines.len() > 2 * MAX_END + 1 {
        lines.splice(MAX_END..lines.len() - MAX_END, [SKIPPED.to_owned()]);
    }
    lines.dedup_by(|a, b| a == SKIPPED && b == SKIPPED);
    lines.iter().try_for_each(|line| write!(f, "\n{margin} = {line}"))
}

fn described(step: &Step) -> String {
    let Some(Call { function, place }) = step else { return SKIPPED.to_owned() };
    let function = function.as_ref().map_or("a function".to_owned(), |name| format!("`{name}`"));
    place.map_or_else(|| format!("in {function}"), |place| format!("in {function}, called at {place}"))
}

fn folded(mut steps: &[Step]) -> Vec<String> {
    let mut lines = Vec::new();
    while !steps.is_empty() {
        let rounds =
            |length: usize| (length, steps.chunks(length).take_while(|&round| round == &steps[..length]).count());
        let (length, rounds) =
            (1..=MAX_ROUND.min(steps.len())).map(rounds).find(|&(_, rounds)| rounds > 2).unwrap_or((1, 1));
        lines.extend(steps[..length].iter().map(described));
        steps = &steps[length * rounds..];
        // Where calls were skipped, the count would be too low.
        match steps.iter().take(length).position(Option::is_none) {
            _ if rounds == 1 => {}
            Some(skipped) => steps = &steps[skipped..],
            None if length == 1 => lines.push(format!("... and that call {} more times", rounds - 1)),
            None => lines.push(format!("... and those {length} calls {} more times", rounds - 1)),
        }
    }
    lines
}
