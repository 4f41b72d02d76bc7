//! The procedures of a program, which can be looked up by name or by number.

use std::borrow::Cow;
use std::ops::Index;

use ctgc_hlds::{Proc, ProcName};
use indexmap::IndexMap;
use petgraph::graph::NodeIndex;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use crate::support::index_type;

index_type! {
    /// The number of a procedure in a program. The number is not stable between runs.
    pub(crate) struct ProcId;
}

impl ProcId {
    /// The procedure's node, in a graph that has one node for each procedure, in order.
    pub fn node(self) -> NodeIndex {
        NodeIndex::new(self.0)
    }

    pub fn of_node(node: NodeIndex) -> Self {
        Self(node.index())
    }
}

/// The linked procedures in their order, and then the clones. A procedure is borrowed from the
/// loaded program until a pass changes it.
pub(crate) struct Procs<'p>(IndexMap<ProcName, Cow<'p, Proc>, FxBuildHasher>);

impl<'p> Procs<'p> {
    pub fn new(linked: impl Iterator<Item = &'p Proc>) -> Self {
        Self(linked.map(|proc| (proc.name, Cow::Borrowed(proc))).collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = ProcId> + use<> {
        (0..self.len()).map(ProcId)
    }

    pub fn par_ids(&self) -> impl IndexedParallelIterator<Item = ProcId> + use<> {
        (0..self.len()).into_par_iter().map(ProcId)
    }

    pub fn id_of(&self, name: &ProcName) -> Option<ProcId> {
        self.0.get_index_of(name).map(ProcId)
    }

    pub fn get(&self, name: &ProcName) -> Option<&Cow<'p, Proc>> {
        self.0.get(name)
    }

    pub fn contains_key(&self, name: &ProcName) -> bool {
        self.0.contains_key(name)
    }

    pub fn keys(&self) -> impl Iterator<Item = &ProcName> {
        self.0.keys()
    }

    pub fn values(&self) -> impl DoubleEndedIterator<Item = &Cow<'p, Proc>> {
        self.0.values()
    }

    pub fn iter_enumerated(&self) -> impl Iterator<Item = (ProcId, &Cow<'p, Proc>)> {
        self.ids().zip(self.values())
    }

    /// Copies the procedure first, if it is still borrowed.
    pub fn make_mut(&mut self, id: ProcId) -> &mut Proc {
        self.0[id.0].to_mut()
    }

    /// Replaces the procedure of the same name, which keeps its number, or else adds a new one.
    pub fn insert(&mut self, proc: Proc) {
        self.0.insert(proc.name, Cow::Owned(proc));
    }

    /// The procedures that were changed or added.
    pub fn into_owned(self) -> impl Iterator<Item = Proc> {
        self.0.into_values().filter_map(|proc| match proc {
            Cow::Owned(proc) => Some(proc),
            Cow::Borrowed(_) => None,
        })
    }
}

impl<'p> Index<ProcId> for Procs<'p> {
    type Output = Cow<'p, Proc>;

    fn index(&self, id: ProcId) -> &Self::Output {
        &self.0[id.0]
    }
}

impl<'p> Index<&ProcName> for Procs<'p> {
    type Output = Cow<'p, Proc>;

    fn index(&self, name: &ProcName) -> &Self::Output {
        &self.0[name]
    }
}
