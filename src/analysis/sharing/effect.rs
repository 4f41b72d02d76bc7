//! The sharing part of a procedure's summary, which grows until its group is solved.

use ctgc_hlds::Code;
use ctgc_hlds::selector::Selectors;

use super::pairs::Pairs;
use super::walk::Trace;
use crate::analysis::domain::{Domain, Node};
use crate::analysis::nodes::Terms;
use crate::analysis::subject::Subject;
use crate::analysis::summary::{Summary, publish_all};

/// What a call does, over the head variables.
#[derive(Default)]
pub(in crate::analysis) struct Effect {
    pairs: Pairs,
    escapes: Terms,
    backward_use: Terms,
}

impl Effect {
    /// Adds what one analysis of the body found, and says whether that was anything new.
    pub fn absorb(
        &mut self,
        subject: &Subject<'_>,
        trace: &Trace,
        domain: &mut Domain<'_>,
    ) -> bool {
        let mut escapes = trace.escaped_inputs.clone();
        let (mut pairs, mut backward_use) = (Vec::new(), Vec::new());
        if let Some(exit) = &trace.exit {
            let head_pairs = subject.outputs().flat_map(|output| exit.pairs.of(output));
            pairs.extend(head_pairs.filter(|pair| subject.is_head(pair.1.var)));
            escapes.extend(exit.escaped.nodes());
            for &term in exit.pinned.nodes() {
                backward_use.push(term);
                backward_use.extend(exit.pairs.same_terms(term, &mut domain.selectors));
            }
        }
        let of_head = |mut nodes: Vec<Node>| {
            nodes.retain(|node| subject.is_head(node.var));
            nodes
        };
        self.pairs.extend(pairs, domain)
            | self.escapes.extend(of_head(escapes), domain)
            | self.backward_use.extend(of_head(backward_use), domain)
    }

    /// Writes the effect into `summary`.
    pub fn publish(&self, summary: &mut Summary, code: &Code, selectors: &Selectors<'_>) {
        summary.pairs = self.pairs.publish(code, selectors);
        summary.escapes = publish_all(self.escapes.nodes(), code, selectors);
        summary.backward_use = publish_all(self.backward_use.nodes(), code, selectors);
    }
}
