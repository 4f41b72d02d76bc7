//! The command line, built on the library's public API alone.

mod args;
mod caching;
mod deps;
mod output;
mod query;
mod registry;
mod run;
mod search;

use std::mem::ManuallyDrop;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use ctgc::hlds::{self, Diagnostic, Severity};
use ctgc::{Analysis, Inputs, Program};
use serde_json::json;

use args::{Analyze, Check, Cli, Command, Format, Paths, Printing, Settings};
use output::Failure;

/// Printing and compiling for the machine recurse on the nesting of goals.
const STACK_BYTES: usize = 256 << 20;

pub fn main() -> ExitCode {
    let command = Cli::parse().command;
    let worker =
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || match &command {
            Command::Analyze(args) => analyze(args),
            Command::Annotate(args) => annotate(args),
            Command::Summarize(args) => registry::summarize(args),
            Command::Status(args) => registry::status(args),
            Command::Deps(args) => deps::deps(args),
            Command::Query(args) => query::query(args),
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

/// In a separate analysis, the folder that summaries are written to is the first to read them from.
fn load_paths(args: &Paths, out: Option<&Path>) -> Result<ManuallyDrop<Program>, Failure> {
    if !args.separate {
        return load(&args.search.inputs(&args.paths));
    }
    let inputs =
        args.search.after(out.into_iter().fold(Inputs::new(), Inputs::summaries), &args.paths);
    let program = Program::load_separately(&inputs)?;
    output::tell_diagnostics(&program);
    Ok(ManuallyDrop::new(program))
}

/// Analyses with the cache that the flags ask for. Like the program, the result is never freed.
fn analysis<'p>(program: &'p Program, settings: &Settings) -> ManuallyDrop<Analysis<'p>> {
    let options = settings.options();
    let analysis = match settings.caching.cache(program.library()) {
        Some(cache) => program.analyze_cached(&options, &cache),
        None => program.analyze(&options),
    };
    settings.tell(analysis.cache_error(), analysis.timings());
    ManuallyDrop::new(analysis)
}

fn status(program: &Program) -> ExitCode {
    if program.has_errors() { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

fn analyze(Analyze { printing: args, entry }: &Analyze) -> Result<ExitCode, Failure> {
    let program = load_paths(&args.paths, None)?;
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
    let program = load_paths(&args.paths, None)?;
    let modules = analysis(&program, &args.settings).annotated();
    output::print(&match args.format {
        Format::Text => hlds::text::write(&modules),
        Format::Json => hlds::json::write(&modules),
    })?;
    Ok(status(&program))
}

fn check(args: &Check) -> Result<ExitCode, Failure> {
    let program = load_paths(&args.paths, None)?;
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
