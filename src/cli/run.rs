//! `ctgc run`: hands the annotated program to the machine, and reports how it went.

use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use ctgc::Program;
use ctgc::hlds::{self, Diagnostic};
use ctgc::system::memory_limit;
use ctgc_machine::{ConjunctOrder, Fault, FaultKind, Options, ProfileLine, Stats, Streams};
use serde::Serialize;

use super::claims::FilesInUse;
use super::failure::Failure;
use super::loading;
use super::output;
use super::search::Search;
use super::settings::Settings;

const HEAP_CHECK_FAILED: u8 = 70;
const CANNOT_RUN: u8 = 69;

/// The most lines that `--hindsight` lists.
const MOST_LOSSES: usize = 40;

/// Under a limit on the process's memory, the stack and the live data may each take the limit
/// divided by its share. Each needs several times its size as it grows, and the collector keeps two
/// copies of the heap.
const STACK_SHARE: u64 = 8;
const HEAP_SHARE: u64 = 24;

#[derive(Args)]
pub struct Run {
    /// The module that has main/2. An HLDS file that has pragmas is run with them as they are
    file: PathBuf,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<String>,
    /// Run the program as written
    #[arg(long)]
    no_reuse: bool,
    /// Write the counts of words and cells to FILE, as JSON; with --profile or --hindsight, those of
    /// each line too
    #[arg(long, value_name = "FILE")]
    stats: Option<PathBuf>,
    /// Print the words allocated and reused by each source line, on standard error
    #[arg(long)]
    profile: bool,
    /// Also count the words that perfect knowledge would have saved, and print the lines that lose
    /// most of them, on standard error
    #[arg(long)]
    hindsight: bool,
    /// Run the conjuncts of a parallel conjunction from the right, as far as their variables allow
    #[arg(long)]
    backward_conjuncts: bool,
    /// The most memory for stacks, in MiB
    #[arg(long, value_name = "MIB", default_value_t = default_limit(Options::default().stack_limit, STACK_SHARE))]
    stack_limit: usize,
    /// The most memory for live data, in MiB
    #[arg(long, value_name = "MIB", default_value_t = default_limit(Options::default().heap_limit, HEAP_SHARE))]
    heap_limit: usize,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    settings: Settings,
}

/// The default of a limit in MiB: the machine's own, or less if the process could not get so much.
fn default_limit(machine_bytes: usize, share: u64) -> usize {
    let room = memory_limit().and_then(|memory| usize::try_from(memory / share).ok());
    machine_bytes.min(room.unwrap_or(usize::MAX)) >> 20
}

pub fn run(args: &Run) -> Result<ExitCode, Failure> {
    let inputs = args.search.inputs([&args.file]).runnable().hlds_format(hlds::FORMAT_VERSION);
    let program = loading::load(|| Program::load(&inputs))?;
    if program.has_errors() {
        return Ok(ExitCode::FAILURE);
    }
    if let Some(path) = &args.stats {
        // An argument of the program may name a file that it reads or writes.
        FilesInUse::of(&program).reading(&args.arguments).claim(path)?;
    }
    let entry = program.main().ok_or_else(|| Failure::NoMain(args.file.display().to_string()))?;
    let modules = if args.no_reuse {
        program.plain_program()
    } else {
        loading::analysis(&program, &args.settings).annotated_program()
    };

    loading::tell_internal_errors(&program);
    let mut options = Options::default();
    options.arguments.clone_from(&args.arguments);
    options.program_name = entry.pred().module.to_string();
    options.stack_limit = args.stack_limit.saturating_mul(1 << 20);
    options.heap_limit = args.heap_limit.saturating_mul(1 << 20);
    options.profile = args.profile || args.hindsight;
    options.hindsight = args.hindsight;
    if args.backward_conjuncts {
        options.conjunct_order = ConjunctOrder::Backward;
    }
    let mut out = BufWriter::new(ExitOnBrokenPipe(io::stdout().lock()));
    let streams =
        Streams { input: &mut io::stdin().lock(), output: &mut out, error: &mut io::stderr() };
    let outcome = ctgc_machine::run(&modules, entry, &options, streams);
    // The program has already been told of any failure to write.
    _ = out.flush();

    if args.profile {
        output::tell(&profile_table(outcome.profile.clone()));
    }
    if args.hindsight {
        output::tell(&losses_table(outcome.profile.clone(), &outcome.stats));
    }
    if let Err(fault) = &outcome.result {
        tell_fault(&program, fault);
    }
    if let Some(path) = &args.stats {
        let lines = options.profile.then_some(&outcome.profile[..]);
        output::write_file(path, |out| output::json(out, &Counts { stats: outcome.stats, lines }))?;
    }
    Ok(ExitCode::from(match outcome.result {
        Ok(status) => status as u8,
        Err(fault) if fault.kind == FaultKind::HeapCheck => HEAP_CHECK_FAILED,
        Err(_) => CANNOT_RUN,
    }))
}

/// What `--stats` writes.
#[derive(Serialize)]
struct Counts<'a> {
    #[serde(flatten)]
    stats: Stats,
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: Option<&'a [ProfileLine]>,
}

/// A writer that ends the process in silence when its reader has gone away, as a compiled program
/// would end.
struct ExitOnBrokenPipe<W>(W);

impl<W: Write> Write for ExitOnBrokenPipe<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect_err(end_if_closed)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().inspect_err(end_if_closed)
    }
}

fn end_if_closed(error: &io::Error) {
    if error.kind() == io::ErrorKind::BrokenPipe {
        std::process::exit(0);
    }
}

fn tell_fault(program: &Program, fault: &Fault) {
    output::tell(&format!("error: {}", fault.message));
    for site in &fault.sites {
        output::tell(&program.render(&Diagnostic::note(site.file, site.span, &site.label)));
    }
    if fault.kind == FaultKind::Limit {
        output::tell("help: --stack-limit and --heap-limit raise the limits");
    }
}

/// The table of `--profile`. The lines that allocate most come first.
fn profile_table(mut lines: Vec<ProfileLine>) -> String {
    lines.sort_by_key(|at| {
        (std::cmp::Reverse((at.words_allocated, at.words_reused)), at.file, at.line)
    });
    let mut table = format!("{:>15} {:>15}  line", "words allocated", "words reused");
    for at in lines {
        _ = write!(
            table,
            "\n{:>15} {:>15}  {}:{}",
            at.words_allocated, at.words_reused, at.file, at.line
        );
    }
    table
}

/// The table of `--hindsight`. The lines that lose most come first.
fn losses_table(mut lines: Vec<ProfileLine>, stats: &Stats) -> String {
    lines.retain(|at| at.words_lost > 0);
    lines.sort_by_key(|at| (std::cmp::Reverse(at.words_lost), at.file, at.line));
    let mut table = format!(
        "{} words reused; hindsight could have reused {} within procedures, and {} in the whole run",
        stats.words_reused,
        stats.words_reusable.unwrap_or(0),
        stats.words_reusable_in_whole_run.unwrap_or(0)
    );
    if !lines.is_empty() {
        _ = write!(table, "\n{:>15} {:>15}  line", "words lost", "words reused");
    }
    let (listed, rest) = lines.split_at(lines.len().min(MOST_LOSSES));
    for at in listed {
        _ = write!(
            table,
            "\n{:>15} {:>15}  {}:{}",
            at.words_lost, at.words_reused, at.file, at.line
        );
    }
    if !rest.is_empty() {
        let total = |words: fn(&ProfileLine) -> u64| rest.iter().map(words).sum::<u64>();
        let lost = total(|at| at.words_lost);
        let reused = total(|at| at.words_reused);
        _ = write!(table, "\n{lost:>15} {reused:>15}  the other {}", rest.len());
    }
    table
}
