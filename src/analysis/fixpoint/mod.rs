//! The three fixpoints of a component. Each starts from nothing and only grows, and redoes a
//! procedure when the summary of one of its callees has changed.

mod conditions;
mod reads;
mod sharing;

use std::collections::BTreeSet;

use ctgc_hlds::ProcName;

pub(super) use conditions::solve_conditions;
pub(super) use reads::solve_reads;
pub(super) use sharing::solve_sharing;

use super::domain::Domain;
use super::summary::{Callees, Summary};
use crate::Options;

/// A summary that has changed this often is widened harder each time that it changes again.
const PATIENCE: u32 = 12;

/// The procedures with code in one component, by number.
pub(super) struct Component<'a, 'c, 't> {
    pub callees: &'a mut Callees<'c>,
    pub domain: &'a mut Domain<'t>,
    pub options: &'a Options,
    pub callers: Vec<Vec<usize>>,
    pub widened: Vec<bool>,
}

impl Component<'_, '_, '_> {
    /// Sweeps through the members in order until `update` says of none that its summary changed.
    /// It is also given the widening limit for that summary. At 0 all that is new becomes a
    /// wildcard, so few changes are left.
    fn iterate(&mut self, mut update: impl FnMut(&mut Self, usize, usize) -> bool) {
        let mut pending: BTreeSet<_> = (0..self.callers.len()).collect();
        let mut changes = vec![0u32; self.callers.len()];
        let mut cursor = 0;
        while let Some(&member) = pending.range(cursor..).next().or(pending.first()) {
            pending.remove(&member);
            cursor = member + 1;
            let limit = match changes[member].checked_sub(PATIENCE) {
                None => self.options.widening,
                Some(excess) => self.options.widening.min(64).checked_shr(excess).unwrap_or(0),
            };
            self.domain.widened = false;
            if update(self, member, limit) {
                changes[member] += 1;
                pending.extend(&self.callers[member]);
            }
            self.domain.limit = self.options.widening;
            self.widened[member] |= self.domain.widened;
        }
    }

    fn summary(&mut self, member: ProcName) -> &mut Summary {
        self.callees.group.get_mut(&member).expect("every member has a summary")
    }
}
