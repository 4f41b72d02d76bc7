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
use crate::analysis::in_use::Live;
use crate::analysis::need::Need;
use crate::analysis::sharing::State;

/// What overwriting some cells may touch.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Footprint {
    /// The variables whose top cell may be among them.
    pub tops: Vec<VarId>,
    /// The input nodes that they may be: Palias.
    pub inputs: Vec<Node>,
}

/// The heap at one moment, and what is in use then.
pub(in crate::analysis) struct Moment<'a> {
    facts: &'a Facts<'a>,
    state: &'a State,
    forward: &'a Live,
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

    /// As the procedure's own caller sees it, when that has this state and needs `forward`.
    pub fn outside(facts: &'a Facts<'a>, state: &'a State, forward: &'a Live) -> Self {
        Self { facts, state, forward, point: facts.subject.code.goal.point }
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

    pub(super) fn footprint(&self, cell: Node, selectors: &mut Selectors<'_>) -> Footprint {
        let mut footprint = Footprint::default();
        self.add_footprint(&self.aliases(cell, selectors), &mut footprint, selectors);
        footprint
    }

    /// Adds the cell that has these [aliases](Self::aliases).
    pub(super) fn add_footprint(
        &self,
        aliases: &[Node],
        to: &mut Footprint,
        selectors: &Selectors<'_>,
    ) {
        let subject = &self.facts.subject;
        for &alias in aliases {
            if selectors.has_top(alias.selector) && !subject.is_part_of(aliases[0].var, alias.var) {
                to.tops.push(alias.var);
            }
            if subject.is_input(alias.var) {
                to.inputs.push(alias);
            }
        }
    }

    /// What overwriting cells that may be these input nodes asks of the caller.
    pub(super) fn demand(&self, inputs: &[Node], selectors: &mut Selectors<'_>) -> Demand {
        if inputs.is_empty() {
            return Demand::default();
        }
        Demand {
            cells: inputs.to_vec(),
            in_use: self.terms_in_use(&self.facts.subject.inputs, selectors),
            taken: Vec::new(),
        }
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
        self.blocker_among(&self.aliases(cell, selectors), selectors)
    }

    /// Like [`Self::blocker`], for the cell that has these [aliases](Self::aliases).
    pub fn blocker_among(
        &self,
        aliases: &[Node],
        selectors: &mut Selectors<'_>,
    ) -> Option<Blocker> {
        let cell = aliases[0];
        let holders = aliases.iter().filter_map(|&alias| {
            let read =
                self.needs(alias.var).find(|(_, need)| need.may_read(alias.selector, selectors));
            let pinned = || self.state.pinned.may_hold(alias, selectors).then_some(Use::OnRetry);
            let how = read.map(|(how, _)| how).or_else(pinned)?;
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

    /// The terms of `vars` that are, or are paired with, something in use. A variable of which
    /// anything is needed counts whole.
    pub fn terms_in_use(&self, vars: &[VarId], selectors: &mut Selectors<'_>) -> Vec<Node> {
        let is_in_use = |var| self.needs(var).next().is_some();
        let mut terms = Vec::new();
        for &var in vars {
            if is_in_use(var) {
                terms.push(self.facts.subject.root(var, selectors));
            } else {
                terms.extend(
                    self.state.pairs.of(var).filter(|p| is_in_use(p.1.var)).map(|pair| pair.0),
                );
                terms.extend(self.state.escaped.of(var));
            }
        }
        for &pinned in self.state.pinned.nodes() {
            terms.extend(
                self.parts(pinned, selectors).into_iter().filter(|part| vars.contains(&part.var)),
            );
        }
        terms
    }

    fn needs(&self, var: VarId) -> impl Iterator<Item = (Use, &'a Need)> {
        let on_failure =
            self.facts.in_use.on_failure(self.point).map(|live| (Use::OnFailure, live));
        let all = std::iter::once((Use::Forward, self.forward)).chain(on_failure);
        all.filter_map(move |(how, live)| Some((how, live.get(&var)?)))
    }
}
