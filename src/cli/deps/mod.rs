//! `ctgc deps`: Make rules that summarise a program one step at a time.
//!
//! Make compares only times, so each summary also gets a [`Stamp`]. A step removes its stamps before
//! it starts, and makes them when it has succeeded. A step is due if any of its stamps or outputs is
//! missing. A summary keeps its time unless importers are affected, so the stamp is the step's target.

mod quoting;
mod stamp;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::parser::ValueSource;
use clap::{Args, CommandFactory};
use ctgc::registry::{Step, Steps, code_file_name};
use indexmap::IndexSet;
use xxhash_rust::xxh3::xxh3_64;

use quoting::{prerequisite, target, word, word_in_variable};
use stamp::{STAMPS, Stamp};

use super::args::Cli;
use super::failure::Failure;
use super::hlds_format::HldsFormat;
use super::output;
use super::search::Search;
use super::settings::Settings;

/// The most rounds of `make improve`. A request for a version moves down one step in each round, so
/// this bounds the chain of modules that a request can pass.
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
    hlds_format: HldsFormat,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    settings: Settings,
}

pub fn deps(args: &Deps) -> Result<ExitCode, Failure> {
    let steps = Steps::of(&args.search.inputs(&args.paths))?;
    steps.messages.iter().for_each(|message| output::tell(&format!("{message}\n")));
    let rules = Rules { args, steps: &steps, flags: flags()? };
    let mut text = rules.heading()? + &rules.improve()? + &rules.removal()?;
    // The summaries of all that a module imports, however indirectly: an importer may call any of them.
    let mut below: HashMap<&str, BTreeSet<&str>> = HashMap::new();
    for step in &steps.steps {
        let indirect = step.needs.iter().filter_map(|name| below.get(&**name)).flatten().copied();
        let needs: BTreeSet<_> = step.needs.iter().map(String::as_str).chain(indirect).collect();
        text += &rules.step(step, &needs)?;
        let with_own: BTreeSet<_> =
            needs.into_iter().chain(step.summaries.iter().map(String::as_str)).collect();
        below.extend(step.summaries.iter().map(|name| (&**name, with_own.clone())));
    }
    output::print(text)?;
    Ok(if steps.has_errors { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

/// Writes the parts of the Makefile.
struct Rules<'a> {
    args: &'a Deps,
    steps: &'a Steps,
    /// The flags that each step is given, quoted for the shell.
    flags: String,
}

impl Rules<'_> {
    /// The variables, and the rule `summaries`.
    fn heading(&self) -> Result<String, Failure> {
        let flags = &self.flags;
        let out = word_in_variable(&self.args.out.to_string_lossy())?;
        let folder = prerequisite(&self.in_out(""))?;
        let summaries = self.steps.steps.iter().flat_map(|step| &step.summaries);
        let summaries = listed(summaries.map(|name| self.in_out(name)))?;
        // `improve` notices an edit of a file that Make cannot be given.
        let common = self.steps.common.iter().filter(|path| prerequisite(path).is_ok());
        let common = listed(common.cloned())?;
        Ok(format!(
            "\
# Written by `ctgc deps`. Write it again when modules, imports or flags change.
CTGC ?= ctgc
CTGC_STEP = $(CTGC) summarize --separate --keep-time --out={out}{flags}
CTGC_MAKEFILE := $(firstword $(MAKEFILE_LIST))
CTGC_OUT := {folder}
# What every step depends on.
CTGC_COMMON :={common}
# Makes a step due if any of these files in CTGC_OUT is missing.
CTGC_IF_MISSING = $(foreach file,$1,$(if $(wildcard $(CTGC_OUT)$(file)),,ctgc-due))

.PHONY: summaries improve ctgc-due
summaries:{summaries}
"
        ))
    }

    /// The rule `improve`.
    fn improve(&self) -> Result<String, Failure> {
        let folders = [&self.args.out].into_iter().chain(&self.args.search.summaries);
        let folders = words(folders.map(|folder| folder.display().to_string()))?;
        let stamps = word(&self.in_out(STAMPS))?;
        Ok(format!(
            "
# Repeats the steps that are invalid or could improve, until there are none, or no rule writes them.
improve: summaries
\t@case '$(firstword -$(MAKEFLAGS))' in *[nqt]*) exit;; esac; \\
\tstop() {{ $(CTGC) status -- {folders}; code=$$?; echo \"$$1\"; exit $${{2:-$$code}}; }}; \\
\tround=0; while files=$$($(CTGC) status --files -- {folders}); code=$$?; test -n \"$$files\"; do \\
\t    round=$$((round + 1)); \\
\t    test $$round -le {MOST_ROUNDS} || stop 'Stopped at the limit of {MOST_ROUNDS} rounds; write the rules again.' 1; \\
\t    for file in $$files; do rm -f -- {stamps}/$$file-*; done; \\
\t    $(MAKE) -q -f $(CTGC_MAKEFILE) summaries >/dev/null && \\
\t        stop 'No rule here writes these summaries; write them by other means, or remove them.'; \\
\t    $(MAKE) --no-print-directory -f $(CTGC_MAKEFILE) summaries || exit; \\
\tdone; exit $$code
"
        ))
    }

    /// A rule that removes the outputs of an earlier Makefile: those of a module that is gone, and
    /// those made with other flags or sources. A file without a stamp was not written by any rule,
    /// and stays, since it may be the only copy.
    fn removal(&self) -> Result<String, Failure> {
        let steps = &self.steps.steps;
        let current: HashSet<_> = steps.iter().flat_map(|step| self.stamps(step)).collect();
        let mut removable = HashSet::<_>::from_iter(self.steps.obsolete_in(&self.args.out)?);
        removable.extend(steps.iter().flat_map(|step| &step.summaries).cloned());
        let real = |path: &String| Path::new(path).canonicalize().ok();
        let sources: HashSet<_> =
            steps.iter().flat_map(|it| &it.sources).filter_map(real).collect();

        let entries = self.args.out.join(STAMPS).read_dir().into_iter().flatten().flatten();
        let found = entries.filter_map(|entry| Stamp::parse(entry.file_name().to_str()?));
        let mut present = String::new();
        let mut recipe = String::new();
        for stamp in BTreeSet::from_iter(found) {
            if removable.contains(&stamp.summary) && !current.contains(&stamp) {
                let code = stamp.has_code.then(|| self.in_out(&code_file_name(&stamp.summary)));
                let code = code.filter(|path| real(path).is_none_or(|it| !sources.contains(&it)));
                let others = [self.in_out(&stamp.summary), self.in_out(&stamp.to_string())];
                _ = write!(present, " $(CTGC_OUT){stamp}");
                _ = writeln!(recipe, "\trm -f -- {}", words(code.into_iter().chain(others))?);
            }
        }
        if recipe.is_empty() {
            return Ok(recipe);
        }
        Ok(format!(
            "
# Removes what earlier rules wrote and these would not. Every step then runs again.
CTGC_COMMON += $(if $(wildcard{present}),ctgc-remove)
.PHONY: ctgc-remove
ctgc-remove:
{recipe}"
        ))
    }

    /// The rules of one step. The step's first stamp has the recipe, and its outputs depend on that
    /// stamp.
    fn step(&self, step: &Step, needs: &BTreeSet<&str>) -> Result<String, Failure> {
        let Step { sources, summaries, given, .. } = step;
        let code = summaries.iter().filter(|_| self.args.code).map(|name| code_file_name(name));
        let outputs: Vec<_> = summaries.iter().cloned().chain(code).collect();
        let stamps = Vec::from_iter(self.stamps(step).iter().map(Stamp::to_string));

        let first = self.in_out(&stamps[0]);
        let needs = needs.iter().map(|name| self.in_out(name));
        let inputs = listed(sources.iter().chain(given).cloned().chain(needs))?;
        let checked = [&stamps[1..], &outputs].concat().join(" ");
        let any_stamp = |name| Ok(word(&self.in_out(&format!("{STAMPS}/{name}-")))? + "*");
        let old_stamps = summaries.iter().map(any_stamp).collect::<Result<Vec<_>, Failure>>()?;
        let mut text = format!(
            "
{}:{inputs} \\
    $(CTGC_COMMON) $(call CTGC_IF_MISSING,{checked})
\t@mkdir -p -- {} && rm -f -- {}
\t$(CTGC_STEP) -- {}
\t@touch -- {}
",
            target(&first)?,
            word(&self.in_out(STAMPS))?,
            old_stamps.join(" "),
            words(sources.iter().cloned())?,
            words(stamps.iter().map(|stamp| self.in_out(stamp)))?,
        );
        // The empty recipe has Make read the output's time again, and the `+` has it do so under `-q` too.
        for output in &outputs {
            _ = writeln!(text, "{}: {} ; +", target(&self.in_out(output))?, prerequisite(&first)?);
        }
        Ok(text)
    }

    /// A stamp for each summary of a step. The stamps' hash covers the step's flags and the paths
    /// of the files that it reads, with symbolic links resolved.
    fn stamps(&self, Step { sources, summaries, needs, given, .. }: &Step) -> Vec<Stamp> {
        let here = Path::new(".").canonicalize().unwrap_or_default();
        let real = sources.iter().chain(given).map(|path| {
            let real = Path::new(path).canonicalize().unwrap_or_default();
            real.strip_prefix(&here).unwrap_or(&real).to_owned()
        });
        let parts = (&self.flags, sources, needs, Vec::from_iter(real));
        let hash = xxh3_64(format!("{parts:?}").as_bytes());
        let has_code = self.args.code;
        summaries.iter().map(|name| Stamp { summary: name.clone(), hash, has_code }).collect()
    }

    /// The path of a file in the output folder.
    fn in_out(&self, name: &str) -> String {
        self.args.out.join(name).display().to_string()
    }
}

/// The paths as prerequisites, one to a line.
fn listed(paths: impl Iterator<Item = String>) -> Result<String, Failure> {
    let paths: IndexSet<_> = paths.collect();
    paths.iter().map(|path| Ok(format!(" \\\n    {}", prerequisite(path)?))).collect()
}

/// The texts as words of a recipe.
fn words(texts: impl IntoIterator<Item = String>) -> Result<String, Failure> {
    let words: Result<Vec<_>, _> = texts.into_iter().map(|text| word(&text)).collect();
    Ok(words?.join(" "))
}

/// The flags of this command other than `--out`, which each step is given in turn.
fn flags() -> Result<String, Failure> {
    let command = Cli::command();
    let mut flags = String::new();
    let matches = command.clone().get_matches();
    let Some((name, matches)) = matches.subcommand() else { return Ok(flags) };
    if matches.get_flag("no_config") {
        flags += " --no-config";
    }
    for arg in command.find_subcommand(name).into_iter().flat_map(clap::Command::get_arguments) {
        let id = arg.get_id().as_str();
        let is_given = matches.value_source(id) == Some(ValueSource::CommandLine);
        let Some(long) = arg.get_long().filter(|&long| is_given && long != "out") else { continue };
        for value in matches.get_raw(id).into_iter().flatten() {
            _ = write!(flags, " --{long}");
            if arg.get_action().takes_values() {
                _ = write!(flags, "={}", word_in_variable(&value.to_string_lossy())?);
            }
        }
    }
    Ok(flags)
}
