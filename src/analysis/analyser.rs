//! Analyses one strongly connected component of the call graph: first use, then sharing, then
//! conditions.

use ctgc_hlds::{Body, Code, Condition, Proc, TypeGraph, TypeTable};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};

use super::Options;
use super::accessor::Accessor;
use super::body::demand::tokens_to_take;
use super::domain::Domain;
use super::fixpoint::{self, Component, Tally};
use super::library::LibraryFact;
use super::mutables::MutableUse;
use super::next_use::locate_next_uses;
use super::proc_info::{ProcInfo, Setting, Slots};
use super::reuse::{Decisions, Miss, Reason};
use super::summary::{Callees, Summaries, Summary};

/// All that the analysis finds about one procedure.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub summary: Summary,
    /// `None` unless the procedure has code.
    pub findings: Option<Findings>,
}

impl Outcome {
    pub fn new(mut summary: Summary, findings: Option<Findings>) -> Self {
        let conditional = findings.as_ref().and_then(|findings| findings.conditional.as_ref());
        summary.needs = conditional.map(Decisions::distinct_needs).unwrap_or_default();
        Self { summary, findings }
    }

    /// The condition with this number, and the names of its reuse variables in `proc`. The summary
    /// itself has no names, so that renaming a variable does not affect the procedure's callers.
    pub fn named_condition(&self, number: usize, proc: &Proc) -> Condition {
        let mut condition = self.summary.conditions[number].clone();
        let decisions = self.findings.as_ref().and_then(|findings| findings.conditional.as_ref());
        if let Some((decisions, code)) = decisions.zip(proc.code()) {
            let name =
                |var| code.var(var).name.unwrap_or_else(|| format!("V_{}", var.0).as_str().into());
            let names = decisions.reuse_variables(number).into_iter().map(name);
            condition.reuse_variables =
                IndexSet::<_, FxBuildHasher>::from_iter(names).into_iter().collect();
        }
        condition
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Findings {
    pub plain: Decisions,
    /// The decisions from which the reuse versions are made. Present exactly if the summary has
    /// conditions.
    pub conditional: Option<Decisions>,
    pub widened: bool,
}

impl Findings {
    /// The decisions for a caller that meets every condition.
    pub fn best(&self) -> &Decisions {
        self.conditional.as_ref().unwrap_or(&self.plain)
    }

    /// The misses that remain even for a caller that meets every condition. A call whose callee
    /// would overwrite nothing is no miss.
    pub fn misses(&self) -> impl Iterator<Item = &Miss> {
        self.best().missed.iter().filter(|miss| miss.reason != Reason::NothingToGain)
    }
}

/// A procedure to analyse.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub proc: &'a Proc,
    /// Whether some call can name the procedure. Closures go to the plain version, so a procedure
    /// that is only a closure needs no conditions.
    pub is_callable: bool,
    pub fact: Option<LibraryFact>,
    pub mutables: Option<&'a MutableUse>,
}

impl<'a> Task<'a> {
    /// A procedure that calls can name, and of which nothing is known but its code.
    pub fn new(proc: &'a Proc) -> Self {
        Self { proc, is_callable: true, fact: None, mutables: None }
    }

    /// Whether calls can exchange tokens with the procedure's code.
    fn has_tokens(&self, code: &Code, options: &Options) -> bool {
        options.passes_tokens() && self.is_callable && !self.proc.memoised && code.foreign.is_none()
    }
}

/// Analyses components one after another on one thread, and keeps the interned selectors between
/// components.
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
        let assumed = tasks.iter().map(|Task { proc, fact, .. }| {
            let stated = fact.and_then(|fact| fact.summary(proc));
            (proc.name, stated.unwrap_or_else(|| assumed(proc, domain.selectors.types())))
        });
        let mut callees = Callees { finished, group: assumed.collect() };
        let bodies: IndexMap<_, _, FxBuildHasher> = tasks
            .iter()
            .filter_map(|task| Some((task.proc.name, (task, task.proc.code()?))))
            .collect();
        let with_tokens = bodies.values().filter(|(task, code)| task.has_tokens(code, options));
        let takes =
            with_tokens.map(|(task, code)| (task.proc.name, tokens_to_take(code, &callees, types)));
        for (name, takes) in Vec::from_iter(takes) {
            callees.group.entry(name).and_modify(|summary| summary.tokens.takes = takes);
        }
        let mut calls = Vec::new();
        let mut infos = Vec::new();
        for &(task, code) in bodies.values() {
            let members = code.goal.callees().filter_map(|name| bodies.get_index_of(&name));
            calls.push(Vec::from_iter(members.collect::<IndexSet<_, FxBuildHasher>>()));
            let has_tokens = task.has_tokens(code, options);
            let setting = Setting { slots: Slots::Apart, has_tokens, mutables: task.mutables };
            infos.push(ProcInfo::new(task.proc, code, types, options, setting, &callees, domain));
        }

        let widened = vec![false; bodies.len()];
        let mut component =
            Component { callees: &mut callees, domain, options, calls: &calls, widened, tally };
        let local_use = fixpoint::solve_reads(&mut component, &infos);
        let facts = fixpoint::solve_sharing(&mut component, infos, local_use);
        fixpoint::solve_own_reads(&mut component, &facts);
        let may_ask: Vec<_> =
            bodies.values().map(|(task, _)| task.is_callable && options.max_versions > 1).collect();
        let mut findings = fixpoint::solve_conditions(&mut component, &facts, &may_ask);
        for (findings, facts) in findings.iter_mut().zip(&facts) {
            locate_next_uses(findings, facts, &callees, domain);
        }

        domain.instantiations.finish();

        let mut findings: FxHashMap<_, _> = bodies.keys().zip(findings).collect();
        (tasks.iter())
            .map(|Task { proc, fact, .. }| {
                let code = proc.code().filter(|_| matches!(&calls[..], [only] if only.is_empty()));
                let accessor = fact
                    .and_then(LibraryFact::accessor)
                    .or_else(|| Accessor::derive(proc, code?, &callees, domain.selectors.types()));
                let mut summary =
                    callees.group.remove(&proc.name).expect("every member has a summary");
                summary.accessor = accessor;
                Outcome::new(summary, findings.remove(&proc.name))
            })
            .collect()
    }
}

/// The summary that follows from a procedure's declaration and promises, before its code is
/// analysed.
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
