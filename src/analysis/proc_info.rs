//! The procedure under analysis, and the facts that follow from its code without a fixpoint.

use std::ops::RangeInclusive;

use ctgc_hlds::selector::SelectorId;
use ctgc_hlds::{
    Code, Functor, Goal, GoalKind, Mode, Placement, Point, Proc, TypeDef, TypeKind, TypeName,
    TypeTable, VarId,
};
use rustc_hash::FxHashMap;

use super::domain::{Domain, Nodes, SelectorSetId};
use super::instantiation::{ArgNodes, InstantiationId};
use super::liveness::data_flow::{DataFlow, DataFlows};
use super::summary::{Callees, Summary};
use super::{Constraint, Options};

/// How far [`ProcInfo::is_part_of`] follows deconstructions.
const MAX_ANCESTORS: usize = 16;
/// A cell stops being a candidate for reuse when this many other cells have been deconstructed
/// since its variable was last named. Otherwise a long clause would keep pairs between all the
/// cells that it has ever deconstructed.
const MAX_DECONSTRUCTIONS_SINCE_NAMED: u32 = 24;
/// If a branched goal has more goals than this inside it, a cell that is deconstructed in one of its
/// branches is given up at the end of that branch. Otherwise the joins of a long chain of
/// if-then-elses would each carry the cells of all the branches below.
const MAX_BRANCHED_GOALS: u32 = 2048;

/// What decides whether a cell suits a construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub width: u32,
    functor: Functor,
    owner: Option<TypeName>,
}

impl Shape {
    /// Whether a construction of shape `built` may have a cell of this shape. It never may if the
    /// cell is narrower.
    pub fn fits(self, built: Self, constraint: Constraint) -> bool {
        self.width.checked_sub(built.width).is_some_and(|spare| match constraint {
            Constraint::SameFunctor => self == built,
            Constraint::SameWidth => spare == 0,
            Constraint::Within(most) => spare <= most,
        })
    }
}

/// What all the goals that bind a variable have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Binding {
    Unbound,
    /// Each binds the variable to a constant or a static term.
    Static,
    /// Each binds the variable to a field of this other variable.
    FieldOf(VarId),
    Other,
}

#[derive(Clone, Copy)]
struct VarFacts {
    binding: Binding,
    /// The set of the variable's root selector; empty if the variable's type has no cells.
    root: SelectorSetId,
    /// For a head variable, its argument number and its mode.
    head: Option<(u32, Mode)>,
    /// The last construction that could reuse the variable's top cell.
    wanted_until: Option<Point>,
    /// The greatest `deconstruction_count` among the goals that name the variable.
    count_when_last_named: u32,
}

pub(super) struct ProcInfo<'a> {
    pub proc: &'a Proc,
    pub code: &'a Code,
    /// Indexed by program point.
    pub goals: Vec<&'a Goal>,
    /// The input head variables that can hold cells.
    pub inputs: Vec<VarId>,
    pub constraint: Constraint,
    types: &'a TypeTable,
    vars: Vec<VarFacts>,
    flows: DataFlows,
    /// Indexed by program point: the callee's summary at a call. It is `None` for other goals, and
    /// for a callee that does nothing but read its inputs.
    instantiations: Vec<Option<InstantiationId>>,
    is_idle: Vec<bool>,
    /// Indexed by program point: the most cells that any path to the goal has deconstructed. The
    /// count never falls along a path, even a path through a failure.
    deconstruction_count: Vec<u32>,
    /// Indexed by program point: the last point inside the goal.
    ends: Vec<Point>,
}

impl<'a> ProcInfo<'a> {
    pub fn new(
        proc: &'a Proc,
        code: &'a Code,
        types: &'a TypeTable,
        options: &Options,
        callees: &Callees<'_>,
        domain: &mut Domain<'_>,
    ) -> Self {
        let vars = code.vars.iter().map(|var| VarFacts {
            binding: Binding::Unbound,
            root: domain.root(var.ty),
            head: None,
            wanted_until: None,
            count_when_last_named: 0,
        });
        let (vars, goals): (Vec<_>, Vec<_>) = (vars.collect(), code.goal.walk().collect());
        let summaries = goals.iter().map(|goal| match goal.kind {
            GoalKind::Call { proc, .. } => Some(callees.get(proc)),
            _ => None,
        });
        let summaries: Vec<_> = summaries.collect();
        let mut info = Self {
            proc,
            code,
            inputs: Vec::new(),
            constraint: options.constraint,
            types,
            vars,
            flows: DataFlows::new(&goals, &summaries),
            instantiations: Vec::new(),
            is_idle: Vec::new(),
            deconstruction_count: Vec::with_capacity(goals.len()),
            ends: Vec::with_capacity(goals.len()),
            goals,
        };
        for ((&var, param), arg) in code.head.iter().zip(&proc.signature.params).zip(0..) {
            info.vars[var.index()].head = Some((arg, param.mode));
            if param.mode == Mode::In && info.has_cells(var) {
                info.vars[var.index()].binding = Binding::Other;
                info.inputs.push(var);
            }
        }
        info.find_bindings();
        info.find_effects(&summaries, callees, domain);
        info.count_deconstructions(&code.goal, 0);
        info.find_wanted_cells(options);
        info
    }

    /// Whether the variable can hold a heap cell. The analysis ignores all other variables.
    pub fn is_tracked(&self, var: VarId) -> bool {
        let facts = self.vars[var.index()];
        !facts.root.is_empty() && facts.binding != Binding::Static
    }

    /// Whether the variable's type can hold cells.
    pub fn has_cells(&self, var: VarId) -> bool {
        !self.vars[var.index()].root.is_empty()
    }

    /// The argument number of a head variable, counted from 0.
    pub fn arg(&self, var: VarId) -> u32 {
        self.vars[var.index()].head.expect("it is a head variable").0
    }

    #[inline]
    pub fn flow(&self, point: Point) -> DataFlow<'_> {
        self.flows.of(point)
    }

    /// The callee's summary at the types of the call at `point`; `None` if the callee only reads
    /// its inputs.
    pub fn instantiation(&self, point: Point) -> Option<InstantiationId> {
        self.instantiations[point.index()]
    }

    /// Whether the goal is a unification or call that no pass need look at: it names no tracked
    /// variable, can succeed, leaves no choice point, and has no version to choose.
    #[inline]
    pub fn is_idle(&self, point: Point) -> bool {
        self.is_idle[point.index()]
    }

    /// Replaces the argument numbers in a callee's nodes by the call's variables, and drops the
    /// nodes of variables that are not tracked.
    pub fn at_call(&self, args: &[VarId], nodes: &[ArgNodes]) -> impl Iterator<Item = Nodes> {
        let nodes = nodes.iter().map(|&(arg, set)| Nodes::new(args[arg as usize], set));
        nodes.filter(|nodes| self.is_tracked(nodes.var))
    }

    pub fn is_head(&self, var: VarId) -> bool {
        self.vars[var.index()].head.is_some()
    }

    pub fn is_input(&self, var: VarId) -> bool {
        matches!(self.vars[var.index()].head, Some((_, Mode::In)))
    }

    pub fn outputs(&self) -> impl Iterator<Item = VarId> {
        let is_output = |var: &VarId| matches!(self.vars[var.index()].head, Some((_, Mode::Out)));
        self.code.head.iter().copied().filter(is_output).filter(|&var| self.is_tracked(var))
    }

    /// The last of the points of the goal at `point` and the goals inside it.
    pub fn last_inside(&self, point: Point) -> Point {
        self.ends[point.index()]
    }

    /// Whether a construction at or after `point` could reuse the variable's top cell.
    pub fn is_wanted(&self, var: VarId, point: Point) -> bool {
        let VarFacts { wanted_until, count_when_last_named, .. } = self.vars[var.index()];
        wanted_until >= Some(point)
            && self
                .deconstruction_count
                .get(point.index())
                .is_none_or(|&now| now <= count_when_last_named + MAX_DECONSTRUCTIONS_SINCE_NAMED)
    }

    /// Whether `part` comes from `whole` by deconstructions. Terms have no cycles, so then nothing
    /// in `part` is the top cell of `whole`, whatever the pairs say.
    pub fn is_part_of(&self, part: VarId, whole: VarId) -> bool {
        let parent = |var: &VarId| match self.vars[var.index()].binding {
            Binding::FieldOf(parent) => Some(parent),
            _ => None,
        };
        std::iter::successors(parent(&part), parent).take(MAX_ANCESTORS).any(|var| var == whole)
    }

    /// The variable's root node. Read as a cell it is the top cell, and read as a term it is the
    /// whole value.
    pub fn root(&self, var: VarId) -> Nodes {
        Nodes::new(var, self.vars[var.index()].root)
    }

    /// The root nodes of the tracked variables among `vars`.
    pub fn roots(&self, vars: impl IntoIterator<Item = VarId>) -> impl Iterator<Item = Nodes> {
        vars.into_iter().filter(|&var| self.is_tracked(var)).map(|var| self.root(var))
    }

    /// The root of a tracked variable.
    pub fn root_selector(&self, var: VarId, domain: &Domain<'_>) -> SelectorId {
        domain.members(self.root(var).set)[0]
    }

    /// The shape of the cell of `var` when its functor is `functor`; `None` if it has no cell.
    pub fn shape(&self, var: VarId, functor: Functor) -> Option<Shape> {
        let ty = self.code.var(var).ty;
        let owner = match ty.kind() {
            TypeKind::Named(name, _) => Some(*name),
            _ => None,
        };
        let width = self.types.width(ty, functor);
        (width > 0).then_some(Shape { width, functor, owner })
    }

    /// Whether the variable's type has a user-defined equality or comparison.
    pub fn has_own_comparison(&self, var: VarId) -> bool {
        let definition = self.types.definition(self.code.var(var).ty);
        definition.is_some_and(TypeDef::has_own_comparison)
    }

    /// The shape of the cell that the goal allocates, if it does.
    pub fn allocation(&self, goal: &Goal) -> Option<Shape> {
        match goal.kind {
            GoalKind::Construct { var, functor, placement: Placement::Heap, .. } => {
                self.shape(var, functor)
            }
            _ => None,
        }
    }

    fn find_bindings(&mut self) {
        for goal in &self.goals {
            let binding = match &goal.kind {
                GoalKind::Construct { args, placement, .. }
                    if args.is_empty() || *placement == Placement::Static =>
                {
                    Binding::Static
                }
                // In the text, every binding that can reach this goal comes before the goal.
                GoalKind::Deconstruct { var, .. } | GoalKind::Assign { from: var, .. }
                    if self.vars[var.index()].binding == Binding::Static =>
                {
                    Binding::Static
                }
                GoalKind::Deconstruct { var, .. } => Binding::FieldOf(*var),
                _ => Binding::Other,
            };
            for var in self.flows.of(goal.point).binds {
                let known = &mut self.vars[var.index()].binding;
                let agrees = *known == Binding::Unbound || *known == binding;
                *known = if agrees { binding } else { Binding::Other };
            }
        }
    }

    /// Finds each call's instantiated summary, and which goals are idle. `summaries` is indexed by
    /// program point, and has the callee's summary for each call.
    fn find_effects(
        &mut self,
        summaries: &[Option<&Summary>],
        callees: &Callees<'_>,
        domain: &mut Domain<'_>,
    ) {
        let effects = self.goals.iter().zip(summaries).map(|(goal, summary)| {
            let DataFlow { reads, binds, determinism } = self.flow(goal.point);
            let has_cells = reads.iter().chain(binds).any(|&var| self.is_tracked(var));
            let (instantiation, is_atomic) = match (&goal.kind, summary) {
                (GoalKind::Call { proc, args, .. }, Some(summary)) => {
                    let matters = callees.group.contains_key(proc)
                        || !summary.conditions.is_empty()
                        || (has_cells && !summary.only_reads());
                    (
                        matters
                            .then(|| InstantiationId::new(*proc, args, self.code, callees, domain)),
                        true,
                    )
                }
                (GoalKind::Conj(_) | GoalKind::Disj(_) | GoalKind::Switch { .. }, _) => {
                    (None, false)
                }
                _ => (None, goal.children().is_empty()),
            };
            let goes_on = determinism.can_succeed() && !determinism.leaves_choice();
            (instantiation, is_atomic && goes_on && !has_cells && instantiation.is_none())
        });
        (self.instantiations, self.is_idle) = effects.unzip();
    }

    /// Fills in `deconstruction_count` and `ends` for `goal` and the goals inside it. Takes the
    /// count before the goal, and gives the count after it.
    fn count_deconstructions(&mut self, goal: &Goal, before: u32) -> u32 {
        self.deconstruction_count.push(before);
        self.ends.push(goal.point);
        let DataFlow { reads, binds, .. } = self.flows.of(goal.point);
        for var in reads.iter().chain(binds) {
            let last = &mut self.vars[var.index()].count_when_last_named;
            *last = before.max(*last);
        }
        match &goal.kind {
            GoalKind::Construct { .. } | GoalKind::Call { .. } => return before,
            &GoalKind::Deconstruct { var, functor, .. } => {
                return before + u32::from(self.shape(var, functor).is_some());
            }
            _ => {}
        }
        let parts = goal.children();
        let (in_turn, alternatives) = match goal.kind {
            GoalKind::Switch { .. } => parts.split_at(0),
            GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => parts.split_at(1),
            _ => parts.split_at(parts.len()),
        };
        let start = in_turn.iter().fold(before, |now, part| self.count_deconstructions(part, now));
        let after = alternatives.iter().map(|part| self.count_deconstructions(part, start)).max();
        self.ends[goal.point.index()] = Point(self.ends.len() as u32 - 1);
        after.unwrap_or(start)
    }

    /// If the goal is branched and has more than [`MAX_BRANCHED_GOALS`] goals, the ranges of points
    /// that its branches cover.
    fn crowded_branches(&self, goal: &Goal) -> Vec<RangeInclusive<Point>> {
        if self.last_inside(goal.point).0 - goal.point.0 <= MAX_BRANCHED_GOALS {
            return Vec::new();
        }
        let span = |first: &Goal, last: &Goal| first.point..=self.last_inside(last.point);
        let parts = goal.children();
        match goal.kind {
            GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => {
                let fallbacks = parts[2..].iter().map(|part| span(part, part));
                [span(parts[0], parts[1])].into_iter().chain(fallbacks).collect()
            }
            GoalKind::Switch { .. } | GoalKind::Disj(_) => {
                parts.iter().map(|part| span(part, part)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn find_wanted_cells(&mut self, options: &Options) {
        let allocations = self.goals.iter().filter_map(|g| Some((self.allocation(g)?, g.point)));
        let last_built: FxHashMap<Shape, Point> = allocations.collect();
        let mut last_fit = FxHashMap::default();
        // A stack of the crowded branches that have not ended. The branch that holds the current
        // goal is on top.
        let mut crowded: Vec<RangeInclusive<Point>> = Vec::new();
        for goal in &self.goals {
            while crowded.pop_if(|branch| *branch.end() < goal.point).is_some() {}
            crowded.extend(self.crowded_branches(goal).into_iter().rev());
            if let GoalKind::Deconstruct { var, functor, .. } = goal.kind
                && let Some(cell) = self.shape(var, functor)
            {
                let last = *last_fit.entry(cell).or_insert_with(|| {
                    let fitting =
                        last_built.iter().filter(|&(&built, _)| cell.fits(built, self.constraint));
                    fitting.map(|(_, &point)| point).max()
                });
                let last = if options.cell_cache { Some(Point(u32::MAX)) } else { last };
                let last = last.map(|last| crowded.last().map_or(last, |it| last.min(*it.end())));
                let wanted = &mut self.vars[var.index()].wanted_until;
                *wanted = last.filter(|&last| last > goal.point).max(*wanted);
            }
        }
    }
}
