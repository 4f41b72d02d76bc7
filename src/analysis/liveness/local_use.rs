//! Applies the [rules of use](super) to a body, and keeps the result for each program point.
//!
//! Inside a parallel conjunct, all that the other conjuncts read is in use from start to end. So is
//! all that an earlier conjunct binds for later goals, since the earlier conjunct may still be
//! reading those terms.

use ctgc_hlds::{Functor, Goal, GoalKind, Point, ScopeKind, Step, VarId};
use rustc_hash::FxHashSet;

use super::need::{Need, NeededVars};
use super::passed_on;
use crate::analysis::body::failure::{Depth, MayFail};
use crate::analysis::domain::Domain;
use crate::analysis::proc_info::ProcInfo;
use crate::analysis::reuse::Use;
use crate::analysis::summary::Callees;

/// What one enclosing goal needs, in addition to the forward use.
struct Enclosing {
    live: NeededVars,
    /// `None` if the variables are not in use here, but will be in a later parallel conjunct, so
    /// that their pairs must be kept.
    how: Option<Use>,
    /// For the condition of an if-then-else, its depth. The need then ends with the condition's last
    /// way to fail.
    condition: Option<Depth>,
    outer: Option<usize>,
}

#[derive(Clone, Default)]
struct AtPoint {
    before: NeededVars,
    after: NeededVars,
    innermost: Option<usize>,
    opens_choice: bool,
}

pub(in crate::analysis) struct LocalUse {
    points: Vec<AtPoint>,
    enclosing: Vec<Enclosing>,
}

/// Whether the first solution of a goal is the only one that can be asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Solutions {
    First,
    All,
}

impl LocalUse {
    /// The use for a caller that needs the outputs whole.
    pub fn new(info: &ProcInfo<'_>, callees: &Callees<'_>, domain: &mut Domain<'_>) -> Self {
        Self::with_exit(info, &NeededVars::whole(info.outputs()), callees, domain)
    }

    /// The use for a caller that needs `exit` of the outputs.
    pub fn with_exit(
        info: &ProcInfo<'_>,
        exit: &NeededVars,
        callees: &Callees<'_>,
        domain: &mut Domain<'_>,
    ) -> Self {
        let points = vec![AtPoint::default(); info.goals.len()];
        let local_use = Self { points, enclosing: Vec::new() };
        let mut walk =
            Walk { info, callees, domain, local_use, innermost: None, is_probing: false };
        let solutions = if info.proc.signature.determinism.leaves_choice() {
            Solutions::All
        } else {
            Solutions::First
        };
        walk.goal(&info.code.goal, exit, solutions);
        walk.local_use
    }

    /// What this goal, or what follows it, may read of the bound variables.
    pub fn before(&self, point: Point) -> &NeededVars {
        &self.points[point.index()].before
    }

    /// What may be read of the bound variables once this goal has succeeded.
    pub fn after(&self, point: Point) -> &NeededVars {
        &self.points[point.index()].after
    }

    /// What may be read off the path of success: after a failure or an exception in this goal, or
    /// by a parallel conjunct. There is one set for each enclosing goal, the innermost first. Of
    /// the enclosing conditions, only those count that `may_fail` has.
    pub fn elsewhere(
        &self,
        point: Point,
        may_fail: MayFail,
    ) -> impl Iterator<Item = (Use, &NeededVars)> {
        let goals = self.enclosing(point).filter(move |goal| may_fail.includes(goal.condition));
        goals.filter_map(|goal| Some((goal.how?, &goal.live)))
    }

    /// Whether an enclosing goal needs the variable, so that the variable's pairs must be kept.
    #[inline]
    pub fn needs_pairs_of(&self, var: VarId, point: Point) -> bool {
        self.enclosing(point).any(|goal| goal.live.get(var).is_some())
    }

    fn enclosing(&self, point: Point) -> impl Iterator<Item = &Enclosing> {
        let get = |index: Option<usize>| index.map(|index| &self.enclosing[index]);
        std::iter::successors(
            get(self.points[point.index()].innermost),
            move |goal| get(goal.outer),
        )
    }

    /// Whether this call or disjunction may leave a choice point that is not at once cut away.
    pub fn opens_choice(&self, point: Point) -> bool {
        self.points[point.index()].opens_choice
    }
}

struct Walk<'a, 't> {
    info: &'a ProcInfo<'a>,
    callees: &'a Callees<'a>,
    domain: &'a mut Domain<'t>,
    local_use: LocalUse,
    /// The index of the innermost [`Enclosing`] goal.
    innermost: Option<usize>,
    /// Whether the walk only asks what one parallel conjunct reads. A later walk records the points.
    is_probing: bool,
}

impl Walk<'_, '_> {
    /// Gives the forward use before `goal`, from the forward use after it.
    fn goal(&mut self, goal: &Goal, after: &NeededVars, solutions: Solutions) -> NeededVars {
        if self.info.is_idle(goal.point) {
            let before = after.clone();
            let after = after.clone();
            let innermost = self.innermost;
            let at_point = &mut self.local_use.points[goal.point.index()];
            *at_point = AtPoint { before, after, innermost, opens_choice: false };
            return at_point.before.clone();
        }
        let flow = self.info.flow(goal.point);
        let mut has_choice = flow.determinism.leaves_choice();
        let mut before = match &goal.kind {
            GoalKind::Conj(goals) => {
                let mut live = after.clone();
                let mut solutions = solutions;
                for goal in goals.iter().rev() {
                    live = self.goal(goal, &live, solutions);
                    solutions = Solutions::All;
                }
                live
            }
            GoalKind::Parallel(conjuncts) => self.parallel(conjuncts, after),
            GoalKind::Disj(goals) => {
                has_choice = goals.len() > 1;
                let disjuncts = goals.iter().rev();
                disjuncts.fold(NeededVars::default(), |later, goal| {
                    self.attempt(goal, after, solutions, later, None)
                })
            }
            GoalKind::Switch { cases, .. } => {
                cases.iter().fold(NeededVars::default(), |live, case| {
                    let arm = self.goal(&case.goal, after, solutions);
                    live.union(arm, self.domain)
                })
            }
            GoalKind::IfThenElse { cond, then, otherwise } => {
                let then = self.goal(then, after, solutions);
                let otherwise = self.goal(otherwise, after, solutions);
                let depth = self.info.failures.condition_of(goal.point);
                self.attempt(cond, &then, Solutions::All, otherwise, depth)
            }
            GoalKind::Try { body, then, otherwise, exception, handler } => {
                let then = self.goal(then, after, solutions);
                let otherwise = self.goal(otherwise, after, solutions);
                let mut handler = self.goal(handler, after, solutions);
                handler.remove(*exception);
                let on_failure = otherwise.union(handler, self.domain);
                self.attempt(body, &then, Solutions::First, on_failure, None)
            }
            GoalKind::Scope { kind: ScopeKind::Commit, goal } => {
                self.goal(goal, after, Solutions::First)
            }
            GoalKind::Not(goal) | GoalKind::Scope { goal, .. } => {
                self.attempt(goal, &NeededVars::default(), Solutions::First, after.clone(), None)
            }
            _ if flow.determinism.can_succeed() => after.clone(),
            _ => NeededVars::default(),
        };
        for &var in flow.binds.iter().filter(|&&var| self.info.is_tracked(var)) {
            before.remove(var);
        }
        self.add_reads(goal, after, &mut before);
        self.bind_twins(goal.point, &mut before);
        self.local_use.points[goal.point.index()] = AtPoint {
            before: before.clone(),
            after: after.clone(),
            innermost: self.innermost,
            opens_choice: has_choice && solutions == Solutions::All,
        };
        before
    }

    /// Adds what the goal itself reads, or passes on to variables that are read after it.
    fn add_reads(&mut self, goal: &Goal, after: &NeededVars, before: &mut NeededVars) {
        let info = self.info;
        let reads = self.info.flow(goal.point).reads;
        let mut tracked = reads.iter().copied().filter(|&var| info.is_tracked(var)).peekable();
        let Some(&first) = tracked.peek() else { return };
        let need = match info.kind(goal) {
            GoalKind::Assign { to, .. } => after.get(*to),
            GoalKind::Construct { var, functor, args, .. }
                if let Some(Need::Cells(cells)) = after.get(*var)
                    && !info.has_own_comparison(*var) =>
            {
                for (&arg, index) in args.iter().zip(0..).filter(|&(&arg, _)| info.is_tracked(arg))
                {
                    let field = Step::Field(*functor, index);
                    let need = passed_on::to_field(info, (*var, cells), field, arg, self.domain);
                    need.inspect(|&need| _ = before.add(arg, need, self.domain));
                }
                return;
            }
            GoalKind::Construct { var: built, .. } | GoalKind::Closure { var: built, .. } => {
                after.get(*built).map(|_| Need::All)
            }
            GoalKind::Switch { .. } => Some(Need::Cells(info.root(first).set)),
            GoalKind::Deconstruct { functor, args, .. } => {
                self.deconstructed(first, *functor, args, after)
            }
            GoalKind::Call { args, .. } if let Some(callee) = info.instantiation(goal.point) => {
                let reads = callee.reads(self.callees, self.domain);
                let binds = info.flow(goal.point).binds;
                let is_whole =
                    |&var: &VarId| !info.is_tracked(var) || after.get(var) == Some(Need::All);
                let effect = (!reads.own.is_empty() && !binds.iter().all(is_whole))
                    .then(|| callee.effect(self.callees, self.domain));
                // `tracked` holds the arguments that are inputs, in the order of the arguments.
                for ((&var, &need), arg) in args.iter().zip(&reads.all).zip(0..) {
                    let own = reads.own.iter().find(|(own, _)| *own == arg);
                    let need = match (tracked.next_if_eq(&var), own.zip(effect.as_ref())) {
                        (None, _) => None,
                        (_, None) => need,
                        (_, Some((&own, effect))) => {
                            match passed_on::to_outputs(info, own, effect, args, after, self.domain)
                            {
                                Some(Need::All) => need,
                                less => less,
                            }
                        }
                    };
                    need.inspect(|&need| _ = before.add(var, need, self.domain));
                }
                return;
            }
            _ => Some(Need::All),
        };
        if let Some(need) = need {
            tracked.for_each(|var| _ = before.add(var, need, self.domain));
        }
    }

    /// Before a twin is bound, its container is needed for it. A lookup finds its pairs through the
    /// containers, so it needs each in any case.
    fn bind_twins(&mut self, point: Point, before: &mut NeededVars) {
        let rebound = self.info.bound_twins(point).iter().map(|it| (it.twin, it.container));
        for (twin, container) in rebound.chain(self.info.births(point).iter().copied()) {
            let need = before.get(twin).unwrap_or(Need::Cells(self.info.root(container).set));
            before.remove(twin);
            before.add(container, need, self.domain);
        }
    }

    fn deconstructed(
        &mut self,
        var: VarId,
        functor: Functor,
        args: &[VarId],
        after: &NeededVars,
    ) -> Option<Need> {
        let fields = || args.iter().zip(0..).filter(|&(&arg, _)| self.info.is_tracked(arg));
        // Every field is needed whole, so only the top cell could be left out, and that is read
        // here.
        if fields().next().is_some() && fields().all(|(&arg, _)| after.get(arg) == Some(Need::All))
        {
            return Some(Need::All);
        }
        let root = self.info.root_selector(var, self.domain);
        let mut cells = vec![root];
        for (need, index) in fields().filter_map(|(&arg, index)| Some((after.get(arg)?, index))) {
            let field = self.domain.selectors.push(root, Step::Field(functor, index));
            let below = self.domain.under(field, need.cells());
            cells.extend_from_slice(self.domain.members(below));
        }
        Need::of_cells(self.domain.set(cells), self.domain)
    }

    /// Walks a goal whose failure leads to code that reads `on_failure`.
    fn attempt(
        &mut self,
        goal: &Goal,
        after: &NeededVars,
        solutions: Solutions,
        on_failure: NeededVars,
        condition: Option<Depth>,
    ) -> NeededVars {
        let outer = self.enter(on_failure.clone(), Some(Use::OnFailure), condition);
        let before = self.goal(goal, after, solutions);
        self.innermost = outer;
        before.union(on_failure, self.domain)
    }

    /// Opens an enclosing goal for the goals that are walked next. Gives the value to which
    /// `innermost` must be restored after them.
    fn enter(
        &mut self,
        live: NeededVars,
        how: Option<Use>,
        condition: Option<Depth>,
    ) -> Option<usize> {
        let outer = self.innermost.replace(self.local_use.enclosing.len());
        self.local_use.enclosing.push(Enclosing { live, how, condition, outer });
        outer
    }

    fn parallel(&mut self, conjuncts: &[Goal], after: &NeededVars) -> NeededVars {
        let own = if self.is_probing { Vec::new() } else { self.own_use(conjuncts, after) };
        // `earlier[n]` is what the conjuncts before the nth need.
        let mut earlier = vec![NeededVars::default()];
        for (index, conjunct) in own.iter().enumerate() {
            earlier.push(earlier[index].clone().union(conjunct.with_results.clone(), self.domain));
        }
        let mut live = after.clone();
        let mut later = NeededVars::default();
        for (index, conjunct) in conjuncts.iter().enumerate().rev() {
            let outer = self.innermost;
            if let Some(own) = own.get(index) {
                let others = earlier[index].clone().union(later.clone(), self.domain);
                self.enter(others, Some(Use::InParallel), None);
                self.enter(own.with_results.clone(), None, None);
                later = later.union(own.reads.clone(), self.domain);
            }
            live = self.goal(conjunct, &live, Solutions::First);
            self.innermost = outer;
        }
        live
    }

    /// What each conjunct needs for its own work, without the variables that are merely live across
    /// it.
    fn own_use(&mut self, conjuncts: &[Goal], after: &NeededVars) -> Vec<ConjunctUse> {
        let info = self.info;
        let mut read_later = FxHashSet::default();
        let mut all = Vec::new();
        self.is_probing = true;
        for conjunct in conjuncts.iter().rev() {
            let flows = || conjunct.walk().map(|goal| info.flow(goal.point));
            let results = flows().flat_map(|flow| flow.binds).copied().filter(|&var| {
                info.is_tracked(var) && (after.get(var).is_some() || read_later.contains(&var))
            });
            let results = NeededVars::whole(results);
            let reads = self.goal(conjunct, &results, Solutions::First);
            all.push(ConjunctUse {
                with_results: results.union(reads.clone(), self.domain),
                reads,
            });
            read_later.extend(flows().flat_map(|flow| flow.reads).copied());
        }
        self.is_probing = false;
        all.reverse();
        all
    }
}

/// What one parallel conjunct needs for itself.
struct ConjunctUse {
    /// What the conjunct reads of the variables that are bound outside it.
    reads: NeededVars,
    /// `reads`, and the whole of each variable that the conjunct binds for other goals.
    with_results: NeededVars,
}
