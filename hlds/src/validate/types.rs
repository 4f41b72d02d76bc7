//! Well-formed types, and matching one type against another.

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::{MAX_TYPE_SIZE, type_too_large};
use super::{Checked, count, ensure};
use crate::text::spelling::{self, Names};
use crate::{Constructor, Functor, Type, TypeBody, TypeKind, TypeTable, TypeVar};

/// Type variables are numbered below this, so that fresh ones can always be made.
const TYPE_VAR_LIMIT: u32 = 1 << 24;

/// The type in backquotes, for a message.
pub(super) fn show(names: Names, ty: Type) -> String {
    match ty.size() {
        ..=200 => format!("`{}`", names.ty(ty)),
        size => format!("(a type of {size} names)"),
    }
}

/// The distinct types in `types` and inside them.
pub(super) fn parts(types: impl IntoIterator<Item = Type>) -> impl Iterator<Item = Type> {
    let mut pending: Vec<_> = types.into_iter().collect();
    let mut seen = FxHashSet::default();
    pending.reverse();
    std::iter::from_fn(move || {
        let ty = std::iter::from_fn(|| pending.pop()).find(|&ty| seen.insert(ty))?;
        pending.extend(ty.args().iter().rev());
        Some(ty)
    })
}

pub(super) fn as_var(ty: Type) -> Option<TypeVar> {
    match *ty.kind() {
        TypeKind::Var(var) => Some(var),
        _ => None,
    }
}

pub(super) fn check_all(types: impl IntoIterator<Item = Type>) -> Checked {
    for ty in parts(types) {
        ensure!(ty.size() <= MAX_TYPE_SIZE, "{}", type_too_large());
        match ty.kind() {
            TypeKind::Var(var) => check_var(*var)?,
            TypeKind::Named(name, args) => ensure!(
                name.arity as usize == args.len(),
                "the type `{name}` is given {}",
                count(args.len(), "argument")
            ),
            TypeKind::Closure(crate::PredKind::Func, args) => {
                ensure!(!args.is_empty(), "a function type has no result");
            }
            _ => {}
        }
    }
    Ok(())
}

pub(super) fn check_var(var: TypeVar) -> Checked {
    ensure!(var.0 < TYPE_VAR_LIMIT, "type variables are numbered below {TYPE_VAR_LIMIT}");
    Ok(())
}

/// Like [`Substitution`](crate::Substitution), but safe on types that have not been validated: it
/// takes no stack, and time in step with the distinct parts of the patterns.
#[derive(Default)]
pub(super) struct Matcher {
    /// What each part of a pattern stands for.
    matched: FxHashMap<Type, Type>,
}

impl Matcher {
    /// A matcher for the fields of a value of type `ty`: the parameters are its arguments.
    pub(super) fn for_fields_of(ty: Type) -> Self {
        Self { matched: (0..).map(Type::var).zip(ty.args().iter().copied()).collect() }
    }

    /// Extends the bindings so that `pattern` becomes `actual`, and says whether that was possible.
    #[must_use]
    pub(super) fn bind(&mut self, pattern: Type, actual: Type) -> bool {
        let mut pending = smallvec::SmallVec::<[_; 8]>::from_slice(&[(pattern, actual)]);
        while let Some((pattern, actual)) = pending.pop() {
            let known = if pattern.is_ground() { Some(pattern) } else { self.get(pattern) };
            let fits = match (known, pattern.kind(), actual.kind()) {
                (Some(known), ..) if known == actual => continue,
                (Some(_), ..) => false,
                (_, TypeKind::Var(_), _) => true,
                (_, TypeKind::Named(a, x), TypeKind::Named(b, y)) => a == b && x.len() == y.len(),
                (_, TypeKind::Tuple(x), TypeKind::Tuple(y)) => x.len() == y.len(),
                (_, TypeKind::Closure(a, x), TypeKind::Closure(b, y)) => {
                    a == b && x.len() == y.len()
                }
                _ => false,
            };
            if !fits {
                return false;
            }
            self.matched.insert(pattern, actual);
            pending.extend(pattern.args().iter().copied().zip(actual.args().iter().copied()));
        }
        true
    }

    pub(super) fn get(&self, pattern: Type) -> Option<Type> {
        self.matched.get(&pattern).copied()
    }

    /// The variables bound so far and their types, in order.
    pub(super) fn bindings(&self) -> Vec<(TypeVar, Type)> {
        let vars = self.matched.iter().filter_map(|(&pattern, &ty)| Some((as_var(pattern)?, ty)));
        let mut bindings: Vec<_> = vars.collect();
        bindings.sort_unstable_by_key(|binding| binding.0);
        bindings
    }

    /// `pattern` as far as it is bound; `None` if it is too large to rewrite.
    pub(super) fn apply(&self, pattern: Type) -> Option<Type> {
        (pattern.size() <= MAX_TYPE_SIZE)
            .then(|| pattern.replace_vars(&|var| self.get(Type::var(var.0))))
    }
}

/// What the fields of a functor are, at one type.
pub(super) enum Fields<'a> {
    /// The fields have exactly these types: a tuple's elements, or none for a literal.
    Exactly(&'a [Type]),
    /// The constructor's fields, with the type's arguments for its parameters.
    Of(&'a Constructor),
}

/// Checks that `functor` can be the top of a term of type `ty`.
pub(super) fn fields(
    names: Names,
    table: &TypeTable,
    ty: Type,
    functor: Functor,
) -> Checked<Fields<'_>> {
    use crate::Primitive as P;
    let spelled = spelling::functor(functor);
    let fits = match (ty.kind(), functor) {
        (TypeKind::Named(name, _), _) => {
            match table.get(*name).map(|definition| &definition.body) {
                Some(TypeBody::Union(_)) => {}
                Some(_) => return Err(format!("the type `{name}` has no constructors to use")),
                None => return Err(format!("the definition of the type `{name}` is not known")),
            }
            if let Some((_, constructor)) = table.constructor(ty, functor) {
                return Ok(Fields::Of(constructor));
            }
            false
        }
        (TypeKind::Tuple(args), Functor::Tuple(arity)) => args.len() == arity as usize,
        (TypeKind::Primitive(primitive), _) => match (primitive, functor) {
            (P::Int8, Functor::Int(value)) => i8::try_from(value).is_ok(),
            (P::Int16, Functor::Int(value)) => i16::try_from(value).is_ok(),
            (P::Int32, Functor::Int(value)) => i32::try_from(value).is_ok(),
            (P::Uint8, Functor::Uint(value)) => u8::try_from(value).is_ok(),
            (P::Uint16, Functor::Uint(value)) => u16::try_from(value).is_ok(),
            (P::Uint32, Functor::Uint(value)) => u32::try_from(value).is_ok(),
            (P::Int | P::Int64, Functor::Int(_))
            | (P::Uint | P::Uint64, Functor::Uint(_))
            | (P::Float, Functor::Float(_))
            | (P::Char, Functor::Char(_))
            | (P::String, Functor::String(_)) => true,
            _ => false,
        },
        _ => false,
    };
    ensure!(fits, "the type {} has no value `{spelled}`", show(names, ty));
    Ok(Fields::Exactly(ty.args()))
}
