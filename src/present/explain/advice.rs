//! Suggests changes that would free a cell. Each change is made on a copy of the procedure, which
//! is analysed again, and is suggested only if the miss has then become a reuse. A change to the
//! text must also be a [move](super::moves) or a [hoist](super::hoists) that keeps the program's meaning.

use ctgc_hlds::{Body, Code, Goal, Point, VarId};

use super::edits::Help;
use super::explainer::{Explainer, ProcView};
use super::hoists::Hoist;
use super::moves::Move;
use crate::analysis::{Constraint, Miss, Options, Place, Use, reanalyse};
use crate::present::naming::listed;

/// How many later reads are moved before giving up.
const MAX_READS: usize = 4;
/// How many enclosing function calls are computed first along with a read.
const MAX_WRAPPING: usize = 2;
/// The least limit on widening that is tried.
const WIDENING_TRIED: usize = 64;

impl<'a> Explainer<'a> {
    /// Suggests moving up the goal at `read`, which needs the cell later through the variable
    /// `holder`.
    pub(super) fn read_first(
        &self,
        view: &ProcView<'a>,
        miss: &Miss,
        holder: VarId,
        read: Point,
    ) -> Option<Help> {
        let later = view.names.layout.later_mentions(holder, read, Use::Forward);
        let reads: Vec<_> = [read].into_iter().chain(later).take(MAX_READS).collect();
        (1..=reads.len()).take_while(|_| self.may_analyse(view)).find_map(|count| {
            let (Move { code, goals, edit }, target) =
                self.move_up(view, miss.site, &reads[..count])?;
            self.gives_reuse(view, miss.site, code, self.analysis.options).then(|| Help {
                text: format!("move {goals} before line {target}, and the cell is free"),
                edit,
            })
        })
    }

    /// Suggests computing ahead of the site the expressions that need the cell later, from the one at
    /// `read` on.
    pub(super) fn compute_first(
        &self,
        view: &ProcView<'a>,
        miss: &Miss,
        holder: VarId,
        read: Point,
    ) -> Option<String> {
        let later = view.names.layout.later_mentions(holder, read, Use::Forward);
        let reads: Vec<_> = [read].into_iter().chain(later).take(MAX_READS).collect();
        let attempts =
            (1..=reads.len()).flat_map(|count| (0..=MAX_WRAPPING).map(move |it| (count, it)));
        let mut tried = Vec::new();
        let mut hoists = attempts
            .filter_map(|(count, levels)| self.hoist(view, miss.site, &reads[..count], levels));
        hoists.find_map(|Hoist { code, expressions }| {
            (!tried.contains(&expressions) && self.may_analyse(view)).then_some(())?;
            tried.push(expressions.clone());
            self.gives_reuse(view, miss.site, code, self.analysis.options).then(|| {
                let goals =
                    if expressions.len() == 1 { "a goal of its own" } else { "goals of their own" };
                format!(
                    "compute {} first, in {goals}, and the cell is free",
                    listed(expressions, "and")
                )
            })
        })
    }

    /// Suggests a larger limit on widening, if the site then has its reuse.
    pub(super) fn widen_less(&self, view: &ProcView<'a>, site: Point) -> Option<String> {
        let widening = self.analysis.options.widening.saturating_mul(4).max(WIDENING_TRIED);
        let options = Options { widening, ..self.analysis.options };
        (self.may_analyse(view) && self.gives_reuse(view, site, view.names.code.clone(), options))
            .then(|| format!("with --widening {widening}, the cell is free"))
    }

    /// Suggests moving the choice point at `choice` before the goal that binds the cell's variable.
    pub(super) fn choose_first(
        &self,
        view: &ProcView<'a>,
        miss: &Miss,
        choice: Point,
    ) -> Option<Help> {
        let built = *view.binders(miss.var, Place::Before(choice)).first()?;
        self.may_analyse(view).then_some(())?;
        let (Move { code, goals, edit }, target) = self.move_up(view, built, &[choice])?;
        let name = view.names.at(miss.var, built);
        self.gives_reuse(view, miss.site, code, self.analysis.options).then(|| {
            let text = format!(
                "move {goals} before line {target}, so that each solution has its own {name}"
            );
            Help { text, edit }
        })
    }

    /// Suggests moving a site out of a condition, when the else branch needs its cell.
    pub(super) fn test_first(&self, view: &ProcView<'a>, miss: &Miss) -> Option<Help> {
        self.may_analyse(view).then_some(())?;
        let Move { code, goals, edit } = self.move_into_then(view, miss.site)?;
        self.gives_reuse(view, miss.site, code, self.analysis.options).then(|| Help {
            text: format!("move {goals} into the then branch, and the cell is free"),
            edit,
        })
    }

    /// Suggests `constraint`, if a construction that no dead cell fits would then get one.
    pub(super) fn relax_constraint(
        &self,
        view: &ProcView<'a>,
        site: Point,
        constraint: Constraint,
    ) -> Option<String> {
        let options = Options { constraint, ..self.analysis.options };
        (self.may_analyse(view) && self.gives_reuse(view, site, view.names.code.clone(), options))
            .then(|| format!("with --constraint {constraint}, it gets a cell"))
    }

    /// Whether the site has reuse, and no miss is new, with this code and these options.
    fn gives_reuse(
        &self,
        view: &ProcView<'a>,
        site: Point,
        mut code: Code,
        options: Options,
    ) -> bool {
        let site = view.goal(site);
        code.number_points();
        let is_site = |goal: &&Goal| (goal.span, &goal.kind) == (site.span, &site.kind);
        let Some(site) = code.goal.walk().find(is_site).map(|goal| goal.point) else {
            return false;
        };
        let spans: Vec<_> = code.goal.walk().map(|goal| goal.span).collect();
        let mut proc = view.names.proc.clone();
        proc.body = Body::Code(code);
        reanalyse(&proc, self.analysis, self.source_map.types(), options).is_some_and(|findings| {
            let best = findings.best();
            let has_reuse = best.direct.iter().any(|it| it.construction == site)
                || best.existing.iter().any(|it| it.construction == site)
                || best.indirect.iter().any(|it| it.call == site);
            let is_old = |miss: &Miss| {
                let span = spans[miss.site.index()];
                let mut old = view.findings.misses();
                miss.site != site && old.any(|it| view.goal(it.site).span == span)
            };
            has_reuse && findings.misses().all(is_old)
        })
    }
}
