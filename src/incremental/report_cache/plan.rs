//! Which files a round redoes, and loading a program in which cached summaries stand in for the rest.

use ctgc_hlds::Symbol;
use rustc_hash::FxHashSet;
use typed_index_collections::{TiSlice, TiVec};

use super::changes::Changes;
use super::graph::DepsIndex;
use super::kept::{KeptFiles, Missing};
use super::record::{CloningNeeds, FileDeps, NameHash, PredRecord};
use super::run::ReportRun;
use crate::load::Program;
use crate::load::link::LinkScope;
use crate::load::reload::FileId;
use crate::load::rereading::Reading;

// A whole run is quicker than more than `MAX_ROUNDS` rounds. It is also quicker than redoing more
// than `FEW_FILES` files, if they are more than one in `MAX_SHARE` of all files.
pub(super) const MAX_ROUNDS: usize = 6;
const FEW_FILES: usize = 16;
const MAX_SHARE: usize = 6;

pub(super) struct TakesWholeRun;

/// What the next round does with each file. A round that fails adds to the plan.
pub(super) struct RedoPlan<'a> {
    pub changes: &'a Changes,
    /// The dependencies that the previous run recorded.
    pub old: &'a TiSlice<FileId, &'a FileDeps>,
    pub old_index: DepsIndex<'a>,
    pub is_redone: TiVec<FileId, bool>,
    /// Whether the file's clauses are read even if the file is kept.
    pub needs_code: TiVec<FileId, bool>,
    /// The imported predicates that nothing reaches any more.
    pub dropped: FxHashSet<NameHash>,
    /// The predicates of the files that are no longer part of the program.
    pub removed: Vec<NameHash>,
}

impl<'a> RedoPlan<'a> {
    /// The plan to redo the edited files.
    pub fn new(changes: &'a Changes, old: &'a TiSlice<FileId, &'a FileDeps>) -> Self {
        Self {
            changes,
            old,
            old_index: DepsIndex::new(old),
            is_redone: changes.is_edited.clone(),
            needs_code: old.iter().map(|deps| deps.outlines.is_none()).collect(),
            dropped: FxHashSet::default(),
            removed: Vec::new(),
        }
    }

    pub fn redone_files(&self) -> impl Iterator<Item = FileId> {
        self.is_redone.keys().filter(|&file| self.is_redone[file])
    }

    /// Loads the program of a round. Also gives what the program lacks, which the plan then has for the
    /// next round, apart from the results of stale files.
    pub fn load(&mut self, run: &ReportRun<'_>) -> Result<(Program, Vec<Missing>), TakesWholeRun> {
        self.add_implied_files()?;
        let readings = self.changes.files.iter_enumerated().map(|(id, file)| {
            match self.old[id].outlines.as_deref().filter(|_| !self.needs_code[id]) {
                _ if self.is_redone[id] => (file, Reading::Redone),
                Some(outlines) => (file, Reading::Outlines(outlines)),
                None => (file, Reading::Whole),
            }
        });
        let readings: Vec<_> = readings.collect();
        let kept = KeptFiles {
            index: &self.old_index,
            has_code: &self.needs_code,
            is_stale: &self.changes.is_stale,
            dropped: &self.dropped,
            missing: Default::default(),
        };
        let program =
            run.load(|inputs| run.rereader.files(inputs, &readings), LinkScope::Redone(&kept));
        if program.has_swap_candidate() {
            return Err(TakesWholeRun);
        }
        let missing: Vec<(Symbol, Missing)> = kept.missing.into_inner().unwrap_or_default();
        for &(module, missing) in &missing {
            let file = self.changes.ids[&program.units[&module].file];
            match missing {
                Missing::Code => self.needs_code[file] = true,
                Missing::Results => self.is_redone[file] = true,
                Missing::CurrentResults => {}
            }
        }
        Ok((program, missing.into_iter().map(|(_, missing)| missing).collect()))
    }

    /// Adds what the old dependencies show to be needed: the files that are recursive with a redone
    /// file, and the clauses that a redone file may clone.
    fn add_implied_files(&mut self) -> Result<(), TakesWholeRun> {
        let mut pending: Vec<_> = self.redone_files().collect();
        while let Some(file) = pending.pop() {
            for &other in
                self.old[file].recursive_with.iter().filter_map(|it| self.changes.ids.get(it))
            {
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
        Ok(())
    }
}
