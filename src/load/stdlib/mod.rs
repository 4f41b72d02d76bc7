//! What ctgc knows of the standard library beyond its source: what its C does with cells, what its
//! containers promise, which calls a compiler specialises, and clauses that let the machine run
//! Mercury's own library without its C.

mod facts;
mod formats;
mod sharing;

pub(crate) use facts::{fact, is_container};
pub(super) use formats::compile_literal_formats;
pub(super) use sharing::{apply_known_sharing, generated, mark_atomic_types};

/// The module that declares the machine's primitives.
pub(super) const PRIMITIVES: File = ("<machine>/ctgc_builtin.m", include_str!("ctgc_builtin.m"));

/// Clauses that replace the library's, in the form of a `--clauses` file. Some clauses are for one
/// release of the library, and replace nothing in other releases.
pub(super) const CLAUSES: [File; 4] = [
    ("<machine>/io.m", include_str!("io.m")),
    ("<machine>/state.m", include_str!("state.m")),
    ("<machine>/strings.m", include_str!("strings.m")),
    ("<machine>/terms.m", include_str!("terms.m")),
];

/// A file's name and its text.
type File = (&'static str, &'static str);
