//! Parallel conjunctions, in which one conjunct may read the term that another overwrites.

use std::mem;

use super::body::BodyBuilder;
use crate::program::Determinism::Det;
use crate::program::{Action, Var};
use crate::types::Type;

impl BodyBuilder<'_> {
    pub fn parallel(&mut self) {
        if self.dice.chance(60) || self.latest(1).is_empty() {
            let ty = self.some_type();
            self.fresh(&ty);
        }
        let outer = mem::replace(&mut self.in_parallel, true);
        let count = *self.dice.pick(&[2, 2, 3]);
        let conjunct = |index| {
            self.open_block(Det, |body| {
                (0..body.dice.between(1, 2)).for_each(|_| body.conjunct_goal(index + 1 == count));
                Vec::new()
            })
        };
        let conjuncts = (0..count).map(conjunct).collect();
        self.in_parallel = outer;
        self.emit_parallel(conjuncts);
    }

    /// Sequential liveness already protects what a later conjunct reads, so the early conjuncts
    /// mostly read and the last mostly overwrites.
    fn conjunct_goal(&mut self, is_last: bool) {
        let terms = self.latest(3);
        if terms.is_empty() {
            return self.goal();
        }
        let var = *self.dice.pick(&terms);
        match (self.dice.between(0, 9), is_last) {
            (0..=4, false) | (0, true) => self.read_whole(var),
            (5, false) | (1..=5, true) => {
                self.overwrite(var);
                self.retire(var);
            }
            (6, _) => {
                let ty = self.ty(var).clone();
                let own = self.fresh(&ty);
                if self.dice.chance(50) { self.read_whole(own) } else { _ = self.overwrite(own) }
            }
            (7, _) => _ = self.call_on(Some(var)),
            (8, _) => _ = self.part(),
            _ => self.goal(),
        }
    }

    fn read_whole(&mut self, var: Var) {
        self.mark_used(var);
        self.emit(Action::Length(var), &[Type::Int]);
    }
}
