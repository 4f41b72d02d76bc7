//! Decides what to explain for a line: its sites, or else whatever is nearest to being one.

use std::collections::BTreeSet;

use ctgc_hlds::{Body, GoalKind, Origin, Point, Proc};

use super::frame::{Explainer, Frame};
use super::{Finding, Label, Verdict};
use crate::analysis::{Decisions, ProcId};
use crate::present::naming::listed;
use crate::present::query::position::{Clones, goals_at};
use crate::present::query::{Position, QueryError};

/// How many lines with sites are suggested in place of one that has none.
const MAX_SUGGESTED: usize = 4;

impl<'a> Frame<'a> {
    /// The choices for a caller that meets every condition.
    pub(super) fn best(&self) -> &'a Decisions {
        self.findings.conditional.as_ref().unwrap_or(&self.findings.plain)
    }

    /// The goals that have reuse or miss it, in order.
    fn sites(&self) -> BTreeSet<Point> {
        let both = [&self.findings.plain, self.best()].into_iter();
        let direct = both.clone().flat_map(|it| &it.direct).map(|site| site.construction);
        let indirect = both.flat_map(|it| &it.indirect).map(|site| site.call);
        direct.chain(indirect).chain(self.findings.misses().map(|miss| miss.site)).collect()
    }
}

impl<'a> Explainer<'a> {
    pub(super) fn position(&self, at: &Position) -> Result<Vec<Finding>, QueryError> {
        let (program, procs) = (self.analysis.program, &self.analysis.procs);
        let module = program.named().find(|module| program.units[module].is_from(&at.file));
        let module = module.ok_or_else(|| QueryError::NoModule(at.clone()))?;
        let file = program.linked.outlines[&module].file;
        if program.source(&file).is_some_and(|text| text.lines().count() < at.line as usize) {
            return Err(QueryError::NoLine(at.clone()));
        }
        let in_file: Vec<_> =
            procs.ids().filter(|&it| self.written.file(&procs[it]) == file).collect();

        let goals = goals_at(at, program, procs, Clones::With, |_| true).unwrap_or_default();
        let frames = goals.iter().filter(|it| !self.is_superseded(it.0));
        let frames: Vec<_> =
            frames.filter_map(|(index, points)| Some((self.frame(*index)?, points))).collect();
        let each =
            || frames.iter().flat_map(|(frame, points)| points.iter().map(move |&it| (frame, it)));
        let mut found: Vec<_> =
            each().filter_map(|(frame, point)| self.goal(frame, point)).collect();
        if found.iter().any(|finding| finding.verdict != Verdict::Nothing) {
            found.retain(|finding| finding.verdict != Verdict::Nothing);
            return Ok(found);
        }
        // A line that only takes a cell apart is asked about for what becomes of the cell.
        let mut fates = Vec::new();
        for (frame, point) in each() {
            let GoalKind::Deconstruct { var, .. } = frame.goal(point).kind else { continue };
            let takers = self.takers(frame, point);
            fates.extend(takers.is_empty().then(|| self.unwanted(frame, point, var)).flatten());
            fates.extend(takers.into_iter().filter_map(|taker| self.goal(frame, taker)));
        }
        found.retain(|finding| fates.is_empty() || finding.callee.is_none());
        found.append(&mut fates);
        if found.is_empty() {
            let is_declared = |&&index: &&ProcId| {
                self.proc(self.written.owner(&procs[index])).span.line == at.line
            };
            found.extend(
                in_file.iter().filter(is_declared).flat_map(|&index| self.procedure(index)),
            );
        }
        if found.is_empty() {
            let is_here =
                |it: &&'a Proc| it.span.line == at.line || self.written.has_clause_at(it, at.line);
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
        let Some(frame) = self.frame(index).filter(|_| !self.is_superseded(index)) else {
            return Vec::new();
        };
        let found = frame.sites().into_iter().filter_map(|site| self.goal(&frame, site));
        found.filter(|finding| finding.verdict != Verdict::Nothing).collect()
    }

    /// `None` if the goal neither builds nor calls anything.
    pub(super) fn goal(&self, frame: &Frame<'a>, point: Point) -> Option<Finding> {
        let plain = |verdict, message: &str, text| {
            Finding::new(verdict, message.to_owned(), frame.label(point, None, text))
        };
        let mut finding = match &frame.goal(point).kind {
            GoalKind::Call { proc, .. } => self.call(frame, point, *proc),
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
            _ => self.construction(frame, point)?,
        };
        let mut steps = std::mem::take(&mut finding.steps).into_iter();
        while let Some(step) = steps.find(|step| !finding.steps.contains(step)) {
            finding.steps.push(step);
        }
        finding.help.dedup();
        if matches!(finding.verdict, Verdict::Missed | Verdict::Partial) && frame.findings.widened {
            finding.notes.push("the sharing in this procedure was widened, so a larger --widening may free the cell".into());
        }
        if let Origin::Clone(_) = frame.names.proc.origin {
            finding
                .notes
                .push("this is so for the callers that know its closures and instances".into());
        }
        Some(finding)
    }

    /// Whether nothing runs this code, since every call goes to a clone of it.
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
            && self.uses_of(proc.name).iter().all(|user| user.0 == index)
    }

    fn without_code(&self, proc: &'a Proc) -> Finding {
        let (title, site) =
            (self.written.title(proc), self.declaration(proc, "it is declared here"));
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

    fn nothing(&self, file: String, line: u32, in_file: &[ProcId]) -> Finding {
        let frames = in_file.iter().filter_map(|&index| self.frame(index));
        let lines =
            frames.flat_map(|it| Vec::from_iter(it.sites().iter().map(|&at| it.names.line(at))));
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
