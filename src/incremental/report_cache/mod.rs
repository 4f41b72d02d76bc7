//! A report at the cost of what has changed since the last one.
//!
//! The cache of components spares the analysis, but to use it a run must still translate the whole
//! program. The ledger spares that too. It has, for each file, its part of the report and what it
//! means to the other files. If nothing has changed, the report is put together from those parts.
//! If only clauses and private predicates have, [`partial`] redoes just the files that this affects.
//! Anything else is a whole run. All three give the same report.

mod advice;
mod graph;
mod kept;
mod partial;
mod record;
mod shelf;
mod stored;

use std::borrow::Cow;
use std::io;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use ctgc_hlds::Diagnostic;
use rayon::ThreadPool;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use record::{Links, Part};
use shelf::{Contents, Shelf};

use crate::analysis::Options;
use crate::load::link::LinkScope;
use crate::load::reload::{SourceFile, survey};
use crate::load::separate::Imports;
use crate::load::source::Sources;
use crate::load::threads::thread_pool;
use crate::load::{Inputs, LoadError, Program, modules};
use crate::present::report::Report;
use crate::solve::{Analysis, Cache};
use crate::support::fingerprint::Fingerprint;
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
    files: Vec<SourceFile>,
    /// The files that have been read so far.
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
            let mut run = Run {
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
            let ledger = survey(inputs).zip(Shelf::new(self, inputs, options).ok());
            let earlier = ledger.as_ref().and_then(|(survey, shelf)| run.update(*survey, shelf));
            earlier.unwrap_or_else(|| run.whole(ledger))
        }))
    }
}

struct Run<'a> {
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

impl Run<'_> {
    /// `None` if it takes a whole run.
    fn update(&mut self, survey: Fingerprint, shelf: &Shelf<'_>) -> Option<Reported> {
        let mut contents = shelf.contents().filter(|it| it.survey == survey)?;
        let has_changed: Vec<_> = contents.files.par_iter().map(SourceFile::has_changed).collect();
        let changed = has_changed.iter().filter(|&&has_changed| has_changed).count();
        self.lap("comparing", format!("{changed} of {} files changed", has_changed.len()));
        let (parts, translated) = match changed {
            0 => (shelf.each_record(&contents, |_, record| record.part())?, Translated::Nothing),
            _ => partial::redo(self, shelf, &mut contents, has_changed)?,
        };
        self.lap("kept results", String::new());
        Some(self.finish(parts, contents, Sources::default(), translated))
    }

    fn whole(&mut self, ledger: Option<(Fingerprint, Shelf<'_>)>) -> Reported {
        let mut program = self.load(modules::load, LinkScope::Whole);
        let mut analysis = Analysis::new(&program, self.options, Some(self.cache));
        self.note(&mut analysis);
        let places = record::places(&program);
        let parts = Part::split(&analysis, &places);
        self.lap("report", String::new());

        let (files, diagnostics) = (program.files.clone(), program.diagnostics().to_vec());
        let diagnostics = [diagnostics, program.internal_errors()].concat();
        let mut contents = Contents::new(files, diagnostics);
        let may_keep = self.cache_error.is_none() && !program.has_panicked();
        if let Some((survey, shelf)) = ledger.filter(|_| may_keep) {
            contents.survey = survey;
            let links = Links::of(&analysis, &places, |_| true).into_par_iter();
            let records =
                links.zip(&parts).enumerate().map(|(file, ((mut links, indices), part))| {
                    links.note_versions(indices.iter().map(|&index| &analysis.versions[index]));
                    (file, Cow::Owned(stored::bytes(&links)), part)
                });
            self.cache_error = shelf.write(&mut contents, records).err();
            self.lap("ledger", format!("{} files", parts.len()));
        }
        self.discard(analysis);
        let sources = std::mem::take(&mut program.sources);
        self.threads.spawn(move || drop(program));
        self.finish(parts, contents, sources, Translated::Everything)
    }

    fn load(
        &self,
        read: impl FnOnce(&Inputs) -> modules::Modules,
        extent: LinkScope<'_>,
    ) -> Program {
        let program = Program::new(self.inputs, self.threads, read, Imports::FromSource, extent);
        Program { progress: self.progress.clone(), ..program }
    }

    /// Takes over what an analysis has counted.
    fn note(&mut self, analysis: &mut Analysis<'_>) {
        self.timings.append(std::mem::take(&mut analysis.timings));
        self.analysed += analysis.work.procedures_analysed;
        self.cache_error = self.cache_error.take().or(analysis.cache_error.take());
        self.start = Instant::now();
    }

    /// Freeing takes a while, which the caller need not wait for.
    fn discard(&self, Analysis { procs, outcomes, versions, .. }: Analysis<'_>) {
        let garbage = (Vec::from_iter(procs.into_owned()), outcomes, versions);
        self.threads.spawn(move || drop(garbage));
    }

    fn lap(&mut self, pass: &'static str, work: String) {
        self.timings.lap(pass, &mut self.start, work);
    }

    fn finish(
        &mut self,
        parts: Vec<Part>,
        contents: Contents,
        sources: Sources,
        translated: Translated,
    ) -> Reported {
        let count = parts.iter().map(|part| part.procedures.len()).sum();
        let (mut procedures, mut opaque_imports) = (Vec::with_capacity(count), Vec::new());
        for mut part in parts {
            procedures.append(&mut part.procedures);
            opaque_imports.append(&mut part.opaque_imports);
        }
        let work = Work { procedures_analysed: self.analysed };
        let basis = (self.inputs.library(), self.options);
        Reported {
            report: Report::new(basis, procedures, opaque_imports, work),
            diagnostics: contents.diagnostics,
            timings: std::mem::take(&mut self.timings),
            cache_error: self.cache_error.take(),
            translated,
            files: contents.files,
            sources: sources.into(),
        }
    }
}

/// For each module, the number of its file.
type Places = FxHashMap<ctgc_hlds::Symbol, usize>;
