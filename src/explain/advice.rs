//! Changes that would free a cell. Each is made on a copy of the procedure, which is analysed again,
//! and is suggested only if the miss has then become a reuse.
//!
//! Goals are moved as the programmer would move them: a line at a time, within one conjunction, and
//! never past a goal that they depend on, that may fail, or whose effect cannot be seen.

use std::collections::BTreeSet;

use ctgc_hlds::{Body, Code, Determinism, Goal, GoalKind, Point, Proc, VarId};

use super::frame::{Explainer, Frame};
use crate::Options;
use crate::analysis::{Blocker, Miss, Place, Reason, Use, try_out};
use crate::words::{Fork, listed};

/// How many later reads are moved before giving up.
const MAX_READS: usize = 4;
/// How many goals one is moved past.
const MAX_DISTANCE: usize = 100;

impl<'a> Explainer<'a> {
    /// For a cell that `read` needs later.
    pub(super) fn read_first(&self, frame: &Frame<'a>, miss: &Miss, read: Point) -> Option<String> {
        let (layout, mut reads) = (&frame.names.layout, vec![read]);
        let Reason::Live(Blocker { holder, .. }) = miss.reason else { return None };
        reads.extend(layout.later_mentions(holder, read, Use::Forward));
        (1..=reads.len().min(MAX_READS)).find_map(|count| {
            let (code, moved, target) = self.hoisted(frame, miss.site, &reads[..count])?;
            self.cures(frame, miss.site, Some(code), self.analysis.options)
                .then(|| format!("move {moved} before line {target}, and the cell is free"))
        })
    }

    /// For a cell that exists before the choice point at `choice`.
    pub(super) fn choose_first(
        &self,
        frame: &Frame<'a>,
        miss: &Miss,
        choice: Point,
    ) -> Option<String> {
        let built = *frame.binders(miss.var, Place::Before(choice)).first()?;
        let (code, moved, target) = self.hoisted(frame, built, &[choice])?;
        let name = frame.names.at(miss.var, built);
        self.cures(frame, miss.site, Some(code), self.analysis.options).then(|| {
            format!("move {moved} before line {target}, so that each solution has its own {name}")
        })
    }

    /// For a site in a condition, whose cell the else branch needs.
    pub(super) fn test_first(&self, frame: &Frame<'a>, miss: &Miss) -> Option<String> {
        let mut around = frame.names.layout.outwards(miss.site).skip(1).map(|at| frame.goal(at));
        let (conj, branched) = (around.next()?, around.next()?);
        let (GoalKind::Conj(goals), GoalKind::IfThenElse { cond, then, .. }) =
            (&conj.kind, &branched.kind)
        else {
            return None;
        };
        let line = frame.names.line(miss.site);
        let moved: Vec<_> = (0..goals.len()).filter(|&at| goals[at].span.line == line).collect();
        let passed: Vec<_> =
            (*moved.first()?..goals.len()).filter(|at| !moved.contains(at)).collect();
        let is_free = |&at: &usize| {
            self.is_plain(frame, &goals[at], Determinism::Det)
                && passed.iter().all(|&other| are_independent(frame, &goals[at], &goals[other]))
        };
        (cond.point == conj.point && moved.iter().all(is_free)).then_some(())?;
        let mut code = frame.names.code.clone();
        // The branch comes later in the text, so changing it leaves the condition to be found.
        let then = find(&mut code.goal, then.point)?;
        let all = moved.iter().map(|&at| goals[at].clone()).chain([then.clone()]);
        then.kind = GoalKind::Conj(all.collect());
        let kept = (0..goals.len()).filter(|at| !moved.contains(at));
        find(&mut code.goal, conj.point)?.kind =
            GoalKind::Conj(kept.map(|at| goals[at].clone()).collect());
        let moved = in_words(goals, &moved);
        self.cures(frame, miss.site, Some(code), self.analysis.options)
            .then(|| format!("move {moved} into the then branch, and the cell is free"))
    }

    /// Whether the site has reuse, and no miss is new, with these options and this code, or else
    /// its own.
    pub(super) fn cures(
        &self,
        frame: &Frame<'a>,
        site: Point,
        code: Option<Code>,
        options: Options,
    ) -> bool {
        if !self.may_analyse(frame.names.layout.goals.len()) {
            return false;
        }
        let (mut code, site) = (code.unwrap_or_else(|| frame.names.code.clone()), frame.goal(site));
        code.number_points();
        let is_site = |goal: &&Goal| (goal.span, &goal.kind) == (site.span, &site.kind);
        let Some(site) = code.goal.walk().find(is_site).map(|goal| goal.point) else {
            return false;
        };
        let spans: Vec<_> = code.goal.walk().map(|goal| goal.span).collect();
        let mut proc = frame.names.proc.clone();
        proc.body = Body::Code(code);
        try_out(&proc, self.analysis, self.written.types(), options).is_some_and(|findings| {
            let best = findings.conditional.as_ref().unwrap_or(&findings.plain);
            let has_reuse = best.direct.iter().any(|it| it.construction == site)
                || best.indirect.iter().any(|it| it.call == site);
            let is_old = |miss: &Miss| {
                let (span, mut old) = (spans[miss.site.index()], frame.findings.misses());
                miss.site != site && old.any(|it| frame.goal(it.site).span == span)
            };
            has_reuse && findings.misses().all(is_old)
        })
    }

    /// The code with the lines of `movers` put before the line of `target`, and words for both.
    fn hoisted(
        &self,
        frame: &Frame<'a>,
        target: Point,
        movers: &[Point],
    ) -> Option<(Code, String, u32)> {
        let forks: Option<Vec<_>> =
            movers.iter().map(|&at| frame.names.layout.fork(target, at)).collect();
        let (forks, line_of) = (forks?, |goal: &Goal| goal.span.line);
        let (conj, at) = (forks[0].goal, forks[0].first);
        let GoalKind::Conj(goals) = &conj.kind else { return None };
        let is_near =
            |fork: &Fork<'_>| fork.goal.point == conj.point && fork.second - at <= MAX_DISTANCE;
        forks.iter().all(is_near).then_some(())?;
        let line = line_of(&goals[at]);
        let start =
            goals[..at].iter().rposition(|goal| line_of(goal) < line).map_or(0, |it| it + 1);

        let mut lines: BTreeSet<_> =
            forks.iter().map(|fork| line_of(&goals[fork.second])).collect();
        let (moved, passed) = loop {
            let (moved, mut passed): (Vec<_>, Vec<_>) =
                (start..goals.len()).partition(|&it| lines.contains(&line_of(&goals[it])));
            passed.retain(|it| Some(it) < moved.last());
            let is_needed = |&&it: &&usize| {
                moved
                    .iter()
                    .any(|&later| later > it && !are_independent(frame, &goals[it], &goals[later]))
            };
            match passed.iter().find(is_needed) {
                Some(&needed) => _ = lines.insert(line_of(&goals[needed])),
                None => break (moved, passed),
            }
        };
        let is_sound = *lines.first()? > frame.names.last_line(goals[at].point)
            && *moved.first()? > at
            && passed.iter().all(|&it| self.is_plain(frame, &goals[it], Determinism::Det))
            && moved.iter().all(|&it| self.is_plain(frame, &goals[it], Determinism::Nondet));
        is_sound.then_some(())?;
        let order =
            (0..start).chain(moved.clone()).chain(passed).chain(moved.last()? + 1..goals.len());
        let mut code = frame.names.code.clone();
        find(&mut code.goal, conj.point)?.kind =
            GoalKind::Conj(order.map(|it| goals[it].clone()).collect());
        Some((code, in_words(goals, &moved), line))
    }

    /// Whether the goal has no effect but on its variables and, if `most` is `Det`, succeeds once.
    fn is_plain(&self, frame: &Frame<'a>, goal: &Goal, most: Determinism) -> bool {
        let allows = |found: Determinism| {
            found == Determinism::Det || most != Determinism::Det && found.can_succeed()
        };
        goal.walk().all(|goal| match &goal.kind {
            GoalKind::Call { proc, .. } => {
                let Proc { body, signature, .. } = self.proc(*proc);
                let has_outputs = !frame.heap().flow(goal.point).1.is_empty();
                allows(signature.determinism)
                    && (has_outputs || signature.determinism.can_fail())
                    && !matches!(body, Body::GetMutable(_) | Body::SetMutable(_))
            }
            GoalKind::CallClosure { determinism, .. } => allows(*determinism),
            GoalKind::Deconstruct { var, .. } => {
                let definition = self.written.types().definition(frame.names.code.var(*var).ty);
                allows(Determinism::Semidet)
                    || definition.is_none_or(|it| it.constructors().len() == 1)
            }
            GoalKind::Test { .. }
            | GoalKind::Not(_)
            | GoalKind::Disj(_)
            | GoalKind::Switch { .. } => allows(Determinism::Nondet),
            GoalKind::Scope { .. } | GoalKind::Try { .. } => false,
            _ => true,
        })
    }
}

/// Some goals of a conjunction, by their lines.
fn in_words(goals: &[Goal], moved: &[usize]) -> String {
    let lines: BTreeSet<_> = moved.iter().map(|&at| goals[at].span.line).collect();
    let what = if lines.len() == 1 { "the goal at line" } else { "the goals at lines" };
    format!("{what} {}", listed(lines.iter().map(u32::to_string), "and"))
}

/// Whether `later` can run before `earlier`. A state variable's value depends on where a goal
/// stands, so neither may update one that the other names.
fn are_independent(frame: &Frame<'_>, earlier: &Goal, later: &Goal) -> bool {
    let named = |goal: &Goal| -> Vec<VarId> { goal.walk().flat_map(Goal::vars).collect() };
    let state = |var: VarId| frame.names.code.var(var).name.filter(|name| name.starts_with('!'));
    [(earlier, later), (later, earlier)].into_iter().all(|(one, other)| {
        let (other, mut bound) =
            (named(other), one.walk().flat_map(|it| frame.heap().flow(it.point).1));
        bound.all(|var| {
            other.iter().all(|&it| it != var && (state(it).is_none() || state(it) != state(var)))
        })
    })
}

fn find(goal: &mut Goal, point: Point) -> Option<&mut Goal> {
    if goal.point == point {
        return Some(goal);
    }
    find(goal.children_mut().rfind(|child| child.point <= point)?, point)
}
