//! What modules that are analysed apart know of each other, after Bueno et al., "A model for
//! inter-module analysis and optimizing compilation" (2000).
//!
//! Each module has a [`Record`]: the answer and the version for each call pattern of its exported
//! procedures, and the answers of other modules that these rest on. Only the module's own analysis
//! writes its record. Requests and marks are not stored but follow from the records, so no order of
//! steps, and no step that is cut short, can lose one:
//!
//! * a call pattern that an importer uses and the record lacks is a *request*;
//! * an entry *could improve* if something better is to be had than what it used;
//! * an entry is *invalid* if what it used no longer holds.
//!
//! An entry that rests on an invalid entry is not marked, since redoing the invalid entry may
//! change nothing. But until that is done, no analysis may use the dependent entry, and takes the
//! topmost answer instead. This rule also keeps a cycle of modules from sustaining an answer that
//! an edit has made wrong.

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

/// The call and answer patterns of an abstract domain.
pub trait Patterns {
    /// The name of a module.
    type Module: Copy + Eq + Hash;
    /// The name of a procedure.
    type Proc: Copy + Eq + Hash;
    /// What a caller guarantees.
    type Call: Clone + Eq;
    /// What a caller may then assume.
    type Answer: Clone + Eq;

    /// The module of a procedure.
    fn module(proc: Self::Proc) -> Self::Module;

    /// Whether a call that guarantees `call` may go to a version that was made for `version`.
    fn suits(version: &Self::Call, call: &Self::Call) -> bool;

    /// Whether the analysis of a caller would choose that version for the call, if the version
    /// [suits](Self::suits) it. Only then would redoing the caller be of any use.
    fn is_chosen(version: &Self::Call, call: &Self::Call) -> bool {
        Self::suits(version, call)
    }

    /// How much a call pattern guarantees. Of two versions with one answer, the version of higher
    /// rank is used.
    fn rank(call: &Self::Call) -> usize;

    /// Whether all that follows from `old` follows from `new`.
    fn implies(new: &Self::Answer, old: &Self::Answer) -> bool;
}

/// A call pattern of an exported procedure that its module has analysed.
pub struct Entry<P: Patterns> {
    /// The procedure.
    pub proc: P::Proc,
    /// The call pattern.
    pub call: P::Call,
    /// The answer pattern.
    pub answer: P::Answer,
    /// The number of the version that serves this call pattern. A version was made for the call
    /// pattern of the first entry that names it.
    pub version: usize,
    /// The calls that the answer rests on, as indices into [`Record::uses`].
    pub uses: Vec<usize>,
}

/// A call of another module's procedure: an arc of the dependency graph between modules.
pub struct Use<P: Patterns> {
    /// The procedure.
    pub proc: P::Proc,
    /// The call pattern that the caller would like a version for.
    pub call: P::Call,
    /// The version that the caller got. With `None` the caller assumed the topmost answer, and
    /// calls the most general version.
    pub link: Option<Link<P>>,
}

/// The version that a call goes to, as the caller saw it.
pub struct Link<P: Patterns> {
    /// The version's number.
    pub version: usize,
    /// The call pattern that the version was made for.
    pub call: P::Call,
    /// The version's answer.
    pub answer: P::Answer,
}

/// How a record stands to the code that it was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freshness {
    /// Nothing that the record rests on, however indirectly, has been edited, so its answers are
    /// true.
    Current,
    /// The module's own code is the same. Its answers are true if the answers that it used still
    /// are.
    Unedited,
    /// The module's own code has changed.
    Edited,
}

/// What the last analysis of one module left.
pub struct Record<P: Patterns> {
    /// The module's answers.
    pub entries: Vec<Entry<P>>,
    /// The module's calls of other modules.
    pub uses: Vec<Use<P>>,
    /// Whether edits have made the record out of date.
    pub freshness: Freshness,
}

/// Why one [`Use`] calls for its module to be analysed again, with the least pressing first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Mark {
    /// The caller could improve: there is now a version that suits the call better.
    BetterVersion,
    /// The caller could improve: the answer that it used is still true, but there is another.
    BetterAnswer,
    /// The caller is invalid: the version that it calls is gone, or asks for more.
    VersionGone,
    /// The caller is invalid: the answer that it used no longer holds.
    AnswerGone,
}

impl Mark {
    /// Whether the module's code is wrong until it is made again.
    pub fn is_invalid(self) -> bool {
        self >= Self::VersionGone
    }
}

/// The records of all modules.
pub struct Registry<P: Patterns> {
    records: IndexMap<P::Module, Record<P>>,
    /// Maps each procedure to the indices of its entries in its module's record.
    entries: FxHashMap<P::Proc, Vec<usize>>,
    /// The entries whose answers may be wrong.
    doubtful: FxHashSet<(P::Module, usize)>,
}

impl<P: Patterns> Registry<P> {
    /// The registry that these records make up.
    pub fn new(records: impl IntoIterator<Item = (P::Module, Record<P>)>) -> Self {
        let records: IndexMap<_, _> = records.into_iter().collect();
        let mut entries: FxHashMap<P::Proc, Vec<usize>> = FxHashMap::default();
        for record in records.values() {
            for (at, entry) in record.entries.iter().enumerate() {
                entries.entry(entry.proc).or_default().push(at);
            }
        }
        let mut registry = Self { records, entries, doubtful: FxHashSet::default() };
        registry.doubtful = registry.find_doubtful();
        registry
    }

    /// The record of a module.
    pub fn record(&self, module: P::Module) -> Option<&Record<P>> {
        self.records.get(&module)
    }

    /// The entries of a procedure.
    pub fn entries(&self, proc: P::Proc) -> impl Iterator<Item = &Entry<P>> {
        self.indexed_entries(proc).map(|(_, entry)| entry)
    }

    /// The best version that is safe for a call, among those whose answers can be trusted.
    pub fn lookup(&self, proc: P::Proc, call: &P::Call) -> Option<Link<P>> {
        let trusted = self.indexed_entries(proc).filter(|(at, entry)| {
            !self.doubtful.contains(&(P::module(proc), *at)) && P::suits(&entry.call, call)
        });
        let versions = trusted
            .filter_map(|(_, entry)| self.version(proc, entry.version))
            .map(|(_, first)| first);
        let best = versions.reduce(|best, other| {
            let is_better = if other.answer == best.answer {
                P::rank(&other.call) > P::rank(&best.call)
            } else {
                P::implies(&other.answer, &best.answer)
            };
            if is_better { other } else { best }
        })?;
        Some(Link { version: best.version, call: best.call.clone(), answer: best.answer.clone() })
    }

    /// Whether the answers of a procedure may be wrong: its module has been edited, or it rests,
    /// however indirectly, on an answer that is gone or that comes from an edited module.
    pub fn is_doubtful(&self, proc: P::Proc) -> bool {
        self.indexed_entries(proc).any(|(at, _)| self.doubtful.contains(&(P::module(proc), at)))
    }

    /// The calls that other modules make of this one, each with the module that makes it.
    pub fn uses_of(&self, module: P::Module) -> impl Iterator<Item = (P::Module, &Use<P>)> {
        let all = self
            .records
            .iter()
            .flat_map(|(&by, record)| record.uses.iter().map(move |used| (by, used)));
        all.filter(move |(_, used)| P::module(used.proc) == module)
    }

    /// The calls among [`Registry::uses_of`] whose call pattern the module has not analysed.
    pub fn requests(&self, module: P::Module) -> impl Iterator<Item = (P::Module, &Use<P>)> {
        self.uses_of(module)
            .filter(|(_, used)| self.entries(used.proc).all(|entry| entry.call != used.call))
    }

    /// The mark, if any, that one of a record's uses gives it.
    pub fn mark(&self, record: &Record<P>, used: &Use<P>) -> Option<Mark> {
        let best = self.lookup(used.proc, &used.call);
        let Some(link) = &used.link else { return best.map(|_| Mark::BetterAnswer) };
        self.invalidity(record, used).or_else(|| match best? {
            best if best.answer != link.answer => Some(Mark::BetterAnswer),
            best => {
                let entries = self.entries(used.proc).filter(|entry| entry.answer == best.answer);
                let mut versions =
                    entries.filter_map(|entry| self.version(used.proc, entry.version));
                let is_better = |(_, it): (usize, &Entry<P>)| {
                    P::rank(&it.call) > P::rank(&link.call) && P::is_chosen(&it.call, &used.call)
                };
                (P::rank(&best.call) > P::rank(&link.call) && versions.any(is_better))
                    .then_some(Mark::BetterVersion)
            }
        })
    }

    /// The mark that makes a use invalid, if there is one. A callee's module that has no record
    /// cannot be checked, and is taken to be as it was.
    fn invalidity(&self, record: &Record<P>, used: &Use<P>) -> Option<Mark> {
        let link = used.link.as_ref().filter(|_| self.record(P::module(used.proc)).is_some())?;
        let version = self.version(used.proc, link.version).map(|(_, entry)| entry);
        // Even if the version is gone, the answer that the caller used may still follow from a more
        // general entry.
        let mut suitable = self.entries(used.proc).filter(|it| P::suits(&it.call, &link.call));
        if record.freshness != Freshness::Current
            && !suitable.any(|entry| P::implies(&entry.answer, &link.answer))
        {
            return Some(Mark::AnswerGone);
        }
        version.is_none_or(|entry| !P::suits(&entry.call, &link.call)).then_some(Mark::VersionGone)
    }

    fn indexed_entries(&self, proc: P::Proc) -> impl Iterator<Item = (usize, &Entry<P>)> {
        let record = self.record(P::module(proc));
        let indices = self.entries.get(&proc).into_iter().flatten();
        indices.filter_map(move |&at| Some((at, record?.entries.get(at)?)))
    }

    fn version(&self, proc: P::Proc, number: usize) -> Option<(usize, &Entry<P>)> {
        self.indexed_entries(proc).find(|(_, entry)| entry.version == number)
    }

    fn find_doubtful(&self) -> FxHashSet<(P::Module, usize)> {
        let mut pending = Vec::new();
        let mut dependants: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (&module, record) in &self.records {
            if record.freshness == Freshness::Current {
                continue;
            }
            let is_gone = |used| self.invalidity(record, used) == Some(Mark::AnswerGone);
            let gone: Vec<_> = record.uses.iter().map(is_gone).collect();
            for (at, entry) in record.entries.iter().enumerate() {
                if record.freshness == Freshness::Edited || entry.uses.iter().any(|&it| gone[it]) {
                    pending.push((module, at));
                }
                for Use { proc, link, .. } in entry.uses.iter().map(|&it| &record.uses[it]) {
                    let Some(link) = link else { continue };
                    let own = self.version(*proc, link.version).map(|(at, _)| at);
                    for callee in self.indexed_entries(*proc).map(|(at, _)| at) {
                        if own.is_none_or(|own| own == callee) {
                            let callee = (P::module(*proc), callee);
                            dependants.entry(callee).or_default().push((module, at));
                        }
                    }
                }
            }
        }
        let mut doubtful = FxHashSet::default();
        while let Some(entry) = pending.pop() {
            doubtful.insert(entry);
            pending.extend(dependants.remove(&entry).unwrap_or_default());
        }
        doubtful
    }
}
