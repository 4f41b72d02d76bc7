//! The last pass over a body: a static cell points to no cell that is built at run time.
//!
//! A variable is *dynamic* if it is an input, or if any goal binds it other than to a constant, a
//! static construction, or a wrapper around a variable that is not dynamic.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{BodyFault, Context, ensure};
use crate::{GoalKind, Mode, Param, Placement, VarId};

pub(super) fn check(cx: Context<'_>) -> Result<(), BodyFault<'_>> {
    let mut dynamic = None;
    cx.each_goal(|goal| {
        if let GoalKind::Construct { args, placement: Placement::Static, .. } = &goal.kind {
            let dynamic = dynamic.get_or_insert_with(|| dynamic_vars(cx));
            for &arg in args {
                ensure!(
                    !dynamic.contains(arg.index()),
                    "the construction is static, but {} is not always a constant or static itself",
                    cx.name(arg)
                );
            }
        }
        Ok(())
    })
}

fn dynamic_vars(cx: Context<'_>) -> FixedBitSet {
    fn with_mode(
        vars: &[VarId],
        modes: impl Iterator<Item = Mode>,
        wanted: Mode,
    ) -> impl Iterator<Item = VarId> {
        vars.iter().zip(modes).filter(move |(_, mode)| *mode == wanted).map(|(&var, _)| var)
    }
    fn modes(params: &[Param]) -> impl Iterator<Item = Mode> {
        params.iter().map(|param| param.mode)
    }

    let mut pending: Vec<_> =
        with_mode(&cx.code.head, modes(&cx.proc.signature.params), Mode::In).collect();
    let mut wrappers = FxHashMap::<VarId, Vec<VarId>>::default();
    for goal in cx.code.goal.walk() {
        match &goal.kind {
            GoalKind::Construct { placement: Placement::Static, .. } => {}
            GoalKind::Construct { var, functor, args, .. }
                if cx.env.types.width(cx.ty(*var), *functor) == 0 =>
            {
                args.iter().for_each(|&arg| wrappers.entry(arg).or_default().push(*var));
            }
            GoalKind::Construct { var, .. }
            | GoalKind::Closure { var, .. }
            | GoalKind::Assign { to: var, .. }
            | GoalKind::Cast { to: var, .. }
            | GoalKind::Try { exception: var, .. } => pending.push(*var),
            GoalKind::Deconstruct { args, .. } | GoalKind::OpenClosure { captured: args, .. } => {
                pending.extend(args)
            }
            GoalKind::Call { proc, args, .. } => {
                let params = cx.env.signature(*proc).map_or(&[][..], |found| &found.params);
                pending.extend(with_mode(args, modes(params), Mode::Out));
            }
            GoalKind::CallClosure { args, modes, .. } => {
                pending.extend(with_mode(args, modes.iter().copied(), Mode::Out));
            }
            _ => {}
        }
    }
    let mut dynamic = FixedBitSet::with_capacity(cx.code.vars.len());
    while let Some(var) = pending.pop() {
        dynamic.insert(var.index());
        pending.extend(wrappers.remove(&var).into_iter().flatten());
    }
    dynamic
}
