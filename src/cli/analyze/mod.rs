//! `ctgc analyze`: the report, and the checks that hold a program to its reuse.

mod overview;
mod results;
mod short;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use ctgc::hlds::{Diagnostic, Severity};
use ctgc::{Inputs, Report};

use overview::Overview;
pub use results::Results;
use results::{Loaded, Wanted};

use super::baseline::Baseline;
use super::claims::FilesInUse;
use super::failure::Failure;
use super::loading::Paths;
use super::messages::{self, Messages, Style};
use super::profile::Profile;
use super::sarif::{Log, Rule};
use super::settings::Settings;
use super::{config, html, output};

/// Up to this many files are listed in full. If a folder was named, the listing must also be short.
const FEW_FILES: usize = 3;
const SHORT_LISTING: usize = 150;

#[derive(Args)]
pub struct Analyze {
    #[command(flatten)]
    paths: Paths,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: ReportFormat,
    /// List every reuse and miss, and show every message. Without this, more than a few modules get
    /// an overview
    #[arg(long)]
    all: bool,
    /// Print only errors and failed checks, as for CI
    #[arg(short, long)]
    quiet: bool,
    /// Also follow calls from this predicate or function, and show the call and exit patterns of
    /// each procedure that it reaches
    #[arg(long, value_name = "NAME/ARITY")]
    entry: Vec<String>,
    /// Also write the report to FILE as one page, with the source and the explanations
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Rank the misses by the words that they lost in a run, whose counts `ctgc run --profile --stats
    /// COUNTS` wrote, or a program made by `ctgc build --stats`
    #[arg(long, value_name = "COUNTS")]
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
    /// One `FILE:LINE:COLUMN: KIND: text` line for each finding
    Short,
    Json,
    Sarif,
}

impl Analyze {
    /// The names that must work in place. The project's count only if the whole project is analysed.
    fn required(&self) -> Vec<String> {
        let own = config::current().require_reuse.iter().filter(|_| self.paths.paths.is_empty());
        self.require_reuse.iter().chain(own).cloned().collect()
    }

    /// Whether the text is the full listing, whatever its length.
    fn insists_on_listing(&self) -> bool {
        self.all || !self.entry.is_empty()
    }

    fn message_style(&self) -> Style {
        match self.format {
            _ if self.quiet => Style::ErrorsOnly,
            ReportFormat::Short => Style::Short,
            _ => Style::Full,
        }
    }
}

pub fn analyze(args: &Analyze) -> Result<ExitCode, Failure> {
    let is_data = matches!(args.format, ReportFormat::Json | ReportFormat::Sarif);
    if is_data && args.profile.is_some() && args.html.is_none() {
        return Err(Failure::Usage(
            "--profile is for the text, --format short and --html".to_owned(),
        ));
    }
    if args.all {
        messages::show_all();
    }
    let baseline = args.baseline.as_deref().map(Baseline::read).transpose()?;
    let profile = args.profile.as_deref().map(Profile::read).transpose()?;
    let inputs = args.paths.add_to(Inputs::new())?;
    let is_text = args.format == ReportFormat::Text && !args.quiet;
    let is_few = inputs.named_count() <= FEW_FILES;
    let leads = is_text && (profile.is_some() || !is_few && !args.insists_on_listing());
    let mut wanted = Wanted {
        entries: &args.entry,
        required: &args.required(),
        profile: profile.as_ref(),
        ranking: leads || args.format == ReportFormat::Short && !args.quiet,
        explanations: args.html.is_some(),
    };
    let programs = inputs.programs();
    let loaded = Loaded::new(&programs, &wanted, &args.paths, &args.settings)?;
    let messages = loaded.messages();
    messages.tell(args.message_style());
    if let Some(path) = &args.html {
        let mut in_use = FilesInUse::default().reading(args.baseline.iter().chain(&args.profile));
        for program in loaded.programs() {
            in_use = in_use.reading(program.source_files()).reading(program.summary_files());
        }
        in_use.claim(path)?;
    }
    let mut results = loaded.analyse(&wanted, &args.settings)?;
    if let Some(path) = &args.html {
        html::write(path, &results, &|file| loaded.source(file))?;
    }
    let names_files =
        !args.paths.paths.is_empty() && args.paths.paths.iter().all(|it| it.is_file());
    let is_long = || results.report.to_string().lines().count() > SHORT_LISTING;
    if is_text && !wanted.ranking && !args.insists_on_listing() && !names_files && is_long() {
        wanted.ranking = true;
        results = Loaded::new(&programs, &wanted, &args.paths, &args.settings)?
            .analyse(&wanted, &args.settings)?;
    }

    let lost = baseline.map(|it| it.compare(&results.report)).transpose()?.unwrap_or_default();
    match args.format {
        ReportFormat::Text | ReportFormat::Short if args.quiet => {}
        ReportFormat::Text => print_text(args, &results, wanted.ranking, &messages)?,
        ReportFormat::Short => output::stream(|out| short::write(out, &results))?,
        ReportFormat::Json => print_json(&results.report, args.paths.search.jobs)?,
        ReportFormat::Sarif => {
            let mut log = Log::default();
            log.add_diagnostics(Rule::Input, &messages.diagnostics());
            log.add_diagnostics(Rule::Required, &results.unmet);
            log.add_diagnostics(Rule::Lost, &lost);
            log.add_report(&results.report);
            output::print_json(&log.finish())?;
        }
    }
    // The checks' findings come last, where the reader of a long log looks first.
    let is_error = |it: &&Diagnostic| it.severity == Severity::Error;
    let checks = || results.unmet.iter().chain(&lost);
    for found in checks().filter(|it| !args.quiet || is_error(it)) {
        output::tell(&match args.message_style() {
            Style::Short => messages::one_line(found),
            _ => loaded.render(found) + "\n",
        });
    }
    let has_failed = messages.has_errors() || checks().any(|it| is_error(&it));
    Ok(if has_failed { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn print_text(
    args: &Analyze,
    results: &Results,
    leads: bool,
    messages: &Messages<'_>,
) -> Result<(), Failure> {
    let report = &*results.report;
    if report.procedures.is_empty() && messages.has_errors() {
        return Ok(());
    }
    if !leads || args.insists_on_listing() {
        output::print_coloured(report, format_args!("{report:#}"))?;
    } else if messages.needs_library() {
        // A ranking would mislead, and would push the cure off the screen.
        return output::print(report.totals() + "\n");
    }
    if leads {
        let gap = if args.insists_on_listing() { "\n" } else { "" };
        let overview = Overview(results);
        output::print_coloured(format_args!("{gap}{overview}"), format_args!("{gap}{overview:#}"))?;
    }
    Ok(())
}

fn print_json(report: &Report, jobs: Option<NonZeroUsize>) -> Result<(), Failure> {
    let cores = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let jobs = jobs.map_or(cores, |jobs| jobs.min(cores)).get();
    _ = rayon::ThreadPoolBuilder::new().num_threads(jobs).build_global();
    output::stream(|out| report.write_json(out))
}
