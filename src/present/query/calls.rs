//! Answers whether a call can go to a reuse version.

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{GoalKind, Origin, Point, Span};
use indexmap::IndexSet;

use super::scope::QueryScope;
use super::{Answerer, Call, Refusal, Verdict};
use crate::analysis::verdicts::{given_up, has_reuse_version};
use crate::analysis::{ConditionSet, Outcome, ProcId, gains};
use crate::present::naming::{Names, conditions, reasons};

impl Answerer<'_> {
    /// The verdict on each call in question. A procedure's clones have its text, so each call is
    /// listed once, with the best verdict.
    pub(super) fn calls(&self, scope: &QueryScope) -> Vec<Call> {
        let types = &self.program.linked.env.types;
        let mut selectors = Selectors::new(types, self.options.unfold);
        let mut calls = Vec::new();
        for (index, points) in &scope.goals {
            let Some(names) = self.source_map.names(&self.source_map.procs[*index]) else {
                continue;
            };
            calls.extend(
                points.iter().filter_map(|&at| self.call(*index, at, &names, &mut selectors)),
            );
        }
        calls.sort();
        calls.dedup_by(|a, b| {
            (&a.file, a.line, a.column, &a.caller, &a.callee)
                == (&b.file, b.line, b.column, &b.caller, &b.callee)
        });
        calls
    }

    fn call(
        &self,
        caller: ProcId,
        point: Point,
        names: &Names<'_>,
        selectors: &mut Selectors<'_>,
    ) -> Option<Call> {
        let GoalKind::Call { proc: name, .. } = names.goal(point).kind else { return None };
        let proc = names.proc;
        let Outcome { summary, findings } = (self.outcome)(caller);
        let findings = findings.as_ref()?;
        let callee = self.outcome_of(name);
        let [plain, conditional] =
            [Some(&findings.plain), findings.conditional.as_ref()].map(|it| {
                let site = it?.indirect.iter().find(|site| site.call == point)?;
                let granted = site.grants.iter().map(|grant| grant.condition).collect();
                gains(callee, &granted).then_some(&site.grants)
            });
        let verdict = match (plain, conditional) {
            (Some(_), _) if !matches!(proc.origin, Origin::Clone(_)) => Verdict::Always,
            (Some(_), _) | (_, Some(_)) => Verdict::Conditional,
            _ if has_reuse_version(callee) => Verdict::Never,
            _ => Verdict::NoVersion,
        };
        let grants = || given_up(conditional.or(plain).into_iter().flatten(), callee);
        let needs: ConditionSet = grants().flat_map(|grant| grant.needs.iter()).collect();
        let asked = needs.iter().map(|number| &summary.conditions[number]);
        let refused = findings.misses().filter(|miss| miss.site == point).map(|miss| Refusal {
            variable: names.at(miss.var, point),
            reason: reasons::in_words(miss, names),
        });
        let mut refused: Vec<_> = refused.collect();
        refused.sort();
        refused.dedup();
        let Span { line, column, .. } = names.goal(point).span;
        let variables: IndexSet<_> = grants().map(|grant| names.at(grant.arg, point)).collect();
        Some(Call {
            file: names.source_map.file(proc).to_string(),
            line,
            column,
            caller: names.source_map.title(proc),
            callee: self.source_map.callee(name),
            verdict,
            variables: variables.into_iter().collect(),
            conditions: conditions::in_words(asked, names, selectors),
            refused,
        })
    }
}
