//! One name space of the whole program.

mod spelling;

use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};
use std::sync::OnceLock;

use ctgc_hlds::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use self::spelling::SpellingIndex;
use crate::items::{Header, Section};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ModuleId(pub u32);

/// An index into a [`Table`] of `T`.
pub(crate) struct Id<T>(u32, PhantomData<fn() -> T>);

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Id<T> {}

impl<T> Id<T> {
    pub fn is_before(self, other: Self) -> bool {
        self.0 < other.0
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> std::fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// What every named thing has.
#[derive(Clone, Copy)]
pub(crate) struct Label {
    pub module: ModuleId,
    pub name: Symbol,
    pub arity: usize,
    /// The most public section that declares the name.
    pub section: Section,
    pub span: Span,
}

impl Label {
    pub fn of(module: ModuleId, header: &Header) -> Self {
        let Header { name, section, span, .. } = *header;
        Self { module, name, arity: header.params.len(), section, span }
    }
}

pub(crate) struct Table<T> {
    entries: Vec<(Label, T)>,
    by_name: FxHashMap<Symbol, SmallVec<[Id<T>; 2]>>,
    /// The private names of each module, and under `None` the exported names of all. They are indexed
    /// when the first unknown name needs suggestions. One index of all names would let a private name
    /// crowd out a suggestion in another module.
    spellings: OnceLock<FxHashMap<Option<ModuleId>, SpellingIndex>>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), by_name: FxHashMap::default(), spellings: OnceLock::new() }
    }
}

impl<T> Table<T> {
    pub fn add(&mut self, label: Label, entry: T) -> Id<T> {
        let id = Id(self.entries.len() as u32, PhantomData);
        self.entries.push((label, entry));
        self.by_name.entry(label.name).or_default().push(id);
        self.spellings.take();
        id
    }

    pub fn label(&self, id: Id<T>) -> &Label {
        &self.entries[id.0 as usize].0
    }

    pub fn label_mut(&mut self, id: Id<T>) -> &mut Label {
        &mut self.entries[id.0 as usize].0
    }

    pub fn named(&self, name: Symbol) -> &[Id<T>] {
        self.by_name.get(&name).map_or(&[], |ids| ids)
    }

    /// The entries that one module has under a name.
    pub fn local(&self, module: ModuleId, name: Symbol) -> impl Iterator<Item = Id<T>> {
        self.named(name).iter().copied().filter(move |&id| self.label(id).module == module)
    }

    pub fn find(&self, module: ModuleId, name: Symbol, arity: usize) -> Option<Id<T>> {
        self.local(module, name).find(|&id| self.label(id).arity == arity)
    }

    pub fn labels(&self) -> Labels<'_> {
        Labels(vec![self])
    }
}

/// The labels of some tables, in which to look for what an unknown name was meant to be.
pub(crate) struct Labels<'a>(Vec<&'a dyn Labelled>);

impl<'a> Labels<'a> {
    pub fn chain(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    /// The labels that have `name`, and the labels of a bounded number of names that may be within
    /// `tolerance` edits of it. Those names are exported, or private to one of the `modules`.
    pub fn near(
        self,
        name: Symbol,
        tolerance: usize,
        modules: &[ModuleId],
    ) -> impl Iterator<Item = &'a Label> {
        self.0.into_iter().flat_map(move |table| table.near(name, tolerance, modules))
    }
}

/// A [`Table`], whatever its entries are.
trait Labelled {
    fn near(&self, name: Symbol, tolerance: usize, modules: &[ModuleId]) -> Vec<&Label>;
}

impl<T> Labelled for Table<T> {
    fn near(&self, name: Symbol, tolerance: usize, modules: &[ModuleId]) -> Vec<&Label> {
        let indexes = self.spellings.get_or_init(|| {
            let mut names: FxHashMap<_, FxHashSet<_>> = FxHashMap::default();
            for (label, _) in &self.entries {
                names
                    .entry((!label.is_exported()).then_some(label.module))
                    .or_default()
                    .insert(label.name);
            }
            names
                .into_iter()
                .map(|(owner, names)| (owner, SpellingIndex::new(names.into_iter())))
                .collect()
        });
        let owners = modules.iter().copied().map(Some).chain([None]);
        let near =
            owners.filter_map(|it| indexes.get(&it)).flat_map(|index| index.near(&name, tolerance));
        let names = FxHashSet::from_iter(near.chain([name]));
        names.into_iter().flat_map(|name| self.named(name)).map(|&id| self.label(id)).collect()
    }
}

impl<T> Index<Id<T>> for Table<T> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &self.entries[id.0 as usize].1
    }
}

impl<T> IndexMut<Id<T>> for Table<T> {
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut self.entries[id.0 as usize].1
    }
}
