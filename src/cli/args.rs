//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use ctgc::hlds::selector::MAX_UNFOLD;
use ctgc::{Constraint, Options, Timings};

use super::caching::Caching;
use super::deps::Deps;
use super::output;
use super::query::Query;
use super::registry::{ShowStatus, Summarize};
use super::run::Run;
use super::search::Search;

/// Compile-time garbage collection for Mercury: finds the heap cells that are dead, and the
/// constructions that can overwrite them in place.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
Examples:
  ctgc analyze tree.m                        what is reused, and why not
  ctgc analyze src --stdlib mercury/library  a whole project, on the real library
  ctgc query call tree.m:40                  can this call use a reuse version?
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
    Analyze(Analyze),
    /// Print the HLDS with its versions and reuse pragmas
    Annotate(Printing),
    /// Write one summary file for each module, from which importers can be analysed
    Summarize(Summarize),
    /// Say which summaries are invalid or could improve, and why
    #[command(after_help = "Exit status: 1 if any summary is invalid.")]
    Status(ShowStatus),
    /// Print Make rules that summarize a program one module at a time
    #[command(after_help = "\
Example:
  ctgc deps src --out summaries > ctgc.mk
  make -f ctgc.mk -j8           every summary, after those of its imports
  make -f ctgc.mk -j8 improve   and again, until none could improve")]
    Deps(Deps),
    /// Answer one question, analysing only what it needs
    #[command(subcommand)]
    Query(Query),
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
    /// Know each import by its summary, even if its source is there too; one without a summary
    /// counts as opaque
    #[arg(long, help_heading = "Imports")]
    pub separate: bool,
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
pub struct Analyze {
    #[command(flatten)]
    pub printing: Printing,
    /// Also follow calls from this predicate or function, and show the call and exit patterns of
    /// each procedure that it reaches
    #[arg(long, value_name = "NAME/ARITY")]
    pub entry: Vec<String>,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub paths: Paths,
    /// Print the time of each pass, on standard error
    #[arg(long)]
    pub timings: bool,
    /// Accepted for the sake of scripts; checking uses no cache
    #[arg(long, hide = true)]
    no_cache: bool,
    /// With json, the diagnostics are also printed on standard output, as data
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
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
    /// The most versions of one procedure, the plain one included; with 2, a call gets all of its
    /// callee's conditional reuse or none
    #[arg(long, value_name = "N", default_value_t = Options::default().max_versions, help_heading = "Analysis")]
    #[arg(value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..))]
    max_versions: usize,
    /// Do not copy procedures for the closures and instances that their callers know
    #[arg(long, help_heading = "Analysis")]
    no_cloning: bool,
    /// Release the dead cells that no construction takes, for later allocations to draw on
    #[arg(long, help_heading = "Analysis")]
    cell_cache: bool,
    /// Print the time and the counted work of each pass, on standard error
    #[arg(long)]
    pub timings: bool,
    #[command(flatten)]
    pub caching: Caching,
}

impl Settings {
    /// Says what there is to say about a finished analysis.
    pub fn tell(&self, cache_error: Option<&std::io::Error>, timings: &Timings) {
        self.caching.warn(cache_error);
        if self.timings {
            output::tell(&timings.to_string());
        }
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.constraint = self.constraint;
        options.unfold = self.unfold;
        options.widening = self.widening;
        options.max_versions = self.max_versions;
        options.cloning = !self.no_cloning;
        options.cell_cache = self.cell_cache;
        options
    }
}
