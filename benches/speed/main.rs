//! Measures the command, and prints the tables of `docs/performance.md`.
//!
//! ```text
//! cargo bench --bench speed -- MERCURY_CHECKOUT [small] [scaling] [cold] [warm] [history] [make] [editor]
//! ```

mod editor;
mod incremental;
mod scaling;

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use ctgc::Report;
use wait4::Wait4;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
/// Prints one table, given the Mercury checkout and a scratch folder.
type Table = fn(&Path, &Path) -> Result<()>;

/// Each time is the best of this many runs.
const TRIES: usize = 3;

const LIBRARY: &str = "library --stdlib library";
const COMPILER: &str = "compiler -I mdbcomp --stdlib library";

fn main() -> Result<()> {
    let args: Vec<_> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    let usage = "give the path of a Mercury checkout: cargo bench --bench speed -- PATH";
    let (checkout, chosen) = args.split_first().ok_or(usage)?;
    // A child's peak memory is never less than its parent's, so the tables that need little memory
    // go first.
    let tables: [(&str, Table); 7] = [
        ("small", small),
        ("scaling", growth),
        ("cold", cold),
        ("warm", incremental::warm),
        ("history", incremental::history),
        ("make", incremental::make),
        ("editor", editor::table),
    ];
    for (name, table) in tables {
        if chosen.is_empty() || chosen.iter().any(|it| it == name) {
            table(Path::new(checkout), tempfile::tempdir()?.path())?;
            println!();
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    /// With that of the command's children.
    processor_seconds: f64,
    mebibytes: f64,
}

/// Runs a command once, and measures it.
fn once(command: &mut Command) -> Result<Cost> {
    let start = Instant::now();
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    std::io::copy(child.stdout.as_mut().ok_or("no output")?, &mut std::io::sink())?;
    let ended = child.wait4()?;
    if !ended.status.success() {
        return Err(format!("{command:?} failed").into());
    }
    let mebibytes = ended.rusage.maxrss as f64 / f64::from(1 << 20);
    let processor_seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
    Ok(Cost { seconds: start.elapsed().as_secs_f64(), processor_seconds, mebibytes })
}

/// The quickest of [`TRIES`] runs.
fn best(mut run: impl FnMut() -> Result<Cost>) -> Result<Cost> {
    let first = run()?;
    (1..TRIES).try_fold(first, |best, _| {
        run().map(|it| if it.seconds < best.seconds { it } else { best })
    })
}

fn ctgc(folder: &Path, line: &str) -> Command {
    command_in(folder, env!("CARGO_BIN_EXE_ctgc"), line)
}

/// A command that sees none of the user's caches and libraries.
fn command_in(folder: &Path, program: &str, line: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).args(line.split(' ')).stderr(Stdio::null());
    command.env_remove("CTGC_NO_CACHE").env_remove("CTGC_CACHE_DIR");
    command.env_remove("CTGC_STDLIB").env("CTGC_DATA_DIR", folder);
    command
}

/// The Mercury files of a folder, in order, each with its name.
fn sources(folder: &Path) -> Result<Vec<(String, Vec<u8>)>> {
    let mut files = Vec::new();
    for entry in folder.read_dir().map_err(|error| format!("{}: {error}", folder.display()))? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if name.ends_with(".m") {
            let text = fs::read(folder.join(&name))?;
            files.push((name, text));
        }
    }
    files.sort();
    Ok(files)
}

/// The table for Mercury's library and compiler, without the cache.
fn cold(checkout: &Path, scratch: &Path) -> Result<()> {
    println!(
        "| Program | `analyze` | Memory | Times `gzip -6` | Times `check` | 2 jobs against 1 | Direct | Indirect |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for (name, inputs) in [("library", LIBRARY), ("compiler", COMPILER)] {
        let text: Vec<_> =
            sources(&checkout.join(name))?.into_iter().flat_map(|(_, text)| text).collect();
        fs::write(scratch.join("text"), text)?;
        let gzip =
            best(|| once(Command::new("gzip").arg("-6").stdin(File::open(scratch.join("text"))?)))?;
        let check = best(|| once(&mut ctgc(checkout, &format!("check {inputs} --jobs 2"))))?;
        let analyze = |jobs| {
            ctgc(checkout, &format!("analyze {inputs} --format json --no-cache --jobs {jobs}"))
        };
        let one = best(|| once(&mut analyze(1)))?;
        let two = best(|| once(&mut analyze(2)))?;
        let procedures = serde_json::from_slice::<Report>(&analyze(2).output()?.stdout)?.procedures;
        println!(
            "| {name} | {:.2} s | {:.0} MiB | {:.1} | {:.1} | {:.2} | {} | {} |",
            two.seconds,
            two.mebibytes,
            two.seconds / gzip.seconds,
            two.seconds / check.seconds,
            one.seconds / two.seconds,
            procedures.iter().map(|it| it.direct.len()).sum::<usize>(),
            procedures.iter().map(|it| it.indirect.len()).sum::<usize>(),
        );
    }
    Ok(())
}

fn small(_: &Path, scratch: &Path) -> Result<()> {
    let text = scaling::small();
    fs::write(scratch.join("m.m"), &text)?;
    let cost = best(|| once(&mut ctgc(scratch, "analyze m.m --no-cache")))?;
    println!("{} lines: {:.0} ms", text.lines().count(), 1000.0 * cost.seconds);
    Ok(())
}

/// The table of how time and memory grow along each axis.
fn growth(_: &Path, scratch: &Path) -> Result<()> {
    println!("| Ten times the | From | Time | Memory |\n|---|---|---|---|");
    for (number, axis) in scaling::AXES.iter().enumerate() {
        let cost = |size: usize| {
            let folder = scratch.join(format!("{number}-{size}"));
            fs::create_dir(&folder)?;
            for (name, text) in (axis.program)(size) {
                fs::write(folder.join(name), text)?;
            }
            best(|| once(&mut ctgc(&folder, "analyze . --format json --no-cache --jobs 1")))
        };
        let less = cost(axis.size)?;
        let more = cost(10 * axis.size)?;
        println!(
            "| {} | {} | {:.2} to {:.2} s: {:.1} times | {:.0} to {:.0} MiB: {:.1} times |",
            axis.name,
            axis.size,
            less.seconds,
            more.seconds,
            more.seconds / less.seconds,
            less.mebibytes,
            more.mebibytes,
            more.mebibytes / less.mebibytes,
        );
    }
    Ok(())
}
