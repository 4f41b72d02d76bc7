//! `ctgc build`. Each test needs a C compiler and the collector's library, and so is ignored by default.

use std::path::Path;
use std::process::Command;

use rayon::prelude::*;

use crate::{Ran, Scratch, mercury_files};

/// The least optimisation is the quickest, and leaves last calls to the generated code.
const STRICT: &str = "-O0 -Wall -Wextra -Werror";

const HELLO: &str = ":- module hello.\n:- interface.\n:- import_module io.
:- pred main(io::di, io::uo) is det.\n:- implementation.\n";

impl Scratch {
    /// `ctgc build`, with a cache that all tests share, so that the runtime is compiled once.
    fn builder(&self, line: &str) -> Command {
        let mut command = self.command(&format!("build {line}"));
        let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("built");
        command.env("CTGC_NO_CACHE", "0").env("CTGC_CACHE_DIR", cache).env("CFLAGS", STRICT);
        command
    }

    /// Builds in silence, and gives the command that runs the executable.
    fn built(&self, line: &str) -> Command {
        let ran = Ran::of(&mut self.builder(&format!("{line} -o program")));
        assert_eq!((ran.status, &*ran.err), (0, ""), "ctgc build {line}");
        let mut command = Command::new(self.path("program"));
        command.current_dir(&self.0);
        command
    }

    /// With a copy of one file of the project as `name`.
    fn with_copy(path: impl AsRef<Path>, name: &str) -> Self {
        Self::new(&[(name, &std::fs::read_to_string(path).unwrap())])
    }
}

fn prints_its_output(path: &Path, flags: &str, variables: &[(&str, &str)]) {
    let name = path.file_name().unwrap().to_str().unwrap();
    let scratch = Scratch::with_copy(path, name);
    let ran = Ran::of(scratch.built(&format!("{name} {flags}")).envs(variables.iter().copied()));
    let expected = std::fs::read_to_string(path.with_extension("exp")).unwrap();
    assert_eq!((ran.status, ran.out, &*ran.err), (0, expected, ""), "{name} {flags}");
}

#[test]
#[ignore = "needs the collector's library"]
fn built_programs_print_their_output() {
    mercury_files("tests/built").par_iter().for_each(|path| prints_its_output(path, "", &[]));
}

#[test]
#[ignore = "needs the collector's library"]
fn last_calls_and_recursion_under_a_constructor_take_no_stack() {
    for flags in ["", "--no-reuse"] {
        prints_its_output(
            Path::new("tests/built/last_calls.m"),
            flags,
            &[("CTGC_STACK_LIMIT", "1")],
        );
    }
}

#[test]
#[ignore = "needs the collector's library"]
fn running_out_of_stack_or_memory_ends_with_a_message() {
    let scratch = Scratch::with_copy("tests/built/limits.m", "limits.m");
    let executable = scratch.built("limits.m").get_program().to_owned();
    for (argument, variable) in [("stack", "CTGC_STACK_LIMIT"), ("heap", "CTGC_HEAP_LIMIT")] {
        let ran = Ran::of(Command::new(&executable).arg(argument).env(variable, "256"));
        assert_eq!((ran.status, &*ran.out), (69, "222223\n"), "{}", ran.err);
        assert!(ran.err.contains("limit of 256 MiB") && ran.err.contains(variable), "{}", ran.err);
    }
}

#[test]
#[ignore = "needs the collector's library"]
fn a_token_keeps_no_garbage_alive() {
    let scratch = Scratch::with_copy("tests/built/held_token.m", "held_token.m");
    // Without optimisation, or with inlining, dead variables would stay on the stack too.
    let ran = Ran::of(scratch.builder("held_token.m").env("CFLAGS", "-O1 -fno-inline"));
    assert_eq!((ran.status, &*ran.err), (0, ""));
    let ran = Ran::of(Command::new(scratch.path("held_token")).env("CTGC_HEAP_LIMIT", "32"));
    assert_eq!((ran.status, &*ran.out), (0, "50\n"), "{}", ran.err);
}

/// The machine's own test programs have every kind of goal and pragma.
fn hlds_programs() -> Vec<(String, String)> {
    let read = |path: &Path| {
        let text = std::fs::read_to_string(path).unwrap();
        text.replace(":- hlds 1.", "").replace(":- hlds 2.", "")
    };
    let prelude = read(Path::new("machine/tests/prelude.hlds"));
    let entries = Path::new("machine/tests/programs").read_dir().unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .map(|it| (it.display().to_string(), format!(":- hlds 2.\n{prelude}{}", read(&it))))
        .collect()
}

#[test]
#[ignore = "needs the collector's library"]
fn hlds_is_built_to_do_and_count_what_the_machine_does() {
    hlds_programs().par_iter().for_each(|(name, text)| {
        let scratch = Scratch::new(&[("main.hlds", text)]);
        let machine = scratch.ctgc("run main.hlds --stats machine.json");
        let built = Ran::of(&mut scratch.built("main.hlds --stats built.json"));
        assert_eq!((built.status, built.out), (machine.status, machine.out), "{name}");
        let [machine, built] = ["machine.json", "built.json"].map(|file| {
            let counts: serde_json::Value = serde_json::from_str(&scratch.read(file)).unwrap();
            ["words_allocated", "words_reused"].map(|key| counts[key].as_u64().unwrap())
        });
        assert_eq!(built, machine, "{name}");
    });
}

#[test]
#[ignore = "needs the collector's library"]
fn a_false_claim_of_determinism_ends_with_a_message() {
    let source = format!(
        "{HELLO}main(!IO) :- ( if p(1) then io.nl(!IO) else true ).
        :- pred p(int::in) is semidet.\np(2)."
    );
    let scratch = Scratch::new(&[("hello.m", &source)]);
    let text = scratch.output("annotate hello.m");
    assert_eq!(text.matches("is semidet").count(), 1, "{text}");
    scratch.write("false.hlds", text.replace("is semidet", "is det"));
    let ran = Ran::of(&mut scratch.built("false.hlds"));
    assert_eq!((ran.status, &*ran.out), (69, ""), "{}", ran.err);
    assert!(ran.err.contains("hello.p/1") && ran.err.contains("fail"), "{}", ran.err);
}

fn with_c(code: &str) -> Scratch {
    let source = format!(
        "{HELLO}main(!IO) :- io.print_line(answer, !IO).\n:- func answer = int.
:- pragma foreign_proc(\"C\", answer = (N::out), [promise_pure], \"\n{code}\")."
    );
    Scratch::new(&[("hello.m", &source), ("given.m", ":- module hello.\nanswer = 7.")])
}

#[test]
#[ignore = "needs the collector's library"]
fn c_that_needs_the_internals_of_mmc_is_placed_and_can_be_replaced() {
    let scratch = with_c("MR_incr_hp(N, 2);");
    let ran = Ran::of(&mut scratch.builder("hello.m"));
    assert_eq!(ran.status, 1, "{}", ran.err);
    assert!(ran.err.contains("--> hello.m:9") && ran.err.contains("--clauses"), "{}", ran.err);
    assert!(!scratch.path("hello").exists());
    let ran = Ran::of(&mut scratch.built("hello.m --no-own-c"));
    assert!(ran.status == 69 && ran.err.contains("hello.answer/0"), "{}", ran.err);
    assert_eq!(Ran::of(&mut scratch.built("hello.m --clauses given.m")).out, "7\n");
}

#[test]
#[ignore = "needs the collector's library"]
fn a_module_that_only_c_imports_is_built() {
    let scratch = with_c("N = six();");
    scratch
        .write("hello.m", scratch.read("hello.m") + "\n:- pragma foreign_import_module(c, other).");
    scratch.write(
        "other.m",
        ":- module other. :- interface. :- implementation. :- func six = int. six = 6.
        :- pragma foreign_export(\"C\", six = out, \"six\").",
    );
    assert_eq!(Ran::of(&mut scratch.built("hello.m")).out, "6\n");
}

#[test]
#[ignore = "needs the collector's library"]
fn libraries_are_linked() {
    let scratch = with_c("int supplied(void); N = supplied();");
    scratch.write("supplied.c", "int supplied(void) { return 42; }");
    for line in ["cc -c supplied.c", "ar rc libsupplied.a supplied.o"] {
        let mut words = line.split(' ');
        let mut command = Command::new(words.next().unwrap());
        assert_eq!(Ran::of(command.args(words).current_dir(&scratch.0)).status, 0);
    }
    let ran = Ran::of(&mut scratch.builder("hello.m"));
    assert!(ran.status != 0 && ran.err.contains("--link-object"), "{}", ran.err);
    for flags in ["-L . -l supplied", "--link-object supplied.o"] {
        assert_eq!(Ran::of(&mut scratch.built(&format!("hello.m {flags}"))).out, "42\n");
    }
}

#[test]
#[ignore = "needs the collector's library"]
fn only_changed_files_are_compiled_again() {
    let scratch = Scratch::new(&[("cc.sh", "echo \"$@\" >> calls; exec cc \"$@\"")]);
    let compiled = |text: &str| {
        scratch.write("hello.m", format!("{HELLO}main(!IO) :- io.write_string(\"{text}\", !IO)."));
        scratch.write("calls", "");
        let mut command = scratch.command("build hello.m --cache-dir cache");
        let ran = Ran::of(
            command
                .env("CC", format!("sh {}", scratch.path("cc.sh").display()))
                .env("CFLAGS", STRICT),
        );
        assert_eq!((ran.status, &*ran.err), (0, ""));
        assert_eq!(Ran::of(&mut Command::new(scratch.path("hello"))).out, text);
        scratch.read("calls").matches(" -c ").count()
    };
    assert!(compiled("one") > 10);
    assert_eq!([compiled("one"), compiled("two")], [0, 1]);
}

#[test]
fn the_c_is_written_with_line_directives_and_replaces_no_other_file() {
    let scratch = Scratch::with_copy("examples/lists.m", "lists.m");
    for _ in 0..2 {
        scratch.output("build lists.m --emit-c c");
    }
    assert!(scratch.read("c/code.c").contains("#line 32 \"lists.m\""));
    assert!(!scratch.path("lists").exists());
    scratch.write("c/main.c", "mine");
    for line in ["build lists.m --emit-c c", "build lists.m -o lists.m"] {
        assert_eq!(scratch.ctgc(line).status, 1, "{line}");
    }
    assert_eq!((&*scratch.read("c/main.c"), &*scratch.read("lists.m")), ("mine", crate::LISTS));
}

#[test]
fn a_missing_compiler_is_named() {
    let scratch = Scratch::with_copy("examples/lists.m", "lists.m");
    let ran = Ran::of(scratch.command("build lists.m").env("CC", "no-such-compiler"));
    assert_eq!(ran.status, 1);
    assert!(ran.err.contains("cannot run the C compiler `no-such-compiler`"), "{}", ran.err);
}
