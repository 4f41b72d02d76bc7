//! Compile-time garbage collection for Mercury.
