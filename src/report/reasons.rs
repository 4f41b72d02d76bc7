//! Why a reuse was missed, in words.

use ctgc_hlds::{Code, GoalKind, VarId};

use super::names::Names;
use crate::analysis::{Blocker, Reason, Use};

pub(crate) fn in_words(var: VarId, reason: Reason, code: &Code, names: &Names<'_>) -> String {
    let name = names.of(var);
    match reason {
        Reason::Live(Blocker { holder, how, at }) => {
            let line = names.next_read(holder, at, how).map(|read| names.line(read));
            let place = line.map_or(String::new(), |line| format!(" at line {line}"));
            let is_stored = match &names.goal(at).kind {
                GoalKind::Construct { args, .. } => args.contains(&holder),
                _ => false,
            };
            let need = match how {
                Use::Forward if is_stored => "goes into the new term".to_owned(),
                Use::Forward if names.is_output(holder) => "is an output".to_owned(),
                Use::Forward => format!("is still used{place}"),
                Use::OnFailure => format!("is needed{place} if this fails or throws"),
                Use::OnRetry => "is needed again on backtracking".to_owned(),
                Use::Escaped => "may be retained by a mutable, a memo table, an exception or \
                                 unknown code"
                    .to_owned(),
            };
            if holder == var || names.of(holder) == name && code.var(holder).name.is_none() {
                format!("{name} {need}")
            } else {
                format!("{name} may share with {}, which {need}", names.of(holder))
            }
        }
        Reason::Taken(by) => {
            let taker = match &names.goal(by).kind {
                GoalKind::Call { proc, .. } => format!("the call of {}", names.callee(*proc).name),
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
        Reason::Linked(other) if names.of(other) == name => {
            format!("the callee may reach one cell of {name} in two ways")
        }
        Reason::Linked(other) => {
            format!("{name} may share with {}, which the callee still needs", names.of(other))
        }
        Reason::CallersCell => format!(
            "{name} may belong to the caller, and no call can go to a version that asks for it"
        ),
        Reason::NothingToGain => format!("the callee would only pass the cells of {name} on"),
    }
}
