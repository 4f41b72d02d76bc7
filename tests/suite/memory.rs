//! Under `ulimit -d` of 2 GiB, small inputs work, and inputs past a limit are refused.

use std::fs::File;
use std::process::Command;

use crate::{LISTS, Ran, Scratch};

fn limited(scratch: &Scratch, line: &str) -> Ran {
    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -d 2097152 && exec \"$@\"", "sh", env!("CARGO_BIN_EXE_ctgc")]);
    scratch.isolate(&mut shell).args(line.split_whitespace()).env("CTGC_NO_CACHE", "1");
    Ran::of(&mut shell)
}

fn assert_refused(scratch: &Scratch, line: &str, status: i32, message: &str) {
    let ran = limited(scratch, line);
    assert!(ran.status == status && ran.err.contains(message), "{line}: {}", ran.err);
}

#[test]
fn small_inputs_work_with_any_number_of_jobs() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    for line in ["analyze lists.m --format json", "run lists.m"] {
        let expected = scratch.output(line);
        for jobs in [1, 4, 100_000] {
            let ran = limited(&scratch, &format!("{line} --jobs {jobs}"));
            assert_eq!((ran.status, &*ran.err, &ran.out), (0, "", &expected), "{line}, {jobs}");
        }
    }
}

#[test]
fn a_file_that_is_too_large_is_refused_unread() {
    let scratch = Scratch::new(&[("lists.m", LISTS)]);
    for (mebibytes, limit) in [(1100, "larger than 1024 MiB"), (900, "larger than 256 MiB")] {
        for (file, line) in [
            ("big.m", "check big.m"),
            ("big.hlds", "check big.hlds"),
            ("big.hlds.json", "check big.hlds.json"),
            ("big.m", "check lists.m --clauses big.m"),
            ("big.json", "analyze lists.m --baseline big.json"),
            ("big.json", "analyze lists.m --html page --profile big.json"),
        ] {
            File::create(scratch.path(file)).unwrap().set_len(mebibytes << 20).unwrap();
            assert_refused(&scratch, line, 1, limit);
        }
        File::create(scratch.path("big.summary.json")).unwrap().set_len(mebibytes << 20).unwrap();
        let ran = limited(&scratch, "status .");
        assert!(ran.status == 1 && ran.out.contains(limit), "{}", ran.out);
    }
}

#[test]
fn a_term_that_is_too_large_is_refused_and_the_next_is_read() {
    let list = "1,".repeat(3_100_000);
    let source = format!(
        ":- module m.\n:- interface.\n:- import_module list.\n:- func f = list(int).
        :- implementation.\nf = [{list}1].\n:- func g = int.\ng = nothing.\n"
    );
    let ran = limited(&Scratch::new(&[("m.m", &source)]), "check m.m");
    assert!(ran.status == 1 && ran.err.len() < 1000, "{:.1000}", ran.err);
    assert!(ran.err.contains("more than 3000000 subterms") && ran.err.contains("`nothing/0`"));
}

#[test]
fn a_program_that_grows_without_end_is_stopped_at_a_limit() {
    let program = |clause: &str| {
        format!(
            ":- module m.\n:- interface.\n:- import_module io.\n:- pred main(io::di, io::uo) is det.
            :- implementation.\n:- import_module int, list.
            main(!IO) :- io.write_int(f([]), !IO).\n:- func f(list(int)) = int.\n{clause}\n"
        )
    };
    let scratch = Scratch::new(&[
        ("stack.m", &program("f(L) = f(L) + 1.")),
        ("heap.m", &program("f(L) = f([1 | L]).")),
    ]);
    assert_refused(&scratch, "run stack.m", 69, "stack limit of 256 MiB");
    assert_refused(&scratch, "run heap.m", 69, "heap limit of 85 MiB");
}
