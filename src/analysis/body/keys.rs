//! Value numbering, to tell when two keys are equal; and which types of key can be trusted.

use ctgc_hlds::{
    Code, Functor, Goal, GoalKind, Point, Primitive, ProcName, Step, Type, TypeBody, TypeGraph,
    TypeKind, VarId,
};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use crate::analysis::accessor::PlaceStep;
use crate::analysis::summary::Summary;

/// The most types that a key may be made of.
const MAX_KEY_TYPES: usize = 32;

/// Two variables with one number have equal values wherever both are bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ValueNumber(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Value {
    Of(VarId),
    Field(ValueNumber, Functor, u32),
    Built(Functor, Vec<ValueNumber>),
    Result(ProcName, Vec<ValueNumber>),
}

pub(super) struct Values {
    /// Each value, with the last goal that binds one of the variables that it is made of, if several
    /// goals bind that variable.
    values: IndexMap<Value, Option<Point>, FxBuildHasher>,
    /// Indexed by variable.
    numbers: Vec<ValueNumber>,
}

impl Values {
    /// `binders` is indexed by variable, and `callees` by program point.
    pub fn new(
        code: &Code,
        goals: &[&Goal],
        binders: &[SmallVec<[Point; 1]>],
        callees: &[Option<&Summary>],
    ) -> Self {
        let unknown = binders.iter().zip(0..).map(|(binders, var)| {
            (Value::Of(VarId(var)), binders.last().copied().filter(|_| binders.len() > 1))
        });
        let mut values = Self {
            values: unknown.collect(),
            numbers: (0..code.vars.len()).map(ValueNumber).collect(),
        };
        for (goal, callee) in goals.iter().zip(callees) {
            for (var, number) in values.bound_by(goal, *callee) {
                if binders[var.index()].len() == 1 {
                    values.numbers[var.index()] = number;
                }
            }
        }
        values
    }

    /// The value of the field at `path` of a variable.
    pub fn of(&mut self, var: VarId, path: &[Step]) -> Option<ValueNumber> {
        path.iter().try_fold(self.numbers[var.index()], |whole, step| match *step {
            Step::Field(functor, index) => Some(self.field(whole, functor, index)),
            _ => None,
        })
    }

    /// Whether the value is the same on every path that a failure after `point` leads to. A variable
    /// that a failed condition has bound may be bound again.
    pub fn is_fixed_before(&self, value: ValueNumber, point: Point) -> bool {
        self.values[value.0] < Some(point)
    }

    fn bound_by(&mut self, goal: &Goal, callee: Option<&Summary>) -> Vec<(VarId, ValueNumber)> {
        let numbers = |values: &Self, vars: &[VarId]| -> Vec<_> {
            vars.iter().map(|var| values.numbers[var.index()]).collect()
        };
        match (&goal.kind, callee) {
            (GoalKind::Assign { to, from }, _) => vec![(*to, self.numbers[from.index()])],
            (GoalKind::Construct { var, functor, args, .. }, _) => {
                vec![(*var, self.number(Value::Built(*functor, numbers(self, args))))]
            }
            (GoalKind::Deconstruct { var, functor, args }, _) => {
                let whole = self.numbers[var.index()];
                args.iter()
                    .zip(0..)
                    .map(|(&arg, at)| (arg, self.field(whole, *functor, at)))
                    .collect()
            }
            (GoalKind::Call { proc, args, .. }, Some(callee)) if callee.is_arithmetic => {
                let Some((&result, inputs)) = args.split_last() else { return Vec::new() };
                vec![(result, self.number(Value::Result(*proc, numbers(self, inputs))))]
            }
            (GoalKind::Call { args, .. }, Some(Summary { accessor: Some(callee), .. })) => {
                let whole = self.numbers[args[callee.container as usize].index()];
                let mut fetched = |(arg, place): &(u32, Vec<PlaceStep>)| {
                    let number = place.iter().try_fold(whole, |whole, step| match *step {
                        PlaceStep::Field(functor, index) => Some(self.field(whole, functor, index)),
                        PlaceStep::Key(_) => None,
                    });
                    Some((args[*arg as usize], number?))
                };
                callee.gets.iter().filter_map(&mut fetched).collect()
            }
            _ => Vec::new(),
        }
    }

    fn field(&mut self, whole: ValueNumber, functor: Functor, index: u32) -> ValueNumber {
        match self.values.get_index(whole.0) {
            Some((Value::Built(built, fields), _))
                if *built == functor && index < functor.arity() =>
            {
                fields[index as usize]
            }
            _ => self.number(Value::Field(whole, functor, index)),
        }
    }

    fn number(&mut self, value: Value) -> ValueNumber {
        let parts = match &value {
            Value::Of(_) => &[][..],
            Value::Field(whole, ..) => std::slice::from_ref(whole),
            Value::Built(_, parts) | Value::Result(_, parts) => parts,
        };
        let last_binder = parts.iter().filter_map(|part| self.values[part.0]).max();
        ValueNumber(self.values.insert_full(value, last_binder).0)
    }
}

/// Whether comparing keys of this type is a total order, so that equal keys lead to one slot. That
/// rules out floats, a comparison of the program's own, and whatever may hide one.
pub(super) fn is_lawful_key(key: Type, types: &mut TypeGraph<'_>) -> bool {
    let mut seen = FxHashSet::from_iter([key]);
    let mut pending = vec![key];
    while let Some(ty) = pending.pop() {
        let functors = match (ty.kind(), types.table().definition(ty)) {
            (TypeKind::Primitive(primitive), _) if *primitive != Primitive::Float => continue,
            (TypeKind::Tuple(elements), _) => vec![Functor::Tuple(elements.len() as u32)],
            (_, Some(definition))
                if matches!(definition.body, TypeBody::Union(_))
                    && !definition.foreign
                    && !definition.has_own_comparison() =>
            {
                definition.constructors().iter().map(|it| it.functor()).collect()
            }
            _ => return false,
        };
        for (functor, index) in
            functors.into_iter().flat_map(|it| (0..it.arity()).map(move |at| (it, at)))
        {
            match types.field_type(ty, functor, index) {
                Some(field) if seen.len() < MAX_KEY_TYPES => {
                    pending.extend(seen.insert(field).then_some(field))
                }
                _ => return false,
            }
        }
    }
    true
}
