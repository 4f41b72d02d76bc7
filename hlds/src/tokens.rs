//! Tokens that cross calls. All of this is new in format 2.
//!
//! A version may take tokens from its caller, and give tokens back. Both lists are matched with the
//! lists of a call by position. Where one side has no token at a position, the other side's token
//! is empty or goes unused, so a closure or a method can call any plain version.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::{Body, Goal, GoalKind, Placement, Proc, TokenId};

/// A token that a version takes from its caller, or gives to its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TokenParam {
    /// The token, as the version's own code names it.
    pub token: TokenId,
    /// The cell of the token has at least this many fields.
    pub width: u32,
}

impl TokenParam {
    /// A token for a cell with at least `width` fields.
    pub fn new(token: TokenId, width: u32) -> Self {
        Self { token, width }
    }
}

/// The tokens of one call.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CallTokens {
    /// The caller's token for each of the callee's [`Proc::takes`]. The call uses these tokens up.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub passed: Vec<Option<TokenId>>,
    /// The caller's token for each of the callee's [`Proc::gives`]. The call binds these tokens.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub received: Vec<Option<TokenId>>,
}

impl CallTokens {
    /// The value for [`Goal::tokens`]: without gaps at the ends, and `None` if it has no token.
    pub fn new(
        mut passed: Vec<Option<TokenId>>,
        mut received: Vec<Option<TokenId>>,
    ) -> Option<Box<Self>> {
        for list in [&mut passed, &mut received] {
            while list.pop_if(|last| last.is_none()).is_some() {}
        }
        (!passed.is_empty() || !received.is_empty()).then(|| Box::new(Self { passed, received }))
    }
}

impl Goal {
    /// The tokens that this goal itself uses up, by building in them or by passing them.
    pub fn used_tokens(&self) -> impl Iterator<Item = TokenId> {
        let built_in = match self.kind {
            GoalKind::Construct { placement: Placement::Reuse(token), .. } => Some(token),
            _ => None,
        };
        self.tokens.iter().flat_map(|call| call.passed.iter().flatten().copied()).chain(built_in)
    }

    /// The tokens that this goal itself binds.
    pub fn bound_tokens(&self) -> impl Iterator<Item = TokenId> {
        let offered = match self.kind {
            GoalKind::Reuse { token, .. } => Some(token),
            _ => None,
        };
        self.tokens.iter().flat_map(|call| call.received.iter().flatten().copied()).chain(offered)
    }

    /// Removes every mention of the tokens that are not kept, here and in the goals inside.
    #[doc(hidden)]
    pub fn retain_tokens(&mut self, is_kept: impl Fn(TokenId) -> bool) {
        let is_dropped =
            |goal: &Goal| matches!(goal.kind, GoalKind::Reuse { token, .. } if !is_kept(token));
        self.walk_mut(|goal| {
            if is_dropped(goal) {
                goal.kind = GoalKind::Conj(Vec::new());
            }
            match &mut goal.kind {
                GoalKind::Conj(goals) => goals.retain(|goal| !is_dropped(goal)),
                GoalKind::Construct { placement, .. } => {
                    if matches!(*placement, Placement::Reuse(token) if !is_kept(token)) {
                        *placement = Placement::Heap;
                    }
                }
                _ => {}
            }
            goal.tokens = goal.tokens.take().and_then(|call| {
                let kept = |list: &[Option<TokenId>]| {
                    list.iter().map(|token| token.filter(|&it| is_kept(it))).collect()
                };
                CallTokens::new(kept(&call.passed), kept(&call.received))
            });
        });
    }
}

impl Proc {
    /// Whether a token enters or leaves this version, or any call in it.
    pub(crate) fn has_tokens_across_calls(&self) -> bool {
        let passes = |goal: &Goal| goal.tokens.is_some();
        !self.takes.is_empty()
            || !self.gives.is_empty()
            || self.code().is_some_and(|code| code.goal.walk().any(passes))
    }

    /// Leaves only the tokens that go from a `reuse` pragma to a construction of this version.
    pub(crate) fn keep_local_tokens(&mut self) {
        self.takes.clear();
        self.gives.clear();
        let Body::Code(code) = &mut self.body else { return };
        code.goal.walk_mut(|goal| goal.tokens = None);
        let bound: FxHashSet<_> = code.goal.walk().flat_map(Goal::bound_tokens).collect();
        let used: FxHashSet<_> = code.goal.walk().flat_map(Goal::used_tokens).collect();
        code.goal.retain_tokens(|token| bound.contains(&token) && used.contains(&token));
    }
}
