//! An answer. It serialises to the JSON of `ctgc query --format json`, and displays as its text.

use std::io;

use serde::Serialize;

use crate::support::{Timings, Work};

/// The answer to a [`Question`](super::Question).
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// The version of the JSON form.
    pub format: u32,
    /// What is live or aliased, in each procedure that has a goal at the position: one for each
    /// mode, and for each lambda.
    pub states: Vec<State>,
    /// The calls in question, in the order of the source.
    pub calls: Vec<Call>,
    /// What the query did.
    pub work: Work,
    /// The time and the counted work of each pass.
    #[serde(skip)]
    pub timings: Timings,
    /// Why the cache could not be kept, if it could not.
    #[serde(skip)]
    pub cache_error: Option<io::Error>,
}

/// The heap at one place in one procedure. Nodes are written as `Xs^tail*^head`: the heads of all
/// the tails of `Xs`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct State {
    /// The procedure, in words.
    pub procedure: String,
    /// The line of the goal.
    pub line: u32,
    /// Its column.
    pub column: u32,
    /// Whether this is after the goal, and not before it.
    pub after: bool,
    /// One for each call pattern that gives another answer. There is none if nothing leads here.
    pub contexts: Vec<Context>,
}

/// A [`State`] for one way of being called. Only what was asked for is filled in.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Context {
    /// The nodes that may yet be read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub live: Option<Vec<LiveNode>>,
    /// The nodes that may be one cell, among the variables that still matter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub aliases: Option<Vec<[String; 2]>>,
}

/// A node that may yet be read.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct LiveNode {
    /// What keeps it live.
    pub why: Why,
    /// The node.
    pub node: String,
    /// Whether all that lies below it is live too.
    pub whole: bool,
    /// The variable in use that it shares with, if that is why.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub through: Option<String>,
}

/// What keeps a node live.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Why {
    /// Success leads to a read of it, or it goes to an output.
    Forward,
    /// A failure or an exception does.
    Failure,
    /// An open choice point needs it.
    Retry,
    /// It has escaped.
    Escaped,
    /// A caller needs it.
    Caller,
    /// It may be part of a variable in use.
    Shared,
    /// Another conjunct of a parallel conjunction may be reading it.
    Parallel,
}

/// One call, and whether it can go to a reuse version.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Call {
    /// The source file.
    pub file: String,
    /// The line of the call.
    pub line: u32,
    /// Its column.
    pub column: u32,
    /// The procedure that makes it, in words.
    pub caller: String,
    /// The callee, as `module.name/arity`.
    pub callee: String,
    /// Whether it can.
    pub verdict: Verdict,
    /// The arguments whose cells the callee may then overwrite.
    pub variables: Vec<String>,
    /// What the caller's own callers must ensure for it to get all of that, in words.
    pub conditions: Vec<String>,
    /// The callee's conditions that it cannot meet.
    pub refused: Vec<Refusal>,
}

/// Whether a call can go to a reuse version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// In every version of its caller.
    Always,
    /// In a reuse version, or a clone, of its caller.
    Conditional,
    /// In none.
    Never,
    /// The callee has no reuse version.
    NoVersion,
}

/// A condition that a call does not meet.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Refusal {
    /// The argument whose cells could not be had.
    pub variable: String,
    /// Why not, in words.
    pub reason: String,
}
