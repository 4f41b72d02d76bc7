//! The library as a compiler writer builds it: `cargo test -p ctgc-bare --features alone`.

use ctgc::{Inputs, Options, Program};

#[test]
fn mercury_source_is_refused_with_the_reason() {
    let program = Program::load(&Inputs::new().path("../examples/lists.m")).unwrap();
    let [only] = program.diagnostics() else { panic!("{:?}", program.diagnostics()) };
    assert!(program.has_errors() && only.message.contains("feature `mercury`"), "{only}");
}

#[test]
fn the_summary_of_a_mercury_module_serves_hlds() {
    let client = "
        :- hlds 1.
        :- module client.
        :- import lower.
        :- pred twice(in Xs: lower.seq(int), out Zs: lower.seq(int)) is det
            exported
            vars Ys: lower.seq(int)
        :-
            Ys <= nil,
            lower.join(Xs, Ys, Zs).
    ";
    let folder = "../tests/formats/1";
    let inputs = Inputs::new().text("client.hlds", client).summaries(folder).stdlib(folder);
    let program = Program::load(&inputs).unwrap();
    assert_eq!(program.diagnostics(), []);
    let report = program.analyze(&Options::default()).report();
    assert_eq!(report.procedures[0].indirect[0].callee, "lower.join/3");
}
