//! The state that primitives and the generic operations work on, and the type of a primitive.

use smallvec::SmallVec;

use crate::heap::Heap;
use crate::ids::Pc;
use crate::trap::Result;
use crate::types::Definitions;
use crate::value::Value;
use crate::world::World;
use crate::{Options, Streams};

/// What a primitive may use. No garbage is collected while a primitive runs.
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

/// A primitive written in Rust. Returns the outputs for the inputs, or `None` if the call fails.
pub type Native = fn(&mut Runtime<'_>, &[Value]) -> Result<Option<Outputs>>;
