//! The outcome of the choice: the reuse sites of a procedure, and the reasons for the misses.

use ctgc_hlds::{Point, ProcName, VarId};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::ConditionSet;
use crate::analysis::NextUse;

/// The reuse in a procedure. Each part says which of the procedure's conditions it needs. Leaving
/// a part out only takes fewer cells, so any subset of the conditions gives a sound version.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Decisions {
    pub direct: Vec<Direct>,
    pub indirect: Vec<Indirect>,
    /// The dead cells that go to the cell cache.
    pub released: Vec<Source>,
    pub missed: Vec<Miss>,
}

impl Decisions {
    /// The cells that the procedure itself overwrites or releases.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.direct.iter().flat_map(|site| &site.sources).chain(&self.released)
    }

    /// What each part needs.
    pub fn needs(&self) -> impl Iterator<Item = &ConditionSet> {
        let grants = self.indirect.iter().flat_map(|site| &site.grants);
        self.sources().map(|source| &source.needs).chain(grants.map(|grant| &grant.needs))
    }

    /// Each set of conditions that some part needs, once.
    pub fn distinct_needs(&self) -> Vec<ConditionSet> {
        let needs = self.needs().filter(|needs| !needs.is_empty());
        IndexSet::<_, FxBuildHasher>::from_iter(needs).into_iter().cloned().collect()
    }
}

/// A construction that builds in a dead cell.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Direct {
    pub construction: Point,
    /// No path has more than one of these.
    pub sources: Vec<Source>,
    /// The fields that a cell from the token is known to have already, counted from 0.
    pub unchanged: Vec<usize>,
}

/// A cell, and the place where it becomes available.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Source {
    pub cell: VarId,
    pub deconstruction: Point,
    pub place: Place,
    pub needs: ConditionSet,
}

/// A place between goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Place {
    Before(Point),
    After(Point),
}

/// A call that meets some of its callee's conditions.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Indirect {
    pub call: Point,
    pub callee: ProcName,
    pub grants: Vec<Grant>,
}

/// One condition of a callee that a call meets.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Grant {
    pub condition: usize,
    /// The argument whose cells the callee may then overwrite.
    pub arg: VarId,
    pub needs: ConditionSet,
}

/// A construction that does not get a cell that fits it, or a condition that a call does not meet.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Miss {
    pub site: Point,
    /// The deconstructed variable, or the argument at fault.
    pub var: VarId,
    pub reason: Reason,
    /// For a call, the number of the callee's condition.
    pub condition: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
    /// The call is recursive, and the conditions were still growing at the bound on their fixpoint.
    Unsettled,
}

/// What keeps a cell live.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Blocker {
    /// The variable in use: the cell's own, or one that may hold the cell.
    pub holder: VarId,
    pub how: Use,
    /// The goal at which this was found.
    pub at: Point,
    /// Filled in once the choices are final.
    pub next_use: NextUse,
}

/// The ways to be in use, with the easiest to explain first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Use {
    Forward,
    OnFailure,
    /// Another conjunct of a parallel conjunction may be reading the variable.
    InParallel,
    OnRetry,
    Escaped,
}
