//! The procedures that a library leaves to the machine, found by name.
//!
//! What each must do is stated beside its declaration: in the embedded library, in the module
//! `ctgc_builtin`, or in Mercury's own library, where it is a builtin or is written in C. None may
//! share or keep more than that declaration promises. The I/O state is left out of their arguments.

#[macro_use]
mod convert;
mod arrays;
pub mod float_text;
mod integers;
mod io;
mod numbers;
mod printf;
mod reflection;
mod strings;
mod terms;
mod world;

use ctgc_hlds::{PredKind, ProcName};
use smallvec::SmallVec;

pub use self::convert::character;
pub use self::numbers::{FloatOp, IntOp};
use self::world::World;
use crate::code::{Pc, Test};
use crate::heap::Heap;
use crate::trap::Result;
use crate::types::Definitions;
use crate::value::Value;
use crate::{Options, Streams};

/// What a primitive may use. No garbage is collected while one runs.
pub struct Runtime<'io> {
    pub heap: Heap,
    pub definitions: Definitions,
    pub world: World<'io>,
    /// The instruction that runs the primitive, to which its cells are counted.
    pub at: Pc,
    pub mutvars_made: u64,
}

impl<'io> Runtime<'io> {
    pub fn new(
        heap: Heap,
        definitions: Definitions,
        options: &Options,
        streams: Streams<'io>,
    ) -> Self {
        Self {
            heap,
            definitions,
            world: World::new(options, streams),
            at: Pc::FAIL,
            mutvars_made: 0,
        }
    }
}

pub type Outputs = SmallVec<[Value; 3]>;

/// Gives the outputs for the inputs, or fails.
pub type Native = fn(&mut Runtime<'_>, &[Value]) -> Result<Option<Outputs>>;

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

/// A procedure within its module: kind, name, arity and mode.
type Key<'a> = (PredKind, &'a str, u32, u32);

pub fn find(name: ProcName) -> Option<Primitive> {
    let pred = name.pred();
    let key = (pred.kind, pred.name.as_str(), pred.arity, name.mode());
    match pred.module.as_str() {
        "array" => arrays::array(key),
        "ctgc_builtin" => {
            let tables = [
                arrays::array,
                io::io,
                numbers::math,
                reflection::reflection,
                strings::string,
                terms::casts,
            ];
            tables.iter().find_map(|table| table(key))
        }
        "int8" | "int16" | "int32" | "int64" | "uint8" | "uint16" | "uint32" | "uint64" => {
            integers::any_size(key)
        }
        "private_builtin" => terms::private_builtin(key),
        "builtin" => terms::builtin(key),
        "char" => strings::char(key),
        "deconstruct" => terms::deconstruct(key),
        "exception" => terms::exception(key),
        "float" => numbers::float(key),
        "int" => numbers::int(key).or_else(|| integers::any_size(key)),
        "io" => io::io(key),
        "math" => numbers::math(key),
        "mutvar" => arrays::mutvar(key),
        "sized_integer" => integers::sized_integer(key),
        "string" => strings::string(key),
        "string.format" => strings::format(key),
        "type_desc" => terms::type_desc(key),
        "uint" => numbers::uint(key).or_else(|| integers::any_size(key)),
        _ => None,
    }
}
