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
    /// The output is the input, unchanged.
    Identity,
    Compare,
    Throw,
    Plain(Native),
    /// Before its inputs, the function takes the type of each type variable, in order of first
    /// occurrence.
    Typed(Native),
    /// Before its inputs, the function takes the types of the procedure's first and last argument.
    Numeric(Native),
}
