//! How ctgc uses files and memory, for a tool that wants to keep to the same rules.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

pub use super::atomic::{remove_abandoned_files, replace_file};

/// Larger input files are refused.
const MAX_FILE_BYTES: u64 = 1 << 30;

/// Under a limit on memory, one input file may take this fraction of the limit. Decoding the file
/// can take three times as much again, and the stacks take a share too.
const FILE_SHARE: u64 = 8;

/// The most bytes of memory that the process may map, if `ulimit -d` or `ulimit -v` sets a limit.
/// A thread's whole stack counts towards the limit, used or not.
pub fn memory_limit() -> Option<u64> {
    #[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd"))]
    {
        use rustix::process::{Resource, getrlimit};
        [Resource::Data, Resource::As].into_iter().filter_map(|kind| getrlimit(kind).current).min()
    }
    #[cfg(not(any(target_os = "linux", target_os = "macos", target_os = "freebsd")))]
    None
}

/// The bytes of an input file. A file may have up to 1 GiB, and up to an eighth of the
/// [`memory_limit`]; a larger one gives [`ErrorKind::FileTooLarge`].
pub fn read_input(path: &Path) -> io::Result<Vec<u8>> {
    let memory = memory_limit();
    let most = memory.map_or(MAX_FILE_BYTES, |memory| MAX_FILE_BYTES.min(memory / FILE_SHARE));
    let check = |size: u64| {
        let message = match memory {
            _ if size <= most => return Ok(()),
            Some(memory) if size <= MAX_FILE_BYTES => format!(
                "the file is larger than {} MiB, the limit when ulimit allows {} MiB of memory",
                most >> 20,
                memory >> 20
            ),
            _ => format!("the file is larger than {} MiB", MAX_FILE_BYTES >> 20),
        };
        Err(io::Error::new(ErrorKind::FileTooLarge, message))
    };
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    check(size)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize + 1)?;
    // A pipe or a device does not tell its size beforehand.
    file.take(most + 1).read_to_end(&mut bytes)?;
    check(bytes.len() as u64).map(|()| bytes)
}
