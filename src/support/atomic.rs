//! Replaces files whole or not at all, so that a reader sees the old contents or the new.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::Duration;

/// How the name of a file starts while it is being written. A killed run may leave one behind.
pub(crate) const UNFINISHED: &str = ".ctgc-unfinished-";

/// An unfinished file that has not been written to for this long has no writer any more.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

const BUFFER_BYTES: usize = 64 << 10;

/// Replaces the file at `path` by what `fill` writes, whole or not at all. A link at `path` is
/// replaced, not followed.
pub fn replace_file(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(UNFINISHED);
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    // The error would name the unfinished file, which the user knows nothing of.
    let made = builder.tempfile_in(path.parent().unwrap_or(path));
    let file = made.map_err(|error| io::Error::from(error.kind()))?;
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, file.as_file());
    fill(&mut out).and_then(|()| out.flush())?;
    drop(out);
    file.persist(path).map(drop).map_err(|failure| failure.error)
}

pub(crate) fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    replace_file(path, |out| out.write_all(contents))
}

/// Removes from `folder` the unfinished files of processes that were killed in [`replace_file`].
/// A file that is less than an hour old stays, since its writer may still be at work.
pub fn remove_abandoned_files(folder: &Path) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if entry.file_name().to_string_lossy().starts_with(UNFINISHED)
            && age().is_some_and(|age| age > ABANDONED_AFTER)
        {
            // Another process may have removed the file first.
            _ = fs::remove_file(entry.path());
        }
    }
}
