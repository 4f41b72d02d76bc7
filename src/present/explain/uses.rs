//! Explains where a variable that holds a cell is needed: by a later goal, after a failure, or on a
//! retry.

use ctgc_hlds::{GoalKind, Point, ScopeKind};

use super::explainer::{Chain, Explainer, ProcView};
use super::{Label, sharing};
use crate::analysis::{CellNode, Place, Use};

/// How many unifications a cell is followed through on its way to a read.
const MAX_HOPS: u32 = 6;

impl ProcView<'_> {
    /// The first goal after `point` that names the variable of `cells`, and needs them.
    pub(super) fn next_need(&self, cells: CellNode, point: Point, how: Use) -> Option<Point> {
        self.inspector().next_use(cells, point, how, &self.names.layout)
    }

    /// The steps from the goal at `need` to the goal that reads `cells`, which the goal at `site`
    /// misses. Without a `need`, the cells are in use as an output.
    pub(super) fn reading(&self, cells: CellNode, need: Option<Point>, site: Point) -> Vec<Label> {
        let mut steps = Vec::new();
        let mut cells = cells;
        let mut need = need;
        let mut from = site;
        for hop in 0..=MAX_HOPS {
            let Some(at) = need else {
                steps.extend(self.returned(cells, from));
                break;
            };
            let inspector = self.inspector();
            let name = self.names.at(cells.var(), at);
            let is_read = match self.goal(at).kind {
                GoalKind::Call { .. } => true,
                GoalKind::Deconstruct { .. } => {
                    inspector.overlap(cells, inspector.top(cells.var()))
                }
                _ => hop == MAX_HOPS,
            };
            let Some((label, next)) = self.handed_on(cells, at).filter(|_| !is_read) else {
                let is_plain = self.names.code.var(cells.var()).name.is_some() || hop == 0;
                let subject = if is_plain || steps.is_empty() { &name } else { "it" };
                let text = match self.goal(at).kind {
                    GoalKind::Construct { .. } => {
                        format!("{subject} goes into this term, which is still used")
                    }
                    _ if self.names.line_of_use(cells.var(), at) < self.names.line(site) => {
                        format!("{subject} is used by this goal, which runs later")
                    }
                    _ => format!("{subject} is still used here{}", self.by_closure(cells, at)),
                };
                steps.push(self.label(at, Some(cells.var()), text));
                break;
            };
            steps.extend(label);
            cells = next;
            need = self.next_need(next, at, Use::Forward);
            from = at;
        }
        steps
    }

    /// Words that name the closure through which a call uses `cells`, or nothing. A known closure's
    /// captured variables become arguments of its calls, which do not name them in the source.
    fn by_closure(&self, cells: CellNode, point: Point) -> String {
        let is_named =
            self.names.locate(point, Some(cells.var())) != self.names.locate(point, None);
        let code = self.names.source_map.before_cloning(self.names.proc).filter(|_| !is_named);
        let closure = code.into_iter().flat_map(|code| code.goal.walk()).find(|goal| {
            matches!(&goal.kind, GoalKind::Closure { captured, .. } if captured.contains(&cells.var()))
        });
        let is_call = matches!(self.goal(point).kind, GoalKind::Call { .. });
        let line = closure.filter(|_| is_call).map(|goal| goal.span.line);
        line.map_or(String::new(), |line| format!(", by the closure of line {line}"))
    }

    /// If the unification at `point` keeps `cells` in use through another variable, the step that
    /// says so and that variable's node.
    fn handed_on(&self, cells: CellNode, point: Point) -> Option<(Option<Label>, CellNode)> {
        let inspector = self.inspector();
        inspector.links(point).iter().find_map(|pair| {
            let mut ends = inspector.across(pair, cells).into_iter();
            let next =
                ends.find(|&end| inspector.is_in_use(end, Use::Forward, Place::After(point)))?;
            Some((sharing::describe(self, point, pair), next))
        })
    }

    /// The step which says that `cells` belong to an output, if they do.
    fn returned(&self, cells: CellNode, from: Point) -> Option<Label> {
        let var = Some(cells.var()).filter(|&var| self.names.is_output(var))?;
        let at = self.binders(var, Place::After(from)).pop()?;
        let text = format!("{} is an output, so the caller may need it", self.names.at(var, at));
        Some(self.label(at, Some(var), text))
    }

    /// A label on the goal around `point` whose failure leads to `need`, or else on the innermost
    /// goal that goes on after a failure.
    pub(super) fn attempt(&self, point: Point, need: Option<Point>) -> Option<Label> {
        let layout = &self.names.layout;
        let attempts = layout.outwards(point).zip(layout.outwards(point).skip(1));
        let attempts = attempts.filter_map(|(inner, outer)| {
            let goal = self.goal(outer);
            let parts = self.goal(outer).children();
            let text = match goal.kind {
                GoalKind::IfThenElse { .. } if parts[0].point == inner => {
                    "if this condition fails, the else branch runs on what was there before"
                }
                GoalKind::Try { .. } if parts[0].point == inner => {
                    "if this goal throws or fails, its handlers run on what was there before"
                }
                GoalKind::Disj(_) if parts.last()?.point != inner => {
                    "if this alternative fails, the next runs on what was there before"
                }
                GoalKind::Not(_) => "what follows this negation runs on what was there before",
                GoalKind::Scope { kind: ScopeKind::Trace(_), .. } => {
                    "what follows this trace goal runs on what was there before"
                }
                _ => return None,
            };
            Some((outer, if let GoalKind::Disj(_) = goal.kind { inner } else { outer }, text))
        });
        let attempts: Vec<_> = attempts.collect();
        let fork = need.and_then(|need| layout.fork(point, need)).map(|fork| fork.goal.point);
        let (_, at, text) =
            attempts.iter().find(|&&(outer, ..)| Some(outer) == fork).or(attempts.first())?;
        Some(self.label(*at, None, *text))
    }

    /// The call or disjunction whose choice point keeps the cells for its retry.
    pub(super) fn choice_point(&self, cells: CellNode, place: Place) -> Option<Point> {
        let inspector = self.inspector();
        let (Place::Before(point) | Place::After(point)) = place;
        let around: Vec<_> = self.names.layout.outwards(point).skip(1).collect();
        let goals =
            self.names.layout.goals.iter().filter(|goal| inspector.opens_choice(goal.point));
        let mut open =
            goals.filter(|it| self.precedes(it.point, place) || around.contains(&it.point));
        let keeper = open.find(|goal| {
            let first = goal.children().first().map(|first| Place::Before(first.point));
            inspector.is_in_use(cells, Use::OnRetry, first.unwrap_or(Place::After(goal.point)))
        });
        keeper.map(|goal| goal.point)
    }

    /// Words for the retry of a choice point, such as "pick/1 may succeed again".
    pub(super) fn retry(&self, choice: Point) -> String {
        match &self.goal(choice).kind {
            GoalKind::Call { proc, .. } => {
                format!("{} may succeed again", self.names.callee(*proc))
            }
            GoalKind::CallClosure { .. } => "this call may succeed again".to_owned(),
            _ => "another alternative may be tried".to_owned(),
        }
    }
}

impl<'a> Explainer<'a> {
    /// Why the choice point at `choice` needs the cells again.
    pub(super) fn retrying(&self, view: &ProcView<'a>, cells: CellNode, choice: Point) -> Chain {
        let inspector = view.inspector();
        let name = view.names.at(cells.var(), choice);
        let again = view.retry(choice);
        let step = |text| Chain::of([view.label(choice, None, text)]);
        let is_bound_here = view.bound_by(choice).contains(&cells.var());
        let is_needed_later = inspector.is_in_use(cells, Use::Forward, Place::After(choice));
        let GoalKind::Call { proc, .. } = view.goal(choice).kind else {
            return step(format!("{again}, with the same {name}"));
        };
        let summary = &self.analysis.outcomes[self.analysis.id_of(proc)].summary;
        let holds = |node: &&_| {
            inspector.of_call(choice, node).is_some_and(|it| inspector.is_within(cells, it))
        };
        let Some(node) =
            summary.backward_use.iter().find(holds).filter(|_| is_bound_here || !is_needed_later)
        else {
            return step(format!("{again}, and what follows then runs with the same {name}"));
        };
        let own = match is_bound_here {
            true => format!("{again}, and return the same cells in {name}"),
            false => format!("{again}, and needs {name} for that"),
        };
        step(own).then(self.within(proc, |callee| {
            let inspector = callee.inspector();
            let exit = callee.exit();
            let own = inspector.of_head(node)?;
            let mut all = [own].into_iter().chain(inspector.aliases(own, exit));
            let kept = all.find(|&node| inspector.is_in_use(node, Use::OnRetry, exit))?;
            let shared = if kept == own { None } else { self.sharing(callee, own, kept, exit) };
            let retry = self.retrying(callee, kept, callee.choice_point(kept, exit)?);
            Some(shared.unwrap_or_default().then(retry))
        }))
    }
}
