//! Turns the running of arrays into loops and calls.
//!
//! An array that is a statement is a loop. One that is run from a cell is a function. Where a cell is stored to once, at
//! the top level, every later run of it is a plain call. Any other run tests for the code that it is assumed to find.
//!
//! ```text
//! (F) := (( (N); (N) := (N) - 1 )); (F)   →   fn f() { while (N) { (N) := (N) - 1 } }   f()
//! ```

use std::collections::{HashMap, HashSet};

use pentoxide_runtime::circle::internal::FUNCTIONS;

use super::Assumptions;
use crate::circle::constant::Constant;
use crate::circle::ir::{
    Block, CodeId, CodeKind, Element, Execute, Expr, Function, FunctionId, Kind, MAIN, Place, Program, Root, SlotId,
    Source, Step, Stmt,
};
use crate::source::Span;

/// The program, and the slots that are tracked.
pub(super) fn build(source: &Source, assumptions: &Assumptions, is_hosted: bool) -> (Program, HashSet<SlotId>) {
    let (functions, settled, named) = (HashMap::new(), HashMap::new(), HashSet::new());
    let mut builder =
        Builder { source, assumptions, program: Program::default(), functions, pending: Vec::new(), settled, named };
    builder.program.functions.push(Function::default());
    let main = &source.codes[source.codes.last_idx()];
    let library = (0..).map(CodeId::new).zip(FUNCTIONS.map(SlotId::new));
    for (code, slot) in library.clone().filter(|&(_, slot)| source.slots[slot].stores == 0) {
        builder.settle(slot, code);
    }
    builder.open_code();
    let pinned = std::mem::take(&mut builder.named);

    let library = library.map(|(code, slot)| (slot, Kind::Code(code)));
    let starts = library.chain(source.captures.iter().enumerate().map(|(index, &slot)| (slot, Kind::Capture(index))));
    let mut body =
        Vec::from_iter(starts.map(|(slot, value)| builder.assign(Place::of(slot), Expr::new(value, main.span))));
    builder.repeat(main.elements(), true, &mut body);

    let private = source.slots.iter_enumerated().filter(|(slot, _)| !assumptions.exposed.contains_key(slot));
    for (slot, cell) in private.clone().filter(|(_, slot)| is_hosted && slot.stores > 0) {
        body.push(Stmt::Export(cell.index.clone(), Expr::read(slot, main.span)));
    }
    builder.program.functions[MAIN].body = body;
    let tracked = private.map(|(slot, _)| slot).filter(|slot| !assumptions.is_flat && !pinned.contains(slot));
    (builder.program, tracked.collect())
}

struct Builder<'a> {
    source: &'a Source,
    assumptions: &'a Assumptions,
    program: Program,
    functions: HashMap<CodeId, FunctionId>,
    /// Those that have no body yet.
    pending: Vec<(CodeId, FunctionId)>,
    /// The code that a slot holds from now on. A function gets its body before the statement after its first call, so
    /// this holds at each of its calls.
    settled: HashMap<SlotId, CodeId>,
    named: HashSet<SlotId>,
}

impl Builder<'_> {
    fn settle(&mut self, slot: SlotId, code: CodeId) {
        if !self.assumptions.exposed.contains_key(&slot) {
            self.settled.insert(slot, code);
        }
    }

    /// What the runtime may run or evaluate, at any time.
    fn open_code(&mut self) {
        self.program.open = self.assumptions.open.iter().map(|&code| (code, self.function(code))).collect();
        for &array in &self.assumptions.general_arrays {
            for (position, element) in self.source.codes[array].lazy_elements() {
                let lazy = self.expr(element);
                self.program.lazy_numbers.insert((array, position), self.program.lazies.len());
                self.program.lazies.push(lazy);
            }
        }
        self.finish_functions();
    }

    fn function(&mut self, code: CodeId) -> FunctionId {
        *self.functions.entry(code).or_insert_with(|| {
            let function = self.program.functions.push(Function { code: Some(code), ..Function::default() });
            self.pending.push((code, function));
            function
        })
    }

    fn finish_functions(&mut self) {
        while let Some((code, function)) = self.pending.pop() {
            let mut body = Block::new();
            self.inline(code, self.source.codes[code].span, &mut body);
            self.program.functions[function].body = body;
        }
    }

    fn repeat(&mut self, elements: &[Element], is_main: bool, block: &mut Block) {
        let (first, mut body) = (&elements[0].value, Block::new());
        let comment = |element: &Element| (!element.comment.is_empty()).then(|| Stmt::Comment(element.comment.clone()));
        let has_hooks = self.source.has_hooks;
        let pause = |element: &Element| has_hooks.then_some(Stmt::Pause(element.start));
        block.extend(comment(&elements[0]).into_iter().chain(pause(&elements[0])));
        let test = match &first.kind {
            Kind::Constant(constant) if constant.number.is_zero() => return,
            Kind::Code(_) => Expr::number(Constant::multiple(1), first.span),
            _ => self.expr(first),
        };
        for (position, element) in elements.iter().enumerate() {
            body.extend(comment(element).into_iter().chain(pause(element)).filter(|_| position > 0));
            if position > 0 || !matches!(first.kind, Kind::Not(_) | Kind::Binary(..)) {
                self.statement(&element.value, &mut body);
            }
            if is_main {
                self.finish_functions();
                self.note_definition(&element.value);
            }
        }
        body.extend(pause(&elements[0]));
        block.push(Stmt::While(test, body));
    }

    fn note_definition(&mut self, statement: &Expr) {
        if let Kind::Code(code) = statement.kind
            && let CodeKind::Assignment(target, Expr { kind: Kind::Code(value), .. }) = &self.source.codes[code].kind
            && let Some(slot) = target.slot().filter(|&slot| self.source.slots[slot].stores == 1)
        {
            self.settle(slot, *value);
        }
    }

    fn statement(&mut self, value: &Expr, block: &mut Block) {
        let settled = value.place().and_then(Place::slot).and_then(|slot| self.settled.get(&slot));
        match (&value.kind, settled) {
            (Kind::Constant(_), _) => {}
            (&Kind::Code(code), _) => self.inline(code, value.span, block),
            (_, Some(&code)) => self.call(code, value.span, block),
            _ => {
                let (assumptions, span) = (self.assumptions, value.span);
                let is_general = assumptions.is_general || assumptions.general_sites.contains(&span);
                let targets = assumptions.targets.get(&span).filter(|_| !is_general).into_iter().flatten();
                let arm = |&code: &CodeId| {
                    let mut arm = Block::new();
                    self.call(code, span, &mut arm);
                    (code, arm)
                };
                let arms = Vec::from_iter(targets.map(arm));
                let is_total = !arms.is_empty() && !assumptions.idle_sites.contains(&span);
                block.push(Stmt::Execute(Execute { value: self.expr(value), arms, is_total, is_general }));
            }
        }
    }

    fn call(&mut self, code: CodeId, span: Span, block: &mut Block) {
        match self.source.codes[code].kind {
            _ if self.source.codes[code].is_inert() => {}
            CodeKind::Array(_) | CodeKind::Assignment(..) => block.push(Stmt::call(self.function(code), span)),
            _ => self.inline(code, span, block),
        }
    }

    fn inline(&mut self, code: CodeId, span: Span, block: &mut Block) {
        let cell = |index: usize| Place::of(SlotId::new(index));
        let read = |index: usize| Expr::new(Kind::Read(cell(index)), span);
        match &self.source.codes[code].kind {
            CodeKind::Array(elements) => self.repeat(elements, false, block),
            CodeKind::Assignment(target, value) => block.push(self.assign(target.clone(), value.clone())),
            CodeKind::Input => block.push(self.assign(cell(1), Expr::new(Kind::Input, span))),
            CodeKind::Output => block.push(Stmt::Write(self.expr(&read(3)), span)),
            CodeKind::Decompose => {
                block.extend([0, 1].map(|part| {
                    self.assign(cell(6 + part), Expr::new(Kind::Decomposed(Box::new(read(5)), part), span))
                }))
            }
        }
    }

    fn assign(&mut self, target: Place, value: Expr) -> Stmt {
        let (span, mut assign) = (value.span, Stmt::Assign(target, value));
        assign.each_place_mut(&mut |place| self.locate(place, span));
        assign
    }

    fn expr(&mut self, source: &Expr) -> Expr {
        let mut expr = source.clone();
        expr.each_place_mut(&mut |place| self.locate(place, source.span));
        expr
    }

    /// An exposed slot is reached like any other cell of the global array.
    fn locate(&mut self, place: &mut Place, span: Span) {
        let Root::Cell(cell) = place.root else { return };
        self.named.insert(cell.slot);
        if self.assumptions.exposed.contains_key(&cell.slot) {
            place.root = Root::Global;
            place.path.insert(0, Step::new(Expr::number(self.source.slots[cell.slot].index.clone(), span), span));
        }
    }
}
