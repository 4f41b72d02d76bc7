//! Equality and the standard order.
//!
//! Two terms are walked in step, depth first and from the left, until a pair differs. Two
//! references to one cell are walked like any others, so that a stale reference below it is found.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use smallvec::SmallVec;

use crate::heap::Heap;
use crate::ops::Relation;
use crate::trap::Result;
use crate::types;
use crate::value::Value;

/// The order of two numbers, characters or strings; `None` if one is a NaN or is no such value.
#[inline]
pub fn compare_scalars(heap: &Heap, left: Value, right: Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Some(left.cmp(&right)),
        (Value::Uint(left), Value::Uint(right)) => Some(left.cmp(&right)),
        (Value::Float(left), Value::Float(right)) => left.partial_cmp(&right),
        _ => Some(heap.string(left).ok()?.cmp(heap.string(right).ok()?)),
    }
}

/// Compares the tops of two values. If the tops are equal, the two slices hold the arguments to
/// compare next.
#[inline]
pub fn compare_tops(
    heap: &Heap,
    relation: Relation,
    left: Value,
    right: Value,
) -> Result<(Ordering, &[Value], &[Value])> {
    let leaf = |order| Ok((order, &[][..], &[][..]));
    match (left, right) {
        (Value::Cell { .. } | Value::Stale { .. }, _)
        | (_, Value::Cell { .. } | Value::Stale { .. }) => {
            let first = heap.term(left)?;
            let second = heap.term(right)?;
            let packed = heap.packed_types(left).iter().zip(heap.packed_types(right));
            let order = packed
                .fold(first.ordinal.cmp(&second.ordinal), |order, (&left, &right)| {
                    order.then_with(|| types::compare(left, right))
                });
            Ok((order, first.fields, second.fields))
        }
        (Value::Array(left), Value::Array(right)) => {
            let left = heap.block(left);
            let right = heap.block(right);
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
