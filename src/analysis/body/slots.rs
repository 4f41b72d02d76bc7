//! Look up, change, store back.
//!
//! ```text
//! map.lookup(M0, K, V0), V0 => stats(A, B), V <= stats(B, A), map.set(K, V, M0, M)
//! ```
//!
//! Selectors cannot tell one value of a map from another, so the store seems to keep V0 live. But the
//! store never follows the slot for K. So the analysis gives the store a *twin* of M0, which stands
//! for M0 without that slot, and which exists in the analysis only:
//!
//! * The lookup binds V0 and the twin together, as a deconstruction binds a head and a tail. Each is
//!   paired with M0, and they are paired with each other only if M0 shares within itself.
//! * A goal gets the twin if it is *blind* to the slot: it replaces the slot, or hands the container on
//!   to goals that are all blind. Every other goal keeps M0, and so keeps V0 live. That covers the else
//!   branch, the handler and the retry of any goal in between that fails or throws.
//! * A path that comes to a blind goal without the lookup has the twin as a plain copy of M0.
//!
//! The terms that M0 was fetched from get twins too, since a setter may fetch M0 from them again.

use ctgc_hlds::{ArgNode, Code, Functor, Goal, GoalKind, Point, Step, TypeGraph, VarId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::keys::{ValueNumber, Values, is_lawful_key};
use crate::analysis::accessor::{Accessor, MAX_STEPS, PlaceStep, has_key};
use crate::analysis::liveness::data_flow::DataFlows;
use crate::analysis::summary::Summary;

/// How many goals the search for blind goals may try in one body.
const MAX_TRIES: u32 = 4096;

/// A container without one of its slots.
pub(in crate::analysis) struct Twin {
    pub container: VarId,
    /// The goals that get the twin in place of the container.
    pub users: Vec<Point>,
    /// The goal before which the twin is first bound, as a copy of the container. Every path to a
    /// lookup or a user passes that goal.
    pub birth: Point,
    /// The calls that look the slot up, each with the fields that lead from this container to the
    /// container that the call is given.
    pub lookups: Vec<(Point, Vec<Step>)>,
}

/// A step of a place, with its key as a value of this body.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SlotStep {
    Field(Functor, u32),
    /// `None` if equal keys may not lead to one slot.
    Key(Option<ValueNumber>),
}

impl SlotStep {
    fn may_be(self, other: Self) -> bool {
        self == other || matches!((self, other), (Self::Key(_), Self::Key(_)))
    }
}

/// Whether the two places may agree as far as the shorter one goes.
fn may_overlap(a: &[SlotStep], b: &[SlotStep]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.may_be(*b))
}

/// What some goals do about a slot that they never follow.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Blind {
    Ignores,
    /// A store replaces the slot. Only then does a twin say more than the need for other fields does.
    Stores,
}

/// The twins of a body. `callees` is indexed by program point.
pub(in crate::analysis) fn twins(
    code: &Code,
    goals: &[&Goal],
    flows: &DataFlows,
    callees: &[Option<&Summary>],
    types: &mut TypeGraph<'_>,
) -> Vec<Twin> {
    let accessors = || callees.iter().filter_map(|&callee| callee?.accessor.as_ref());
    let mut replaced = accessors().flat_map(|it| &it.sets).flat_map(|(_, places)| places);
    if !replaced.any(|place| has_key(place))
        || !accessors().any(|it| looked_up(it).is_some())
        || goals.iter().any(|goal| matches!(goal.kind, GoalKind::Parallel(_)))
    {
        return Vec::new();
    }
    let mut binders = vec![SmallVec::new(); code.vars.len()];
    let mut readers = vec![Vec::new(); code.vars.len()];
    for goal in goals {
        let flow = flows.of(goal.point);
        flow.binds.iter().for_each(|var| binders[var.index()].push(goal.point));
        flow.reads.iter().for_each(|var| readers[var.index()].push(goal.point));
    }
    let mut search = Search {
        code,
        goals,
        callees,
        types,
        values: Values::new(code, goals, &binders, callees),
        binders,
        readers,
        twins: Vec::new(),
        slots: FxHashMap::default(),
        twin_at: FxHashMap::default(),
        tries_left: MAX_TRIES,
    };
    goals.iter().for_each(|goal| _ = search.lookup(goal));
    let Search { mut twins, binders, .. } = search;
    twins.retain_mut(|twin| {
        let lookups = twin.lookups.iter().map(|&(call, _)| call);
        let last = lookups.chain(twin.users.iter().copied()).max().unwrap_or(twin.birth);
        twin.birth = dominator(&code.goal, twin.birth, last);
        binders[twin.container.index()].iter().all(|&binder| binder < twin.birth)
    });
    twins
}

/// The place inside a slot that holds all that a getter gives.
fn looked_up(getter: &Accessor) -> Option<&[PlaceStep]> {
    let places = || getter.gets.iter().map(|(_, place)| place);
    let outermost = places().min_by_key(|place| place.len())?;
    let holds_all = places().all(|place| place.starts_with(outermost));
    (holds_all && has_key(outermost) && getter.sets.is_none()).then_some(outermost)
}

/// A goal that holds the goal at `first`, and that every path to a goal up to `last` has entered.
fn dominator(mut goal: &Goal, first: Point, last: Point) -> Point {
    loop {
        let parts = goal.children();
        let part_with = |point| parts.partition_point(|part| part.point <= point).checked_sub(1);
        let Some((from, to)) = part_with(first).zip(part_with(last)) else { return goal.point };
        let is_in_sequence = match goal.kind {
            GoalKind::Conj(_) => true,
            GoalKind::IfThenElse { .. } => (from, to) == (0, 1),
            _ => false,
        };
        if from != to && !is_in_sequence {
            return goal.point;
        }
        goal = parts[from];
        if from != to {
            // From here on, the twin must outlast the goal, and only a conjunction's bindings do.
            while let GoalKind::Conj(goals) = &goal.kind {
                goal = &goals[goals.partition_point(|part| part.point <= first) - 1];
            }
            return goal.point;
        }
    }
}

struct Search<'a, 't> {
    code: &'a Code,
    goals: &'a [&'a Goal],
    callees: &'a [Option<&'a Summary>],
    types: &'a mut TypeGraph<'t>,
    values: Values,
    /// Indexed by variable: the goals that bind the variable, and the goals that read it.
    binders: Vec<SmallVec<[Point; 1]>>,
    readers: Vec<Vec<Point>>,
    twins: Vec<Twin>,
    /// The index in `twins` for each container and slot.
    slots: FxHashMap<(VarId, Vec<SlotStep>), usize>,
    /// The index in `twins` for each user and container.
    twin_at: FxHashMap<(Point, VarId), usize>,
    tries_left: u32,
}

impl<'a> Search<'a, '_> {
    /// If the goal is a lookup, gives twins to its container and to the terms above that container.
    fn lookup(&mut self, goal: &Goal) -> Option<()> {
        let (getter, args) = self.accessor(goal.point)?;
        let slot = self.place(looked_up(getter)?, args);
        let is_known = |step: &SlotStep| match *step {
            SlotStep::Field(..) => true,
            SlotStep::Key(key) => key.is_some_and(|it| self.values.is_fixed_before(it, goal.point)),
        };
        slot.iter().all(is_known).then_some(())?;
        let mut container = args[getter.container as usize];
        let mut reader = goal.point;
        let mut fields = Vec::new();
        // A goal that has another twin already does not read the container itself.
        while !self.twin_at.contains_key(&(reader, container)) && fields.len() < MAX_STEPS {
            self.add_twin(container, goal.point, &fields, &slot);
            let [binder] = self.binders[container.index()][..] else { break };
            let (whole, path) = self.fetched_from(container, binder)?;
            fields.splice(0..0, path);
            (container, reader) = (whole, binder);
        }
        Some(())
    }

    fn add_twin(
        &mut self,
        container: VarId,
        lookup: Point,
        fields: &[(Functor, u32)],
        slot: &[SlotStep],
    ) {
        let above = fields.iter().map(|&(functor, index)| SlotStep::Field(functor, index));
        let key = (container, Vec::from_iter(above.chain(slot.iter().copied())));
        let path = fields.iter().map(|&(functor, index)| Step::Field(functor, index)).collect();
        if let Some(&known) = self.slots.get(&key) {
            return self.twins[known].lookups.push((lookup, path));
        }
        let mut users = self.readers[container.index()].clone();
        users.retain(|&user| {
            user > lookup
                && !self.twin_at.contains_key(&(user, container))
                && self.blind(user, container, &key.1) == Some(Blind::Stores)
        });
        if !users.is_empty() {
            let index = self.twins.len();
            self.twin_at.extend(users.iter().map(|&user| ((user, container), index)));
            self.slots.insert(key, index);
            self.twins.push(Twin {
                container,
                users,
                birth: lookup,
                lookups: vec![(lookup, path)],
            });
        }
    }

    /// The variable from which the goal at `binder` fetches `var`, and the fields on the way.
    fn fetched_from(&self, var: VarId, binder: Point) -> Option<(VarId, Vec<(Functor, u32)>)> {
        match &self.goals[binder.index()].kind {
            GoalKind::Assign { from, .. } => Some((*from, Vec::new())),
            GoalKind::Deconstruct { var: whole, functor, args } => {
                Some((*whole, vec![(*functor, args.iter().position(|&arg| arg == var)? as u32)]))
            }
            _ => {
                let (getter, args) = self.accessor(binder)?;
                let (_, place) = getter.gets.iter().find(|(arg, _)| args[*arg as usize] == var)?;
                let fields = place.iter().map(|step| match *step {
                    PlaceStep::Field(functor, index) => Some((functor, index)),
                    PlaceStep::Key(_) => None,
                });
                Some((args[getter.container as usize], fields.collect::<Option<_>>()?))
            }
        }
    }

    /// `None` unless the goal, and all that it hands `var` on to, are blind to the slot of `var`.
    fn blind(&mut self, point: Point, var: VarId, slot: &[SlotStep]) -> Option<Blind> {
        self.tries_left = self.tries_left.checked_sub(1)?;
        match &self.goals[point.index()].kind {
            GoalKind::Switch { .. } => Some(Blind::Ignores),
            GoalKind::Assign { to, .. } => self.all_blind(*to, slot),
            GoalKind::Deconstruct { functor, args, .. } => match slot.split_first()? {
                (SlotStep::Field(own, index), rest) if own == functor => {
                    self.all_blind(args[*index as usize], rest)
                }
                (SlotStep::Field(..), _) => Some(Blind::Ignores),
                (SlotStep::Key(_), _) => None,
            },
            GoalKind::Construct { var: built, functor, args, .. } => {
                let definition = self.types.table().definition(self.code.var(*built).ty);
                definition.is_none_or(|it| !it.has_own_comparison()).then_some(())?;
                let index = args.iter().position(|&arg| arg == var)? as u32;
                self.all_blind(*built, &[&[SlotStep::Field(*functor, index)], slot].concat())
            }
            _ => self.blind_call(point, var, slot),
        }
    }

    fn blind_call(&mut self, point: Point, var: VarId, slot: &[SlotStep]) -> Option<Blind> {
        let (callee, args) = self.accessor(point)?;
        (args[callee.container as usize] == var).then_some(())?;
        for place in &callee.inspects {
            let place = self.place(place, args);
            (place.len() < slot.len() || !may_overlap(&place, slot)).then_some(())?;
        }
        let mut found = Blind::Ignores;
        for (output, place) in &callee.gets {
            let place = self.place(place, args);
            if may_overlap(&place, slot) {
                found =
                    found.max(self.all_blind(args[*output as usize], slot.get(place.len()..)?)?);
            }
        }
        if let Some((output, places)) = &callee.sets {
            let places: Vec<_> = places.iter().map(|place| self.place(place, args)).collect();
            // The keys of `slot` are known, so a place that is equal to its start has known keys too.
            found = found.max(match places.iter().find(|place| slot.starts_with(place)) {
                Some(place) if place.iter().any(|it| matches!(it, SlotStep::Key(_))) => {
                    Blind::Stores
                }
                Some(_) => Blind::Ignores,
                None => self.all_blind(args[*output as usize], slot)?,
            });
        }
        Some(found)
    }

    fn all_blind(&mut self, var: VarId, slot: &[SlotStep]) -> Option<Blind> {
        if slot.is_empty() || slot.len() > MAX_STEPS || self.code.head.contains(&var) {
            return None;
        }
        (0..self.readers[var.index()].len()).try_fold(Blind::Ignores, |found, at| {
            Some(found.max(self.blind(self.readers[var.index()][at], var, slot)?))
        })
    }

    fn accessor(&self, point: Point) -> Option<(&'a Accessor, &'a [VarId])> {
        match &self.goals[point.index()].kind {
            GoalKind::Call { args, .. } => {
                Some((self.callees[point.index()]?.accessor.as_ref()?, args))
            }
            _ => None,
        }
    }

    /// A callee's place, at a call with these arguments.
    fn place(&mut self, place: &[PlaceStep], args: &[VarId]) -> Vec<SlotStep> {
        let step = |step: &PlaceStep| match step {
            PlaceStep::Field(functor, index) => SlotStep::Field(*functor, *index),
            PlaceStep::Key(key) => SlotStep::Key(self.key(key, args)),
        };
        place.iter().map(step).collect()
    }

    fn key(&mut self, key: &ArgNode, args: &[VarId]) -> Option<ValueNumber> {
        let var = args[key.arg as usize];
        let ty = key.path.iter().try_fold(self.code.var(var).ty, |ty, step| match *step {
            Step::Field(functor, index) => self.types.field_type(ty, functor, index),
            _ => None,
        })?;
        is_lawful_key(ty, self.types).then(|| self.values.of(var, &key.path))?
    }
}
