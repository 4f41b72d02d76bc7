//! Whether a cell is dead.
//!
//! A cell is dead when its variable is not in use, it has not escaped, and it is paired with
//! nothing in use. That settles this procedure's side. The caller's side is a condition: the input
//! nodes that the cell may be (Palias), and those that are still needed (Plive).

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{Point, VarId};

use super::conditions::Demand;
use super::{Blocker, Facts, Place, Use};
use crate::analysis::domain::Node;
use crate::analysis::in_use::VarSet;
use crate::analysis::sharing::State;

/// What overwriting some cells may touch.
#[derive(Clone, Debug, Default)]
pub(super) struct Footprint {
    /// The variables whose top cell may be among them.
    pub tops: Vec<VarId>,
    /// The input nodes that they may be: Palias.
    pub inputs: Vec<Node>,
}

/// The heap at one moment, and what is in use then.
pub(super) struct Moment<'a> {
    facts: &'a Facts<'a>,
    state: &'a State,
    forward: &'a VarSet,
    /// The goal whose backward use applies.
    point: Point,
}

impl<'a> Moment<'a> {
    /// `None` if the place cannot be reached.
    pub fn at(facts: &'a Facts<'a>, place: Place) -> Option<Self> {
        let (state, forward, point) = match place {
            Place::Before(point) => (facts.trace.before(point)?, facts.in_use.before(point), point),
            Place::After(point) => (facts.trace.after(point)?, facts.in_use.after(point), point),
        };
        Some(Self { facts, state, forward, point })
    }

    /// Inside a call: the pairs from before it, and the use after it. The callee's own use is in
    /// its conditions, and its outputs have no pairs yet.
    pub fn during(facts: &'a Facts<'a>, call: Point) -> Option<Self> {
        Some(Self { forward: facts.in_use.after(call), ..Self::at(facts, Place::Before(call))? })
    }

    /// The end of one branch of the goal at `branched`, when the others can no longer be tried.
    pub fn leaving(facts: &'a Facts<'a>, branch: Point, branched: Point) -> Option<Self> {
        Some(Self { point: branched, ..Self::at(facts, Place::After(branch))? })
    }

    /// The nodes that a cell at `cell` may be, itself first.
    pub fn aliases(&self, cell: Node, selectors: &mut Selectors<'_>) -> Vec<Node> {
        let subject = &self.facts.subject;
        let is_top = selectors.split_last(cell.selector).is_none();
        let mut aliases = vec![cell];
        aliases.extend(self.state.pairs.same_cells(cell, selectors).into_iter().filter(|other| {
            let is_below = is_top && subject.is_part_of(other.var, cell.var);
            let is_above = selectors.split_last(other.selector).is_none()
                && subject.is_part_of(cell.var, other.var);
            !is_below && !is_above
        }));
        aliases
    }

    pub fn footprint(&self, cells: &[Node], selectors: &mut Selectors<'_>) -> Footprint {
        let subject = &self.facts.subject;
        let mut footprint = Footprint::default();
        for &cell in cells {
            for alias in self.aliases(cell, selectors) {
                if selectors.has_top(alias.selector) && !subject.is_part_of(cell.var, alias.var) {
                    footprint.tops.push(alias.var);
                }
                if subject.is_input(alias.var) {
                    footprint.inputs.push(alias);
                }
            }
        }
        footprint
    }

    /// What overwriting cells that may be these input nodes asks of the caller.
    pub fn demand(&self, inputs: &[Node], selectors: &mut Selectors<'_>) -> Demand {
        if inputs.is_empty() {
            return Demand::default();
        }
        Demand { cells: inputs.to_vec(), in_use: self.inputs_in_use(selectors), taken: Vec::new() }
    }

    /// The first of `places` where the top cell of `var` is dead, given that it is at the last.
    pub fn first_dead(
        facts: &'a Facts<'a>,
        var: VarId,
        places: &[Place],
        selectors: &mut Selectors<'_>,
    ) -> Place {
        let cell = facts.subject.root(var, selectors);
        let is_live = |&place: &Place| {
            Self::at(facts, place).is_none_or(|moment| moment.blocker(cell, selectors).is_some())
        };
        places[places[..places.len() - 1].partition_point(is_live)]
    }

    /// The nodes that a part of the term at `term` may be, itself first.
    pub fn parts(&self, term: Node, selectors: &mut Selectors<'_>) -> Vec<Node> {
        let mut parts = vec![term];
        parts.extend(self.state.pairs.same_terms(term, selectors));
        parts
    }

    /// What keeps the cells at `cell` live, if anything does.
    pub fn blocker(&self, cell: Node, selectors: &mut Selectors<'_>) -> Option<Blocker> {
        let holders = self.aliases(cell, selectors).into_iter().filter_map(|alias| {
            let pinned = || self.state.pinned.may_hold(alias, selectors).then_some(Use::OnRetry);
            let how = self.use_of(alias.var).or_else(pinned)?;
            let is_unnamed = self.facts.subject.code.var(alias.var).name.is_none();
            Some((how, alias.var != cell.var, is_unnamed, alias.var))
        });
        let (how, holder) = match holders.min() {
            Some((how, .., holder)) => (how, holder),
            None => {
                self.state.escaped.may_hold(cell, selectors).then_some((Use::Escaped, cell.var))?
            }
        };
        Some(Blocker { holder, how, at: self.point })
    }

    /// The terms of the inputs that are, or are paired with, something in use.
    fn inputs_in_use(&self, selectors: &mut Selectors<'_>) -> Vec<Node> {
        let subject = &self.facts.subject;
        let mut terms = Vec::new();
        for &input in &subject.inputs {
            if self.use_of(input).is_some() {
                terms.push(subject.root(input, selectors));
            } else {
                let pairs = self.state.pairs.of(input);
                terms.extend(pairs.filter(|p| self.use_of(p.1.var).is_some()).map(|pair| pair.0));
                terms.extend(self.state.escaped.of(input));
            }
        }
        for &pinned in self.state.pinned.nodes() {
            terms.extend(self.parts(pinned, selectors));
        }
        terms.retain(|node| subject.is_input(node.var));
        terms
    }

    fn use_of(&self, var: VarId) -> Option<Use> {
        if self.forward.contains(&var) {
            Some(Use::Forward)
        } else {
            self.facts.in_use.on_failure(self.point, var).then_some(Use::OnFailure)
        }
    }
}
