//! The registry of Bueno et al.: the summaries in some folders, and whether each still holds.

mod patterns;
mod relevant;
mod standing;

use std::collections::BTreeSet;
use std::mem::discriminant;
use std::path::{Path, PathBuf};

use ctgc_engine::registry::Freshness;
use ctgc_hlds::{Condition, Diagnostic, ProcName, Symbol, Version};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use patterns::{ReuseDomain, implied_by, record};
pub use standing::Standing;

use super::fingerprints::{self, LoadedSources};
use crate::analysis::{ConditionSet, VersionRequests};
use crate::summary::{ENDING, Library, ModuleSummary, SourceFingerprint, TOOL_VERSION};

/// The summaries in some folders, checked against each other and against the sources.
pub(crate) struct Registry {
    pub files: IndexMap<Symbol, SummaryFile>,
    /// The files that could not be read, with the reason.
    pub damaged: Vec<Diagnostic>,
    /// Every summary file that was opened, damaged or not.
    paths: Vec<PathBuf>,
    /// The fingerprints of the sources as they now are, as far as the sources can be found.
    pub current: FxHashMap<Symbol, SourceFingerprint>,
    /// The rules of the registry, applied to these summaries.
    model: ctgc_engine::registry::Registry<ReuseDomain>,
    /// The calls that other modules make of a procedure, each as the calling module and an index
    /// into the `uses` of that module's record.
    callers: FxHashMap<ProcName, Vec<(Symbol, usize)>>,
}

/// A summary that has been read.
pub(crate) struct SummaryFile {
    pub path: PathBuf,
    pub summary: ModuleSummary,
    /// The edits that have made the summary invalid, in words.
    pub edits: Vec<String>,
}

impl Registry {
    /// Reads the summaries in `folders`, apart from those that are `loaded` already. When a module
    /// has several summaries, the first counts. `sources` has the modules that are being read from
    /// source. If there are any, a summary that has no bearing on them is left out.
    pub fn open(
        folders: &[PathBuf],
        loaded: Vec<(PathBuf, ModuleSummary)>,
        sources: &LoadedSources<'_>,
    ) -> Self {
        let mut names: FxHashSet<_> =
            loaded.iter().map(|(_, summary)| summary.file_name()).collect();
        let mut paths = Vec::new();
        for folder in folders {
            let entries = folder.read_dir().into_iter().flatten().flatten();
            let mut own: Vec<_> =
                entries.filter_map(|it| it.file_name().into_string().ok()).collect();
            own.retain(|name| name.ends_with(ENDING) && names.insert(name.clone()));
            own.sort();
            paths.extend(own.into_iter().map(|name| folder.join(name)));
        }
        let (read, importers) = relevant::read(&paths, &loaded, sources);
        paths.extend(loaded.iter().map(|(path, _)| path.clone()));
        let mut files = IndexMap::new();
        let mut damaged = Vec::new();
        for found in loaded.into_iter().map(Ok).chain(read) {
            match found {
                Ok((path, mut summary)) => {
                    let name = Path::new(&summary.source.file).file_name().map(PathBuf::from);
                    summary.resolve_files(path.parent().unwrap_or(&path));
                    files
                        .entry(summary.module)
                        .or_insert((SummaryFile { path, summary, edits: Vec::new() }, name));
                }
                Err(error) => damaged.push(error),
            }
        }
        let current = current_sources(&files, sources);
        let mut files: IndexMap<_, _> =
            files.into_iter().map(|(module, (file, _))| (module, file)).collect();
        // Only the requests of an importer count, so its sources are not even checked.
        for (path, summary) in importers {
            files.entry(summary.module).or_insert(SummaryFile { path, summary, edits: Vec::new() });
        }

        let mut records = Vec::new();
        let mut callers: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for index in 0..files.len() {
            let (freshness, edits) = freshness(&files[index].summary, &files, &current);
            let SummaryFile { summary, edits: own, .. } = &mut files[index];
            *own = edits;
            let record = record(summary, freshness);
            for (at, used) in record.uses.iter().enumerate() {
                callers.entry(used.proc).or_default().push((summary.module, at));
            }
            records.push((summary.module, record));
        }
        Self {
            files,
            damaged,
            paths,
            current,
            model: ctgc_engine::registry::Registry::new(records),
            callers,
        }
    }

    pub fn file(&self, module: Symbol) -> Option<&SummaryFile> {
        self.files.get(&module)
    }

    pub fn summary_files(&self) -> impl Iterator<Item = &Path> {
        self.paths.iter().map(PathBuf::as_path)
    }

    /// The sources that the summaries were checked against.
    pub fn source_files(&self) -> impl Iterator<Item = &Path> {
        self.current.values().filter(|it| !it.file.is_empty()).map(|it| Path::new(&it.file))
    }

    /// Whether the source of a module that has a summary can be found.
    pub fn has_source(&self, module: Symbol) -> bool {
        self.current.get(&module).is_some_and(|source| !source.file.is_empty())
    }

    /// Whether a procedure's summary may no longer be true.
    pub fn is_doubtful(&self, proc: ProcName) -> bool {
        self.model.is_doubtful(proc)
    }

    /// The versions that the code of other modules asks of a procedure that now has these
    /// conditions. A module that `is_redone` does not count, since its code is being made anew.
    pub fn version_requests(
        &self,
        proc: ProcName,
        conditions: &[Condition],
        is_redone: impl Fn(Symbol) -> bool,
    ) -> VersionRequests {
        let mut requests = VersionRequests::default();
        let callers = self.callers.get(&proc).into_iter().flatten();
        let callers = callers.filter(|&&(module, _)| !is_redone(module));
        for used in callers.filter_map(|&(module, at)| self.model.record(module)?.uses.get(at)) {
            let Some(link) = &used.link else { continue };
            requests.requests.push(implied_by(&used.call, conditions));
            if link.version > 0 {
                let met = implied_by(&link.call, conditions);
                let by_all = |kept: &mut ConditionSet| {
                    *kept = kept.iter().filter(|&number| met.contains(number)).collect();
                };
                requests
                    .linked
                    .entry(Version(link.version as u32))
                    .and_modify(by_all)
                    .or_insert(met);
            }
        }
        requests
    }
}

/// Finds the current source of each module that the summaries mention. That is the source being
/// read, or else the file beside the module's summary, or else the file that a summary recorded.
/// Each of the `files` comes with the file name that its source had.
fn current_sources(
    files: &IndexMap<Symbol, (SummaryFile, Option<PathBuf>)>,
    sources: &LoadedSources<'_>,
) -> FxHashMap<Symbol, SourceFingerprint> {
    let mut recorded: IndexMap<Symbol, (&SourceFingerprint, Vec<PathBuf>)> = IndexMap::new();
    for (&module, (SummaryFile { path, summary, .. }, name)) in files {
        let usual = path.with_file_name(summary.file_name().replace(ENDING, ".m"));
        let beside = name.iter().map(|name| path.with_file_name(name)).chain([usual]);
        recorded.insert(module, (&summary.source, beside.collect()));
    }
    for dependency in files.values().flat_map(|(file, _)| &file.summary.rests_on) {
        recorded.entry(dependency.module).or_insert((&dependency.source, Vec::new()));
    }
    let recorded: Vec<_> = recorded.into_iter().collect();
    let found = recorded.into_par_iter().filter_map(|(module, (fingerprint, beside))| {
        let on_disk = || fingerprints::on_disk(module, fingerprint, &beside);
        let summarised = || files.contains_key(&module).then(|| fingerprint.clone());
        Some((module, sources.fingerprint(module).or_else(on_disk).or_else(summarised)?))
    });
    found.collect()
}

/// How fresh a summary is, and the edits that make it invalid. A source that cannot be found is
/// taken to be unchanged.
fn freshness(
    summary: &ModuleSummary,
    files: &IndexMap<Symbol, SummaryFile>,
    current: &FxHashMap<Symbol, SourceFingerprint>,
) -> (Freshness, Vec<String>) {
    let mut freshness = Freshness::Current;
    let mut edits = Vec::new();
    if let Some(now) = current.get(&summary.module).filter(|now| now.text != summary.source.text) {
        edits.push(format!("its source, {}, has changed", now.file));
    }
    if summary.library == Library::Embedded && summary.tool != TOOL_VERSION {
        edits.push(format!("it rests on the embedded library of ctgc {}", summary.tool));
    }
    let used = summary.uses.iter().filter(|used| used.summary.is_some());
    for module in used.map(|used| used.name.pred().module).collect::<BTreeSet<_>>() {
        let library = files.get(&module).map(|file| &file.summary.library);
        if library.is_some_and(|library| discriminant(library) != discriminant(&summary.library)) {
            edits.push(format!("it and the summary of `{module}` rest on different libraries"));
        }
    }
    for dependency in &summary.rests_on {
        let module = dependency.module;
        let then = &dependency.source;
        let Some(now) = current.get(&module).filter(|now| now.text != then.text) else { continue };
        freshness = Freshness::Unedited;
        if dependency.code {
            edits.push(format!("it used the code of `{module}`, which has changed"));
        } else if now.declarations != then.declarations {
            edits.push(format!("the declarations of `{module}` have changed"));
        } else if !files.contains_key(&module) {
            edits.push(format!("`{module}` has changed, and has no summary to say how"));
        }
    }
    (if edits.is_empty() { freshness } else { Freshness::Edited }, edits)
}
