//! Local aliases: which nodes may be one cell, which have escaped, and which an open choice point
//! needs. The pass runs forward.
//!
//! # Lattice
//!
//! A [`State`] has three sets, which are ordered by inclusion and joined by union. A point that
//! cannot be reached has no state, which is the least element.
//!
//! | Set | Elements |
//! |---|---|
//! | `pairs` | Unordered pairs of nodes that may be one cell |
//! | `escaped` | Terms that may be retained for good |
//! | `retry_use` | Terms that an open choice point needs |
//!
//! Selectors fold recursive types, so each set is finite; [widening](super::domain) keeps it small.
//!
//! # Transfer rules
//!
//! | Goal | The state after the goal |
//! |---|---|
//! | A unification | The [alternating closure](Pairs::alternating_closure) of `pairs` with the [goal's own pairs](unification) |
//! | A call | The same, with the pairs of the callee's summary. The summary's escapes join `escaped`, with their aliases |
//! | A call of unknown code | All the arguments join `escaped`, with their aliases |
//! | A call that only throws | None. Its escapes join `escaped` in the handlers around it |
//! | A call that [updates an array](arrays) which is not unique | All the arguments join `escaped` |
//! | A lookup | As for any call, and the [twins] of its containers are bound anew |
//! | A goal that leaves a choice point | `retry_use` gains the variables in forward use, and what the retry reads |
//! | A branched goal | The join of the branches. A branch that follows a failure starts with the escapes of the failed goals, but without their pairs |
//! | A commit | `retry_use` is reset to its value before the goal |
//!
//! After each goal, the pairs of the variables that no later goal can ask about are dropped.
//!
//! # Example
//!
//! | In `append`, after | New pairs |
//! |---|---|
//! | `Xs0 => [X \| Xs]` | X with the head of Xs0; Xs with the tails of Xs0 |
//! | `append(Xs, Ys, Zs)` | Zs and its tails with Ys; the elements of Zs with those of Xs, and so with those of Xs0 |
//! | `Zs0 <= [X \| Zs]` | The head of Zs0 with that of Xs0; the tails of Zs0 with Ys |
//!
//! No variable is ever paired with the top cell of Xs0.

mod arrays;
mod effect;
#[cfg(test)]
mod laws;
mod pairs;
mod state;
mod twins;
pub(super) mod unification;
mod walk;

pub(super) use effect::Effect;
pub(super) use pairs::{Edge, Pairs};
pub(super) use state::State;
pub(super) use walk::{Trace, trace};
