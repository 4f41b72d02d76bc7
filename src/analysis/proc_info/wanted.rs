//! Which cells some later goal could have, and so are worth following until they die.

use std::ops::RangeInclusive;

use ctgc_hlds::{Functor, Goal, GoalKind, Point, VarId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{ProcInfo, Shape, VarFacts};
use crate::analysis::Options;
use crate::analysis::domain::Domain;
use crate::analysis::liveness::data_flow::DataFlow;
use crate::analysis::summary::Summary;

/// A cell stops being a candidate for reuse when this many other cells have been deconstructed
/// since its variable was last named. Otherwise a long clause would keep pairs between all the
/// cells that it has ever deconstructed.
const MAX_DECONSTRUCTIONS_SINCE_NAMED: u32 = 24;
/// If a branched goal has more goals than this inside it, a cell that is deconstructed in one of its
/// branches is given up at the end of that branch. Otherwise the joins of a long chain of
/// if-then-elses would each carry the cells of all the branches below.
const MAX_BRANCHED_GOALS: u32 = 2048;

const END: Point = Point(u32::MAX);

/// Whether a dead cell may go back to the caller as a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::analysis) enum Giving {
    Never,
    /// Only if the cell is no part of an input.
    IfLocal,
    /// Also under a condition. The procedure hands back a term like the one that has lost the cell,
    /// as `pop` does. Any other procedure that reads a term would get a condition for nothing.
    Always,
}

impl ProcInfo<'_> {
    /// Whether a construction, a callee or the caller could have, at or after `point`,
    /// the variable's top cell.
    pub fn is_wanted(&self, var: VarId, point: Point) -> bool {
        let VarFacts { wanted_until, count_when_last_named, .. } = self.vars[var.index()];
        wanted_until >= Some(point)
            && self
                .deconstruction_count
                .get(point.index())
                .is_none_or(|&now| now <= count_when_last_named + MAX_DECONSTRUCTIONS_SINCE_NAMED)
    }

    pub fn giving(&self, var: VarId) -> Giving {
        self.vars[var.index()].giving
    }

    /// Fills in `deconstruction_count` for `goal` and the goals inside it. Takes the
    /// count before the goal, and gives the count after it.
    pub(super) fn count_deconstructions(&mut self, goal: &Goal, before: u32) -> u32 {
        self.deconstruction_count.push(before);
        let DataFlow { reads, binds, .. } = self.flows.of(goal.point);
        for var in reads.iter().chain(binds) {
            let last = &mut self.vars[var.index()].count_when_last_named;
            *last = before.max(*last);
        }
        match &goal.kind {
            GoalKind::Construct { .. } => return before,
            GoalKind::Call { .. } => return before + self.offers(goal.point).len() as u32,
            &GoalKind::Deconstruct { var, functor, .. } => {
                return before + u32::from(self.shape(var, functor).is_some());
            }
            _ => {}
        }
        let parts = goal.children();
        let (in_turn, alternatives) = match goal.kind {
            GoalKind::Switch { .. } => parts.split_at(0),
            GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => parts.split_at(1),
            _ => parts.split_at(parts.len()),
        };
        let start = in_turn.iter().fold(before, |now, part| self.count_deconstructions(part, now));
        let after = alternatives.iter().map(|part| self.count_deconstructions(part, start)).max();
        after.unwrap_or(start)
    }

    /// If the goal is branched and has more than [`MAX_BRANCHED_GOALS`] goals, the ranges of points
    /// that its branches cover.
    fn crowded_branches(&self, goal: &Goal) -> Vec<RangeInclusive<Point>> {
        if self.last_inside(goal.point).0 - goal.point.0 <= MAX_BRANCHED_GOALS {
            return Vec::new();
        }
        let span = |first: &Goal, last: &Goal| first.point..=self.last_inside(last.point);
        let parts = goal.children();
        match goal.kind {
            GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => {
                let fallbacks = parts[2..].iter().map(|part| span(part, part));
                [span(parts[0], parts[1])].into_iter().chain(fallbacks).collect()
            }
            GoalKind::Switch { .. } | GoalKind::Disj(_) => {
                parts.iter().map(|part| span(part, part)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// `callees` is indexed by program point, and has the callee's summary for each call.
    pub(super) fn find_wanted_cells(
        &mut self,
        options: &Options,
        callees: &[Option<&Summary>],
        domain: &mut Domain<'_>,
    ) {
        let allocations = self.goals.iter().filter_map(|g| Some((self.allocation(g)?, g.point)));
        let last_built: FxHashMap<Shape, Point> = allocations.collect();
        let mut last_passed = FxHashMap::default();
        for (goal, callee) in self.goals.iter().zip(callees).filter(|_| self.passes_tokens) {
            let takes = callee.iter().flat_map(|callee| callee.tokens.taken());
            last_passed.extend(takes.map(|taken| (taken.width, goal.point)));
        }
        let mut last_fit = FxHashMap::default();
        // A stack of the crowded branches that have not ended. The branch that holds the current
        // goal is on top.
        let mut crowded: Vec<RangeInclusive<Point>> = Vec::new();
        for point in (0..self.goals.len() as u32).map(Point) {
            let goal = self.goals[point.index()];
            while crowded.pop_if(|branch| *branch.end() < point).is_some() {}
            crowded.extend(self.crowded_branches(goal).into_iter().rev());
            for (var, functor) in self.cells_on_offer(goal) {
                let Some(cell) = self.shape(var, functor) else { continue };
                let last = *last_fit.entry(cell).or_insert_with(|| {
                    let fitting =
                        last_built.iter().filter(|&(&built, _)| cell.fits(built, self.constraint));
                    fitting
                        .map(|(_, &point)| point)
                        .max()
                        .max(last_passed.get(&cell.width).copied())
                });
                let giving = match (self.find_giving(var, domain), &goal.kind) {
                    // A caller that knows the functor offers such a cell itself.
                    (Giving::Always, GoalKind::Call { .. }) if self.is_input(var) => Giving::Never,
                    (giving, _) => giving,
                };
                let last =
                    if options.cell_cache || giving != Giving::Never { Some(END) } else { last };
                let last = last.map(|last| crowded.last().map_or(last, |it| last.min(*it.end())));
                let facts = &mut self.vars[var.index()];
                facts.wanted_until = last.filter(|&last| last > point).max(facts.wanted_until);
                facts.giving = if giving == Giving::Never { facts.giving } else { giving };
            }
        }
    }

    /// The cells whose functor the goal shows, by a deconstruction or as an offer at a call.
    pub fn cells_on_offer(&self, goal: &Goal) -> SmallVec<[(VarId, Functor); 2]> {
        match *self.kind(goal) {
            GoalKind::Deconstruct { var, functor, .. } => [(var, functor)].into_iter().collect(),
            GoalKind::Call { .. } => {
                self.offers(goal.point).iter().map(|it| (it.var, it.functor)).collect()
            }
            _ => SmallVec::new(),
        }
    }

    /// Whether cells of the variable may go back to the caller.
    pub fn find_giving(&self, var: VarId, domain: &mut Domain<'_>) -> Giving {
        if !self.gives_tokens || !self.is_tracked(var) {
            return Giving::Never;
        }
        let whole = self.wholes_of(var).last().unwrap_or(self.original(var));
        let [own, outer] = [var, whole].map(|var| self.variable(var).ty);
        let is_handed_back = self.outputs().any(|output| {
            let ty = self.variable(output).ty;
            let root = self.root_selector(output, domain);
            ty == own
                || (ty == outer && self.is_input(whole))
                || (!domain.selectors.is_vast(root) && domain.selectors.types().holds(ty, own))
        });
        match (is_handed_back, self.is_input(whole)) {
            (true, _) => Giving::Always,
            (false, false) => Giving::IfLocal,
            (false, true) => Giving::Never,
        }
    }
}
