//! Why a reuse was missed, in one sentence.

use ctgc_hlds::{GoalKind, Point, VarId};

use super::Names;
use crate::analysis::{Blocker, Miss, NextUse, Reason, Use};

/// Why a construction that is neither a reuse nor a miss allocates.
pub(crate) const NO_CELL: &str = "no dead cell that fits it is at hand";

/// All that may keep a cell that has escaped. An explanation finds which of them does.
pub(crate) const ANY_KEEPER: &str = "a mutable, a memo table, an exception or unknown code";

pub(crate) fn in_words(miss: &Miss, names: &Names<'_>) -> String {
    let var = miss.var;
    let name = names.at(miss.var, miss.site);
    match miss.reason {
        Reason::Live(blocker) => live(miss, blocker, names),
        Reason::Taken(by) => {
            let taker = match &names.goal(by).kind {
                GoalKind::Call { proc, .. } => format!("the call of {}", names.callee(*proc)),
                _ => "the construction".to_owned(),
            };
            format!("the cell of {name} may already be taken by {taker} at line {}", names.line(by))
        }
        Reason::Reserved(by) => format!(
            "the cell of {name} goes to the construction at line {}, which keeps more of its fields",
            names.line(by)
        ),
        Reason::ChoicePoint(at) => format!(
            "{name} dies before the choice point at line {}, and each solution needs a cell of its own",
            names.line(at)
        ),
        Reason::Linked(other) if other == var => {
            format!("the callee may reach one cell of {name} in two ways")
        }
        Reason::Linked(other) => match names.at(other, miss.site) {
            other if other == name => format!("{name} is passed twice"),
            other => format!("{name} may share with {other}, which the callee still needs"),
        },
        Reason::CallersCell => format!(
            "{name} may belong to the caller, and no call can go to a version that asks for it"
        ),
        Reason::Unsettled => {
            format!("the analysis of this recursion reached its limit on rounds, so {name} is kept")
        }
        Reason::NothingToGain => format!("the callee would only pass the cells of {name} on"),
    }
}

/// The sentence for a miss whose cell is still in use.
fn live(miss: &Miss, blocker: Blocker, names: &Names<'_>) -> String {
    let Blocker { holder, how, next_use, .. } = blocker;
    let read = match next_use {
        NextUse::Goal(read) if read != miss.site => Some(read),
        _ => None,
    };
    let name = names.at(miss.var, miss.site);
    let held = names.at(holder, read.unwrap_or(miss.site));
    let place = read.map_or(String::new(), |read| match how {
        Use::InParallel => format!(" at line {}", names.line_of_use(holder, read)),
        _ => place_of_use(holder, read, miss.site, names),
    });
    let need = match how {
        _ if next_use == NextUse::Past => {
            let whole = if holder == miss.var { "it" } else { &name };
            format!("was still in use at the end of the branch that takes {whole} apart")
        }
        _ if next_use == NextUse::Goal(miss.site) => "goes into the new term".to_owned(),
        Use::Forward if names.is_output(holder) => "is an output".to_owned(),
        Use::Forward => format!("is still used{place}"),
        Use::OnFailure => format!("is needed{place} if this fails or throws"),
        Use::InParallel => format!("is used{place} by another parallel conjunct"),
        Use::OnRetry => "is needed again on backtracking".to_owned(),
        Use::Escaped => format!("may be retained by {ANY_KEEPER}"),
    };
    match (holder == miss.var, held == name) {
        (true, false) => format!("{name} {need}, as {held}"),
        (false, false) => format!("{name} may share with {held}, which {need}"),
        (false, true) if name.starts_with('!') => {
            format!("{name} may share with another value of {name}, which {need}")
        }
        (_, true) => format!("{name} {need}"),
    }
}

/// Where the goal at `read`, which runs after the goal at `site`, uses the variable. The text of
/// `read` may come first all the same, as a clause's head does.
fn place_of_use(var: VarId, read: Point, site: Point, names: &Names<'_>) -> String {
    let line = names.line_of_use(var, read);
    match names.goal(read).kind {
        _ if line >= names.line(site) => format!(" at line {line}"),
        // The front end makes up the copies at the end of a branch, and gives them its first line.
        GoalKind::Assign { .. } => String::new(),
        _ => format!(" by a goal that is written at line {line} but runs later"),
    }
}
