//! `ctgc stdlib`: keeps copies of the source of Mercury's library in the user's data folder.
//!
//! Each release has a folder there, and the file `current` names the one that runs use by default.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use clap::Subcommand;
use ctgc::system::replace_file;
use etcetera::BaseStrategy;

use super::failure::Failure;
use super::{output, progress};

const REPOSITORY: &str = "https://github.com/Mercury-Language/mercury.git";

/// The commit that `run` and `build` are tested with.
const TESTED_COMMIT: &str = "f546ea89357d9053e17f9c786ab9f9cb2eebe1f3";

const CURRENT: &str = "current";

#[derive(Subcommand)]
pub enum Stdlib {
    /// Get the library's source with git, and use it from now on
    #[command(after_help = "\
Examples:
  ctgc stdlib fetch 22.01.8 --from ../mercury   a release, from a repository of your own

Without arguments, this gets the commit that ctgc is tested with, from Mercury's repository on GitHub.
A release that is there already is only made the one in use; a branch is fetched again.")]
    Fetch {
        /// A release such as 22.01.8, or any branch, tag or full commit hash
        release: Option<String>,
        /// The repository, as a URL or a path
        #[arg(long, value_name = "REPOSITORY", env = "CTGC_STDLIB_REPOSITORY", default_value = REPOSITORY)]
        from: String,
    },
    /// List the libraries that have been fetched
    #[command(after_help = "Example:\n  ctgc stdlib list")]
    List,
}

/// The folder of the fetched libraries.
fn store() -> Option<PathBuf> {
    let own = std::env::var_os("CTGC_DATA_DIR").filter(|it| !it.is_empty()).map(PathBuf::from);
    let usual = || Some(etcetera::choose_base_strategy().ok()?.data_dir().join("ctgc"));
    Some(own.or_else(usual)?.join("stdlib"))
}

/// The folder of a release that has been fetched.
pub fn fetched(release: &Path) -> Option<PathBuf> {
    let is_name = release.file_name() == Some(release.as_os_str());
    Some(store()?.join(release)).filter(|folder| is_name && folder.is_dir())
}

/// The folder of the release that was fetched last.
pub fn current() -> Option<PathBuf> {
    fetched(Path::new(std::fs::read_to_string(store()?.join(CURRENT)).ok()?.trim()))
}

pub fn stdlib(command: &Stdlib) -> Result<ExitCode, Failure> {
    let store = store().ok_or(Failure::NoDataFolder)?;
    match command {
        Stdlib::Fetch { release, from } => {
            fetch(release.as_deref().unwrap_or(TESTED_COMMIT), from, &store)?
        }
        Stdlib::List => {
            let entries = store.read_dir().into_iter().flatten().flatten();
            let is_release = |name: &OsStr| !name.as_encoded_bytes().starts_with(b".");
            let mut folders: Vec<_> = entries
                .filter(|it| is_release(&it.file_name()))
                .map(|it| it.path())
                .filter(|it| it.is_dir())
                .collect();
            folders.sort();
            for folder in &folders {
                let name = folder.file_name().unwrap_or_default().display();
                let mark = if current().as_ref() == Some(folder) { " (in use)" } else { "" };
                output::print(format_args!("{name}{mark}: {}\n", folder.display()))?;
            }
            if folders.is_empty() {
                output::tell("note: no library has been fetched; `ctgc stdlib fetch` gets one");
            }
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn fetch(release: &str, repository: &str, store: &Path) -> Result<(), Failure> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "._-/".contains(c);
    let is_name =
        release.starts_with(|c: char| c.is_ascii_alphanumeric()) && release.chars().all(is_allowed);
    if !is_name || release == CURRENT {
        return Err(Failure::Usage(format!(
            "`{release}` is not the name of a release, a branch or a commit"
        )));
    }
    let is_commit =
        release.len() == TESTED_COMMIT.len() && release.chars().all(|c| c.is_ascii_hexdigit());
    let is_number = !is_commit && release.chars().all(|c| c.is_ascii_digit() || c == '.');
    let name = if is_commit { release[..12].to_owned() } else { release.replace('/', "-") };
    let revision = if is_number {
        format!("version-{}", release.replace('.', "_"))
    } else {
        release.to_owned()
    };

    let failed = |source| Failure::Write { what: store.display().to_string(), source };
    let folder = store.join(&name);
    if !(folder.is_dir() && (is_commit || is_number)) {
        std::fs::create_dir_all(store).map_err(failed)?;
        let work =
            tempfile::Builder::new().prefix(".fetching-").tempdir_in(store).map_err(failed)?;
        let library =
            progress::during("Fetching", None, || check_out(repository, &revision, work.path()))
                .map_err(|why| Failure::Fetch {
                    revision,
                    repository: repository.to_owned(),
                    why,
                })?;
        // An earlier copy is removed with the work folder, once the new copy is whole.
        if folder.exists() {
            std::fs::rename(&folder, work.path().join("earlier")).map_err(failed)?;
        }
        std::fs::rename(library, &folder).map_err(failed)?;
    }
    replace_file(&store.join(CURRENT), |out| writeln!(out, "{name}")).map_err(failed)?;
    output::print(format_args!("ctgc now uses the library in {}\n", folder.display()))
}

/// Gets only the library's folder of one revision into `work`, and gives the path of that folder.
fn check_out(repository: &str, revision: &str, work: &Path) -> Result<PathBuf, String> {
    let git = |arguments: &[&str]| {
        let mut command = Command::new("git");
        // In a git hook, these would name the user's own repository.
        for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY"] {
            command.env_remove(variable);
        }
        match command.args(arguments).current_dir(work).stdin(Stdio::null()).output() {
            Ok(done) if done.status.success() => Ok(()),
            Ok(done) => Err(format!("git says: {}", String::from_utf8_lossy(&done.stderr).trim())),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Err("git is not installed".to_owned())
            }
            Err(error) => Err(format!("cannot run git: {error}")),
        }
    };
    let local = Path::new(repository).canonicalize().map(|path| path.display().to_string());
    git(&["init", "--quiet"])?;
    git(&["remote", "add", "--", "origin", local.as_deref().unwrap_or(repository)])?;
    git(&["fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", revision])?;
    git(&["checkout", "--quiet", "FETCH_HEAD", "--", "library"])?;
    let library = work.join("library");
    let has_library = library.join("builtin.m").is_file();
    has_library.then_some(library).ok_or_else(|| "it has no file library/builtin.m".to_owned())
}
