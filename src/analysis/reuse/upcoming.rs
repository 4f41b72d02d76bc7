//! Which constructions success can still lead to. With the cell cache, a dead cell is released
//! once none of them fits it.

use ctgc_hlds::{Goal, GoalKind};
use indexmap::IndexSet;

use super::Place;
use crate::analysis::proc_info::{ProcInfo, Shape};

/// A set of shapes. Shapes may share a bit, which only delays a release.
type Shapes = u64;

pub(super) struct UpcomingAllocations {
    shapes: IndexSet<Shape>,
    /// Before and after each goal.
    points: Vec<(Shapes, Shapes)>,
}

impl UpcomingAllocations {
    pub fn new(info: &ProcInfo<'_>) -> Self {
        let mut ahead = Self { shapes: IndexSet::new(), points: vec![(0, 0); info.goals.len()] };
        ahead.goal(info, &info.code.goal, 0);
        ahead
    }

    pub fn has_taker(&self, info: &ProcInfo<'_>, place: Place, cell: Shape) -> bool {
        let ahead = match place {
            Place::Before(point) => self.points[point.index()].0,
            Place::After(point) => self.points[point.index()].1,
        };
        let mut built =
            self.shapes.iter().enumerate().filter(|(index, _)| ahead & bit(*index) != 0);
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
        self.points[goal.point.index()] = (before, after);
        before
    }
}

fn bit(index: usize) -> Shapes {
    1 << (index % Shapes::BITS as usize)
}
