//! Random type definitions: wrappers, records, trees and mutually recursive unions.

use super::Dice;
use crate::types::{Definition, Type, TypeId, Types};

pub fn definitions(dice: &mut Dice) -> Types {
    let mut polymorphic = vec![true];
    polymorphic.extend((0..dice.between(1, 3)).map(|_| dice.chance(35)));
    let mut types = Types::with_list();
    for id in 1..polymorphic.len() {
        let mut fields = Fields { dice, polymorphic: &polymorphic, id };
        let constructors = match fields.dice.between(0, 9) {
            0 => vec![vec![fields.founded()]],
            1 | 2 => vec![fields.several(2, Fields::founded)],
            3 | 4 => vec![vec![], vec![fields.named(id), fields.founded(), fields.named(id)]],
            5 => vec![vec![fields.founded()], vec![fields.named(id), fields.named(id)]],
            _ => {
                let mut all = vec![fields.several(0, Fields::founded)];
                for _ in 0..fields.dice.between(1, 2) {
                    all.push(fields.several(1, Fields::any));
                }
                all
            }
        };
        types.definitions.push(Definition { polymorphic: polymorphic[id], constructors });
    }
    types
}

/// Draws the field types of definition `id`.
struct Fields<'a> {
    dice: &'a mut Dice,
    polymorphic: &'a [bool],
    id: usize,
}

impl Fields<'_> {
    /// Up to three fields, often of one type so that they can share.
    fn several(&mut self, least: usize, draw: fn(&mut Self) -> Type) -> Vec<Type> {
        let mut fields: Vec<Type> = Vec::new();
        for _ in 0..self.dice.between(least, 3) {
            let repeated = fields.last().filter(|_| self.dice.chance(30)).cloned();
            fields.push(repeated.unwrap_or_else(|| draw(self)));
        }
        fields
    }

    fn element(&self) -> Type {
        if self.polymorphic[self.id] { Type::Param } else { Type::Int }
    }

    fn named(&self, id: usize) -> Type {
        Type::Named(TypeId(id), self.polymorphic[id].then(|| self.element().into()))
    }

    /// A type that has a value even if this definition and the later ones have none yet.
    fn founded(&mut self) -> Type {
        match self.dice.between(0, 9) {
            0..=3 => self.element(),
            4 => Type::Int,
            5 => Type::Tuple(vec![self.element(), Type::Int]),
            6 => Type::list(self.named(self.id)),
            _ => {
                let earlier = self.dice.between(0, self.id - 1);
                self.named(earlier)
            }
        }
    }

    fn any(&mut self) -> Type {
        match self.dice.between(0, 9) {
            0..=2 => self.named(self.id),
            3..=5 => {
                let other = self.dice.between(1, self.polymorphic.len() - 1);
                self.named(other)
            }
            _ => self.founded(),
        }
    }
}

/// The few types that a program's predicates deal in: the ground types, and the types with the
/// parameter. Later types are often built from earlier ones, so that one term can hold another.
pub fn pools(dice: &mut Dice, types: &Types) -> (Vec<Type>, Vec<Type>) {
    let draw = |dice: &mut Dice, inner: Type| {
        if dice.chance(15) {
            let second = if dice.chance(60) { inner.clone() } else { Type::Int };
            return Type::Tuple(vec![inner, second]);
        }
        let id = dice.between(0, types.definitions.len() - 1);
        Type::Named(TypeId(id), types.definitions[id].polymorphic.then(|| inner.into()))
    };
    let mut ground = vec![draw(dice, Type::Int)];
    for _ in 0..dice.between(1, 2) {
        let inner = if dice.chance(75) { dice.pick(&ground).clone() } else { Type::Int };
        ground.push(draw(dice, inner));
    }
    let generalised = ground.iter().filter_map(|ty| match ty {
        Type::Named(id, Some(_)) => Some(Type::Named(*id, Some(Type::Param.into()))),
        Type::Tuple(fields) if fields[0] == fields[1] => Some(Type::Tuple(vec![Type::Param; 2])),
        _ => None,
    });
    let generic = generalised.chain([Type::list(Type::Param)]).collect();
    (ground, generic)
}
