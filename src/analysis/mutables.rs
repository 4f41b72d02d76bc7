//! Mutables whose value is changed in place.
//!
//! ```text
//! get_totals(Old), Old => totals(N, Sum), New <= totals(N + 1, Sum), set_totals(New)
//! ```
//!
//! What goes into a mutable escapes. But a mutable *owns* the top cell of its value if
//!
//! * each value that it is given is built for that alone, and
//! * each value that is read from it is only taken apart, before anything can assign the mutable again.
//!
//! Nothing else can then reach that cell, so a term that replaces the value at once may be built in
//! it. The mutable must be untrailed, and the program must be whole and have one thread.

use ctgc_hlds::{
    Body, Code, Goal, GoalKind, Mode, Mutable, Placement, Point, Proc, ProcName, Symbol, TypeGraph,
    TypeTable, VarId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::specialise::SpecialisableArgs;
use super::{Layout, Procs, Use};

/// What one procedure does with the values of mutables that own their cells.
#[derive(Clone, Debug, Default)]
pub(crate) struct MutableUse {
    /// The variables that hold such a value. No other variable may come to hold its top cell.
    pub values: Vec<VarId>,
    pub swaps: Vec<Swap>,
}

/// A construction of a mutable's next value, in the cell of its present one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Swap {
    pub construction: Point,
    pub old: VarId,
    pub deconstruction: Point,
}

/// A whole program with one thread, in which only the library defines its own equality.
pub(crate) struct WholeProgram<'a> {
    pub procs: &'a Procs<'a>,
    pub types: &'a TypeTable,
    pub specialisable: &'a SpecialisableArgs,
    pub is_library: &'a dyn Fn(Symbol) -> bool,
}

impl WholeProgram<'_> {
    /// The uses of those `mutables`, each given with its module, that own their cells.
    pub fn mutable_uses(&self, mutables: &[(Symbol, &Mutable)]) -> FxHashMap<ProcName, MutableUse> {
        let mut users: FxHashMap<_, Vec<&Proc>> = FxHashMap::default();
        for proc in self.procs.values().filter(|_| !mutables.is_empty()) {
            for callee in proc.code().into_iter().flat_map(|code| code.goal.callees()) {
                if let Some((mutable, _)) = self.accessor(callee) {
                    let users = users.entry(mutable).or_default();
                    users.extend(
                        users.last().is_none_or(|it| it.name != proc.name).then_some(&**proc),
                    );
                }
            }
        }
        let mut all: FxHashMap<_, MutableUse> = FxHashMap::default();
        for &(module, mutable) in mutables.iter().filter(|(_, mutable)| !mutable.trailed) {
            let mut check = Ownership {
                program: self,
                mutable: (module, mutable.name),
                types: TypeGraph::new(self.types),
                harmless: FxHashSet::default(),
            };
            let users = users.get(&check.mutable).into_iter().flatten();
            let initial =
                self.procs.get(&mutable.initial).and_then(|it| Some((it.name, check.initial(it)?)));
            let uses = users.map(|it| Some((it.name, check.user(it)?)));
            let uses: Option<Vec<_>> = std::iter::once(initial).chain(uses).collect();
            let has_swap =
                |uses: &Vec<(_, MutableUse)>| uses.iter().any(|(_, it)| !it.swaps.is_empty());
            for (proc, found) in uses.filter(has_swap).into_iter().flatten() {
                let known = all.entry(proc).or_default();
                known.values.extend(found.values);
                known
                    .swaps
                    .extend(found.swaps.into_iter().filter(|_| proc.pred().module == module));
            }
        }
        all
    }

    /// The mutable that a procedure reads or assigns, and the mode of the value.
    fn accessor(&self, name: ProcName) -> Option<((Symbol, Symbol), Mode)> {
        match self.procs.get(&name)?.body {
            Body::GetMutable(mutable) => Some(((name.pred().module, mutable), Mode::Out)),
            Body::SetMutable(mutable) => Some(((name.pred().module, mutable), Mode::In)),
            _ => None,
        }
    }
}

/// Checks the uses of one mutable. Each method gives `None` if the mutable does not own its cell.
struct Ownership<'a> {
    program: &'a WholeProgram<'a>,
    /// The module and the name.
    mutable: (Symbol, Symbol),
    types: TypeGraph<'a>,
    /// The procedures that are known not to assign the mutable.
    harmless: FxHashSet<ProcName>,
}

impl Ownership<'_> {
    fn initial(&self, proc: &Proc) -> Option<MutableUse> {
        let code = proc.code().filter(|code| code.foreign.is_none() && !proc.memoised)?;
        let layout = Layout::new(code);
        let value = *code.head.first()?;
        let is_built = layout.mentions(value).iter().all(|&at| builds(layout.goal(at), value));
        is_built.then(|| MutableUse { values: vec![value], swaps: Vec::new() })
    }

    fn user(&mut self, proc: &Proc) -> Option<MutableUse> {
        let code = proc.code()?;
        let layout = Layout::new(code);
        let mut gets = Vec::new();
        let mut sets = Vec::new();
        for goal in &layout.goals {
            let Some(callee) = goal.callees().next().filter(|_| goal.children().is_empty()) else {
                continue;
            };
            let mode = self.program.accessor(callee).filter(|(it, _)| *it == self.mutable);
            match (&goal.kind, mode) {
                (_, None) => {}
                (GoalKind::Call { args, .. }, Some((_, mode))) if !code.head.contains(&args[0]) => {
                    if mode == Mode::Out { &mut gets } else { &mut sets }
                        .push((goal.point, args[0]));
                }
                _ => return None,
            }
        }
        for &(get, value) in &gets {
            for &at in layout.mentions(value).iter().filter(|&&at| at != get) {
                let (GoalKind::Deconstruct { var, .. } | GoalKind::Switch { var, .. }) =
                    layout.goal(at).kind
                else {
                    return None;
                };
                (var == value && self.is_quiet_between(&layout, get, at)).then_some(())?;
            }
        }
        let mut swaps = Vec::new();
        for &(set, value) in &sets {
            for &at in layout.mentions(value).iter().filter(|&&at| at != set) {
                let is_fresh =
                    builds(layout.goal(at), value) && self.is_quiet_between(&layout, at, set);
                is_fresh.then_some(())?;
                if at.0 + 1 == set.0 && is_followed_by(&layout, at, set) {
                    swaps.extend(
                        gets.iter().rev().find_map(|&get| self.swap(code, &layout, get, at)),
                    );
                }
            }
        }
        Some(MutableUse { values: gets.iter().chain(&sets).map(|&(_, var)| var).collect(), swaps })
    }

    /// The swap of the value that `get` reads for the term that is built at `construction`.
    fn swap(
        &mut self,
        code: &Code,
        layout: &Layout<'_>,
        (get, old): (Point, VarId),
        construction: Point,
    ) -> Option<Swap> {
        let GoalKind::Construct { functor: built, placement: Placement::Heap, .. } =
            layout.goal(construction).kind
        else {
            return None;
        };
        let fits = |&at: &Point| {
            matches!(layout.goal(at).kind, GoalKind::Deconstruct { functor, .. } if functor == built)
                && layout.leads_to(at, construction, Use::Forward)
        };
        let deconstruction = layout.mentions(old).iter().copied().find(fits)?;
        let has_cell = self.program.types.width(code.var(old).ty, built) > 0;
        (has_cell && self.is_quiet_between(layout, get, construction)).then_some(Swap {
            construction,
            old,
            deconstruction,
        })
    }

    /// Whether no goal that can run between the two may assign the mutable or leave a choice point.
    fn is_quiet_between(&mut self, layout: &Layout<'_>, first: Point, last: Point) -> bool {
        let between = layout.goals.get(first.index() + 1..last.index()).unwrap_or_default();
        between.iter().all(|goal| {
            let leads = |how| layout.leads_to(goal.point, last, how);
            match &goal.kind {
                GoalKind::Disj(goals) => goals.len() < 2,
                _ if !(leads(Use::Forward) || leads(Use::OnFailure)) => true,
                GoalKind::Call { proc, .. } => {
                    !self.program.procs[proc].signature.determinism.leaves_choice()
                        && self.is_harmless(*proc)
                }
                kind => !matches!(kind, GoalKind::CallClosure { .. }),
            }
        })
    }

    /// Whether a call cannot assign the mutable. The library's code is not looked at, since it
    /// can reach the program's only through a closure or an instance.
    fn is_harmless(&mut self, root: ProcName) -> bool {
        let mut seen = FxHashSet::from_iter([root]);
        let mut pending = vec![root];
        while let Some(name) = pending.pop() {
            let proc = &self.program.procs[&name];
            let module = name.pred().module;
            let is_harmless = match (&proc.body, self.program.accessor(name)) {
                _ if self.harmless.contains(&name) => true,
                (_, Some((mutable, mode))) => mutable != self.mutable || mode == Mode::Out,
                _ if (self.program.is_library)(module) => {
                    let may_hold_code = proc.signature.params.iter().any(|param| {
                        let contents = self.types.contents(param.ty);
                        contents.opaque || contents.hidden_field
                    });
                    !may_hold_code && !self.program.specialisable.contains_key(&name)
                }
                (Body::Code(code), _) if code.foreign.is_none() => {
                    pending.extend(code.goal.callees().filter(|&callee| seen.insert(callee)));
                    !code.goal.walk().any(|goal| matches!(goal.kind, GoalKind::CallClosure { .. }))
                }
                _ => false,
            };
            if !is_harmless {
                return false;
            }
        }
        self.harmless.extend(seen);
        true
    }
}

/// Whether the code takes apart a value that it reads from a mutable, and assigns to that mutable a
/// term that it builds. Every procedure with a [`Swap`] does.
pub(crate) fn is_swap_candidate<'a>(
    code: &Code,
    body: impl Fn(ProcName) -> Option<&'a Body>,
) -> bool {
    let mut read = Vec::new();
    let mut opened = Vec::new();
    let mut last_built = None;
    code.goal.walk().any(|goal| {
        match &goal.kind {
            GoalKind::Deconstruct { var, functor, .. } => {
                let mutables = read.iter().filter(|(value, _)| value == var);
                opened.extend(mutables.map(|&(_, mutable)| (mutable, *functor)));
            }
            GoalKind::Construct { var, functor, args, .. } if !args.is_empty() => {
                last_built = Some((*var, *functor));
            }
            GoalKind::Call { proc, args, .. } => match (body(*proc), last_built.take()) {
                (Some(&Body::GetMutable(mutable)), _) => read.push((args[0], mutable)),
                (Some(&Body::SetMutable(mutable)), Some((built, functor))) => {
                    return built == args[0] && opened.contains(&(mutable, functor));
                }
                _ => {}
            },
            _ => {}
        }
        false
    })
}

fn builds(goal: &Goal, value: VarId) -> bool {
    matches!(goal.kind, GoalKind::Construct { var, .. } if var == value)
}

/// Whether every success of the goal at `first` goes straight on to the goal at `second`, which is
/// the next in the text.
fn is_followed_by(layout: &Layout<'_>, first: Point, second: Point) -> bool {
    let parent = |point| layout.outwards(point).nth(1);
    parent(first) == parent(second)
        && parent(first).is_some_and(|it| matches!(layout.goal(it).kind, GoalKind::Conj(_)))
}
