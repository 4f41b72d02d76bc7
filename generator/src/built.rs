//! Compiles a program to C, without reuse and with it, and compares each executable with the machine.

use std::fmt;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::Command;

use ctgc::backend::{self, Toolchain};
use ctgc::hlds::{Module, ProcName};
use ctgc::{Constraint, Options};
use ctgc_machine::{ConjunctOrder, Stats};

use crate::trial::{Run, StepResult, guarded, load_with_main};
use crate::{Failure, Sample, SourceFile, Symptom, foreign};

/// Keeps the compiled runtime from one program to the next.
const OBJECTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../target/generator-objects");
const MOST_OBJECT_BYTES: u64 = 32 << 20;

/// A program whose trial is of the C back end.
#[derive(Clone, Debug)]
pub struct Built<P>(P);

impl<P: Sample> fmt::Display for Built<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<P: Sample> Sample for Built<P> {
    fn generate(seed: u64) -> Self {
        Self(P::generate(seed))
    }

    fn sources(&self) -> Vec<SourceFile> {
        self.0.sources()
    }

    fn expected_output(&self) -> Option<String> {
        self.0.expected_output()
    }

    fn shrink(self, mut fails: impl FnMut(&Self) -> bool) -> Self {
        Self(self.0.shrink(|smaller| fails(&Self(smaller.clone()))))
    }

    /// Compiling is slow, so only the middle setting is tried.
    fn trial(&self, settings: &[Options]) -> Result<u64, Failure> {
        let mut files = self.sources();
        foreign::hide_clauses(&mut files);
        let (loaded, entry) = guarded(None, || {
            let (loaded, entry) = load_with_main(&files)?;
            compare(loaded.plain_program(), entry, false)?;
            Ok((loaded, entry))
        })?;
        let Some(&options) = settings.get(settings.len() / 2) else { return Ok(0) };
        // Counting changes the size of cells, so two programs in three are built without it.
        let counts = options.widening == Options::default().widening
            // Only the machine knows the real width of a wider cell that it releases.
            && !(options.cell_cache && matches!(options.constraint, Constraint::Within(_)));
        guarded(Some(options), || {
            compare(loaded.analyze(&options).annotated_program(), entry, counts)
        })
    }
}

/// Gives the words that the machine reused.
fn compare(mut modules: Vec<Module>, entry: ProcName, counts: bool) -> StepResult<u64> {
    let on_machine = Run::of(modules.clone(), entry, ConjunctOrder::Forward)?;
    foreign::link_clauses(&mut modules);
    let folder = tempfile::tempdir().map_err(not_built)?;
    let executable = folder.path().join("program");
    build(&modules, entry, counts, &executable)?;
    let ran = Command::new(executable).output().map_err(not_built)?;
    let [output, error] = [&ran.stdout, &ran.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    // A sanitizer's report need not change the status.
    if !ran.status.success() || (!counts && !error.is_empty()) {
        return Err((Symptom::Stopped, format!("built: {}: {error}", ran.status)));
    }
    on_machine.printed(&output)?;
    if counts && !has_counts(&error, &on_machine.stats) {
        return Err((Symptom::WrongCount, format!("{:?}, but built: {error}", on_machine.stats)));
    }
    Ok(on_machine.stats.words_reused)
}

fn has_counts(json: &str, stats: &Stats) -> bool {
    serde_json::from_str::<serde_json::Value>(json).is_ok_and(|counts| {
        counts["words_allocated"] == stats.words_allocated
            && counts["words_reused"] == stats.words_reused
    })
}

fn build(modules: &[Module], entry: ProcName, counts: bool, executable: &Path) -> StepResult<()> {
    let mut options = backend::Options::default();
    options.counts = counts;
    let code = backend::generate(modules, &[], entry, &options)
        .map_err(|errors| not_built(format!("{errors:?}")))?;
    let mut toolchain = Toolchain::from_environment().map_err(not_built)?;
    toolchain.flags.extend(["-Wall", "-Wextra", "-Werror"].map(String::from));
    toolchain.jobs = NonZeroUsize::MIN;
    toolchain.cache = Some(OBJECTS.into());
    toolchain.cache_limit = MOST_OBJECT_BYTES;
    toolchain.build(&code, executable, &|_| {}).map(drop).map_err(not_built)
}

fn not_built(why: impl ToString) -> (Symptom, String) {
    (Symptom::NotBuilt, why.to_string())
}
