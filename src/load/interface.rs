//! Writes a Mercury interface for an HLDS module, so that Mercury code can import the module.

use std::collections::BTreeMap;
use std::fmt::Write;

use ctgc_hlds::{
    Constructor, Mode, PredKind, PredName, ProcName, Signature, Symbol, Type, TypeDef, TypeKind,
};

pub(super) fn mercury_interface<'a>(
    module: Symbol,
    imports: &[Symbol],
    types: &[TypeDef],
    exported: impl Iterator<Item = (ProcName, &'a Signature)>,
) -> String {
    let mut text = format!(":- module {}.\n:- interface.\n", module_name(module));
    for &import in imports {
        _ = writeln!(text, ":- use_module {}.", module_name(import));
    }
    for definition in types {
        let arity = definition.name.arity;
        let params = (0..arity).map(|number| format!("T{number}"));
        let alternatives: Vec<_> =
            definition.constructors().iter().map(|c| constructor(c, arity)).collect();
        let arrow = if alternatives.is_empty() { "" } else { " ---> " };
        let head = applied(atom(&definition.name.name), params);
        _ = writeln!(text, ":- type {head}{arrow}{}.", alternatives.join(" ; "));
    }
    let mut preds: BTreeMap<PredName, BTreeMap<u32, &Signature>> = BTreeMap::new();
    for (name, signature) in exported {
        preds.entry(name.pred()).or_default().insert(name.mode(), signature);
    }
    for (pred, modes) in preds {
        // Mercury numbers modes in order, so the modes after a gap cannot be declared.
        for (_, (&mode, signature)) in (0..).zip(&modes).take_while(|(at, (mode, _))| at == *mode) {
            if mode == 0 {
                let hidden = quantifier(signature.existential.iter().map(|var| var.0));
                let types = signature.params.iter().map(|param| type_term(param.ty));
                _ = writeln!(text, ":- {hidden}{} {}.", pred.kind, head(pred, types));
            }
            let modes = signature.params.iter().map(|param| match param.mode {
                Mode::Out => "out".to_owned(),
                Mode::Unused => "unused".to_owned(),
                _ => "in".to_owned(),
            });
            _ = writeln!(text, ":- mode {} is {}.", head(pred, modes), signature.determinism);
        }
    }
    text
}

fn head(pred: PredName, args: impl Iterator<Item = String>) -> String {
    let mut args: Vec<_> = args.collect();
    let result = args.pop_if(|_| pred.kind == PredKind::Func).map(|result| format!(" = {result}"));
    applied(atom(&pred.name), args.into_iter()) + &result.unwrap_or_default()
}

fn constructor(constructor: &Constructor, arity: u32) -> String {
    let mut hidden = Vec::new();
    let mut pending: Vec<_> = constructor.fields.iter().map(|field| field.ty).collect();
    while let Some(ty) = pending.pop() {
        match ty.kind() {
            TypeKind::Var(var) if var.0 >= arity && !hidden.contains(&var.0) => hidden.push(var.0),
            _ => pending.extend(ty.args()),
        }
    }
    let fields = constructor.fields.iter().map(|field| match field.name {
        Some(name) => format!("({}) :: {}", atom(&name), type_term(field.ty)),
        None => type_term(field.ty),
    });
    format!("{}({})", quantifier(hidden.into_iter()), applied(atom(&constructor.name), fields))
}

fn quantifier(vars: impl Iterator<Item = u32>) -> String {
    let vars: Vec<_> = vars.map(|number| format!("T{number}")).collect();
    if vars.is_empty() { String::new() } else { format!("some [{}] ", vars.join(", ")) }
}

fn type_term(ty: Type) -> String {
    let mut args: Vec<_> = ty.args().iter().map(|&arg| type_term(arg)).collect();
    match ty.kind() {
        TypeKind::Named(name, _) => {
            applied(format!("{}.{}", module_name(name.module), atom(&name.name)), args.into_iter())
        }
        TypeKind::Tuple(_) => format!("{{{}}}", args.join(", ")),
        TypeKind::Closure(kind, _) => {
            let result = args.pop_if(|_| *kind == PredKind::Func).map(|ty| format!(" = {ty}"));
            let closure = applied(kind.to_string(), args.into_iter());
            format!("(({closure}){})", result.unwrap_or_default())
        }
        _ => ty.to_string(),
    }
}

fn applied(name: String, args: impl Iterator<Item = String>) -> String {
    let args: Vec<_> = args.collect();
    if args.is_empty() { name } else { format!("{name}({})", args.join(", ")) }
}

fn module_name(module: Symbol) -> String {
    module.split('.').map(atom).collect::<Vec<_>>().join(".")
}

fn atom(name: &str) -> String {
    let escape = |c: char| match c {
        '\'' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\x{:x}\\", c as u32),
        _ => c.to_string(),
    };
    format!("'{}'", name.chars().map(escape).collect::<String>())
}
