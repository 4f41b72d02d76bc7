//! One update of a ledger, and the whole run that makes a ledger anew.

use std::io;
use std::sync::Arc;
use std::time::Instant;

use rayon::ThreadPool;
use rayon::prelude::*;
use typed_index_collections::{TiVec, ti_vec};

use super::changes::Current;
use super::record::{self, FileDeps, FileReport};
use super::store::{Ledger, Manifest, UNWRITTEN};
use crate::analysis::Options;
use crate::load::link::LinkScope;
use crate::load::reload::{SearchPathSnapshot, SourceFile};
use crate::load::rereading::Rereader;
use crate::load::separate::Imports;
use crate::load::source::Sources;
use crate::load::threads::thread_pool;
use crate::load::{Inputs, LoadError, Program, modules};
use crate::solve::{Analysis, Cache};
use crate::support::{Progress, Timings};

pub(super) struct ReportRun<'a> {
    pub cache: &'a Cache,
    pub inputs: &'a Inputs,
    pub options: Options,
    pub rereader: &'a Rereader,
    threads: &'a Arc<ThreadPool>,
    pub timings: Timings,
    /// When the current pass began.
    start: Instant,
    pub analysed: usize,
    pub cache_error: Option<io::Error>,
}

/// What a whole run leaves.
pub(super) struct WholeRun {
    /// Has no dependencies if it must not be kept.
    pub ledger: Ledger,
    pub sources: Sources,
}

impl ReportRun<'_> {
    /// Does `work` on the threads that the inputs ask for.
    pub fn start<T: Send>(
        (inputs, options): (&Inputs, Options),
        (cache, rereader): (&Cache, &Rereader),
        progress: &Progress,
        work: impl FnOnce(ReportRun<'_>) -> T + Send,
    ) -> Result<T, LoadError> {
        inputs.check_folders()?;
        let threads = &thread_pool(inputs.jobs)?;
        let inputs = &mut inputs.clone();
        inputs.progress = Some(progress.clone());
        let (timings, start) = (Timings::default(), Instant::now());
        let run = ReportRun {
            cache,
            inputs,
            options,
            rereader,
            threads,
            timings,
            start,
            analysed: 0,
            cache_error: None,
        };
        Ok(threads.install(|| work(run)))
    }

    /// Reads the files that `may_differ` from the manifest's. Also says whether anything has changed.
    pub fn compare(
        &mut self,
        manifest: &Manifest,
        search_path: SearchPathSnapshot,
        may_differ: impl Fn(&SourceFile) -> bool + Sync,
    ) -> (Current, bool) {
        let now = |file: &SourceFile| {
            if may_differ(file) { file.current_fingerprint(self.inputs) } else { file.fingerprint }
        };
        let fingerprints = TiVec::from(Vec::from_par_iter(manifest.files.raw.par_iter().map(now)));
        let changed = manifest
            .files
            .iter()
            .zip(&fingerprints)
            .filter(|(file, now)| file.fingerprint != **now)
            .count();
        self.lap("comparing", format!("{changed} of {} files changed", fingerprints.len()));
        (Current { fingerprints, search_path }, changed > 0 || search_path != manifest.search_path)
    }

    /// Loads and analyses the whole program. Without a `search_path`, nothing can be kept.
    pub fn whole(&mut self, search_path: Option<SearchPathSnapshot>) -> WholeRun {
        let mut program = self.load(modules::load, LinkScope::Recorded);
        let mut analysis = Analysis::new(&program, self.options, Some(self.cache));
        self.absorb(&mut analysis);
        let files = record::module_files(&program);
        let reports = FileReport::of_each_file(&analysis, &files);
        self.lap("report", String::new());

        let mut deps = TiVec::new();
        if search_path.is_some() && !program.has_panicked() && !program.progress.is_cancelled() {
            let each = FileDeps::of_each_file(&analysis, &files, |_| true).raw.into_par_iter();
            let each = each.map(|(mut deps, ids)| {
                deps.hash_versions(&ids, &analysis.versions);
                deps
            });
            deps = Vec::from_par_iter(each).into();
            self.lap("ledger", format!("{} files", reports.len()));
        }
        let manifest = Manifest {
            files: program.files.clone(),
            search_path: search_path.unwrap_or_default(),
            records: ti_vec![UNWRITTEN; program.files.len()],
            diagnostics: [program.diagnostics(), &program.internal_errors()].concat(),
            is_indivisible: program.has_swap_candidate()
                || program.units.values().any(|it| it.source().is_none()),
        };
        // Freeing takes a while, which the caller need not wait for.
        let Analysis { procs, outcomes, versions, .. } = analysis;
        let garbage = (Vec::from_iter(procs.into_owned()), outcomes, versions);
        let sources = std::mem::take(&mut program.sources);
        rayon::spawn(move || drop((garbage, program)));
        WholeRun { ledger: Ledger { manifest, deps, reports }, sources }
    }

    pub fn load(
        &self,
        read: impl FnOnce(&Inputs) -> modules::Modules,
        scope: LinkScope<'_>,
    ) -> Program {
        Program::new(self.inputs, self.threads, read, Imports::FromSource, scope)
    }

    /// Adds the timings, the work and any cache error of an analysis to this run's.
    pub fn absorb(&mut self, analysis: &mut Analysis<'_>) {
        self.timings.append(std::mem::take(&mut analysis.timings));
        self.analysed += analysis.work.procedures_analysed;
        self.cache_error = self.cache_error.take().or(analysis.cache_error.take());
        self.start = Instant::now();
    }

    pub fn lap(&mut self, pass: &'static str, work: String) {
        self.timings.lap(pass, &mut self.start, work);
    }
}
