//! The order of a conjunction: always the first goal that can run.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use ctgc_hlds::VarId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::wait::{Reason, Stop, Wait};
use super::{Checker, Source};
use crate::fault::Result;
use crate::goal::{Kind, Purity};
use crate::moded::Goal;
use crate::typing::Atom;

/// How often a goal may have to wait before it is tried only when nothing else can run.
const PATIENCE: u32 = 32;

impl<'a> Checker<'a> {
    /// The goals after one that cannot succeed are dropped.
    pub(super) fn conjunction(
        &mut self,
        goals: &[&'a Source],
        out: &mut Vec<Goal>,
    ) -> Result<(), Stop> {
        let mut untried = 0..goals.len();
        let (mut woken, mut late) = (BinaryHeap::new(), BTreeSet::new());
        let mut delayed: BTreeMap<usize, Box<Wait>> = BTreeMap::new();
        let mut sleepers: FxHashMap<VarId, Vec<usize>> = FxHashMap::default();
        while self.reachable {
            let index = match woken.pop().map(|Reverse(index)| index).or_else(|| untried.next()) {
                Some(index)
                    if goals[index].purity == Purity::Pure
                        && self.delays(goals[index]) > PATIENCE =>
                {
                    late.insert(index);
                    continue;
                }
                next => match next.or_else(|| late.pop_first()) {
                    Some(index) => index,
                    None => break,
                },
            };
            let (mark, length) = (self.trail.len(), out.len());
            match self.goal(goals[index], out) {
                Ok(()) if delayed.is_empty() => {}
                Ok(()) => {
                    let changed =
                        self.trail[mark..].iter().filter_map(|(var, _)| sleepers.remove(var));
                    woken.extend(
                        changed.flatten().filter(|it| delayed.remove(it).is_some()).map(Reverse),
                    );
                }
                Err(Stop::Wait(wait)) => {
                    self.undo(mark);
                    out.truncate(length);
                    wait.vars.iter().for_each(|&var| sleepers.entry(var).or_default().push(index));
                    delayed.insert(index, wait);
                }
                Err(fatal) => return Err(fatal),
            }
        }
        let stuck: Vec<_> = delayed.iter().map(|(&index, wait)| (goals[index], &**wait)).collect();
        // A unification is usually stuck because of some other goal, so that one is blamed.
        let blamed =
            stuck.iter().map(|it| it.1).min_by_key(|wait| wait.reason == Reason::Unification);
        let Some(blamed) = blamed.filter(|_| self.reachable) else { return Ok(()) };
        let mut vars: smallvec::SmallVec<_> =
            stuck.iter().flat_map(|it| it.1.vars.clone()).collect();
        vars.sort_unstable();
        vars.dedup();
        let reason = if self.fills_in_a_term(&stuck) { Reason::PartialTerm } else { blamed.reason };
        Err(Stop::wait_any(vars, blamed.culprit, blamed.span, reason))
    }

    /// Whether the stuck goals look as if one builds a term with holes, or makes two free
    /// variables one, and another would go on from there.
    fn fills_in_a_term(&self, stuck: &[(&Source, &Wait)]) -> bool {
        let mut subjects = FxHashSet::default();
        stuck.iter().any(|(goal, wait)| match goal.kind {
            _ if wait.reason == Reason::PartialTerm => true,
            Kind::Atom(Atom::Unify(left, _)) => !subjects.insert(left),
            Kind::Atom(_) => false,
            _ => wait.reason == Reason::Unification && stuck.len() > 1,
        })
    }
}
