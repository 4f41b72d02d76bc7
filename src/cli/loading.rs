//! The steps that most commands share: loading a program, finding names in it, and analysing it.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use ctgc::hlds::ProcName;
use ctgc::{Analysis, Inputs, LoadError, Program, Progress, Reported};

use super::failure::Failure;
use super::messages::{Messages, Style};
use super::search::Search;
use super::settings::Settings;
use super::{config, output, progress};

/// A name that is not found is tried with each arity up to this.
const MAX_ARITY_TRIED: u32 = 32;

#[derive(Args)]
pub struct Paths {
    /// A .m, .hlds or .hlds.json file, a folder of them, or the root of a project [default: the paths
    /// in ctgc.toml]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub search: Search,
    /// Know each import by its summary, even if its source is there too; one without a summary
    /// counts as opaque
    #[arg(long, help_heading = "Imports")]
    pub separate: bool,
}

impl Paths {
    /// `inputs` with the named paths, or else the project's.
    pub fn add_to(&self, inputs: Inputs) -> Result<Inputs, Failure> {
        let paths = if self.paths.is_empty() { &config::current().paths } else { &self.paths };
        if paths.is_empty() {
            let why = "no PATH is given, and there is no ctgc.toml here or above\n\
                help: name a file or a folder; `.` is the project in the current folder";
            return Err(Failure::Usage(why.to_owned()));
        }
        Ok(self.search.add_to(inputs, paths))
    }

    /// Loads one program, and prints nothing. The program is never freed: leaving it to the end of the
    /// process is quicker.
    pub fn read(&self, inputs: &Inputs) -> Result<ManuallyDrop<Program>, Failure> {
        let load = if self.separate { Program::load_separately } else { Program::load };
        Ok(ManuallyDrop::new(progress::during("Reading", None, || load(inputs))?))
    }
}

/// Loads a program and prints its diagnostics. The program is never freed.
pub fn load(
    load: impl FnOnce() -> Result<Program, LoadError>,
) -> Result<ManuallyDrop<Program>, Failure> {
    let program = progress::during("Reading", None, load)?;
    Messages::of([&program as _]).tell(Style::Full);
    Ok(ManuallyDrop::new(program))
}

/// Loads the program that `args` name, starting from `inputs`. In a separate analysis, `out`, the
/// folder that summaries are written to, is also the first folder searched for summaries.
pub fn load_paths_with(
    inputs: Inputs,
    args: &Paths,
    out: Option<&Path>,
) -> Result<ManuallyDrop<Program>, Failure> {
    let inputs = out.filter(|_| args.separate).into_iter().fold(inputs, Inputs::summaries);
    let program = args.read(&args.add_to(inputs)?)?;
    Messages::of([&*program as _]).tell(Style::Full);
    Ok(program)
}

/// The procedures that the `NAME/ARITY` names stand for in each of the programs. A name that stands for
/// none in any of them is an error.
pub fn find(programs: &[&Program], names: &[String]) -> Result<Vec<Vec<ProcName>>, Failure> {
    let exists = |name: &str| programs.iter().any(|program| !program.find(name).is_empty());
    if let Some(name) = names.iter().find(|name| !exists(name)) {
        let split = name.rsplit_once('/').filter(|(_, arity)| arity.parse::<u32>().is_ok());
        let bare = split.map_or(&**name, |(bare, _)| bare);
        let others = (0..=MAX_ARITY_TRIED).map(|arity| format!("{bare}/{arity}"));
        let others: Vec<_> = others.filter(|other| exists(other)).collect();
        let hint = match others.is_empty() {
            true => "write it as NAME/ARITY".to_owned(),
            false => format!("there is {}", others.join(" and ")),
        };
        return Err(Failure::NoSuchName { name: name.clone(), hint });
    }
    Ok(programs.iter().map(|it| names.iter().flat_map(|name| it.find(name)).collect()).collect())
}

/// Analyses with the cache that the flags ask for. Like the program, the result is never freed.
pub fn analysis<'p>(program: &'p Program, settings: &Settings) -> ManuallyDrop<Analysis<'p>> {
    let options = settings.options();
    let cache = settings.caching.cache(program.library());
    let analysis = progress::during("Analysing", Some(program.progress()), || match &cache {
        Some(cache) => program.analyze_cached(&options, cache),
        None => program.analyze(&options),
    });
    settings.tell(analysis.cache_error(), analysis.timings());
    ManuallyDrop::new(analysis)
}

/// The report alone, through the report cache, which redoes only the files that an edit affects;
/// `None` if the flags ask for no cache.
pub fn report(
    inputs: &Inputs,
    settings: &Settings,
) -> Result<Option<ManuallyDrop<Reported>>, Failure> {
    let watch = Progress::default();
    let Some(cache) = settings.caching.cache(&inputs.library()) else { return Ok(None) };
    let work = || cache.report(inputs, &settings.options(), &watch);
    let found = progress::during("Analysing", Some(watch.clone()), work)?;
    settings.tell(found.cache_error.as_ref(), &found.timings);
    Ok(Some(ManuallyDrop::new(found)))
}

/// Prints the warnings for the bugs in ctgc that have cost a procedure since the program was loaded.
pub fn tell_internal_errors(program: &Program) {
    program.internal_errors().iter().for_each(|it| output::tell(&(program.render(it) + "\n")));
}

/// Ends a command: prints any [internal errors](tell_internal_errors), and gives the status.
pub fn status(program: &Program) -> ExitCode {
    tell_internal_errors(program);
    if program.has_errors() { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}
