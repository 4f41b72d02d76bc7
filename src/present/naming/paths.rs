//! Paths into a term, in a short notation.
//!
//! `^head`, `^tail`, `^name` and `^node.3` select a field. `*` is any further descent to the same
//! type, `^..t` is any node of type `t` below, and `^..` is any node below.

use ctgc_hlds::{Functor, Step, Type, TypeTable};

/// The notation in words, for the end of any text that uses it.
pub(crate) const KEY: &str = "\
Key: X^name is a field of X, and X^f.2 is field 2 of the functor f. `*` repeats the step before it,
as in X^tail* for all the tails of a list. X^.. is any part of X, and X^..t any part of type t.";

/// The notation for `steps` from a term of type `ty`.
pub(crate) fn path(ty: Type, steps: &[Step], types: &TypeTable) -> String {
    let mut here = Some(ty);
    let steps = steps.iter().map(|&step| {
        let (words, next) = match step {
            Step::Field(functor, at) => field(here, functor, at as usize, types),
            Step::Within(Some(ty)) => ("*".to_owned(), Some(ty)),
            Step::Within(None) => ("*^..".to_owned(), None),
            Step::Below(Some(ty)) => (format!("^..{ty}"), Some(ty)),
            _ => ("^..".to_owned(), None),
        };
        here = next;
        words
    });
    steps.collect()
}

/// The notation for one field, and the field's type.
fn field(
    of: Option<Type>,
    functor: Functor,
    at: usize,
    types: &TypeTable,
) -> (String, Option<Type>) {
    let args = of.map_or(&[][..], Type::args);
    let Functor::Named(name, arity) = functor else {
        return (format!("^{}", at + 1), args.get(at).copied());
    };
    let found = of
        .and_then(|ty| types.constructor(ty, functor))
        .and_then(|(_, constructor)| constructor.fields.get(at));
    let words = match found.and_then(|field| field.name) {
        Some(field) => format!("^{field}"),
        None if (&*name, arity) == ("[|]", 2) => ["^head", "^tail"][at % 2].to_owned(),
        None => format!("^{name}.{}", at + 1),
    };
    (words, found.map(|field| field.ty.replace_vars(&|var| args.get(var.0 as usize).copied())))
}
