//! Goals that put a term in a [carrier](crate::carrier), and overwrite it under one of its names.

use std::slice;

use super::Dice;
use super::body::BodyBuilder;
use crate::carrier::{Carrier, CarrierId, Route};
use crate::program::{Action, Term, Var};
use crate::types::{Functor, Type};

pub fn definitions(dice: &mut Dice, ground: &[Type]) -> Vec<Carrier> {
    let count = dice.between(1, 2);
    let carrier = |_| Carrier {
        route: *dice.pick(&Route::ALL),
        content: dice.pick(ground).clone(),
        hides_clauses: dice.chance(80),
    };
    (0..count).map(carrier).collect()
}

impl BodyBuilder<'_> {
    pub fn unpack(&mut self, carrier: Var, id: CarrierId) -> Var {
        let content = &self.env.types.carriers[id.0].content;
        self.emit(Action::Match(carrier, Functor::Carrier(id)), slice::from_ref(content))[0]
    }

    /// Packs a term or takes a carrier in scope, and may pass the carrier to a predicate. Then, most
    /// often, overwrites the term under one name and reads it under another.
    pub fn carry(&mut self) {
        let id = CarrierId(self.dice.between(0, self.env.types.carriers.len() - 1));
        let ty = Type::Carrier(id);
        let content = &self.env.types.carriers[id.0].content;
        // The variables that hold the term's cells.
        let mut names = Vec::new();
        let existing = self.dice.chance(50).then(|| self.take(|other| *other == ty)).flatten();
        let carrier = existing.unwrap_or_else(|| {
            let old = self.dice.chance(50).then(|| self.take(|other| other == content)).flatten();
            names.push(old.unwrap_or_else(|| self.fresh(content)));
            self.bind(Term::Build(Functor::Carrier(id), vec![Term::Var(names[0])]), &ty)
        });
        if self.dice.chance(25) {
            let results = self.call_on(Some(carrier)).unwrap_or_default();
            names.extend(results.into_iter().filter(|&result| self.ty(result) == content));
        }
        for _ in 0..self.dice.between(usize::from(names.is_empty()), 2) {
            names.push(self.unpack(carrier, id));
        }
        if self.dice.chance(20) {
            return;
        }
        let victim = names.swap_remove(self.dice.between(0, names.len() - 1));
        let rebuilt = self.overwrite(victim);
        self.retire(victim);
        if self.may_have_effects() {
            self.observe(rebuilt);
            names.push(carrier);
            let witness = *self.dice.pick(&names);
            if self.dice.chance(80) {
                self.observe(witness);
            }
            names.into_iter().for_each(|name| self.retire(name));
        }
    }
}
