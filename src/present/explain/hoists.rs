//! Edits that compute an expression earlier, into a variable of its own.
//!
//! In `pair(bump(Xs), length(Xs))`, `bump` must copy, and no whole line can [move](super::moves). But
//! `N = length(Xs), pair(bump(Xs), N)` means the same, if `length` has one solution and no
//! [effect](super::effects). An expression is a function call or a field access, with the goals for its
//! arguments.

use std::collections::BTreeSet;

use ctgc_hlds::{Code, Goal, GoalKind, Origin, Point, PredKind, VarId};

use super::effects::{Effect, Effects};
use super::explainer::{Explainer, ProcView};
use super::moves::find;
use crate::analysis::Place;

/// The most goals that the expressions of one edit may have.
const MAX_GOALS: usize = 16;

pub(super) struct Hoist {
    /// The procedure's code after the edit.
    pub code: Code,
    /// Each expression in words, such as "the result of length/1 at line 7".
    pub expressions: Vec<String>,
}

impl<'a> Explainer<'a> {
    /// Puts the expressions at `reads` ahead of the conjunct that holds `site`, each with up to `levels`
    /// of the function calls around it.
    pub(super) fn hoist(
        &self,
        view: &ProcView<'a>,
        site: Point,
        reads: &[Point],
        levels: usize,
    ) -> Option<Hoist> {
        // A clone knows its closures, but the edit would be made for any others too.
        let is_clone = matches!(view.names.proc.origin, Origin::Clone(_));
        (self.is_editable(view) && !is_clone).then_some(())?;
        let layout = &view.names.layout;
        let fork = layout.fork(site, *reads.last()?)?;
        let GoalKind::Conj(conjuncts) = &fork.goal.kind else { return None };
        let target = conjuncts[fork.first].point;

        let widest = |&read: &Point| {
            let outwards =
                std::iter::successors(Some(read), |&inner| self.enclosing_call(view, inner));
            outwards.take(levels + 1).last()
        };
        let roots: BTreeSet<_> = reads.iter().filter_map(widest).collect();
        let expressions =
            roots.iter().map(|&root| self.expression(view, root)).collect::<Option<_>>()?;
        let moved = with_arguments(view, roots, target)?;

        let effects = Effects::new(self.source_map);
        let code = view.names.code;
        let goals = || moved.iter().map(|&point| view.goal(point));
        let is_harmless = |goal: &Goal| {
            effects.succeeds_once(goal, code) && effects.of(goal, code) == Effect::None
        };
        (!moved.contains(&site) && goals().all(is_harmless)).then_some(())?;

        let mut code = code.clone();
        let mut ahead = Vec::new();
        for &point in &moved {
            let mut goal = view.goal(point).clone();
            // Other branches bind the same variable, so the value gets a new one, as it would in the source.
            let mut left = Vec::new();
            for to in
                view.bound_by(point).into_iter().filter(|&it| has_other_binder(view, it, point))
            {
                let (GoalKind::Call { args, .. } | GoalKind::Deconstruct { args, .. }) =
                    &mut goal.kind
                else {
                    return None;
                };
                let from = VarId(code.vars.len() as u32);
                code.vars.push(code.vars[to.index()]);
                *args.iter_mut().find(|arg| **arg == to)? = from;
                left.push(Goal::new(GoalKind::Assign { to, from }, goal.span));
            }
            let place = find(&mut code.goal, point)?;
            left.iter_mut().for_each(|it| it.point = point);
            place.kind = GoalKind::Conj(left);
            ahead.push(goal);
        }
        let GoalKind::Conj(conjuncts) = &mut find(&mut code.goal, fork.goal.point)?.kind else {
            return None;
        };
        conjuncts.splice(fork.first..fork.first, ahead);
        Some(Hoist { code, expressions })
    }

    /// Words for the goal at `point`, if the source has it as a function call or a field access.
    fn expression(&self, view: &ProcView<'a>, point: Point) -> Option<String> {
        let names = &view.names;
        let line = names.line(point);
        match &view.goal(point).kind {
            GoalKind::Call { proc, .. }
                if self.source_map.declared(*proc).pred().kind == PredKind::Func =>
            {
                Some(format!("the result of {} at line {line}", names.callee(*proc)))
            }
            GoalKind::Deconstruct { var, functor, args } => {
                let text =
                    self.source_map.lines(names.proc).get((line as usize).checked_sub(1)?)?;
                let is_used = |&at: &usize| names.layout.mentions(args[at]).len() > 1;
                let [field] = Vec::from_iter((0..args.len()).filter(is_used))[..] else {
                    return None;
                };
                let field = names.field(*var, *functor, field);
                text.contains('^')
                    .then(|| format!("{field} of {} at line {line}", names.at(*var, point)))
            }
            _ => None,
        }
    }

    /// The function call or field access that has the value of the goal at `inner` as an argument.
    fn enclosing_call(&self, view: &ProcView<'a>, inner: Point) -> Option<Point> {
        let mut values = view.bound_by(inner).into_iter().filter(|&var| is_temporary(view, var));
        let user = values.find_map(|var| match view.names.layout.mentions(var) {
            &[_, user] => Some(user),
            _ => None,
        })?;
        self.expression(view, user).map(|_| user)
    }
}

/// Whether the source has no name for the variable, which is then the value of a subexpression.
fn is_temporary(view: &ProcView<'_>, var: VarId) -> bool {
    view.names.code.var(var).name.is_none() && !view.names.code.head.contains(&var)
}

fn has_other_binder(view: &ProcView<'_>, var: VarId, binder: Point) -> bool {
    let mut others = view.names.layout.mentions(var).iter().filter(|&&at| at != binder);
    others.any(|&at| view.bound_by(at).contains(&var))
}

/// The goals at `roots` and those that compute their arguments; `None` unless each named variable in
/// them is bound before `target`, and each argument is bound by no other goal.
fn with_arguments(
    view: &ProcView<'_>,
    roots: BTreeSet<Point>,
    target: Point,
) -> Option<BTreeSet<Point>> {
    let mut pending = Vec::from_iter(roots.iter().copied());
    let mut all = roots.clone();
    while let Some(point) = pending.pop() {
        let (reads, binds) = view.inspector().flow(point);
        let is_own = !binds.iter().any(|&var| has_other_binder(view, var, point));
        (all.len() <= MAX_GOALS && (is_own || roots.contains(&point))).then_some(())?;
        for var in reads {
            for binder in
                view.binders(var, Place::Before(point)).into_iter().filter(|&it| it >= target)
            {
                is_temporary(view, var).then_some(())?;
                pending.extend(all.insert(binder).then_some(binder));
            }
        }
    }
    Some(all)
}
