//! Where the goals of a procedure lie in relation to each other.

use ctgc_hlds::{Code, Goal, GoalKind, Point, VarId};
use smallvec::SmallVec;

use super::reuse::Use;
use super::specialise::call_of_no_closure;

pub(crate) struct Layout<'a> {
    /// Indexed by program point.
    pub goals: Vec<&'a Goal>,
    /// For each goal, the one that it is a part of, and which part.
    parents: Vec<Option<(Point, usize)>>,
    /// For each goal, one further out. These are Myers's skew-binary jump pointers, with which a
    /// search outwards takes a logarithmic number of steps.
    jumps: Vec<Point>,
    /// For each goal, the last point inside it.
    ends: Vec<Point>,
    /// For each variable, the goals that name it, in order.
    mentions: Vec<SmallVec<[Point; 4]>>,
}

/// The innermost goal that holds two others, and which of its parts each is in.
pub(crate) struct Fork<'a> {
    pub goal: &'a Goal,
    pub first: usize,
    pub second: usize,
}

impl<'a> Layout<'a> {
    pub fn new(code: &'a Code) -> Self {
        let goals: Vec<_> = code.goal.walk().collect();
        let mut parents = vec![None; goals.len()];
        let mut mentions = vec![SmallVec::new(); code.vars.len()];
        for goal in &goals {
            for (part, child) in goal.children().into_iter().enumerate() {
                parents[child.point.index()] = Some((goal.point, part));
            }
            goal.vars().iter().for_each(|var| mentions[var.index()].push(goal.point));
        }
        Self { jumps: jumps(&parents), ends: last_points(&goals), goals, parents, mentions }
    }

    pub fn goal(&self, point: Point) -> &'a Goal {
        self.goals[point.index()]
    }

    pub fn mentions(&self, var: VarId) -> &[Point] {
        &self.mentions[var.index()]
    }

    /// The goal itself, and then those around it.
    pub fn outwards(&self, point: Point) -> impl Iterator<Item = Point> {
        std::iter::successors(Some(point), |at| Some(self.parents[at.index()]?.0))
    }

    /// `None` unless `first` ends before `second` starts.
    pub fn fork(&self, first: Point, second: Point) -> Option<Fork<'a>> {
        if self.ends[first.index()] >= second {
            return None;
        }
        // Points number parents first, so this is the innermost goal that holds both.
        let (common, second) = self.parents[self.outermost_after(second, first).index()]?;
        let (_, first) = self.parents[self.outermost_after(first, common).index()]?;
        Some(Fork { goal: self.goal(common), first, second })
    }

    /// Of the goal at `point` and those around it, the outermost that starts after `bound`.
    fn outermost_after(&self, mut point: Point, bound: Point) -> Point {
        while let Some((parent, _)) =
            self.parents[point.index()].filter(|&(parent, _)| parent > bound)
        {
            let jump = self.jumps[point.index()];
            point = if jump > bound { jump } else { parent };
        }
        point
    }

    /// Whether `second` can run after `first` has succeeded or, if `how` says so, has failed.
    pub fn leads_to(&self, first: Point, second: Point, how: Use) -> bool {
        self.fork(first, second).is_some_and(|fork| match fork.goal.kind {
            GoalKind::Conj(_) | GoalKind::Parallel(_) => true,
            GoalKind::Disj(_) => how == Use::OnFailure,
            GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => {
                fork.first == 0 && (fork.second > 1) == (how == Use::OnFailure)
            }
            _ => false,
        })
    }

    /// Whether the goal is the call of a closure after tests for every closure that it can be.
    pub fn is_never_reached(&self, point: Point) -> bool {
        let parent = self.outwards(point).nth(1).map(|parent| self.goal(parent));
        parent.and_then(call_of_no_closure).is_some_and(|call| call.point == point)
    }

    /// Whether the two goals are in different conjuncts of one parallel conjunction.
    pub fn are_parallel(&self, a: Point, b: Point) -> bool {
        let fork = self.fork(a.min(b), a.max(b));
        fork.is_some_and(|fork| matches!(fork.goal.kind, GoalKind::Parallel(_)))
    }

    /// The goals that name `var` and that `point` [leads to](Self::leads_to), in order.
    pub fn later_mentions(
        &self,
        var: VarId,
        point: Point,
        how: Use,
    ) -> impl Iterator<Item = Point> {
        let mentions = self.mentions(var);
        let mut passed = point;
        std::iter::from_fn(move || {
            loop {
                passed = *mentions.get(mentions.partition_point(|&at| at <= passed))?;
                if self.leads_to(point, passed, how) {
                    return Some(passed);
                }
                // Nothing else in that branch is led to, nor is a later arm, and there may be thousands.
                passed = match self.fork(point, passed).map(|fork| fork.goal) {
                    Some(Goal {
                        kind: GoalKind::Switch { .. } | GoalKind::Disj(_), point, ..
                    }) => self.ends[point.index()],
                    Some(goal) => self.ends[self.outermost_after(passed, goal.point).index()],
                    None => passed,
                };
            }
        })
    }
}

/// For each of a body's goals, the last point inside it.
pub(super) fn last_points(goals: &[&Goal]) -> Vec<Point> {
    let mut ends: Vec<_> = goals.iter().map(|goal| goal.point).collect();
    for goal in goals.iter().rev() {
        if let Some(last) = goal.children().last() {
            ends[goal.point.index()] = ends[last.point.index()];
        }
    }
    ends
}

/// A goal jumps as far as its parent's next two jumps if those are equally long, and else to its parent.
fn jumps(parents: &[Option<(Point, usize)>]) -> Vec<Point> {
    let mut jumps = Vec::<Point>::new();
    let mut depths = Vec::<u32>::new();
    for parent in parents {
        let Some((parent, _)) = *parent else {
            jumps.push(Point(0));
            depths.push(0);
            continue;
        };
        let once = jumps[parent.index()];
        let twice = jumps[once.index()];
        let [near, middle, far] = [parent, once, twice].map(|point| depths[point.index()]);
        jumps.push(if near - middle == middle - far { twice } else { parent });
        depths.push(near + 1);
    }
    jumps
}

#[cfg(test)]
mod tests {
    use ctgc_hlds::Span;

    use super::*;

    /// Conjunctions of three, nested in each place in turn.
    fn nested(depth: usize) -> Goal {
        let goal = |parts| Goal::new(GoalKind::Conj(parts), Span::default());
        (0..depth).fold(goal(Vec::new()), |inner, level| {
            let mut parts = vec![goal(Vec::new()), goal(vec![goal(Vec::new())])];
            parts.insert(level % 3, inner);
            goal(parts)
        })
    }

    #[test]
    fn a_fork_is_the_innermost_goal_around_both() {
        let code = Code::new(Vec::new(), Vec::new(), nested(20));
        let layout = Layout::new(&code);
        let holds = |goal: &Goal, point| goal.walk().any(|inner| inner.point == point);
        for (first, second) in
            layout.goals.iter().flat_map(|a| layout.goals.iter().map(move |b| (a, b)))
        {
            let first = first.point;
            let second = second.point;
            let mut around = layout.outwards(first).map(|point| layout.goal(point));
            let common = around.find(|goal| holds(goal, second)).unwrap();
            let part = |point| common.children().iter().position(|part| holds(part, point));
            let expected = part(first).zip(part(second)).filter(|(first, second)| first < second);
            let found = layout.fork(first, second).map(|it| (it.goal.point, (it.first, it.second)));
            assert_eq!(found, expected.map(|parts| (common.point, parts)), "{first:?}, {second:?}");
        }
    }
}
