//! The values that fill frames and the heap.

use ctgc_hlds::Type;

use crate::ids::{Activation, Pc, ProcId};
use crate::trap::{Result, Trap};

/// The bytes that one slot of the stack or the heap takes.
pub const SLOT_BYTES: usize = size_of::<Value>();
const _: () = assert!(SLOT_BYTES <= 16);

/// The construction that built a term: its instruction or, above [`Builder::PACKED`], an entry
/// that also holds the types that an existential constructor packed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Builder(pub u32);

impl Builder {
    pub const PACKED: u32 = 1 << 31;
}

/// The contents of one slot. Values describe themselves, so neither the collector nor structural
/// comparison needs types. A wrapper is the value of its field.
#[derive(Clone, Copy, Debug)]
pub enum Value {
    /// The I/O state, an empty token, or a slot that holds nothing yet.
    Nothing,
    /// A signed integer, a character, or a constant by its place among its type's constructors.
    Int(i64),
    Uint(u64),
    Float(f64),
    /// An index into the heap's strings.
    String(u32),
    /// A reference to one generation of the cell whose [`Value::Header`] is at `index`.
    Cell {
        ordinal: u16,
        index: u32,
        generation: u32,
        builder: Builder,
    },
    /// What the collector leaves of a reference to a past generation: enough to report a read.
    Stale {
        overwrites: u16,
        builder: Builder,
        allocator: Builder,
        overwriter: Builder,
    },
    /// A procedure and the [`Value::Block`] of its first arguments.
    Closure {
        proc: ProcId,
        index: u32,
    },
    /// An array, or any other mutable [`Value::Block`] that is compared by its contents.
    Array(u32),
    /// A variable that can be assigned: a [`Value::Block`] of one value. A mutvar is compared by
    /// its serial number, which stays the same when the block moves.
    Mutvar {
        index: u32,
        serial: u64,
    },
    Type(Type),
    Activation(Activation),
    /// The first slot of a frame: the call that made it, and the caller's frame.
    Link {
        call: Pc,
        frame: u32,
    },
    /// The slot before a cell's `width` fields. Each construction in the cell starts a new
    /// generation.
    Header {
        is_static: bool,
        width: u16,
        generation: u32,
        allocator: Builder,
        builder: Builder,
    },
    /// The slot before this many values that are not a cell.
    Block(u32),
    /// During a collection, where a cell or block has gone.
    Moved(u32),
}

impl Value {
    #[inline]
    pub fn int(self) -> Result<i64> {
        match self {
            Self::Int(value) => Ok(value),
            _ => Err(Trap::IllTyped.into()),
        }
    }

    pub fn uint(self) -> Result<u64> {
        match self {
            Self::Uint(value) => Ok(value),
            _ => Err(Trap::IllTyped.into()),
        }
    }

    /// The 64 bits of an integer of either sign.
    pub fn bits(self) -> Result<i64> {
        if let Self::Uint(value) = self { Ok(value as i64) } else { self.int() }
    }

    #[inline]
    pub fn float(self) -> Result<f64> {
        match self {
            Self::Float(value) => Ok(value),
            _ => Err(Trap::IllTyped.into()),
        }
    }

    /// An integer, as a height or an index.
    #[inline]
    pub fn index(self) -> Result<usize> {
        self.int().map(|value| value as usize)
    }

    pub fn ty(self) -> Result<Type> {
        match self {
            Self::Type(ty) => Ok(ty),
            _ => Err(Trap::IllTyped.into()),
        }
    }

    /// The `builtin.comparison_result` for `order`; its constructors are `=`, `<` and `>`.
    pub fn comparison(order: std::cmp::Ordering) -> Self {
        Self::Int([1, 0, 2][(order as i8 + 1) as usize])
    }
}

/// The character with this code, or the replacement character.
pub fn character(code: i64) -> char {
    u32::try_from(code).ok().and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}
