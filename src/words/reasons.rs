//! Why a reuse was missed, in one sentence.

use ctgc_hlds::{GoalKind, Point};

use super::Names;
use crate::analysis::{Blocker, Miss, Reason, Use};

/// Why a construction that is neither a reuse nor a miss allocates.
pub(crate) const NO_CELL: &str = "no dead cell that fits it is at hand";

pub(crate) fn in_words(miss: &Miss, names: &Names<'_>) -> String {
    let (var, name) = (miss.var, names.at(miss.var, miss.site));
    match miss.reason {
        Reason::Live(blocker @ Blocker { holder, how, at }) => {
            let read = names.layout.later_mentions(holder, at, how).next();
            live(miss, blocker, read, names)
        }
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
        Reason::NothingToGain => format!("the callee would only pass the cells of {name} on"),
    }
}

/// `read` is the goal that needs the holder, if one does.
pub(crate) fn live(
    miss: &Miss,
    blocker: Blocker,
    read: Option<Point>,
    names: &Names<'_>,
) -> String {
    let Blocker { holder, how, at } = blocker;
    let is_stored = match &names.goal(at).kind {
        GoalKind::Construct { args, .. } => args.contains(&holder) && how == Use::Forward,
        _ => false,
    };
    let read = read.filter(|_| !is_stored && matches!(how, Use::Forward | Use::OnFailure));
    let (name, held) = (names.at(miss.var, miss.site), names.at(holder, read.unwrap_or(miss.site)));
    let place = read.map_or(String::new(), |read| format!(" at line {}", names.line(read)));
    let need = match how {
        Use::Forward if is_stored => "goes into the new term".to_owned(),
        Use::Forward if names.is_output(holder) => "is an output".to_owned(),
        Use::Forward => format!("is still used{place}"),
        Use::OnFailure => format!("is needed{place} if this fails or throws"),
        Use::OnRetry => "is needed again on backtracking".to_owned(),
        Use::Escaped => {
            "may be retained by a mutable, a memo table, an exception or unknown code".to_owned()
        }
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
