//! A callee's summary at the types of a call's arguments.
//!
//! All the calls of one callee at the same types share an instantiation, and each of its three
//! parts is computed when a pass first needs that part. While the callee's own component is being
//! solved, a part is invalidated whenever it changes in the summary.

use std::rc::Rc;

use ctgc_hlds::{ArgNode, ArgPath, Code, Condition, Mode, ProcName, Substitution, Type, VarId};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::domain::{Between, Bindings, Domain, Link, Links, SelectorSetId};
use super::liveness::need::Need;
use super::reuse::ConditionSet;
use super::summary::{Callees, Purpose, Summary};
use super::tokens::TokenInterface;

#[derive(Clone, Copy)]
pub(super) struct InstantiationId(u32);

/// An argument number, counted from 0, and some nodes of that argument.
pub(super) type ArgNodes = (u32, SelectorSetId);

/// What a callee may read of its inputs.
pub(super) struct CallReads {
    /// Indexed by argument: the need when the outputs are needed whole.
    pub all: Vec<Option<Need>>,
    /// See [`Summary::own_reads`].
    pub own: Vec<ArgNodes>,
}

/// The sharing that a call creates.
#[derive(Default)]
pub(super) struct CallEffect {
    /// Two argument numbers and the links between those arguments. The first argument is an output.
    pub pairs: Vec<(u32, u32, Links)>,
    pub escapes: Vec<ArgNodes>,
    pub thrown: Vec<ArgNodes>,
    /// The arrays that are updated in place, as far as their elements can hold cells.
    pub updated: Vec<ArgNodes>,
    pub backward_use: Vec<ArgNodes>,
}

#[derive(PartialEq, Eq)]
pub(super) struct CallCondition {
    /// The argument whose cells may be overwritten.
    pub arg: u32,
    pub cells: SmallVec<[ArgNodes; 1]>,
    pub in_use: SmallVec<[ArgNodes; 6]>,
    pub taken: SmallVec<[ArgNodes; 2]>,
    pub intact_on_failure: bool,
    pub purpose: Purpose,
}

pub(super) struct CallConditions {
    pub each: Vec<CallCondition>,
    /// See [`Summary::versions`].
    pub versions: Vec<ConditionSet>,
    pub tokens: TokenInterface,
}

#[derive(Clone, Copy)]
pub(super) enum SummaryPart {
    Reads,
    Effect,
    Conditions,
}

struct InstantiatedSummary {
    bindings: Bindings,
    reads: Option<Rc<CallReads>>,
    effect: Option<Rc<CallEffect>>,
    conditions: Option<Rc<CallConditions>>,
}

type ArgTypes = SmallVec<[Type; 6]>;

#[derive(Default)]
pub(super) struct Instantiations {
    all: IndexMap<(ProcName, ArgTypes), InstantiatedSummary, FxBuildHasher>,
    /// The instantiations whose callee was still being solved when they were made, by callee.
    unfinished: FxHashMap<ProcName, Vec<InstantiationId>>,
}

impl Instantiations {
    /// Notes that one part of a summary has changed.
    pub fn invalidate(&mut self, callee: ProcName, part: SummaryPart) {
        for id in self.unfinished.get(&callee).into_iter().flatten() {
            let instantiation = &mut self.all[id.0 as usize];
            match part {
                SummaryPart::Reads => instantiation.reads = None,
                SummaryPart::Effect => instantiation.effect = None,
                SummaryPart::Conditions => instantiation.conditions = None,
            }
        }
    }

    /// Notes that no summary will change any more.
    pub fn finish(&mut self) {
        self.unfinished.clear();
    }
}

impl InstantiationId {
    pub fn new(
        callee: ProcName,
        args: &[VarId],
        caller: &Code,
        callees: &Callees<'_>,
        domain: &mut Domain<'_>,
    ) -> Self {
        let key = (callee, args.iter().map(|&arg| caller.var(arg).ty).collect::<ArgTypes>());
        if let Some(known) = domain.instantiations.all.get_index_of(&key) {
            return Self(known as u32);
        }
        let mut types = Substitution::default();
        let mut pairs = callees.get(callee).signature.params.iter().zip(&key.1);
        if !pairs.all(|(param, &ty)| types.bind(param.ty, ty)) {
            // With no bindings, every polymorphic type step becomes a wildcard.
            types = Substitution::default();
        }
        let bindings = domain.bindings(types);
        let instantiation =
            InstantiatedSummary { bindings, reads: None, effect: None, conditions: None };
        let id = Self(domain.instantiations.all.insert_full(key, instantiation).0 as u32);
        if callees.group.contains_key(&callee) {
            domain.instantiations.unfinished.entry(callee).or_default().push(id);
        }
        id
    }

    /// What the callee may read of each argument that is an input.
    pub fn reads(self, callees: &Callees<'_>, domain: &mut Domain<'_>) -> Rc<CallReads> {
        self.part(
            callees,
            domain,
            |it| &mut it.reads,
            |summary, instantiator| {
                let mut needs = vec![Some(Need::All); instantiator.types.len()];
                for reads in &summary.partly_read {
                    let cells = instantiator.set(reads.arg, reads.cells.iter().copied());
                    needs[reads.arg as usize] = Need::of_cells(cells, instantiator.domain);
                }
                let own = summary.own_reads.iter();
                let own =
                    own.map(|it| (it.arg, instantiator.set(it.arg, it.cells.iter().copied())));
                Rc::new(CallReads { all: needs, own: own.collect() })
            },
        )
    }

    pub fn effect(self, callees: &Callees<'_>, domain: &mut Domain<'_>) -> Rc<CallEffect> {
        self.part(
            callees,
            domain,
            |it| &mut it.effect,
            |summary, instantiator| {
                let mut pairs = instantiator.pairs(&summary.pairs);
                for (a, b, links) in &mut pairs {
                    if summary.signature.params[*a as usize].mode != Mode::Out {
                        (*a, *b, *links) = (*b, *a, instantiator.domain.reversed(*links));
                    }
                }
                let escapes = instantiator.nodes(&summary.escapes);
                let backward_use = instantiator.nodes(&summary.backward_use);
                let thrown = instantiator.nodes(&summary.thrown);
                let updated = instantiator.arrays_of_cells(&summary.updated);
                Rc::new(CallEffect { pairs, escapes, thrown, updated, backward_use })
            },
        )
    }

    pub fn conditions(self, callees: &Callees<'_>, domain: &mut Domain<'_>) -> Rc<CallConditions> {
        self.part(
            callees,
            domain,
            |it| &mut it.conditions,
            |summary, instantiator| {
                let condition = |(number, condition): (usize, &Condition)| CallCondition {
                    arg: condition.cells[0].arg,
                    cells: instantiator.nodes(&condition.cells),
                    in_use: instantiator.nodes(&condition.in_use),
                    taken: instantiator.nodes(&condition.taken),
                    intact_on_failure: condition.intact_on_failure,
                    purpose: summary.purpose(number),
                };
                Rc::new(CallConditions {
                    each: summary.conditions.iter().enumerate().map(condition).collect(),
                    versions: summary.versions.clone(),
                    tokens: summary.tokens.clone(),
                })
            },
        )
    }

    /// A converter for further nodes of the callee, at the types of this instantiation.
    pub fn instantiator<'d, 't>(self, domain: &'d mut Domain<'t>) -> Instantiator<'d, 't> {
        let ((_, types), instantiation) = self.entry(domain);
        Instantiator { types: types.clone(), bindings: instantiation.bindings, domain }
    }

    #[inline]
    fn part<P: Clone>(
        self,
        callees: &Callees<'_>,
        domain: &mut Domain<'_>,
        part: impl Fn(&mut InstantiatedSummary) -> &mut Option<P>,
        make: impl FnOnce(&Summary, &mut Instantiator<'_, '_>) -> P,
    ) -> P {
        let ((callee, _), instantiation) = self.entry(domain);
        if let Some(known) = part(instantiation) {
            return known.clone();
        }
        // A widening here would mark only the first caller that asked, and so make the report
        // depend on the order of the work. No caller is marked.
        let summary = callees.get(*callee);
        let widened = domain.widened;
        let made = make(summary, &mut self.instantiator(domain));
        domain.widened = widened;
        part(self.entry(domain).1).insert(made).clone()
    }

    fn entry<'d>(
        self,
        domain: &'d mut Domain<'_>,
    ) -> (&'d (ProcName, ArgTypes), &'d mut InstantiatedSummary) {
        domain.instantiations.all.get_index_mut(self.0 as usize).expect("instances are in use")
    }
}

/// Converts a callee's nodes to the types of a call, and drops the nodes that have no cells at
/// those types.
pub(super) struct Instantiator<'d, 't> {
    types: ArgTypes,
    bindings: Bindings,
    domain: &'d mut Domain<'t>,
}

impl Instantiator<'_, '_> {
    pub fn nodes<C: FromIterator<ArgNodes>>(&mut self, nodes: &[ArgNode]) -> C {
        let groups = nodes.chunk_by(|a, b| a.arg == b.arg);
        let sets =
            groups.map(|own| (own[0].arg, self.set(own[0].arg, own.iter().map(|it| it.path))));
        sets.filter(|(_, set)| !set.is_empty()).collect()
    }

    /// Like [`Self::nodes`], without the arrays whose elements have no cells.
    fn arrays_of_cells(&mut self, arrays: &[ArgNode]) -> Vec<ArgNodes> {
        let mut found = Vec::new();
        for array in arrays {
            let Some(selector) = self.selector(array.arg, array.path) else { continue };
            let element = self.domain.element_type(selector);
            if element.is_none_or(|it| self.domain.selectors.types().has_cells(it)) {
                found.push((array.arg, self.domain.single(selector)));
            }
        }
        found
    }

    pub fn pairs(&mut self, pairs: &[(ArgNode, ArgNode)]) -> Vec<(u32, u32, Links)> {
        let mut found = Vec::new();
        for group in pairs.chunk_by(|(a, b), (c, d)| (a.arg, b.arg) == (c.arg, d.arg)) {
            let a = group[0].0.arg;
            let b = group[0].1.arg;
            let links = group.iter().filter_map(|(own, other)| {
                Some(Link {
                    own: self.selector(a, own.path)?,
                    other: self.selector(b, other.path)?,
                })
            });
            let links = links.collect();
            let links = self.domain.links(links, Between::of(a, b));
            found.extend((!links.is_empty()).then_some((a, b, links)));
        }
        found
    }

    fn set(&mut self, arg: u32, paths: impl Iterator<Item = ArgPath>) -> SelectorSetId {
        let selectors = paths.filter_map(|path| self.selector(arg, path)).collect();
        self.domain.set(selectors)
    }

    fn selector(&mut self, arg: u32, path: ArgPath) -> Option<ctgc_hlds::selector::SelectorId> {
        self.domain.selector_at(path, self.types[arg as usize], self.bindings)
    }
}
