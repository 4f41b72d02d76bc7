//! The HLDS: the typed, moded intermediate representation that ctgc analyses.
//!
//! A [`Module`] holds type definitions and one [`Proc`] for each mode of each predicate. Modules
//! refer to each other by name only, so each can be built, stored and read on its own.

mod diagnostic;
mod goal;
mod module;
mod name;
mod node;
mod proc;
pub mod selector;
mod type_graph;
mod types;

pub use diagnostic::{Diagnostic, Severity, Span};
pub use goal::{
    Case, Float, Functor, Goal, GoalKind, Placement, Point, ScopeKind, TokenId, TraceGuard, VarId,
};
pub use module::{Module, Mutable};
pub use name::{PredKind, PredName, ProcName, Symbol, TypeName};
pub use node::{ArgNode, Condition, Step};
pub use proc::{
    Body, Code, Determinism, ForeignSharing, Mode, Origin, Param, Proc, Signature, Variable,
    Version,
};
pub use type_graph::TypeGraph;
pub use types::{
    Constructor, Field, Primitive, Substitution, Type, TypeBody, TypeDef, TypeKind, TypeTable,
    TypeVar,
};
