//! Checks a module's types, mutables, initialisers and signatures.

use rustc_hash::{FxHashMap, FxHashSet};

use super::document::Item;
use super::limits::{MAX_TYPE_SIZE, type_too_large};
use super::types::{self, Matcher};
use super::{Checked, Environment, Fault, count, ensure};
use crate::text::spelling;
use crate::{
    Mode, Module, Mutable, Param, PredKind, Proc, ProcName, Signature, Span, Type, TypeDef, Version,
};

pub(super) fn declaration_faults(module: &Module, env: &Environment) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut report = |item, span, checked: Checked| {
        faults.extend(checked.err().map(|message| Fault::new(module, item, span, message)));
    };
    let unknown = Span::default();

    let mut seen = FxHashSet::default();
    for (position, definition) in module.types.iter().enumerate() {
        let checked =
            once(seen.insert(definition.name)).and_then(|()| type_def(module, definition, env));
        let checked = checked.map_err(|why| format!("type `{}`: {why}", definition.name));
        report(Item::Type(position), unknown, checked);
    }
    let mut seen = FxHashSet::default();
    for (position, declared) in module.mutables.iter().enumerate() {
        let checked = once(seen.insert(declared.name)).and_then(|()| mutable(declared, env));
        let checked = checked.map_err(|why| format!("mutable `{}`: {why}", declared.name));
        report(Item::Mutable(position), unknown, checked);
    }
    for (position, &proc) in module.initialisers.iter().enumerate() {
        report(Item::Initialiser(position), unknown, hook(proc, env));
    }
    for (position, &proc) in module.finalisers.iter().enumerate() {
        report(Item::Finaliser(position), unknown, hook(proc, env));
    }
    let plain = module.procs.iter().rev().filter(|proc| proc.version == Version::PLAIN);
    let plain: FxHashMap<_, _> = plain.map(|proc| (proc.name, &proc.signature)).collect();
    let mut earlier = FxHashMap::<_, usize>::default();
    for proc in &module.procs {
        let repeat = *earlier.entry((proc.name, proc.version)).and_modify(|n| *n += 1).or_default();
        let checked = once(repeat == 0)
            .and_then(|()| signature(module, proc, plain.get(&proc.name).copied()));
        report(Item::Proc(proc.name, proc.version, repeat), proc.span, checked);
    }
    faults
}

fn once(is_first: bool) -> Checked {
    ensure!(is_first, "this is a second definition");
    Ok(())
}

fn type_def(module: &Module, definition: &TypeDef, env: &Environment) -> Checked {
    let name = definition.name;
    ensure!(name.module == module.name, "it does not belong to module `{}`", module.name);
    ensure!(name.arity < MAX_TYPE_SIZE, "{}", type_too_large());
    let mut functors = FxHashSet::default();
    for functor in definition.constructors().iter().map(|constructor| constructor.functor()) {
        ensure!(functors.insert(functor), "`{}` is listed twice", spelling::functor(functor));
    }
    let fields = definition.constructors().iter().flat_map(|constructor| &constructor.fields);
    types::check_all(fields.map(|field| field.ty))?;

    let value =
        || Param::new(Type::named(name, (0..name.arity).map(Type::var).collect()), Mode::In);
    if let Some(proc) = definition.equality {
        let fits = accepts(&env.require(proc)?.params, &[value(), value()]);
        ensure!(fits, "its equality `{proc}` must take two values of the type as inputs");
    }
    if let Some(proc) = definition.comparison {
        let fits = matches!(&env.require(proc)?.params[..], [result, values @ ..]
            if result.mode == Mode::Out && accepts(values, &[value(), value()]));
        ensure!(fits, "its comparison `{proc}` must take an output, then two values of the type");
    }
    Ok(())
}

/// Whether a procedure with `params` can be called with arguments of these types and modes.
pub(super) fn accepts(params: &[Param], args: &[Param]) -> bool {
    let mut matcher = Matcher::default();
    params.len() == args.len()
        && (params.iter().zip(args))
            .all(|(param, arg)| param.mode == arg.mode && matcher.bind(param.ty, arg.ty))
}

/// Whether `params` is nothing, or an input and an output of one type, as the I/O state is passed.
pub(super) fn is_optional_state_pair(params: &[Param]) -> bool {
    match params {
        [] => true,
        [old, new] => (old.mode, new.mode) == (Mode::In, Mode::Out) && old.ty == new.ty,
        _ => false,
    }
}

fn mutable(mutable: &Mutable, env: &Environment) -> Checked {
    types::check_all([mutable.ty])?;
    ensure!(mutable.ty.is_ground(), "its type has a variable in it");
    let initial = env.require(mutable.initial)?;
    ensure!(
        accepts(&initial.params, &[Param::new(mutable.ty, Mode::Out)])
            && initial.existential.is_empty(),
        "`{}` must give a value of its type as its only argument",
        mutable.initial
    );
    Ok(())
}

fn hook(proc: ProcName, env: &Environment) -> Checked {
    ensure!(
        is_optional_state_pair(&env.require(proc)?.params),
        "`{proc}` runs before or after `main`, so it must take the I/O state pair or nothing"
    );
    Ok(())
}

fn signature(module: &Module, proc: &Proc, plain: Option<&Signature>) -> Checked {
    let pred = proc.name.pred();
    let signature = &proc.signature;
    ensure!(
        pred.module == module.name,
        "the procedure does not belong to module `{}`",
        module.name
    );
    let expected = pred.arity as usize + usize::from(pred.kind == PredKind::Func);
    ensure!(
        signature.params.len() == expected,
        "the signature has {}, but the name calls for {expected}",
        count(signature.params.len(), "parameter")
    );
    types::check_all(signature.params.iter().map(|param| param.ty))?;
    let mut seen = FxHashSet::default();
    for &var in &signature.existential {
        types::check_var(var)?;
        ensure!(seen.insert(var), "`T{}` is listed as existential twice", var.0);
    }
    for &arg in &proc.implied {
        let is_input = signature.params.get(arg as usize).is_some_and(|it| it.mode == Mode::In);
        ensure!(
            proc.memoised && is_input,
            "argument {arg}, counted from 0, is implied, but is no input of a memoised procedure"
        );
    }
    let plain = plain.ok_or("the procedure has no plain version")?;
    ensure!(plain == signature, "the signature differs from the plain version's");
    Ok(())
}
