//! The tables for runs that start from earlier results.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{COMPILER, Cost, Result, best, command_in, ctgc, once, sources};

pub const FOLDERS: [&str; 3] = ["compiler", "mdbcomp", "library"];
/// One module in this many is edited.
pub const EDIT_EVERY: usize = 20;
const COMMITS: usize = 30;

pub fn copy(checkout: &Path, scratch: &Path, folders: [&str; 3]) -> Result<()> {
    for folder in folders {
        fs::create_dir(scratch.join(folder))?;
        for (name, text) in sources(&checkout.join(folder))? {
            fs::write(scratch.join(folder).join(name), text)?;
        }
    }
    Ok(())
}

fn analyze(scratch: &Path) -> Result<Cost> {
    once(&mut ctgc(scratch, &format!("analyze {COMPILER} --format json --jobs 2")))
}

pub fn from_nothing(scratch: &Path) -> Result<Cost> {
    _ = fs::remove_dir_all(scratch.join(".ctgc-cache"));
    analyze(scratch)
}

/// Prints some times, and the median and the worst of the times `after` each change.
pub fn print_shares(
    cold: f64,
    others: &[(&str, f64)],
    change: &str,
    mut after: Vec<f64>,
) -> Result<()> {
    after.sort_by(f64::total_cmp);
    let slowest = *after.last().ok_or("there is nothing to change")?;
    let row = |name: &str, seconds: f64| {
        println!("| {name} | {seconds:.2} s | {:.1}% |", 100.0 * seconds / cold)
    };
    println!("| Run | Time | Share |\n|---|---|---|");
    row("With an empty cache", cold);
    others.iter().for_each(|&(name, seconds)| row(name, seconds));
    row(&format!("After {change}: the median of {}", after.len()), after[after.len() / 2]);
    row(&format!("After {change}: the slowest"), slowest);
    Ok(())
}

/// The table for runs with the cache, before and after edits to a copy of Mercury's compiler.
pub fn warm(checkout: &Path, scratch: &Path) -> Result<()> {
    copy(checkout, scratch, FOLDERS)?;
    let run = || analyze(scratch);
    let cold = best(|| from_nothing(scratch))?;
    let unchanged = best(run)?.seconds;
    let mut edits = Vec::new();
    for (name, text) in sources(&scratch.join("compiler"))?.into_iter().step_by(EDIT_EVERY) {
        if let Some(text) = edited(&String::from_utf8_lossy(&text)) {
            fs::write(scratch.join("compiler").join(name), text)?;
            edits.push(run()?.seconds);
        }
    }
    print_shares(cold.seconds, &[("With no change", unchanged)], "an edit", edits)
}

/// The text with one call added to a clause: the middle one of the clauses whose head is one line.
pub fn edited(text: &str) -> Option<String> {
    let mut lines: Vec<_> = text.lines().collect();
    let is_head = |line: &str| line.starts_with(char::is_lowercase) && line.ends_with(" :-");
    let heads: Vec<_> = (0..lines.len()).filter(|&at| is_head(lines[at])).collect();
    lines.insert(heads.get(heads.len() / 2)? + 1, "    ( if semidet_fail then true else true ),");
    Some(lines.join("\n") + "\n")
}

/// The table for the checkout's last commits that touch the compiler, one after another.
pub fn history(checkout: &Path, scratch: &Path) -> Result<()> {
    let git = |arguments: &[&str]| -> Result<Vec<u8>> {
        let output = Command::new("git").current_dir(checkout).args(arguments).output()?;
        if output.status.success() {
            Ok(output.stdout)
        } else {
            Err(String::from_utf8_lossy(&output.stderr).into())
        }
    };
    let log =
        git(&["log", "--reverse", "--format=%H", &format!("-{}", COMMITS + 1), "--", "compiler"])?;
    let mut cold = Vec::new();
    let mut warm = Vec::new();
    for commit in String::from_utf8(log)?.lines() {
        for folder in FOLDERS {
            _ = fs::remove_dir_all(scratch.join(folder));
            let archive =
                git(&["archive", &format!("--prefix={folder}/"), &format!("{commit}:{folder}")])?;
            fs::write(scratch.join("files.tar"), archive)?;
            once(&mut command_in(scratch, "tar", "xf files.tar"))?;
        }
        if cold.is_empty() { &mut cold } else { &mut warm }.push(analyze(scratch)?.seconds);
    }
    cold.push(from_nothing(scratch)?.seconds);
    print_shares(cold.into_iter().fold(f64::INFINITY, f64::min), &[], "a commit", warm)
}

/// The table for analysing the deep profiler one module at a time.
pub fn make(checkout: &Path, scratch: &Path) -> Result<()> {
    const PROFILER: &str = "deep_profiler -I mdbcomp --stdlib library";
    copy(checkout, scratch, ["deep_profiler", "mdbcomp", "library"])?;
    let whole =
        best(|| once(&mut ctgc(scratch, &format!("analyze {PROFILER} --format json --no-cache"))))?;
    let deps = || ctgc(scratch, &format!("deps {PROFILER} --out summaries"));
    fs::write(scratch.join("Makefile"), deps().output()?.stdout)?;
    let make = |target| {
        once(command_in(scratch, "make", target).arg(concat!("CTGC=", env!("CARGO_BIN_EXE_ctgc"))))
    };
    println!("| Command | Processor time | Whole runs |\n|---|---|---|");
    let costs = [
        ("analyze", whole),
        ("deps", once(&mut deps())?),
        ("make", make("summaries")?),
        ("make improve", make("improve")?),
    ];
    for (name, Cost { processor_seconds: seconds, .. }) in costs {
        println!("| `{name}` | {seconds:.1} s | {:.1} |", seconds / whole.processor_seconds);
    }
    Ok(())
}
