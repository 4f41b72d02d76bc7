//! Finds which calls meet the conditions of a reuse.
//!
//! A call that meets the conditions only if its own caller meets others is followed up in turn. A
//! recursive call just adds to what the other calls must meet: the list's tails, say, as well as
//! its top cell.

use std::collections::{BTreeSet, VecDeque};

use ctgc_hlds::{GoalKind, Origin, Point, Version};
use rustc_hash::FxHashSet;

use super::explainer::{Explainer, FollowCallers, ProcView};
use super::{Caller, Finding, Label, Meets, Verdict};
use crate::analysis::{ConditionSet, Decisions, Grant};
use crate::present::naming::{counted, listed, reasons};

/// Through how many procedures conditions are followed up the call graph.
const MAX_FOLLOWED: usize = 200;
/// How many callers are listed, and for how many of those that fall short the cause is shown.
const MAX_CALLERS: usize = 20;
const MAX_CAUSES: usize = 3;

impl<'a> Explainer<'a> {
    /// Adds the conditions of a reuse to `finding`, and the calls that do or do not meet them. Each
    /// set in `needs` allows some of the reuse.
    pub(super) fn add_conditions(
        &self,
        view: &ProcView<'a>,
        mut needs: Vec<ConditionSet>,
        finding: &mut Finding,
    ) {
        needs.retain(|set| !set.is_empty());
        if needs.is_empty() {
            return;
        }
        finding.conditions =
            self.conditions(view, &needs.iter().flat_map(ConditionSet::iter).collect());
        // For a call that misses some reuse, the miss is what the reader asks about.
        if self.follow_callers == FollowCallers::No || finding.verdict == Verdict::Partial {
            return;
        }
        let without_callers = Explainer::new(self.analysis, self.source_map, FollowCallers::No);
        let mut pending = VecDeque::from([(view.index, needs)]);
        let mut seen = FxHashSet::default();
        while let Some((index, needs)) = pending.pop_front().filter(|_| seen.len() < MAX_FOLLOWED) {
            let Some(callee) = self.view(index).filter(|_| seen.insert(index)) else { continue };
            let all = with_recursion(&callee, &needs);
            for &(user, point) in self.source_map.uses_of(callee.names.proc.name) {
                let Some(caller) = self.view(user).filter(|_| !self.is_superseded(user)) else {
                    continue;
                };
                let (meets, text, passed_on) = self.judge_call(&caller, point, &needs, &all);
                pending.extend(passed_on.map(|needs| (user, vec![needs])));
                let is_shown = !self.source_map.is_in_library(caller.names.proc)
                    || meets < Meets::Conditionally
                        && matches!(caller.names.proc.origin, Origin::Clone(_));
                if is_shown {
                    let causes = finding.callers.iter().filter(|it| it.cause.is_some()).count();
                    let cause = (meets < Meets::Conditionally && causes < MAX_CAUSES)
                        .then(|| without_callers.goal(&*without_callers.view(user)?, point))
                        .flatten()
                        .filter(|it| matches!(it.verdict, Verdict::Missed | Verdict::Partial));
                    finding.callers.push(Caller {
                        meets,
                        site: caller.label(point, None, text),
                        cause,
                    });
                }
            }
        }
        if self.source_map.original(view.names.proc).exported {
            finding.notes.push("callers were sought in the named modules and their imports; name more PATHs for others".into());
        }
    }

    /// Whether the goal at `point` meets `all` the conditions, as a verdict and as a sentence; and
    /// the conditions that the goal's own procedure then asks of its callers.
    fn judge_call(
        &self,
        caller: &ProcView<'a>,
        point: Point,
        needs: &[ConditionSet],
        all: &ConditionSet,
    ) -> (Meets, String, Option<ConditionSet>) {
        let GoalKind::Call { proc, .. } = caller.goal(point).kind else {
            let text = "no: this makes a closure of it, which always runs the plain version";
            return (Meets::Never, text.to_owned(), None);
        };
        let granted = |decisions| -> ConditionSet {
            grants(decisions, point).map(|it| it.condition).collect()
        };
        let plain = granted(&caller.findings.plain);
        let best = granted(caller.best());
        let wanted = grants(caller.best(), point).filter(|grant| all.contains(grant.condition));
        let asked: ConditionSet = wanted.flat_map(|grant| grant.needs.iter()).collect();
        let who = format!("{} ", caller.names.callee(proc));
        if all.is_subset(&plain) {
            let version = self.analysis.versions[caller.index][Version::PLAIN].calls.get(&point);
            let versions = &self.analysis.versions[self.analysis.id_of(proc)];
            let has = &versions[version.copied().unwrap_or(Version::PLAIN)].conditions;
            return match needs.iter().any(|set| set.is_subset(has)) {
                true => (Meets::Always, "yes: this call gives the cells up".to_owned(), None),
                false => (
                    Meets::Never,
                    format!("no: {who}has no version for this call; see --max-versions"),
                    None,
                ),
            };
        }
        if all.is_subset(&best) {
            let own = &self.analysis.outcomes[caller.index].summary.conditions;
            let args: BTreeSet<_> = asked.iter().map(|number| own[number].cells[0].arg).collect();
            let args = args
                .iter()
                .map(|&arg| caller.names.at(caller.names.code.head[arg as usize], point));
            let text = format!("yes, if its own caller gives up {}", listed(args, "and"));
            return (Meets::Conditionally, text, Some(asked));
        }
        let mut misses = caller.findings.misses().filter(|miss| miss.site == point);
        let why = match misses.find(|miss| miss.condition.is_some_and(|it| all.contains(it))) {
            Some(miss) => reasons::in_words(miss, &caller.names),
            None => format!("{who}has no version for what this call gives up"),
        };
        match needs.iter().any(|set| set.is_subset(&best)) {
            true => (
                Meets::Partly,
                format!("in part only: {why}"),
                (!asked.is_empty()).then_some(asked),
            ),
            false => (Meets::Never, format!("no: {why}"), None),
        }
    }
}

/// The callee's conditions that the call at `call` meets.
fn grants(decisions: &Decisions, call: Point) -> impl Iterator<Item = &Grant> {
    decisions.indirect.iter().filter(move |site| site.call == call).flat_map(|site| &site.grants)
}

/// The conditions in `needs`, and those that let the procedure's calls of itself meet them.
fn with_recursion(view: &ProcView<'_>, needs: &[ConditionSet]) -> ConditionSet {
    let mut all: ConditionSet = needs.iter().flat_map(ConditionSet::iter).collect();
    let own = view.best().indirect.iter().filter(|site| site.callee == view.names.proc.name);
    loop {
        let wanted =
            own.clone().flat_map(|site| &site.grants).filter(|it| all.contains(it.condition));
        let grown = wanted.flat_map(|grant| grant.needs.iter()).chain(all.iter()).collect();
        if all == grown {
            return all;
        }
        all = grown;
    }
}

/// Sorts and bounds the callers, once those of all clones have been gathered.
pub(super) fn sort_and_truncate(finding: &mut Finding) {
    fn key(caller: &Caller) -> impl Ord {
        let Label { file, line, column, text, .. } = &caller.site;
        (caller.meets == Meets::Conditionally, caller.meets, file, line, column, text)
    }
    finding.callers.sort_by(|a, b| key(a).cmp(&key(b)));
    finding.callers.dedup_by(|a, b| key(a) == key(b));
    if finding.callers.len() > MAX_CALLERS {
        let rest = finding.callers.split_off(MAX_CALLERS);
        let short = rest.iter().filter(|caller| caller.meets < Meets::Conditionally).count();
        finding
            .notes
            .push(format!("of {} not shown, {short} fall short", counted(rest.len(), "call")));
    }
}
