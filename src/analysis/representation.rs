//! Whether a value of one type can be read as a value of another.
//!
//! Selectors are typed, and the analysis ignores the nodes whose type has no cells. Both are right
//! only while each cell has one type. Casts and foreign promises can give a cell a second type, so
//! they are first brought to one of two forms: a pair of nodes with the same layout, or an escape.

use ctgc_hlds::{Functor, Signature, Step, Substitution, Type, TypeGraph, TypeKind};
use rustc_hash::FxHashSet;

/// Past this many pairs of types, or wrappers around one type, two layouts count as different.
const MAX_STEPS: usize = 256;

/// The ways from two values down to the node that is one and the same cell in both.
pub(super) type Paths = [Vec<Step>; 2];

/// Where the result and the operand of a cast are one cell, in a procedure with this signature.
/// `None` if the cast reinterprets the operand: a pointer may then become a number, at any depth.
pub(super) fn of_cast(
    to: Type,
    from: Type,
    signature: &Signature,
    types: &mut TypeGraph<'_>,
) -> Option<Paths> {
    if only_hides(to, from, signature) { Some(Paths::default()) } else { shared(to, from, types) }
}

/// Where values of two types with the same layout are one cell. A wrapper is the cell of its
/// content, so each path leads through all the wrappers at the top.
pub(super) fn shared(a: Type, b: Type, types: &mut TypeGraph<'_>) -> Option<Paths> {
    if a == b {
        return Some(Paths::default());
    }
    let (a, to_a) = unwrapped(a, types);
    let (b, to_b) = unwrapped(b, types);
    have_one_layout(a, b, types).then_some([to_a, to_b])
}

/// The type inside all the wrappers at the top of `ty`, and the way there. A wrapper with its own
/// equality is not opened, since what it wraps must escape.
pub(super) fn unwrapped(mut ty: Type, types: &mut TypeGraph<'_>) -> (Type, Vec<Step>) {
    let mut path = Vec::new();
    while let Some(definition) = types.table().definition(ty)
        && definition.is_wrapper()
        && !definition.has_own_comparison()
        && path.len() < MAX_STEPS
        && let functor = definition.constructors()[0].functor()
        && let Some(content) = types.field_type(ty, functor, 0)
    {
        path.push(Step::Field(functor, 0));
        ty = content;
    }
    (ty, path)
}

/// Whether `to` is `from` with some parts replaced by existential type variables.
fn only_hides(to: Type, from: Type, signature: &Signature) -> bool {
    let mut bindings = Substitution::default();
    let is_callers = |var| {
        !signature.existential.contains(&var)
            && signature.params.iter().any(|param| param.ty.has_var(&|own| own == var))
    };
    bindings.bind(to, from)
        && !to.has_var(&|var| is_callers(var) && bindings.get(var) != Some(Type::var(var.0)))
}

/// Whether the two types have cells of the same sizes in the same places, all the way down.
fn have_one_layout(a: Type, b: Type, types: &mut TypeGraph<'_>) -> bool {
    let mut seen = FxHashSet::default();
    let mut pending = vec![(a, b)];
    while let Some((a, b)) = pending.pop() {
        let a = unwrapped(a, types).0;
        let b = unwrapped(b, types).0;
        if a == b || !seen.insert((a, b)) {
            continue;
        }
        match matching_parts(a, b, types) {
            Some(parts) if seen.len() <= MAX_STEPS => pending.extend(parts),
            _ => return false,
        }
    }
    true
}

/// The types that lie in the same places of `a` and `b`; `None` if their top cells differ.
fn matching_parts(a: Type, b: Type, types: &mut TypeGraph<'_>) -> Option<Vec<(Type, Type)>> {
    if let (TypeKind::Tuple(_), TypeKind::Tuple(_))
    | (TypeKind::Closure(..), TypeKind::Closure(..)) = (a.kind(), b.kind())
    {
        let parts = a.args().iter().copied().zip(b.args().iter().copied());
        return (a.args().len() == b.args().len()).then(|| parts.collect());
    }
    let constructors = |ty| {
        let definition = types.table().definition(ty)?;
        let is_plain = !definition.foreign && !definition.has_own_comparison();
        Some(definition.constructors()).filter(|all| is_plain && !all.is_empty())
    };
    let of_a = constructors(a)?;
    let of_b = constructors(b)?;
    if !of_a.iter().map(|it| it.fields.len()).eq(of_b.iter().map(|it| it.fields.len())) {
        return None;
    }
    let mut parts = Vec::new();
    for (in_a, in_b) in of_a.iter().zip(of_b) {
        for ((field_a, field_b), index) in in_a.fields.iter().zip(&in_b.fields).zip(0..) {
            let mut field = |ty, functor: Functor| types.field_type(ty, functor, index);
            match (field(a, in_a.functor()), field(b, in_b.functor())) {
                (Some(part_a), Some(part_b)) => parts.push((part_a, part_b)),
                (None, None) if field_a.ty == field_b.ty && a.args() == b.args() => {}
                _ => return None,
            }
        }
    }
    Some(parts)
}
