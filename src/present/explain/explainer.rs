//! The state of a search for explanations: its budgets, and a view of each procedure that it passes
//! through.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{ArgNode, Goal, GoalKind, Point, Proc, ProcName, VarId};
use rustc_hash::FxHashMap;

use super::edits::Help;
use super::{Label, Line};
use crate::analysis::{ConditionSet, Findings, GlobalPart, Inspector, Place, ProcId, Use};
use crate::present::naming::{Names, SourceMap, conditions};
use crate::solve::Analysis;

/// How many calls deep a cause is followed. Each depth is tried in turn, until the chain is short
/// enough.
const DEPTHS: [usize; 5] = [8, 3, 2, 1, 0];
/// An escape is followed this many calls deep, and may try this many times as many goals.
const ESCAPE_DEPTH: usize = 1000;
const ESCAPE_EFFORT: u32 = 16;
/// How many steps a reader can be asked to follow.
pub(super) const MAX_STEPS: usize = 12;
/// How many goals the search for one chain may try.
const MAX_GOALS_TRIED: u32 = 4096;
/// How many goals may be analysed again in all, to try suggestions out.
const MAX_GOALS_REANALYSED: usize = 20_000;

/// Whether a conditional reuse is followed up to the callers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FollowCallers {
    No,
    Yes,
}

/// Builds findings from the results of an analysis.
pub(super) struct Explainer<'a> {
    pub analysis: &'a Analysis<'a>,
    pub source_map: &'a SourceMap<'a>,
    pub follow_callers: FollowCallers,
    /// The views that have been made, by procedure.
    views: RefCell<FxHashMap<ProcId, Rc<ProcView<'a>>>>,
    /// The callees that the search is inside.
    callee_stack: RefCell<Vec<ProcId>>,
    /// How many callees the current search may be inside at once.
    max_depth: Cell<usize>,
    /// How many more goals the current search may try.
    tries_left: Cell<u32>,
    /// How many more goals may be analysed again.
    reanalyses_left: Cell<usize>,
    /// How many more goals of callees may be traced.
    traces_left: Cell<usize>,
    /// How many calls deep anything but an escape is followed.
    detail: usize,
    /// The escaping nodes of callees that have led the present search to no keeper.
    pub fruitless: RefCell<Vec<(ProcName, &'a ArgNode)>>,
    selectors: RefCell<Selectors<'a>>,
}

/// A procedure that has code, with its names, its findings and, once needed, its states at each
/// goal.
pub(super) struct ProcView<'a> {
    pub index: ProcId,
    pub names: Names<'a>,
    pub findings: &'a Findings,
    analysis: &'a Analysis<'a>,
    inspector: OnceCell<Inspector<'a>>,
}

/// Goals that together make a fact true.
#[derive(Default)]
pub(super) struct Chain {
    pub steps: Vec<Label>,
    pub help: Vec<Help>,
    /// See [`Finding::kept_by`](super::Finding::kept_by).
    pub kept_by: Option<Label>,
    /// Whether the chain rests on the same fact about a recursive call. Another chain then says
    /// more.
    pub is_circular: bool,
}

impl Chain {
    pub fn of(steps: impl IntoIterator<Item = Label>) -> Self {
        Self { steps: steps.into_iter().collect(), ..Self::default() }
    }

    /// This chain, followed by `rest`.
    pub fn then(mut self, mut rest: Self) -> Self {
        self.steps.append(&mut rest.steps);
        self.help.append(&mut rest.help);
        self.kept_by = self.kept_by.or(rest.kept_by);
        self.is_circular |= rest.is_circular;
        self
    }

    /// Leaves out the middle of the chain, if the chain has more than `most` steps.
    fn shorten(&mut self, most: usize) {
        let steps = &mut self.steps;
        if steps.len() > most {
            let front = most / 2;
            let left_out = steps.drain(front..steps.len() - most / 4).count();
            steps[front - 1].text += &format!(", and so on for {left_out} more steps");
        }
    }

    /// The first chain that is not circular or reaches a keeper all the same, or else the first of all.
    pub fn best(mut chains: impl Iterator<Item = Self>) -> Option<Self> {
        let first = chains.next()?;
        let leads_nowhere = |chain: &Self| chain.is_circular && chain.kept_by.is_none();
        let better =
            if leads_nowhere(&first) { chains.find(|it| !leads_nowhere(it)) } else { None };
        better.or(Some(first))
    }
}

impl<'a> Explainer<'a> {
    pub fn new(
        analysis: &'a Analysis<'a>,
        source_map: &'a SourceMap<'a>,
        follow_callers: FollowCallers,
    ) -> Self {
        Self {
            analysis,
            source_map,
            follow_callers,
            views: RefCell::default(),
            callee_stack: RefCell::default(),
            max_depth: Cell::new(0),
            tries_left: Cell::new(MAX_GOALS_TRIED),
            reanalyses_left: Cell::new(MAX_GOALS_REANALYSED),
            traces_left: Cell::new(usize::MAX),
            detail: DEPTHS[0],
            fruitless: RefCell::default(),
            selectors: Selectors::new(source_map.types(), analysis.options.unfold).into(),
        }
    }

    /// Tries out no suggestion, and so makes none.
    pub fn without_advice(self) -> Self {
        Self { reanalyses_left: Cell::new(0), ..self }
    }

    /// Goes into callees only to find what keeps a cell.
    pub fn without_detail(self) -> Self {
        Self { detail: 0, ..self }
    }

    /// Traces at most this many goals of callees, and analyses at most as many again for suggestions.
    pub fn with_budget(self, goals: usize) -> Self {
        let reanalyses_left = Cell::new(self.reanalyses_left.get().min(goals));
        Self { reanalyses_left, traces_left: Cell::new(goals), ..self }
    }

    /// The view of a procedure; `None` if the procedure has no code.
    pub fn view(&self, index: ProcId) -> Option<Rc<ProcView<'a>>> {
        if let Some(known) = self.views.borrow().get(&index) {
            return Some(known.clone());
        }
        let findings = self.analysis.outcomes[index].findings.as_ref()?;
        let names = self.source_map.names(&self.analysis.procs[index])?;
        let analysis = self.analysis;
        let view =
            Rc::new(ProcView { index, names, findings, analysis, inspector: OnceCell::new() });
        self.views.borrow_mut().insert(index, view.clone());
        Some(view)
    }

    pub fn proc(&self, name: ProcName) -> &'a Proc {
        &self.analysis.procs[&name]
    }

    /// Goes on with a search for sharing or for a use inside a callee.
    pub fn within(
        &self,
        callee: ProcName,
        search: impl FnOnce(&ProcView<'a>) -> Option<Chain>,
    ) -> Chain {
        let is_too_deep = self.callee_stack.borrow().len() >= self.detail;
        let is_entered = self.callee_stack.borrow().contains(&self.analysis.id_of(callee));
        if is_too_deep && !is_entered { Chain::default() } else { self.enter(callee, search) }
    }

    /// Goes on with any search inside a callee. The goals in a library are left out of the chain.
    pub fn enter(
        &self,
        callee: ProcName,
        search: impl FnOnce(&ProcView<'a>) -> Option<Chain>,
    ) -> Chain {
        let index = self.analysis.id_of(callee);
        if self.callee_stack.borrow().contains(&index) {
            return Chain { is_circular: true, ..Chain::default() };
        }
        let Some(view) =
            self.view(index).filter(|_| self.callee_stack.borrow().len() < self.max_depth.get())
        else {
            return Chain::default();
        };
        if view.inspector.get().is_none() {
            let Some(left) = self.traces_left.get().checked_sub(view.names.layout.goals.len())
            else {
                return Chain::default();
            };
            self.traces_left.set(left);
        }
        self.callee_stack.borrow_mut().push(index);
        let mut chain = search(&view).unwrap_or_default();
        self.callee_stack.borrow_mut().pop();
        if self.source_map.is_in_library(view.names.proc) {
            let file = self.source_map.file(view.names.proc);
            chain.steps.retain(|step| step.file != *file);
        }
        chain
    }

    /// Runs `search` at each of [`DEPTHS`] until its chain is short. If even the shallowest search
    /// gives a very long chain, the middle of that chain is left out.
    pub fn with_short_chain(&self, search: impl Fn() -> (String, Chain)) -> (String, Chain) {
        let mut reason = String::new();
        let mut chain = Chain::default();
        for depth in DEPTHS {
            self.max_depth.set(depth);
            self.fruitless.take();
            self.tries_left.set(MAX_GOALS_TRIED);
            (reason, chain) = search();
            if chain.steps.len() <= MAX_STEPS {
                break;
            }
        }
        chain.shorten(2 * MAX_STEPS);
        (reason, chain)
    }

    /// Like [`Self::with_short_chain`], but goes as deep as it takes to reach what keeps a cell.
    pub fn to_the_source(&self, search: impl Fn() -> (String, Chain)) -> (String, Chain) {
        self.max_depth.set(ESCAPE_DEPTH);
        self.fruitless.take();
        self.tries_left.set(MAX_GOALS_TRIED * ESCAPE_EFFORT);
        let (reason, mut chain) = search();
        chain.shorten(MAX_STEPS);
        (reason, chain)
    }

    /// Whether one more suggestion may be tried out on the procedure, which is charged to the
    /// budget. The first suggestion always may.
    pub fn may_analyse(&self, view: &ProcView<'a>) -> bool {
        let goals = view.names.layout.goals.len();
        self.reanalyses_left.replace(self.reanalyses_left.get().saturating_sub(goals)) > 0
    }

    /// Whether the search may try one more goal, which is charged to the budget.
    pub fn may_try(&self) -> bool {
        self.tries_left.replace(self.tries_left.get().saturating_sub(1)) > 0
    }

    /// Some of a procedure's conditions, in words.
    pub fn conditions(&self, view: &ProcView<'a>, numbers: &ConditionSet) -> Vec<String> {
        let all = &self.analysis.outcomes[view.index].summary.conditions;
        let asked = numbers.iter().map(|number| &all[number]);
        conditions::in_words(asked, &view.names, &mut self.selectors.borrow_mut())
    }

    /// A label on the line that declares a procedure.
    pub fn declaration(&self, proc: &'a Proc, text: impl Into<String>) -> Label {
        let Line { file, line } = self.line_of(proc);
        let lines = self.source_map.lines(proc);
        let source = lines.get((line as usize).wrapping_sub(1)).copied().unwrap_or_default();
        let name = self.source_map.declared(self.source_map.original(proc).name).pred().name;
        let (column, length) = match source.find(&format!(" {name}")) {
            Some(at) => (source[..at].chars().count() as u32 + 2, name.chars().count() as u32),
            None => (proc.span.column, 1),
        };
        Label {
            file,
            line,
            column,
            length,
            procedure: self.source_map.title(proc),
            text: text.into(),
        }
    }

    pub fn line_of(&self, proc: &'a Proc) -> Line {
        Line { file: self.source_map.file(proc).to_string(), line: proc.span.line }
    }
}

impl<'a> ProcView<'a> {
    /// The procedure's aliases and uses at each goal, for a caller that adds none. The first call
    /// traces the procedure again.
    pub fn inspector(&self) -> &Inspector<'a> {
        self.inspector.get_or_init(|| {
            let global = GlobalPart::GoalIndependent;
            let types = self.names.source_map.types();
            Inspector::new(self.names.proc, global, self.analysis, types, &self.analysis.options)
                .expect("it has code")
        })
    }

    /// The variables that the goal at `point` binds.
    pub fn bound_by(&self, point: Point) -> Vec<VarId> {
        let (_, bound) = self.inspector().flow(point);
        bound
    }

    pub fn goal(&self, point: Point) -> &'a Goal {
        self.names.goal(point)
    }

    /// Where the procedure returns.
    pub fn exit(&self) -> Place {
        Place::After(self.names.code.goal.point)
    }

    /// A label on a goal, or on the variable in it.
    pub fn label(&self, point: Point, var: Option<VarId>, text: impl Into<String>) -> Label {
        let Names { source_map, proc, .. } = &self.names;
        let (span, length) = self.names.locate(point, var);
        Label {
            file: source_map.file(proc).to_string(),
            line: span.line,
            column: span.column,
            length,
            procedure: source_map.title(proc),
            text: text.into(),
        }
    }

    /// Whether success can lead from the goal at `point` to `place`.
    pub fn precedes(&self, point: Point, place: Place) -> bool {
        let (Place::Before(other) | Place::After(other)) = place;
        let layout = &self.names.layout;
        layout.leads_to(point, other, Use::Forward)
            || matches!(place, Place::After(_)) && layout.outwards(point).any(|it| it == other)
    }

    /// The goals that may have bound the variable on the way to `place`, in order.
    pub fn binders(&self, var: VarId, place: Place) -> Vec<Point> {
        let mentions = self.names.layout.mentions(var).iter().copied();
        mentions
            .filter(|&at| self.precedes(at, place) && self.bound_by(at).contains(&var))
            .collect()
    }

    /// The width of the cell that a goal builds or takes apart, if there is one.
    pub fn width(&self, goal: &Goal) -> Option<u32> {
        let (GoalKind::Construct { var, functor, .. } | GoalKind::Deconstruct { var, functor, .. }) =
            goal.kind
        else {
            return None;
        };
        let width = self.names.source_map.types().width(self.names.code.var(var).ty, functor);
        (width > 0).then_some(width)
    }

    /// The last deconstruction of the variable that leads to `point`.
    pub fn deconstruction(&self, var: VarId, point: Point) -> Option<Point> {
        self.names.layout.mentions(var).iter().copied().rfind(|&at| {
            matches!(self.goal(at).kind, GoalKind::Deconstruct { var: whole, .. } if whole == var)
                && self.precedes(at, Place::Before(point))
        })
    }

    /// A label on the goal that takes the variable apart before `point`.
    pub fn taken_apart(&self, var: VarId, point: Point) -> Option<Label> {
        let at = self.names.in_clause_of(self.deconstruction(var, point)?, point)?;
        Some(self.label(at, Some(var), format!("{} is taken apart here", self.names.at(var, at))))
    }
}
