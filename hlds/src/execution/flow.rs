//! Which variables a goal reads and binds.

use crate::{Goal, GoalKind, Mode, Placement, VarId};

use super::catalog::Catalog;

/// Visits each variable that the goal itself names, with `In` if it is read and `Out` if bound.
pub fn each_var(goal: &Goal, catalog: &Catalog<'_>, mut visit: impl FnMut(VarId, Mode)) {
    let mut note = |vars: &[VarId], mode| vars.iter().for_each(|&var| visit(var, mode));
    match &goal.kind {
        GoalKind::Switch { var, .. }
        | GoalKind::Reuse { cell: var, .. }
        | GoalKind::Free { cell: var } => note(&[*var], Mode::In),
        GoalKind::Try { exception, .. } => note(&[*exception], Mode::Out),
        GoalKind::Test { left, right } => note(&[*left, *right], Mode::In),
        GoalKind::Assign { to, from } | GoalKind::Cast { to, from } => {
            note(&[*to], Mode::Out);
            note(&[*from], Mode::In);
        }
        GoalKind::Construct { var, args, .. } | GoalKind::Closure { var, captured: args, .. } => {
            note(&[*var], Mode::Out);
            note(args, Mode::In);
            if let GoalKind::Construct { placement: Placement::Existing(old), .. } = goal.kind {
                note(&[old], Mode::In);
            }
        }
        GoalKind::Deconstruct { var, args, .. }
        | GoalKind::OpenClosure { var, captured: args, .. } => {
            note(&[*var], Mode::In);
            note(args, Mode::Out);
        }
        GoalKind::Call { proc, version, args } => {
            if let Some(id) = catalog.find(*proc, *version) {
                let params = &catalog[id].proc.signature.params;
                args.iter().zip(params).for_each(|(&arg, param)| note(&[arg], param.mode));
            }
        }
        GoalKind::CallClosure { closure, args, modes, .. } => {
            note(&[*closure], Mode::In);
            args.iter().zip(modes).for_each(|(&arg, &mode)| note(&[arg], mode));
        }
        _ => {}
    }
}
