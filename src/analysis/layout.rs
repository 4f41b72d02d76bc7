//! Where the goals of a procedure lie in relation to each other.

use ctgc_hlds::{Code, Goal, GoalKind, Point, VarId};
use smallvec::SmallVec;

use super::reuse::Use;

pub(crate) struct Layout<'a> {
    /// Indexed by program point.
    pub goals: Vec<&'a Goal>,
    /// For each goal, the one that it is a part of, and which part.
    parents: Vec<Option<(Point, usize)>>,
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
        let mut ends: Vec<_> = goals.iter().map(|goal| goal.point).collect();
        for (at, parent) in parents.iter().enumerate().rev() {
            parent.inspect(|(parent, _)| ends[parent.index()] = ends[parent.index()].max(ends[at]));
        }
        Self { goals, parents, ends, mentions }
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
        // Points number parents first, so this is the innermost goal that holds both.
        let common = self.outwards(second).find(|&at| at <= first).filter(|&at| at != first)?;
        let part = |point| {
            let mut parents = self.outwards(point).filter_map(|at| self.parents[at.index()]);
            Some(parents.find(|parent| parent.0 == common)?.1)
        };
        (first < second).then_some(Fork {
            goal: self.goal(common),
            first: part(first)?,
            second: part(second)?,
        })
    }

    /// Whether `second` can run after `first` has succeeded or, if `how` says so, has failed.
    pub fn leads_to(&self, first: Point, second: Point, how: Use) -> bool {
        self.fork(first, second).is_some_and(|fork| match fork.goal.kind {
            GoalKind::Conj(_) => true,
            GoalKind::Disj(_) => how == Use::OnFailure,
            GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => {
                fork.first == 0 && (fork.second > 1) == (how == Use::OnFailure)
            }
            _ => false,
        })
    }

    /// The goals that name `var` and that `point` [leads to](Self::leads_to), in order.
    pub fn later_mentions(
        &self,
        var: VarId,
        point: Point,
        how: Use,
    ) -> impl Iterator<Item = Point> {
        let (mentions, mut passed) = (self.mentions(var), point);
        std::iter::from_fn(move || {
            loop {
                passed = *mentions.get(mentions.partition_point(|&at| at <= passed))?;
                if self.leads_to(point, passed, how) {
                    return Some(passed);
                }
                // No later arm is led to either, and there may be thousands.
                if let Some(Fork { goal, .. }) = self.fork(point, passed)
                    && let GoalKind::Switch { .. } = goal.kind
                {
                    passed = self.ends[goal.point.index()];
                }
            }
        })
    }
}
