//! `ctgc summarize` and `ctgc status`: writing a folder of summaries, and saying how it stands.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use ctgc::hlds;
use ctgc::registry::{Standing, Status};

use super::args::Format;
use super::failure::Failure;
use super::loading::{self, Paths};
use super::output;
use super::settings::Settings;

#[derive(Args)]
pub struct Summarize {
    #[command(flatten)]
    paths: Paths,
    /// The folder to write to; it is made if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Also write each module's code, with the versions that its summary promises, as
    /// MODULE.annotated.hlds
    #[arg(long)]
    code: bool,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Args)]
pub struct ShowStatus {
    /// A folder of summaries
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Print only the names of the files that should be written again
    #[arg(long, conflicts_with = "format")]
    files: bool,
}

pub fn summarize(
    Summarize { paths, out, code, settings }: &Summarize,
) -> Result<ExitCode, Failure> {
    let failed =
        |path: &PathBuf, source| Failure::Write { what: path.display().to_string(), source };
    std::fs::create_dir_all(out).map_err(|source| failed(out, source))?;
    let program = loading::load_paths(paths, Some(out))?;
    let analysis = loading::analysis(&program, settings);
    let mut modules = code.then(|| analysis.annotated()).into_iter().flatten();
    for summary in analysis.summaries() {
        let path = out.join(summary.file_name());
        // The summary goes last, so that a step that is cut short is seen to be still due.
        if let Some(module) = modules.next() {
            let path = path.with_extension("").with_extension("annotated.hlds");
            output::write_file(&path, |out| {
                out.write_all(hlds::text::write(&[module]).as_bytes())
            })?;
        }
        summary.write(out).map_err(|source| failed(&path, source))?;
    }
    Ok(loading::status(&program))
}

pub fn status(args: &ShowStatus) -> Result<ExitCode, Failure> {
    let status = Status::of(&args.folders)?;
    let due = status
        .modules
        .iter()
        .filter(|it| !matches!(it.status, Standing::Valid | Standing::Waiting));
    let names = due
        .filter_map(|module| PathBuf::from(&module.file).file_name()?.to_str().map(String::from));
    match args.format {
        _ if args.files => output::print(names.map(|name| name + "\n").collect::<String>())?,
        Format::Text => output::print(&status)?,
        Format::Json => output::print_json(&status)?,
    }
    let is_invalid = status.modules.iter().any(|module| module.status == Standing::Invalid);
    Ok(if is_invalid { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
