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

use ctgc_hlds::{Point, Version};
use rustc_hash::FxHashMap;

use super::analyser::Outcome;
use super::reuse::{ConditionSet, Decisions, Grant};

/// One version of a procedure.
#[derive(Clone, Debug, Default)]
pub(crate) struct PlannedVersion {
    pub conditions: ConditionSet,
    /// The calls that do not go to a plain version.
    pub calls: FxHashMap<Point, Version>,
    /// Whether anything may call it. If not, it only shows what callers could have.
    pub is_used: bool,
    is_reached: bool,
}

impl PlannedVersion {
    /// The choices that this version draws on.
    pub fn decisions<'o>(&self, outcome: &'o Outcome) -> Option<&'o Decisions> {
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
pub(crate) struct VersionRequests {
    /// For each reuse version that it calls, the conditions that all those calls meet.
    pub linked: BTreeMap<usize, ConditionSet>,
    /// The sets that its calls would like versions for.
    pub requests: Vec<ConditionSet>,
}

/// The procedures of a program, by number, as far as their versions depend on them.
pub(crate) trait Plannable {
    /// Every number once. An earlier procedure gets its way when a callee's versions run out.
    fn order(&self) -> Vec<usize>;

    /// Each set of conditions that one of its reuses needs.
    fn needs(&self, index: usize) -> &[ConditionSet];

    /// The calls that grant anything, each with its callee: those of the plain version, or of the
    /// others.
    fn calls(&self, index: usize, is_plain: bool)
    -> impl Iterator<Item = (Point, usize, &[Grant])>;

    /// Whether its version with every reuse is kept though no call here asks for it.
    fn is_root(&self, index: usize) -> bool;

    /// The reuse versions that a summary file has fixed.
    fn fixed(&self, _index: usize) -> &[ConditionSet] {
        &[]
    }

    fn asked(&self, _index: usize) -> VersionRequests {
        VersionRequests::default()
    }
}

/// Gives the versions of each procedure, by number: 0 is the plain one, and 1 has every reuse unless
/// that number is asked for.
pub(crate) fn plan_versions(
    program: &impl Plannable,
    max_versions: usize,
) -> Vec<Vec<PlannedVersion>> {
    let order = program.order();
    let mut planner = Planner {
        program,
        versions: vec![Vec::new(); order.len()],
        vacant: FxHashMap::default(),
        pending: VecDeque::new(),
        max_versions,
    };
    order.iter().for_each(|&index| planner.start(index));
    for is_used in [true, false] {
        for &index in &order {
            planner.reach(index, 0, is_used);
            let full = fullest(&planner.versions[index]);
            if let Some(full) = full.filter(|_| !is_used || program.is_root(index)) {
                planner.reach(index, full, is_used);
            }
        }
        while let Some((index, number)) = planner.pending.pop_front() {
            let conditions = planner.versions[index][number].conditions.clone();
            let mut calls = FxHashMap::default();
            for (call, callee, grants) in program.calls(index, conditions.is_empty()) {
                let granted = grants.iter().filter(|grant| grant.needs.is_subset(&conditions));
                let target = planner.find(callee, &granted.map(|grant| grant.condition).collect());
                if target > 0 {
                    planner.reach(callee, target, is_used);
                    calls.insert(call, Version(target as u32));
                }
            }
            planner.versions[index][number].calls = calls;
        }
    }
    planner.versions
}

struct Planner<'a, P> {
    program: &'a P,
    versions: Vec<Vec<PlannedVersion>>,
    /// For a procedure, the numbers below a linked one that no version has yet, from the highest.
    vacant: FxHashMap<usize, Vec<usize>>,
    pending: VecDeque<(usize, usize)>,
    max_versions: usize,
}

impl<P: Plannable> Planner<'_, P> {
    /// Makes the versions that a summary has fixed, or else those that are linked to, the one with
    /// every reuse, and those that are requested.
    fn start(&mut self, index: usize) {
        let (needs, asked) = (self.program.needs(index), self.program.asked(index));
        let planned = |conditions| PlannedVersion { conditions, ..PlannedVersion::default() };
        let fixed = self.program.fixed(index);
        let versions = &mut self.versions[index];
        versions.reserve_exact(1 + fixed.len() + usize::from(!needs.is_empty()));
        versions.push(PlannedVersion::default());
        versions.extend(fixed.iter().cloned().map(planned));
        if let Some(&last) = asked.linked.keys().last() {
            let vacant = (versions.len()..=last).rev().filter(|it| !asked.linked.contains_key(it));
            self.vacant.insert(index, vacant.collect());
            versions.resize_with(versions.len().max(last + 1), PlannedVersion::default);
        }
        for (&number, met) in &asked.linked {
            self.versions[index][number].conditions = met.useful_for(needs);
            self.reach(index, number, true);
        }
        // The bound gives way here, or a linked version could keep a better one out for good.
        self.make(index, &needs.iter().flat_map(ConditionSet::iter).collect(), usize::MAX);
        for request in &asked.requests {
            let number = self.find(index, request);
            self.reach(index, number, true);
        }
    }

    fn make(&mut self, index: usize, granted: &ConditionSet, most: usize) {
        let conditions = granted.useful_for(self.program.needs(index));
        let versions = &mut self.versions[index];
        if versions.iter().all(|version| version.conditions != conditions) {
            let version = PlannedVersion { conditions, ..PlannedVersion::default() };
            match self.vacant.get_mut(&index).and_then(Vec::pop) {
                Some(number) => versions[number] = version,
                None if versions.len() < most => versions.push(version),
                None => {}
            }
        }
    }

    fn reach(&mut self, index: usize, number: usize, is_used: bool) {
        let version = &mut self.versions[index][number];
        if !std::mem::replace(&mut version.is_reached, true) {
            version.is_used = is_used;
            self.pending.push_back((index, number));
        }
    }

    /// The number of the version for a call that grants these conditions.
    fn find(&mut self, index: usize, granted: &ConditionSet) -> usize {
        if granted.is_empty() {
            return 0;
        }
        self.make(index, granted, self.max_versions);
        let sets = self.versions[index].iter().map(|version| &version.conditions);
        granted.nearest(sets).map_or(0, |found| found.0)
    }
}

/// The number of the version with the most conditions, if any has one.
pub(crate) fn fullest(versions: &[PlannedVersion]) -> Option<usize> {
    let sizes = versions.iter().map(|version| version.conditions.len()).enumerate();
    sizes.filter(|it| it.1 > 0).min_by_key(|it| std::cmp::Reverse(it.1)).map(|it| it.0)
}

/// The plain version and the fullest, which between them have every site.
pub(crate) fn extremes(versions: &[PlannedVersion]) -> impl Iterator<Item = &PlannedVersion> {
    [0].into_iter().chain(fullest(versions)).map(|number| &versions[number])
}

/// Whether a call that grants these conditions can get a version with more reuse than the plain one.
pub(crate) fn gains(callee: &Outcome, granted: &ConditionSet) -> bool {
    !callee.summary.useful(granted).is_empty()
}
