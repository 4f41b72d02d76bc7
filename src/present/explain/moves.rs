//! Moves of whole lines that keep a program's meaning.
//!
//! The source says which lines are goals of one conjunction, and which goals must keep their order:
//! those that share a state variable, and impure ones. The HLDS of those lines says what each goal
//! binds, whether it may fail, and what [effects](super::effects) it has. Both must allow a move.

use std::ops::Range;

use ctgc_hlds::{Code, Goal, GoalKind, Origin, Point, Span};

use super::Edit;
use super::edits::{self, Target};
use super::effects::{Effect, Effects};
use super::explainer::{Explainer, ProcView};
use crate::load::frontend::{Conjunction, GoalGroup};
use crate::present::naming::{Names, listed};

/// How many groups of goals a move may pass.
const MAX_DISTANCE: usize = 100;
/// How many lines a suggestion may list.
const MAX_MOVED_LINES: usize = 12;

/// A move that keeps the program's meaning.
pub(super) struct Move {
    /// The procedure's code after the move.
    pub code: Code,
    /// "the goal at line 7", "the goals at lines 7 and 8".
    pub goals: String,
    pub edit: Option<Edit>,
}

/// Consecutive groups of goals of one conjunction in the source, and the HLDS of each group.
struct ConjunctRange<'f, 'a> {
    view: &'f ProcView<'a>,
    effects: Effects<'a>,
    groups: &'a [GoalGroup],
    /// The conjunction in HLDS, and its goals.
    conjunction: Point,
    goals: &'a [Goal],
    /// The range of each group's goals within `goals`. The ranges follow each other without a gap.
    ranges: Vec<Range<usize>>,
}

impl<'a> Explainer<'a> {
    /// Puts the lines of `movers`, and the lines that they depend on, before the goal that holds
    /// `target`. Also gives the first line of that goal.
    pub(super) fn move_up(
        &self,
        view: &ProcView<'a>,
        target: Point,
        movers: &[Point],
    ) -> Option<(Move, u32)> {
        let span = |point| view.goal(point).span;
        let (groups, moved) = self.conjunctions_at(view, span(target)).find_map(|conjunction| {
            let groups = &conjunction.groups[group_at(&conjunction.groups, span(target))?..];
            let moved = movers.iter().map(|&mover| group_at(groups, span(mover)));
            Some((groups, moved.collect::<Option<Vec<_>>>()?))
        })?;
        let last = *moved.iter().max().filter(|&&last| last <= MAX_DISTANCE)?;
        let conjuncts = ConjunctRange::new(view, &groups[..=last])?;
        let mut is_moved = vec![false; last + 1];
        for group in (0..=last).rev() {
            let mut later = (group + 1..=last).filter(|&later| is_moved[later]);
            is_moved[group] =
                moved.contains(&group) || later.any(|later| conjuncts.must_precede(group, later));
        }
        let (moved, passed): (Vec<_>, Vec<_>) = (0..=last).partition(|&group| is_moved[group]);
        let is_safe = |conjuncts: &ConjunctRange<'_, 'a>| conjuncts.can_move_up(&moved, &passed);
        (!is_moved[0] && groups[0].starts_line && self.holds_for_text(&conjuncts, is_safe))
            .then_some(())?;

        let mut code = view.names.code.clone();
        conjuncts.replace(&mut code, moved.iter().chain(&passed))?;
        let line = groups[0].start.line;
        Some((conjuncts.described(code, &moved, Target::Before(line))?, line))
    }

    /// Puts the lines of `mover`, which is in a condition, at the start of the then branch.
    pub(super) fn move_into_then(&self, view: &ProcView<'a>, mover: Point) -> Option<Move> {
        let span = view.goal(mover).span;
        let condition = self.conjunctions_at(view, span).next().filter(|it| it.is_condition)?;
        let groups = Some(&condition.groups[..]).filter(|groups| groups.len() <= MAX_DISTANCE)?;
        let conjuncts = ConjunctRange::new(view, groups)?;
        let moved = group_at(groups, span)?;
        let around = view.goal(view.names.layout.outwards(conjuncts.conjunction).nth(1)?);
        let GoalKind::IfThenElse { cond, then, .. } = &around.kind else { return None };
        let is_safe = |conjuncts: &ConjunctRange<'_, 'a>| conjuncts.can_move_to_end(moved);
        (cond.point == conjuncts.conjunction && self.holds_for_text(&conjuncts, is_safe))
            .then_some(())?;

        let mut code = view.names.code.clone();
        // The branch comes later in the text, so changing it leaves the condition to be found.
        let then = find(&mut code.goal, then.point)?;
        then.kind =
            GoalKind::Conj([conjuncts.goals_of(moved), std::slice::from_ref(then)].concat());
        let kept: Vec<_> = (0..groups.len()).filter(|&group| group != moved).collect();
        conjuncts.replace(&mut code, kept.iter())?;
        conjuncts.described(code, &[moved], Target::ThenBranch(groups.last()?.end.line))
    }

    /// Whether the procedure is the programmer's Mercury, and has one mode. Each mode orders the goals
    /// in its own way, and an edit would change them all.
    pub(super) fn is_editable(&self, view: &ProcView<'a>) -> bool {
        let owner = self.source_map.owner(view.names.proc).pred();
        !self.source_map.procs.contains_key(&owner.mode(1))
            && !self.source_map.is_in_library(view.names.proc)
            && self.analysis.program.units[&owner.module].source().is_some()
    }

    /// The conjunctions in the source around a place, innermost first; none unless it is editable.
    fn conjunctions_at(
        &self,
        view: &ProcView<'a>,
        at: Span,
    ) -> impl Iterator<Item = &'a Conjunction> {
        let all = if self.is_editable(view) {
            self.source_map.conjunctions(view.names.proc)
        } else {
            &[]
        };
        let earlier = &all[..all.partition_point(|it| it.groups[0].start <= at)];
        earlier.iter().rev().filter(move |it| group_at(&it.groups, at).is_some())
    }

    /// Whether `is_safe` holds for all the code that the text stands for. A clone knows its closures
    /// and instances, but an edit also changes what the original does with any others.
    fn holds_for_text(
        &self,
        conjuncts: &ConjunctRange<'_, 'a>,
        is_safe: impl Fn(&ConjunctRange<'_, 'a>) -> bool,
    ) -> bool {
        let Origin::Clone(original) = conjuncts.view.names.proc.origin else {
            return is_safe(conjuncts);
        };
        let original = self.analysis.procs.id_of(&original).and_then(|it| self.view(it));
        is_safe(conjuncts)
            && original.is_some_and(|it| {
                ConjunctRange::new(&it, conjuncts.groups).is_some_and(|it| is_safe(&it))
            })
    }
}

impl<'f, 'a> ConjunctRange<'f, 'a> {
    /// Matches the groups with their HLDS; `None` unless the groups' goals run one after another,
    /// in the order of the text. Mode analysis may have chosen another order.
    fn new(view: &'f ProcView<'a>, groups: &'a [GoalGroup]) -> Option<Self> {
        let layout = &view.names.layout;
        let is_atomic = |goal: &&Goal| goal.children().is_empty();
        let atomic = layout.goals.iter().copied().filter(is_atomic);
        let mut inside = atomic.filter(|goal| group_at(groups, goal.span).is_some());
        let fork = layout.fork(inside.next()?.point, inside.next_back()?.point)?;
        let GoalKind::Conj(goals) = &fork.goal.kind else { return None };
        let mut ranges = Vec::new();
        let mut next = fork.first;
        for group in 0..groups.len() {
            let is_in_group = |goal: &&Goal| {
                goal.walk().filter(is_atomic).all(|part| group_at(groups, part.span) == Some(group))
            };
            let count = goals[next..].iter().take_while(is_in_group).count();
            ranges.push(next..next + count);
            next += count;
        }
        let effects = Effects::new(view.names.source_map);
        let conjunction = fork.goal.point;
        (next == fork.second + 1).then_some(Self {
            view,
            effects,
            groups,
            conjunction,
            goals,
            ranges,
        })
    }

    fn goals_of(&self, group: usize) -> &'a [Goal] {
        &self.goals[self.ranges[group].clone()]
    }

    /// The range of all the groups' goals in the conjunction.
    fn whole_range(&self) -> Range<usize> {
        self.ranges[0].start..self.ranges[self.ranges.len() - 1].end
    }

    /// Whether the `moved` groups can run before the `passed` ones. A goal that may fail is never
    /// passed, since it may guard what follows it.
    fn can_move_up(&self, moved: &[usize], passed: &[usize]) -> bool {
        let is_free = moved.iter().all(|&later| {
            let mut earlier = passed.iter().filter(|&&earlier| earlier < later);
            self.fills_its_lines(later)
                && !earlier.any(|&earlier| self.must_precede(earlier, later))
        });
        let goals =
            |groups: &[usize]| Vec::from_iter(groups.iter().flat_map(|&it| self.goals_of(it)));
        // A goal that is written earlier, but waits for an input, may follow the moved goals up.
        let rest = self.goals[self.whole_range().end..].iter();
        let waiting = rest.filter(|goal| goal.span < self.groups[0].start);
        let moved = Vec::from_iter(goals(moved).into_iter().chain(waiting));
        let passed = goals(passed);
        is_free
            && self.succeed_once(&passed)
            && (self.effect(&passed) < Effect::Visible
                || self.succeed_once(&moved) && self.effect(&moved) == Effect::None)
    }

    /// Whether a group of a condition can run after the others, and only if they succeed.
    fn can_move_to_end(&self, moved: usize) -> bool {
        let goals = Vec::from_iter(self.goals_of(moved));
        self.fills_its_lines(moved)
            && !self.groups[moved].is_pinned
            && !(moved + 1..self.groups.len()).any(|later| self.must_precede(moved, later))
            && self.succeed_once(&goals)
            && self.effect(&goals) < Effect::Visible
    }

    /// Whether a group shares no line with another goal.
    fn fills_its_lines(&self, group: usize) -> bool {
        self.groups[group].starts_line && self.groups[group].ends_line
    }

    fn succeed_once(&self, goals: &[&Goal]) -> bool {
        goals.iter().all(|goal| self.effects.succeeds_once(goal, self.view.names.code))
    }

    fn effect(&self, goals: &[&Goal]) -> Effect {
        let each = goals.iter().map(|goal| self.effects.of(goal, self.view.names.code));
        each.max().unwrap_or(Effect::None)
    }

    /// Whether two groups must keep their order, because of their variables or their purity.
    fn must_precede(&self, earlier: usize, later: usize) -> bool {
        let first = &self.groups[earlier];
        let second = &self.groups[later];
        let shares = |some: &[_], others: &[_]| some.iter().any(|name| others.contains(name));
        // The front end leaves no goal for a copy such as `X = Y`, which may bind either side.
        let bound = if self.ranges[earlier].is_empty() { &first.variables } else { &first.defined };
        let parts = |group| self.goals_of(group).iter().flat_map(Goal::walk);
        let named: Vec<_> = parts(later).flat_map(Goal::vars).collect();
        first.is_pinned
            || second.is_pinned
            || shares(bound, &second.variables)
            || shares(&second.defined, &first.variables)
            || parts(earlier)
                .flat_map(|goal| self.view.bound_by(goal.point))
                .any(|var| named.contains(&var))
    }

    /// Replaces all the groups' goals in `code` by the goals of the groups in `order`.
    fn replace<'g>(&self, code: &mut Code, order: impl Iterator<Item = &'g usize>) -> Option<()> {
        let GoalKind::Conj(goals) = &mut find(&mut code.goal, self.conjunction)?.kind else {
            return None;
        };
        goals.splice(self.whole_range(), order.flat_map(|&group| self.goals_of(group)).cloned());
        Some(())
    }

    /// The move of these groups, whose words list every line; `None` if there are too many lines.
    fn described(&self, code: Code, moved: &[usize], target: Target) -> Option<Move> {
        let groups = moved.iter().map(|&group| &self.groups[group]);
        let lines: Vec<_> = groups.clone().flat_map(|it| it.start.line..=it.end.line).collect();
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        let goals = groups.map(|it| it.goals).sum();
        let numbers = lines.iter().map(u32::to_string);
        let Names { source_map, proc, .. } = self.view.names;
        (lines.len() <= MAX_MOVED_LINES).then(|| Move {
            code,
            goals: format!(
                "the goal{} at line{} {}",
                plural(goals),
                plural(lines.len()),
                listed(numbers, "and")
            ),
            edit: edits::moving(&source_map.file(proc), source_map.lines(proc), &lines, target),
        })
    }
}

/// The group whose text holds the position `at`.
fn group_at(groups: &[GoalGroup], at: Span) -> Option<usize> {
    let group = groups.partition_point(|group| group.start <= at).checked_sub(1)?;
    (at <= groups[group].end).then_some(group)
}

/// The goal at `point`, inside `goal`.
pub(super) fn find(goal: &mut Goal, point: Point) -> Option<&mut Goal> {
    if goal.point == point {
        return Some(goal);
    }
    find(goal.children_mut().rfind(|child| child.point <= point)?, point)
}
