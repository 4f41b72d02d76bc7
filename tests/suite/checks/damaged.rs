//! Every command meets damaged input with a result or an error: no panic, caught or not.
//!
//! `CTGC_MUTANTS=N` tries N damaged files of each kind, in place of the usual few.

use std::fs::File;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Stdio;
use std::time::{Duration, Instant};

use ctgc::hlds::{self, Module, Origin, PredKind, PredName};
use ctgc::query::{Position, Question};
use ctgc::{Inputs, Program};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::Scratch;

const HLDS: &str = include_str!("damaged.hlds");
const MERCURY: &str = include_str!("damaged.m");

/// `FILE` stands for the damaged file, and `LINE` for one of its lines.
const COMMANDS: [&str; 16] = [
    "analyze FILE --cell-cache",
    "analyze FILE --format json --entry main/2 --cache-dir cache",
    "analyze FILE --format sarif --require-reuse main/2 --require-reuse swap/2",
    "analyze FILE --html page.html",
    "explain FILE:LINE",
    "query live FILE:LINE --entry main/2",
    "query aliases FILE:LINE --after",
    "query call FILE:LINE",
    "query callers swap/2 FILE",
    "graph calls FILE --imports",
    "graph aliases FILE:LINE",
    "graph type pair/0 FILE",
    "annotate FILE",
    "summarize FILE --out summaries",
    "run FILE --stack-limit 1 --heap-limit 1",
    "run FILE --no-reuse --stack-limit 1 --heap-limit 1",
];

/// A damaged program may well loop, so a run is stopped after this long. That is no failure.
const PATIENCE: Duration = Duration::from_secs(5);

/// The same choices in every run.
struct Dice(TestRng);

impl Dice {
    fn new() -> Self {
        Self(TestRng::deterministic_rng(RngAlgorithm::ChaCha))
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

fn mutants() -> usize {
    std::env::var("CTGC_MUTANTS").map_or(6, |count| count.parse().unwrap())
}

fn read(text: &str) -> Option<Vec<Module>> {
    hlds::text::read("seed.hlds".into(), text).ok().map(|document| document.modules)
}

/// Drops or repeats a line, or puts another word of the same kind in a word's place.
fn damage(text: &str, dice: &mut Dice) -> String {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let mut pieces: Vec<_> = text.split_inclusive('\n').collect();
    let line = dice.below(pieces.len());
    match dice.below(6) {
        0 => _ = pieces.remove(line),
        1 => pieces.insert(line, dice.pick(&pieces)),
        _ => {
            let words = text.as_bytes().chunk_by(|a, b| is_word(a) && is_word(b));
            pieces = words.map(|word| str::from_utf8(word).unwrap()).collect();
            let first = |at: usize| pieces[at].as_bytes()[0];
            let kind = |at| (first(at).is_ascii_digit(), first(at).is_ascii_uppercase());
            let words: Vec<_> = (0..pieces.len()).filter(|&at| is_word(&first(at))).collect();
            let place = dice.pick(&words);
            let alike: Vec<_> = words.into_iter().filter(|&at| kind(at) == kind(place)).collect();
            pieces[place] = pieces[dice.pick(&alike)];
        }
    }
    pieces.concat()
}

/// Gives some procedures any origin, which may name a procedure or a module that is not there.
fn with_other_origins(dice: &mut Dice) -> Vec<Module> {
    let mut modules = read(HLDS).unwrap();
    let procs = &mut modules[0].procs;
    let absent = ["seed", "nowhere"].map(|it| PredName::new(PredKind::Pred, it, "p", 2).mode(0));
    let names: Vec<_> = procs.iter().map(|proc| proc.name).chain(absent).collect();
    for _ in 0..=dice.below(6) {
        let (place, other) = (dice.below(procs.len()), dice.pick(&names));
        let origins = [Origin::Lambda(other), Origin::Clone(other), Origin::Instance(other)];
        procs[place].origin = dice.pick(&origins);
    }
    modules
}

/// The status and the messages of a command; no status if a signal ended it.
fn outcome(scratch: &Scratch, line: &str) -> (Option<i32>, String) {
    let (mut command, start) = (scratch.command(line), Instant::now());
    command.stdin(Stdio::null()).stdout(Stdio::null());
    let mut child =
        command.stderr(File::create(scratch.path("messages")).unwrap()).spawn().unwrap();
    while line.starts_with("run") && child.try_wait().unwrap().is_none() {
        if start.elapsed() > PATIENCE {
            child.kill().unwrap();
            child.wait().unwrap();
            return (Some(0), scratch.read("messages"));
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    (child.wait().unwrap().code(), scratch.read("messages"))
}

/// Runs every command on the file, and gives their statuses.
fn drive(file: &str, text: &str, line: usize) -> [i32; COMMANDS.len()] {
    let scratch = Scratch::new(&[(file, text)]);
    COMMANDS.map(|command| {
        let command = command.replace("FILE", file).replace("LINE", &line.to_string());
        let (status, messages) = outcome(&scratch, &command);
        let is_orderly = matches!(status, Some(0 | 1 | 69 | 70))
            && !["panicked", "a bug in ctgc"].iter().any(|sign| messages.contains(sign));
        assert!(is_orderly, "ctgc {command} ended with {status:?}:\n{messages}\n{text}");
        status.unwrap()
    })
}

fn line_of(text: &str, goal: &str) -> usize {
    1 + text.lines().position(|line| line.contains(goal)).unwrap()
}

/// A line of the seed that has a call.
fn some_call(seed: &str, dice: &mut Dice) -> usize {
    let is_call =
        |line: &str| ["swap(", "map(", "copy(", "turn("].iter().any(|it| line.contains(it));
    let lines = seed.lines().zip(1..).filter(|(line, _)| is_call(line) && !line.contains(" is "));
    dice.pick(&Vec::from_iter(lines.map(|(_, number)| number)))
}

#[test]
fn the_undamaged_files_pass_every_command_but_the_check_of_reuse() {
    for (file, text) in [("seed.hlds", HLDS), ("seed.m", MERCURY)] {
        let expected = COMMANDS.map(|command| i32::from(command.contains("--require-reuse")));
        assert_eq!(drive(file, text, line_of(text, "swap(Q, U)")), expected, "{file}");
    }
}

#[test]
fn damaged_hlds() {
    let mut dice = Dice::new();
    for _ in 0..mutants() {
        // What cannot be read never gets to a command, and is the concern of the reader's own tests.
        let damaged = std::iter::repeat_with(|| damage(HLDS, &mut dice));
        let text = damaged.into_iter().find(|text| text != HLDS && read(text).is_some()).unwrap();
        drive("seed.hlds", &text, some_call(HLDS, &mut dice));
    }
}

#[test]
fn damaged_origins() {
    let mut dice = Dice::new();
    for _ in 0..mutants() {
        let (modules, line) = (with_other_origins(&mut dice), some_call(HLDS, &mut dice));
        match dice.below(2) {
            0 => drive("seed.hlds", &hlds::text::write(&modules), line),
            _ => drive("seed.hlds.json", &hlds::json::write(&modules), line),
        };
    }
}

#[test]
fn damaged_mercury() {
    let mut dice = Dice::new();
    for _ in 0..mutants() {
        drive("seed.m", &damage(MERCURY, &mut dice), some_call(MERCURY, &mut dice));
    }
}

/// Asks the library all that the commands ask of it, but to run the program. Says whether the inputs
/// were free of errors.
fn ask_everything(inputs: &Inputs, file: &str, text: &str, dice: &mut Dice) -> bool {
    let program = Program::load(inputs).unwrap();
    let mut options = ctgc::Options::default();
    options.cell_cache = dice.below(2) == 0;
    let analysis = program.analyze(&options);
    let procs = program.modules().into_iter().flat_map(|module| module.procs);
    let procs: Vec<_> = procs.map(|proc| proc.name).collect();
    analysis.report_from(&procs).to_string();
    analysis.check_in_place(&procs);
    analysis.explain_all();
    hlds::text::write(&analysis.annotated_program());
    analysis.summaries().iter().for_each(|summary| _ = summary.to_json());
    for _ in 0..4 {
        let line = 1 + dice.below(text.lines().count());
        let at: Position = format!("{file}:{line}").parse().unwrap();
        _ = analysis.explain(&at);
        for question in [Question::live(at.clone()).entry("main/2"), Question::call(at)] {
            _ = program.query(&question, &options, None);
        }
    }
    let mut messages = program.diagnostics().iter().map(|it| program.render(it));
    assert!(!messages.any(|message| message.contains("a bug in ctgc")), "{text}");
    assert_eq!(program.internal_errors(), [], "{text}");
    !program.has_errors()
}

/// Without a process for each command, many more files can be tried.
#[test]
fn damaged_files_in_the_library() {
    let annotated = Scratch::new(&[("seed.m", MERCURY)]).output("annotate seed.m");
    let tour = include_str!("../../formats/1/tour.hlds");
    let seeds = [("a.hlds", HLDS), ("a.hlds", &annotated), ("a.hlds", tour), ("a.m", MERCURY)];
    let (mut dice, mut valid) = (Dice::new(), 0);
    for _ in 0..5 * mutants() {
        let damaged = seeds.map(|(file, seed)| (file, damage(seed, &mut dice)));
        let origins = ("a.hlds", hlds::text::write(&with_other_origins(&mut dice)));
        for (file, text) in damaged.into_iter().chain([origins]) {
            let inputs = Inputs::new().text(file, &*text);
            let ask = AssertUnwindSafe(|| ask_everything(&inputs, file, &text, &mut dice));
            valid += usize::from(catch_unwind(ask).unwrap_or_else(|_| panic!("for\n{text}")));
        }
    }
    assert!(valid >= mutants(), "only {valid} damaged files were still valid");
}

#[test]
fn an_impossible_origin_is_an_error_that_costs_its_procedure() {
    let (swap, lambda) = ("is det exported vars A", "lambda in pred main/2");
    for (old, new, message) in [
        (swap, "is det lambda in pred nowhere.p/1 vars A", "`pred nowhere.p/1` is not defined"),
        (
            swap,
            "is det clone of pred swap/2 vars A",
            "the origin leads back to the procedure itself",
        ),
        (
            swap,
            "is det clone of pred copy/2 vars A",
            "the origin leads back to the procedure itself",
        ),
        (swap, "is det instance of pred copy/2 vars A", "`pred seed.copy/2` is not a method"),
        (swap, "is det lambda in pred inner/2 vars A", "that is not a lambda itself"),
        (lambda, "clone of pred nowhere.p/1", "`pred nowhere.p/1` is not defined"),
    ] {
        let text = HLDS.replacen(old, new, 1);
        let program = Program::load(&Inputs::new().text("seed.hlds", &*text)).unwrap();
        let first = &program.diagnostics()[0];
        assert!(first.message.contains(message), "{first}");
        assert_eq!(first.span.line as usize, line_of(&text, new));
        let report = program.analyze(&Default::default()).report();
        assert_eq!(report.procedures.iter().find(|it| it.name == "map").unwrap().direct.len(), 1);
        assert_eq!(drive("seed.hlds", &text, line_of(&text, "Old => pair")), [1; COMMANDS.len()]);
    }
}

#[test]
fn a_clone_of_a_clone_is_a_clone_of_the_first_original() {
    let text = HLDS.replace("lambda in pred main/2", "clone of pred copy/2");
    let modules = crate::load(&Inputs::new().text("seed.hlds", text)).modules();
    let origin = |name: &str| {
        modules[0].procs.iter().find(|proc| &*proc.name.pred().name == name).unwrap().origin
    };
    assert_eq!(origin("inner"), origin("copy"));
}
