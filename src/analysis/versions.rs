//! Decides which versions exist, top-down from the procedures that anyone may call.
//!
//! A version is a set of its procedure's conditions, and has the reuses that need no others. Each
//! call in it asks for the version of the callee with the conditions that it can then grant. Sets
//! that allow the same reuses are one version. Past the bound on versions, a call goes to the
//! largest that exists within its set.
//!
//! Code that was made in another run calls versions by number. Each such number keeps a version that
//! asks no more than that code grants, so it stays correct when the procedure's conditions change.

use std::collections::{BTreeMap, VecDeque};

use ctgc_hlds::{Point, ProcName, Version};
use rustc_hash::{FxHashMap, FxHashSet};

use super::analyser::Outcome;
use super::reuse::{Choices, ConditionSet};

/// One version of a procedure.
#[derive(Clone, Debug, Default)]
pub(crate) struct Planned {
    pub conditions: ConditionSet,
    /// The calls that do not go to a plain version.
    pub calls: FxHashMap<Point, Version>,
    /// Whether anything may call it. If not, it only shows what callers could have.
    pub is_used: bool,
}

impl Planned {
    /// The choices that this version draws on.
    pub fn choices<'o>(&self, outcome: &'o Outcome) -> Option<&'o Choices> {
        let findings = outcome.findings.as_ref()?;
        if self.conditions.is_empty() {
            Some(&findings.plain)
        } else {
            findings.conditional.as_ref()
        }
    }
}

/// What the code of modules that are analysed apart asks of a procedure.
#[derive(Default)]
pub(crate) struct Asked {
    /// For each reuse version that it calls, the conditions that all those calls meet.
    pub linked: BTreeMap<usize, ConditionSet>,
    /// The sets that its calls would like versions for.
    pub requests: Vec<ConditionSet>,
}

/// Gives the versions of each procedure, by number: 0 is the plain one, and 1 has every reuse unless
/// that number is `asked` for. `is_root` says whose version with every reuse is kept though no call
/// here asks for it.
pub(crate) fn plan_versions(
    outcomes: &[Outcome],
    index_of: impl Fn(ProcName) -> usize,
    is_root: impl Fn(usize) -> bool,
    asked: impl Fn(usize) -> Asked,
    max_versions: usize,
) -> Vec<Vec<Planned>> {
    let mut planner = Planner {
        outcomes,
        versions: Vec::new(),
        vacant: Vec::new(),
        reached: FxHashSet::default(),
        pending: VecDeque::new(),
        max_versions,
    };
    (0..outcomes.len()).for_each(|index| planner.start(index, asked(index)));
    for is_used in [true, false] {
        for index in 0..outcomes.len() {
            planner.reach(index, 0, is_used);
            if let Some(full) =
                fullest(&planner.versions[index]).filter(|_| is_root(index) || !is_used)
            {
                planner.reach(index, full, is_used);
            }
        }
        while let Some((index, number)) = planner.pending.pop_front() {
            let version = planner.versions[index][number].clone();
            for site in
                version.choices(&outcomes[index]).iter().flat_map(|choices| &choices.indirect)
            {
                let granted =
                    site.grants.iter().filter(|grant| grant.needs.is_subset(&version.conditions));
                let callee = index_of(site.callee);
                let target = planner.find(callee, &granted.map(|grant| grant.condition).collect());
                if target > 0 {
                    planner.reach(callee, target, is_used);
                    planner.versions[index][number].calls.insert(site.call, Version(target as u32));
                }
            }
        }
    }
    planner.versions
}

struct Planner<'a> {
    outcomes: &'a [Outcome],
    versions: Vec<Vec<Planned>>,
    /// For each procedure, the numbers below a linked one that no version has yet, from the highest.
    vacant: Vec<Vec<usize>>,
    reached: FxHashSet<(usize, usize)>,
    pending: VecDeque<(usize, usize)>,
    max_versions: usize,
}

impl Planner<'_> {
    /// Makes the versions that a summary has fixed, or else those that are linked to, the one with
    /// every reuse, and those that are requested.
    fn start(&mut self, index: usize, asked: Asked) {
        let outcome = &self.outcomes[index];
        let planned = |conditions| Planned { conditions, ..Planned::default() };
        let sets = [ConditionSet::default()].into_iter().chain(outcome.summary.versions.clone());
        let mut versions: Vec<_> = sets.map(planned).collect();
        let linked_up_to = asked.linked.keys().last().map_or(0, |last| last + 1);
        let vacant =
            (versions.len()..linked_up_to).rev().filter(|it| !asked.linked.contains_key(it));
        self.vacant.push(vacant.collect());
        versions.resize_with(linked_up_to.max(versions.len()), Planned::default);
        for (&number, met) in &asked.linked {
            versions[number].conditions =
                conditional(outcome).map(|it| needed(it, met)).unwrap_or_default();
        }
        self.versions.push(versions);
        asked.linked.keys().for_each(|&number| self.reach(index, number, true));
        // The bound gives way here, or a linked version could keep a better one out for good.
        self.make(index, &(0..outcome.summary.conditions.len()).collect(), usize::MAX);
        for request in &asked.requests {
            let number = self.find(index, request);
            self.reach(index, number, true);
        }
    }

    fn make(&mut self, index: usize, granted: &ConditionSet, most: usize) {
        let Some(choices) = conditional(&self.outcomes[index]) else { return };
        let (versions, conditions) = (&mut self.versions[index], needed(choices, granted));
        if versions.iter().all(|version| version.conditions != conditions) {
            let version = Planned { conditions, ..Planned::default() };
            match self.vacant[index].pop() {
                Some(number) => versions[number] = version,
                None if versions.len() < most => versions.push(version),
                None => {}
            }
        }
    }

    fn reach(&mut self, index: usize, number: usize, is_used: bool) {
        if self.reached.insert((index, number)) {
            self.versions[index][number].is_used = is_used;
            self.pending.push_back((index, number));
        }
    }

    /// The number of the version for a call that grants these conditions.
    fn find(&mut self, index: usize, granted: &ConditionSet) -> usize {
        self.make(index, granted, self.max_versions);
        let sets = self.versions[index].iter().map(|version| &version.conditions);
        granted.nearest(sets).map_or(0, |found| found.0)
    }
}

/// The number of the version with the most conditions, if any has one.
pub(crate) fn fullest(versions: &[Planned]) -> Option<usize> {
    let sizes = versions.iter().map(|version| version.conditions.iter().len()).enumerate();
    sizes.filter(|it| it.1 > 0).min_by_key(|it| std::cmp::Reverse(it.1)).map(|it| it.0)
}

/// Whether a call that grants these conditions can get a version with more reuse than the plain one.
pub(crate) fn gains(callee: &Outcome, granted: &ConditionSet) -> bool {
    conditional(callee).is_some_and(|choices| !needed(choices, granted).is_empty())
        || granted.nearest(callee.summary.versions.iter()).is_some_and(|found| !found.1.is_empty())
}

fn conditional(outcome: &Outcome) -> Option<&Choices> {
    outcome.findings.as_ref()?.conditional.as_ref()
}

/// The granted conditions that some reuse makes use of.
fn needed(choices: &Choices, granted: &ConditionSet) -> ConditionSet {
    choices.needs().filter(|needs| needs.is_subset(granted)).flat_map(ConditionSet::iter).collect()
}
