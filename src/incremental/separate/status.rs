//! Which summaries are invalid or could improve, and why.

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::load::LoadError;
use crate::load::fingerprints::LoadedSources;
use crate::load::registry::{Registry, Standing};
use crate::load::threads::thread_pool;
use crate::summary::{ENDING, file_name};

/// The text gives this many reasons for a module.
const MOST_REASONS: usize = 8;

const NO_SOURCE: &str = "its source cannot be found, and is taken to be unchanged; \
                         if the module is gone, remove its files";

/// The standing of the summaries in some folders. A `Status` serialises to the JSON of `ctgc status
/// --format json`, and displays as that command's text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Status {
    /// The version of the JSON form.
    pub format: u32,
    /// The modules, in the order of their names.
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
    /// The most pressing thing that is true of the summary.
    pub status: Standing,
    /// The reasons for the status, in words.
    pub reasons: Vec<String>,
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
        let open = || Registry::open(folders, Vec::new(), &LoadedSources::none());
        let registry = thread_pool(None)?.install(open);
        let mut modules = Vec::new();
        for (&module, file) in &registry.files {
            let (status, mut reasons) = registry.standing(module);
            if !registry.has_source(module) {
                reasons.insert(0, NO_SOURCE.to_owned());
            }
            modules.push(ModuleStatus {
                module: module.to_string(),
                file: file.path.display().to_string(),
                status,
                reasons,
            });
        }
        for error in &registry.damaged {
            let name = Path::new(&*error.file).file_name().unwrap_or_default().to_string_lossy();
            let module = name.trim_end_matches(ENDING).to_owned();
            let file = error.file.to_string();
            let reasons = vec![format!("it cannot be used: {}", error.message)];
            modules.push(ModuleStatus { module, file, status: Standing::Invalid, reasons });
        }
        let uses = registry.files.values().flat_map(|file| {
            file.summary.uses.iter().map(move |used| {
                (used.name.pred().module, &file.path, file.summary.module, used.summary.is_some())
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
