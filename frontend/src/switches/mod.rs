//! Switch detection.
//!
//! A disjunction becomes a switch on a variable that each disjunct tests in its opening
//! unifications. Disjuncts that test for the same functor share an arm and one deconstruction, and
//! are then looked at again:
//!
//! ```text
//! ( L => []                          switch L
//! ; L => [X | T], T => []              []:  true
//! ; L => [_ | U], U => [_ | _]         [|]: L => [X | T], switch T ...
//! )
//! ```
//!
//! The order of solutions does not change. As in mmc, a disjunct that has no solutions and would
//! split a switch is moved after the switch. This pass also finds the tests that cannot fail.

mod opening;

use std::rc::Rc;

use ctgc_hlds::{Functor, Primitive, Span, TypeKind, VarId, Variable};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use self::opening::{Opening, Test, goal_at};
use crate::limits;
use crate::moded::{Coverage, Goal, Kind, PossibleFunctors, SolutionsNeeded};
use crate::persistent::PersistentMap;
use crate::program::{Alternative, Program, inst_functor};

pub(crate) fn detect(program: &Program, vars: &mut Vec<Variable>, goal: &mut Goal) {
    let (sources, known, local) = Default::default();
    let copy_budget = limits::COPIED_GOALS;
    let scan_budget = limits::scan_budget(vars.len());
    Detector { program, vars, sources, known, local, copy_budget, scan_budget, depth: 0 }
        .goal(goal);
}

struct Detector<'a> {
    program: &'a Program,
    vars: &'a mut Vec<Variable>,
    /// Maps each copy made so far on this path to the variable that it is a copy of.
    sources: PersistentMap<VarId, VarId>,
    /// The functors that the enclosing switch arms allow for each variable.
    known: PersistentMap<VarId, Rc<FxHashSet<Functor>>>,
    /// The variables bound by the opening unifications that are being scanned. A copy of a variable
    /// from outside the disjunct maps to that variable, and any other to `None`.
    local: IndexMap<VarId, Option<VarId>, FxBuildHasher>,
    /// How many more goals may be copied.
    copy_budget: usize,
    /// How many more goals may be looked at before deconstructions are no longer shared.
    scan_budget: usize,
    depth: u32,
}

/// Some functors, and the disjuncts that may succeed for each of them.
type Arm = (Vec<Functor>, Vec<usize>);

impl Detector<'_> {
    fn source(&self, var: VarId) -> VarId {
        self.sources.get(&var).copied().unwrap_or(var)
    }

    fn goal(&mut self, goal: &mut Goal) {
        match &mut goal.kind {
            Kind::Conj(goals) => goals.iter_mut().for_each(|goal| self.goal(goal)),
            Kind::Assign { to, from } => _ = self.sources.insert(*to, self.source(*from)),
            Kind::Deconstruct { var, functor, args, possible, coverage } => {
                *coverage = self.coverage(*var, possible, &|other| other == *functor);
                if *coverage == Coverage::Complete && args.is_empty() {
                    goal.take();
                }
            }
            Kind::Disj(goals) => {
                let goals = std::mem::take(goals);
                goal.kind = self.disjunction(goals, goal.span, goal.needed);
            }
            Kind::Scope(_, inner) => self.goal(inner),
            Kind::IfThenElse(parts) => {
                let (first, second) = parts.split_at_mut(2);
                self.branch(first);
                self.branch(second);
            }
            _ => goal.children_mut().chunks_mut(1).for_each(|child| self.branch(child)),
        }
    }

    /// Detects switches in one branch, and then forgets the copies that the branch makes.
    fn branch(&mut self, goals: &mut [Goal]) {
        let outer = self.sources.clone();
        goals.iter_mut().for_each(|goal| self.goal(goal));
        self.sources = outer;
    }

    /// Whether `covers` holds for every functor that the type, the inst and the enclosing arms
    /// allow.
    fn coverage(
        &self,
        var: VarId,
        possible: &PossibleFunctors,
        covers: &impl Fn(Functor) -> bool,
    ) -> Coverage {
        let ty = self.program.expose(self.vars[var.index()].ty);
        let union = self.program.union_of(ty);
        let known = self.known.get(&self.source(var));
        let is_left_out = |functor: &Functor| {
            let key = inst_functor(*functor);
            !covers(*functor)
                && possible.as_ref().is_none_or(|all| Alternative::find(all, key).is_some())
                && union.is_none_or(|union| union.constructor(*functor).is_some())
        };
        let left_out = match (known, possible, union) {
            (Some(known), ..) => known.iter().copied().filter(is_left_out).min(),
            (_, Some(all), _) => {
                all.iter().map(|it| functor_of_type(it.functor, ty.kind())).find(is_left_out)
            }
            (.., Some(union)) => union.constructors.iter().map(|it| it.functor).find(is_left_out),
            _ if matches!(ty.kind(), TypeKind::Tuple(_)) => None,
            _ if *ty.kind() == TypeKind::Primitive(Primitive::Int8) => {
                (-128..128).map(Functor::Int).find(is_left_out)
            }
            _ if *ty.kind() == TypeKind::Primitive(Primitive::Uint8) => {
                (0..256).map(Functor::Uint).find(is_left_out)
            }
            _ => return Coverage::Partial(None),
        };
        left_out.map_or(Coverage::Complete, |functor| Coverage::Partial(Some(functor)))
    }

    fn disjunction(&mut self, goals: Vec<Goal>, span: Span, needed: SolutionsNeeded) -> Kind {
        let opened = goals.into_iter().map(|goal| (self.opening(&goal), goal));
        let (openings, mut goals): (Vec<_>, Vec<_>) =
            opened.filter(|(opening, _)| !opening.fails).unzip();
        if goals.len() < 2 || self.depth >= limits::SWITCH_DEPTH {
            goals.chunks_mut(1).for_each(|goal| self.branch(goal));
            return if goals.len() == 1 { Kind::Conj(goals) } else { Kind::Disj(goals) };
        }
        let shared = openings[0].tests.iter().map(|test| test.var);
        let shared: Vec<_> =
            shared.filter(|&var| openings.iter().all(|it| it.test(var).is_some())).collect();
        self.depth += 1;
        let factors = if self.scan_budget > 0 { &shared[..] } else { &[] };
        let hoisted: Vec<_> =
            factors.iter().filter_map(|&var| self.factor(var, &mut goals, &openings)).collect();
        let kind = if !hoisted.is_empty() {
            let rest = Goal { kind: Kind::Disj(goals), span, needed };
            let mut whole =
                Goal::new(Kind::Conj(hoisted.into_iter().chain([rest]).collect()), span);
            self.goal(&mut whole);
            whole.kind
        } else if let Some((var, arms, coverage)) = self.best_switch(&shared, &goals, &openings) {
            self.switch(var, arms, coverage, goals, (span, needed))
        } else if let Some(var) = self.split_switch(&goals, &openings) {
            let mut is_arm = openings.iter().map(|it| it.test(var).is_some());
            let arms = goals.extract_if(.., |_| is_arm.next() == Some(true)).collect();
            goals.insert(0, Goal { kind: Kind::Disj(arms), span, needed });
            goals.chunks_mut(1).for_each(|goal| self.branch(goal));
            Kind::Disj(goals)
        } else {
            self.runs(goals, &openings, (span, needed))
        };
        self.depth -= 1;
        kind
    }

    /// If all disjuncts deconstruct `var` alike, gives one deconstruction to go before them all,
    /// and leaves each with copies of its fields.
    fn factor(&mut self, var: VarId, goals: &mut [Goal], openings: &[Opening]) -> Option<Goal> {
        let first = openings[0].test(var)?;
        let (functor, path) = &first.deconstructions[0];
        let deconstructions = openings.iter().enumerate().flat_map(|(index, opening)| {
            opening
                .test(var)
                .into_iter()
                .flat_map(|test| &test.deconstructions)
                .map(move |site| (index, site))
        });
        if functor.arity() == 0 || deconstructions.clone().any(|(_, (other, _))| other != functor) {
            return None;
        }
        let mut fields = Vec::new();
        let span = goal_at(&mut goals[0], path).span;
        let functor = *functor;
        for (index, (_, path)) in deconstructions {
            let goal = goal_at(&mut goals[index], path);
            let old = goal.outputs();
            if fields.is_empty() {
                fields.extend((self.vars.len() as u32..).take(old.len()).map(VarId));
                old.iter()
                    .for_each(|var| self.vars.push(Variable::new(None, self.vars[var.index()].ty)));
            }
            // Each deconstruction has named the existential types afresh.
            let copy = |(&to, &from): (&VarId, &VarId)| match self.vars[to.index()].ty
                == self.vars[from.index()].ty
            {
                true => Goal::new(Kind::Assign { to, from }, goal.span),
                false => Goal::new(Kind::Cast { to, from }, goal.span),
            };
            goal.kind = Kind::Conj(old.iter().zip(&fields).map(copy).collect());
        }
        let possible = first.possible.clone();
        let coverage = Coverage::Partial(None);
        Some(Goal::new(Kind::Deconstruct { var, functor, args: fields, possible, coverage }, span))
    }

    /// Chooses a variable of `shared` to switch on. A switch whose arms separate the disjuncts is
    /// best; then a complete one; then one that copies no disjunct; then the one with most arms.
    fn best_switch(
        &mut self,
        shared: &[VarId],
        goals: &[Goal],
        openings: &[Opening],
    ) -> Option<(VarId, Vec<Arm>, Coverage)> {
        let candidates = shared.iter().filter_map(|&var| {
            let mut by_functor: IndexMap<Functor, Vec<usize>, FxBuildHasher> = IndexMap::default();
            for (index, opening) in openings.iter().enumerate() {
                for &(functor, _) in &opening.test(var)?.deconstructions {
                    let disjuncts = by_functor.entry(functor).or_default();
                    disjuncts.extend((disjuncts.last() != Some(&index)).then_some(index));
                }
            }
            let coverage = self.coverage(var, &openings[0].test(var)?.possible, &|it| {
                by_functor.contains_key(&it)
            });
            let mut by_disjuncts: IndexMap<&[usize], Vec<Functor>, FxBuildHasher> =
                IndexMap::default();
            by_functor
                .iter()
                .for_each(|(&functor, it)| by_disjuncts.entry(it).or_default().push(functor));
            let separates = by_disjuncts.len() > 1;
            let arms: Vec<Arm> = match separates {
                true => {
                    by_disjuncts.into_iter().map(|(it, functors)| (functors, it.to_vec())).collect()
                }
                // Only the nested disjunctions can tell these disjuncts apart, given one functor.
                false => {
                    by_functor.iter().map(|(&functor, it)| (vec![functor], it.clone())).collect()
                }
            };
            let mut used = vec![false; goals.len()];
            let repeats = arms
                .iter()
                .flat_map(|(_, disjuncts)| disjuncts)
                .filter(|&&it| std::mem::replace(&mut used[it], true));
            let cost: usize =
                repeats.take(self.copy_budget + 1).map(|&it| goals[it].walk().count()).sum();
            let rank = (
                !separates,
                coverage != Coverage::Complete,
                cost > 0,
                std::cmp::Reverse(arms.len()),
            );
            (arms.len() > 1 && cost <= self.copy_budget).then_some((
                rank,
                cost,
                (var, arms, coverage),
            ))
        });
        let (_, cost, best) = candidates.min_by_key(|&(rank, ..)| rank)?;
        self.copy_budget -= cost;
        Some(best)
    }

    fn switch(
        &mut self,
        var: VarId,
        arms: Vec<Arm>,
        coverage: Coverage,
        mut goals: Vec<Goal>,
        (span, needed): (Span, SolutionsNeeded),
    ) -> Kind {
        let mut uses = vec![0; goals.len()];
        arms.iter().flat_map(|(_, disjuncts)| disjuncts).for_each(|&index| uses[index] += 1);
        debug_assert!(!uses.contains(&0), "each disjunct is in some arm");
        let outer = self.known.clone();
        let (functors, arms): (Vec<_>, Vec<_>) = (arms.into_iter())
            .map(|(functors, disjuncts)| {
                let disjuncts = disjuncts.into_iter().map(|index| {
                    uses[index] -= 1;
                    if uses[index] == 0 { goals[index].take() } else { goals[index].clone() }
                });
                let mut arm = match <[_; 1]>::try_from(disjuncts.collect::<Vec<_>>()) {
                    Ok([only]) => only,
                    Err(all) => Goal {
                        span: all.first().map_or(span, |it| it.span),
                        kind: Kind::Disj(all),
                        needed,
                    },
                };
                self.known = outer.update(var, Rc::new(functors.iter().copied().collect()));
                self.branch(std::slice::from_mut(&mut arm));
                (functors, arm)
            })
            .unzip();
        self.known = outer;
        if coverage == Coverage::Complete && arms.iter().all(Goal::is_true) {
            return Kind::Conj(Vec::new());
        }
        Kind::Switch { var, functors, arms, coverage }
    }

    /// A variable that every disjunct with solutions tests, where disjuncts without solutions split
    /// the tests into several runs.
    fn split_switch(&self, goals: &[Goal], openings: &[Opening]) -> Option<VarId> {
        let others = goals.iter().zip(openings).filter(|(goal, _)| !self.never_succeeds(goal));
        let others: Vec<_> = others.map(|(_, opening)| opening).collect();
        let mut vars = others.first()?.tests.iter().map(|test| test.var);
        let var = vars.find(|&var| others.iter().all(|it| it.test(var).is_some()))?;
        let tests = |opening: &Opening| opening.test(var).is_some();
        let mut runs = openings.chunk_by(|a, b| tests(a) == tests(b)).filter(|run| tests(&run[0]));
        runs.nth(1).map(|_| var)
    }

    /// Whether `goal` has no solutions. Mode analysis has dropped whatever follows such a goal, so
    /// only the last goal of a conjunction is looked at.
    fn never_succeeds(&self, goal: &Goal) -> bool {
        match &goal.kind {
            Kind::Call { pred, mode, .. } => {
                let declared = self.program.declared_signature(*pred).modes.get(*mode);
                declared.is_some_and(|it| !it.determinism.can_succeed())
            }
            Kind::CallClosure { determinism, .. } => !determinism.can_succeed(),
            Kind::Conj(goals) => goals.last().is_some_and(|last| self.never_succeeds(last)),
            Kind::Disj(goals) => goals.iter().all(|goal| self.never_succeeds(goal)),
            Kind::IfThenElse(parts) => parts[1..].iter().all(|goal| self.never_succeeds(goal)),
            _ => false,
        }
    }

    /// Keeps the disjunction, but groups neighbouring disjuncts that test one variable, since each
    /// group may still become a switch.
    fn runs(
        &mut self,
        goals: Vec<Goal>,
        openings: &[Opening],
        (span, needed): (Span, SolutionsNeeded),
    ) -> Kind {
        let total = goals.len();
        let mut goals = goals.into_iter();
        let mut parts = Vec::new();
        let mut rest = openings;
        while let Some(first) = rest.first() {
            let run =
                |test: &Test| rest.iter().take_while(|it| it.test(test.var).is_some()).count();
            let longest = first.tests.iter().map(run).max().unwrap_or(1);
            let run: Vec<_> = goals.by_ref().take(longest).collect();
            if longest == 1 || longest == total {
                parts.extend(run);
            } else {
                parts.push(Goal { kind: Kind::Disj(run), span, needed });
            }
            rest = &rest[longest..];
        }
        parts.chunks_mut(1).for_each(|part| self.branch(part));
        Kind::Disj(parts)
    }
}

/// Undoes [`inst_functor`].
fn functor_of_type(functor: Functor, ty: &TypeKind) -> Functor {
    match (functor, ty) {
        (Functor::Named(name, 0), TypeKind::Primitive(_)) => {
            name.chars().next().map_or(functor, Functor::Char)
        }
        _ => functor,
    }
}
