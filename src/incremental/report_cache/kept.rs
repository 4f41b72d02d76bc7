//! Stands in for the procedures of the files whose results are kept.

use std::sync::{Mutex, PoisonError};

use ctgc_hlds::{Body, PredName, Symbol};
use rustc_hash::FxHashSet;

use super::graph::Index;
use super::record::{Cloning, Id};
use crate::load::link::{Earlier, LinkedProc, ONLY_SUMMARY};
use crate::solve::cache::Codec;

/// Why a kept module cannot serve as it is.
pub(super) enum Lack {
    /// Its code must be read.
    Code,
    /// It has no results for a predicate that is now reached.
    Results,
}

pub(super) struct Kept<'a> {
    pub index: &'a Index<'a>,
    /// For each file, whether its clauses were read.
    pub has_code: &'a [bool],
    /// The imported predicates that nothing reaches any more.
    pub dropped: &'a FxHashSet<Id>,
    pub lacks: Mutex<Vec<(Symbol, Lack)>>,
}

impl Kept<'_> {
    fn restore(&self, pred: PredName, procs: &mut Vec<LinkedProc>) -> Result<(), Lack> {
        let &(file, kept) = self.index.preds.get(&Id::of_pred(pred)).ok_or(Lack::Results)?;
        match kept.role {
            Cloning::Code if !self.has_code[file] => return Err(Lack::Code),
            Cloning::Code | Cloning::Instances => {}
            Cloning::Nothing => drop_code(pred, procs),
        }
        let mut codec = Codec::default();
        for LinkedProc { proc, summary } in procs {
            let member = self.index.member(Id::of_proc(proc.name)).ok_or(Lack::Results)?;
            *summary = codec.decode_summary(&member.summary, &proc.signature);
            summary.as_ref().ok_or(Lack::Results)?;
        }
        Ok(())
    }
}

impl Earlier for Kept<'_> {
    fn is_reached(&self, pred: PredName) -> bool {
        let id = Id::of_pred(pred);
        self.index.preds.contains_key(&id) && !self.dropped.contains(&id)
    }

    fn stand_in(&self, pred: PredName, mut procs: Vec<LinkedProc>) -> Vec<LinkedProc> {
        if let Err(lack) = self.restore(pred, &mut procs) {
            self.lacks.lock().unwrap_or_else(PoisonError::into_inner).push((pred.module, lack));
            drop_code(pred, &mut procs);
        }
        procs
    }
}

fn drop_code(pred: PredName, procs: &mut Vec<LinkedProc>) {
    procs.retain(|found| found.proc.name.pred() == pred);
    procs.iter_mut().for_each(|found| found.proc.body = Body::Opaque(ONLY_SUMMARY.to_owned()));
}
