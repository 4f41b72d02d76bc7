//! The keys and the entries of the tables of primitives.

use ctgc_hlds::PredKind;

use crate::ops::{FloatOp, IntOp, Test};
use crate::runtime::Native;

/// A procedure within its module: kind, name, arity and mode.
pub type Key<'a> = (PredKind, &'a str, u32, u32);

#[derive(Clone, Copy)]
pub enum Primitive {
    Int(IntOp),
    Float(FloatOp),
    Test(Test),
    /// The output is stored as the input is.
    Identity,
    Compare,
    Throw,
    Plain(Native),
    /// Before its inputs it takes the type of each type variable, in order of first occurrence.
    Typed(Native),
    /// Before its inputs it takes the types of its first and its last argument.
    Numeric(Native),
}
