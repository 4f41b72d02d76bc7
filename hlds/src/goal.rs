//! Goals.
//!
//! Goals run from left to right, and a variable is bound once on any path. Goals carry no
//! determinism: a disjunction, or a call of a `multi` or `nondet` procedure, leaves a choice point
//! that stays open until the end of the enclosing commit, negation, `try` body or parallel
//! conjunct, or until a procedure of another determinism returns.

use std::fmt;
use std::ops::Deref;

use serde::{Deserialize, Serialize};
use smallvec::{SmallVec, smallvec};

use crate::{CallTokens, Determinism, Mode, ProcName, Span, Symbol, Version};

/// A variable: an index into [`Code::vars`](crate::Code::vars).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct VarId(pub u32);

impl VarId {
    /// The index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A token: a dead cell on its way from a [`GoalKind::Reuse`] to a construction.
///
/// Like a variable, a token is bound at most once on a path, and failure undoes the binding. On a
/// path that does not bind it, the token is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct TokenId(pub u32);

/// A program point: the number of a goal within its procedure.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Point(pub u32);

impl Point {
    /// The number, as an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A floating-point literal, compared by its bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Float(u64);

impl Float {
    /// The literal with this value.
    pub fn new(value: f64) -> Self {
        Self(value.to_bits())
    }

    /// The value.
    pub fn value(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// The top of a term. The type of the variable says which type's constructor, or which size of
/// integer, is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Functor {
    /// A constructor and its arity. Lists use `[]` and `[|]`.
    Named(Symbol, u32),
    /// The tuple of this arity.
    Tuple(u32),
    /// A signed integer.
    Int(i64),
    /// An unsigned integer.
    Uint(u64),
    /// A floating-point number.
    Float(Float),
    /// A character.
    Char(char),
    /// A string.
    String(Symbol),
}

impl Functor {
    /// The number of fields.
    pub fn arity(self) -> u32 {
        match self {
            Self::Named(_, arity) | Self::Tuple(arity) => arity,
            _ => 0,
        }
    }
}

impl fmt::Display for Functor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name, arity) => write!(f, "{name}/{arity}"),
            Self::Tuple(arity) => write!(f, "{{}}/{arity}"),
            Self::Int(value) => write!(f, "{value}"),
            Self::Uint(value) => write!(f, "{value}u"),
            Self::Float(value) => write!(f, "{:?}", value.value()),
            Self::Char(value) => write!(f, "{value:?}"),
            Self::String(value) => write!(f, "{value:?}"),
        }
    }
}

/// Where a construction puts its cell. Terms without a cell use [`Placement::Heap`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Placement {
    /// In a fresh cell.
    #[default]
    Heap,
    /// In a cell that exists before the program starts and is never overwritten. Every binding of
    /// each argument is a constant, a static construction, or a wrapper around one of these.
    Static,
    /// In the token's cell, or in a fresh one if the token is empty.
    Reuse(TokenId),
    /// Nowhere, because this variable holds an equal term already, and the new term may be that
    /// very term. A fresh cell is right too. New in format 2.
    Existing(VarId),
    /// In a cell that is never overwritten, and that only one call reads. A Mercury compiler
    /// compiles such a cell away, as it does the list of a literal `string.format`. A fresh cell is
    /// right too. New in format 2.
    Elided,
}

/// When a trace goal runs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TraceGuard {
    /// When the program is built with this flag, grade or trace level.
    Flag(Symbol),
    /// When this environment variable is set.
    Env(Symbol),
    /// When the guard does not hold.
    Not(Box<TraceGuard>),
    /// When all the guards hold; always, if there are none.
    All(Vec<TraceGuard>),
    /// When at least one guard holds.
    Any(Vec<TraceGuard>),
}

/// What a [`GoalKind::Scope`] does to its goal.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ScopeKind {
    /// Keeps only the first solution.
    Commit,
    /// Runs the goal once if the guard holds. It binds nothing for the goals that follow.
    Trace(TraceGuard),
}

/// One arm of a switch.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Case {
    /// The functors that select this arm. No two arms have one in common.
    pub functors: Vec<Functor>,
    /// The goal of the arm, which deconstructs the variable itself if it needs the fields.
    pub goal: Goal,
}

impl Case {
    /// The arm for `functors`.
    pub fn new(functors: Vec<Functor>, goal: Goal) -> Self {
        Self { functors, goal }
    }
}

/// The kinds of goal. The variables of any one unification or call are distinct.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum GoalKind {
    /// Each goal in turn; `true` when empty.
    Conj(Vec<Goal>),
    /// The solutions of each goal in turn; `fail` when empty.
    Disj(Vec<Goal>),
    /// The arm for the functor of `var`; fails if there is none.
    Switch {
        /// The variable that is tested.
        var: VarId,
        /// The arms.
        cases: Vec<Case>,
    },
    /// `then` for each solution of `cond`, or `otherwise` if it has none.
    #[serde(rename = "if")]
    IfThenElse {
        /// The condition, whose bindings are seen in `then` only.
        cond: Box<Goal>,
        /// The goal for its success.
        then: Box<Goal>,
        /// The goal for its failure.
        #[serde(rename = "else")]
        otherwise: Box<Goal>,
    },
    /// Succeeds, binding nothing, if the goal fails.
    Not(Box<Goal>),
    /// A commit or a trace goal.
    Scope {
        /// What the scope does.
        kind: ScopeKind,
        /// The goal inside the scope.
        goal: Box<Goal>,
    },
    /// `then` after the first solution of `body`, `otherwise` if it fails, and `handler` if it
    /// throws, with `exception` bound to a `univ.univ` that holds the thrown value.
    Try {
        /// The goal that may throw.
        body: Box<Goal>,
        /// The goal for its success.
        then: Box<Goal>,
        /// The goal for its failure.
        #[serde(rename = "else")]
        otherwise: Box<Goal>,
        /// The variable that gets what was thrown.
        exception: VarId,
        /// The goal for a throw.
        handler: Box<Goal>,
    },
    /// `left == right`: structural equality of two bound variables.
    Test {
        /// One side.
        left: VarId,
        /// The other side, of the same type.
        right: VarId,
    },
    /// `to := from`.
    Assign {
        /// The variable that is bound.
        to: VarId,
        /// The variable that is read, of the same type.
        from: VarId,
    },
    /// An assignment between different types, as of an existentially typed output.
    Cast {
        /// The variable that is bound.
        to: VarId,
        /// The variable that is read.
        from: VarId,
    },
    /// `var <= functor(args)`: binds `var`.
    Construct {
        /// The new term.
        var: VarId,
        /// The term's functor.
        functor: Functor,
        /// The term's fields, which are bound.
        args: Vec<VarId>,
        /// Where the term's cell comes from.
        #[serde(default)]
        placement: Placement,
    },
    /// `var => functor(args)`: binds all of `args`, or fails if `var` has another functor.
    Deconstruct {
        /// The term, which is bound.
        var: VarId,
        /// The functor that the term must have.
        functor: Functor,
        /// The variables that receive the fields. They are free before the goal.
        args: Vec<VarId>,
    },
    /// Binds `var` to `proc` with its first arguments, which are inputs, given.
    Closure {
        /// The new closure.
        var: VarId,
        /// The procedure that the closure calls, always in the plain version.
        proc: ProcName,
        /// The first arguments.
        captured: Vec<VarId>,
    },
    /// Calls a procedure, be it code, foreign or a method.
    Call {
        /// The callee.
        proc: ProcName,
        /// The callee's version; the plain one, until the analysis chooses.
        #[serde(default)]
        version: Version,
        /// The arguments, with a function's result last.
        args: Vec<VarId>,
    },
    /// Calls a closure. `modes` has one entry for each of `args`.
    CallClosure {
        /// The closure.
        closure: VarId,
        /// The arguments that the closure has not captured.
        args: Vec<VarId>,
        /// The modes of `args`.
        modes: Vec<Mode>,
        /// The closure's determinism.
        determinism: Determinism,
    },
    /// The pragma `reuse(cell)`: this procedure is done with the top cell of `cell`, which has been
    /// deconstructed. Binds `token` to that cell, or leaves it empty if the cell is static. The
    /// cell keeps its contents until a construction builds in it.
    Reuse {
        /// The term whose top cell is dead.
        cell: VarId,
        /// The token that is bound.
        token: TokenId,
    },
    /// The pragma `free(cell)`: the top cell of `cell`, which has been deconstructed, is dead, and
    /// any later allocation may have it. The pragma does nothing if the cell is static.
    Free {
        /// The term whose top cell is dead.
        cell: VarId,
    },
    /// A parallel conjunction: the first solution of each goal. The goals may run at the same time,
    /// except that a goal waits for each variable that it reads and an earlier goal binds. Running
    /// them in turn is always right. New in format 2.
    #[serde(rename = "par")]
    Parallel(Vec<Goal>),
    /// `var => open closure(proc, captured)`: binds `captured` to what the closure has captured, or
    /// fails if it is a closure of another procedure. It stands only as the whole condition of an
    /// if-then-else, whose else branch is another such test or the call of the closure. That call
    /// does the same work, so a back end may put the call in place of the whole chain. New in format 2.
    OpenClosure {
        /// The closure, which is bound.
        var: VarId,
        /// The procedure that the closure must call.
        proc: ProcName,
        /// The variables that receive the first arguments.
        captured: Vec<VarId>,
    },
}

/// A goal with its place in the procedure and in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Goal {
    /// What the goal does.
    pub kind: GoalKind,
    /// The goal's position in the source.
    pub span: Span,
    /// The goal's number, given by [`Code::new`](crate::Code::new).
    pub point: Point,
    /// For a [`GoalKind::Call`], the tokens that it passes and receives. New in format 2.
    pub tokens: Option<Box<CallTokens>>,
}

/// A goal whose span is unknown.
impl From<GoalKind> for Goal {
    fn from(kind: GoalKind) -> Self {
        Self::new(kind, Span::default())
    }
}

impl Goal {
    /// A goal that has no program point yet.
    pub fn new(kind: GoalKind, span: Span) -> Self {
        Self { kind, span, point: Point::default(), tokens: None }
    }

    /// The goals directly inside this one, in order.
    pub fn children(
        &self,
    ) -> impl Deref<Target = [&Goal]> + IntoIterator<Item = &Goal, IntoIter: DoubleEndedIterator>
    {
        match &self.kind {
            GoalKind::Conj(goals) | GoalKind::Disj(goals) | GoalKind::Parallel(goals) => {
                goals.iter().collect()
            }
            GoalKind::Switch { cases, .. } => cases.iter().map(|case| &case.goal).collect(),
            GoalKind::IfThenElse { cond, then, otherwise } => {
                smallvec![&**cond, &**then, &**otherwise]
            }
            GoalKind::Not(goal) | GoalKind::Scope { goal, .. } => smallvec![&**goal],
            GoalKind::Try { body, then, otherwise, handler, .. } => {
                smallvec![&**body, &**then, &**otherwise, &**handler]
            }
            _ => SmallVec::<[_; 4]>::new(),
        }
    }

    /// Like [`Goal::children`], for changing them.
    pub fn children_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut Goal> {
        let children: SmallVec<[_; 4]> = match &mut self.kind {
            GoalKind::Conj(goals) | GoalKind::Disj(goals) | GoalKind::Parallel(goals) => {
                goals.iter_mut().collect()
            }
            GoalKind::Switch { cases, .. } => cases.iter_mut().map(|case| &mut case.goal).collect(),
            GoalKind::IfThenElse { cond, then, otherwise } => {
                smallvec![&mut **cond, &mut **then, &mut **otherwise]
            }
            GoalKind::Not(goal) | GoalKind::Scope { goal, .. } => smallvec![&mut **goal],
            GoalKind::Try { body, then, otherwise, handler, .. } => {
                smallvec![&mut **body, &mut **then, &mut **otherwise, &mut **handler]
            }
            _ => SmallVec::new(),
        };
        children.into_iter()
    }

    /// The variables that this goal names itself, not through the goals inside it.
    pub fn vars(&self) -> impl Deref<Target = [VarId]> + IntoIterator<Item = VarId> + use<> {
        match &self.kind {
            GoalKind::Conj(_)
            | GoalKind::Disj(_)
            | GoalKind::Parallel(_)
            | GoalKind::IfThenElse { .. }
            | GoalKind::Not(_)
            | GoalKind::Scope { .. } => SmallVec::<[_; 8]>::new(),
            GoalKind::Switch { var, .. }
            | GoalKind::Try { exception: var, .. }
            | GoalKind::Free { cell: var }
            | GoalKind::Reuse { cell: var, .. } => smallvec![*var],
            GoalKind::Test { left: to, right: from }
            | GoalKind::Assign { to, from }
            | GoalKind::Cast { to, from } => smallvec![*to, *from],
            GoalKind::Construct { var, args, placement: Placement::Existing(old), .. } => {
                std::iter::once(var).chain(args).chain([old]).copied().collect()
            }
            GoalKind::Construct { var, args, .. }
            | GoalKind::Deconstruct { var, args, .. }
            | GoalKind::Closure { var, captured: args, .. }
            | GoalKind::OpenClosure { var, captured: args, .. }
            | GoalKind::CallClosure { closure: var, args, .. } => {
                std::iter::once(var).chain(args).copied().collect()
            }
            GoalKind::Call { args, .. } => SmallVec::from_slice(args),
        }
    }

    /// This goal and all inside it, each before its children.
    pub fn walk(&self) -> impl Iterator<Item = &Goal> {
        let mut pending: SmallVec<[&Goal; 32]> = smallvec![self];
        std::iter::from_fn(move || {
            let goal = pending.pop()?;
            match &goal.kind {
                GoalKind::Conj(goals) | GoalKind::Disj(goals) => pending.extend(goals.iter().rev()),
                GoalKind::Construct { .. }
                | GoalKind::Deconstruct { .. }
                | GoalKind::Call { .. } => {}
                _ => pending.extend(goal.children().into_iter().rev()),
            }
            Some(goal)
        })
    }

    /// Lets `visit` change this goal and all inside it, in the order of [`Goal::walk`]. The walk goes
    /// on into the children that a goal has after its visit.
    pub fn walk_mut(&mut self, mut visit: impl FnMut(&mut Goal)) {
        let mut pending = vec![self];
        while let Some(goal) = pending.pop() {
            visit(goal);
            pending.extend(goal.children_mut().rev());
        }
    }

    /// The procedures that this goal calls or makes closures of, with repeats.
    pub fn callees(&self) -> impl Iterator<Item = ProcName> {
        self.walk().filter_map(|goal| match goal.kind {
            GoalKind::Call { proc, .. } | GoalKind::Closure { proc, .. } => Some(proc),
            _ => None,
        })
    }
}
