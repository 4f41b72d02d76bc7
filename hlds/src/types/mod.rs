//! Types and their definitions.
//!
//! There are no equivalence types and no subtypes here: a front end expands the first and replaces
//! the second by their base types, so that one cell has one type wherever it is seen.

mod definition;
mod term;

pub use definition::{Constructor, Field, TypeBody, TypeDef, TypeTable};
pub use term::{Primitive, Substitution, Type, TypeKind, TypeVar};
