//! Decides which versions exist, top-down from the procedures that anyone may call.
//!
//! A version is a set of its procedure's conditions, and has the reuses that need no others. Each
//! call in it asks for the version of the callee with the conditions that it can then grant. Sets
//! that allow the same reuses are one version. Past the bound on versions, a call goes to the
//! largest that exists within its set.

use std::collections::VecDeque;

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

/// Gives the versions of each procedure, by number: 0 is the plain one, and 1 has every reuse.
/// `is_root` says whose version 1 is kept though no call here asks for it.
pub(crate) fn plan_versions(
    outcomes: &[Outcome],
    index_of: impl Fn(ProcName) -> usize,
    is_root: impl Fn(usize) -> bool,
    max_versions: usize,
) -> Vec<Vec<Planned>> {
    let versions = outcomes.iter().map(first_versions).collect();
    let mut planner = Planner {
        outcomes,
        versions,
        reached: FxHashSet::default(),
        pending: VecDeque::new(),
        max_versions,
    };
    for is_used in [true, false] {
        for index in 0..outcomes.len() {
            planner.reach(index, 0, is_used);
            if planner.versions[index].len() > 1 && (is_root(index) || !is_used) {
                planner.reach(index, 1, is_used);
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
    reached: FxHashSet<(usize, usize)>,
    pending: VecDeque<(usize, usize)>,
    max_versions: usize,
}

impl Planner<'_> {
    fn reach(&mut self, index: usize, number: usize, is_used: bool) {
        if self.reached.insert((index, number)) {
            self.versions[index][number].is_used = is_used;
            self.pending.push_back((index, number));
        }
    }

    /// The number of the version for a call that grants these conditions.
    fn find(&mut self, index: usize, granted: &ConditionSet) -> usize {
        let versions = &mut self.versions[index];
        if let Some(choices) = conditional(&self.outcomes[index]) {
            let conditions = needed(choices, granted);
            if versions.len() < self.max_versions
                && versions.iter().all(|v| v.conditions != conditions)
            {
                versions.push(Planned { conditions, ..Planned::default() });
            }
        }
        granted
            .nearest(versions.iter().map(|version| &version.conditions))
            .map_or(0, |found| found.0)
    }
}

/// The plain version, and then those that a summary has fixed, or else the one with every reuse.
fn first_versions(outcome: &Outcome) -> Vec<Planned> {
    let all = (0..outcome.summary.conditions.len()).collect();
    let full =
        conditional(outcome).map(|choices| needed(choices, &all)).filter(|set| !set.is_empty());
    let sets =
        [ConditionSet::default()].into_iter().chain(full).chain(outcome.summary.versions.clone());
    sets.map(|conditions| Planned { conditions, ..Planned::default() }).collect()
}

fn conditional(outcome: &Outcome) -> Option<&Choices> {
    outcome.findings.as_ref()?.conditional.as_ref()
}

/// The granted conditions that some reuse makes use of.
fn needed(choices: &Choices, granted: &ConditionSet) -> ConditionSet {
    choices.needs().filter(|needs| needs.is_subset(granted)).flat_map(ConditionSet::iter).collect()
}
