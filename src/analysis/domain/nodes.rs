//! Sets of the nodes of many variables.

use std::marker::PhantomData;

use ctgc_hlds::VarId;

use super::rows::{Item, RowKey, Rows};
use super::{Cell, Domain, Node, Nodes, Reading, SelectorSetId, Term};

/// Cells at the given nodes only: what may be overwritten.
pub(in crate::analysis) type Cells = NodeSet<Cell>;
/// The given nodes and everything below them: what may be read.
pub(in crate::analysis) type Terms = NodeSet<Term>;

impl Item for Nodes {
    #[inline]
    fn key(&self) -> RowKey {
        RowKey::of(self.var)
    }
}

/// A set of nodes under the reading `R`, in which no node implies another. Copies share their
/// storage.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::analysis) struct NodeSet<R> {
    rows: Rows<Nodes>,
    reading: PhantomData<R>,
}

impl<R> Default for NodeSet<R> {
    fn default() -> Self {
        Self { rows: Rows::default(), reading: PhantomData }
    }
}

impl<R: Reading> NodeSet<R> {
    pub fn from_nodes(nodes: impl IntoIterator<Item = Nodes>, domain: &mut Domain<'_>) -> Self {
        let mut set = Self::default();
        set.extend(nodes, domain);
        set
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of variables.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Nodes> {
        self.rows.iter()
    }

    /// The individual nodes of all the variables.
    pub fn nodes(&self, domain: &Domain<'_>) -> Vec<Node> {
        self.iter().flat_map(|nodes| nodes.each(domain)).collect()
    }

    /// The nodes of one variable.
    #[inline]
    pub fn of(&self, var: VarId) -> SelectorSetId {
        self.rows.get(RowKey::of(var)).map_or(SelectorSetId::EMPTY, |nodes| nodes.set)
    }

    /// Adds nodes, and says whether the set grew.
    #[inline]
    pub fn add(&mut self, Nodes { var, set }: Nodes, domain: &mut Domain<'_>) -> bool {
        let old = self.of(var);
        let set = domain.add::<R>(old, set);
        if set != old {
            self.rows.insert(Nodes { var, set });
        }
        set != old
    }

    /// Calls [`Self::add`] for each variable's nodes, and says whether the set grew.
    pub fn extend(
        &mut self,
        all: impl IntoIterator<Item = Nodes>,
        domain: &mut Domain<'_>,
    ) -> bool {
        all.into_iter().fold(false, |grew, nodes| self.add(nodes, domain) | grew)
    }

    pub fn join(&mut self, other: &Self, domain: &mut Domain<'_>) {
        other.rows.each_unshared(&self.rows.clone(), &mut |nodes| _ = self.add(nodes, domain));
    }

    pub fn remove(&mut self, var: VarId) {
        self.rows.remove_row(var);
    }

    /// Whether one of the `cells` may be in the set.
    #[inline]
    pub fn may_hold(&self, cells: Nodes, domain: &mut Domain<'_>) -> bool {
        domain.may_hold::<R>(self.of(cells.var), cells.set)
    }
}
