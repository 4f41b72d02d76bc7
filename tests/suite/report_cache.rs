//! The report cache: a report that is made from kept results equals a whole run's, and costs only
//! what changed.

use std::fs;

use ctgc::{Cache, Inputs, Options, Program, Progress, Translated};

use crate::Scratch;
use crate::edits::{Imports, Project, seeds};

/// Makes a report through the cache, checks it against a fresh run's, and says how much was
/// translated.
fn cost(scratch: &Scratch, inputs: &Inputs, options: &Options) -> Translated {
    let cache = Cache::new(scratch.path("cache"));
    let mut kept = cache.report(inputs, options, &Progress::default()).unwrap();
    let program = Program::load(inputs).unwrap();
    let fresh = program.analyze(options).report();
    kept.report.work = fresh.work;
    assert_eq!(kept.report.to_string(), fresh.to_string());
    assert_eq!((&kept.report, &kept.diagnostics[..]), (&fresh, program.diagnostics()));
    for diagnostic in &kept.diagnostics {
        assert_eq!(kept.render(diagnostic), program.render(diagnostic));
    }
    assert!(kept.cache_error.is_none());
    kept.translated
}

/// Edits of code that other modules clone or call through a method, and of what they are translated
/// against: types, instances, pragmas, imports, modes and names.
const BASE_EDITS: [(&str, &str); 13] = [
    ("cell(int, int).", "cell(left :: int, right :: int)."),
    (":- func cells(", ":- type spare ---> spare(cell).\n:- func spare = int.\n:- func cells("),
    ("sum([]) = 0.", "sum([]) = 0.\n:- instance spins(int) where [ spin(N) = N ]."),
    ("join([], Ys) = Ys.", ":- pragma memo(join/2).\njoin([], Ys) = Ys."),
    (":- import_module int.", ":- import_module int, map."),
    (":- func sum(", ":- pred each(int::in) is det.\n:- func sum("),
    (
        ":- pred turn(list(cell)::in, list(cell)::out) is det.",
        ":- pred turn(list(cell), list(cell)).\n:- mode turn(in, in) is semidet.\n:- mode turn(in, out) is det.",
    ),
    ("P(X, Y), P(Y, Z))", "P(X, Z))"),
    ("Zs = backwards(Ys, [])", "Zs = backwards(Ys, Xs)"),
    ("[Y | Ys]) :- P(X, Y), all", "[X | Ys]) :- all"),
    ("spin(cell(X, Y)) = cell(Y, X + 2)", "spin(C) = C"),
    ("[spin(X) | spin_all(Xs)]", "[X | spin_all(Xs)]"),
    ("twice(P, Xs, Zs) :-", "% Lines move.\n\ntwice(P, Xs, Zs) :-"),
];

/// The files of a project after each of some random edits, and what to analyse them with.
pub fn history(seed: u64, edits: usize) -> (Vec<Vec<(String, String)>>, &'static str, Options) {
    let imports = [Imports::Lower, Imports::Cyclic][seed as usize % 2];
    let mut project = Project::new(seed, 5, imports);
    project.imports_ahead = seed.is_multiple_of(3);
    let mut options = Options::default();
    options.max_versions = [8, 3][seed as usize % 3 % 2];
    let mut is_on = [false; BASE_EDITS.len()];
    let states = (0..edits).map(|_| {
        let mut files = project.files();
        let (_, base) = files.iter_mut().find(|(name, _)| name == "base.m").unwrap();
        for ((from, to), _) in BASE_EDITS.iter().zip(is_on).filter(|&(_, is_on)| is_on) {
            assert!(base.contains(from));
            *base = base.replace(from, to);
        }
        match project.random.below(2 * BASE_EDITS.len()) {
            edit if edit < BASE_EDITS.len() => is_on[edit] ^= true,
            _ => _ = project.edit(),
        }
        files
    });
    (states.collect(), if (seed / 2).is_multiple_of(2) { "src" } else { "src/main.m" }, options)
}

#[test]
fn kept_results_equal_fresh_ones_through_random_edits() {
    let mut costs = Vec::new();
    for seed in seeds(4) {
        let scratch = Scratch::new(&[]);
        let (states, named, options) = history(seed, 22);
        let inputs = Inputs::new().path(scratch.path(named));
        for files in states {
            files.iter().for_each(|(name, text)| scratch.write(&format!("src/{name}"), text));
            costs.push(cost(&scratch, &inputs, &options));
        }
    }
    let share = |test: fn(&Translated) -> bool| {
        100 * costs.iter().filter(|it| test(it)).count() / costs.len()
    };
    assert!(share(|cost| *cost == Translated::Files(1)) > 10, "{costs:?}");
    assert!(share(|cost| matches!(cost, Translated::Files(2..))) > 15, "{costs:?}");
    assert!(share(|cost| *cost == Translated::Everything) < 15, "{costs:?}");
}

/// Each step is a file, a part of its text and what replaces that part, and how many files are redone.
#[test]
fn a_changed_declaration_costs_the_files_that_use_it() {
    let module = |name: &str, imports: &str, interface: &str, rest: &str| {
        let text = format!(
            ":- module {name}.\n:- interface.\n:- import_module {imports}.\n{interface}\n:- implementation.\n{rest}\n"
        );
        (format!("src/{name}.m"), text)
    };
    let scratch = Scratch::new(&[]);
    for (file, text) in [
        module(
            "deep",
            "int",
            ":- type core. :- inst turner == (func(in) = out is det).",
            ":- type core ---> core(int, int). :- type info ---> deep_info.",
        ),
        module(
            "shapes",
            "deep",
            ":- type box ---> box(inside :: core, int). :- type dot ---> dot(int, int).
            :- typeclass holds(A, B) <= (A -> B) where [ func held(A) = B ].
            :- func twice((func(dot) = dot)::in(turner), dot::in) = (dot::out) is det.",
            "twice(F, D) = F(F(D)).",
        ),
        module(
            "boxes",
            "shapes",
            ":- func swap(box, box) = box.",
            "swap(A, B) = A ^ inside := B ^ inside.",
        ),
        module(
            "dots",
            "deep, shapes",
            ":- func flip(dot) = dot.",
            ":- type info ---> info. flip(dot(X, Y)) = dot(Y, X).",
        ),
        module("loops", "dots, shapes", ":- func round(dot) = dot.", "round(D) = twice(flip, D)."),
        module(
            "holder",
            "int, shapes",
            ":- instance holds(int, dot).",
            ":- instance holds(int, dot) where [ held(N) = dot(N, N) ].",
        ),
        module(
            "asks",
            "holder, shapes",
            ":- pred ask(int::in) is semidet.",
            "ask(N) :- held(N) = held(N).",
        ),
        module("outer", "int", ":- include_module inner.", "secret(N, {N, N})."),
        module(
            "outer.inner",
            "int",
            ":- func tell(int) = int.",
            "tell(N) = M :- secret(N, {M, _}).",
        ),
    ] {
        scratch.write(&file, text);
    }
    let inputs = Inputs::new().path(scratch.path("src"));
    cost(&scratch, &inputs, &Options::default());
    for (module, from, to, files) in [
        // A private type, though another module has one of that name.
        ("deep", "deep_info", "deep_info(int, int)", 1),
        ("shapes", ":- type dot", ":- type unused ---> unused. :- type dot", 1),
        ("dots", "deep, shapes", "deep, int, shapes", 1),
        // The hidden definition of a type, which `boxes` holds but never names.
        ("deep", "core(int, int)", "core(int, int, int)", 3),
        ("deep", "out is det", "out is semidet", 3),
        ("deep", "out is semidet", "out is det", 3),
        // A new name makes a call in another module ambiguous.
        ("shapes", ":- type dot", ":- func flip(dot) = dot. :- type dot", 3),
        ("holder", "holds(int, dot)", "holds(int, {int, int})", 3),
        // An inferred signature, which a sub-module sees.
        ("outer", "{N, N}", "{N, N, N}", 2),
        // A missing import silences the faults of all that depend on its importer.
        ("dots", "deep, int, shapes", "deep, nowhere, shapes", 2),
    ] {
        let file = format!("src/{module}.m");
        assert!(scratch.read(&file).contains(from));
        scratch.write(&file, scratch.read(&file).replace(from, to));
        assert_eq!(cost(&scratch, &inputs, &Options::default()), Translated::Files(files), "{to}");
    }
    scratch.write("src/nowhere.m", ":- module nowhere.\n");
    assert_eq!(cost(&scratch, &inputs, &Options::default()), Translated::Files(3));
    fs::remove_file(scratch.path("src/boxes.m")).unwrap();
    assert_eq!(cost(&scratch, &inputs, &Options::default()), Translated::Files(0));
}

const LOWER: &str = "\
:- module lower.
:- interface.
:- type cell ---> cell(int, int).
:- pred make(int::in, cell::out, cell::out) is det.
:- func turn(cell) = cell.
:- func spare(cell) = cell.
:- implementation.
make(N, A, B) :- A = cell(N, 1), B = cell(N, 2).
turn(cell(X, Y)) = cell(Y, X).
spare(cell(X, _)) = cell(X, X).
";

const UPPER: &str = "\
:- module upper.
:- interface.
:- import_module lower.
:- pred use(int::in, cell::out, cell::out) is det.
:- implementation.
use(N, turn(Spent), Kept) :- make(N, Spent, Kept).
";

#[test]
fn an_edit_costs_the_files_that_it_affects() {
    let scratch = Scratch::new(&[("lib/lower.m", LOWER), ("app/upper.m", UPPER)]);
    let inputs = Inputs::new().path(scratch.path("app/upper.m")).include(scratch.path("lib"));
    let after = |file: &str, text: &str| {
        scratch.write(file, text);
        cost(&scratch, &inputs, &Options::default())
    };
    let lower = "lib/lower.m";
    let upper = "app/upper.m";
    let helper = format!("{LOWER}:- func helper = int.\nhelper = 1.\n");
    let steps = [
        (lower, LOWER.to_owned(), Translated::Everything),
        (lower, LOWER.to_owned(), Translated::Nothing),
        // The same size, and perhaps the same time.
        (lower, LOWER.replace("N, 2", "N, 3"), Translated::Files(1)),
        (lower, helper, Translated::Files(1)),
        (lower, LOWER.replace("B = cell(N, 2)", "B = A"), Translated::Files(2)),
        (lower, LOWER.to_owned(), Translated::Files(2)),
        // An imported function is reached for the first time, and then no longer.
        (upper, UPPER.replace("turn(Spent)", "spare(turn(Spent))"), Translated::Files(2)),
        (upper, UPPER.to_owned(), Translated::Files(2)),
        (upper, UPPER.replace("turn(", "trun("), Translated::Files(2)),
        (upper, UPPER.replace("turn(", "trun("), Translated::Nothing),
        (upper, UPPER.to_owned(), Translated::Files(2)),
        (lower, LOWER.replace("cell(int, int)", "cell(int, int) ; none"), Translated::Files(2)),
        (lower, LOWER.to_owned(), Translated::Files(2)),
        // A new file beside the importer hides the module, once it declares that name.
        ("app/other.m", ":- module other.\n".to_owned(), Translated::Files(0)),
        ("app/other.m", LOWER.replace("B = cell(N, 2)", "B = A"), Translated::Files(2)),
    ];
    for (step, (file, text, expected)) in steps.iter().enumerate() {
        assert_eq!(after(file, text), *expected, "step {step}");
    }
}

#[test]
fn a_lost_record_or_manifest_costs_one_whole_run() {
    let scratch = Scratch::new(&[("src/lower.m", LOWER), ("src/upper.m", UPPER)]);
    let inputs = Inputs::new().path(scratch.path("src"));
    let options = Options::default();
    cost(&scratch, &inputs, &options);
    let files = scratch.path("cache").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut costs = Vec::new();
    for file in Vec::from_iter(files) {
        fs::remove_file(file).unwrap();
        costs.push(cost(&scratch, &inputs, &options));
        assert_eq!(cost(&scratch, &inputs, &options), Translated::Nothing);
    }
    assert!(costs.iter().filter(|&&cost| cost == Translated::Everything).count() >= 3, "{costs:?}");
}

#[test]
fn advice_follows_the_private_names_of_other_modules() {
    let foreign = ":- pragma foreign_proc(\"C\", p, [promise_pure], \"\").";
    // With foreign code, the fault in the clause is only a note.
    for pragma in ["", foreign] {
        let top = format!(
            ":- module top.\n:- interface.\n:- pred p is det.\n:- implementation.
            :- import_module lower.\np :- helper(1).\n{pragma}\n"
        );
        let scratch = Scratch::new(&[("src/top.m", &top)]);
        let inputs = Inputs::new().path(scratch.path("src"));
        let both = Translated::Files(2);
        for (name, expected) in
            [("helper", Translated::Everything), ("other", both), ("helper", both)]
        {
            scratch.write(
                "src/lower.m",
                format!("{LOWER}:- pred {name}(int::in) is det.\n{name}(_).\n"),
            );
            assert_eq!(cost(&scratch, &inputs, &Options::default()), expected, "{name}");
        }
        // The module with the private name is kept, and must be read all the same.
        scratch.write("src/top.m", top.replace("helper(1)", "true"));
        cost(&scratch, &inputs, &Options::default());
        scratch.write("src/top.m", &top);
        assert_eq!(cost(&scratch, &inputs, &Options::default()), Translated::Files(1));
        let program = Program::load(&inputs).unwrap();
        assert!(program.render(&program.diagnostics()[0]).contains("does not export it"));
    }
}

#[test]
fn a_file_that_was_not_read_counts_by_what_it_declares_and_not_by_its_time() {
    let scratch = Scratch::new(&[("app/upper.m", UPPER), ("lib/lower.m", LOWER)]);
    let inputs = Inputs::new().path(scratch.path("app/upper.m")).include(scratch.path("lib"));
    let costs =
        [("loser", "cell(N, 2)"), ("loser", "A"), ("lower", "A")].map(|(module, second)| {
            scratch
                .write("app/other.m", LOWER.replace("lower", module).replace("cell(N, 2)", second));
            let file = fs::File::open(scratch.path("app/other.m")).unwrap();
            file.set_modified(std::time::UNIX_EPOCH).unwrap();
            cost(&scratch, &inputs, &Options::default())
        });
    assert_eq!(costs, [Translated::Everything, Translated::Nothing, Translated::Files(2)]);
}

#[test]
fn a_stray_copy_stays_left_out_through_edits() {
    let files = [("src/a_copy.m", LOWER), ("src/lower.m", LOWER), ("src/upper.m", UPPER)];
    let scratch = Scratch::new(&files);
    let inputs = Inputs::new().path(scratch.path("src"));
    let options = Options::default();
    cost(&scratch, &inputs, &options);
    for (file, files_translated) in [("src/a_copy.m", 1), ("src/lower.m", 2)] {
        scratch.write(file, LOWER.replace("cell(N, 2)", "A"));
        assert_eq!(cost(&scratch, &inputs, &options), Translated::Files(files_translated));
    }
}
