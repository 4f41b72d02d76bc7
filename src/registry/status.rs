//! Which summaries are invalid or could improve, and why.

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};

use ctgc_engine::registry::{Freshness, Mark};
use ctgc_hlds::Symbol;
use serde::Serialize;

use super::Registry;
use crate::LoadError;
use crate::load::stamps::Stamps;
use crate::summary_file::{ENDING, file_name};
use crate::threads::thread_pool;

/// The text gives this many reasons for a module.
const MOST_REASONS: usize = 8;

const NO_SOURCE: &str = "its source cannot be found, and is taken to be unchanged; \
                         if the module is gone, remove its files";

/// How the summaries in some folders stand. It serialises to the JSON of `ctgc status --format
/// json`, and displays as its text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Status {
    /// The version of the JSON form.
    pub format: u32,
    /// In the order of their names.
    pub modules: Vec<ModuleStatus>,
}

/// How one module's summary stands.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct ModuleStatus {
    /// The module.
    pub module: String,
    /// The summary's file, or where it would be.
    pub file: String,
    /// The most pressing thing that is true of it.
    pub status: Standing,
    /// Why, in words.
    pub reasons: Vec<String>,
}

/// What is to be done about a summary, with the least pressing first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Standing {
    /// Nothing.
    Valid,
    /// It is right, but writing it again may find more reuse, or make a version that is asked for.
    CouldImprove,
    /// There is none, so its importers have assumed the worst or cannot be checked against it.
    Missing,
    /// It rests on one that is invalid. Once that is written again, this one may be valid or not.
    Waiting,
    /// It must be written again, and so must its module's code.
    Invalid,
}

impl Status {
    /// Checks the summaries in `folders` against each other, and against their sources where these
    /// can be found. Nothing is analysed.
    pub fn of(folders: &[PathBuf]) -> Result<Self, LoadError> {
        for folder in folders {
            folder
                .read_dir()
                .map_err(|source| LoadError::Folder { path: folder.clone(), source })?;
        }
        let open = || Registry::open(folders, Vec::new(), &Stamps::none());
        let registry = thread_pool(None)?.install(open);
        let mut modules = Vec::new();
        for (&module, filed) in &registry.files {
            let ((status, mut reasons), file) = (registry.standing(module), filed.path.display());
            if !registry.has_source(module) {
                reasons.insert(0, NO_SOURCE.to_owned());
            }
            modules.push(ModuleStatus {
                module: module.to_string(),
                file: file.to_string(),
                status,
                reasons,
            });
        }
        for error in &registry.damaged {
            let name = Path::new(&*error.file).file_name().unwrap_or_default().to_string_lossy();
            let (module, file) = (name.trim_end_matches(ENDING).to_owned(), error.file.to_string());
            let reasons = vec![format!("it cannot be used: {}", error.message)];
            modules.push(ModuleStatus { module, file, status: Standing::Invalid, reasons });
        }
        let uses = registry.files.values().flat_map(|filed| {
            filed.summary.uses.iter().map(move |used| {
                (used.name.pred().module, &filed.path, filed.summary.module, used.summary.is_some())
            })
        });
        for (module, beside, importer, had_summary) in uses.collect::<BTreeSet<_>>() {
            let reason = match had_summary {
                true => format!("`{importer}` relies on its summary, which is not here"),
                false => format!("`{importer}` had to assume the worst of it"),
            };
            match modules.iter_mut().find(|known| known.module == *module) {
                Some(known) if known.status == Standing::Missing => known.reasons.push(reason),
                Some(_) => {}
                None => modules.push(ModuleStatus {
                    module: module.to_string(),
                    file: beside.with_file_name(file_name(module)).display().to_string(),
                    status: Standing::Missing,
                    reasons: vec![reason],
                }),
            }
        }
        modules.sort();
        Ok(Self { format: 1, modules })
    }
}

impl Registry {
    /// How a module that has a summary stands, and the reasons for that.
    pub(crate) fn standing(&self, module: Symbol) -> (Standing, Vec<String>) {
        let (Some(filed), Some(record)) = (self.file(module), self.model.record(module)) else {
            return (Standing::Missing, Vec::new());
        };
        let mut found: Vec<_> =
            filed.edits.iter().map(|it| (Standing::Invalid, it.clone())).collect();
        for used in &record.uses {
            let (callee, owner) = (used.proc, used.proc.pred().module);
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
        let worst = found.iter().map(|it| it.0).max().unwrap_or(Standing::Valid);
        let reasons = found.into_iter().filter(|it| it.0 == worst).map(|it| it.1);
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

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let valid = self.modules.iter().filter(|module| module.status == Standing::Valid).count();
        let remarkable = self.modules.iter().filter(|module| !module.reasons.is_empty());
        for ModuleStatus { module, status, reasons, .. } in remarkable {
            writeln!(f, "{module}: {status}")?;
            reasons.iter().take(MOST_REASONS).try_for_each(|reason| writeln!(f, "  {reason}"))?;
            if reasons.len() > MOST_REASONS {
                writeln!(f, "  and {} more", reasons.len() - MOST_REASONS)?;
            }
        }
        writeln!(f, "{valid} of {} summaries need nothing", self.modules.len())
    }
}
