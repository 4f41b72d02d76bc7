//! The fourth pass over a body: the tokens that cross calls are wide enough, and a token that goes
//! back to the caller has no other use.
//!
//! The width of a token that a `reuse` pragma binds is trusted, like the pragma itself.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{BodyFault, Checked, Context, ensure};
use crate::{Goal, GoalKind, Placement, TokenId, TokenParam};

pub(super) fn check(cx: Context<'_>) -> Result<(), BodyFault<'_>> {
    if !cx.proc.has_tokens_across_calls() {
        return Ok(());
    }
    let declared = cx.proc.takes.iter().chain(&cx.proc.gives);
    let mut seen = FxHashSet::default();
    for TokenParam { token, .. } in declared {
        ensure!(seen.insert(token), "the token `${}` is declared twice", token.0);
    }
    let mut widths = Widths(cx.proc.takes.iter().map(|it| (it.token, it.width)).collect());
    for (token, width) in cx.code.goal.walk().flat_map(|goal| received(cx, goal)) {
        widths.0.entry(token).and_modify(|least| *least = width.min(*least)).or_insert(width);
    }
    let given: FxHashSet<_> = cx.proc.gives.iter().map(|it| it.token).collect();
    cx.each_goal(|goal| {
        let is_call = matches!(goal.kind, GoalKind::Call { .. });
        ensure!(is_call || goal.tokens.is_none(), "only a call can pass or receive tokens");
        let mut used = FxHashSet::default();
        for token in goal.used_tokens() {
            ensure!(used.insert(token), "the token `${}` is passed twice", token.0);
            ensure!(
                !given.contains(&token),
                "the token `${}` goes back to the caller, so it cannot be used here",
                token.0
            );
        }
        match (&goal.kind, &goal.tokens) {
            (GoalKind::Construct { args, placement: Placement::Reuse(token), .. }, _) => {
                widths.require(*token, args.len() as u32, "this term")
            }
            (&GoalKind::Call { proc, version, .. }, Some(tokens)) => {
                let mut pairs = tokens.passed.iter().zip(&cx.env.token_widths(proc, version).taken);
                pairs.try_for_each(|(token, &width)| {
                    token.map_or(Ok(()), |token| widths.require(token, width, "the callee"))
                })
            }
            _ => Ok(()),
        }
    })?;
    let mut gives = cx.proc.gives.iter();
    Ok(gives.try_for_each(|it| widths.require(it.token, it.width, "the caller"))?)
}

/// The tokens that a call receives, each with the width that the callee promises.
fn received<'a>(cx: Context<'a>, goal: &'a Goal) -> impl Iterator<Item = (TokenId, u32)> {
    let lists = match (&goal.kind, &goal.tokens) {
        (&GoalKind::Call { proc, version, .. }, Some(tokens)) => {
            Some(tokens.received.iter().zip(&cx.env.token_widths(proc, version).given))
        }
        _ => None,
    };
    lists.into_iter().flatten().filter_map(|(token, &width)| Some(((*token)?, width)))
}

/// The least width of each token that comes from another procedure.
struct Widths(FxHashMap<TokenId, u32>);

impl Widths {
    fn require(&self, token: TokenId, needed: u32, user: &str) -> Checked {
        let width = self.0.get(&token).copied().unwrap_or(needed);
        ensure!(
            width >= needed,
            "the cell of `${}` may have only {width} of the {needed} fields that {user} needs",
            token.0
        );
        Ok(())
    }
}
