//! Carriers: the ways in which a term can be held, other than in a field or a closure.
//!
//! To the rest of the generator a carrier is a term with one field. The carrier's route decides
//! only how its functions `pack` and `unpack` are [written](crate::print), so each route meets
//! every kind of goal around it.

use crate::types::Type;

/// An index into [`Types::carriers`](crate::types::Types::carriers).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CarrierId(pub usize);

/// A pair of functions: `pack` puts a term away, and `unpack` gives the very same cells back.
#[derive(Clone, Debug)]
pub struct Carrier {
    pub route: Route,
    /// A ground type.
    pub content: Type,
    /// Whether the analysis sees only the promises of the route's C code, and not the clauses that
    /// the machine runs in its place.
    pub hides_clauses: bool,
}

/// Where a [`Carrier`] keeps its term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// In an element of an array.
    Array,
    /// In a mutvar of a store.
    Store,
    /// In a term of a subtype. The subtype's instance gives the term back, though the base type's
    /// instance would not.
    Subtype,
    /// In a number, to which the term is converted.
    Number(Conversion),
    /// In a wrapper, which is the term's own cell.
    Wrapper(Conversion),
    /// In a leaf of a record, from which C code promises to take some term of the content's type.
    Behind(Leaf),
    /// In a foreign type.
    Foreign(Placeholder),
    /// In a mutable, where the equality predicate of an enclosing term has stored the term.
    Equality(Builder),
}

/// What changes the type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    Cast,
    Promise,
    /// A promise over two type variables.
    PolymorphicPromise,
}

/// The kind of field that holds the term of [`Route::Behind`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaf {
    Array,
    Closure,
    Existential,
}

/// The Mercury definition of a foreign type, which is for other back ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placeholder {
    None,
    Constant,
}

/// What builds a term of a type with its own equality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builder {
    Construction,
    Cast,
    Promise,
    /// C code builds the term, whose type is a foreign type.
    ForeignType,
    /// C code builds the term, and hands it out in a `univ`.
    InUniv,
}

impl Route {
    pub const ALL: [Self; 19] = [
        Self::Array,
        Self::Store,
        Self::Subtype,
        Self::Number(Conversion::Cast),
        Self::Number(Conversion::Promise),
        Self::Number(Conversion::PolymorphicPromise),
        Self::Wrapper(Conversion::Cast),
        Self::Wrapper(Conversion::Promise),
        Self::Wrapper(Conversion::PolymorphicPromise),
        Self::Behind(Leaf::Array),
        Self::Behind(Leaf::Closure),
        Self::Behind(Leaf::Existential),
        Self::Foreign(Placeholder::None),
        Self::Foreign(Placeholder::Constant),
        Self::Equality(Builder::Construction),
        Self::Equality(Builder::Cast),
        Self::Equality(Builder::Promise),
        Self::Equality(Builder::ForeignType),
        Self::Equality(Builder::InUniv),
    ];
}
