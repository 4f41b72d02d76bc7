//! Blocks that are updated in place: the modules `array` and `mutvar`.

use ctgc_hlds::PredKind::{Func, Pred};

use super::convert::Block;
use super::{Key, Primitive, Runtime};
use crate::trap::{Result, unsupported};
use crate::value::{SLOT_BYTES, Value};

pub fn array(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Func, "make_empty_array", 0, 0) => plain!(|rt| filled(rt, 0, Value::Nothing)?),
        (Func, "filled", 2, 0) => plain!(|rt, size: usize, item: Value| filled(rt, size, item)?),
        (Func, "size", 1, 0) => plain!(|rt, array: Block| rt.heap.block(array.0).len()),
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
        (Pred, "new_mutvar", 2, 0) => plain!(|rt, value: Value| filled(rt, 1, value)?),
        (Pred, "get_mutvar", 2, 0) => plain!(|rt, var: Block| *element(rt, var, 0)?),
        (Pred, "set_mutvar", 2, 0) => plain!(|rt, var: Block, value: Value| {
            *element(rt, var, 0)? = value;
        }),
        _ => return None,
    })
}

fn filled(runtime: &mut Runtime<'_>, size: usize, item: Value) -> Result<Block> {
    runtime.heap.admit(size.saturating_mul(SLOT_BYTES))?;
    runtime.heap.stats.array_words += size as u64;
    Ok(Block(runtime.heap.allocate_block(std::iter::repeat_n(item, size))))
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
