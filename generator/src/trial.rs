//! Runs one program without reuse and with it, and compares.

use std::fmt;
use std::io;
use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};

use ctgc::hlds::{FORMAT_VERSION, Module, ProcName};
use ctgc::{Constraint, Inputs, Options};
use ctgc_machine::{ConjunctOrder, FaultKind, Outcome, ProfileLine, Stats, Streams};

use crate::{Sample, SourceFile, casts, foreign, separate};

/// How a trial went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symptom {
    /// The front end found an error, or left a procedure opaque.
    Rejected,
    /// ctgc panicked.
    Panic,
    /// The heap check found a wrong reuse.
    HeapCheck,
    /// The run did not end with status 0, for another reason.
    Stopped,
    /// The output differs from that of the run without reuse, or the output of that run differs
    /// from the prediction.
    WrongOutput,
    /// The words allocated and reused do not add up to those of the run without reuse.
    WrongCount,
    /// The program's C was not made, or did not compile in silence.
    NotBuilt,
}

/// A trial that went wrong.
#[derive(Clone, Debug)]
pub struct Failure {
    /// The kind of failure.
    pub symptom: Symptom,
    /// The settings of the analysis; `None` if the failure came before any analysis.
    pub options: Option<Options>,
    /// What ctgc said or did.
    pub detail: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} with ", self.symptom)?;
        match self.options {
            Some(options) => {
                let Options { unfold, widening, constraint, max_versions, .. } = options;
                write!(f, "--unfold {unfold} --widening {widening} --constraint {constraint}")?;
                write!(f, " --max-versions {max_versions}")?;
                f.write_str(if options.cloning { "" } else { " --no-cloning" })?;
                f.write_str(if options.cell_cache { " --cell-cache" } else { "" })?;
                let is_backward = conjunct_order(&options) == ConjunctOrder::Backward;
                f.write_str(if is_backward { " --backward-conjuncts" } else { "" })?;
            }
            None => f.write_str("--no-reuse")?,
        }
        write!(f, ": {}", self.detail)
    }
}

/// The settings to try for a seed. Each seed gets every value of every option, and 243 seeds in
/// a row get every combination.
pub fn settings(seed: u64) -> [Options; 3] {
    let default = Options::default();
    let widenings = [default.widening, 4, 1];
    let constraints = [Constraint::SameWidth, Constraint::Within(2), Constraint::SameFunctor];

    [0, 1, 2].map(|index| {
        let turned = |period: u64| (index + (seed / period % 3) as usize) % 3;
        let mut options = default;
        options.unfold = index as u32;
        options.widening = widenings[turned(1)];
        options.constraint = constraints[turned(3)];
        options.max_versions = [default.max_versions, 3, 2][turned(9)];
        options.cloning = turned(27) != 2;
        options.cell_cache = turned(81) == 2;
        options
    })
}

/// Runs the program without reuse and then at each setting; at one setting in nine, also with its
/// main module analysed from summary files, which costs as much as all the rest.
///
/// Gives the most words that a run reused in the program's own modules without the cell cache.
pub fn trial(program: &impl Sample, settings: &[Options]) -> Result<u64, Failure> {
    let expected = program.expected_output();
    let mut files = program.sources();
    foreign::hide_clauses(&mut files);
    let (loaded, entry, plain) = guarded(None, || {
        let (loaded, entry) = load_with_main(&files)?;
        let plain = Run::of(loaded.plain_program(), entry, ConjunctOrder::Forward)?;
        if let Some(expected) = &expected {
            plain.printed(expected)?;
        }
        Ok((loaded, entry, plain))
    })?;
    let mut most = 0;
    for &options in settings {
        let order = conjunct_order(&options);
        let Run { profile, .. } = guarded(Some(options), || {
            let annotated = loaded.analyze(&options).annotated_program();
            if let Some(error) = loaded.internal_errors().first() {
                return Err((Symptom::Panic, error.to_string()));
            }
            let run = Run::of(annotated, entry, order)?;
            run.agrees_with(&plain)?;
            if options.unfold == Options::default().unfold
                && options.constraint == Constraint::SameWidth
            {
                let run_separately = || {
                    let linked = separate::build(&files, &options).map_err(rejected)?;
                    Run::of(linked, entry, order)?.agrees_with(&plain)
                };
                run_separately()
                    .map_err(|(symptom, why)| (symptom, format!("from summaries: {why}")))?;
            }
            Ok(run)
        })?;
        let own_lines =
            profile.iter().filter(|line| files.iter().any(|file| *file.name == *line.file));
        if !options.cell_cache {
            most = most.max(own_lines.map(|line| line.words_reused).sum());
        }
    }
    let has_casts = files.iter().any(|file| file.text.contains("unsafe_type_cast(X"));
    if let Some(inputs) = has_casts.then(|| casts::as_goals(&loaded)).flatten() {
        let options = Options::default();
        let run_as_hlds = || {
            let program = load(inputs, &[]).map_err(rejected)?;
            let annotated = program.analyze(&options).annotated_program();
            Run::of(annotated, entry, ConjunctOrder::Forward)?.agrees_with(&plain)
        };
        let label = |(symptom, why)| (symptom, format!("with cast goals: {why}"));
        guarded(Some(options), || run_as_hlds().map_err(label))?;
    }
    Ok(most)
}

/// Two of a seed's three settings run parallel conjuncts backward.
fn conjunct_order(options: &Options) -> ConjunctOrder {
    if options.unfold == 0 { ConjunctOrder::Forward } else { ConjunctOrder::Backward }
}

pub(crate) type StepResult<T> = Result<T, (Symptom, String)>;

fn rejected(why: impl ToString) -> (Symptom, String) {
    (Symptom::Rejected, why.to_string())
}

/// Runs one step of a trial, and turns a panic into a failure.
pub(crate) fn guarded<T>(
    options: Option<Options>,
    step: impl FnOnce() -> StepResult<T>,
) -> Result<T, Failure> {
    let outcome = panic::catch_unwind(AssertUnwindSafe(step)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<&str>().map(|text| (*text).to_owned());
        Err((Symptom::Panic, text.or(payload.downcast_ref().cloned()).unwrap_or_default()))
    });
    outcome.map_err(|(symptom, detail)| Failure { symptom, options, detail })
}

/// Loads `files` on top of `inputs`, or gives the first diagnostic.
pub(crate) fn load(inputs: Inputs, files: &[SourceFile]) -> Result<ctgc::Program, String> {
    let inputs = files.iter().fold(inputs, |all, file| all.text(&file.name, &file.text));
    let inputs = inputs.jobs(NonZeroUsize::MIN).hlds_format(FORMAT_VERSION);
    let loaded = ctgc::Program::load(&inputs).map_err(|e| e.to_string())?;
    match loaded.diagnostics().first() {
        Some(found) => Err(found.to_string()),
        None => Ok(loaded),
    }
}

pub(crate) fn load_with_main(files: &[SourceFile]) -> StepResult<(ctgc::Program, ProcName)> {
    let loaded = load(Inputs::new(), files).map_err(rejected)?;
    let entry = loaded.main().ok_or_else(|| rejected("main/2 was not found"))?;
    Ok((loaded, entry))
}

/// A run on the machine that ended with status 0.
pub(crate) struct Run {
    output: String,
    pub stats: Stats,
    profile: Vec<ProfileLine>,
}

impl Run {
    pub fn of(mut modules: Vec<Module>, entry: ProcName, order: ConjunctOrder) -> StepResult<Self> {
        foreign::link_clauses(&mut modules);
        let mut output = Vec::new();
        let mut error = Vec::new();
        let streams = Streams { input: &mut io::empty(), output: &mut output, error: &mut error };
        let mut options = ctgc_machine::Options::default();
        options.profile = true;
        options.conjunct_order = order;
        let Outcome { result, stats, profile, .. } =
            ctgc_machine::run(&modules, entry, &options, streams);
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        match result {
            Ok(0) => Ok(Self { output: text(&output), stats, profile }),
            Ok(_) => Err((Symptom::Stopped, text(&error))),
            Err(fault) if fault.kind == FaultKind::HeapCheck => {
                Err((Symptom::HeapCheck, fault.to_string()))
            }
            Err(fault) => Err((Symptom::Stopped, fault.to_string())),
        }
    }

    fn agrees_with(&self, plain: &Self) -> StepResult<()> {
        self.printed(&plain.output)?;
        let with = self.stats;
        let without = plain.stats;
        if with.words_allocated + with.words_reused == without.words_allocated {
            return Ok(());
        }
        Err((Symptom::WrongCount, format!("{with:?}, but without reuse {without:?}")))
    }

    pub fn printed(&self, expected: &str) -> StepResult<()> {
        if self.output == expected {
            return Ok(());
        }
        Err((Symptom::WrongOutput, format!("expected {expected:?}, but got {:?}", self.output)))
    }
}
