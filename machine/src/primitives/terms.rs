//! Terms and types as data: the modules `builtin`, `private_builtin`, `exception`,
//! `deconstruct` and `type_desc`.

use ctgc_hlds::Type;
use ctgc_hlds::execution::primitives::Builtin;

use super::Primitive;
use super::convert::Univ;
use crate::heap::Text;
use crate::ops::Relation;
use crate::value::Value;
use crate::{generic, types};

pub fn builtin(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::Compare => Primitive::Compare,
        Builtin::CompareRepresentation => plain!(|rt, left: Value, right: Value| {
            Value::comparison(generic::by_structure(&rt.heap, Relation::Order, left, right)?)
        }),
        Builtin::Copy => {
            typed!(|rt, ty: Type, value: Value| generic::copy(rt, ty, value)?)
        }
        Builtin::Succeed => plain!(|rt| ()),
        Builtin::Throw => Primitive::Throw,
        Builtin::Identity => Primitive::Identity,
        Builtin::DynamicCast => {
            typed!(|rt, from: Type, to: Type, value: Value| { (from == to).then_some(value) })
        }
        _ => return None,
    })
}

pub fn private_builtin(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::UnsignedLess => {
            plain!(|rt, x: i64, y: i64| (x as u64) < y as u64)
        }
        Builtin::UnsignedLessOrEqual => plain!(|rt, x: i64, y: i64| x as u64 <= y as u64),
        Builtin::CompareStrings => plain!(|rt, x: Text, y: Text| x.cmp(&y) as i64),
        Builtin::PointerEqual => plain!(|rt, x: Value, y: Value| match (x, y) {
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

pub fn deconstruct(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::TopFunctor => typed!(|rt, ty: Type, value: Value| {
            match generic::open(&rt.heap, &mut rt.definitions, (ty, value))? {
                Some((name, fields)) => (name.to_owned(), fields.len()),
                None => (generic::written(rt, ty, value)?, 0),
            }
        }),
        Builtin::Fields => typed!(|rt, ty: Type, value: Value| {
            let (_, fields) =
                generic::open(&rt.heap, &mut rt.definitions, (ty, value))?.unwrap_or_default();
            fields.into_iter().map(|(ty, field)| Univ(ty, field)).collect::<Vec<_>>()
        }),
        _ => return None,
    })
}

pub fn type_desc(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::TypeOf => typed!(|rt, ty: Type| ty),
        Builtin::TypeName => plain!(|rt, ty: Type| types::name(ty)),
        Builtin::TypeParts => plain!(|rt, ty: Type| {
            let (module, name, _) = types::constructor_name(ty);
            (module, name, ty.args().to_vec())
        }),
        _ => return None,
    })
}
