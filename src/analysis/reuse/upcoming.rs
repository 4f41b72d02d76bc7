//! The shapes of the constructions that success can still lead to. With the cell cache, a dead cell
//! is released once no such construction fits the cell.

use ctgc_hlds::{Goal, GoalKind};
use indexmap::IndexSet;

use super::Place;
use crate::analysis::proc_info::{ProcInfo, Shape};

/// A set of shapes. Shapes may share a bit, which only delays a release.
type Shapes = u64;

pub(super) struct UpcomingAllocations {
    shapes: IndexSet<Shape>,
    /// Indexed by program point: the upcoming shapes before the goal.
    before: Vec<Shapes>,
    /// Likewise, after the goal.
    after: Vec<Shapes>,
}

impl UpcomingAllocations {
    pub fn new(info: &ProcInfo<'_>) -> Self {
        let mut upcoming = Self {
            shapes: IndexSet::new(),
            before: vec![0; info.goals.len()],
            after: vec![0; info.goals.len()],
        };
        upcoming.goal(info, &info.code.goal, 0);
        upcoming
    }

    pub fn has_taker(&self, info: &ProcInfo<'_>, place: Place, cell: Shape) -> bool {
        let upcoming = match place {
            Place::Before(point) => self.before[point.index()],
            Place::After(point) => self.after[point.index()],
        };
        let mut built =
            self.shapes.iter().enumerate().filter(|(index, _)| upcoming & bit(*index) != 0);
        built.any(|(_, &built)| cell.fits(built, info.constraint))
    }

    fn goal(&mut self, info: &ProcInfo<'_>, goal: &Goal, after: Shapes) -> Shapes {
        let parts = goal.children();
        let before = match &goal.kind {
            GoalKind::Conj(_) | GoalKind::Parallel(_) => {
                parts.iter().rev().fold(after, |next, part| self.goal(info, part, next))
            }
            GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => {
                let then = self.goal(info, parts[1], after);
                let attempt = self.goal(info, parts[0], then);
                parts[2..].iter().fold(attempt, |all, part| all | self.goal(info, part, after))
            }
            _ => {
                let own =
                    info.allocation(goal).map_or(0, |shape| bit(self.shapes.insert_full(shape).0));
                parts.iter().fold(own | after, |all, part| all | self.goal(info, part, after))
            }
        };
        self.before[goal.point.index()] = before;
        self.after[goal.point.index()] = after;
        before
    }
}

fn bit(index: usize) -> Shapes {
    1 << (index % Shapes::BITS as usize)
}
