//! The command line's grammar: the commands, with their help and examples.

use clap::{ColorChoice, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;

use super::analyze::Analyze;
use super::build::Build;
use super::code::{Annotate, Check};
use super::deps::Deps;
use super::explain::Explain;
use super::graph::Graph;
use super::lsp::Lsp;
use super::query::Query;
use super::registry::{ShowStatus, Summarize};
use super::run::Run;
use super::stdlib::Stdlib;

/// Compile-time garbage collection for Mercury: finds the heap cells that are dead, and the
/// constructions that can overwrite them in place.
#[derive(Parser)]
#[command(
    bin_name = "ctgc",
    version,
    after_help = "\
Examples:
  ctgc analyze tree.m                        what is reused, and why not
  ctgc analyze .                             a whole project, and where to look first
  ctgc explain tree.m:40                     what keeps the cell live at line 40?
  ctgc run main.m --stats counts.json        run with reuse, and count the words saved
  ctgc build main.m -o main                  compile it with reuse

Exit status: 0 success, 1 an error in the input, 2 bad usage."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour; auto means on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", default_value_t, display_order = 900)]
    pub color: ColorChoice,
    /// Show every error and warning, and not only the first 20
    #[arg(long, global = true, display_order = 900)]
    pub all_messages: bool,
    /// Read no ctgc.toml
    #[arg(long, global = true, display_order = 900)]
    pub no_config: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report reuse, found and missed
    #[command(after_help = "\
Examples:
  ctgc analyze tree.m                           one module
  ctgc analyze .                                a project, with the misses most worth fixing
  ctgc analyze src --stdlib mercury             on the library in Mercury's source
  ctgc analyze src --profile counts.json        ranked by the words of a run
  ctgc analyze src --format short               one line for each finding, for an editor
  ctgc analyze src --html reuse.html            and a page to browse
  ctgc analyze src --require-reuse sort/2       fail unless sort/2 works in place
  ctgc analyze src --format json > reuse.json   keep a baseline
  ctgc analyze src --baseline reuse.json        fail if a reuse in it has been lost
  ctgc analyze src --format sarif > ctgc.sarif  the misses, for code scanning

Exit status: 1 if the input has an error, or a check fails.")]
    Analyze(Analyze),
    /// Say why a reuse does or does not happen at a line
    #[command(after_help = "\
Examples:
  ctgc explain tree.m:40       what keeps the cell live, and what would free it
  ctgc explain tree.m:40 src   for a reuse, which callers in src meet its condition
  ctgc explain tree.m:40:17    only the goal at that column")]
    Explain(Explain),
    /// Print the HLDS with its versions and reuse pragmas
    #[command(after_help = "\
Examples:
  ctgc annotate tree.m > tree.hlds        as text, which `ctgc run` takes as it is
  ctgc annotate tree.hlds --format json   as JSON, for a back end")]
    Annotate(Annotate),
    /// Write one summary file for each module, from which importers can be analysed
    #[command(after_help = "\
Example:
  ctgc summarize lib --out summaries
  ctgc analyze app.m --summaries summaries   needs no source of lib")]
    Summarize(Summarize),
    /// Say which summaries are invalid or could improve, and why
    #[command(after_help = "\
Examples:
  ctgc status summaries
  ctgc status summaries --files   only the files to write again

Exit status: 1 if any summary is invalid.")]
    Status(ShowStatus),
    /// Print Make rules that summarize a program one module at a time
    #[command(after_help = "\
Example:
  ctgc deps src --out summaries > ctgc.mk
  make -f ctgc.mk -j8           every summary, after those of its imports
  make -f ctgc.mk -j8 improve   and again, until none could improve")]
    Deps(Deps),
    /// Answer one question, analysing only what it needs
    #[command(
        subcommand,
        after_help = "\
Examples:
  ctgc query live tree.m:40         what is live before line 40?
  ctgc query call tree.m:40         can the call there use a reuse version?
  ctgc query callers insert/3 src   which calls of insert/3 can?"
    )]
    Query(Query),
    /// Draw a type, the aliases at a line, or the calls between versions, for Graphviz
    #[command(
        subcommand,
        after_help = "\
Examples:
  ctgc graph type tree/2 tree.m | dot -Tsvg > tree.svg
  ctgc graph aliases tree.m:40 | dot -Tsvg > aliases.svg
  ctgc graph calls src --from main/2 | dot -Tsvg > calls.svg"
    )]
    Graph(Graph),
    /// Run the front end alone, and report errors
    #[command(after_help = "\
Examples:
  ctgc check src                 the errors, and what cannot be analysed
  ctgc check src --format json   the same, as data")]
    Check(Check),
    /// Run main/2 with reuse, on a heap that checks every overwrite
    #[command(after_help = "\
Examples:
  ctgc run main.m -- input.txt         run it with an argument
  ctgc run main.m --stats counts.json  count the words allocated and reused
  ctgc run main.m --profile            and say which lines allocate them

Exit status: the program's own; 70 if the heap check finds a violation; 69 if the program needs
something that the machine lacks, or runs out of stack or heap.")]
    Run(Run),
    /// Compile main/2 with reuse to a native program, through C
    #[command(after_help = "\
Examples:
  ctgc build main.m -o main               the program, with reuse
  ctgc build main.m -o plain --no-reuse   and as written, to compare
  ctgc build main.m --emit-c c            only write its C
  ctgc build main.m -o main -l z          link with a library that its own C uses

CC names the C compiler, and CFLAGS gives it flags. The Boehm garbage collector must be installed:
its package is libgc-dev on Debian and Ubuntu.")]
    Build(Build),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    #[command(after_help = "\
An editor starts this command. It shows errors and misses as you type, with hints where cells are reused,
explanations on hover, and advice as code actions.

Example:
  ctgc lsp --help   the flags that an editor can give it")]
    Lsp(Lsp),
    /// Get the source of Mercury's own library, for later runs to use
    #[command(
        subcommand,
        after_help = "\
Examples:
  ctgc stdlib list   what has been fetched, and which of it is in use

`ctgc stdlib fetch [RELEASE]` gets a library."
    )]
    Stdlib(Stdlib),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "\
Examples:
  ctgc completions bash > ~/.local/share/bash-completion/completions/ctgc
  ctgc completions fish > ~/.config/fish/completions/ctgc.fish
  ctgc completions zsh > ~/.zfunc/_ctgc")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}
