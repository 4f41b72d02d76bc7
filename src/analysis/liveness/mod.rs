//! Local forward and backward use: what the rest of a body may read. The pass runs backward.
//!
//! # Lattice
//!
//! A state maps each variable to a [`Need`](need::Need), and states are joined variable by
//! variable.
//!
//! ```text
//! nothing  ⊑  the cells at a set of nodes  ⊑  the whole term
//! ```
//!
//! # Transfer rules
//!
//! Each rule gives the forward use before a goal from `after`, the forward use after the goal. A
//! variable that the goal binds is removed. At the exit, the outputs are needed whole.
//!
//! | Goal | Adds to `after` |
//! |---|---|
//! | `X := Y` | Of Y, what `after` needs of X |
//! | `X <= f(A, B)` | Of A and B, what `after` needs below their fields of X |
//! | `X => f(A, B)` | The top cell of X, and below each field what `after` needs of A or B |
//! | A call | What the callee reads of each input, or [passes on](passed_on) to the needed parts of its outputs |
//! | `( A ; B )`, a switch | The join of the branches |
//! | `if C then T else E` | The use before `C, T`, joined with the use before E |
//!
//! *Backward use* is what failure will read. Inside a condition it is the use before the else
//! branch, for as long as the condition [can fail](super::body::failure); inside a disjunct, that of the later disjuncts; inside a negation, `after`; and inside a
//! `try`, that of the handlers. What an open choice point adds is part of the
//! [sharing](super::sharing) state.
//!
//! # Example
//!
//! | In `append`, before | Forward use |
//! |---|---|
//! | `Xs0 => [X \| Xs]` | Xs0, Ys |
//! | `append(Xs, Ys, Zs)` | X, Xs, Ys |
//! | `Zs0 <= [X \| Zs]` | X, Zs |
//!
//! `append` is a switch and leaves no choice point, so its backward use is empty.

pub(super) mod data_flow;
pub(super) mod local_use;
pub(super) mod need;
mod passed_on;
