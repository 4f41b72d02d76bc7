//! State variables. Each update makes a new variable; the DCG state is a state variable with an
//! empty name.
//!
//! Where branches join, a state variable that some branch has updated gets one new variable. A
//! branch that updated the state has its last variable merged with the new one; only the other
//! branches need a copy.

use ctgc_hlds::{Span, Symbol, VarId};

use super::{Atom, Flattener, Goal, Notation};
use crate::fault::{Fault, Result};
use crate::syntax::Term;

#[derive(Clone, Copy)]
pub(super) struct StateVar {
    name: Symbol,
    /// The name given to each variable made for this state, such as `!IO`.
    display: Option<Symbol>,
    /// The variable for `!.S`; `None` until the state has a value.
    pub current: Option<VarId>,
    /// The variable for `!:S`, if the current atomic goal has mentioned `!:S`.
    pub next: Option<VarId>,
}

/// A branch whose state variables have not been joined with those of the other branches yet.
pub(super) struct Branch {
    goals: Vec<Goal>,
    span: Span,
    states: Vec<StateVar>,
    /// The first variable that the branch made.
    start: VarId,
}

/// `!.S` or `!:S` for the DCG state.
pub(super) fn dcg_state(operator: &str, span: Span) -> Term {
    Term::apply(operator, vec![Term::variable("", span)], span)
}

/// Writes out each `!S` as `!.S, !:S`, and adds the DCG state pair if there is one.
pub(super) fn expand_pairs(args: &[Term], notation: Notation, span: Span) -> Vec<Term> {
    let mut expanded = Vec::with_capacity(args.len() + 2);
    for arg in args {
        match arg.shape() {
            // Like `_`, each `!_` is a variable of its own.
            ("!", [var]) if var.var().is_some_and(|name| &*name == "_") => {
                let var = Term::variable(&format!("_{}", expanded.len()), arg.span);
                expanded
                    .extend(["!.", "!:"].map(|it| Term::apply(it, vec![var.clone()], arg.span)));
            }
            ("!", var @ [_]) => {
                expanded.extend(["!.", "!:"].map(|it| Term::apply(it, var.to_vec(), arg.span)))
            }
            _ => expanded.push(arg.clone()),
        }
    }
    if notation == Notation::Dcg {
        expanded.extend(["!.", "!:"].map(|operator| dcg_state(operator, span)));
    }
    expanded
}

impl Flattener<'_> {
    pub(super) fn declare_state(&mut self, name: Symbol) {
        let display = (!name.is_empty()).then(|| Symbol::new(&format!("!{name}")));
        self.states.push(StateVar { name, display, current: None, next: None });
    }

    /// Declares the state variables that a head mentions. Past the first `local` arguments, `!.S`
    /// refers to an enclosing clause's state variable if there is one.
    pub(super) fn declare_head_states(&mut self, local: usize, args: &[Term]) {
        let outer = self.states.len();
        for (position, arg) in args.iter().enumerate() {
            for term in arg.walk() {
                if let (operator @ ("!." | "!:"), [var]) = term.shape()
                    && let Some(name) = var.var()
                {
                    let from = if position >= local && operator == "!." { 0 } else { outer };
                    if self.states[from..].iter().all(|state| state.name != name) {
                        self.declare_state(name);
                    }
                }
            }
        }
    }

    /// The variable that `term` is, if it is `X`, `!.S` or `!:S`.
    pub(super) fn variable(&mut self, term: &Term) -> Result<Option<VarId>> {
        if let Some(name) = term.var() {
            return Ok(Some(self.names.occurrence(name, &mut self.vars)));
        }
        let (operator @ ("!" | "!." | "!:"), [var]) = term.shape() else { return Ok(None) };
        let Some(name) = var.var() else { return Ok(None) };
        let Some(state) = self.states.iter_mut().rfind(|state| state.name == name) else {
            let fault =
                Fault::error(term.span, format!("the state variable `!{name}` is not in scope"));
            return Err(fault.note(format!("put it in the head, or in `some [!{name}]`")));
        };
        let version = match operator {
            "!." => &mut state.current,
            "!:" => &mut state.next,
            _ => {
                let message = format!("`!{name}` stands for two arguments, and only one fits here");
                let note = format!("write `!.{name}` or `!:{name}`");
                return Err(Fault::error(term.span, message).note(note));
            }
        };
        Ok(Some(*version.get_or_insert_with(|| self.vars.fresh(state.display))))
    }

    /// Ends an atomic goal: each `!:S` in it is `!.S` from here on.
    pub(super) fn advance_states(&mut self) {
        for state in &mut self.states {
            state.current = state.next.take().or(state.current);
        }
    }

    /// Runs `work`, and then discards its updates of state variables.
    pub(super) fn isolated<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.states.clone();
        self.states.iter_mut().for_each(|state| state.next = None);
        let result = work(self);
        self.states = outer;
        result
    }

    /// Adds a goal that is part of an expression. The goal's updates of state variables count as
    /// updates by the enclosing atomic goal.
    pub(super) fn within_atomic_goal(
        &mut self,
        span: Span,
        out: &mut Vec<Goal>,
        work: impl FnOnce(&mut Self) -> Result<Goal>,
    ) -> Result<()> {
        let (goal, inner) = self.isolated(|this| Ok((work(this)?, this.states.clone())))?;
        out.push(goal);
        for (state, inner) in self.states.iter_mut().zip(inner) {
            if let Some(updated) = inner.current.filter(|&it| Some(it) != state.current) {
                let next = *state.next.get_or_insert(updated);
                out.extend((next != updated).then(|| Goal::atom(Atom::Unify(next, updated), span)));
            }
        }
        Ok(())
    }

    pub(super) fn branch(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self, &mut Vec<Goal>) -> Result<()>,
    ) -> Result<Branch> {
        let mut goals = Vec::new();
        let start = self.vars.mark();
        work(self, &mut goals)?;
        Ok(Branch { goals, span, states: self.states.clone(), start })
    }

    /// Ends the branch that was just read, and starts the next from the states in `entry`.
    pub(super) fn next_branch(&mut self, entry: &[StateVar]) {
        self.names.next_branch();
        self.states.clear();
        self.states.extend_from_slice(entry);
    }

    /// Joins the state variables of a branched goal, after [`Self::next_branch`] has ended its last
    /// branch.
    pub(super) fn join_branches(&mut self, branches: &mut [Branch]) {
        debug_assert!(
            branches.iter().all(|branch| branch.states.len() >= self.states.len()),
            "a branch keeps the state variables of the enclosing scope"
        );
        self.names.leave_branches();
        for index in 0..self.states.len() {
            let StateVar { current: entry, display, .. } = self.states[index];
            if branches.iter().all(|branch| branch.states[index].current == entry) {
                continue;
            }
            let joined = self.vars.fresh(display);
            for branch in branches.iter_mut() {
                if let Some(last) = branch.states[index].current {
                    self.merge_or_unify(joined, last, branch.start, &mut branch.goals, branch.span);
                }
            }
            self.states[index].current = Some(joined);
        }
    }
}

impl Branch {
    pub fn into_goal(self) -> Goal {
        Goal::conj(self.goals, self.span)
    }
}
