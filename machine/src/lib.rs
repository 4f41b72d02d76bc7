//! Runs annotated HLDS on a checked heap.
