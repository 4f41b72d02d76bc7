//! Compiles one module at a time: the importer sees only the summary of `swap.hlds`.
//! `cargo run --example separate_modules`.

use std::error::Error;

use ctgc::hlds::{
    Body, Code, Determinism, Functor, Goal, GoalKind, Mode, Module, Param, Placement, PredKind,
    PredName, Primitive, Proc, Signature, Span, Type, TypeName, VarId, Variable, Version,
};
use ctgc::{Inputs, Options, Program};

/// `turned(A, B, Q) :- P = pair(A, B), swap(P, Q).`
fn client_module() -> Module {
    let int = Type::primitive(Primitive::Int);
    let pair = Type::named(TypeName::new("swap", "pair", 2), vec![int, int]);
    let vars = [int, int, pair, pair].map(|ty| Variable::new(None, ty));
    let [a, b, q, p] = [0, 1, 2, 3].map(VarId);

    let (functor, placement) = (Functor::Named("pair".into(), 2), Placement::Heap);
    let swap = PredName::new(PredKind::Pred, "swap", "swap", 2).mode(0);
    let goals = [
        GoalKind::Construct { var: p, functor, args: vec![a, b], placement },
        GoalKind::Call { proc: swap, version: Version::PLAIN, args: vec![p, q] },
    ];
    let goal = GoalKind::Conj(goals.map(Goal::from).into());
    let code = Code::new(vars.into(), vec![a, b, q], goal.into());

    let name = PredName::new(PredKind::Pred, "client", "turned", 3).mode(0);
    let params = [(int, Mode::In), (int, Mode::In), (pair, Mode::Out)];
    let params = params.map(|(ty, mode)| Param::new(ty, mode));
    let signature = Signature::new(params.into(), Determinism::Det);
    let mut module = Module::new("client", "client.src");
    module.imports.push("swap".into());
    module.procs.push(Proc::new(name, Span::default(), signature, Body::Code(code)));
    module
}

/// The annotated code of each module, in the order of compilation.
fn compile_all() -> Result<Vec<Module>, Box<dyn Error>> {
    let summaries = tempfile::tempdir()?;
    let mut annotated = Vec::new();
    for inputs in [
        Inputs::new().text("swap.hlds", include_str!("swap.hlds")),
        Inputs::new().module(client_module()),
    ] {
        let program = Program::load_separately(&inputs.summaries(summaries.path()))?;
        if let Some(fault) = program.diagnostics().first() {
            return Err(program.render(fault).into());
        }
        // A summary promises the versions of this very analysis, so the two go together.
        let analysis = program.analyze(&Options::default());
        analysis.summaries().iter().try_for_each(|summary| summary.write(&summaries))?;
        annotated.extend(analysis.annotated());
    }
    Ok(annotated)
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", ctgc::hlds::text::write(&compile_all()?));
    Ok(())
}

#[test]
fn the_client_calls_a_version_that_its_import_has() {
    let [swap, client] = &compile_all().unwrap()[..] else { panic!("expected two modules") };
    let call = client.procs[0].code().unwrap().goal.walk().find_map(|goal| match goal.kind {
        GoalKind::Call { proc, version, .. } => Some((proc, version)),
        _ => None,
    });
    let callee = swap.procs.iter().find(|proc| Some((proc.name, proc.version)) == call).unwrap();
    assert_eq!((callee.version, callee.conditions.len()), (Version(1), 1));
}
