//! A loaded program.

use std::num::NonZeroUsize;
use std::time::Instant;

use ctgc_hlds::{Diagnostic, Module, PredKind, PredName, Proc, ProcName, Severity, Symbol};
use indexmap::IndexMap;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::load::link::{Linked, link};
use crate::load::modules::{self, Modules, Role, Unit};
use crate::load::source::Sources;
use crate::{Analysis, Cache, Inputs, Library, LoadError, Options, Timings};

/// Passes recurse on the nesting of goals and terms, which the readers bound to fit in this.
const STACK_BYTES: usize = 256 << 20;

/// The named modules in HLDS, with as much of their imports as they reach.
pub struct Program {
    pub(crate) units: IndexMap<Symbol, Unit>,
    pub(crate) linked: Linked,
    pub(crate) library: Library,
    pub(crate) threads: ThreadPool,
    pub(crate) timings: Timings,
    sources: Sources,
    diagnostics: Vec<Diagnostic>,
}

impl Program {
    /// Reads and translates the inputs. A fault in them becomes a diagnostic and costs as little as
    /// it can: a procedure that cannot be translated is opaque, and the others are kept.
    pub fn load(inputs: &Inputs) -> Result<Self, LoadError> {
        inputs.check_folders()?;
        let threads = ThreadPoolBuilder::new()
            .num_threads(inputs.jobs.map_or(0, NonZeroUsize::get))
            .stack_size(STACK_BYTES)
            .build()
            .map_err(|error| LoadError::Threads(error.to_string()))?;
        let (mut timings, mut start) = (Timings::default(), Instant::now());
        let Modules { units, sources, mut diagnostics } = threads.install(|| modules::load(inputs));
        timings.lap("reading", &mut start, format!("{} modules", units.len()));
        let mut linked = threads.install(|| link(&units));
        timings.lap("front end", &mut start, format!("{} procedures", linked.procs.len()));
        diagnostics.append(&mut linked.diagnostics);
        diagnostics.sort();
        diagnostics.dedup();
        Ok(Self {
            units,
            linked,
            library: inputs.library(),
            threads,
            timings,
            sources,
            diagnostics,
        })
    }

    /// The standard library that it rests on.
    pub fn library(&self) -> &Library {
        &self.library
    }

    /// The errors and warnings, by file and line.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// A diagnostic as text for a person, with its source line.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        self.sources.render(diagnostic)
    }

    /// Finds the reuse in the program.
    pub fn analyze(&self, options: &Options) -> Analysis<'_> {
        self.threads.install(|| Analysis::new(self, *options, None))
    }

    /// Like [`Program::analyze`], but redoes only what `cache` does not have, and adds that to it.
    pub fn analyze_cached(&self, options: &Options, cache: &Cache) -> Analysis<'_> {
        self.threads.install(|| Analysis::new(self, *options, Some(cache)))
    }

    /// The time and the counted work of loading it.
    pub fn timings(&self) -> &Timings {
        &self.timings
    }

    /// Every mode of the predicates and functions of the named modules that `name` stands for. It
    /// is written `name/arity` or `module.name/arity`.
    pub fn find(&self, name: &str) -> Vec<ProcName> {
        let is_meant = |proc: &ProcName| {
            let pred = proc.pred();
            self.units[&pred.module].role == Role::Named
                && (name == pred.to_string() || name == format!("{}/{}", pred.name, pred.arity))
        };
        self.linked.procs.keys().copied().filter(is_meant).collect()
    }

    /// The `main/2` of the first named module that has one.
    pub fn main(&self) -> Option<ProcName> {
        let main = |module| PredName::new(PredKind::Pred, module, "main", 2).mode(0);
        self.named().map(main).find(|main| self.linked.procs.contains_key(main))
    }

    /// The named modules, without reuse.
    pub fn modules(&self) -> Vec<Module> {
        self.as_written(self.named())
    }

    /// All that is needed to run the program without reuse: every module, after those that it
    /// imports, with the procedures that the named modules reach.
    pub fn plain_program(&self) -> Vec<Module> {
        self.as_written(self.imports_first())
    }

    fn as_written(&self, names: impl Iterator<Item = Symbol>) -> Vec<Module> {
        let procs = &self.linked.procs;
        self.assemble(names, procs.keys().copied().collect(), |index| {
            vec![procs[index].proc.clone()]
        })
    }

    pub(crate) fn named(&self) -> impl Iterator<Item = Symbol> {
        self.units.iter().filter(|(_, unit)| unit.role == Role::Named).map(|(&name, _)| name)
    }

    pub(crate) fn imports_first(&self) -> impl Iterator<Item = Symbol> {
        let outlines = &self.linked.outlines;
        let mut graph = DiGraph::<Symbol, ()>::new();
        outlines.keys().for_each(|&name| _ = graph.add_node(name));
        for (importer, outline) in outlines.values().enumerate() {
            for import in outline.imports.iter().filter_map(|name| outlines.get_index_of(name)) {
                graph.add_edge(NodeIndex::new(importer), NodeIndex::new(import), ());
            }
        }
        let mut order = Vec::new();
        let mut search = DfsPostOrder::empty(&graph);
        for start in graph.node_indices() {
            search.move_to(start);
            order.extend(std::iter::from_fn(|| search.next(&graph)).map(|node| graph[node]));
        }
        order.into_iter()
    }

    /// The given modules, filled with the `versions` of each of `procs` that is theirs.
    pub(crate) fn assemble(
        &self,
        names: impl Iterator<Item = Symbol>,
        procs: Vec<ProcName>,
        versions: impl Fn(usize) -> Vec<Proc> + Sync,
    ) -> Vec<Module> {
        let mut modules: IndexMap<_, _> =
            names.map(|name| (name, self.linked.outlines[&name].clone())).collect();
        self.threads.install(|| {
            for (index, name) in procs.iter().enumerate() {
                if let Some(module) = modules.get_mut(&name.pred().module) {
                    module.procs.extend(versions(index));
                }
            }
        });
        modules.into_values().collect()
    }
}
