//! Changes that would free a cell. Each is made on a copy of the procedure, which is analysed again,
//! and is suggested only if the miss has then become a reuse.
//! A change to the text must also be a [move](super::moves) that keeps the program's meaning.

use ctgc_hlds::{Body, Code, Goal, Point, VarId};

use super::frame::{Explainer, Frame};
use super::moves::Move;
use crate::analysis::{Constraint, Miss, Options, Place, Use, reanalyse};

/// How many later reads are moved before giving up.
const MAX_READS: usize = 4;

impl<'a> Explainer<'a> {
    /// For a cell that the goal at `read` needs later, through the variable `holder`.
    pub(super) fn read_first(
        &self,
        frame: &Frame<'a>,
        miss: &Miss,
        holder: VarId,
        read: Point,
    ) -> Option<String> {
        let later = frame.names.layout.later_mentions(holder, read, Use::Forward);
        let reads: Vec<_> = [read].into_iter().chain(later).take(MAX_READS).collect();
        (1..=reads.len()).take_while(|_| self.may_analyse(frame)).find_map(|count| {
            let (Move { code, goals }, target) = self.move_up(frame, miss.site, &reads[..count])?;
            self.cures(frame, miss.site, code, self.analysis.options)
                .then(|| format!("move {goals} before line {target}, and the cell is free"))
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
        self.may_analyse(frame).then_some(())?;
        let (Move { code, goals }, target) = self.move_up(frame, built, &[choice])?;
        let name = frame.names.at(miss.var, built);
        self.cures(frame, miss.site, code, self.analysis.options).then(|| {
            format!("move {goals} before line {target}, so that each solution has its own {name}")
        })
    }

    /// For a site in a condition, whose cell the else branch needs.
    pub(super) fn test_first(&self, frame: &Frame<'a>, miss: &Miss) -> Option<String> {
        self.may_analyse(frame).then_some(())?;
        let Move { code, goals } = self.move_into_then(frame, miss.site)?;
        self.cures(frame, miss.site, code, self.analysis.options)
            .then(|| format!("move {goals} into the then branch, and the cell is free"))
    }

    /// For a construction that no dead cell fits, but might under `constraint`.
    pub(super) fn relax_constraint(
        &self,
        frame: &Frame<'a>,
        site: Point,
        constraint: Constraint,
    ) -> Option<String> {
        let options = Options { constraint, ..self.analysis.options };
        (self.may_analyse(frame) && self.cures(frame, site, frame.names.code.clone(), options))
            .then(|| format!("with --constraint {constraint}, it gets a cell"))
    }

    /// Whether the site has reuse, and no miss is new, with this code and these options.
    fn cures(&self, frame: &Frame<'a>, site: Point, mut code: Code, options: Options) -> bool {
        let site = frame.goal(site);
        code.number_points();
        let is_site = |goal: &&Goal| (goal.span, &goal.kind) == (site.span, &site.kind);
        let Some(site) = code.goal.walk().find(is_site).map(|goal| goal.point) else {
            return false;
        };
        let spans: Vec<_> = code.goal.walk().map(|goal| goal.span).collect();
        let mut proc = frame.names.proc.clone();
        proc.body = Body::Code(code);
        reanalyse(&proc, self.analysis, self.written.types(), options).is_some_and(|findings| {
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
}
