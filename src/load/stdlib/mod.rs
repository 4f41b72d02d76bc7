//! What ctgc knows of Mercury's own library beyond its source: what its C does with cells, and
//! clauses that let the machine run it without that C.

mod sharing;

pub(super) use sharing::{apply_facts, generated, mark_atomic_types};

/// The module that declares the machine's primitives.
pub(super) const PRIMITIVES: File = ("<machine>/ctgc_builtin.m", include_str!("ctgc_builtin.m"));

/// Clauses that stand for those of the library, in the form of a `--clauses` file. Some are for one
/// release of the library alone, and the others have nothing for them to replace.
pub(super) const CLAUSES: [File; 4] = [
    ("<machine>/io.m", include_str!("io.m")),
    ("<machine>/state.m", include_str!("state.m")),
    ("<machine>/strings.m", include_str!("strings.m")),
    ("<machine>/terms.m", include_str!("terms.m")),
];

/// A name and a text.
type File = (&'static str, &'static str);
