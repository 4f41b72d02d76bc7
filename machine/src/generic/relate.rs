//! Equality and the standard order.
//!
//! Two terms are walked in step, depth first and from the left, until a pair differs. Two references
//! to one cell are walked like any others, so that a stale reference below it is found.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use ctgc_hlds::{Type, TypeDef};
use rustc_hash::FxHasher;
use smallvec::SmallVec;

use crate::catalog::Catalog;
use crate::code::Relation;
use crate::heap::Heap;
use crate::primitives::Runtime;
use crate::trap::{Result, unsupported};
use crate::types;
use crate::value::Value;

/// The order of two numbers, characters or strings; `None` if one is not a number, in either sense.
#[inline]
pub fn compare_scalars(heap: &Heap, left: Value, right: Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Some(left.cmp(&right)),
        (Value::Uint(left), Value::Uint(right)) => Some(left.cmp(&right)),
        (Value::Float(left), Value::Float(right)) => left.partial_cmp(&right),
        _ => Some(heap.string(left).ok()?.cmp(heap.string(right).ok()?)),
    }
}

/// Compares the tops of two values. If they are the same, the two slices are what lies below.
#[inline]
fn compare_tops(
    heap: &Heap,
    relation: Relation,
    left: Value,
    right: Value,
) -> Result<(Ordering, &[Value], &[Value])> {
    let leaf = |order| Ok((order, &[][..], &[][..]));
    match (left, right) {
        (Value::Cell { .. } | Value::Stale { .. }, _)
        | (_, Value::Cell { .. } | Value::Stale { .. }) => {
            let (first, second) = (heap.term(left)?, heap.term(right)?);
            let packed = heap.packed_types(left).iter().zip(heap.packed_types(right));
            let order = packed
                .fold(first.ordinal.cmp(&second.ordinal), |order, (&left, &right)| {
                    order.then_with(|| types::compare(left, right))
                });
            Ok((order, first.fields, second.fields))
        }
        (Value::Array(left), Value::Array(right)) => {
            let (left, right) = (heap.block(left), heap.block(right));
            Ok((left.len().cmp(&right.len()), left, right))
        }
        (
            Value::Closure { proc: first, index: left },
            Value::Closure { proc: second, index: right },
        ) => Ok((first.0.cmp(&second.0), heap.block(left), heap.block(right))),
        (Value::Mutvar { serial: left, .. }, Value::Mutvar { serial: right, .. }) => {
            leaf(left.cmp(&right))
        }
        (Value::Type(left), Value::Type(right)) => leaf(types::compare(left, right)),
        (Value::Nothing, _) | (_, Value::Nothing) => leaf(Ordering::Equal),
        // A float that is not a number equals nothing, yet is neither less nor greater.
        _ => leaf(compare_scalars(heap, left, right).unwrap_or(match relation {
            Relation::Equality => Ordering::Less,
            Relation::Order => Ordering::Equal,
        })),
    }
}

/// Relates two values without regard to user-defined equality.
pub fn by_structure(
    heap: &Heap,
    relation: Relation,
    left: Value,
    right: Value,
) -> Result<Ordering> {
    let (mut order, mut lefts, mut rights) = compare_tops(heap, relation, left, right)?;
    let mut pending = SmallVec::<[_; 8]>::new();
    while order.is_eq() {
        if let (Some((&left, more_lefts)), Some((&right, more_rights))) =
            (lefts.split_first(), rights.split_first())
        {
            if !more_lefts.is_empty() {
                pending.push((more_lefts, more_rights));
            }
            (order, lefts, rights) = compare_tops(heap, relation, left, right)?;
        } else if let Some(next) = pending.pop() {
            (lefts, rights) = next;
        } else {
            break;
        }
    }
    Ok(order)
}

/// A hash on which values that are equal by structure agree.
pub fn hash(heap: &Heap, values: &[Value]) -> Result<u64> {
    let mut hasher = FxHasher::default();
    let mut pending = SmallVec::<[Value; 8]>::from_slice(values);
    while let Some(value) = pending.pop() {
        match value {
            Value::Int(value) => value.hash(&mut hasher),
            Value::Uint(value) | Value::Mutvar { serial: value, .. } => value.hash(&mut hasher),
            Value::Float(value) => (value + 0.0).to_bits().hash(&mut hasher),
            Value::String(_) => heap.string(value)?.hash(&mut hasher),
            Value::Cell { .. } | Value::Stale { .. } => {
                let term = heap.term(value)?;
                term.ordinal.hash(&mut hasher);
                pending.extend_from_slice(term.fields);
            }
            Value::Array(index) | Value::Closure { index, .. } => {
                pending.extend_from_slice(heap.block(index));
            }
            _ => {}
        }
    }
    Ok(hasher.finish())
}

/// How a [`Walk`] ends.
pub enum Verdict {
    Done(Ordering),
    /// A type has its own equality but no order, which is a `software_error` with this message.
    Throw(String),
    /// The walk has met a type's own predicate for `relation`. If the closure finds its two
    /// arguments equal, a new walk goes on from `rest`.
    Ask {
        relation: Relation,
        closure: Value,
        left: Value,
        right: Value,
        rest: Value,
    },
}

/// A walk that follows the types, to find those with their own equality or comparison.
pub struct Walk {
    relation: Relation,
    pending: Vec<(Type, Value, Value)>,
    /// What comes after `pending`: a chain of blocks, which the collector can see.
    rest: Value,
}

impl Walk {
    pub fn new(relation: Relation, first: Option<(Type, Value, Value)>, rest: Value) -> Self {
        Self { relation, pending: first.into_iter().collect(), rest }
    }

    fn next(&mut self, heap: &Heap) -> Option<(Type, Value, Value)> {
        self.pending.pop().or_else(|| {
            let Value::Array(index) = self.rest else { return None };
            let &[Value::Type(ty), left, right, rest] = heap.block(index) else { return None };
            self.rest = rest;
            Some((ty, left, right))
        })
    }

    pub fn run(mut self, runtime: &mut Runtime<'_>, catalog: &Catalog<'_>) -> Result<Verdict> {
        let Runtime { heap, definitions, .. } = runtime;
        while let Some((ty, left, right)) = self.next(heap) {
            let order = match definitions.table.definition(ty) {
                Some(definition) if definition.has_own_comparison() => {
                    return self.ask(heap, catalog, definition, (ty, left, right));
                }
                definition => {
                    let is_wrapper = definition.is_some_and(TypeDef::is_wrapper);
                    self.descend(heap, definitions, is_wrapper, (ty, left, right))?
                }
            };
            if order.is_ne() {
                return Ok(Verdict::Done(order));
            }
        }
        Ok(Verdict::Done(Ordering::Equal))
    }

    /// Compares the tops of a pair, and puts the pairs below them first in line.
    fn descend(
        &mut self,
        heap: &Heap,
        definitions: &mut types::Definitions,
        is_wrapper: bool,
        (ty, left, right): (Type, Value, Value),
    ) -> Result<Ordering> {
        if definitions.is_structural(ty) {
            return by_structure(heap, self.relation, left, right);
        }
        if is_wrapper {
            self.pending.push((definitions.field_types(ty, 0, &[])[0], left, right));
            return Ok(Ordering::Equal);
        }
        let (order, lefts, rights) = compare_tops(heap, self.relation, left, right)?;
        let pairs = lefts.iter().zip(rights);
        match (left, ty.args()) {
            (Value::Cell { ordinal, .. }, _) => {
                let fields = definitions.field_types(ty, ordinal.into(), heap.packed_types(left));
                let pairs = fields.iter().zip(pairs).rev();
                self.pending.extend(pairs.map(|(&ty, (&left, &right))| (ty, left, right)));
            }
            (Value::Array(_), &[element]) => {
                self.pending.extend(pairs.rev().map(|(&left, &right)| (element, left, right)));
            }
            _ => return by_structure(heap, self.relation, left, right),
        }
        Ok(order)
    }

    fn ask(
        self,
        heap: &mut Heap,
        catalog: &Catalog<'_>,
        definition: &TypeDef,
        (ty, left, right): (Type, Value, Value),
    ) -> Result<Verdict> {
        let (relation, name) = match (self.relation, definition.equality, definition.comparison) {
            (Relation::Equality, Some(equality), _) => (Relation::Equality, equality),
            (_, _, Some(comparison)) => (Relation::Order, comparison),
            _ => {
                let (module, name, _) = types::constructor_name(ty);
                let message = format!("call to compare/3 for non-canonical type `{module}.{name}'");
                return Ok(Verdict::Throw(message));
            }
        };
        let Some(proc) = catalog.plain(name) else {
            return unsupported(format!("the program has no code for {name}"));
        };
        let substitution =
            types::matching(catalog[proc].param_types().next_back().map(|last| (last, ty)));
        let types = catalog[proc].type_arguments(&substitution);
        let index = heap.allocate_block(types.into_iter().map(Value::Type));
        let rest = self.pending.into_iter().fold(self.rest, |rest, (ty, left, right)| {
            Value::Array(heap.allocate_block([Value::Type(ty), left, right, rest].into_iter()))
        });
        Ok(Verdict::Ask { relation, closure: Value::Closure { proc, index }, left, right, rest })
    }
}
