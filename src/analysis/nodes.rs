//! Sets of nodes, in the two readings that the analysis needs: the cells at a node, or the terms
//! there with all that lies below them.

use std::marker::PhantomData;

use ctgc_hlds::selector::{Coarseness, SelectorId, Selectors};
use ctgc_hlds::{Step, VarId};

use super::domain::{Domain, Element, Node};

/// Cells at the given nodes only: what may be overwritten.
pub(super) type Cells = NodeSet<Cell>;
/// The given nodes and everything below them: what may be read.
pub(super) type Terms = NodeSet<Term>;

/// One reading of a selector.
pub(super) trait Reading: Element {
    fn new(selector: SelectorId, selectors: &Selectors<'_>) -> Self;
    fn selector(self) -> SelectorId;
    /// Whether one of the cells at `cell` may be among those meant.
    fn may_hold(self, cell: SelectorId, selectors: &mut Selectors<'_>) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cell(SelectorId);

impl Element for Cell {
    fn implies(self, other: Self, selectors: &mut Selectors<'_>) -> bool {
        selectors.subsumes(self.0, other.0)
    }

    fn is_light(self, selectors: &Selectors<'_>) -> bool {
        selectors.is_shallow(self.0)
    }

    fn coarsen(self, coarseness: Coarseness, selectors: &mut Selectors<'_>) -> Self {
        Self(selectors.coarsen(self.0, coarseness))
    }
}

impl Reading for Cell {
    fn new(selector: SelectorId, _: &Selectors<'_>) -> Self {
        Self(selector)
    }

    fn selector(self) -> SelectorId {
        self.0
    }

    fn may_hold(self, cell: SelectorId, selectors: &mut Selectors<'_>) -> bool {
        selectors.overlap(self.0, cell)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Term(SelectorId);

impl Element for Term {
    fn implies(self, other: Self, selectors: &mut Selectors<'_>) -> bool {
        selectors.covers(self.0, other.0)
    }

    fn is_light(self, selectors: &Selectors<'_>) -> bool {
        selectors.is_shallow(self.0)
    }

    fn coarsen(self, coarseness: Coarseness, selectors: &mut Selectors<'_>) -> Self {
        Self::new(selectors.coarsen(self.0, coarseness), selectors)
    }
}

impl Reading for Term {
    /// A final `Within` adds nothing to a term, and would let two selectors imply each other.
    fn new(selector: SelectorId, selectors: &Selectors<'_>) -> Self {
        match selectors.split_last(selector) {
            Some((front, Step::Within(_))) => Self(front),
            _ => Self(selector),
        }
    }

    fn selector(self) -> SelectorId {
        self.0
    }

    fn may_hold(self, cell: SelectorId, selectors: &mut Selectors<'_>) -> bool {
        selectors.reaches(self.0, cell)
    }
}

/// Nodes sorted by variable, none implied by another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct NodeSet<R> {
    nodes: Vec<Node>,
    reading: PhantomData<R>,
}

impl<R> Default for NodeSet<R> {
    fn default() -> Self {
        Self { nodes: Vec::new(), reading: PhantomData }
    }
}

impl<R: Reading> NodeSet<R> {
    pub fn from_nodes(nodes: Vec<Node>, domain: &mut Domain<'_>) -> Self {
        let mut set = Self::default();
        set.extend(nodes, domain);
        set
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The nodes of one variable.
    pub fn of(&self, var: VarId) -> &[Node] {
        &self.nodes[self.range(var)]
    }

    /// Adds nodes, and says whether the set grew.
    pub fn extend(&mut self, mut nodes: Vec<Node>, domain: &mut Domain<'_>) -> bool {
        nodes.sort_unstable();
        let mut grew = false;
        for group in nodes.chunk_by(|a, b| a.var == b.var) {
            let var = group[0].var;
            let read = |nodes: &[Node]| -> Vec<R> {
                nodes.iter().map(|node| R::new(node.selector, &domain.selectors)).collect()
            };
            let (old, new) = (read(self.of(var)), read(group));
            if let Some(merged) = domain.merge(&old, new) {
                let merged = merged.into_iter().map(|reading| Node::new(var, reading.selector()));
                self.nodes.splice(self.range(var), merged);
                grew = true;
            }
        }
        grew
    }

    pub fn remove(&mut self, var: VarId) {
        self.nodes.drain(self.range(var));
    }

    /// Whether one of the cells at `cell` may be in the set.
    pub fn may_hold(&self, cell: Node, selectors: &mut Selectors<'_>) -> bool {
        let mut own = self.of(cell.var).iter();
        own.any(|node| R::new(node.selector, selectors).may_hold(cell.selector, selectors))
    }

    /// Whether all of `node` is surely in the set.
    pub fn includes(&self, node: Node, selectors: &mut Selectors<'_>) -> bool {
        let wanted = R::new(node.selector, selectors);
        let mut own = self.of(node.var).iter();
        own.any(|known| R::new(known.selector, selectors).implies(wanted, selectors))
    }

    fn range(&self, var: VarId) -> std::ops::Range<usize> {
        let start = self.nodes.partition_point(|node| node.var < var);
        start..start + self.nodes[start..].partition_point(|node| node.var == var)
    }
}
