//! The conditions of a procedure: for each kind of input cell that it reuses, Palias and Plive.
//!
//! `append` has two, both on Xs0: one for its top cell, and one for its tails. In use are its
//! elements and Ys. They hold independently, so a caller may meet any subset of them.

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{Code, Condition, Type, VarId};
use indexmap::IndexMap;

use super::ConditionSet;
use crate::analysis::domain::{Domain, Node};
use crate::analysis::nodes::{Cells, Terms};
use crate::analysis::summary::publish_all;

/// Further types of cell in one input share a condition.
const MAX_KINDS: usize = 4;

/// What one reuse asks of the caller, over input nodes. With no cells it asks nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Demand {
    pub cells: Vec<Node>,
    pub in_use: Vec<Node>,
    pub taken: Vec<Node>,
}

/// The cells that one condition is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::analysis) struct Key {
    input: VarId,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Kind {
    Top,
    OfType(Type),
    Other,
}

#[derive(Default)]
struct Asked {
    cells: Cells,
    in_use: Terms,
    taken: Cells,
}

/// All that a procedure may ask. It only grows, and a condition keeps its number.
#[derive(Default)]
pub(in crate::analysis) struct Conditions {
    asked: IndexMap<Key, Asked>,
    grew: bool,
}

impl Conditions {
    /// Gives the conditions that the demand is now part of.
    pub(super) fn add(&mut self, demand: Demand, domain: &mut Domain<'_>) -> ConditionSet {
        let key = |cell: Node| {
            let selectors = &domain.selectors;
            let kind = match selectors.split_last(cell.selector) {
                None => Kind::Top,
                Some(_) => selectors.end_type(cell.selector).map_or(Kind::Other, Kind::OfType),
            };
            (Key { input: cell.var, kind }, cell)
        };
        let mut cells: Vec<_> = demand.cells.into_iter().map(key).collect();
        cells.sort_unstable();
        let mut numbers = ConditionSet::default();
        for group in cells.chunk_by(|a, b| a.0 == b.0) {
            let mut key = group[0].0;
            let kinds = self.asked.keys().filter(|known| known.input == key.input).count();
            if kinds >= MAX_KINDS && key.kind != Kind::Top && !self.asked.contains_key(&key) {
                key.kind = Kind::Other;
            }
            // Nothing else in a term is its top cell.
            let rivals = |nodes: &[Node]| {
                let may_be_it = |node: &&Node| key.kind != Kind::Top || node.var != key.input;
                nodes.iter().filter(may_be_it).copied().collect()
            };
            let entry = self.asked.entry(key);
            numbers.insert(entry.index());
            let asked = entry.or_default();
            self.grew |= asked.cells.extend(group.iter().map(|cell| cell.1).collect(), domain)
                | asked.in_use.extend(rivals(&demand.in_use), domain)
                | asked.taken.extend(rivals(&demand.taken), domain);
        }
        numbers
    }

    /// Whether anything was added since this was last asked.
    pub fn take_growth(&mut self) -> bool {
        std::mem::take(&mut self.grew)
    }

    /// In the order of their numbers.
    pub fn keys(&self) -> Vec<Key> {
        self.asked.keys().copied().collect()
    }

    /// In the order of their numbers.
    pub fn publish(&self, code: &Code, selectors: &mut Selectors<'_>) -> Vec<Condition> {
        let condition = |asked: &Asked| {
            let mut taken = asked.taken.nodes().to_vec();
            taken.retain(|&node| !asked.in_use.includes(node, selectors));
            let publish = |nodes| publish_all(nodes, code, selectors);
            Condition::new(
                publish(asked.cells.nodes()),
                publish(asked.in_use.nodes()),
                publish(&taken),
            )
        };
        self.asked.values().map(condition).collect()
    }
}
