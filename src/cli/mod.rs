//! The command line, built on the library's public API alone.

mod analyze;
mod args;
mod baseline;
mod build;
mod caching;
mod claims;
mod code;
mod config;
mod deps;
mod escaping;
mod explain;
mod failure;
mod graph;
mod hlds_format;
mod html;
mod loading;
mod log;
mod lsp;
mod messages;
mod output;
mod profile;
mod progress;
mod query;
mod registry;
mod run;
mod sarif;
mod search;
mod settings;
mod side_file;
mod stdlib;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, Parser};
use ctgc::LoadError;
use ctgc::hlds::STACK_BYTES;

use args::{Cli, Command};
use failure::Failure;

const BAD_USAGE: u8 = 2;

pub fn main() -> ExitCode {
    let Cli { command, color, all_messages, no_config } = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(usage) => return report_usage(&usage),
    };
    match color {
        ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
        ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
        ColorChoice::Auto => {}
    }
    log::start();
    if all_messages {
        messages::show_all();
    }
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        // The language server looks for the project's settings once it knows the project.
        if !no_config
            && !matches!(
                command,
                Command::Lsp(_) | Command::Stdlib(_) | Command::Completions { .. }
            )
        {
            config::load()?;
        }
        dispatch(&command, no_config)
    });
    let failure = match worker.map(|worker| worker.join()) {
        Ok(Ok(Ok(status))) => return status,
        Ok(Ok(Err(Failure::Usage(why)))) => {
            output::tell(&format!("error: {why}"));
            return ExitCode::from(BAD_USAGE);
        }
        Ok(Ok(Err(failure))) => failure.to_string(),
        Ok(Err(panic)) => {
            output::tell("error: this is a bug in ctgc, so please report it with this input");
            std::panic::resume_unwind(panic)
        }
        Err(error) => LoadError::threads(error).to_string(),
    };
    output::tell(&format!("error: {failure}"));
    ExitCode::FAILURE
}

/// Prints the help or the usage error. The error may quote an argument, which then needs escaping.
fn report_usage(usage: &clap::Error) -> ExitCode {
    let is_plain = |arg: OsString| !escaping::needs_escaping(&arg.to_string_lossy());
    if !usage.use_stderr() || std::env::args_os().all(is_plain) {
        usage.exit();
    }
    output::tell(usage.render().to_string().trim_end());
    ExitCode::from(BAD_USAGE)
}

fn dispatch(command: &Command, no_config: bool) -> Result<ExitCode, Failure> {
    match command {
        Command::Analyze(args) => analyze::analyze(args),
        Command::Explain(args) => explain::explain(args),
        Command::Annotate(args) => code::annotate(args),
        Command::Summarize(args) => registry::summarize(args),
        Command::Status(args) => registry::status(args),
        Command::Deps(args) => deps::deps(args),
        Command::Query(args) => query::query(args),
        Command::Graph(args) => graph::graph(args),
        Command::Check(args) => code::check(args),
        Command::Run(args) => run::run(args),
        Command::Build(args) => build::build(args),
        Command::Lsp(args) => lsp::lsp(args, no_config),
        Command::Stdlib(args) => stdlib::stdlib(args),
        Command::Completions { shell } => {
            // `clap_complete` panics if it cannot write, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "ctgc", &mut script);
            output::stream(|out| out.write_all(&script)).map(|()| ExitCode::SUCCESS)
        }
    }
}
