//! The second pass over a body: each goal is well typed.
//!
//! The procedure's own type variables are constants. The type variables of a callee or a
//! constructor stand for any types, except that a type which the callee or the term chooses can be
//! known here only as a variable that our caller does not choose.

use rustc_hash::FxHashSet;

use super::types::{self, Fields, Matcher, as_var};
use super::{BodyFault, Checked, Context, count, ensure};
use crate::text::spelling;
use crate::{
    Case, Float, Functor, GoalKind, Mode, Placement, ProcName, Signature, Type, TypeKind, TypeName,
    TypeVar, VarId,
};

pub(super) fn check(cx: Context<'_>) -> Result<(), BodyFault<'_>> {
    let signature = &cx.proc.signature;
    types::check_all(cx.code.vars.iter().map(|var| var.ty))?;
    let params = signature.params.iter().map(|param| param.ty);
    let mut universal: FxHashSet<_> = types::parts(params).filter_map(as_var).collect();
    for var in &signature.existential {
        universal.remove(var);
    }
    let typing = Typing { cx, universal };
    for (&var, param) in cx.code.head.iter().zip(&signature.params) {
        typing.exactly(var, param.ty, "the signature")?;
    }
    cx.each_goal(|goal| typing.goal(&goal.kind))
}

struct Typing<'a> {
    cx: Context<'a>,
    /// The type variables that the procedure's caller chooses.
    universal: FxHashSet<TypeVar>,
}

impl Typing<'_> {
    fn goal(&self, kind: &GoalKind) -> Checked {
        let cx = self.cx;
        match kind {
            GoalKind::Test { left: a, right: b } | GoalKind::Assign { to: a, from: b } => {
                ensure!(cx.ty(*a) == cx.ty(*b), "{}, but {}", cx.typed(*a), cx.typed(*b));
            }
            GoalKind::Construct { var, functor, args, placement } => {
                self.term(*var, *functor, args)?;
                ensure!(
                    *placement == Placement::Heap || cx.env.types.width(cx.ty(*var), *functor) > 0,
                    "`{}` has no cell, so it cannot be static or built in a token",
                    spelling::functor(*functor)
                );
                if let Placement::Existing(old) = placement {
                    self.exactly(*old, cx.ty(*var), "the new term")?;
                }
            }
            GoalKind::Deconstruct { var, functor, args } => {
                let parameters = cx.ty(*var).args().len();
                let bindings = self.term(*var, *functor, args)?.bindings();
                let hidden = bindings.into_iter().filter(|(var, _)| var.0 as usize >= parameters);
                self.hidden(hidden.map(|binding| binding.1), spelling::functor(*functor))?;
            }
            GoalKind::Switch { var, cases } => self.switch(*var, cases)?,
            GoalKind::Try { exception, .. } => {
                let univ = Type::named(TypeName::new("univ", "univ", 0), Vec::new());
                self.exactly(*exception, univ, "`catch`")?;
            }
            GoalKind::Call { proc, version, args } => {
                let signature = cx.env.require(*proc)?;
                ensure!(
                    !cx.env.lacks_version(*proc, *version),
                    "`{proc}` has no version {}",
                    version.0
                );
                self.call(*proc, signature, args, &[])?;
            }
            GoalKind::Closure { var, proc, captured }
            | GoalKind::OpenClosure { var, proc, captured } => {
                self.closure(*var, *proc, captured)?
            }
            GoalKind::CallClosure { closure, args, modes, .. } => {
                let TypeKind::Closure(_, params) = cx.ty(*closure).kind() else {
                    return Err(format!("{}, so it cannot be called", cx.typed(*closure)));
                };
                let given = || count(args.len(), "argument");
                ensure!(
                    args.len() == params.len(),
                    "{}, but is given {}",
                    cx.typed(*closure),
                    given()
                );
                ensure!(
                    args.len() == modes.len(),
                    "the call has {} but {}",
                    given(),
                    count(modes.len(), "mode")
                );
                for (&arg, &ty) in args.iter().zip(params) {
                    self.exactly(arg, ty, "the closure")?;
                }
            }
            GoalKind::Conj(_)
            | GoalKind::Disj(_)
            | GoalKind::Parallel(_)
            | GoalKind::IfThenElse { .. }
            | GoalKind::Not(_)
            | GoalKind::Scope { .. }
            | GoalKind::Cast { .. }
            | GoalKind::Reuse { .. }
            | GoalKind::Free { .. } => {}
        }
        Ok(())
    }

    fn show(&self, ty: Type) -> String {
        types::show(self.cx.names, ty)
    }

    fn exactly(&self, var: VarId, ty: Type, who: &str) -> Checked {
        let cx = self.cx;
        ensure!(cx.ty(var) == ty, "{}, but {who} needs {}", cx.typed(var), self.show(ty));
        Ok(())
    }

    /// What a failed match needed, as far as the earlier arguments had settled it.
    fn needed(&self, matcher: &Matcher, pattern: Type) -> String {
        self.show(matcher.apply(pattern).unwrap_or(pattern))
    }

    fn fields(&self, var: VarId, functor: Functor) -> Checked<Fields<'_>> {
        types::fields(self.cx.names, &self.cx.env.types, self.cx.ty(var), functor)
    }

    fn term(&self, var: VarId, functor: Functor, args: &[VarId]) -> Checked<Matcher> {
        let cx = self.cx;
        let spelled = spelling::functor(functor);
        ensure!(
            functor.arity() as usize == args.len(),
            "`{spelled}` is given {}",
            count(args.len(), "argument")
        );
        match self.fields(var, functor)? {
            Fields::Exactly(types) => {
                for (&arg, &ty) in args.iter().zip(types) {
                    self.exactly(arg, ty, "the tuple")?;
                }
                Ok(Matcher::default())
            }
            Fields::Of(constructor) => {
                let mut matcher = Matcher::for_fields_of(cx.ty(var));
                for (&arg, field) in args.iter().zip(&constructor.fields) {
                    ensure!(
                        matcher.bind(field.ty, cx.ty(arg)),
                        "{}, but `{spelled}` needs {}",
                        cx.typed(arg),
                        self.needed(&matcher, field.ty)
                    );
                }
                Ok(matcher)
            }
        }
    }

    /// Checks the types by which this procedure knows the existential types of `owner`.
    fn hidden(&self, types: impl Iterator<Item = Type>, owner: impl std::fmt::Display) -> Checked {
        let mut seen = FxHashSet::default();
        for ty in types {
            ensure!(
                as_var(ty).is_some_and(|var| !self.universal.contains(&var) && seen.insert(var)),
                "an existential type of `{owner}` is taken to be {}, but needs a type variable of \
                 its own",
                self.show(ty)
            );
        }
        Ok(())
    }

    fn switch(&self, var: VarId, cases: &[Case]) -> Checked {
        let mut seen = FxHashSet::default();
        for case in cases {
            ensure!(!case.functors.is_empty(), "an arm of the switch has no functor");
            for &functor in &case.functors {
                self.fields(var, functor)?;
                // The two zeros are one value to a switch.
                let value = match functor {
                    Functor::Float(zero) if zero.value() == 0.0 => Functor::Float(Float::new(0.0)),
                    other => other,
                };
                ensure!(
                    seen.insert(value),
                    "the switch has `{}` twice",
                    spelling::functor(functor)
                );
            }
        }
        Ok(())
    }

    /// Checks a call with `args`, followed by arguments of the types `later`.
    fn call(
        &self,
        proc: ProcName,
        signature: &Signature,
        args: &[VarId],
        later: &[Type],
    ) -> Checked {
        let cx = self.cx;
        let params = &signature.params;
        ensure!(
            params.len() == args.len() + later.len(),
            "`{proc}` takes {}, but is given {}",
            count(params.len(), "argument"),
            args.len() + later.len()
        );
        let mut matcher = Matcher::default();
        for (&arg, param) in args.iter().zip(params) {
            ensure!(
                matcher.bind(param.ty, cx.ty(arg)),
                "{}, but `{proc}` needs {}",
                cx.typed(arg),
                self.needed(&matcher, param.ty)
            );
        }
        for (&ty, param) in later.iter().zip(&params[args.len()..]) {
            ensure!(
                matcher.bind(param.ty, ty),
                "the closure's type has {} where `{proc}` needs {}",
                self.show(ty),
                self.needed(&matcher, param.ty)
            );
        }
        let hidden = signature.existential.iter().filter_map(|var| matcher.get(Type::var(var.0)));
        self.hidden(hidden, proc)
    }

    fn closure(&self, var: VarId, proc: ProcName, captured: &[VarId]) -> Checked {
        let cx = self.cx;
        let signature = cx.env.require(proc)?;
        let ty = cx.ty(var);
        ensure!(
            matches!(ty.kind(), TypeKind::Closure(kind, _) if *kind == proc.pred().kind),
            "{}, so it cannot be a closure of `{proc}`",
            cx.typed(var)
        );
        self.call(proc, signature, captured, ty.args())?;
        for (&arg, param) in captured.iter().zip(&signature.params) {
            ensure!(
                param.mode == Mode::In,
                "{} is captured, but is not an input of `{proc}`",
                cx.name(arg)
            );
        }
        Ok(())
    }
}
