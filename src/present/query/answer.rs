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
    /// The column of the goal.
    pub column: u32,
    /// Whether the place is after the goal, and not before the goal.
    pub after: bool,
    /// One context for each distinct answer among the call patterns; none if no call leads here.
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
    /// The local and the global parts of the state.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parts: Option<Parts>,
}

/// The state in the terms of Mazur, Janssens and Bruynooghe. A local part follows from the body of
/// the procedure, and a global part from its callers.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Parts {
    /// What the rest of the body reads, or puts into an output, if it succeeds.
    pub local_forward_use: Vec<LiveNode>,
    /// What the body needs after a failure, on a retry or in another parallel conjunct.
    pub local_backward_use: Vec<LiveNode>,
    /// The aliases that the body has made so far.
    pub local_aliases: Vec<[String; 2]>,
    /// What the callers read after the procedure has succeeded.
    pub global_forward_use: Vec<LiveNode>,
    /// What the callers need in any other way, or have let escape.
    pub global_backward_use: Vec<LiveNode>,
    /// The aliases that the callers have among the inputs.
    pub global_aliases: Vec<[String; 2]>,
    /// What the body has let escape so far. The paper's language has no way to retain a term.
    pub escaped: Vec<LiveNode>,
}

/// A node that may yet be read.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct LiveNode {
    /// What keeps the node live.
    pub why: Why,
    /// The node.
    pub node: String,
    /// Whether all that lies below the node is live too.
    pub whole: bool,
    /// The variable in use that the node shares with, if `why` is [`Why::Shared`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub through: Option<String>,
}

/// What keeps a node live.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Why {
    /// Success leads to a read of the node, or the node goes to an output.
    Forward,
    /// A failure or an exception leads to a read of the node.
    Failure,
    /// An open choice point needs the node.
    Retry,
    /// The node has escaped.
    Escaped,
    /// A caller needs the node.
    Caller,
    /// The node may be part of a variable in use.
    Shared,
    /// Another conjunct of a parallel conjunction may be reading the node.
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
    /// The column of the call.
    pub column: u32,
    /// The procedure that makes the call, in words.
    pub caller: String,
    /// The callee, as `module.name/arity`.
    pub callee: String,
    /// Whether the call can go to a reuse version.
    pub verdict: Verdict,
    /// The arguments whose cells the callee may then overwrite.
    pub variables: Vec<String>,
    /// What the caller's own callers must ensure for the callee to get all those cells, in words.
    pub conditions: Vec<String>,
    /// The callee's conditions that the call cannot meet.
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
    /// In no version of its caller.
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
