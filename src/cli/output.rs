//! Writing results and messages.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use anstyle::AnsiColor;
use ctgc::Program;
use serde::Serialize;

use super::failure::Failure;

const BUFFER_BYTES: usize = 64 << 10;

/// Whether results are coloured: as `--color` says, or else on a terminal and not under `NO_COLOR`.
pub fn has_colour() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

/// Prints a result as it is made. A reader that has gone away, as `head` does, is no failure.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(source) if source.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Write { what: "the output".to_owned(), source })
        }
        _ => Ok(()),
    }
}

pub fn print(text: impl Display) -> Result<(), Failure> {
    stream(|out| write!(out, "{text}"))
}

pub fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    stream(|out| json(out, value))
}

pub fn json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    // JSON is written a few bytes at a time, which is too slow through a trait object.
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    serde_json::to_writer_pretty(&mut out, value)?;
    writeln!(out).and_then(|()| out.flush())
}

/// Prints on standard error, with a leading label in colour if that is wanted. If even that fails,
/// there is nobody left to tell.
pub fn tell(text: &str) {
    let labels = [
        ("error:", AnsiColor::Red),
        ("warning:", AnsiColor::Yellow),
        ("note:", AnsiColor::Green),
        ("help:", AnsiColor::Cyan),
    ];
    let has_colour = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
    let text = match labels.iter().find(|(label, _)| has_colour && text.starts_with(label)) {
        Some((label, colour)) => {
            let style = colour.on_default().bold();
            format!("{style}{label}{style:#}{}\n", &text[label.len()..])
        }
        None => format!("{text}\n"),
    };
    _ = io::stderr().lock().write_all(text.as_bytes());
}

pub fn tell_diagnostics(program: &Program) {
    for diagnostic in program.diagnostics() {
        tell(&(program.render(diagnostic) + "\n"));
    }
}

/// Replaces a file whole or not at all. A device, pipe or link is written through instead.
pub fn write_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let fill = |file: &File| {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
        write(&mut out).and_then(|()| out.flush())
    };
    let replace = || {
        if fs::symlink_metadata(path).is_ok_and(|found| !found.is_file()) {
            return fill(&File::create(path)?);
        }
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        // The error would name the unfinished file, which the user knows nothing of.
        let made = builder.tempfile_in(path.parent().unwrap_or(path));
        let file = made.map_err(|error| io::Error::from(error.kind()))?;
        fill(file.as_file())?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    };
    match replace() {
        Err(source) if source.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Write { what: path.display().to_string(), source })
        }
        _ => Ok(()),
    }
}
