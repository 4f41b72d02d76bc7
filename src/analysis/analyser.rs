//! Analyses one strongly connected component of the call graph: what is read, then sharing, then
//! conditions.

use ctgc_hlds::{Body, Code, Proc, TypeGraph, TypeTable};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};

use super::Options;
use super::domain::Domain;
use super::fixpoint::{self, Component, Tally};
use super::next_use::locate_next_uses;
use super::proc_info::ProcInfo;
use super::reuse::{Decisions, Miss, Reason};
use super::summary::{Callees, Summaries, Summary};

/// All that the analysis finds about one procedure.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub summary: Summary,
    /// Only for a procedure with code.
    pub findings: Option<Findings>,
}

impl Outcome {
    pub fn new(mut summary: Summary, findings: Option<Findings>) -> Self {
        let conditional = findings.as_ref().and_then(|findings| findings.conditional.as_ref());
        summary.needs = conditional.map(Decisions::distinct_needs).unwrap_or_default();
        Self { summary, findings }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Findings {
    pub plain: Decisions,
    /// What the other versions draw on. Present exactly if the summary has conditions.
    pub conditional: Option<Decisions>,
    pub widened: bool,
}

impl Findings {
    /// What even a caller that meets every condition does not get. Where a callee has nothing to
    /// give, nothing is missed.
    pub fn misses(&self) -> impl Iterator<Item = &Miss> {
        let missed = &self.conditional.as_ref().unwrap_or(&self.plain).missed;
        missed.iter().filter(|miss| miss.reason != Reason::NothingToGain)
    }
}

/// A procedure to analyse.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub proc: &'a Proc,
    /// Whether a call can name it. Closures go to the plain version, so no other is of use to them.
    pub is_callable: bool,
}

/// Analyses components one after another on one thread, keeping its selectors between them.
pub(crate) struct Analyser<'t> {
    types: &'t TypeTable,
    options: Options,
    domain: Option<Domain<'t>>,
    pub tally: Tally,
}

impl<'t> Analyser<'t> {
    pub fn new(types: &'t TypeTable, options: Options) -> Self {
        Self { types, options, domain: None, tally: Tally::default() }
    }

    /// `finished` gives the summary of any callee outside the component.
    pub fn analyse(&mut self, tasks: &[Task<'_>], finished: &dyn Summaries) -> Vec<Outcome> {
        let Self { types, options, domain, tally } = self;
        let kept = domain.take().map_or_else(|| Domain::new(types, options), Domain::trimmed);
        let domain = domain.insert(kept);
        let assumed =
            tasks.iter().map(|task| (task.proc.name, assumed(task.proc, domain.selectors.types())));
        let mut callees = Callees { finished, group: assumed.collect() };
        let bodies: IndexMap<_, _, FxBuildHasher> = tasks
            .iter()
            .filter_map(|task| Some((task.proc.name, (task, task.proc.code()?))))
            .collect();
        let mut calls = Vec::new();
        let mut infos = Vec::new();
        for &(task, code) in bodies.values() {
            let members = code.goal.callees().filter_map(|name| bodies.get_index_of(&name));
            calls.push(Vec::from_iter(members.collect::<IndexSet<_, FxBuildHasher>>()));
            infos.push(ProcInfo::new(task.proc, code, types, options, &callees, domain));
        }

        let widened = vec![false; bodies.len()];
        let mut component =
            Component { callees: &mut callees, domain, options, calls: &calls, widened, tally };
        let in_use = fixpoint::solve_reads(&mut component, &infos);
        let facts = fixpoint::solve_sharing(&mut component, infos, in_use);
        let may_ask: Vec<_> =
            bodies.values().map(|body| body.0.is_callable && options.max_versions > 1).collect();
        let mut findings = fixpoint::solve_conditions(&mut component, &facts, &may_ask);
        for (findings, facts) in findings.iter_mut().zip(&facts) {
            locate_next_uses(findings, facts, &callees, domain);
        }

        domain.instantiations.finish();

        let mut findings: FxHashMap<_, _> = bodies.keys().zip(findings).collect();
        (tasks.iter())
            .map(|Task { proc, .. }| {
                let summary = callees.group.remove(&proc.name).expect("every member has a summary");
                Outcome::new(summary, findings.remove(&proc.name))
            })
            .collect()
    }
}

/// The summary before any code is looked at.
pub(super) fn assumed(proc: &Proc, types: &mut TypeGraph<'_>) -> Summary {
    match &proc.body {
        Body::Foreign(sharing) | Body::Code(Code { foreign: Some(sharing), .. })
            if !proc.memoised =>
        {
            Summary::foreign(&proc.signature, sharing, types)
        }
        Body::Code(_) => Summary::best(&proc.signature),
        _ => Summary::worst(&proc.signature, types),
    }
}
