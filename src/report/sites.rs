//! Lists each site of a procedure once, whichever of its versions, lambdas and clones have it. A
//! site is conditional unless a plain version has it.

use ctgc_hlds::{Code, GoalKind, Point, Span};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Names;
use super::{DirectSite, FreedCell, IndirectSite, MissedSite, Procedure, reasons};
use crate::analysis::{Findings, Outcome, Place, Planned, Source};

#[derive(Default)]
pub(super) struct Sites {
    direct: Vec<DirectSite>,
    indirect: Vec<IndirectSite>,
    missed: Vec<MissedSite>,
    freed: Vec<FreedCell>,
}

impl Sites {
    /// A clone has the text of its original, so it adds only the reuse that the original lacks.
    pub fn add(
        &mut self,
        outcome: &Outcome,
        versions: &[Planned],
        is_clone: bool,
        code: &Code,
        names: &Names<'_>,
    ) {
        let mut found = Self::default();
        let mut listed: FxHashSet<Point> = FxHashSet::default();
        for version in versions {
            found.add_version(outcome, version, is_clone, &mut listed, code, names);
        }
        if is_clone {
            found.direct.retain(|new| {
                !self.direct.iter().any(|old| (old.line, old.column) == (new.line, new.column))
            });
            found.indirect.retain(|new| {
                !self.indirect.iter().any(|old| (old.line, old.column) == (new.line, new.column))
            });
            self.missed.retain(|miss| {
                let at = (miss.line, miss.column);
                !found.direct.iter().any(|site| (site.line, site.column) == at)
                    && !found.indirect.iter().any(|site| (site.line, site.column) == at)
            });
        } else if let Some(findings) = &outcome.findings {
            for miss in findings.misses().filter(|miss| listed.insert(miss.site)) {
                let goal = names.goal(miss.site);
                self.missed.push(MissedSite {
                    line: goal.span.line,
                    column: goal.span.column,
                    functor: functor_of(&goal.kind),
                    callee: goal.callees().next().map(|callee| names.callee(callee).to_string()),
                    variable: names.of(miss.var),
                    reason: reasons::in_words(miss.var, miss.reason, code, names),
                });
            }
        }
        self.direct.append(&mut found.direct);
        self.indirect.append(&mut found.indirect);
        self.freed.append(&mut found.freed);
    }

    pub fn finish(mut self, entry: &mut Procedure) {
        self.direct.sort_by_key(|site| (site.line, site.column));
        self.indirect.sort_by_key(|site| (site.line, site.column));
        self.missed.sort_by_key(|site| (site.line, site.column));
        self.missed.dedup();
        self.freed.sort_by(|a, b| (a.line, &a.variable).cmp(&(b.line, &b.variable)));
        self.freed.dedup_by(|a, b| (a.line, &a.variable) == (b.line, &b.variable));
        (entry.direct, entry.indirect) = (self.direct, self.indirect);
        (entry.missed, entry.freed) = (self.missed, self.freed);
    }

    fn add_version(
        &mut self,
        outcome: &Outcome,
        version: &Planned,
        is_clone: bool,
        listed: &mut FxHashSet<Point>,
        code: &Code,
        names: &Names<'_>,
    ) {
        let Some(choices) = version.choices(outcome) else { return };
        let conditional = is_clone || !version.conditions.is_empty();
        let is_allowed = |source: &&Source| source.needs.is_subset(&version.conditions);
        for site in &choices.direct {
            let cells: IndexSet<_> =
                site.sources.iter().filter(is_allowed).map(|source| source.cell).collect();
            if cells.is_empty() || !listed.insert(site.construction) {
                continue;
            }
            let mut cells =
                cells.iter().map(|&cell| names.of(cell)).collect::<IndexSet<_>>().into_iter();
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
        // A call that gets more of its callee's reuse in another version is listed from there.
        let hopeful = outcome.findings.iter().flat_map(|findings| &findings.conditional);
        let most_grants: FxHashMap<_, _> = hopeful
            .flat_map(|choices| &choices.indirect)
            .map(|site| (site.call, site.grants.len()))
            .collect();
        let called = choices.indirect.iter().filter(|site| {
            version.calls.contains_key(&site.call)
                && most_grants.get(&site.call).is_none_or(|&most| site.grants.len() >= most)
        });
        for site in called.filter(|site| listed.insert(site.call)) {
            let Span { line, column, .. } = names.goal(site.call).span;
            let granted =
                site.grants.iter().filter(|grant| grant.needs.is_subset(&version.conditions));
            let refusal = outcome
                .findings
                .iter()
                .flat_map(Findings::misses)
                .find(|miss| miss.site == site.call);
            self.indirect.push(IndirectSite {
                line,
                column,
                callee: names.callee(site.callee).to_string(),
                variables: Vec::from_iter(
                    granted.map(|grant| names.of(grant.arg)).collect::<IndexSet<_>>(),
                ),
                partial: refusal.map(|miss| reasons::in_words(miss.var, miss.reason, code, names)),
                conditional,
            });
        }
        for source in choices.released.iter().filter(is_allowed) {
            let line = match source.place {
                Place::Before(point) => names.line(point),
                Place::After(point) => {
                    names.goal(point).walk().map(|goal| goal.span.line).max().unwrap_or(0)
                }
            };
            self.freed.push(FreedCell { line, variable: names.of(source.cell), conditional });
        }
    }
}

fn functor_of(kind: &GoalKind) -> Option<String> {
    match kind {
        GoalKind::Construct { functor, .. } => Some(functor.to_string()),
        _ => None,
    }
}
