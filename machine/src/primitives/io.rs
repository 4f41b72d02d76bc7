//! The module `io`. The primitives know a stream by its handle in the
//! [`World`](crate::world::World).

use std::io::{self, SeekFrom};
use std::process::{Command, Stdio};
use std::time::UNIX_EPOCH;

use ctgc_hlds::Type;
use ctgc_hlds::execution::primitives::Builtin;

use super::Primitive;
use crate::generic;
use crate::heap::Text;
use crate::runtime::Runtime;
use crate::trap::Result;
use crate::value::Value;
use crate::world::{OUTPUT, reason};

pub fn io(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::HandleOpen => plain!(|rt, path: Text, mode: Text| {
            match rt.world.open(&path, &mode) {
                Ok(handle) => (handle as i64, String::new()),
                Err(error) => (-1, reason(&error)),
            }
        }),
        Builtin::Close => {
            plain!(|rt, handle: usize| rt.world.stream(handle)?.close()?)
        }
        Builtin::Write => {
            plain!(|rt, handle: usize, text: Text| rt.world.write(handle, &text)?)
        }
        Builtin::Flush => {
            plain!(|rt, handle: usize| rt.world.stream(handle)?.flush()?)
        }
        Builtin::ReadChar => plain!(|rt, handle: usize| {
            rt.world.reader(handle)?.read_char()?.map_or(-1, |c| c as i64)
        }),
        Builtin::ReadLine => {
            plain!(|rt, handle: usize| read_until(rt, handle, Some('\n'))?)
        }
        Builtin::PutBack => {
            plain!(|rt, handle: usize, c: char| rt.world.stream(handle)?.put_back(c))
        }
        Builtin::GetLine => {
            plain!(|rt, handle: usize| rt.world.stream(handle)?.line)
        }
        Builtin::SetLine => plain!(|rt, handle: usize, line: i64| {
            rt.world.stream(handle)?.line = line;
        }),
        Builtin::StreamName => {
            plain!(|rt, handle: usize| rt.world.stream(handle)?.name.clone())
        }
        Builtin::GetCurrent => plain!(|rt, slot: usize| rt.world.current[slot.min(3)]),
        Builtin::SetCurrent => plain!(|rt, slot: usize, handle: usize| {
            rt.world.current[slot.min(3)] = handle;
        }),
        Builtin::Printed => {
            typed!(|rt, ty: Type, value: Value| generic::printed(rt, ty, value)?)
        }
        Builtin::Arguments => plain!(|rt| rt.world.arguments.clone()),
        Builtin::ProgramName => plain!(|rt| rt.world.program_name.clone()),
        Builtin::GetExitStatus => plain!(|rt| rt.world.exit_status),
        Builtin::SetExitStatus => plain!(|rt, status: i64| {
            rt.world.exit_status = status;
        }),
        Builtin::GetVariable => plain!(|rt, name: Text| {
            let inherited = || Some(std::env::var_os(&*name)?.to_string_lossy().into_owned());
            let value = rt.world.variables.get(&*name).cloned().or_else(inherited);
            (i64::from(value.is_some()), value.unwrap_or_default())
        }),
        Builtin::SetVariable => plain!(|rt, name: Text, value: Text| {
            let is_name = !name.is_empty() && !name.contains('=');
            is_name.then(|| _ = rt.world.variables.insert(name.to_string(), value.to_string()))
        }),
        Builtin::SecondsSince1970 => {
            plain!(|rt| UNIX_EPOCH.elapsed().map_or(-1, |time| time.as_secs() as i64))
        }
        Builtin::FileKind => plain!(|rt, path: Text, follow: i64| {
            let found = if follow == 1 {
                std::fs::metadata(&*path)
            } else {
                std::fs::symlink_metadata(&*path)
            };
            let kinds = found.map(|it| [it.is_file(), it.is_dir(), it.is_symlink()]);
            number_or_error(kinds.map(|kinds| kinds.iter().take_while(|&&is| !is).count() as u64))
        }),
        Builtin::Unlink => plain!(|rt, path: Text| {
            std::fs::remove_file(&*path).err().as_ref().map(reason).unwrap_or_default()
        }),
        Builtin::Open => plain!(|rt, path: Text, mode: Text| {
            number_or_error(rt.world.open(&path, mode.trim_end_matches('b')).map(|it| it as u64))
        }),
        Builtin::Remove => plain!(|rt, path: Text| {
            let is_folder = std::fs::symlink_metadata(&*path).is_ok_and(|it| it.is_dir());
            let removed =
                if is_folder { std::fs::remove_dir(&*path) } else { std::fs::remove_file(&*path) };
            number_or_error(removed.map(|()| 0))
        }),
        Builtin::Rename => plain!(|rt, from: Text, to: Text| {
            number_or_error(std::fs::rename(&*from, &*to).map(|()| 0))
        }),
        Builtin::CurrentFolder => plain!(|rt| {
            with_error(std::env::current_dir().map(|it| it.to_string_lossy().into_owned()))
        }),
        Builtin::MakeFolder => {
            plain!(|rt, path: Text| number_or_error(std::fs::create_dir(&*path).map(|()| 0)))
        }
        Builtin::ListFolder => plain!(|rt, path: Text| with_error(names_in(&path))),
        Builtin::RunInShell => plain!(|rt, command: Text| run_in_shell(rt, &command)?),
        Builtin::ErrorText => {
            plain!(|rt, number: i64| reason(&io::Error::from_raw_os_error(number as i32)))
        }
        Builtin::ReadRest => {
            plain!(|rt, handle: usize| read_until(rt, handle, None)?)
        }
        Builtin::ReadByte => plain!(|rt, handle: usize| {
            rt.world.reader(handle)?.read_byte()?.map_or(-1, i64::from)
        }),
        Builtin::PutBackByte => plain!(|rt, handle: usize, byte: i64| {
            rt.world.stream(handle)?.put_back_byte(byte as u8)
        }),
        Builtin::WriteByte => plain!(|rt, handle: usize, byte: i64| {
            rt.world.stream(handle)?.write_bytes(&[byte as u8])?
        }),
        Builtin::Offset => {
            plain!(|rt, handle: usize| number_or_error(rt.world.stream(handle)?.offset()))
        }
        Builtin::Seek => plain!(|rt, handle: usize, whence: i64, offset: i64| {
            let place = match whence {
                0 => SeekFrom::Start(offset as u64),
                1 => SeekFrom::Current(offset),
                _ => SeekFrom::End(offset),
            };
            number_or_error(rt.world.stream(handle)?.seek(place))
        }),
        Builtin::MicrosecondsRun => {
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

fn names_in(folder: &str) -> io::Result<Vec<String>> {
    let name = |entry: std::fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
    std::fs::read_dir(folder)?.map(|entry| entry.map(name)).collect()
}

/// Gives the command's status. The program's streams need not be those of the process, so what the
/// command prints is passed on to them once it has ended.
fn run_in_shell(runtime: &mut Runtime<'_>, command: &str) -> Result<i64> {
    const SIGNALLED: i32 = 256;
    let world = &mut runtime.world;
    world.flush_all()?;
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).envs(&world.variables).stdin(Stdio::inherit());
    let done = match shell.output() {
        Ok(done) => done,
        Err(error) => return Ok(number_or_error(Err(error))),
    };
    world.stream(OUTPUT)?.write_bytes(&done.stdout)?;
    world.write_error(&String::from_utf8_lossy(&done.stderr))?;
    #[cfg(unix)]
    let signal = std::os::unix::process::ExitStatusExt::signal(&done.status);
    #[cfg(not(unix))]
    let signal = None;
    Ok(done.status.code().unwrap_or(SIGNALLED + signal.unwrap_or(0)).into())
}

/// 0 and the value, or else a [negated error](number_or_error) and an empty value.
fn with_error<T: Default>(result: io::Result<T>) -> (i64, T) {
    result.map_or_else(|error| (number_or_error(Err(error)), T::default()), |value| (0, value))
}

/// The number, or else the system's number for the error, negated.
fn number_or_error(result: io::Result<u64>) -> i64 {
    const INVALID_ARGUMENT: i32 = 22;
    let negated = |error: io::Error| -i64::from(error.raw_os_error().unwrap_or(INVALID_ARGUMENT));
    result.map_or_else(negated, |number| number as i64)
}
