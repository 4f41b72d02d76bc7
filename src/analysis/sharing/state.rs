//! What is known about the heap at one program point.

use ctgc_hlds::VarId;
use smallvec::SmallVec;

use super::pairs::{Edge, Pairs};
use crate::analysis::domain::nodes::Terms;
use crate::analysis::domain::{Domain, Links, Nodes, Term};

/// How much of a variable's sharing is still of interest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Interest {
    None,
    /// The variable is no longer in use, but a construction may yet reuse its top cell.
    TopCell,
    All,
}

/// An element of the [sharing lattice](super). Copies share their storage, so a state can be kept
/// for every program point.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct State {
    pub pairs: Pairs,
    /// The terms that may be retained, and so are live for good. The set also holds every alias
    /// that an escaped cell had when it escaped.
    pub escaped: Terms,
    /// The terms that the open choice points need: a part of the backward use. Their aliases are
    /// not in the set, and are found through `pairs`.
    pub retry_use: Terms,
}

/// The pairs that a goal makes. Each edge is from a variable that the goal binds.
#[derive(Default)]
pub(super) struct NewPairs {
    pub with_old: Vec<Edge>,
    pub with_fresh: Vec<Edge>,
}

impl State {
    /// Adds the pairs that a goal makes, and leaves `new` empty.
    pub(super) fn bind(
        &mut self,
        new: &mut NewPairs,
        interest: impl Fn(VarId) -> Interest,
        domain: &mut Domain<'_>,
    ) {
        let NewPairs { with_old, with_fresh: all } = new;
        let is_wanted = |var| interest(var) != Interest::None;
        with_old.retain(|edge| is_wanted(edge.var));
        all.retain(|edge| is_wanted(edge.var) && is_wanted(edge.other));
        with_old.sort_by_key(|edge| edge.other);
        self.pairs.alternating_closure(with_old, is_wanted, all, domain);
        for edge in with_old.drain(..) {
            let escaped = self.escaped.of(edge.other);
            if !escaped.is_empty() {
                let links = domain.reversed(edge.links);
                let inherited = Nodes::new(edge.var, domain.image::<Term>(links, escaped));
                self.escaped.add(inherited, domain);
            }
            all.extend(is_wanted(edge.other).then_some(edge));
        }
        all.retain_mut(|edge| {
            for _ in 0..2 {
                if interest(edge.var) == Interest::TopCell {
                    edge.links = domain.of_top(edge.links, edge.between());
                }
                *edge = edge.reversed(domain);
            }
            edge.links = not_escaped(&self.escaped, *edge, domain);
            !edge.links.is_empty()
        });
        self.pairs.extend(all, domain);
        all.clear();
    }

    /// Adds the pairs of `to := from`, given the root nodes of the two variables.
    pub(super) fn copy(
        &mut self,
        to: Nodes,
        from: Nodes,
        interest: impl Fn(VarId) -> Interest,
        domain: &mut Domain<'_>,
    ) {
        let links = domain.link(domain.members(to.set)[0], domain.members(from.set)[0]);
        let with_old = vec![Edge { var: to.var, other: from.var, links }];
        self.bind(&mut NewPairs { with_old, with_fresh: Vec::new() }, interest, domain);
    }

    /// Lets the terms in `log[start..]` escape, along with their aliases, which are appended to
    /// `log`.
    pub(super) fn escape(&mut self, log: &mut Vec<Nodes>, start: usize, domain: &mut Domain<'_>) {
        let named = start..log.len();
        for index in named.clone() {
            let terms = log[index];
            log.extend(self.pairs.same_terms(terms, domain));
        }
        let grown = log[start..].iter().filter(|&&terms| self.escaped.add(terms, domain));
        for var in SmallVec::<[VarId; 16]>::from_iter(grown.map(|terms| terms.var)) {
            self.pairs
                .restrict(var, domain, |edge, domain| not_escaped(&self.escaped, edge, domain));
        }
        debug_assert!(
            log[named].iter().all(|&terms| self.has_escaped_with_aliases(terms, domain)),
            "escapes are closed under aliases"
        );
    }

    /// Whether `terms` have escaped, along with every term that they are paired with.
    ///
    /// This holds right after an escape. A later join may add pairs from a branch without the escape,
    /// and then the two never hold on one path.
    fn has_escaped_with_aliases(&self, terms: Nodes, domain: &mut Domain<'_>) -> bool {
        let all: Vec<_> = self.pairs.same_terms(terms, domain).chain([terms]).collect();
        let mut nodes = all.iter().flat_map(|nodes| nodes.each(domain));
        nodes.all(|node| domain.includes(self.escaped.of(node.var), node.selector))
    }

    pub(super) fn join(&mut self, branch: &Self, domain: &mut Domain<'_>) {
        self.pairs.join(&branch.pairs, domain);
        self.escaped.join(&branch.escaped, domain);
        self.retry_use.join(&branch.retry_use, domain);
    }

    /// The variables that have pairs or escaped terms. A variable may be listed twice.
    pub(super) fn vars(&self) -> SmallVec<[VarId; 32]> {
        let mut vars = SmallVec::new();
        for edge in self.pairs.edges() {
            if vars.last() != Some(&edge.var) {
                vars.push(edge.var);
            }
        }
        vars.extend(self.escaped.iter().map(|terms| terms.var));
        vars
    }

    pub(super) fn forget(&mut self, var: VarId, interest: Interest, domain: &mut Domain<'_>) {
        match interest {
            Interest::All => {}
            Interest::TopCell => self
                .pairs
                .restrict(var, domain, |edge, domain| domain.of_top(edge.links, edge.between())),
            Interest::None => {
                self.pairs.remove(var);
                self.escaped.remove(var);
            }
        }
    }
}

/// The links of `edge` that do not join two escaped nodes. Escaped cells are live for good, so such
/// a link says nothing more.
#[inline]
fn not_escaped(escaped: &Terms, edge: Edge, domain: &mut Domain<'_>) -> Links {
    if escaped.is_empty() {
        return edge.links;
    }
    domain.not_both_in(edge.links, escaped.of(edge.var), escaped.of(edge.other))
}
