//! Ranks the misses by the words that they cost, and groups those that have one root cause.

use std::collections::{BTreeMap, BTreeSet};

use ctgc_hlds::{GoalKind, Origin, Placement, Point, PredName, Span};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::estimate::{Estimate, ROUNDS};
use super::explainer::{Explainer, FollowCallers};
use super::{Finding, Label, Line};
use crate::analysis::{Blocker, Miss, NextUse, ProcId, Reason};
use crate::present::naming::{SourceMap, reasons};
use crate::present::report::{Cause, Report};
use crate::solve::Analysis;
use crate::support::internal_error::Stage;

/// Of the costliest misses, this many are tried for advice, and this many escapes are followed to their
/// source.
const MAX_ADVISED: usize = 100;
const MAX_FOLLOWED: usize = 300;

/// The explanations share a budget of this many goals equally. The costliest misses get more: a tenth of
/// the whole for the first, and less in inverse proportion to the rank.
const BUDGET: usize = 150_000;

/// Without a profile, a cause that has advice counts this many times its estimate.
const WORTH_OF_ADVICE: f64 = 10.0;

/// Gives the words that a line of a file allocated in a run; `None` if it built no term at all.
pub type LineProfile<'a> = &'a (dyn Fn(&str, u32) -> Option<u64> + Sync);

/// Some misses that one edit could cure.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RootCause {
    /// What the causes are ranked by: with a profile the words of the misses, and otherwise an estimate
    /// that has no unit.
    pub weight: f64,
    /// For escapes, what keeps the cells, and where.
    pub kept_by: Option<Label>,
    /// The misses, the costliest first.
    pub misses: Vec<RankedMiss>,
    /// What would cure the first miss.
    pub help: Vec<String>,
}

/// One miss of a report, and its cost.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RankedMiss {
    /// The position of the miss's procedure in [`Report::procedures`].
    pub procedure: usize,
    /// The source file.
    pub file: String,
    /// The line of the construction or call.
    pub line: u32,
    /// The column of the construction or call.
    pub column: u32,
    /// What is missed and why, in one sentence.
    pub text: String,
    /// The miss's part of [`RootCause::weight`].
    pub weight: f64,
    /// The explanation of the miss. Only the costliest misses have one, and [`Analysis::rank`] leaves most
    /// steps inside callees out of it.
    #[serde(skip)]
    pub finding: Option<Finding>,
}

/// A miss while it is being ranked.
struct Candidate<'a> {
    ranked: RankedMiss,
    proc: ProcId,
    miss: &'a Miss,
    /// The constructions that allocate because of the miss, with the words that each is estimated at.
    copies: Vec<(ProcId, Point, f64)>,
}

#[derive(Clone, Copy)]
enum Advice {
    Tried,
    Skipped,
}

/// What the misses of one root cause have in common.
#[derive(PartialEq, Eq, Hash)]
enum CauseKey {
    Keeper(String),
    /// The file and line of the goal that needs the cells, or else of the miss.
    Line(String, u32),
}

impl Analysis<'_> {
    /// The [misses](crate::report::Remark::is_miss) in this analysis's `report`, under their root
    /// causes, with the cause that is most worth a fix first.
    pub fn rank(&self, report: &Report, profile: Option<LineProfile<'_>>) -> Vec<RootCause> {
        self.root_causes(report, profile, Advice::Tried)
    }

    /// Like [`Self::rank`] with no profile, but quicker, since no edit is tried out.
    pub fn rank_without_advice(&self, report: &Report) -> Vec<RootCause> {
        self.root_causes(report, None, Advice::Skipped)
    }

    fn root_causes(
        &self,
        report: &Report,
        profile: Option<LineProfile<'_>>,
        advice: Advice,
    ) -> Vec<RootCause> {
        self.program.threads.install(|| {
            let source_map = &SourceMap::new(self.program, &self.procs);
            let ranker =
                Ranker { analysis: self, source_map, estimate: Estimate::new(&self.procs) };
            let mut candidates = ranker.candidates(report);
            profile.inspect(|&profile| ranker.weigh_by(profile, &mut candidates));
            candidates.sort_by(|a, b| b.ranked.weight.total_cmp(&a.ranked.weight));
            ranker.explain(&mut candidates, advice);
            let mut causes = ranker.group(candidates);
            for cause in causes.iter_mut().filter(|it| profile.is_none() && !it.help.is_empty()) {
                cause.weight *= WORTH_OF_ADVICE;
            }
            causes.sort_by(|a, b| b.weight.total_cmp(&a.weight));
            causes
        })
    }

    /// The lines of the named modules that allocate even for a caller that meets every condition, each
    /// with an estimate of its words. The estimates have no unit.
    pub fn estimate_allocation(&self) -> Vec<(Line, f64)> {
        self.program.threads.install(|| {
            let source_map = &SourceMap::new(self.program, &self.procs);
            let ranker =
                Ranker { analysis: self, source_map, estimate: Estimate::new(&self.procs) };
            let mut lines = BTreeMap::new();
            for (id, proc) in self.procs.iter_enumerated() {
                let is_own = source_map.is_named(proc) && !matches!(proc.origin, Origin::Clone(_));
                let Some(findings) = self.outcomes[id].findings.as_ref().filter(|_| is_own) else {
                    continue;
                };
                let best = findings.best();
                let existing = best.existing.iter().map(|it| it.construction);
                let in_place = BTreeSet::from_iter(
                    best.direct.iter().map(|it| it.construction).chain(existing),
                );
                for (point, (span, width)) in (0..).map(Point).zip(ranker.goals(id)) {
                    if width > 0 && !in_place.contains(&point) {
                        let line =
                            Line { file: source_map.file(proc).to_string(), line: span.line };
                        *lines.entry(line).or_default() +=
                            f64::from(width) * ranker.estimate.runs(id, point);
                    }
                }
            }
            lines.into_iter().collect()
        })
    }
}

struct Ranker<'a> {
    analysis: &'a Analysis<'a>,
    source_map: &'a SourceMap<'a>,
    estimate: Estimate,
}

impl<'a> Ranker<'a> {
    fn explainer(&self) -> Explainer<'a> {
        Explainer::new(self.analysis, self.source_map, FollowCallers::No)
    }

    /// The span and the width of each of a procedure's goals, by point. Only a construction on the heap
    /// has a width.
    fn goals(&self, proc: ProcId) -> Vec<(Span, u32)> {
        let Some(code) = self.analysis.procs[proc].code() else { return Vec::new() };
        let goals = code.goal.walk().map(|goal| match goal.kind {
            GoalKind::Construct { var, functor, placement: Placement::Heap, .. } => {
                (goal.span, self.source_map.types().width(code.var(var).ty, functor))
            }
            _ => (goal.span, 0),
        });
        goals.collect()
    }

    /// The report's misses, weighed by the estimate.
    fn candidates(&self, report: &Report) -> Vec<Candidate<'a>> {
        let Analysis { procs, outcomes, .. } = self.analysis;
        let goals: Vec<_> = procs.par_ids().map(|proc| self.goals(proc)).collect();
        let goal = |proc: ProcId, point: Point| goals[usize::from(proc)][point.index()];
        let mut sites: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (id, proc) in
            procs.iter_enumerated().filter(|(_, it)| !matches!(it.origin, Origin::Clone(_)))
        {
            let misses = outcomes[id].findings.iter().flat_map(|it| it.misses());
            for miss in misses.filter(|miss| Cause::of(miss).is_miss()) {
                let key = (self.source_map.owner(proc), goal(id, miss.site).0);
                sites.entry(key).or_default().push((id, miss));
            }
        }
        let explainer = self.explainer();
        let mut candidates = Vec::new();
        for (procedure, entry) in report.procedures.iter().enumerate() {
            let name = PredName::new(entry.kind, &*entry.module, &*entry.name, entry.arity)
                .mode(entry.mode);
            for remark in entry.remarks().into_iter().filter(|it| it.is_miss()) {
                let Some(here) = sites.get(&(name, Span::new(remark.line, remark.column))) else {
                    continue;
                };
                let (proc, miss) = here[0];
                let runs = self.estimate.runs(proc, miss.site);
                let words = |proc, point| f64::from(goal(proc, point).1);
                let call =
                    procs[proc].code().and_then(|code| code.goal.walk().nth(miss.site.index()));
                let copies = match call.map(|it| &it.kind) {
                    Some(&GoalKind::Call { proc: callee, .. }) => {
                        let refused = here
                            .iter()
                            .filter(|it| it.1.site == miss.site)
                            .filter_map(|it| it.1.condition);
                        let all =
                            explainer.overwrites(self.analysis.id_of(callee), &refused.collect());
                        let mut seen = BTreeSet::new();
                        let each = all
                            .iter()
                            .filter(|it| seen.insert((it.proc, it.construction)))
                            .map(|it| {
                                let rounds = if it.is_repeated { ROUNDS } else { 1.0 };
                                let times =
                                    runs * rounds * self.estimate.chance(it.proc, it.construction);
                                (it.proc, it.construction, times * words(it.proc, it.construction))
                            });
                        each.collect()
                    }
                    _ => vec![(proc, miss.site, runs * words(proc, miss.site))],
                };
                let ranked = RankedMiss {
                    procedure,
                    file: entry.file.clone(),
                    line: remark.line,
                    column: remark.column,
                    text: remark.text,
                    weight: copies.iter().fold(0.0, |sum, copy| sum + copy.2),
                    finding: None,
                };
                candidates.push(Candidate { ranked, proc, miss, copies });
            }
        }
        candidates
    }

    /// Gives each miss the words that its constructions allocated in a run. A profile does not say which
    /// call led to a line, so the misses that lead there share the line's words by their estimates.
    fn weigh_by(&self, profile: LineProfile<'_>, candidates: &mut [Candidate<'a>]) {
        let mut goals = FxHashMap::default();
        let mut place = |proc: ProcId, point: Point| {
            let (span, _) = goals.entry(proc).or_insert_with(|| self.goals(proc))[point.index()];
            (self.source_map.file(&self.analysis.procs[proc]), span.line)
        };
        let mut claims: FxHashMap<_, f64> = FxHashMap::default();
        let mut shares = Vec::new();
        for candidate in &*candidates {
            let was_idle = self.was_idle(profile, candidate);
            let own = candidate.copies.iter().map(|&(proc, point, words)| {
                let share = if was_idle { 0.0 } else { words.max(f64::MIN_POSITIVE) };
                *claims.entry(place(proc, point)).or_default() += share;
                (place(proc, point), share)
            });
            shares.push(Vec::from_iter(own));
        }
        for (candidate, shares) in candidates.iter_mut().zip(shares) {
            let claimed = shares.into_iter().filter(|&(_, share)| share > 0.0);
            let words = claimed.map(|(at @ (file, line), share)| {
                profile(&file, line).unwrap_or(0) as f64 * (share / claims[&at])
            });
            candidate.ranked.weight = words.fold(0.0, |sum, words| sum + words).round();
        }
    }

    /// Whether the run is known not to have reached the miss: a construction that runs whenever the miss
    /// does has built nothing.
    fn was_idle(&self, profile: LineProfile<'_>, candidate: &Candidate<'a>) -> bool {
        let proc = &self.analysis.procs[candidate.proc];
        let Some(names) = self.source_map.names(proc) else { return false };
        let goals = self.goals(candidate.proc);
        let around = names.layout.outwards(candidate.miss.site).map(|point| names.goal(point));
        let conjunctions = around.filter(|goal| matches!(goal.kind, GoalKind::Conj(_)));
        let mut conjuncts =
            conjunctions.flat_map(|goal| goal.children()).map(|it| goals[it.point.index()]);
        conjuncts
            .any(|(span, width)| width > 0 && profile(&candidate.ranked.file, span.line).is_none())
    }

    /// Explains the first candidates, which are the costliest.
    fn explain(&self, candidates: &mut [Candidate<'a>], advice: Advice) {
        let mut escapes = 0;
        let wanted = candidates.iter_mut().enumerate().filter(|(rank, candidate)| {
            let is_escape = Cause::of(candidate.miss) == Cause::Escaped;
            escapes += usize::from(is_escape);
            *rank < MAX_ADVISED || is_escape && escapes <= MAX_FOLLOWED
        });
        let mut wanted: Vec<_> = wanted.collect();
        let share = BUDGET / wanted.len().max(1);
        wanted.sort_by_key(|(_, candidate)| candidate.proc);
        wanted.par_chunk_by_mut(|a, b| a.1.proc == b.1.proc).for_each(|group| {
            let (rank, proc) = (group[0].0, group[0].1.proc);
            let explain = || {
                let explainer =
                    self.explainer().with_budget((share * group.len()).max(BUDGET / (rank + 10)));
                let explainer = match advice {
                    Advice::Tried => explainer.without_detail(),
                    Advice::Skipped => explainer.without_advice(),
                };
                let Some(view) = explainer.view(proc) else { return };
                group
                    .iter_mut()
                    .for_each(|(_, it)| it.ranked.finding = explainer.goal(&view, it.miss.site));
            };
            // After a panic, the misses only go without their explanations.
            _ = self.analysis.program.contain(Stage::Wording, &self.analysis.procs[proc], explain);
        });
    }

    fn group(&self, candidates: Vec<Candidate<'a>>) -> Vec<RootCause> {
        let mut causes: IndexMap<CauseKey, RootCause> = IndexMap::new();
        for Candidate { mut ranked, proc, miss, .. } in candidates {
            let (kept_by, help) = ranked
                .finding
                .as_ref()
                .map(|it| (it.kept_by.clone(), it.help.clone()))
                .unwrap_or_default();
            let key = match (&kept_by, miss.reason) {
                (Some(keeper), _) => {
                    ranked.text = ranked.text.replace(reasons::ANY_KEEPER, &keeper.text);
                    CauseKey::Keeper(keeper.text.clone())
                }
                (_, Reason::Live(Blocker { next_use: NextUse::Goal(user), .. })) => {
                    CauseKey::Line(ranked.file.clone(), self.goals(proc)[user.index()].0.line)
                }
                _ => CauseKey::Line(ranked.file.clone(), ranked.line),
            };
            let new = || RootCause { weight: 0.0, kept_by, misses: Vec::new(), help };
            let cause = causes.entry(key).or_insert_with(new);
            cause.weight += ranked.weight;
            cause.misses.push(ranked);
        }
        causes.into_values().collect()
    }
}
