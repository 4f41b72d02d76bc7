//! Continuations: what runs after each solution of a goal.
//!
//! A continuation returns true when no further solution is wanted. Only the innermost commit that is
//! under way can want that, so true unwinds to that commit and needs no `longjmp`.

use std::cell::Cell;

use ctgc_hlds::TokenId;
use ctgc_hlds::execution::shape::Shape;

use super::control::{Context, Then};
use super::variables::Slot;
use super::writer::{Target, Writer};
use super::{Body, Helper};

/// What is still to be done after a solution.
pub enum Next<'a, 's> {
    /// Call the procedure's own continuation.
    Return,
    /// Stop the search. The code after the commit takes these tokens to be bound.
    Commit(&'a [TokenId]),
    Goals(&'a [Shape<'s>], &'a Next<'a, 's>),
    /// Note that a condition has held.
    Flag(Slot, &'a Next<'a, 's>),
    Join(&'a Join<'a>),
}

/// The function that the branches of a goal all go on in.
pub struct Join<'a> {
    name: String,
    tokens: &'a [TokenId],
    is_called: Cell<bool>,
}

impl<'a> Join<'a> {
    pub fn new(name: String, tokens: &'a [TokenId]) -> Self {
        Self { name, tokens, is_called: Cell::new(false) }
    }
}

impl Body<'_, '_> {
    /// Emits `next`, and then goes to `fail` if more solutions are wanted.
    pub(super) fn continue_with(&mut self, next: &Next<'_, '_>, fail: Target) {
        match *next {
            Next::Return => {
                let results = self.results();
                let results = self.texts(&results);
                let [first, second] = self.spill(&results, 2);
                let next = self.slot(Slot::Next);
                self.search_on(&format!("ct_continue({next}, {first}, {second})"), fail);
            }
            Next::Commit(tokens) => {
                self.empty_unbound(tokens);
                self.leave("return true;");
            }
            Next::Goals(goals, next) => {
                self.conjunction(goals, Context { fail, then: Then::Each(next) })
            }
            Next::Flag(flag, next) => {
                self.set(flag, "true");
                self.continue_with(next, fail);
            }
            Next::Join(join) => {
                self.empty_unbound(join.tokens);
                join.is_called.set(true);
                self.search_on(&format!("{}(frame)", join.name), fail);
            }
        }
    }

    /// Emits a call that says whether the search is over.
    pub(super) fn search_on(&mut self, call: &str, fail: Target) {
        if fail == Target::Exit {
            return self.leave(format_args!("return {call};"));
        }
        self.emit(format_args!("if ({call}) {{ return true; }}"));
        self.jump(fail);
    }

    pub(super) fn helper_name(&mut self) -> String {
        let number = self.number();
        format!("{}_then{number}", self.prefix)
    }

    /// Writes a C function that returns false to fail. What it learns is forgotten after it.
    fn helper(&mut self, heading: String, frame: &'static str, write: impl FnOnce(&mut Self)) {
        let inner = Writer::new(self.callee.file, "return false;".to_owned());
        let outer = std::mem::replace(&mut self.out, inner);
        let (before, line) = (self.known.mark(), self.line);
        self.helper_depth += 1;
        write(self);
        self.helper_depth -= 1;
        self.known.restore(before);
        self.line = line;
        let mut inner = std::mem::replace(&mut self.out, outer);
        self.helpers.push(Helper { heading, frame, text: inner.finish(), slots: inner.slots });
    }

    pub(super) fn write_join(&mut self, join: &Join<'_>, next: &Next<'_, '_>) {
        if join.is_called.get() {
            self.helper(format!("bool {}(void *given)", join.name), "given", |body| {
                join.tokens.iter().for_each(|&token| body.known.bind_token(token));
                body.continue_with(next, Target::Exit);
            });
        }
    }

    /// Writes the function that a callee calls with each solution, and gives the expression for it.
    /// `receive` gets the expressions for the results.
    pub(super) fn continuation(
        &mut self,
        count: usize,
        receive: impl FnOnce(&mut Self, Vec<String>),
        next: &Next<'_, '_>,
    ) -> String {
        let name = self.helper_name();
        let heading =
            format!("bool {name}(const ct_continuation *self, CT_LOCAL first, CT_LOCAL second)");
        self.helper(heading, "self->frame", |body| {
            receive(body, super::calls::result_texts(count, &["first", "second"]));
            if body.out.is_reachable {
                body.continue_with(next, Target::Exit);
            }
        });
        format!("CT_THEN({name}, frame)")
    }

    /// Writes a function of the frame that says whether a search has a solution, and gives its name.
    /// The `tokens` that the search may bind count as bound afterwards.
    pub(super) fn first_solution_helper<'s>(
        &mut self,
        tokens: &[TokenId],
        search: impl FnOnce(&mut Self, Context<'_, 's>),
    ) -> String {
        let name = self.helper_name();
        self.helper(format!("bool {name}(void *given)"), "given", |body| {
            search(body, Context { fail: Target::Exit, then: Then::Each(&Next::Commit(tokens)) });
        });
        tokens.iter().for_each(|&token| self.known.bind_token(token));
        name
    }

    /// Emits code that falls through after the first solution of `search`.
    pub(super) fn commit<'s>(
        &mut self,
        tokens: &[TokenId],
        fail: Target,
        search: impl FnOnce(&mut Self, Context<'_, 's>),
    ) {
        if self.out.is_reachable {
            let function = self.first_solution_helper(tokens, search);
            self.jump_if(format_args!("!{function}(frame)"), fail);
        }
    }
}
