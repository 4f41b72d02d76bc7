//! What the heap and hindsight count for each instruction.

/// The words that one instruction has built.
#[derive(Clone, Copy, Debug, Default)]
pub struct Words {
    pub allocated: u64,
    pub reused: u64,
    /// Those that hindsight has found a cell for.
    pub reusable: u64,
    /// Those of `reusable` that were allocated.
    pub lost: u64,
}
