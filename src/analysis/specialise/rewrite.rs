//! Rewrites the calls of one module, and of the clones that they ask for.

use ctgc_hlds::{
    Body, Code, Goal, GoalKind, Mode, Proc, ProcName, Substitution, Symbol, Type, TypeGraph,
    TypeKind, TypeTable, VarId, Variable, Version,
};
use rustc_hash::FxHashMap;

use super::constants::{Constants, KnownValue};
use super::copy::CloneRequest;
use super::dependent::resolve_dependent_types;
use super::uses::ConstantUses;
use crate::analysis::Procs;

// Recursion can make closures and types grow without end. Past these bounds, calls stay as they are.
const MAX_CHAIN: u32 = 12;
const MAX_CLONES: usize = 4096;
const MAX_GOALS: usize = 2000;
const MAX_TYPE_SIZE: u32 = 200;
const MAX_ARGS: usize = 64;

pub(super) struct Rewriter<'a> {
    module: Symbol,
    procs: &'a Procs<'a>,
    uses: &'a ConstantUses,
    types: TypeGraph<'a>,
    /// The clone for each request so far, or `None` if the clone could not be made.
    made: FxHashMap<CloneRequest, Option<ProcName>>,
    /// The clones not yet rewritten, each with the length of the chain of clones that led to it.
    pending: Vec<(Proc, u32)>,
}

impl<'a> Rewriter<'a> {
    pub fn new(
        module: Symbol,
        procs: &'a Procs<'a>,
        uses: &'a ConstantUses,
        types: &'a TypeTable,
    ) -> Self {
        Self {
            module,
            procs,
            uses,
            types: TypeGraph::new(types),
            made: FxHashMap::default(),
            pending: Vec::new(),
        }
    }

    /// Gives two lists. The first has the module's procedures that changed, and then its clones.
    /// The second has the names of the clones, sorted by their requests.
    pub fn rewrite_all(mut self, own: &[&Proc]) -> (Vec<Proc>, Vec<ProcName>) {
        let mut changed = Vec::new();
        let mut clones = Vec::new();
        for &proc in own {
            let may_change = |goal: &Goal| match goal.kind {
                GoalKind::Closure { .. } => true,
                GoalKind::Call { proc, .. } => self.uses.dispatches(proc),
                _ => false,
            };
            if proc.code().is_some_and(|code| code.goal.walk().any(may_change)) {
                changed.push(self.rewrite(proc.clone(), 0));
            }
            while let Some((clone, chain)) = self.pending.pop() {
                clones.push(self.rewrite(clone, chain));
            }
        }
        changed.append(&mut clones);
        let mut made: Vec<_> = self.made.into_iter().collect();
        made.sort_unstable();
        (changed, made.into_iter().filter_map(|(_, name)| name).collect())
    }

    fn rewrite(&mut self, mut proc: Proc, chain: u32) -> Proc {
        let procs = self.procs;
        resolve_dependent_types(&mut proc, procs, self.uses, self.types.table());
        let constants =
            proc.code().map(|code| Constants::new(&proc, code, |name| &procs[&name].signature));
        if let (Body::Code(code), Some(constants)) = (&mut proc.body, constants) {
            let Code { goal, vars, .. } = code;
            let mut body = BodyRewriter { rewriter: self, constants, vars, chain };
            body.goal(goal);
            while drop_unused_closures(code) {}
            code.number_points();
        }
        proc
    }

    /// The one instance that a call with arguments of these types goes to, if they decide it.
    fn instance(&self, method: ProcName, types: &[Type]) -> Option<ProcName> {
        let mut matching = self.uses.instances(method).iter().copied().filter(|instance| {
            let signature = &self.procs[instance].signature;
            let mut bound = Substitution::default();
            let mut pairs = signature.params.iter().zip(types);
            signature.existential.is_empty() && pairs.all(|(param, &ty)| bound.bind(param.ty, ty))
        });
        matching.next().filter(|_| matching.next().is_none())
    }

    fn clone_for(&mut self, request: CloneRequest, chain: u32) -> Option<ProcName> {
        if let Some(&made) = self.made.get(&request) {
            return made;
        }
        let original = self.procs[&request.original].code()?;
        let is_small = original.goal.walk().nth(MAX_GOALS).is_none();
        if chain >= MAX_CHAIN || self.made.len() >= MAX_CLONES || !is_small {
            return None;
        }
        // Annotated code that is read back has clones already.
        let mut name = format!("{}#{}", request.original.pred().name, self.made.len() + 1);
        let clone = std::iter::repeat_with(|| {
            let clone = request.make(self.module, Symbol::new(&name), self.procs);
            name.push('#');
            clone
        })
        .find(|clone| clone.as_ref().is_none_or(|clone| !self.procs.contains_key(&clone.name)))?;
        let made = clone.as_ref().map(|clone| clone.name);
        self.made.insert(request, made);
        self.pending.extend(clone.map(|clone| (clone, chain + 1)));
        made
    }
}

struct BodyRewriter<'r, 'a> {
    rewriter: &'r mut Rewriter<'a>,
    constants: Constants,
    vars: &'r mut Vec<Variable>,
    chain: u32,
}

impl BodyRewriter<'_, '_> {
    fn goal(&mut self, goal: &mut Goal) {
        goal.children_mut().for_each(|child| self.goal(child));
        let (mut proc, mut args) = match &goal.kind {
            GoalKind::Call { proc, args, .. } => (*proc, args.clone()),
            GoalKind::CallClosure { closure, args, modes, determinism } => {
                let Some((proc, captured)) = self.constants.closure(*closure) else { return };
                let signature = &self.rewriter.procs[&proc].signature;
                let own_modes = signature.params[captured.len()..].iter().map(|param| &param.mode);
                if signature.determinism != *determinism
                    || !own_modes.eq(modes)
                    || !signature.existential.is_empty()
                {
                    return;
                }
                (proc, [captured, args].concat())
            }
            _ => return,
        };
        if self.rewriter.procs[&proc].body == Body::Method {
            let types: Vec<_> = args.iter().map(|arg| self.vars[arg.index()].ty).collect();
            proc = self.rewriter.instance(proc, &types).unwrap_or(proc);
        }
        if let Some((clone, clone_args)) = self.cloned_call(proc, &args) {
            proc = clone;
            args = clone_args;
        }

        // A captured variable may be an argument too, but arguments must be distinct.
        let mut goals = Vec::new();
        for at in 0..args.len() {
            if args[..at].contains(&args[at]) {
                let to = VarId(self.vars.len() as u32);
                let from = args[at];
                self.vars.push(self.vars[from.index()]);
                goals.push(Goal::new(GoalKind::Assign { to, from }, goal.span));
                args[at] = to;
            }
        }
        goal.kind = GoalKind::Call { proc, version: Version::PLAIN, args };
        if !goals.is_empty() {
            goals.push(goal.clone());
            goal.kind = GoalKind::Conj(goals);
        }
    }

    /// The clone to call instead, and its arguments, if there is something to gain.
    fn cloned_call(&mut self, proc: ProcName, args: &[VarId]) -> Option<(ProcName, Vec<VarId>)> {
        let uses = self.rewriter.uses;
        let callee = &self.rewriter.procs[&proc];
        let params = &callee.signature.params;
        let is_called = |at: usize| params[at].mode == Mode::In && uses.calls_arg(proc, at);
        let knows_closure =
            (0..args.len()).any(|at| is_called(at) && self.constants.closure(args[at]).is_some());
        let type_of = |var: VarId| self.vars[var.index()].ty;
        let knows_type = uses.dispatches(proc)
            && params.iter().zip(args).any(|(p, &arg)| is_more_specific(type_of(arg), p.ty));
        let is_plain = callee.code().is_some_and(|code| code.foreign.is_none()) && !callee.memoised;
        if !(knows_closure || knows_type) || !is_plain || !callee.signature.existential.is_empty() {
            return None;
        }
        let mut leaves = Vec::new();
        let calls = |proc, at| uses.calls_arg(proc, at);
        let describe = |(at, &arg)| {
            self.constants.describe(arg, is_called(at), &type_of, &calls, 0, &mut leaves)
        };
        let known: Vec<KnownValue> = args.iter().enumerate().map(describe).collect();
        let types = || leaves.iter().map(|&leaf| type_of(leaf));
        if leaves.len() > MAX_ARGS
            || known.iter().any(|arg| arg.ty().size() > MAX_TYPE_SIZE)
            || !types().any(|ty| self.rewriter.types.has_cells(ty))
        {
            return None;
        }
        let request = CloneRequest::new(proc, known, types())?;
        Some((self.rewriter.clone_for(request, self.chain)?, leaves))
    }
}

/// Whether `actual` has a constructor in some place where `formal` has a variable.
fn is_more_specific(actual: Type, formal: Type) -> bool {
    match formal.kind() {
        TypeKind::Var(_) => !matches!(actual.kind(), TypeKind::Var(_)),
        _ => {
            !formal.is_ground()
                && actual.args().iter().zip(formal.args()).any(|(&a, &f)| is_more_specific(a, f))
        }
    }
}

/// Drops the goals that make or copy a closure which nothing else names. Says whether any goal was
/// dropped.
fn drop_unused_closures(code: &mut Code) -> bool {
    let mut is_named = vec![false; code.vars.len()];
    code.head.iter().for_each(|var| is_named[var.index()] = true);
    let target = |goal: &Goal| match goal.kind {
        GoalKind::Closure { var, .. } | GoalKind::Assign { to: var, .. } => {
            matches!(code.vars[var.index()].ty.kind(), TypeKind::Closure(..)).then_some(var)
        }
        _ => None,
    };
    let mut made = Vec::new();
    for goal in code.goal.walk() {
        let target = target(goal).inspect(|&var| made.push(var));
        goal.vars().iter().for_each(|&var| is_named[var.index()] |= Some(var) != target);
    }
    if made.iter().all(|var| is_named[var.index()]) {
        return false;
    }
    let is_unused = |goal: &Goal| target(goal).is_some_and(|var| !is_named[var.index()]);
    let mut dropped = false;
    code.goal.walk_mut(|goal| {
        if let GoalKind::Conj(goals) = &mut goal.kind {
            dropped |= goals.extract_if(.., |goal| is_unused(goal)).count() > 0;
            if goals.len() == 1 {
                *goal = goals.remove(0);
            }
        }
    });
    dropped
}
