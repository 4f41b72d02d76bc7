//! Finds the types that a functional dependency decides.
//!
//! ```text
//! measure(P, Xs) = look(P, start(P), Xs)      where start(P) = C, and P decides C
//! ```
//!
//! C is in no argument of `measure`, so a clone for a known P still has C as a variable. But a
//! procedure whose signature is ground, and that opens no existential type, can have such a variable only
//! for a type that its instances decide. Those instances were in sight of the caller, so they are
//! linked. If only one instance of a method suits the call's other arguments, that is the instance.

use ctgc_hlds::{Body, Code, Goal, GoalKind, Proc, Substitution, TypeTable};

use super::uses::ConstantUses;
use crate::analysis::Procs;

/// How many types are decided one after another.
const MAX_ROUNDS: usize = 8;

pub(super) fn resolve_dependent_types(
    proc: &mut Proc,
    procs: &Procs<'_>,
    uses: &ConstantUses,
    types: &TypeTable,
) {
    let Body::Code(code) = &mut proc.body else { return };
    if proc.signature.params.iter().any(|param| !param.ty.is_ground())
        || code.vars.iter().all(|var| var.ty.is_ground())
        || code.goal.walk().any(|goal| may_bind_a_type(goal, code, procs, types))
    {
        return;
    }
    for _ in 0..MAX_ROUNDS {
        let Some(decided) = code.goal.walk().find_map(|goal| decided_by(goal, code, procs, uses))
        else {
            return;
        };
        code.vars.iter_mut().for_each(|var| var.ty = var.ty.replace_vars(&|it| decided.get(it)));
    }
}

/// Whether the goal may give a type variable a type that is known only at run time.
fn may_bind_a_type(goal: &Goal, code: &Code, procs: &Procs<'_>, types: &TypeTable) -> bool {
    match &goal.kind {
        GoalKind::Cast { to, .. } => !code.var(*to).ty.is_ground(),
        GoalKind::Call { proc, .. } | GoalKind::Closure { proc, .. } => {
            !procs[proc].signature.existential.is_empty()
        }
        GoalKind::Deconstruct { var, functor, .. } => {
            let ty = code.var(*var).ty;
            let mut fields =
                types.constructor(ty, *functor).into_iter().flat_map(|(_, it)| &it.fields);
            fields.any(|field| field.ty.has_var(&|var| var.0 as usize >= ty.args().len()))
        }
        _ => false,
    }
}

/// The ground types that the one possible instance of a method call gives to the call's type variables.
fn decided_by(
    goal: &Goal,
    code: &Code,
    procs: &Procs<'_>,
    uses: &ConstantUses,
) -> Option<Substitution> {
    let GoalKind::Call { proc: method, args, .. } = &goal.kind else { return None };
    let actual = || args.iter().map(|&arg| code.var(arg).ty);
    actual().find(|ty| !ty.is_ground())?;
    let mut possible = uses.instances(*method).iter().filter_map(|instance| {
        let signature = &procs[instance].signature;
        let mut bound = Substitution::default();
        let mut known = signature.params.iter().zip(actual()).filter(|(_, ty)| ty.is_ground());
        known.all(|(param, ty)| bound.bind(param.ty, ty)).then_some((signature, bound))
    });
    let (signature, bound) = possible.next().filter(|_| possible.next().is_none())?;
    let mut decided = Substitution::default();
    for (param, ty) in signature.params.iter().zip(actual()).filter(|(_, ty)| !ty.is_ground()) {
        let served = bound.apply(param.ty).filter(|it| it.is_ground())?;
        decided.bind(ty, served).then_some(())?;
    }
    Some(decided)
}
