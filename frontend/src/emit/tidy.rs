//! Removes needless copies, and the terms that nothing uses.
//!
//! After `Y := X`, the two are one variable if `Y` is bound nowhere else, or if `X` is bound only
//! once, earlier in the same conjunction.

use ctgc_hlds::VarId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::PredContext;
use crate::moded::{Goal, Kind, Procedure};

/// Maps each variable that has been removed to the variable that replaces it.
#[derive(Default)]
pub(super) struct Renaming {
    originals: FxHashMap<VarId, VarId>,
    /// Maps a variable that is bound only to be copied to that copy.
    destinations: FxHashMap<VarId, VarId>,
}

impl Renaming {
    fn original(&self, var: VarId) -> VarId {
        self.originals.get(&var).copied().unwrap_or(var)
    }

    pub fn get(&self, var: VarId) -> VarId {
        let original = self.original(var);
        self.destinations.get(&original).copied().unwrap_or(original)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Binding {
    /// Bound only by copies of this variable.
    Copy(VarId),
    /// Bound by one goal that is not a copy.
    Once,
    /// Bound in several ways, or a head variable.
    Other,
}

pub(super) fn run(context: &mut PredContext<'_>, procedure: &mut Procedure) -> Renaming {
    let bindings = procedure.head.iter().map(|&(var, _)| (var, Binding::Other)).collect();
    let mut tidier =
        Tidier { context, bindings, renaming: Renaming::default(), uses: FxHashMap::default() };
    tidier.find_originals(&procedure.goal);
    tidier.find_destinations(&mut procedure.goal, &mut FxHashSet::default());
    let inputs = procedure.goal.walk().flat_map(Goal::inputs);
    for var in inputs.chain(procedure.head.iter().map(|&(var, _)| var)) {
        *tidier.uses.entry(tidier.renaming.get(var)).or_default() += 1;
    }
    tidier.drop_unused(&mut procedure.goal);
    tidier.renaming
}

struct Tidier<'a, 'p> {
    context: &'a mut PredContext<'p>,
    bindings: FxHashMap<VarId, Binding>,
    renaming: Renaming,
    uses: FxHashMap<VarId, u32>,
}

impl Tidier<'_, '_> {
    /// The destination and source of a goal that only copies.
    fn copy(&mut self, goal: &Goal) -> Option<(VarId, VarId)> {
        match goal.kind {
            Kind::Assign { to, from } => Some((to, from)),
            Kind::Cast { to, from } if self.context.ty(to) == self.context.ty(from) => {
                Some((to, from))
            }
            _ => None,
        }
    }

    fn inherit_name(&mut self, kept: VarId, removed: VarId) {
        let vars = &mut self.context.vars;
        let has_useful_name =
            |var: VarId| vars[var.index()].name.is_some_and(|it| !it.starts_with('_'));
        if !has_useful_name(kept) && has_useful_name(removed) {
            vars[kept.index()].name = vars[removed.index()].name;
        }
    }

    fn find_originals(&mut self, body: &Goal) {
        let mut copies = Vec::new();
        for goal in body.walk() {
            let copy = self.copy(goal);
            let binding = copy.map_or(Binding::Once, |(_, from)| Binding::Copy(from));
            for var in goal.outputs() {
                let again = |known: &mut _| {
                    if *known != binding || copy.is_none() {
                        *known = Binding::Other;
                    }
                };
                self.bindings.entry(var).and_modify(again).or_insert(binding);
            }
            copies.extend(copy);
        }
        for (to, from) in copies {
            if self.bindings[&to] == Binding::Copy(from) {
                let original = self.renaming.original(from);
                self.renaming.originals.insert(to, original);
                self.inherit_name(original, to);
            }
        }
    }

    /// `recent` holds the variables that the current conjunction has bound since its last compound
    /// goal.
    fn find_destinations(&mut self, goal: &mut Goal, recent: &mut FxHashSet<VarId>) {
        if let Kind::Conj(goals) = &mut goal.kind {
            return goals.iter_mut().for_each(|goal| self.find_destinations(goal, recent));
        }
        match self.copy(goal).map(|(to, from)| (to, self.renaming.original(from))) {
            Some((to, _)) if self.renaming.originals.contains_key(&to) => _ = goal.take(),
            Some((to, from)) if recent.remove(&from) => {
                self.renaming.destinations.insert(from, to);
                self.inherit_name(to, from);
                goal.take();
            }
            _ if goal.children().is_empty() => {
                recent.extend(
                    goal.outputs().into_iter().filter(|var| self.bindings[var] == Binding::Once),
                );
            }
            _ => {
                // A branch that does not succeed may bind the destination too.
                *recent = FxHashSet::default();
                goal.children_mut()
                    .iter_mut()
                    .for_each(|it| self.find_destinations(it, &mut FxHashSet::default()));
            }
        }
    }

    /// Goes backwards, so that dropping a term can free its arguments to be dropped too.
    fn drop_unused(&mut self, goal: &mut Goal) {
        goal.children_mut().iter_mut().rev().for_each(|child| self.drop_unused(child));
        if let Kind::Assign { to: var, .. }
        | Kind::Cast { to: var, .. }
        | Kind::Construct { var, .. }
        | Kind::Closure { var, .. } = goal.kind
            && self.uses.get(&self.renaming.get(var)).is_none_or(|&count| count == 0)
        {
            for input in goal.take().inputs() {
                self.uses.entry(self.renaming.get(input)).and_modify(|count| *count -= 1);
            }
        }
    }
}
