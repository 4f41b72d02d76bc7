//! Terms and types as data: the modules `builtin`, `exception`, `deconstruct` and `type_desc`.

use ctgc_hlds::PredKind::{Func, Pred};
use ctgc_hlds::Type;

use super::{Key, Primitive, Runtime};
use crate::value::Value;
use crate::{generic, types};

pub fn builtin(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Pred, "compare", 3, 0) => Primitive::Compare,
        (Pred, "dynamic_cast", 2, 0) => {
            typed!(|rt, from: Type, to: Type, value: Value| { (from == to).then_some(value) })
        }
        _ => return None,
    })
}

pub fn exception(key: Key<'_>) -> Option<Primitive> {
    (key == (Pred, "throw_univ", 1, 0)).then_some(Primitive::Throw)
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
            fields.into_iter().map(|(ty, field)| univ(rt, ty, field)).collect::<Vec<_>>()
        }),
        _ => return None,
    })
}

fn univ(runtime: &mut Runtime<'_>, ty: Type, value: Value) -> Value {
    let cell = runtime.heap.allocate(runtime.at, 0, [value].into_iter());
    runtime.heap.pack(cell, [ty][..].into())
}

pub fn type_desc(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Func, "type_of", 1, 0) => typed!(|rt, ty: Type| ty),
        (Func, "type_name", 1, 0) => plain!(|rt, ty: Type| types::name(ty)),
        (Pred, "type_parts", 4, 0) => plain!(|rt, ty: Type| {
            let (module, name, _) = types::constructor_name(ty);
            (module, name, ty.args().to_vec())
        }),
        _ => return None,
    })
}
