//! `ctgc analyze`: the report, and the checks that hold a program to its reuse.

use std::mem::ManuallyDrop;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use ctgc::Report;
use ctgc::hlds::{Diagnostic, Severity};

use super::baseline::Baseline;
use super::claims::FilesInUse;
use super::failure::Failure;
use super::html::{self, Profile};
use super::loading::{self, Paths};
use super::sarif::{Log, Rule};
use super::settings::Settings;
use super::{output, progress};

#[derive(Args)]
pub struct Analyze {
    #[command(flatten)]
    paths: Paths,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
    /// Also follow calls from this predicate or function, and show the call and exit patterns of
    /// each procedure that it reaches
    #[arg(long, value_name = "NAME/ARITY")]
    entry: Vec<String>,
    /// Also write the report to FILE as one page, with the source and the explanations
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Rank the page's misses by the words that they lost in a run, whose counts
    /// `ctgc run --profile --stats COUNTS` wrote
    #[arg(long, value_name = "COUNTS", requires = "html")]
    profile: Option<PathBuf>,
    /// Fail if this predicate or function, or anything that it calls, allocates even when its
    /// caller gives up its inputs
    #[arg(long, value_name = "NAME/ARITY", help_heading = "Checks")]
    require_reuse: Vec<String>,
    /// Fail if a reuse in REPORT, which --format json wrote, has been lost
    #[arg(long, value_name = "REPORT", help_heading = "Checks")]
    baseline: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum ReportFormat {
    #[default]
    Text,
    Json,
    Sarif,
}

pub fn analyze(args: &Analyze) -> Result<ExitCode, Failure> {
    let baseline = args.baseline.as_deref().map(Baseline::read).transpose()?;
    let profile = args.profile.as_deref().map(Profile::read).transpose()?;
    let needs_code = args.paths.separate
        || args.html.is_some()
        || !(args.entry.is_empty() && args.require_reuse.is_empty());
    if !needs_code && let Some(found) = loading::report(&args.paths, &args.settings)? {
        let render = |diagnostic: &Diagnostic| found.render(diagnostic);
        return print_results(
            args,
            &found.report,
            &found.diagnostics,
            &[],
            baseline.as_ref(),
            render,
        );
    }
    let program = loading::load_paths(&args.paths)?;
    if let Some(path) = &args.html {
        FilesInUse::of(&program).reading(args.baseline.iter().chain(&args.profile)).claim(path)?;
    }
    let entries = loading::find(&program, &args.entry)?;
    let required = loading::find(&program, &args.require_reuse)?;
    let analysis = loading::analysis(&program, &args.settings);
    let report = ManuallyDrop::new(analysis.report_from(&entries));
    let unmet = analysis.check_in_place(&required);
    if let Some(path) = &args.html {
        let explanation = progress::during("Explaining", None, || analysis.explain_all());
        html::write(path, &program, &report, &explanation, profile.as_ref())?;
    }
    loading::tell_internal_errors(&program);
    let render = |diagnostic: &Diagnostic| program.render(diagnostic);
    print_results(args, &report, program.diagnostics(), &unmet, baseline.as_ref(), render)
}

/// Prints the report and what the checks found, and gives the exit status. A report from the cache
/// comes with no program, so the caller says how to `render` a message. The `diagnostics` of the
/// input have been printed already; `unmet` are the findings of `--require-reuse`.
fn print_results(
    args: &Analyze,
    report: &Report,
    diagnostics: &[Diagnostic],
    unmet: &[Diagnostic],
    baseline: Option<&Baseline<'_>>,
    render: impl Fn(&Diagnostic) -> String,
) -> Result<ExitCode, Failure> {
    let lost = baseline.map(|it| it.compare(report)).transpose()?.unwrap_or_default();
    let has_errors = |all: &[Diagnostic]| all.iter().any(|it| it.severity == Severity::Error);
    match args.format {
        ReportFormat::Text if report.procedures.is_empty() && has_errors(diagnostics) => {}
        ReportFormat::Text => output::print_coloured(report, format_args!("{report:#}"))?,
        ReportFormat::Json => {
            let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
            let jobs = args.paths.search.jobs.map_or(cores, |jobs| jobs.min(cores)).get();
            _ = rayon::ThreadPoolBuilder::new().num_threads(jobs).build_global();
            output::stream(|out| report.write_json(out))?;
        }
        ReportFormat::Sarif => {
            let mut log = Log::default();
            log.add_diagnostics(Rule::Input, diagnostics);
            log.add_diagnostics(Rule::Required, unmet);
            log.add_diagnostics(Rule::Lost, &lost);
            log.add_report(report);
            output::print_json(&log.finish())?;
        }
    }
    // The checks' findings come last, where the reader of a long log looks first.
    unmet.iter().chain(&lost).for_each(|found| output::tell(&(render(found) + "\n")));
    let has_failed = [diagnostics, unmet, &lost].into_iter().any(has_errors);
    Ok(if has_failed { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
