//! The numbers by which values, the heap and compiled code refer to one another.

pub use ctgc_hlds::execution::catalog::ProcId;

/// An index into the instructions of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pc(pub u32);

impl Pc {
    /// Where the instruction `Backtrack` stands.
    pub const BACKTRACK: Self = Self(0);
    /// Where the instruction `Fail` stands.
    pub const FAIL: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One call of a procedure. Backtracking into it goes on with the same activation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Activation(pub u64);
