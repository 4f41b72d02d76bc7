//! The control structure that goals have until their modes are known.
//!
//! `A` is the stage's kind of atomic goal, and `I` what the stage records about each goal.

use ctgc_hlds::{Determinism, PredKind, Span, TraceGuard, VarId};

use crate::program::ArgMode;

pub(crate) struct Goal<A, I = ()> {
    pub kind: Kind<A, I>,
    pub span: Span,
    pub purity: Purity,
    pub info: I,
}

/// An impure goal's later solutions matter even when it has no outputs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Purity {
    Pure,
    Impure,
}

pub(crate) enum Kind<A, I> {
    Atom(A),
    Conj(Vec<Goal<A, I>>),
    Disj(Vec<Goal<A, I>>),
    /// The condition, and then the two branches.
    IfThenElse(Box<[Goal<A, I>; 3]>),
    Not(Box<Goal<A, I>>),
    Scope(ScopeKind, Box<Goal<A, I>>),
    /// The body, the goals for success and for failure, and the handler of the exception.
    Try(VarId, Box<[Goal<A, I>; 4]>),
}

#[derive(Clone)]
pub(crate) enum ScopeKind {
    /// `promise_pure` or `promise_semipure`.
    PromisePure,
    /// Any one solution will do.
    OneSolution,
    /// `require_det`, `require_semidet` and so on.
    Require(Determinism),
    Trace(TraceGuard),
    /// The goal is a conjunction, whose conjuncts may run at the same time.
    Parallel,
}

/// One clause, or the single clause of a lambda expression.
pub(crate) struct Clause<A, I = ()> {
    /// One list of goals for each argument, which equates the head variable with the clause's term.
    /// The mode decides whether a list runs before or after the body.
    pub head: Vec<Vec<Goal<A, I>>>,
    pub body: Vec<Goal<A, I>>,
    /// The one mode that the clause is for, if its head names one.
    pub modes: Option<Vec<ArgMode>>,
    pub span: Span,
}

pub(crate) struct Lambda<A, I = ()> {
    pub kind: PredKind,
    pub params: Vec<VarId>,
    pub modes: Vec<ArgMode>,
    pub determinism: Determinism,
    pub clause: Clause<A, I>,
}

impl<A, I> Goal<A, I> {
    /// The goals directly inside this one, leaving out the bodies of lambda expressions.
    pub fn children(&self) -> &[Self] {
        match &self.kind {
            Kind::Atom(_) => &[],
            Kind::Conj(goals) | Kind::Disj(goals) => goals,
            Kind::IfThenElse(parts) => &parts[..],
            Kind::Not(goal) | Kind::Scope(_, goal) => std::slice::from_ref(goal),
            Kind::Try(_, parts) => &parts[..],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            Kind::Atom(_) => &mut [],
            Kind::Conj(goals) | Kind::Disj(goals) => goals,
            Kind::IfThenElse(parts) => &mut parts[..],
            Kind::Not(goal) | Kind::Scope(_, goal) => std::slice::from_mut(goal),
            Kind::Try(_, parts) => &mut parts[..],
        }
    }
}

impl<A, I: Default> Goal<A, I> {
    pub fn new(kind: Kind<A, I>, span: Span) -> Self {
        Self { kind, span, purity: Purity::Pure, info: I::default() }
    }

    pub fn atom(atom: A, span: Span) -> Self {
        Self::new(Kind::Atom(atom), span)
    }

    pub fn conj(goals: Vec<Self>, span: Span) -> Self {
        Self::new(Kind::Conj(goals), span)
    }
}

impl<A, I> Clause<A, I> {
    pub fn goals(&self) -> impl Iterator<Item = &Goal<A, I>> {
        self.head.iter().flatten().chain(&self.body)
    }

    pub fn goals_mut(&mut self) -> impl Iterator<Item = &mut Goal<A, I>> {
        self.head.iter_mut().flatten().chain(&mut self.body)
    }
}
