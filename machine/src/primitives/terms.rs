//! Terms and types as data: the modules `builtin`, `private_builtin`, `exception`,
//! `deconstruct` and `type_desc`.

use ctgc_hlds::PredKind::{Func, Pred};
use ctgc_hlds::Type;

use super::convert::Univ;
use super::{Key, Primitive};
use crate::heap::Text;
use crate::ops::{Relation, Test};
use crate::value::Value;
use crate::{generic, types};

pub fn builtin(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Pred, "compare", 3, 0..=3) => Primitive::Compare,
        (Pred, "compare_representation", 3, 0) => plain!(|rt, left: Value, right: Value| {
            Value::comparison(generic::by_structure(&rt.heap, Relation::Order, left, right)?)
        }),
        (Pred, "copy", 2, 0 | 1) => {
            typed!(|rt, ty: Type, value: Value| generic::copy(rt, ty, value)?)
        }
        (Pred, "cc_multi_equal", 2, 0 | 1)
        | (_, "unsafe_promise_unique" | "unsafe_cast_any_to_ground", ..) => Primitive::Identity,
        (Pred, "dynamic_cast", 2, 0) => {
            typed!(|rt, from: Type, to: Type, value: Value| { (from == to).then_some(value) })
        }
        _ => return None,
    })
}

pub fn exception(key: Key<'_>) -> Option<Primitive> {
    matches!(key, (Pred, "throw_univ" | "builtin_throw", 1, 0)).then_some(Primitive::Throw)
}

pub fn private_builtin(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Pred, "unsafe_type_cast" | "checked_type_cast" | "partial_inst_copy", 2, _) => {
            Primitive::Identity
        }
        (Pred, "imp" | "semip", 0, 0)
        | (Pred, "trace_get_io_state" | "trace_set_io_state", 1, 0) => plain!(|rt| ()),
        (Pred, "unsigned_lt" | "in_range", 2, 0) => {
            plain!(|rt, x: i64, y: i64| (x as u64) < y as u64)
        }
        (Pred, "unsigned_le", 2, 0) => plain!(|rt, x: i64, y: i64| x as u64 <= y as u64),
        (Pred, name, 2, 0) if name.starts_with("builtin_") && name.ends_with("_lt") => {
            Primitive::Test(Test::Less)
        }
        (Pred, name, 2, 0) if name.starts_with("builtin_") && name.ends_with("_gt") => {
            Primitive::Test(Test::Greater)
        }
        (Pred, "builtin_strcmp", 3, 0) => plain!(|rt, x: Text, y: Text| x.cmp(&y) as i64),
        (Pred, "pointer_equal", 2, 0) => plain!(|rt, x: Value, y: Value| match (x, y) {
            (Value::Cell { .. }, Value::Cell { .. }) => {
                std::ptr::eq(rt.heap.term(x)?.fields, rt.heap.term(y)?.fields)
            }
            (Value::Closure { index: x, .. }, Value::Closure { index: y, .. })
            | (Value::Array(x), Value::Array(y))
            | (Value::Mutvar { index: x, .. }, Value::Mutvar { index: y, .. })
            | (Value::String(x), Value::String(y)) => x == y,
            (Value::Stale { .. }, _) => rt.heap.term(x).map(|_| false)?,
            (_, Value::Stale { .. }) => rt.heap.term(y).map(|_| false)?,
            _ => generic::compare_scalars(&rt.heap, x, y).is_some_and(|order| order.is_eq()),
        }),
        _ => return None,
    })
}

/// Lets a number stand for a value of a foreign type.
pub fn casts(key: Key<'_>) -> Option<Primitive> {
    matches!(key, (Func, "as_number" | "from_number", 1, 0)).then_some(Primitive::Identity)
}

pub fn deconstruct(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Pred, "top_functor", 3, 0) => typed!(|rt, ty: Type, value: Value| {
            match generic::open(&rt.heap, &mut rt.definitions, (ty, value))? {
                Some((name, fields)) => (name.to_owned(), fields.len()),
                None => (generic::written(rt, ty, value)?, 0),
            }
        }),
        (Func, "fields", 1, 0) => typed!(|rt, ty: Type, value: Value| {
            let (_, fields) =
                generic::open(&rt.heap, &mut rt.definitions, (ty, value))?.unwrap_or_default();
            fields.into_iter().map(|(ty, field)| Univ(ty, field)).collect::<Vec<_>>()
        }),
        _ => return None,
    })
}

pub fn type_desc(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Func, "type_of", 1, 0) => typed!(|rt, ty: Type| ty),
        (Pred, "has_type", 2, 0) => Primitive::Identity,
        (Func, "type_name", 1, 0) => plain!(|rt, ty: Type| types::name(ty)),
        (Pred, "type_parts", 4, 0) => plain!(|rt, ty: Type| {
            let (module, name, _) = types::constructor_name(ty);
            (module, name, ty.args().to_vec())
        }),
        _ => return None,
    })
}
