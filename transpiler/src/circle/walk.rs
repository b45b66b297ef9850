//! Visits the parts of a program.

use index_vec::IndexVec;

use super::ir::{Block, Call, Expr, FunctionId, Kind, Place, Program, Root, Stmt, VariableId};
use crate::graph;

/// Each of these is written once, for `&` and for `&mut`.
macro_rules! visitors {
    ($operands:ident $each_expr:ident $each_place:ident $exprs:ident $blocks:ident $iter:ident $($mutable:ident)?) => {
        impl Place {
            pub fn $operands(&$($mutable)? self) -> impl Iterator<Item = &$($mutable)? Expr> {
                let root = if let Root::Value(value) = &$($mutable)? self.root { Some(&$($mutable)? **value) } else { None };
                root.into_iter().chain(self.path.$iter().map(|step| &$($mutable)? step.index))
            }
        }

        impl Expr {
            /// Operands come before their operators.
            pub fn $each_expr(&$($mutable)? self, visit: &mut impl FnMut(&$($mutable)? Expr)) {
                match &$($mutable)? self.kind {
                    Kind::Read(place) => place.$operands().for_each(|operand| operand.$each_expr(visit)),
                    Kind::Not(only) | Kind::Decomposed(only, _) | Kind::AtLeastOne(only) => only.$each_expr(visit),
                    Kind::Binary(_, left, right) => [left, right].into_iter().for_each(|side| side.$each_expr(visit)),
                    Kind::Select(index, elements) => {
                        index.$each_expr(visit);
                        elements.$iter().for_each(|element| element.$each_expr(visit));
                    }
                    Kind::Constant(_) | Kind::Code(_) | Kind::Move(_) | Kind::Input | Kind::Capture(_) => {}
                }
                visit(self);
            }

            /// Those that it reads.
            pub fn $each_place(&$($mutable)? self, visit: &mut impl FnMut(&$($mutable)? Place)) {
                self.$each_expr(&mut |expr| {
                    if let Kind::Read(place) = &$($mutable)? expr.kind {
                        visit(place);
                    }
                });
            }
        }

        impl Stmt {
            /// Its own, and not those of its blocks.
            pub fn $exprs(&$($mutable)? self) -> Vec<&$($mutable)? Expr> {
                match self {
                    Stmt::Assign(target, value) => [value].into_iter().chain(target.$operands()).collect(),
                    Stmt::While(only, _) | Stmt::If(only, _) | Stmt::Write(only, _) | Stmt::Export(_, only) => vec![only],
                    Stmt::Execute(execute) => vec![&$($mutable)? execute.value],
                    Stmt::Call(Call { arguments: values, .. }) | Stmt::Return(values) => values.$iter().collect(),
                    Stmt::Comment(_) | Stmt::Pause(_) | Stmt::Reset(..) => Vec::new(),
                }
            }

            /// Those that it reads or stores to.
            pub fn $each_place(&$($mutable)? self, visit: &mut impl FnMut(&$($mutable)? Place)) {
                self.$exprs().into_iter().for_each(|expr| expr.$each_place(visit));
                if let Stmt::Assign(target, _) = self {
                    visit(target);
                }
            }

            pub fn $blocks(&$($mutable)? self) -> Vec<&$($mutable)? Block> {
                match self {
                    Stmt::While(_, body) => vec![body],
                    Stmt::If(_, branches) => branches.$iter().collect(),
                    Stmt::Execute(execute) => execute.arms.$iter().map(|arm| &$($mutable)? arm.1).collect(),
                    _ => Vec::new(),
                }
            }
        }
    };
}
visitors!(operands each_expr each_place exprs blocks iter);
visitors!(operands_mut each_expr_mut each_place_mut exprs_mut blocks_mut iter_mut mut);

/// In the order of the text.
pub(super) fn each_stmt<'a>(block: &'a [Stmt], visit: &mut impl FnMut(&'a Stmt)) {
    for stmt in block {
        visit(stmt);
        stmt.blocks().into_iter().for_each(|inner| each_stmt(inner, visit));
    }
}

/// Each with how many loops are around it, or are it, counting from `depth`.
pub(super) fn each_with_depth<'a>(block: &'a Block, depth: usize, visit: &mut impl FnMut(&'a Stmt, usize)) {
    for stmt in block {
        let depth = depth + usize::from(matches!(stmt, Stmt::While(..)));
        visit(stmt, depth);
        stmt.blocks().into_iter().for_each(|inner| each_with_depth(inner, depth, visit));
    }
}

/// Inner blocks come first.
pub(super) fn each_block_mut(block: &mut Block, visit: &mut impl FnMut(&mut Block)) {
    block.iter_mut().flat_map(Stmt::blocks_mut).for_each(|inner| each_block_mut(inner, visit));
    visit(block);
}

impl Expr {
    /// Each time that it reads one, or reads through one.
    pub fn each_variable(&self, visit: &mut impl FnMut(VariableId)) {
        self.each_expr(&mut |expr| match expr.kind {
            Kind::Read(Place { root: Root::Variable(variable), .. }) | Kind::Move(variable) => visit(variable),
            _ => {}
        });
    }

    pub fn reads_array(&self) -> bool {
        let mut found = false;
        self.each_place(&mut |place| found |= !place.path.is_empty());
        found
    }
}

impl Stmt {
    /// Each time that it reads one, or stores through one.
    pub fn each_read(&self, visit: &mut impl FnMut(VariableId)) {
        self.exprs().into_iter().for_each(|expr| expr.each_variable(visit));
        if let Stmt::Assign(Place { root: Root::Variable(variable), path }, _) = self
            && !path.is_empty()
        {
            visit(*variable);
        }
    }

    /// The variables that it assigns, or stores through.
    pub fn written(&self) -> &[VariableId] {
        match self {
            Stmt::Assign(Place { root: Root::Variable(variable), .. }, _) => std::slice::from_ref(variable),
            Stmt::Call(call) => &call.results,
            _ => &[],
        }
    }
}

impl Program {
    pub fn each_stmt<'a>(&'a self, visit: &mut impl FnMut(FunctionId, &'a Stmt)) {
        for (id, function) in self.functions.iter_enumerated() {
            each_stmt(&function.body, &mut |stmt| visit(id, stmt));
        }
    }

    pub fn each_block_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        self.functions.iter_mut().for_each(|function| each_block_mut(&mut function.body, visit));
    }

    /// Those of lazy elements too.
    pub fn each_expr_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.lazies.iter_mut().for_each(|lazy| lazy.each_expr_mut(visit));
        self.each_block_mut(&mut |block| {
            block.iter_mut().flat_map(Stmt::exprs_mut).for_each(|it| it.each_expr_mut(visit))
        });
    }

    /// Numbers the functions, so that two have one number if each can lead to the other.
    pub fn cycles(&self) -> IndexVec<FunctionId, usize> {
        let mut callees = vec![Vec::new(); self.functions.len()];
        self.each_stmt(&mut |caller, stmt| {
            if let Stmt::Call(call) = stmt {
                callees[caller.index()].push(call.function.index());
            }
        });
        graph::components(&callees).into()
    }
}
