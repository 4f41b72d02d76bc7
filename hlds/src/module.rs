//! Modules.

use serde::{Deserialize, Serialize};

use crate::json::is_default;
use crate::{Proc, ProcName, Symbol, Type, TypeDef};

/// One module of a program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Module {
    /// The module's full name.
    pub name: Symbol,
    /// The source file that the spans refer to.
    pub file: Symbol,
    /// The other modules whose types or procedures this one names.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub imports: Vec<Symbol>,
    /// All the types that the module defines, private ones too.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<TypeDef>,
    /// The module's mutable variables.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub mutables: Vec<Mutable>,
    /// Procedures to run before `main`, in order. Each takes the I/O state pair, or nothing.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub initialisers: Vec<ProcName>,
    /// Procedures to run after `main`, like the initialisers.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub finalisers: Vec<ProcName>,
    /// The module's procedures, with one entry for each version.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub procs: Vec<Proc>,
}

impl Module {
    /// An empty module.
    pub fn new(name: impl Into<Symbol>, file: impl Into<Symbol>) -> Self {
        Self {
            name: name.into(),
            file: file.into(),
            imports: Vec::new(),
            types: Vec::new(),
            mutables: Vec::new(),
            initialisers: Vec::new(),
            finalisers: Vec::new(),
            procs: Vec::new(),
        }
    }
}

/// A module-level variable, reached only through procedures of the module whose bodies are
/// [`Body::GetMutable`](crate::Body::GetMutable) and [`Body::SetMutable`](crate::Body::SetMutable).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Mutable {
    /// The name within the module.
    pub name: Symbol,
    /// The type of the variable's value.
    #[serde(rename = "type")]
    pub ty: Type,
    /// The procedure whose one argument is the first value.
    pub initial: ProcName,
    /// Whether backtracking undoes an assignment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub trailed: bool,
}

impl Mutable {
    /// An untrailed variable.
    pub fn new(name: impl Into<Symbol>, ty: Type, initial: ProcName) -> Self {
        Self { name: name.into(), ty, initial, trailed: false }
    }
}
