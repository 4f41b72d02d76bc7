//! The files that a command writes. A command claims each one before it does any work, and the claim
//! is refused if the file is an input or is claimed already, under whatever name.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use ctgc::Program;
use ctgc::system::remove_abandoned_files;

use super::failure::Failure;
use super::output::STDOUT;

/// Linux follows no more links in a row than this.
const MAX_LINKS: usize = 40;

/// What all the names of one file have in common.
#[derive(PartialEq, Eq, Hash)]
enum FileIdentity {
    #[cfg(unix)]
    Inode { device: u64, number: u64 },
    /// The canonical path, for a file that does not exist yet and on a system without inodes.
    Path(PathBuf),
}

impl FileIdentity {
    /// The identity of the file at `path`; `None` for a device, a pipe or a folder, which has no
    /// contents to lose.
    fn of(path: &Path) -> Option<Self> {
        match path.metadata() {
            Ok(file) if !file.is_file() => None,
            #[cfg(unix)]
            Ok(file) => {
                use std::os::unix::fs::MetadataExt;
                Some(Self::Inode { device: file.dev(), number: file.ino() })
            }
            _ => {
                let follow = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
                let end =
                    std::iter::successors(Some(path.into()), follow).take(MAX_LINKS).last()?;
                let absent = || Some(folder_of(&end).canonicalize().ok()?.join(end.file_name()?));
                end.canonicalize().ok().or_else(absent).map(Self::Path)
            }
        }
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The files that a command reads or has claimed.
#[derive(Default)]
pub struct FilesInUse {
    /// The use of each file, in words, such as "the input a.m".
    uses: HashMap<FileIdentity, String>,
    /// The folders that have been cleared of the temporary files of killed runs.
    cleared: HashSet<PathBuf>,
}

impl FilesInUse {
    /// The sources and summaries that `program` was loaded from.
    pub fn of(program: &Program) -> Self {
        Self::default().reading(program.source_files()).reading(program.summary_files())
    }

    /// Records further input files.
    pub fn reading(mut self, inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        for input in inputs {
            let input = input.as_ref();
            if let Some(identity) = FileIdentity::of(input) {
                self.uses
                    .entry(identity)
                    .or_insert_with(|| format!("the input {}", input.display()));
            }
        }
        self
    }

    /// Claims `path` as an output, and clears its folder of the temporary files of killed runs.
    pub fn claim(&mut self, path: &Path) -> Result<(), Failure> {
        if let Some(identity) = FileIdentity::of(path) {
            let other = self.uses.get(&identity).map(String::as_str);
            if let Some(other) = other.or_else(|| redirected_stream(path, &identity)) {
                let output = path.display().to_string();
                let other = other.to_owned();
                return Err(Failure::SameFile { output, other });
            }
            self.uses.insert(identity, format!("the output {}", path.display()));
        }
        if self.cleared.insert(folder_of(path).to_owned()) {
            remove_abandoned_files(folder_of(path));
        }
        Ok(())
    }
}

/// The standard stream, if any, that the shell has redirected to or from the file at `path`. A path
/// such as `/dev/stdout` means the stream itself.
fn redirected_stream(path: &Path, file: &FileIdentity) -> Option<&'static str> {
    let streams = [
        ("/dev/stdin", "standard input"),
        (STDOUT, "standard output"),
        ("/dev/stderr", "standard error"),
    ];
    if path.starts_with("/dev/fd") || streams.iter().any(|&(stream, _)| path == stream) {
        return None;
    }
    let is_file = |stream: &str| FileIdentity::of(stream.as_ref()).as_ref() == Some(file);
    streams.into_iter().find(|(stream, _)| is_file(stream)).map(|(_, name)| name)
}
