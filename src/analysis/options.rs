//! The settings that change what the analysis finds.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// The settings of an analysis. Every setting is sound; they trade precision against time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// How many levels of a recursive type are kept apart from the deeper ones, at most 8.
    pub unfold: u32,
    /// How many pairs two variables may have before their selectors are coarsened.
    pub widening: usize,
    /// Which dead cell fits which construction.
    pub constraint: Constraint,
    /// How many versions a procedure may have, the plain one included. With 2, a call must meet all
    /// of its callee's conditions or none, and with 1 all reuse is unconditional.
    pub max_versions: usize,
    /// Whether procedures are copied for the closures and instances that their callers know.
    pub cloning: bool,
    /// Whether a dead cell that no construction takes gets a `free` pragma.
    pub cell_cache: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            unfold: 1,
            widening: 16,
            constraint: Constraint::SameWidth,
            max_versions: 8,
            cloning: true,
            cell_cache: false,
        }
    }
}

impl Options {
    /// Whether tokens cross calls. A token says only how wide its cell is, and the cell cache carries
    /// cells between procedures by itself.
    pub(crate) fn passes_tokens(&self) -> bool {
        self.constraint != Constraint::SameFunctor && !self.cell_cache
    }
}

/// Which dead cell fits which construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
#[non_exhaustive]
pub enum Constraint {
    /// A cell of the same constructor.
    SameFunctor,
    /// A cell with as many fields.
    SameWidth,
    /// A cell with as many fields, or up to this many more.
    Within(u32),
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SameFunctor => f.write_str("same-functor"),
            Self::SameWidth => f.write_str("same-width"),
            Self::Within(words) => write!(f, "within:{words}"),
        }
    }
}

/// The text does not name a [`Constraint`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("expected same-functor, same-width or within:N, where N is a number of words")]
#[non_exhaustive]
pub struct ParseConstraintError;

impl FromStr for Constraint {
    type Err = ParseConstraintError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "same-functor" => Ok(Self::SameFunctor),
            "same-width" => Ok(Self::SameWidth),
            _ => {
                let words = text.strip_prefix("within:").and_then(|words| words.parse().ok());
                words.map(Self::Within).ok_or(ParseConstraintError)
            }
        }
    }
}

impl From<Constraint> for String {
    fn from(constraint: Constraint) -> Self {
        constraint.to_string()
    }
}

impl TryFrom<String> for Constraint {
    type Error = ParseConstraintError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}
