//! Lists each site of a procedure once, whichever of the procedure's versions, lambdas and clones
//! have that site. A site is conditional unless a plain version has it.

use ctgc_hlds::{GoalKind, Origin, Placement, Point, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{DirectSite, FreedCell, FreshSite, IndirectSite, MissedSite, Procedure};
use crate::analysis::verdicts::given_up;
use crate::analysis::{Findings, Place, PlannedVersion, ProcId, Source};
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
        for site in &decisions.direct {
            let mut sources = site.sources.iter().filter(is_allowed).peekable();
            if sources.peek().is_none() || !listed.insert(site.construction) {
                continue;
            }
            let cells =
                sources.map(|it| names.taken_apart(it.cell, it.deconstruction, site.construction));
            let mut cells = unique(cells).into_iter();
            let goal = names.goal(site.construction);
            self.direct.push(DirectSite {
                line: goal.span.line,
                column: goal.span.column,
                functor: functor_of(&goal.kind).unwrap_or_default(),
                variable: cells.next().unwrap_or_default(),
                alternatives: cells.collect(),
                unchanged_fields: site.unchanged.iter().map(|field| field + 1).collect(),
                conditional,
            });
        }
        // A call that gets more of its callee's reuse in another version is listed with that
        // version.
        let best_case = outcome.findings.iter().flat_map(|findings| &findings.conditional);
        let most_grants: FxHashMap<_, _> = best_case
            .flat_map(|decisions| &decisions.indirect)
            .map(|site| (site.call, site.grants.len()))
            .collect();
        let called = decisions.indirect.iter().filter(|site| {
            version.calls.contains_key(&site.call)
                && most_grants.get(&site.call).is_none_or(|&most| site.grants.len() >= most)
        });
        let mut refusals = FxHashMap::default();
        for miss in outcome.findings.iter().flat_map(Findings::misses) {
            refusals.entry(miss.site).or_insert(miss);
        }
        for site in called.filter(|site| listed.insert(site.call)) {
            let Span { line, column, .. } = names.goal(site.call).span;
            let granted =
                site.grants.iter().filter(|grant| grant.needs.is_subset(&version.conditions));
            let callee = &analysis.outcomes[analysis.id_of(site.callee)];
            let args = unique(given_up(granted, callee).map(|grant| grant.arg));
            let variables = unique(args.into_iter().map(|arg| names.at(arg, site.call)));
            self.indirect.push(IndirectSite {
                line,
                column,
                callee: names.source_map.callee(site.callee),
                variables,
                partial: refusals.get(&site.call).map(|miss| reasons::in_words(miss, names)),
                conditional,
            });
        }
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
