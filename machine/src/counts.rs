//! What the heap and hindsight count for each instruction.

/// The words that one instruction has built.
#[derive(Clone, Copy, Debug, Default)]
pub struct WordCounts {
    pub allocated: u64,
    pub reused: u64,
    /// The words, allocated or reused, for which hindsight has found a dead cell.
    pub reusable: u64,
    /// The `reusable` words that were allocated nevertheless.
    pub lost: u64,
}
