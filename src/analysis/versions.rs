//! Decides which versions exist, top-down from the procedures that anyone may call.
//!
//! A version is a set of its procedure's conditions, and has the reuses that need no other
//! conditions. Each call in a version asks for the version of the callee with the conditions that
//! the call can then grant. Sets that allow the same reuses are one version. Past the bound on
//! versions, a call goes to the largest existing version whose conditions it grants.
//!
//! Code that was made in another run calls versions by number. Each such number keeps a version
//! that asks no more than that code grants, so the code stays correct when the procedure's
//! conditions change.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::ops::{Index, IndexMut};

use ctgc_hlds::{Point, Version};
use rustc_hash::FxHashMap;
use typed_index_collections::{TiVec, ti_vec};

use super::ProcId;
use super::analyser::Outcome;
use super::reuse::{ConditionSet, Decisions, Grant};

/// One version of a procedure.
#[derive(Clone, Debug, Default)]
pub(crate) struct PlannedVersion {
    pub conditions: ConditionSet,
    /// The calls that go to a reuse version. All other calls go to the plain version.
    pub calls: FxHashMap<Point, Version>,
    /// Whether anything may call this version. An unused version only shows what callers could
    /// have.
    pub is_used: bool,
    is_reached: bool,
}

impl PlannedVersion {
    /// The decisions of the analysis that this version draws on.
    pub fn decisions<'o>(&self, outcome: &'o Outcome) -> Option<&'o Decisions> {
        let findings = outcome.findings.as_ref()?;
        if self.conditions.is_empty() {
            Some(&findings.plain)
        } else {
            findings.conditional.as_ref()
        }
    }
}

/// The versions of one procedure. [`Version::PLAIN`] has no conditions. Version 1 has every reuse,
/// unless the code of another run already calls that number.
#[derive(Clone, Debug, Default)]
pub(crate) struct ProcVersions {
    all: Vec<PlannedVersion>,
    fullest: Option<Version>,
}

impl ProcVersions {
    /// The versions that may be called, with their numbers.
    pub fn used(&self) -> impl Iterator<Item = (Version, &PlannedVersion)> {
        self.numbered().filter(|(_, version)| version.is_used)
    }

    /// Every version but the plain one, in the order of their numbers.
    pub fn reuse_versions(&self) -> &[PlannedVersion] {
        &self.all[1..]
    }

    /// The version with every reuse that any caller gains from, unless that is the plain one.
    pub fn fullest(&self) -> Option<Version> {
        self.fullest
    }

    /// The plain version and the fullest, which between them have every site.
    pub fn extremes(&self) -> impl Iterator<Item = &PlannedVersion> {
        [Version::PLAIN].into_iter().chain(self.fullest()).map(|number| &self[number])
    }

    fn numbered(&self) -> impl Iterator<Item = (Version, &PlannedVersion)> {
        (0..).map(Version).zip(&self.all)
    }
}

impl Index<Version> for ProcVersions {
    type Output = PlannedVersion;

    fn index(&self, Version(number): Version) -> &PlannedVersion {
        &self.all[number as usize]
    }
}

impl IndexMut<Version> for ProcVersions {
    fn index_mut(&mut self, Version(number): Version) -> &mut PlannedVersion {
        &mut self.all[number as usize]
    }
}

/// What the code of separately analysed modules asks of a procedure.
#[derive(Default)]
pub(crate) struct VersionRequests {
    /// The reuse versions that this code calls, each with the conditions that all its calls meet.
    pub linked: BTreeMap<Version, ConditionSet>,
    /// The sets of conditions that this code would like versions for.
    pub requests: Vec<ConditionSet>,
}

/// What planning versions needs to know of a program's procedures.
pub(crate) trait Plannable {
    /// Every procedure once. An earlier procedure gets its way when a callee's versions run out.
    fn order(&self) -> Vec<ProcId>;

    /// Each set of conditions that some reuse in the procedure needs.
    fn needs(&self, proc: ProcId) -> &[ConditionSet];

    /// See [`Summary::offered_versions`](super::Summary::offered_versions).
    fn offered(&self, proc: ProcId) -> Vec<ConditionSet>;

    /// The calls that grant some condition, each with its callee. They are the calls of the plain
    /// version if `is_plain`, and otherwise those of the reuse versions.
    fn calls(
        &self,
        proc: ProcId,
        is_plain: bool,
    ) -> impl Iterator<Item = (Point, ProcId, &[Grant])>;

    /// Whether the procedure's fullest version is kept even if no call in the program asks for it.
    fn is_root(&self, proc: ProcId) -> bool;

    /// The reuse versions that a summary file has fixed.
    fn fixed(&self, _proc: ProcId) -> &[ConditionSet] {
        &[]
    }

    /// What the code of other runs asks of the procedure.
    fn requests(&self, _proc: ProcId) -> VersionRequests {
        VersionRequests::default()
    }
}

/// Plans the versions of every procedure, and the version that each call goes to.
pub(crate) fn plan_versions(
    program: &impl Plannable,
    max_versions: usize,
) -> TiVec<ProcId, ProcVersions> {
    let order = program.order();
    let mut planner = Planner {
        program,
        versions: ti_vec![ProcVersions::default(); order.len()],
        vacant: FxHashMap::default(),
        pending: VecDeque::new(),
        max_versions,
    };
    order.iter().for_each(|&proc| planner.start(proc));
    // The versions that may be called come first, so that the others do not use up the bound.
    for is_used in [true, false] {
        for &proc in &order {
            planner.reach(proc, Version::PLAIN, is_used);
            let fullest = planner.versions[proc].fullest();
            if let Some(fullest) = fullest.filter(|_| !is_used || program.is_root(proc)) {
                planner.reach(proc, fullest, is_used);
            }
        }
        while let Some((proc, number)) = planner.pending.pop_front() {
            let conditions = planner.versions[proc][number].conditions.clone();
            let mut calls = FxHashMap::default();
            for (call, callee, grants) in program.calls(proc, conditions.is_empty()) {
                let granted = grants.iter().filter(|grant| grant.needs.is_subset(&conditions));
                let target = planner.find(callee, &granted.map(|grant| grant.condition).collect());
                if target != Version::PLAIN {
                    planner.reach(callee, target, is_used);
                    calls.insert(call, target);
                }
            }
            planner.versions[proc][number].calls = calls;
        }
    }
    planner.versions
}

struct Planner<'a, P> {
    program: &'a P,
    versions: TiVec<ProcId, ProcVersions>,
    /// The numbers below a linked version's that no version has yet, highest first.
    vacant: FxHashMap<ProcId, Vec<Version>>,
    /// The versions that have been reached, and whose calls are still to be followed.
    pending: VecDeque<(ProcId, Version)>,
    max_versions: usize,
}

impl<P: Plannable> Planner<'_, P> {
    /// Makes the versions that exist whatever the program calls: the plain one, the ones that a
    /// summary has fixed or that other runs link to, the fullest, and the requested ones.
    fn start(&mut self, proc: ProcId) {
        let needs = self.program.needs(proc);
        let VersionRequests { linked, requests } = self.program.requests(proc);
        let planned = |conditions| PlannedVersion { conditions, ..PlannedVersion::default() };
        let fixed = self.program.fixed(proc);
        let versions = &mut self.versions[proc].all;
        versions.reserve_exact(1 + fixed.len() + usize::from(!needs.is_empty()));
        versions.push(PlannedVersion::default());
        versions.extend(fixed.iter().cloned().map(planned));
        if let Some(&Version(last)) = linked.keys().last() {
            let numbers = (versions.len() as u32..=last).rev().map(Version);
            self.vacant.insert(proc, numbers.filter(|it| !linked.contains_key(it)).collect());
            versions.resize_with(versions.len().max(last as usize + 1), PlannedVersion::default);
        }
        for (&number, met) in &linked {
            debug_assert_ne!(number, Version::PLAIN, "the plain version has no conditions");
            self.versions[proc][number].conditions = met.useful_for(needs);
            self.reach(proc, number, true);
        }
        // The bound gives way here, or a linked version could keep a better one out for good.
        let offered = self.program.offered(proc);
        let fullest = offered.first().or(fixed.iter().min_by_key(|it| Reverse(it.len())));
        if let Some(fullest) = fullest.filter(|it| !it.is_empty()) {
            self.make(proc, fullest, usize::MAX);
            let number = self.versions[proc]
                .numbered()
                .find(|(_, it)| it.conditions == *fullest)
                .map(|(number, _)| number);
            self.versions[proc].fullest = number;
        }
        let optional = offered.iter().skip(1).filter(|_| self.program.is_root(proc));
        for request in requests.iter().chain(Vec::from_iter(optional)) {
            let number = self.find(proc, request);
            self.reach(proc, number, true);
        }
    }

    /// Adds the version for the `granted` conditions, unless it exists, or the procedure has
    /// `max_versions` versions and no vacant number.
    fn make(&mut self, proc: ProcId, granted: &ConditionSet, max_versions: usize) {
        let conditions = granted.useful_for(self.program.needs(proc));
        let versions = &mut self.versions[proc].all;
        if versions.iter().all(|version| version.conditions != conditions) {
            let version = PlannedVersion { conditions, ..PlannedVersion::default() };
            match self.vacant.get_mut(&proc).and_then(Vec::pop) {
                Some(number) => self.versions[proc][number] = version,
                None if versions.len() < max_versions => versions.push(version),
                None => {}
            }
        }
    }

    /// Queues a version the first time that it is reached.
    fn reach(&mut self, proc: ProcId, number: Version, is_used: bool) {
        let version = &mut self.versions[proc][number];
        if !std::mem::replace(&mut version.is_reached, true) {
            version.is_used = is_used;
            self.pending.push_back((proc, number));
        }
    }

    /// The version for a call that grants these conditions, which is made if the bound allows.
    fn find(&mut self, proc: ProcId, granted: &ConditionSet) -> Version {
        if granted.is_empty() {
            return Version::PLAIN;
        }
        self.make(proc, granted, self.max_versions);
        let versions = &self.versions[proc];
        let nearest = granted.nearest(versions.numbered().map(|(_, version)| &version.conditions));
        let number = nearest.map_or(Version::PLAIN, |(position, _)| Version(position as u32));
        debug_assert!(versions[number].conditions.is_subset(granted));
        number
    }
}

/// Whether a call that grants these conditions can get a version with more reuse than the plain one.
pub(crate) fn gains(callee: &Outcome, granted: &ConditionSet) -> bool {
    !callee.summary.useful(granted).is_empty()
}
