//! Makes a program from a seed.
//!
//! A wrong reuse needs a cell that is taken apart, a construction that fits it, and one more way
//! to reach it. So a program has few types, mostly uses each variable once, and now and then uses
//! one again. Each program also leaves out many kinds of goal, so that the others meet more often.

mod body;
mod calls;
mod carriers;
mod classes;
mod closures;
mod goals;
mod hazards;
mod parallel;
mod partial;
mod rebuild;
mod types;

use fastrand::Rng;

use self::body::Body;
use self::goals::Kind;
use crate::carrier::CarrierId;
use crate::program::{Determinism, PredId, Program, Role, Signature};
use crate::types::{Type, Types};

impl Program {
    /// The program for `seed`. It ends quickly and prints something.
    pub fn generate(seed: u64) -> Self {
        let mut dice = Dice(Rng::with_seed(seed));
        loop {
            let program = attempt(&mut dice);
            if program.predict().is_some_and(|prediction| !prediction.output.is_empty()) {
                return program;
            }
        }
    }
}

/// What the bodies of one program can use.
struct World {
    types: Types,
    /// The ground types, and those with the parameter, that arguments are drawn from.
    ground: Vec<Type>,
    generic: Vec<Type>,
    mutables: Vec<Type>,
    thrown: Type,
    /// The predicates that exist so far.
    signatures: Vec<Signature>,
    /// How often to try each kind of goal.
    weights: Vec<(Kind, u32)>,
    /// How readily a variable is used again, where 20 is as readily as a new one.
    repeats: u32,
    /// How often, in percent, code is made to invite one wrong reuse and do nothing else.
    focus: u32,
}

impl World {
    fn has(&self, kind: Kind) -> bool {
        has(&self.weights, kind)
    }

    /// Whether `ty` may stand for a type parameter.
    fn admits(&self, ty: &Type) -> bool {
        match self.has(Kind::Method) {
            true => ty.has_instance(),
            false => !matches!(ty, Type::Func(..) | Type::Existential | Type::Carrier(_)),
        }
    }
}

fn attempt(dice: &mut Dice) -> Program {
    let types = types::definitions(dice);
    let (mut ground, generic) = types::pools(dice, &types);
    let has_theme = dice.chance(60);
    if has_theme {
        ground.drain(..dice.between(0, ground.len() - 1));
    }
    let weights = if has_theme { Kind::theme(dice) } else { Kind::weights(dice) };
    let mutables = if has(&weights, Kind::Mutable) { dice.between(1, 2) } else { 0 };
    let mut world = World {
        mutables: (0..mutables).map(|_| dice.pick(&ground).clone()).collect(),
        thrown: dice.pick(&ground).clone(),
        weights,
        focus: if has_theme { 80 } else { 15 },
        repeats: *dice.pick(&[1, 3, 3, 8]),
        signatures: Vec::new(),
        types,
        ground,
        generic,
    };

    if world.has(Kind::Box) && mutables > 0 {
        world.mutables[0] = Type::Existential;
    }
    if world.has(Kind::Carry) {
        world.types.carriers = carriers::definitions(dice, &world.ground);
    }

    let mut preds = Vec::new();
    let mut module = dice.between(0, 2);
    if world.has(Kind::Method) {
        world.signatures = classes::signatures(dice, &world);
        let pred = |signature: &Signature| Body::pred(dice, &world, signature.clone(), PredId(0));
        preds.extend(world.signatures.iter().map(pred));
    }
    if world.has(Kind::Glance) {
        for ty in world.ground.clone() {
            let (signature, id) = (partial::measure(ty, module), PredId(preds.len()));
            world.signatures.push(signature.clone());
            preds.push(Body::pred(dice, &world, signature, id));
        }
    }
    for _ in 0..dice.between(3, 5) {
        let group = recursive_group(dice, &world, module);
        let first = PredId(preds.len());
        world.signatures.extend(group.iter().cloned());
        preds.extend(group.into_iter().map(|signature| Body::pred(dice, &world, signature, first)));
        module = module.saturating_sub(usize::from(dice.chance(40)));
    }
    let mut scenarios = Vec::new();
    for _ in 0..dice.between(4, 6) {
        let signature = Signature {
            inputs: vec![Type::Int],
            outputs: Vec::new(),
            determinism: Determinism::Det,
            role: Role::Scenario,
            module: 0,
        };
        let id = PredId(preds.len());
        // A second run meets what the first has left in memo tables and mutables.
        scenarios.extend(vec![(id, dice.between(1, 4) as i64); dice.between(1, 2)]);
        preds.push(Body::pred(dice, &world, signature, id));
    }

    let World { types, mutables, thrown, .. } = world;
    let first_value = |ty: Type| {
        let value = types.simplest(&ty).expect("a ground type has a ground term");
        (ty, value)
    };
    let mutables = mutables.into_iter().map(first_value).collect();
    let (declares_field_functions, has_superclasses) = (dice.chance(35), dice.chance(50));
    Program {
        types,
        mutables,
        thrown,
        preds,
        scenarios,
        declares_field_functions,
        has_superclasses,
    }
}

/// Predicates that may call each other. They start from the same type, and may lie in two modules.
fn recursive_group(dice: &mut Dice, world: &World, module: usize) -> Vec<Signature> {
    let polymorphic = dice.chance(if world.has(Kind::Method) { 60 } else { 25 });
    let pool = if polymorphic { &world.generic } else { &world.ground };
    let subject = dice.pick(pool);
    let memoised = world.has(Kind::Memo) && !polymorphic && dice.chance(20 + world.focus / 2);
    let size = if memoised { 1 } else { *dice.pick(&[1, 1, 1, 2, 2, 3]) };
    let takes_closures = world.has(Kind::Apply) && !memoised;
    let fields = [world.types.constructors(subject).concat(), vec![subject.clone()]].concat();
    let signature = |_| {
        let other = |dice: &mut Dice| match dice.between(0, 9) {
            0..=2 if world.has(Kind::Box) && !memoised => Type::Existential,
            0..=3 if world.has(Kind::Carry) && !memoised => {
                Type::Carrier(CarrierId(dice.between(0, world.types.carriers.len() - 1)))
            }
            0..=4 => subject.clone(),
            5 if takes_closures => {
                Type::Func(dice.pick(pool).clone().into(), subject.clone().into())
            }
            6..=8 if takes_closures => {
                let field = dice.pick(&fields).clone();
                Type::Func(field.clone().into(), field.into())
            }
            _ => dice.pick(pool).clone(),
        };
        let mut inputs = vec![Type::Int];
        inputs.extend(dice.chance(85).then(|| subject.clone()));
        let least = usize::from(world.has(Kind::Keep) || takes_closures);
        inputs.extend((0..least.max(*dice.pick(&[0, 1, 1, 2]))).map(|_| other(dice)));
        inputs.extend(polymorphic.then_some(Type::Param));
        let mut outputs = vec![if dice.chance(75) { subject.clone() } else { other(dice) }];
        outputs.extend(dice.chance(35).then(|| other(dice)));
        let retries = u32::from(world.has(Kind::Or) && !memoised);
        let determinism = dice.weighted(&[
            (Determinism::Det, 6),
            (Determinism::Semidet, 2),
            (Determinism::Multi, 5 * retries),
            (Determinism::Nondet, retries),
        ]);
        Signature {
            inputs,
            outputs,
            determinism: determinism.unwrap_or(Determinism::Det),
            role: if memoised { Role::Memoised } else { Role::Ordinary },
            module: module + usize::from(dice.chance(10)),
        }
    };
    (0..size).map(signature).collect()
}

fn has(weights: &[(Kind, u32)], wanted: Kind) -> bool {
    weights.iter().any(|&(kind, _)| kind == wanted)
}

/// The source of every choice. It draws fixed-width numbers, so a seed means the same everywhere.
struct Dice(Rng);

impl Dice {
    fn between(&mut self, least: usize, most: usize) -> usize {
        self.0.u32(least as u32..=most as u32) as usize
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.0.u32(..100) < percent
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.between(0, items.len() - 1)]
    }

    fn weighted<T: Clone>(&mut self, items: &[(T, u32)]) -> Option<T> {
        let total: u32 = items.iter().map(|item| item.1).sum();
        let point = self.0.u32(..total.max(1));
        let mut passed = 0;
        let found = items.iter().find(|item| {
            passed += item.1;
            point < passed
        });
        found.map(|item| item.0.clone())
    }
}
