//! Whether one summary is valid, could improve or must be written again, and why.

use std::fmt;

use ctgc_engine::registry::{Freshness, Mark};
use ctgc_hlds::Symbol;
use serde::Serialize;

use super::Registry;

/// What is to be done about a summary, with the least pressing first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Standing {
    /// The summary needs nothing.
    Valid,
    /// The summary is right, but writing it again may find more reuse, or make a version that is
    /// asked for.
    CouldImprove,
    /// The module has no summary, so its importers have assumed the worst or cannot be checked
    /// against it.
    Missing,
    /// The summary rests on an invalid summary. Once that one is written again, this one may be
    /// valid or not.
    Waiting,
    /// The summary must be written again, and so must its module's code.
    Invalid,
}

impl Registry {
    /// The standing of a module's summary, and the reasons for that standing.
    pub(crate) fn standing(&self, module: Symbol) -> (Standing, Vec<String>) {
        let (Some(file), Some(record)) = (self.file(module), self.model.record(module)) else {
            return (Standing::Missing, Vec::new());
        };
        let mut found: Vec<_> =
            file.edits.iter().map(|it| (Standing::Invalid, it.clone())).collect();
        for used in &record.uses {
            let callee = used.proc;
            let owner = callee.pred().module;
            if used.link.is_some()
                && self.is_doubtful(callee)
                && record.freshness != Freshness::Current
            {
                let reason = format!("it uses the summary of `{owner}`, which is out of date");
                found.push((Standing::Waiting, reason));
            }
            let Some(mark) = self.model.mark(record, used) else { continue };
            let reason = match mark {
                Mark::AnswerGone => format!("what it assumed of {callee} no longer holds"),
                Mark::VersionGone => {
                    format!("the version of {callee} that it calls is gone, or asks for more")
                }
                Mark::BetterVersion => format!("{callee} has a version that suits it better"),
                _ if used.link.is_none() => format!("{callee} now has a summary"),
                _ => format!("more is now known of {callee}"),
            };
            found.push((
                if mark.is_invalid() { Standing::Invalid } else { Standing::CouldImprove },
                reason,
            ));
        }
        for (importer, used) in self.model.requests(module) {
            // A request in terms of other conditions is made again when its importer is redone.
            let answer = self.model.entries(used.proc).next().map(|entry| &entry.answer);
            if used.link.as_ref().is_some_and(|link| Some(&link.answer) == answer) {
                let reason = format!("`{importer}` asks for another version of {}", used.proc);
                found.push((Standing::CouldImprove, reason));
            }
        }
        let worst = found.iter().map(|&(standing, _)| standing).max().unwrap_or(Standing::Valid);
        let reasons = found
            .into_iter()
            .filter_map(|(standing, reason)| (standing == worst).then_some(reason));
        (worst, reasons.collect::<indexmap::IndexSet<_>>().into_iter().collect())
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Valid => "valid",
            Self::CouldImprove => "could improve",
            Self::Missing => "missing",
            Self::Waiting => "waiting",
            Self::Invalid => "invalid",
        })
    }
}
