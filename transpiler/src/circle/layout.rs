//! Chooses a Rust type for each variable, and a struct for each class of arrays, with a member for each region.
//!
//! | the indices of a region | its member |
//! |---|---|
//! | one constant | a plain field |
//! | those of one shape, such as `Heap + (K) * 1` | a `Row`, or rows of rows |
//! | a few constants, chosen as the program runs | an array of Rust's |
//! | any others | `Cells` |
//!
//! A struct is kept in line, unless it is large and is copied, or can hold itself. Then it is `Shared`.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use pentoxide_runtime::circle::internal::Number;

use super::analysis::{GENERAL, GLOBAL, Heap};
use super::constant::Constant;
use super::ir::{Expr, Kind, Place, Program, RegionId, Source, Stmt};
use super::syntax::ast::Operator;
use super::types::{ClassId, Numbers, Range, Shape, Type};
use crate::graph;

const MAX_DIMENSIONS: usize = 3;
const MAX_CHOICES: usize = 32;
/// Each array of a class has room for all the named cells of its `Cells`.
const MAX_NAMED: usize = 8;
/// A struct of up to this many plain fields is as cheap to copy as to share.
const MAX_COPIED: usize = 4;

/// How a value is kept.
#[derive(Clone, PartialEq)]
pub(super) enum Storage {
    Truth,
    /// A whole multiple of π in a row, as `u8` or `u16`.
    Narrow(&'static str),
    /// The coefficients of the shape that vary: each an `i64` if its range allows, and otherwise an `Int`.
    Parts(Shape),
    Val,
    Array(ClassId),
    Mixed(ClassId),
}

pub(super) enum Form {
    Field(Constant),
    /// It is indexed by the coefficients of these powers, in what is left of an index without the origin.
    Row(Constant, Vec<i64>),
    Choice(Vec<Constant>),
    /// With the indices of its named cells.
    Cells(Vec<Constant>),
}

pub(super) struct Member {
    pub class: ClassId,
    pub form: Form,
    pub cell: Storage,
}

pub(super) struct Layout<'a> {
    heap: &'a Heap,
    /// Of the regions that the program reaches.
    pub members: BTreeMap<RegionId, Member>,
    pub regions: BTreeMap<ClassId, Vec<RegionId>>,
    shared: HashSet<ClassId>,
}

impl<'a> Layout<'a> {
    pub fn new(source: &Source, program: &Program, heap: &'a Heap) -> Layout<'a> {
        let (members, shared) = (BTreeMap::new(), HashSet::new());
        let mut layout = Layout { heap, members, regions: BTreeMap::new(), shared };
        let mut indices = indices(program, heap);
        for (id, class) in heap.indexed_classes() {
            for position in (0..class.length).filter(|_| id != GLOBAL && id != GENERAL) {
                let element = Numbers::of(&Constant::multiple(position as i64));
                indices.get_mut(&heap.element_region(id, position)).into_iter().for_each(|it| it.push(element.clone()));
            }
            let mut regions =
                Vec::from_iter(class.regions.iter().copied().filter(|it| id == GENERAL || indices.contains_key(it)));
            regions.sort();
            for &region in &regions {
                let form = form(source, indices.get(&region).map_or(&[], Vec::as_slice), id, class.length);
                let cell = if id == GENERAL { Storage::Mixed(id) } else { layout.cell(&heap.content(region), &form) };
                layout.members.insert(region, Member { class: id, form, cell });
            }
            layout.regions.insert(id, regions);
        }
        layout.shared = layout.shared_classes(source, program);
        layout
    }

    pub fn member(&self, region: RegionId) -> &Member {
        &self.members[&self.heap.region_root(region)]
    }

    pub fn is_shared(&self, class: ClassId) -> bool {
        self.shared.contains(&class)
    }

    /// That of the arrays of `ty`, unless they are only ever run.
    pub fn array_class(&self, ty: &Type) -> Option<ClassId> {
        ty.class
            .filter(|&class| ty.has_array && self.heap.class(class).is_indexed)
            .map(|class| self.heap.class_root(class))
    }

    pub fn storage(&self, ty: &Type) -> Storage {
        match (self.array_class(ty), ty.numbers.shape().filter(|shape| ty.is_number() && !shape.is_point())) {
            (Some(class), _) if ty.is_array() => Storage::Array(class),
            (Some(class), _) => Storage::Mixed(class),
            (None, Some(_)) if ty.numbers.whole_range().is_some_and(|range| range.is_within(0, 1)) => Storage::Truth,
            (None, Some(shape)) => Storage::Parts(shape.clone()),
            (None, None) => Storage::Val,
        }
    }

    fn cell(&self, ty: &Type, form: &Form) -> Storage {
        let is_within =
            |most: i64| ty.is_number() && ty.numbers.whole_range().is_some_and(|range| range.is_within(0, most));
        match (self.storage(ty), form) {
            (mixed @ Storage::Mixed(_), _) => mixed,
            (_, Form::Cells(_)) => Storage::Val,
            (Storage::Parts(shape), Form::Field(_) | Form::Choice(_)) => Storage::Parts(shape),
            _ if is_within(u8::MAX.into()) => Storage::Narrow("u8"),
            _ if is_within(u16::MAX.into()) => Storage::Narrow("u16"),
            (storage, _) => storage,
        }
    }

    fn shared_classes(&self, source: &Source, program: &Program) -> HashSet<ClassId> {
        let held = |class: ClassId| {
            let cells = self.regions.get(&class).into_iter().flatten().map(|region| &self.members[region].cell);
            cells.filter_map(|cell| if let Storage::Mixed(inner) = cell { Some(*inner) } else { None })
        };
        let (mut pending, mut copied) = (Vec::new(), HashSet::new());
        let mut copy = |value: &Expr| pending.extend(value.place().and(self.array_class(&value.ty)));
        program.each_stmt(&mut |_, stmt| {
            match stmt {
                Stmt::Assign(_, value) => copy(value),
                Stmt::Call(_) | Stmt::Return(_) => stmt.exprs().into_iter().for_each(&mut copy),
                _ => {}
            }
            for expr in stmt.exprs() {
                expr.each_expr(&mut |expr| {
                    if let Kind::Select(_, elements) = &expr.kind {
                        elements.iter().for_each(&mut copy);
                    }
                });
            }
        });
        while let Some(class) = pending.pop() {
            pending.extend(held(class).filter(|_| !copied.contains(&class)));
            copied.insert(class);
        }

        let classes = (0..Heap::class_of(source.codes.next_idx()).index()).map(ClassId::new);
        let cycles = graph::components(&Vec::from_iter(classes.map(|class| held(class).map(ClassId::index).collect())));
        let is_plain = |region: &RegionId| matches!(&self.members[region], Member { form: Form::Field(_), cell, .. } if !matches!(cell, Storage::Mixed(_)));
        let is_shared = |&(&class, regions): &(&ClassId, &Vec<RegionId>)| {
            held(class).any(|inner| cycles[inner.index()] == cycles[class.index()])
                || copied.contains(&class) && (regions.len() > MAX_COPIED || !regions.iter().all(is_plain))
        };
        self.regions.iter().filter(is_shared).map(|(&class, _)| class).collect()
    }
}

/// The different indices that reach each region.
fn indices(program: &Program, heap: &Heap) -> HashMap<RegionId, Vec<Numbers>> {
    let (mut indices, mut seen) = (HashMap::<RegionId, Vec<Numbers>>::new(), HashSet::new());
    let mut note = |place: &Place| {
        for (region, step) in place.path.iter().filter_map(|step| Some((heap.region_root(step.region?), step))) {
            if seen.insert((region, step.index.ty.operand())) {
                indices.entry(region).or_default().push(step.index.ty.operand());
            }
        }
    };
    program.lazies.iter().for_each(|lazy| lazy.each_place(&mut note));
    program.each_stmt(&mut |_, stmt| stmt.each_place(&mut note));
    indices
}

/// The debugger needs a cell for any index of the global array.
fn form(source: &Source, indices: &[Numbers], class: ClassId, length: usize) -> Form {
    let (shapes, mut seen) = (indices.iter().flat_map(Numbers::shapes), HashSet::new());
    let mut is_new = |constant: &Constant| constant.number.wrapped(length).is_ok_and(|wrapped| seen.insert(wrapped));
    let is_finite = !indices.iter().any(|indices| indices.is_any) && shapes.clone().all(Shape::is_point);
    if class != GENERAL && !source.has_hooks {
        let points = Vec::from_iter(shapes.filter(|_| is_finite).map(Shape::fixed).filter(&mut is_new));
        match (&points[..], row(indices, length)) {
            ([only], _) => return Form::Field(only.clone()),
            (_, Some(row)) => return row,
            ([_, ..], _) if points.len() <= MAX_CHOICES => return Form::Choice(points),
            _ => seen.clear(),
        }
    }
    let words = indices.iter().filter_map(Numbers::as_constant).filter(|constant| constant.base.is_some());
    let words =
        words.filter(|word| word.number.wrapped(length).is_ok_and(|it| it.coefficient(1).is_none() && seen.insert(it)));
    Form::Cells(words.take(if class == GLOBAL { usize::MAX } else { MAX_NAMED }).collect())
}

fn row(indices: &[Numbers], length: usize) -> Option<Form> {
    // A pointer that may be 0, or unset, is on the line of its word whenever it is worth following.
    let is_null = |shape: &&Shape| shape.is_multiple() && shape.range(1).is_within(0, 1);
    let pointers = indices.iter().filter(|indices| indices.is_dynamic());
    let mut shapes = Vec::from_iter(indices.iter().filter_map(Numbers::shape));
    for pointer in pointers.clone() {
        let mut lines = pointer.shapes().iter().filter(|shape| !is_null(shape));
        shapes.push(lines.next().filter(|line| line.base.is_some() && lines.next().is_none())?);
    }
    let first = shapes.iter().find(|shape| !shape.is_point()).or(shapes.first())?;
    let mut powers = BTreeSet::from_iter(shapes.iter().flat_map(|shape| shape.varying()).map(|term| term.0));
    let origin = powers.iter().fold((*first).clone(), |origin, &power| origin.with(power, Range::ZERO)).fixed();
    for shape in &shapes {
        powers.extend(offset(shape, &origin, length)?.terms().iter().map(|term| term.0));
    }
    // The power that wraps has few coefficients, so it comes first, and the rows are long.
    let has_one_multiple = length == 1 && shapes.iter().all(|shape| shape.range(1).is_whole);
    let mut powers = Vec::from_iter(powers.into_iter().filter(|&power| power != 1 || !has_one_multiple));
    powers.sort_by_key(|&power| (power != 1, -power));
    let fits =
        if pointers.count() > 0 { powers == [2] && origin.base.is_some() } else { powers.len() <= MAX_DIMENSIONS };
    fits.then(|| if powers.is_empty() { Form::Field(origin) } else { Form::Row(origin, powers) })
}

/// How far what is fixed of an index of this `shape` lies from the `origin` of a row.
pub(super) fn offset(shape: &Shape, origin: &Constant, length: usize) -> Option<Shape> {
    let distance: Number = shape.fixed().fold(Operator::Subtract, origin)?.number.wrapped(length).ok()?;
    Shape::point(&distance)
}

impl Member {
    /// The constant indices that the runtime has to know.
    pub fn keys(&self) -> &[Constant] {
        if let Form::Choice(keys) | Form::Cells(keys) = &self.form { keys } else { &[] }
    }

    /// The word that its indices start from, if they have one.
    pub fn word(&self) -> Option<&Rc<str>> {
        match &self.form {
            Form::Field(start) | Form::Row(start, _) => start.base.as_ref()?.name.as_ref(),
            Form::Choice(_) | Form::Cells(_) => None,
        }
    }
}
