//! Tells whether the files of an earlier run have changed.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ctgc_hlds::{Diagnostic, Severity, Symbol};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::finder::{declared_in, modules_in, or_current};
use super::inputs::{Inputs, Root};
use super::module_map;
use super::modules::{FileOrigin, FileRequest, Role};
use super::source::{self, Decoded, FileKind, Sources};
use crate::summary::CODE_ENDING;
use crate::support::fingerprint::{Digest, Fingerprint};
use crate::support::index_type;

index_type! {
    /// The position of a [`SourceFile`] in the order in which a program's files were read.
    #[derive(Serialize, Deserialize)]
    pub(crate) struct FileId;
}

/// A file that was read from the disk or from the embedded library.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct SourceFile {
    /// The name that diagnostics give the file.
    pub name: Symbol,
    pub role: Role,
    /// Covers the decoded text, or the error if the file could not be read.
    pub fingerprint: Fingerprint,
    /// How many modules the file has, with those that are left out for another file's.
    pub modules: usize,
    location: FileLocation,
    /// Whether the file was only found in a named folder, and so need not hold a module.
    may_be_stray: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
enum FileLocation {
    Disk(PathBuf),
    Embedded(Symbol),
}

impl SourceFile {
    pub(super) fn new(
        request: &FileRequest<'_>,
        name: Symbol,
        fingerprint: Fingerprint,
        modules: usize,
    ) -> Option<Self> {
        let location = match &request.origin {
            FileOrigin::Disk(path) => FileLocation::Disk(path.clone()),
            FileOrigin::Embedded(module) => FileLocation::Embedded(*module),
            FileOrigin::Memory { .. } | FileOrigin::Built(_) => return None,
        };
        let may_be_stray = request.if_useless != Severity::Error;
        Some(Self { name, role: request.role, fingerprint, modules, location, may_be_stray })
    }

    pub fn path(&self) -> Option<&Path> {
        match &self.location {
            FileLocation::Disk(path) => Some(path),
            FileLocation::Embedded(_) => None,
        }
    }

    pub fn is_imported_summary(&self) -> bool {
        self.role != Role::Named && FileKind::of(&self.name) == Some(FileKind::Summary)
    }

    /// Whether the file has the name of the annotated code beside a summary, and was only found in
    /// a named folder.
    pub fn is_stray_code(&self) -> bool {
        self.may_be_stray && self.name.ends_with(CODE_ENDING)
    }

    /// The fingerprint that reading the file now gives. Its modification time is not trusted to tell.
    pub fn current_fingerprint(&self, inputs: &Inputs) -> Fingerprint {
        let mut now = self.fingerprint;
        if let FileLocation::Disk(path) = &self.location {
            _ = read_fingerprinted(path, inputs, &mut now);
        }
        now
    }

    /// Reads the file into `sources`, so that its lines can be shown.
    pub fn add_text(&self, sources: &mut Sources) {
        if let FileLocation::Disk(path) = &self.location
            && let Ok(decoded) = source::read(path)
        {
            sources.insert(self.name, decoded.text.into());
        }
    }

    pub(super) fn request(&self) -> FileRequest<'_> {
        let origin = match &self.location {
            FileLocation::Disk(path) => FileOrigin::Disk(path.clone()),
            FileLocation::Embedded(module) => FileOrigin::Embedded(*module),
        };
        let if_useless = if self.may_be_stray { Severity::Warning } else { Severity::Error };
        FileRequest { origin, role: self.role, if_useless }
    }
}

/// Reads a file, and sets `fingerprint` from the text or the error.
pub(super) fn read_fingerprinted(
    path: &Path,
    inputs: &Inputs,
    fingerprint: &mut Fingerprint,
) -> Result<Decoded, Diagnostic> {
    let read = inputs.buffers.read(path);
    let mut digest = Digest::default();
    match &read {
        Ok(Decoded { text, warning }) => {
            let line = warning.as_ref().map_or(0, |warning| warning.span.line);
            digest.part(Fingerprint::of(text.as_bytes())).number(line.into())
        }
        Err(error) => digest.text(&error.message),
    };
    *fingerprint = digest.finish();
    read
}

/// A fingerprint of all that decides where modules are found: the files in every folder that is
/// searched, and which modules each declares. Any file may come to hide another.
#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SearchPathSnapshot(Fingerprint);

impl SearchPathSnapshot {
    /// `None` unless the inputs are sources on the disk, and nothing else.
    pub fn of(inputs: &Inputs) -> Option<Self> {
        if !inputs.summaries.is_empty() || inputs.clauses.is_some() || inputs.is_runnable {
            return None;
        }
        let is_on_disk = |root: &Root| matches!(root, Root::Path(path) if or_current(path).is_dir() || path.is_file());
        inputs.roots.iter().all(is_on_disk).then_some(())?;
        let named = inputs.root_folders();
        let mapped = module_map::of(inputs);
        let beside_mapped =
            mapped.values().filter(|file| file.is_file()).filter_map(|it| it.parent());
        let searched = inputs.include.iter().chain(&inputs.stdlib).chain(&named).map(|it| &**it);
        let folders: BTreeSet<_> = searched.chain(beside_mapped).collect();
        let listings = folders.into_par_iter().map(|folder| modules_in(folder).ok());
        let files = listings.collect::<Option<Vec<_>>>()?.concat().into_par_iter();
        let fingerprints = files.map(|(kind, path)| {
            // Two links to one file are one input, and two copies of it are not.
            let target = path.is_symlink().then(|| path.canonicalize().ok());
            let declared = match kind {
                FileKind::Mercury => format!("{:?}", declared_in(&path, kind)),
                // Hashing an HLDS file is quicker than parsing it for the names of its modules.
                _ => format!(
                    "{:?}",
                    source::read(&path).map(|it| Fingerprint::of(it.text.as_bytes()))
                ),
            };
            Fingerprint::of(format!("{path:?} {target:?} {declared}").as_bytes())
        });
        let mapped = Fingerprint::of(format!("{named:?} {mapped:?}").as_bytes());
        Some(Self(Fingerprint::of_json(&(Vec::from_par_iter(fingerprints), mapped))))
    }
}

impl Inputs {
    /// A fingerprint that differs for inputs that name other files, or that give the same files
    /// other names.
    pub(crate) fn fingerprint(&self) -> Fingerprint {
        let paths = self.roots.iter().map(|root| match root {
            Root::Path(path) => Some(path),
            Root::Text { .. } | Root::Module(_) => None,
        });
        let named = (Vec::from_iter(paths), &self.include, &self.stdlib);
        let folders = [or_current(Path::new(""))].into_iter().chain(self.stdlib.as_deref());
        let places = Vec::from_iter(folders.map(|folder| folder.canonicalize().ok()));
        Fingerprint::of(format!("{named:?} {places:?}").as_bytes())
    }
}
