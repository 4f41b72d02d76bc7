//! Reuse as a domain of the registry.
//!
//! A call pattern is the conditions that a call meets. Conditions are compared by what they say,
//! since their numbers change with the summary. An answer is the summary, which serves every
//! version. The orders on patterns and on answers compare paths as they are written, so they may
//! miss an implication, which only costs another step.

use std::sync::Arc;

use ctgc_engine::registry::{Entry, Freshness, Link, Patterns, Record, Use};
use ctgc_hlds::{ArgNode, Condition, ProcName, Symbol};

use crate::analysis::{ConditionSet, PartlyRead, Summary};
use crate::summary::ModuleSummary;

pub(super) struct ReuseDomain;

/// A condition in a call pattern.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Asked {
    condition: Condition,
    /// How many earlier conditions of the summary say the same, for other purposes.
    repeats: usize,
}

impl Asked {
    fn at(conditions: &[Condition], number: usize) -> Self {
        let condition = conditions[number].clone();
        Self {
            repeats: conditions[..number].iter().filter(|it| **it == condition).count(),
            condition,
        }
    }

    fn number_in(&self, conditions: &[Condition]) -> Option<usize> {
        (0..conditions.len())
            .filter(|&number| conditions[number] == self.condition)
            .nth(self.repeats)
    }
}

pub(super) struct Answer {
    /// The summary without its versions.
    summary: Summary,
    /// Whether there is code to clone, which an importer may gain by.
    has_code: bool,
    /// Whether the code that assumed this answer exchanges tokens with the procedure.
    relies_on_tokens: bool,
}

/// Who relies on an answer is no part of what the answer says.
impl PartialEq for Answer {
    fn eq(&self, other: &Self) -> bool {
        (&self.summary, self.has_code) == (&other.summary, other.has_code)
    }
}

impl Eq for Answer {}

impl Patterns for ReuseDomain {
    type Module = Symbol;
    type Proc = ProcName;
    type Call = Vec<Asked>;
    type Answer = Arc<Answer>;

    fn module(proc: ProcName) -> Symbol {
        proc.pred().module
    }

    fn suits(version: &Self::Call, call: &Self::Call) -> bool {
        version.iter().all(|asked| call.iter().any(|met| follows(&asked.condition, &met.condition)))
    }

    /// A call grants conditions one by one, and may leave out one that follows from the others.
    fn is_chosen(version: &Self::Call, call: &Self::Call) -> bool {
        version.iter().all(|asked| call.contains(asked))
    }

    fn rank(call: &Self::Call) -> usize {
        call.len()
    }

    /// Whether a caller that assumed `old` is still right under `new`. A node that `old` lets
    /// escape is live for good, so nothing that `new` says of that node matters.
    fn implies(new: &Self::Answer, old: &Self::Answer) -> bool {
        let relies_on_tokens = old.relies_on_tokens;
        let new = &new.summary;
        let old = &old.summary;
        let has_escaped = |node: &ArgNode| is_within(node, &old.escapes);
        let reads_no_more = |then: &PartlyRead, now: &[PartlyRead]| {
            let now = now.iter().find(|now| now.arg == then.arg);
            now.is_some_and(|now| now.cells.iter().all(|cell| then.cells.contains(cell)))
        };
        new.signature == old.signature
            && old.partly_read.iter().all(|then| reads_no_more(then, &new.partly_read))
            && (old.own_reads.iter()).all(|then| {
                reads_no_more(then, &new.own_reads) || reads_no_more(then, &new.partly_read)
            })
            && (old.accessor.is_none() || old.accessor == new.accessor)
            && (!relies_on_tokens || old.tokens == new.tokens)
            && new.thrown.iter().all(|it| has_escaped(it) || is_within(it, &old.thrown))
            && new.updated.iter().all(|it| old.updated.contains(it))
            && new.escapes.iter().all(has_escaped)
            && new.backward_use.iter().all(|it| has_escaped(it) || is_within(it, &old.backward_use))
            && (new.pairs.iter()).all(|pair @ (left, right)| {
                old.pairs.contains(pair) || has_escaped(left) && has_escaped(right)
            })
    }
}

fn is_within(node: &ArgNode, terms: &[ArgNode]) -> bool {
    terms.iter().any(|term| term.arg == node.arg && node.path.starts_with(&term.path))
}

/// Whether every call that meets `met` also meets `asked`.
fn follows(asked: &Condition, met: &Condition) -> bool {
    (asked.intact_on_failure || !met.intact_on_failure)
        && asked.cells.iter().all(|cell| met.cells.contains(cell))
        && asked.in_use.iter().all(|term| is_within(term, &met.in_use))
        && asked.taken.iter().all(|cell| met.taken.contains(cell) || is_within(cell, &met.in_use))
}

/// The numbers of the `conditions` that a call with the pattern `call` meets.
pub(super) fn implied_by(call: &[Asked], conditions: &[Condition]) -> ConditionSet {
    // While the callee still has each of the call's conditions, the call gets exactly those.
    let same = call.iter().map(|met| met.number_in(conditions));
    same.collect::<Option<_>>().unwrap_or_else(|| {
        let is_met =
            |&number: &usize| call.iter().any(|met| follows(&conditions[number], &met.condition));
        (0..conditions.len()).filter(is_met).collect()
    })
}

/// The number and the call pattern of the version for a call that meets `set`.
fn nearest(summary: &Summary, set: &ConditionSet) -> (usize, Vec<Asked>) {
    let found = set.nearest(summary.versions.iter()).filter(|(_, own)| !own.is_empty());
    found.map_or((0, Vec::new()), |(at, own)| (at + 1, pattern(summary, own)))
}

fn pattern(summary: &Summary, set: &ConditionSet) -> Vec<Asked> {
    set.iter().map(|number| Asked::at(&summary.conditions, number)).collect()
}

fn answer(summary: &Summary, has_code: bool, relies_on_tokens: bool) -> Arc<Answer> {
    Arc::new(Answer {
        summary: Summary { versions: Vec::new(), needs: Vec::new(), ..summary.clone() },
        has_code,
        relies_on_tokens,
    })
}

/// A summary file as the registry's rules see it: an entry for each call pattern of the module's
/// procedures, and a use for each call pattern of their callees.
pub(super) fn record(file: &ModuleSummary, freshness: Freshness) -> Record<ReuseDomain> {
    let mut record = Record { entries: Vec::new(), uses: Vec::new(), freshness };
    let plain = ConditionSet::default();
    // Every version rests on the callee's summary, and so on the first of its uses.
    let mut first_uses = Vec::new();
    for used in &file.uses {
        first_uses.push(record.uses.len());
        let Some(summary) = &used.summary else {
            record.uses.push(Use { proc: used.name, call: Vec::new(), link: None });
            continue;
        };
        let answer = answer(summary, used.code, used.tokens);
        for set in [&plain].into_iter().chain(&used.calls) {
            let (version, call) = nearest(summary, set);
            let link = Some(Link { version, call, answer: answer.clone() });
            record.uses.push(Use { proc: used.name, call: pattern(summary, set), link });
        }
    }
    for own in &file.procedures {
        let summary = &own.summary;
        let answer = answer(summary, own.code.is_some(), false);
        let versions = [&plain].into_iter().chain(&summary.versions).enumerate();
        let considered = own.considered.iter().map(|set| {
            let (version, _) = nearest(summary, set);
            (version, set)
        });
        record.entries.extend(versions.chain(considered).map(|(version, set)| Entry {
            proc: own.name,
            call: pattern(summary, set),
            answer: answer.clone(),
            version,
            uses: own.uses.iter().map(|&at| first_uses[at]).collect(),
        }));
    }
    record
}
