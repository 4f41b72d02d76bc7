//! `ctgc check` and `ctgc annotate`: whether the code can be read, and the code with its reuse.

use std::process::ExitCode;

use clap::Args;
use ctgc::Inputs;
use ctgc::hlds::{self, Diagnostic, Severity};
use serde_json::json;

use super::args::Format;
use super::failure::Failure;
use super::hlds_format::HldsFormat;
use super::loading::{self, Paths};
use super::messages::{Messages, Style};
use super::output;
use super::settings::Settings;

#[derive(Args)]
pub struct Annotate {
    #[command(flatten)]
    paths: Paths,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    hlds_format: HldsFormat,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    paths: Paths,
    /// Print the time of each pass, on standard error
    #[arg(long)]
    timings: bool,
    /// Accepted for the sake of scripts; checking uses no cache
    #[arg(long, hide = true)]
    no_cache: bool,
    /// With json, the diagnostics are also printed on standard output, as data
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn annotate(args: &Annotate) -> Result<ExitCode, Failure> {
    let inputs = Inputs::new().hlds_format(args.hlds_format.version);
    let program = loading::load_paths_with(inputs, &args.paths, None)?;
    let modules = loading::analysis(&program, &args.settings).annotated();
    output::print(match args.format {
        Format::Text => hlds::text::write(&modules),
        Format::Json => hlds::json::write(&modules),
    })?;
    Ok(loading::status(&program))
}

pub fn check(args: &Check) -> Result<ExitCode, Failure> {
    let programs = args.paths.add_to(Inputs::new())?.programs();
    let programs = programs.iter().map(|it| args.paths.read(it)).collect::<Result<Vec<_>, _>>()?;
    let messages = Messages::of(programs.iter().map(|it| &**it as _));
    messages.tell(Style::Full);
    for program in &programs {
        loading::tell_internal_errors(program);
        if args.timings {
            output::tell(&program.timings().to_string());
        }
    }
    if args.format == Format::Json {
        let entry = |Diagnostic { file, span, severity, message, notes, .. }: &Diagnostic| {
            let severity = if *severity == Severity::Error { "error" } else { "warning" };
            json!({
                "file": file, "line": span.line, "column": span.column,
                "severity": severity, "message": message, "notes": notes,
            })
        };
        let diagnostics: Vec<_> = messages.diagnostics().iter().map(entry).collect();
        output::print_json(&json!({ "format": 1, "diagnostics": diagnostics }))?;
    }
    Ok(if messages.has_errors() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
