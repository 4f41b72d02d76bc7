//! Aliases: unordered pairs of nodes that may be one cell.
//!
//! The relation is not transitive: after `( Z := X ; Z := Y )`, Z is paired with both, and X and Y
//! are still apart.

use ctgc_hlds::{ArgNode, VarId};
use smallvec::SmallVec;

use crate::analysis::domain::rows::{Item, RowKey, Rows};
use crate::analysis::domain::{Between, Domain, Links, Node, Nodes, Term};

/// All the pairs between `var` and `other`, which may be the same variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) struct Edge {
    pub var: VarId,
    pub other: VarId,
    pub links: Links,
}

impl Edge {
    pub fn between(self) -> Between {
        Between::of(self.var, self.other)
    }

    pub fn reversed(self, domain: &mut Domain<'_>) -> Self {
        Self { var: self.other, other: self.var, links: domain.reversed(self.links) }
    }

    pub fn pairs(self, domain: &Domain<'_>) -> impl Iterator<Item = (Node, Node)> {
        let links = domain.each_link(self.links).iter();
        links.map(move |link| (Node::new(self.var, link.own), Node::new(self.other, link.other)))
    }
}

impl Item for Edge {
    #[inline]
    fn key(&self) -> RowKey {
        RowKey::new(self.var, self.other)
    }
}

/// The local aliases. Each edge is stored under both its variables, and copies share their storage.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::analysis) struct Pairs(Rows<Edge>);

impl Pairs {
    /// Every edge both ways round, variable by variable.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.0.iter()
    }

    /// The edges from `var`, in the order of the other variable.
    #[inline]
    pub fn of(&self, var: VarId) -> &[Edge] {
        self.0.row(var)
    }

    /// The number of [edges](Self::edges).
    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// Every pair once, with each variable replaced by its argument number.
    pub fn publish(
        &self,
        arg: impl Fn(VarId) -> u32,
        domain: &mut Domain<'_>,
    ) -> Vec<(ArgNode, ArgNode)> {
        let edges = self.edges().map(|edge| (arg(edge.var), arg(edge.other), edge));
        let mut edges: Vec<_> = edges.filter(|(a, b, _)| a <= b).collect();
        edges.sort_unstable_by_key(|&(a, b, _)| (a, b));
        let mut pairs = Vec::new();
        for (a, b, edge) in edges {
            let paths = domain.paths_of_links(edge.links, edge.between());
            pairs.extend(paths.iter().map(|&[s, t]| (ArgNode::new(a, s), ArgNode::new(b, t))));
        }
        pairs
    }

    /// Adds the pairs of an edge, and says whether the set grew.
    pub fn add(&mut self, edge: Edge, domain: &mut Domain<'_>) -> bool {
        let old = self.links(edge.var, edge.other);
        let links = domain.merge(old, edge.links);
        if links != old {
            self.set(Edge { links, ..edge }, domain);
        }
        links != old
    }

    /// Adds the pairs of many edges. Edges between the same two variables are merged first, so that
    /// they are widened only once.
    pub fn extend(&mut self, edges: &mut [Edge], domain: &mut Domain<'_>) {
        for edge in edges.iter_mut().filter(|edge| edge.var > edge.other) {
            *edge = edge.reversed(domain);
        }
        edges.sort_unstable_by_key(|edge| (edge.key(), edge.links));
        for batch in edges.chunk_by(|a, b| a.key() == b.key()) {
            let mut all: SmallVec<[Links; 8]> = batch.iter().map(|edge| edge.links).collect();
            all.dedup();
            self.join_edge(Edge { links: domain.merge_all(&all), ..batch[0] }, domain);
        }
    }

    /// Adds the pairs of another branch.
    pub fn join(&mut self, branch: &Self, domain: &mut Domain<'_>) {
        branch.0.each_unshared(&self.0.clone(), &mut |edge| {
            if edge.var <= edge.other {
                self.join_edge(edge, domain);
            }
        });
    }

    /// Replaces the links of each edge from `var` by the subset that `kept` gives.
    pub fn restrict(
        &mut self,
        var: VarId,
        domain: &mut Domain<'_>,
        kept: impl Fn(Edge, &mut Domain<'_>) -> Links,
    ) {
        for edge in SmallVec::<[Edge; 16]>::from_slice(self.of(var)) {
            let links = kept(edge, domain);
            if links != edge.links {
                self.set(Edge { links, ..edge }, domain);
            }
        }
    }

    pub fn remove(&mut self, var: VarId) {
        let partners: SmallVec<[VarId; 32]> = self.of(var).iter().map(|edge| edge.other).collect();
        if !partners.is_empty() {
            self.0.remove_row(var);
            partners.into_iter().for_each(|other| self.0.remove(RowKey::new(other, var)));
        }
    }

    /// The nodes, of any variable, that may be the `terms` or lie inside them.
    pub fn same_terms<'a>(
        &'a self,
        terms: Nodes,
        domain: &'a mut Domain<'_>,
    ) -> impl Iterator<Item = Nodes> {
        let image =
            move |edge: &Edge| Nodes::new(edge.other, domain.image::<Term>(edge.links, terms.set));
        self.of(terms.var).iter().map(image).filter(|found| !found.set.is_empty())
    }

    /// The alternating closure of these pairs with the `new` pairs: all that follows from paths
    /// whose steps alternate between the two sets.
    ///
    /// Each new edge leads from a variable that has just been bound, and `new` is sorted by the
    /// other variable. A freshly bound variable has no old pairs, so no path is longer than new,
    /// old, new. `found` gets the pairs that are in neither set, except for pairs with old
    /// variables that are not `wanted`.
    pub fn alternating_closure(
        &self,
        new: &[Edge],
        wanted: impl Fn(VarId) -> bool,
        found: &mut Vec<Edge>,
        domain: &mut Domain<'_>,
    ) {
        for first in new {
            for second in self.of(first.other) {
                let back = &new[new.partition_point(|edge| edge.other < second.other)..];
                let mut back = back.iter().take_while(|edge| edge.other == second.other).peekable();
                let is_wanted = wanted(second.other);
                if !is_wanted && back.peek().is_none() {
                    continue;
                }
                let once = domain.compose(first.links, second.links, Between::Two);
                if once.is_empty() {
                    continue;
                }
                found.extend(is_wanted.then_some(Edge {
                    other: second.other,
                    links: once,
                    ..*first
                }));
                // The same path is found from its other end too.
                for third in
                    back.filter(|third| (first.var, first.other) <= (third.var, third.other))
                {
                    let links = domain.reversed(third.links);
                    let links = domain.compose(once, links, Between::of(first.var, third.var));
                    found.push(Edge { var: first.var, other: third.var, links });
                }
            }
        }
    }

    /// Whether each edge is stored both ways round, and none is empty.
    pub fn is_symmetric(&self, domain: &mut Domain<'_>) -> bool {
        self.edges().all(|edge| {
            !edge.links.is_empty()
                && self.links(edge.other, edge.var) == domain.reversed(edge.links)
        })
    }

    fn links(&self, var: VarId, other: VarId) -> Links {
        self.0.get(RowKey::new(var, other)).map_or(Links::EMPTY, |edge| edge.links)
    }

    /// Like [`Self::add`], but if the two variables have no edge yet, the edge is stored without
    /// widening.
    #[inline]
    fn join_edge(&mut self, edge: Edge, domain: &mut Domain<'_>) {
        let old = self.links(edge.var, edge.other);
        let links = if old.is_empty() { edge.links } else { domain.merge(old, edge.links) };
        if links != old {
            self.set(Edge { links, ..edge }, domain);
        }
    }

    fn set(&mut self, edge: Edge, domain: &mut Domain<'_>) {
        for edge in [edge, edge.reversed(domain)] {
            if edge.links.is_empty() { self.0.remove(edge.key()) } else { self.0.insert(edge) }
        }
    }
}
