//! End-to-end tests, through the public API and the command line.

mod bounds;
#[cfg(unix)]
mod build;
mod cache;
mod casts;
mod checks;
mod clauses;
mod cli;
mod edits;
mod encodings;
mod escapes;
mod explain;
mod formats;
mod graphs;
mod habits;
mod hindsight;
mod layers;
mod log;
mod lsp;
mod make;
mod manual;
#[cfg(target_os = "linux")]
mod memory;
mod messages;
mod modules;
#[cfg(unix)]
mod outputs;
mod overview;
mod page;
mod projects;
mod queries;
mod report_cache;
mod running;
mod schemas;
mod separate;
mod sites;
mod snapshots;
mod stdlib;
mod versions;
mod whole_program;
mod workspace;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use ctgc::{Inputs, Program};

const LISTS: &str = include_str!("../../examples/lists.m");

/// Loads inputs that must draw no diagnostic.
fn load(inputs: &Inputs) -> Program {
    let program = Program::load(inputs).unwrap();
    let messages: Vec<_> =
        program.diagnostics().iter().map(|found| program.render(found)).collect();
    assert!(messages.is_empty(), "{}", messages.join("\n"));
    program
}

/// The Mercury files in a folder of the project.
fn mercury_files(folder: &str) -> Vec<PathBuf> {
    let entries = Path::new(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|e| e == "m")).collect();
    files.sort();
    assert!(!files.is_empty(), "no programs in {folder}");
    files
}

/// A module that exports `value/0`, which is the sum of a number and of the values of its imports.
fn adding_module(name: &str, number: i32, imports: &[&str]) -> String {
    let terms: String = imports.iter().map(|import| format!(" + {import}.value")).collect();
    let imports: String = imports.iter().map(|import| format!(", {import}")).collect();
    format!(
        ":- module {name}.\n:- interface.\n:- import_module io.\n:- func value = int.\n\
         :- pred main(io::di, io::uo) is det.\n:- implementation.\n:- import_module int{imports}.\n\
         value = {number}{terms}.\nmain(!IO) :- io.print_line({name}.value, !IO).\n"
    )
}

/// A scratch folder in which the command runs.
struct Scratch(tempfile::TempDir);

/// How the command ended.
struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Ran {
    fn of(command: &mut Command) -> Self {
        let program = command.get_program().display().to_string();
        let Output { status, stdout, stderr } =
            command.output().unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
        let [out, err] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: status.code().unwrap_or_else(|| panic!("{status}: {err}")), out, err }
    }
}

impl Scratch {
    fn new(files: &[(&str, &str)]) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    /// With a copy of the Mercury files in a folder of the project.
    fn with_folder(folder: &str) -> Self {
        let scratch = Self::new(&[]);
        for path in mercury_files(folder) {
            std::fs::copy(&path, scratch.0.path().join(path.file_name().unwrap())).unwrap();
        }
        scratch
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `ctgc` with the words of `line` as its arguments. It has a cache only if they name one.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ctgc"));
        self.isolate(&mut command).args(line.split_whitespace());
        command.env("CTGC_NO_CACHE", if line.contains("--cache-dir") { "0" } else { "1" });
        command
    }

    fn ctgc(&self, line: &str) -> Ran {
        Ran::of(&mut self.command(line))
    }

    /// Makes a command run in this folder, and hides the user's cache and libraries from the command.
    fn isolate<'c>(&self, command: &'c mut Command) -> &'c mut Command {
        command.current_dir(&self.0).env_remove("CTGC_CACHE_DIR");
        command.env_remove("CTGC_STDLIB").env("CTGC_DATA_DIR", self.path(".data"))
    }

    fn ctgc_in(&self, folder: &str, line: &str) -> Ran {
        Ran::of(self.command(line).current_dir(self.path(folder)))
    }

    /// The output of a command that must succeed in silence.
    fn output(&self, line: &str) -> String {
        let ran = self.ctgc(line);
        assert_eq!((ran.status, ran.err.as_str()), (0, ""), "ctgc {line}");
        ran.out
    }

    fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.output(&format!("{line} --format json"))).unwrap()
    }
}

fn snapshot(area: &str, name: &str, contents: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(format!("../../snapshots/{area}"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, contents));
}

/// Hides the line numbers of the embedded `list` module, which any edit of it would change.
fn without_library_lines(text: &str) -> String {
    let mut parts = text.split("<embedded>/list.m:");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |all, part| {
        all + "<embedded>/list.m:N" + part.trim_start_matches(char::is_numeric)
    })
}
