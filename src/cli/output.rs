//! Writes results and messages. All that a command prints goes through here, to be
//! [escaped](super::escaping).

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use anstyle::AnsiColor;
use ctgc::system::replace_file;
use serde::Serialize;

use super::escaping::{Escaping, needs_escaping};
use super::failure::Failure;

pub const STDOUT: &str = "/dev/stdout";

const BUFFER_BYTES: usize = 64 << 10;

/// Whether results are coloured: as `--color` says, or else on a terminal and not under `NO_COLOR`.
fn has_colour() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

/// Prints a result as it is made, with its control characters escaped.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    send(Escaping::new(io::stdout().lock()), write)
}

/// Writes a result to `out`, which stands for standard output.
fn send(
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    check_written(buffered(out, write), "the output")
}

fn buffered(
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    write(&mut out).and_then(|()| out.flush())
}

/// Turns the failure to write `what` into the command's. A reader that has gone away, as `head`
/// does, is no failure.
fn check_written(written: io::Result<()>, what: impl Display) -> Result<(), Failure> {
    match written {
        Err(source) if source.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Write { what: what.to_string(), source })
        }
        _ => Ok(()),
    }
}

/// Prints text with its control characters escaped.
pub fn print(text: impl Display) -> Result<(), Failure> {
    stream(|out| write!(out, "{text}"))
}

/// Prints the `coloured` form of a result if colour is wanted, and else the `plain` form. A result
/// that has control characters of its own is always plain, since they could not be told from colours.
pub fn print_coloured(plain: impl Display, coloured: impl Display) -> Result<(), Failure> {
    match has_colour() && !needs_escaping(&plain.to_string()) {
        true => send(io::stdout().lock(), |out| write!(out, "{coloured}")),
        false => stream(|out| write!(out, "{plain}")),
    }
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
    let mut message = Vec::new();
    let mut rest = text;
    let is_leading = |(label, _): &&(&str, _)| has_colour && text.starts_with(label);
    if let Some((label, colour)) = labels.iter().find(is_leading) {
        let style = colour.on_default().bold();
        _ = write!(message, "{style}{label}{style:#}");
        rest = &text[label.len()..];
    }
    _ = writeln!(Escaping::new(&mut message), "{rest}");
    _ = io::stderr().lock().write_all(&message);
}

/// Replaces a file whole or not at all. A device, pipe or link is written through instead. The path
/// must have been [claimed](super::claims).
pub fn write_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    // Opening the stream again would overwrite what else the command prints to a file.
    if path == STDOUT {
        return stream(write);
    }
    let written = match fs::symlink_metadata(path).is_ok_and(|found| !found.is_file()) {
        true => File::create(path).and_then(|file| buffered(file, write)),
        false => replace_file(path, write),
    };
    check_written(written, path.display())
}
