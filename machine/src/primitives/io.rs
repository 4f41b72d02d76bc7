//! The module `io`. It knows a stream by its handle in the [`World`](super::World).

use ctgc_hlds::PredKind::{Func, Pred};
use ctgc_hlds::Type;

use super::world::reason;
use super::{Key, Primitive};
use crate::generic;
use crate::heap::Text;
use crate::value::Value;

pub fn io(key: Key<'_>) -> Option<Primitive> {
    Some(match key {
        (Pred, "handle_open", 6, 0) => plain!(|rt, path: Text, mode: Text| {
            match rt.world.open(&path, &mode) {
                Ok(handle) => (handle as i64, String::new()),
                Err(error) => (-1, reason(&error)),
            }
        }),
        (Pred, "handle_close", 3, 0) => {
            plain!(|rt, handle: usize| rt.world.stream(handle)?.close()?)
        }
        (Pred, "handle_write", 4, 0) => {
            plain!(|rt, handle: usize, text: Text| rt.world.write(handle, &text)?)
        }
        (Pred, "handle_flush", 3, 0) => {
            plain!(|rt, handle: usize| rt.world.stream(handle)?.flush()?)
        }
        (Pred, "handle_read_char", 4, 0) => plain!(|rt, handle: usize| {
            rt.world.reader(handle)?.read_char()?.map_or(-1, |c| c as i64)
        }),
        (Pred, "handle_read_line", 4, 0) => plain!(|rt, handle: usize| {
            let stream = rt.world.reader(handle)?;
            let mut line = String::new();
            while !line.ends_with('\n')
                && let Some(c) = stream.read_char()?
            {
                line.push(c);
                rt.heap.admit(line.len())?;
            }
            line
        }),
        (Pred, "handle_putback", 4, 0) => {
            plain!(|rt, handle: usize, c: char| rt.world.stream(handle)?.put_back(c))
        }
        (Pred, "handle_get_line", 4, 0) => {
            plain!(|rt, handle: usize| rt.world.stream(handle)?.line)
        }
        (Pred, "handle_set_line", 4, 0) => plain!(|rt, handle: usize, line: i64| {
            rt.world.stream(handle)?.line = line;
        }),
        (Pred, "handle_name", 4, 0) => {
            plain!(|rt, handle: usize| rt.world.stream(handle)?.name.clone())
        }
        (Pred, "get_current", 4, 0) => plain!(|rt, slot: usize| rt.world.current[slot.min(1)]),
        (Pred, "set_current", 4, 0) => plain!(|rt, slot: usize, handle: usize| {
            rt.world.current[slot.min(1)] = handle;
        }),
        (Func, "printed", 1, 0) => {
            typed!(|rt, ty: Type, value: Value| generic::printed(rt, ty, value)?)
        }
        (Pred, "command_line_arguments", 3, 0) => plain!(|rt| rt.world.arguments.clone()),
        (Pred, "program_name", 3, 0) => plain!(|rt| rt.world.program_name.clone()),
        (Pred, "get_exit_status", 3, 0) => plain!(|rt| rt.world.exit_status),
        (Pred, "set_exit_status", 3, 0) => plain!(|rt, status: i64| {
            rt.world.exit_status = status;
        }),
        (Pred, "getenv", 5, 0) => plain!(|rt, name: Text| match std::env::var_os(&*name) {
            Some(value) => (1_i64, value.to_string_lossy().into_owned()),
            None => (0, String::new()),
        }),
        (Pred, "unlink", 4, 0) => plain!(|rt, path: Text| {
            std::fs::remove_file(&*path).err().as_ref().map(reason).unwrap_or_default()
        }),
        _ => return None,
    })
}
