//! Goals whose modes are known. Unlike the HLDS, they keep what the later passes need: source
//! types, insts, and which goals have no outputs.

use std::sync::Arc;

use ctgc_hlds::{Determinism, Functor, Mode, PredKind, Span, VarId, Variable};
use smallvec::SmallVec;

use crate::goal::ScopeKind;
use crate::program::{Alternative, PredId};

/// One mode of a predicate.
pub(crate) struct Moded {
    /// The variables of all the procedures below.
    pub vars: Vec<Variable>,
    pub main: Procedure,
    /// Indexed by [`Target::Lambda`]. Some entries are unused: they come from attempts to schedule
    /// a goal that was then delayed.
    pub lambdas: Vec<Procedure>,
}

pub(crate) struct Procedure {
    pub kind: PredKind,
    /// A lambda's captured variables come first.
    pub head: Vec<(VarId, Mode)>,
    pub determinism: Determinism,
    pub goal: Goal,
    pub span: Span,
}

#[derive(Clone)]
pub(crate) struct Goal {
    pub kind: Kind,
    pub span: Span,
    pub needed: SolutionsNeeded,
}

/// How many of a goal's solutions make a difference.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SolutionsNeeded {
    /// Only the first solution matters, as for a pure goal without outputs.
    First,
    All,
}

/// The functors that a variable's inst allows; `None` if the inst does not say.
pub(crate) type PossibleFunctors = Option<Arc<[Alternative]>>;

/// Whether a test covers all that its variable may be.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Coverage {
    Complete,
    /// Some functor is not covered. One is named, if the functors of the type can be listed.
    Partial(Option<Functor>),
}

#[derive(Clone, Copy)]
pub(crate) enum Target {
    Pred(PredId, usize),
    Lambda(usize),
}

/// Whether a term is ground as the source has it, and so can be static.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Groundness {
    Ground,
    WithVariables,
}

#[derive(Clone)]
pub(crate) enum Kind {
    Test {
        left: VarId,
        right: VarId,
        coverage: Coverage,
    },
    Assign {
        to: VarId,
        from: VarId,
    },
    Cast {
        to: VarId,
        from: VarId,
    },
    Construct {
        var: VarId,
        functor: Functor,
        args: Vec<VarId>,
        written: Groundness,
    },
    Deconstruct {
        var: VarId,
        functor: Functor,
        args: Vec<VarId>,
        possible: PossibleFunctors,
        coverage: Coverage,
    },
    Closure {
        var: VarId,
        target: Target,
        captured: Vec<VarId>,
    },
    Call {
        pred: PredId,
        mode: usize,
        args: Vec<(VarId, Mode)>,
    },
    CallClosure {
        closure: VarId,
        args: Vec<(VarId, Mode)>,
        determinism: Determinism,
    },
    Conj(Vec<Goal>),
    Disj(Vec<Goal>),
    /// The arm at each position is for the functors at that position.
    Switch {
        var: VarId,
        functors: Vec<Vec<Functor>>,
        arms: Vec<Goal>,
        coverage: Coverage,
    },
    IfThenElse(Box<[Goal; 3]>),
    Not(Box<Goal>),
    Scope(ScopeKind, Box<Goal>),
    Commit(Box<Goal>),
    Try(VarId, Box<[Goal; 4]>),
}

type Vars = SmallVec<[VarId; 8]>;

impl Goal {
    pub fn new(kind: Kind, span: Span) -> Self {
        Self { kind, span, needed: SolutionsNeeded::All }
    }

    pub fn fail(span: Span) -> Self {
        Self::new(Kind::Disj(Vec::new()), span)
    }

    /// Takes the goal, and leaves `true`.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::new(Kind::Conj(Vec::new()), self.span))
    }

    pub fn is_true(&self) -> bool {
        matches!(&self.kind, Kind::Conj(goals) if goals.iter().all(Self::is_true))
    }

    pub fn children(&self) -> &[Self] {
        match &self.kind {
            Kind::Conj(goals) | Kind::Disj(goals) | Kind::Switch { arms: goals, .. } => goals,
            Kind::IfThenElse(parts) => &parts[..],
            Kind::Try(_, parts) => &parts[..],
            Kind::Not(goal) | Kind::Scope(_, goal) | Kind::Commit(goal) => {
                std::slice::from_ref(goal)
            }
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            Kind::Conj(goals) | Kind::Disj(goals) | Kind::Switch { arms: goals, .. } => goals,
            Kind::IfThenElse(parts) => &mut parts[..],
            Kind::Try(_, parts) => &mut parts[..],
            Kind::Not(goal) | Kind::Scope(_, goal) | Kind::Commit(goal) => {
                std::slice::from_mut(goal)
            }
            _ => &mut [],
        }
    }

    /// This goal and all inside it, each before its children.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let goal = pending.pop()?;
            pending.extend(goal.children().iter().rev());
            Some(goal)
        })
    }

    /// The variables that the goal itself reads, leaving out its children.
    pub fn inputs(&self) -> Vars {
        match &self.kind {
            Kind::Test { left, right, .. } => Vars::from_slice(&[*left, *right]),
            Kind::Assign { from: var, .. }
            | Kind::Cast { from: var, .. }
            | Kind::Deconstruct { var, .. }
            | Kind::Switch { var, .. } => Vars::from_slice(&[*var]),
            Kind::Construct { args, .. } | Kind::Closure { captured: args, .. } => {
                Vars::from_slice(args)
            }
            Kind::Call { args, .. } => with_mode(args, Mode::In).collect(),
            Kind::CallClosure { closure, args, .. } => {
                with_mode(args, Mode::In).chain([*closure]).collect()
            }
            _ => Vars::new(),
        }
    }

    /// The variables that the goal itself binds, leaving out its children.
    pub fn outputs(&self) -> Vars {
        match &self.kind {
            Kind::Assign { to: var, .. }
            | Kind::Cast { to: var, .. }
            | Kind::Construct { var, .. }
            | Kind::Closure { var, .. }
            | Kind::Try(var, _) => Vars::from_slice(&[*var]),
            Kind::Deconstruct { args, .. } => Vars::from_slice(args),
            Kind::Call { args, .. } | Kind::CallClosure { args, .. } => {
                with_mode(args, Mode::Out).collect()
            }
            _ => Vars::new(),
        }
    }
}

fn with_mode(args: &[(VarId, Mode)], mode: Mode) -> impl Iterator<Item = VarId> {
    args.iter().filter(move |&&(_, own)| own == mode).map(|&(var, _)| var)
}
