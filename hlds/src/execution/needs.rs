//! Finds the type variables whose types a procedure needs at run time.
//!
//! A type is needed to choose an instance, by a primitive that looks at types, by a memo table, to
//! pack or return an existential type, and perhaps for equality and comparison. A caller
//! needs the variables of the types that it passes: if `show(T)` writes its argument and `all(U)`
//! calls it on a `list(U)`, then `show` needs `T` and `all` needs `U`. `append` needs nothing.

use std::collections::BTreeMap;
use std::ops::BitOr;

use super::catalog::{Callee, Catalog, ProcId};
use super::primitives::{Builtin, TypeArguments};
use super::types::{self, Definitions};
use crate::{Body, Code, Functor, GoalKind, Substitution, Type, TypeKind, TypeVar, VarId};

/// Whether a value shows its own structure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Values {
    /// Comparing two values takes their type only if the program defines an equality of its own.
    SelfDescribing,
    /// Comparing two values always takes their type.
    Untagged,
}

/// What a type is needed for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Need(u8);

impl Need {
    pub const EQUALITY: Self = Self(1);
    pub const ORDER: Self = Self(2);
    /// Any other use, in which no type that compares alike can stand in for the type.
    pub const IDENTITY: Self = Self(4);

    pub fn includes(self, other: Self) -> bool {
        self | other == self
    }
}

impl BitOr for Need {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Fills in [`Callee::passed`], [`Callee::needs`] and [`Callee::local`].
pub fn find(catalog: &mut Catalog<'_>, definitions: &Definitions, values: Values) {
    let compares_by_type = values == Values::Untagged || definitions.any_custom();
    let mut callers = vec![Vec::new(); catalog.callees.len()];
    let mut pending = Vec::new();
    // A type's own equality may do anything with the types of its arguments.
    let note = |pending: &mut Vec<_>, id: ProcId, ty: Type, need: Need| {
        if !ty.is_ground() {
            let need = if definitions.names_custom(ty) { need | Need::IDENTITY } else { need };
            pending.extend(types::variables([ty]).into_iter().map(|var| (id, var, need)));
        }
    };
    for id in catalog.ids() {
        let callee = &catalog[id];
        callee.returned.iter().for_each(|&ty| note(&mut pending, id, ty, Need::IDENTITY));
        let need_of_all = match (&callee.proc.body, callee.primitive) {
            _ if callee.proc.memoised => Some(Need::IDENTITY),
            (Body::Method, _) => Some(Need::IDENTITY),
            (_, Some(Builtin::Compare)) => compares_by_type.then_some(Need::ORDER),
            (_, Some(Builtin::CompareRepresentation)) if values == Values::SelfDescribing => None,
            (_, Some(builtin)) => matches!(builtin.convention().types, TypeArguments::Typed(_))
                .then_some(Need::IDENTITY),
            _ => None,
        };
        if let Some(need) = need_of_all {
            callee.param_types().for_each(|ty| note(&mut pending, id, ty, need));
        }
        let Some(code) = callee.proc.code() else { continue };
        for goal in code.goal.walk() {
            if let (GoalKind::Test { left, .. }, true) = (&goal.kind, compares_by_type) {
                note(&mut pending, id, code.var(*left).ty, Need::EQUALITY);
            }
            for ty in kept_types(&goal.kind, code, definitions) {
                note(&mut pending, id, ty, Need::IDENTITY);
            }
            if let Some((target, substitution)) = target(&goal.kind, code, catalog) {
                callers[target.index()].push((id, substitution));
            }
        }
    }

    let mut needs = vec![BTreeMap::<TypeVar, Need>::new(); catalog.callees.len()];
    while let Some((id, var, need)) = pending.pop() {
        let known = needs[id.index()].entry(var).or_default();
        if known.includes(need) {
            continue;
        }
        *known = *known | need;
        if !catalog[id].proc.signature.existential.contains(&var) {
            for (caller, substitution) in &callers[id.index()] {
                substitution.get(var).inspect(|&ty| note(&mut pending, *caller, ty, need));
            }
        }
    }

    for (callee, mut needed) in catalog.callees.iter_mut().zip(needs) {
        let universals = types::universals(&callee.proc.signature).into_iter();
        (callee.passed, callee.needs) =
            universals.filter_map(|var| needed.remove_entry(&var)).unzip();
        callee.local = needed.into_keys().collect();
    }
}

/// The types that a goal keeps in a term or in a type variable.
fn kept_types(goal: &GoalKind, code: &Code, definitions: &Definitions) -> Vec<Type> {
    match goal {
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
