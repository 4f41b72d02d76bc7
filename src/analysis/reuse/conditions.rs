//! The conditions of a procedure: for each kind of input cell that it reuses, Palias and Plive.
//!
//! `append` has two, both on Xs0: one for its top cell, and one for its tails. In use are its
//! elements and Ys. They hold independently, so a caller may meet any subset of them.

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

/// Further types of cell in one input share a condition.
const MAX_KINDS: usize = 4;

/// What one reuse asks of the caller, over input nodes. With no cells it asks nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Precondition {
    /// Sorted.
    cells: SmallVec<[(ConditionKey, SelectorSetId); 2]>,
    pub in_use: Terms,
    pub taken: Cells,
    /// The conditions that it has last been made a part of, and which of them.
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
            cells.sort_by_key(|found: &(ConditionKey, SelectorSetId)| found.0);
        }
        Self { cells, in_use, ..Self::default() }
    }

    pub fn cells(&self) -> impl Iterator<Item = Nodes> {
        self.cells.iter().map(|&(key, set)| Nodes::new(key.input, set))
    }
}

/// The cells that one condition is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::analysis) struct ConditionKey {
    input: VarId,
    kind: CellKind,
}

impl ConditionKey {
    /// Nothing else in a term is its top cell.
    fn rivals(self, nodes: impl Iterator<Item = Nodes>) -> impl Iterator<Item = Nodes> {
        nodes.filter(move |nodes| self.kind != CellKind::Top || nodes.var != self.input)
    }
}

#[derive(Default)]
struct ConditionNodes {
    cells: Cells,
    in_use: Terms,
    taken: Cells,
}

/// All that a procedure may ask. It only grows, and a condition keeps its number.
#[derive(Default)]
pub(in crate::analysis) struct Conditions {
    asked: IndexMap<ConditionKey, ConditionNodes, FxBuildHasher>,
    grew: bool,
    /// Tells these from those of an earlier start.
    identity: Rc<()>,
}

impl Conditions {
    /// Gives the conditions that the demand is now part of.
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
            let kinds = || self.asked.keys().filter(|known| known.input == key.input).count();
            if key.kind != CellKind::Top && !self.asked.contains_key(&key) && kinds() >= MAX_KINDS {
                key.kind = CellKind::Other;
            }
            let entry = self.asked.entry(key);
            numbers.insert(entry.index());
            let asked = entry.or_default();
            self.grew |= asked.cells.add(Nodes::new(key.input, set), domain)
                | asked.in_use.extend(key.rivals(precondition.in_use.iter()), domain)
                | asked.taken.extend(key.rivals(precondition.taken.iter()), domain);
        }
        *part_of = Some((Rc::downgrade(&self.identity), numbers.clone()));
        numbers
    }

    /// Notes that the cells of some conditions are overwritten after those at `earlier`.
    pub(super) fn follow(
        &mut self,
        numbers: &ConditionSet,
        earlier: &Cells,
        domain: &mut Domain<'_>,
    ) {
        for number in numbers.iter() {
            let (key, asked) = self.asked.get_index_mut(number).expect("numbers are kept");
            self.grew |= asked.taken.extend(key.rivals(earlier.iter()), domain);
        }
    }

    /// Whether anything was added since this was last asked.
    pub fn take_growth(&mut self) -> bool {
        std::mem::take(&mut self.grew)
    }

    /// In the order of their numbers.
    pub fn keys(&self) -> Vec<ConditionKey> {
        self.asked.keys().copied().collect()
    }

    /// In the order of their numbers.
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
        self.asked.values().map(condition).collect()
    }
}
