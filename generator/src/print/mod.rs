//! Writes a program as Mercury source.
//!
//! The module `base` has the types, the mutables, the class and the carriers; `prog` has `main`;
//! `part1`, `part2` and so on have the predicates that are not in `prog`.

mod base;
mod carriers;

use std::collections::BTreeSet;
use std::fmt;

use crate::program::{
    Action, BASE, Block, Goal, Node, Pred, PredId, Program, Role, Signature, Term, Var,
};
use crate::types::{Field, Functor, Type, TypeId};

pub(crate) use self::carriers::{CLAUSES_SUFFIX, HIDDEN_MARK};

/// The module that has `main/2`.
const MAIN_MODULE: &str = "prog";

/// One module of a [`Program`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceFile {
    /// The file's name.
    pub name: String,
    /// The module's Mercury source.
    pub text: String,
}

impl SourceFile {
    /// Whether the module is `base`, or one that `base` imports.
    pub(crate) fn is_basic(&self) -> bool {
        matches!(&*self.name, "base.m" | "private_builtin.m")
    }

    pub(crate) fn imports_main(&self) -> bool {
        let mut imports = self.text.lines().filter(|line| line.starts_with(":- import_module"));
        imports.any(|line| line.split([' ', ',', '.']).any(|name| name == MAIN_MODULE))
    }
}

impl Program {
    /// The source of each module, the main one first and `base` last.
    pub fn sources(&self) -> Vec<SourceFile> {
        let preds = self.reachable();
        let module_of = |id: &PredId| self.preds[id.0].signature.module;
        let modules: BTreeSet<usize> = preds.iter().map(module_of).chain([0, BASE]).collect();
        let mut files = Vec::new();
        for module in modules {
            let own: Vec<_> = preds.iter().copied().filter(|id| module_of(id) == module).collect();
            files.push(if module == BASE { self.base(&own) } else { self.module(module, &own) });
        }
        if files.iter().any(|file| file.text.contains("private_builtin.")) {
            files.insert(files.len() - 1, carriers::private_builtin());
        }
        files
    }

    fn module(&self, module: usize, own: &[PredId]) -> SourceFile {
        let mut imports = self.imports(own);
        let mut interface = String::new();
        let mut clauses = String::new();
        if module == 0 {
            let (determinism, body) = self.main();
            interface = format!(":- pred main(io::di, io::uo) is {determinism}.\n");
            clauses = format!("\nmain(!IO) :-\n{}.\n", indent(&body));
            imports.extend(self.throws().then(|| "exception".to_owned()));
        }
        for &id in own {
            interface += &self.declared(id);
            clauses += &self.defined(id);
        }
        let name = module_name(module);
        imports.remove(&name);
        let implementation = format!(":- import_module {}.\n{clauses}", list(&imports));
        file(&name, "base, list", &interface, &implementation)
    }

    /// The modules that the clauses of these predicates need, other than `base`.
    fn imports(&self, preds: &[PredId]) -> BTreeSet<String> {
        let mut imports = BTreeSet::from(["int".to_owned()]);
        for id in preds {
            self.preds[id.0].body.walk(&mut |node| {
                let Node::Goal(goal) = node else { return };
                imports.extend(match goal.action {
                    Action::Call(callee, _) => {
                        let module = self.preds[callee.0].signature.module;
                        (module != BASE).then(|| module_name(module))
                    }
                    Action::Throw(_) | Action::Try { .. } => Some("exception".to_owned()),
                    Action::Solutions(_) => Some("solutions".to_owned()),
                    Action::Length(_) => Some("string".to_owned()),
                    _ => None,
                });
            });
        }
        imports
    }

    fn declared(&self, id: PredId) -> String {
        let signature = &self.preds[id.0].signature;
        let is_constrained = signature.inputs.iter().any(Type::has_param) && self.has_class();
        let constraint = if is_constrained { " <= shape(T)" } else { "" };
        format!(":- {}{constraint}.\n", declaration(id, signature))
    }

    fn defined(&self, id: PredId) -> String {
        let pred = &self.preds[id.0];
        ClausePrinter { read: pred.body.reads(pred.vars.len()) }.pred(id, pred)
    }

    fn throws(&self) -> bool {
        let mut found = false;
        self.walk(&mut |node| {
            found |= matches!(node, Node::Goal(Goal { action: Action::Throw(_), .. }));
        });
        found
    }

    /// The determinism and the body of `main`.
    fn main(&self) -> (&'static str, String) {
        let throws = self.throws();
        let calls = self.scenarios.iter().zip(0..).map(|(&(PredId(id), fuel), n)| match throws {
            true => format!(
                "( try [io(!IO)] p{id}({fuel}, !IO) then true\n\
                 catch oops(E{n}) -> io.write_line(E{n}, !IO) )"
            ),
            false => format!("p{id}({fuel}, !IO)"),
        });
        (if throws { "cc_multi" } else { "det" }, conjunction(calls.collect()))
    }
}

fn module_name(module: usize) -> String {
    if module == 0 { MAIN_MODULE.to_owned() } else { format!("part{module}") }
}

fn file(name: &str, imports: &str, interface: &str, implementation: &str) -> SourceFile {
    let text = format!(
        ":- module {name}.\n:- interface.\n:- import_module io, {imports}.\n{interface}\
         :- implementation.\n{implementation}"
    );
    SourceFile { name: format!("{name}.m"), text }
}

fn declaration(PredId(id): PredId, signature: &Signature) -> String {
    let moded = |ty: &Type, mode| match ty.is_closure() {
        true => format!("({ty})::{mode}"),
        false => format!("{ty}::{mode}"),
    };
    let mut params: Vec<_> = signature.inputs.iter().map(|ty| moded(ty, "in")).collect();
    params.extend(signature.outputs.iter().map(|ty| moded(ty, "out")));
    params.extend((signature.role == Role::Scenario).then(|| "io::di, io::uo".to_owned()));
    let determinism = format!("{:?}", signature.determinism).to_lowercase();
    format!("pred p{id}({}) is {determinism}", list(&params))
}

/// Prints the parts of one clause.
struct ClausePrinter {
    /// Which variables are read.
    read: Vec<bool>,
}

impl ClausePrinter {
    fn pred(&self, PredId(id): PredId, pred: &Pred) -> String {
        let role = pred.signature.role;
        let outputs: Vec<_> = (0..pred.body.results.len()).map(|n| format!("Out{n}")).collect();
        let mut head = [strings(&pred.inputs), outputs.clone()].concat();
        let body = if role == Role::Scenario {
            head.push("!IO".to_owned());
            let goals = pred.body.goals.iter().map(|goal| match goal.action {
                Action::Print(var) => format!("io.write_line({var}, !IO)"),
                _ => self.goal(goal),
            });
            indent(&conjunction(goals.collect()))
        } else {
            self.block(&pred.body, &outputs)
        };
        let pragma = match role {
            Role::Memoised => format!(":- pragma memo(pred(p{id}/{})).\n", head.len()),
            _ => String::new(),
        };
        format!("\n{pragma}p{id}({}) :-\n{body}.\n", list(&head))
    }

    /// The block, indented, with its results bound to `outputs`.
    fn block(&self, block: &Block, outputs: &[String]) -> String {
        let results = outputs.iter().zip(&block.results);
        let results = results.map(|(output, term)| format!("{output} = {}", self.term(term)));
        indent(&conjunction(
            block.goals.iter().map(|goal| self.goal(goal)).chain(results).collect(),
        ))
    }

    fn goal(&self, goal: &Goal) -> String {
        let outputs = strings(&goal.outputs);
        let output = list(&outputs);
        let branch = |block| self.block(block, &outputs);
        match &goal.action {
            Action::Bind(term) => format!("{output} = {}", self.term(term)),
            Action::Match(var, Functor::Carrier(id)) => format!("{output} = unpack{}({var})", id.0),
            Action::Match(var, functor) => format!("{var} = {}", functor.apply(&outputs)),
            Action::Get(var, field) => format!("{output} = {var} ^ {field}"),
            Action::Set(var, field, term) => {
                format!("{output} = {var} ^ {field} := {}", self.term(term))
            }
            Action::Odd(var) => format!("{var} /\\ 1 > 0"),
            Action::Positive(var) => format!("{var} > 0"),
            Action::Equal(left, right) => format!("{left} = {right}"),
            Action::Length(var) => format!("{output} = string.length(string.string({var}))"),
            Action::Call(PredId(id), args) => {
                format!("p{id}({})", list([self.terms(args), outputs.clone()].concat()))
            }
            Action::Apply(closure, arg) => format!("{output} = {closure}({})", self.term(arg)),
            Action::Throw(term) => format!("throw(oops({}))", self.term(term)),
            Action::Store(n, term) => format!("store{n}({})", self.term(term)),
            Action::Load(n) => format!("load{n}({output})"),
            Action::Print(var) => format!("trace [io(!Log)] io.write_line({var}, !Log)"),
            Action::Switch(arms) | Action::Or(arms) => {
                format!("(\n{}\n)", arms.iter().map(branch).collect::<Vec<_>>().join("\n;\n"))
            }
            Action::Parallel(conjuncts) => {
                format!("(\n{}\n)", conjuncts.iter().map(branch).collect::<Vec<_>>().join("\n&\n"))
            }
            Action::If { cond, then, otherwise } => {
                let [cond, then, otherwise] = [cond, then, otherwise].map(branch);
                format!("( if\n{cond}\nthen\n{then}\nelse\n{otherwise}\n)")
            }
            Action::Not(block) => format!("not (\n{}\n)", branch(block)),
            Action::Commit(block) => self.first_solution(goal, &branch(block)),
            Action::Solutions(block) => {
                let solution = format!("S{output}");
                let body = self.block(block, std::slice::from_ref(&solution));
                format!("solutions((pred({solution}::out) is nondet :-\n{body}\n), {output})")
            }
            Action::Try { cond, then, otherwise, caught, handler } => {
                let [cond, then, otherwise, handler] = [cond, then, otherwise, handler].map(branch);
                let text = format!(
                    "( try [] (\n{cond}\n) then\n{then}\nelse\n{otherwise}\n\
                     catch oops({caught}) ->\n{handler}\n)"
                );
                self.first_solution(goal, &indent(&text))
            }
        }
    }

    /// Commits `body` to its first solution. Mercury wants exactly the outputs that are read
    /// listed, and commits by itself if none is read.
    fn first_solution(&self, goal: &Goal, body: &str) -> String {
        let needed: Vec<_> = goal.outputs.iter().filter(|var| self.read[var.0]).collect();
        match needed.is_empty() {
            true => format!("some [] (\n{body}\n)"),
            false => format!("promise_equivalent_solutions [{}] (\n{body}\n)", list(needed)),
        }
    }

    fn terms(&self, terms: &[Term]) -> Vec<String> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn term(&self, term: &Term) -> String {
        match term {
            Term::Var(var) => var.to_string(),
            Term::Int(value) => value.to_string(),
            Term::Plus(var, amount) if *amount < 0 => format!("{var} - {}", -amount),
            Term::Plus(var, amount) => format!("{var} + {amount}"),
            Term::Typed(term, ty) => format!("(({}) : {ty})", self.term(term)),
            Term::Build(Functor::Box, args) => format!("'new box'({})", list(self.terms(args))),
            Term::Build(functor, args) => functor.apply(&self.terms(args)),
            Term::Lambda(param, body) => {
                let result = format!("R{param}");
                let body = self.block(body, std::slice::from_ref(&result));
                format!("(func({param}) = {result} :-\n{body}\n)")
            }
        }
    }
}

/// Every module, one after another.
impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sources().iter().try_for_each(|file| writeln!(f, "% {}\n{}", file.name, file.text))
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "V{}", self.0)
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(functor, position) = self;
        write!(f, "{}_{position}", functor.apply(&[]))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int => write!(f, "int"),
            Self::Param => write!(f, "T"),
            Self::Existential => write!(f, "box"),
            Self::Hidden => write!(f, "_"),
            Self::Carrier(id) => write!(f, "carrier{}", id.0),
            Self::Named(TypeId::LIST, Some(element)) => write!(f, "list({element})"),
            Self::Named(TypeId(id), Some(arg)) => write!(f, "t{id}({arg})"),
            Self::Named(TypeId(id), None) => write!(f, "t{id}"),
            Self::Tuple(fields) => write!(f, "{{{}}}", list(fields)),
            Self::Func(from, to) => write!(f, "func({from}) = {to}"),
        }
    }
}

fn strings(items: impl IntoIterator<Item: ToString>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

fn list(items: impl IntoIterator<Item: ToString>) -> String {
    strings(items).join(", ")
}

fn conjunction(goals: Vec<String>) -> String {
    if goals.is_empty() { "true".to_owned() } else { goals.join(",\n") }
}

fn indent(text: &str) -> String {
    format!("    {}", text.replace('\n', "\n    "))
}
