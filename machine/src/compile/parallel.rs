//! Puts the goals of a parallel conjunction in one order, for the machine's one thread.

use std::collections::VecDeque;

use ctgc_hlds::{GoalKind, Mode, VarId};
use rustc_hash::FxHashMap;

use super::flow;
use super::shape::Shape;
use crate::catalog::Catalog;

/// The goals in [backward](crate::ConjunctOrder::Backward) order.
pub fn backward<'m>(conjuncts: Vec<Shape<'m>>, catalog: &Catalog<'_>) -> Vec<Shape<'m>> {
    let mut threads: Vec<_> = conjuncts.into_iter().map(steps).collect();
    // Maps each variable that is still free to the thread that binds it.
    let mut binders = FxHashMap::default();
    for (thread, steps) in threads.iter().enumerate() {
        let bound = steps.iter().flat_map(|step| vars(step, Mode::Out, catalog));
        binders.extend(bound.map(|var| (var, thread)));
    }
    let mut order = Vec::new();
    loop {
        let can_run = |thread: &usize| {
            let is_ready = |var| binders.get(&var).is_none_or(|binder| binder >= thread);
            let next = threads[*thread].front();
            next.is_some_and(|step| vars(step, Mode::In, catalog).into_iter().all(is_ready))
        };
        let thread = (0..threads.len()).rfind(can_run);
        let Some(step) = thread.and_then(|thread| threads[thread].pop_front()) else {
            return order;
        };
        vars(&step, Mode::Out, catalog).iter().for_each(|var| _ = binders.remove(var));
        order.push(step);
    }
}

/// The parts of a conjunct between which another conjunct may run. A search cannot be interrupted.
fn steps(conjunct: Shape<'_>) -> VecDeque<Shape<'_>> {
    match conjunct.goal.kind {
        GoalKind::Conj(_) if !conjunct.leaves_choice => conjunct.children.into(),
        _ => [conjunct].into(),
    }
}

/// The variables that a goal, or one inside it, has in this mode.
fn vars(shape: &Shape<'_>, wanted: Mode, catalog: &Catalog<'_>) -> Vec<VarId> {
    let mut found = Vec::new();
    for goal in shape.goal.walk() {
        flow::each_var(goal, catalog, |var, mode| found.extend((mode == wanted).then_some(var)));
    }
    found
}
