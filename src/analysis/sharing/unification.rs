//! The pairs that a unification makes. The analysis and its explanations both take them from here.
//!
//! | Goal | Pairs |
//! |---|---|
//! | `X := Y` | X with Y |
//! | `X <= f(A, B)`, `X => f(A, B)` | Each field of X with its variable |
//! | `P <= closure(p, A)`, `P => open closure(p, A)` | Anything below P with A |
//! | `X := cast(Y)` | The node that [both have in common](representation::of_cast), or else both escape |
//!
//! Any polymorphic code may hand a term with its own equality or comparison to the program's
//! predicate for it, which may retain the term. So such a term escapes as soon as it is built.

use ctgc_hlds::{Goal, GoalKind, Step, VarId};

use crate::analysis::domain::{Domain, Node};
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::representation;

/// What a goal without a callee's summary does to sharing.
#[derive(Clone, Copy, PartialEq, Eq)]
#[must_use]
pub(in crate::analysis) enum Aliasing {
    /// It makes the pairs that were reported, and no other alias.
    Pairs,
    /// All that it reads and binds escapes.
    Escapes,
}

/// Reports each pair of the goal as a node of the whole term and the node of a part. `is_wanted`
/// is asked of each variable that the goal binds, to leave out the pairs that nothing needs.
#[inline]
pub(in crate::analysis) fn each_pair(
    info: &ProcInfo<'_>,
    goal: &Goal,
    is_wanted: impl Fn(VarId) -> bool,
    domain: &mut Domain<'_>,
    mut report: impl FnMut(Node, Node, &mut Domain<'_>),
) -> Aliasing {
    let binds_parts = binds_parts(goal);
    let mut pair = |whole: (VarId, &[Step]), part: (VarId, &[Step]), domain: &mut Domain<'_>| {
        let (whole, to_whole) = whole;
        let (part, to_part) = part;
        if info.is_tracked(whole)
            && info.is_tracked(part)
            && is_wanted(if binds_parts { part } else { whole })
        {
            let whole = node(info, whole, to_whole, domain);
            report(whole, node(info, part, to_part, domain), domain);
        }
    };
    match info.kind(goal) {
        GoalKind::Test { .. } | GoalKind::Call { .. } => {}
        &GoalKind::Assign { to, from } => pair((to, &[]), (from, &[]), domain),
        &GoalKind::Cast { to, from } => {
            let [to_type, from_type] = [to, from].map(|var| info.code.var(var).ty);
            let types = domain.selectors.types();
            match representation::of_cast(to_type, from_type, &info.proc.signature, types) {
                Some([in_to, in_from]) => pair((to, &in_to), (from, &in_from), domain),
                None => return Aliasing::Escapes,
            }
        }
        GoalKind::Construct { var, .. } if info.has_own_comparison(*var) => {
            return Aliasing::Escapes;
        }
        GoalKind::Construct { var, functor, args, .. }
        | GoalKind::Deconstruct { var, functor, args } => {
            for (&arg, index) in args.iter().zip(0..) {
                pair((*var, &[Step::Field(*functor, index)]), (arg, &[]), domain);
            }
        }
        GoalKind::Closure { var, captured, .. } | GoalKind::OpenClosure { var, captured, .. } => {
            for &held in captured {
                pair((*var, &[Step::Below(None)]), (held, &[]), domain);
            }
        }
        _ => return Aliasing::Escapes,
    }
    Aliasing::Pairs
}

/// Whether the goal binds the parts of a term, and not the whole.
pub(super) fn binds_parts(goal: &Goal) -> bool {
    matches!(goal.kind, GoalKind::Deconstruct { .. } | GoalKind::OpenClosure { .. })
}

/// The node at the end of a path of fields from a tracked variable.
#[inline]
pub(in crate::analysis) fn node(
    info: &ProcInfo<'_>,
    var: VarId,
    path: &[Step],
    domain: &mut Domain<'_>,
) -> Node {
    let root = info.root_selector(var, domain);
    let start = if path.is_empty() { root } else { domain.selectors.top(root) };
    Node::new(var, path.iter().fold(start, |selector, &step| domain.selectors.push(selector, step)))
}
