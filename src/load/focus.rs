//! Narrows linking to the predicates that a question about one line needs.

use ctgc_hlds::{PredName, Symbol, TypeGraph, TypeTable};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::frontend;
use super::link::LinkedProc;
use super::modules::{Content, Role, Unit};
use super::program::is_name_of;
use crate::analysis::call_graph::is_inert;

/// The line that a question is about.
#[derive(Clone, Copy)]
pub(crate) struct Focus<'a> {
    pub file: &'a str,
    pub line: u32,
    /// The names of the entries from which calls are followed.
    pub entries: &'a [String],
}

impl Unit {
    /// Whether the module was read from `file`, or is HLDS that names `file` as its source.
    pub(crate) fn is_from(&self, file: &str) -> bool {
        *self.file == *file || matches!(&self.content, Content::Hlds(it, _) if *it.file == *file)
    }
}

impl Focus<'_> {
    /// Whether the question needs only the signatures of a callee's procedures, because they are
    /// inert. When calls are followed from an entry, any code may matter.
    pub(super) fn needs_only_signatures(self, procs: &[LinkedProc], types: &TypeTable) -> bool {
        let is_inert = |it: &LinkedProc| is_inert(&it.proc.signature, &mut TypeGraph::new(types));
        self.entries.is_empty() && procs.first().is_some_and(is_inert)
    }

    /// Keeps the `preds` that are entries, or that may have code on the line.
    pub(super) fn narrow(
        self,
        preds: &mut IndexSet<PredName, FxBuildHasher>,
        units: &IndexMap<Symbol, Unit>,
        front: &frontend::Program,
    ) {
        let Self { file, line, .. } = self;
        let in_file = units.iter().filter(|(_, unit)| unit.is_from(file));
        let there: Vec<_> = in_file.flat_map(|(&module, _)| front.preds_at(module, line)).collect();
        preds.retain(|pred| {
            units.get(&pred.module).filter(|unit| unit.role == Role::Named).is_some_and(|unit| {
                there.contains(pred)
                    || unit.is_from(file) && matches!(unit.content, Content::Hlds(..))
                    || self.entries.iter().any(|entry| is_name_of(*pred, entry))
            })
        });
    }
}
