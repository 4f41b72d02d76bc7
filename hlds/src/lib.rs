//! The HLDS: the typed, moded intermediate representation that ctgc analyses.
//!
//! A [`Module`] holds type definitions and one [`Proc`] for each mode of each predicate. Modules
//! refer to each other by name only, so each can be built, stored and read on its own.
//!
//! Build a module with the `new` functions of these types, or read one with [`text::read`] or
//! [`json::read`]. [`validate`] checks it, as the analysis does before it starts.
//!
//! What this documentation shows is stable. A later release may add variants and fields where a
//! type is `#[non_exhaustive]`. Hidden items serve ctgc's other crates, and may change at any time.

pub mod c;
mod diagnostic;
#[doc(hidden)]
pub mod execution;
mod format;
mod goal;
pub mod json;
mod module;
mod name;
mod node;
#[doc(hidden)]
pub mod operators;
mod proc;
#[doc(hidden)]
pub mod selector;
pub mod text;
mod tokens;
mod type_graph;
mod types;
mod validate;

pub use diagnostic::{Diagnostic, Missing, Severity, Span};
pub use goal::{
    Case, Float, Functor, Goal, GoalKind, Placement, Point, ScopeKind, TokenId, TraceGuard, VarId,
};
pub use module::{Module, Mutable};
pub use name::{PredKind, PredName, ProcName, Symbol, TypeName};
pub use node::{ArgNode, ArgPath, Condition, Step};
pub use proc::{
    Body, Code, Determinism, ForeignSharing, Mode, Origin, Param, Proc, Signature, Variable,
    Version,
};
pub use tokens::{CallTokens, TokenParam};
#[doc(hidden)]
pub use type_graph::{Contents, TypeGraph};
#[doc(hidden)]
pub use types::Substitution;
pub use types::{
    Constructor, Field, Primitive, Type, TypeBody, TypeDef, TypeKind, TypeTable, TypeVar,
};
pub use validate::{Document, Environment, validate, validate_declarations, validate_proc};

/// The newest version of the text and JSON forms. The writers use an older version unless
/// [a module needs](Module::format) a newer one.
pub const FORMAT_VERSION: u32 = 2;

/// Passes recurse on the nesting of goals and terms, which the readers bound. A thread with this
/// much stack can take any input.
pub const STACK_BYTES: usize = 256 << 20;
