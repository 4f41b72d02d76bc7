//! The abstract values of one thread: sets of selectors, and sets of pairs of selectors.
//!
//! Real programs pass the same few types from call to call, and a fixpoint goes over the same goals
//! again. So each set is interned, and each operation on sets is memoised. A result depends only on
//! the contents of the sets, never on their ids or on the operations that came before.

mod links;
pub(super) mod nodes;
mod paths;
pub(super) mod rows;
mod sets;
mod widening;

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use ctgc_hlds::selector::{SelectorId, Selectors};
use ctgc_hlds::{Type, TypeTable, VarId};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(super) use links::{Between, Link, Links};
pub(super) use paths::Bindings;
pub(super) use sets::{Cell, CellKind, Reading, SelectorSetId, Term};

use super::Options;
use super::instantiation::Instantiations;

/// Between components, the tables are emptied if they hold more selectors than this. Most selectors
/// are needed by one component only, and large tables are slow.
const MAX_KEPT_SELECTORS: usize = 6_000;

/// A variable and a selector, which denote some places in the variable's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node {
    pub var: VarId,
    pub selector: SelectorId,
}

impl Node {
    pub fn new(var: VarId, selector: SelectorId) -> Self {
        Self { var, selector }
    }
}

/// Some nodes of one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Nodes {
    pub var: VarId,
    pub set: SelectorSetId,
}

impl Nodes {
    pub fn new(var: VarId, set: SelectorSetId) -> Self {
        Self { var, set }
    }

    pub fn each(self, domain: &Domain<'_>) -> impl Iterator<Item = Node> {
        domain.members(self.set).iter().map(move |&selector| Node::new(self.var, selector))
    }
}

pub(super) struct Domain<'t> {
    pub selectors: Selectors<'t>,
    /// The size at which a set is widened.
    pub limit: usize,
    /// Whether a set has been widened since this flag was last cleared.
    pub widened: bool,
    pub instantiations: Instantiations,
    sets: Pool<SelectorId, sets::SetProperties>,
    links: Pool<Link, links::LinkProperties>,
    /// Interned lists of [`Links`], so that a memoised operation can have any number of operands.
    lists: Pool<Links, ()>,
    /// The set of each type's root selector; empty if the type has no cells.
    roots: FxHashMap<Type, SelectorSetId>,
    results: FxHashMap<MemoKey, MemoResult>,
    paths: paths::PathTables,
}

/// The operations that are memoised. An operation that may widen has the limit as its last operand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    Union,
    WidenedUnion(sets::Extent),
    MayHold(sets::Extent),
    Image(sets::Extent),
    Under,
    Uncovered,
    WithoutRoot,
    Single,
    Compose(Between),
    Normal(Between),
    Merge,
    MergeAll,
    KeepTop,
    NotBothIn,
}

#[derive(PartialEq, Eq)]
struct MemoKey(Operation, [u32; 3]);

/// Few operations have the same operands, so the hash leaves the operation out and takes one step.
impl Hash for MemoKey {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let [a, b, c] = self.1.map(u64::from);
        state.write_u64(a ^ b << 21 ^ c << 42);
    }
}

/// The id or truth value that an operation gave. The top bit says whether the operation widened a
/// set.
#[derive(Clone, Copy)]
struct MemoResult(u32);

impl<'t> Domain<'t> {
    pub fn new(types: &'t TypeTable, options: &Options) -> Self {
        Self::with_capacity(Selectors::new(types, options.unfold), options.widening, 0)
    }

    /// Empties the tables if they have grown large. No selector, set or instantiation may be in
    /// use.
    pub fn trimmed(self) -> Self {
        let capacity = MAX_KEPT_SELECTORS;
        if self.selectors.count() + self.results.len() / 4 <= capacity {
            return self;
        }
        Self::with_capacity(self.selectors.emptied(capacity), self.limit, capacity)
    }

    fn with_capacity(selectors: Selectors<'t>, limit: usize, capacity: usize) -> Self {
        Self {
            selectors,
            limit,
            widened: false,
            instantiations: Instantiations::default(),
            sets: Pool::with_capacity(capacity / 2),
            links: Pool::with_capacity(capacity / 2),
            lists: Pool::with_capacity(capacity / 8),
            roots: FxHashMap::default(),
            results: FxHashMap::with_capacity_and_hasher(2 * capacity, FxBuildHasher),
            paths: paths::PathTables::with_capacity(capacity),
        }
    }

    #[inline]
    fn memoise(
        &mut self,
        operation: Operation,
        operands: [u32; 3],
        work: impl FnOnce(&mut Self) -> u32,
    ) -> u32 {
        const WIDENED: u32 = 1 << 31;
        let answer = match self.results.get(&MemoKey(operation, operands)) {
            Some(known) => known.0,
            None => {
                let before = std::mem::take(&mut self.widened);
                let answer = work(self) | if self.widened { WIDENED } else { 0 };
                self.results.insert(MemoKey(operation, operands), MemoResult(answer));
                self.widened = before;
                answer
            }
        };
        self.widened |= answer & WIDENED != 0;
        answer & !WIDENED
    }

    fn limit_operand(&self) -> u32 {
        self.limit.try_into().unwrap_or(u32::MAX)
    }
}

/// Interns sorted lists, and keeps properties of type `F` for each list. The empty list has id 0.
struct Pool<T, F> {
    lists: IndexSet<Rc<[T]>, FxBuildHasher>,
    properties: Vec<F>,
}

impl<T: Copy + Ord + Hash, F: Default> Pool<T, F> {
    fn with_capacity(capacity: usize) -> Self {
        let lists = IndexSet::with_capacity_and_hasher(capacity, FxBuildHasher);
        let mut pool = Self { lists, properties: Vec::with_capacity(capacity) };
        pool.intern(&[], F::default);
        pool
    }

    fn intern(&mut self, sorted: &[T], properties: impl FnOnce() -> F) -> u32 {
        let known = self.lists.get_index_of(sorted);
        known.unwrap_or_else(|| {
            debug_assert!(sorted.is_sorted_by(|a, b| a < b), "a set is sorted and has no repeats");
            self.properties.push(properties());
            self.lists.insert_full(sorted.into()).0
        }) as u32
    }

    #[inline]
    fn get(&self, number: u32) -> &Rc<[T]> {
        &self.lists[number as usize]
    }
}

fn sorted<T: Ord>(mut elements: Vec<T>) -> Vec<T> {
    elements.sort_unstable();
    elements.dedup();
    elements
}
