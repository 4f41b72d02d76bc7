//! The dead cells that cross a procedure's calls, as its summary states them.
//!
//! A token's cell is dead, and only the token's holder can reach it. So a token may go to any callee,
//! whatever that callee shares or needs, and is like fresh memory there. The one rule is that of a
//! local token: one goal on each path uses it, and it crosses no open choice point.

use serde::{Deserialize, Serialize};

use super::reuse::ConditionSet;

/// The most tokens that a procedure takes.
pub(super) const MAX_TAKEN: usize = 6;
/// The most of those that have one width.
pub(super) const MAX_TAKEN_OF_A_WIDTH: u8 = 3;
/// The most tokens that a procedure gives.
pub(super) const MAX_GIVEN: usize = 3;

/// The tokens of all of a procedure's versions. Each version has those that its flags name, in this
/// order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TokenInterface {
    pub takes: Vec<TakenToken>,
    pub gives: Vec<GivenToken>,
}

/// A dead cell that a caller may pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TakenToken {
    pub width: u32,
    /// Whether the plain version has a use for the token.
    pub in_plain: bool,
    /// Whether the reuse versions have, or the plain version if there is no other.
    pub in_reuse: bool,
    /// Whether every path is expected to use the token.
    pub is_always_used: bool,
}

/// A dead cell that a call may give back.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GivenToken {
    pub width: u32,
    /// Whether some path gives a cell that asks nothing of the caller.
    pub in_plain: bool,
    /// The conditions under which other paths give a cell.
    pub needs: ConditionSet,
}

impl TokenInterface {
    pub fn is_empty(&self) -> bool {
        self.takes.is_empty() && self.gives.is_empty()
    }

    /// The tokens that some version takes.
    pub fn taken(&self) -> impl Iterator<Item = &TakenToken> {
        self.takes.iter().filter(|it| it.in_plain || it.in_reuse)
    }

    /// The positions in `takes` of the tokens that the plain version, or else a reuse version, takes.
    pub fn taken_by(&self, is_plain: bool) -> impl Iterator<Item = usize> {
        let is_taken = move |it: &TakenToken| if is_plain { it.in_plain } else { it.in_reuse };
        (0..self.takes.len()).filter(move |&slot| is_taken(&self.takes[slot]))
    }

    /// Likewise for `gives`.
    pub fn given_by(&self, is_plain: bool) -> impl Iterator<Item = usize> {
        (0..self.gives.len()).filter(move |&slot| self.gives[slot].in_plain || !is_plain)
    }

    /// Whether an interface that was read from a file keeps the bounds that the analysis relies on.
    pub fn is_well_formed(&self, condition_count: usize) -> bool {
        self.takes.len() <= MAX_TAKEN
            && self.gives.len() <= MAX_GIVEN
            && self.gives.iter().flat_map(|it| it.needs.iter()).all(|it| it < condition_count)
    }
}
