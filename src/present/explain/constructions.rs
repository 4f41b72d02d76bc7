//! Explains a construction, and what becomes of a cell that is taken apart.

use ctgc_hlds::{Functor, GoalKind, Placement, Point, VarId};
use indexmap::IndexSet;

use super::explainer::{Explainer, ProcView};
use super::{Finding, Verdict};
use crate::analysis::verdicts::has_cell_on_every_path;
use crate::analysis::{ConditionSet, Constraint, Decisions, Place, Source, Transfer};
use crate::present::naming::{builds, counted, reasons};
use crate::present::report::Cause;

/// How many cells that do not fit are shown.
const MAX_UNFIT: usize = 3;

impl<'a> Explainer<'a> {
    /// Explains the construction at `point`; `None` for a constant or another kind of goal.
    pub(super) fn construction(&self, view: &ProcView<'a>, point: Point) -> Option<Finding> {
        let goal = view.goal(point);
        let GoalKind::Construct { functor, placement, .. } = goal.kind else { return None };
        let nothing = |message: String, text: &str| {
            Finding::new(Verdict::Nothing, message, view.label(point, None, text))
        };
        let Some(width) = view.width(goal) else {
            let message = format!(
                "{functor} takes no cell, since it is its type's only constructor and has one field"
            );
            return (functor.arity() > 0).then(|| nothing(message, "this is only a wrapper"));
        };
        if placement == Placement::Static {
            let finding =
                nothing(format!("this {functor} term is static"), "this is a ground term");
            return Some(finding.with_note(
                "it exists before the program starts, and is never allocated or overwritten",
            ));
        }
        if placement == Placement::Elided {
            let message = format!("this {functor} term is compiled away with its literal format");
            return Some(nothing(message, "this is never allocated"));
        }
        let special = self
            .existing(view, point, functor)
            .or_else(|| self.in_received_cell(view, point, functor));
        if special.is_some() {
            return special;
        }
        let suppliers = self.suppliers(view, point);
        let site =
            view.label(point, None, format!("this allocates {}", counted(width as usize, "word")));
        Some(match view.findings.misses().find(|miss| miss.site == point) {
            _ if view
                .best()
                .direct
                .iter()
                .chain(&view.findings.plain.direct)
                .any(|it| it.construction == point) =>
            {
                self.direct(view, point, functor)?
            }
            Some(miss) => {
                let (why, chain) = self.miss(view, miss, &[view.inspector().top(miss.var)]);
                let message = format!("{functor} is allocated, since {why}");
                let verdict =
                    if Cause::of(miss).is_miss() { Verdict::Missed } else { Verdict::Fresh };
                let mut finding = Finding::new(verdict, message, site);
                finding.add_help(chain.help);
                let note = suppliers.first().map(|it| format!("it is built in place when it gets the dead cell that the call at {}:{} passes", it.file, it.line));
                Finding {
                    steps: chain.steps,
                    kept_by: chain.kept_by,
                    notes: Vec::from_iter(note),
                    ..finding
                }
            }
            None if !suppliers.is_empty() => {
                let message = format!("this builds {functor} in a dead cell that a caller passes");
                let site = view.label(point, None, "this is built in place");
                let finding = Finding {
                    steps: suppliers,
                    ..Finding::new(Verdict::Conditional, message, site)
                };
                finding.with_note("it allocates for a caller that has no cell to spare")
            }
            None => {
                let message = format!("{functor} is allocated, since {}", reasons::NO_CELL);
                self.fresh(view, point, width, Finding::new(Verdict::Fresh, message, site))
            }
        })
    }

    /// Explains a construction that builds in a dead cell.
    fn direct(&self, view: &ProcView<'a>, point: Point, functor: Functor) -> Option<Finding> {
        let of =
            |decisions: &'a Decisions| decisions.direct.iter().find(|it| it.construction == point);
        let plain = of(&view.findings.plain);
        let best = of(view.best());
        let covers = |sources: &[Source]| {
            let sources: Vec<_> = sources.iter().collect();
            has_cell_on_every_path(&view.names.code.goal, point, &sources, &self.analysis.procs)
        };
        let site = plain.filter(|it| covers(&it.sources)).or(best).or(plain)?;
        let name =
            |source: &Source| view.names.taken_apart(source.cell, source.deconstruction, point);
        let cells: IndexSet<_> = site.sources.iter().map(name).collect();
        let unchanged: Vec<_> = site.unchanged.iter().map(|field| field + 1).collect();
        let message =
            format!("this {}", builds(&functor.to_string(), cells.into_iter(), &unchanged));
        let verdict = if plain.is_some() { Verdict::Always } else { Verdict::Conditional };
        let mut finding =
            Finding::new(verdict, message, view.label(point, None, "this is built in place"));
        for source in site
            .sources
            .iter()
            .filter(|it| view.names.in_clause_of(it.deconstruction, point).is_some())
        {
            let how = if source.unopened.is_some() { "read" } else { "taken apart" };
            let text =
                format!("{} is {how} here, and its cell is not needed after that", name(source));
            finding.steps.push(view.label(source.deconstruction, Some(source.cell), text));
        }
        if !covers(&site.sources) {
            finding.site.text.push_str(" on some paths");
            finding
                .notes
                .push("on the other paths no cell that fits is dead, and it allocates".into());
        }
        if let Some(other) = &site.fallback {
            finding.notes.push(format!(
                "for a caller that cannot give that up, it builds in the cell of {}",
                name(other)
            ));
        }
        let needs: Vec<ConditionSet> = site.sources.iter().map(|it| it.needs.clone()).collect();
        self.add_conditions(view, needs, &mut finding);
        Some(finding)
    }

    /// Adds to `finding` the cells that were taken apart before the construction, and why none will
    /// do.
    fn fresh(
        &self,
        view: &ProcView<'a>,
        point: Point,
        width: u32,
        mut finding: Finding,
    ) -> Finding {
        let options = self.analysis.options;
        let mut seen = Vec::new();
        let mut spares = Vec::new();
        for goal in view.names.layout.goals[..point.index()].iter().rev() {
            let (&GoalKind::Deconstruct { var, .. }, Some(own)) = (&goal.kind, view.width(goal))
            else {
                continue;
            };
            if !view.precedes(goal.point, Place::Before(point)) || seen.contains(&var) {
                continue;
            }
            seen.push(var);
            spares.extend(own.checked_sub(width));
            let name = view.names.taken_apart(var, goal.point, point);
            let text = match options.constraint {
                _ if !view.inspector().is_tracked(var) => {
                    format!("{name} is static, and is never overwritten")
                }
                Constraint::Within(most) if (width..=width.saturating_add(most)).contains(&own) => {
                    out_of_reach(&name)
                }
                _ if own != width => {
                    format!("the cell of {name} has {}", counted(own as usize, "word"))
                }
                Constraint::SameFunctor => format!("the cell of {name} has another constructor"),
                _ => out_of_reach(&name),
            };
            if seen.len() <= MAX_UNFIT {
                let at = view.names.in_clause_of(goal.point, point).unwrap_or(point);
                finding.steps.push(view.label(at, Some(var), text));
            }
        }
        finding.steps.reverse();
        if seen.is_empty() {
            finding.notes.push(
                "its own clause has no cell to spare before it, and no caller passes one".into(),
            );
        }
        spares.sort_unstable();
        spares.dedup();
        let mut wider = spares
            .into_iter()
            .map(|it| if it == 0 { Constraint::SameWidth } else { Constraint::Within(it) });
        finding.help.extend(wider.find_map(|it| self.relax_constraint(view, point, it)));
        if options.cell_cache {
            finding
                .notes
                .push("at run time it may still draw a released cell from the cell cache".into());
        }
        finding
    }

    /// The constructions and calls that get, or miss, the cell that the goal at `point` takes apart.
    pub(super) fn takers(&self, view: &ProcView<'a>, point: Point) -> Vec<Point> {
        let GoalKind::Deconstruct { var, .. } = view.goal(point).kind else { return Vec::new() };
        let is_after = |site: Point| view.precedes(point, Place::Before(site));
        let direct =
            view.best().direct.iter().filter(|it| it.sources.iter().any(|it| it.cell == var));
        let missed =
            view.findings.misses().filter(|miss| miss.var == var && miss.condition.is_none());
        let passed = view
            .best()
            .transfers
            .iter()
            .filter(|it| it.supply.cells().iter().any(|it| it.cell == var));
        let existing =
            view.best().existing.iter().filter(|it| it.old == var).map(|it| it.construction);
        let sites = direct
            .map(|it| it.construction)
            .chain(existing)
            .chain(passed.filter_map(Transfer::site));
        let sites: IndexSet<_> = sites.chain(missed.map(|miss| miss.site)).collect();
        sites.into_iter().filter(|&site| is_after(site)).collect()
    }

    /// Explains a deconstruction whose cell no construction gets or misses.
    pub(super) fn unreused_cell(
        &self,
        view: &ProcView<'a>,
        point: Point,
        var: VarId,
    ) -> Option<Finding> {
        let width = view.width(view.goal(point))?;
        let name = view.names.at(var, point);
        let site = view.label(
            point,
            Some(var),
            format!("this takes apart a cell of {}", counted(width as usize, "word")),
        );
        let Some(freed) = view.best().released.iter().find(|it| it.cell == var) else {
            let message = format!("no construction after this gets the cell of {name}");
            let given = self.given_cell(view, point, var, &site);
            return given.or(Some(Finding::new(Verdict::Nothing, message, site)));
        };
        let verdict = if freed.needs.is_empty() { Verdict::Always } else { Verdict::Conditional };
        let mut finding =
            Finding::new(verdict, format!("the cell of {name} goes to the cell cache"), site);
        self.add_conditions(view, vec![freed.needs.clone()], &mut finding);
        Some(finding)
    }
}

fn out_of_reach(name: &str) -> String {
    format!("the cell of {name} fits, but too many others are taken apart after it")
}
