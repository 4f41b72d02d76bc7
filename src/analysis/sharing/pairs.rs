//! Aliases: unordered pairs of nodes that may be one cell.
//!
//! A pair (X·s, Y·t) says that X at some path of s may be Y at some path of t, and implies the
//! same of everything below. A pair of a folded node with itself speaks of two different paths,
//! and so means sharing inside one term. The relation is not transitive: after
//! `( Z := X ; Z := Y )`, Z is paired with both, and X and Y are still apart.

use std::rc::Rc;

use ctgc_hlds::selector::{Coarseness, SelectorId, Selectors};
use ctgc_hlds::{ArgNode, Code, VarId};
use im::OrdMap;
use smallvec::SmallVec;

use crate::analysis::domain::{Domain, Element, Node};
use crate::analysis::summary::publish;

pub(in crate::analysis) type Pair = (Node, Node);

/// The two selectors of a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    own: SelectorId,
    other: SelectorId,
}

impl Link {
    fn reversed(self) -> Self {
        Self { own: self.other, other: self.own }
    }
}

impl Element for Link {
    /// A pair also stands for the pairs below it, but it may not replace them: a pair that is
    /// later found impossible is dropped, and would take the real ones below it along.
    fn implies(self, link: Self, selectors: &mut Selectors<'_>) -> bool {
        selectors.subsumes(self.own, link.own) && selectors.subsumes(self.other, link.other)
    }

    fn is_light(self, selectors: &Selectors<'_>) -> bool {
        selectors.end_alike(self.own, self.other)
            && (selectors.is_shallow(self.own) || selectors.is_shallow(self.other))
    }

    fn coarsen(self, coarseness: Coarseness, selectors: &mut Selectors<'_>) -> Self {
        let own = selectors.coarsen(self.own, coarseness);
        Self { own, other: selectors.coarsen(self.other, coarseness) }
    }
}

/// All the pairs of one variable with one other, or with itself.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Group {
    other: VarId,
    links: Rc<[Link]>,
}

/// Each pair is stored under both its variables. Copies share their storage.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::analysis) struct Pairs {
    groups: OrdMap<VarId, Rc<Vec<Group>>>,
}

impl Pairs {
    /// The variables that have pairs.
    pub fn vars(&self) -> impl Iterator<Item = VarId> {
        self.groups.keys().copied()
    }

    /// The variables that `var` has pairs with.
    pub fn partners(&self, var: VarId) -> impl ExactSizeIterator<Item = VarId> {
        self.groups_of(var).iter().map(|group| group.other)
    }

    /// The pairs of `var`, with its own node first, in the order of the other variable.
    pub fn of(&self, var: VarId) -> impl Iterator<Item = Pair> {
        self.groups_of(var).iter().flat_map(move |group| group.pairs(var))
    }

    /// Every pair once, over the arguments of `code`, whose head variables they must be between.
    pub fn publish(&self, code: &Code, selectors: &Selectors<'_>) -> Vec<(ArgNode, ArgNode)> {
        let mut pairs: Vec<_> = (self.vars().flat_map(|var| self.of(var)))
            .filter(|(a, b)| a.var <= b.var)
            .map(|(a, b)| (publish(a, code, selectors), publish(b, code, selectors)))
            .map(|(a, b)| if a <= b { (a, b) } else { (b, a) })
            .collect();
        pairs.sort();
        pairs.dedup();
        pairs
    }

    /// Adds pairs as they are, and says whether the set grew.
    pub fn extend(&mut self, mut pairs: Vec<Pair>, domain: &mut Domain<'_>) -> bool {
        pairs.retain(|&pair| is_possible(pair, &mut domain.selectors));
        for pair in &mut pairs {
            if pair.0.var > pair.1.var {
                *pair = (pair.1, pair.0);
            }
        }
        pairs.sort_unstable_by_key(|(a, b)| (a.var, b.var));
        let mut grew = false;
        for batch in pairs.chunk_by(|p, q| (p.0.var, p.1.var) == (q.0.var, q.1.var)) {
            let (var, other) = (batch[0].0.var, batch[0].1.var);
            let links = batch.iter().map(|(a, b)| Link { own: a.selector, other: b.selector });
            let mut links: Vec<_> = links.collect();
            if var == other {
                links.extend(links.clone().into_iter().map(Link::reversed));
            }
            grew |= self.merge(var, other, links, domain);
        }
        grew
    }

    /// Adds the pairs of another branch.
    pub fn join(&mut self, branch: &Self, domain: &mut Domain<'_>) {
        if self.groups.ptr_eq(&branch.groups) {
            return;
        }
        for (&var, groups) in &branch.groups {
            for group in groups.iter().filter(|group| group.other >= var) {
                match self.links(var, group.other) {
                    [] => self.set(var, group.other, group.links.clone()),
                    own if *own == *group.links => {}
                    _ => _ = self.merge(var, group.other, group.links.to_vec(), domain),
                }
            }
        }
    }

    /// Keeps only the pairs of `var` that pass `keep`, which sees the node of `var` first.
    pub fn retain(&mut self, var: VarId, mut keep: impl FnMut(Pair) -> bool) {
        let Some(groups) = self.groups.get(&var).cloned() else { return };
        for group in groups.iter() {
            let mut keep_link = |link: &Link| {
                let (own, other) = (Node::new(var, link.own), Node::new(group.other, link.other));
                keep((own, other)) && (var != group.other || keep((other, own)))
            };
            if !group.links.iter().all(&mut keep_link) {
                self.set(var, group.other, group.links.iter().copied().filter(keep_link).collect());
            }
        }
    }

    pub fn remove(&mut self, var: VarId) {
        if self.groups.contains_key(&var) {
            let groups = self.groups.remove(&var).unwrap_or_default();
            for group in groups.iter().filter(|group| group.other != var) {
                self.set_one_way(group.other, var, Rc::new([]));
            }
        }
    }

    /// The nodes that a cell at `cell` may also be, in the order of their variables.
    pub fn same_cells(&self, cell: Node, selectors: &mut Selectors<'_>) -> Vec<Node> {
        // Terms have no cycles, so a top cell is nowhere else in its own term.
        let is_top = selectors.split_last(cell.selector).is_none();
        let pairs = self.of(cell.var).filter(|pair| !is_top || pair.1.var != cell.var);
        let mut found = Vec::new();
        for (own, other) in pairs {
            found.extend(follow(own.selector, cell.selector, other, selectors));
        }
        found
    }

    /// The nodes that may be a part of the term at `term`.
    pub fn same_terms(&self, term: Node, selectors: &mut Selectors<'_>) -> Vec<Node> {
        let mut found = Vec::new();
        for (own, other) in self.of(term.var) {
            found.extend(across(term.selector, (own, other), selectors));
        }
        found
    }

    /// The alternating closure of these pairs with `new` ones, whose first ends are of variables
    /// that have just been bound. Since the other ends were ground already, no path is longer than
    /// new, old, new. Gives the pairs that the closure adds to both sets.
    pub fn alternate(&self, new: &[Pair], selectors: &mut Selectors<'_>) -> Vec<Pair> {
        let mut once = Vec::new();
        for &first in new {
            for second in self.of(first.1.var) {
                compose(first, second, selectors, &mut once);
            }
        }
        once.sort_unstable();
        once.dedup();
        let mut back: Vec<Pair> = new.iter().map(|&(fresh, old)| (old, fresh)).collect();
        back.sort_unstable();
        let mut twice = Vec::new();
        for &first in &once {
            let start = back.partition_point(|pair| pair.0.var < first.1.var);
            for &second in back[start..].iter().take_while(|pair| pair.0.var == first.1.var) {
                compose(first, second, selectors, &mut twice);
            }
        }
        once.append(&mut twice);
        once
    }

    fn groups_of(&self, var: VarId) -> &[Group] {
        self.groups.get(&var).map_or(&[], |groups| groups)
    }

    fn links(&self, var: VarId, other: VarId) -> &[Link] {
        let groups = self.groups_of(var);
        groups.binary_search_by_key(&other, |group| group.other).map_or(&[], |at| &groups[at].links)
    }

    fn merge(&mut self, var: VarId, other: VarId, new: Vec<Link>, domain: &mut Domain<'_>) -> bool {
        let merged = domain.merge(self.links(var, other), new);
        merged.map(|links| self.set(var, other, links.into())).is_some()
    }

    fn set(&mut self, var: VarId, other: VarId, links: Rc<[Link]>) {
        if var != other {
            let mut reversed: SmallVec<[Link; 8]> = links.iter().map(|l| l.reversed()).collect();
            reversed.sort_unstable();
            self.set_one_way(other, var, reversed[..].into());
        }
        self.set_one_way(var, other, links);
    }

    fn set_one_way(&mut self, var: VarId, other: VarId, links: Rc<[Link]>) {
        let groups = Rc::make_mut(self.groups.entry(var).or_default());
        match (groups.binary_search_by_key(&other, |group| group.other), links.is_empty()) {
            (Ok(at), true) => _ = groups.remove(at),
            (Ok(at), false) => groups[at].links = links,
            (Err(at), false) => groups.insert(at, Group { other, links }),
            (Err(_), true) => {}
        }
        if groups.is_empty() {
            self.groups.remove(&var);
        }
    }
}

impl Group {
    fn pairs(&self, var: VarId) -> impl Iterator<Item = Pair> {
        self.links.iter().map(move |l| (Node::new(var, l.own), Node::new(self.other, l.other)))
    }
}

type Nodes = SmallVec<[Node; 4]>;

/// Goes down from `to` in the ways that lead from `from` to `goal`.
fn follow(from: SelectorId, goal: SelectorId, to: Node, selectors: &mut Selectors<'_>) -> Nodes {
    let rests = selectors.rests(from, goal);
    rests
        .paths()
        .iter()
        .map(|&rest| Node::new(to.var, selectors.append(to.selector, rest)))
        .collect()
}

/// The terms at the second end of `pair` that may be part of the term at `term` on its first end.
pub(super) fn across(term: SelectorId, (own, other): Pair, selectors: &mut Selectors<'_>) -> Nodes {
    if selectors.reaches(term, own.selector) {
        Nodes::from_slice(&[other])
    } else {
        follow(own.selector, term, other, selectors)
    }
}

/// The pairs (A, C) that follow from (A, B) and (B, C), when either B may lie below the other.
fn compose((a, b1): Pair, (b2, c): Pair, selectors: &mut Selectors<'_>, out: &mut Vec<Pair>) {
    out.extend(follow(b1.selector, b2.selector, a, selectors).into_iter().map(|a| (a, c)));
    out.extend(follow(b2.selector, b1.selector, c, selectors).into_iter().map(|c| (a, c)));
}

/// A cell cannot lie at or below itself by another path.
fn is_possible((a, b): Pair, selectors: &mut Selectors<'_>) -> bool {
    let mut is_above = |upper: SelectorId, lower: SelectorId| {
        selectors.is_exact(upper) && selectors.covers(upper, lower)
    };
    a.var != b.var || !(is_above(a.selector, b.selector) || is_above(b.selector, a.selector))
}
