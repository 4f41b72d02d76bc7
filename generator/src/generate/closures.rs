//! Goals that make and apply closures. Most closures are built by one goal, so that specialisation
//! knows them wherever they are passed.

use super::body::BodyBuilder;
use crate::program::Determinism::Det;
use crate::program::{Action, Term, Var};
use crate::types::Type;

impl BodyBuilder<'_> {
    /// A function that may apply a captured closure, overwrite its argument, or do anything.
    pub fn lambda(&mut self, from: &Type, to: &Type) -> Term {
        let takes_argument = |ty: &Type| matches!(ty, Type::Func(input, _) if **input == *from);
        let captured = self.peek(takes_argument).filter(|_| self.dice.chance(70));
        self.scoped(|body| {
            let param = body.declare(from);
            let block = body.block(Det, |body| {
                match captured {
                    Some(closure) => _ = body.apply(closure),
                    None if from.has_constructors() && body.dice.chance(35) => {
                        body.overwrite(param);
                    }
                    None => body.some_goals(0, 2),
                }
                vec![body.term(to, 1)]
            });
            Term::Lambda(param, block.into())
        })
    }

    pub fn apply(&mut self, closure: Var) -> Var {
        let Type::Func(from, to) = self.ty(closure).clone() else { return closure };
        let arg = self.term(&from, 1);
        self.emit(Action::Apply(closure, arg), &[*to])[0]
    }

    /// Applies a closure or passes it on, or, if blocks may nest, makes a closure that gives a
    /// `result`.
    pub fn use_closure(&mut self, result: Type, nests: bool) -> Option<()> {
        let existing = self.take(Type::is_closure);
        let ty = match existing {
            Some(closure) if self.dice.chance(65) => {
                if self.dice.chance(60) || self.call_on(Some(closure)).is_none() {
                    self.apply(closure);
                }
                return Some(());
            }
            _ if !nests => return None,
            Some(closure) if self.dice.chance(60) => self.ty(closure).clone(),
            _ => {
                let from = if self.dice.chance(30) { Type::Int } else { self.some_type() };
                let to = if self.dice.chance(30) { from.clone() } else { result };
                Type::Func(from.into(), to.into())
            }
        };
        let closure = self.bind_new(&ty, 0);
        if self.call_on(Some(closure)).is_none() && self.dice.chance(self.env.focus) {
            self.apply(closure);
        }
        Some(())
    }
}
