//! Tests ctgc's soundness on random Mercury programs.
//!
//! ```text
//! seed ─generate─▶ Program ─print─▶ source ─ctgc─▶ runs with and without reuse
//!                     │                                     │
//!                     └─evaluate─▶   prediction    ─▶ trial ◀┘ ─shrink─▶ a small failing program
//! ```
//!
//! [`campaign`] does all that for a range of seeds. [`Idioms`] are a second kind of program, for
//! which there is no prediction.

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

pub use campaign::{Finding, Tally, campaign, campaign_of};
pub use evaluate::Prediction;
pub use idioms::Idioms;
pub use print::SourceFile;
pub use program::Program;
pub use sample::Sample;
pub use trial::{Failure, Symptom, settings, trial};
