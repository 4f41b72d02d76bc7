//! The report cache, which gives a report at the cost of what has changed since the last one.
//!
//! The component cache saves analysing a procedure again, but a run must translate the whole
//! program to use it. The report cache saves the translation too. Its *ledger* has a [`record`] for each
//! file, with the file's entries in the report and its dependencies on other files. If no file has
//! changed, the report is put together from the records. Otherwise [`changes`] finds the files that
//! must be translated again, and [`partial`] redoes those and the files that they affect. If those
//! are too many, there is a whole run. All three ways give the same report.
//!
//! A [`Workspace`] keeps the ledger in memory, for an editor.

mod changes;
mod encoding;
mod graph;
mod kept;
mod partial;
mod plan;
mod record;
mod run;
mod store;
mod workspace;

use std::io;
use std::sync::{Mutex, PoisonError};

use ctgc_hlds::Diagnostic;
use typed_index_collections::TiVec;

use run::{ReportRun, WholeRun};
use store::{Ledger, RecordStore};
pub use workspace::{Callees, FileProgram, Workspace};

use crate::analysis::Options;
use crate::load::reload::{FileId, SearchPathSnapshot, SourceFile};
use crate::load::rereading::Rereader;
use crate::load::source::Sources;
use crate::load::threads::thread_pool;
use crate::load::{Inputs, LoadError};
use crate::present::report::Report;
use crate::solve::Cache;
use crate::support::{Progress, Timings, Work};

/// A report and the diagnostics of its input, without the program.
#[non_exhaustive]
pub struct Reported {
    /// The reuse found and missed in the named modules.
    pub report: Report,
    /// The errors and warnings, by file and line.
    pub diagnostics: Vec<Diagnostic>,
    /// The time and the counted work of each pass.
    pub timings: Timings,
    /// Why the cache could not be kept, if it could not. The results are right all the same.
    pub cache_error: Option<io::Error>,
    /// How much of the program had to be translated.
    pub translated: Translated,
    files: TiVec<FileId, SourceFile>,
    /// The texts of the files that have been read so far. The others are read when a diagnostic is
    /// rendered.
    sources: Mutex<Sources>,
}

/// How much of a program [`Cache::report`] translated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Translated {
    /// No file had changed.
    Nothing,
    /// This many files: the edited ones, and the ones that the edits affect.
    Files(usize),
    /// No earlier result could be kept.
    Everything,
}

impl Reported {
    /// A diagnostic as text for a person, with its source line.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let mut sources = self.sources.lock().unwrap_or_else(PoisonError::into_inner);
        if sources.get(diagnostic.file).is_none() {
            let file = self.files.iter().find(|file| file.name == diagnostic.file);
            file.inspect(|file| file.add_text(&mut sources));
        }
        sources.render(diagnostic)
    }
}

impl Cache {
    /// The same report as loading the inputs and analysing them gives. When they are sources on the
    /// disk, only what has changed since the last such call is even translated.
    pub fn report(
        &self,
        inputs: &Inputs,
        options: &Options,
        progress: &Progress,
    ) -> Result<Reported, LoadError> {
        let rereader = Rereader::default();
        let reported =
            ReportRun::start((inputs, *options), (self, &rereader), progress, |mut run| {
                let search_path = SearchPathSnapshot::of(inputs);
                let store = search_path.and_then(|_| RecordStore::new(self, inputs, options).ok());
                let updated = store.as_ref().zip(search_path).and_then(|(store, search_path)| {
                    let manifest = store.manifest()?;
                    let (current, has_changed) = run.compare(&manifest, search_path, |_| true);
                    let mut ledger = store.ledger(manifest, has_changed)?;
                    let translated = match has_changed {
                        true => partial::redo(&mut run, &mut ledger, &current)?,
                        false => Translated::Nothing,
                    };
                    Some((ledger, Sources::default(), translated))
                });
                let (mut ledger, sources, translated) = updated.unwrap_or_else(|| {
                    let WholeRun { ledger, sources } = run.whole(search_path);
                    (ledger, sources, Translated::Everything)
                });
                if let Some(store) =
                    store.filter(|_| !ledger.deps.is_empty() && run.cache_error.is_none())
                {
                    run.cache_error = store.write(&mut ledger).err();
                }
                run.lap("kept results", String::new());
                run.finish(ledger, sources, translated)
            });
        thread_pool(inputs.jobs)?.spawn(move || drop(rereader));
        reported
    }
}

impl ReportRun<'_> {
    fn finish(
        self,
        Ledger { manifest, deps, reports }: Ledger,
        sources: Sources,
        translated: Translated,
    ) -> Reported {
        rayon::spawn(move || drop(deps));
        let count = reports.iter().map(|report| report.procedures.len()).sum();
        let mut procedures = Vec::with_capacity(count);
        let mut opaque_imports = Vec::new();
        for mut report in reports {
            procedures.append(&mut report.procedures);
            opaque_imports.append(&mut report.opaque_imports);
        }
        let work = Work { procedures_analysed: self.analysed };
        let settings = (self.inputs.library(), self.options);
        Reported {
            report: Report::new(settings, procedures, opaque_imports, work),
            diagnostics: manifest.diagnostics,
            timings: self.timings,
            cache_error: self.cache_error,
            translated,
            files: manifest.files,
            sources: sources.into(),
        }
    }
}
