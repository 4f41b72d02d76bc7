//! The long run of the generator.
//!
//! This is an example, and not a binary, because `cargo install --git` takes a repository whole
//! only if just one of its packages has a binary.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, panic, thread};

use clap::Parser;
use ctgc_generator::{Built, Finding, Idioms, Program, Sample, campaign_of};

/// Runs random Mercury programs with and without reuse, and shrinks those that go wrong.
#[derive(Parser)]
struct Args {
    /// The seed of the first program; the others follow in order
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Make programs of idioms, and not of random goals
    #[arg(long)]
    idioms: bool,
    /// Compile each program to C, with CC and CFLAGS, and compare it with the machine
    #[arg(long)]
    built: bool,
    /// How many programs to try
    #[arg(long, default_value_t = 1000)]
    count: u64,
    /// How many to try at once [default: one for each core]
    #[arg(long)]
    jobs: Option<NonZeroUsize>,
    /// Stop after this many failures
    #[arg(long, value_name = "N", default_value_t = 1)]
    max_failures: u64,
    /// Only say how each failure showed, without shrinking or printing its program
    #[arg(long)]
    brief: bool,
    /// Print the program of --seed, and run nothing
    #[arg(long)]
    print: bool,
    /// Also write each program that is printed to DIR/SEED, with its output if only one is right
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

/// The allocator that `ctgc` itself uses.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const PROGRESS_EVERY: u64 = 1000;

fn main() -> ExitCode {
    let args = Args::parse();
    let run = match (args.idioms, args.built) {
        (false, false) => run::<Program>,
        (true, false) => run::<Idioms>,
        (false, true) => run::<Built<Program>>,
        (true, true) => run::<Built<Idioms>>,
    };
    run(&args).unwrap_or_else(|error| {
        if error.kind() != io::ErrorKind::BrokenPipe {
            eprintln!("error: {error}");
        }
        ExitCode::from(2)
    })
}

fn run<P: Sample>(args: &Args) -> io::Result<ExitCode> {
    if args.print {
        let program = P::generate(args.seed);
        save(args.out.as_deref(), args.seed, &program)?;
        write!(io::stdout(), "{program}")?;
        return Ok(ExitCode::SUCCESS);
    }
    let jobs = args.jobs.map_or_else(thread::available_parallelism, Ok)?;
    let mut written = Ok(());
    let tally = campaign_of::<P>(
        args.seed..args.seed.saturating_add(args.count),
        jobs,
        |tally, finding| {
            if let Some(finding) = finding {
                written = report(args, finding);
            }
            if tally.programs % PROGRESS_EVERY == 0 && tally.programs < args.count {
                eprintln!("{tally}");
            }
            if written.is_err() || (tally.failed > 0 && tally.failed >= args.max_failures) {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        },
    );
    written?;
    writeln!(io::stdout(), "{tally}")?;
    Ok(if tally.failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn report(args: &Args, finding: Finding<impl Sample>) -> io::Result<()> {
    if args.brief {
        let failure = finding.failure.to_string();
        return writeln!(
            io::stdout(),
            "seed {}: {}",
            finding.seed,
            failure.lines().next().unwrap_or("")
        );
    }
    // A panic has been shown once already, and shrinking would repeat it at every step.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let finding = finding.shrink();
    panic::set_hook(hook);
    save(args.out.as_deref(), finding.seed, &finding.program)?;
    write!(io::stdout(), "{finding}")
}

fn save(out: Option<&Path>, seed: u64, program: &impl Sample) -> io::Result<()> {
    let Some(folder) = out.map(|out| out.join(seed.to_string())) else { return Ok(()) };
    fs::create_dir_all(&folder)?;
    program.sources().iter().try_for_each(|file| fs::write(folder.join(&file.name), &file.text))?;
    program.expected_output().map_or(Ok(()), |output| fs::write(folder.join("prog.exp"), output))
}
