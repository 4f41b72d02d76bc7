//! Solves the components of the call graph bottom-up, each as soon as its callees are done: from
//! the cache if it is there, and else by analysing it. A component whose analysis panics becomes
//! opaque.

use std::borrow::Cow;
use std::io;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use ctgc_hlds::{Body, Origin, Proc, ProcName, Span};
use rustc_hash::FxHashMap;

use super::Cache;
use super::cache::{Callee, Clerk, Relied, Store};
use super::queue::Queue;
use crate::analysis::call_graph::CallGraph;
use crate::analysis::specialise::{Clones, Procs, SpecialisableArgs, specialise};
use crate::analysis::{Analyser, Options, Outcome, Summaries, Summary, Tally, Task};
use crate::load::Program;
use crate::load::link::ONLY_SUMMARY;
use crate::support::internal_error::{Stage, catch};
use crate::support::timings::engine_work;
use crate::support::{Timings, Work};

/// A program that is ready to be analysed.
pub(crate) struct Prepared<'p> {
    pub program: &'p Program,
    pub options: Options,
    /// The program's procedures in their order, and then the clones.
    pub procs: Procs<'p>,
    pub specialisable: SpecialisableArgs,
    pub graph: CallGraph,
    pub timings: Timings,
}

pub(crate) struct Solved {
    /// For each procedure; `None` if nothing asked for it, unless it is inert.
    pub outcomes: Vec<Option<Outcome>>,
    pub work: Work,
    /// Why the cache could not be kept.
    pub cache_error: Option<io::Error>,
    /// The bodies of the procedures that a panic has made opaque. They can still run as written.
    pub unanalysed: FxHashMap<usize, Body>,
}

impl<'p> Prepared<'p> {
    pub fn new(program: &'p Program, options: Options) -> Self {
        let (mut timings, mut start) = (program.timings.clone(), Instant::now());
        let linked = program.linked.procs.iter();
        let mut procs: Procs = linked.map(|(&name, it)| (name, Cow::Borrowed(&it.proc))).collect();
        let mut clones = Clones::default();
        if options.cloning {
            clones = make_clones(&mut procs, program);
            let work = format!("{} clones; {}", clones.ranks.len(), engine_work(clones.work));
            timings.lap("constants", &mut start, work);
        }
        // The code that a summary carries has now served.
        for (proc, linked) in procs.values_mut().zip(program.linked.procs.values()) {
            if linked.summary.is_some() && proc.code().is_some() {
                proc.to_mut().body = Body::Opaque(ONLY_SUMMARY.to_owned());
            }
        }
        let graph = CallGraph::new(&procs, &clones.ranks, &program.linked.env.types);
        timings.lap("call graph", &mut start, format!("{} components", graph.components.len()));
        Self { program, options, procs, specialisable: clones.specialisable, graph, timings }
    }

    /// Solves `roots` and all that they call, on every thread of the current pool.
    pub fn solve(
        &mut self,
        roots: impl IntoIterator<Item = usize>,
        cache: Option<&Cache>,
    ) -> Solved {
        let mut start = Instant::now();
        let opened = cache.map(|cache| Store::open(cache, self.program, &self.options));
        let (store, mut cache_error) = match opened.transpose() {
            Ok(store) => (store, None),
            Err(error) => (None, Some(error)),
        };
        let (outcomes, done) = self.run(&self.graph.below(roots), store.as_ref());

        let Done { analysed, cached, tally, cache_time, abandoned } = done;
        let make_opaque = |(index, reason): (usize, String)| {
            (index, std::mem::replace(&mut self.procs[index].to_mut().body, Body::Opaque(reason)))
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
        if let Some(store) = store {
            timings.push("  cache", cache_time, String::new());
            match store.save() {
                Ok(files) => timings.lap("saving", &mut start, format!("{files} files")),
                Err(error) => cache_error = Some(error),
            }
        }
        Solved { outcomes, work: Work { procedures_analysed: analysed }, cache_error, unanalysed }
    }

    fn run(&self, is_wanted: &[bool], store: Option<&Store<'_>>) -> (Vec<Option<Outcome>>, Done) {
        let CallGraph { components, places, .. } = &self.graph;
        let mut callers = vec![Vec::new(); components.len()];
        for caller in (0..places.len()).filter(|&index| is_wanted[index]) {
            let own = places[caller].0;
            let callees = self.graph.callees(caller).map(|callee| places[callee].0);
            callees.filter(|&other| other != own).for_each(|other| callers[other].push(own));
        }
        let is_wanted: Vec<_> = components.iter().map(|members| is_wanted[members[0]]).collect();
        self.program.progress.start(is_wanted.iter().filter(|&&is_wanted| is_wanted).count());
        let module = |members: &Vec<usize>| self.procs[members[0]].name.pred().module;
        let modules = components.iter().map(|it| self.program.units.get_index_of(&module(it)));
        let queue =
            Queue::new(callers, &is_wanted, modules.map(Option::unwrap_or_default).collect());
        let results =
            Results { prepared: self, solved: places.iter().map(|_| OnceLock::new()).collect() };
        let threads = rayon::broadcast(|_| {
            let mut worker = Worker::new(&results, store);
            queue.work(|component| {
                worker.solve_or_abandon(component);
                self.program.progress.advance();
            });
            Done { tally: worker.analyser.tally, ..worker.done }
        });
        let mut done = Done::default();
        for thread in threads {
            done.analysed += thread.analysed;
            done.cached += thread.cached;
            done.tally += thread.tally;
            done.cache_time += thread.cache_time;
            done.abandoned.extend(thread.abandoned);
        }
        let outcomes = results.solved.into_iter().zip(&self.graph.inert).map(|(cell, inert)| {
            let assumed = || Some(Outcome { summary: inert.clone()?, findings: None });
            cell.into_inner().map(|solved| solved.0).or_else(assumed)
        });
        (outcomes.collect(), done)
    }
}

/// A panic leaves the procedures as they were, since they change only once every clone is made.
fn make_clones(procs: &mut Procs<'_>, program: &Program) -> Clones {
    let linked = &program.linked;
    let work = || {
        #[cfg(test)]
        procs.keys().for_each(|name| Stage::Cloning.panic_if_named(name.pred()));
        specialise(procs, &linked.env.types, |module| program.is_separate(module))
    };
    catch(Stage::Cloning, work).unwrap_or_else(|error| {
        let file = program.named().next().map(|module| linked.outlines[&module].file);
        linked.internal_errors.record(&error, file.unwrap_or_default(), Span::default());
        Clones::default()
    })
}

/// What a thread has done. The counts are of procedures with code.
#[derive(Default)]
struct Done {
    analysed: usize,
    cached: usize,
    tally: Tally,
    cache_time: Duration,
    /// The procedures whose analysis has panicked, each with the reason why it is opaque.
    abandoned: Vec<(usize, String)>,
}

struct Worker<'a> {
    results: &'a Results<'a>,
    store: Option<&'a Store<'a>>,
    analyser: Analyser<'a>,
    cache: Option<Clerk<'a>>,
    done: Done,
}

impl<'a> Worker<'a> {
    fn new(results: &'a Results<'a>, store: Option<&'a Store<'a>>) -> Self {
        let Prepared { program, options, .. } = results.prepared;
        let analyser = Analyser::new(&program.linked.env.types, *options);
        Self { results, store, analyser, cache: store.map(Store::clerk), done: Done::default() }
    }

    fn solve_or_abandon(&mut self, component: usize) {
        let Prepared { program, procs, graph, .. } = self.results.prepared;
        let members = &graph.components[component];
        let solved = program.contain(Stage::Analysis, &procs[members[0]], || self.solve(component));
        let outcomes = solved.unwrap_or_else(|warning| self.abandon(members, &warning.message));
        for (&index, outcome) in members.iter().zip(outcomes) {
            let cache = self.cache.as_mut().filter(|_| graph.is_called[index]);
            let relied = cache.map(|cache| cache.keys.relied(&procs[index], &outcome.summary));
            self.results.solved[index].get_or_init(|| (outcome, relied));
        }
    }

    /// Gives the members the outcomes of opaque procedures, which are never cached. A panic may have
    /// left the tables of the analyser and of the cache's keys half updated, so both are made anew.
    fn abandon(&mut self, members: &[usize], reason: &str) -> Vec<Outcome> {
        let (done, tally) = (std::mem::take(&mut self.done), self.analyser.tally);
        *self = Self { done, ..Self::new(self.results, self.store) };
        self.analyser.tally = tally;
        self.done.abandoned.extend(members.iter().map(|&index| (index, reason.to_owned())));
        let outcome = |&index: &usize| {
            let Proc { name, span, signature, .. } = &*self.results.prepared.procs[index];
            let opaque =
                Proc::new(*name, *span, signature.clone(), Body::Opaque(reason.to_owned()));
            self.analyser.analyse(&[Task { proc: &opaque, is_callable: false }], self.results)
        };
        members.iter().flat_map(outcome).collect()
    }

    fn solve(&mut self, component: usize) -> Vec<Outcome> {
        let (Prepared { program, procs, graph, .. }, results) =
            (self.results.prepared, self.results);
        let members = &graph.components[component];
        let task = |&index: &usize| {
            let proc = &*procs[index];
            let is_callable = graph.is_called[index] || !matches!(proc.origin, Origin::Lambda(_));
            Task { proc, is_callable }
        };
        let tasks: Vec<_> = members.iter().map(task).collect();
        let given = program.linked.procs.get_index(members[0]).and_then(|it| it.1.summary.clone());
        let mut outcomes = given.map(|summary| vec![Outcome { summary, findings: None }]);

        let (start, mut key) = (Instant::now(), None);
        if let Some(cache) = self.cache.as_mut().filter(|_| outcomes.is_none()) {
            key = cache.keys.component(&tasks, |name| results.callee(name, component));
            outcomes = key.and_then(|key| cache.get(&tasks, key));
            self.done.cached += outcomes.as_ref().map_or(0, Vec::len);
        }
        let mut analysing = Duration::ZERO;
        let outcomes = outcomes.unwrap_or_else(|| {
            let start = Instant::now();
            let outcomes = self.analyser.analyse(&tasks, results);
            analysing = start.elapsed();
            self.done.analysed += outcomes.iter().filter(|it| it.findings.is_some()).count();
            if let (Some(cache), Some(key)) = (&mut self.cache, key) {
                cache.put(&tasks, key, &outcomes);
            }
            outcomes
        });
        for (&index, outcome) in members.iter().zip(&outcomes) {
            debug_assert!(
                procs[index].code().is_none_or(|code| code.foreign.is_some())
                    || graph.inert[index].as_ref().is_none_or(|empty| *empty == outcome.summary)
            );
        }
        self.done.cache_time += start.elapsed().saturating_sub(analysing);
        outcomes
    }
}

struct Results<'a> {
    prepared: &'a Prepared<'a>,
    solved: Vec<OnceLock<(Outcome, Option<Relied>)>>,
}

impl Results<'_> {
    fn callee(&self, name: ProcName, component: usize) -> Callee<'_> {
        let Some((index, _, proc)) = self.prepared.procs.get_full(&name) else {
            return Callee::Other;
        };
        match (self.prepared.graph.places[index], self.solved[index].get()) {
            ((own, place), _) if own == component => Callee::Member(place),
            _ if self.prepared.graph.inert[index].is_some() => Callee::Inert(proc),
            (_, Some((outcome, Some(relied)))) => Callee::Finished(proc, &outcome.summary, *relied),
            _ => Callee::Other,
        }
    }
}

impl Summaries for Results<'_> {
    fn summary(&self, name: ProcName) -> &Summary {
        #[cfg(test)]
        Stage::Analysis.panic_if_named(name.pred());
        let index = self.prepared.procs.get_index_of(&name).expect("callees are linked");
        let solved = || &self.solved[index].get().expect("callees are analysed first").0.summary;
        self.prepared.graph.inert[index].as_ref().unwrap_or_else(solved)
    }
}
