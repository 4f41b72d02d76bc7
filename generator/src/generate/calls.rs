//! Calls: choosing a callee that fits, and guarding the call against failure and endless recursion.

use super::body::{BodyBuilder, FUEL};
use super::classes::typed;
use super::goals::{Feature, variables};
use crate::program::Determinism::{Det, Semidet};
use crate::program::{Action, PredId, Role, Signature, Term, Var};
use crate::types::Type;

impl BodyBuilder<'_> {
    pub fn call_or_guess(&mut self) {
        let subject = self.peek(Type::has_constructors);
        if self.call_on(subject).is_none() {
            self.call_on(None);
        }
    }

    /// Calls a predicate, with `var` as one of the arguments if it is given.
    pub fn call_on(&mut self, var: Option<Var>) -> Option<Vec<Var>> {
        self.call_where(var, |_, _| true)
    }

    /// Like [`Self::call_on`], with a callee that passes `test`. Gives the call's outputs.
    pub fn call_where(
        &mut self,
        var: Option<Var>,
        test: impl Fn(PredId, &Signature) -> bool,
    ) -> Option<Vec<Var>> {
        let any_type = Some(self.some_type()).filter(|ty| self.env.admits(ty)).unwrap_or(Type::Int);
        let mut options = Vec::new();
        for (id, callee) in self.env.signatures.iter().enumerate() {
            let recursive = PredId(id) >= self.group;
            // A memo table would hide the effects of whatever its predicate called.
            if !test(PredId(id), callee) || (self.signature.role == Role::Memoised && !recursive) {
                continue;
            }
            if matches!(callee.role, Role::Instance(_)) {
                continue;
            }
            let keeps_param = recursive && callee.role != Role::Method;
            let free = if keeps_param { &Type::Param } else { &any_type };
            let Some(var) = var else {
                options.push(((PredId(id), None, free.clone()), 1));
                continue;
            };
            for (place, param) in callee.inputs.iter().enumerate().skip(1) {
                let ty = self.ty(var);
                let actual = param.binding(ty).filter(|_| !keeps_param).unwrap_or(free);
                if param.with(actual) == *ty && self.env.admits(actual) {
                    let descends = recursive && place == 1 && self.smaller.contains(&var);
                    let weight = if descends {
                        24
                    } else if place == 1 {
                        6
                    } else {
                        1
                    };
                    options.push(((PredId(id), Some((place, var)), actual.clone()), weight));
                }
            }
        }
        let (id, given, actual) = self.dice.weighted(&options)?;
        Some(self.call(id, given, &actual))
    }

    /// How often, in percent, a call gets one term as two arguments. Only a scenario, which is the
    /// outermost caller, can do that without depriving a whole chain of calls of their reuse.
    fn doubling(&self) -> u32 {
        if self.signature.role == Role::Scenario { 10 + self.env.focus / 2 } else { 3 }
    }

    /// Emits a call, with a `given` variable at a given position and `actual` for the type
    /// parameter. A recursive call either descends into [`RECURSION_ARG`], or has less fuel and is
    /// guarded.
    fn call(&mut self, id: PredId, given: Option<(usize, Var)>, actual: &Type) -> Vec<Var> {
        let callee = &self.env.signatures[id.0];
        let at_actual = |types: &[Type]| types.iter().map(|ty| ty.with(actual)).collect::<Vec<_>>();
        let inputs = at_actual(&callee.inputs);
        let outputs = at_actual(&callee.outputs);
        let descends = matches!(given, Some((1, var)) if self.smaller.contains(&var));
        let burns_fuel = id >= self.group && !descends;

        let bare = |body: &mut Self| {
            given.inspect(|&(_, var)| body.mark_used(var));
            let others =
                (1..inputs.len()).filter(|&place| given.is_none_or(|(taken, _)| taken != place));
            let mut args = vec![if burns_fuel { Term::Plus(FUEL, -1) } else { Term::Var(FUEL) }];
            args.extend(body.terms(&others.map(|place| inputs[place].clone()).collect::<Vec<_>>()));
            if let Some((place, var)) = given {
                args.insert(place, Term::Var(var));
                for (arg, ty) in args.iter_mut().zip(&inputs).skip(1) {
                    if ty == body.ty(var) && body.dice.chance(body.doubling()) {
                        *arg = Term::Var(var);
                    }
                }
            }
            if let Some(place) = callee.inputs.iter().position(|ty| *ty == Type::Param)
                && body.env.has(Feature::Method)
            {
                args[place] = typed(args[place].clone(), actual);
            }
            body.emit(Action::Call(id, args), &outputs)
        };
        let committed = |body: &mut Self| {
            if body.allowed.can_retry() || !callee.determinism.can_retry() {
                return bare(body);
            }
            let block = body.block(callee.determinism, |body| variables(bare(body)));
            body.emit(Action::Commit(block), &outputs)
        };
        let fitted = |body: &mut Self| {
            if callee.determinism.can_fail() && !body.allowed.can_fail() {
                body.or_else(&outputs, committed)
            } else {
                committed(body)
            }
        };
        if !burns_fuel {
            return fitted(self);
        }
        let allowed = self.allowed;
        let success = |body: &mut Self| {
            let cond = body.open_block(Semidet, |body| {
                body.emit(Action::Positive(FUEL), &[]);
                Vec::new()
            });
            [cond, body.block(allowed, |body| variables(fitted(body)))]
        };
        self.conditional(&outputs, success, |body| body.block(Det, |body| body.terms(&outputs)))
    }
}
