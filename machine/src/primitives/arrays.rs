//! Blocks that are updated in place: the modules `array` and `mutvar`.

use ctgc_hlds::PredKind::{Func, Pred};

use super::convert::Block;
use super::{Key, Primitive};
use crate::runtime::Runtime;
use crate::trap::{Result, unsupported};
use crate::value::{SLOT_BYTES, Value};

pub fn array(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Func, "make_empty_array", 0, 0) | (Pred, "make_empty_array", 1, 0) => {
            plain!(|rt| filled(rt, 0, Value::Nothing)?)
        }
        (Func, "filled" | "unfinished", 2, 0) | (Pred, "init_2", 3, 0) => {
            plain!(|rt, size: usize, item: Value| filled(rt, size, item)?)
        }
        (Func, "size", 1, 0) | (Pred, "size", 2, 0) => {
            plain!(|rt, array: Block| rt.heap.block(array.0).len())
        }
        (Pred, "min", 2, 0) => plain!(|rt, _array: Block| 0_i64),
        (Pred, "max", 2, 0) => plain!(|rt, array: Block| rt.heap.block(array.0).len() as i64 - 1),
        (Pred, "bounds_checks", 0, 0) => plain!(|rt| ()),
        (Pred, "unsafe_init", 4, 0) => {
            plain!(|rt, size: usize, item: Value, _at: i64| filled(rt, size, item)?)
        }
        (Pred, "copy", 2, 0) => plain!(|rt, array: Block| {
            resized(rt, array, rt.heap.block(array.0).len(), Value::Nothing)?
        }),
        (Pred, "do_resize", 4, 0) => {
            plain!(|rt, size: usize, item: Value, array: Block| resized(rt, array, size, item)?)
        }
        (Pred, "do_shrink" | "shrink_2", 3, 0) => {
            plain!(|rt, size: usize, array: Block| resized(rt, array, size, Value::Nothing)?)
        }
        (Pred, "unsafe_lookup", 3, 0) => {
            plain!(|rt, array: Block, at: i64| *element(rt, array, at)?)
        }
        (Pred, "unsafe_set", 4, 0) => plain!(|rt, at: i64, item: Value, array: Block| {
            *element(rt, array, at)? = item;
            array
        }),
        _ => return None,
    })
}

pub fn mutvar(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Pred, "new_mutvar", 2, 0) => plain!(|rt, value: Value| new_mutvar(rt, value)?),
        (Pred, "new_mutvar0", 1, 0) => plain!(|rt| new_mutvar(rt, Value::Nothing)?),
        (Pred, "clear_mutvar", 1, 0) => {
            plain!(|rt, var: Block| *element(rt, var, 0)? = Value::Nothing)
        }
        (Pred, "get_mutvar", 2, 0) => plain!(|rt, var: Block| *element(rt, var, 0)?),
        (Pred, "set_mutvar", 2, 0) => plain!(|rt, var: Block, value: Value| {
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
