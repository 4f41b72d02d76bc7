//! What is known about the heap at one program point.

use std::rc::Rc;

use ctgc_hlds::VarId;
use ctgc_hlds::selector::Selectors;

use super::pairs::{Pair, Pairs, across};
use crate::analysis::domain::{Domain, Node};
use crate::analysis::nodes::Terms;

/// How much of a variable's sharing is still of interest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Interest {
    None,
    /// It is no longer in use, but a construction may yet want its top cell.
    TopCell,
    All,
}

/// Copies share their storage, so a state is kept for every program point.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct State {
    pub pairs: Pairs,
    /// The nodes paired with the escape node, which is always in use. Every alias of an escaped
    /// cell is in the set itself.
    pub escaped: Rc<Terms>,
    /// What the open choice points need. Its aliases are found through `pairs`.
    pub pinned: Rc<Terms>,
}

impl State {
    /// Adds the pairs that a goal makes when it binds the variables that pass `is_fresh`.
    pub(super) fn bind(
        &mut self,
        new: Vec<Pair>,
        is_fresh: impl Fn(VarId) -> bool,
        interest: impl Fn(VarId) -> Interest,
        domain: &mut Domain<'_>,
    ) {
        let selectors = &mut domain.selectors;
        let oriented = new.into_iter().map(|(a, b)| if is_fresh(a.var) { (a, b) } else { (b, a) });
        let (mut all, with_old): (Vec<_>, Vec<_>) = oriented
            .filter(|pair| interest(pair.0.var) != Interest::None)
            .partition(|pair| is_fresh(pair.1.var));
        let mut inherited = Vec::new();
        for &(fresh, old) in &with_old {
            for term in self.escaped.of(old.var) {
                inherited.extend(across(term.selector, (old, fresh), selectors));
            }
        }
        all.extend(self.pairs.alternate(&with_old, selectors));
        all.extend(with_old);
        add(&mut self.escaped, inherited, domain);

        let selectors = &mut domain.selectors;
        let matters = |node: Node, selectors: &Selectors<'_>| match interest(node.var) {
            Interest::None => false,
            Interest::TopCell => selectors.has_top(node.selector),
            Interest::All => true,
        };
        all.retain(|&(a, b)| {
            matters(a, selectors)
                && matters(b, selectors)
                && !both_in(&self.escaped, (a, b), selectors)
        });
        self.pairs.extend(all, domain);
    }

    /// Lets terms escape, with their aliases, and gives all the nodes concerned.
    pub(super) fn escape(&mut self, mut terms: Vec<Node>, domain: &mut Domain<'_>) -> Vec<Node> {
        for index in 0..terms.len() {
            terms.extend(self.pairs.same_terms(terms[index], &mut domain.selectors));
        }
        terms.sort_unstable();
        terms.dedup();
        if add(&mut self.escaped, terms.clone(), domain) {
            for group in terms.chunk_by(|a, b| a.var == b.var) {
                let escaped = &self.escaped;
                self.pairs
                    .retain(group[0].var, |pair| !both_in(escaped, pair, &mut domain.selectors));
            }
        }
        terms
    }

    pub(super) fn join(&mut self, branch: &Self, domain: &mut Domain<'_>) {
        self.pairs.join(&branch.pairs, domain);
        for (own, other) in
            [(&mut self.escaped, &branch.escaped), (&mut self.pinned, &branch.pinned)]
        {
            if own != other {
                add(own, other.nodes().to_vec(), domain);
            }
        }
    }

    /// The variables that something is known about.
    pub(super) fn vars(&self) -> Vec<VarId> {
        self.pairs.vars().chain(self.escaped.nodes().iter().map(|node| node.var)).collect()
    }

    pub(super) fn forget(&mut self, var: VarId, interest: Interest, selectors: &Selectors<'_>) {
        match interest {
            Interest::All => {}
            Interest::TopCell => self.pairs.retain(var, |pair| selectors.has_top(pair.0.selector)),
            Interest::None => {
                self.pairs.remove(var);
                if !self.escaped.of(var).is_empty() {
                    Rc::make_mut(&mut self.escaped).remove(var);
                }
            }
        }
    }
}

/// Adds to a shared set, which is copied only if it grows.
pub(super) fn add(set: &mut Rc<Terms>, mut terms: Vec<Node>, domain: &mut Domain<'_>) -> bool {
    terms.retain(|&term| !set.includes(term, &mut domain.selectors));
    !terms.is_empty() && Rc::make_mut(set).extend(terms, domain)
}

/// Cells that have escaped are live for good, so a pair of them says nothing more.
fn both_in(escaped: &Terms, (a, b): Pair, selectors: &mut Selectors<'_>) -> bool {
    escaped.includes(a, selectors) && escaped.includes(b, selectors)
}
