//! Sharing: which nodes may be one cell, which have escaped, and which a choice point needs.
//!
//! In `append`, `Xs0 => [X | Xs]` pairs X with the head of Xs0 and Xs with its tails. The recursive
//! call pairs Zs with Ys, and the elements of Zs with those of Xs, and so with those of Xs0. Nothing
//! is ever paired with the top cell of Xs0.

mod effect;
#[cfg(test)]
mod laws;
mod pairs;
mod state;
pub(super) mod unification;
mod walk;

pub(super) use effect::Effect;
pub(super) use pairs::{Edge, Pairs};
pub(super) use state::State;
pub(super) use walk::{Trace, trace};
