//! How many cells of each width the rest of a body could use.
//!
//! The counts decide only where a dead cell goes, never whether the cell is dead.

use std::cmp::Reverse;

use ctgc_hlds::{Code, Goal, GoalKind, Placement, Point, TypeTable};
use smallvec::SmallVec;

use crate::analysis::summary::{Callees, Summary};
use crate::analysis::tokens::{MAX_TAKEN, MAX_TAKEN_OF_A_WIDTH, TakenToken};

/// The most widths that are counted in one body. A cell of any other width stays in its procedure.
const MAX_WIDTHS: usize = 16;

/// A count for each of the body's [`Widths`].
type Counts = [u8; MAX_WIDTHS];

/// Three counts, whose meanings depend on the walk.
type Tally = [Counts; 3];

/// The widths that a body builds, or that its callees take, in the order of the text.
#[derive(Default)]
struct Widths(SmallVec<[u32; MAX_WIDTHS]>);

impl Widths {
    fn position(&self, width: u32) -> Option<usize> {
        self.0.iter().position(|&known| known == width)
    }

    fn insert(&mut self, width: u32) -> Option<usize> {
        self.position(width).or_else(|| {
            (self.0.len() < MAX_WIDTHS).then(|| self.0.push(width))?;
            Some(self.0.len() - 1)
        })
    }

    /// Adds one cell of this width to each of the counts for which `counts` holds.
    fn add(&mut self, tally: &mut Tally, width: u32, counts: [bool; 3]) {
        if let Some(at) = self.insert(width) {
            for (row, is_counted) in tally.iter_mut().zip(counts) {
                row[at] = row[at].saturating_add(is_counted.into());
            }
        }
    }
}

/// The most cells of one width that any path from some place on could use.
#[derive(Clone, Copy, Default)]
pub(in crate::analysis) struct Ahead {
    /// For the procedure's own constructions.
    pub built: usize,
    /// For those, and for the tokens that callees are sure to use.
    pub certain: usize,
    /// For those, and for the tokens that callees may use.
    pub possible: usize,
}

#[derive(Default)]
pub(in crate::analysis) struct Demand {
    widths: Widths,
    /// Indexed by program point: the three counts of [`Ahead`], after the goal.
    points: Vec<Tally>,
}

impl Demand {
    /// `callees` is indexed by program point, and has the callee's summary for each call.
    pub fn new(code: &Code, callees: &[Option<&Summary>], types: &TypeTable) -> Self {
        let mut widths = Widths::default();
        let mut points = vec![Tally::default(); callees.len()];
        let mut walk = Walk {
            follows_failure: true,
            is_least: [false; 3],
            atomic: |goal: &Goal, tally: &mut Tally| {
                if let Some(width) = allocated_width(goal, code, types) {
                    widths.add(tally, width, [true; 3]);
                }
                for taken in callees[goal.point.index()].iter().flat_map(|it| it.tokens.taken()) {
                    widths.add(tally, taken.width, [false, taken.is_always_used, taken.in_reuse]);
                }
            },
            record: |point: Point, after| points[point.index()] = after,
        };
        walk.goal(&code.goal, Tally::default());
        Self { widths, points }
    }

    pub fn after(&self, point: Point, width: u32) -> Ahead {
        self.widths.position(width).map_or(Ahead::default(), |at| {
            let [built, certain, possible] = self.points[point.index()].map(|it| it[at].into());
            Ahead { built, certain, possible }
        })
    }

    /// Whether the counts for this width are complete.
    pub fn is_counted(&self, width: u32) -> bool {
        self.widths.0.len() < MAX_WIDTHS || self.widths.position(width).is_some()
    }
}

/// The tokens that a procedure is offered, before it is known which cells die in it. The members of
/// its own component must not take any tokens yet.
///
/// A procedure gets as many tokens of a width as it would lack if every cell that it deconstructs
/// died, and one more for the case that some cell does not.
pub(in crate::analysis) fn tokens_to_take(
    code: &Code,
    callees: &Callees<'_>,
    types: &TypeTable,
) -> Vec<TakenToken> {
    let mut widths = Widths::default();
    let mut own_widths = SmallVec::<[u32; 8]>::new();
    // The counts are the cells that are used, and the most and the fewest that would be lacking.
    let mut walk = Walk {
        follows_failure: false,
        is_least: [false, false, true],
        atomic: |goal: &Goal, tally: &mut Tally| match goal.kind {
            GoalKind::Deconstruct { var, functor, .. } => {
                if let Some(at) = widths.position(types.width(code.var(var).ty, functor)) {
                    tally[1..].iter_mut().for_each(|row| row[at] = row[at].saturating_sub(1));
                }
            }
            GoalKind::Call { proc, .. } => {
                let callee = callees.get(proc);
                if !callee.signature.determinism.can_succeed() {
                    *tally = [Counts::default(), Counts::default(), [u8::MAX; MAX_WIDTHS]];
                    return;
                }
                for taken in callee.tokens.taken() {
                    widths.add(tally, taken.width, [true, taken.in_reuse, taken.is_always_used]);
                }
            }
            _ => {
                if let Some(width) = allocated_width(goal, code, types) {
                    widths.add(tally, width, [true; 3]);
                    own_widths.extend((!own_widths.contains(&width)).then_some(width));
                }
            }
        },
        record: |_, _| {},
    };
    let [used, most_lacking, fewest_lacking] = walk.goal(&code.goal, Tally::default());
    let mut tokens = Vec::new();
    for (at, &width) in widths.0.iter().enumerate() {
        for rank in 0..used[at].min(most_lacking[at].saturating_add(1)).min(MAX_TAKEN_OF_A_WIDTH) {
            let in_reuse = rank < most_lacking[at];
            let is_always_used = in_reuse && rank < fewest_lacking[at];
            tokens.push((rank, TakenToken { width, in_plain: true, in_reuse, is_always_used }));
        }
    }
    tokens.sort_by_key(|&(rank, it)| {
        (!it.is_always_used, !it.in_reuse, rank, !own_widths.contains(&it.width), Reverse(it.width))
    });
    tokens.into_iter().take(MAX_TAKEN).map(|(_, token)| token).collect()
}

fn allocated_width(goal: &Goal, code: &Code, types: &TypeTable) -> Option<u32> {
    match goal.kind {
        GoalKind::Construct { var, functor, placement: Placement::Heap, .. } => {
            Some(types.width(code.var(var).ty, functor)).filter(|&width| width > 0)
        }
        _ => None,
    }
}

/// A backward walk that joins the tallies of branches.
struct Walk<A, R> {
    /// Whether the else branch counts as coming after the goals of its condition.
    follows_failure: bool,
    /// For each count, whether a join takes the least of the branches and not the most.
    is_least: [bool; 3],
    /// Turns the tally after a unification or a call into the tally before it.
    atomic: A,
    /// Is shown the tally after each goal.
    record: R,
}

impl<A: FnMut(&Goal, &mut Tally), R: FnMut(Point, Tally)> Walk<A, R> {
    fn goal(&mut self, goal: &Goal, after: Tally) -> Tally {
        let before = match &goal.kind {
            GoalKind::Conj(goals) | GoalKind::Parallel(goals) => {
                goals.iter().rev().fold(after, |next, goal| self.goal(goal, next))
            }
            GoalKind::Construct { .. } | GoalKind::Deconstruct { .. } | GoalKind::Call { .. } => {
                let mut tally = after;
                (self.atomic)(goal, &mut tally);
                tally
            }
            GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => {
                let parts = goal.children();
                let mut then = self.goal(parts[1], after);
                let fallback = self.alternatives(&parts[2..], after);
                if self.follows_failure {
                    then = self.join(then, fallback);
                }
                let attempt = self.goal(parts[0], then);
                self.join(attempt, fallback)
            }
            _ => self.alternatives(&goal.children(), after),
        };
        (self.record)(goal.point, after);
        before
    }

    fn alternatives(&mut self, goals: &[&Goal], after: Tally) -> Tally {
        let Some((first, others)) = goals.split_first() else { return after };
        let first = self.goal(first, after);
        others.iter().fold(first, |all, goal| {
            let own = self.goal(goal, after);
            self.join(all, own)
        })
    }

    fn join(&self, mut all: Tally, other: Tally) -> Tally {
        for ((row, other), is_least) in all.iter_mut().zip(other).zip(self.is_least) {
            for (count, other) in row.iter_mut().zip(other) {
                *count = if is_least { other.min(*count) } else { other.max(*count) };
            }
        }
        all
    }
}
