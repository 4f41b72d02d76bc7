//! The command line, built on the library's public API alone.

mod args;
mod caching;
mod output;
mod run;
mod search;

use std::mem::ManuallyDrop;
use std::process::ExitCode;

use clap::Parser;
use ctgc::hlds::{self, Diagnostic, Severity};
use ctgc::{Analysis, Inputs, Program};
use serde_json::json;

use args::{Analyze, Check, Cli, Command, Format, Paths, Printing, Settings, Summarize};
use output::Failure;

/// Printing and compiling for the machine recurse on the nesting of goals.
const STACK_BYTES: usize = 256 << 20;

pub fn main() -> ExitCode {
    let command = Cli::parse().command;
    let worker =
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || match &command {
            Command::Analyze(args) => analyze(args),
            Command::Annotate(args) => annotate(args),
            Command::Summarize(args) => summarize(args),
            Command::Check(args) => check(args),
            Command::Run(args) => run::run(args),
        });
    let failure = match worker.map(|worker| worker.join()) {
        Ok(Ok(Ok(status))) => return status,
        Ok(Ok(Err(failure))) => failure.to_string(),
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
        Err(error) => format!("cannot start a thread: {error}"),
    };
    output::tell(&format!("error: {failure}"));
    ExitCode::FAILURE
}

/// Loads the inputs and prints their diagnostics. The program lives until the process ends, which
/// is quicker than freeing it.
fn load(inputs: &Inputs) -> Result<ManuallyDrop<Program>, Failure> {
    let program = Program::load(inputs)?;
    output::tell_diagnostics(&program);
    Ok(ManuallyDrop::new(program))
}

fn load_paths(Paths { paths, search }: &Paths) -> Result<ManuallyDrop<Program>, Failure> {
    load(&search.inputs(paths))
}

/// Analyses with the cache that the flags ask for. Like the program, the result is never freed.
fn analysis<'p>(program: &'p Program, settings: &Settings) -> ManuallyDrop<Analysis<'p>> {
    let options = settings.options();
    let analysis = match settings.caching.cache(program.library()) {
        Some(cache) => program.analyze_cached(&options, &cache),
        None => program.analyze(&options),
    };
    settings.caching.warn(analysis.cache_error());
    if settings.timings {
        output::tell(&analysis.timings().to_string());
    }
    ManuallyDrop::new(analysis)
}

fn status(program: &Program) -> ExitCode {
    if program.has_errors() { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

fn analyze(Analyze { printing: args, entry }: &Analyze) -> Result<ExitCode, Failure> {
    let program = load_paths(&args.paths)?;
    let mut entries = Vec::new();
    for name in entry {
        let found = program.find(name);
        if found.is_empty() {
            return Err(Failure::NoEntry(name.clone()));
        }
        entries.extend(found);
    }
    let analysis = analysis(&program, &args.settings);
    let report = analysis.report_from(&entries);
    match args.format {
        Format::Text if report.procedures.is_empty() && program.has_errors() => {}
        Format::Text => output::print(&report.to_string())?,
        Format::Json => output::print(&output::json(&report))?,
    }
    Ok(status(&program))
}

fn annotate(args: &Printing) -> Result<ExitCode, Failure> {
    let program = load_paths(&args.paths)?;
    let modules = analysis(&program, &args.settings).annotated();
    output::print(&match args.format {
        Format::Text => hlds::text::write(&modules),
        Format::Json => hlds::json::write(&modules),
    })?;
    Ok(status(&program))
}

fn summarize(args: &Summarize) -> Result<ExitCode, Failure> {
    let program = load_paths(&args.paths)?;
    std::fs::create_dir_all(&args.out)
        .map_err(|source| Failure::Write { what: args.out.display().to_string(), source })?;
    for summary in analysis(&program, &args.settings).summaries() {
        output::write_file(&args.out.join(summary.file_name()), &summary.to_json())?;
    }
    Ok(status(&program))
}

fn check(args: &Check) -> Result<ExitCode, Failure> {
    let program = load_paths(&args.paths)?;
    if args.timings {
        output::tell(&program.timings().to_string());
    }
    if args.format == Format::Json {
        let entry = |Diagnostic { file, span, severity, message, notes, .. }: &Diagnostic| {
            let severity = if *severity == Severity::Error { "error" } else { "warning" };
            json!({
                "file": file, "line": span.line, "column": span.column,
                "severity": severity, "message": message, "notes": notes,
            })
        };
        let diagnostics: Vec<_> = program.diagnostics().iter().map(entry).collect();
        output::print(&output::json(&json!({ "format": 1, "diagnostics": diagnostics })))?;
    }
    Ok(status(&program))
}
