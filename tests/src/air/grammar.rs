//! Expands a grammar at random.

use fastrand::Rng;

/// The forms of a capital letter that stands alone, and how many of them, from the first, need no depth.
pub type Grammar = fn(&str) -> Option<(usize, &'static [&'static str])>;

pub fn expand(grammar: Grammar, rng: &mut Rng, form: &str, depth: u8) -> String {
    let mut text = String::new();
    for piece in form.split_inclusive([' ', ',', '(', ')', '}']) {
        let symbol = piece.trim_end_matches([' ', ',', '(', ')', '}']);
        match grammar(symbol) {
            Some((simple, all)) => {
                let choices = if simple > 0 && (depth == 0 || rng.u8(..5) == 0) { &all[..simple] } else { all };
                let choice = choices[rng.usize(..choices.len())];
                text += &(expand(grammar, rng, choice, depth.saturating_sub(1)) + &piece[symbol.len()..]);
            }
            None => text += piece,
        }
    }
    text
}
