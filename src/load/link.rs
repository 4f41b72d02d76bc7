//! Gathers the procedures of a program: every procedure of the named modules, and whatever these
//! reach. Predicates are translated in waves, each wave being what the one before it needs.

use ctgc_hlds::c::CModule;
use ctgc_hlds::{
    Body, Diagnostic, Environment, Module, Origin, PredName, Proc, ProcName, Span, Symbol, Version,
};
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::focus::Focus;
use super::interface::mercury_interface;
use super::modules::{Content, Role, Unit};
use super::separate::OpaqueModules;
use super::validation::validate;
use super::{frontend, stdlib, supplements};
use crate::analysis::{ProcId, Summary};
use crate::summary::ProcEntry;
use crate::support::Progress;
use crate::support::internal_error::{InternalErrors, Stage, catch};

/// Why a procedure that is known by its summary has an opaque body.
pub(crate) const ONLY_SUMMARY: &str = "only its summary was given";

/// A procedure without annotations.
pub(crate) struct LinkedProc {
    pub proc: Proc,
    /// The summary that stands in for the body, if the module was given as a summary or is kept
    /// from an earlier run. Any code that the procedure has is then only for cloning.
    pub summary: Option<Summary>,
}

pub(crate) type LinkedProcs = IndexMap<ProcName, LinkedProc, FxBuildHasher>;

/// A program's declarations and validated procedures.
pub(crate) struct Linked {
    /// The modules without their procedures, in the order of the units.
    pub outlines: IndexMap<Symbol, Module>,
    /// The procedures, module by module and in the order of their source.
    pub procs: LinkedProcs,
    /// The other predicates that running a predicate may lead to directly.
    pub needs: FxHashMap<PredName, Vec<PredName>>,
    pub hooks: Vec<Hook>,
    /// The versions of the named HLDS modules that came with annotations, as they were written.
    pub annotated: Vec<Proc>,
    /// The C of the modules other than the library's, if the program is to be run.
    pub own_c: OwnC,
    pub env: Environment,
    /// The front end's tables, if the run is to be recorded.
    pub front: Option<frontend::Program>,
    pub diagnostics: Vec<Diagnostic>,
    /// The panics in linking, and in all later work on these procedures.
    pub internal_errors: InternalErrors,
}

#[derive(Default)]
pub(crate) struct OwnC {
    pub modules: Vec<CModule>,
    /// The faults in the pragmas, which matter only to a back end that compiles the C.
    pub errors: Vec<Diagnostic>,
}

/// A predicate that a module's declarations name, such as an initialiser or a type's own equality.
/// It is linked even if nothing calls it.
pub(crate) struct Hook {
    pub module: Symbol,
    pub pred: PredName,
}

impl Linked {
    /// The procedure as it was linked; `None` for a clone, since clones are numbered after these.
    pub fn proc(&self, id: ProcId) -> Option<&LinkedProc> {
        self.procs.get_index(id.into()).map(|(_, proc)| proc)
    }
}

/// How much of the program is linked.
#[derive(Clone, Copy)]
pub(crate) enum LinkScope<'a> {
    Whole,
    /// The whole program, with its own C and the procedures that it exports to C.
    Runnable,
    /// The whole program, for a run whose dependencies are recorded.
    Recorded,
    /// Only what the procedures of this file reach.
    File(Symbol),
    /// Only what a question about one line needs.
    Focus(Focus<'a>),
    /// The modules that are not [kept](Role::Kept) from the previous run.
    Redone(&'a dyn PreviousRun),
}

/// What the previous run has left, for a run that redoes only some modules.
pub(crate) trait PreviousRun: Sync {
    /// Whether a predicate of an imported module is to be linked, whatever calls it.
    fn is_reached(&self, pred: PredName) -> bool;

    /// Gives the procedures of a kept module their summaries, and drops the code that is not needed.
    fn stand_in(&self, pred: PredName, procs: Vec<LinkedProc>) -> Vec<LinkedProc>;
}

type Preds = IndexSet<PredName, FxBuildHasher>;

pub(crate) fn link(
    units: &IndexMap<Symbol, Unit>,
    opaque_modules: &OpaqueModules,
    scope: LinkScope<'_>,
    progress: &Progress,
) -> Linked {
    let front = frontend::Program::new(mercury_modules(units));
    let mut linker =
        Linker { units, front, prebuilt: FxHashMap::default(), instances: FxHashMap::default() };
    let mut linked = Linked {
        outlines: IndexMap::new(),
        procs: IndexMap::default(),
        needs: FxHashMap::default(),
        hooks: Vec::new(),
        annotated: Vec::new(),
        own_c: OwnC::default(),
        env: Environment::default(),
        front: None,
        diagnostics: Vec::new(),
        internal_errors: InternalErrors::default(),
    };
    let mut wanted = linker.declare(&mut linked);
    match scope {
        LinkScope::Whole | LinkScope::Recorded => {}
        LinkScope::File(file) => {
            wanted.retain(|it| units.get(&it.module).is_some_and(|it| it.file == file))
        }
        LinkScope::Runnable => {
            for (&name, _) in
                units.iter().filter(|(_, it)| it.source().is_some() && !it.is_library())
            {
                let (module, errors) = linker.front.own_c(name);
                wanted.extend(module.iter().flat_map(|it| &it.exports).map(|it| it.proc.pred()));
                linked.own_c.modules.extend(module);
                linked.own_c.errors.extend(errors);
            }
        }
        LinkScope::Focus(focus) => focus.narrow(&mut wanted, units, &linker.front),
        LinkScope::Redone(previous) => {
            let imported =
                units.iter().filter(|(_, it)| !matches!(it.role, Role::Named | Role::Kept));
            let preds = imported.flat_map(|(&name, _)| linker.front.preds(name));
            wanted.extend(preds.filter(|&pred| previous.is_reached(pred)));
        }
    }
    let mut done = 0;
    while done < wanted.len() {
        let wave: Vec<_> = wanted[done..].iter().copied().collect();
        let is_first = std::mem::replace(&mut done, wanted.len()) == 0;
        let translate = |&pred: &PredName| {
            let (mut procs, mut diagnostics) =
                linker.translate(pred, &linked.internal_errors, progress);
            match (opaque_modules.get(&pred.module), scope) {
                (Some(why), _) => {
                    make_opaque(pred, &mut procs, why);
                    diagnostics.clear();
                }
                (_, LinkScope::Focus(it))
                    if !is_first && it.needs_only_signatures(&procs, &linked.env.types) =>
                {
                    make_opaque(pred, &mut procs, "the question does not need it");
                }
                (_, LinkScope::Redone(previous)) if units[&pred.module].role == Role::Kept => {
                    procs = previous.stand_in(pred, procs);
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
        linked.procs.reserve(translated.iter().map(|(procs, ..)| procs.len()).sum());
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
        (unit.map(|(position, ..)| position), (!is_named).then_some((proc.span, name)))
    });
    for LinkedProc { proc, .. } in linked.procs.values() {
        linked.env.add_signature(proc.name, proc.signature.clone());
        linked.env.add_origin(proc);
    }
    // A library's initialiser or finaliser that has no Mercury code serves only Mercury's own
    // run-time system.
    for (name, _) in units.iter().filter(|(_, unit)| unit.is_stdlib) {
        let has_code =
            |name: &ProcName| linked.procs.get(name).is_some_and(|it| it.proc.code().is_some());
        linked.outlines[name].initialisers.retain(has_code);
        linked.outlines[name].finalisers.retain(has_code);
    }
    validate(&mut linked, units);
    linked.front =
        matches!(scope, LinkScope::Recorded | LinkScope::Redone(_)).then_some(linker.front);
    linked
}

/// Keeps only the signatures of a predicate's procedures, and drops its lambdas.
pub(crate) fn make_opaque(pred: PredName, procs: &mut Vec<LinkedProc>, why: &str) {
    procs.retain(|found| found.proc.name.pred() == pred);
    procs.iter_mut().for_each(|found| found.proc.body = Body::Opaque(why.to_owned()));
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
    prebuilt: FxHashMap<PredName, Vec<Prebuilt<'a>>>,
    /// The instances in HLDS modules, by method.
    instances: FxHashMap<PredName, Vec<PredName>>,
}

/// A procedure that needs no translation.
enum Prebuilt<'a> {
    Code(&'a Proc),
    Summary(&'a ProcEntry),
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
                    // A procedure that is named for another module is an error, and must not
                    // replace that module's own procedure.
                    let own = module.procs.iter().filter(|proc| proc.name.pred().module == name);
                    for proc in own.filter(|proc| proc.version == Version::PLAIN) {
                        linked.env.add_signature(proc.name, proc.signature.clone());
                        preds.push(proc.name.pred());
                        self.prebuilt
                            .entry(proc.name.pred())
                            .or_default()
                            .push(Prebuilt::Code(proc));
                        if let Origin::Instance(method) = proc.origin {
                            self.instances.entry(method.pred()).or_default().push(proc.name.pred());
                        }
                    }
                }
                Content::Summary(summary, _) => {
                    for entry in &summary.procedures {
                        let prebuilt = Prebuilt::Summary(entry);
                        if let Some(Origin::Instance(method)) =
                            entry.code.as_ref().map(|it| it.origin)
                        {
                            self.instances
                                .entry(method.pred())
                                .or_default()
                                .push(entry.name.pred());
                        }
                        self.prebuilt.entry(entry.name.pred()).or_default().push(prebuilt);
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
            // A library's mutable gets its first value only if the program can read it.
            let is_eager = self.units[&outline.name].role != Role::Library;
            let first_values =
                outline.mutables.iter().filter(|_| is_eager).map(|mutable| mutable.initial);
            let listed = outline.initialisers.iter().chain(&outline.finalisers).copied();
            let all = hooks.chain(first_values).chain(listed);
            linked.hooks.extend(all.map(|hook| Hook { module: outline.name, pred: hook.pred() }));
        }
        wanted.extend(linked.hooks.iter().map(|hook| hook.pred));
        wanted
    }

    /// A module's declarations, without its procedures.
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

    /// The modes of a predicate and their lambdas. A panic in the front end makes them opaque.
    fn translate(
        &self,
        pred: PredName,
        errors: &InternalErrors,
        progress: &Progress,
    ) -> (Vec<LinkedProc>, Vec<Diagnostic>) {
        if let Some(prebuilt) = self.prebuilt.get(&pred) {
            return (prebuilt.iter().map(Prebuilt::link).collect(), Vec::new());
        }
        if let Some(proc) = stdlib::generated(pred) {
            return (vec![LinkedProc { proc, summary: None }], Vec::new());
        }
        let Some(unit) = self.units.get(&pred.module).filter(|unit| unit.mercury().is_some())
        else {
            return (Vec::new(), Vec::new());
        };
        let translated = catch(Stage::Translation, || match progress.is_cancelled() {
            true => self.front.compile_opaque(pred, "the translation was cancelled"),
            false => self.translate_mercury(pred, unit),
        });
        let frontend::Compiled { procs, diagnostics, .. } = translated.unwrap_or_else(|error| {
            // If translating the signature panics as well, the predicate has no procedures, and its
            // callers fail validation.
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
            compiled.procs.iter_mut().for_each(stdlib::apply_known_sharing);
        }
        let is_library = |module| self.units.get(&module).is_some_and(Unit::is_library);
        let [_, machine] = supplements::names("string".into());
        let machine = Some(machine).filter(|it| *it != pred.module && self.units.contains_key(it));
        for proc in &mut compiled.procs {
            stdlib::compile_literal_formats(proc, is_library, machine);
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

impl Prebuilt<'_> {
    fn link(&self) -> LinkedProc {
        match *self {
            Self::Code(proc) => {
                let mut proc = proc.clone();
                if let Body::Code(code) = &mut proc.body {
                    code.number_points();
                }
                LinkedProc { proc, summary: None }
            }
            Self::Summary(ProcEntry { name, summary, code, .. }) => {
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
