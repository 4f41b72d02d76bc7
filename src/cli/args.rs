//! The commands and their flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use ctgc::hlds::selector::MAX_UNFOLD;
use ctgc::{Constraint, Inputs, Options};

/// Compile-time garbage collection for Mercury: finds the heap cells that are dead, and the
/// constructions that can overwrite them in place.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
Examples:
  ctgc analyze tree.m                        what is reused, and why not
  ctgc analyze src --stdlib mercury/library  a whole project, on the real library
  ctgc run main.m --stats counts.json        run with reuse, and count the words saved

Exit status: 0 success, 1 an error in the input, 2 bad usage."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report reuse, found and missed
    Analyze(Printing),
    /// Print the HLDS with its versions and reuse pragmas
    Annotate(Printing),
    /// Write one summary file for each module, from which importers can be analysed
    Summarize(Summarize),
    /// Run the front end alone, and report errors
    Check(Check),
    /// Run main/2 with reuse, on a heap that checks every overwrite
    #[command(after_help = "\
Exit status: the program's own; 70 if the heap check finds a violation; 69 if the program needs
something that the machine lacks, or runs out of stack or heap.")]
    Run(Run),
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
pub struct Paths {
    /// A .m, .hlds or .hlds.json file, or a folder of them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub search: Search,
}

#[derive(Args)]
pub struct Printing {
    #[command(flatten)]
    pub paths: Paths,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub struct Summarize {
    #[command(flatten)]
    pub paths: Paths,
    /// The folder to write to; it is made if need be
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub paths: Paths,
    /// With json, the diagnostics are also printed on standard output, as data
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Args)]
pub struct Run {
    /// The module that has main/2. An HLDS file that has pragmas is run with them as they are
    pub file: PathBuf,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    pub arguments: Vec<String>,
    /// Run the program as written
    #[arg(long)]
    pub no_reuse: bool,
    /// Write the counts of words and cells to FILE, as JSON
    #[arg(long, value_name = "FILE")]
    pub stats: Option<PathBuf>,
    /// Print the words allocated and reused by each source line, on standard error
    #[arg(long)]
    pub profile: bool,
    /// The most memory for stacks, in MiB
    #[arg(long, value_name = "MIB", default_value_t = ctgc_machine::Options::default().stack_limit >> 20)]
    pub stack_limit: usize,
    /// The most memory for live data, in MiB
    #[arg(long, value_name = "MIB", default_value_t = ctgc_machine::Options::default().heap_limit >> 20)]
    pub heap_limit: usize,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub struct Search {
    /// Look for imported modules in DIR
    #[arg(short = 'I', long = "include", value_name = "DIR", help_heading = "Imports")]
    include: Vec<PathBuf>,
    /// Look for summaries of imported modules in DIR
    #[arg(long, value_name = "DIR", help_heading = "Imports")]
    summaries: Vec<PathBuf>,
    /// Use the source of Mercury's own library in DIR, ahead of the embedded one
    #[arg(long, value_name = "DIR", help_heading = "Imports")]
    stdlib: Option<PathBuf>,
    /// The number of threads [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Search {
    pub fn inputs<'a>(&self, paths: impl IntoIterator<Item = &'a PathBuf>) -> Inputs {
        let inputs = paths.into_iter().fold(Inputs::new(), Inputs::path);
        let inputs = self.include.iter().fold(inputs, Inputs::include);
        let inputs = self.summaries.iter().fold(inputs, Inputs::summaries);
        let inputs = self.stdlib.iter().fold(inputs, Inputs::stdlib);
        self.jobs.into_iter().fold(inputs, Inputs::jobs)
    }
}

#[derive(Args)]
pub struct Settings {
    /// Which dead cell fits which construction: same-functor, same-width, or within:N for a cell
    /// up to N words wider
    #[arg(long, value_name = "RULE", default_value_t = Options::default().constraint, help_heading = "Analysis")]
    constraint: Constraint,
    /// Keep the first N levels of a recursive type apart from the deeper ones
    #[arg(long, value_name = "N", default_value_t = Options::default().unfold, help_heading = "Analysis")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=i64::from(MAX_UNFOLD)))]
    unfold: u32,
    /// Coarsen the sharing between two variables when they have more than N pairs
    #[arg(long, value_name = "N", default_value_t = Options::default().widening, help_heading = "Analysis")]
    widening: usize,
}

impl Settings {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.constraint = self.constraint;
        options.unfold = self.unfold;
        options.widening = self.widening;
        options
    }
}
