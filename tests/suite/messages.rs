//! Which diagnostics are shown, and in what order.

use crate::{Scratch, adding_module};

fn titles(err: &str) -> Vec<&str> {
    err.lines()
        .filter(|line| ["error", "warning", "note"].iter().any(|it| line.starts_with(it)))
        .collect()
}

#[test]
fn a_missing_module_is_one_error() {
    let scratch = Scratch::new(&[
        ("a.m", &adding_module("a", 1, &["absent"])),
        ("b.m", &adding_module("b", 1, &["absent", "a"])),
        ("c.m", &adding_module("c", 1, &["b"]).replace("b.value", "b.value + wrong")),
        ("unrelated.m", &adding_module("unrelated", 1, &[]).replace("= 1.", "= \"1\".")),
    ]);
    for line in [
        "check .",
        "analyze . --format json --cache-dir cache",
        "analyze . --format json --cache-dir cache",
    ] {
        let ran = scratch.ctgc(line);
        let wanted = [
            "error: cannot find module `absent`",
            "error: type error: this literal has the wrong type",
        ];
        assert_eq!((ran.status, titles(&ran.err)), (1, wanted.to_vec()), "{line}");
        assert!(ran.err.contains("2 modules import it"));
    }
}

#[test]
fn what_the_embedded_library_lacks_is_one_message_with_its_cure() {
    let hashing = |name| {
        adding_module(name, 1, &[]).replace("int.\nvalue = 1", "int, string.\nvalue = hash2(\"\")")
    };
    let scratch = Scratch::new(&[
        ("a.m", &hashing("a")),
        ("b.m", &hashing("b")),
        ("c.m", &adding_module("c", 1, &["bitmap", "term"])),
        ("d.m", &adding_module("d", 1, &["bitmap"])),
    ]);
    let ran = scratch.ctgc("analyze .");
    assert_eq!(titles(&ran.err), ["error: the embedded library lacks the module `bitmap`"]);
    for part in [
        "lacks the module `term`, used at ./c.m:7",
        "lacks `string.hash2/1`, used at ./a.m:8",
        "ctgc stdlib fetch",
        "--stdlib",
    ] {
        assert_eq!(ran.err.matches(part).count(), 1, "{part}: {}", ran.err);
    }
    assert_eq!((ran.status, ran.out.lines().count()), (1, 1));
}

#[test]
fn messages_past_the_twentieth_are_counted() {
    let clauses: String = (0..25).map(|n| format!(":- func f{n} = int.\nf{n} = zzz.\n")).collect();
    let scratch = Scratch::new(&[("a.m", &format!(":- module a.\n:- implementation.\n{clauses}"))]);
    let err = scratch.ctgc("check a.m").err;
    assert_eq!(
        titles(&err)[20..],
        ["note: 5 more messages are left out; --all-messages shows all"]
    );
    for line in ["check a.m --all-messages", "analyze a.m --all"] {
        assert_eq!(titles(&scratch.ctgc(line).err).len(), 25, "{line}");
    }
    let short = scratch.ctgc("analyze a.m --format short");
    assert_eq!(
        short.err.lines().filter(|it| it.starts_with("a.m:") && it.contains(": error: ")).count(),
        25
    );
    assert!(short.out.starts_with("a.m:3:1: opaque: f0/0"), "{}", short.out);
}
