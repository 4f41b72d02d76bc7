//! Solves the components of the call graph bottom-up, each as soon as its callees are done. A
//! component's outcomes come from the cache if the cache has them, and otherwise from the analysis.
//! A component whose analysis panics becomes opaque.

use std::io;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use ctgc_hlds::{Body, Origin, Proc, ProcName, Span};
use rustc_hash::FxHashMap;
use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::Cache;
use super::cache::{CacheHandle, Callee, ComponentCache, SummaryFingerprint};
use super::queue::{ModuleId, Queue};
use crate::analysis::call_graph::{CallGraph, ComponentId};
use crate::analysis::mutables::{MutableUse, WholeProgram};
use crate::analysis::specialise::{Clones, SpecialisableArgs, specialise};
use crate::analysis::{
    Analyser, LibraryFact, Options, Outcome, ProcId, Procs, Summaries, Summary, Tally, Task,
};
use crate::load::Program;
use crate::load::link::ONLY_SUMMARY;
use crate::support::internal_error::{Stage, catch};
use crate::support::timings::engine_work;
use crate::support::{Timings, Work};

/// A program that is ready to be analysed: its clones are made, and its call graph is built.
pub(crate) struct Prepared<'p> {
    pub program: &'p Program,
    pub options: Options,
    pub procs: Procs<'p>,
    pub specialisable: SpecialisableArgs,
    pub graph: CallGraph,
    pub mutables: FxHashMap<ProcName, MutableUse>,
    pub timings: Timings,
}

/// What [`Prepared::solve`] found.
pub(crate) struct Solved {
    /// `None` for a procedure that the roots do not reach, unless the procedure is inert.
    pub outcomes: TiVec<ProcId, Option<Outcome>>,
    pub work: Work,
    /// Why the cache could not be kept.
    pub cache_error: Option<io::Error>,
    /// The bodies of the procedures that a panic has made opaque. They can still run as written.
    pub unanalysed: FxHashMap<ProcId, Body>,
}

impl<'p> Prepared<'p> {
    pub fn new(program: &'p Program, options: Options) -> Self {
        let mut timings = program.timings.clone();
        let mut start = Instant::now();
        let mut procs = Procs::new(program.linked.procs.values().map(|linked| &linked.proc));
        let mut clones = Clones::default();
        if options.cloning {
            clones = make_clones(&mut procs, program);
            let work = format!("{} clones; {}", clones.ranks.len(), engine_work(clones.work));
            timings.lap("constants", &mut start, work);
        }
        // The code that a summary carries is only for cloning, and is not analysed.
        for (id, linked) in procs.ids().zip(program.linked.procs.values()) {
            if linked.summary.is_some() && procs[id].code().is_some() {
                procs.make_mut(id).body = Body::Opaque(ONLY_SUMMARY.to_owned());
            }
        }
        let types = &program.linked.env.types;
        let mut graph = CallGraph::new(&procs, &clones.ranks, types);
        for (proc, inert) in procs.values().zip(&mut graph.inert) {
            if let Some(summary) = inert {
                summary.is_arithmetic = program.library_fact(proc) == Some(LibraryFact::Arithmetic);
            }
        }
        let specialisable = clones.specialisable;
        let mut mutables = FxHashMap::default();
        if options.cloning {
            let is_library = &|module| program.is_library(module);
            let whole =
                WholeProgram { procs: &procs, types, specialisable: &specialisable, is_library };
            mutables = whole.mutable_uses(&program.private_mutables());
        }
        timings.lap("call graph", &mut start, format!("{} components", graph.components.len()));
        Self { program, options, procs, specialisable, graph, mutables, timings }
    }

    /// Solves `roots` and all that they call, on every thread of the current pool.
    pub fn solve(
        &mut self,
        roots: impl IntoIterator<Item = ProcId>,
        cache: Option<&Cache>,
    ) -> Solved {
        let mut start = Instant::now();
        let opened = cache.map(|cache| ComponentCache::open(cache, self.program, &self.options));
        let (component_cache, mut cache_error) = match opened.transpose() {
            Ok(component_cache) => (component_cache, None),
            Err(error) => (None, Some(error)),
        };
        let (outcomes, totals) =
            self.run(&self.graph.reachable_from(roots), component_cache.as_ref());

        let WorkerTotals { analysed, cached, tally, cache_time, abandoned } = totals;
        let make_opaque = |(id, reason): (ProcId, String)| {
            (id, std::mem::replace(&mut self.procs.make_mut(id).body, Body::Opaque(reason)))
        };
        let unanalysed = abandoned.into_iter().map(make_opaque).collect();
        let timings = &mut self.timings;
        let work = format!("{analysed} procedures analysed, {cached} from the cache");
        timings.lap("analysis", &mut start, work);
        for (name, pass) in [
            ("  use", tally.reads),
            ("  sharing", tally.sharing),
            ("  conditions", tally.conditions),
        ] {
            timings.push(name, pass.time, engine_work(pass.work));
        }
        if let Some(component_cache) = component_cache {
            timings.push("  cache", cache_time, String::new());
            match component_cache.save() {
                Ok(files) => timings.lap("saving", &mut start, format!("{files} files")),
                Err(error) => cache_error = Some(error),
            }
        }
        Solved { outcomes, work: Work { procedures_analysed: analysed }, cache_error, unanalysed }
    }

    /// Solves the components of the wanted procedures, which must include all their callees.
    fn run(
        &self,
        is_wanted: &TiSlice<ProcId, bool>,
        component_cache: Option<&ComponentCache<'_>>,
    ) -> (TiVec<ProcId, Option<Outcome>>, WorkerTotals) {
        let components = &self.graph.components;
        let mut callers: TiVec<ComponentId, _> = ti_vec![Vec::new(); components.len()];
        for caller in self.procs.ids().filter(|&id| is_wanted[id]) {
            let own = self.graph.component_of(caller);
            let callees = self.graph.callees(caller).map(|callee| self.graph.component_of(callee));
            callees.filter(|&other| other != own).for_each(|other| callers[other].push(own));
        }
        let is_wanted: TiVec<ComponentId, _> =
            components.iter().map(|members| is_wanted[members[0]]).collect();
        self.program.progress.start(is_wanted.iter().filter(|&&is_wanted| is_wanted).count());
        let modules = components.iter().map(|members| {
            let module = self.procs[members[0]].name.pred().module;
            ModuleId::from(self.program.units.get_index_of(&module).unwrap_or_default())
        });
        let queue = Queue::new(callers, &is_wanted, modules.collect());
        let shared = SharedOutcomes {
            prepared: self,
            solved: self.procs.ids().map(|_| OnceLock::new()).collect(),
        };
        let threads = rayon::broadcast(|_| {
            let mut worker = Worker::new(&shared, component_cache);
            queue.work(|component| {
                worker.solve_or_abandon(component);
                self.program.progress.advance();
            });
            WorkerTotals { tally: worker.analyser.tally, ..worker.totals }
        });
        let mut totals = WorkerTotals::default();
        for thread in threads {
            totals.analysed += thread.analysed;
            totals.cached += thread.cached;
            totals.tally += thread.tally;
            totals.cache_time += thread.cache_time;
            totals.abandoned.extend(thread.abandoned);
        }
        let outcomes = shared.solved.into_iter().zip(&self.graph.inert).map(|(cell, inert)| {
            let assumed = || Some(Outcome { summary: inert.clone()?, findings: None });
            cell.into_inner().map(|solved| solved.outcome).or_else(assumed)
        });
        (outcomes.collect(), totals)
    }
}

/// Adds the clones to `procs`. A panic leaves the procedures as they were, since they change only
/// once every clone is made.
fn make_clones(procs: &mut Procs<'_>, program: &Program) -> Clones {
    let linked = &program.linked;
    let work = || {
        #[cfg(test)]
        procs.keys().for_each(|name| Stage::Cloning.panic_if_named(name.pred()));
        specialise(procs, &linked.env.types, program)
    };
    catch(Stage::Cloning, work).unwrap_or_else(|error| {
        let file = program.named().next().map(|module| linked.outlines[&module].file);
        linked.internal_errors.record(&error, file.unwrap_or_default(), Span::default());
        Clones::default()
    })
}

/// What one thread, or all threads together, have done. The counts are of procedures with code.
#[derive(Default)]
struct WorkerTotals {
    analysed: usize,
    cached: usize,
    tally: Tally,
    cache_time: Duration,
    /// The procedures whose analysis has panicked, each with the reason why it is opaque.
    abandoned: Vec<(ProcId, String)>,
}

/// The state of one thread.
struct Worker<'a> {
    shared: &'a SharedOutcomes<'a>,
    component_cache: Option<&'a ComponentCache<'a>>,
    analyser: Analyser<'a>,
    cache: Option<CacheHandle<'a>>,
    totals: WorkerTotals,
}

impl<'a> Worker<'a> {
    fn new(
        shared: &'a SharedOutcomes<'a>,
        component_cache: Option<&'a ComponentCache<'a>>,
    ) -> Self {
        let Prepared { program, options, .. } = shared.prepared;
        let analyser = Analyser::new(&program.linked.env.types, *options);
        Self {
            shared,
            component_cache,
            analyser,
            cache: component_cache.map(ComponentCache::handle),
            totals: WorkerTotals::default(),
        }
    }

    fn solve_or_abandon(&mut self, component: ComponentId) {
        let Prepared { program, procs, graph, .. } = self.shared.prepared;
        let members = &graph.components[component];
        let outcomes = if program.progress.is_cancelled() {
            self.abandon(members, "the analysis was cancelled")
        } else {
            let solved =
                program.contain(Stage::Analysis, &procs[members[0]], || self.solve(component));
            solved.unwrap_or_else(|warning| self.renew().abandon(members, &warning.message))
        };
        for (&id, outcome) in members.iter().zip(outcomes) {
            let cache = self.cache.as_mut().filter(|_| graph.is_called[id]);
            let fingerprint =
                cache.map(|cache| cache.keys.summary_fingerprint(&procs[id], &outcome.summary));
            self.shared.solved[id].get_or_init(|| SolvedProc { outcome, fingerprint });
        }
    }

    /// A panic may have left the tables of the analyser and of the cache's keys half updated, so both
    /// are made anew.
    fn renew(&mut self) -> &mut Self {
        let totals = std::mem::take(&mut self.totals);
        let tally = self.analyser.tally;
        *self = Self { totals, ..Self::new(self.shared, self.component_cache) };
        self.analyser.tally = tally;
        self
    }

    /// Gives the members the outcomes of opaque procedures, which are never cached.
    fn abandon(&mut self, members: &[ProcId], reason: &str) -> Vec<Outcome> {
        self.totals.abandoned.extend(members.iter().map(|&id| (id, reason.to_owned())));
        let outcome = |&id: &ProcId| {
            let Proc { name, span, signature, .. } = &*self.shared.prepared.procs[id];
            let opaque =
                Proc::new(*name, *span, signature.clone(), Body::Opaque(reason.to_owned()));
            self.analyser.analyse(&[Task::new(&opaque)], self.shared)
        };
        members.iter().flat_map(outcome).collect()
    }

    /// The outcomes of a component's members: from a given summary, or else from the cache, or else
    /// from the analysis.
    fn solve(&mut self, component: ComponentId) -> Vec<Outcome> {
        let shared = self.shared;
        let Prepared { program, procs, graph, mutables, .. } = shared.prepared;
        let members = &graph.components[component];
        let task = |&id: &ProcId| {
            let proc = &*procs[id];
            let is_callable = graph.is_called[id] || !matches!(proc.origin, Origin::Lambda(_));
            Task {
                proc,
                is_callable,
                fact: program.library_fact(proc),
                mutables: mutables.get(&proc.name),
            }
        };
        let tasks: Vec<_> = members.iter().map(task).collect();
        let given = program.linked.proc(members[0]).and_then(|linked| linked.summary.clone());
        let mut outcomes = given.map(|summary| vec![Outcome { summary, findings: None }]);

        let start = Instant::now();
        let mut key = None;
        if let Some(cache) = self.cache.as_mut().filter(|_| outcomes.is_none()) {
            key = cache.keys.component(&tasks, |name| shared.callee(name, component));
            outcomes = key.and_then(|key| cache.get(&tasks, key));
            self.totals.cached += outcomes.as_ref().map_or(0, Vec::len);
        }
        let mut analysing = Duration::ZERO;
        let outcomes = outcomes.unwrap_or_else(|| {
            let start = Instant::now();
            let outcomes = self.analyser.analyse(&tasks, shared);
            analysing = start.elapsed();
            self.totals.analysed += outcomes.iter().filter(|it| it.findings.is_some()).count();
            if let (Some(cache), Some(key)) = (&mut self.cache, key) {
                cache.put(&tasks, key, &outcomes);
            }
            outcomes
        });
        debug_assert_eq!(outcomes.len(), members.len());
        // Callers have taken an inert procedure's summary to be empty without waiting for it. They
        // pass it no tokens.
        for (&id, outcome) in members.iter().zip(&outcomes) {
            debug_assert!(
                procs[id].code().is_none_or(|code| code.foreign.is_some())
                    || graph.inert[id].is_none()
                    || (outcome.summary.only_reads() && outcome.summary.conditions.is_empty())
            );
        }
        self.totals.cache_time += start.elapsed().saturating_sub(analysing);
        outcomes
    }
}

/// The outcomes so far, which all threads read. Each is set once, before any caller is solved.
struct SharedOutcomes<'a> {
    prepared: &'a Prepared<'a>,
    solved: TiVec<ProcId, OnceLock<SolvedProc>>,
}

struct SolvedProc {
    outcome: Outcome,
    /// `None` if there is no cache, or if no other procedure calls this one.
    fingerprint: Option<SummaryFingerprint>,
}

impl SharedOutcomes<'_> {
    /// What the cache key of `component` needs to know of a procedure that the component names.
    fn callee(&self, name: ProcName, component: ComponentId) -> Callee<'_> {
        let Prepared { procs, graph, .. } = self.prepared;
        let Some(id) = procs.id_of(&name) else { return Callee::Other };
        let membership = graph.membership[id];
        match self.solved[id].get() {
            _ if membership.component == component => Callee::Member(membership.position),
            _ if let Some(summary) = &graph.inert[id] => Callee::Inert(&procs[id], summary),
            Some(SolvedProc { outcome, fingerprint: Some(fingerprint) }) => {
                Callee::Finished(&procs[id], &outcome.summary, *fingerprint)
            }
            _ => Callee::Other,
        }
    }
}

impl Summaries for SharedOutcomes<'_> {
    fn summary(&self, name: ProcName) -> &Summary {
        #[cfg(test)]
        Stage::Analysis.panic_if_named(name.pred());
        let id = self.prepared.procs.id_of(&name).expect("callees are linked");
        let solved = || &self.solved[id].get().expect("callees are analysed first").outcome.summary;
        self.prepared.graph.inert[id].as_ref().unwrap_or_else(solved)
    }
}
