//! Nodes of a procedure's arguments, and the conditions on reuse that are stated over them.

use serde::{Deserialize, Serialize};

use crate::{Functor, Type};

/// One step of a selector, as stored in files. Each step stands for a set of paths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Step {
    /// Into one field, counted from 0, of one functor.
    Field(Functor, u32),
    /// Zero or more fields down, to a node of this type, or of any type for `None`.
    Within(Option<Type>),
    /// One or more fields down, to a node of this type, or of any type for `None`.
    Below(Option<Type>),
}

/// A node of one argument of a procedure.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ArgNode {
    /// The argument, counted from 0.
    pub arg: u32,
    /// The way from the argument's top to the node.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub path: Vec<Step>,
}

impl ArgNode {
    /// The node of argument `arg` at `path`.
    pub fn new(arg: u32, path: Vec<Step>) -> Self {
        Self { arg, path }
    }
}

/// What a reuse version asks of its callers for one reused argument: that they do not need
/// `cells` after the call, and that no sharing of theirs links `cells` to `in_use` or `taken`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Condition {
    /// Palias: the input nodes whose cells may be overwritten, all of one argument.
    pub cells: Vec<ArgNode>,
    /// Plive: the input nodes that are still needed then, with all that lies below them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub in_use: Vec<ArgNode>,
    /// Plive: the input nodes whose cells another reuse may have taken by then.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub taken: Vec<ArgNode>,
}

impl Condition {
    /// A condition from its three parts.
    pub fn new(cells: Vec<ArgNode>, in_use: Vec<ArgNode>, taken: Vec<ArgNode>) -> Self {
        Self { cells, in_use, taken }
    }
}
