//! The ways in which the machine carries out a primitive.

use crate::ops::{FloatOp, IntOp, Test};
use crate::runtime::Native;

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
