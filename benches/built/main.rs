//! Times the programs in `workloads/`, built with and without reuse, against their OCaml twins.
//! Prints the table of `docs/build.md`, and writes its chart to the file that is given.
//!
//! ```text
//! cargo bench --bench built -- [docs/workloads.svg]
//! ```

mod chart;

use std::error::Error;
use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

use wait4::Wait4;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each time is the best of this many runs.
const TRIES: usize = 3;
const WORKLOADS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/built/workloads");

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    mebibytes: f64,
}

struct Row {
    name: String,
    reuse: Cost,
    plain: Cost,
    ocaml: Cost,
}

fn main() -> Result<()> {
    let mut twins = Vec::new();
    for entry in Path::new(WORKLOADS).read_dir()? {
        twins.extend(Some(entry?.path()).filter(|it| it.extension().is_some_and(|it| it == "ml")));
    }
    twins.sort();
    let rows = twins.iter().map(|twin| race(twin)).collect::<Result<Vec<_>>>()?;
    println!("| Workload | With reuse | `--no-reuse` | OCaml |\n|---|---|---|---|");
    for Row { name, reuse, plain, ocaml } in &rows {
        let cells = [reuse, plain, ocaml]
            .map(|cost| format!("{:.2} s, {:.0} MiB", cost.seconds, cost.mebibytes));
        println!("| {name} | {} |", cells.join(" | "));
    }
    let mean = |ratio: fn(&Row) -> f64| {
        (rows.iter().map(|row| ratio(row).ln()).sum::<f64>() / rows.len() as f64).exp()
    };
    println!(
        "\nWith reuse: {:.2} of OCaml's time, {:.2} of its memory, and {:.2} times as fast as without.",
        mean(|row| row.reuse.seconds / row.ocaml.seconds),
        mean(|row| row.reuse.mebibytes / row.ocaml.mebibytes),
        mean(|row| row.plain.seconds / row.reuse.seconds),
    );
    if let Some(path) = std::env::args().skip(1).find(|arg| arg != "--bench") {
        fs::write(path, chart::svg(&rows))?;
    }
    Ok(())
}

/// Builds one workload in the three ways, and runs them in turn.
fn race(twin: &Path) -> Result<Row> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let source = twin.with_extension("m");
    let text = fs::read_to_string(&source)?;
    let size = text.lines().find_map(|line| line.strip_prefix("% timed-size: "));
    let size = size.ok_or("a workload has no timed-size")?;
    let build = || {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ctgc"));
        command.current_dir(folder).args(["build", "--no-stdlib"]).arg(&source);
        command
    };
    run(build().args(["-o", "reuse"]))?;
    run(build().args(["-o", "plain", "--no-reuse"]))?;
    fs::copy(twin, folder.join("twin.ml"))?;
    run(Command::new("ocamlopt")
        .args(["-inline", "100", "twin.ml", "-o", "ocaml"])
        .current_dir(folder))?;

    let mut best = [Cost { seconds: f64::INFINITY, mebibytes: 0.0 }; 3];
    let mut first_output = None;
    for _ in 0..TRIES {
        for (name, best) in ["reuse", "plain", "ocaml"].into_iter().zip(&mut best) {
            // OCaml 4 recurses on the system's stack.
            let line = format!("ulimit -s \"$(ulimit -H -s)\"; exec ./{name} {size}");
            let (output, cost) = run(Command::new("sh").args(["-c", &line]).current_dir(folder))?;
            if *first_output.get_or_insert_with(|| output.clone()) != output {
                return Err(format!("{}: {name} prints another result", source.display()).into());
            }
            *best = if cost.seconds < best.seconds { cost } else { *best };
        }
    }
    let [reuse, plain, ocaml] = best;
    let name = twin.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Ok(Row { name, reuse, plain, ocaml })
}

/// What a command prints, its processor time and its peak memory.
fn run(command: &mut Command) -> Result<(String, Cost)> {
    let spawned = command.stdout(Stdio::piped()).spawn();
    let mut child = spawned.map_err(|error| format!("cannot run {command:?}: {error}"))?;
    let mut output = String::new();
    child.stdout.take().ok_or("no output")?.read_to_string(&mut output)?;
    let ended = child.wait4()?;
    if !ended.status.success() {
        return Err(format!("{command:?} failed").into());
    }
    let seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
    Ok((output, Cost { seconds, mebibytes: ended.rusage.maxrss as f64 / f64::from(1 << 20) }))
}
