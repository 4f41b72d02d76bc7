//! The report cache, which gives a report at the cost of what has changed since the last one.
//!
//! The component cache saves analysing a procedure again, but a run must translate the whole
//! program to use it. The report cache saves the translation too. It keeps a [`record`] for each
//! file, with the file's entries in the report and its dependencies on other files. If no file has
//! changed, the report is put together from the records. If only clauses and private predicates
//! have changed, [`partial`] redoes just the files that they affect. Anything else takes a whole
//! run. All three ways give the same report.

mod advice;
mod encoding;
mod graph;
mod kept;
mod partial;
mod record;
mod store;

use std::borrow::Cow;
use std::io;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use ctgc_hlds::Diagnostic;
use rayon::ThreadPool;
use rayon::prelude::*;
use typed_index_collections::TiVec;

use record::{FileDeps, FileReport};
use store::{Manifest, RecordStore};

use crate::analysis::Options;
use crate::load::link::LinkScope;
use crate::load::reload::{FileId, SearchPathSnapshot, SourceFile};
use crate::load::separate::Imports;
use crate::load::source::Sources;
use crate::load::threads::thread_pool;
use crate::load::{Inputs, LoadError, Program, modules};
use crate::present::report::Report;
use crate::solve::{Analysis, Cache};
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
        inputs.check_folders()?;
        let threads = &thread_pool(inputs.jobs)?;
        Ok(threads.install(|| {
            let mut run = ReportRun {
                cache: self,
                inputs,
                options: *options,
                threads,
                progress,
                timings: Timings::default(),
                start: Instant::now(),
                analysed: 0,
                cache_error: None,
            };
            let search_path = SearchPathSnapshot::of(inputs);
            let cached = search_path.zip(RecordStore::new(self, inputs, options).ok());
            let updated =
                cached.as_ref().and_then(|(search_path, store)| run.update(*search_path, store));
            updated.unwrap_or_else(|| run.whole(cached))
        }))
    }
}

/// One call of [`Cache::report`].
struct ReportRun<'a> {
    cache: &'a Cache,
    inputs: &'a Inputs,
    options: Options,
    threads: &'a Arc<ThreadPool>,
    progress: &'a Progress,
    timings: Timings,
    /// When the current pass began.
    start: Instant,
    analysed: usize,
    cache_error: Option<io::Error>,
}

impl ReportRun<'_> {
    /// Makes the report from the stored records; `None` if a whole run is needed.
    fn update(
        &mut self,
        search_path: SearchPathSnapshot,
        store: &RecordStore<'_>,
    ) -> Option<Reported> {
        let mut manifest = store.manifest().filter(|it| it.search_path == search_path)?;
        let has_changed: Vec<_> =
            manifest.files.raw.par_iter().map(SourceFile::has_changed).collect();
        let changed = has_changed.iter().filter(|&&has_changed| has_changed).count();
        self.lap("comparing", format!("{changed} of {} files changed", has_changed.len()));
        let (reports, translated) = match changed {
            0 => (store.read_records(&manifest, |record| record.report())?, Translated::Nothing),
            _ if manifest.has_swap_candidate => return None,
            _ => partial::redo(self, store, &mut manifest, has_changed.into())?,
        };
        self.lap("kept results", String::new());
        Some(self.finish(reports, manifest, Sources::default(), translated))
    }

    /// Loads and analyses the whole program, and fills the store if the inputs allow one.
    fn whole(&mut self, cached: Option<(SearchPathSnapshot, RecordStore<'_>)>) -> Reported {
        let mut program = self.load(modules::load, LinkScope::Whole);
        let mut analysis = Analysis::new(&program, self.options, Some(self.cache));
        self.absorb(&mut analysis);
        let files = record::module_files(&program);
        let reports = FileReport::of_each_file(&analysis, &files);
        self.lap("report", String::new());

        let diagnostics = [program.diagnostics(), &program.internal_errors()].concat();
        let mut manifest = Manifest::new(program.files.clone(), diagnostics);
        let may_keep = self.cache_error.is_none() && !program.has_panicked();
        if let Some((search_path, store)) = cached.filter(|_| may_keep) {
            manifest.search_path = search_path;
            manifest.has_swap_candidate = program.has_swap_candidate();
            let deps = FileDeps::of_each_file(&analysis, &files, |_| true).raw.into_par_iter();
            let records =
                deps.zip(&reports.raw).enumerate().map(|(file, ((mut deps, ids), report))| {
                    deps.hash_versions(&ids, &analysis.versions);
                    (FileId::from(file), Cow::Owned(encoding::bytes(&deps)), report)
                });
            self.cache_error = store.write(&mut manifest, records).err();
            self.lap("ledger", format!("{} files", reports.len()));
        }
        self.discard(analysis);
        let sources = std::mem::take(&mut program.sources);
        self.threads.spawn(move || drop(program));
        self.finish(reports, manifest, sources, Translated::Everything)
    }

    fn load(
        &self,
        read: impl FnOnce(&Inputs) -> modules::Modules,
        scope: LinkScope<'_>,
    ) -> Program {
        let program = Program::new(self.inputs, self.threads, read, Imports::FromSource, scope);
        Program { progress: self.progress.clone(), ..program }
    }

    /// Adds the timings, the work and any cache error of an analysis to this run's.
    fn absorb(&mut self, analysis: &mut Analysis<'_>) {
        self.timings.append(std::mem::take(&mut analysis.timings));
        self.analysed += analysis.work.procedures_analysed;
        self.cache_error = self.cache_error.take().or(analysis.cache_error.take());
        self.start = Instant::now();
    }

    /// Frees an analysis on another thread. That takes a while, which the caller need not wait for.
    fn discard(&self, Analysis { procs, outcomes, versions, .. }: Analysis<'_>) {
        let garbage = (Vec::from_iter(procs.into_owned()), outcomes, versions);
        self.threads.spawn(move || drop(garbage));
    }

    fn lap(&mut self, pass: &'static str, work: String) {
        self.timings.lap(pass, &mut self.start, work);
    }

    fn finish(
        &mut self,
        reports: TiVec<FileId, FileReport>,
        manifest: Manifest,
        sources: Sources,
        translated: Translated,
    ) -> Reported {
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
            timings: std::mem::take(&mut self.timings),
            cache_error: self.cache_error.take(),
            translated,
            files: manifest.files,
            sources: sources.into(),
        }
    }
}
