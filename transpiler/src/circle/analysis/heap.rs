//! What arrays hold.
//!
//! Literals that can meet in a cell are one *class*. The indices that are used on a class fall into *regions*, so that
//! no two regions have a cell in common, and each region has one type. Both are only ever merged.

use std::collections::HashMap;

use index_vec::IndexVec;
use pentoxide_runtime::circle::internal::LENGTH;

use crate::circle::ir::{CodeId, Expr, Kind, RegionId, Source};
use crate::circle::types::{ClassId, Numbers, Range, Type};
use crate::graph::Partition;
use crate::source::Span;

/// The global array.
pub(in crate::circle) const GLOBAL: ClassId = ClassId::from_raw_unchecked(0);
/// The arrays that get no type of their own, and all the code that they hold.
pub(in crate::circle) const GENERAL: ClassId = ClassId::from_raw_unchecked(1);
/// A class with more regions than this has one.
const MAX_REGIONS: usize = 200;
/// The elements of a longer literal are in one region.
const MAX_APART: usize = 16;

#[derive(Default)]
pub(in crate::circle) struct Class {
    pub codes: Vec<CodeId>,
    /// Of one of its arrays.
    pub length: usize,
    pub is_indexed: bool,
    is_run: bool,
    pub regions: Vec<RegionId>,
    /// Indices that have been placed already.
    placed: HashMap<Numbers, RegionId>,
}

#[derive(Default)]
pub(in crate::circle) struct Region {
    pub indices: Numbers,
    content: Type,
    is_written: bool,
}

pub(in crate::circle) struct Heap {
    classes: IndexVec<ClassId, Class>,
    class_partition: Partition<ClassId>,
    regions: IndexVec<RegionId, Region>,
    region_partition: Partition<RegionId>,
    /// The literals that made a class general, and why.
    pub reasons: Vec<(Span, &'static str)>,
    pub(super) has_changed: bool,
}

impl Heap {
    pub(super) fn new(source: &Source, is_general: bool) -> Heap {
        let shared = [LENGTH, 1].map(|length| Class { length, is_indexed: true, ..Class::default() });
        let own = source.codes.iter_enumerated().map(|(id, it)| Class {
            codes: vec![id],
            length: it.elements().len(),
            ..Class::default()
        });
        let classes: IndexVec<ClassId, Class> = shared.into_iter().chain(own).collect();
        let (class_partition, region_partition) = (Partition::new(classes.len()), Partition::new(0));
        let (regions, reasons) = (IndexVec::new(), Vec::new());
        let mut heap = Heap { classes, class_partition, regions, region_partition, reasons, has_changed: false };
        let general = heap.place(GENERAL, &Numbers::ANY);
        heap.store(general, &Type { class: Some(GENERAL), ..Type::default() });
        if is_general {
            for (id, _) in source.codes.iter_enumerated().filter(|(_, code)| code.is_quoted) {
                heap.unite(GENERAL, Heap::class_of(id));
            }
            let anything = Type { numbers: Numbers::ANY, class: Some(GENERAL), has_array: true, has_action: true };
            [heap.place(GLOBAL, &Numbers::ANY), general].into_iter().for_each(|region| heap.store(region, &anything));
        }
        heap
    }

    pub fn class_of(code: CodeId) -> ClassId {
        ClassId::new(code.index() + 2)
    }

    /// The same for all that have been merged. That of [`GENERAL`] is itself.
    pub fn class_root(&self, class: ClassId) -> ClassId {
        self.class_partition.find(class)
    }

    pub fn class(&self, class: ClassId) -> &Class {
        &self.classes[self.class_root(class)]
    }

    pub fn indexed_classes(&self) -> impl Iterator<Item = (ClassId, &Class)> {
        self.classes.iter_enumerated().filter(|(_, class)| class.is_indexed)
    }

    pub fn region_root(&self, region: RegionId) -> RegionId {
        self.region_partition.find(region)
    }

    pub fn region(&self, region: RegionId) -> &Region {
        &self.regions[self.region_root(region)]
    }

    fn unite(&mut self, a: ClassId, b: ClassId) {
        let (a, b) = (self.class_root(a), self.class_root(b));
        let weight = |class: ClassId| (class == GENERAL, self.classes[class].codes.len());
        let (kept, lost) = if weight(a) >= weight(b) { (a, b) } else { (b, a) };
        if kept == lost {
            return;
        }
        self.class_partition.unite(lost, kept);
        let (lost, kept) = (std::mem::take(&mut self.classes[lost]), &mut self.classes[kept]);
        kept.codes.extend(lost.codes);
        kept.regions.extend(lost.regions);
        kept.placed = HashMap::new();
        kept.length = if kept.length == 0 { lost.length } else { kept.length };
        (kept.is_indexed, kept.is_run) = (kept.is_indexed || lost.is_indexed, kept.is_run || lost.is_run);
        self.has_changed = true;
    }

    /// Adds `other` to `ty`, and says whether that changed it.
    pub(super) fn absorb(&mut self, ty: &mut Type, other: &Type, join: fn(Range, Range) -> Range) -> bool {
        let before = ty.clone();
        if let (Some(a), Some(b)) = (ty.class, other.class) {
            self.unite(a, b);
        }
        ty.numbers.absorb(&other.numbers, join);
        ty.class = ty.class.or(other.class);
        (ty.has_array, ty.has_action) = (ty.has_array || other.has_array, ty.has_action || other.has_action);
        if !ty.is_number() {
            ty.numbers = std::mem::take(&mut ty.numbers).general();
        }
        *ty != before
    }

    /// The region of `class` that has these `indices`.
    pub(super) fn place(&mut self, class: ClassId, indices: &Numbers) -> RegionId {
        let (id, any) = (self.class_root(class), Numbers::ANY);
        let indices = if id == GENERAL { &any } else { indices };
        if let Some(&region) = self.classes[id].placed.get(indices) {
            return self.region_root(region);
        }
        let Class { regions, length, is_indexed, placed, .. } = &mut self.classes[id];
        let is_crowded = regions.len() >= MAX_REGIONS;
        let met = Vec::from_iter(
            regions.extract_if(.., |&mut it| is_crowded || self.regions[it].indices.overlaps(indices, *length)),
        );
        let region = met.first().copied().unwrap_or_else(|| {
            self.region_partition.push();
            self.regions.push(Region { content: Numbers::unset().into(), ..Region::default() })
        });
        self.has_changed |= !std::mem::replace(is_indexed, true) || met.len() != 1;
        regions.push(region);
        placed.insert(indices.clone(), region);
        self.regions[region].indices.absorb(if is_crowded { &any } else { indices }, Range::join);
        for &other in met.iter().skip(1) {
            let Region { indices, content, is_written } = std::mem::take(&mut self.regions[other]);
            self.region_partition.unite(other, region);
            self.regions[region].indices.absorb(&indices, Range::join);
            self.regions[region].is_written |= is_written;
            self.fill(region, &content);
        }
        region
    }

    /// What reading a cell of the `region` gives. A cell is a general value, unless it only holds multiples of π.
    pub fn content(&self, region: RegionId) -> Type {
        let content = &self.region(region).content;
        Type {
            numbers: content.numbers.clone().general(),
            class: content.class.filter(|_| content.has_array || content.has_action),
            ..*content
        }
    }

    fn fill(&mut self, region: RegionId, ty: &Type) {
        let region = self.region_root(region);
        let mut content = std::mem::take(&mut self.regions[region].content);
        self.has_changed |= self.absorb(&mut content, ty, Range::widen);
        self.regions[region].content = content;
    }

    pub(super) fn store(&mut self, region: RegionId, ty: &Type) {
        self.fill(region, ty);
        let region = self.region_root(region);
        self.regions[region].is_written = true;
    }

    pub(super) fn run(&mut self, class: ClassId) {
        let class = self.class_root(class);
        self.classes[class].is_run = true;
    }

    /// Of a constant, or of code.
    pub fn static_type(source: &Source, value: &Expr) -> Option<Type> {
        match &value.kind {
            Kind::Constant(constant) => Some(Numbers::of(constant).into()),
            &Kind::Code(code) => {
                let has_array = source.codes[code].is_array();
                Some(Type { class: Some(Heap::class_of(code)), has_array, has_action: !has_array, ..Type::default() })
            }
            _ => None,
        }
    }

    /// The indices that element `position` of a literal is placed with.
    fn element_indices(length: usize, position: usize) -> Numbers {
        let (first, last) = if length > MAX_APART { (0, length - 1) } else { (position, position) };
        Numbers::multiples(Range::between(first as i64, last as i64))
    }

    /// The region of element `position`, in a class that is not general.
    pub fn element_region(&self, class: ClassId, position: usize) -> RegionId {
        let class = self.class(class);
        self.region_root(class.placed[&Heap::element_indices(class.length, position)])
    }

    /// Puts the elements of the literals that are indexed in their regions, and finds the classes that must be general.
    pub(super) fn load_literals(&mut self, source: &Source) {
        for id in Vec::from_iter(self.indexed_classes().map(|(id, _)| id)) {
            let mut loaded = 0;
            while let Some(&literal) = self.classes[id].codes.get(loaded) {
                let elements = source.codes[literal].elements();
                for (position, element) in elements.iter().enumerate() {
                    let region = self.place(id, &Heap::element_indices(elements.len(), position));
                    Heap::static_type(source, &element.value).into_iter().for_each(|ty| self.fill(region, &ty));
                }
                loaded += 1;
            }
            if let Some(reason) = self.objection(source, id).filter(|_| id != GENERAL) {
                self.reasons.push(reason);
                self.unite(GENERAL, id);
            }
        }
    }

    fn objection(&self, source: &Source, id: ClassId) -> Option<(Span, &'static str)> {
        let class = &self.classes[id];
        let first = || class.placed.get(&Heap::element_indices(class.length, 0)).map(|&region| self.region(region));
        class.codes.iter().map(|&code| &source.codes[code]).filter(|code| code.is_array()).find_map(|code| {
            let reason = if class.is_run && (!code.is_inert() || first().is_some_and(|first| first.is_written)) {
                "it can meet an array that is run and one that is indexed"
            } else if code.elements().len() != class.length {
                "it can meet an array of another length"
            } else {
                code.lazy_elements().next().map(|_| "it has an element that is evaluated each time that it is read")?
            };
            Some((code.span, reason))
        })
    }
}
