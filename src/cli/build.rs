//! `ctgc build`: hands the annotated program to the C back end, and reports how it went.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering};

use clap::Args;
use ctgc::Program;
use ctgc::backend::{self, BuildError, CProgram, Toolchain};
use ctgc::hlds::{self, Diagnostic};

use super::claims::FilesInUse;
use super::failure::Failure;
use super::search::Search;
use super::settings::Settings;
use super::{loading, output, progress};

const LINKING: &str = "Linking";

#[derive(Args)]
pub struct Build {
    /// The module that has main/2. An HLDS file that has pragmas is built with them as they are
    #[arg(required_unless_present = "stats")]
    file: Option<PathBuf>,
    /// Where to write the executable [default: the main module's name, unless --emit-c is given]
    #[arg(short, long, value_name = "EXECUTABLE")]
    output: Option<PathBuf>,
    /// Compile the program as written
    #[arg(long)]
    no_reuse: bool,
    /// Compile none of the C in the program's foreign pragmas. As under `run`, a procedure then runs
    /// its clauses, or stops the program if it has none
    #[arg(long)]
    no_own_c: bool,
    /// Write the C, with the runtime's, to DIR
    #[arg(long, value_name = "DIR")]
    emit_c: Option<PathBuf>,
    /// Make an executable that counts its words and cells, and writes the counts as JSON to FILE or
    /// else to standard error
    #[arg(long, value_name = "FILE")]
    stats: Option<Option<PathBuf>>,
    /// Link with the library NAME
    #[arg(short, long = "library", value_name = "NAME", help_heading = LINKING)]
    libraries: Vec<OsString>,
    /// Look for libraries in DIR
    #[arg(short = 'L', long = "library-directory", value_name = "DIR", help_heading = LINKING)]
    library_folders: Vec<OsString>,
    /// Link with an object file or an archive
    #[arg(long = "link-object", value_name = "FILE", help_heading = LINKING)]
    objects: Vec<PathBuf>,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    settings: Settings,
}

impl Build {
    /// The source, and the file for the counts. In `--stats FILE` alone, the file is the source.
    fn files(&self) -> (PathBuf, Option<PathBuf>) {
        let counts = self.stats.clone().flatten();
        match &self.file {
            Some(file) => (file.clone(), counts),
            None => (counts.unwrap_or_default(), None),
        }
    }

    fn toolchain(&self, program: &Program) -> Result<Toolchain, Failure> {
        let mut toolchain = Toolchain::from_environment()?;
        let flags = |flag: &'static str, values: &[OsString]| {
            Vec::from_iter(values.iter().flat_map(|value| [flag.into(), value.clone()]))
        };
        let objects =
            self.objects.iter().map(|object| Path::new(".").join(object).into()).collect();
        toolchain.link =
            [objects, flags("-L", &self.library_folders), flags("-l", &self.libraries)].concat();
        toolchain.jobs = self.search.jobs.unwrap_or(toolchain.jobs);
        if let Some(cache) = self.settings.caching.cache(program.library()) {
            toolchain.cache = cache.folder_for_objects().ok();
            toolchain.cache_limit = self.settings.caching.limit();
        }
        Ok(toolchain)
    }
}

pub fn build(args: &Build) -> Result<ExitCode, Failure> {
    let (source, counts_file) = args.files();
    let inputs = args.search.inputs([&source]).runnable().hlds_format(hlds::FORMAT_VERSION);
    let program = loading::load(|| Program::load(&inputs))?;
    let own_c = match program.own_c() {
        _ if program.has_errors() => return Ok(ExitCode::FAILURE),
        _ if args.no_own_c => &[],
        Ok(own_c) => own_c,
        Err(errors) => return Ok(refuse(&program, errors)),
    };
    let entry = program.main().ok_or_else(|| Failure::NoMain(source.display().to_string()))?;
    let default = || Path::new(entry.pred().module.as_str()).file_name().map(PathBuf::from);
    let executable = args.output.clone().or_else(|| default().filter(|_| args.emit_c.is_none()));
    let mut in_use = FilesInUse::of(&program).reading(&args.objects);
    executable.iter().chain(&counts_file).try_for_each(|path| in_use.claim(path))?;

    let modules = match args.no_reuse {
        true => program.plain_program(),
        false => loading::analysis(&program, &args.settings).annotated_program(),
    };
    loading::tell_internal_errors(&program);
    let mut options = backend::Options::default();
    options.counts = args.stats.is_some();
    options.counts_file = counts_file;
    options.links_user_code = !args.objects.is_empty();
    let code = match progress::during("Generating", None, || {
        backend::generate(&modules, own_c, entry, &options)
    }) {
        Ok(code) => code,
        Err(errors) => return Ok(refuse(&program, &errors)),
    };
    drop(modules);
    if let Some(folder) = &args.emit_c {
        write_c(&code, folder, &mut in_use)?;
    }
    let Some(executable) = executable else { return Ok(ExitCode::SUCCESS) };
    match compile(&args.toolchain(&program)?, &code, &executable) {
        Ok(warnings) if warnings.is_empty() => {}
        Ok(warnings) => output::tell(warnings.trim_end()),
        Err(BuildError::OwnC { diagnostic, output, .. }) => {
            let status = refuse(&program, &[*diagnostic]);
            output::tell(&format!("note: the C compiler says:\n{}", output.trim_end()));
            return Ok(status);
        }
        Err(error) => return Err(error.into()),
    }
    Ok(ExitCode::SUCCESS)
}

fn refuse(program: &Program, errors: &[Diagnostic]) -> ExitCode {
    errors.iter().for_each(|error| output::tell(&(program.render(error) + "\n")));
    ExitCode::FAILURE
}

/// The folder may be the user's own, so a file that this command did not write is never replaced.
fn write_c(code: &CProgram, folder: &Path, in_use: &mut FilesInUse) -> Result<(), Failure> {
    const MARK: &str = "/* Written by ctgc build. */\n";
    let is_ours =
        |path: &Path| std::fs::read(path).is_ok_and(|text| text.starts_with(MARK.as_bytes()));
    let failed = |source| Failure::Write { what: folder.display().to_string(), source };
    std::fs::create_dir_all(folder).map_err(failed)?;
    let paths: Vec<_> = code.files().iter().map(|file| folder.join(&file.name)).collect();
    for path in &paths {
        in_use.claim(path)?;
        if path.exists() && !is_ours(path) {
            return Err(Failure::NotOurs(path.display().to_string()));
        }
    }
    for (file, path) in code.files().iter().zip(&paths) {
        output::write_file(path, |out| write!(out, "{MARK}{}", file.text))?;
    }
    // A file from an earlier program would be compiled with these.
    for path in folder.read_dir().map_err(failed)?.flatten().map(|entry| entry.path()) {
        if path.extension().is_some_and(|it| it == "c") && !paths.contains(&path) && is_ours(&path)
        {
            output::tell(&format!("warning: {} is left from an earlier build", path.display()));
        }
    }
    Ok(())
}

fn compile(
    toolchain: &Toolchain,
    code: &CProgram,
    executable: &Path,
) -> Result<String, BuildError> {
    let done = AtomicU64::new(0_f64.to_bits());
    let fraction = || f64::from_bits(done.load(Ordering::Relaxed));
    progress::watching("Compiling", &fraction, || {
        toolchain
            .build(code, executable, &|fraction| done.store(fraction.to_bits(), Ordering::Relaxed))
    })
}
