//! An editor's texts, which stand in for files on the disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ctgc_hlds::Diagnostic;

use super::finder::or_current;
use super::source::{self, Decoded};

#[derive(Clone, Debug, Default)]
pub(crate) struct Buffers(Vec<(FileIdentity, Arc<str>)>);

impl Buffers {
    /// With `None`, the file on the disk counts again.
    pub fn set(&mut self, file: FileIdentity, text: Option<&str>) {
        self.0.retain(|(other, _)| *other != file);
        self.0.extend(text.map(|text| (file, text.into())));
    }

    pub(super) fn read(&self, path: &Path) -> Result<Decoded, Diagnostic> {
        match self.0.iter().find(|(file, _)| file.is(path)) {
            Some((_, text)) => Ok(source::decode(source::name_of(path), text.as_bytes().to_vec())),
            None => source::read(path),
        }
    }
}

/// A file's name in its folder's canonical path. The file need not exist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FileIdentity(PathBuf);

impl FileIdentity {
    pub fn of(path: &Path) -> Self {
        let folder = path.parent().and_then(|folder| or_current(folder).canonicalize().ok());
        Self(
            folder
                .zip(path.file_name())
                .map_or_else(|| path.to_owned(), |(it, name)| it.join(name)),
        )
    }

    pub fn is(&self, path: &Path) -> bool {
        path.file_name() == self.0.file_name() && Self::of(path) == *self
    }
}
