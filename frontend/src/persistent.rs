//! The persistent map, for state that is saved where control flow branches. A clone takes constant
//! time and shares its nodes with the original.
//!
//! This is the only module that names the crate `im`. That crate is archived (RUSTSEC-2026-0248),
//! and its `OrdSet` has a soundness advisory and must not be used. The maintained fork `imbl` is a
//! drop-in replacement: change the dependency, and the path below.

use rustc_hash::FxBuildHasher;

/// A hash map with a fixed hasher. The order of iteration is still arbitrary, and a `Symbol` or a
/// `Type` may hash differently in each run, so sort whatever is collected from one for output.
pub(crate) type PersistentMap<K, V> = im::HashMap<K, V, FxBuildHasher>;
