//! Redoes the edited and the stale files, and as few other files as can be shown to be enough.
//!
//! A round translates and analyses some files, while cached records stand in for the rest, which
//! are *kept*. The round's results hold if every kept file would come out as it did before. That
//! is so for a kept file that is not [stale](super::changes) when
//!
//! * the same predicates of the file are reached;
//! * each predicate that the file relies on has the same interface hash;
//! * none of the file's procedures is recursive with a procedure that was redone;
//! * the same lambdas of the file are called directly, and the same calls get a reuse version.
//!
//! The files that fail a test are redone as well, in the next round. The advice for an unknown name
//! may mention a private predicate of any module. So a file with such a name is always redone, and the
//! files that have a predicate of that name are read whole.

use ctgc_hlds::{Diagnostic, Origin};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::Translated;
use super::changes::{Changes, Current};
use super::graph::{DepsIndex, InFile, ProgramGraph};
use super::plan::{MAX_ROUNDS, RedoPlan, TakesWholeRun};
use super::record::{
    CloningNeeds, FileDeps, FileReport, NameHash, module_files, version_calls_hash,
};
use super::run::ReportRun;
use super::store::{Ledger, UNWRITTEN};
use crate::analysis::{ProcId, ProcVersions, plan_versions};
use crate::load::Program;
use crate::load::modules::Role;
use crate::load::reload::{FileId, SourceFile};
use crate::solve::Analysis;
use crate::solve::schedule::Prepared;

/// Brings the ledger up to date. `None` if a whole run is needed or the run is cancelled, and the ledger
/// is then as it was.
pub(super) fn redo(
    run: &mut ReportRun<'_>,
    ledger: &mut Ledger,
    current: &Current,
) -> Option<Translated> {
    let changes = Changes::of(run, ledger, current)?;
    let old = changes.old_deps(ledger);
    let mut plan = RedoPlan::new(&changes, &old);
    changes
        .is_stale
        .iter_enumerated()
        .for_each(|(file, is_stale)| plan.is_redone[file] |= is_stale);
    for found in changes.diagnostics.iter().filter(|it| unknown_name(it).is_some()) {
        plan.is_redone[*changes.ids.get(&found.file)?] = true;
    }
    plan.read_for_advice(&changes.diagnostics);
    let files = ledger.manifest.files.iter().zip(&ledger.deps);
    let removed = files.filter(|(file, _)| !changes.ids.contains_key(&file.name));
    plan.removed = removed.flat_map(|(_, deps)| &deps.preds).map(|pred| pred.name).collect();
    run.lap("ledger", format!("{} procedures", plan.old_index.procs.len()));

    let mut rounds = (0..MAX_ROUNDS).map(|_| plan.round(run));
    let redone = rounds.find_map(Result::transpose)?.ok()?;
    let translated = Translated::Files(plan.redone_files().count());
    let is_redone = plan.is_redone;
    ledger.manifest.search_path = current.search_path;
    redone.enter(ledger, changes, &is_redone);
    Some(translated)
}

fn unknown_name(diagnostic: &Diagnostic) -> Option<&str> {
    let (_, quoted) = diagnostic.message.strip_prefix("unknown ")?.split_once('`')?;
    Some(quoted.rsplit_once('/')?.0)
}

/// The results of a round that holds. The entries of kept files are not used.
struct Redone {
    files: TiVec<FileId, SourceFile>,
    deps: TiVec<FileId, FileDeps>,
    reports: TiVec<FileId, FileReport>,
    diagnostics: Vec<Diagnostic>,
    versions: ProgramVersions,
}

impl Redone {
    /// Makes the ledger that of the redone files and the kept ones.
    fn enter(mut self, ledger: &mut Ledger, changes: Changes, is_redone: &TiSlice<FileId, bool>) {
        let mut records = ti_vec![UNWRITTEN; self.files.len()];
        for (file, was) in changes.was.iter_enumerated() {
            let Some(was) = was.filter(|_| !is_redone[file]) else { continue };
            std::mem::swap(&mut self.deps[file], &mut ledger.deps[was]);
            std::mem::swap(&mut self.reports[file], &mut ledger.reports[was]);
            records[file] = ledger.manifest.records[was];
        }
        let each = self.reports.raw.par_iter_mut().zip(&mut records.raw);
        each.for_each(|(report, record)| {
            if self.versions.recount(report) {
                *record = UNWRITTEN;
            }
        });
        let is_redone =
            |it: &Diagnostic| changes.ids.get(&it.file).is_some_and(|&file| is_redone[file]);
        self.diagnostics.retain(is_redone);
        self.diagnostics.extend(changes.diagnostics.iter().filter(|it| !is_redone(it)).cloned());
        self.diagnostics.sort();
        self.diagnostics.dedup();

        let manifest = &mut ledger.manifest;
        (manifest.files, manifest.records, manifest.diagnostics) =
            (self.files, records, self.diagnostics);
        (ledger.deps, ledger.reports) = (self.deps, self.reports);
        rayon::spawn(move || drop(self.versions));
    }
}

/// The versions of every procedure in the program, kept or redone.
struct ProgramVersions {
    proc_ids: FxHashMap<NameHash, ProcId>,
    planned: TiVec<ProcId, ProcVersions>,
}

impl ProgramVersions {
    fn of(&self, proc: NameHash) -> &ProcVersions {
        &self.planned[self.proc_ids[&proc]]
    }

    /// Updates the counts of versions in a file's report, since callers may now ask for other
    /// versions. Says whether any count changed.
    fn recount(&self, report: &mut FileReport) -> bool {
        let mut has_changed = false;
        for entry in &mut report.procedures {
            let used = self.of(NameHash::of_entry(entry)).used().count();
            has_changed |= std::mem::replace(&mut entry.versions, used) != used;
        }
        has_changed
    }
}

impl RedoPlan<'_> {
    /// Gives `None` if the plan had to grow.
    fn round(&mut self, run: &mut ReportRun<'_>) -> Result<Option<Redone>, TakesWholeRun> {
        let (program, missing) = self.load(run)?;
        let is_as_compared = program
            .files
            .iter()
            .zip(&self.changes.files)
            .all(|(now, then)| now.fingerprint == then.fingerprint);
        let lacks_advice = self.read_for_advice(program.diagnostics());
        let redone = match (is_as_compared, missing.is_empty() && !lacks_advice) {
            (false, _) => Err(TakesWholeRun),
            (_, false) => Ok(None),
            (true, true) => self.analyse(run, &program),
        };
        // The results after a panic must not be kept, and a whole run sees to that.
        let is_spoilt = program.has_panicked() || program.progress.is_cancelled();
        rayon::spawn(move || drop(program));
        if is_spoilt { Err(TakesWholeRun) } else { redone }
    }

    /// Plans to read the files that the advice in these diagnostics may mention, and says whether the plan
    /// had to grow.
    fn read_for_advice(&mut self, diagnostics: &[Diagnostic]) -> bool {
        let names: FxHashSet<_> = diagnostics.iter().filter_map(unknown_name).collect();
        let mut has_grown = false;
        for (file, deps) in self.old.iter_enumerated().filter(|&(file, _)| !self.is_redone[file]) {
            if deps.mentions.iter().any(|module| names.iter().any(|name| module.may_define(name))) {
                has_grown |= !std::mem::replace(&mut self.needs_code[file], true);
            }
        }
        has_grown
    }

    /// Analyses the `program` that a round has loaded. Gives `None` if the plan had to grow.
    fn analyse(
        &mut self,
        run: &mut ReportRun<'_>,
        program: &Program,
    ) -> Result<Option<Redone>, TakesWholeRun> {
        let files = module_files(program);
        let mut analysis = Analysis::without_versions(self.prepare(program, run), Some(run.cache));
        run.absorb(&mut analysis);
        if program.progress.is_cancelled() {
            return Err(TakesWholeRun);
        }
        let new = FileDeps::of_each_file(&analysis, &files, |file| self.is_redone[file]);
        let (mut new, ids): (TiVec<FileId, _>, TiVec<FileId, _>) = new.into_iter().unzip();
        let count = self.redone_files().count();
        let versions = self.check_kept_files(&new, run)?;
        let outcome = if versions.is_some() { "enough" } else { "too few" };
        run.lap("checking", format!("{count} files redone, {outcome}"));
        let Some(versions) = versions else { return Ok(None) };

        analysis.versions = ti_vec![ProcVersions::default(); analysis.procs.len()];
        for (deps, ids) in new.iter_mut().zip(&ids) {
            for (record, &id) in deps.procs.iter().zip(ids) {
                analysis.versions[id].clone_from(versions.of(record.name));
            }
            deps.hash_versions(ids, &analysis.versions);
        }
        let reports = FileReport::of_each_file(&analysis, &files);
        run.lap("report", String::new());
        let diagnostics = program.diagnostics().to_vec();
        Ok(Some(Redone { files: program.files.clone(), deps: new, reports, diagnostics, versions }))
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
    ) -> Result<Option<ProgramVersions>, TakesWholeRun> {
        let changes = self.changes;
        let was_redone = self.is_redone.clone();
        let current = |file| if was_redone[file] { &new[file] } else { self.old[file] };
        let files: TiVec<FileId, _> = new.keys().map(current).collect();
        let index = DepsIndex::new(&files);

        let new_hash = |name| index.preds.get(&name).map(|pred| pred.record.interface_hash);
        let redone_preds = self.redone_files().flat_map(|file| &self.old[file].preds);
        let changed = redone_preds.filter(|old| Some(old.interface_hash) != new_hash(old.name));
        let changed: FxHashSet<_> =
            changed.map(|pred| pred.name).chain(self.removed.iter().copied()).collect();
        for (file, deps) in files.iter_enumerated().filter(|_| !changed.is_empty()) {
            self.is_redone[file] |= deps.relies_on.iter().any(|pred| changed.contains(pred));
        }
        if self.is_redone != was_redone {
            return Ok(None);
        }

        let is_named = |file: FileId| changes.files[file].role == Role::Named;
        let (unreached, graph) = rayon::join(
            || unreached(&files, &index, is_named),
            || ProgramGraph::new(&index, &changes.files),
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
