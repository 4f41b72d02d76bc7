//! Getters and setters: procedures that only fetch or replace some places of one input.
//!
//! A place is a path of fields and of keys, such as "the slot for argument 1, in the map in field 2".
//! The library's searches and stores are [stated](super::library). Every other accessor is derived from
//! its code, by following the container through a straight line of unifications and other accessors.
//! [Slots](super::body::slots) uses accessors to match a lookup with the store that follows it.

use ctgc_hlds::{
    ArgNode, Code, Functor, Goal, GoalKind, Mode, Proc, Signature, Step, TypeGraph, VarId,
};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::summary::Callees;

/// The most goals in an accessor.
const MAX_GOALS: usize = 48;
/// The most steps in a place.
pub(super) const MAX_STEPS: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum PlaceStep {
    Field(Functor, u32),
    /// The slot for the key that is this field of an argument, or the argument itself.
    Key(ArgNode),
}

pub(crate) type Place = Vec<PlaceStep>;

/// All that a procedure does with its container. Beyond what is listed, it reads only the cells that
/// lead to the slots, and the keys.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Accessor {
    /// The input, counted from 0.
    pub container: u32,
    /// The outputs that are the term at some place.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gets: Vec<(u32, Place)>,
    /// The output that is the container with these places replaced.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sets: Option<(u32, Vec<Place>)>,
    /// The places inside a slot whose cell is read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub inspects: Vec<Place>,
}

pub(super) fn has_key(place: &[PlaceStep]) -> bool {
    place.iter().any(|step| matches!(step, PlaceStep::Key(_)))
}

impl Accessor {
    /// The accessor that the code amounts to, for the first input that it treats as a container.
    pub(super) fn derive(
        proc: &Proc,
        code: &Code,
        callees: &Callees<'_>,
        types: &mut TypeGraph<'_>,
    ) -> Option<Self> {
        let Signature { params, determinism, existential, .. } = &proc.signature;
        let runs_once = !determinism.leaves_choice() && !proc.memoised && code.foreign.is_none();
        if !runs_once || !existential.is_empty() || code.goal.walk().nth(MAX_GOALS).is_some() {
            return None;
        }
        let args = || code.head.iter().copied().zip(params).zip(0..);
        let inputs = || args().filter(|((_, param), _)| param.mode == Mode::In);
        let mut containers = inputs().filter_map(|((var, param), container)| {
            if types.table().definition(param.ty).is_none() && param.ty.args().is_empty() {
                return None;
            }
            let arguments = inputs().map(|((var, _), arg)| (var, ArgNode::new(arg, Vec::new())));
            let mut walk = Walk {
                code,
                callees,
                types,
                derived: FxHashMap::from_iter([(var, Derived::Part(Place::new()))]),
                arguments: arguments.collect(),
                inspects: Vec::new(),
            };
            walk.has_cells(var).then_some(())?;
            walk.goal(&code.goal)?;
            let mut accessor = Self { container, ..Self::default() };
            for ((var, _), arg) in args().filter(|((_, param), _)| param.mode == Mode::Out) {
                match walk.derived.remove(&var).filter(|_| walk.has_cells(var)) {
                    None => {}
                    Some(Derived::Part(place)) if !place.is_empty() => {
                        accessor.gets.push((arg, place))
                    }
                    Some(Derived::Changed { base, replaced })
                        if base.is_empty() && accessor.sets.is_none() =>
                    {
                        accessor.sets = Some((arg, replaced));
                    }
                    Some(_) => return None,
                }
            }
            accessor.inspects = walk.inspects;
            let is_useful = !accessor.gets.is_empty() || accessor.sets.is_some();
            (is_useful && accessor.is_well_formed(&proc.signature)).then_some(accessor)
        });
        containers.next()
    }

    fn places(&self) -> impl Iterator<Item = &Place> {
        let replaced = self.sets.iter().flat_map(|(_, places)| places);
        self.gets.iter().map(|(_, place)| place).chain(replaced).chain(&self.inspects)
    }

    /// Whether the accessor names only arguments that the signature has, in their modes.
    pub(super) fn is_well_formed(&self, signature: &Signature) -> bool {
        let has =
            |arg: u32, mode| signature.params.get(arg as usize).is_some_and(|it| it.mode == mode);
        let is_sound = |step: &PlaceStep| match step {
            PlaceStep::Field(functor, index) => *index < functor.arity(),
            PlaceStep::Key(key) => has(key.arg, Mode::In),
        };
        has(self.container, Mode::In)
            && self.gets.iter().all(|&(arg, _)| has(arg, Mode::Out))
            && self.sets.iter().all(|&(arg, _)| has(arg, Mode::Out))
            && self.places().all(|place| place.len() <= MAX_STEPS && place.iter().all(is_sound))
    }
}

/// What a variable has to do with the container.
#[derive(Clone)]
enum Derived {
    /// The variable is the term at this place.
    Part(Place),
    /// The variable is the term at `base`, with the places in `replaced` changed. All places start
    /// at the container.
    Changed { base: Place, replaced: Vec<Place> },
}

impl Derived {
    fn base(&self) -> &Place {
        let (Self::Part(base) | Self::Changed { base, .. }) = self;
        base
    }

    fn replaced(&self) -> &[Place] {
        match self {
            Self::Part(_) => &[],
            Self::Changed { replaced, .. } => replaced,
        }
    }
}

/// Each method gives `None` if the goal does anything else with the container.
struct Walk<'a, 't> {
    code: &'a Code,
    callees: &'a Callees<'a>,
    types: &'a mut TypeGraph<'t>,
    derived: FxHashMap<VarId, Derived>,
    /// The variables that are an input or a field of one, and so can serve as keys.
    arguments: FxHashMap<VarId, ArgNode>,
    inspects: Vec<Place>,
}

impl Walk<'_, '_> {
    fn goal(&mut self, goal: &Goal) -> Option<()> {
        match &goal.kind {
            GoalKind::Conj(goals) => goals.iter().try_for_each(|goal| self.goal(goal)),
            GoalKind::IfThenElse { cond, then, otherwise } if self.never_succeeds(otherwise) => {
                self.leaves_alone(otherwise)?;
                self.goal(cond)?;
                self.goal(then)
            }
            &GoalKind::Assign { to, from } => {
                self.derived.extend(self.derived.get(&from).map(|it| (to, it.clone())));
                self.arguments.extend(self.arguments.get(&from).map(|it| (to, it.clone())));
                Some(())
            }
            GoalKind::Deconstruct { var, functor, args } => self.deconstruct(*var, *functor, args),
            GoalKind::Construct { var, functor, args, .. } => self.construct(*var, *functor, args),
            GoalKind::Call { proc, args, .. } => match &self.callees.get(*proc).accessor {
                Some(callee) if self.derived.contains_key(&args[callee.container as usize]) => {
                    self.call(callee, args)
                }
                _ => self.leaves_alone(goal),
            },
            _ => self.leaves_alone(goal),
        }
    }

    fn deconstruct(&mut self, var: VarId, functor: Functor, args: &[VarId]) -> Option<()> {
        if let Some(whole) = self.arguments.get(&var).cloned() {
            for (&arg, index) in args.iter().zip(0..) {
                let path = [&whole.path[..], &[Step::Field(functor, index)]].concat();
                self.arguments.insert(arg, ArgNode::new(whole.arg, path));
            }
        }
        let place = match self.derived.get(&var) {
            None => return Some(()),
            Some(Derived::Part(place)) => place.clone(),
            Some(Derived::Changed { .. }) => return None,
        };
        for (&arg, index) in args.iter().zip(0..) {
            self.derived.insert(arg, Derived::Part(field(&place, functor, index)));
        }
        self.inspect(place);
        Some(())
    }

    /// A term that has parts of the container must have each part where the container has it.
    fn construct(&mut self, var: VarId, functor: Functor, args: &[VarId]) -> Option<()> {
        let base = args.iter().zip(0..).find_map(|(arg, index)| {
            let (last, base) = self.derived.get(arg)?.base().split_last()?;
            (*last == PlaceStep::Field(functor, index)).then(|| base.to_vec())
        });
        let mut replaced = Vec::new();
        for (&arg, index) in args.iter().zip(0..) {
            let place = base.as_ref().map(|base| field(base, functor, index));
            let has_cells = self.has_cells(arg);
            match self.derived.get(&arg) {
                Some(part) if Some(part.base()) == place.as_ref() => {
                    replaced.extend_from_slice(part.replaced());
                }
                Some(_) if has_cells => return None,
                _ => replaced.extend(place.filter(|_| has_cells)),
            }
        }
        if let Some(base) = base {
            let definition = self.types.table().definition(self.code.var(var).ty);
            definition.is_none_or(|it| !it.has_own_comparison()).then_some(())?;
            self.derived.insert(var, Derived::Changed { base, replaced });
        }
        Some(())
    }

    fn call(&mut self, callee: &Accessor, args: &[VarId]) -> Option<()> {
        let container = args[callee.container as usize];
        let others = args.iter().filter(|&&arg| arg != container);
        others.into_iter().all(|&arg| !self.holds_a_part(arg)).then_some(())?;
        let whole = self.derived[&container].clone();
        let here = |walk: &Self, place: &Place| -> Option<Place> {
            let steps = place.iter().map(|step| match step {
                PlaceStep::Field(..) => Some(step.clone()),
                PlaceStep::Key(key) => {
                    let own = walk.arguments.get(&args[key.arg as usize])?;
                    Some(PlaceStep::Key(ArgNode::new(own.arg, [&own.path[..], &key.path].concat())))
                }
            });
            whole.base().iter().cloned().map(Some).chain(steps).collect()
        };
        for (arg, place) in &callee.gets {
            matches!(whole, Derived::Part(_)).then_some(())?;
            let place = here(self, place)?;
            self.derived.insert(args[*arg as usize], Derived::Part(place));
        }
        if let Some((arg, places)) = &callee.sets {
            let mut replaced = whole.replaced().to_vec();
            for place in places {
                replaced.push(here(self, place)?);
            }
            let changed = Derived::Changed { base: whole.base().clone(), replaced };
            self.derived.insert(args[*arg as usize], changed);
        }
        for place in &callee.inspects {
            self.inspect(here(self, place)?);
        }
        // The callee reads the cells on its way to each of its places.
        for place in callee.places() {
            let mut above = here(self, place)?;
            above.pop();
            self.inspect(above);
        }
        Some(())
    }

    fn inspect(&mut self, place: Place) {
        if has_key(&place) && !self.inspects.contains(&place) {
            self.inspects.push(place);
        }
    }

    fn leaves_alone(&mut self, goal: &Goal) -> Option<()> {
        goal.walk().flat_map(Goal::vars).all(|var| !self.holds_a_part(var)).then_some(())
    }

    fn holds_a_part(&mut self, var: VarId) -> bool {
        self.derived.contains_key(&var) && self.has_cells(var)
    }

    fn has_cells(&mut self, var: VarId) -> bool {
        self.types.has_cells(self.code.var(var).ty)
    }

    fn never_succeeds(&self, goal: &Goal) -> bool {
        match &goal.kind {
            GoalKind::Conj(goals) => goals.iter().any(|goal| self.never_succeeds(goal)),
            GoalKind::Disj(goals) => goals.is_empty(),
            GoalKind::Call { proc, .. } => {
                !self.callees.get(*proc).signature.determinism.can_succeed()
            }
            _ => false,
        }
    }
}

fn field(place: &[PlaceStep], functor: Functor, index: u32) -> Place {
    [place, &[PlaceStep::Field(functor, index)]].concat()
}
