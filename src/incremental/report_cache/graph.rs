//! The whole program as the [`FileDeps`] of its files show it, for what no one file decides: which
//! imported predicates are reached, which procedures are recursive together, and which versions
//! exist.

use ctgc_hlds::Point;
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};
use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::record::{FileDeps, NameHash, PredRecord, ProcRecord};
use crate::analysis::{ConditionSet, Grant, Plannable, ProcId};
use crate::load::modules::Role;
use crate::load::reload::{FileId, SourceFile};

/// A record, with the file that it belongs to.
pub(super) struct InFile<'a, T> {
    pub file: FileId,
    pub record: &'a T,
}

/// The predicates and procedures of all files. Its [`ProcId`]s count through the files in order,
/// and are not those of any one analysis.
pub(super) struct DepsIndex<'a> {
    pub preds: FxHashMap<NameHash, InFile<'a, PredRecord>>,
    pub procs: TiVec<ProcId, InFile<'a, ProcRecord>>,
    pub proc_ids: FxHashMap<NameHash, ProcId>,
}

impl<'a> DepsIndex<'a> {
    pub fn new(files: &TiSlice<FileId, &'a FileDeps>) -> Self {
        let mut preds = Vec::new();
        let mut procs = TiVec::new();
        for (file, deps) in files.iter_enumerated() {
            preds.extend(deps.preds.iter().map(|record| (record.name, InFile { file, record })));
            procs.extend(deps.procs.iter().map(|record| InFile { file, record }));
        }
        let proc_ids = procs.iter_enumerated().map(|(id, proc)| (proc.record.name, id)).collect();
        Self { preds: preds.into_iter().collect(), procs, proc_ids }
    }

    pub fn proc(&self, name: NameHash) -> Option<&'a ProcRecord> {
        self.proc_ids.get(&name).map(|&id| self.procs[id].record)
    }

    /// The predicates that `roots` lead to. A predicate's needs are followed only if it passes
    /// `should_follow`.
    pub fn reached(
        &self,
        roots: Vec<NameHash>,
        should_follow: impl Fn(FileId, &PredRecord) -> bool,
    ) -> FxHashSet<NameHash> {
        let mut reached = FxHashSet::default();
        let mut pending = roots;
        while let Some(name) = pending.pop() {
            if reached.insert(name)
                && let Some(pred) = self.preds.get(&name)
                && should_follow(pred.file, pred.record)
            {
                pending.extend(&pred.record.needs);
            }
        }
        reached
    }
}

/// The call graph of the procedures in a [`DepsIndex`].
pub(super) struct ProgramGraph<'a> {
    index: &'a DepsIndex<'a>,
    files: &'a TiSlice<FileId, SourceFile>,
    /// Has no arcs to inert procedures, like the call graph of the analysis.
    calls: DiGraph<(), ()>,
    /// Whether the procedure is called by another procedure.
    pub is_called: TiVec<ProcId, bool>,
}

impl<'a> ProgramGraph<'a> {
    /// `None` if a callee is missing from the index.
    pub fn new(index: &'a DepsIndex<'a>, files: &'a TiSlice<FileId, SourceFile>) -> Option<Self> {
        let count = index.procs.len();
        let mut calls = DiGraph::with_capacity(count, 4 * count);
        let mut is_called: TiVec<ProcId, _> = ti_vec![false; count];
        (0..count).for_each(|_| _ = calls.add_node(()));
        for (caller, proc) in index.procs.iter_enumerated() {
            for callee in &proc.record.callees {
                let callee = *index.proc_ids.get(callee)?;
                is_called[callee] |= callee != caller;
                if callee != caller && !index.procs[callee].record.is_inert {
                    calls.add_edge(caller.node(), callee.node(), ());
                }
            }
        }
        Some(Self { index, files, calls, is_called })
    }

    /// One list for each group of mutually recursive procedures, with the files of its members.
    pub fn recursive_files(&self) -> impl Iterator<Item = Vec<FileId>> {
        let components = tarjan_scc(&self.calls).into_iter().filter(|members| members.len() > 1);
        components.map(|members| {
            members.into_iter().map(|node| self.index.procs[ProcId::of_node(node)].file).collect()
        })
    }
}

impl Plannable for ProgramGraph<'_> {
    fn order(&self) -> Vec<ProcId> {
        self.index.procs.keys().collect()
    }

    fn needs(&self, proc: ProcId) -> &[ConditionSet] {
        &self.index.procs[proc].record.needs
    }

    fn offered(&self, proc: ProcId) -> Vec<ConditionSet> {
        self.index.procs[proc].record.offered.clone()
    }

    fn calls(
        &self,
        proc: ProcId,
        is_plain: bool,
    ) -> impl Iterator<Item = (Point, ProcId, &[Grant])> {
        let record = self.index.procs[proc].record;
        let calls = if is_plain { &record.plain_calls } else { &record.conditional_calls };
        calls.iter().map(|call| (call.point, self.index.proc_ids[&call.callee], &call.grants[..]))
    }

    fn is_root(&self, proc: ProcId) -> bool {
        let InFile { file, record } = self.index.procs[proc];
        self.files[file].role == Role::Named && (record.is_exported || !self.is_called[proc])
    }
}
