//! Writing results and messages.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use ctgc::Program;

/// A failure that ends the command with status 1.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Load(#[from] ctgc::LoadError),
    #[error(transparent)]
    Query(#[from] ctgc::query::QueryError),
    #[error("Make cannot be given the name {0:?}; rename it, or give another way to it")]
    NotForMake(String),
    #[error("cannot write {what}: {source}")]
    Write { what: String, source: io::Error },
    #[error("{0} has no predicate main/2")]
    NoMain(String),
    #[error("the named modules have no predicate or function `{0}`; write it as NAME/ARITY")]
    NoEntry(String),
}

/// Prints a result. A reader that has gone away, as `head` does, is no failure.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(source) if source.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Write { what: "the output".to_owned(), source })
        }
        _ => Ok(()),
    }
}

pub fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("results have no maps with odd keys") + "\n"
}

/// Prints on standard error. If even that fails, there is nobody left to tell.
pub fn tell(text: &str) {
    _ = writeln!(io::stderr().lock(), "{text}");
}

pub fn tell_diagnostics(program: &Program) {
    for diagnostic in program.diagnostics() {
        tell(&(program.render(diagnostic) + "\n"));
    }
}

/// Replaces a file whole or not at all. A device, pipe or link is written through instead.
pub fn write_file(path: &Path, text: &str) -> Result<(), Failure> {
    let write = || {
        if fs::symlink_metadata(path).is_ok_and(|found| !found.is_file()) {
            return fs::write(path, text);
        }
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.tempfile_in(path.parent().unwrap_or(path))?;
        file.write_all(text.as_bytes())?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|source| Failure::Write { what: path.display().to_string(), source })
}
