//! `airlang`, and our evaluator beside it.

use airlang::semantics::cfg::Cfg;
use airlang::semantics::core::Eval;
use airlang::semantics::func::DynFunc;
pub use airlang::semantics::val::Val as Theirs;
use pentoxide_runtime::Error;
use pentoxide_runtime::air::internal::{Session, Val, parse};

thread_local!(pub static CONFIG: Cfg = airlang_ext::cfg::comp::ExtCompCfg::generate());

/// `None` for an abort.
pub fn theirs(source: &str) -> Option<Theirs> {
    let mut config = CONFIG.with(Cfg::clone);
    let mut context = airlang::cfg::prelude(&mut config);
    let value = Eval.call(&mut config, &mut context, source.parse::<Theirs>().unwrap());
    (!config.is_aborted()).then_some(value)
}

pub fn ours(source: &str) -> Result<Val, Error> {
    let tree = parse(source, 256).unwrap_or_else(|error| panic!("{}\n{source}", error.describe(source)));
    Session::default().evaluate(&tree.root().value)
}

/// Whether both abort or give the same. Only the order of maps may differ in print.
pub fn agree(ours: Option<String>, theirs: &Option<Theirs>) -> bool {
    let prints_alike = |ours: &str, theirs: &Theirs| ours.contains(['{', '"']) || ours == theirs.to_string();
    match (ours, theirs) {
        (Some(ours), Some(theirs)) => {
            ours.parse::<Theirs>().is_ok_and(|read| read == *theirs) && prints_alike(&ours, theirs)
        }
        (ours, theirs) => ours.is_none() && theirs.is_none(),
    }
}

#[track_caller]
pub fn assert_agree(source: &str) {
    let (ours, theirs) = (ours(source), theirs(source));
    assert!(agree(ours.as_ref().ok().map(Val::to_string), &theirs), "{source}\nours: {ours:?}\ntheirs: {theirs:?}");
}
