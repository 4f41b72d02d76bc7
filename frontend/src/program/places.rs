//! Which predicate a line of the source belongs to.

use ctgc_hlds::{PredName, Symbol};

use super::Program;
use crate::syntax::Term;

impl Program {
    /// The predicates of a module that may have code on a line: those with a clause that starts on
    /// it, or is the last to start before it. Nothing is translated to find them.
    #[doc(hidden)]
    pub fn preds_at(&self, module: Symbol, line: u32) -> Vec<PredName> {
        let ids = self.module_id(module).map_or(&[][..], |id| &self.module_entry(id).preds);
        let mut starts = Vec::new();
        for &id in ids {
            // A field's access function has no clause, so the line of its declaration counts too.
            let clauses = self.preds[id].clauses.iter().map(first_line);
            starts.extend(clauses.chain([self.preds.label(id).span.line]).map(|start| (start, id)));
        }
        let before = starts.iter().map(|&(start, _)| start).filter(|&start| start < line).max();
        starts.retain(|&(start, _)| start == line || Some(start) == before);
        starts.dedup_by_key(|&mut (_, id)| id);
        starts.into_iter().map(|(_, id)| self.pred_name(id)).collect()
    }
}

fn first_line(clause: &Term) -> u32 {
    let leftmost = std::iter::successors(Some(clause), |term| term.syntax_args().first());
    leftmost.map(|term| term.span.line).min().unwrap_or_default()
}
