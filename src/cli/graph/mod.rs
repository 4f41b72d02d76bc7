//! `ctgc graph`: pictures, in Graphviz's language.

mod aliases;
mod calls;
mod dot;
mod types;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::RangedU64ValueParser;
use clap::{Args, Subcommand};
use ctgc::Program;
use ctgc::query::Question;

use super::failure::Failure;
use super::query::{self, PlaceArgs};
use super::search::Search;
use super::settings::Settings;
use super::{loading, output};

#[derive(Subcommand)]
pub enum Graph {
    /// The cells that a value of a type is made of
    #[command(after_help = "Example:\n  ctgc graph type tree/2 tree.m | dot -Tsvg > tree.svg")]
    Type {
        /// The type; it may be qualified by its module, and be an imported one
        #[arg(value_name = "NAME/ARITY")]
        name: String,
        #[command(flatten)]
        common: Common,
    },
    /// What may be one cell at a line
    #[command(
        after_help = "Example:\n  ctgc graph aliases tree.m:40 --after | dot -Tsvg > aliases.svg"
    )]
    Aliases {
        #[command(flatten)]
        place: PlaceArgs,
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        settings: Settings,
    },
    /// Which version of each procedure calls which
    #[command(
        after_help = "Example:\n  ctgc graph calls src --from main/2 | dot -Tsvg > calls.svg"
    )]
    Calls {
        /// Draw only what this predicate or function leads to
        #[arg(long, value_name = "NAME/ARITY")]
        from: Vec<String>,
        /// Also draw the imported procedures that have no reuse, and what imported ones call
        #[arg(long)]
        imports: bool,
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        settings: Settings,
    },
}

#[derive(Args)]
pub struct Common {
    /// A .m, .hlds or .hlds.json file, or a folder of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Draw the nearest N types or procedures, and only count the rest
    #[arg(long, value_name = "N", default_value_t = 60)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    max_nodes: usize,
    #[command(flatten)]
    search: Search,
}

pub fn graph(graph: &Graph) -> Result<ExitCode, Failure> {
    let load = |it: &Common| loading::load(|| Program::load(&it.search.inputs(&it.paths)));
    let (picture, status) = match graph {
        Graph::Type { name, common } => {
            let program = load(common)?;
            (types::draw(&program, name, common.max_nodes)?, loading::status(&program))
        }
        Graph::Aliases { place, search, settings } => {
            let (question, paths) = place.ask(Question::aliases);
            let (answer, status) = query::answer(&question, &search.inputs(&paths), settings)?;
            (aliases::draw(&answer), status)
        }
        Graph::Calls { from, imports, common, settings } => {
            let program = load(common)?;
            let selection = calls::Selection {
                named: program.modules().iter().map(|module| module.name).collect(),
                roots: loading::find(&[&program], from)?.concat(),
                has_imports: *imports,
                max_nodes: common.max_nodes,
            };
            let modules = loading::analysis(&program, settings).annotated_program();
            (calls::draw(&modules, &selection), loading::status(&program))
        }
    };
    output::print(picture).map(|()| status)
}
