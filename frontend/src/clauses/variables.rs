//! Which occurrences of a name are one variable.
//!
//! Two occurrences are the same variable unless they are in different branches of one goal, or in
//! different lambda expressions, with no third occurrence to link them. Occurrences are numbered in
//! order, so "in an earlier branch" is a range of numbers, and one pass over the clause is enough.

use ctgc_hlds::{Symbol, VarId};
use rustc_hash::FxHashMap;

/// The variables of a predicate, as a union-find structure. The oldest variable of a set is its
/// root.
#[derive(Default)]
pub(crate) struct Variables {
    parents: Vec<VarId>,
    names: Vec<Option<Symbol>>,
}

impl Variables {
    pub fn len(&self) -> usize {
        self.parents.len()
    }

    /// The variable that [`Self::fresh`] will give next.
    pub(super) fn mark(&self) -> VarId {
        VarId(self.len() as u32)
    }

    pub(super) fn fresh(&mut self, name: Option<Symbol>) -> VarId {
        let var = self.mark();
        self.parents.push(var);
        self.names.push(name);
        var
    }

    pub fn root(&self, mut var: VarId) -> VarId {
        while self.parents[var.index()] != var {
            var = self.parents[var.index()];
        }
        var
    }

    pub fn name(&self, var: VarId) -> Option<Symbol> {
        self.names[self.root(var).index()]
    }

    pub(super) fn join(&mut self, one: VarId, other: VarId) -> VarId {
        let roots = [self.root(one), self.root(other)];
        let old = roots[0].min(roots[1]);
        let new = roots[0].max(roots[1]);
        for var in [new, one, other] {
            self.parents[var.index()] = old;
        }
        // A name that starts with an underscore is the last resort.
        let preference = |name: Option<Symbol>| name.map(|name| !name.starts_with('_'));
        if preference(self.names[new.index()]) > preference(self.names[old.index()]) {
            self.names[old.index()] = self.names[new.index()];
        }
        old
    }

    /// Points every variable straight at its root.
    pub(super) fn compress(&mut self) {
        for var in 0..self.len() {
            debug_assert!(
                self.parents[var].index() <= var,
                "a parent is older, so one pass is enough"
            );
            self.parents[var] = self.parents[self.parents[var].index()];
        }
    }
}

type Time = u32;

#[derive(Clone, Copy)]
struct Occurrence {
    time: Time,
    var: VarId,
    /// The start of the innermost lambda expression around the occurrence.
    lambda: Option<Time>,
    /// How many lambda expressions enclose the occurrence.
    depth: usize,
    /// Every recorded occurrence from this time up to `time` has at least this `depth`. A search
    /// for a shallower occurrence can skip them all.
    as_deep_since: Time,
}

/// How many of `occurrences` come before `time`.
fn before(occurrences: &[Occurrence], time: Time) -> usize {
    occurrences.partition_point(|it| it.time < time)
}

#[derive(Default)]
pub(super) struct NameScopes {
    clock: Time,
    /// Maps a name to one occurrence of each variable that the name has stood for, in order of
    /// time.
    occurrences: FxHashMap<Symbol, Vec<Occurrence>>,
    /// The times of the finished branches of each branched goal that has not ended. Occurrences in
    /// these ranges are not visible from the current branch.
    hidden: Vec<std::ops::Range<Time>>,
    /// The starts of the lambda expressions that have not ended.
    lambdas: Vec<Time>,
}

/// The occurrences of explicitly quantified names, put aside until the quantifier's scope ends.
pub(super) struct Shadowed(Vec<(Symbol, Option<Vec<Occurrence>>)>);

impl NameScopes {
    pub fn occurrence(&mut self, name: Symbol, vars: &mut Variables) -> VarId {
        if &*name == "_" {
            return vars.fresh(None);
        }
        let time = self.clock;
        let lambda = self.lambdas.last().copied();
        self.clock += 1;
        let earlier = self.occurrences.entry(name).or_default();
        let mut joined = None;
        let mut kept = None;
        let mut at = earlier.len();
        while let Some(index) = at.checked_sub(1) {
            let other = earlier[index];
            let range = self.hidden.partition_point(|range| range.end <= other.time);
            if let Some(range) = self.hidden.get(range).filter(|it| it.contains(&other.time)) {
                at = before(&earlier[..index], range.start);
                continue;
            }
            at = index;
            let encloses = other.lambda.is_none_or(|it| self.lambdas.binary_search(&it).is_ok());
            if encloses || lambda.is_none_or(|start| start <= other.time) {
                joined = Some(joined.map_or(other.var, |var| vars.join(var, other.var)));
                // Any point that sees a later occurrence of the variable sees the first too, so
                // only the first is kept.
                if !encloses {
                    earlier.remove(index);
                    kept = kept.map(|later: usize| later - 1);
                } else if let Some(later) = kept.replace(index) {
                    earlier.remove(later);
                }
            } else {
                // An earlier occurrence can be in an enclosing scope only if it is less deeply
                // nested than `other`.
                at = before(&earlier[..index], other.as_deep_since);
            }
        }
        let var = joined.unwrap_or_else(|| vars.fresh(Some(name)));
        if kept.is_none() {
            let depth = self.lambdas.len();
            let mut as_deep_since = time;
            while let Some(last) = earlier[..before(earlier, as_deep_since)].last()
                && last.depth >= depth
            {
                as_deep_since = last.as_deep_since;
            }
            earlier.push(Occurrence { time, var, lambda, depth, as_deep_since });
        }
        var
    }

    pub fn enter_branches(&mut self) {
        // A chain of `else if` hides one unbroken range, which can be skipped in one step.
        let adjacent = self.hidden.last().filter(|outer| outer.end == self.clock);
        self.hidden.push(adjacent.map_or(self.clock, |outer| outer.start)..self.clock);
    }

    pub fn next_branch(&mut self) {
        if let Some(range) = self.hidden.last_mut() {
            range.end = self.clock;
        }
    }

    pub fn leave_branches(&mut self) {
        self.hidden.pop();
    }

    pub fn enter_lambda(&mut self) {
        self.clock += 1;
        self.lambdas.push(self.clock);
    }

    pub fn leave_lambda(&mut self) {
        self.lambdas.pop();
    }

    pub fn shadow(&mut self, names: impl Iterator<Item = Symbol>) -> Shadowed {
        Shadowed(names.map(|name| (name, self.occurrences.remove(&name))).collect())
    }

    pub fn unshadow(&mut self, shadowed: Shadowed) {
        for (name, outer) in shadowed.0.into_iter().rev() {
            self.occurrences.insert(name, outer.unwrap_or_default());
        }
    }
}
