//! Control characters in the input never reach standard output or standard error.

use crate::Scratch;

const SOURCE: &str = "\
:- module 'm\\x1b\\[31m'.
:- interface.
:- type t ---> 'c\\x9b\\\\x7f\\'(int, int).
:- pred 'p\\x1b\\[31m\\a\\r'(t::in, t::out) is det.
:- implementation.
'p\\x1b\\[31m\\a\\r'('c\\x9b\\\\x7f\\'(A, B), 'c\\x9b\\\\x7f\\'(B, A)). % \x1b[31m\u{9b}
:- func f = int.
f = 'x\\x1b\\[31m'. % \x1b[31m\u{9b}
";

const FILE: &str = "f\x1b[31m.m";

/// Standard output and standard error together.
fn printed(scratch: &Scratch, line: &str) -> String {
    let ran = scratch.ctgc(&line.replace("FILE", FILE));
    ran.out + &ran.err
}

fn has_control(text: &str) -> bool {
    text.contains(|c: char| c.is_control() && c != '\n' && c != '\t')
}

#[test]
fn every_command_escapes_them() {
    let scratch = Scratch::new(&[(FILE, SOURCE)]);
    for line in [
        "analyze FILE",
        "analyze FILE --format json",
        "analyze FILE --format sarif",
        "analyze FILE --require-reuse FILE",
        "analyze FILE --baseline FILE",
        "analyze FILE --html /dev/stdout",
        "annotate FILE",
        "annotate FILE --format json",
        "check FILE --format json",
        "deps FILE --out out",
        "explain FILE:6",
        "graph calls FILE",
        "query live FILE:6",
        "run FILE",
        "summarize FILE --out out",
        "status out/FILE",
    ] {
        let text = printed(&scratch, line);
        assert!(text.contains("\\u001b") && !has_control(&text), "{line}: {text:?}");
    }
    scratch.write(FILE, SOURCE.replace("B, A", "A, A"));
    let status = printed(&scratch, "status out");
    assert!(status.starts_with("m\\u001b[31m: invalid") && !has_control(&status), "{status:?}");
}

#[test]
fn colour_lets_none_of_them_through() {
    let scratch = Scratch::new(&[(FILE, SOURCE)]);
    for line in ["analyze FILE", "explain FILE:6", "check FILE", "check FILE --format FILE"] {
        let mut command = scratch.command(&line.replace("FILE", FILE));
        let output = command.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1").output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        // The label of a message is in our own red.
        let text = text.replace("\x1b[31merror:", "");
        assert!(!text.contains("\x1b[31m") && !text.contains('\u{9b}'), "{line}: {text:?}");
    }
}

#[test]
fn json_keeps_its_meaning() {
    let ran = Scratch::new(&[(FILE, SOURCE)]).ctgc(&format!("analyze {FILE} --format json"));
    let report: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    let procedure = &report["procedures"][0];
    assert_eq!(procedure["name"], "p\x1b[31m\x07\r");
    assert!(procedure["direct"][0]["functor"].as_str().unwrap().contains("c\u{9b}\x7f"));
}
