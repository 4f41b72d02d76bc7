//! Random goals of every kind. Each respects the determinism that its block allows.

use std::slice;

use super::Dice;
use super::body::{BodyBuilder, FUEL, Leaves};
use crate::program::Determinism::{self, Det, Multi, Nondet, Semidet};
use crate::program::{Action, Block, Role, Signature, Term, Var};
use crate::types::Type;

/// Blocks are nested no deeper than this, except by the goals that guard one simple goal.
const MAX_DEPTH: usize = 3;

/// The kinds of goal, and of predicate, that a program may be given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// Builds a term.
    Build,
    /// Builds a term that holds one term in two places.
    Twins,
    /// Binds a second variable to a term.
    Alias,
    /// Builds a static term.
    Constant,
    /// Binds variables to fields of a term.
    Deconstruct,
    /// Takes a term apart, and builds one like it.
    Rebuild,
    /// Takes cells apart in the arms of a switch, and builds a term after the switch.
    BuildAfterSwitch,
    Call,
    /// A goal that may fail.
    Test,
    Print,
    If,
    Not,
    Or,
    Solutions,
    /// Makes, applies or passes a closure.
    Apply,
    Mutable,
    /// Lets predicates have memo tables. This is no kind of goal.
    Memo,
    /// A try goal, or a throw.
    Try,
    /// Overwrites one recent term, and then prints others that may share with it.
    Clash,
    Method,
    /// Makes or opens a value of the existential type.
    Box,
    /// Overwrites a part of a term, and then reads a part of it.
    Glance,
    /// Reads or updates a field by name.
    Field,
    /// Passes several terms to a predicate, and uses one of them afterwards.
    Keep,
    /// Puts a term in a [carrier](crate::carrier).
    Carry,
    Parallel,
}

impl Feature {
    /// The few features that a program with a theme uses, and how often.
    pub fn theme(dice: &mut Dice) -> Vec<(Self, u32)> {
        use Feature::*;
        let themes: [&[_]; 22] = [
            &[(Call, 8), (Twins, 2)],
            &[(Call, 4), (Twins, 4), (Deconstruct, 4), (Alias, 1), (BuildAfterSwitch, 2)],
            &[(Call, 3), (Or, 3), (Solutions, 6)],
            &[(Call, 2), (Apply, 8)],
            &[(Call, 3), (Mutable, 6), (If, 3), (Not, 1), (Test, 1)],
            &[(Call, 2), (Mutable, 5), (Or, 5), (Solutions, 1)],
            &[(Call, 8), (Memo, 0)],
            &[(Call, 2), (Try, 8)],
            &[(Call, 6), (Apply, 6), (Rebuild, 3)],
            &[(Call, 5), (Method, 6), (Twins, 2)],
            &[(Call, 3), (Method, 5), (Box, 3), (Mutable, 1)],
            &[(Call, 3), (Method, 1), (Box, 8)],
            &[(Call, 2), (Glance, 8), (Twins, 1)],
            &[(Call, 3), (Glance, 4), (Field, 8), (Twins, 1)],
            &[(Call, 2), (Glance, 5), (If, 2), (Or, 2), (Apply, 2)],
            &[(Call, 2), (Keep, 8), (Twins, 1)],
            &[(Call, 1), (Carry, 8)],
            &[(Call, 5), (Carry, 6), (Twins, 1)],
            &[(Call, 2), (Carry, 6), (Deconstruct, 2), (Twins, 2), (If, 1)],
            &[(Call, 3), (Carry, 5), (Or, 2), (Apply, 2), (Parallel, 1)],
            &[(Call, 2), (Parallel, 8), (Twins, 1), (Alias, 1)],
            &[(Call, 5), (Parallel, 5), (Deconstruct, 2), (Rebuild, 2), (Apply, 1)],
        ];
        [dice.pick(&themes), &[(Clash, 1)][..]].concat()
    }

    /// The features that a program without a theme uses, and how often.
    pub fn weights(dice: &mut Dice) -> Vec<(Self, u32)> {
        use Feature::*;
        // The feature, its weight, and the percentage of programs that have it.
        let all = [
            (Build, 5, 100),
            (Twins, 3, 50),
            (Alias, 1, 50),
            (Constant, 1, 50),
            (Deconstruct, 5, 80),
            (Rebuild, 8, 100),
            (BuildAfterSwitch, 2, 60),
            (Call, 8, 100),
            (Test, 2, 70),
            (Print, 2, 60),
            (If, 4, 60),
            (Not, 2, 30),
            (Or, 6, 45),
            (Solutions, 4, 35),
            (Apply, 5, 30),
            (Mutable, 6, 25),
            (Memo, 0, 20),
            (Try, 6, 25),
            (Clash, 2, 50),
            (Method, 5, 25),
            (Box, 4, 20),
            (Glance, 4, 35),
            (Field, 4, 40),
            (Keep, 3, 30),
            (Carry, 5, 25),
            (Parallel, 3, 20),
        ];
        let chosen = all.into_iter().filter(|&(_, _, percent)| dice.chance(percent));
        chosen.map(|(feature, weight, _)| (feature, weight)).collect()
    }
}

impl BodyBuilder<'_> {
    /// Emits some goals; the deeper the block, the fewer.
    pub fn some_goals(&mut self, least: usize, most: usize) {
        if self.depth <= MAX_DEPTH && !self.quiet {
            let most = most.saturating_sub(self.depth / 2).max(least);
            (0..self.dice.between(least, most)).for_each(|_| self.goal());
        }
    }

    pub fn goal(&mut self) {
        for _ in 0..5 {
            let feature = self.dice.weighted(&self.env.weights).unwrap_or(Feature::Build);
            if self.goal_of(feature).is_some() {
                return;
            }
        }
    }

    /// Emits a goal of this kind, or gives `None` where there can be none.
    fn goal_of(&mut self, feature: Feature) -> Option<()> {
        let nests = self.depth < MAX_DEPTH;
        let effects = self.may_have_effects();
        let ty = self.some_type();
        match feature {
            Feature::Build => _ = self.bind_new(&ty, 2),
            Feature::Twins => self.twins(&ty)?,
            Feature::Alias => {
                let var = self.take(|other| *other == ty)?;
                self.bind(Term::Var(var), &ty);
            }
            Feature::Constant => {
                let term = self.unshared(&ty, 2, Leaves::Literal);
                self.bind(term, &ty);
            }
            Feature::Deconstruct => self.part()?,
            Feature::Clash => self.clash(),
            Feature::Rebuild => {
                let var = self.peek(Type::has_constructors)?;
                self.rebuild(var);
            }
            Feature::BuildAfterSwitch if nests => self.build_after_switch()?,
            Feature::Call => {
                let var = self.peek(|ty| *ty != Type::Int).filter(|_| self.dice.chance(85));
                self.call_on(var)?;
            }
            Feature::Test if self.allowed.can_fail() => self.test(),
            Feature::Print if effects => {
                let var = self.take(Type::has_constructors)?;
                self.observe(var);
            }
            Feature::If if nests => self.if_then_else(),
            Feature::Not if nests && self.allowed.can_fail() => {
                let block = self.scoped(|body| body.condition(Semidet));
                self.emit(Action::Not(block), &[]);
            }
            Feature::Or if nests => self.choice(),
            Feature::Solutions if nests => {
                let block = self.block(Nondet, |body| body.search(slice::from_ref(&ty)));
                self.emit(Action::Solutions(block), &[Type::list(ty)]);
            }
            Feature::Apply => self.use_closure(ty, nests)?,
            Feature::Method => self.call_method()?,
            Feature::Box => self.use_box(),
            Feature::Glance if effects && nests => self.glance_after_overwrite()?,
            Feature::Field => self.access_field()?,
            Feature::Keep if effects => self.call_keeping_one()?,
            Feature::Carry => self.carry(),
            Feature::Parallel if nests => self.parallel(),
            Feature::Mutable if effects => self.access_mutable(),
            Feature::Try if effects && nests && self.dice.chance(55) => self.try_goal(),
            Feature::Try
                if effects && (self.depth > 0 || self.signature.role == Role::Ordinary) =>
            {
                self.maybe_throw();
            }
            _ => return None,
        }
        Some(())
    }

    fn access_mutable(&mut self) {
        let mutable = self.dice.between(0, self.env.mutables.len() - 1);
        let ty = &self.env.mutables[mutable];
        if self.dice.chance(35) {
            self.emit(Action::Load(mutable), slice::from_ref(ty));
        } else {
            let term = self.kept_term(ty);
            self.emit(Action::Store(mutable, term), &[]);
        }
    }

    /// A term to store or throw. If it is a variable, that is as likely to be used afterwards as
    /// before.
    fn kept_term(&mut self, ty: &Type) -> Term {
        match self.peek(|other| other == ty) {
            Some(var) if self.dice.chance(70) => Term::Var(var),
            _ => self.term(ty, 1),
        }
    }

    /// A goal that fails about as often as it succeeds.
    pub fn test(&mut self) {
        let left = self.peek(Type::has_constructors).filter(|_| self.dice.chance(25));
        let pair = left.and_then(|left| {
            let ty = self.ty(left).clone();
            Some((left, self.peek(|other| *other == ty).filter(|&right| right != left)?))
        });
        let action = match pair {
            Some((left, right)) => Action::Equal(left, right),
            None => {
                let int = self.new_term(&Type::Int, 0);
                Action::Odd(self.bind(int, &Type::Int))
            }
        };
        self.emit(action, &[]);
    }

    /// Goals that do some work and may then fail. Their variables stay in scope.
    fn condition(&mut self, allowed: Determinism) -> Block {
        self.open_block(allowed, |body| {
            body.some_goals(1, 2);
            if body.dice.chance(75) {
                body.test();
            }
            Vec::new()
        })
    }

    /// A condition that is only a test.
    pub fn coin(&mut self) -> Block {
        self.open_block(Semidet, |body| {
            body.test();
            Vec::new()
        })
    }

    /// The goals that follow a failure, a throw or a choice point: a [clash](Self::clash), or any
    /// goals.
    fn aftermath(&mut self, least: usize) {
        if self.dice.chance(self.env.focus * 2 / 3) {
            self.clash()
        } else {
            self.some_goals(least, 2)
        }
    }

    fn branch(&mut self, allowed: Determinism, outputs: &[Type]) -> Block {
        self.block(allowed, |body| {
            body.aftermath(0);
            body.terms(outputs)
        })
    }

    fn output_types(&mut self) -> Vec<Type> {
        (0..*self.dice.pick(&[1, 1, 1, 2])).map(|_| self.some_type()).collect()
    }

    /// Emits an if-then-else. `success` makes the condition and the then part.
    pub fn conditional(
        &mut self,
        outputs: &[Type],
        mut success: impl FnMut(&mut Self) -> [Block; 2],
        mut failure: impl FnMut(&mut Self) -> Block,
    ) -> Vec<Var> {
        let parts = self.alternatives(2, |body, index| match index {
            0 => Vec::from(success(body)),
            _ => vec![failure(body)],
        });
        let [cond, then, otherwise] = parts.concat().try_into().expect("there are three parts");
        self.emit(Action::If { cond, then, otherwise }, outputs)
    }

    fn if_then_else(&mut self) {
        let outputs = self.output_types();
        let allowed = self.allowed;
        let in_condition = if allowed.can_retry() { Nondet } else { Semidet };
        self.conditional(
            &outputs,
            |body| [body.condition(in_condition), body.branch(allowed, &outputs)],
            |body| body.branch(allowed, &outputs),
        );
    }

    /// A disjunction. It leaves a choice point where that is allowed; elsewhere it is committed to
    /// its first solution, or has no outputs.
    fn choice(&mut self) {
        let outputs = self.output_types();
        if self.allowed.can_retry() {
            self.disjunction(&outputs);
        } else if self.dice.chance(25) {
            self.disjunction(&[]);
        } else {
            self.first_solution(&outputs, |body| body.search(&outputs));
        }
    }

    fn disjunction(&mut self, outputs: &[Type]) {
        let count = self.dice.between(2, 3);
        let allowed = self.allowed;
        let failing = if allowed.can_retry() { Nondet } else { Semidet };
        let arms = self.alternatives(count, |body, index| {
            let may_fail = index + 1 < count && body.dice.chance(50);
            body.block(if may_fail { failing } else { allowed }, |body| {
                body.aftermath(0);
                if may_fail {
                    body.test();
                }
                body.terms(outputs)
            })
        });
        self.emit(Action::Or(arms), outputs);
    }

    /// Goals on either side of a choice point, and then terms of these types.
    fn search(&mut self, outputs: &[Type]) -> Vec<Term> {
        if self.dice.chance(60) {
            self.fresh(&outputs[0]);
        }
        self.some_goals(0, 1);
        let retries = |_, signature: &Signature| signature.determinism.can_retry();
        let subject = self.peek(Type::has_constructors).filter(|_| self.dice.chance(40));
        if self.dice.chance(35) || self.call_where(subject, retries).is_none() {
            let chosen = if self.dice.chance(50) { Type::Int } else { self.some_type() };
            self.disjunction(&[chosen]);
        }
        self.aftermath(1);
        if self.allowed.can_fail() && self.dice.chance(40) {
            self.test();
        }
        self.terms(outputs)
    }

    /// Emits goals that may fail or leave choice points in a block that allows neither.
    fn first_solution(
        &mut self,
        outputs: &[Type],
        mut fill: impl FnMut(&mut Self) -> Vec<Term>,
    ) -> Vec<Var> {
        let mut commit = |body: &mut Self, allowed| {
            let block = body.block(allowed, &mut fill);
            body.emit(Action::Commit(block), outputs)
        };
        if self.allowed.can_fail() {
            commit(self, Nondet)
        } else if self.dice.chance(30) {
            commit(self, Multi)
        } else {
            self.or_else(outputs, |body| commit(body, Nondet))
        }
    }

    /// Emits `( if Attempt then Outputs = its outputs else Outputs = other terms )`.
    pub fn or_else(
        &mut self,
        outputs: &[Type],
        mut attempt: impl FnMut(&mut Self) -> Vec<Var>,
    ) -> Vec<Var> {
        let success = |body: &mut Self| {
            let mut results = Vec::new();
            let cond = body.open_block(Semidet, |body| {
                results = variables(attempt(body));
                Vec::new()
            });
            [cond, Block { goals: Vec::new(), results }]
        };
        let failure = |body: &mut Self| {
            body.block(Det, |body| {
                if body.dice.chance(body.env.focus / 3) {
                    body.clash();
                }
                body.terms(outputs)
            })
        };
        self.conditional(outputs, success, failure)
    }

    fn maybe_throw(&mut self) {
        let success = |body: &mut Self| {
            let cond = body.coin();
            let then = body.block(Det, |body| {
                let term = body.kept_term(&body.env.thrown);
                body.emit(Action::Throw(term), &[]);
                Vec::new()
            });
            [cond, then]
        };
        self.conditional(&[], success, |_| Block::default());
    }

    fn try_goal(&mut self) {
        let outputs = self.output_types();
        let mut caught = FUEL;
        let focused = self.dice.chance(self.env.focus);
        if focused {
            self.fresh(&self.env.thrown);
        }
        let parts = self.alternatives(3, |body, index| match index {
            0 => {
                let cond = body.open_block(Semidet, |body| {
                    if !focused {
                        body.some_goals(1, 3);
                    } else if body.dice.chance(50) {
                        body.call_or_guess();
                    }
                    if body.dice.chance(70) {
                        body.maybe_throw();
                    }
                    Vec::new()
                });
                vec![cond, body.branch(Det, &outputs)]
            }
            1 => vec![body.block(Det, |body| body.terms(&outputs))],
            _ => {
                caught = body.declare(&body.env.thrown);
                vec![body.branch(Det, &outputs)]
            }
        });
        let [cond, then, otherwise, handler] =
            parts.concat().try_into().expect("there are four parts");
        self.emit(Action::Try { cond, then, otherwise, caught, handler }, &outputs);
    }
}

pub fn variables(vars: Vec<Var>) -> Vec<Term> {
    vars.into_iter().map(Term::Var).collect()
}
