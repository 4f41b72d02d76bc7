//! Goals that need only a part of a term, or only some of a call's arguments.
//!
//! The rest of the term may then be overwritten. Which part is read later is left to chance, so it
//! is often the very part that an analysis would have overwritten if it underestimated what is in
//! use.

use std::slice;

use super::body::{BodyBuilder, FUEL, RECURSION_ARG};
use crate::program::Determinism::Det;
use crate::program::{Action, PredId, Role, Signature, Term, Var};
use crate::types::{Field, Functor, Type, TypeId};

/// The signature of a predicate that adds to its first input as it goes through a term.
pub fn measure(ty: Type, module: usize) -> Signature {
    let inputs = vec![Type::Int, ty];
    let outputs = vec![Type::Int];
    Signature { inputs, outputs, determinism: Det, role: Role::Measure, module }
}

impl BodyBuilder<'_> {
    /// The body of a measure, which follows most of the spine, and few of the other fields.
    pub fn measure(&mut self) -> Vec<Term> {
        let ty = self.ty(RECURSION_ARG).clone();
        let total = self.switch(RECURSION_ARG, &[Type::Int], |body, _, fields| {
            let mut total = FUEL;
            for field in fields {
                let percent = if *body.ty(field) == ty { 85 } else { 25 };
                if body.ty(field).has_constructors() && body.dice.chance(percent) {
                    total = body.call_measure(total, field).unwrap_or_else(|| body.probe(field, 1));
                }
            }
            vec![Term::Plus(total, 1)]
        });
        vec![Term::Var(total[0])]
    }

    fn call_measure(&mut self, start: Var, var: Var) -> Option<Var> {
        let fits =
            |callee: &Signature| callee.role == Role::Measure && callee.inputs[1] == *self.ty(var);
        let id = PredId(self.env.signatures.iter().position(fits)?);
        let args = vec![Term::Plus(start, 1), Term::Var(var)];
        Some(self.emit(Action::Call(id, args), &[Type::Int])[0])
    }

    /// A number found by following one path into `var`, through at most `depth` further cells.
    fn probe(&mut self, var: Var, depth: usize) -> Var {
        self.switch(var, &[Type::Int], |body, position, fields| {
            let field = (!fields.is_empty()).then(|| *body.dice.pick(&fields));
            vec![match field {
                Some(field) if *body.ty(field) == Type::Int => Term::Var(field),
                Some(field) if depth > 0 && body.ty(field).has_constructors() => {
                    Term::Var(body.probe(field, depth - 1))
                }
                _ => Term::Int(position as i64),
            }]
        })[0]
    }

    /// Prints something that depends on a part of `var`.
    pub fn glance(&mut self, var: Var) {
        let measured = self.dice.chance(55).then(|| self.call_measure(FUEL, var)).flatten();
        let depth = self.dice.between(0, 2);
        let number = measured.unwrap_or_else(|| self.probe(var, depth));
        self.observe(number);
    }

    /// Overwrites some of a term, here or in a callee, and then reads some of it.
    pub fn glance_after_overwrite(&mut self) -> Option<()> {
        let var = self.take(Type::has_constructors)?;
        if self.dice.chance(65) || self.call_on(Some(var)).is_none() {
            self.overwrite_within(var);
        }
        self.glance(var);
        self.retire(var);
        Some(())
    }

    /// Overwrites a term below the top cell of `var`, and prints the result.
    fn overwrite_within(&mut self, var: Var) {
        self.switch(var, &[], |body, _, mut fields| {
            fields.retain(|&field| body.ty(field).has_constructors());
            if !fields.is_empty() {
                let field = *body.dice.pick(&fields);
                if body.depth < 3 && body.dice.chance(30) {
                    body.overwrite_within(field);
                } else {
                    let rebuilt = body.overwrite(field);
                    body.observe(rebuilt);
                }
            }
            Vec::new()
        });
    }

    /// Reads or updates a field by name. The new value is often made from the old one.
    pub fn access_field(&mut self) -> Option<()> {
        let var = self.take(|ty| matches!(ty, Type::Named(id, _) if *id != TypeId::LIST))?;
        let ty = self.ty(var).clone();
        let constructors = self.env.types.constructors(&ty);
        let position = self.constructor(&constructors);
        let place = self.dice.between(0, constructors[position].len().checked_sub(1)?);
        let field = Field(Functor::of(&ty, position), place);
        let inner = &constructors[position][place];

        let only_reads = self.dice.chance(25);
        let outputs = slice::from_ref(if only_reads { inner } else { &ty });
        let access = |body: &mut Self| {
            let get = |body: &mut Self| body.emit(Action::Get(var, field), slice::from_ref(inner));
            if only_reads {
                return get(body);
            }
            let value = if inner.has_constructors() && body.dice.chance(60) {
                let old = get(body)[0];
                let new = body.overwrite(old);
                body.mark_used(new);
                Term::Var(new)
            } else {
                body.term(inner, 1)
            };
            body.emit(Action::Set(var, field, value), outputs)
        };
        if constructors.len() == 1 || self.allowed.can_fail() {
            access(self);
        } else {
            self.or_else(outputs, access);
        }
        Some(())
    }

    /// Passes several fresh terms to one predicate and prints one of them afterwards, so that the
    /// call meets only some of the callee's conditions.
    pub fn call_keeping_one(&mut self) -> Option<()> {
        let terms = |callee: &Signature| -> Vec<Type> {
            callee.inputs.iter().filter(|ty| ty.has_constructors()).cloned().collect()
        };
        let earlier = self.env.signatures.iter().enumerate().take(self.group.0);
        let suits = |callee: &Signature| {
            terms(callee).len() > 1 && !callee.inputs.iter().any(Type::has_param)
        };
        let options: Vec<_> =
            earlier.map(|(id, callee)| ((id, callee), u32::from(suits(callee)))).collect();
        let (id, callee) = self.dice.weighted(&options)?;
        let args: Vec<_> = terms(callee).iter().map(|ty| self.fresh(ty)).collect();
        self.call_where(Some(args[0]), |other, _| other.0 == id)?;
        let kept = *self.dice.pick(&args);
        self.observe(kept);
        args.into_iter().for_each(|arg| self.retire(arg));
        Some(())
    }
}
