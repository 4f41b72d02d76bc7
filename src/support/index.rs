//! Typed indices, so that the number of a procedure cannot be taken for that of a file.
//!
//! A vector that is indexed by such a type is a [`typed_index_collections::TiVec`].

/// Defines an index type, which converts to and from `usize` and has no arithmetic.
macro_rules! index_type {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident;) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(usize);

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                Self(index)
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> Self {
                id.0
            }
        }
    };
}

pub(crate) use index_type;
