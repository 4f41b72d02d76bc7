//! The whole program as its files' links show it, for what no one file decides: which imported
//! predicates are reached, which procedures are recursive together, and which versions exist.

use ctgc_hlds::Point;
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};
use typed_index_collections::{TiVec, ti_vec};

use super::record::{Id, Links, Member, Pred};
use crate::analysis::{ConditionSet, Grant, Plannable, ProcId};
use crate::load::modules::Role;
use crate::load::reload::SourceFile;

/// Everything in the links by its name, with the number of its file.
pub(super) struct Index<'a> {
    pub preds: FxHashMap<Id, (usize, &'a Pred)>,
    pub members: TiVec<ProcId, (usize, &'a Member)>,
    pub numbers: FxHashMap<Id, ProcId>,
}

impl<'a> Index<'a> {
    pub fn new(files: &[&'a Links]) -> Self {
        let files = || files.iter().enumerate();
        let preds =
            files().flat_map(|(file, links)| links.preds.iter().map(move |it| (it.id, (file, it))));
        let members: TiVec<ProcId, _> = files()
            .flat_map(|(file, links)| links.procs.iter().map(move |it| (file, it)))
            .collect();
        let numbers = members.iter().map(|it| it.1.id).zip(members.keys()).collect();
        Self { preds: Vec::from_iter(preds).into_iter().collect(), members, numbers }
    }

    pub fn member(&self, id: Id) -> Option<&'a Member> {
        self.numbers.get(&id).map(|&number| self.members[number].1)
    }

    /// The predicates that `roots` lead to, following the needs of those that pass `is_open`.
    pub fn reached(&self, roots: Vec<Id>, is_open: impl Fn(usize, &Pred) -> bool) -> FxHashSet<Id> {
        let (mut reached, mut pending) = (FxHashSet::default(), roots);
        while let Some(id) = pending.pop() {
            if reached.insert(id)
                && let Some(&(file, pred)) = self.preds.get(&id)
                && is_open(file, pred)
            {
                pending.extend(&pred.needs);
            }
        }
        reached
    }
}

pub(super) struct Graph<'a> {
    pub index: &'a Index<'a>,
    files: &'a [SourceFile],
    /// Without arcs to inert procedures, as in the analysis.
    calls: DiGraph<(), ()>,
    pub is_called: TiVec<ProcId, bool>,
}

impl<'a> Graph<'a> {
    /// `None` if a callee is missing.
    pub fn new(index: &'a Index<'a>, files: &'a [SourceFile]) -> Option<Self> {
        let count = index.members.len();
        let mut calls = DiGraph::with_capacity(count, 4 * count);
        let mut is_called: TiVec<ProcId, _> = ti_vec![false; count];
        (0..count).for_each(|_| _ = calls.add_node(()));
        for (caller, (_, member)) in index.members.iter_enumerated() {
            for callee in &member.callees {
                let callee = *index.numbers.get(callee)?;
                is_called[callee] |= callee != caller;
                if callee != caller && !index.members[callee].1.is_inert {
                    calls.add_edge(caller.node(), callee.node(), ());
                }
            }
        }
        Some(Self { index, files, calls, is_called })
    }

    /// The files of the members of each component that has several.
    pub fn recursive_files(&self) -> impl Iterator<Item = Vec<usize>> {
        let components = tarjan_scc(&self.calls).into_iter().filter(|members| members.len() > 1);
        components.map(|all| {
            all.into_iter().map(|it| self.index.members[ProcId::of_node(it)].0).collect()
        })
    }
}

impl Plannable for Graph<'_> {
    fn order(&self) -> Vec<ProcId> {
        self.index.members.keys().collect()
    }

    fn needs(&self, index: ProcId) -> &[ConditionSet] {
        &self.index.members[index].1.needs
    }

    fn calls(
        &self,
        index: ProcId,
        is_plain: bool,
    ) -> impl Iterator<Item = (Point, ProcId, &[Grant])> {
        let calls = self.index.members[index].1.calls[usize::from(!is_plain)].iter();
        calls.map(|call| (call.point, self.index.numbers[&call.callee], &call.grants[..]))
    }

    fn is_root(&self, index: ProcId) -> bool {
        let (file, member) = self.index.members[index];
        self.files[file].role == Role::Named && (member.is_exported || !self.is_called[index])
    }
}
