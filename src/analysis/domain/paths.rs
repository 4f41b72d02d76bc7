//! Converts between one thread's selectors and the paths of a summary, which mean the same on every
//! thread. Published paths are sorted by their steps, so a summary does not depend on how a thread
//! numbered its selectors.

use std::rc::Rc;

use ctgc_hlds::selector::SelectorId;
use ctgc_hlds::{ArgPath, Substitution, Type};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Between, Domain, Links, SelectorSetId, sorted};

/// An interned binding of a callee's type variables.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::analysis) struct Bindings(u32);

#[derive(Default)]
pub(super) struct PathTables {
    of_selectors: Vec<Option<ArgPath>>,
    of_sets: FxHashMap<SelectorSetId, Rc<[ArgPath]>>,
    of_links: FxHashMap<(Links, Between), Rc<[[ArgPath; 2]]>>,
    bindings: IndexSet<Substitution, FxBuildHasher>,
    selectors: FxHashMap<(ArgPath, Type, Bindings), Option<SelectorId>>,
}

impl PathTables {
    pub fn with_capacity(capacity: usize) -> Self {
        let selectors = FxHashMap::with_capacity_and_hasher(capacity, FxBuildHasher);
        Self { selectors, ..Self::default() }
    }
}

impl Domain<'_> {
    pub fn bindings(&mut self, types: Substitution) -> Bindings {
        Bindings(self.paths.bindings.insert_full(types).0 as u32)
    }

    /// A callee's path on the caller's type `ty`; `None` if it leads to no cells there.
    pub fn selector_at(&mut self, path: ArgPath, ty: Type, types: Bindings) -> Option<SelectorId> {
        let PathTables { bindings, selectors, .. } = &mut self.paths;
        *(selectors.entry((path, ty, types)))
            .or_insert_with(|| self.selectors.instantiate(ty, &path, &bindings[types.0 as usize]))
    }

    pub fn paths_of(&mut self, set: SelectorSetId) -> Rc<[ArgPath]> {
        if let Some(known) = self.paths.of_sets.get(&set) {
            return known.clone();
        }
        let members = self.sets.get(set.0).clone();
        let paths = sorted(members.iter().map(|&selector| self.path(selector)).collect());
        self.paths.of_sets.entry(set).or_insert(paths.into()).clone()
    }

    /// The links as sorted pairs of paths. Within one variable, a pair is given only one way round.
    pub fn paths_of_links(&mut self, links: Links, between: Between) -> Rc<[[ArgPath; 2]]> {
        if let Some(known) = self.paths.of_links.get(&(links, between)) {
            return known.clone();
        }
        let each = self.links.get(links.0).clone();
        let pairs = each.iter().map(|link| [self.path(link.own), self.path(link.other)]);
        let pairs = sorted(pairs.filter(|[a, b]| between == Between::Two || a <= b).collect());
        self.paths.of_links.entry((links, between)).or_insert(pairs.into()).clone()
    }

    fn path(&mut self, selector: SelectorId) -> ArgPath {
        let known = &mut self.paths.of_selectors;
        if known.len() <= selector.index() {
            known.resize(self.selectors.count(), None);
        }
        *known[selector.index()].get_or_insert_with(|| self.selectors.steps(selector).into())
    }
}
