//! The modules of the types that have a fixed number of parts.

use crate::air::abort::Outcome;
use crate::air::value::{Kind, Val};

/// A setter gives the part that it replaces.
macro_rules! parts {
    ($kind:ident: $($index:literal $get:ident $set:ident),*) => {$(
        #[inline(always)]
        pub fn $get(node: &Val) -> Outcome {
            Ok(node.expect_parts(Kind::$kind)?[$index].clone())
        }

        #[inline]
        pub fn $set(node: &mut Val, part: &Val) -> Outcome {
            node.expect_parts(Kind::$kind)?;
            Ok(node.parts_mut(Kind::$kind).map_or(Val::UNIT, |parts| std::mem::replace(&mut parts[$index], part.clone())))
        }
    )*};
}

pub mod unit {
    pub fn default() -> super::Outcome<()> {
        Ok(())
    }
}

pub mod cell {
    use super::*;

    parts!(Cell: 0 get_value set_value);
}

pub mod pair {
    use super::*;

    parts!(Pair: 0 get_left set_left, 1 get_right set_right);
}

pub mod quote {
    use super::*;

    parts!(Quote: 0 get_value set_value);

    pub fn make(value: &Val) -> Outcome {
        Ok(Val::node(Kind::Quote, value.clone(), Val::UNIT))
    }
}

pub mod call {
    use super::*;

    parts!(Call: 0 get_function set_function, 1 get_input set_input);

    pub fn make(function: &Val, input: &Val) -> Outcome {
        Ok(Val::node(Kind::Call, function.clone(), input.clone()))
    }
}

pub mod solve {
    use super::*;

    parts!(Solve: 0 get_function set_function, 1 get_output set_output);

    pub fn make(function: &Val, output: &Val) -> Outcome {
        Ok(Val::node(Kind::Solve, function.clone(), output.clone()))
    }
}
