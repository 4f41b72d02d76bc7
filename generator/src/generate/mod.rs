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

use self::body::BodyBuilder;
use self::goals::Feature;
use crate::carrier::CarrierId;
use crate::dice::Dice;
use crate::program::{Determinism, PredId, Program, Role, Signature};
use crate::types::{Type, Types};

impl Program {
    /// The program for `seed`, which ends quickly and prints something.
    pub fn generate(seed: u64) -> Self {
        let mut dice = Dice::new(seed);
        loop {
            let program = attempt(&mut dice);
            if program.predict().is_some_and(|prediction| !prediction.output.is_empty()) {
                return program;
            }
        }
    }
}

/// What the bodies of one program can use.
struct Environment {
    types: Types,
    /// The ground types that arguments are drawn from.
    ground: Vec<Type>,
    /// The types with the parameter that arguments are drawn from.
    generic: Vec<Type>,
    mutables: Vec<Type>,
    thrown: Type,
    /// The predicates that exist so far.
    signatures: Vec<Signature>,
    /// How often to try each kind of goal.
    weights: Vec<(Feature, u32)>,
    /// How readily a variable is used again, where 20 is as readily as a new one.
    repeats: u32,
    /// How often, in percent, code is made to invite one wrong reuse and do nothing else.
    focus: u32,
}

impl Environment {
    fn has(&self, feature: Feature) -> bool {
        has(&self.weights, feature)
    }

    /// Whether `ty` may stand for a type parameter.
    fn admits(&self, ty: &Type) -> bool {
        match self.has(Feature::Method) {
            true => ty.has_instance(),
            false => !matches!(ty, Type::Func(..) | Type::Existential | Type::Carrier(_)),
        }
    }
}

/// A random program, which may take too long or print nothing.
fn attempt(dice: &mut Dice) -> Program {
    let types = types::definitions(dice);
    let (mut ground, generic) = types::pools(dice, &types);
    let has_theme = dice.chance(60);
    if has_theme {
        ground.drain(..dice.between(0, ground.len() - 1));
    }
    let weights = if has_theme { Feature::theme(dice) } else { Feature::weights(dice) };
    let mutables = if has(&weights, Feature::Mutable) { dice.between(1, 2) } else { 0 };
    let mut env = Environment {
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

    if env.has(Feature::Box) && mutables > 0 {
        env.mutables[0] = Type::Existential;
    }
    if env.has(Feature::Carry) {
        env.types.carriers = carriers::definitions(dice, &env.ground);
    }

    let mut preds = Vec::new();
    let mut module = dice.between(0, 2);
    if env.has(Feature::Method) {
        env.signatures = classes::signatures(dice, &env);
        let pred =
            |signature: &Signature| BodyBuilder::pred(dice, &env, signature.clone(), PredId(0));
        preds.extend(env.signatures.iter().map(pred));
    }
    if env.has(Feature::Glance) {
        for ty in env.ground.clone() {
            let signature = partial::measure(ty, module);
            let id = PredId(preds.len());
            env.signatures.push(signature.clone());
            preds.push(BodyBuilder::pred(dice, &env, signature, id));
        }
    }
    for _ in 0..dice.between(3, 5) {
        let group = recursive_group(dice, &env, module);
        let first = PredId(preds.len());
        env.signatures.extend(group.iter().cloned());
        preds.extend(
            group.into_iter().map(|signature| BodyBuilder::pred(dice, &env, signature, first)),
        );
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
        preds.push(BodyBuilder::pred(dice, &env, signature, id));
    }

    let Environment { types, mutables, thrown, .. } = env;
    let first_value = |ty: Type| {
        let value = types.simplest(&ty).expect("a ground type has a ground term");
        (ty, value)
    };
    let mutables = mutables.into_iter().map(first_value).collect();
    let declares_field_functions = dice.chance(35);
    let has_superclasses = dice.chance(50);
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

/// The signatures of predicates that may call each other. They descend into the same type, and may
/// lie in two modules.
fn recursive_group(dice: &mut Dice, env: &Environment, module: usize) -> Vec<Signature> {
    let polymorphic = dice.chance(if env.has(Feature::Method) { 60 } else { 25 });
    let pool = if polymorphic { &env.generic } else { &env.ground };
    let subject = dice.pick(pool);
    let memoised = env.has(Feature::Memo) && !polymorphic && dice.chance(20 + env.focus / 2);
    let size = if memoised { 1 } else { *dice.pick(&[1, 1, 1, 2, 2, 3]) };
    let takes_closures = env.has(Feature::Apply) && !memoised;
    let fields = [env.types.constructors(subject).concat(), vec![subject.clone()]].concat();
    let signature = |_| {
        let other = |dice: &mut Dice| match dice.between(0, 9) {
            0..=2 if env.has(Feature::Box) && !memoised => Type::Existential,
            0..=3 if env.has(Feature::Carry) && !memoised => {
                Type::Carrier(CarrierId(dice.between(0, env.types.carriers.len() - 1)))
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
        let least = usize::from(env.has(Feature::Keep) || takes_closures);
        inputs.extend((0..least.max(*dice.pick(&[0, 1, 1, 2]))).map(|_| other(dice)));
        inputs.extend(polymorphic.then_some(Type::Param));
        let mut outputs = vec![if dice.chance(75) { subject.clone() } else { other(dice) }];
        outputs.extend(dice.chance(35).then(|| other(dice)));
        let retries = u32::from(env.has(Feature::Or) && !memoised);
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

fn has(weights: &[(Feature, u32)], wanted: Feature) -> bool {
    weights.iter().any(|&(feature, _)| feature == wanted)
}
