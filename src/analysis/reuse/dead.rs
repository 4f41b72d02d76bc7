//! Whether a cell is dead.
//!
//! A cell is dead when its variable is not in use, it has not escaped, and it is paired with
//! nothing in use. That settles this procedure's side. The caller's side is a condition: the input
//! nodes that the cell may be (Palias), and those that are still needed (Plive).

use ctgc_hlds::{Point, VarId};
use smallvec::{SmallVec, smallvec};

use super::conditions::Precondition;
use super::{Blocker, Place, ProcFacts, Use};
use crate::analysis::NextUse;
use crate::analysis::domain::nodes::Terms;
use crate::analysis::domain::{Cell, Domain, Nodes, Term};
use crate::analysis::liveness::need::{Need, NeededVars};
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::sharing::State;

type Aliases = SmallVec<[Nodes; 16]>;

/// What overwriting some cells may touch.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Footprint {
    /// The variables whose top cell may be among them.
    pub tops: SmallVec<[VarId; 4]>,
    /// The input nodes that they may be: Palias.
    pub inputs: SmallVec<[Nodes; 2]>,
}

/// The heap at one moment, and what is in use then.
pub(in crate::analysis) struct LivenessAt<'a> {
    facts: &'a ProcFacts<'a>,
    state: &'a State,
    forward: &'a NeededVars,
    /// The goal whose backward use applies.
    point: Point,
}

impl<'a> LivenessAt<'a> {
    /// `None` if the place cannot be reached.
    pub fn at(facts: &'a ProcFacts<'a>, place: Place) -> Option<Self> {
        let (state, forward, point) = match place {
            Place::Before(point) => (facts.trace.before(point)?, facts.in_use.before(point), point),
            Place::After(point) => (facts.trace.after(point)?, facts.in_use.after(point), point),
        };
        Some(Self { facts, state, forward, point })
    }

    /// Inside a call: the pairs from before it, and the use after it. The callee's own use is in
    /// its conditions, and its outputs have no pairs yet.
    pub fn during(facts: &'a ProcFacts<'a>, call: Point) -> Option<Self> {
        Some(Self { forward: facts.in_use.after(call), ..Self::at(facts, Place::Before(call))? })
    }

    /// The end of one branch of the goal at `branched`, when the others can no longer be tried.
    pub fn leaving(facts: &'a ProcFacts<'a>, branch: Point, branched: Point) -> Option<Self> {
        Some(Self { point: branched, ..Self::at(facts, Place::After(branch))? })
    }

    /// As the procedure's own caller sees it, when that has this state and needs `forward`.
    pub fn outside(facts: &'a ProcFacts<'a>, state: &'a State, forward: &'a NeededVars) -> Self {
        Self { facts, state, forward, point: facts.info.code.goal.point }
    }

    pub fn info(&self) -> &'a ProcInfo<'a> {
        &self.facts.info
    }

    /// The nodes of the `wanted` variables that one of the `cells` may be, themselves first.
    pub fn aliases(
        &self,
        cells: Nodes,
        wanted: impl Fn(VarId) -> bool,
        domain: &mut Domain<'_>,
    ) -> Aliases {
        let (info, var) = (self.info(), cells.var);
        let mut aliases: Aliases = if wanted(var) { smallvec![cells] } else { Aliases::new() };
        for edge in self.state.pairs.of(var).iter().filter(|edge| wanted(edge.other)) {
            // Terms have no cycles, so a top cell is nowhere else in its own term.
            let mut set = cells.set;
            if domain.has_root(set) && (edge.other == var || info.is_part_of(edge.other, var)) {
                set = domain.without_root(set);
            }
            set = domain.image::<Cell>(edge.links, set);
            if domain.has_root(set) && info.is_part_of(var, edge.other) {
                set = domain.without_root(set);
            }
            if !set.is_empty() {
                aliases.push(Nodes::new(edge.other, set));
            }
        }
        aliases
    }

    /// That of the top cell of `var`.
    pub(super) fn footprint(&self, var: VarId, domain: &mut Domain<'_>) -> Footprint {
        let mut footprint = Footprint::default();
        let aliases = self.aliases(self.info().root(var), |_| true, domain);
        self.add_footprint(&aliases, &mut footprint, domain);
        footprint
    }

    /// Adds the cells that have these [aliases](Self::aliases).
    pub(super) fn add_footprint(&self, aliases: &[Nodes], to: &mut Footprint, domain: &Domain<'_>) {
        let info = self.info();
        for &alias in aliases {
            if domain.has_top(alias.set) && !info.is_part_of(aliases[0].var, alias.var) {
                to.tops.push(alias.var);
            }
            if info.is_input(alias.var) {
                to.inputs.push(alias);
            }
        }
    }

    /// What overwriting cells that may be these input nodes asks of the caller.
    pub(super) fn precondition(&self, inputs: &[Nodes], domain: &mut Domain<'_>) -> Precondition {
        if inputs.is_empty() {
            return Precondition::default();
        }
        Precondition::new(inputs, self.inputs_in_use(domain), domain)
    }

    /// The first of `places` where the top cell of `var` is dead, given that it is at the last.
    pub fn first_dead(
        facts: &'a ProcFacts<'a>,
        var: VarId,
        places: &[Place],
        domain: &mut Domain<'_>,
    ) -> Place {
        let is_live = |&place: &Place| {
            Self::at(facts, place).is_none_or(|liveness| liveness.blocker(var, domain).is_some())
        };
        places[places[..places.len() - 1].partition_point(is_live)]
    }

    /// Adds the nodes of the `wanted` variables that a part of the `terms` may be.
    pub fn add_parts(
        &self,
        terms: Nodes,
        wanted: impl Fn(VarId) -> bool,
        to: &mut Terms,
        domain: &mut Domain<'_>,
    ) {
        if wanted(terms.var) {
            to.add(terms, domain);
        }
        for edge in self.state.pairs.of(terms.var) {
            if wanted(edge.other) && !domain.has_root(to.of(edge.other)) {
                to.add(Nodes::new(edge.other, domain.image::<Term>(edge.links, terms.set)), domain);
            }
        }
    }

    /// What keeps the top cell of `var` live, if anything does.
    pub fn blocker(&self, var: VarId, domain: &mut Domain<'_>) -> Option<Blocker> {
        self.blocker_among(&self.aliases(self.info().root(var), |_| true, domain), domain)
    }

    /// Like [`Self::blocker`], for the cells that have these [aliases](Self::aliases).
    pub fn blocker_among(&self, aliases: &[Nodes], domain: &mut Domain<'_>) -> Option<Blocker> {
        let cells = aliases[0];
        let holders = aliases.iter().filter_map(|&alias| {
            let read = self.needs(alias.var).find(|(_, need)| need.may_read(alias.set, domain));
            let retry_use = || self.state.retry_use.may_hold(alias, domain).then_some(Use::OnRetry);
            let how = read.map(|(how, _)| how).or_else(retry_use)?;
            let is_unnamed = self.info().code.var(alias.var).name.is_none();
            Some((how, alias.var != cells.var, is_unnamed, alias.var))
        });
        let (how, holder) = match holders.min() {
            Some((how, .., holder)) => (how, holder),
            None => {
                self.state.escaped.may_hold(cells, domain).then_some((Use::Escaped, cells.var))?
            }
        };
        Some(Blocker { holder, how, at: self.point, next_use: NextUse::Unlocated })
    }

    pub(super) fn inputs_in_use(&self, domain: &mut Domain<'_>) -> Terms {
        self.terms_in_use(&self.info().inputs, domain)
    }

    /// The terms of `vars` that are, or are paired with, something in use. A variable of which
    /// anything is needed counts whole.
    pub fn terms_in_use(&self, vars: &[VarId], domain: &mut Domain<'_>) -> Terms {
        let is_in_use = |var| self.needs(var).next().is_some();
        let mut terms = Terms::default();
        for &var in vars {
            if is_in_use(var) {
                terms.add(self.info().root(var), domain);
                continue;
            }
            let mut set = self.state.escaped.of(var);
            for edge in self.state.pairs.of(var).iter().filter(|edge| is_in_use(edge.other)) {
                let ends = domain.own_ends(edge.links);
                set = domain.add::<Term>(set, ends);
            }
            terms.add(Nodes::new(var, set), domain);
        }
        for retry_use in self.state.retry_use.iter() {
            self.add_parts(retry_use, |var| vars.contains(&var), &mut terms, domain);
        }
        terms
    }

    fn needs(&self, var: VarId) -> impl Iterator<Item = (Use, Need)> {
        let elsewhere = self.facts.in_use.elsewhere(self.point);
        let all = std::iter::once((Use::Forward, self.forward)).chain(elsewhere);
        all.filter_map(move |(how, live)| Some((how, live.get(var)?)))
    }
}
