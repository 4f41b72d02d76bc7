//! What to load, and where to look for what it imports.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use ctgc_hlds::Module;

use super::buffers::Buffers;
use super::finder::{declared_in, modules_in, or_current};
use super::frontend;
use crate::summary::Library;
use crate::support::Progress;

/// The modules to report on, and the places to find their imports.
///
/// An import is looked for among the named modules, then beside its importer, then in each
/// [`include`](Self::include) folder, then in each [`summaries`](Self::summaries) folder, then where the named folders'
/// `Mercury.modules` say, then in the [`stdlib`](Self::stdlib) folder, and last in the embedded library.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    pub(super) roots: Vec<Root>,
    pub(super) include: Vec<PathBuf>,
    pub(super) summaries: Vec<PathBuf>,
    pub(super) stdlib: Option<PathBuf>,
    pub(super) is_stdlib_checked: bool,
    pub(crate) clauses: Option<PathBuf>,
    pub(super) is_runnable: bool,
    /// Whether the named folders are those of one [project](Self::project).
    pub(super) is_project: bool,
    pub(crate) hlds_format: Option<u32>,
    pub(crate) jobs: Option<NonZeroUsize>,
    pub(crate) buffers: Buffers,
    /// What a program gets as its progress, so that its loading can be cancelled too.
    pub(crate) progress: Option<Progress>,
}

/// An input that the caller has named.
#[derive(Clone, Debug)]
pub(super) enum Root {
    Path(PathBuf),
    Text { file: String, text: String },
    Module(Box<Module>),
}

impl Inputs {
    /// Inputs with no modules, which use the embedded library.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a `.m`, `.hlds` or `.hlds.json` file, or all such files directly in a folder. A folder with no
    /// module of its own stands for all the folders below it, apart from hidden ones and those called
    /// `Mercury`. Such a project may hold several [`programs`](Self::programs).
    #[must_use]
    pub fn path(mut self, path: impl Into<PathBuf>) -> Self {
        self.roots.push(Root::Path(path.into()));
        self
    }

    /// Adds a file from memory. The ending of its name says what is in it, as for a path.
    #[must_use]
    pub fn text(mut self, file: impl Into<String>, text: impl Into<String>) -> Self {
        self.roots.push(Root::Text { file: file.into(), text: text.into() });
        self
    }

    /// Adds a module that was built through the [`hlds`](crate::hlds) API.
    #[must_use]
    pub fn module(mut self, module: Module) -> Self {
        self.roots.push(Root::Module(Box::new(module)));
        self
    }

    /// Adds a folder of modules that may be imported.
    #[must_use]
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Self {
        self.include.push(folder.into());
        self
    }

    /// Adds a folder of summaries of modules that may be imported.
    #[must_use]
    pub fn summaries(mut self, folder: impl Into<PathBuf>) -> Self {
        self.summaries.push(folder.into());
        self
    }

    /// Uses the source of Mercury's own library, ahead of the embedded library. The folder is the
    /// library's, or the root of Mercury's source tree.
    #[must_use]
    pub fn stdlib(mut self, folder: impl Into<PathBuf>) -> Self {
        let folder = folder.into();
        let inner = folder.join("library");
        self.stdlib =
            Some(if !has_library(&folder) && has_library(&inner) { inner } else { folder });
        self
    }

    /// Like [`stdlib`](Self::stdlib), but loading fails if the folder has no module of that library, as is
    /// right for a folder that a person has typed. A folder of [`summaries`](Self::summaries) is let through.
    #[must_use]
    pub fn checked_stdlib(self, folder: impl Into<PathBuf>) -> Self {
        Self { is_stdlib_checked: frontend::IS_PRESENT, ..self.stdlib(folder) }
    }

    /// Takes Mercury clauses for foreign procedures from a file. Each `:- module` line in the file
    /// names the module whose procedures the following clauses are for.
    #[must_use]
    pub fn clauses(mut self, file: impl Into<PathBuf>) -> Self {
        self.clauses = Some(file.into());
        self
    }

    /// Loads the program as the machine and the C back end need it: what the [`stdlib`](Self::stdlib) leaves to C
    /// gets clauses that rest on the machine's primitives. The analysis is then of those clauses.
    #[must_use]
    pub fn runnable(mut self) -> Self {
        self.is_runnable = true;
        self
    }

    /// Lets the HLDS that the program and its analysis hand out have the constructs of formats up to
    /// `format`. The default is 1, and newer constructs are [left out](Module::downgrade).
    #[must_use]
    pub fn hlds_format(mut self, format: u32) -> Self {
        self.hlds_format = Some(format);
        self
    }

    /// Sets the most threads to use; the default is one for each core. Fewer are used if their stacks
    /// would not fit under the [limit on memory](crate::system::memory_limit). Results do not depend
    /// on the number.
    #[must_use]
    pub fn jobs(mut self, jobs: NonZeroUsize) -> Self {
        self.jobs = Some(jobs);
        self
    }

    /// The standard library that these inputs rest on.
    pub fn library(&self) -> Library {
        let source = |folder: &PathBuf| Library::Stdlib { path: folder.display().to_string() };
        self.stdlib.as_ref().map_or(Library::Embedded, source)
    }

    pub(crate) fn check_folders(&self) -> Result<(), LoadError> {
        for folder in self.include.iter().chain(&self.summaries).chain(&self.stdlib) {
            let unreadable = |source| LoadError::Folder { path: folder.clone(), source };
            or_current(folder).read_dir().map_err(unreadable)?;
        }
        match &self.stdlib {
            Some(path)
                if self.is_stdlib_checked
                    && !self.summaries.contains(path)
                    && !has_library(path) =>
            {
                Err(LoadError::NoLibrary { path: path.clone() })
            }
            _ => Ok(()),
        }
    }
}

/// Whether the folder has some module of Mercury's standard library.
fn has_library(folder: &Path) -> bool {
    let files = modules_in(folder).unwrap_or_default();
    let mut modules = files.iter().flat_map(|(kind, path)| declared_in(path, *kind));
    modules.any(|module| frontend::is_standard_module(&module))
}

/// Loading could not start. Faults in the modules themselves are
/// [diagnostics](crate::Program::diagnostics) instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// A folder to search cannot be read.
    #[error("cannot read the folder {}: {source}", path.display())]
    #[non_exhaustive]
    Folder {
        /// The folder.
        path: PathBuf,
        /// Why the folder cannot be read.
        source: std::io::Error,
    },
    /// The folder that was given for Mercury's library has none of that library's modules.
    #[error(
        "{} holds no module of Mercury's standard library\n\
         help: name the folder `library` of Mercury's source, or run `ctgc stdlib fetch`",
        path.display()
    )]
    #[non_exhaustive]
    NoLibrary {
        /// The folder.
        path: PathBuf,
    },
    /// The threads could not be started.
    #[error("cannot start threads: {0}")]
    Threads(String),
}
