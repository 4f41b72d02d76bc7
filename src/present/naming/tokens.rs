//! Words for the dead cells that cross calls.

use ctgc_hlds::{GoalKind, Point};

use super::Names;
use crate::analysis::{ConditionSet, Supply, TokenOrigin};

/// The terms whose cells a supply has for the goal at `site`, in a version with these `conditions`.
/// `None` stands for a version with all of them. What a caller passes has no name here.
pub(crate) fn supplied_terms(
    supply: &Supply,
    site: Point,
    conditions: Option<&ConditionSet>,
    names: &Names<'_>,
) -> Vec<String> {
    let is_met = |needs: &ConditionSet| conditions.is_none_or(|met| needs.is_subset(met));
    match supply {
        Supply::Cells(sources) => (sources.iter().filter(|source| is_met(&source.needs)))
            .map(|source| names.taken_apart(source.cell, source.deconstruction, site))
            .collect(),
        Supply::Token(TokenOrigin::Received { call, .. }, needs)
            if is_met(needs)
                && let GoalKind::Call { proc, .. } = names.goal(*call).kind =>
        {
            vec![format!("a term that {} is done with", names.callee(proc))]
        }
        Supply::Token(..) => Vec::new(),
    }
}

/// What a construction does whose term exists already.
pub(crate) fn is_again(functor: &str, old: &str) -> String {
    format!("builds no {functor}, since {old} is the same term")
}
