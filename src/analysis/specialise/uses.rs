//! Where a constant would pay: the arguments that end up being called, and the procedures whose
//! types end up choosing an instance. An argument that is passed on unchanged, to a call or into a
//! closure, inherits from the place that it is passed to: that is its jump function.

use ctgc_engine::{Rules, Table, Visit, Work};
use ctgc_hlds::{Body, GoalKind, Origin, Proc, ProcName, TypeKind};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::SpecialisableArgs;
use super::constants::Constants;
use crate::analysis::Procs;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    CallsArg(ProcName, usize),
    Dispatches(ProcName),
}

/// For each fact that can hold, what it follows from; `None` makes it hold outright.
struct Causes(IndexMap<Fact, Vec<Option<Fact>>, FxBuildHasher>);

impl Rules for &Causes {
    type Call = Fact;
    type Answer = bool;

    fn bottom(&mut self, _: &Fact) -> bool {
        false
    }

    fn known_calls(&self, fact: &Fact) -> impl Iterator<Item = Fact> {
        self.0[fact].iter().flatten().copied().filter(|cause| self.0.contains_key(cause))
    }

    fn evaluate(&mut self, visit: &mut Visit<'_, Fact, bool>) -> bool {
        let holds = self.0[visit.call()].iter().any(|cause| {
            cause.is_none_or(|it| self.0.contains_key(&it) && visit.lookup(&it) == Some(&true))
        });
        holds && !std::mem::replace(visit.answer(), true)
    }
}

pub(super) struct Uses {
    facts: FxHashSet<Fact>,
    instances: FxHashMap<ProcName, Vec<ProcName>>,
    pub work: Work,
}

impl Uses {
    pub fn new(procs: &Procs<'_>) -> Self {
        let mut causes = Causes(IndexMap::default());
        let mut instances: FxHashMap<ProcName, Vec<ProcName>> = FxHashMap::default();
        let all_jumps = procs.par_ids().map(|index| jumps(&procs[index], procs));
        for (proc, jumps) in procs.values().zip(all_jumps.collect::<Vec<_>>()) {
            if let Origin::Instance(method) = proc.origin {
                instances.entry(method).or_default().push(proc.name);
            }
            let method = (proc.body == Body::Method).then_some((None, Fact::Dispatches(proc.name)));
            for (cause, fact) in jumps.into_iter().chain(method) {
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
                Fact::CallsArg(proc, arg) => (proc, Some(arg)),
                Fact::Dispatches(proc) => (proc, None),
            };
            all.entry(proc).or_default().insert(arg);
        }
        all
    }

    pub fn calls_arg(&self, proc: ProcName, arg: usize) -> bool {
        self.facts.contains(&Fact::CallsArg(proc, arg))
    }

    pub fn dispatches(&self, proc: ProcName) -> bool {
        self.facts.contains(&Fact::Dispatches(proc))
    }

    pub fn instances(&self, method: ProcName) -> &[ProcName] {
        self.instances.get(&method).map_or(&[], Vec::as_slice)
    }
}

/// The facts about `proc`, each with the fact about a callee that it follows from, if any.
fn jumps(proc: &Proc, procs: &Procs<'_>) -> Vec<(Option<Fact>, Fact)> {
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
            .then_some(Fact::CallsArg(proc.name, at))
    };
    let mut jumps = Vec::new();
    for goal in code.goal.walk() {
        let (callee, args, made) = match &goal.kind {
            GoalKind::CallClosure { closure, .. } => {
                jumps.extend(own_arg(*closure).map(|fact| (None, fact)));
                continue;
            }
            GoalKind::Call { proc, args, .. } => (*proc, args, None),
            GoalKind::Closure { var, proc, captured } => (*proc, captured, Some(var)),
            _ => continue,
        };
        for (at, &arg) in args.iter().enumerate() {
            jumps.extend(own_arg(arg).map(|fact| (Some(Fact::CallsArg(callee, at)), fact)));
        }
        if is_polymorphic && args.iter().chain(made).any(|&var| !code.var(var).ty.is_ground()) {
            jumps.push((Some(Fact::Dispatches(callee)), Fact::Dispatches(proc.name)));
        }
    }
    jumps
}
