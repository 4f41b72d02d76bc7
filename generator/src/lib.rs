//! Tests ctgc's soundness on random Mercury programs.
//!
//! ```text
//! seed ─generate─▶ Program ─print─▶ source ─ctgc─▶ runs with and without reuse
//!                     │                                     │
//!                     └─evaluate─▶   prediction    ─▶ trial ◀┘ ─shrink─▶ a small failing program
//! ```
//!
//! [`campaign`] does all that for a range of seeds.

mod campaign;
mod carrier;
mod casts;
mod evaluate;
mod foreign;
mod generate;
mod print;
mod program;
mod separate;
mod shrink;
mod trial;
mod types;

pub use campaign::{Finding, Tally, campaign};
pub use evaluate::Prediction;
pub use print::SourceFile;
pub use program::Program;
pub use trial::{Failure, Symptom, settings, trial};
