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
    /// The constructions of terms that exist already. Such a construction may be in `direct` too, for
    /// a back end that can only overwrite.
    pub existing: Vec<Existing>,
    /// The dead cells that enter or leave the procedure, or its calls, as tokens.
    pub transfers: Vec<Transfer>,
    /// The dead cells that go to the cell cache.
    pub released: Vec<Source>,
    pub missed: Vec<Miss>,
}

impl Decisions {
    /// The cells that the procedure itself overwrites, passes on as tokens or releases.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        let direct = self.direct.iter().flat_map(|site| site.sources.iter().chain(&site.fallback));
        direct.chain(self.transfers.iter().flat_map(|it| it.supply.cells())).chain(&self.released)
    }

    /// The supply of a sink, if the sink has one.
    pub fn supply(&self, sink: Sink) -> Option<&Supply> {
        self.transfers.iter().find(|it| it.sink == sink).map(|it| &it.supply)
    }

    /// The tokens that a call passes, each with its position among those that the callee takes.
    pub fn passed_by(&self, point: Point) -> impl Iterator<Item = (usize, &Supply)> {
        self.transfers.iter().filter_map(move |it| match it.sink {
            Sink::Argument { call, slot } if call == point => Some((slot, &it.supply)),
            _ => None,
        })
    }

    /// Whether anything uses the token that the procedure takes at this position.
    pub fn uses_taken(&self, slot: usize) -> bool {
        let origin = TokenOrigin::Taken(slot);
        self.transfers.iter().any(|it| matches!(it.supply, Supply::Token(own, _) if own == origin))
    }

    /// Replaces each variable that is named.
    pub(super) fn rename(&mut self, new_name: impl Fn(VarId) -> VarId) {
        let direct =
            self.direct.iter_mut().flat_map(|it| it.sources.iter_mut().chain(&mut it.fallback));
        let passed = self.transfers.iter_mut().flat_map(|it| match &mut it.supply {
            Supply::Cells(sources) => &mut sources[..],
            Supply::Token(..) => &mut [],
        });
        let cells = direct.chain(passed).chain(&mut self.released).map(|source| &mut source.cell);
        let args = self.indirect.iter_mut().flat_map(|site| &mut site.grants).map(|it| &mut it.arg);
        let missed = self.missed.iter_mut().flat_map(|Miss { var, reason, .. }| match reason {
            Reason::Live(Blocker { holder: other, .. }) | Reason::Linked(other) => {
                [Some(var), Some(other)]
            }
            _ => [Some(var), None],
        });
        cells.chain(args).chain(missed.flatten()).for_each(|var| *var = new_name(*var));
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
    /// The cell of another argument, for the versions that allow none of the `sources`.
    pub fallback: Option<Source>,
    /// Whether the cell is that of a mutable's value, which is safe only in the whole program.
    pub is_swap: bool,
}

impl Direct {
    /// The cells that the construction may get in a version with these conditions.
    pub fn sources_under(&self, conditions: &ConditionSet) -> Vec<&Source> {
        let is_allowed = |source: &&Source| source.needs.is_subset(conditions);
        let sources: Vec<_> = self.sources.iter().filter(is_allowed).collect();
        if sources.is_empty() { self.fallback.iter().filter(is_allowed).collect() } else { sources }
    }
}

/// A construction whose term is the term of `old`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Existing {
    pub construction: Point,
    pub old: VarId,
}

/// A dead cell on its way between procedures.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Transfer {
    pub supply: Supply,
    pub sink: Sink,
}

impl Transfer {
    /// The construction or call that gets the cell, unless the cell only passes through the procedure
    /// or leaves it. Whether a caller passes a cell is reported at that caller.
    pub fn site(&self) -> Option<Point> {
        match (&self.supply, self.sink) {
            (Supply::Token(TokenOrigin::Taken(_), _), _) | (_, Sink::Given(_)) => None,
            (_, Sink::Construction(site) | Sink::Argument { call: site, .. }) => Some(site),
        }
    }

    /// The calls that the cell comes out of or goes into.
    pub fn calls(&self) -> impl Iterator<Item = Point> + use<> {
        let from = if let Supply::Token(TokenOrigin::Received { call, .. }, _) = self.supply {
            Some(call)
        } else {
            None
        };
        let to = if let Sink::Argument { call, .. } = self.sink { Some(call) } else { None };
        from.into_iter().chain(to)
    }
}

/// Where the cell of a [`Transfer`] comes from.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Supply {
    /// Cells that die in this procedure. No path passes more than one.
    Cells(Vec<Source>),
    /// A token from another procedure, and the conditions without which it is sure to be empty.
    Token(TokenOrigin, ConditionSet),
}

impl Supply {
    /// The conditions under which there may be a cell. Any one of the sets will do.
    pub fn needs(&self) -> Vec<ConditionSet> {
        match self {
            Self::Cells(sources) => sources.iter().map(|source| source.needs.clone()).collect(),
            Self::Token(_, needs) => vec![needs.clone()],
        }
    }

    pub fn cells(&self) -> &[Source] {
        match self {
            Self::Cells(sources) => sources,
            Self::Token(..) => &[],
        }
    }
}

/// Each slot is a position in the [interface](crate::analysis::TokenInterface) of a procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum TokenOrigin {
    /// The caller passes the token.
    Taken(usize),
    /// The callee of a call gives the token.
    Received { call: Point, slot: usize },
}

/// Where the cell of a [`Transfer`] goes. Slots are as in [`TokenOrigin`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Sink {
    Construction(Point),
    Argument {
        call: Point,
        slot: usize,
    },
    /// The procedure gives the cell to its caller.
    Given(usize),
}

/// A cell, and the place where it becomes available.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Source {
    pub cell: VarId,
    /// The deconstruction of the cell, or the call that reads the cell and so puts it on offer.
    pub deconstruction: Point,
    /// If some path has no deconstruction, the place of the cell's constructor in its type.
    pub unopened: Option<u32>,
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
    /// The callee's reuse version would do nothing but pass the cells on, or can do without them.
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
