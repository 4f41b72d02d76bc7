//! Makes one clone. The clone's body starts by building the known closures again from its
//! arguments, so that the original body follows unchanged; rewriting then drops the closures that
//! nothing needs.

use ctgc_hlds::{
    Body, Code, Goal, GoalKind, Mode, Origin, Param, PredKind, PredName, Proc, ProcName, Signature,
    Substitution, Symbol, Type, TypeKind, TypeVar, VarId, Variable,
};
use indexmap::IndexSet;

use super::constants::KnownValue;
use crate::analysis::Procs;

/// A procedure, and what a caller knows of its arguments.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct CloneRequest {
    pub original: ProcName,
    args: Vec<KnownValue>,
    type_vars: u32,
}

impl CloneRequest {
    /// Numbers the type variables from 0, so that all callers that know the same make one request.
    /// Gives `None` if a type variable is not in the types of the `leaves`: no call could then bind
    /// it.
    pub fn new(
        original: ProcName,
        mut args: Vec<KnownValue>,
        leaves: impl Iterator<Item = Type>,
    ) -> Option<Self> {
        let mut vars = IndexSet::new();
        leaves.for_each(|ty| collect_vars(ty, &mut vars));
        let mut all_passed = true;
        for arg in &mut args {
            arg.for_each_type(&mut |ty| {
                all_passed &= !ty.has_var(&|var| !vars.contains(&var));
                *ty =
                    ty.replace_vars(&|var| vars.get_index_of(&var).map(|at| Type::var(at as u32)));
            });
        }
        all_passed.then_some(Self { original, args, type_vars: vars.len() as u32 })
    }

    /// Makes the clone in `module`; `None` if the request's types are not an instance of the
    /// original's.
    pub fn make(&self, module: Symbol, name: Symbol, procs: &Procs<'_>) -> Option<Proc> {
        let original = &procs[&self.original];
        let params = &original.signature.params;
        let mut types = Substitution::default();
        params
            .iter()
            .zip(&self.args)
            .all(|(param, arg)| types.bind(param.ty, arg.ty()))
            .then_some(())?;
        let mut code = original.code()?.clone();
        let renamed = |var: TypeVar| types.get(var).or(Some(Type::var(var.0 + self.type_vars)));
        code.vars.iter_mut().for_each(|var| var.ty = var.ty.replace_vars(&renamed));

        let head = std::mem::take(&mut code.head);
        let mut builder =
            CloneBuilder { module, procs, original, code, params: Vec::new(), goals: Vec::new() };
        for ((var, param), arg) in head.into_iter().zip(params).zip(&self.args) {
            builder.receive(var, param.mode, arg);
        }
        let CloneBuilder { code: Code { vars, head, goal, .. }, params, mut goals, .. } = builder;
        let span = goal.span;
        match goal.kind {
            GoalKind::Conj(body) => goals.extend(body),
            _ => goals.push(goal),
        }
        let code = Code::new(vars, head, Goal::new(GoalKind::Conj(goals), span));

        let kind = self.original.pred().kind;
        let arity = params.len() as u32 - u32::from(kind == PredKind::Func);
        let name = PredName::new(kind, module, name, arity).mode(0);
        let signature = Signature::new(params, original.signature.determinism);
        let mut clone = Proc::new(name, original.span, signature, Body::Code(code));
        clone.origin = match original.origin {
            Origin::Clone(first) => Origin::Clone(first),
            _ => Origin::Clone(self.original),
        };
        Some(clone)
    }
}

struct CloneBuilder<'a> {
    module: Symbol,
    procs: &'a Procs<'a>,
    original: &'a Proc,
    code: Code,
    params: Vec<Param>,
    goals: Vec<Goal>,
}

impl CloneBuilder<'_> {
    /// Makes the clone bind `var`: as an argument, or for a known closure by building the closure
    /// from new arguments.
    fn receive(&mut self, var: VarId, mode: Mode, known: &KnownValue) {
        let KnownValue::Closure { proc, captured: held, .. } = known else {
            self.code.head.push(var);
            return self.params.push(Param::new(known.ty(), mode));
        };
        let mut captured = Vec::new();
        // The captured variables borrow the names of the target's arguments, unless the target is a
        // declared procedure of another module, whose names mean nothing in this module.
        let target = &self.procs[proc];
        let is_near =
            proc.pred().module == self.module || matches!(target.origin, Origin::Lambda(_));
        for (at, held) in held.iter().enumerate() {
            let code = target.code().filter(|_| is_near);
            let name = code.and_then(|code| code.var(code.head[at]).name);
            captured.push(VarId(self.code.vars.len() as u32));
            self.code.vars.push(Variable::new(name, held.ty()));
            self.receive(captured[at], Mode::In, held);
        }
        self.goals
            .push(Goal::new(GoalKind::Closure { var, proc: *proc, captured }, self.original.span));
    }
}

fn collect_vars(ty: Type, vars: &mut IndexSet<TypeVar>) {
    match ty.kind() {
        TypeKind::Var(var) => _ = vars.insert(*var),
        _ if ty.is_ground() => {}
        _ => ty.args().iter().for_each(|&arg| collect_vars(arg, vars)),
    }
}
