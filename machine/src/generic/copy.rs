//! A deep copy: fresh cells and arrays throughout. Closures and mutable variables are shared.

use ctgc_hlds::{Type, TypeDef};

use super::open::representation;
use crate::runtime::Runtime;
use crate::trap::Result;
use crate::types;
use crate::value::{SLOT_BYTES, Value};

pub fn copy(runtime: &mut Runtime<'_>, ty: Type, value: Value) -> Result<Value> {
    let Runtime { heap, definitions, at, .. } = runtime;
    let mut result = value;
    let mut slots = 0;
    // Each subterm still to be copied, with the place in its parent's copy that still holds the
    // original.
    let mut pending = vec![(ty, value, None)];
    while let Some((ty, value, place)) = pending.pop() {
        let is_wrapper = definitions.table.definition(ty).is_some_and(TypeDef::is_wrapper);
        let (copy, parts) = match (value, representation(heap, definitions, (ty, value))?) {
            (_, Some((_, fields))) if is_wrapper => {
                pending.extend(fields.into_iter().map(|(ty, field)| (ty, field, place)));
                continue;
            }
            (Value::Cell { ordinal, .. }, Some((_, fields))) => {
                let cell = heap.allocate(*at, ordinal, fields.iter().map(|field| field.1));
                match heap.packed_types(value) {
                    [] => (cell, fields),
                    packed => (heap.pack(cell, packed.into()), fields),
                }
            }
            (Value::Array(index), _)
                if matches!(types::constructor_name(ty).0, "array" | "bitmap") =>
            {
                let element = ty.args().first().copied().unwrap_or_else(types::unknown);
                let elements: Vec<_> = heap.block(index).iter().map(|&it| (element, it)).collect();
                heap.stats.array_words += elements.len() as u64;
                (Value::Array(heap.allocate_block(elements.iter().map(|it| it.1))), elements)
            }
            _ => continue,
        };
        match place {
            Some((parent, position)) => heap.fill_in(parent, position, copy),
            None => result = copy,
        }
        // Sharing lets a small term have a vast copy.
        slots += 1 + parts.len();
        heap.check_size(slots * SLOT_BYTES)?;
        pending.extend((0..).zip(parts).map(|(at, (ty, part))| (ty, part, Some((copy, at)))));
    }
    Ok(result)
}
