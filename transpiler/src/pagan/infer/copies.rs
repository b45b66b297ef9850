//! Picks the copy that a call goes to, and bounds how many there are.

use index_vec::{IndexVec, index_vec};

use super::solver::Solver;
use super::ty::Meeting;
use super::{ArrayId, Atoms, CopyId, Object, Type};
use crate::pagan::ir::{ExprId, Program, ScopeId};

/// A function is copied at most this often along one chain of calls.
const MAX_REPEATS: usize = 8;

/// A function, and the types of its arguments unless it is the copy for all that get no other.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    function: Object,
    arguments: Option<Vec<Argument>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Argument {
    atoms: Atoms,
    array: Option<ArrayId>,
    objects: Vec<Object>,
}

impl Argument {
    /// Whether they differ only in what recursion can make ever more of.
    fn resembles(&self, other: &Argument) -> bool {
        let literals = |argument: &Argument| Vec::from_iter(argument.objects.iter().map(|object| object.scope));
        self.atoms.coarse() == other.atoms.coarse()
            && self.array.is_some() == other.array.is_some()
            && literals(self) == literals(other)
    }
}

pub(super) struct Target {
    pub copy: CopyId,
    /// What it was picked for, if other arguments would pick another.
    key: Option<Key>,
}

/// In expressions. Those of a function include the functions in it, which each of its copies needs again.
pub(super) struct Budget {
    allowance: usize,
    spent: IndexVec<ScopeId, usize>,
    left: usize,
}

impl Budget {
    pub fn new(program: &Program, allowance: usize) -> Budget {
        Budget { allowance, spent: index_vec![0; program.scopes.len()], left: 4 * program.exprs.len() + 20 * allowance }
    }

    /// Pays for a copy of `function`, if that leaves it `reserve` halves of its allowance.
    fn afford(&mut self, program: &Program, function: ScopeId, reserve: usize) -> bool {
        let size = program.within(program[function].literal).len();
        let is_affordable = self.spent[function] < self.allowance / 2 * (2 - reserve) && size <= self.left;
        if is_affordable {
            self.spent[function] += size;
            self.left -= size;
        }
        is_affordable
    }
}

impl Solver<'_> {
    fn key(&self, function: Object, arguments: &[Type]) -> Key {
        let current = |object: &Object| Object { copy: self.same_copies.find(object.copy), ..*object };
        let argument = |ty: &Type| Argument {
            atoms: ty.atoms,
            array: ty.array.map(|array| self.same_arrays.find(array)),
            objects: ty.objects.iter().map(current).collect(),
        };
        Key { function: current(&function), arguments: Some(arguments.iter().map(argument).collect()) }
    }

    pub(super) fn target(&mut self, caller: CopyId, call: ExprId, function: Object, arguments: &[Type]) -> CopyId {
        let key = self.key(function, arguments);
        let target = match self.drafts[caller].calls.remove(&(call, function.scope)) {
            Some(old) if old.key.as_ref().is_none_or(|old| *old == key) => old,
            // The arguments have grown. No other call wants the copy as it was, so it grows with them.
            Some(Target { copy, key: Some(old) })
                if self.drafts[self.same_copies.find(copy)].users == 1 && !self.by_key.contains_key(&key) =>
            {
                self.by_key.remove(&old);
                self.by_key.insert(key.clone(), copy);
                Target { copy, key: Some(key) }
            }
            _ => {
                let target = self.pick(caller, key);
                self.drafts[self.same_copies.find(target.copy)].users += 1;
                target
            }
        };
        let copy = target.copy;
        self.drafts[caller].calls.insert((call, function.scope), target);
        copy
    }

    fn pick(&mut self, caller: CopyId, key: Key) -> Target {
        let (Object { scope, copy: parent }, is_maker) = (key.function, self.makers.contains(&key.function.scope));
        if let Some(&copy) = self.by_key.get(&key) {
            return Target { copy, key: Some(key) };
        }
        if let Some(copy) = self.recursion(caller, &key) {
            self.meetings.extend(self.drafts[copy].parent.map(|other| Meeting::Copies(parent, other)));
            return Target { copy, key: None };
        }
        let creator = Some((caller, key.clone()));
        if is_maker && self.budget.afford(self.program, scope, 1) {
            return Target { copy: self.new_copy(scope, Some(parent), creator), key: None };
        }
        let key = if self.budget.afford(self.program, scope, 0) { key } else { Key { arguments: None, ..key } };
        Target { copy: self.copy_for(key.clone(), creator), key: key.arguments.is_some().then_some(key) }
    }

    fn copy_for(&mut self, key: Key, creator: Option<(CopyId, Key)>) -> CopyId {
        self.by_key.get(&key).copied().unwrap_or_else(|| {
            let copy = self.new_copy(key.function.scope, Some(key.function.copy), creator);
            self.by_key.insert(key, copy);
            copy
        })
    }

    /// The copy for callers that know nothing of `function`.
    pub(super) fn entry(&mut self, function: Object, arguments: &[Type]) -> CopyId {
        let key = self.key(function, arguments);
        self.copy_for(if self.budget.allowance == 0 { Key { arguments: None, ..key } } else { key }, None)
    }

    /// A copy among those that led to `caller` which a call with `key` had better go back to.
    fn recursion(&self, caller: CopyId, key: &Key) -> Option<CopyId> {
        if self.budget.spent[key.function.scope] == 0 {
            return None;
        }
        let chain = std::iter::successors(Some(caller), |&copy| Some(self.drafts[copy].creator.as_ref()?.0));
        let same: Vec<CopyId> = chain.filter(|&copy| self.drafts[copy].frame == key.function.scope).collect();
        let is_alike = |&copy: &CopyId| {
            self.drafts[copy].creator.as_ref().is_some_and(|(_, first)| {
                let mut pairs = first.arguments.iter().flatten().zip(key.arguments.iter().flatten());
                self.same_copies.find(first.function.copy) == key.function.copy && pairs.all(|(a, b)| a.resembles(b))
            })
        };
        same.iter().copied().find(is_alike).or_else(|| (same.len() >= MAX_REPEATS).then(|| same[0]))
    }
}
