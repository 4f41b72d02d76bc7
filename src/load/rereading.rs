//! Reads the files of an earlier run again: whole if their code is needed, and otherwise as outlines.
//!
//! An outline is the text of a module's declarations, which other modules translate against as they
//! would against the module.

use std::sync::{Mutex, MutexGuard, PoisonError};

use ctgc_hlds::Symbol;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::finder::Finder;
use super::frontend::{self, SourceModule};
use super::inputs::Inputs;
use super::modules::{self, Content, FileRead, FileRequest, Modules, Role};
use super::reload::SourceFile;

/// How much of a file is read again.
#[derive(Clone, Copy)]
pub(crate) enum Reading<'a> {
    /// The file is read whole, and its results are worked out again.
    Redone,
    /// The file's results are kept, but it is read whole because its code is needed.
    Whole,
    /// The file's results are kept, and these declarations are parsed in place of its modules.
    Outlines(&'a [String]),
}

/// A file as it is expected to be, and how to read it.
pub(crate) type Known<'a> = (&'a SourceFile, Reading<'a>);

/// Remembers what has been parsed, so that a file is parsed once for as long as it stays the same.
#[derive(Default)]
pub(crate) struct Rereader {
    whole: Parses,
    outlines: Parses,
    used: Mutex<FxHashSet<Symbol>>,
}

#[derive(Default)]
struct Parses(Mutex<FxHashMap<Symbol, FileRead>>);

impl Rereader {
    /// Reads just these files, which must be all that their modules import.
    pub fn files(&self, inputs: &Inputs, files: &[Known<'_>]) -> Modules {
        let requests: Vec<_> = files.iter().map(|(file, _)| file.request()).collect();
        let read = requests
            .par_iter()
            .zip(files)
            .map(|(request, &known)| self.read(request, known, inputs));
        let mut modules = Modules::default();
        modules.add_all(&requests, read.collect(), inputs);
        let kept = files.iter().filter(|(_, reading)| !matches!(reading, Reading::Redone));
        let kept: FxHashSet<_> = kept.map(|(file, _)| file.name).collect();
        for unit in modules.units.values_mut().filter(|unit| kept.contains(&unit.file)) {
            unit.role = Role::Kept;
        }
        debug_assert_eq!(modules.files.len(), files.len(), "each file keeps its `FileId`");
        modules.report_missing(&Finder::new(inputs), inputs);
        modules
    }

    /// Finds the program's files as a first run does. A file that is not `known` is read whole.
    pub fn program(&self, inputs: &Inputs, known: &FxHashMap<Symbol, Known<'_>>) -> Modules {
        modules::load_with(inputs, |request| match known.get(&request.name()) {
            Some(&known) => self.read(request, known, inputs),
            None => self.whole.insert(request.read(inputs)),
        })
    }

    /// The outlines of a file as it now is; `None` unless each of its modules has one.
    pub fn outlines(&self, inputs: &Inputs, file: &SourceFile) -> Option<Vec<String>> {
        let read = self.read(&file.request(), (file, Reading::Whole), inputs);
        sources(&read)?.iter().map(SourceModule::outline_text).collect()
    }

    /// Frees the code of the files that have not been read whole since the last call.
    pub fn trim(&self) {
        let used = std::mem::take(&mut *self.used.lock().unwrap_or_else(PoisonError::into_inner));
        self.whole.lock().retain(|file, _| used.contains(file));
    }

    fn read(
        &self,
        request: &FileRequest<'_>,
        (file, reading): Known<'_>,
        inputs: &Inputs,
    ) -> FileRead {
        let parses = if let Reading::Outlines(_) = reading {
            &self.outlines
        } else {
            self.used.lock().unwrap_or_else(PoisonError::into_inner).insert(file.name);
            &self.whole
        };
        let known = parses
            .lock()
            .get(&file.name)
            .filter(|it| it.fingerprint == file.fingerprint)
            .and_then(copy);
        known.unwrap_or_else(|| {
            let Reading::Outlines(texts) = reading else {
                return parses.insert(request.read(inputs));
            };
            let modules = texts.iter().filter_map(|text| frontend::parse_outline(file.name, text));
            let contents = modules.map(Content::Mercury).collect();
            parses.insert(FileRead {
                file: file.name,
                fingerprint: file.fingerprint,
                contents,
                ..FileRead::default()
            })
        })
    }
}

impl Parses {
    fn lock(&self) -> MutexGuard<'_, FxHashMap<Symbol, FileRead>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn insert(&self, read: FileRead) -> FileRead {
        let entry = copy(&read).map(|copy| (read.file, copy));
        self.lock().extend(entry);
        read
    }
}

/// `None` unless all that the file holds is Mercury source.
fn sources(read: &FileRead) -> Option<Vec<SourceModule>> {
    let source = |content: &Content| match content {
        Content::Mercury(source) => Some(source.clone()),
        Content::Hlds(..) | Content::Summary(..) => None,
    };
    read.contents.iter().map(source).collect()
}

fn copy(read: &FileRead) -> Option<FileRead> {
    let contents = sources(read)?.into_iter().map(Content::Mercury).collect();
    Some(FileRead {
        text: read.text.clone(),
        diagnostics: read.diagnostics.clone(),
        contents,
        ..*read
    })
}
