//! Blocks that are updated in place: the modules `array` and `mutvar`.

use ctgc_hlds::execution::primitives::Builtin;

use super::Primitive;
use super::convert::Block;
use crate::runtime::Runtime;
use crate::trap::{Result, unsupported};
use crate::value::{SLOT_BYTES, Value};

pub fn array(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::ArrayEmpty => {
            plain!(|rt| filled(rt, 0, Value::Nothing)?)
        }
        Builtin::ArrayFilled => {
            plain!(|rt, size: usize, item: Value| filled(rt, size, item)?)
        }
        Builtin::ArraySize => {
            plain!(|rt, array: Block| rt.heap.block(array.0).len())
        }
        Builtin::ArrayMin => plain!(|rt, _array: Block| 0_i64),
        Builtin::ArrayMax => plain!(|rt, array: Block| rt.heap.block(array.0).len() as i64 - 1),
        Builtin::ArrayUnsafeInit => {
            plain!(|rt, size: usize, item: Value, _at: i64| filled(rt, size, item)?)
        }
        Builtin::ArrayCopy => plain!(|rt, array: Block| {
            resized(rt, array, rt.heap.block(array.0).len(), Value::Nothing)?
        }),
        Builtin::ArrayResize => {
            plain!(|rt, size: usize, item: Value, array: Block| resized(rt, array, size, item)?)
        }
        Builtin::ArrayShrink => {
            plain!(|rt, size: usize, array: Block| resized(rt, array, size, Value::Nothing)?)
        }
        Builtin::ArrayLookup => {
            plain!(|rt, array: Block, at: i64| *element(rt, array, at)?)
        }
        Builtin::ArraySet => plain!(|rt, at: i64, item: Value, array: Block| {
            *element(rt, array, at)? = item;
            array
        }),
        _ => return None,
    })
}

pub fn mutvar(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::MutvarNew => plain!(|rt, value: Value| new_mutvar(rt, value)?),
        Builtin::MutvarNewEmpty => plain!(|rt| new_mutvar(rt, Value::Nothing)?),
        Builtin::MutvarClear => {
            plain!(|rt, var: Block| *element(rt, var, 0)? = Value::Nothing)
        }
        Builtin::MutvarGet => plain!(|rt, var: Block| *element(rt, var, 0)?),
        Builtin::MutvarSet => plain!(|rt, var: Block, value: Value| {
            *element(rt, var, 0)? = value;
        }),
        _ => return None,
    })
}

fn new_mutvar(runtime: &mut Runtime<'_>, value: Value) -> Result<Value> {
    let Block(index) = filled(runtime, 1, value)?;
    runtime.mutvars_made += 1;
    Ok(Value::Mutvar { index, serial: runtime.mutvars_made })
}

fn filled(runtime: &mut Runtime<'_>, size: usize, item: Value) -> Result<Block> {
    runtime.heap.check_size(size.saturating_mul(SLOT_BYTES))?;
    runtime.heap.stats.array_words += size as u64;
    Ok(Block(runtime.heap.allocate_block(std::iter::repeat_n(item, size))))
}

/// A new array that starts as `old` does.
fn resized(runtime: &mut Runtime<'_>, old: Block, size: usize, item: Value) -> Result<Block> {
    let new = filled(runtime, size, item)?;
    for at in 0..size.min(runtime.heap.block(old.0).len()) {
        runtime.heap.block_mut(new.0)[at] = runtime.heap.block(old.0)[at];
    }
    Ok(new)
}

fn element<'r>(runtime: &'r mut Runtime<'_>, block: Block, at: i64) -> Result<&'r mut Value> {
    let elements = runtime.heap.block_mut(block.0);
    let size = elements.len();
    match elements.get_mut(at as usize) {
        Some(element) => Ok(element),
        None => {
            unsupported(format!("an unchecked index, {at}, is outside an array of {size} elements"))
        }
    }
}
