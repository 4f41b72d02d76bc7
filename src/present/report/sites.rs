//! Lists each site of a procedure once, whichever of the procedure's versions, lambdas and clones
//! have that site. A site is conditional unless a plain version has it.

use std::collections::BTreeMap;

use ctgc_hlds::{GoalKind, Origin, Placement, Point, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cause, DirectSite, FreedCell, FreshSite, IndirectSite, MissedSite, Procedure};
use crate::analysis::verdicts::given_up;
use crate::analysis::{
    ConditionSet, Decisions, Existing, Findings, Grant, Outcome, Place, PlannedVersion, ProcId,
    Purpose, Sink, Source, Summary, Transfer, Use,
};
use crate::present::naming::tokens::supplied_terms;
use crate::present::naming::{Names, SourceMap, reasons};
use crate::solve::Analysis;

/// The sites of one entry of the report, while they are being gathered.
#[derive(Default)]
pub(super) struct Sites {
    direct: Vec<DirectSite>,
    indirect: Vec<IndirectSite>,
    missed: Vec<MissedSite>,
    fresh: Vec<FreshSite>,
    freed: Vec<FreedCell>,
}

impl Sites {
    /// Adds the sites of a procedure, or of one of its lambdas or clones. A clone has the text of
    /// its original, so it adds only the reuse that the original lacks.
    pub fn add<'a>(
        &mut self,
        analysis: &'a Analysis<'a>,
        member: ProcId,
        source_map: &'a SourceMap<'a>,
    ) {
        let proc = &*analysis.procs[member];
        let Some(findings) = &analysis.outcomes[member].findings else { return };
        let mut found = Self::default();
        let mut listed = FxHashSet::default();
        let is_quiet = findings.plain.needs().next().is_none()
            && findings.plain.missed.is_empty()
            && findings.plain.existing.is_empty()
            && findings.plain.transfers.iter().all(|it| it.site().is_none())
            && findings.conditional.is_none();
        let names = if is_quiet { None } else { source_map.names(proc) };
        if let Some(names) = &names {
            for version in analysis.versions[member].extremes() {
                found.add_version(analysis, member, version, &mut listed, names);
            }
        }
        if let Origin::Clone(_) = proc.origin {
            let known = self.reuses();
            found.direct.retain(|site| !known.contains(&(site.line, site.column)));
            found.indirect.retain(|site| !known.contains(&(site.line, site.column)));
            let new = found.reuses();
            self.missed.retain(|site| !new.contains(&(site.line, site.column)));
            self.fresh.retain(|site| !new.contains(&(site.line, site.column)));
        } else if let Some(code) = proc.code() {
            names.inspect(|names| self.add_misses(findings, &mut listed, names));
            for goal in code.goal.walk() {
                if let GoalKind::Construct { var, functor, placement: Placement::Heap, .. } =
                    goal.kind
                    && source_map.types().width(code.var(var).ty, functor) > 0
                    && !listed.contains(&goal.point)
                {
                    let Span { line, column, .. } = goal.span;
                    self.fresh.push(FreshSite { line, column, functor: functor.to_string() });
                }
            }
        }
        self.direct.append(&mut found.direct);
        self.indirect.append(&mut found.indirect);
        self.freed.append(&mut found.freed);
    }

    /// Sorts the sites, and moves them into `entry`.
    pub fn finish(mut self, entry: &mut Procedure) {
        self.direct.sort_by_key(|site| (site.line, site.column));
        self.indirect.sort_by_key(|site| (site.line, site.column));
        self.missed.sort_by_key(|site| (site.line, site.column));
        self.missed.dedup();
        self.fresh.sort_by_key(|site| (site.line, site.column));
        self.freed.sort_by(|a, b| (a.line, &a.variable).cmp(&(b.line, &b.variable)));
        self.freed.dedup_by(|a, b| (a.line, &a.variable) == (b.line, &b.variable));
        entry.direct = self.direct;
        entry.indirect = self.indirect;
        entry.missed = self.missed;
        entry.fresh = self.fresh;
        entry.freed = self.freed;
    }

    /// The lines and columns that have reuse.
    fn reuses(&self) -> FxHashSet<(u32, u32)> {
        let direct = self.direct.iter().map(|site| (site.line, site.column));
        direct.chain(self.indirect.iter().map(|site| (site.line, site.column))).collect()
    }

    fn add_misses(
        &mut self,
        findings: &Findings,
        listed: &mut FxHashSet<Point>,
        names: &Names<'_>,
    ) {
        for miss in findings.misses().filter(|miss| listed.insert(miss.site)) {
            let goal = names.goal(miss.site);
            self.missed.push(MissedSite {
                line: goal.span.line,
                column: goal.span.column,
                functor: functor_of(&goal.kind),
                callee: goal.callees().next().map(|callee| names.source_map.callee(callee)),
                variable: names.at(miss.var, miss.site),
                reason: reasons::in_words(miss, names),
                cause: Some(Cause::of(miss)),
                silenced: false,
            });
        }
    }

    /// Adds the reuse of one version, except at the goals that are `listed` already.
    fn add_version(
        &mut self,
        analysis: &Analysis<'_>,
        member: ProcId,
        version: &PlannedVersion,
        listed: &mut FxHashSet<Point>,
        names: &Names<'_>,
    ) {
        let outcome = &analysis.outcomes[member];
        let Some(decisions) = version.decisions(outcome) else { return };
        let conditional =
            matches!(names.proc.origin, Origin::Clone(_)) || !version.conditions.is_empty();
        let is_allowed = |source: &&Source| source.needs.is_subset(&version.conditions);
        self.add_constructions(decisions, &version.conditions, conditional, listed, names);
        self.add_calls(analysis, outcome, version, conditional, listed, names);
        for source in decisions.released.iter().filter(is_allowed) {
            let line = match source.place {
                Place::Before(point) => names.line(point),
                Place::After(point) => {
                    names.goal(point).walk().map(|goal| goal.span.line).max().unwrap_or(0)
                }
            };
            let variable = names.at(source.cell, source.deconstruction);
            self.freed.push(FreedCell { line, variable, conditional });
        }
    }

    fn add_constructions(
        &mut self,
        decisions: &Decisions,
        conditions: &ConditionSet,
        conditional: bool,
        listed: &mut FxHashSet<Point>,
        names: &Names<'_>,
    ) {
        let mut add = |point, cells: Vec<String>, unchanged_fields, same_term| {
            let mut cells = unique(cells.into_iter()).into_iter();
            let Some(variable) = cells.next().filter(|_| listed.insert(point)) else { return };
            let goal = names.goal(point);
            self.direct.push(DirectSite {
                line: goal.span.line,
                column: goal.span.column,
                functor: functor_of(&goal.kind).unwrap_or_default(),
                variable,
                alternatives: cells.collect(),
                unchanged_fields,
                same_term,
                conditional,
            });
        };
        for &Existing { construction, old } in &decisions.existing {
            let mut mentions = names.layout.mentions(old).iter().copied();
            let opened =
                mentions.rfind(|&at| names.layout.leads_to(at, construction, Use::Forward));
            let old = names.taken_apart(old, opened.unwrap_or(construction), construction);
            let fields = 1..names.goal(construction).vars().len();
            add(construction, vec![old], fields.collect(), true);
        }
        for site in &decisions.direct {
            let sources = site.sources_under(conditions).into_iter();
            let cells =
                sources.map(|it| names.taken_apart(it.cell, it.deconstruction, site.construction));
            add(
                site.construction,
                cells.collect(),
                site.unchanged.iter().map(|field| field + 1).collect(),
                false,
            );
        }
        for Transfer { supply, sink } in &decisions.transfers {
            if let Sink::Construction(point) = *sink {
                add(
                    point,
                    supplied_terms(supply, point, Some(conditions), names),
                    Vec::new(),
                    false,
                );
            }
        }
    }

    /// A call that gets more reuse in another version is listed with that version.
    fn add_calls(
        &mut self,
        analysis: &Analysis<'_>,
        outcome: &Outcome,
        version: &PlannedVersion,
        conditional: bool,
        listed: &mut FxHashSet<Point>,
        names: &Names<'_>,
    ) {
        let Some((findings, decisions)) = outcome.findings.as_ref().zip(version.decisions(outcome))
        else {
            return;
        };
        let best = findings.best();
        let [own_gains, best_gains] =
            [decisions, best].map(|it| gains_by_call(it, &outcome.summary));
        let mut refusals = FxHashMap::default();
        for miss in findings.misses() {
            refusals.entry(miss.site).or_insert(miss);
        }
        for (&call, &Gains { grants, count, passes_cells }) in &own_gains {
            let GoalKind::Call { proc, .. } = names.goal(call).kind else { continue };
            if listed.contains(&call)
                || best_gains.get(&call).is_some_and(|most| count < most.count)
            {
                continue;
            }
            let is_granted = |grant: &&Grant| {
                grant.needs.is_subset(&version.conditions) && version.calls.contains_key(&call)
            };
            let callee = &analysis.outcomes[analysis.id_of(proc)];
            let args =
                unique(given_up(grants.iter().filter(is_granted), callee).map(|grant| grant.arg));
            let supplies = if passes_cells {
                analysis.passed_cells(decisions, call, proc)
            } else {
                Vec::new()
            };
            let passed = supplies
                .into_iter()
                .flat_map(|it| supplied_terms(it, call, Some(&version.conditions), names));
            let passed = unique(passed);
            let terms = args.iter().filter(|&&arg| !names.is_constant(arg));
            let variables =
                unique(terms.map(|&arg| names.at(arg, call)).chain(passed.iter().cloned()));
            let refusal = refusals.get(&call);
            // A call that must copy its arguments stays a miss, whatever else it is given.
            if args.is_empty() && (passed.is_empty() || refusal.is_some()) {
                continue;
            }
            listed.insert(call);
            let Span { line, column, .. } = names.goal(call).span;
            self.indirect.push(IndirectSite {
                line,
                column,
                callee: names.source_map.callee(proc),
                variables,
                passed,
                partial: refusal.map(|miss| reasons::in_words(miss, names)),
                cause: refusal.map(|miss| Cause::of(miss)),
                silenced: false,
                conditional,
            });
        }
    }
}

/// What one call gets.
#[derive(Default)]
struct Gains<'a> {
    grants: &'a [Grant],
    /// How many grants and cells there are. A grant that only serves to give a cell back to the
    /// procedure's own caller does not count.
    count: usize,
    passes_cells: bool,
}

/// `own` is the summary of the procedure that makes the calls.
fn gains_by_call<'a>(decisions: &'a Decisions, own: &Summary) -> BTreeMap<Point, Gains<'a>> {
    let counts =
        |needs: &ConditionSet| needs.iter().all(|number| own.purpose(number) == Purpose::Overwrite);
    let mut all: BTreeMap<_, Gains<'_>> = BTreeMap::new();
    for site in &decisions.indirect {
        let count = site.grants.iter().filter(|grant| counts(&grant.needs)).count();
        all.insert(site.call, Gains { grants: &site.grants, count, passes_cells: false });
    }
    for call in decisions
        .transfers
        .iter()
        .filter(|it| matches!(it.sink, Sink::Argument { .. }))
        .filter_map(Transfer::site)
    {
        let gains = all.entry(call).or_default();
        gains.count += 1;
        gains.passes_cells = true;
    }
    all
}

/// The items without repeats, in order. A site has so few that searching beats hashing.
fn unique<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

fn functor_of(kind: &GoalKind) -> Option<String> {
    match kind {
        GoalKind::Construct { functor, .. } => Some(functor.to_string()),
        _ => None,
    }
}
