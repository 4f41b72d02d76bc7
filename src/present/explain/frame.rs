//! The procedures that an explanation passes through.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{Goal, GoalKind, Point, Proc, ProcName, VarId};
use rustc_hash::FxHashMap;

use super::{Label, Line};
use crate::analysis::{CallPattern, ConditionSet, Findings, Inspector, Place, ProcId, Use};
use crate::present::naming::{Names, Written, conditions};
use crate::solve::Analysis;

/// How many calls deep a cause is followed, if the chain is short enough with that.
const DEPTHS: [usize; 5] = [8, 3, 2, 1, 0];
/// How many steps a reader can be asked to follow.
pub(super) const MAX_STEPS: usize = 12;
/// How many goals the search for one chain may try.
const EFFORT: u32 = 4096;
/// How many goals may be analysed again in all, to try suggestions out.
const TRIALS: usize = 20_000;

/// Whether a conditional reuse is followed up to the callers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    Alone,
    WithCallers,
}

pub(super) struct Explainer<'a> {
    pub analysis: &'a Analysis<'a>,
    pub written: &'a Written<'a>,
    pub depth: Depth,
    frames: RefCell<FxHashMap<ProcId, Rc<Frame<'a>>>>,
    /// The callees that the search is inside.
    inside: RefCell<Vec<ProcId>>,
    deepest: Cell<usize>,
    effort: Cell<u32>,
    trials: Cell<usize>,
    /// For each procedure, the goals that call it or make a closure of it.
    uses: OnceCell<FxHashMap<ProcName, Vec<(ProcId, Point)>>>,
    selectors: RefCell<Selectors<'a>>,
}

/// A procedure that has code.
pub(super) struct Frame<'a> {
    pub index: ProcId,
    pub names: Names<'a>,
    pub findings: &'a Findings,
    analysis: &'a Analysis<'a>,
    retraced: OnceCell<Inspector<'a>>,
}

/// Goals that together make a fact true.
#[derive(Default)]
pub(super) struct Chain {
    pub steps: Vec<Label>,
    pub help: Vec<String>,
    /// Whether it rests on the same fact about a recursive call. Another chain then says more.
    pub is_circular: bool,
}

impl Chain {
    pub fn of(steps: impl IntoIterator<Item = Label>) -> Self {
        Self { steps: steps.into_iter().collect(), ..Self::default() }
    }

    pub fn then(mut self, mut rest: Self) -> Self {
        self.steps.append(&mut rest.steps);
        self.help.append(&mut rest.help);
        self.is_circular |= rest.is_circular;
        self
    }

    /// The first that is not circular, or else the first.
    pub fn best(mut chains: impl Iterator<Item = Self>) -> Option<Self> {
        let first = chains.next()?;
        let better = if first.is_circular { chains.find(|it| !it.is_circular) } else { None };
        better.or(Some(first))
    }
}

impl<'a> Explainer<'a> {
    pub fn new(analysis: &'a Analysis<'a>, written: &'a Written<'a>, depth: Depth) -> Self {
        Self {
            analysis,
            written,
            depth,
            frames: RefCell::default(),
            inside: RefCell::default(),
            deepest: Cell::new(0),
            effort: Cell::new(EFFORT),
            trials: Cell::new(TRIALS),
            uses: OnceCell::new(),
            selectors: Selectors::new(written.types(), analysis.options.unfold).into(),
        }
    }

    /// `None` if the procedure has no code.
    pub fn frame(&self, index: ProcId) -> Option<Rc<Frame<'a>>> {
        if let Some(known) = self.frames.borrow().get(&index) {
            return Some(known.clone());
        }
        let findings = self.analysis.outcomes[index].findings.as_ref()?;
        let (names, analysis) = (self.written.names(&self.analysis.procs[index])?, self.analysis);
        let frame = Rc::new(Frame { index, names, findings, analysis, retraced: OnceCell::new() });
        self.frames.borrow_mut().insert(index, frame.clone());
        Some(frame)
    }

    pub fn proc(&self, name: ProcName) -> &'a Proc {
        &self.analysis.procs[&name]
    }

    /// Goes on with a search in a callee. Of the goals in a library, none is shown.
    pub fn within(
        &self,
        callee: ProcName,
        search: impl FnOnce(&Frame<'a>) -> Option<Chain>,
    ) -> Chain {
        let index = self.analysis.id_of(callee);
        if self.inside.borrow().contains(&index) {
            return Chain { is_circular: true, ..Chain::default() };
        }
        let Some(frame) =
            self.frame(index).filter(|_| self.inside.borrow().len() < self.deepest.get())
        else {
            return Chain::default();
        };
        self.inside.borrow_mut().push(index);
        let mut chain = search(&frame).unwrap_or_default();
        self.inside.borrow_mut().pop();
        if self.written.is_in_library(frame.names.proc) {
            let file = self.written.file(frame.names.proc);
            chain.steps.retain(|step| step.file != *file);
        }
        chain
    }

    /// The result of the deepest search that gives a short chain, or else the ends of the shallowest.
    pub fn briefly(&self, search: impl Fn() -> (String, Chain)) -> (String, Chain) {
        let mut found = (String::new(), Chain::default());
        for depth in DEPTHS {
            self.deepest.set(depth);
            self.effort.set(EFFORT);
            found = search();
            if found.1.steps.len() <= MAX_STEPS {
                break;
            }
        }
        let steps = &mut found.1.steps;
        if steps.len() > 2 * MAX_STEPS {
            let left_out = steps.drain(MAX_STEPS..steps.len() - MAX_STEPS / 2).count();
            steps[MAX_STEPS - 1].text += &format!(", and so on for {left_out} more steps");
        }
        found
    }

    /// Whether one more suggestion may be tried out on the procedure. The first always may.
    pub fn may_analyse(&self, frame: &Frame<'a>) -> bool {
        let goals = frame.names.layout.goals.len();
        self.trials.replace(self.trials.get().saturating_sub(goals)) > 0
    }

    /// Whether the search may try one more goal.
    pub fn may_try(&self) -> bool {
        self.effort.replace(self.effort.get().saturating_sub(1)) > 0
    }

    pub fn uses_of(&self, name: ProcName) -> &[(ProcId, Point)] {
        let all = self.uses.get_or_init(|| {
            let mut all: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for (index, proc) in self.analysis.procs.iter_enumerated() {
                for goal in proc.code().into_iter().flat_map(|code| code.goal.walk()) {
                    if let GoalKind::Call { proc, .. } | GoalKind::Closure { proc, .. } = goal.kind
                    {
                        all.entry(proc).or_default().push((index, goal.point));
                    }
                }
            }
            all
        });
        all.get(&name).map_or(&[], |uses| uses)
    }

    /// Some of a procedure's conditions, in words.
    pub fn conditions(&self, frame: &Frame<'a>, numbers: &ConditionSet) -> Vec<String> {
        let all = &self.analysis.outcomes[frame.index].summary.conditions;
        let asked = numbers.iter().map(|number| &all[number]);
        conditions::in_words(asked, &frame.names, &mut self.selectors.borrow_mut())
    }

    /// A label on the line that declares a procedure.
    pub fn declaration(&self, proc: &'a Proc, text: impl Into<String>) -> Label {
        let Line { file, line } = self.line_of(proc);
        let lines = self.written.lines(proc);
        let source = lines.get((line as usize).wrapping_sub(1)).copied().unwrap_or_default();
        let name = self.written.declared(self.written.original(proc).name).pred().name;
        let (column, length) = match source.find(&format!(" {name}")) {
            Some(at) => (source[..at].chars().count() as u32 + 2, name.chars().count() as u32),
            None => (proc.span.column, 1),
        };
        Label { file, line, column, length, procedure: self.written.title(proc), text: text.into() }
    }

    pub fn line_of(&self, proc: &'a Proc) -> Line {
        Line { file: self.written.file(proc).to_string(), line: proc.span.line }
    }
}

impl<'a> Frame<'a> {
    pub fn heap(&self) -> &Inspector<'a> {
        self.retraced.get_or_init(|| {
            let (alone, types) = (CallPattern::default(), self.names.written.types());
            Inspector::new(self.names.proc, &alone, self.analysis, types, &self.analysis.options)
                .expect("it has code")
        })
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
        let (Names { written, proc, .. }, (span, length)) =
            (&self.names, self.names.locate(point, var));
        Label {
            file: written.file(proc).to_string(),
            line: span.line,
            column: span.column,
            length,
            procedure: written.title(proc),
            text: text.into(),
        }
    }

    /// Whether success can lead from the goal at `point` to `place`.
    pub fn precedes(&self, point: Point, place: Place) -> bool {
        let (Place::Before(other) | Place::After(other), layout) = (place, &self.names.layout);
        layout.leads_to(point, other, Use::Forward)
            || matches!(place, Place::After(_)) && layout.outwards(point).any(|it| it == other)
    }

    /// The goals that may have bound the variable on the way to `place`, in order.
    pub fn binders(&self, var: VarId, place: Place) -> Vec<Point> {
        let mentions = self.names.layout.mentions(var).iter().copied();
        mentions
            .filter(|&at| self.precedes(at, place) && self.heap().flow(at).1.contains(&var))
            .collect()
    }

    /// The width of the cell that a goal builds or takes apart, if there is one.
    pub fn width(&self, goal: &Goal) -> Option<u32> {
        let (GoalKind::Construct { var, functor, .. } | GoalKind::Deconstruct { var, functor, .. }) =
            goal.kind
        else {
            return None;
        };
        let width = self.names.written.types().width(self.names.code.var(var).ty, functor);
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
