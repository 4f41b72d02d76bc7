//! Subtypes where they choose an instance.
//!
//! The HLDS has base types in place of subtypes, so that `coerce` costs nothing and one cell has
//! one type. But an instance is chosen by type, and a subtype has instances of its own. So a
//! subtype stays wherever it is the value of a type variable under a class constraint:
//!
//! ```text
//! Name = name(Lemon : citrus)     gives     Arg := cast(Lemon), Name = name(Arg)
//! ```
//!
//! Here `Lemon` has the base type `fruit`, and `Arg` has the type `citrus`, whose definition in
//! the HLDS has the layout of `fruit`. The instance for `citrus` casts its argument back.

use ctgc_hlds::{Functor, Substitution, Type, TypeVar};
use rustc_hash::FxHashMap;

use crate::program::{Constraint, Declaration, PredId, Program, Provenance, Scope};

/// The HLDS types of the parameters of a predicate.
pub(crate) fn of_parameters(scope: Scope<'_>, pred: PredId) -> Vec<Type> {
    let program = scope.program;
    let own = &scope.signature(pred).types;
    let kept = match program.preds[pred].declaration {
        Declaration::Instance { method, .. } => of_arguments(scope, method, own),
        _ => None,
    };
    let cache = &mut FxHashMap::default();
    kept.unwrap_or_else(|| own.iter().map(|&ty| program.erase(ty, cache)).collect())
}

/// Whether a call of the predicate can choose an instance. Constraints are not inferred, so any
/// predicate with an inferred type may.
pub(crate) fn has_constraints(scope: Scope<'_>, pred: PredId) -> bool {
    let signature = scope.signature(pred);
    !signature.required.is_empty() || signature.types_are != Provenance::Declared
}

/// The HLDS types at which a predicate takes arguments of the types `actual`; `None` if no subtype
/// stays.
pub(crate) fn of_arguments(scope: Scope<'_>, pred: PredId, actual: &[Type]) -> Option<Vec<Type>> {
    let signature = scope.signature(pred);
    let is_inferred = signature.types_are != Provenance::Declared;
    let is_constrained = |var| is_inferred || constrains(&signature.required, var);
    keep_constrained_subtypes(scope.program, &signature.types, actual, is_constrained)
}

/// The HLDS types that a predicate's body gives to its existentially typed arguments; `None` if no
/// subtype stays.
pub(crate) fn of_results(scope: Scope<'_>, pred: PredId, actual: &[Type]) -> Option<Vec<Type>> {
    let signature = scope.signature(pred);
    keep_constrained_subtypes(scope.program, &signature.types, actual, |var| {
        constrains(&signature.provided, var)
    })
}

/// The HLDS types at which a constructor of the type `built` takes its fields; `None` if no subtype
/// stays.
pub(crate) fn of_fields(
    program: &Program,
    built: Type,
    functor: Functor,
    actual: impl Iterator<Item = Type>,
) -> Option<Vec<Type>> {
    let constructor = program.union_of(built)?.constructor(functor)?;
    if constructor.constraints.is_empty() {
        return None;
    }
    let parameters = program.expose(built).args().len();
    let is_constrained =
        |var: TypeVar| var.0 as usize >= parameters && constrains(&constructor.constraints, var);
    keep_constrained_subtypes(
        program,
        &constructor.fields,
        &actual.collect::<Vec<_>>(),
        is_constrained,
    )
}

fn constrains(constraints: &[Constraint], var: TypeVar) -> bool {
    constraints.iter().flat_map(|it| &it.args).any(|ty| ty.has_var(&|own| own == var))
}

/// The types `actual`, which are an instance of `formal`, without subtypes except in the values of
/// the constrained variables. `None` if those values have no subtypes.
fn keep_constrained_subtypes(
    program: &Program,
    formal: &[Type],
    actual: &[Type],
    is_constrained: impl Fn(TypeVar) -> bool,
) -> Option<Vec<Type>> {
    let cache = &mut FxHashMap::default();
    let mut kept = Substitution::default();
    let mut erased = Substitution::default();
    for (&formal, &actual) in formal.iter().zip(actual) {
        // A variable that a mismatch leaves unbound gives no result below.
        _ = kept.bind(program.without_equivalences(formal), program.without_equivalences(actual));
        _ = erased.bind(program.erase(formal, cache), program.erase(actual, cache));
    }
    let value = |var| kept.get(var).filter(|_| is_constrained(var)).or(erased.get(var));
    let formal: Vec<_> = formal.iter().map(|&ty| program.erase(ty, cache)).collect();
    let stays = |ty: &Type| ty.has_var(&|var| value(var) != erased.get(var));
    let is_bound = |ty: &Type| !ty.has_var(&|var| value(var).is_none());
    (formal.iter().any(stays) && formal.iter().all(is_bound))
        .then(|| formal.iter().map(|ty| ty.replace_vars(&value)).collect())
}
