//! Interprets an Air file for the benchmarks: `interpret airlang FILE`, or `interpret evaluator FILE` for our own.

use std::error::Error;

use airlang::semantics::core::Eval;
use airlang::semantics::func::DynFunc;
use airlang::semantics::val::Val;
use pentoxide_runtime::air::internal::{Session, parse};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, which, path] = &std::env::args().collect::<Vec<String>>()[..] else {
        return Err("expected two arguments".into());
    };
    let text = std::fs::read_to_string(path)?;
    if which == "airlang" {
        let mut config = airlang_ext::cfg::comp::ExtCompCfg::generate();
        let mut context = airlang::cfg::prelude(&mut config);
        println!("{:#}", Eval.call(&mut config, &mut context, text.parse::<Val>()?));
    } else {
        let tree = parse(&text, 256).map_err(|error| error.describe(&text))?;
        println!("{:#}", Session::default().evaluate(&tree.root().value)?);
    }
    Ok(())
}
