//! The procedure under analysis, and the facts that follow from its code without a fixpoint.

mod stand_ins;
mod wanted;

use ctgc_hlds::selector::SelectorId;
use ctgc_hlds::{
    Code, Functor, Goal, GoalKind, Mode, Placement, Point, Proc, TypeDef, TypeKind, TypeName,
    TypeTable, VarId, Variable,
};

use super::body::demand::Demand;
use super::body::failure::{Failures, MayFail};
use super::body::functors::{KnownFunctors, Offer, SameTerm};
use super::domain::{Domain, Nodes, SelectorSetId};
use super::instantiation::{ArgNodes, InstantiationId};
use super::layout::last_points;
use super::liveness::data_flow::{DataFlow, DataFlows};
use super::mutables::{MutableUse, Swap};
use super::reuse::Place;
use super::summary::{Callees, Summary};
use super::{Constraint, Options};
pub(super) use stand_ins::Slots;
use stand_ins::StandIns;
pub(super) use wanted::Giving;

/// How far [`ProcInfo::wholes_of`] follows deconstructions.
const MAX_ANCESTORS: usize = 16;

/// What decides whether a cell suits a construction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub width: u32,
    pub functor: Functor,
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
    /// The last goal that could have the variable's top cell.
    wanted_until: Option<Point>,
    giving: Giving,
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
    /// Whether calls may pass and receive tokens.
    pub passes_tokens: bool,
    /// Whether the procedure may give tokens to its callers.
    pub gives_tokens: bool,
    pub failures: Failures,
    pub demand: Demand,
    types: &'a TypeTable,
    /// The variables of the code, and then the stand-ins.
    vars: Vec<VarFacts>,
    stand_ins: StandIns,
    functors: KnownFunctors,
    swaps: Vec<Swap>,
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

/// What is known of a procedure beyond its code and its callees.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub slots: Slots,
    /// Whether a call that names the procedure can exchange tokens with it.
    pub has_tokens: bool,
    pub mutables: Option<&'a MutableUse>,
}

impl Setting<'_> {
    /// For tracing a body again, to show its states. These then name only the body's own variables.
    pub const INSPECTION: Self = Self { slots: Slots::Merged, has_tokens: false, mutables: None };
}

impl<'a> ProcInfo<'a> {
    pub fn new(
        proc: &'a Proc,
        code: &'a Code,
        types: &'a TypeTable,
        options: &Options,
        setting: Setting<'_>,
        callees: &Callees<'_>,
        domain: &mut Domain<'_>,
    ) -> Self {
        let vars = code.vars.iter().map(|var| VarFacts {
            binding: Binding::Unbound,
            root: domain.root(var.ty),
            head: None,
            wanted_until: None,
            giving: Giving::Never,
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
            passes_tokens: options.passes_tokens(),
            gives_tokens: setting.has_tokens && !proc.signature.determinism.leaves_choice(),
            failures: Failures::default(),
            demand: Demand::default(),
            types,
            vars,
            stand_ins: StandIns::default(),
            functors: KnownFunctors::default(),
            swaps: setting.mutables.map(|it| it.swaps.clone()).unwrap_or_default(),
            flows: DataFlows::new(&goals, &summaries),
            instantiations: Vec::new(),
            is_idle: Vec::new(),
            deconstruction_count: Vec::with_capacity(goals.len()),
            ends: last_points(&goals),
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
        info.find_functors(setting.mutables.map_or(&[], |it| &it.values));
        info.add_stand_ins(setting.slots, &summaries, domain);
        if info.passes_tokens {
            info.demand = Demand::new(code, &summaries, types);
        }
        info.find_effects(&summaries, callees, domain);
        info.count_deconstructions(&code.goal, 0);
        info.find_wanted_cells(options, &summaries, domain);
        info
    }

    /// Whether the variable can hold a heap cell. The analysis ignores all other variables.
    pub fn is_tracked(&self, var: VarId) -> bool {
        let facts = self.vars[var.index()];
        !facts.root.is_empty() && facts.binding != Binding::Static
    }

    /// The name and type of a variable, or of the variable that a stand-in stands for.
    pub fn variable(&self, var: VarId) -> &'a Variable {
        self.code.var(self.original(var))
    }

    /// The enclosing conditions that can still fail from a place on.
    pub fn may_fail(&self, place: Place) -> MayFail {
        match place {
            Place::Before(point) => self.failures.before(point),
            Place::After(point) => self.failures.after(point),
        }
    }

    /// The term that the construction at `point` may be instead of a new one.
    pub fn same_term(&self, point: Point) -> Option<&SameTerm> {
        self.functors.same_terms.get(&point)
    }

    /// The cells that the call at `point` puts on offer, if it reads them.
    pub fn offers(&self, point: Point) -> &[Offer] {
        self.functors.offers.get(&point).map_or(&[], |offers| offers)
    }

    /// The mutable's value in whose cell the construction at `point` builds, if there is one.
    pub fn swap(&self, point: Point) -> Option<Swap> {
        self.swaps.iter().copied().find(|swap| swap.construction == point)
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

    /// Whether `part` comes from `whole` by deconstructions. Terms have no cycles, so then nothing
    /// in `part` is the top cell of `whole`, whatever the pairs say.
    pub fn is_part_of(&self, part: VarId, whole: VarId) -> bool {
        self.wholes_of(part).any(|var| var == self.original(whole))
    }

    /// The variables from which `part` comes by deconstructions, with the nearest first.
    pub fn wholes_of(&self, part: VarId) -> impl Iterator<Item = VarId> {
        let parent = |var: &VarId| match self.vars[var.index()].binding {
            Binding::FieldOf(parent) => Some(parent),
            _ => None,
        };
        std::iter::successors(parent(&self.original(part)), parent).take(MAX_ANCESTORS)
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
        let ty = self.variable(var).ty;
        let owner = match ty.kind() {
            TypeKind::Named(name, _) => Some(*name),
            _ => None,
        };
        let width = self.types.width(ty, functor);
        (width > 0).then_some(Shape { width, functor, owner })
    }

    /// The place of a functor among the constructors of the variable's type; 0 for a tuple.
    pub fn constructor_number(&self, var: VarId, functor: Functor) -> u32 {
        self.types.constructor(self.variable(var).ty, functor).map_or(0, |(place, _)| place as u32)
    }

    /// Whether the variable's type has a user-defined equality or comparison.
    pub fn has_own_comparison(&self, var: VarId) -> bool {
        let definition = self.types.definition(self.variable(var).ty);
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
                GoalKind::Construct { args, placement: Placement::Elided, .. }
                    if !args.iter().any(|&arg| self.is_tracked(arg)) =>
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

    /// `private` are the variables whose top cells no other variable may come to hold.
    fn find_functors(&mut self, private: &[VarId]) {
        let is_tracked = |var| self.is_tracked(var);
        self.functors =
            KnownFunctors::new(self.code, self.goals.len(), &self.flows, self.types, &is_tracked);
        self.failures = Failures::new(&self.code.goal, &self.functors.can_fail);
        let goals = &self.goals;
        self.functors.same_terms.retain(|point, same| {
            matches!(goals[point.index()].kind, GoalKind::Construct { var, placement: Placement::Heap, .. }
                if !private.contains(&var) && !private.contains(&same.old))
        });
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
                        || !summary.tokens.is_empty()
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
            let has_cells = has_cells || self.stand_ins.is_bound_at(goal.point);
            (instantiation, is_atomic && goes_on && !has_cells && instantiation.is_none())
        });
        (self.instantiations, self.is_idle) = effects.unzip();
    }
}
