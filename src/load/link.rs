//! Gathers the procedures of a program: all those of the named modules, and whatever they reach.

use ctgc_hlds::{
    Body, Diagnostic, Environment, Module, Origin, PredName, Proc, ProcName, Span, Symbol, Version,
};
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::focus::Focus;
use super::interface::mercury_interface;
use super::modules::{Content, Role, Unit};
use super::separate::{Withheld, withhold};
use super::validation::validate;
use super::{frontend, stdlib, supplements};
use crate::analysis::{ProcId, Summary};
use crate::summary::Entry;
use crate::support::internal_error::{InternalErrors, Stage, catch};

pub(crate) const ONLY_SUMMARY: &str = "only its summary was given";

/// A procedure without annotations.
pub(crate) struct LinkedProc {
    pub proc: Proc,
    /// What stands in for the body, if the module was given as a summary. Any code that it has
    /// then is only for cloning.
    pub summary: Option<Summary>,
}

pub(crate) type LinkedProcs = IndexMap<ProcName, LinkedProc, FxBuildHasher>;

pub(crate) struct Linked {
    /// The modules without their procedures, in the order of the units.
    pub outlines: IndexMap<Symbol, Module>,
    /// Module by module, in the order of their source.
    pub procs: LinkedProcs,
    /// For each predicate, the others that running it may lead to directly.
    pub needs: FxHashMap<PredName, Vec<PredName>>,
    /// The predicates that a module's declarations name, which are linked though nothing calls them.
    pub hooks: Vec<(Symbol, PredName)>,
    /// The versions of the named HLDS modules that came with annotations, as they were written.
    pub annotated: Vec<Proc>,
    pub env: Environment,
    pub diagnostics: Vec<Diagnostic>,
    /// The panics in linking, and in all later work on these procedures.
    pub internal_errors: InternalErrors,
}

impl Linked {
    /// The procedure as it was linked; `None` for a clone, since clones are numbered after these.
    pub fn proc(&self, id: ProcId) -> Option<&LinkedProc> {
        self.procs.get_index(id.into()).map(|(_, proc)| proc)
    }
}

/// How much of the program is wanted.
#[derive(Clone, Copy)]
pub(crate) enum LinkScope<'a> {
    Whole,
    /// What the predicates there lead to.
    Focus(Focus<'a>),
    /// The modules that are not [kept](Role::Kept).
    Part(&'a dyn Earlier),
}

/// What an earlier run has left for a later one.
pub(crate) trait Earlier: Sync {
    /// Whether a predicate of an imported module is to be linked, whatever calls it.
    fn is_reached(&self, pred: PredName) -> bool;

    /// Gives the procedures of a kept module their summaries, and drops the code that is not needed.
    fn stand_in(&self, pred: PredName, procs: Vec<LinkedProc>) -> Vec<LinkedProc>;
}

type Preds = IndexSet<PredName, FxBuildHasher>;

pub(crate) fn link(
    units: &IndexMap<Symbol, Unit>,
    withheld: &Withheld,
    extent: LinkScope<'_>,
) -> Linked {
    let front = frontend::Program::new(mercury_modules(units));
    let mut linker =
        Linker { units, front, given: FxHashMap::default(), instances: FxHashMap::default() };
    let mut linked = Linked {
        outlines: IndexMap::new(),
        procs: IndexMap::default(),
        needs: FxHashMap::default(),
        hooks: Vec::new(),
        annotated: Vec::new(),
        env: Environment::default(),
        diagnostics: Vec::new(),
        internal_errors: InternalErrors::default(),
    };
    let mut wanted = linker.declare(&mut linked);
    match extent {
        LinkScope::Whole => {}
        LinkScope::Focus(focus) => focus.narrow(&mut wanted, units, &linker.front),
        LinkScope::Part(earlier) => {
            let imported = units.iter().filter(|it| !matches!(it.1.role, Role::Named | Role::Kept));
            let preds = imported.flat_map(|(&name, _)| linker.front.preds(name));
            wanted.extend(preds.filter(|&pred| earlier.is_reached(pred)));
        }
    }
    let mut done = 0;
    while done < wanted.len() {
        let wave: Vec<_> = wanted[done..].iter().copied().collect();
        let is_first = std::mem::replace(&mut done, wanted.len()) == 0;
        let translate = |&pred: &PredName| {
            let (mut procs, mut diagnostics) = linker.translate(pred, &linked.internal_errors);
            match (withheld.get(&pred.module), extent) {
                (Some(why), _) => (procs, diagnostics) = (withhold(pred, procs, why), Vec::new()),
                (_, LinkScope::Focus(it))
                    if !is_first && it.passes_over(&procs, &linked.env.types) =>
                {
                    procs = withhold(pred, procs, "the question does not need it");
                }
                (_, LinkScope::Part(earlier)) if units[&pred.module].role == Role::Kept => {
                    procs = earlier.stand_in(pred, procs);
                }
                _ => {}
            }
            let mut needs: Preds = procs.iter().map(|found| found.proc.name.pred()).collect();
            let own = needs.len();
            procs
                .iter()
                .for_each(|found| needs.extend(linker.needs(&found.proc, &linked.outlines)));
            (procs, diagnostics, Vec::from_iter(needs[own..].iter().copied()))
        };
        let translated: Vec<_> = wave.par_iter().map(translate).collect();
        linked.procs.reserve(translated.iter().map(|found| found.0.len()).sum());
        for (&pred, (procs, diagnostics, needs)) in wave.iter().zip(translated) {
            linked.diagnostics.extend(diagnostics);
            for found in procs {
                linked.procs.entry(found.proc.name).or_insert(found);
            }
            linked.needs.insert(pred, needs);
        }
        for &needed in wave.iter().flat_map(|pred| &linked.needs[pred]) {
            if !wanted.contains(&needed) && !linked.procs.contains_key(&needed.mode(0)) {
                wanted.insert(needed);
            }
        }
    }
    // The order in which imports are reached must not show in any result.
    linked.procs.sort_by_cached_key(|&name, LinkedProc { proc, .. }| {
        let unit = units.get_full(&name.pred().module);
        let is_named = unit.is_some_and(|(_, _, unit)| unit.role == Role::Named);
        (unit.map(|unit| unit.0), (!is_named).then_some((proc.span, name)))
    });
    for LinkedProc { proc, .. } in linked.procs.values() {
        linked.env.add_signature(proc.name, proc.signature.clone());
        linked.env.add_origin(proc);
    }
    // Such an initialiser serves only Mercury's own run-time system.
    for (name, _) in units.iter().filter(|(_, unit)| unit.is_stdlib) {
        let has_code =
            |name: &ProcName| linked.procs.get(name).is_some_and(|it| it.proc.code().is_some());
        linked.outlines[name].initialisers.retain(has_code);
        linked.outlines[name].finalisers.retain(has_code);
    }
    validate(&mut linked, units);
    linked
}

/// What the front end sees: source, the interfaces in summaries, and interfaces made for the HLDS
/// modules that these import.
fn mercury_modules(units: &IndexMap<Symbol, Unit>) -> Vec<frontend::SourceModule> {
    if let Some(all) = units.values().map(|unit| unit.mercury().cloned()).collect() {
        return all;
    }
    let in_mercury = units.iter().filter(|(_, unit)| unit.mercury().is_some());
    let mut visible: IndexSet<Symbol> = in_mercury.map(|(&name, _)| name).collect();
    let mut modules = Vec::new();
    let mut next = 0;
    while let Some(&name) = visible.get_index(next) {
        next += 1;
        let unit = &units[&name];
        let imports = unit.imports().into_iter().map(|import| import.module);
        visible.extend(imports.filter(|module| units.contains_key(module)));
        let text = match &unit.content {
            Content::Mercury(source) | Content::Summary(_, Some(source)) => {
                modules.push(source.clone());
                continue;
            }
            Content::Hlds(module, _) => {
                let exported = module.procs.iter().filter(|proc| proc.exported);
                let exported = exported.map(|proc| (proc.name, &proc.signature));
                mercury_interface(name, &module.imports, &module.types, exported)
            }
            Content::Summary(summary, None) => {
                let exported = summary.procedures.iter().map(|p| (p.name, &p.summary.signature));
                mercury_interface(name, &summary.imports, &summary.types, exported)
            }
        };
        modules.extend(frontend::parse(unit.file, &text).modules);
    }
    modules
}

struct Linker<'a> {
    units: &'a IndexMap<Symbol, Unit>,
    front: frontend::Program,
    /// The procedures that come ready-made, from HLDS modules and summaries.
    given: FxHashMap<PredName, Vec<Given<'a>>>,
    /// The instances in HLDS modules, by method.
    instances: FxHashMap<PredName, Vec<PredName>>,
}

enum Given<'a> {
    Code(&'a Proc),
    Summary(&'a Entry),
}

impl<'a> Linker<'a> {
    /// Enters every module's declarations, and gives the predicates to start from.
    fn declare(&mut self, linked: &mut Linked) -> Preds {
        let units: Vec<_> = self.units.iter().collect();
        let declared = units.par_iter().map(|&(&name, unit)| {
            let is_checked = unit.source().is_some() && unit.role.is_reported();
            (self.outline(name, unit), is_checked.then(|| self.front.diagnostics(name)))
        });
        let declared: Vec<_> = declared.collect();
        let mut wanted = Preds::default();
        for ((&name, unit), (outline, faults)) in units.into_iter().zip(declared) {
            linked.diagnostics.extend(faults.into_iter().flatten());
            let mut preds = Vec::new();
            match &unit.content {
                Content::Mercury(_) if unit.role == Role::Named => preds = self.front.preds(name),
                Content::Mercury(_) => {}
                Content::Hlds(module, _) => {
                    // One that is named for another module is an error, and must not stand for its.
                    let own = module.procs.iter().filter(|proc| proc.name.pred().module == name);
                    for proc in own.filter(|proc| proc.version == Version::PLAIN) {
                        linked.env.add_signature(proc.name, proc.signature.clone());
                        preds.push(proc.name.pred());
                        self.given.entry(proc.name.pred()).or_default().push(Given::Code(proc));
                        if let Origin::Instance(method) = proc.origin {
                            self.instances.entry(method.pred()).or_default().push(proc.name.pred());
                        }
                    }
                }
                Content::Summary(summary, _) => {
                    for entry in &summary.procedures {
                        let given = Given::Summary(entry);
                        if let Some(Origin::Instance(method)) =
                            entry.code.as_ref().map(|it| it.origin)
                        {
                            self.instances
                                .entry(method.pred())
                                .or_default()
                                .push(entry.name.pred());
                        }
                        self.given.entry(entry.name.pred()).or_default().push(given);
                    }
                }
            }
            wanted.extend(preds.into_iter().filter(|_| unit.role == Role::Named));
            linked.env.add_module(&outline);
            linked.outlines.insert(name, outline);
        }
        for outline in linked.outlines.values().filter(|it| self.units[&it.name].role != Role::Kept)
        {
            let hooks =
                outline.types.iter().flat_map(|def| [def.equality, def.comparison]).flatten();
            // A library's variable gets its first value only if the program can read it.
            let is_eager = self.units[&outline.name].role != Role::Library;
            let first_values =
                outline.mutables.iter().filter(|_| is_eager).map(|mutable| mutable.initial);
            let listed = outline.initialisers.iter().chain(&outline.finalisers).copied();
            let all = hooks.chain(first_values).chain(listed);
            linked.hooks.extend(all.map(|hook| (outline.name, hook.pred())));
        }
        wanted.extend(linked.hooks.iter().map(|hook| hook.1));
        wanted
    }

    fn outline(&self, name: Symbol, unit: &Unit) -> Module {
        match &unit.content {
            Content::Mercury(_) => {
                let mut outline = self.front.outline(name);
                if unit.is_stdlib {
                    stdlib::mark_atomic_types(&mut outline);
                }
                let children = supplements::names(name).into_iter();
                outline.imports.extend(children.filter(|child| self.units.contains_key(child)));
                outline
            }
            Content::Hlds(module, _) => {
                let mut outline = Module::clone(module);
                outline.procs = Vec::new();
                outline
            }
            Content::Summary(summary, _) => {
                let mut outline = Module::new(name, unit.file);
                outline.imports.clone_from(&summary.imports);
                outline.types.clone_from(&summary.types);
                outline
            }
        }
    }

    fn translate(
        &self,
        pred: PredName,
        errors: &InternalErrors,
    ) -> (Vec<LinkedProc>, Vec<Diagnostic>) {
        if let Some(given) = self.given.get(&pred) {
            return (given.iter().map(Given::link).collect(), Vec::new());
        }
        if let Some(proc) = stdlib::generated(pred) {
            return (vec![LinkedProc { proc, summary: None }], Vec::new());
        }
        let Some(unit) = self.units.get(&pred.module).filter(|unit| unit.mercury().is_some())
        else {
            return (Vec::new(), Vec::new());
        };
        let translated = catch(Stage::Translation, || self.translate_mercury(pred, unit));
        let frontend::Compiled { procs, diagnostics, .. } = translated.unwrap_or_else(|error| {
            // If its signature panics as well, it has no procedures, and its callers fail validation.
            let opaque = || self.front.compile_opaque(pred, &error.to_string());
            let mut compiled = catch(Stage::Translation, opaque).unwrap_or_default();
            let span = compiled.procs.first().map(|proc| proc.span).unwrap_or_default();
            compiled.diagnostics.push(errors.record(&error, unit.file, span));
            compiled
        });
        (procs.into_iter().map(|proc| LinkedProc { proc, summary: None }).collect(), diagnostics)
    }

    fn translate_mercury(&self, pred: PredName, unit: &Unit) -> frontend::Compiled {
        #[cfg(test)]
        Stage::Translation.panic_if_named(pred);
        let mut compiled = self.front.compile(pred);
        if let Content::Summary(..) = unit.content {
            for proc in &mut compiled.procs {
                proc.body = Body::Opaque("its module's summary leaves it out".to_owned());
            }
        }
        if !unit.role.is_reported() || matches!(unit.content, Content::Summary(..)) {
            compiled.diagnostics.clear();
        }
        if unit.is_stdlib {
            compiled.procs.iter_mut().for_each(stdlib::apply_facts);
        }
        supplements::redirect(pred, &mut compiled, &self.front, self.units);
        if unit.hides_primitives && self.front.is_users_foreign_code(pred) {
            for proc in compiled.procs.iter_mut().filter(|it| matches!(it.body, Body::Foreign(_))) {
                proc.body = Body::Opaque("it is foreign code, and not the library's".to_owned());
            }
        }
        compiled
    }

    /// The predicates that running `proc` may lead to directly.
    fn needs(&self, proc: &Proc, outlines: &IndexMap<Symbol, Module>) -> Vec<PredName> {
        let pred = proc.name.pred();
        let mut needed = match &proc.body {
            Body::Code(code) => code.goal.callees().map(ProcName::pred).collect(),
            Body::Method => self.instances.get(&pred).cloned().unwrap_or_default(),
            Body::GetMutable(name) => (outlines[&pred.module].mutables.iter())
                .filter(|mutable| mutable.name == *name)
                .map(|mutable| mutable.initial.pred())
                .collect(),
            _ => Vec::new(),
        };
        if proc.body == Body::Method && self.units[&pred.module].mercury().is_some() {
            needed.extend(self.front.instances(pred));
        }
        if let Origin::Instance(other) | Origin::Lambda(other) | Origin::Clone(other) = proc.origin
        {
            needed.push(other.pred());
        }
        needed
    }
}

impl Given<'_> {
    fn link(&self) -> LinkedProc {
        match *self {
            Self::Code(proc) => {
                let mut proc = proc.clone();
                if let Body::Code(code) = &mut proc.body {
                    code.number_points();
                }
                LinkedProc { proc, summary: None }
            }
            Self::Summary(Entry { name, summary, code, .. }) => {
                let stub = || {
                    let body = Body::Opaque(ONLY_SUMMARY.to_owned());
                    Proc::new(*name, Span::default(), summary.signature.clone(), body)
                };
                LinkedProc {
                    proc: code.clone().unwrap_or_else(stub),
                    summary: Some(summary.clone()),
                }
            }
        }
    }
}
