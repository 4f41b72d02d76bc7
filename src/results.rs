//! The result of analysing a program, and the forms that it can be had in.

use std::io;
use std::time::Instant;

use ctgc_hlds::{Module, Proc, ProcName, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{
    Asked, Outcome, Planned, Summaries, Summary, annotated, call_patterns, plan_versions,
};
use crate::call_graph::CallGraph;
use crate::cloning::Procs;
use crate::report::Work;
use crate::schedule::{Prepared, Solved};
use crate::{Cache, Options, Program, Report, Timings, report};

/// What [`Program::analyze`] found.
pub struct Analysis<'p> {
    pub(crate) program: &'p Program,
    pub(crate) options: Options,
    /// The program's procedures in their order, and then the clones.
    pub(crate) procs: Procs<'p>,
    /// For each procedure.
    pub(crate) outcomes: Vec<Outcome>,
    /// For each procedure, by number.
    pub(crate) versions: Vec<Vec<Planned>>,
    /// The procedures that a caller may want a clone of.
    pub(crate) worthwhile: FxHashSet<ProcName>,
    pub(crate) graph: CallGraph,
    pub(crate) work: Work,
    timings: Timings,
    cache_error: Option<io::Error>,
}

impl<'p> Analysis<'p> {
    pub(crate) fn new(program: &'p Program, options: Options, cache: Option<&Cache>) -> Self {
        let mut prepared = Prepared::new(program, options);
        let Solved { outcomes, work, cache_error } = prepared.solve(0..prepared.procs.len(), cache);
        let Prepared { procs, worthwhile, graph, mut timings, .. } = prepared;
        let mut start = Instant::now();
        let outcomes: Vec<_> = outcomes.into_iter().map(|it| it.expect("all are roots")).collect();
        let named: FxHashSet<_> = program.named().collect();
        let is_root = |index: usize| {
            let proc = &procs[index];
            named.contains(&proc.name.pred().module) && (proc.exported || !graph.is_called[index])
        };
        let index_of = |name| procs.get_index_of(&name).expect("callees are linked");
        let asked = |index: usize| match procs[index].name {
            name if named.contains(&name.pred().module) => {
                program.asked(name, &outcomes[index].summary.conditions)
            }
            _ => Asked::default(),
        };
        let versions = plan_versions(&outcomes, index_of, is_root, asked, options.max_versions);
        let used = versions.iter().flat_map(|own| &own[1..]).filter(|version| version.is_used);
        timings.lap("versions", &mut start, format!("{} reuse versions", used.count()));
        Self {
            program,
            options,
            procs,
            outcomes,
            versions,
            worthwhile,
            graph,
            work,
            timings,
            cache_error,
        }
    }

    /// The time and the counted work of each pass so far, loading included.
    pub fn timings(&self) -> &Timings {
        &self.timings
    }

    /// Why the cache could not be kept, if it could not. The results are right all the same.
    pub fn cache_error(&self) -> Option<&io::Error> {
        self.cache_error.as_ref()
    }

    /// The reuse found and missed in the named modules.
    pub fn report(&self) -> Report {
        self.report_from(&[])
    }

    /// Like [`Analysis::report`], with the call patterns that follow from calling `entries`, which
    /// [`Program::find`] gives. An entry's inputs are taken to be dead and not to share.
    pub fn report_from(&self, entries: &[ProcName]) -> Report {
        self.program.threads.install(|| {
            let mut patterns = FxHashMap::default();
            if !entries.is_empty() {
                let procs = self.procs.iter().map(|(&name, proc)| (name, &**proc)).collect();
                patterns = call_patterns(
                    entries,
                    &procs,
                    self,
                    &self.program.linked.env.types,
                    &self.options,
                );
            }
            report::build(self, &patterns)
        })
    }

    /// The named modules, with their versions, clones and pragmas.
    pub fn annotated(&self) -> Vec<Module> {
        self.assemble(self.program.named())
    }

    /// Like [`Program::plain_program`], with versions, clones and pragmas. A named HLDS module that
    /// came with annotations keeps them, so that running it tests those.
    pub fn annotated_program(&self) -> Vec<Module> {
        let written = &self.program.linked.annotated;
        let mut modules = self.assemble(self.program.imports_first());
        let kept: FxHashSet<Symbol> = written.iter().map(|proc| proc.name.pred().module).collect();
        for module in modules.iter_mut().filter(|module| kept.contains(&module.name)) {
            let own = written.iter().filter(|proc| proc.name.pred().module == module.name);
            module.procs = own.cloned().collect();
        }
        modules
    }

    fn assemble(&self, modules: impl Iterator<Item = Symbol>) -> Vec<Module> {
        self.program.assemble(modules, self.procs.keys().copied().collect(), |index| {
            self.used_versions(index)
        })
    }

    fn used_versions(&self, index: usize) -> Vec<Proc> {
        let used = self.versions[index].iter().enumerate().filter(|(_, version)| version.is_used);
        used.map(|(number, version)| {
            annotated(&self.procs[index], &self.outcomes[index], number, version)
        })
        .collect()
    }
}

impl Summaries for Analysis<'_> {
    fn summary(&self, name: ProcName) -> &Summary {
        &self.outcomes[self.procs.get_index_of(&name).expect("callees are linked")].summary
    }
}
