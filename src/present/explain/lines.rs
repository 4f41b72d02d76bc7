//! Decides what to explain for a line: its sites, or else whatever is nearest to being one.

use std::collections::BTreeSet;

use ctgc_hlds::{Body, GoalKind, Origin, Point, Proc};

use super::explainer::{Explainer, ProcView};
use super::{Finding, Label, Verdict};
use crate::analysis::{Decisions, ProcId, Transfer};
use crate::present::naming::listed;
use crate::present::query::position::{Clones, goals_at};
use crate::present::query::{Position, QueryError};

/// How many lines with sites are suggested in place of one that has none.
const MAX_SUGGESTED: usize = 4;

impl<'a> ProcView<'a> {
    /// The decisions for a caller that meets every condition.
    pub(super) fn best(&self) -> &'a Decisions {
        self.findings.best()
    }

    /// The goals that have reuse or miss it, in order.
    fn sites(&self) -> BTreeSet<Point> {
        let both = [&self.findings.plain, self.best()].into_iter();
        let direct = both.clone().flat_map(|it| &it.direct).map(|site| site.construction);
        let indirect = both.clone().flat_map(|it| &it.indirect).map(|site| site.call);
        let existing = both.clone().flat_map(|it| &it.existing).map(|site| site.construction);
        let transfers = both.flat_map(|it| &it.transfers).filter_map(Transfer::site);
        direct
            .chain(indirect)
            .chain(existing)
            .chain(transfers)
            .chain(self.findings.misses().map(|miss| miss.site))
            .collect()
    }
}

impl<'a> Explainer<'a> {
    /// The findings for a position. Each kind of answer is tried only if those before it give
    /// nothing.
    pub(super) fn position(&self, at: &Position) -> Result<Vec<Finding>, QueryError> {
        let program = self.analysis.program;
        let procs = &self.analysis.procs;
        let module = program.named().find(|module| program.units[module].is_from(&at.file));
        let module = module.ok_or_else(|| QueryError::NoModule(at.clone()))?;
        let file = program.linked.outlines[&module].file;
        if program.source(&file).is_some_and(|text| text.lines().count() < at.line as usize) {
            return Err(QueryError::NoLine(at.clone()));
        }
        let in_file: Vec<_> =
            procs.ids().filter(|&it| self.source_map.file(&procs[it]) == file).collect();

        let goals = goals_at(at, program, procs, Clones::With, |_| true).unwrap_or_default();
        let views = goals.iter().filter(|&&(index, _)| !self.is_superseded(index));
        let views: Vec<_> =
            views.filter_map(|(index, points)| Some((self.view(*index)?, points))).collect();
        let each =
            || views.iter().flat_map(|(view, points)| points.iter().map(move |&it| (view, it)));
        let mut found: Vec<_> = each().filter_map(|(view, point)| self.goal(view, point)).collect();
        if found.iter().any(|finding| finding.verdict != Verdict::Nothing) {
            found.retain(|finding| finding.verdict != Verdict::Nothing);
            return Ok(found);
        }
        // For a line that only takes a cell apart, the reader wants to know what becomes of the
        // cell.
        let mut fates = Vec::new();
        for (view, point) in each() {
            let GoalKind::Deconstruct { var, .. } = view.goal(point).kind else { continue };
            let takers = self.takers(view, point);
            fates.extend(takers.is_empty().then(|| self.unreused_cell(view, point, var)).flatten());
            fates.extend(takers.into_iter().filter_map(|taker| self.goal(view, taker)));
        }
        found.retain(|finding| fates.is_empty() || finding.callee.is_none());
        found.append(&mut fates);
        if found.is_empty() {
            let is_declared = |&&index: &&ProcId| {
                self.proc(self.source_map.owner(&procs[index])).span.line == at.line
            };
            found.extend(
                in_file.iter().filter(is_declared).flat_map(|&index| self.procedure(index)),
            );
        }
        if found.is_empty() {
            let is_here = |it: &&'a Proc| {
                it.span.line == at.line || self.source_map.has_clause_at(it, at.line)
            };
            let without_code =
                in_file.iter().map(|&index| &*procs[index]).filter(|it| it.code().is_none());
            found.extend(without_code.filter(is_here).map(|proc| self.without_code(proc)));
        }
        if found.is_empty() {
            found.push(self.nothing(file.to_string(), at.line, &in_file));
        }
        Ok(found)
    }

    /// Every reuse and miss of one procedure.
    pub(super) fn procedure(&self, index: ProcId) -> Vec<Finding> {
        let Some(view) = self.view(index).filter(|_| !self.is_superseded(index)) else {
            return Vec::new();
        };
        let found = view.sites().into_iter().filter_map(|site| self.goal(&view, site));
        found.filter(|finding| finding.verdict != Verdict::Nothing).collect()
    }

    /// Explains one goal; `None` if the goal neither builds nor calls anything.
    pub(super) fn goal(&self, view: &ProcView<'a>, point: Point) -> Option<Finding> {
        let plain = |verdict, message: &str, text| {
            Finding::new(verdict, message.to_owned(), view.label(point, None, text))
        };
        let mut finding = match &view.goal(point).kind {
            GoalKind::Call { proc, .. } => {
                self.with_passed_cells(view, point, *proc, self.call(view, point, *proc))
            }
            GoalKind::CallClosure { .. } if view.names.layout.is_never_reached(point) => {
                return None;
            }
            GoalKind::CallClosure { .. } => plain(
                Verdict::Nothing,
                "this closure is given nothing to overwrite, since it is not known here",
                "all that passes through this call may be kept",
            ),
            GoalKind::Closure { captured, .. } if !captured.is_empty() => plain(
                Verdict::Nothing,
                "a closure is never built in a dead cell",
                "this allocates a closure",
            ),
            _ => self.construction(view, point)?,
        };
        let mut steps = std::mem::take(&mut finding.steps).into_iter();
        while let Some(step) = steps.find(|step| !finding.steps.contains(step)) {
            finding.steps.push(step);
        }
        finding.help.dedup();
        finding.edits.dedup();
        if matches!(finding.verdict, Verdict::Missed | Verdict::Partial) && view.findings.widened {
            finding.help.extend(self.widen_less(view, point));
        }
        if let Origin::Clone(_) = view.names.proc.origin {
            finding
                .notes
                .push("this is so for the callers that know its closures and instances".into());
        }
        Some(finding)
    }

    /// Whether nothing runs this procedure, since every call goes to a clone of it.
    pub(super) fn is_superseded(&self, index: ProcId) -> bool {
        let proc = &self.analysis.procs[index];
        let is_copy =
            |other: &&std::borrow::Cow<'_, Proc>| other.origin == Origin::Clone(proc.name);
        !proc.exported
            && proc.origin == Origin::Declared
            && !self.analysis.graph.is_called[index]
            && self.analysis.specialisable.contains_key(&proc.name)
            && self
                .analysis
                .procs
                .values()
                .rev()
                .take_while(|it| matches!(it.origin, Origin::Clone(_)))
                .any(|it| is_copy(&it))
            && self.source_map.uses_of(proc.name).iter().all(|&(user, _)| user == index)
    }

    fn without_code(&self, proc: &'a Proc) -> Finding {
        let title = self.source_map.title(proc);
        let site = self.declaration(proc, "it is declared here");
        match &proc.body {
            Body::Opaque(why) => {
                Finding::new(Verdict::Opaque, format!("{title} could not be analysed: {why}"), site)
                    .with_note(
                        "it has no reuse, and nothing that passes through it is reused afterwards",
                    )
            }
            _ => Finding::new(
                Verdict::Nothing,
                format!("{title} has no Mercury code to reuse cells in"),
                site,
            ),
        }
    }

    /// The finding for a line with nothing to explain, which points to the nearest lines that have
    /// sites.
    fn nothing(&self, file: String, line: u32, in_file: &[ProcId]) -> Finding {
        let views = in_file.iter().filter_map(|&index| self.view(index));
        let lines =
            views.flat_map(|it| Vec::from_iter(it.sites().iter().map(|&at| it.names.line(at))));
        let mut lines =
            Vec::from_iter(lines.filter(|&other| other != line).collect::<BTreeSet<_>>());
        lines.sort_by_key(|other| other.abs_diff(line));
        lines.truncate(MAX_SUGGESTED);
        lines.sort_unstable();
        let message = format!("line {line} neither builds a term nor makes a call");
        let site = Label {
            file,
            line,
            column: 0,
            length: 0,
            procedure: String::new(),
            text: String::new(),
        };
        Finding::new(Verdict::Nothing, message, site).with_note(match &lines[..] {
            [] => "this module has no reuse, and misses none".to_owned(),
            [only] => format!("the only reuse or miss in this module is at line {only}"),
            _ => format!(
                "the nearest reuses and misses are at lines {}",
                listed(lines.iter().map(u32::to_string), "and")
            ),
        })
    }
}
