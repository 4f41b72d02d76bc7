//! Writes modules and their declarations. The inverse of [`read_module`](super::read_module).

use std::fmt::{self, Display};

use rustc_hash::FxHashSet;

use super::spelling::{self, CONS, Names, VarNames, arguments, arity_unless, commas, numbered};
use super::write_goal::{GoalWriter, LineSpans, line, mode, term};
use crate::{
    ArgNode, Body, Code, Field, ForeignSharing, Functor, Module, Origin, PredKind, Proc, Step,
    Type, TypeBody, TypeDef, VarId,
};

/// Lists of parameters and variables are broken to fit lines of this length.
const WIDTH: usize = 100;

/// A type with more parameters shows only their number.
const MAX_SHOWN_PARAMETERS: u32 = 32;

pub(super) fn module(out: &mut String, module: &Module) {
    let names = Names(module.name);
    *out += &format!("\n:- module {}.\n", spelling::module_name(module.name));
    *out += &format!(":- source {}.\n", spelling::quoted('"', &module.file));
    if !module.imports.is_empty() {
        let imports = module.imports.iter().map(|&name| spelling::module_name(name).to_string());
        *out += &format!("{}.\n", fill(":- import ", "    ", imports));
    }
    for definition in &module.types {
        *out += &format!("\n{}.\n", type_def(names, definition));
    }
    for mutable in &module.mutables {
        *out += &format!(
            "\n:- mutable {}: {} initially {}{}.\n",
            spelling::name(&mutable.name),
            names.ty(mutable.ty),
            names.proc(mutable.initial),
            if mutable.trailed { " trailed" } else { "" }
        );
    }
    for (word, procs) in [("initialise", &module.initialisers), ("finalise", &module.finalisers)] {
        for &proc in procs {
            *out += &format!("\n:- {word} {}.\n", names.proc(proc));
        }
    }
    for proc in &module.procs {
        out.push('\n');
        ProcWriter::new(names, proc).write(out);
    }
}

/// `start` and then `items` with commas between them, on as few lines as hold them.
fn fill(start: &str, indent: &str, items: impl Iterator<Item = String>) -> String {
    let mut text = start.to_owned();
    let mut line_start = 0;
    for (position, item) in items.enumerate() {
        if position > 0 && text.len() - line_start + item.len() + ", ,".len() > WIDTH {
            text += ",\n";
            line_start = text.len();
            text += indent;
        } else if position > 0 {
            text += ", ";
        }
        text += &item;
    }
    text
}

fn type_def(names: Names, definition: &TypeDef) -> String {
    let name = definition.name;
    let mut text = format!(":- type {}", names.type_name(name.module, name.name));
    text += &match name.arity {
        ..=MAX_SHOWN_PARAMETERS => arguments((0..name.arity).map(Type::var)).to_string(),
        arity => format!("/{arity}"),
    };
    text += match &definition.body {
        TypeBody::Abstract => " is abstract",
        TypeBody::Atomic => " is atomic",
        TypeBody::Union(constructors) if constructors.is_empty() => " is empty",
        TypeBody::Union(_) => "",
    };
    let field = |field: &Field| match field.name {
        Some(name) => format!("{} :: {}", spelling::name(&name), names.ty(field.ty)),
        None => names.ty(field.ty).to_string(),
    };
    for (position, constructor) in definition.constructors().iter().enumerate() {
        let alternative = term(constructor.functor(), constructor.fields.iter().map(field));
        text += &format!("\n    {:8}{alternative}", if position == 0 { "--->" } else { ";" });
    }
    text.extend(definition.foreign.then_some("\n    foreign"));
    for (word, proc) in [("equality", definition.equality), ("comparison", definition.comparison)] {
        text.extend(proc.map(|proc| format!("\n    {word} {}", names.proc(proc))));
    }
    text
}

struct ProcWriter<'a> {
    names: Names,
    proc: &'a Proc,
    vars: VarNames,
    /// The variable of each parameter; empty unless each parameter has a variable of its own.
    head: &'a [VarId],
}

impl<'a> ProcWriter<'a> {
    fn new(names: Names, proc: &'a Proc) -> Self {
        let (vars, head) = proc.code().map_or((&[][..], &[][..]), |code| (&code.vars, &code.head));
        let mut seen = FxHashSet::default();
        let fits = head.len() == proc.signature.params.len()
            && head.iter().all(|var| var.index() < vars.len() && seen.insert(var));
        Self { names, proc, vars: VarNames::new(vars), head: if fits { head } else { &[] } }
    }

    fn write(&self, out: &mut String) {
        let heading = self.heading();
        let last_line = heading.rfind('\n').map_or(0, |end| end + 1);
        *out += &heading[..last_line];
        line(out, 0, &heading[last_line..], LineSpans::of(self.proc.span));
        for attribute in self.attributes() {
            *out += &format!("    {attribute}\n");
        }
        let body = match &self.proc.body {
            Body::Code(code) => return self.code(out, code),
            Body::Foreign(sharing) => self.foreign(sharing),
            Body::Method => "method".to_owned(),
            Body::GetMutable(name) => format!("gets {}", spelling::name(name)),
            Body::SetMutable(name) => format!("sets {}", spelling::name(name)),
            Body::Opaque(reason) => format!("opaque {}", spelling::quoted('"', reason)),
        };
        *out += &format!("    {body}.\n");
    }

    fn heading(&self) -> String {
        let Proc { name, version, signature, .. } = self.proc;
        let pred = name.pred();
        let mut params: Vec<_> = (signature.params.iter().enumerate())
            .map(|(arg, param)| {
                let name = self.head.get(arg).map(|&var| format!("{}: ", self.vars.get(var)));
                let ty = self.names.ty(param.ty);
                format!("{} {}{ty}", mode(param.mode), name.unwrap_or_default())
            })
            .collect();
        let result = params.pop_if(|_| pred.kind == PredKind::Func);
        let arity = arity_unless(pred.arity, params.len());
        let start = format!(":- {} {}{arity}", pred.kind, self.names.pred_name(*name));
        let end = format!(
            "{} is {}{}{}",
            result.map(|result| format!(" = ({result})")).unwrap_or_default(),
            signature.determinism,
            numbered("mode", name.mode()),
            numbered("version", version.0)
        );
        let one_line = format!("{start}{}{end}", arguments(params.iter()));
        if one_line.len() <= WIDTH || params.is_empty() {
            one_line
        } else {
            format!("{start}(\n    {}\n){end}", params.join(",\n    "))
        }
    }

    fn attributes(&self) -> Vec<String> {
        let Proc { exported, memoised, implied, origin, signature, conditions, .. } = self.proc;
        let mut lines = Vec::new();
        lines.extend(exported.then(|| "exported".to_owned()));
        lines.extend(memoised.then(|| "memoised".to_owned()));
        lines.extend((!implied.is_empty()).then(|| format!("implied {}", commas(implied.iter()))));
        lines.extend(match *origin {
            Origin::Declared => None,
            Origin::Lambda(parent) => Some(format!("lambda in {}", self.names.proc(parent))),
            Origin::Instance(method) => Some(format!("instance of {}", self.names.proc(method))),
            Origin::Clone(original) => Some(format!("clone of {}", self.names.proc(original))),
            Origin::Generated => Some("generated".to_owned()),
        });
        if !signature.existential.is_empty() {
            let vars = signature.existential.iter().map(|var| Type::var(var.0));
            lines.push(format!("existential {}", commas(vars)));
        }
        for condition in conditions {
            let parts = [
                ("dead", &condition.cells),
                ("in_use", &condition.in_use),
                ("taken", &condition.taken),
            ];
            let parts = parts.iter().filter(|part| !part.1.is_empty()).map(|(word, nodes)| {
                format!(" {word}({})", commas(nodes.iter().map(|node| self.node(node))))
            });
            let mut line = "requires".to_owned();
            if !condition.reuse_variables.is_empty() {
                let names =
                    condition.reuse_variables.iter().map(|name| spelling::quoted('"', name));
                line += &format!(" reuse_variables({})", commas(names));
            }
            line.extend(parts);
            line.extend(condition.intact_on_failure.then_some(" intact_on_failure"));
            lines.push(line);
        }
        for (word, tokens) in [("takes", &self.proc.takes), ("gives", &self.proc.gives)] {
            let each = tokens.iter().map(|it| format!("${} of {}", it.token.0, it.width));
            lines.extend((!tokens.is_empty()).then(|| format!("{word} {}", commas(each))));
        }
        lines
    }

    fn node(&self, node: &ArgNode) -> impl Display {
        fmt::from_fn(move |f| {
            match self.head.get(node.arg as usize) {
                Some(&var) => write!(f, "{}", self.vars.get(var))?,
                None => write!(f, "arg({})", node.arg)?,
            }
            let of_type = |ty: Option<Type>| arguments(ty.into_iter().map(|ty| self.names.ty(ty)));
            node.path.iter().try_for_each(|&step| match step {
                Step::Field(Functor::Named(name, 2), field @ (0 | 1)) if &*name == CONS => {
                    f.write_str(if field == 0 { "^head" } else { "^tail" })
                }
                Step::Field(functor, field) => {
                    write!(f, "^{}[{field}]", spelling::functor(functor))
                }
                Step::Within(ty) => write!(f, "^within{}", of_type(ty)),
                Step::Below(ty) => write!(f, "^below{}", of_type(ty)),
            })
        })
    }

    fn foreign(&self, sharing: &ForeignSharing) -> String {
        match sharing {
            ForeignSharing::Unknown => "foreign".to_owned(),
            ForeignSharing::Pairs(pairs) if pairs.is_empty() => "foreign no_sharing".to_owned(),
            ForeignSharing::Pairs(pairs) => {
                let pairs =
                    pairs.iter().map(|(a, b)| format!("{} ~ {}", self.node(a), self.node(b)));
                format!("foreign sharing({})", commas(pairs))
            }
        }
    }

    fn code(&self, out: &mut String, code: &Code) {
        if let Some(sharing) = &code.foreign {
            *out += &format!("    {}\n", self.foreign(sharing));
        }
        // The first variables need no listing as far as the heading gives their order and types.
        let params = &self.proc.signature.params;
        let implied = (self.head.iter().zip(params).enumerate())
            .take_while(|(arg, (var, param))| var.index() == *arg && code.var(**var).ty == param.ty)
            .count();
        if implied < code.vars.len() {
            let listed = code.vars.iter().enumerate().skip(implied).map(|(number, var)| {
                let name = self.vars.get(VarId(number as u32));
                if code.vars.get(number + 1).is_some_and(|next| next.ty == var.ty) {
                    name.to_string()
                } else {
                    format!("{name}: {}", self.names.ty(var.ty))
                }
            });
            *out += &format!("{}\n", fill("    vars ", "         ", listed));
        }
        if self.head.len() != params.len() || self.head.len() != code.head.len() {
            let head = code.head.iter().map(|&var| self.vars.get(var));
            *out += &format!("    head({})\n", commas(head));
        }
        let mut goals = GoalWriter { out, names: self.names, vars: &self.vars };
        goals.branch(0, &":-", None, &code.goal, ".");
    }
}
