//! Replaces files whole or not at all, so that a reader sees the old contents or the new.

use std::io::{self, Write};
use std::path::Path;

/// How the name of a file starts while it is being written. A killed run may leave one behind.
pub(crate) const UNFINISHED: &str = ".ctgc-unfinished-";

pub(crate) fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(UNFINISHED);
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    // The error would name the unfinished file, which the user knows nothing of.
    let made = builder.tempfile_in(path.parent().unwrap_or(path));
    let mut file = made.map_err(|error| io::Error::from(error.kind()))?;
    file.as_file_mut().write_all(contents)?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
