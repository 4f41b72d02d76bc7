//! The reuse report. A [`Report`] serialises to the JSON of `ctgc analyze --format json`, and
//! displays as the text report; with `{:#}`, in colour.

mod api;
mod build;
mod cause;
mod counts;
mod json;
mod patterns;
mod remarks;
mod silence;
mod sites;
mod text;

use ctgc_hlds::PredKind;
use serde::{Deserialize, Serialize};

pub use crate::support::Work;
pub(crate) use build::{build, opaque_import};
pub use cause::Cause;
pub use counts::Counts;
pub use remarks::{Remark, RemarkKind};

use crate::analysis::Options;
use crate::summary::Library;

/// The reuse found and missed in the named modules.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of the JSON form.
    pub format: u32,
    /// The standard library that the results rest on.
    pub library: Library,
    /// The settings of the analysis.
    pub options: Options,
    /// One entry for each mode of each predicate and function, in the order of the source.
    pub procedures: Vec<Procedure>,
    /// The imported procedures that were reached but could not be analysed.
    pub opaque_imports: Vec<OpaqueImport>,
    /// How much work this run did.
    pub work: Work,
}

/// The reuse in one procedure, and in the lambda expressions inside it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Procedure {
    /// The defining module.
    pub module: String,
    /// The name within that module.
    pub name: String,
    /// The arity; a function's result is not counted.
    pub arity: u32,
    /// Predicate or function.
    pub kind: PredKind,
    /// The number of the mode, from 0.
    pub mode: u32,
    /// The source file.
    pub file: String,
    /// The line of the declaration.
    pub line: u32,
    /// Whether the procedure's body was analysed.
    pub status: Status,
    /// Why the procedure is opaque, if it is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The constructions that build in a dead cell, in some version.
    pub direct: Vec<DirectSite>,
    /// The calls that go to a reuse version, in some version.
    pub indirect: Vec<IndirectSite>,
    /// The constructions that get no cell though one that fits was deconstructed, and the calls
    /// that cannot use a reuse version.
    pub missed: Vec<MissedSite>,
    /// The other constructions that allocate: no cell that fits them was deconstructed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fresh: Vec<FreshSite>,
    /// With the cell cache, the dead cells that are released to it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub freed: Vec<FreedCell>,
    /// What a caller must ensure to get all the conditional sites, in words: one sentence for each
    /// argument whose cells they reuse. A caller that ensures less gets a version with fewer sites.
    pub conditions: Vec<String>,
    /// The modes that the version with all the sites amounts to: `di` for an argument whose cells
    /// the version overwrites, and `uo` for an output that then shares no heap cell.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub modes: Vec<String>,
    /// How many versions of the procedure the annotated program has.
    pub versions: usize,
    /// The patterns in which the entry points, if any were given, lead to a call of the procedure.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub patterns: Vec<Pattern>,
    /// Whether the procedure's sharing was coarsened to save time, which may have cost some reuse.
    pub widened: bool,
}

/// How far a procedure was analysed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The whole body was analysed.
    Analysed,
    /// The procedure has no Mercury body.
    Foreign,
    /// The procedure could not be analysed. It has no reuse, and its callers assume the worst.
    Opaque,
}

/// A construction that builds in a dead cell.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DirectSite {
    /// The line of the construction.
    pub line: u32,
    /// The column of the construction.
    pub column: u32,
    /// The functor that is built, such as `[|]/2`.
    pub functor: String,
    /// The variable whose cell is reused, or a description if the source gives that variable no
    /// name.
    pub variable: String,
    /// The variables whose cells are reused instead, after other branches.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub alternatives: Vec<String>,
    /// The fields, counted from 1, that need not be written when the token is not empty.
    pub unchanged_fields: Vec<usize>,
    /// Whether `variable` holds the very term, so that nothing is built or overwritten.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub same_term: bool,
    /// Whether only a reuse version of the procedure reuses the cell.
    pub conditional: bool,
}

/// A call that goes to its callee's reuse version, or passes it a dead cell.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct IndirectSite {
    /// The line of the call.
    pub line: u32,
    /// The column of the call.
    pub column: u32,
    /// The callee, as `module.name/arity`.
    pub callee: String,
    /// The arguments whose cells the callee may overwrite, and then the terms in `passed`. A
    /// constant has no cell and is left out, though the callee may reuse the cells that it adds to one.
    pub variables: Vec<String>,
    /// The terms that are no arguments, and whose dead cells the call passes for the callee to build in.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub passed: Vec<String>,
    /// Why the call gets only some of the callee's reuse, if that is so.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub partial: Option<String>,
    /// The kind of reason that `partial` gives.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<Cause>,
    /// Whether a comment in the source says that the part that is missed is known.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub silenced: bool,
    /// Whether the call goes to a reuse version only from a reuse version of the caller.
    pub conditional: bool,
}

/// A construction or call that could have reused, but for the reason given.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MissedSite {
    /// The line of the construction or call.
    pub line: u32,
    /// The column of the construction or call.
    pub column: u32,
    /// For a construction, the functor that is built.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub functor: Option<String>,
    /// For a call, the callee.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub callee: Option<String>,
    /// The variable whose cells could not be reused.
    pub variable: String,
    /// Why the cells could not be reused, in words.
    pub reason: String,
    /// The kind of reason; `None` only in a report that an earlier release wrote.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<Cause>,
    /// Whether a comment in the source says that the miss is known.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub silenced: bool,
}

/// A construction that has no cell to reuse.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FreshSite {
    /// The line of the construction.
    pub line: u32,
    /// The column of the construction.
    pub column: u32,
    /// The functor that is built.
    pub functor: String,
}

/// A dead cell that is released to the cell cache.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FreedCell {
    /// The line where the cell is released.
    pub line: u32,
    /// The variable whose cell is released.
    pub variable: String,
    /// Whether only a reuse version of the procedure releases the cell.
    pub conditional: bool,
}

/// A call pattern and its exit pattern. Nodes are written as `H2^tail*^head`: the heads of all the
/// tails of argument 2.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Pattern {
    /// The terms that the callers need after the call.
    pub live: Vec<String>,
    /// The aliases among the inputs.
    pub aliases: Vec<[String; 2]>,
    /// The further inputs that are live at the exit, as parts of live outputs or by escaping.
    pub exit_live: Vec<String>,
    /// The aliases that the call creates.
    pub exit_aliases: Vec<[String; 2]>,
    /// How many constructions reuse a cell in such a call.
    pub direct: usize,
    /// How many calls can then go to a reuse version.
    pub indirect: usize,
}

/// An imported procedure whose callers had to assume the worst.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OpaqueImport {
    /// The procedure's name, as `module.name/arity`.
    pub name: String,
    /// Why the procedure could not be analysed.
    pub reason: String,
}
