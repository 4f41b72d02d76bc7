//! `ctgc summarize` and `ctgc status`: writing a folder of summaries, and saying which of them are
//! still valid.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use ctgc::registry::{Standing, Status, code_file_name};
use ctgc::{Inputs, Program, hlds};

use super::args::Format;
use super::claims::FilesInUse;
use super::failure::Failure;
use super::hlds_format::HldsFormat;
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
    /// Let a summary keep its modification time if nothing in it that importers rely on has changed
    #[arg(long)]
    keep_time: bool,
    #[command(flatten)]
    hlds_format: HldsFormat,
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
    Summarize { paths, out, code, keep_time, hlds_format, settings }: &Summarize,
) -> Result<ExitCode, Failure> {
    let failed =
        |path: &PathBuf, source| Failure::Write { what: path.display().to_string(), source };
    std::fs::create_dir_all(out).map_err(|source| failed(out, source))?;
    let inputs = Inputs::new().hlds_format(hlds_format.version);
    let program = loading::load_paths_with(inputs, paths, Some(out))?;
    let code_files = claim_files(&program, out, *code)?;
    let analysis = loading::analysis(&program, settings);
    let has_code = code_files.iter().any(Option::is_some);
    let mut modules = has_code.then(|| analysis.annotated()).into_iter().flatten();
    for (summary, code_file) in analysis.summaries().into_iter().zip(code_files) {
        // The summary is written last, so that Make runs an interrupted step again.
        if let Some((module, path)) = modules.next().zip(code_file) {
            output::write_file(&path, |out| {
                out.write_all(hlds::text::write(&[module]).as_bytes())
            })?;
        }
        let written = if *keep_time { summary.write_keeping_time(out) } else { summary.write(out) };
        written.map_err(|source| failed(&out.join(summary.file_name()), source))?;
    }
    Ok(loading::status(&program))
}

/// Claims the output files of each named module, and gives the module's code file if code is to be
/// written. Code that an earlier run left beside a summary is written again even if none is wanted,
/// since it would no longer match the summary.
fn claim_files(
    program: &Program,
    out: &Path,
    wants_code: bool,
) -> Result<Vec<Option<PathBuf>>, Failure> {
    let names = program.summary_names();
    // A module's earlier summary is read only to be replaced.
    let replaced: HashSet<_> = names.iter().map(OsStr::new).collect();
    let imported = program
        .summary_files()
        .filter(|path| path.file_name().is_none_or(|name| !replaced.contains(name)));
    let mut files = FilesInUse::default().reading(program.source_files()).reading(imported);
    let claim = |name: &String| {
        let summary = out.join(name);
        let code = out.join(code_file_name(name));
        files.claim(&summary)?;
        if wants_code {
            return files.claim(&code).map(|()| Some(code));
        }
        Ok((summary.is_file() && code.is_file() && files.claim(&code).is_ok()).then_some(code))
    };
    names.iter().map(claim).collect()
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
