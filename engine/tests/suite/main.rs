//! The engine and the registry, on a groundness analysis of small logic programs.

mod groundness;
mod incremental;
mod separate;
