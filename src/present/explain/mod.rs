//! Says why a reuse does or does not happen at a line.
//!
//! The analysis records only the last step of a miss: which variable holds the cell, and how that
//! variable is in use. The rest of the chain is found on demand. The procedure is traced again, and
//! each fact is followed back to the goal that made it, into callees where it came from a summary.
//!
//! ```
//! use ctgc::explain::Verdict;
//!
//! let source = "
//!     :- module point.
//!     :- interface.
//!     :- type point ---> p(int, int).
//!     :- pred both(point::in, point::out, point::out) is det.
//!     :- implementation.
//!     both(P, Flipped, Pair) :-
//!         P = p(X, Y),
//!         Flipped = p(Y, X),
//!         Pair = P.
//! ";
//! let program = ctgc::Program::load(&ctgc::Inputs::new().text("point.m", source))?;
//! let explanation = program.analyze(&ctgc::Options::default()).explain(&"point.m:9".parse()?)?;
//! let finding = &explanation.findings[0];
//! assert_eq!((finding.verdict, finding.steps[0].line), (Verdict::Missed, 10));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod advice;
mod callers;
mod calls;
mod constructions;
mod edits;
mod effects;
mod escapes;
mod estimate;
mod explainer;
mod finding;
mod hoists;
mod lines;
mod misses;
mod moves;
mod ranking;
mod sharing;
mod tokens;
mod uses;

use ctgc_hlds::Origin;
use rayon::prelude::*;

use explainer::{Explainer, FollowCallers};
pub use finding::{Caller, Edit, Explanation, Finding, Label, Line, Meets, Verdict};
pub use ranking::{LineProfile, RankedMiss, RootCause};

use super::naming::SourceMap;
use super::query::{Position, QueryError};
use crate::analysis::ProcId;
use crate::solve::Analysis;
use crate::support::internal_error::Stage;

const FORMAT_VERSION: u32 = 1;

/// When all procedures are explained, each may spend the work of this many goals.
const BUDGET: usize = 10_000;

impl Analysis<'_> {
    /// Explains the constructions and calls at a position, or all those of the procedure that is
    /// declared there. A line that has none gets a finding which says so.
    pub fn explain(&self, at: &Position) -> Result<Explanation, QueryError> {
        self.program.threads.install(|| {
            let source_map = SourceMap::new(self.program, &self.procs);
            let explain = || Explainer::new(self, &source_map, FollowCallers::Yes).position(at);
            let findings = self.program.contain_question(Some(at), explain)?;
            Ok(Explanation::of(findings))
        })
    }

    /// Explains every reuse and every miss in the named modules, without their callers.
    pub fn explain_all(&self) -> Explanation {
        self.program.threads.install(|| {
            let source_map = &SourceMap::new(self.program, &self.procs);
            let is_reported = |&index: &ProcId| {
                let proc = &self.procs[index];
                source_map.is_named(proc)
                    && proc.origin != Origin::Generated
                    && source_map.owner(proc).pred().module == proc.name.pred().module
            };
            let procs = self.procs.par_ids().filter(is_reported);
            let findings = procs.flat_map_iter(|index| {
                let explain = || {
                    Explainer::new(self, source_map, FollowCallers::No)
                        .with_budget(BUDGET)
                        .procedure(index)
                };
                let found = self.program.contain(Stage::Wording, &self.procs[index], explain);
                found.unwrap_or_else(|warning| vec![Finding::of_internal_error(warning)])
            });
            Explanation::of(findings.collect())
        })
    }
}

impl Explanation {
    /// Sorts the findings. Clones have the text of their original, so findings that say the same
    /// are merged.
    fn of(mut findings: Vec<Finding>) -> Self {
        fn key(it: &Finding) -> impl Ord {
            let Label { file, line, column, procedure, .. } = &it.site;
            (file, line, column, procedure, it.verdict, &it.message)
        }
        findings.sort_by(|a, b| key(a).cmp(&key(b)));
        findings.dedup_by(|other, kept| {
            let is_same = key(other) == key(kept);
            if is_same {
                kept.callers.append(&mut other.callers);
            }
            is_same
        });
        findings.iter_mut().for_each(callers::sort_and_truncate);
        Self { format: FORMAT_VERSION, findings }
    }
}
