//! Which standard library a program, or a summary, rests on.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The standard library that results rest on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Library {
    /// The library that is embedded in ctgc.
    Embedded,
    /// The source of Mercury's own library.
    #[non_exhaustive]
    Stdlib {
        /// The library's folder.
        path: String,
    },
}

impl fmt::Display for Library {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Embedded => f.write_str("the embedded library"),
            Self::Stdlib { path } => write!(f, "the library in {path}"),
        }
    }
}
