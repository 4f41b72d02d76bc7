//! Calls, closures and constructions: the goals whose arguments may choose an instance, and so may
//! need a cast to a [subtype](crate::subtypes).

use ctgc_hlds::{
    Functor, GoalKind, Mode, Placement, Span, Type, TypeKind, VarId, Variable, Version,
};

use super::Emitter;
use crate::moded::{Target, Written};
use crate::program::PredId;
use crate::subtypes;

impl Emitter<'_, '_> {
    /// A variable of type `ty` with the value of `var`. Any cast for that goes in `out`.
    pub(super) fn cast_input(
        &mut self,
        var: VarId,
        ty: Type,
        span: Span,
        out: &mut Vec<ctgc_hlds::Goal>,
    ) -> VarId {
        let Variable { name, ty: own, .. } = self.vars[var.index()];
        if own == ty {
            return var;
        }
        let to = self.fresh(Variable::new(name, ty));
        out.push(ctgc_hlds::Goal::new(GoalKind::Cast { to, from: var }, span));
        to
    }

    /// Adds to `out` the goal that `make` builds from `args`, each cast to its type in `types`.
    fn with_casts(
        &mut self,
        args: impl Iterator<Item = (VarId, Mode)>,
        types: Option<Vec<Type>>,
        span: Span,
        out: &mut Vec<ctgc_hlds::Goal>,
        make: impl FnOnce(Vec<VarId>) -> GoalKind,
    ) {
        let (mut cast, mut after) = (Vec::new(), Vec::new());
        for (position, (var, mode)) in args.enumerate() {
            let Variable { name, ty: own, .. } = self.vars[var.index()];
            let ty = types.as_ref().map_or(own, |types| types[position]);
            if ty == own || mode == Mode::In {
                cast.push(self.cast_input(var, ty, span, out));
                continue;
            }
            let from = self.fresh(Variable::new(name, ty));
            let back = ctgc_hlds::Goal::new(GoalKind::Cast { to: var, from }, span);
            after.extend((mode == Mode::Out).then_some(back));
            cast.push(from);
        }
        out.push(ctgc_hlds::Goal::new(make(cast), span));
        out.append(&mut after);
    }

    pub(super) fn call(
        &mut self,
        pred: PredId,
        mode: usize,
        args: &[(VarId, Mode)],
        span: Span,
        out: &mut Vec<ctgc_hlds::Goal>,
    ) {
        let (scope, shared) = (self.shared.scope, &*self.shared);
        let types = subtypes::has_constraints(scope, pred).then(|| {
            let actual: Vec<_> = args.iter().map(|&(var, _)| shared.source_type(var)).collect();
            subtypes::of_arguments(scope, pred, &actual)
        });
        let proc = scope.program.pred_name(pred).mode(mode as u32);
        let vars = self.distinct(args.iter().copied(), span, out);
        let args = vars.into_iter().zip(args.iter().map(|&(_, mode)| mode));
        self.with_casts(args, types.flatten(), span, out, |args| GoalKind::Call {
            proc,
            version: Version::PLAIN,
            args,
        });
    }

    pub(super) fn closure(
        &mut self,
        var: VarId,
        target: Target,
        captured: &[VarId],
        span: Span,
        out: &mut Vec<ctgc_hlds::Goal>,
    ) {
        let (proc, types) = match target {
            Target::Pred(pred, mode) => (
                self.shared.program.pred_name(pred).mode(mode as u32),
                self.closure_types(var, pred, captured),
            ),
            Target::Lambda(index) => (self.shared.lambda_name(index, self.queue), None),
        };
        let captured = self.inputs(captured, span, out).into_iter().map(|arg| (arg, Mode::In));
        let args = captured.chain([(self.var(var), Mode::Out)]);
        self.with_casts(args, types, span, out, |mut captured| {
            let var = captured.pop().expect("the closure itself is last");
            GoalKind::Closure { var, proc, captured }
        });
    }

    /// The types of what a closure captures, and then its own, if a subtype stays in them.
    fn closure_types(&self, var: VarId, pred: PredId, captured: &[VarId]) -> Option<Vec<Type>> {
        let shared = &*self.shared;
        if !subtypes::has_constraints(shared.scope, pred) {
            return None;
        }
        let closure = shared.program.expose(shared.source_type(var));
        let TypeKind::Closure(kind, rest) = closure.kind() else { return None };
        let actual = captured.iter().map(|&arg| shared.source_type(arg)).chain(rest.clone());
        let mut types = subtypes::of_arguments(shared.scope, pred, &actual.collect::<Vec<_>>())?;
        let rest = types.split_off(captured.len());
        types.push(Type::new(TypeKind::Closure(*kind, rest)));
        Some(types)
    }

    pub(super) fn construction(
        &mut self,
        (var, functor, args): (VarId, Functor, &[VarId]),
        written: Written,
        span: Span,
        out: &mut Vec<ctgc_hlds::Goal>,
    ) {
        let (program, shared) = (self.shared.program, &*self.shared);
        let actual = args.iter().map(|&arg| shared.source_type(arg));
        let types = (!args.is_empty())
            .then(|| subtypes::of_fields(program, shared.source_type(var), functor, actual))
            .flatten();
        let (args, var) = (self.inputs(args, span, out), self.var(var));
        if types.is_some() || args.iter().any(|arg| self.not_static.contains(arg)) {
            self.not_static.insert(var);
        }
        let is_static = written == Written::Ground
            && !args.is_empty()
            && !program.is_wrapper(self.vars[var.index()].ty)
            && !self.not_static.contains(&var);
        let placement = if is_static { Placement::Static } else { Placement::Heap };
        let args = args.into_iter().map(|arg| (arg, Mode::In));
        self.with_casts(args, types, span, out, |args| GoalKind::Construct {
            var,
            functor,
            args,
            placement,
        });
    }
}
