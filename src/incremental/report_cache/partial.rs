//! Redoes the edited files, and as few others as can be shown to do.
//!
//! A round translates and analyses some files, with the ledger standing in for the rest. Its
//! results hold if every file that was kept would come out as it did before, which is so when
//!
//! * the declarations that it is translated against are the same;
//! * the same predicates of it are reached;
//! * the [advice](super::advice) in its diagnostics is the same;
//! * each predicate that it relies on has the same face;
//! * none of its procedures is recursive with one that was redone;
//! * calls can name the same of its lambdas, and the same of its calls get a reuse version.
//!
//! The files for which that fails are redone as well, in another round.

use std::borrow::Cow;

use ctgc_hlds::Origin;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use typed_index_collections::{TiVec, ti_vec};

use super::advice::{may_be_stale, may_name_private};
use super::graph::{Graph, Index};
use super::kept::{Kept, Lack};
use super::record::{self, Cloning, Declarations, Id, Links, Part, listed};
use super::shelf::{Contents, Record, Shelf};
use super::{Run, Translated, stored};
use crate::analysis::{ProcId, ProcVersions, plan_versions};
use crate::load::Program;
use crate::load::link::LinkScope;
use crate::load::modules::Role;
use crate::load::reload::{Reading, reload};
use crate::solve::Analysis;
use crate::solve::schedule::Prepared;

/// Past these, a whole run is quicker.
const MAX_ROUNDS: usize = 5;
const FEW_FILES: usize = 16;
const MAX_SHARE: usize = 6;

/// Gives the parts of the report and brings the ledger up to date; `None` if it takes a whole run.
pub(super) fn redo(
    run: &mut Run<'_>,
    shelf: &Shelf<'_>,
    contents: &mut Contents,
    is_edited: Vec<bool>,
) -> Option<(Vec<Part>, Translated)> {
    let read = shelf.each_record(contents, |_, record| Some((record.links()?, record)))?;
    let (old, records): (Vec<_>, Vec<_>) = read.into_iter().unzip();
    let can_be_outlined = |(links, &is_edited): (&Links, &bool)| {
        links.declarations.as_ref().is_some_and(|it| !is_edited || it.outlines.is_some())
    };
    old.iter().zip(&is_edited).all(can_be_outlined).then_some(())?;
    let index = &Index::new(&Vec::from_iter(&old));
    run.lap("ledger", format!("{} procedures", index.members.len()));
    let mut scope = Scope {
        old: &old,
        index,
        is_redone: is_edited.clone(),
        has_code: is_edited.clone(),
        is_edited,
        dropped: FxHashSet::default(),
    };
    let mut rounds = (0..MAX_ROUNDS).map(|_| scope.round(run, contents));
    let Redone { links, parts, versions } = rounds.find_map(Result::transpose)?.ok()?;

    let part = |(file, (record, part)): (usize, (&Record, Part))| match scope.is_redone[file] {
        true => Some((part, true)),
        false => {
            let mut part = record.part()?;
            let has_changed = versions.recount(&mut part)?;
            Some((part, has_changed))
        }
    };
    let parts = records.par_iter().zip(parts).enumerate().map(part).collect::<Option<Vec<_>>>()?;
    let changed = parts.par_iter().enumerate().filter(|(_, (_, has_changed))| *has_changed);
    let changed = changed.filter_map(|(file, (part, _))| match scope.is_redone[file] {
        true => Some((file, Cow::Owned(stored::bytes(&links[file])), part)),
        false => Some((file, Cow::Borrowed(records[file].sections()?.0), part)),
    });
    let written = shelf.write(contents, changed);
    run.cache_error = run.cache_error.take().or(written.err());
    let translated = Translated::Files(scope.redone_count());
    run.threads.spawn(move || drop((old, records, links, versions)));
    Some((parts.into_iter().map(|(part, _)| part).collect(), translated))
}

/// What a round that holds has found. The lists are by file, and empty for those that were kept.
struct Redone {
    links: Vec<Links>,
    parts: Vec<Part>,
    versions: Versions,
}

/// Those of the whole program.
struct Versions {
    numbers: rustc_hash::FxHashMap<Id, ProcId>,
    planned: TiVec<ProcId, ProcVersions>,
}

impl Versions {
    /// A kept procedure has as many as its callers now ask for. Says whether any count changed.
    fn recount(&self, part: &mut Part) -> Option<bool> {
        let mut has_changed = false;
        for entry in &mut part.procedures {
            let own = &self.planned[*self.numbers.get(&Id::of_entry(entry))?];
            let used = own.used().count();
            has_changed |= std::mem::replace(&mut entry.versions, used) != used;
        }
        Some(has_changed)
    }
}

struct TakesWholeRun;

/// What a round does with each file.
struct Scope<'a> {
    old: &'a [Links],
    index: &'a Index<'a>,
    is_edited: Vec<bool>,
    is_redone: Vec<bool>,
    has_code: Vec<bool>,
    dropped: FxHashSet<Id>,
}

impl Scope<'_> {
    /// `None` if the scope had to grow. Otherwise the `contents` are brought up to date.
    fn round(
        &mut self,
        run: &mut Run<'_>,
        contents: &mut Contents,
    ) -> Result<Option<Redone>, TakesWholeRun> {
        self.close()?;
        let readings = contents.files.iter().enumerate().map(|(at, file)| {
            let outlines = self.old[at].declarations.as_ref().and_then(|it| it.outlines.as_deref());
            match outlines.filter(|_| !self.has_code[at]) {
                _ if self.is_redone[at] => (file, Reading::Redone),
                Some(outlines) => (file, Reading::Outlines(outlines)),
                None => (file, Reading::Whole),
            }
        });
        let readings: Vec<_> = readings.collect();
        let Self { index, has_code, dropped, .. } = &*self;
        let kept = Kept { index, has_code, dropped, lacks: Default::default() };
        let program = run.load(|inputs| reload(inputs, &readings), LinkScope::Part(&kept));
        let lacks = kept.lacks.into_inner().unwrap_or_default();
        let redone = self.judge(run, &program, lacks, contents);
        // What a panic has left must not be kept, and a whole run sees to that.
        let redone = if program.has_panicked() { Err(TakesWholeRun) } else { redone };
        if let Ok(Some(_)) = redone {
            let files = program.files.iter().zip(&self.is_redone).filter(|file| *file.1);
            let names: FxHashSet<_> = files.map(|file| file.0.name).collect();
            let new = program.diagnostics().iter().filter(|it| names.contains(&it.file));
            contents.diagnostics.retain(|found| !names.contains(&found.file));
            contents.diagnostics.extend(new.cloned());
            contents.diagnostics.sort();
            contents.files.clone_from(&program.files);
        }
        run.threads.spawn(move || drop(program));
        redone
    }

    fn redone_count(&self) -> usize {
        self.is_redone.iter().filter(|&&is_redone| is_redone).count()
    }

    /// Adds the files that are known to be needed.
    fn close(&mut self) -> Result<(), TakesWholeRun> {
        let files = 0..self.old.len();
        let mut pending: Vec<_> = files.clone().filter(|&file| self.is_redone[file]).collect();
        while let Some(file) = pending.pop() {
            let partners = self.old[file].partners.iter().copied();
            pending
                .extend(partners.filter(|&it| !std::mem::replace(&mut self.is_redone[it], true)));
        }
        let redone = files.clone().filter(|&file| self.is_redone[file]);
        if redone.clone().count() > FEW_FILES.max(files.len() / MAX_SHARE) {
            return Err(TakesWholeRun);
        }
        let roots = redone.flat_map(|file| &self.old[file].preds).map(|pred| pred.id).collect();
        let is_open = |file: usize, pred: &record::Pred| {
            self.is_redone[file] || pred.role != Cloning::Nothing
        };
        for id in self.index.reached(roots, is_open) {
            if let Some(&(file, pred)) = self.index.preds.get(&id) {
                self.has_code[file] |= pred.role == Cloning::Code;
            }
        }
        for (file, links) in self.old.iter().enumerate() {
            let has_outlines = links.declarations.as_ref().is_some_and(|it| it.outlines.is_some());
            self.has_code[file] |= !has_outlines;
        }
        Ok(())
    }

    fn judge(
        &mut self,
        run: &mut Run<'_>,
        program: &Program,
        lacks: Vec<(ctgc_hlds::Symbol, Lack)>,
        contents: &Contents,
    ) -> Result<Option<Redone>, TakesWholeRun> {
        let places = record::places(program);
        for (file, (now, then)) in program.files.iter().zip(&contents.files).enumerate() {
            let units = program.units.values().filter(|unit| unit.file == now.name);
            let is_same = match self.is_edited[file] {
                true => Declarations::of(now, units) == self.old[file].declarations,
                false => now.stamp == then.stamp,
            };
            let mut errors = program.diagnostics().iter().filter(|it| may_name_private(it));
            if !is_same || self.is_redone[file] && errors.any(|it| it.file == now.name) {
                return Err(TakesWholeRun);
            }
        }
        let edited = contents.files.iter().zip(&self.is_edited).filter(|file| *file.1);
        let edited: FxHashSet<_> = edited.map(|(file, _)| file.name).collect();
        let kept = contents.diagnostics.iter().filter(|it| !edited.contains(&it.file));
        if may_be_stale(kept, program.units.values().filter(|it| edited.contains(&it.file))) {
            return Err(TakesWholeRun);
        }
        if !lacks.is_empty() {
            for (module, lack) in lacks {
                match lack {
                    Lack::Code => self.has_code[places[&module]] = true,
                    Lack::Results => self.is_redone[places[&module]] = true,
                }
            }
            return Ok(None);
        }

        let mut analysis = Analysis::without_versions(self.prepare(program, run), Some(run.cache));
        run.note(&mut analysis);
        let new = Links::of(&analysis, &places, |file| self.is_redone[file]);
        let (mut new, indices): (Vec<_>, Vec<_>) = new.into_iter().unzip();
        let versions = self.check(&new, run, contents)?;
        let count = self.redone_count();
        let outcome = if versions.is_some() { "enough" } else { "too few" };
        run.lap("checking", format!("{count} files redone, {outcome}"));
        let Some(versions) = versions else { return Ok(None) };

        analysis.versions = ti_vec![ProcVersions::default(); analysis.procs.len()];
        for (links, indices) in new.iter_mut().zip(&indices) {
            for (member, &index) in links.procs.iter().zip(indices) {
                analysis.versions[index]
                    .clone_from(&versions.planned[versions.numbers[&member.id]]);
            }
            links.note_versions(indices.iter().map(|&index| &analysis.versions[index]));
        }
        let parts = Part::split(&analysis, &places);
        run.lap("report", String::new());
        Ok(Some(Redone { links: new, parts, versions }))
    }

    /// A lambda that is redone may be called from a clone that is kept.
    fn prepare<'p>(&self, program: &'p Program, run: &Run<'_>) -> Prepared<'p> {
        let mut prepared = Prepared::new(program, run.options);
        for (index, proc) in prepared.procs.iter_enumerated() {
            let Origin::Lambda(owner) = proc.origin else { continue };
            let (id, owner) = (Id::of_proc(proc.name), Id::of_pred(owner.pred()));
            let kept = self.old.iter().zip(&self.is_redone).filter(|file| !file.1).map(|it| it.0);
            let mut callers = kept
                .filter(|links| links.relies_on.binary_search(&owner).is_ok())
                .flat_map(|links| &links.procs);
            let may_be_cloned =
                self.index.preds.get(&owner).is_some_and(|it| it.1.role == Cloning::Code);
            prepared.graph.is_called[index] |=
                may_be_cloned && callers.any(|it| it.callees.contains(&id));
        }
        prepared
    }

    /// The versions, if the kept files hold beside the `new` links of the others.
    fn check(
        &mut self,
        new: &[Links],
        run: &Run<'_>,
        contents: &Contents,
    ) -> Result<Option<Versions>, TakesWholeRun> {
        let is_redone = self.is_redone.clone();
        let files =
            (0..new.len()).map(|file| if is_redone[file] { &new[file] } else { &self.old[file] });
        let files: Vec<_> = files.collect();
        let index = Index::new(&files);

        let face = |index: &Index<'_>, id| index.preds.get(id).map(|found| found.1.face);
        let redone =
            self.old.iter().zip(&is_redone).filter(|file| *file.1).flat_map(|it| &it.0.preds);
        let changed = redone.filter(|pred| Some(pred.face) != face(&index, &pred.id));
        let changed: FxHashSet<_> = changed.map(|pred| pred.id).collect();
        for (file, links) in files.iter().enumerate().filter(|_| !changed.is_empty()) {
            self.is_redone[file] |= links.relies_on.iter().any(|id| changed.contains(id));
        }
        if self.is_redone != is_redone {
            return Ok(None);
        }

        let is_named = |file: usize| contents.files[file].role == Role::Named;
        let (unreached, graph) = rayon::join(
            || unreached(&files, &index, is_named),
            || Graph::new(&index, &contents.files),
        );
        if !unreached.is_empty() {
            unreached.iter().for_each(|pred| self.is_redone[index.preds[pred].0] = true);
            self.dropped.extend(unreached);
            return Ok(None);
        }
        let graph = graph.ok_or(TakesWholeRun)?;
        let (planned, recursive) = rayon::join(
            || plan_versions(&graph, run.options.max_versions),
            || Vec::from_iter(graph.recursive_files()),
        );
        for files in recursive.iter().filter(|files| files.iter().any(|&file| is_redone[file])) {
            files.iter().for_each(|&file| self.is_redone[file] = true);
        }
        for (number, &(file, member)) in index.members.iter_enumerated() {
            let holds = member.is_called.is_none_or(|was| was == graph.is_called[number]);
            if is_redone[file] && !holds {
                return Err(TakesWholeRun);
            }
            self.is_redone[file] |= !holds || member.listed != listed(&planned[number]);
        }
        Ok((self.is_redone == is_redone).then_some(Versions { numbers: index.numbers, planned }))
    }
}

/// The predicates of imported files that are linked, though a whole run would not link them.
fn unreached(files: &[&Links], index: &Index<'_>, is_named: impl Fn(usize) -> bool) -> Vec<Id> {
    let preds = |wanted: bool| {
        let chosen = files.iter().enumerate().filter(|(file, _)| is_named(*file) == wanted);
        Vec::from_iter(chosen.flat_map(|(_, links)| &links.preds))
    };
    let needed = preds(true).into_iter().flat_map(|pred| &pred.needs);
    let roots = needed.chain(files.iter().flat_map(|links| &links.hooks)).copied().collect();
    let reached = index.reached(roots, |file, _| !is_named(file));
    preds(false).into_iter().map(|pred| pred.id).filter(|id| !reached.contains(id)).collect()
}
