//! Supplies the linker with cached summaries for the procedures of the files that are not redone.

use std::sync::{Mutex, PoisonError};

use ctgc_hlds::{PredName, Symbol};
use rustc_hash::FxHashSet;
use typed_index_collections::TiSlice;

use super::graph::{DepsIndex, InFile};
use super::record::{CloningNeeds, NameHash};
use crate::load::link::{LinkedProc, ONLY_SUMMARY, PreviousRun, make_opaque};
use crate::load::reload::FileId;
use crate::solve::cache::Codec;

/// What a round turns out to need of a kept module, and does not have.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Missing {
    /// The module's clauses must be read, so that they can be cloned.
    Code,
    /// The cache has no results for a predicate that is now reached, so the module must be redone.
    Results,
    /// The module's results are from before a change to what it uses.
    CurrentResults,
}

/// The previous run's results, as one round uses them.
pub(super) struct KeptFiles<'a> {
    pub index: &'a DepsIndex<'a>,
    /// Whether the file's clauses were read in this round.
    pub has_code: &'a TiSlice<FileId, bool>,
    pub is_stale: &'a TiSlice<FileId, bool>,
    /// The imported predicates that nothing reaches any more.
    pub dropped: &'a FxHashSet<NameHash>,
    pub missing: Mutex<Vec<(Symbol, Missing)>>,
}

impl KeptFiles<'_> {
    fn restore(&self, pred: PredName, procs: &mut Vec<LinkedProc>) -> Result<(), Missing> {
        let &InFile { file, record } =
            self.index.preds.get(&NameHash::of_pred(pred)).ok_or(Missing::Results)?;
        match record.cloning {
            _ if self.is_stale[file] => return Err(Missing::CurrentResults),
            CloningNeeds::Code if !self.has_code[file] => return Err(Missing::Code),
            CloningNeeds::Code | CloningNeeds::Instances => {}
            CloningNeeds::Nothing => make_opaque(pred, procs, ONLY_SUMMARY),
        }
        let mut codec = Codec::default();
        for LinkedProc { proc, summary } in procs {
            let record = self.index.proc(NameHash::of_proc(proc.name)).ok_or(Missing::Results)?;
            *summary = codec.decode_summary(&record.summary, &proc.signature);
            summary.as_ref().ok_or(Missing::Results)?;
        }
        Ok(())
    }
}

impl PreviousRun for KeptFiles<'_> {
    fn is_reached(&self, pred: PredName) -> bool {
        let name = NameHash::of_pred(pred);
        self.index.preds.contains_key(&name) && !self.dropped.contains(&name)
    }

    fn stand_in(&self, pred: PredName, mut procs: Vec<LinkedProc>) -> Vec<LinkedProc> {
        if let Err(missing) = self.restore(pred, &mut procs) {
            self.missing
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .push((pred.module, missing));
            make_opaque(pred, &mut procs, ONLY_SUMMARY);
        }
        procs
    }
}
