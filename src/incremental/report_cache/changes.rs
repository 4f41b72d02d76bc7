//! Finds the files whose translation may differ from the ledger's.
//!
//! A file is *edited* if it is new or its text has changed. It is *stale* if its text is the same, but a
//! name in that text now has another [meaning](crate::load::meanings). No file is stale while every
//! outline and the search path are as they were, so only otherwise are the program's files found again
//! and their meanings compared.

use std::sync::LazyLock;

use ctgc_hlds::{Diagnostic, Symbol};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::record::FileDeps;
use super::run::ReportRun;
use super::store::Ledger;
use crate::load::frontend;
use crate::load::meanings::FileMeanings;
use crate::load::modules::Modules;
use crate::load::reload::{FileId, SearchPathSnapshot, SourceFile};
use crate::load::rereading::Reading;
use crate::support::fingerprint::Fingerprint;

/// The state of the ledger's files and folders now.
pub(super) struct Current {
    pub fingerprints: TiVec<FileId, Fingerprint>,
    pub search_path: SearchPathSnapshot,
}

/// The program's files as they now are. The [`FileId`]s are positions in `files`.
pub(super) struct Changes {
    pub files: TiVec<FileId, SourceFile>,
    pub ids: FxHashMap<Symbol, FileId>,
    /// The position of each file in the ledger, unless the file is new.
    pub was: TiVec<FileId, Option<FileId>>,
    pub is_edited: TiVec<FileId, bool>,
    pub is_stale: TiVec<FileId, bool>,
    /// The ledger's diagnostics for these files, and those of the search for the files.
    pub diagnostics: Vec<Diagnostic>,
}

impl Changes {
    /// `None` if the program cannot be redone in parts.
    pub fn of(run: &mut ReportRun<'_>, ledger: &Ledger, current: &Current) -> Option<Self> {
        let Ledger { manifest, deps, .. } = ledger;
        (!manifest.is_indivisible).then_some(())?;
        let mut files = manifest.files.clone();
        let mut is_edited = TiVec::new();
        for (file, &now) in files.iter_mut().zip(&current.fingerprints) {
            is_edited.push(std::mem::replace(&mut file.fingerprint, now) != now);
        }
        let edited: Vec<_> = files.keys().filter(|&file| is_edited[file]).collect();
        let declares_the_same = |&file: &FileId| {
            deps[file].outlines.is_some()
                && deps[file].outlines == run.rereader.outlines(run.inputs, &files[file])
        };
        if current.search_path == manifest.search_path && edited.par_iter().all(declares_the_same) {
            return Some(Self {
                ids: ids(&files),
                was: files.keys().map(Some).collect(),
                is_stale: ti_vec![false; files.len()],
                diagnostics: manifest.diagnostics.clone(),
                files,
                is_edited,
            });
        }
        let known = files.iter_enumerated().map(|(id, file)| {
            let outlines = deps[id].outlines.as_deref().filter(|_| !is_edited[id]);
            (file.name, (file, outlines.map_or(Reading::Whole, Reading::Outlines)))
        });
        let changes = Self::between(ledger, run.rereader.program(run.inputs, &known.collect()))?;
        let stale = changes.is_stale.iter().filter(|&&is_stale| is_stale).count();
        run.lap("meanings", format!("{stale} more files use what has changed"));
        Some(changes)
    }

    /// What the ledger has for each file, which is nothing for a new file.
    pub fn old_deps<'l>(&self, ledger: &'l Ledger) -> TiVec<FileId, &'l FileDeps> {
        static NONE: LazyLock<FileDeps> = LazyLock::new(FileDeps::default);
        self.was.iter().map(|was| was.map_or(&*NONE, |file| &ledger.deps[file])).collect()
    }

    fn between(
        ledger: &Ledger,
        Modules { units, files, diagnostics, .. }: Modules,
    ) -> Option<Self> {
        let manifest = &ledger.manifest;
        let sources = units.values().map(|unit| unit.source().cloned());
        let front = frontend::Program::new(sources.collect::<Option<_>>()?);
        let meanings = FileMeanings::new(&front, &units, &diagnostics);
        let old_ids = ids(&manifest.files);
        let ids = ids(&files);
        let mut modules: TiVec<FileId, _> = ti_vec![Vec::new(); files.len()];
        units.iter().for_each(|(&module, unit)| modules[ids[&unit.file]].push(module));

        let was: TiVec<FileId, _> =
            files.iter().map(|file| old_ids.get(&file.name).copied()).collect();
        let is_edited = |(file, was): (&SourceFile, &Option<FileId>)| {
            was.is_none_or(|it| manifest.files[it] != *file)
        };
        let is_edited: TiVec<FileId, _> = files.iter().zip(&was).map(is_edited).collect();
        let is_stale = (0..files.len()).into_par_iter().map(FileId::from).map(|file| {
            was[file].filter(|_| !is_edited[file]).is_some_and(|was| {
                let old = &ledger.deps[was];
                // The warning for a module that is left out names the file that wins.
                modules[file].len() != files[file].modules
                    || !old.mentions.iter().map(|it| &it.module).eq(&modules[file])
                    || old.meaning != meanings.of(&old.mentions)
            })
        });
        let is_stale = Vec::from_par_iter(is_stale).into();
        drop(meanings);
        rayon::spawn(move || drop((front, units)));
        let kept = manifest
            .diagnostics
            .iter()
            .filter(|it| ids.contains_key(&it.file) && old_ids.contains_key(&it.file));
        let of_search = diagnostics.iter().filter(|it| !ids.contains_key(&it.file));
        let diagnostics = kept.chain(of_search).cloned().collect();
        Some(Self { files, ids, was, is_edited, is_stale, diagnostics })
    }
}

fn ids(files: &TiSlice<FileId, SourceFile>) -> FxHashMap<Symbol, FileId> {
    files.iter_enumerated().map(|(id, file)| (file.name, id)).collect()
}
