//! What the goals that lead to a point have shown of each variable's functor.
//!
//! | Known at a goal | Consequence |
//! |---|---|
//! | X is a constant | X has no cells there, so the goal makes no pairs with X |
//! | `X => f(A, B)` has run, and the goal is `Y <= f(A, B)` | Y may be X itself |
//! | X has the functor `f`, and the goal is a call that reads X | The cell of X is on offer, as if X had been deconstructed |
//! | X has the functor `f`, and the goal is `X => f(…)` | The goal cannot fail |
//!
//! A functor is known from a construction, a deconstruction, the arm of a switch, a failed
//! condition, or a type that has no other functor.

use ctgc_hlds::{
    Case, Code, Functor, Goal, GoalKind, Point, ScopeKind, TypeKind, TypeTable, VarId,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::analysis::liveness::data_flow::DataFlows;

/// How many of the latest deconstructions a construction is compared with.
const MAX_COMPARED: usize = 16;

/// A construction of a term that exists already.
#[derive(Clone, Debug)]
pub(in crate::analysis) struct SameTerm {
    /// The variable that holds the term.
    pub old: VarId,
    /// The constructions of fields that exist already too. The old term has the old fields.
    pub rebuilt_fields: SmallVec<[Point; 1]>,
}

/// A cell that a call reads, and that no goal has put on offer yet.
#[derive(Clone, Copy, Debug)]
pub(in crate::analysis) struct Offer {
    pub var: VarId,
    pub functor: Functor,
}

#[derive(Default)]
pub(in crate::analysis) struct KnownFunctors {
    /// Indexed by program point: whether the goal itself can fail, leaving aside the goals inside it.
    pub can_fail: Vec<bool>,
    /// The goals that pass on a variable which is a constant there.
    pub constant_uses: Vec<(Point, VarId)>,
    pub same_terms: FxHashMap<Point, SameTerm>,
    pub offers: FxHashMap<Point, SmallVec<[Offer; 2]>>,
}

/// What is known of one variable on the current path.
#[derive(Clone, Copy, Default)]
struct Known {
    /// The variable that this one is a copy of. The first three other fields are then that variable's.
    copy_of: Option<VarId>,
    functor: Option<Functor>,
    is_constant: bool,
    /// The constructors that have been ruled out, as bits by their place in the type.
    excluded: u64,
    is_on_offer: bool,
    /// The variable that this one was rebuilt from, and the construction that did so.
    rebuilt_from: Option<(VarId, Point)>,
}

impl KnownFunctors {
    /// `is_tracked` says which variables can hold cells.
    pub fn new(
        code: &Code,
        goal_count: usize,
        flows: &DataFlows,
        types: &TypeTable,
        is_tracked: &dyn Fn(VarId) -> bool,
    ) -> Self {
        let mut walk = Walk {
            code,
            flows,
            types,
            is_tracked,
            found: Self { can_fail: vec![false; goal_count], ..Self::default() },
            known: vec![Known::default(); code.vars.len()],
            trail: Vec::new(),
            deconstructions: Vec::new(),
            failure_count: 0,
            last_mismatch: None,
            is_in_parallel: false,
        };
        walk.goal(&code.goal);
        walk.found
    }
}

struct Walk<'a> {
    code: &'a Code,
    flows: &'a DataFlows,
    types: &'a TypeTable,
    is_tracked: &'a dyn Fn(VarId) -> bool,
    found: KnownFunctors,
    /// Indexed by variable.
    known: Vec<Known>,
    /// The earlier values of `known`, to be put back at the end of a branch.
    trail: Vec<(VarId, Known)>,
    /// The deconstructions of cells on the current path.
    deconstructions: Vec<(VarId, Functor, &'a [VarId])>,
    /// How many goals so far can fail.
    failure_count: u32,
    /// If the last of those goals is a deconstruction, its variable and its functor.
    last_mismatch: Option<(VarId, Functor)>,
    is_in_parallel: bool,
}

impl<'a> Walk<'a> {
    fn goal(&mut self, goal: &'a Goal) {
        match &goal.kind {
            GoalKind::Conj(goals) => goals.iter().for_each(|goal| self.goal(goal)),
            GoalKind::Scope { kind: ScopeKind::Commit, goal } => self.goal(goal),
            GoalKind::Switch { var, cases } => self.switch(goal.point, *var, cases),
            GoalKind::IfThenElse { cond, then, otherwise } => {
                let before = self.failure_count;
                let mut mismatch = None;
                self.branch(|walk| {
                    walk.goal(cond);
                    mismatch = walk.last_mismatch.filter(|_| walk.failure_count == before + 1);
                    walk.goal(then);
                });
                self.branch(|walk| {
                    mismatch.inspect(|&(var, functor)| walk.exclude(var, functor));
                    walk.goal(otherwise);
                });
            }
            GoalKind::Parallel(conjuncts) => {
                let outer = std::mem::replace(&mut self.is_in_parallel, true);
                conjuncts.iter().for_each(|goal| self.branch(|walk| walk.goal(goal)));
                self.is_in_parallel = outer;
            }
            GoalKind::Disj(_)
            | GoalKind::Not(_)
            | GoalKind::Scope { .. }
            | GoalKind::Try { .. } => {
                let parts = goal.children();
                parts.iter().for_each(|&part| self.branch(|walk| walk.goal(part)));
                if parts.is_empty() || matches!(goal.kind, GoalKind::Not(_)) {
                    self.note_failure(goal.point, None);
                }
            }
            _ => self.atomic(goal),
        }
    }

    /// Forgets afterwards all that `walk` has learnt.
    fn branch(&mut self, walk: impl FnOnce(&mut Self)) {
        let trail = self.trail.len();
        let deconstructions = self.deconstructions.len();
        walk(self);
        for (var, earlier) in self.trail.drain(trail..).rev() {
            self.known[var.index()] = earlier;
        }
        self.deconstructions.truncate(deconstructions);
    }

    fn switch(&mut self, point: Point, var: VarId, cases: &'a [Case]) {
        let covered = cases.iter().map(|case| case.functors.len()).sum();
        if self.functor_count(var) != Some(covered) {
            self.note_failure(point, None);
        }
        for Case { functors, goal, .. } in cases {
            self.branch(|walk| {
                walk.update(walk.source(var), |known| {
                    known.functor =
                        if let [only] = functors[..] { Some(only) } else { known.functor };
                    known.is_constant |= functors.iter().all(|functor| functor.arity() == 0);
                });
                walk.goal(goal);
            });
        }
    }

    fn atomic(&mut self, goal: &'a Goal) {
        let flow = self.flows.of(goal.point);
        if let GoalKind::Assign { .. } | GoalKind::Construct { .. } | GoalKind::Call { .. } =
            goal.kind
        {
            for &var in flow.reads {
                if self.known[self.source(var).index()].is_constant && (self.is_tracked)(var) {
                    self.found.constant_uses.push((goal.point, var));
                }
            }
        }
        // A failed condition may have left a fact about another binding of the same variable.
        for &var in flow.binds {
            if self.known[var.index()].excluded != 0 {
                self.update(var, |known| *known = Known::default());
            }
        }
        match &goal.kind {
            &GoalKind::Assign { to, from } => {
                let source = self.source(from);
                self.update(to, |known| known.copy_of = Some(source));
            }
            GoalKind::Construct { var, functor, args, .. } => {
                let same = self.same_term(*var, *functor, args);
                let rebuilt_from = same.as_ref().map(|same| (self.source(same.old), goal.point));
                self.found.same_terms.extend(same.map(|same| (goal.point, same)));
                self.learn(*var, *functor);
                self.update(*var, |known| known.rebuilt_from = rebuilt_from);
            }
            GoalKind::Deconstruct { var, functor, args } => {
                if self.functor_of(*var) != Some(*functor) {
                    self.note_failure(goal.point, Some((self.source(*var), *functor)));
                }
                self.learn(*var, *functor);
                if self.has_plain_cell(*var, *functor) {
                    self.update(*var, |known| known.is_on_offer = true);
                    self.deconstructions.push((*var, *functor, args));
                }
            }
            GoalKind::Test { .. } | GoalKind::OpenClosure { .. } => {
                self.note_failure(goal.point, None)
            }
            GoalKind::Call { .. } => flow.reads.iter().for_each(|&var| self.offer(goal.point, var)),
            _ => {}
        }
        if flow.determinism.can_fail() {
            self.note_failure(goal.point, None);
        }
    }

    fn offer(&mut self, call: Point, var: VarId) {
        if (self.is_tracked)(var)
            && !self.known[var.index()].is_on_offer
            && let Some(functor) = self.functor_of(var)
            && self.has_plain_cell(var, functor)
        {
            self.update(var, |known| known.is_on_offer = true);
            self.found.offers.entry(call).or_default().push(Offer { var, functor });
        }
    }

    /// Another parallel conjunct does not know that this one needs the old term, so no term is
    /// taken to exist already there.
    fn same_term(&self, var: VarId, functor: Functor, args: &[VarId]) -> Option<SameTerm> {
        let latest = self.deconstructions.iter().rev().take(MAX_COMPARED);
        let mut alike = latest.filter(|&&(old, old_functor, _)| {
            old_functor == functor && self.code.var(old).ty == self.code.var(var).ty
        });
        let same = alike.find_map(|&(old, _, fields)| {
            let mut rebuilt_fields = SmallVec::new();
            for (&new, &field) in args.iter().zip(fields) {
                let [new, field] = [new, field].map(|var| self.source(var));
                match self.known[new.index()].rebuilt_from {
                    _ if new == field || self.are_one_constant(new, field) => {}
                    Some((from, construction)) if from == field => {
                        rebuilt_fields.push(construction)
                    }
                    _ => return None,
                }
            }
            Some(SameTerm { old, rebuilt_fields })
        });
        same.filter(|_| !self.is_in_parallel)
    }

    /// Two floats that match, such as the two zeros, may still differ.
    fn are_one_constant(&self, a: VarId, b: VarId) -> bool {
        let functor = self.known[a.index()].functor;
        functor == self.known[b.index()].functor
            && functor.is_some_and(|it| it.arity() == 0 && !matches!(it, Functor::Float(_)))
    }

    /// Whether the term is a heap cell that has nothing but its fields, and structural equality.
    fn has_plain_cell(&self, var: VarId, functor: Functor) -> bool {
        let ty = self.code.var(var).ty;
        let is_plain = match (self.types.definition(ty), self.types.constructor(ty, functor)) {
            (Some(definition), Some((_, constructor))) => {
                let is_existential = |var: ctgc_hlds::TypeVar| var.0 >= definition.name.arity;
                !definition.foreign
                    && !definition.has_own_comparison()
                    && !constructor.fields.iter().any(|field| field.ty.has_var(&is_existential))
            }
            _ => matches!(functor, Functor::Tuple(_)),
        };
        is_plain && (self.is_tracked)(var) && self.types.width(ty, functor) > 0
    }

    fn functor_of(&self, var: VarId) -> Option<Functor> {
        self.known[self.source(var).index()].functor.or_else(|| {
            let ty = self.code.var(var).ty;
            match (ty.kind(), self.types.definition(ty).map(|it| it.constructors())) {
                (TypeKind::Tuple(elements), _) => Some(Functor::Tuple(elements.len() as u32)),
                (_, Some([only])) => Some(only.functor()),
                _ => None,
            }
        })
    }

    /// How many functors the variable's type has; `None` for numbers, characters and strings.
    fn functor_count(&self, var: VarId) -> Option<usize> {
        let ty = self.code.var(var).ty;
        match ty.kind() {
            TypeKind::Tuple(_) => Some(1),
            _ => Some(self.types.definition(ty)?.constructors().len()),
        }
    }

    fn learn(&mut self, var: VarId, functor: Functor) {
        self.update(self.source(var), |known| {
            known.functor = Some(functor);
            known.is_constant = functor.arity() == 0;
        });
    }

    fn exclude(&mut self, var: VarId, functor: Functor) {
        let ty = self.code.var(var).ty;
        let Some((definition, (place, _))) =
            self.types.definition(ty).zip(self.types.constructor(ty, functor))
        else {
            return;
        };
        if definition.constructors().len() > u64::BITS as usize {
            return;
        }
        self.update(var, |known| {
            known.excluded |= 1 << place;
            let all = definition.constructors().iter().enumerate();
            let mut left = all.filter(|(place, _)| known.excluded >> place & 1 == 0).map(|it| it.1);
            known.is_constant |= left.clone().all(|constructor| constructor.fields.is_empty());
            if let (Some(only), None) = (left.next(), left.next()) {
                known.functor = Some(only.functor());
            }
        });
    }

    fn note_failure(&mut self, point: Point, mismatch: Option<(VarId, Functor)>) {
        self.found.can_fail[point.index()] = true;
        self.failure_count += 1;
        self.last_mismatch = mismatch;
    }

    /// The variable that `var` is a copy of, or itself.
    fn source(&self, var: VarId) -> VarId {
        self.known[var.index()].copy_of.unwrap_or(var)
    }

    fn update(&mut self, var: VarId, change: impl FnOnce(&mut Known)) {
        self.trail.push((var, self.known[var.index()]));
        change(&mut self.known[var.index()]);
    }
}
