//! The first pass over a body: everything that is used as an index is in range, and the variables
//! of each goal are distinct. The pass covers unreachable goals too, and takes no stack.

use super::limits::{MAX_NESTING, nested_too_deeply};
use super::{BodyFault, Checked, Context, count, ensure};
use crate::{Goal, GoalKind, Point, ScopeKind, TokenId, TraceGuard, VarId};

/// Tokens are numbered below this or the number of goals, so that a table of them stays small.
const TOKEN_LIMIT: usize = 1 << 16;

pub(super) fn check(cx: Context<'_>) -> Result<(), BodyFault<'_>> {
    let head = &cx.code.head;
    let params = &cx.proc.signature.params;
    ensure!(
        head.len() == params.len(),
        "the code has {}, but the signature has {}",
        count(head.len(), "head variable"),
        count(params.len(), "parameter")
    );
    let goals = nesting(&cx.code.goal)?;
    let mut vars = Distinct { cx, last_use: vec![0; cx.code.vars.len()], round: 0 };
    vars.check(head, "the head")?;
    let limit = goals.max(TOKEN_LIMIT);
    let check_token = |token: TokenId| -> Checked {
        ensure!((token.0 as usize) < limit, "tokens must be numbered below {limit} here");
        Ok(())
    };
    cx.proc.takes.iter().chain(&cx.proc.gives).try_for_each(|it| check_token(it.token))?;
    let mut condition = None;
    cx.each_goal(|goal| {
        vars.check(&goal.vars(), "one goal")?;
        match &goal.kind {
            GoalKind::IfThenElse { cond, .. } => {
                condition = goal.call_after_closure_tests().map(|_| cond.point);
            }
            GoalKind::OpenClosure { .. } => ensure!(
                condition == Some(goal.point),
                "a closure can be opened only as the whole condition of an if-then-else whose last \
                 branch calls it"
            ),
            _ => {}
        }
        goal.bound_tokens().chain(goal.used_tokens()).try_for_each(check_token)
    })
}

/// Checks the depth and the points of the goals, and counts them.
fn nesting(root: &Goal) -> Result<usize, BodyFault<'_>> {
    let mut pending = vec![(root, 1)];
    let mut next = 0;
    while let Some((goal, depth)) = pending.pop() {
        ensure!(
            goal.point == Point(next),
            "the goals are not numbered in order; call `Code::number_points` after changing them"
        );
        next += 1;
        let guard = match &goal.kind {
            GoalKind::Scope { kind: ScopeKind::Trace(guard), .. } => guard_depth(guard),
            _ => 0,
        };
        if depth + guard > MAX_NESTING {
            return Err(BodyFault(Some(goal), nested_too_deeply()));
        }
        pending.extend(goal.children().into_iter().rev().map(|child| (child, depth + 1)));
    }
    Ok(next as usize)
}

fn guard_depth(guard: &TraceGuard) -> u32 {
    let mut pending = vec![(guard, 1)];
    let mut deepest = 0;
    while let Some((guard, depth)) = pending.pop() {
        deepest = depth.max(deepest);
        match guard {
            TraceGuard::Not(inner) => pending.push((inner, depth + 1)),
            TraceGuard::All(inner) | TraceGuard::Any(inner) => {
                pending.extend(inner.iter().map(|guard| (guard, depth + 1)));
            }
            TraceGuard::Flag(_) | TraceGuard::Env(_) => {}
        }
    }
    deepest
}

struct Distinct<'a> {
    cx: Context<'a>,
    /// The last round of checking that met each variable.
    last_use: Vec<usize>,
    round: usize,
}

impl Distinct<'_> {
    fn check(&mut self, vars: &[VarId], place: &str) -> Checked {
        self.round += 1;
        for &var in vars {
            let last_use = self.last_use.get_mut(var.index()).ok_or_else(|| {
                let has = count(self.cx.code.vars.len(), "variable");
                format!("there is no variable number {}; the procedure has {has}", var.0)
            })?;
            ensure!(
                std::mem::replace(last_use, self.round) != self.round,
                "{} appears twice in {place}; use a copy made with `:=`",
                self.cx.name(var)
            );
        }
        Ok(())
    }
}
