//! A callee's summary at the types of a call's arguments.
//!
//! All the calls of one callee at the same types share an instance, and each of its three parts is
//! worked out when a pass first needs it. While the callee's own component is being solved, a part
//! is withdrawn whenever it changes.

use std::rc::Rc;

use ctgc_hlds::{ArgNode, ArgPath, Code, Condition, Mode, ProcName, Substitution, Type, VarId};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::domain::{Between, Bindings, Domain, Link, Links, Set};
use super::liveness::need::Need;
use super::reuse::ConditionSet;
use super::summary::{Callees, Summary};

#[derive(Clone, Copy)]
pub(super) struct InstanceId(u32);

/// Some nodes of one argument, counted from 0.
pub(super) type ArgNodes = (u32, Set);

/// The sharing that a call creates.
#[derive(Default)]
pub(super) struct CallEffect {
    /// The first argument of each is an output.
    pub pairs: Vec<(u32, u32, Links)>,
    pub escapes: Vec<ArgNodes>,
    pub backward_use: Vec<ArgNodes>,
}

#[derive(PartialEq, Eq)]
pub(super) struct CallCondition {
    /// The argument that it is about.
    pub arg: u32,
    pub cells: SmallVec<[ArgNodes; 1]>,
    pub in_use: SmallVec<[ArgNodes; 6]>,
    pub taken: SmallVec<[ArgNodes; 2]>,
}

pub(super) struct CallConditions {
    pub each: Vec<CallCondition>,
    /// See [`Summary::versions`].
    pub versions: Vec<ConditionSet>,
}

#[derive(Clone, Copy)]
pub(super) enum Part {
    Reads,
    Effect,
    Conditions,
}

struct Instance {
    bindings: Bindings,
    /// For each argument.
    reads: Option<Rc<[Option<Need>]>>,
    effect: Option<Rc<CallEffect>>,
    conditions: Option<Rc<CallConditions>>,
}

type ArgTypes = SmallVec<[Type; 6]>;

#[derive(Default)]
pub(super) struct Instances {
    all: IndexMap<(ProcName, ArgTypes), Instance, FxBuildHasher>,
    /// Those whose callee was not finished when they were made.
    unfinished: FxHashMap<ProcName, Vec<InstanceId>>,
}

impl Instances {
    /// Notes that one part of a summary has changed.
    pub fn withdraw(&mut self, callee: ProcName, part: Part) {
        for id in self.unfinished.get(&callee).into_iter().flatten() {
            let instance = &mut self.all[id.0 as usize];
            match part {
                Part::Reads => instance.reads = None,
                Part::Effect => instance.effect = None,
                Part::Conditions => instance.conditions = None,
            }
        }
    }

    /// Notes that no summary will change any more.
    pub fn finish(&mut self) {
        self.unfinished.clear();
    }
}

impl InstanceId {
    pub fn new(
        callee: ProcName,
        args: &[VarId],
        caller: &Code,
        callees: &Callees<'_>,
        domain: &mut Domain<'_>,
    ) -> Self {
        let key = (callee, args.iter().map(|&arg| caller.var(arg).ty).collect::<ArgTypes>());
        if let Some(known) = domain.instances.all.get_index_of(&key) {
            return Self(known as u32);
        }
        let mut types = Substitution::default();
        let mut pairs = callees.get(callee).signature.params.iter().zip(&key.1);
        if !pairs.all(|(param, &ty)| types.bind(param.ty, ty)) {
            // With no bindings, every polymorphic type step becomes a wildcard.
            types = Substitution::default();
        }
        let bindings = domain.bindings(types);
        let instance = Instance { bindings, reads: None, effect: None, conditions: None };
        let id = Self(domain.instances.all.insert_full(key, instance).0 as u32);
        if callees.group.contains_key(&callee) {
            domain.instances.unfinished.entry(callee).or_default().push(id);
        }
        id
    }

    /// What the callee may read of each argument that is an input.
    pub fn reads(self, callees: &Callees<'_>, domain: &mut Domain<'_>) -> Rc<[Option<Need>]> {
        self.part(
            callees,
            domain,
            |it| &mut it.reads,
            |summary, site| {
                let mut needs = vec![Some(Need::All); site.types.len()];
                for reads in &summary.partly_read {
                    let cells = site.set(reads.arg, reads.cells.iter().copied());
                    needs[reads.arg as usize] = Need::of_cells(cells, site.domain);
                }
                needs.into()
            },
        )
    }

    pub fn effect(self, callees: &Callees<'_>, domain: &mut Domain<'_>) -> Rc<CallEffect> {
        self.part(
            callees,
            domain,
            |it| &mut it.effect,
            |summary, site| {
                let mut pairs = site.pairs(&summary.pairs);
                for (a, b, links) in &mut pairs {
                    if summary.signature.params[*a as usize].mode != Mode::Out {
                        (*a, *b, *links) = (*b, *a, site.domain.reversed(*links));
                    }
                }
                let (escapes, backward_use) =
                    (site.nodes(&summary.escapes), site.nodes(&summary.backward_use));
                Rc::new(CallEffect { pairs, escapes, backward_use })
            },
        )
    }

    pub fn conditions(self, callees: &Callees<'_>, domain: &mut Domain<'_>) -> Rc<CallConditions> {
        self.part(
            callees,
            domain,
            |it| &mut it.conditions,
            |summary, site| {
                let condition =
                    |Condition { cells, in_use, taken, .. }: &Condition| CallCondition {
                        arg: cells[0].arg,
                        cells: site.nodes(cells),
                        in_use: site.nodes(in_use),
                        taken: site.nodes(taken),
                    };
                let each = summary.conditions.iter().map(condition).collect();
                Rc::new(CallConditions { each, versions: summary.versions.clone() })
            },
        )
    }

    /// For carrying other nodes of the callee's over.
    pub fn site<'d, 't>(self, domain: &'d mut Domain<'t>) -> Site<'d, 't> {
        let ((_, types), instance) = self.entry(domain);
        Site { types: types.clone(), bindings: instance.bindings, domain }
    }

    #[inline]
    fn part<P: Clone>(
        self,
        callees: &Callees<'_>,
        domain: &mut Domain<'_>,
        part: impl Fn(&mut Instance) -> &mut Option<P>,
        make: impl FnOnce(&Summary, &mut Site<'_, '_>) -> P,
    ) -> P {
        let ((callee, _), instance) = self.entry(domain);
        if let Some(known) = part(instance) {
            return known.clone();
        }
        // Only the first caller to ask would be marked for any widening here, so none is.
        let (summary, widened) = (callees.get(*callee), domain.widened);
        let made = make(summary, &mut self.site(domain));
        domain.widened = widened;
        part(self.entry(domain).1).insert(made).clone()
    }

    fn entry<'d>(self, domain: &'d mut Domain<'_>) -> (&'d (ProcName, ArgTypes), &'d mut Instance) {
        domain.instances.all.get_index_mut(self.0 as usize).expect("instances are in use")
    }
}

/// Carries a callee's nodes over to the types of a call, leaving out those that have no cells there.
pub(super) struct Site<'d, 't> {
    types: ArgTypes,
    bindings: Bindings,
    domain: &'d mut Domain<'t>,
}

impl Site<'_, '_> {
    pub fn nodes<C: FromIterator<ArgNodes>>(&mut self, nodes: &[ArgNode]) -> C {
        let groups = nodes.chunk_by(|a, b| a.arg == b.arg);
        let sets =
            groups.map(|own| (own[0].arg, self.set(own[0].arg, own.iter().map(|it| it.path))));
        sets.filter(|found| !found.1.is_empty()).collect()
    }

    pub fn pairs(&mut self, pairs: &[(ArgNode, ArgNode)]) -> Vec<(u32, u32, Links)> {
        let mut found = Vec::new();
        for group in pairs.chunk_by(|p, q| (p.0.arg, p.1.arg) == (q.0.arg, q.1.arg)) {
            let (a, b) = (group[0].0.arg, group[0].1.arg);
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

    fn set(&mut self, arg: u32, paths: impl Iterator<Item = ArgPath>) -> Set {
        let selectors = paths.filter_map(|path| self.selector(arg, path)).collect();
        self.domain.set(selectors)
    }

    fn selector(&mut self, arg: u32, path: ArgPath) -> Option<ctgc_hlds::selector::SelectorId> {
        self.domain.selector_at(path, self.types[arg as usize], self.bindings)
    }
}
