//! From sharing to reuse: which cells are dead, under what condition, and who gets them.

mod calls;
mod choice;
mod conditions;
mod dead;
mod join;
mod offers;

use ctgc_hlds::{Point, ProcName, VarId};

pub(super) use choice::{Policy, choose};
pub(super) use conditions::Conditions;

use super::in_use::InUse;
use super::sharing::Trace;
use super::subject::Subject;

/// A procedure whose sharing is solved.
pub(super) struct Facts<'a> {
    pub subject: Subject<'a>,
    pub in_use: InUse,
    pub trace: Trace,
}

/// The reuse in one version of a procedure.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    pub direct: Vec<Direct>,
    pub indirect: Vec<Indirect>,
    pub missed: Vec<Miss>,
}

/// A construction that builds in a dead cell.
#[derive(Clone, Debug)]
pub(crate) struct Direct {
    pub construction: Point,
    /// No path has more than one of these.
    pub sources: Vec<Source>,
    pub conditional: bool,
}

/// A cell, and the place where it becomes available.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Source {
    pub cell: VarId,
    pub deconstruction: Point,
    pub place: Place,
}

/// A place between goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    Before(Point),
    After(Point),
}

/// A call that goes to its callee's reuse version.
#[derive(Clone, Debug)]
pub(crate) struct Indirect {
    pub call: Point,
    pub callee: ProcName,
    /// The arguments whose cells the callee may overwrite.
    pub args: Vec<VarId>,
    pub conditional: bool,
}

/// A construction that does not get a cell that fits it, or a call that cannot use a reuse version.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Miss {
    pub site: Point,
    /// The deconstructed variable, or the argument at fault.
    pub var: VarId,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Live(Blocker),
    /// This construction or call may already have overwritten the cell.
    Taken(Point),
    /// This later construction leaves more of the cell's fields as they are.
    Reserved(Point),
    /// The choice point of this goal lies between the cell's death and the construction.
    ChoicePoint(Point),
    /// The callee would overwrite cells that it can also reach through this argument.
    Linked(VarId),
    /// The cell may be the caller's, and this version asks nothing of its callers.
    CallersCell,
    /// The callee's reuse version would do nothing but pass the cells on.
    NothingToGain,
}

/// What keeps a cell live.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Blocker {
    /// The variable in use: the cell's own, or one that may hold the cell.
    pub holder: VarId,
    pub how: Use,
    /// The goal at which this was found.
    pub at: Point,
}

/// The ways to be in use, with the easiest to explain first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Use {
    Forward,
    OnFailure,
    OnRetry,
    Escaped,
}
