//! The conditions of a procedure: Palias and Plive, for each kind of input cell that the procedure
//! reuses.
//!
//! The conditions hold independently of each other, so a caller may meet any subset of them.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use ctgc_hlds::{Condition, VarId};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::ConditionSet;
use crate::analysis::body::failure::{Depth, MayFail};
use crate::analysis::domain::nodes::{Cells, Terms};
use crate::analysis::domain::{CellKind, Domain, Nodes, SelectorSetId};
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::summary::{Purpose, publish};

/// The most kinds of cell in one input that get conditions of their own. Further kinds share one
/// condition.
const MAX_KINDS: usize = 4;
/// A procedure with this many conditions gets no more that a caller may have no use for.
const MAX_WITH_OPTIONAL: usize = 12;

/// What one reuse asks of the caller, over input nodes. A precondition with no cells asks nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Precondition {
    /// Palias, sorted by the condition that each set of nodes belongs to.
    cells: SmallVec<[(ConditionKey, SelectorSetId); 2]>,
    pub in_use: Terms,
    pub taken: Cells,
    /// A memo of [`Conditions::add`]: the identity of the table that this precondition was last
    /// added to, for what purpose, and the numbers of the conditions that it joined there.
    part_of: RefCell<Option<(Weak<()>, Purpose, ConditionSet)>>,
}

impl Precondition {
    pub fn new(inputs: &[Nodes], in_use: Terms, domain: &mut Domain<'_>) -> Self {
        let mut cells = SmallVec::new();
        for &Nodes { var: input, set } in inputs {
            let key = |kind| ConditionKey { input, kind, purpose: Purpose::Overwrite };
            cells.extend(domain.by_kind(set).iter().map(|&(kind, set)| (key(kind), set)));
        }
        if inputs.len() > 1 {
            cells.sort_by_key(|&(key, _): &(ConditionKey, SelectorSetId)| key);
        }
        Self { cells, in_use, ..Self::default() }
    }

    pub fn cells(&self) -> impl Iterator<Item = Nodes> {
        self.cells.iter().map(|&(key, set)| Nodes::new(key.input, set))
    }
}

/// Identifies a condition by the input, and the kind of cell in that input, that may be
/// overwritten, and by its purpose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::analysis) struct ConditionKey {
    input: VarId,
    kind: CellKind,
    purpose: Purpose,
}

impl ConditionKey {
    /// Filters `nodes` down to the nodes that a caller's pairs could link to this condition's
    /// cells. Terms have no cycles, so nothing else in a term can be the term's top cell.
    fn linkable(self, nodes: impl Iterator<Item = Nodes>) -> impl Iterator<Item = Nodes> {
        nodes.filter(move |nodes| self.kind != CellKind::Top || nodes.var != self.input)
    }
}

#[derive(Default)]
struct ConditionNodes {
    cells: Cells,
    in_use: Terms,
    taken: Cells,
    /// Whether the procedure may fail after it has overwritten one of the cells.
    may_fail: bool,
}

/// The conditions of one procedure while its component is solved. The table only grows, and a
/// condition keeps its number.
#[derive(Default)]
pub(in crate::analysis) struct Conditions {
    table: IndexMap<ConditionKey, ConditionNodes, FxBuildHasher>,
    grew: bool,
    /// Tells this table from the table of an earlier start of the fixpoint.
    identity: Rc<()>,
}

impl Conditions {
    /// Merges a precondition into the table, and gives the numbers of the conditions that now hold
    /// it.
    pub(super) fn add(
        &mut self,
        precondition: &Precondition,
        purpose: Purpose,
        domain: &mut Domain<'_>,
    ) -> ConditionSet {
        let mut part_of = precondition.part_of.borrow_mut();
        if let Some((identity, own, numbers)) = &*part_of
            && *own == purpose
            && identity.as_ptr() == Rc::as_ptr(&self.identity)
        {
            return numbers.clone();
        }
        let mut numbers = ConditionSet::default();
        for &(mut key, set) in &precondition.cells {
            key.purpose = purpose;
            let is_alike =
                |known: &&ConditionKey| (known.input, known.purpose) == (key.input, purpose);
            let kinds = || self.table.keys().filter(is_alike).count();
            if key.kind != CellKind::Top && !self.table.contains_key(&key) && kinds() >= MAX_KINDS {
                key.kind = CellKind::Other;
            }
            let entry = self.table.entry(key);
            numbers.insert(entry.index());
            let table = entry.or_default();
            self.grew |= table.cells.add(Nodes::new(key.input, set), domain)
                | table.in_use.extend(key.linkable(precondition.in_use.iter()), domain)
                | table.taken.extend(key.linkable(precondition.taken.iter()), domain);
        }
        *part_of = Some((Rc::downgrade(&self.identity), purpose, numbers.clone()));
        numbers
    }

    /// Records that the cells of the conditions in `numbers` are overwritten after the `earlier`
    /// cells, at a place from which the conditions in `may_fail` can fail.
    pub(super) fn record_overwrite(
        &mut self,
        numbers: &ConditionSet,
        earlier: &Cells,
        may_fail: MayFail,
        domain: &mut Domain<'_>,
    ) {
        for number in numbers.iter() {
            let (key, table) = self.table.get_index_mut(number).expect("numbers are kept");
            self.grew |= table.taken.extend(key.linkable(earlier.iter()), domain);
            if may_fail.includes(Some(Depth::PROCEDURE)) {
                self.grew |= !std::mem::replace(&mut table.may_fail, true);
            }
        }
    }

    /// Whether a precondition may be added for a purpose other than [`Purpose::Overwrite`].
    pub(super) fn has_room(&self, precondition: &Precondition, purpose: Purpose) -> bool {
        let is_known =
            |&(key, _): &(_, _)| self.table.contains_key(&ConditionKey { purpose, ..key });
        self.table.len() < MAX_WITH_OPTIONAL || precondition.cells.iter().all(is_known)
    }

    /// See [`Summary::purposes`](crate::analysis::Summary::purposes).
    pub fn purposes(&self) -> Vec<Purpose> {
        let all = || self.table.keys().map(|key| key.purpose);
        if all().all(|it| it == Purpose::Overwrite) { Vec::new() } else { all().collect() }
    }

    /// Whether the table has grown since the last call of this method.
    pub fn take_growth(&mut self) -> bool {
        std::mem::take(&mut self.grew)
    }

    /// The key of each condition, in the order of the conditions' numbers.
    pub fn keys(&self) -> Vec<ConditionKey> {
        self.table.keys().copied().collect()
    }

    /// The conditions as a summary has them, in the order of their numbers.
    pub fn publish(&self, info: &ProcInfo<'_>, domain: &mut Domain<'_>) -> Vec<Condition> {
        let arg = |var| info.arg(var);
        let condition = |ConditionNodes { cells, in_use, taken, may_fail }: &ConditionNodes| {
            let not_in_use =
                |Nodes { var, set }| Nodes::new(var, domain.outside(set, in_use.of(var)));
            let taken: SmallVec<[Nodes; 8]> = taken.iter().map(not_in_use).collect();
            let mut condition = Condition::new(
                publish(cells.iter(), arg, domain),
                publish(in_use.iter(), arg, domain),
                publish(taken.into_iter(), arg, domain),
            );
            condition.intact_on_failure = !may_fail && info.proc.signature.determinism.can_fail();
            condition
        };
        self.table.values().map(condition).collect()
    }
}
