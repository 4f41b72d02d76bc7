//! The module `io`. The primitives know a stream by its handle in the
//! [`World`](crate::world::World).

use std::io::{self, SeekFrom};
use std::time::UNIX_EPOCH;

use ctgc_hlds::PredKind::{Func, Pred};
use ctgc_hlds::Type;

use super::{Key, Primitive};
use crate::generic;
use crate::heap::Text;
use crate::runtime::Runtime;
use crate::trap::Result;
use crate::value::Value;
use crate::world::reason;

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
        (Pred, "handle_read_line", 4, 0) => {
            plain!(|rt, handle: usize| read_until(rt, handle, Some('\n'))?)
        }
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
        (Pred, "get_current", 4, 0) => plain!(|rt, slot: usize| rt.world.current[slot.min(3)]),
        (Pred, "set_current", 4, 0) => plain!(|rt, slot: usize, handle: usize| {
            rt.world.current[slot.min(3)] = handle;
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
        (Pred, "getenv", 5, 0) => plain!(|rt, name: Text| {
            let inherited = || Some(std::env::var_os(&*name)?.to_string_lossy().into_owned());
            let value = rt.world.variables.get(&*name).cloned().or_else(inherited);
            (i64::from(value.is_some()), value.unwrap_or_default())
        }),
        (Pred, "setenv", 2, 0) => plain!(|rt, name: Text, value: Text| {
            let is_name = !name.is_empty() && !name.contains('=');
            is_name.then(|| _ = rt.world.variables.insert(name.to_string(), value.to_string()))
        }),
        (Pred, "seconds_since_1970", 3, 0) => {
            plain!(|rt| UNIX_EPOCH.elapsed().map_or(-1, |time| time.as_secs() as i64))
        }
        (Pred, "file_kind", 5, 0) => plain!(|rt, path: Text, follow: i64| {
            let found = if follow == 1 {
                std::fs::metadata(&*path)
            } else {
                std::fs::symlink_metadata(&*path)
            };
            let kinds = found.map(|it| [it.is_file(), it.is_dir(), it.is_symlink()]);
            number_or_error(kinds.map(|kinds| kinds.iter().take_while(|&&is| !is).count() as u64))
        }),
        (Pred, "unlink", 4, 0) => plain!(|rt, path: Text| {
            std::fs::remove_file(&*path).err().as_ref().map(reason).unwrap_or_default()
        }),
        (Pred, "unsafe_get_io_state" | "unsafe_set_io_state", 1, 0) => plain!(|rt| ()),
        (Pred, "open", 5, 0) => plain!(|rt, path: Text, mode: Text| {
            number_or_error(rt.world.open(&path, mode.trim_end_matches('b')).map(|it| it as u64))
        }),
        (Pred, "remove", 4, 0) => plain!(|rt, path: Text| {
            let is_folder = std::fs::symlink_metadata(&*path).is_ok_and(|it| it.is_dir());
            let removed =
                if is_folder { std::fs::remove_dir(&*path) } else { std::fs::remove_file(&*path) };
            number_or_error(removed.map(|()| 0))
        }),
        (Pred, "rename", 5, 0) => plain!(|rt, from: Text, to: Text| {
            number_or_error(std::fs::rename(&*from, &*to).map(|()| 0))
        }),
        (Func, "error_text", 1, 0) => {
            plain!(|rt, number: i64| reason(&io::Error::from_raw_os_error(number as i32)))
        }
        (Pred, "handle_read_rest", 4, 0) => {
            plain!(|rt, handle: usize| read_until(rt, handle, None)?)
        }
        (Pred, "handle_read_byte", 4, 0) => plain!(|rt, handle: usize| {
            rt.world.reader(handle)?.read_byte()?.map_or(-1, i64::from)
        }),
        (Pred, "handle_putback_byte", 4, 0) => plain!(|rt, handle: usize, byte: i64| {
            rt.world.stream(handle)?.put_back_byte(byte as u8)
        }),
        (Pred, "handle_write_byte", 4, 0) => plain!(|rt, handle: usize, byte: i64| {
            rt.world.stream(handle)?.write_bytes(&[byte as u8])?
        }),
        (Pred, "handle_offset", 4, 0) => {
            plain!(|rt, handle: usize| number_or_error(rt.world.stream(handle)?.offset()))
        }
        (Pred, "handle_seek", 6, 0) => plain!(|rt, handle: usize, whence: i64, offset: i64| {
            let place = match whence {
                0 => SeekFrom::Start(offset as u64),
                1 => SeekFrom::Current(offset),
                _ => SeekFrom::End(offset),
            };
            number_or_error(rt.world.stream(handle)?.seek(place))
        }),
        (Pred, "microseconds_run", 1, 0) => {
            plain!(|rt| rt.world.started.elapsed().as_micros() as i64)
        }
        _ => return None,
    })
}

/// Reads up to and including `last`, or to the end.
fn read_until(runtime: &mut Runtime<'_>, handle: usize, last: Option<char>) -> Result<String> {
    let stream = runtime.world.reader(handle)?;
    let mut text = String::new();
    while let Some(c) = stream.read_char()? {
        text.push(c);
        runtime.heap.check_size(text.len())?;
        if Some(c) == last {
            break;
        }
    }
    Ok(text)
}

/// The number, or else the system's number for the error, negated.
fn number_or_error(result: io::Result<u64>) -> i64 {
    const INVALID_ARGUMENT: i32 = 22;
    let negated = |error: io::Error| -i64::from(error.raw_os_error().unwrap_or(INVALID_ARGUMENT));
    result.map_or_else(negated, |number| number as i64)
}
