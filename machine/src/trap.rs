//! The reasons for which execution stops early.

use crate::value::{Builder, Value};

/// Boxed, so that the usual path returns in registers.
pub type Result<T> = std::result::Result<T, Box<Trap>>;

/// The history of a cell, as seen from a reference to one of its past generations.
#[derive(Clone, Copy, Debug)]
pub struct History {
    /// The instruction that first allocated the cell.
    pub allocator: Builder,
    /// The instruction that built the term that the reference meant.
    pub builder: Builder,
    /// The instruction that last built in the cell, or freed it.
    pub overwriter: Builder,
    /// How often the cell has been built in or freed since the reference was made. The count
    /// saturates.
    pub overwrites: u16,
}

#[derive(Debug)]
pub enum Trap {
    /// A read of a cell that has been overwritten.
    StaleRead(History),
    /// A construction in a token whose cell has been built in since it was taken.
    SpentToken(History),
    /// A `free` of a cell that has been overwritten or freed.
    StaleFree(History),
    /// A construction of `fields` words in a cell of `width`.
    NarrowCell {
        fields: usize,
        width: u16,
        allocator: Builder,
    },
    /// A term that is said to exist already is not the term that the construction would build.
    OtherTerm,
    /// Something that the machine lacks, as a whole message.
    Unsupported(String),
    /// A value of another type than its variable's, which only a cast can bring about.
    IllTyped,
    StackLimit,
    HeapLimit,
    /// Nobody reads the program's output any more.
    ClosedPipe,
    /// An exception, as a `univ`, that nothing catches.
    Uncaught(Value),
}

pub fn unsupported<T>(message: impl Into<String>) -> Result<T> {
    Err(Trap::Unsupported(message.into()).into())
}
