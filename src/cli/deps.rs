//! `ctgc deps`: Make rules that summarise a program one step at a time.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::parser::ValueSource;
use clap::{Args, CommandFactory};
use ctgc::registry::{Step, Steps};

use super::args::Cli;
use super::failure::Failure;
use super::output;
use super::search::Search;
use super::settings::Settings;

/// A request moves down one step in each round, so this bounds the chain of modules that it passes.
const MOST_ROUNDS: usize = 100;

#[derive(Args)]
pub struct Deps {
    /// A .m, .hlds or .hlds.json file, or a folder of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The folder that the steps write their summaries to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Have the steps write each module's annotated code too
    #[arg(long)]
    code: bool,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    settings: Settings,
}

pub fn deps(args: &Deps) -> Result<ExitCode, Failure> {
    let Steps { steps, messages, has_errors, .. } = Steps::of(&args.search.inputs(&args.paths))?;
    messages.iter().for_each(|message| output::tell(&format!("{message}\n")));
    output::print(rules(&steps, &args.out)?)?;
    Ok(if has_errors { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn rules(steps: &[Step], out: &std::path::Path) -> Result<String, Failure> {
    let in_out = |name: &String| out.join(name).display().to_string();
    let listed = |paths: Vec<String>| -> Result<String, Failure> {
        paths.iter().map(|path| Ok(format!(" \\\n    {}", for_make(path)?))).collect()
    };
    let all = listed(steps.iter().flat_map(|step| &step.summaries).map(in_out).collect())?;
    let (flags, folder) = (flags()?, for_shell(&out.display().to_string())?);
    let mut text = format!(
        "\
# Written by `ctgc deps`. Write it again when imports change.
CTGC ?= ctgc
CTGC_STEP = $(CTGC) summarize --separate{flags}
CTGC_MAKEFILE := $(firstword $(MAKEFILE_LIST))

.PHONY: summaries improve
summaries:{all}

# Repeats the steps that are invalid or could improve, until there are none, or no rule writes them.
improve: summaries
\t@case '$(firstword -$(MAKEFLAGS))' in *n*) exit;; esac; \\
\tround=0; while files=$$($(CTGC) status --files {folder}); test -n \"$$files\"; do \\
\t    round=$$((round + 1)); \\
\t    if test $$round -gt {MOST_ROUNDS}; then $(CTGC) status {folder}; exit 1; fi; \\
\t    for file in $$files; do touch -c -t 197101010000 {folder}/$$file; done; \\
\t    $(MAKE) -q -f $(CTGC_MAKEFILE) summaries >/dev/null && {{ $(CTGC) status {folder}; exit; }}; \\
\t    $(MAKE) --no-print-directory -f $(CTGC_MAKEFILE) summaries || exit; \\
\tdone
"
    );
    for Step { sources, summaries, needs, given, .. } in steps {
        let inputs = sources.iter().chain(given).cloned().chain(needs.iter().map(in_out));
        let files: Result<Vec<_>, _> = sources.iter().map(|path| for_shell(path)).collect();
        let command = format!("$(CTGC_STEP) -- {}", files?.join(" "));
        let first = in_out(&summaries[0]);
        let (target, quoted) = (for_make(&first)?, for_shell(&first)?);
        // A step with errors still writes its summaries, but must not count as done.
        let prerequisites = listed(inputs.collect())?;
        _ = writeln!(text, "\n{}:{prerequisites}", target.replace('%', "\\%"));
        _ = writeln!(text, "\t{command} || {{ touch -c -t 197101010000 {quoted}; exit 1; }}");
        // The same step writes these, unless they alone are due.
        for other in summaries[1..].iter().map(in_out) {
            _ = writeln!(text, "{}: {target}", for_make(&other)?.replace('%', "\\%"));
            let own = for_shell(&other)?;
            _ = writeln!(text, "\t@test -f {own} && ! test {own} -ot {quoted} || {command}");
        }
    }
    Ok(text)
}

/// The flags of this command, which each step is given in turn.
fn flags() -> Result<String, Failure> {
    let (command, mut flags) = (Cli::command(), String::new());
    let matches = command.clone().get_matches();
    let Some((name, matches)) = matches.subcommand() else { return Ok(flags) };
    for arg in command.find_subcommand(name).into_iter().flat_map(clap::Command::get_arguments) {
        let id = arg.get_id().as_str();
        let is_given = matches.value_source(id) == Some(ValueSource::CommandLine);
        let Some(long) = arg.get_long().filter(|_| is_given) else { continue };
        for value in matches.get_raw(id).into_iter().flatten() {
            _ = write!(flags, " --{long}");
            if arg.get_action().takes_values() {
                _ = write!(flags, "={}", for_shell(&value.to_string_lossy())?.replace('#', "\\#"));
            }
        }
    }
    Ok(flags)
}

/// A file name in a rule's head. Make has no way to quote some characters.
fn for_make(path: &str) -> Result<String, Failure> {
    let quote = |c: char| match c {
        ' ' | '#' | ':' => Ok(format!("\\{c}")),
        '$' => Ok("$$".to_owned()),
        _ if c.is_control() || ";=*?[|(\\".contains(c) => Err(Failure::NotForMake(path.to_owned())),
        _ => Ok(c.to_string()),
    };
    path.chars().map(quote).collect()
}

/// One word of a recipe.
fn for_shell(word: &str) -> Result<String, Failure> {
    if word.contains(char::is_control) {
        return Err(Failure::NotForMake(word.to_owned()));
    }
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-./:".contains(c);
    Ok(match !word.is_empty() && word.chars().all(is_plain) {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', "'\\''").replace('$', "$$")),
    })
}
