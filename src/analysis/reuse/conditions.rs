//! The conditions of a reuse version: for each input that it reuses, Palias and Plive.
//!
//! For `append` they end up as one condition on Xs0. Its cells are the top and the tails; in use
//! are its elements and Ys; taken, by the recursive call, are the tails.

use std::collections::BTreeMap;

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{Code, Condition, VarId};

use crate::analysis::domain::{Domain, Node};
use crate::analysis::nodes::{Cells, Terms};
use crate::analysis::summary::publish_all;

/// What one reuse asks of the caller, over input nodes. With no cells it asks nothing.
#[derive(Clone, Debug, Default)]
pub(super) struct Demand {
    pub cells: Vec<Node>,
    pub in_use: Vec<Node>,
    pub taken: Vec<Node>,
}

#[derive(Default)]
struct OnInput {
    cells: Cells,
    in_use: Terms,
    taken: Cells,
}

/// All that a version asks. It only grows.
#[derive(Default)]
pub(in crate::analysis) struct Conditions {
    inputs: BTreeMap<VarId, OnInput>,
    grew: bool,
}

impl Conditions {
    pub(super) fn add(&mut self, mut demand: Demand, domain: &mut Domain<'_>) {
        demand.cells.sort_unstable();
        for cells in demand.cells.chunk_by(|a, b| a.var == b.var) {
            let input = self.inputs.entry(cells[0].var).or_default();
            self.grew |= input.cells.extend(cells.to_vec(), domain)
                | input.in_use.extend(demand.in_use.clone(), domain)
                | input.taken.extend(demand.taken.clone(), domain);
        }
    }

    /// Whether anything was added since this was last asked.
    pub fn take_growth(&mut self) -> bool {
        std::mem::take(&mut self.grew)
    }

    pub fn publish(&self, code: &Code, selectors: &mut Selectors<'_>) -> Vec<Condition> {
        let mut conditions = Vec::new();
        for input in self.inputs.values() {
            let mut taken = input.taken.nodes().to_vec();
            taken.retain(|&node| !input.in_use.includes(node, selectors));
            let publish = |nodes| publish_all(nodes, code, selectors);
            let (cells, in_use) = (publish(input.cells.nodes()), publish(input.in_use.nodes()));
            conditions.push(Condition::new(cells, in_use, publish(&taken)));
        }
        conditions.sort();
        conditions
    }
}
