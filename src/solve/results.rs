//! The result of analysing a program, and the annotated HLDS that is made from the result.

use std::io;
use std::time::Instant;

use ctgc_hlds::{Body, Module, Origin, Point, ProcName, Symbol};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use typed_index_collections::TiVec;

use super::Cache;
use super::schedule::{Prepared, Solved};
use crate::analysis::call_graph::CallGraph;
use crate::analysis::specialise::SpecialisableArgs;
use crate::analysis::{
    Annotator, ConditionSet, Decisions, Draft, Grant, Options, Outcome, Plannable, ProcId,
    ProcVersions, Procs, Summaries, Summary, Supply, TokenOrigin, VersionRequests, plan_versions,
    remove_idle_tokens,
};
use crate::load::Program;
use crate::load::modules::Role;
use crate::support::{Timings, Work};

/// What [`Program::analyze`] found.
pub struct Analysis<'p> {
    pub(crate) program: &'p Program,
    pub(crate) options: Options,
    pub(crate) procs: Procs<'p>,
    pub(crate) outcomes: TiVec<ProcId, Outcome>,
    pub(crate) versions: TiVec<ProcId, ProcVersions>,
    pub(crate) specialisable: SpecialisableArgs,
    pub(crate) graph: CallGraph,
    pub(crate) work: Work,
    pub(crate) timings: Timings,
    pub(crate) cache_error: Option<io::Error>,
    /// The bodies of the procedures that a panic has made opaque.
    unanalysed: FxHashMap<ProcId, Body>,
}

impl Program {
    /// Finds the reuse in the program.
    pub fn analyze(&self, options: &Options) -> Analysis<'_> {
        self.threads.install(|| Analysis::new(self, *options, None))
    }

    /// Like [`Program::analyze`], but analyses only what `cache` does not have, and adds the new
    /// results to the cache.
    pub fn analyze_cached(&self, options: &Options, cache: &Cache) -> Analysis<'_> {
        self.threads.install(|| Analysis::new(self, *options, Some(cache)))
    }
}

impl<'p> Analysis<'p> {
    pub(crate) fn new(program: &'p Program, options: Options, cache: Option<&Cache>) -> Self {
        let mut analysis = Self::without_versions(Prepared::new(program, options), cache);
        let mut start = Instant::now();
        analysis.versions = plan_versions(&analysis, options.max_versions);
        let all = analysis.versions.iter().flat_map(ProcVersions::reuse_versions);
        let work = format!("{} reuse versions", all.filter(|version| version.is_used).count());
        analysis.timings.lap("versions", &mut start, work);
        analysis
    }

    /// Analyses every procedure, but leaves the versions for the caller to plan.
    pub(crate) fn without_versions(mut prepared: Prepared<'p>, cache: Option<&Cache>) -> Self {
        let Solved { outcomes, work, cache_error, unanalysed } =
            prepared.solve(prepared.procs.ids(), cache);
        let Prepared { program, options, procs, specialisable, graph, timings, .. } = prepared;
        Self {
            program,
            options,
            procs,
            outcomes: outcomes.into_iter().map(|it| it.expect("all are roots")).collect(),
            versions: TiVec::new(),
            specialisable,
            graph,
            work,
            timings,
            cache_error,
            unanalysed,
        }
    }

    pub(crate) fn id_of(&self, name: ProcName) -> ProcId {
        self.procs.id_of(&name).expect("callees are linked")
    }

    /// The cells that a call passes and that its callee has a use for, apart from the cells that the
    /// procedure's own caller has passed.
    pub(crate) fn passed_cells<'d>(
        &self,
        decisions: &'d Decisions,
        call: Point,
        callee: ProcName,
    ) -> Vec<&'d Supply> {
        let is_plain = !decisions.indirect.iter().any(|site| site.call == call);
        let tokens = &self.summary(callee).tokens;
        let passed = decisions.passed_by(call).filter(|&(slot, supply)| {
            tokens.taken_by(is_plain).any(|it| it == slot)
                && !matches!(supply, Supply::Token(TokenOrigin::Taken(_), _))
        });
        passed.map(|(_, supply)| supply).collect()
    }

    fn is_named(&self, id: ProcId) -> bool {
        let unit = self.program.units.get(&self.procs[id].name.pred().module);
        unit.is_some_and(|unit| unit.role == Role::Named)
    }

    /// The time and the counted work of each pass so far, loading included.
    pub fn timings(&self) -> &Timings {
        &self.timings
    }

    /// Why the cache could not be kept, if it could not. The results are right all the same.
    pub fn cache_error(&self) -> Option<&io::Error> {
        self.cache_error.as_ref()
    }

    /// The named modules, with their versions, clones and pragmas.
    pub fn annotated(&self) -> Vec<Module> {
        self.modules_with_procs(self.program.named().collect(), false)
    }

    /// Like [`Program::plain_program`], with versions, clones and pragmas. A named HLDS module that
    /// came with annotations keeps them, so that running the program tests those annotations.
    pub fn annotated_program(&self) -> Vec<Module> {
        let written = &self.program.linked.annotated;
        let mut modules = self
            .modules_with_procs(self.program.imports_first().collect(), self.program.is_whole());
        let kept: FxHashSet<Symbol> = written.iter().map(|proc| proc.name.pred().module).collect();
        for module in modules.iter_mut().filter(|module| kept.contains(&module.name)) {
            let own = written.iter().filter(|proc| proc.name.pred().module == module.name);
            module.procs = own.cloned().collect();
            module.downgrade(self.program.hlds_format);
        }
        modules
    }

    /// `is_whole` says whether the `modules` are all the code that will run together.
    fn modules_with_procs(&self, modules: Vec<Symbol>, is_whole: bool) -> Vec<Module> {
        let Program { hlds_format, linked, .. } = self.program;
        let wanted: FxHashSet<_> = modules.iter().collect();
        let main = self.program.main().map(|main| main.pred().module);
        let annotator = Annotator { summaries: self, format: *hlds_format };
        self.program.modules_with_procs(&modules, || {
            let module = |id: ProcId| self.procs[id].name.pred().module;
            let ids = self.procs.par_ids().filter(|&id| wanted.contains(&module(id)));
            let drafts = ids.flat_map_iter(|id| {
                self.drafts(id, &annotator, is_whole || main == Some(module(id)))
            });
            let mut drafts: Vec<_> = drafts.collect();
            if *hlds_format > 1 {
                // Another module's clone may call even a private procedure, but never a clone.
                remove_idle_tokens(&mut drafts, |proc| {
                    !is_whole && !matches!(proc.origin, Origin::Clone(_))
                });
            }
            drafts.into_par_iter().map(|draft| draft.finish(&linked.env.types)).collect()
        })
    }

    /// The versions of a procedure that may be called.
    fn drafts(&self, id: ProcId, annotator: &Annotator<'_>, may_swap: bool) -> Vec<Draft> {
        let used = self.versions[id].used();
        used.map(|(number, version)| {
            let mut draft =
                annotator.draft(&self.procs[id], &self.outcomes[id], number, version, may_swap);
            if let Some(body) = self.unanalysed.get(&id) {
                draft.proc.body = body.clone();
            }
            draft
        })
        .collect()
    }
}

impl Plannable for Analysis<'_> {
    fn order(&self) -> Vec<ProcId> {
        let mut order: Vec<_> = self.procs.ids().collect();
        let module = |id: ProcId| self.procs[id].name.pred().module;
        order.sort_by_cached_key(|&id| self.program.units.get_index_of(&module(id)));
        order
    }

    fn needs(&self, id: ProcId) -> &[ConditionSet] {
        &self.outcomes[id].summary.needs
    }

    fn offered(&self, id: ProcId) -> Vec<ConditionSet> {
        self.outcomes[id].summary.offered_versions()
    }

    fn calls(&self, id: ProcId, is_plain: bool) -> impl Iterator<Item = (Point, ProcId, &[Grant])> {
        let decisions = self.outcomes[id].findings.as_ref().and_then(|findings| {
            if is_plain { Some(&findings.plain) } else { findings.conditional.as_ref() }
        });
        let sites = decisions.into_iter().flat_map(|decisions| &decisions.indirect);
        sites.map(|site| (site.call, self.id_of(site.callee), &site.grants[..]))
    }

    fn is_root(&self, id: ProcId) -> bool {
        (self.procs[id].exported || !self.graph.is_called[id]) && self.is_named(id)
    }

    fn fixed(&self, id: ProcId) -> &[ConditionSet] {
        &self.outcomes[id].summary.versions
    }

    fn requests(&self, id: ProcId) -> VersionRequests {
        match self.is_named(id) {
            true => self
                .program
                .version_requests(self.procs[id].name, &self.outcomes[id].summary.conditions),
            false => VersionRequests::default(),
        }
    }
}

impl Summaries for Analysis<'_> {
    fn summary(&self, name: ProcName) -> &Summary {
        &self.outcomes[self.id_of(name)].summary
    }
}
