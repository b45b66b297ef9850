//! What a running program has besides its context: above all, its configuration.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use rustc_hash::FxBuildHasher;

use super::eval::Cache;
use super::files::Files;
use super::library;
use super::value::{Map, Recycling, Rounding, Val};

#[derive(Clone)]
pub struct Config {
    /// A map. The initial one is made when it is first needed, which most small programs spare.
    items: OnceCell<Val>,
    pub facts: Rc<Facts>,
    pub is_aborted: bool,
    /// The struct in which compiled code keeps the items that have a type, and their keys.
    pub exports: Option<(Rc<dyn Any>, &'static [&'static str])>,
}

/// Calls that were recorded. Each key starts with the function, which it keeps alive.
#[derive(Clone, Default, PartialEq)]
pub struct Facts {
    pub all: HashSet<[Val; 3], FxBuildHasher>,
    /// The first output for each input.
    pub outputs: HashMap<[Val; 2], Val, FxBuildHasher>,
    /// The first input for each output.
    pub inputs: HashMap<[Val; 2], Val, FxBuildHasher>,
}

impl Config {
    pub fn new(items: Val) -> Config {
        Config { items: items.into(), ..Config::initial() }
    }

    pub fn initial() -> Config {
        Config { items: OnceCell::new(), facts: Rc::default(), is_aborted: false, exports: None }
    }

    #[inline]
    pub fn items(&self) -> &Val {
        self.items.get_or_init(library::initial_items)
    }

    #[inline]
    pub fn map(&self) -> &Map {
        self.items().get().expect("the items are a map")
    }

    pub fn map_mut(&mut self) -> &mut Map {
        self.items();
        self.items.get_mut().and_then(Val::get_mut).expect("the items are a map")
    }
}

/// A change by a `with` or a `where` that has not ended, as what it has replaced.
pub(super) enum Change {
    Item(Val, Option<Val>),
    Config(Config),
    Irregularity,
}

/// Undoes the changes that were made since it began.
pub struct Changes<'a> {
    machine: &'a Machine,
    kept: usize,
}

impl Changes<'_> {
    pub(super) fn note(&self, change: Change) {
        self.machine.irregularities.update(|count| count + usize::from(matches!(change, Change::Irregularity)));
        self.machine.rounding.set(None);
        self.machine.changes.borrow_mut().push(change);
    }
}

impl Drop for Changes<'_> {
    fn drop(&mut self) {
        self.machine.undo(self.kept);
    }
}

pub struct Machine {
    pub(super) config: RefCell<Config>,
    /// Compiled code takes it that aborts end the program and that the library is not overridden. Each enclosing
    /// `where` or `with` that breaks this counts here, and leaves the work to the evaluator.
    irregularities: Cell<usize>,
    /// They are kept here, and not in frames, which a failure may abandon.
    changes: RefCell<Vec<Change>>,
    /// The link to the caller's context, on its way to a compiled function.
    pub(super) caller: Cell<Val>,
    /// Where `.build.load` looks.
    pub(super) directory: RefCell<PathBuf>,
    pub(super) files: Cell<Option<&'static Files>>,
    /// What the configuration says of decimals, until it changes.
    pub(super) rounding: Cell<Option<Rounding>>,
    pub(super) resolved: Cache,
    _recycling: Recycling,
}

impl Machine {
    pub(super) fn new(config: Config) -> Machine {
        Machine {
            config: RefCell::new(config),
            irregularities: Cell::new(0),
            changes: RefCell::default(),
            caller: Cell::new(Val::UNIT),
            directory: RefCell::default(),
            files: Cell::new(None),
            rounding: Cell::new(None),
            resolved: Cache::default(),
            _recycling: Recycling::start(),
        }
    }

    pub(super) fn use_files(&self, files: Option<&'static Files>) {
        self.files.set(files);
        self.directory.replace(files.map_or("", |files| files.main.directory).into());
    }

    pub(super) fn changes(&self) -> Changes<'_> {
        Changes { machine: self, kept: self.changes.borrow().len() }
    }

    /// Whether an abort would be caught.
    #[cfg(all(feature = "debug", unix))]
    pub(super) fn is_under_where(&self) -> bool {
        self.changes.borrow().iter().any(|change| matches!(change, Change::Config(_)))
    }

    /// Undoes all but the first `kept` changes.
    pub(super) fn undo(&self, kept: usize) {
        let latest = || Some(self.changes.borrow_mut()).filter(|changes| changes.len() > kept)?.pop();
        self.rounding.set(None);
        while let Some(change) = latest() {
            match change {
                Change::Item(key, Some(old)) => _ = self.config.borrow_mut().map_mut().insert(&key, old),
                Change::Item(key, None) => _ = self.config.borrow_mut().map_mut().remove(&key),
                Change::Config(outer) => _ = self.config.replace(outer),
                Change::Irregularity => self.irregularities.update(|count| count - 1),
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_regular(&self) -> bool {
        self.irregularities.get() == 0
    }

    #[inline]
    pub(super) fn item(&self, key: &Val) -> Option<Val> {
        self.config.borrow().map().get(key).cloned()
    }

    /// Makes room for the items at `keys`.
    pub fn declare<E: Any + Default>(&self, keys: &'static [&'static str]) -> Rc<E> {
        let exports = Rc::<E>::default();
        self.config.borrow_mut().exports = Some((exports.clone(), keys));
        exports
    }

    /// `None` under the configuration of another program.
    #[inline]
    pub fn exports<E: Any>(&self) -> Option<Rc<E>> {
        Rc::clone(&self.config.borrow().exports.as_ref()?.0).downcast().ok()
    }

    #[inline]
    pub fn caller(&self) -> Val {
        self.caller.replace(Val::UNIT)
    }
}
