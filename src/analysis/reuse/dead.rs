//! Whether a cell is dead.
//!
//! A cell is dead when its variable is not in use, the cell has not escaped, and the cell is paired
//! with nothing in use. That settles the local part. The global part becomes a condition on
//! callers, which names the input nodes that the cell may be (Palias) and the input nodes that are
//! still needed (Plive).

use ctgc_hlds::{Point, Step, VarId};
use smallvec::{SmallVec, smallvec};

use super::conditions::Precondition;
use super::{Blocker, Place, ProcFacts, Use};
use crate::analysis::NextUse;
use crate::analysis::body::failure::MayFail;
use crate::analysis::domain::nodes::Terms;
use crate::analysis::domain::{Cell, Domain, Nodes, SelectorSetId, Term};
use crate::analysis::liveness::need::{Need, NeededVars};
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::sharing::State;

type Aliases = SmallVec<[Nodes; 16]>;

/// The nodes that an overwrite of some cells may change.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Footprint {
    /// The variables whose top cell may be overwritten. For the top cell of one variable, that variable
    /// comes first.
    pub tops: SmallVec<[VarId; 4]>,
    /// The input nodes that may be overwritten: Palias.
    pub inputs: SmallVec<[Nodes; 2]>,
}

/// The forward use, the backward use and the aliases at one place, which together say what is live
/// there.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct LivenessAt<'a> {
    facts: &'a ProcFacts<'a>,
    state: &'a State,
    forward: &'a NeededVars,
    /// The goal whose backward use applies.
    point: Point,
    /// The enclosing conditions whose else branches can still run.
    pub(super) may_fail: MayFail,
}

impl<'a> LivenessAt<'a> {
    /// `None` if the place cannot be reached.
    pub fn at(facts: &'a ProcFacts<'a>, place: Place) -> Option<Self> {
        let (state, forward, point) = match place {
            Place::Before(point) => {
                (facts.trace.before(point)?, facts.local_use.before(point), point)
            }
            Place::After(point) => (facts.trace.after(point)?, facts.local_use.after(point), point),
        };
        Some(Self { facts, state, forward, point, may_fail: facts.info.may_fail(place) })
    }

    /// Liveness inside a call: the pairs from before the call, and the use after the call. The
    /// callee's own use is in the callee's conditions, and the call's outputs have no pairs yet.
    pub fn during(facts: &'a ProcFacts<'a>, call: Point) -> Option<Self> {
        Some(Self { forward: facts.local_use.after(call), ..Self::at(facts, Place::Before(call))? })
    }

    /// Liveness inside a call, once the callee can no longer fail.
    pub fn past_last_failure(self) -> Self {
        Self { may_fail: self.facts.info.failures.after(self.point), ..self }
    }

    /// Liveness at the end of one branch of the goal at `branched`, when the other branches can no
    /// longer be tried.
    pub fn leaving(facts: &'a ProcFacts<'a>, branch: Point, branched: Point) -> Option<Self> {
        Some(Self { point: branched, ..Self::at(facts, Place::After(branch))? })
    }

    /// Liveness as the procedure's caller sees it, if the caller has this state and needs
    /// `forward`.
    pub fn outside(facts: &'a ProcFacts<'a>, state: &'a State, forward: &'a NeededVars) -> Self {
        Self { facts, state, forward, point: facts.info.code.goal.point, may_fail: MayFail::ALL }
    }

    pub fn info(&self) -> &'a ProcInfo<'a> {
        &self.facts.info
    }

    /// The nodes of the `wanted` variables that one of the `cells` may be. If their own variable is
    /// wanted, the `cells` come first.
    pub fn aliases(
        &self,
        cells: Nodes,
        wanted: impl Fn(VarId) -> bool,
        domain: &mut Domain<'_>,
    ) -> Aliases {
        let info = self.info();
        let var = cells.var;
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

    /// What overwriting the top cell of `var` may change.
    pub(super) fn footprint(&self, var: VarId, domain: &mut Domain<'_>) -> Footprint {
        let mut footprint = Footprint::default();
        let aliases = self.aliases(self.info().root(var), |_| true, domain);
        self.add_footprint(&aliases, &mut footprint, domain);
        footprint
    }

    /// Adds to a footprint the cells whose [aliases](Self::aliases) are given.
    pub(super) fn add_footprint(
        &self,
        aliases: &[Nodes],
        to: &mut Footprint,
        domain: &mut Domain<'_>,
    ) {
        let info = self.info();
        for &alias in aliases {
            if domain.has_top(alias.set) && !info.is_part_of(aliases[0].var, alias.var) {
                to.tops.push(alias.var);
            }
            if info.is_input(alias.var) {
                to.inputs.push(alias);
            }
        }
        for arrays in self.facts.trace.updated_inputs.iter() {
            to.inputs.extend(possible_elements(arrays, aliases[0].set, domain));
        }
    }

    /// What an overwrite asks of the caller, if the cells may be these input nodes.
    pub(super) fn precondition(&self, inputs: &[Nodes], domain: &mut Domain<'_>) -> Precondition {
        if inputs.is_empty() {
            return Precondition::default();
        }
        Precondition::new(inputs, self.inputs_in_use(domain), domain)
    }

    /// The first of `places` at which the top cell of `var` is dead. The cell must be dead at the
    /// last place.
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

    /// Adds to `to` the nodes of the `wanted` variables that may be the `terms`, or lie inside
    /// them.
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

    /// Whether the goals ahead read the top cell of `var` under that name, or in a term that `var` is a
    /// part of. The cell has then been in use ever since it was bound, on every path to this place.
    pub(super) fn is_read_later(&self, var: VarId, domain: &mut Domain<'_>) -> bool {
        let info = self.info();
        self.forward.get(var).is_some_and(|need| need.may_read(info.root(var).set, domain))
            || info.wholes_of(var).any(|whole| self.forward.get(whole) == Some(Need::All))
    }

    /// What keeps the top cell of `var` live, if anything does.
    pub fn blocker(&self, var: VarId, domain: &mut Domain<'_>) -> Option<Blocker> {
        self.blocker_among(&self.aliases(self.info().root(var), |_| true, domain), domain)
    }

    /// Like [`Self::blocker`], for the cells whose [aliases](Self::aliases) are given.
    pub fn blocker_among(&self, aliases: &[Nodes], domain: &mut Domain<'_>) -> Option<Blocker> {
        let cells = aliases[0];
        let holders = aliases.iter().filter_map(|&alias| {
            let read = self.needs(alias.var).find(|(_, need)| need.may_read(alias.set, domain));
            let retry_use = || self.state.retry_use.may_hold(alias, domain).then_some(Use::OnRetry);
            let how = read.map(|(how, _)| how).or_else(retry_use)?;
            let is_unnamed = self.info().variable(alias.var).name.is_none();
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
        self.terms_in_use(&self.info().inputs, |_| true, domain)
    }

    /// The terms of `vars` that are, or are paired with, something that is in use in a way that
    /// `counts`. If anything of a variable is needed, the whole variable counts.
    pub fn terms_in_use(
        &self,
        vars: &[VarId],
        counts: impl Fn(Use) -> bool,
        domain: &mut Domain<'_>,
    ) -> Terms {
        let is_in_use = |var| self.needs(var).any(|(how, _)| counts(how));
        let mut terms = Terms::default();
        for &var in vars {
            if is_in_use(var) {
                terms.add(self.info().root(var), domain);
                continue;
            }
            let mut set = match counts(Use::Escaped) {
                true => self.state.escaped.of(var),
                false => SelectorSetId::EMPTY,
            };
            for edge in self.state.pairs.of(var).iter().filter(|edge| is_in_use(edge.other)) {
                let ends = domain.own_ends(edge.links);
                set = domain.add::<Term>(set, ends);
            }
            terms.add(Nodes::new(var, set), domain);
        }
        for needed in self.state.retry_use.iter().filter(|_| counts(Use::OnRetry)) {
            self.add_parts(needed, |var| vars.contains(&var), &mut terms, domain);
        }
        terms
    }

    fn needs(&self, var: VarId) -> impl Iterator<Item = (Use, Need)> {
        let elsewhere = self.facts.local_use.elsewhere(self.point, self.may_fail);
        let all = std::iter::once((Use::Forward, self.forward)).chain(elsewhere);
        all.filter_map(move |(how, live)| Some((how, live.get(var)?)))
    }
}

/// The elements of those input `arrays` into which the procedure may have stored one of the `cells`.
/// No pair records that an input holds what is stored in it.
fn possible_elements(
    arrays: Nodes,
    cells: SelectorSetId,
    domain: &mut Domain<'_>,
) -> Option<Nodes> {
    let mut elements = Vec::new();
    for array in domain.members(arrays.set).to_vec() {
        let element = domain.element_type(array);
        let may_hold = domain.members(cells).to_vec().into_iter().any(|cell| {
            let Some((element, cell)) = element.zip(domain.selectors.end_type(cell)) else {
                return true;
            };
            let types = domain.selectors.types();
            let contents = types.contents(element);
            element == cell
                || contents.opaque
                || contents.hidden_field
                || contents.undefined
                || types.holds(element, cell)
        });
        if may_hold {
            elements.push(domain.selectors.push(array, Step::Below(None)));
        }
    }
    (!elements.is_empty()).then(|| Nodes::new(arrays.var, domain.set(elements)))
}
