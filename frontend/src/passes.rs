//! The passes up to switch detection, in order. Both translation and inference run them.

use ctgc_hlds::PredKind;

use crate::fault::{Fault, Result};
use crate::moded::Moded;
use crate::program::{PredId, Program, Scope};
use crate::syntax::Term;
use crate::typing::{Gathering, Typed};
use crate::{clauses, modes, switches, typing};

/// The clauses of `pred`, with their types.
pub(crate) fn typed(scope: Scope<'_>, pred: PredId) -> Result<Typed> {
    let program = scope.program;
    let entry = &scope.program.preds[pred];
    let supplied = entry.clauses.is_empty().then(|| field_clause(program, pred)).flatten();
    let terms = supplied.as_ref().map_or(&entry.clauses[..], std::slice::from_ref);
    let typed = typing::check(scope, pred, clauses::flatten(scope, pred, terms)?)?;
    if program.has_solver_types() && typed.vars.iter().any(|var| program.has_solver_type(var.ty)) {
        return Err(Fault::unsupported(
            program.preds.label(pred).span,
            "solver types are not supported",
        ));
    }
    Ok(typed)
}

/// One mode of `pred`, after mode analysis and switch detection. Commits are not placed yet.
pub(crate) fn moded(scope: Scope<'_>, pred: PredId, mode: usize, typed: &Typed) -> Result<Moded> {
    // Few clauses build a record field by field, so that is looked for only after a mode error.
    let by_fields = |gathering| {
        let mut typed = self::typed(scope, pred).ok()?;
        typing::gather_fields(scope.program, &mut typed, gathering).then_some(())?;
        modes::check(scope, pred, mode, &typed).ok()
    };
    let mut moded = modes::check(scope, pred, mode, typed).or_else(|fault| {
        [Gathering::Together, Gathering::Apart].into_iter().find_map(by_fields).ok_or(fault)
    })?;
    for procedure in moded.lambdas.iter_mut().chain([&mut moded.main]) {
        switches::detect(scope.program, &mut moded.vars, &mut procedure.goal);
    }
    Ok(moded)
}

/// The clause for a field's access function that is declared but not defined.
pub(crate) fn field_clause(program: &Program, pred: PredId) -> Option<Term> {
    let label = program.preds.label(pred);
    let key = program.pred_key(pred);
    let (field, names) = match (key.kind, key.arity, key.name.strip_suffix(" :=")) {
        (PredKind::Func, 1, None) => (key.name, &["Record"][..]),
        (PredKind::Func, 2, Some(field)) => (field.into(), &["Record", "Value"][..]),
        _ => return None,
    };
    program.fields.local(label.module, field).next()?;
    let args = names.iter().map(|name| Term::variable(name, label.span)).collect();
    let call = Term::apply(&key.name, args, label.span);
    Some(Term::apply("=", vec![call.clone(), call], label.span))
}
