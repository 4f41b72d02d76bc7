//! The result of the reuse pass: the reuse sites of a procedure, and the reasons for the misses.

use std::collections::BTreeSet;

use ctgc_hlds::{Point, ProcName, VarId};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::ConditionSet;
use crate::analysis::NextUse;

/// The reuse in a procedure. Each reuse says which of the procedure's conditions it needs. Leaving
/// a reuse out only means that fewer cells are taken, so any subset of the conditions gives a sound
/// version.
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

    /// The reuse variables of one condition: those whose cells a construction, a callee or the cell
    /// cache gets only if the condition holds.
    pub fn reuse_variables(&self, condition: usize) -> BTreeSet<VarId> {
        let direct = self.sources().map(|source| (source.cell, &source.needs));
        let grants = self.indirect.iter().flat_map(|site| &site.grants);
        let all = direct.chain(grants.map(|grant| (grant.arg, &grant.needs)));
        all.filter(|(_, needs)| needs.contains(condition)).map(|(var, _)| var).collect()
    }

    /// The set of conditions that each reuse needs.
    pub fn needs(&self) -> impl Iterator<Item = &ConditionSet> {
        let grants = self.indirect.iter().flat_map(|site| &site.grants);
        self.sources().map(|source| &source.needs).chain(grants.map(|grant| &grant.needs))
    }

    /// Like [`Self::needs`], without repeats or the empty set.
    pub fn distinct_needs(&self) -> Vec<ConditionSet> {
        let needs = self.needs().filter(|needs| !needs.is_empty());
        IndexSet::<_, FxBuildHasher>::from_iter(needs).into_iter().cloned().collect()
    }
}

/// A construction that builds in a dead cell.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Direct {
    pub construction: Point,
    /// The cells that the construction may get. No path passes more than one.
    pub sources: Vec<Source>,
    /// The fields, counted from 0, in which the reused cell is known to hold the right value
    /// already.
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
    /// The goal at which the cell was found to be live.
    pub at: Point,
    /// Filled in once the decisions are final.
    pub next_use: NextUse,
}

/// The ways in which a variable can be in use, with the easiest to explain first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Use {
    Forward,
    OnFailure,
    /// Another conjunct of a parallel conjunction may be reading the variable.
    InParallel,
    OnRetry,
    Escaped,
}
