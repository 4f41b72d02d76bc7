//! Redoes the edited files, and as few other files as can be shown to be enough.
//!
//! A round translates and analyses some files, while cached records stand in for the rest, which
//! are *kept*. The round's results hold if every kept file would come out as it did before. That
//! is so for a kept file when
//!
//! * the declarations that the file is translated against are the same;
//! * the same predicates of the file are reached;
//! * the [advice](super::advice) in the file's diagnostics is the same;
//! * each predicate that the file relies on has the same interface hash;
//! * none of the file's procedures is recursive with a procedure that was redone;
//! * the same lambdas of the file are called directly, and the same calls get a reuse version.
//!
//! A change in the declarations or the advice takes a whole run, and so does any change in a program
//! that may update a mutable in place. The files that fail another test are redone as well, in the
//! next round.

use std::borrow::Cow;

use ctgc_hlds::{Origin, Symbol};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::advice::{may_be_stale, may_name_private};
use super::graph::{DepsIndex, InFile, ProgramGraph};
use super::kept::{KeptFiles, Missing};
use super::record::{
    CloningNeeds, Declarations, FileDeps, FileReport, NameHash, PredRecord, module_files,
    version_calls_hash,
};
use super::store::{Manifest, RecordStore};
use super::{ReportRun, Translated, encoding};
use crate::analysis::{ProcId, ProcVersions, plan_versions};
use crate::load::Program;
use crate::load::link::LinkScope;
use crate::load::modules::Role;
use crate::load::reload::{FileId, Reading, reload};
use crate::solve::Analysis;
use crate::solve::schedule::Prepared;

// A whole run is quicker than more than `MAX_ROUNDS` rounds. It is also quicker than redoing more
// than `FEW_FILES` files, if they are more than one in `MAX_SHARE` of all files.
const MAX_ROUNDS: usize = 5;
const FEW_FILES: usize = 16;
const MAX_SHARE: usize = 6;

/// Gives each file's report, and brings the store up to date; `None` if a whole run is needed.
pub(super) fn redo(
    run: &mut ReportRun<'_>,
    store: &RecordStore<'_>,
    manifest: &mut Manifest,
    is_edited: TiVec<FileId, bool>,
) -> Option<(TiVec<FileId, FileReport>, Translated)> {
    let read = store.read_records(manifest, |record| Some((record.deps()?, record)))?;
    let (old, records): (TiVec<FileId, _>, TiVec<FileId, _>) = read.into_iter().unzip();
    let can_be_outlined = |(deps, &is_edited): (&FileDeps, &bool)| {
        deps.declarations.as_ref().is_some_and(|it| !is_edited || it.outlines.is_some())
    };
    old.iter().zip(&is_edited).all(can_be_outlined).then_some(())?;
    let old_index = &DepsIndex::new(&TiVec::from_iter(&old));
    run.lap("ledger", format!("{} procedures", old_index.procs.len()));
    let mut plan = RedoPlan {
        old: &old,
        old_index,
        is_redone: is_edited.clone(),
        needs_code: is_edited.clone(),
        is_edited,
        dropped: FxHashSet::default(),
    };
    let mut rounds = (0..MAX_ROUNDS).map(|_| plan.round(run, manifest));
    let Redone { deps, reports, versions } = rounds.find_map(Result::transpose)?.ok()?;

    // Each file's report, and whether its record must be written again.
    let reports = reports.raw.into_par_iter().enumerate().map(|(file, report)| {
        let file = FileId::from(file);
        if plan.is_redone[file] {
            return Some((report, true));
        }
        let mut report = records[file].report()?;
        let has_changed = versions.recount(&mut report)?;
        Some((report, has_changed))
    });
    let reports = reports.collect::<Option<Vec<_>>>()?;
    let changed = reports.par_iter().enumerate().filter(|(_, (_, has_changed))| *has_changed);
    let changed = changed.filter_map(|(file, (report, _))| {
        let file = FileId::from(file);
        match plan.is_redone[file] {
            true => Some((file, Cow::Owned(encoding::bytes(&deps[file])), report)),
            false => Some((file, Cow::Borrowed(records[file].deps_bytes()?), report)),
        }
    });
    let written = store.write(manifest, changed);
    run.cache_error = run.cache_error.take().or(written.err());
    let translated = Translated::Files(plan.redone_files().count());
    run.threads.spawn(move || drop((old, records, deps, versions)));
    Some((reports.into_iter().map(|(report, _)| report).collect(), translated))
}

/// The results of a round that holds. The entries of kept files are not used.
struct Redone {
    deps: TiVec<FileId, FileDeps>,
    reports: TiVec<FileId, FileReport>,
    versions: ProgramVersions,
}

/// The versions of every procedure in the program, kept or redone.
struct ProgramVersions {
    proc_ids: FxHashMap<NameHash, ProcId>,
    planned: TiVec<ProcId, ProcVersions>,
}

impl ProgramVersions {
    fn of(&self, proc: NameHash) -> Option<&ProcVersions> {
        self.proc_ids.get(&proc).map(|&id| &self.planned[id])
    }

    /// Updates the counts of versions in a kept file's report, since callers may now ask for other
    /// versions. Says whether any count changed.
    fn recount(&self, report: &mut FileReport) -> Option<bool> {
        let mut has_changed = false;
        for entry in &mut report.procedures {
            let used = self.of(NameHash::of_entry(entry))?.used().count();
            has_changed |= std::mem::replace(&mut entry.versions, used) != used;
        }
        Some(has_changed)
    }
}

struct TakesWholeRun;

/// What the next round does with each file. A round that fails adds to the plan.
struct RedoPlan<'a> {
    /// The dependencies that the previous run recorded.
    old: &'a TiSlice<FileId, FileDeps>,
    old_index: &'a DepsIndex<'a>,
    is_edited: TiVec<FileId, bool>,
    is_redone: TiVec<FileId, bool>,
    /// Whether the file's clauses are read even if the file is kept.
    needs_code: TiVec<FileId, bool>,
    /// The imported predicates that nothing reaches any more.
    dropped: FxHashSet<NameHash>,
}

impl RedoPlan<'_> {
    /// Gives `None` if the plan had to grow. Otherwise the `manifest` is brought up to date.
    fn round(
        &mut self,
        run: &mut ReportRun<'_>,
        manifest: &mut Manifest,
    ) -> Result<Option<Redone>, TakesWholeRun> {
        self.add_implied_files()?;
        let readings = manifest.files.iter_enumerated().map(|(id, file)| {
            let outlines = self.old[id].declarations.as_ref().and_then(|it| it.outlines.as_deref());
            match outlines.filter(|_| !self.needs_code[id]) {
                _ if self.is_redone[id] => (file, Reading::Redone),
                Some(outlines) => (file, Reading::Outlines(outlines)),
                None => (file, Reading::Whole),
            }
        });
        let readings: Vec<_> = readings.collect();
        let kept = KeptFiles {
            index: self.old_index,
            has_code: &self.needs_code,
            dropped: &self.dropped,
            missing: Default::default(),
        };
        let program = run.load(|inputs| reload(inputs, &readings), LinkScope::Redone(&kept));
        if program.has_swap_candidate() {
            return Err(TakesWholeRun);
        }
        let missing = kept.missing.into_inner().unwrap_or_default();
        let redone = self.analyse(run, &program, missing, manifest);
        // The results after a panic must not be kept, and a whole run sees to that.
        let redone = if program.has_panicked() { Err(TakesWholeRun) } else { redone };
        if let Ok(Some(_)) = redone {
            let names: FxHashSet<_> =
                self.redone_files().map(|file| program.files[file].name).collect();
            let new = program.diagnostics().iter().filter(|it| names.contains(&it.file));
            manifest.diagnostics.retain(|found| !names.contains(&found.file));
            manifest.diagnostics.extend(new.cloned());
            manifest.diagnostics.sort();
            manifest.files.clone_from(&program.files);
        }
        run.threads.spawn(move || drop(program));
        redone
    }

    fn redone_files(&self) -> impl Iterator<Item = FileId> {
        self.is_redone.keys().filter(|&file| self.is_redone[file])
    }

    /// Adds what the old dependencies show to be needed: the files that are recursive with a redone
    /// file, and the clauses that a redone file may clone.
    fn add_implied_files(&mut self) -> Result<(), TakesWholeRun> {
        let mut pending: Vec<_> = self.redone_files().collect();
        while let Some(file) = pending.pop() {
            for &other in &self.old[file].recursive_with {
                if !std::mem::replace(&mut self.is_redone[other], true) {
                    pending.push(other);
                }
            }
        }
        if self.redone_files().count() > FEW_FILES.max(self.old.len() / MAX_SHARE) {
            return Err(TakesWholeRun);
        }
        let redone_preds = self.redone_files().flat_map(|file| &self.old[file].preds);
        let roots = redone_preds.map(|pred| pred.name).collect();
        let should_follow = |file: FileId, pred: &PredRecord| {
            self.is_redone[file] || pred.cloning != CloningNeeds::Nothing
        };
        for name in self.old_index.reached(roots, should_follow) {
            if let Some(pred) = self.old_index.preds.get(&name) {
                self.needs_code[pred.file] |= pred.record.cloning == CloningNeeds::Code;
            }
        }
        for (file, deps) in self.old.iter_enumerated() {
            let has_outlines = deps.declarations.as_ref().is_some_and(|it| it.outlines.is_some());
            self.needs_code[file] |= !has_outlines;
        }
        Ok(())
    }

    /// Analyses the `program` that a round has loaded. Gives `None` if the plan had to grow.
    fn analyse(
        &mut self,
        run: &mut ReportRun<'_>,
        program: &Program,
        missing: Vec<(Symbol, Missing)>,
        manifest: &Manifest,
    ) -> Result<Option<Redone>, TakesWholeRun> {
        self.check_declarations_and_advice(program, manifest)?;
        let files = module_files(program);
        if !missing.is_empty() {
            for (module, missing) in missing {
                match missing {
                    Missing::Code => self.needs_code[files[&module]] = true,
                    Missing::Results => self.is_redone[files[&module]] = true,
                }
            }
            return Ok(None);
        }

        let mut analysis = Analysis::without_versions(self.prepare(program, run), Some(run.cache));
        run.absorb(&mut analysis);
        let new = FileDeps::of_each_file(&analysis, &files, |file| self.is_redone[file]);
        let (mut new, ids): (TiVec<FileId, _>, TiVec<FileId, _>) = new.into_iter().unzip();
        let versions = self.check_kept_files(&new, run, manifest)?;
        let count = self.redone_files().count();
        let outcome = if versions.is_some() { "enough" } else { "too few" };
        run.lap("checking", format!("{count} files redone, {outcome}"));
        let Some(versions) = versions else { return Ok(None) };

        analysis.versions = ti_vec![ProcVersions::default(); analysis.procs.len()];
        for (deps, ids) in new.iter_mut().zip(&ids) {
            for (record, &id) in deps.procs.iter().zip(ids) {
                let planned = versions.of(record.name).expect("redone procedures are planned");
                analysis.versions[id].clone_from(planned);
            }
            deps.hash_versions(ids, &analysis.versions);
        }
        let reports = FileReport::of_each_file(&analysis, &files);
        run.lap("report", String::new());
        Ok(Some(Redone { deps: new, reports, versions }))
    }

    /// Fails if an edit has changed declarations, if another file has changed since this run
    /// compared it, or if the advice in any diagnostic may differ from a whole run's.
    fn check_declarations_and_advice(
        &self,
        program: &Program,
        manifest: &Manifest,
    ) -> Result<(), TakesWholeRun> {
        for ((file, now), then) in program.files.iter_enumerated().zip(&manifest.files) {
            let units = program.units.values().filter(|unit| unit.file == now.name);
            let is_same = match self.is_edited[file] {
                true => Declarations::of(now, units) == self.old[file].declarations,
                false => now.fingerprint == then.fingerprint,
            };
            let mut errors = program.diagnostics().iter().filter(|it| may_name_private(it));
            if !is_same || self.is_redone[file] && errors.any(|it| it.file == now.name) {
                return Err(TakesWholeRun);
            }
        }
        let edited = manifest.files.iter_enumerated().filter(|&(id, _)| self.is_edited[id]);
        let edited: FxHashSet<_> = edited.map(|(_, file)| file.name).collect();
        let kept = manifest.diagnostics.iter().filter(|it| !edited.contains(&it.file));
        if may_be_stale(kept, program.units.values().filter(|it| edited.contains(&it.file))) {
            return Err(TakesWholeRun);
        }
        Ok(())
    }

    /// Prepares the analysis, and marks as called the lambdas that a clone in a kept file calls.
    /// Such a clone is not in the round's call graph.
    fn prepare<'p>(&self, program: &'p Program, run: &ReportRun<'_>) -> Prepared<'p> {
        let mut prepared = Prepared::new(program, run.options);
        for (id, proc) in prepared.procs.iter_enumerated() {
            let Origin::Lambda(owner) = proc.origin else { continue };
            let lambda = NameHash::of_proc(proc.name);
            let owner = NameHash::of_pred(owner.pred());
            let mut callers = (self.old.iter_enumerated())
                .filter(|&(file, _)| !self.is_redone[file])
                .filter(|(_, deps)| deps.relies_on.binary_search(&owner).is_ok())
                .flat_map(|(_, deps)| &deps.procs);
            let may_be_cloned = (self.old_index.preds.get(&owner))
                .is_some_and(|pred| pred.record.cloning == CloningNeeds::Code);
            prepared.graph.is_called[id] |=
                may_be_cloned && callers.any(|caller| caller.callees.contains(&lambda));
        }
        prepared
    }

    /// Checks the kept files against the `new` dependencies of the redone files. Gives the
    /// program's versions if every kept file holds, and otherwise grows the plan.
    fn check_kept_files(
        &mut self,
        new: &TiSlice<FileId, FileDeps>,
        run: &ReportRun<'_>,
        manifest: &Manifest,
    ) -> Result<Option<ProgramVersions>, TakesWholeRun> {
        let was_redone = self.is_redone.clone();
        let current = |file| if was_redone[file] { &new[file] } else { &self.old[file] };
        let files: TiVec<FileId, _> = new.keys().map(current).collect();
        let index = DepsIndex::new(&files);

        let new_hash = |name| index.preds.get(&name).map(|pred| pred.record.interface_hash);
        let redone_preds = self.redone_files().flat_map(|file| &self.old[file].preds);
        let changed = redone_preds.filter(|old| Some(old.interface_hash) != new_hash(old.name));
        let changed: FxHashSet<_> = changed.map(|pred| pred.name).collect();
        for (file, deps) in files.iter_enumerated().filter(|_| !changed.is_empty()) {
            self.is_redone[file] |= deps.relies_on.iter().any(|pred| changed.contains(pred));
        }
        if self.is_redone != was_redone {
            return Ok(None);
        }

        let is_named = |file: FileId| manifest.files[file].role == Role::Named;
        let (unreached, graph) = rayon::join(
            || unreached(&files, &index, is_named),
            || ProgramGraph::new(&index, &manifest.files),
        );
        if !unreached.is_empty() {
            unreached.iter().for_each(|pred| self.is_redone[index.preds[pred].file] = true);
            self.dropped.extend(unreached);
            return Ok(None);
        }
        let graph = graph.ok_or(TakesWholeRun)?;
        let (planned, recursive) = rayon::join(
            || plan_versions(&graph, run.options.max_versions),
            || Vec::from_iter(graph.recursive_files()),
        );
        for files in recursive.iter().filter(|files| files.iter().any(|&file| was_redone[file])) {
            files.iter().for_each(|&file| self.is_redone[file] = true);
        }
        for (id, &InFile { file, record }) in index.procs.iter_enumerated() {
            let is_called_as_assumed = record.is_called.is_none_or(|it| it == graph.is_called[id]);
            if was_redone[file] && !is_called_as_assumed {
                return Err(TakesWholeRun);
            }
            self.is_redone[file] |= !is_called_as_assumed
                || record.version_calls_hash != version_calls_hash(&planned[id]);
        }
        let versions = ProgramVersions { proc_ids: index.proc_ids, planned };
        Ok((self.is_redone == was_redone).then_some(versions))
    }
}

/// The predicates of imported files that are linked, though a whole run would not link them.
fn unreached(
    files: &TiSlice<FileId, &FileDeps>,
    index: &DepsIndex<'_>,
    is_named: impl Fn(FileId) -> bool,
) -> Vec<NameHash> {
    let (named, imported): (Vec<_>, Vec<_>) = files.keys().partition(|&file| is_named(file));
    let preds = |file: FileId| &files[file].preds;
    let needed = named.into_iter().flat_map(preds).flat_map(|pred| &pred.needs);
    let roots = needed.chain(files.iter().flat_map(|deps| &deps.hooks)).copied().collect();
    let reached = index.reached(roots, |file, _| !is_named(file));
    let linked = imported.into_iter().flat_map(preds).map(|pred| pred.name);
    linked.filter(|name| !reached.contains(name)).collect()
}
