//! `ctgc query`: one question, and only the work that it needs.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Subcommand};
use ctgc::query::{Answer, Position, Question};
use ctgc::{Inputs, Program};

use super::args::Format;
use super::failure::Failure;
use super::output;
use super::search::Search;
use super::settings::Settings;
use super::{loading, progress};

#[derive(Subcommand)]
pub enum Query {
    /// What is live at this line?
    #[command(after_help = "\
Examples:
  ctgc query live tree.m:40                         before the line, in the procedure alone
  ctgc query live tree.m:40 main.m --entry main/2   with what its callers need")]
    Live(AtGoal),
    /// What may be aliased at this line?
    #[command(after_help = "Example:\n  ctgc query aliases tree.m:40 --after")]
    Aliases(AtGoal),
    /// What are the local and global forward use, backward use and aliases at this line?
    #[command(after_help = "\
Examples:
  ctgc query parts tree.m:40                         for a caller that needs only the outputs
  ctgc query parts tree.m:40 main.m --entry main/2   for each way in which main/2 leads there")]
    Parts(AtGoal),
    /// Can the calls on this line go to a reuse version?
    #[command(after_help = "Example:\n  ctgc query call tree.m:40")]
    Call {
        /// The line, and perhaps the column
        #[arg(value_name = "FILE:LINE[:COLUMN]")]
        position: Position,
        #[command(flatten)]
        common: Common,
    },
    /// Where is a reuse version of this predicate or function called?
    #[command(after_help = "Example:\n  ctgc query callers tree.insert/3 src")]
    Callers {
        /// It may be qualified by its module
        #[arg(value_name = "NAME/ARITY")]
        name: String,
        /// The files or folders to look for calls in
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(Args)]
pub struct AtGoal {
    #[command(flatten)]
    place: PlaceArgs,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct PlaceArgs {
    /// The line, and perhaps the column
    #[arg(value_name = "FILE:LINE[:COLUMN]")]
    position: Position,
    /// Further files or folders, in which an entry may be
    #[arg(value_name = "PATH", requires = "entry")]
    paths: Vec<PathBuf>,
    /// Ask about the place after the line's last goal, and not before its first
    #[arg(long)]
    after: bool,
    /// Follow the calls that lead there from this predicate or function, and count in what the
    /// callers need and share
    #[arg(long, value_name = "NAME/ARITY")]
    entry: Vec<String>,
}

#[derive(Args)]
pub struct Common {
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub settings: Settings,
}

impl PlaceArgs {
    /// The question about this place, and the paths that it is about.
    pub fn ask(&self, question: fn(Position) -> Question) -> (Question, Vec<PathBuf>) {
        let question = self.entry.iter().fold(question(self.position.clone()), Question::entry);
        let paths = [self.position.file.clone().into()].into_iter().chain(self.paths.clone());
        (if self.after { question.after() } else { question }, paths.collect())
    }
}

pub fn query(query: &Query) -> Result<ExitCode, Failure> {
    let ((question, paths), Common { format, search, settings }) = match query {
        Query::Live(args) => (args.place.ask(Question::live), &args.common),
        Query::Aliases(args) => (args.place.ask(Question::aliases), &args.common),
        Query::Parts(args) => (args.place.ask(Question::parts), &args.common),
        Query::Call { position, common } => {
            ((Question::call(position.clone()), vec![position.file.clone().into()]), common)
        }
        Query::Callers { name, paths, common } => {
            ((Question::callers(name), paths.clone()), common)
        }
    };
    let (answer, status) = answer(&question, &search.inputs(&paths), settings)?;
    match format {
        Format::Text => output::print(&answer)?,
        Format::Json => output::print_json(&answer)?,
    }
    Ok(status)
}

/// Also gives the status that the input deserves.
pub fn answer(
    question: &Question,
    inputs: &Inputs,
    settings: &Settings,
) -> Result<(Answer, ExitCode), Failure> {
    let program = loading::load(|| Program::load_for(inputs, question))?;
    let cache = settings.caching.cache(program.library());
    let ask = || program.query(question, &settings.options(), cache.as_ref());
    let answer = progress::during("Analysing", Some(program.progress()), ask)?;
    settings.tell(answer.cache_error.as_ref(), &answer.timings);
    Ok((answer, loading::status(&program)))
}
