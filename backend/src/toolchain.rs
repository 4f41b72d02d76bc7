//! Runs the system's C compiler: on each file that has changed, in parallel, and then to link.

use std::ffi::OsString;
use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use ctgc_hlds::{Diagnostic, Span};
use xxhash_rust::xxh3::Xxh3;

use crate::files::{CFile, CProgram, Role};
use crate::objects::ObjectCache;

/// `CFLAGS` come after these, and so prevail. Floats must not be fused, or results would differ
/// between processors.
const FLAGS: [&str; 6] = [
    "-O2",
    "-std=gnu11",
    "-fno-strict-aliasing",
    "-ffp-contract=off",
    "-fno-math-errno",
    "-pthread",
];

const COLLECTOR_HELP: &str = "help: install version 8.2 or later: the package is libgc-dev on Debian and Ubuntu, \
     gc-devel on Fedora, and bdw-gc in Homebrew. CFLAGS can say where it is, with -I and -L";

/// How to compile and link.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Toolchain {
    /// The compiler, and any arguments that belong to its name.
    pub compiler: Vec<String>,
    /// Flags for compiling and for linking.
    pub flags: Vec<String>,
    /// Further objects, libraries and flags for linking.
    pub link: Vec<OsString>,
    /// The most files to compile at once.
    pub jobs: NonZeroUsize,
    /// The folder that keeps compiled files between builds, if any.
    pub cache: Option<PathBuf>,
    /// The most bytes to keep there.
    pub cache_limit: u64,
}

/// Why no executable was made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// `CC` or `CFLAGS` is not a list of words.
    #[error("the variable {0} has an unclosed quote, or is not UTF-8")]
    Variable(&'static str),
    /// The compiler could not be started.
    #[error(
        "cannot run the C compiler `{0}`: {1}\nhelp: install gcc or clang, or name a compiler in CC"
    )]
    NoCompiler(String, io::Error),
    /// The collector's header or library is missing.
    #[error("the C compiler does not find the Boehm garbage collector\n{COLLECTOR_HELP}")]
    NoCollector,
    /// The program's own C does not compile. The first error is placed in the Mercury source.
    #[error("{}\n{output}", diagnostic.message)]
    #[non_exhaustive]
    OwnC {
        /// The first error.
        diagnostic: Box<Diagnostic>,
        /// All that the compiler printed.
        output: String,
    },
    /// A file does not compile: its name, and what the compiler printed.
    #[error("the C compiler fails on {0}:\n{1}")]
    Compiling(String, String),
    /// The objects do not link: what the linker printed.
    #[error("linking fails:\n{0}\nhelp: -l, -L and --link-object add libraries and objects")]
    Linking(String),
    /// A file could not be written.
    #[error("cannot write {}: {}", .0.display(), .1)]
    Write(PathBuf, io::Error),
}

fn words(variable: &'static str) -> Result<Vec<String>, BuildError> {
    let value = std::env::var_os(variable).unwrap_or_default();
    value.to_str().and_then(shlex::split).ok_or(BuildError::Variable(variable))
}

impl Toolchain {
    /// The compiler that `CC` names, or else `cc`, with the flags in `CFLAGS` and no cache.
    pub fn from_environment() -> Result<Self, BuildError> {
        let compiler = words("CC")?;
        Ok(Self {
            compiler: if compiler.is_empty() { vec!["cc".to_owned()] } else { compiler },
            flags: words("CFLAGS")?,
            link: Vec::new(),
            jobs: thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            cache: None,
            cache_limit: u64::MAX,
        })
    }

    /// Makes the executable, which is replaced whole or not at all. Gives the compiler's warnings.
    /// `progress` is told the share of the work that is done.
    pub fn build(
        &self,
        program: &CProgram,
        executable: &Path,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<String, BuildError> {
        let scratch =
            tempfile::tempdir().map_err(|error| BuildError::Write(std::env::temp_dir(), error))?;
        for file in program.files() {
            let path = scratch.path().join(&file.name);
            std::fs::write(&path, &file.text).map_err(|error| BuildError::Write(path, error))?;
        }
        let cache = self.cache.as_deref().map(ObjectCache::new);
        let build = Build {
            toolchain: self,
            folder: scratch.path(),
            cache,
            common: self.fingerprint(program)?,
        };
        let mut sources: Vec<_> = program
            .files()
            .iter()
            .filter(|it| matches!(it.role, Role::Code | Role::Foreign(_)))
            .collect();
        // Users' C is the likeliest to fail. A large file that came last would keep one core waiting.
        sources.sort_by_key(|file| (file.role == Role::Code, std::cmp::Reverse(file.text.len())));
        let warnings = build.compile_all(&sources, progress)?;
        build.cache.as_ref().inspect(|cache| cache.trim(self.cache_limit));
        Ok(warnings + &build.link(&sources, executable)?)
    }

    fn command(&self) -> Command {
        let mut command = Command::new(self.compiler.first().map_or("cc", String::as_str));
        command.args(self.compiler.iter().skip(1)).args(FLAGS).args(&self.flags).env("LC_ALL", "C");
        command
    }

    /// Whether the command has succeeded, and all that it printed.
    fn run(&self, command: &mut Command) -> Result<(bool, String), BuildError> {
        let done = command
            .output()
            .map_err(|error| BuildError::NoCompiler(self.compiler.join(" "), error))?;
        Ok((
            done.status.success(),
            String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned(),
        ))
    }

    /// A hash of all that an object depends on, apart from its own source.
    fn fingerprint(&self, program: &CProgram) -> Result<Xxh3, BuildError> {
        let mut hash = Xxh3::new();
        let (_, version) = self.run(self.command().arg("--version"))?;
        hash.update(format!("{:?}{version}", self.command()).as_bytes());
        for header in program.files().iter().filter(|file| file.role == Role::Header) {
            hash.update(header.text.as_bytes());
        }
        Ok(hash)
    }
}

struct Build<'a> {
    toolchain: &'a Toolchain,
    folder: &'a Path,
    cache: Option<ObjectCache>,
    common: Xxh3,
}

impl Build<'_> {
    fn object(&self, file: &CFile) -> PathBuf {
        self.folder.join(&file.name).with_extension("o")
    }

    fn compile_all(
        &self,
        sources: &[&CFile],
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<String, BuildError> {
        let total: usize = sources.iter().map(|file| file.text.len()).sum();
        let [next, done] = [0, 0].map(AtomicUsize::new);
        let outcome = Mutex::new(Ok(String::new()));
        let work = || {
            while let Some(file) = sources.get(next.fetch_add(1, Ordering::Relaxed)) {
                let compiled = self.compile(file);
                let mut outcome = outcome.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
                match (&mut *outcome, compiled) {
                    (Ok(all), Ok(warnings)) => all.push_str(&warnings),
                    (Ok(_), Err(error)) => return *outcome = Err(error),
                    (Err(_), _) => return,
                }
                progress(
                    (done.fetch_add(file.text.len(), Ordering::Relaxed) + file.text.len()) as f64
                        / total as f64,
                );
            }
        };
        thread::scope(|scope| {
            // If no thread can be had, this one does all the work.
            (1..self.toolchain.jobs.get())
                .for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, work));
            work();
        });
        outcome.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner())
    }

    /// Gives the compiler's warnings. Users' C may include any header, so it is never kept.
    fn compile(&self, file: &CFile) -> Result<String, BuildError> {
        let object = self.object(file);
        let mut hash = self.common.clone();
        hash.update(file.text.as_bytes());
        let cache = self.cache.as_ref().filter(|_| file.role == Role::Code);
        if cache.is_some_and(|cache| cache.fetch(hash.digest128(), &object)) {
            return Ok(String::new());
        }
        let mut command = self.toolchain.command();
        if let Role::Foreign(folder) = &file.role {
            command
                .arg("-Werror=implicit-function-declaration")
                .arg("-I")
                .arg(self.folder)
                .arg("-iquote")
                .arg(folder);
        }
        command.arg("-c").arg(self.folder.join(&file.name)).arg("-o").arg(&object);
        match (self.toolchain.run(&mut command)?, &file.role) {
            ((true, warnings), _) => {
                // A build needs no cache, so a cache that cannot be written is no error.
                cache
                    .filter(|_| warnings.is_empty())
                    .inspect(|cache| _ = cache.keep(hash.digest128(), &object));
                Ok(warnings)
            }
            ((_, output), Role::Foreign(_)) if let Some(diagnostic) = first_error(&output) => {
                Err(BuildError::OwnC { diagnostic: diagnostic.into(), output })
            }
            ((_, output), _) if output.contains("gc/gc.h") => Err(BuildError::NoCollector),
            ((_, output), _) => {
                Err(BuildError::Compiling(file.name.clone(), output.trim_end().to_owned()))
            }
        }
    }

    /// The collector is linked in if the system has it as an archive, so that the executable needs
    /// only the C library.
    fn link(&self, sources: &[&CFile], executable: &Path) -> Result<String, BuildError> {
        let (_, archive) =
            self.toolchain.run(self.toolchain.command().arg("-print-file-name=libgc.a"))?;
        let collector = Some(archive.trim())
            .filter(|it| Path::new(it).is_absolute() && Path::new(it).is_file());
        let failed = |error| BuildError::Write(executable.to_owned(), error);
        let is_device = executable.metadata().is_ok_and(|found| !found.is_file());
        let beside =
            executable.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let linked = unused_name(if is_device { self.folder } else { beside }).map_err(failed)?;
        let mut command = self.toolchain.command();
        command.args(sources.iter().map(|file| self.object(file))).args(&self.toolchain.link);
        command.args([collector.unwrap_or("-lgc"), "-lm", "-o"]).arg(&linked);
        match self.toolchain.run(&mut command)? {
            (true, warnings) => {
                let installed = match is_device {
                    true => {
                        std::fs::read(&linked).and_then(|bytes| std::fs::write(executable, bytes))
                    }
                    false => linked.persist(executable).map_err(|failure| failure.error),
                };
                installed.map_err(failed)?;
                Ok(warnings)
            }
            (_, output) if output.contains("-lgc") => Err(BuildError::NoCollector),
            (_, output) => Err(BuildError::Linking(output.trim_end().to_owned())),
        }
    }
}

/// A name in `folder` for the linker to write to, from which the executable is renamed into place.
///
/// This process must never have that file open for writing. A child that another thread starts would
/// inherit it for a moment, and running the executable would then fail with "Text file busy".
fn unused_name(folder: &Path) -> io::Result<tempfile::TempPath> {
    let probe =
        |path: &Path| std::fs::File::create_new(path).and_then(|_| std::fs::remove_file(path));
    let made = tempfile::Builder::new().prefix(".ctgc-unfinished-").make_in(folder, probe);
    made.map(tempfile::NamedTempFile::into_temp_path).map_err(|error| error.kind().into())
}

/// The first error that a compiler has placed in a Mercury file, as in `a.m:3:5: error: text`.
fn first_error(output: &str) -> Option<Diagnostic> {
    let placed = |line: &str| {
        let (file, rest) = line.split_once(".m:")?;
        let number = rest.split([':', ',']).next()?.parse().ok()?;
        let file = file
            .trim_start_matches("In file included from ")
            .trim_start()
            .trim_start_matches("from ");
        Some((format!("{file}.m"), number))
    };
    let lines: Vec<_> = output.lines().collect();
    let at = lines.iter().position(|line| line.contains("error: "))?;
    let (_, message) = lines[at].split_once("error: ")?;
    // An error in a header or a macro has the Mercury line before or after it.
    let (file, line) =
        lines[..=at].iter().rev().chain(&lines[at..]).find_map(|line| placed(line))?;
    let error = Diagnostic::error(
        file.as_str().into(),
        Span::new(line, 0),
        format!("this C does not compile: {message}"),
    );
    Some(error.with_note(
        "ctgc has the types and macros that Mercury's reference manual documents, and none of mmc's \
         internals; `--clauses FILE` can give Mercury clauses in place of a foreign procedure, and \
         `--no-own-c` leaves all such C out",
    ))
}
