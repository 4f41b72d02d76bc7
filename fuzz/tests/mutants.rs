//! Runs each fuzz target on changed copies of the project's sample files, the same on every run.
//!
//! `CTGC_FUZZ_CASES=N` tries N copies for each target, and `CTGC_FUZZ_SEED=N` tries other ones.

use std::panic::catch_unwind;
use std::path::Path;

use fastrand::Rng;

const DEFAULT_CASES: u64 = 120;

/// Text at the limits of a lexer, or that opens something and never closes it.
#[rustfmt::skip]
const AWKWARD: &[&str] = &[
    "0", "-1", "255", "4294967295", "9223372036854775808", "1e999", "0x", "0'", "null", "\"\"", "[]",
    "{}", "(", ")", "[", "{", "\"", "'", "`", "\\", "/*", ".", ",", "!", "_", "\0", "\r", "é", "\u{feff}",
];

#[test]
fn mercury() {
    let folders =
        ["examples", "frontend/tests/errors", "frontend/tests/programs", "tests/cases/safety"];
    fuzz(ctgc_fuzz::mercury, ".m", &folders);
}

#[test]
fn hlds_text() {
    let folders = ["examples", "machine/tests/wrong", "tests/formats/1", "tests/formats/2"];
    fuzz(ctgc_fuzz::hlds_text, ".hlds", &folders);
}

#[test]
fn hlds_json() {
    fuzz(ctgc_fuzz::hlds_json, ".hlds.json", &["tests/formats/1", "tests/formats/2"]);
}

#[test]
fn summary() {
    fuzz(ctgc_fuzz::summary, ".summary.json", &["tests/formats/1", "tests/formats/2"]);
}

fn fuzz(target: fn(&[u8]) -> bool, ending: &str, folders: &[&str]) {
    let samples: Vec<_> = folders.iter().flat_map(|folder| samples_in(folder, ending)).collect();
    let cases = setting("CTGC_FUZZ_CASES").unwrap_or(DEFAULT_CASES);
    let mut rng = Rng::with_seed(setting("CTGC_FUZZ_SEED").unwrap_or(0));

    let mut accepted = 0;
    for _ in 0..cases {
        let mut mutant = pick(&samples, &mut rng).clone();
        for _ in 0..*pick(&[1, 1, 2, 4], &mut rng) {
            let donor = pick(&samples, &mut rng);
            mutate(&mut mutant, donor, &mut rng);
        }
        let Ok(is_accepted) = catch_unwind(|| target(&mutant)) else {
            let saved = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("mutant{ending}"));
            std::fs::write(&saved, mutant).unwrap();
            panic!("the input is saved as {}", saved.display());
        };
        accepted += u64::from(is_accepted);
    }
    // A run in which the reader refused everything has not tested the passes behind the reader.
    println!("{accepted} of {cases} {ending} files were accepted");
    assert!(cases / 50 < accepted && accepted < cases);
}

fn setting(variable: &str) -> Option<u64> {
    std::env::var(variable).ok().map(|value| value.parse().expect(variable))
}

/// The contents of the files with this ending, in the order of their names.
fn samples_in(folder: &str, ending: &str) -> Vec<Vec<u8>> {
    let entries = Path::new("..").join(folder).read_dir().expect(folder);
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.to_string_lossy().ends_with(ending));
    paths.sort();
    assert!(!paths.is_empty(), "{folder} has no {ending} file");
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

fn pick<'a, T>(items: &'a [T], rng: &mut Rng) -> &'a T {
    &items[rng.usize(..items.len())]
}

/// Makes one change to `bytes`, which may bring in a line of `donor`.
fn mutate(bytes: &mut Vec<u8>, donor: &[u8], rng: &mut Rng) {
    if bytes.is_empty() {
        return;
    }
    let offset = rng.usize(..bytes.len());
    match rng.u8(..12) {
        0 => bytes[offset] = rng.u8(..),
        1 => bytes.truncate(offset),
        2 => _ = bytes.splice(offset..offset, pick(AWKWARD, rng).bytes()),
        3..6 => *bytes = with_line_changed(bytes, donor, rng),
        _ => *bytes = with_token_changed(bytes, rng),
    }
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

fn with_line_changed(bytes: &[u8], donor: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut changed = lines(bytes);
    let line = rng.usize(..changed.len());
    let other = rng.usize(..changed.len());
    match rng.u8(..4) {
        0 => _ = changed.remove(line),
        1 => changed.swap(line, other),
        2 => changed.insert(line, changed[line]),
        _ => changed.insert(line, *pick(&lines(donor), rng)),
    }
    changed.concat()
}

/// Usually puts a name, a variable or a number in the place of another, which keeps the syntax.
fn with_token_changed(bytes: &[u8], rng: &mut Rng) -> Vec<u8> {
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let kind = |word: &[u8]| (word[0].is_ascii_digit(), word[0].is_ascii_uppercase());
    let mut tokens: Vec<_> = bytes.chunk_by(|a, b| is_in_word(a) && is_in_word(b)).collect();
    let words: Vec<_> = (0..tokens.len()).filter(|&at| is_in_word(&tokens[at][0])).collect();
    let Some(&place) = rng.choice(&words) else { return bytes.to_owned() };

    let candidates = words.iter().map(|&at| tokens[at]);
    let alike: Vec<_> = candidates.filter(|word| kind(word) == kind(tokens[place])).collect();
    tokens[place] = match rng.u8(..5) {
        0 => pick(AWKWARD, rng).as_bytes(),
        _ => alike[rng.usize(..alike.len())],
    };
    tokens.concat()
}
