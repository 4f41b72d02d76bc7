//! Builds `append` as a compiler would from its own IR, and reads back the pragmas:
//! `cargo run --example build_hlds`.

use std::error::Error;
use std::fmt::Write;

use ctgc::hlds::{
    Body, Case, Code, Constructor, Determinism, Field, Functor, Goal, GoalKind, Mode, Module,
    Param, Placement, PredKind, PredName, Proc, Signature, Span, Type, TypeBody, TypeDef, TypeName,
    VarId, Variable, Version,
};
use ctgc::{Inputs, Options, Program};

/// ```text
/// :- type seq(T) ---> nil ; cons(T, seq(T)).
/// append(nil, Ys, Ys).
/// append(cons(X, Xs1), Ys, cons(X, Zs1)) :- append(Xs1, Ys, Zs1).
/// ```
fn seq_module() -> Module {
    let (type_name, item) = (TypeName::new("seq", "seq", 1), Type::var(0));
    let seq = Type::named(type_name, vec![item]);
    let constructors = vec![
        Constructor::new("nil", Vec::new()),
        Constructor::new("cons", vec![Field::new(None, item), Field::new(None, seq)]),
    ];
    let (nil, cons): (Functor, Functor) = (constructors[0].functor(), constructors[1].functor());

    // A variable is its place in this list.
    let vars = [("Xs", seq), ("Ys", seq), ("Zs", seq), ("X", item), ("Xs1", seq), ("Zs1", seq)];
    let vars = vars.map(|(name, ty)| Variable::new(Some(name.into()), ty));
    let [xs, ys, zs, x, xs1, zs1] = [0, 1, 2, 3, 4, 5].map(VarId);

    // Reports and diagnostics quote these lines, and the pragmas carry them.
    let at = |line, kind| Goal::new(kind, Span::new(line, 1));
    let append = PredName::new(PredKind::Pred, "seq", "append", 3).mode(0);
    let step = vec![
        at(3, GoalKind::Deconstruct { var: xs, functor: cons, args: vec![x, xs1] }),
        at(3, GoalKind::Call { proc: append, version: Version::PLAIN, args: vec![xs1, ys, zs1] }),
        at(
            3,
            GoalKind::Construct {
                var: zs,
                functor: cons,
                args: vec![x, zs1],
                placement: Placement::Heap,
            },
        ),
    ];
    let cases = vec![
        Case::new(vec![nil], at(2, GoalKind::Assign { to: zs, from: ys })),
        Case::new(vec![cons], at(3, GoalKind::Conj(step))),
    ];
    let code = Code::new(vars.into(), vec![xs, ys, zs], at(2, GoalKind::Switch { var: xs, cases }));

    let params = [Mode::In, Mode::In, Mode::Out].map(|mode| Param::new(seq, mode));
    let signature = Signature::new(params.into(), Determinism::Det);
    let mut proc = Proc::new(append, Span::new(2, 1), signature, Body::Code(code));
    proc.exported = true;

    let mut module = Module::new("seq", "seq.src");
    module.types.push(TypeDef::new(type_name, TypeBody::Union(constructors)));
    module.procs.push(proc);
    module
}

/// What a back end must act on, in each version of each procedure.
fn pragmas() -> Result<String, Box<dyn Error>> {
    let program = Program::load(&Inputs::new().module(seq_module()))?;
    if let Some(fault) = program.diagnostics().first() {
        return Err(program.render(fault).into());
    }
    let mut text = String::new();
    for module in program.analyze(&Options::default()).annotated() {
        for proc in &module.procs {
            writeln!(text, "{} version {}", proc.name, proc.version.0)?;
            let Some(code) = proc.code() else { continue };
            let name = |var| code.var(var).name.unwrap_or_default();
            for goal in code.goal.walk() {
                match goal.kind {
                    GoalKind::Reuse { cell, token } => {
                        writeln!(text, "  token {} is the cell of {}", token.0, name(cell))?
                    }
                    GoalKind::Construct { var, placement: Placement::Reuse(token), .. } => {
                        writeln!(text, "  build {} in token {}", name(var), token.0)?
                    }
                    GoalKind::Call { proc, version, .. } => {
                        writeln!(text, "  call version {} of {proc}", version.0)?
                    }
                    _ => {}
                }
            }
        }
    }
    Ok(text)
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", pragmas()?);
    Ok(())
}

#[test]
fn version_1_builds_in_its_input() {
    let expected = "\
pred seq.append/3 version 0
  call version 0 of pred seq.append/3
pred seq.append/3 version 1
  token 0 is the cell of Xs
  call version 1 of pred seq.append/3
  build Zs in token 0
";
    assert_eq!(pragmas().unwrap(), expected);
}
