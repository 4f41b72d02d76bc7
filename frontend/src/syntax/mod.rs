//! Text to terms and back. This layer knows operators, but nothing of what a term means.

mod conjunctions;
mod cursor;
mod lexer;
mod reader;
mod term;
mod writer;

pub use conjunctions::{Conjunction, GoalGroup, conjunctions};
pub use lexer::without_layout;
pub(crate) use reader::{BrokenItem, Reader};
pub(crate) use term::{Literal, Name, Term, TermKind};
