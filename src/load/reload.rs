//! Tells whether the files of an earlier run have changed, and reads them again.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ctgc_hlds::{Diagnostic, Severity, Symbol};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::finder::{Finder, declared_in, modules_in, or_current};
use super::frontend;
use super::inputs::{Inputs, Root};
use super::modules::{Content, FileOrigin, FileRead, Modules, Request, Role};
use super::source::{self, Decoded, FileKind, Sources};
use crate::summary::CODE_ENDING;
use crate::support::fingerprint::{Digest, Fingerprint};

/// A file that was read from the disk or from the embedded library.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SourceFile {
    /// As diagnostics give it.
    pub name: Symbol,
    pub role: Role,
    /// Of what came of reading it.
    pub stamp: Fingerprint,
    place: Place,
    may_be_stray: bool,
}

#[derive(Clone, Serialize, Deserialize)]
enum Place {
    Disk(PathBuf),
    Embedded(Symbol),
}

impl SourceFile {
    pub(super) fn new(request: &Request<'_>, name: Symbol, stamp: Fingerprint) -> Option<Self> {
        let place = match &request.origin {
            FileOrigin::Disk(path) => Place::Disk(path.clone()),
            FileOrigin::Embedded(module) => Place::Embedded(*module),
            FileOrigin::Memory { .. } | FileOrigin::Built(_) => return None,
        };
        let may_be_stray = request.if_useless != Severity::Error;
        Some(Self { name, role: request.role, stamp, place, may_be_stray })
    }

    pub fn is_embedded(&self) -> bool {
        matches!(self.place, Place::Embedded(_))
    }

    pub fn path(&self) -> Option<&Path> {
        match &self.place {
            Place::Disk(path) => Some(path),
            Place::Embedded(_) => None,
        }
    }

    pub fn is_imported_summary(&self) -> bool {
        self.role != Role::Named && FileKind::of(&self.name) == Some(FileKind::Summary)
    }

    /// Whether it is named as the code beside a summary is, and was only found in a named folder.
    pub fn is_stray_code(&self) -> bool {
        self.may_be_stray && self.name.ends_with(CODE_ENDING)
    }

    /// Whether reading it now gives something else. Its time is not trusted to tell.
    pub fn has_changed(&self) -> bool {
        let mut now = self.stamp;
        if let Place::Disk(path) = &self.place {
            _ = read_stamped(path, &mut now);
        }
        now != self.stamp
    }

    /// Adds its text, for showing its lines.
    pub fn add_text(&self, sources: &mut Sources) {
        if let Place::Disk(path) = &self.place
            && let Ok(decoded) = source::read(path)
        {
            sources.insert(self.name, decoded.text.into());
        }
    }

    fn request(&self) -> Request<'_> {
        let origin = match &self.place {
            Place::Disk(path) => FileOrigin::Disk(path.clone()),
            Place::Embedded(module) => FileOrigin::Embedded(*module),
        };
        let if_useless = if self.may_be_stray { Severity::Warning } else { Severity::Error };
        Request { origin, role: self.role, if_useless }
    }
}

pub(super) fn read_stamped(path: &Path, stamp: &mut Fingerprint) -> Result<Decoded, Diagnostic> {
    let (read, mut digest) = (source::read(path), Digest::default());
    match &read {
        Ok(Decoded { text, warning }) => {
            let line = warning.as_ref().map_or(0, |warning| warning.span.line);
            digest.part(Fingerprint::of(text.as_bytes())).number(line.into())
        }
        Err(error) => digest.text(&error.message),
    };
    *stamp = digest.finish();
    read
}

/// How much of a file is read again.
#[derive(Clone, Copy)]
pub(crate) enum Reading<'a> {
    /// Its results are to be worked out again.
    Redone,
    /// Its results are kept, but its code is needed.
    Whole,
    /// Its results are kept, and these texts stand for its modules.
    Outlines(&'a [String]),
}

/// Reads just these files, which must import the same modules as before.
pub(crate) fn reload(inputs: &Inputs, files: &[(&SourceFile, Reading<'_>)]) -> Modules {
    let library = inputs.library();
    let read = |&(file, reading): &(&SourceFile, Reading<'_>)| match reading {
        Reading::Redone | Reading::Whole => file.request().read(&library),
        Reading::Outlines(texts) => {
            let modules = texts.iter().flat_map(|text| frontend::parse(file.name, text).modules);
            let contents = modules.map(Content::Mercury).collect();
            FileRead { file: file.name, stamp: file.stamp, contents, ..FileRead::default() }
        }
    };
    let requests: Vec<_> = files.iter().map(|(file, _)| file.request()).collect();
    let mut modules = Modules::default();
    modules.add_all(&requests, files.par_iter().map(read).collect(), inputs);
    let kept = files.iter().filter(|(_, reading)| !matches!(reading, Reading::Redone));
    let kept: FxHashSet<_> = kept.map(|(file, _)| file.name).collect();
    for unit in modules.units.values_mut().filter(|unit| kept.contains(&unit.file)) {
        unit.role = Role::Kept;
    }
    modules.report_missing(&Finder::new(inputs), inputs);
    modules
}

/// A fingerprint of all that decides where modules are found: the files in every folder that is
/// searched, and which modules each declares. Any file may come to hide another.
///
/// `None` unless the inputs are sources on the disk, and nothing else.
pub(crate) fn survey(inputs: &Inputs) -> Option<Fingerprint> {
    if !inputs.summaries.is_empty() || inputs.clauses.is_some() || inputs.is_runnable {
        return None;
    }
    let mut folders: BTreeSet<_> =
        inputs.include.iter().chain(&inputs.stdlib).map(|it| &**it).collect();
    for root in &inputs.roots {
        folders.insert(match root {
            Root::Path(folder) if folder.is_dir() => folder,
            Root::Path(file) if file.is_file() => file.parent()?,
            _ => return None,
        });
    }
    let listings = folders.into_par_iter().map(|folder| modules_in(folder).ok());
    let files = listings.collect::<Option<Vec<_>>>()?.concat().into_par_iter();
    let stamps = files.map(|(kind, path)| {
        // Two links to one file are one input, and two copies of it are not.
        let target = path.is_symlink().then(|| path.canonicalize().ok());
        let declared = match kind {
            FileKind::Mercury => format!("{:?}", declared_in(&path, kind)),
            // Hashing an HLDS file is quicker than parsing it for the names of its modules.
            _ => format!("{:?}", source::read(&path).map(|it| Fingerprint::of(it.text.as_bytes()))),
        };
        Fingerprint::of(format!("{path:?} {target:?} {declared}").as_bytes())
    });
    Some(Fingerprint::of_json(&Vec::from_par_iter(stamps)))
}

impl Inputs {
    /// Tells these inputs from any others that name other files, or give them other names.
    pub(crate) fn stamp(&self) -> Fingerprint {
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
