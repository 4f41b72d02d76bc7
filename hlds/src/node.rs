//! Nodes of a procedure's arguments, and the conditions on reuse that are stated over them.

use std::ops::Deref;

use internment::Intern;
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

/// An interned sequence of steps: copying and comparing one for equality takes constant time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(from = "Vec<Step>")]
pub struct ArgPath(Option<Intern<Box<[Step]>>>);

impl From<Vec<Step>> for ArgPath {
    fn from(steps: Vec<Step>) -> Self {
        Self((!steps.is_empty()).then(|| Intern::new(steps.into_boxed_slice())))
    }
}

impl FromIterator<Step> for ArgPath {
    fn from_iter<I: IntoIterator<Item = Step>>(steps: I) -> Self {
        Vec::from_iter(steps).into()
    }
}

impl Deref for ArgPath {
    type Target = [Step];

    fn deref(&self) -> &[Step] {
        self.0.map_or(&[], |steps| steps.as_ref())
    }
}

impl Serialize for ArgPath {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// A node of one argument of a procedure.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ArgNode {
    /// The argument, counted from 0.
    pub arg: u32,
    /// The way from the argument's top to the node.
    #[serde(default, skip_serializing_if = "<[Step]>::is_empty")]
    pub path: ArgPath,
}

impl ArgNode {
    /// The node of argument `arg` at `path`.
    pub fn new(arg: u32, path: impl Into<ArgPath>) -> Self {
        Self { arg, path: path.into() }
    }
}

/// What a reuse version asks of its callers for one reused argument: that they do not need
/// `cells` after the call, and that no sharing of theirs links `cells` to `in_use` or `taken`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Condition {
    /// The variables whose cells are reused under this condition, by name. They document the
    /// condition and ask nothing of callers. Format 1 has none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reuse_variables: Vec<crate::Symbol>,
    /// Palias: the input nodes whose cells may be overwritten, all of one argument.
    pub cells: Vec<ArgNode>,
    /// Plive: the input nodes that are still needed when `cells` are overwritten, with all that
    /// lies below them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub in_use: Vec<ArgNode>,
    /// Plive: the input nodes whose cells another reuse may have taken by the time `cells` are
    /// overwritten.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub taken: Vec<ArgNode>,
    /// Whether the version overwrites `cells` only once it can no longer fail. A caller may then
    /// need them after a failure of the call. New in format 2.
    #[serde(default, skip_serializing_if = "crate::json::is_default")]
    pub intact_on_failure: bool,
}

impl Condition {
    /// A condition with no reuse variables.
    pub fn new(cells: Vec<ArgNode>, in_use: Vec<ArgNode>, taken: Vec<ArgNode>) -> Self {
        Self { reuse_variables: Vec::new(), cells, in_use, taken, intact_on_failure: false }
    }

    /// The oldest format that holds this condition.
    #[doc(hidden)]
    pub fn format(&self) -> u32 {
        if self.intact_on_failure || !self.reuse_variables.is_empty() { 2 } else { 1 }
    }
}
