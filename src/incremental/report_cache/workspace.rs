//! A program that is being edited: the ledger in memory, and answers for one file on demand.

use std::path::Path;

use super::changes::{Changes, Current};
use super::kept::Missing;
use super::plan::{MAX_ROUNDS, RedoPlan};
use super::run::ReportRun;
use super::store::{Ledger, RecordStore};
use super::{Translated, partial};
use crate::analysis::Options;
use crate::load::buffers::FileIdentity;
use crate::load::link::LinkScope;
use crate::load::reload::{SearchPathSnapshot, SourceFile};
use crate::load::rereading::Rereader;
use crate::load::{Inputs, LoadError, Program, modules};
use crate::solve::Cache;
use crate::support::Progress;

/// A program whose files an editor changes.
///
/// [`program`](Self::program) gives one file at once, against the summaries of the last
/// [`update`](Self::update). An update then brings the summaries of all files up to date.
///
/// ```
/// # #[cfg(feature = "mercury")] {
/// use ctgc::{Cache, Callees, Inputs, Options, Progress, Workspace};
///
/// let folder = tempfile::tempdir()?;
/// let file = folder.path().join("flip.m");
/// let cache = Cache::new(folder.path().join("cache"));
/// let mut workspace = Workspace::new(Inputs::new().path(&file), Options::default(), cache);
/// let text = ":- module flip. :- implementation. flip({A, B}) = {B, A}.";
/// workspace.set_text(&file, Some(text));
///
/// let found = workspace.program(&file, Callees::Summaries, &Progress::default())?.unwrap();
/// let report = workspace.analyze(&found.program).report();
/// assert_eq!(report.procedures[0].direct.len(), 1);
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Workspace {
    inputs: Inputs,
    options: Options,
    cache: Cache,
    rereader: Rereader,
    ledger: Option<Ledger>,
    /// The files whose text has been set since the last update; `None` before the first update.
    touched: Option<Vec<FileIdentity>>,
}

/// How the procedures of other files are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Callees {
    /// By their summaries, where the workspace has those. This is quick, but an explanation then ends at
    /// a call into another file.
    Summaries,
    /// By their code.
    Code,
}

/// One file, with as much of its program as its analysis needs.
#[non_exhaustive]
pub struct FileProgram {
    /// Its results for any other file are incomplete.
    pub program: Program,
    /// The name that reports and diagnostics give the file.
    pub file: String,
    /// How the other files came to be known.
    pub callees: Callees,
    /// Whether a changed declaration has outdated a callee's summary. The diagnostics are right, but that
    /// callee counts as opaque until the next update.
    pub lacks_summaries: bool,
}

impl Workspace {
    /// Reads nothing yet. The workspace starts from what [`Cache::report`] has left in the cache.
    pub fn new(inputs: Inputs, options: Options, cache: Cache) -> Self {
        Self { inputs, options, cache, rereader: Rereader::default(), ledger: None, touched: None }
    }

    /// The inputs that the workspace was made with.
    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    /// Puts a text in the place of a file. With `None`, the file on the disk counts again.
    pub fn set_text(&mut self, file: &Path, text: Option<&str>) {
        let file = FileIdentity::of(file);
        if let Some(touched) = self.touched.as_mut().filter(|it| !it.contains(&file)) {
            touched.push(file.clone());
        }
        self.inputs.buffers.set(file, text);
    }

    /// Translates one of the named files; `None` if the inputs do not lead to the file, or if the
    /// `progress` is cancelled. That `progress` can cancel the program's analysis too.
    pub fn program(
        &mut self,
        file: &Path,
        callees: Callees,
        progress: &Progress,
    ) -> Result<Option<FileProgram>, LoadError> {
        let Self { inputs, options, cache, rereader, ledger, touched } = self;
        let file = FileIdentity::of(file);
        let is_wanted = |it: &SourceFile| it.path().is_some_and(|path| file.is(path));
        let found =
            ReportRun::start((inputs, *options), (cache, rereader), progress, |mut run| {
                if touched.is_none() && ledger.is_none() {
                    *ledger = stored(&run);
                }
                let quick =
                    ledger.as_ref().filter(|_| callees == Callees::Summaries).and_then(|ledger| {
                        let manifest = &ledger.manifest;
                        let (current, _) = match touched {
                            Some(touched) => run.compare(manifest, manifest.search_path, |it| {
                                it.path()
                                    .is_some_and(|path| touched.iter().any(|file| file.is(path)))
                            }),
                            None => {
                                run.compare(manifest, SearchPathSnapshot::of(run.inputs)?, |_| true)
                            }
                        };
                        against_summaries(&mut run, ledger, &current, is_wanted)
                    });
                quick.or_else(|| (!progress.is_cancelled()).then(|| with_code(&run, is_wanted))?)
            })?;
        Ok(found.filter(|_| !progress.is_cancelled()))
    }

    /// Analyses a program with the workspace's options and cache.
    pub fn analyze<'p>(&self, program: &'p Program) -> crate::solve::Analysis<'p> {
        program.analyze_cached(&self.options, &self.cache)
    }

    /// Redoes what the edits, and any changes on the disk, affect. `None` if the `progress` is cancelled;
    /// the next update then saves the analysis of what this one had finished.
    pub fn update(&mut self, progress: &Progress) -> Result<Option<Translated>, LoadError> {
        let Self { inputs, options, cache, rereader, ledger, touched } = self;
        let translated =
            ReportRun::start((inputs, *options), (cache, rereader), progress, |mut run| {
                // With such inputs there is no ledger, and every answer is from the code.
                let Some(search_path) = SearchPathSnapshot::of(run.inputs) else {
                    return Some(Translated::Nothing);
                };
                if touched.is_none() && ledger.is_none() {
                    *ledger = stored(&run);
                }
                let redone = ledger.as_mut().and_then(|ledger| {
                    match run.compare(&ledger.manifest, search_path, |_| true) {
                        (current, true) => partial::redo(&mut run, ledger, &current),
                        (_, false) => Some(Translated::Nothing),
                    }
                });
                let translated = redone.or_else(|| {
                    let whole = (!progress.is_cancelled()).then(|| run.whole(Some(search_path)))?;
                    (!progress.is_cancelled()).then_some(())?;
                    *ledger = Some(whole.ledger).filter(|it| !it.deps.is_empty());
                    Some(Translated::Everything)
                })?;
                // Later states are mostly of unsaved text, and would only push aside what the command needs.
                if touched.replace(Vec::new()).is_none()
                    && translated != Translated::Nothing
                    && let Some((ledger, store)) = ledger
                        .as_mut()
                        .zip(RecordStore::new(run.cache, run.inputs, &run.options).ok())
                {
                    _ = store.write(ledger);
                }
                run.rereader.trim();
                Some(translated)
            })?;
        Ok(translated)
    }
}

fn stored(run: &ReportRun<'_>) -> Option<Ledger> {
    SearchPathSnapshot::of(run.inputs)?;
    let store = RecordStore::new(run.cache, run.inputs, &run.options).ok()?;
    store.ledger(store.manifest()?, true)
}

/// `None` if the ledger is of no use for the file.
fn against_summaries(
    run: &mut ReportRun<'_>,
    ledger: &Ledger,
    current: &Current,
    is_wanted: impl Fn(&SourceFile) -> bool,
) -> Option<FileProgram> {
    let changes = Changes::of(run, ledger, current)?;
    let wanted = changes.files.position(is_wanted)?;
    let old = changes.old_deps(ledger);
    let mut plan = RedoPlan::new(&changes, &old);
    plan.is_redone[wanted] = true;
    for _ in 0..MAX_ROUNDS {
        let (program, missing) = plan.load(run).ok()?;
        if missing.iter().all(|&it| it == Missing::CurrentResults) {
            let file = changes.files[wanted].name.to_string();
            return Some(FileProgram {
                program,
                file,
                callees: Callees::Summaries,
                lacks_summaries: !missing.is_empty(),
            });
        }
    }
    None
}

fn with_code(run: &ReportRun<'_>, is_wanted: impl Fn(&SourceFile) -> bool) -> Option<FileProgram> {
    let modules = modules::load(run.inputs);
    let file = modules.files.iter().find(|it| is_wanted(it))?.name;
    let mut program = run.load(|_| modules, LinkScope::File(file));
    if program.has_swap_candidate() {
        program = run.load(modules::load, LinkScope::Whole);
    }
    Some(FileProgram {
        program,
        file: file.to_string(),
        callees: Callees::Code,
        lacks_summaries: false,
    })
}
