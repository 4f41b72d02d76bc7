//! The order of a conjunction: always the first goal that can run.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use ctgc_hlds::VarId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::wait::{Reason, Stop, Wait};
use super::{ModeChecker, TypedGoal};
use crate::fault::Result;
use crate::goal::{Kind, Purity};
use crate::moded::Goal;
use crate::typing::Atom;

/// How often a goal may have to wait before it is tried only when nothing else can run.
const MAX_DELAYS: u32 = 32;

impl<'a> ModeChecker<'a> {
    /// Schedules `goals`, and adds the moded goals to `out`. The goals after one that cannot
    /// succeed are dropped.
    pub(super) fn conjunction(
        &mut self,
        goals: &[&'a TypedGoal],
        out: &mut Vec<Goal>,
    ) -> Result<(), Stop> {
        let mut untried = 0..goals.len();
        let mut woken = BinaryHeap::new();
        let mut late = BTreeSet::new();
        let mut delayed: BTreeMap<usize, Box<Wait>> = BTreeMap::new();
        let mut waiting_on: FxHashMap<VarId, Vec<usize>> = FxHashMap::default();
        while self.reachable {
            let index = match woken.pop().map(|Reverse(index)| index).or_else(|| untried.next()) {
                Some(index)
                    if goals[index].purity == Purity::Pure
                        && self.delays(goals[index]) > MAX_DELAYS =>
                {
                    late.insert(index);
                    continue;
                }
                next => match next.or_else(|| late.pop_first()) {
                    Some(index) => index,
                    None => break,
                },
            };
            let mark = self.trail.len();
            let length = out.len();
            match self.goal(goals[index], out) {
                Ok(()) if delayed.is_empty() => {}
                Ok(()) => {
                    let changed =
                        self.trail[mark..].iter().filter_map(|(var, _)| waiting_on.remove(var));
                    woken.extend(
                        changed.flatten().filter(|it| delayed.remove(it).is_some()).map(Reverse),
                    );
                }
                Err(Stop::Wait(wait)) => {
                    self.undo(mark);
                    out.truncate(length);
                    wait.vars
                        .iter()
                        .for_each(|&var| waiting_on.entry(var).or_default().push(index));
                    delayed.insert(index, wait);
                }
                Err(fatal) => return Err(fatal),
            }
        }
        let stuck: Vec<_> = delayed.iter().map(|(&index, wait)| (goals[index], &**wait)).collect();
        // A unification is usually stuck because of some other goal, so other goals are blamed
        // first.
        let blamed = stuck
            .iter()
            .map(|&(_, wait)| wait)
            .min_by_key(|wait| wait.reason == Reason::Unification);
        let Some(blamed) = blamed.filter(|_| self.reachable) else { return Ok(()) };
        let mut vars: smallvec::SmallVec<_> =
            stuck.iter().flat_map(|(_, wait)| wait.vars.clone()).collect();
        vars.sort_unstable();
        vars.dedup();
        let reason = if self.fills_in_a_term(&stuck) { Reason::PartialTerm } else { blamed.reason };
        Err(Stop::wait_any(vars, blamed.culprit, blamed.span, reason))
    }

    /// Whether the stuck goals seem to need partial instantiation: one goal builds a term with free
    /// arguments or aliases two free variables, and another would fill in the rest.
    fn fills_in_a_term(&self, stuck: &[(&TypedGoal, &Wait)]) -> bool {
        let mut subjects = FxHashSet::default();
        stuck.iter().any(|(goal, wait)| match goal.kind {
            _ if wait.reason == Reason::PartialTerm => true,
            Kind::Atom(Atom::Unify(left, _)) => !subjects.insert(left),
            Kind::Atom(_) => false,
            _ => wait.reason == Reason::Unification && stuck.len() > 1,
        })
    }
}
