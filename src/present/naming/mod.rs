//! Puts the analysis's variables, procedures, conditions and reasons into the programmer's words.
//! Reports, queries and explanations all take their wording from here, and so agree.

mod clause;
pub(crate) mod conditions;
mod names;
pub(crate) mod paths;
pub(crate) mod reasons;
pub(crate) mod tokens;

use std::sync::OnceLock;

use ctgc_hlds::{Code, GoalKind, Origin, Point, PredName, Proc, ProcName, Symbol, TypeTable};
use rustc_hash::FxHashMap;

use clause::{Clause, SourceText};
pub(crate) use names::Names;

use crate::analysis::{ProcId, Procs};
use crate::load::Program;
use crate::load::frontend::{Conjunction, conjunctions};
use crate::load::modules::Role;

/// Leads from procedures, lambdas and clones back to the source that they come from.
pub(crate) struct SourceMap<'a> {
    program: &'a Program,
    pub procs: &'a Procs<'a>,
    sources: FxHashMap<Symbol, ModuleSource<'a>>,
    /// The goals that call each procedure or make a closure of it.
    uses: OnceLock<FxHashMap<ProcName, Vec<(ProcId, Point)>>>,
}

/// What has been read of a module's source. Each field is filled when it is first needed.
#[derive(Default)]
struct ModuleSource<'a> {
    text: OnceLock<SourceText<'a>>,
    conjunctions: OnceLock<Vec<Conjunction>>,
}

impl<'a> SourceMap<'a> {
    pub fn new(program: &'a Program, procs: &'a Procs<'a>) -> Self {
        let sources = program.linked.outlines.keys().map(|&name| (name, ModuleSource::default()));
        Self { program, procs, sources: sources.collect(), uses: OnceLock::new() }
    }

    pub fn types(&self) -> &'a TypeTable {
        &self.program.linked.env.types
    }

    /// The names of a procedure's variables; `None` if the procedure has no code.
    pub fn names(&'a self, proc: &'a Proc) -> Option<Names<'a>> {
        #[cfg(test)]
        crate::support::internal_error::Stage::Wording.panic_if_named(proc.name.pred());
        Some(Names::new(proc, proc.code()?, self))
    }

    /// The goals that call a procedure or make a closure of it, each with the procedure that holds
    /// it.
    pub fn uses_of(&self, name: ProcName) -> &[(ProcId, Point)] {
        let all = self.uses.get_or_init(|| {
            let mut all: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for (index, proc) in self.procs.iter_enumerated() {
                for goal in proc.code().into_iter().flat_map(|code| code.goal.walk()) {
                    if let GoalKind::Call { proc, .. } | GoalKind::Closure { proc, .. } = goal.kind
                    {
                        all.entry(proc).or_default().push((index, goal.point));
                    }
                }
            }
            all
        });
        all.get(&name).map_or(&[], |uses| uses)
    }

    /// The procedure that a clone is a copy of. Any other procedure is its own original.
    pub fn original(&self, proc: &'a Proc) -> &'a Proc {
        match proc.origin {
            Origin::Clone(original) => self.procs.get(&original).map_or(proc, |found| found),
            _ => proc,
        }
    }

    /// The code of the procedure's original before specialisation, with every closure still in
    /// place.
    pub fn before_cloning(&self, proc: &'a Proc) -> Option<&'a Code> {
        self.program.linked.procs.get(&self.original(proc).name)?.proc.code()
    }

    /// The declared procedure whose text `proc` comes from.
    pub fn owner(&self, proc: &'a Proc) -> ProcName {
        let original = self.original(proc);
        if let Origin::Lambda(owner) = original.origin { owner } else { original.name }
    }

    /// The file that the spans of `proc` are in.
    pub fn file(&self, proc: &'a Proc) -> Symbol {
        self.program.linked.outlines[&self.owner(proc).pred().module].file
    }

    /// Whether the procedure's text is in a standard library that was only imported.
    pub fn is_in_library(&self, proc: &'a Proc) -> bool {
        self.program.units[&self.owner(proc).pred().module].role == Role::Library
    }

    /// Whether the procedure's text is in one of the named modules.
    pub fn is_named(&self, proc: &'a Proc) -> bool {
        self.program.units[&self.owner(proc).pred().module].role == Role::Named
    }

    /// The lines of the procedure's file.
    pub fn lines(&self, proc: &'a Proc) -> &[&'a str] {
        self.text(proc).lines()
    }

    fn text(&self, proc: &'a Proc) -> &SourceText<'a> {
        let text = || SourceText::new(self.program.source(&self.file(proc)).unwrap_or_default());
        self.sources[&self.owner(proc).pred().module].text.get_or_init(text)
    }

    /// The conjunctions in the procedure's file; none unless its code was translated from that file
    /// in this run.
    pub fn conjunctions(&self, proc: &'a Proc) -> &[Conjunction] {
        let module = self.owner(proc).pred().module;
        self.sources[&module].conjunctions.get_or_init(|| {
            let text =
                self.program.units[&module].source().and(self.program.source(&self.file(proc)));
            text.map(conjunctions).unwrap_or_default()
        })
    }

    /// Whether `line` of the procedure's file is part of a clause with the procedure's name. For a
    /// procedure without code, the name is all that there is to go by.
    pub fn has_clause_at(&self, proc: &'a Proc, line: u32) -> bool {
        let text = self.text(proc);
        let name = text.item(line).and_then(|lines| Clause::new(text, lines)?.name());
        name == Some(self.declared(self.owner(proc)).pred().name.as_str())
    }

    /// The predicate that the programmer called, though the call may now go to an instance, a
    /// clone or a lambda.
    pub fn callee(&self, callee: ProcName) -> String {
        self.called(callee, |pred| pred.to_string())
    }

    /// Like [`Self::callee`], but leaves out the module if the procedure `from` is written in that
    /// module.
    pub fn callee_from(&self, callee: ProcName, from: &'a Proc) -> String {
        let own = self.owner(from).pred().module;
        self.called(callee, |pred| match pred.module == own {
            true => with_quoted_operator(&format!("{}/{}", pred.name, pred.arity)),
            false => with_quoted_operator(&pred.to_string()),
        })
    }

    /// The name under which a callee was declared: the method for an instance's definition of that
    /// method, and the original for a clone.
    pub fn declared(&self, callee: ProcName) -> ProcName {
        match self.procs.get(&callee).map(|proc| self.original(proc)) {
            Some(&Proc { origin: Origin::Instance(method), .. }) => method,
            Some(original) => original.name,
            None => callee,
        }
    }

    /// Words for a procedure: "pred list.map/3", "a lambda in pred shop.main/2".
    pub fn title(&self, proc: &'a Proc) -> String {
        let owner = self.owner(proc);
        let title = match self.declared(owner) {
            method if method != owner => format!("an instance of {method}"),
            _ => owner.to_string(),
        };
        if self.original(proc).name == owner { title } else { format!("a lambda in {title}") }
    }

    fn called(&self, callee: ProcName, spell: impl Fn(PredName) -> String) -> String {
        match self.procs.get(&callee).map(|proc| self.original(proc)) {
            Some(&Proc { origin: Origin::Lambda(owner), .. }) => {
                format!("a lambda in {}", spell(self.declared(owner).pred()))
            }
            _ => spell(self.declared(callee).pred()),
        }
    }
}

/// Joins items into a phrase: "a", "a and b", "a, b and c".
pub(crate) fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<_> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A count with its noun: "1 word", "2 words".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// What a callee does in a reuse version that is given only constants.
pub(crate) const OWN_CELLS: &str = "reuse the cells that it builds";

/// `module.name/arity` with the name in quotes if it is an operator, so that `list.../2` reads
/// `list.'..'/2`.
pub(crate) fn with_quoted_operator(callee: &str) -> String {
    let Some((qualified, arity)) = callee.rsplit_once('/') else { return callee.to_owned() };
    let is_plain = |c: char| c.is_alphanumeric() || c == '_';
    let mut name = qualified;
    while let Some((module, rest)) = name.split_once('.')
        && !module.is_empty()
        && module.chars().all(is_plain)
    {
        name = rest;
    }
    match name.starts_with(is_plain) {
        true => callee.to_owned(),
        false => format!("{}'{name}'/{arity}", &qualified[..qualified.len() - name.len()]),
    }
}

/// What a direct reuse of a functor such as `f/3` does, if it keeps the `unchanged` fields.
pub(crate) fn builds(
    functor: &str,
    cells: impl Iterator<Item = String>,
    unchanged: &[usize],
) -> String {
    let fields = functor.rsplit_once('/').and_then(|(_, arity)| arity.parse::<usize>().ok());
    let kept = match fields.filter(|_| !unchanged.is_empty()) {
        None => String::new(),
        Some(all) if all <= unchanged.len() => ", and changes no field".to_owned(),
        Some(all) => format!(", and changes only {} of its {all} fields", all - unchanged.len()),
    };
    format!("builds {functor} in the cell of {}{kept}", listed(cells, "or"))
}
