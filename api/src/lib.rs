//! A client of every public item of each release. It is never run: the check is that it compiles.
//!
//! An error here means that a change would break a user's code. Mend the change, not the record.
//! `scripts/record-api` writes the record of a new release.

// The records are generated, and may use what has since been deprecated.
#![allow(warnings, clippy::all)]

#[rustfmt::skip]
mod v0_1_0;
