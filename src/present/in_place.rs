//! Checks that a procedure allocates no cell when its caller meets all of its conditions.
//!
//! The check starts from the version with all the reuse, and follows each call to the version that
//! the call goes to. Code on the way to an exception, and trace goals, may allocate.

use std::collections::VecDeque;

use ctgc_hlds::{
    Body, Diagnostic, Goal, GoalKind, Mode, Placement, Proc, ProcName, ScopeKind, TypeBody,
    TypeKind, Version,
};
use rustc_hash::FxHashMap;

use super::naming::{Names, SourceMap, reasons};
use crate::analysis::verdicts::{has_cell_on_every_path, never_returns};
use crate::analysis::{Findings, Miss, PlannedVersion, ProcId, Sink, Supply, TokenOrigin};
use crate::solve::Analysis;
use crate::support::internal_error::Stage;

/// One version of one procedure, as some calls reach it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct VersionRef {
    proc: ProcId,
    number: Version,
    /// The tokens in which those calls are sure to pass a cell, as bits by their slots.
    tokens: u8,
}

/// A goal in one version.
type Site<'a> = (VersionRef, &'a Goal);

impl Analysis<'_> {
    /// Checks that `procs`, which [`Program::find`](crate::Program::find) gives, work in place:
    /// neither they nor what they call allocate a cell or a closure, if the caller meets their
    /// conditions. Gives an error for each goal that allocates or that calls unknown code, and a
    /// warning for each other call in the named modules that does not meet the conditions.
    pub fn check_in_place(&self, procs: &[ProcName]) -> Vec<Diagnostic> {
        self.program.threads.install(|| {
            let source_map = SourceMap::new(self.program, &self.procs);
            let mut found = Vec::new();
            for &name in procs {
                let proc = self.id_of(name);
                let root = VersionRef {
                    proc,
                    number: self.versions[proc].fullest().unwrap_or(Version::PLAIN),
                    tokens: 0,
                };
                let callers = FxHashMap::from_iter([(root, None)]);
                let mut check = InPlaceCheck {
                    analysis: self,
                    source_map: &source_map,
                    root,
                    callers,
                    found: Vec::new(),
                };
                match self.program.contain(Stage::Wording, &self.procs[root.proc], || check.run()) {
                    Ok(()) => found.append(&mut check.found),
                    // A check that could not be made has not been passed.
                    Err(it) => found.push(Diagnostic::error(it.file, it.span, it.message)),
                }
            }
            found.sort();
            // One call in the named modules may lead to many constructions of a library.
            found.dedup_by(|a, b| (a.file, a.span, &a.message) == (b.file, b.span, &b.message));
            found
        })
    }
}

/// The check of one procedure, whose version with the most reuse is `root`.
struct InPlaceCheck<'a> {
    analysis: &'a Analysis<'a>,
    source_map: &'a SourceMap<'a>,
    root: VersionRef,
    /// The first call by which each version was reached.
    callers: FxHashMap<VersionRef, Option<Site<'a>>>,
    found: Vec<Diagnostic>,
}

impl<'a> InPlaceCheck<'a> {
    fn run(&mut self) {
        let root = self.proc(self.root);
        if let Some(why) = self.why_unknown(root) {
            let message = format!("{} cannot be shown to work in place: it {why}", self.title());
            return self.found.push(Diagnostic::error(
                self.source_map.file(root),
                root.span,
                message,
            ));
        }
        let mut pending = VecDeque::from([self.root]);
        while let Some(version) = pending.pop_front() {
            let Some(names) = self.source_map.names(self.proc(version)) else { continue };
            let is_endless = never_returns(&names.code.goal, &self.analysis.procs);
            let mut goals = vec![&names.code.goal];
            while let Some(goal) = goals.pop() {
                if !matches!(goal.kind, GoalKind::Scope { kind: ScopeKind::Trace(_), .. })
                    && (is_endless || !never_returns(goal, &self.analysis.procs))
                {
                    goals.extend(goal.children().into_iter().rev());
                    pending.extend(self.visit((version, goal), &names));
                }
            }
        }
        self.warn_of_callers();
    }

    /// Reports the goal if it may allocate. Gives the version that the goal calls, if that version
    /// has not been reached before.
    fn visit(&mut self, site @ (version, goal): Site<'a>, names: &Names<'_>) -> Option<VersionRef> {
        let fault = match &goal.kind {
            &GoalKind::Construct { var, functor, placement: Placement::Heap, .. }
                if self.source_map.types().width(names.code.var(var).ty, functor) > 0 =>
            {
                format!("{functor} is allocated, since {}", self.why_fresh(site, names)?)
            }
            GoalKind::Closure { captured, .. } if !captured.is_empty() => {
                "a closure is allocated".to_owned()
            }
            GoalKind::CallClosure { .. } if names.layout.is_never_reached(goal.point) => {
                return None;
            }
            GoalKind::CallClosure { .. } => "an unknown closure is called, and may allocate".into(),
            GoalKind::Call { proc, .. } => {
                let number = self.planned(version).calls.get(&goal.point).copied();
                let callee = VersionRef {
                    proc: self.analysis.id_of(*proc),
                    number: number.unwrap_or(Version::PLAIN),
                    tokens: self.sure_tokens(site, names),
                };
                let Some(why) = self.why_unknown(self.proc(callee)) else {
                    let is_new = !self.callers.contains_key(&callee);
                    self.callers.entry(callee).or_insert(Some(site));
                    return is_new.then_some(callee);
                };
                format!("{} {why}", self.source_map.callee(*proc))
            }
            _ => return None,
        };
        self.report(site, &fault);
        None
    }

    /// Why the construction allocates; `None` if it always has a dead cell.
    fn why_fresh(&self, site @ (version, goal): Site<'_>, names: &Names<'_>) -> Option<String> {
        let planned = self.planned(version);
        let outcome = &self.analysis.outcomes[version.proc];
        let findings = outcome.findings.as_ref()?;
        let decisions = planned.decisions(outcome)?;
        let direct = decisions.direct.iter().find(|it| it.construction == goal.point);
        let sources = direct.map_or(Vec::new(), |it| it.sources_under(&planned.conditions));
        let supply = decisions.supply(Sink::Construction(goal.point));
        if has_cell_on_every_path(&names.code.goal, goal.point, &sources, &self.analysis.procs)
            || decisions.existing.iter().any(|it| it.construction == goal.point)
            || supply.is_some_and(|supply| self.is_sure(supply, site, names))
        {
            return None;
        }
        let mut best_case = findings.conditional.iter().flat_map(|decisions| &decisions.direct);
        let most = best_case.find(|it| it.construction == goal.point).map(|it| it.sources.len());
        Some(match self.miss(site) {
            _ if most > Some(sources.len()) => UNMET.to_owned(),
            _ if !sources.is_empty() => "only some of the paths to it have a dead cell".to_owned(),
            Some(miss) => reasons::in_words(miss, names),
            None if matches!(supply, Some(Supply::Token(TokenOrigin::Received { .. }, _))) => {
                "the call before it may have no dead cell to give back".to_owned()
            }
            None => reasons::NO_CELL.to_owned(),
        })
    }

    /// The tokens in which a call is sure to pass a cell, as bits by their slots.
    fn sure_tokens(&self, site @ (version, goal): Site<'_>, names: &Names<'_>) -> u8 {
        let decisions = self.planned(version).decisions(&self.analysis.outcomes[version.proc]);
        let passed = decisions.into_iter().flat_map(|decisions| decisions.passed_by(goal.point));
        passed
            .filter(|(_, supply)| self.is_sure(supply, site, names))
            .fold(0, |all, (slot, _)| all | 1 << slot)
    }

    /// Whether the supply has a cell whenever the goal runs.
    fn is_sure(&self, supply: &Supply, (version, goal): Site<'_>, names: &Names<'_>) -> bool {
        if let Supply::Token(TokenOrigin::Taken(slot), _) = supply {
            return version.tokens >> slot & 1 == 1;
        }
        let conditions = &self.planned(version).conditions;
        let sources: Vec<_> =
            supply.cells().iter().filter(|it| it.needs.is_subset(conditions)).collect();
        has_cell_on_every_path(&names.code.goal, goal.point, &sources, &self.analysis.procs)
    }

    /// Why a call of `proc` may allocate, if `proc` has no code to check. Foreign code is taken to
    /// build only those outputs that have a constructor or tuple type and share with nothing.
    fn why_unknown(&self, proc: &Proc) -> Option<String> {
        let summary = &self.analysis.outcomes[self.analysis.id_of(proc.name)].summary;
        let types = self.source_map.types();
        let is_built = |(param, arg): (&ctgc_hlds::Param, u32)| {
            let has_cell = match types.definition(param.ty).map(|found| &found.body) {
                Some(TypeBody::Union(all)) => {
                    all.iter().any(|it| types.width(param.ty, it.functor()) > 0)
                }
                _ => matches!(param.ty.kind(), TypeKind::Tuple(_)),
            };
            let is_shared = summary
                .pairs
                .iter()
                .any(|(a, b)| [a, b].iter().any(|node| node.arg == arg && node.path.is_empty()));
            param.mode == Mode::Out && has_cell && !is_shared
        };
        match &proc.body {
            Body::Opaque(reason) => Some(format!("could not be analysed: {reason}")),
            Body::Method => Some("is a method whose instance is unknown, and may allocate".into()),
            Body::Foreign(_) if proc.signature.params.iter().zip(0..).any(is_built) => {
                Some("is foreign code that returns a term, and may allocate it".to_owned())
            }
            _ => None,
        }
    }

    /// Adds an error for `fault` at `site`. The error stands at the last goal in a named module on
    /// the chain of calls that leads to the site.
    fn report(&mut self, site: Site<'a>, fault: &str) {
        let chain: Vec<_> =
            std::iter::successors(Some(site), |(version, _)| self.callers[version]).collect();
        let is_named = |(version, _): &Site<'_>| self.source_map.is_named(self.proc(*version));
        let (beyond, own) = chain.split_at(chain.iter().position(is_named).unwrap_or(0));
        let (version, goal) = own[0];
        let title = self.title();
        let message = match &goal.kind {
            GoalKind::Call { proc, .. } if !beyond.is_empty() => {
                format!(
                    "{title} does not work in place: {} may allocate",
                    self.source_map.callee(*proc)
                )
            }
            _ => format!("{title} does not work in place: {fault}"),
        };
        let mut error =
            Diagnostic::error(self.source_map.file(self.proc(version)), goal.span, message);
        error.notes.extend(beyond.first().map(|&site| format!("{}: {fault}", self.place(site))));
        for (depth, &call @ (version, goal)) in chain.iter().enumerate().skip(1) {
            let GoalKind::Call { proc, .. } = &goal.kind else { continue };
            let caller = self.proc(version);
            let refusal = self.miss(call).zip(self.source_map.names(caller));
            let refusal = refusal.map(|(miss, names)| reasons::in_words(miss, &names));
            if refusal.is_some() || depth > beyond.len() {
                let since =
                    refusal.map_or(String::new(), |it| format!(", which must copy, since {it}"));
                let place = self.place(call);
                let callee = self.source_map.callee(*proc);
                error.notes.push(format!("{place} calls {callee}{since}"));
            }
        }
        self.found.push(error);
    }

    /// Warns of each call of the root, in the named modules, that misses some of its reuse.
    fn warn_of_callers(&mut self) {
        let name = self.proc(self.root).name;
        let analysis = self.analysis;
        for ((index, caller), outcome) in analysis.procs.iter_enumerated().zip(&analysis.outcomes) {
            let mut misses = outcome.findings.iter().flat_map(Findings::misses).peekable();
            if misses.peek().is_none()
                || index == self.root.proc
                || !self.source_map.is_named(caller)
            {
                continue;
            }
            let Some(names) = self.source_map.names(caller) else { continue };
            let mut last = None;
            for miss in misses {
                let goal = names.goal(miss.site);
                if goal.callees().any(|callee| self.source_map.declared(callee) == name)
                    && last.replace(miss.site) != Some(miss.site)
                {
                    let title = self.title();
                    let why = reasons::in_words(miss, &names);
                    let message =
                        format!("this call of {title} does not work in place, since {why}");
                    self.found.push(Diagnostic::warning(
                        self.source_map.file(caller),
                        goal.span,
                        message,
                    ));
                }
            }
        }
    }

    fn miss(&self, (version, goal): Site<'_>) -> Option<&'a Miss> {
        let findings = self.analysis.outcomes[version.proc].findings.as_ref()?;
        findings.misses().find(|miss| miss.site == goal.point)
    }

    fn proc(&self, version: VersionRef) -> &'a Proc {
        &self.analysis.procs[version.proc]
    }

    fn planned(&self, version: VersionRef) -> &'a PlannedVersion {
        &self.analysis.versions[version.proc][version.number]
    }

    fn place(&self, (version, goal): Site<'_>) -> String {
        format!("{}:{}", self.source_map.file(self.proc(version)), goal.span.line)
    }

    fn title(&self) -> String {
        self.source_map.title(self.proc(self.root))
    }
}

const UNMET: &str = "the call that leads here does not give up the cell that it could have";
