//! Moded procedures to HLDS.
//!
//! Lambdas are lifted, types are erased and variables are renumbered. The only copies that are
//! added are those that keep a goal's variables distinct, and the casts to
//! [subtypes](crate::subtypes) that choose an instance.

mod arguments;
mod tidy;

use ctgc_hlds::{
    Body, Case, Code, GoalKind, Mode, Origin, Param, PredKind, PredName, Proc, ProcName, Signature,
    Span, Type, VarId, Variable,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::goal::ScopeKind;
use crate::moded::{Goal, Kind, Moded, Procedure};
use crate::program::{self, PredId, Program};
use crate::subtypes;

/// The code of the main procedure, whose arguments have `types`, and the procedures of its lambdas.
pub(crate) fn procedures(
    scope: program::Scope<'_>,
    pred: PredId,
    name: ProcName,
    types: &[Type],
    moded: Moded,
) -> (Code, Vec<Proc>) {
    let Moded { vars, main, lambdas } = moded;
    let mut context = PredContext {
        program: scope.program,
        scope,
        owner: name,
        vars,
        erased: FxHashMap::default(),
        lambdas: Vec::new(),
        names: FxHashMap::default(),
    };
    let mut lambdas: Vec<_> = lambdas.into_iter().map(Some).collect();
    let mut procs = Vec::new();
    context.lambdas = lambdas.iter().flatten().map(|it| (it.kind, it.head.len())).collect();
    let mut queue = Vec::new();
    let results = (!scope.signature(pred).provided.is_empty()).then(|| {
        let actual: Vec<_> = main.head.iter().map(|&(var, _)| context.source_type(var)).collect();
        subtypes::of_results(scope, pred, &actual)
    });
    let code = context.code(main, Some(types), results.flatten(), &mut queue);
    while let Some(&(index, lambda_name)) = queue.get(procs.len()) {
        let Some(lambda) = lambdas[index].take() else { break };
        let params =
            lambda.head.iter().map(|&(var, mode)| Param::new(context.ty(var), mode)).collect();
        let signature = Signature::new(params, lambda.determinism);
        let span = lambda.span;
        let mut proc = Proc::new(
            lambda_name,
            span,
            signature,
            Body::Code(context.code(lambda, None, None, &mut queue)),
        );
        proc.origin = Origin::Lambda(name);
        procs.push(proc);
    }
    (code, procs)
}

/// The index and name of each lambda that has been named so far, in the order of emission.
type LambdaQueue = Vec<(usize, ProcName)>;

struct PredContext<'p> {
    program: &'p Program,
    scope: program::Scope<'p>,
    owner: ProcName,
    vars: Vec<Variable>,
    erased: FxHashMap<Type, Type>,
    /// The kind and width of each lambda.
    lambdas: Vec<(PredKind, usize)>,
    names: FxHashMap<usize, ProcName>,
}

impl PredContext<'_> {
    fn ty(&mut self, var: VarId) -> Type {
        self.program.erase(self.vars[var.index()].ty, &mut self.erased)
    }

    /// The type of `var` before erasure, with its subtypes and private equivalences.
    fn source_type(&self, var: VarId) -> Type {
        self.vars[var.index()].ty
    }

    /// A name such as `insert/3:lambda1`, with `f` after a function's arity and then any mode.
    fn lambda_name(&mut self, index: usize, queue: &mut LambdaQueue) -> ProcName {
        *self.names.entry(index).or_insert_with(|| {
            let pred = self.owner.pred();
            let (kind, width) = self.lambdas[index];
            let function = if pred.kind == PredKind::Func { "f" } else { "" };
            let mode = if self.owner.mode() > 0 {
                format!("m{}", self.owner.mode())
            } else {
                String::new()
            };
            let name =
                format!("{}/{}{function}{mode}:lambda{}", pred.name, pred.arity, queue.len() + 1);
            let arity = width - usize::from(kind == PredKind::Func);
            let name = PredName::new(kind, pred.module, &*name, arity as u32).mode(0);
            queue.push((index, name));
            name
        })
    }

    /// Emits one procedure. An argument whose type is not the one in `types` has an existential
    /// type or a subtype, and needs a cast. `results` has the subtypes that existential types stand
    /// for, if any do.
    fn code(
        &mut self,
        mut procedure: Procedure,
        types: Option<&[Type]>,
        results: Option<Vec<Type>>,
        queue: &mut LambdaQueue,
    ) -> Code {
        let renaming = tidy::run(self, &mut procedure);
        let mut emitter = Emitter {
            context: self,
            queue,
            renaming,
            numbers: FxHashMap::default(),
            vars: Vec::new(),
            not_static: FxHashSet::default(),
        };
        let mut head = Vec::new();
        let mut goals = Vec::new();
        let mut casts = Vec::new();
        for (position, &(var, mode)) in procedure.head.iter().enumerate() {
            let inner = emitter.var(var);
            let Variable { name, ty, .. } = emitter.vars[inner.index()];
            let declared = types.map(|types| types[position]).filter(|&declared| declared != ty);
            let outer =
                declared.map_or(inner, |declared| emitter.fresh(Variable::new(name, declared)));
            let cast =
                |to, from| ctgc_hlds::Goal::new(GoalKind::Cast { to, from }, procedure.goal.span);
            match mode {
                Mode::In if outer != inner => goals.push(cast(inner, outer)),
                Mode::Out if outer != inner => {
                    let packed = results.as_ref().map_or(ty, |types| types[position]);
                    let packed = emitter.cast_input(inner, packed, procedure.goal.span, &mut casts);
                    casts.push(cast(outer, packed));
                }
                _ => {}
            }
            head.push(outer);
        }
        let span = procedure.goal.span;
        emitter.conjuncts(procedure.goal, &mut goals);
        goals.append(&mut casts);
        Code::new(emitter.vars, head, conjunction(goals, span))
    }
}

fn conjunction(goals: Vec<ctgc_hlds::Goal>, span: Span) -> ctgc_hlds::Goal {
    match <[_; 1]>::try_from(goals) {
        Ok([only]) => only,
        Err(goals) => ctgc_hlds::Goal::new(GoalKind::Conj(goals), span),
    }
}

struct Emitter<'a, 'p> {
    context: &'a mut PredContext<'p>,
    queue: &'a mut LambdaQueue,
    renaming: tidy::Renaming,
    numbers: FxHashMap<VarId, VarId>,
    vars: Vec<Variable>,
    /// The terms that are ground in the source, but hold the result of a cast.
    not_static: FxHashSet<VarId>,
}

impl Emitter<'_, '_> {
    fn fresh(&mut self, variable: Variable) -> VarId {
        self.vars.push(variable);
        VarId(self.vars.len() as u32 - 1)
    }

    fn var(&mut self, var: VarId) -> VarId {
        let var = self.renaming.get(var);
        if let Some(&number) = self.numbers.get(&var) {
            return number;
        }
        let variable = Variable::new(self.context.vars[var.index()].name, self.context.ty(var));
        let number = self.fresh(variable);
        self.numbers.insert(var, number);
        number
    }

    /// The HLDS variables for `args`, all distinct. A repeated variable is replaced by a copy,
    /// whose assignment is added to `out`. An `unused` argument passes only its type, so it gets a
    /// fresh variable.
    fn distinct(
        &mut self,
        args: impl Iterator<Item = (VarId, Mode)>,
        span: Span,
        out: &mut Vec<ctgc_hlds::Goal>,
    ) -> Vec<VarId> {
        const FEW: usize = 16;
        let mut vars = Vec::new();
        let mut seen = FxHashSet::default();
        for (var, mode) in args {
            let mut var = self.var(var);
            let is_repeat = vars.iter().take(FEW).any(|&it| it == var)
                || (vars.len() >= FEW && !seen.insert(var));
            if mode == Mode::Unused {
                var = self.fresh(Variable::new(None, self.vars[var.index()].ty));
            } else if is_repeat {
                let to = self.fresh(self.vars[var.index()]);
                out.push(ctgc_hlds::Goal::new(GoalKind::Assign { to, from: var }, span));
                var = to;
            }
            vars.push(var);
        }
        vars
    }

    fn inputs(&mut self, args: &[VarId], span: Span, out: &mut Vec<ctgc_hlds::Goal>) -> Vec<VarId> {
        self.distinct(args.iter().map(|&arg| (arg, Mode::In)), span, out)
    }

    fn goal(&mut self, goal: Goal) -> ctgc_hlds::Goal {
        let mut goals = Vec::new();
        let span = goal.span;
        self.conjuncts(goal, &mut goals);
        conjunction(goals, span)
    }

    fn boxed(&mut self, goal: Goal) -> Box<ctgc_hlds::Goal> {
        Box::new(self.goal(goal))
    }

    fn conjuncts(&mut self, goal: Goal, out: &mut Vec<ctgc_hlds::Goal>) {
        let span = goal.span;
        let kind = match goal.kind {
            Kind::Conj(goals) => {
                return goals.into_iter().for_each(|goal| self.conjuncts(goal, out));
            }
            Kind::Disj(goals) => {
                GoalKind::Disj(goals.into_iter().map(|goal| self.goal(goal)).collect())
            }
            Kind::Switch { var, functors, arms, .. } => {
                let var = self.var(var);
                let cases = functors
                    .into_iter()
                    .zip(arms)
                    .map(|(functors, arm)| Case::new(functors, self.goal(arm)));
                GoalKind::Switch { var, cases: cases.collect() }
            }
            Kind::IfThenElse(parts) => {
                let [cond, then, otherwise] = parts.map(|part| self.boxed(part));
                GoalKind::IfThenElse { cond, then, otherwise }
            }
            Kind::Try(exception, parts) => {
                let [body, then, otherwise, handler] = parts.map(|part| self.boxed(part));
                GoalKind::Try { body, then, otherwise, exception: self.var(exception), handler }
            }
            Kind::Not(goal) => GoalKind::Not(self.boxed(*goal)),
            Kind::Commit(goal) => {
                GoalKind::Scope { kind: ctgc_hlds::ScopeKind::Commit, goal: self.boxed(*goal) }
            }
            Kind::Scope(ScopeKind::Trace(guard), goal) => GoalKind::Scope {
                kind: ctgc_hlds::ScopeKind::Trace(guard),
                goal: self.boxed(*goal),
            },
            Kind::Scope(ScopeKind::Parallel, goal) => match goal.kind {
                Kind::Conj(goals) if goals.len() > 1 => {
                    GoalKind::Parallel(goals.into_iter().map(|goal| self.goal(goal)).collect())
                }
                _ => return self.conjuncts(*goal, out),
            },
            Kind::Call { pred, mode, args } => return self.call(pred, mode, &args, span, out),
            Kind::Closure { var, target, captured } => {
                return self.closure(var, target, &captured, span, out);
            }
            Kind::Construct { var, functor, args, written } => {
                return self.construction((var, functor, &args), written, span, out);
            }
            Kind::Scope(_, goal) => return self.conjuncts(*goal, out),
            atom => self.atom(atom, span, out),
        };
        out.push(ctgc_hlds::Goal::new(kind, span));
    }

    fn atom(&mut self, atom: Kind, span: Span, out: &mut Vec<ctgc_hlds::Goal>) -> GoalKind {
        match atom {
            Kind::Test { left, right, .. } => {
                let both = self.inputs(&[left, right], span, out);
                GoalKind::Test { left: both[0], right: both[1] }
            }
            Kind::Assign { to, from } | Kind::Cast { to, from } => {
                let from = self.var(from);
                let to = self.var(to);
                match self.vars[to.index()].ty == self.vars[from.index()].ty {
                    true => GoalKind::Assign { to, from },
                    false => GoalKind::Cast { to, from },
                }
            }
            Kind::Deconstruct { var, functor, args, .. } => GoalKind::Deconstruct {
                var: self.var(var),
                functor,
                args: args.into_iter().map(|arg| self.var(arg)).collect(),
            },
            Kind::CallClosure { closure, args, determinism } => {
                let modes = args.iter().map(|arg| arg.1).collect();
                let mut args =
                    self.distinct([(closure, Mode::In)].into_iter().chain(args), span, out);
                GoalKind::CallClosure { closure: args.remove(0), args, modes, determinism }
            }
            _ => GoalKind::Conj(Vec::new()),
        }
    }
}
