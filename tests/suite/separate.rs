//! Separate analysis: every step leaves a correct program, and the last leaves the best one.

use ctgc::hlds::text;
use ctgc::registry::{Standing, Status};
use ctgc::report::IndirectSite;
use ctgc::{Inputs, Options, Program};
use serde_json::Value;

use crate::edits::{Imports, Project, seeds};
use crate::{Scratch, load, snapshot};

/// A project in a folder, whose summaries are in `out`.
struct Build {
    scratch: Scratch,
    project: Project,
    /// The annotated code from each module's last step.
    code: std::collections::BTreeMap<String, ctgc::hlds::Module>,
}

impl Build {
    fn new(project: Project) -> Self {
        let build = Self { scratch: Scratch::new(&[]), project, code: Default::default() };
        std::fs::create_dir(build.scratch.path("out")).unwrap();
        build.save();
        build
    }

    fn save(&self) {
        self.project.files().iter().for_each(|(name, text)| self.scratch.write(name, text));
    }

    fn modules(&self) -> Vec<String> {
        self.project.files().into_iter().map(|(name, _)| name.replace(".m", "")).collect()
    }

    fn alone(&self, module: &str) -> Program {
        let inputs = Inputs::new().path(self.scratch.path(&format!("{module}.m")));
        let program =
            Program::load_separately(&inputs.summaries(self.scratch.path("out"))).unwrap();
        assert!(!program.has_errors(), "{:?}", program.diagnostics());
        program
    }

    fn step(&mut self, module: &str) {
        let program = self.alone(module);
        let analysis = program.analyze(&Options::default());
        analysis.summaries()[0].write(self.scratch.path("out")).unwrap();
        self.code.insert(module.to_owned(), analysis.annotated().remove(0));
    }

    fn with(&self, wanted: Standing) -> Vec<String> {
        let modules = Status::of(&[self.scratch.path("out")]).unwrap().modules.into_iter();
        modules.filter(|it| it.status == wanted).map(|it| it.module).collect()
    }

    /// Summarises random modules with this standing, until no module has it.
    fn clear(&mut self, standing: Standing, after_each: impl Fn(&Self)) {
        for _ in 0..200 {
            let due = self.with(standing);
            if due.is_empty() {
                return;
            }
            let chosen = self.project.random.below(due.len());
            self.step(&due[chosen]);
            after_each(self);
        }
        panic!("the marks never clear");
    }

    /// Links the code of the last steps, and runs it on the checked heap. Gives the words reused.
    fn run(&self) -> u64 {
        assert!(self.with(Standing::Invalid).is_empty() && self.with(Standing::Waiting).is_empty());
        let program = load(&Inputs::new().path(self.scratch.path("main.m")));
        let run = |modules: &[ctgc::hlds::Module]| {
            let mut output = Vec::new();
            let error = &mut std::io::sink();
            let streams =
                ctgc_machine::Streams { input: &mut std::io::empty(), output: &mut output, error };
            let outcome =
                ctgc_machine::run(modules, program.main().unwrap(), &Default::default(), streams);
            assert!(outcome.result.is_ok(), "{:?}\n{}", outcome.result, text::write(modules));
            (output, outcome.stats.words_reused)
        };
        let mut modules = program.plain_program();
        let (expected, _) = run(&modules);
        for module in &mut modules {
            *module = self.code.get(&*module.name).unwrap_or(module).clone();
        }
        let (output, reused) = run(&modules);
        assert_eq!(output, expected);
        reused
    }

    /// Checks that each module has the same reuse sites as when the program is analysed whole.
    fn assert_best(&self) {
        // A whole run also lists the arguments that a call gives up to no effect.
        let place = |site: IndirectSite| (site.line, site.column, site.callee, site.conditional);
        let sites = |program: &Program, module: &str| {
            let procedures = program.analyze(&Options::default()).report().procedures.into_iter();
            procedures
                .filter(|it| it.module == module)
                .map(|it| (it.direct, Vec::from_iter(it.indirect.into_iter().map(place))))
                .collect::<Vec<_>>()
        };
        let whole = load(&Inputs::new().path(self.scratch.path("")));
        for module in self.modules() {
            assert_eq!(sites(&self.alone(&module), &module), sites(&whole, &module), "{module}");
        }
    }
}

fn steps_in_any_order(imports: Imports) {
    let mut gains = 0;
    for seed in seeds(2) {
        let mut build = Build::new(Project::new(seed, 3, imports));
        let mut modules = build.modules();
        while !modules.is_empty() {
            let module = modules.swap_remove(build.project.random.below(modules.len()));
            build.step(&module);
        }
        let first = build.run();
        for round in 0..4 {
            build.clear(Standing::CouldImprove, |build| _ = build.run());
            gains += usize::from(round == 0 && build.run() > first);
            if imports == Imports::Lower {
                build.assert_best();
            }
            (0..=round % 2).for_each(|_| _ = build.project.edit());
            build.save();
            build.clear(Standing::Invalid, |_| {});
            build.run();
        }
    }
    assert!(gains > 0, "no step ever improved the program");
}

#[test]
fn without_cycles_every_step_is_correct_and_the_last_reaches_the_whole_program() {
    steps_in_any_order(Imports::Lower);
}

#[test]
fn with_cycles_every_step_is_correct_and_edits_are_invalidated() {
    steps_in_any_order(Imports::Cyclic);
}

#[test]
fn an_importer_clones_from_a_summary_alone() {
    let user = "\
:- module user.
:- interface.
:- import_module base, list.
:- pred go(list(cell)::in, list(cell)::out) is det.
:- implementation.
go(Xs, Zs) :-
    twice((pred(cell(X, Y)::in, cell(Y, X)::out) is det), Xs, Ys),
    Zs = spin_all(Ys).
";
    let (_, base) = Project::new(0, 1, Imports::Lower).files().swap_remove(1);
    let scratch = Scratch::new(&[("lib/base.m", &base), ("user.m", user)]);
    let whole = scratch.json("analyze user.m -I lib");
    assert_eq!(whole["procedures"][0]["indirect"].as_array().unwrap().len(), 2);
    scratch.output("summarize lib --out out");
    std::fs::remove_dir_all(scratch.path("lib")).unwrap();
    assert_eq!(scratch.json("analyze user.m --summaries out")["procedures"], whole["procedures"]);
}

pub const LOWER: &str = "\
:- module lower.
:- interface.
:- type cell ---> cell(int, int).
:- pred make(int::in, cell::out, cell::out) is det.
:- pred turn(cell::in, cell::in, cell::out, cell::out) is det.
:- implementation.
make(N, A, B) :- A = cell(N, 1), B = cell(N, 2).
turn(A, B, C, D) :- A = cell(X, Y), C = cell(Y, X), B = cell(V, W), D = cell(W, V).
";

pub const MIDDLE: &str = "\
:- module middle.
:- interface.
:- import_module lower.
:- pred use(int::in, cell::out, cell::out, cell::out) is det.
:- implementation.
use(N, Kept, C, D) :- make(N, Spent, Kept), turn(Spent, Kept, C, D).
";

const UPPER: &str = "\
:- module upper.
:- interface.
:- import_module lower.
:- pred top(cell::out) is det.
:- implementation.
:- import_module middle.
top(C) :- use(1, _, C, _).
";

pub fn three_modules(folder: &str) -> Scratch {
    let scratch = Scratch::new(&[]);
    for (name, text) in [("lower", LOWER), ("middle", MIDDLE), ("upper", UPPER)] {
        scratch.write(&format!("{folder}/{name}.m"), text);
    }
    scratch
}

#[test]
fn status_says_what_is_invalid_or_could_improve_and_why() {
    let scratch = three_modules("src");
    let mut transcript = String::new();
    let mut show = |what: &str, steps: &str| {
        transcript += &format!("## {what}\n");
        for module in steps.split_whitespace() {
            let ran = scratch.ctgc(&format!("summarize src/{module}.m --separate --out out"));
            transcript += &format!("$ summarize {module}\n{}", ran.err);
            assert_eq!(ran.status, 0);
        }
        let ran = scratch.ctgc("status out");
        transcript += &format!("{}{}status {}\n\n", ran.err, ran.out, ran.status);
    };
    show("from the top", "middle");
    show("its import", "lower");
    show("a request for a version", "middle upper");
    show("the request is met", "lower");
    show("and taken up", "middle upper");
    scratch.write("src/lower.m", format!("% A remark.\n{}", LOWER.replace(", ", " ,\n")));
    show("an edit of comments and layout", "");
    scratch.write("src/lower.m", LOWER.replace("cell(N, 2)", "cell(N, 3)"));
    show("an edit", "");
    show("that keeps the summary", "lower");
    scratch.write("src/lower.m", LOWER.replace("cell(N, 2)", "A"));
    show("an edit that does not", "lower");
    show("out of order", "upper");
    show("in order", "middle upper");
    scratch.write(
        "src/lower.m",
        LOWER.replace("int, int).", "int, int) ; none.").replace("is det", "is semidet"),
    );
    scratch.write("out/upper.summary.json", "{");
    show("other declarations, and a damaged file", "");
    snapshot("summaries", "status", &transcript);
}

fn indirect(report: &str) -> usize {
    serde_json::from_str::<Value>(report).unwrap()["procedures"][0]["indirect"]
        .as_array()
        .unwrap()
        .len()
}

#[test]
fn a_summary_that_is_out_of_date_is_an_error_and_is_not_used() {
    let line = "analyze app/middle.m --summaries out --format json";
    let sharing = LOWER.replace("cell(N, 2)", "A");
    let refused = |scratch: &Scratch, line: &str, why: &str| {
        let ran = scratch.ctgc(line);
        assert!(ran.status == 1 && ran.err.contains(why), "{why}: {}", ran.err);
        assert!(ran.out.contains("its summary is out of date") && indirect(&ran.out) == 0);
    };
    let scratch =
        Scratch::new(&[("lib/lower.m", LOWER), ("app/middle.m", MIDDLE), ("top/upper.m", UPPER)]);
    scratch.output("summarize lib/lower.m app/middle.m --out out");
    assert_eq!(indirect(&scratch.output(line)), 1);

    scratch.write("lib/lower.m", &sharing);
    refused(&scratch, line, "its source, lib/lower.m, has changed");
    std::fs::remove_file(scratch.path("lib/lower.m")).unwrap();
    assert_eq!(indirect(&scratch.output(line)), 1, "without a source there is nothing to go by");
    scratch.write("out/lower.m", &sharing);
    refused(&scratch, line, "its source, out/lower.m, has changed");

    // The summary of `middle` rests on that of `lower`, and then on its code.
    let line = "analyze top/upper.m --summaries out --format json";
    scratch.output("summarize out/lower.m --out out");
    refused(&scratch, line, "what it assumed of pred lower.make/3 no longer holds");
    scratch.output("summarize app/middle.m -I out --out out");
    scratch.output(line);
    scratch.write("out/lower.m", LOWER);
    scratch.output("summarize out/lower.m --out out");
    refused(&scratch, line, "it used the code of `lower`, which has changed");
}

#[test]
fn a_summary_that_cannot_be_written_is_an_error_and_leaves_no_part() {
    let scratch = three_modules("src");
    scratch.write("out/lower.summary.json/in the way", "");
    let ran = scratch.ctgc("summarize src/lower.m --out out");
    assert!(
        ran.status == 1 && ran.err.contains("cannot write out/lower.summary.json"),
        "{}",
        ran.err
    );
    assert_eq!(scratch.path("out").read_dir().unwrap().count(), 1);
}

#[test]
fn status_says_what_it_could_not_check() {
    let scratch = three_modules("src");
    scratch.output("summarize src --out out");
    std::fs::remove_file(scratch.path("out/lower.summary.json")).unwrap();
    std::fs::remove_file(scratch.path("src/upper.m")).unwrap();
    assert_eq!(
        scratch.output("status out"),
        "lower: missing\n  `middle` relies on its summary, which is not here\nupper: valid\n  \
         its source cannot be found, and is taken to be unchanged; if the module is gone, remove \
         its files\n2 of 3 summaries need nothing\n"
    );
}
