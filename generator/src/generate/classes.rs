//! The program's class, and the existential type whose values carry an instance of it.
//!
//! Every defined type, and `int`, is an instance. One method rebuilds its argument at one type,
//! returns a part of it at another and retains it at a third, so a call is safe to treat as any
//! of these only if the instance is known.

use std::slice;

use super::body::{BodyBuilder, FUEL, RECURSION_ARG};
use super::goals::variables;
use super::{Dice, Environment};
use crate::program::Determinism::Det;
use crate::program::{Action, BASE, PredId, Role, Signature, Term, Var};
use crate::types::{Functor, Type};

/// The signatures of the methods, which are the program's first predicates, and then of their
/// instances.
pub fn signatures(dice: &mut Dice, env: &Environment) -> Vec<Signature> {
    let mut all = Vec::new();
    for _ in 0..dice.between(1, 2) {
        let mut inputs = vec![Type::Int, Type::Param];
        let mut outputs = vec![Type::Param];
        inputs.extend(dice.chance(35).then_some(Type::Param));
        let second = if dice.chance(60) { Type::Param } else { dice.pick(&env.ground).clone() };
        outputs.extend(dice.chance(30).then_some(second));
        all.push(Signature { inputs, outputs, determinism: Det, role: Role::Method, module: BASE });
    }
    for (id, method) in all.clone().into_iter().enumerate() {
        for head in env.types.heads().chain([Type::Int]) {
            let at_head = |types: &[Type]| types.iter().map(|ty| ty.with(&head)).collect();
            let inputs = at_head(&method.inputs);
            let outputs = at_head(&method.outputs);
            all.push(Signature { inputs, outputs, role: Role::Instance(PredId(id)), ..method });
        }
    }
    all
}

/// Spells out a term's type, which a term such as `[]` leaves open. A hidden type has no name to
/// spell.
pub fn typed(term: Term, ty: &Type) -> Term {
    if *ty == Type::Hidden { term } else { Term::Typed(term.into(), ty.clone()) }
}

impl BodyBuilder<'_> {
    /// The body of an instance. An instance may have no value of the type parameter at hand, so
    /// this builds none.
    pub fn instance(&mut self) -> Vec<Term> {
        let signature = self.signature;
        let ty = self.ty(RECURSION_ARG).clone();
        if ty.has_constructors() && !ty.has_param() && self.dice.chance(30) {
            return self.clause();
        }
        if self.dice.chance(25) {
            self.retain(RECURSION_ARG);
        }
        let last = Var(signature.inputs.len() - 1);
        let result = match self.dice.between(0, 9) {
            _ if ty == Type::Int => self.bind(Term::Plus(last, 1), &ty),
            0 => last,
            1 | 2 => self.switch(RECURSION_ARG, slice::from_ref(&ty), |body, _, fields| {
                let part = fields.into_iter().rfind(|&field| *body.ty(field) == ty);
                vec![Term::Var(part.unwrap_or(last))]
            })[0],
            _ => self.switch(RECURSION_ARG, slice::from_ref(&ty), |body, position, fields| {
                vec![Term::Build(Functor::of(&ty, position), body.through_methods(&fields))]
            })[0],
        };
        let further = |other: &Type| match *other == ty {
            true => Term::Var(*self.dice.pick(&[result, last, RECURSION_ARG])),
            false => self.term(other, 1),
        };
        [Term::Var(result)].into_iter().chain(signature.outputs[1..].iter().map(further)).collect()
    }

    /// Stores `var` in a mutable, if there is one that can take it.
    fn retain(&mut self, var: Var) {
        for (mutable, ty) in self.env.mutables.iter().enumerate() {
            let term = match ty {
                Type::Existential => Term::Build(Functor::Box, variables(vec![var; 2])),
                _ if ty == self.ty(var) => Term::Var(var),
                _ => continue,
            };
            self.emit(Action::Store(mutable, term), &[]);
        }
    }

    /// Terms to stand where `fields` stood: most go through a method, and some repeat another.
    fn through_methods(&mut self, fields: &[Var]) -> Vec<Term> {
        let is_method = |callee: &&Signature| callee.role == Role::Method;
        let methods = self.env.signatures.iter().filter(is_method).count();
        let mut results: Vec<Var> = Vec::new();
        for &field in fields {
            let ty = self.ty(field).clone();
            let twin = results.iter().copied().find(|&earlier| *self.ty(earlier) == ty);
            if let Some(twin) = twin.filter(|_| self.dice.chance(15)) {
                results.push(twin);
            } else if ty.has_instance()
                && self.signature.role != Role::Memoised
                && methods > 0
                && self.dice.chance(75)
            {
                let id = self.dice.between(0, methods - 1);
                let method = &self.env.signatures[id];
                let peers: Vec<_> = fields.iter().filter(|&&peer| *self.ty(peer) == ty).collect();
                let mut args = vec![FUEL, field];
                args.extend(method.inputs.get(2).map(|_| **self.dice.pick(&peers)));
                let mut args = variables(args);
                args[1] = typed(Term::Var(field), &ty);
                let outputs: Vec<_> = method.outputs.iter().map(|out| out.with(&ty)).collect();
                results.push(self.emit(Action::Call(PredId(id), args), &outputs)[0]);
            } else {
                results.push(field);
            }
        }
        variables(results)
    }

    /// Calls a method, or a constrained predicate that may lead to one.
    pub fn call_method(&mut self) -> Option<()> {
        let var = self.peek(|ty| ty.has_instance() && *ty != Type::Int)?;
        let is_direct = self.dice.chance(if self.is_polymorphic() { 75 } else { 35 });
        let fits = |_, callee: &Signature| {
            callee.inputs.contains(&Type::Param) && (!is_direct || callee.role == Role::Method)
        };
        self.call_where(Some(var), fits).map(|_| ())
    }

    pub fn new_box(&mut self, depth: usize) -> Term {
        let ty = Some(self.some_type()).filter(|ty| self.env.admits(ty)).unwrap_or(Type::Int);
        let mut fields = self.fields(&[ty.clone(), ty.clone()], depth.max(1));
        fields[0] = typed(fields[0].clone(), &ty);
        Term::Build(Functor::Box, fields)
    }

    /// Makes a box or takes one in scope, and may open it, change what it hides and close it again.
    pub fn use_box(&mut self) {
        let existing = self.take(|ty| *ty == Type::Existential);
        let var = existing.unwrap_or_else(|| self.bind_new(&Type::Existential, 2));
        if existing.is_none() && self.dice.chance(40) {
            return;
        }
        self.mark_used(var);
        let arm = self.block(Det, |body| {
            let fields = body.emit(Action::Match(var, Functor::Box), &[Type::Hidden, Type::Hidden]);
            let mut args = body.through_methods(&fields);
            if body.dice.chance(40) {
                args.reverse();
            }
            if body.may_have_effects() && body.dice.chance(20) {
                body.observe(fields[0]);
            }
            vec![Term::Build(Functor::Box, args)]
        });
        self.emit(Action::Switch(vec![arm]), &[Type::Existential]);
    }
}
