//! Finds the type variables whose types a procedure needs at run time.
//!
//! A type is needed to choose an instance, by a primitive that looks at types, by a memo table, to
//! pack or return an existential type, and for equality in a program that defines its own. A caller
//! needs the variables of the types that it passes: if `show(T)` writes its argument and `all(U)`
//! calls it on a `list(U)`, then `show` needs `T` and `all` needs `U`. `append` needs nothing.

use std::collections::BTreeSet;

use ctgc_hlds::{Body, Code, Functor, GoalKind, Substitution, Type, TypeKind, TypeVar, VarId};

use crate::catalog::{Callee, Catalog};
use crate::ids::ProcId;
use crate::primitives::Primitive;
use crate::types::{self, Definitions};

/// Fills in [`Callee::passed`] and [`Callee::local`].
pub fn find(catalog: &mut Catalog<'_>, definitions: &Definitions) {
    let mut callers = vec![Vec::new(); catalog.callees.len()];
    let mut pending = Vec::new();
    for id in catalog.ids() {
        let callee = &catalog[id];
        let mut needed = callee.returned.clone();
        let needs_all = match (&callee.proc.body, callee.primitive) {
            (Body::Method, _) | (_, Some(Primitive::Typed(_))) => true,
            (_, Some(Primitive::Compare)) => definitions.any_custom(),
            _ => callee.proc.memoised,
        };
        if needs_all {
            needed.extend(callee.param_types());
        }
        if let Some(code) = callee.proc.code() {
            for goal in code.goal.walk() {
                needed.extend(own_needs(&goal.kind, code, definitions));
                if let Some((target, substitution)) = target(&goal.kind, code, catalog) {
                    callers[target.index()].push((id, substitution));
                }
            }
        }
        pending.extend(types::variables(needed).into_iter().map(|var| (id, var)));
    }

    let mut needs = vec![BTreeSet::new(); catalog.callees.len()];
    while let Some((id, var)) = pending.pop() {
        if needs[id.index()].insert(var) && !catalog[id].proc.signature.existential.contains(&var) {
            for (caller, substitution) in &callers[id.index()] {
                let vars = types::variables(substitution.get(var));
                pending.extend(vars.into_iter().map(|var| (*caller, var)));
            }
        }
    }

    for (callee, mut needed) in catalog.callees.iter_mut().zip(needs) {
        callee.passed = types::universals(&callee.proc.signature);
        callee.passed.retain(|var| needed.remove(var));
        callee.local = needed.into_iter().collect();
    }
}

/// The types that a goal needs for itself, and not to pass them on.
fn own_needs(goal: &GoalKind, code: &Code, definitions: &Definitions) -> Vec<Type> {
    match goal {
        GoalKind::Test { left, .. } if definitions.any_custom() => vec![code.var(*left).ty],
        GoalKind::Cast { to, from } => {
            cast_types(code, *to, *from).into_iter().map(|binding| binding.1).collect()
        }
        GoalKind::Construct { var, functor, args, .. } => {
            packed_types(code, definitions, *var, *functor, args)
        }
        _ => Vec::new(),
    }
}

/// The procedure that a goal calls or makes a closure of, and the types of its type variables.
pub fn target(
    goal: &GoalKind,
    code: &Code,
    catalog: &Catalog<'_>,
) -> Option<(ProcId, Substitution)> {
    let (id, args, rest) = match goal {
        GoalKind::Call { proc, version, args } => (catalog.find(*proc, *version)?, args, &[][..]),
        GoalKind::Closure { var, proc, captured } => {
            (catalog.plain(*proc)?, captured, code.var(*var).ty.args())
        }
        _ => return None,
    };
    let actuals = args.iter().map(|&arg| code.var(arg).ty).chain(rest.iter().copied());
    Some((id, types::matching(catalog[id].param_types().zip(actuals))))
}

/// The type variables of `to` that a cast gives a type to, with those types.
pub fn cast_types(code: &Code, to: VarId, from: VarId) -> Vec<(TypeVar, Type)> {
    let to = code.var(to).ty;
    let substitution = types::matching([(to, code.var(from).ty)]);
    let binding = |var| {
        let ty = substitution.get(var)?;
        (*ty.kind() != TypeKind::Var(var)).then_some((var, ty))
    };
    types::variables([to]).into_iter().filter_map(binding).collect()
}

/// What the existential variables of a constructor stand for in `var = functor(args)`.
pub fn packed_types(
    code: &Code,
    definitions: &Definitions,
    var: VarId,
    functor: Functor,
    args: &[VarId],
) -> Vec<Type> {
    let ty = code.var(var).ty;
    let Some((_, constructor)) = definitions.table.constructor(ty, functor) else {
        return Vec::new();
    };
    let mut packed = Vec::new();
    for hidden in types::existentials(constructor, ty.args().len()) {
        let pairs = constructor.fields.iter().zip(args);
        let substitution = types::matching(pairs.map(|(field, &arg)| (field.ty, code.var(arg).ty)));
        packed.push(substitution.get(hidden).unwrap_or_else(types::unknown));
    }
    packed
}

/// The type variable of the caller, if there is one, for each type that a call returns.
pub fn received_types(callee: &Callee<'_>, substitution: &Substitution) -> Vec<Option<TypeVar>> {
    let variable = |ty: Type| match ty.kind() {
        TypeKind::Var(var) => Some(*var),
        _ => None,
    };
    let received = |&ty: &Type| {
        let var = variable(ty).filter(|var| callee.proc.signature.existential.contains(var))?;
        variable(substitution.get(var)?)
    };
    callee.returned.iter().map(received).collect()
}
