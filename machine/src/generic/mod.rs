//! The operations that work on terms of any type. Each keeps its own stack, so a term's depth is no
//! concern, and each checks every cell that it reads.

mod copy;
mod open;
mod relate;
mod write;

pub use self::copy::copy;
pub use self::open::{Typed, open, representation};
pub use self::relate::{by_structure, compare_scalars, compare_tops, hash};
pub use self::write::{exception_text, printed, quoted, written};
