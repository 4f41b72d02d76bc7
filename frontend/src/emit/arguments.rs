//! Calls, closures and constructions: the goals whose arguments may choose an instance, and so may
//! need a cast to a [subtype](crate::subtypes).

use ctgc_hlds::{
    Functor, GoalKind, Mode, Placement, Span, Type, TypeKind, VarId, Variable, Version,
};

use super::Emitter;
use crate::moded::{Groundness, Target};
use crate::program::PredId;
use crate::subtypes;

impl Emitter<'_, '_> {
    /// A variable of type `ty` with the value of `var`. If that needs a cast, the cast is added to
    /// `out`.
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
        let mut cast = Vec::new();
        let mut after = Vec::new();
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
        let scope = self.context.scope;
        let context = &*self.context;
        let types = subtypes::has_constraints(scope, pred).then(|| {
            let actual: Vec<_> = args.iter().map(|&(var, _)| context.source_type(var)).collect();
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
                self.context.program.pred_name(pred).mode(mode as u32),
                self.closure_types(var, pred, captured),
            ),
            Target::Lambda(index) => (self.context.lambda_name(index, self.queue), None),
        };
        let captured = self.inputs(captured, span, out).into_iter().map(|arg| (arg, Mode::In));
        let args = captured.chain([(self.var(var), Mode::Out)]);
        self.with_casts(args, types, span, out, |mut captured| {
            let var = captured.pop().expect("the closure itself is last");
            GoalKind::Closure { var, proc, captured }
        });
    }

    /// The types of a closure's captured arguments, followed by the type of the closure; `None`
    /// unless these types keep a subtype.
    fn closure_types(&self, var: VarId, pred: PredId, captured: &[VarId]) -> Option<Vec<Type>> {
        let context = &*self.context;
        if !subtypes::has_constraints(context.scope, pred) {
            return None;
        }
        let closure = context.program.expose(context.source_type(var));
        let TypeKind::Closure(kind, rest) = closure.kind() else { return None };
        let actual = captured.iter().map(|&arg| context.source_type(arg)).chain(rest.clone());
        let mut types = subtypes::of_arguments(context.scope, pred, &actual.collect::<Vec<_>>())?;
        let rest = types.split_off(captured.len());
        types.push(Type::new(TypeKind::Closure(*kind, rest)));
        Some(types)
    }

    pub(super) fn construction(
        &mut self,
        (var, functor, args): (VarId, Functor, &[VarId]),
        written: Groundness,
        span: Span,
        out: &mut Vec<ctgc_hlds::Goal>,
    ) {
        let program = self.context.program;
        let context = &*self.context;
        let actual = args.iter().map(|&arg| context.source_type(arg));
        let types = (!args.is_empty())
            .then(|| subtypes::of_fields(program, context.source_type(var), functor, actual))
            .flatten();
        let args = self.inputs(args, span, out);
        let var = self.var(var);
        if types.is_some() || args.iter().any(|arg| self.not_static.contains(arg)) {
            self.not_static.insert(var);
        }
        let is_static = written == Groundness::Ground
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
