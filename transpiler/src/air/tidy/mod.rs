//! Finds what of the specialised program is needed, and makes that read as if a person had written it.
//!
//! The specialiser copies each key that it reads and converts each key where paths meet. Most of that is never used:
//!
//! ```text
//! t1 = items; t2 = sort(t1); order = note(order); items = t2;     →     items = sort(items);
//! ```

mod copies;
mod demand;
mod jumps;
mod layout;
mod liveness;
mod nest;
mod uses;

pub(super) use demand::survey;
pub(super) use layout::Layout;
pub(super) use uses::{Mention, each_at, each_op, each_statement, mentions};

use super::ir::Program;

/// Rewrites each function that is called, once the program has settled.
pub(super) fn finish(program: &mut Program) {
    let layout = Layout::new(&program.types, &program.live_fields);
    for &id in &program.reached {
        let function = &mut program.functions[id];
        liveness::prune(function, &program.types, &program.live_fields);
        copies::adopt_parameters(function);
        copies::adopt_items(function);
        jumps::simplify(&mut function.body);
        nest::nest(function, &layout);
    }
}
