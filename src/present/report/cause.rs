//! The kinds of reason for which a site gets no cell.

use serde::{Deserialize, Serialize};

use crate::analysis::{Blocker, Miss, NextUse, Reason, Use};

/// Why a construction or a call does not reuse a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// Another construction or call gets the cell. One dead cell cannot hold two terms.
    Spent,
    /// The cell is a part of the term that is being built.
    PartOfNewTerm,
    /// The cell is read later, or is part of an output.
    StillUsed,
    /// The cell is needed if a goal fails or throws.
    NeededOnFailure,
    /// The cell is needed again on backtracking, or each solution needs a cell of its own.
    Backtracking,
    /// Another conjunct of a parallel conjunction may read the cell.
    Parallel,
    /// A mutable, a memo table, an exception or unknown code may keep the cell.
    Escaped,
    /// The callee can reach the cell in two ways.
    Aliased,
    /// The cell may be the caller's, and no call can go to a version that asks for it.
    NoVersion,
    /// The analysis reached one of its limits.
    Limit,
}

impl Cause {
    pub(crate) fn of(miss: &Miss) -> Self {
        match miss.reason {
            Reason::Taken(_) | Reason::Reserved(_) => Self::Spent,
            Reason::Live(Blocker { next_use: NextUse::Goal(user), .. })
                if user == miss.site && miss.condition.is_none() =>
            {
                Self::PartOfNewTerm
            }
            Reason::Live(Blocker { how, .. }) => match how {
                Use::Forward => Self::StillUsed,
                Use::OnFailure => Self::NeededOnFailure,
                Use::InParallel => Self::Parallel,
                Use::OnRetry => Self::Backtracking,
                Use::Escaped => Self::Escaped,
            },
            Reason::ChoicePoint(_) => Self::Backtracking,
            Reason::Linked(_) => Self::Aliased,
            Reason::CallersCell | Reason::NothingToGain => Self::NoVersion,
            Reason::Unsettled => Self::Limit,
        }
    }

    /// Whether the site is a miss. If not, the site needs more cells than have died, and is an
    /// allocation that no edit of the surrounding code and no analysis could save.
    pub fn is_miss(self) -> bool {
        !matches!(self, Self::Spent | Self::PartOfNewTerm)
    }
}
