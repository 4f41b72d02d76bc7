//! Takes a term apart into its functor and its typed arguments.

use ctgc_hlds::{Type, TypeDef, TypeKind};

use crate::heap::Heap;
use crate::trap::{Result, Trap};
use crate::types::Definitions;
use crate::value::Value;

pub type Typed = (Type, Value);

/// The name of a term's functor, and its arguments.
pub type Opened = (&'static str, Vec<Typed>);

/// Takes apart a tuple, or a term of a union. Returns `None` for a type with its own equality,
/// whose representation stays hidden.
pub fn open(
    heap: &Heap,
    definitions: &mut Definitions,
    (ty, value): Typed,
) -> Result<Option<Opened>> {
    match definitions.table.definition(ty).is_some_and(TypeDef::has_own_comparison) {
        true => Ok(None),
        false => representation(heap, definitions, (ty, value)),
    }
}

/// Takes apart a tuple, or a term of any union.
pub fn representation(
    heap: &Heap,
    definitions: &mut Definitions,
    (ty, value): Typed,
) -> Result<Option<Opened>> {
    let (name, ordinal, fields) = match definitions.table.definition(ty) {
        None if matches!(ty.kind(), TypeKind::Tuple(_)) => ("{}", 0, heap.term(value)?.fields),
        Some(def) if def.is_wrapper() => (def.constructors()[0].name.as_str(), 0, &[value][..]),
        Some(def) if !def.constructors().is_empty() => {
            let term = heap.term(value)?;
            let constructor =
                def.constructors().get(term.ordinal as usize).ok_or(Trap::IllTyped)?;
            (constructor.name.as_str(), term.ordinal, term.fields)
        }
        _ => return Ok(None),
    };
    let types = definitions.field_types(ty, ordinal, heap.packed_types(value));
    Ok(Some((name, types.iter().copied().zip(fields.iter().copied()).collect())))
}
