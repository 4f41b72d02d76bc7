//! Goals that invite a wrong reuse.
//!
//! Among random goals, a cell that one rule of the analysis protects is usually protected by
//! another rule as well. The goals here start from terms that share with nothing, and do no more
//! than it takes to overwrite one term and then read the terms that may share with it.

use std::mem;

use super::body::{BodyBuilder, Leaves};
use super::goals::Feature;
use crate::program::{Action, Term, Var};
use crate::types::{Functor, Type};

/// How many of the latest terms a clash involves.
const CLASH_SIZE: usize = 4;

impl BodyBuilder<'_> {
    /// Binds a variable to a new term on the heap, which shares with no other.
    pub fn fresh(&mut self, ty: &Type) -> Var {
        let term = self.unshared(ty, 2, Leaves::Computed);
        self.bind(term, ty)
    }

    /// Passes a fresh term through one or two goals of any kind, and then emits a
    /// [clash](Self::clash).
    pub fn hazard(&mut self) {
        let ty = self.some_type();
        self.fresh(&ty);
        (0..self.dice.between(1, 2)).for_each(|_| self.goal());
        self.clash();
    }

    /// Rebuilds one of the latest terms, used or not, and then prints some of the others.
    pub fn clash(&mut self) {
        let mut latest = self.latest(CLASH_SIZE);
        if latest.is_empty() {
            return;
        }
        let victim = latest.remove(self.dice.between(0, latest.len() - 1));
        self.overwrite(victim);
        self.retire(victim);
        for witness in latest {
            if self.may_have_effects() && self.dice.chance(60) {
                if self.env.has(Feature::Glance) && self.dice.chance(70) {
                    self.glance(witness);
                    self.retire(witness);
                } else {
                    self.observe(witness);
                }
            }
        }
    }

    /// Builds a term like `var`, in a way that reuses its cells if the analysis allows it.
    pub fn overwrite(&mut self, var: Var) -> Var {
        self.overwrite_around(var, &[])
    }

    /// Like [`Self::overwrite`], and overwrites the terms of `inner` between the deconstruction and
    /// the construction.
    fn overwrite_around(&mut self, var: Var, inner: &[Var]) -> Var {
        let ty = self.ty(var).clone();
        let was_quiet = mem::replace(&mut self.quiet, true);
        let arm = |body: &mut Self, position, fields: Vec<Var>| {
            body.consume(inner);
            let mut args = Vec::new();
            for field in fields {
                let goes_deeper = body.ty(field).has_constructors() && body.depth < 4;
                let kept =
                    if goes_deeper && body.dice.chance(30) { body.overwrite(field) } else { field };
                body.mark_used(kept);
                args.push(if *body.ty(kept) == Type::Int {
                    Term::Plus(kept, 1)
                } else {
                    Term::Var(kept)
                });
            }
            if body.allowed.can_retry() && !args.is_empty() && body.dice.chance(30) {
                body.choice_point();
            }
            vec![Term::Build(Functor::of(&ty, position), args)]
        };
        let rebuilt = self.inspect(var, std::slice::from_ref(&ty), arm)[0];
        self.quiet = was_quiet;
        rebuilt
    }

    /// Leaves a choice point that needs no term, on every path or only on one.
    pub fn choice_point(&mut self) {
        let allowed = self.allowed;
        let number = |body: &mut Self| body.block(allowed, |body| body.terms(&[Type::Int]));
        let choice = |body: &mut Self| {
            let arms = vec![number(body), number(body)];
            body.emit(Action::Or(arms), &[Type::Int])[0]
        };
        let chosen = if self.dice.chance(65) {
            choice(self)
        } else {
            let branch =
                |body: &mut Self| body.block(allowed, |body| vec![Term::Var(choice(body))]);
            self.conditional(&[Type::Int], |body| [body.coin(), number(body)], branch)[0]
        };
        // Mercury cuts away a choice whose outcome nothing reads.
        self.bind(Term::Plus(chosen, 1), &Type::Int);
    }

    /// Overwrites most of `terms`: in turn or one within another, and some only on one path.
    pub fn consume(&mut self, terms: &[Var]) {
        let Some((&first, others)) = terms.split_first() else { return };
        let ty = self.ty(first).clone();
        let allowed = self.allowed;
        match self.dice.between(0, 9) {
            0..=4 if !others.is_empty() => {
                self.overwrite_around(first, others);
                return self.retire(first);
            }
            0..=5 => _ = self.overwrite(first),
            6..=8 => {
                let unshared = |body: &mut Self| {
                    body.block(allowed, |body| vec![body.unshared(&ty, 1, Leaves::Computed)])
                };
                self.conditional(
                    std::slice::from_ref(&ty),
                    |body| [body.coin(), unshared(body)],
                    |body| body.block(allowed, |body| vec![Term::Var(body.overwrite(first))]),
                );
            }
            _ => return self.consume(others),
        }
        self.retire(first);
        self.consume(others);
    }
}
