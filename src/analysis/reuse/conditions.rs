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
use crate::analysis::domain::nodes::{Cells, Terms};
use crate::analysis::domain::{CellKind, Domain, Nodes, SelectorSetId};
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::summary::publish;

/// The most kinds of cell in one input that get conditions of their own. Further kinds share one
/// condition.
const MAX_KINDS: usize = 4;

/// What one reuse asks of the caller, over input nodes. A precondition with no cells asks nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Precondition {
    /// Palias, sorted by the condition that each set of nodes belongs to.
    cells: SmallVec<[(ConditionKey, SelectorSetId); 2]>,
    pub in_use: Terms,
    pub taken: Cells,
    /// A memo of [`Conditions::add`]: the identity of the table that this precondition was last
    /// added to, and the numbers of the conditions that it joined there.
    part_of: RefCell<Option<(Weak<()>, ConditionSet)>>,
}

impl Precondition {
    pub fn new(inputs: &[Nodes], in_use: Terms, domain: &mut Domain<'_>) -> Self {
        let mut cells = SmallVec::new();
        for &Nodes { var: input, set } in inputs {
            cells.extend(
                domain.by_kind(set).iter().map(|&(kind, set)| (ConditionKey { input, kind }, set)),
            );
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
/// overwritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::analysis) struct ConditionKey {
    input: VarId,
    kind: CellKind,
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
        domain: &mut Domain<'_>,
    ) -> ConditionSet {
        let mut part_of = precondition.part_of.borrow_mut();
        if let Some((identity, numbers)) = &*part_of
            && identity.as_ptr() == Rc::as_ptr(&self.identity)
        {
            return numbers.clone();
        }
        let mut numbers = ConditionSet::default();
        for &(mut key, set) in &precondition.cells {
            let kinds = || self.table.keys().filter(|known| known.input == key.input).count();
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
        *part_of = Some((Rc::downgrade(&self.identity), numbers.clone()));
        numbers
    }

    /// Records that the cells of the conditions in `numbers` are overwritten after the `earlier`
    /// cells.
    pub(super) fn record_taken_before(
        &mut self,
        numbers: &ConditionSet,
        earlier: &Cells,
        domain: &mut Domain<'_>,
    ) {
        for number in numbers.iter() {
            let (key, table) = self.table.get_index_mut(number).expect("numbers are kept");
            self.grew |= table.taken.extend(key.linkable(earlier.iter()), domain);
        }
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
        let condition = |ConditionNodes { cells, in_use, taken }: &ConditionNodes| {
            let not_in_use =
                |Nodes { var, set }| Nodes::new(var, domain.outside(set, in_use.of(var)));
            let taken: SmallVec<[Nodes; 8]> = taken.iter().map(not_in_use).collect();
            Condition::new(
                publish(cells.iter(), arg, domain),
                publish(in_use.iter(), arg, domain),
                publish(taken.into_iter(), arg, domain),
            )
        };
        self.table.values().map(condition).collect()
    }
}
