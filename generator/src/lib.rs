//! Tests ctgc's soundness on random Mercury programs.
//!
//! ```text
//! seed ─generate─▶ Program ─print─▶ source ─ctgc─▶ runs with and without reuse
//!                     │                                     │
//!                     └─evaluate─▶   prediction    ─▶ trial ◀┘ ─shrink─▶ a small failing program
//! ```
//!
//! [`campaign_of`] does all that for a range of seeds. [`Idioms`] are a second kind of program, for
//! which there is no prediction. A [`Built`] program of either kind tests the C back end.

mod built;
mod campaign;
mod carrier;
mod casts;
mod dice;
mod evaluate;
mod foreign;
mod generate;
mod idioms;
mod print;
mod program;
mod sample;
mod separate;
mod shrink;
mod trial;
mod types;

pub use built::Built;
pub use campaign::{Finding, Tally, campaign_of};
pub use evaluate::Prediction;
pub use idioms::Idioms;
pub use print::SourceFile;
pub use program::Program;
pub use sample::Sample;
pub use trial::{Failure, Symptom, settings, trial};
