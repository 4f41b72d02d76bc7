//! Measures the command, and prints the tables of `docs/performance.md`.
//!
//! ```text
//! cargo bench --bench speed -- MERCURY_CHECKOUT [small] [scaling] [cold] [warm]
//! ```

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
/// One module in this many is edited.
const EDIT_EVERY: usize = 20;

const LIBRARY: &str = "library --stdlib library";
const COMPILER: &str = "compiler -I mdbcomp --stdlib library";

fn main() -> Result<()> {
    let args: Vec<_> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    let usage = "give the path of a Mercury checkout: cargo bench --bench speed -- PATH";
    let (checkout, chosen) = args.split_first().ok_or(usage)?;
    // A child's peak memory is never less than its parent's, so the tables that need little memory
    // go first.
    let tables: [(&str, Table); 4] =
        [("small", small), ("scaling", growth), ("cold", cold), ("warm", warm)];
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
    Ok(Cost { seconds: start.elapsed().as_secs_f64(), mebibytes })
}

/// The quickest of [`TRIES`] runs.
fn best(mut run: impl FnMut() -> Result<Cost>) -> Result<Cost> {
    let first = run()?;
    (1..TRIES).try_fold(first, |best, _| {
        run().map(|it| if it.seconds < best.seconds { it } else { best })
    })
}

fn ctgc(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ctgc"));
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

/// The table for runs with the cache, before and after edits to a copy of Mercury's compiler.
fn warm(checkout: &Path, scratch: &Path) -> Result<()> {
    for folder in ["compiler", "mdbcomp", "library"] {
        fs::create_dir(scratch.join(folder))?;
        for (name, text) in sources(&checkout.join(folder))? {
            fs::write(scratch.join(folder).join(name), text)?;
        }
    }
    let run = || once(&mut ctgc(scratch, &format!("analyze {COMPILER} --format json --jobs 2")));
    let cold = best(|| {
        _ = fs::remove_dir_all(scratch.join(".ctgc-cache"));
        run()
    })?;
    let unchanged = best(run)?.seconds;
    let mut edits = Vec::new();
    for (name, text) in sources(&scratch.join("compiler"))?.into_iter().step_by(EDIT_EVERY) {
        if let Some(text) = edited(&String::from_utf8_lossy(&text)) {
            fs::write(scratch.join("compiler").join(name), text)?;
            edits.push(run()?.seconds);
        }
    }
    edits.sort_by(f64::total_cmp);
    let slowest = *edits.last().ok_or("there is no clause to edit")?;
    println!("| Run | Time | Share |\n|---|---|---|");
    for (name, seconds) in [
        ("With an empty cache".to_owned(), cold.seconds),
        ("With no change".to_owned(), unchanged),
        (format!("After an edit: the median of {}", edits.len()), edits[edits.len() / 2]),
        ("After an edit: the slowest".to_owned(), slowest),
    ] {
        println!("| {name} | {seconds:.2} s | {:.1}% |", 100.0 * seconds / cold.seconds);
    }
    Ok(())
}

/// The text with one call added to a clause: the middle one of the clauses whose head is one line.
fn edited(text: &str) -> Option<String> {
    let mut lines: Vec<_> = text.lines().collect();
    let is_head = |line: &str| line.starts_with(char::is_lowercase) && line.ends_with(" :-");
    let heads: Vec<_> = (0..lines.len()).filter(|&at| is_head(lines[at])).collect();
    lines.insert(heads.get(heads.len() / 2)? + 1, "    ( if semidet_fail then true else true ),");
    Some(lines.join("\n") + "\n")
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
