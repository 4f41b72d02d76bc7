//! Finds where a constant would pay: the arguments that end up being called, and the procedures
//! whose types end up choosing an instance. An argument that is passed on unchanged, to a call or
//! into a closure, is called if the parameter that receives it is called. That is the pass-through
//! jump function of interprocedural constant propagation.

use ctgc_engine::{Rules, Table, Visit, Work};
use ctgc_hlds::{Body, GoalKind, Origin, Proc, ProcName, TypeKind};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::SpecialisableArgs;
use super::constants::Constants;
use crate::analysis::Procs;

/// A fact about a procedure that makes a known closure or type useful to it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum ConstantUse {
    /// The procedure calls the closure in this argument, however indirectly.
    CallsArg(ProcName, usize),
    /// The procedure is a method, or its types may choose the instance of a method that it leads
    /// to.
    Dispatches(ProcName),
}

/// Maps each fact that can hold to the facts that imply it. `None` makes the fact hold outright.
struct Causes(IndexMap<ConstantUse, Vec<Option<ConstantUse>>, FxBuildHasher>);

impl Rules for &Causes {
    type Call = ConstantUse;
    type Answer = bool;

    fn bottom(&mut self, _: &ConstantUse) -> bool {
        false
    }

    fn known_calls(&self, fact: &ConstantUse) -> impl Iterator<Item = ConstantUse> {
        self.0[fact].iter().flatten().copied().filter(|cause| self.0.contains_key(cause))
    }

    fn evaluate(&mut self, visit: &mut Visit<'_, ConstantUse, bool>) -> bool {
        let holds = self.0[visit.call()].iter().any(|cause| {
            cause.is_none_or(|it| self.0.contains_key(&it) && visit.lookup(&it) == Some(&true))
        });
        holds && !std::mem::replace(visit.answer(), true)
    }
}

/// The facts that hold in a program, and the instances of each method.
pub(super) struct ConstantUses {
    facts: FxHashSet<ConstantUse>,
    instances: FxHashMap<ProcName, Vec<ProcName>>,
    pub work: Work,
}

impl ConstantUses {
    pub fn new(procs: &Procs<'_>) -> Self {
        let mut causes = Causes(IndexMap::default());
        let mut instances: FxHashMap<ProcName, Vec<ProcName>> = FxHashMap::default();
        let all_implications = procs.par_ids().map(|index| implications(&procs[index], procs));
        for (proc, implications) in procs.values().zip(all_implications.collect::<Vec<_>>()) {
            if let Origin::Instance(method) = proc.origin {
                instances.entry(method).or_default().push(proc.name);
            }
            let method =
                (proc.body == Body::Method).then_some((None, ConstantUse::Dispatches(proc.name)));
            for (cause, fact) in implications.into_iter().chain(method) {
                causes.0.entry(fact).or_default().push(cause);
            }
        }
        let mut table = Table::default();
        table.solve(&mut &causes, causes.0.keys().copied());
        let work = table.work();
        let facts = table.into_answers().filter_map(|(fact, holds)| holds.then_some(fact));
        Self { facts: facts.collect(), instances, work }
    }

    pub fn specialisable(&self) -> SpecialisableArgs {
        let mut all = SpecialisableArgs::default();
        for &fact in &self.facts {
            let (proc, arg) = match fact {
                ConstantUse::CallsArg(proc, arg) => (proc, Some(arg)),
                ConstantUse::Dispatches(proc) => (proc, None),
            };
            all.entry(proc).or_default().insert(arg);
        }
        all
    }

    pub fn calls_arg(&self, proc: ProcName, arg: usize) -> bool {
        self.facts.contains(&ConstantUse::CallsArg(proc, arg))
    }

    pub fn dispatches(&self, proc: ProcName) -> bool {
        self.facts.contains(&ConstantUse::Dispatches(proc))
    }

    pub fn instances(&self, method: ProcName) -> &[ProcName] {
        self.instances.get(&method).map_or(&[], Vec::as_slice)
    }
}

/// The facts about `proc`, each with the fact about a callee that it follows from, if any.
fn implications(proc: &Proc, procs: &Procs<'_>) -> Vec<(Option<ConstantUse>, ConstantUse)> {
    let types = || proc.signature.params.iter().map(|param| param.ty);
    let is_polymorphic = types().any(|ty| !ty.is_ground());
    let takes_closure = types().any(|ty| matches!(ty.kind(), TypeKind::Closure(..)));
    let Some(code) = proc.code().filter(|_| is_polymorphic || takes_closure) else {
        return Vec::new();
    };
    let constants =
        takes_closure.then(|| Constants::new(proc, code, |name| &procs[&name].signature));
    let own_arg = |var| {
        let source = constants.as_ref()?.source(var);
        let at = code.head.iter().position(|&head| head == source)?;
        matches!(code.var(source).ty.kind(), TypeKind::Closure(..))
            .then_some(ConstantUse::CallsArg(proc.name, at))
    };
    let mut implications = Vec::new();
    for goal in code.goal.walk() {
        let (callee, args, made) = match &goal.kind {
            GoalKind::CallClosure { closure, .. } => {
                implications.extend(own_arg(*closure).map(|fact| (None, fact)));
                continue;
            }
            GoalKind::Call { proc, args, .. } => (*proc, args, None),
            GoalKind::Closure { var, proc, captured } => (*proc, captured, Some(var)),
            _ => continue,
        };
        for (at, &arg) in args.iter().enumerate() {
            implications
                .extend(own_arg(arg).map(|fact| (Some(ConstantUse::CallsArg(callee, at)), fact)));
        }
        if is_polymorphic && args.iter().chain(made).any(|&var| !code.var(var).ty.is_ground()) {
            implications
                .push((Some(ConstantUse::Dispatches(callee)), ConstantUse::Dispatches(proc.name)));
        }
    }
    implications
}
