//! Calls a closure that comes out of data directly, if every closure that it can be is known.
//!
//! ```text
//! call F(Xs, Ys)      becomes      ( if F => open closure(bump, N) then bump(N, Xs, Ys)
//!                                  else if F => open closure(reverse) then reverse(Xs, Ys)
//!                                  else call F(Xs, Ys) )
//! ```
//!
//! The last call is never reached. It stays for a back end that does not open closures.
//!
//! The search follows F backward through the code of its own module, to the goals that make closures.
//! It takes a value to hold every closure that went into it, wherever. It gives up at any source that
//! other code may fill: an input of a procedure that can be called from outside, a mutable, a cast, or
//! the result of another module's procedure, unless that is one of the library's containers.

use std::collections::BTreeMap;

use ctgc_hlds::{
    Body, Goal, GoalKind, Mode, Origin, Proc, ProcName, Symbol, Type, TypeGraph, TypeKind,
    TypeTable, VarId, Variable, Version,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::SpecialisableArgs;
use crate::analysis::Procs;

/// The most closures that one call is tested for.
const MAX_TARGETS: usize = 8;
/// The most variables that the search for one call visits.
const MAX_VISITED: usize = 512;

/// If the goal is the last test of a closure, the call in its else branch, which is never reached.
pub(crate) fn call_of_no_closure(goal: &Goal) -> Option<&Goal> {
    match &goal.kind {
        GoalKind::IfThenElse { cond, otherwise, .. } => {
            let is_last = matches!(cond.kind, GoalKind::OpenClosure { .. })
                && matches!(otherwise.kind, GoalKind::CallClosure { .. });
            is_last.then_some(otherwise)
        }
        _ => None,
    }
}

/// Maps each procedure that a closure may call to the types of what that closure has captured.
type Targets = BTreeMap<ProcName, Vec<Type>>;

/// What is known of the program beyond one module's code.
pub(super) struct Surroundings<'a> {
    pub procs: &'a Procs<'a>,
    pub types: &'a TypeTable,
    /// The procedures that are called from declarations, or from the clones in other modules.
    pub called_elsewhere: &'a FxHashSet<ProcName>,
    pub is_library_container: &'a (dyn Fn(Symbol) -> bool + Sync),
}

/// The procedures that another module's clones may call: those that exported code to clone names.
/// This must be found before any code is rewritten.
pub(super) fn called_by_clones(
    procs: &Procs<'_>,
    specialisable: &SpecialisableArgs,
) -> FxHashSet<ProcName> {
    let is_visible =
        |name: &ProcName| procs[name].exported || matches!(procs[name].origin, Origin::Instance(_));
    let mut pending: Vec<_> = specialisable
        .keys()
        .copied()
        .filter(|it| procs.contains_key(it) && is_visible(it))
        .collect();
    let mut called = FxHashSet::default();
    while let Some(name) = pending.pop() {
        let callees = procs[&name].code().into_iter().flat_map(|code| code.goal.callees());
        pending.extend(callees.filter(|&it| called.insert(it) && specialisable.contains_key(&it)));
    }
    called
}

/// The procedures among one module's `own` whose calls of closures can be opened, rewritten.
pub(super) fn open_closures(own: &[&Proc], surroundings: &Surroundings<'_>) -> Vec<Proc> {
    let mut search = None;
    let mut changed = Vec::new();
    for proc in own {
        let Some(code) = proc.code() else { continue };
        let mut found = FxHashMap::default();
        for goal in code.goal.walk() {
            if let GoalKind::CallClosure { closure, .. } = goal.kind
                && code.var(closure).ty.is_ground()
                && let Some(targets) =
                    search.get_or_insert_with(|| Search::new(own, surroundings)).targets(proc, goal)
            {
                found.insert(goal.point, targets);
            }
        }
        if !found.is_empty() {
            let mut proc = Proc::clone(proc);
            if let Body::Code(code) = &mut proc.body {
                code.goal.walk_mut(|goal| {
                    if let Some(targets) = found.remove(&goal.point) {
                        test_for_each(goal, targets, &mut code.vars);
                    }
                });
                code.number_points();
            }
            changed.push(proc);
        }
    }
    changed
}

/// Puts a test for each of the `targets` before the call of a closure.
fn test_for_each(call: &mut Goal, targets: Targets, vars: &mut Vec<Variable>) {
    let GoalKind::CallClosure { closure, args, .. } = call.kind.clone() else { return };
    let span = call.span;
    // The new goals must not have the point of a call that is still to be rewritten.
    let point = call.point;
    let goal = |kind| {
        let mut goal = Goal::new(kind, span);
        goal.point = point;
        goal
    };
    for (proc, types) in targets.into_iter().rev() {
        let first = vars.len() as u32;
        vars.extend(types.into_iter().map(|ty| Variable::new(None, ty)));
        let captured: Vec<_> = (first..vars.len() as u32).map(VarId).collect();
        let args = [&captured[..], &args].concat();
        *call = goal(GoalKind::IfThenElse {
            cond: goal(GoalKind::OpenClosure { var: closure, proc, captured }).into(),
            then: goal(GoalKind::Call { proc, version: Version::PLAIN, args }).into(),
            otherwise: call.clone().into(),
        });
    }
}

struct Search<'a> {
    surroundings: &'a Surroundings<'a>,
    types: TypeGraph<'a>,
    own: FxHashMap<ProcName, &'a Proc>,
    /// The calls of each of the module's procedures, as the caller and the arguments.
    calls: FxHashMap<ProcName, Vec<(&'a Proc, &'a [VarId])>>,
    /// The procedures of which the module makes closures.
    closures: FxHashSet<ProcName>,
}

impl<'a> Search<'a> {
    fn new(own: &[&'a Proc], surroundings: &'a Surroundings<'a>) -> Self {
        let mut search = Self {
            surroundings,
            types: TypeGraph::new(surroundings.types),
            own: own.iter().map(|&proc| (proc.name, proc)).collect(),
            calls: FxHashMap::default(),
            closures: FxHashSet::default(),
        };
        for &caller in own {
            for goal in caller.code().into_iter().flat_map(|code| code.goal.walk()) {
                match &goal.kind {
                    GoalKind::Call { proc, args, .. } if search.own.contains_key(proc) => {
                        search.calls.entry(*proc).or_default().push((caller, args));
                    }
                    GoalKind::Closure { proc, .. } => _ = search.closures.insert(*proc),
                    _ => {}
                }
            }
        }
        search
    }

    /// All that the closure of `call` can be, if that is known and each can be called directly.
    fn targets(&mut self, caller: &'a Proc, call: &Goal) -> Option<Targets> {
        let GoalKind::CallClosure { closure, modes, determinism, .. } = &call.kind else {
            return None;
        };
        let wanted = caller.code()?.var(*closure).ty;
        let mut targets = Targets::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(caller, *closure)];
        while let Some((proc, var)) = pending.pop() {
            let code = proc.code()?;
            if !self.may_hold_a_closure(code.var(var).ty) || !seen.insert((proc.name, var)) {
                continue;
            }
            (seen.len() <= MAX_VISITED).then_some(())?;
            let arg = code.head.iter().position(|&head| head == var);
            if let Some(arg) = arg.filter(|&arg| proc.signature.params[arg].mode == Mode::In) {
                pending
                    .extend(self.callers(proc)?.iter().map(|&(caller, args)| (caller, args[arg])));
                continue;
            }
            for goal in code.goal.walk().filter(|goal| goal.vars().contains(&var)) {
                match &goal.kind {
                    GoalKind::Closure { var: made, proc: target, captured } if *made == var => {
                        let ty = code.var(var).ty;
                        let types = Vec::from_iter(captured.iter().map(|&held| code.var(held).ty));
                        (ty.is_ground() && types.iter().all(|it| it.is_ground())).then_some(())?;
                        if ty == wanted
                            && targets.insert(*target, types.clone()).is_some_and(|it| it != types)
                        {
                            return None;
                        }
                    }
                    _ => self.add_sources(proc, var, goal, &mut pending)?,
                }
            }
        }
        let suits = |(target, captured): (&ProcName, &Vec<Type>)| {
            let signature = &self.surroundings.procs[target].signature;
            let own_modes = signature.params[captured.len()..].iter().map(|param| &param.mode);
            signature.determinism == *determinism
                && own_modes.eq(modes)
                && signature.existential.is_empty()
        };
        ((1..=MAX_TARGETS).contains(&targets.len()) && targets.iter().all(suits)).then_some(targets)
    }

    /// All the calls of a procedure; `None` if anything else may run it.
    fn callers(&self, proc: &Proc) -> Option<&[(&'a Proc, &'a [VarId])]> {
        let is_open = proc.exported
            || matches!(proc.origin, Origin::Instance(_))
            || self.closures.contains(&proc.name)
            || self.surroundings.called_elsewhere.contains(&proc.name);
        self.calls.get(&proc.name).filter(|_| !is_open).map(Vec::as_slice)
    }

    /// If the goal binds `var`, adds the variables whose closures `var` then holds.
    fn add_sources(
        &mut self,
        proc: &'a Proc,
        var: VarId,
        goal: &Goal,
        sources: &mut Vec<(&'a Proc, VarId)>,
    ) -> Option<()> {
        match &goal.kind {
            GoalKind::Assign { to, from } if *to == var => sources.push((proc, *from)),
            GoalKind::Deconstruct { var: whole, .. } if *whole != var => {
                sources.push((proc, *whole))
            }
            GoalKind::Construct { var: built, args, .. } if *built == var => {
                sources.extend(args.iter().map(|&arg| (proc, arg)));
            }
            GoalKind::Cast { to: bound, .. } | GoalKind::Try { exception: bound, .. }
                if *bound == var =>
            {
                return None;
            }
            GoalKind::CallClosure { args, modes, .. } => {
                args.iter()
                    .zip(modes)
                    .all(|(&arg, &mode)| arg != var || mode != Mode::Out)
                    .then_some(())?;
            }
            GoalKind::Call { proc: callee, args, .. } => {
                let params = &self.surroundings.procs[callee].signature.params;
                let at = args.iter().position(|&arg| arg == var)?;
                if params[at].mode != Mode::Out {
                    return Some(());
                }
                if let Some(&callee) = self.own.get(callee) {
                    let code =
                        callee.code().filter(|code| code.foreign.is_none() && !callee.memoised)?;
                    sources.push((callee, code.head[at]));
                    return Some(());
                }
                // A container that is given no code can hand back only the elements that it was given.
                let has_code = params.iter().any(|param| self.types.contents(param.ty).opaque);
                ((self.surroundings.is_library_container)(callee.pred().module) && !has_code)
                    .then_some(())?;
                let inputs = args.iter().zip(params).filter(|(_, param)| param.mode == Mode::In);
                sources.extend(inputs.map(|(&arg, _)| (proc, arg)));
            }
            _ => {}
        }
        Some(())
    }

    fn may_hold_a_closure(&mut self, ty: Type) -> bool {
        !matches!(ty.kind(), TypeKind::Primitive(_)) && {
            let contents = self.types.contents(ty);
            contents.opaque || contents.variable || contents.hidden_field || contents.undefined
        }
    }
}
