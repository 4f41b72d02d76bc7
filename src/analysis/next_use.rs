//! Finds the goal that keeps a missed cell live. Reports, queries and explanations all name it.
//!
//! The goal is the first one that can run after the site of the miss and needs the cell, through the
//! variable that holds the cell. A goal that reads only other cells of that variable does not count:
//! in `bump_all(Xs, Ys), length(Xs, N), sum(Xs, S)`, the elements of Xs are next used by `sum`.

use ctgc_hlds::{GoalKind, Point, Step};
use serde::{Deserialize, Serialize};

use super::analyser::Findings;
use super::domain::{Domain, Nodes};
use super::layout::Layout;
use super::liveness::need::{Need, NeededVars};
use super::reuse::{Blocker, LivenessAt, Miss, Place, ProcFacts, Reason, Use};
use super::summary::Callees;

/// How many goals that name the variable are tried. The bound keeps long clauses linear.
const MAX_MENTIONS: usize = 256;

/// What needs a missed cell, seen from the site of the miss.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum NextUse {
    /// This goal, which is the site itself or can run after the site.
    Goal(Point),
    /// No single goal: the caller, a choice point, or whatever the cell has escaped to.
    Unlocated,
    /// Nothing any more. The cell was given up earlier, because it was in use at the end of the
    /// branch that takes it apart.
    Past,
}

/// Searches one procedure.
pub(super) struct UseFinder<'a, 't> {
    pub facts: &'a ProcFacts<'a>,
    pub callees: &'a Callees<'a>,
    pub layout: &'a Layout<'a>,
    pub domain: &'a mut Domain<'t>,
}

/// Fills in the next use of each miss that [`Findings::misses`] gives.
pub(super) fn locate_next_uses(
    findings: &mut Findings,
    facts: &ProcFacts<'_>,
    callees: &Callees<'_>,
    domain: &mut Domain<'_>,
) {
    let mut layout = None;
    for miss in &mut findings.conditional.as_mut().unwrap_or(&mut findings.plain).missed {
        if let Reason::Live(
            blocker @ Blocker { how: Use::Forward | Use::OnFailure | Use::InParallel, .. },
        ) = miss.reason
        {
            let layout = layout.get_or_insert_with(|| Layout::new(facts.info.code));
            let next_use = UseFinder { facts, callees, layout, domain }.of_miss(miss, blocker);
            miss.reason = Reason::Live(Blocker { next_use, ..blocker });
        }
    }
}

impl UseFinder<'_, '_> {
    /// The first goal that needs the cells, of those that the success of the goal at `point` leads
    /// to or, if `how` says so, its failure; or of those that run in parallel with it.
    pub fn after(&mut self, cells: &[Nodes], point: Point, how: Use) -> Option<Point> {
        let layout = self.layout;
        let var = cells.first()?.var;
        if how == Use::InParallel {
            let mentions = layout.mentions(var).iter().copied().take(MAX_MENTIONS);
            let mut parallel = mentions.filter(|&at| layout.are_parallel(at, point));
            return parallel.find(|&at| self.is_needed_by(cells, at));
        }
        let mentions = layout.later_mentions(var, point, how);
        mentions.take(MAX_MENTIONS).find(|&at| self.is_needed_by(cells, at))
    }

    fn of_miss(&mut self, miss: &Miss, blocker: Blocker) -> NextUse {
        let held = self.held_cells(miss, blocker);
        if held.is_empty() && blocker.at != miss.site {
            return NextUse::Past;
        }
        let is_construction = miss.condition.is_none();
        if is_construction && blocker.how == Use::Forward && self.is_needed_by(&held, miss.site) {
            return NextUse::Goal(miss.site);
        }
        self.after(&held, miss.site, blocker.how).map_or(NextUse::Unlocated, NextUse::Goal)
    }

    /// The nodes of the holder that may be the missed cells, and are in use at the site.
    fn held_cells(&mut self, miss: &Miss, Blocker { holder, how, .. }: Blocker) -> Vec<Nodes> {
        let ProcFacts { info, local_use, .. } = self.facts;
        let Some(liveness) = LivenessAt::at(self.facts, Place::Before(miss.site)) else {
            return Vec::new();
        };
        let call = info.instantiation(miss.site).zip(miss.condition);
        let (missed, forward) = match (&self.layout.goal(miss.site).kind, call) {
            (GoalKind::Call { args, .. }, Some((callee, number))) => {
                let conditions = callee.conditions(self.callees, self.domain);
                let cells = conditions.each.get(number).map_or(&[][..], |it| &it.cells);
                (info.at_call(args, cells).collect(), local_use.after(miss.site))
            }
            _ => (vec![info.root(miss.var)], local_use.before(miss.site)),
        };
        let mut held = Vec::new();
        for cells in missed {
            held.extend(liveness.aliases(cells, |var| var == holder, self.domain));
        }
        held.retain(|cells| {
            let mut has = |live: &NeededVars| {
                live.get(holder).is_some_and(|need| need.may_read(cells.set, self.domain))
            };
            match how {
                Use::Forward => has(forward),
                _ => local_use
                    .elsewhere(miss.site, info.failures.before(miss.site))
                    .any(|(own, live)| own == how && has(live)),
            }
        });
        held
    }

    /// Whether the goal itself reads one of the cells, or hands one to a variable that is in use.
    fn is_needed_by(&mut self, all: &[Nodes], point: Point) -> bool {
        let reads = self.facts.info.flow(point).reads;
        all.iter().any(|&cells| reads.contains(&cells.var) && self.needs(point, cells))
    }

    fn needs(&mut self, point: Point, cells: Nodes) -> bool {
        let info = &self.facts.info;
        let after = self.facts.local_use.after(point);
        let domain = &mut *self.domain;
        let reads = |need: Option<Need>, domain: &mut Domain<'_>| {
            need.is_some_and(|need| need.may_read(cells.set, domain))
        };
        let top = Some(Need::Cells(info.root(cells.var).set));
        match &self.layout.goal(point).kind {
            GoalKind::Assign { to, .. } => reads(after.get(*to), domain),
            GoalKind::Construct { var, .. } | GoalKind::Closure { var, .. } => {
                after.get(*var).is_some()
            }
            GoalKind::Switch { .. } => reads(top, domain),
            GoalKind::Deconstruct { functor, args, .. } => {
                let root = info.root_selector(cells.var, domain);
                let mut fields = args.iter().zip(0..).filter(|&(&arg, _)| info.is_tracked(arg));
                reads(top, domain)
                    || fields.any(|(&arg, index)| {
                        let Some(need) = after.get(arg) else { return false };
                        let field = domain.selectors.push(root, Step::Field(*functor, index));
                        reads(Some(Need::Cells(domain.under(field, need.cells()))), domain)
                    })
            }
            GoalKind::Call { args, .. } if let Some(callee) = info.instantiation(point) => {
                let needs = callee.reads(self.callees, domain);
                args.iter()
                    .zip(&needs.all)
                    .any(|(&arg, &need)| arg == cells.var && reads(need, domain))
            }
            _ => true,
        }
    }
}
