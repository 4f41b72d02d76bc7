//! The registry of Bueno et al.: the summaries in some folders, and whether each still holds.

mod patterns;
mod standing;

use std::collections::BTreeSet;
use std::mem::discriminant;
use std::path::{Path, PathBuf};

use ctgc_engine::registry::Freshness;
use ctgc_hlds::{Condition, Diagnostic, ProcName, Symbol, Version};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use patterns::{Reuse, implied_by, record};
pub use standing::Standing;

use super::stamps::{self, Stamps};
use crate::analysis::{ConditionSet, VersionRequests};
use crate::summary::{ENDING, Library, ModuleSummary, Stamp, TOOL_VERSION};

/// The summaries in some folders, checked against each other and against the sources.
pub(crate) struct Registry {
    pub files: IndexMap<Symbol, Filed>,
    /// The files that could not be read, with the reason.
    pub damaged: Vec<Diagnostic>,
    /// Every summary file that was opened, damaged or not.
    paths: Vec<PathBuf>,
    /// The sources as they now are, as far as they can be found.
    pub current: FxHashMap<Symbol, Stamp>,
    model: ctgc_engine::registry::Registry<Reuse>,
    /// For each procedure, the calls that other modules make of it: the module, and which use.
    callers: FxHashMap<ProcName, Vec<(Symbol, usize)>>,
}

pub(crate) struct Filed {
    pub path: PathBuf,
    pub summary: ModuleSummary,
    /// The edits that have made it invalid, in words.
    pub edits: Vec<String>,
}

impl Registry {
    /// `loaded` are the summaries that have been read already. Of several for one module, the first
    /// counts. `sources` has the modules that are being read from source.
    pub fn open(
        folders: &[PathBuf],
        loaded: Vec<(PathBuf, ModuleSummary)>,
        sources: &Stamps<'_>,
    ) -> Self {
        let mut names: FxHashSet<_> = loaded.iter().map(|it| it.1.file_name()).collect();
        let mut paths = Vec::new();
        for folder in folders {
            let entries = folder.read_dir().into_iter().flatten().flatten();
            let mut own: Vec<_> =
                entries.filter_map(|it| it.file_name().into_string().ok()).collect();
            own.retain(|name| name.ends_with(ENDING) && names.insert(name.clone()));
            own.sort();
            paths.extend(own.into_iter().map(|name| folder.join(name)));
        }
        let read = paths.par_iter().map(|path| Ok((path.clone(), stamps::read_summary(path)?)));
        let read: Vec<_> = read.collect();
        paths.extend(loaded.iter().map(|(path, _)| path.clone()));
        let (mut files, mut damaged) = (IndexMap::new(), Vec::new());
        for found in loaded.into_iter().map(Ok).chain(read) {
            match found {
                Ok((path, mut summary)) => {
                    let name = Path::new(&summary.source.file).file_name().map(PathBuf::from);
                    summary.resolve_files(path.parent().unwrap_or(&path));
                    files
                        .entry(summary.module)
                        .or_insert((Filed { path, summary, edits: Vec::new() }, name));
                }
                Err(error) => damaged.push(error),
            }
        }
        let current = current_stamps(&files, sources);
        let mut files: IndexMap<_, _> = files.into_iter().map(|(name, it)| (name, it.0)).collect();

        let mut records = Vec::new();
        let mut callers: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for index in 0..files.len() {
            let (freshness, edits) = freshness(&files[index].summary, &files, &current);
            let Filed { summary, edits: own, .. } = &mut files[index];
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

    pub fn file(&self, module: Symbol) -> Option<&Filed> {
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

    /// Whether what its summary says of a procedure may no longer be true.
    pub fn is_doubtful(&self, proc: ProcName) -> bool {
        self.model.is_doubtful(proc)
    }

    /// What the code of other modules asks of a procedure that now has these conditions. The
    /// modules that `is_redone` are having their code made anew.
    pub fn version_requests(
        &self,
        proc: ProcName,
        conditions: &[Condition],
        is_redone: impl Fn(Symbol) -> bool,
    ) -> VersionRequests {
        let mut requests = VersionRequests::default();
        let callers = self.callers.get(&proc).into_iter().flatten().filter(|it| !is_redone(it.0));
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

/// A module's source is the one being read, or else the one beside its summary, or else the one that
/// a summary was made from. Each file comes with the name that its source had.
fn current_stamps(
    files: &IndexMap<Symbol, (Filed, Option<PathBuf>)>,
    sources: &Stamps<'_>,
) -> FxHashMap<Symbol, Stamp> {
    let mut recorded: IndexMap<Symbol, (&Stamp, Vec<PathBuf>)> = IndexMap::new();
    for (&module, (Filed { path, summary, .. }, name)) in files {
        let usual = path.with_file_name(summary.file_name().replace(ENDING, ".m"));
        let beside = name.iter().map(|name| path.with_file_name(name)).chain([usual]);
        recorded.insert(module, (&summary.source, beside.collect()));
    }
    for basis in files.values().flat_map(|(filed, _)| &filed.summary.rests_on) {
        recorded.entry(basis.module).or_insert((&basis.source, Vec::new()));
    }
    let recorded: Vec<_> = recorded.into_iter().collect();
    let found = recorded.into_par_iter().filter_map(|(module, (stamp, beside))| {
        let on_disk = || stamps::on_disk(module, stamp, &beside);
        let summarised = || files.contains_key(&module).then(|| stamp.clone());
        Some((module, sources.of_source(module).or_else(on_disk).or_else(summarised)?))
    });
    found.collect()
}

/// Also gives the edits that make the summary invalid. A source that cannot be found is taken to be
/// as it was.
fn freshness(
    summary: &ModuleSummary,
    files: &IndexMap<Symbol, Filed>,
    current: &FxHashMap<Symbol, Stamp>,
) -> (Freshness, Vec<String>) {
    let (mut freshness, mut edits) = (Freshness::Current, Vec::new());
    if let Some(now) = current.get(&summary.module).filter(|now| now.text != summary.source.text) {
        edits.push(format!("its source, {}, has changed", now.file));
    }
    if summary.library == Library::Embedded && summary.tool != TOOL_VERSION {
        edits.push(format!("it rests on the embedded library of ctgc {}", summary.tool));
    }
    let used = summary.uses.iter().filter(|used| used.summary.is_some());
    for module in used.map(|used| used.name.pred().module).collect::<BTreeSet<_>>() {
        let library = files.get(&module).map(|filed| &filed.summary.library);
        if library.is_some_and(|library| discriminant(library) != discriminant(&summary.library)) {
            edits.push(format!("it and the summary of `{module}` rest on different libraries"));
        }
    }
    for basis in &summary.rests_on {
        let (module, then) = (basis.module, &basis.source);
        let Some(now) = current.get(&module).filter(|now| now.text != then.text) else { continue };
        freshness = Freshness::Unedited;
        if basis.code {
            edits.push(format!("it used the code of `{module}`, which has changed"));
        } else if now.declarations != then.declarations {
            edits.push(format!("the declarations of `{module}` have changed"));
        } else if !files.contains_key(&module) {
            edits.push(format!("`{module}` has changed, and has no summary to say how"));
        }
    }
    (if edits.is_empty() { freshness } else { Freshness::Edited }, edits)
}
