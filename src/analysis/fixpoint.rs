//! Solves one strongly connected component of the call graph: sharing first, then conditions.
//!
//! Both start from nothing and only grow, and a procedure is redone when a callee's summary has
//! changed. A call within the component that is refused once stays refused, or the rounds could
//! oscillate. When the last round ends, every call has been checked against its callee's final
//! conditions, and every reuse lies within those that its own summary publishes.

use std::collections::BTreeSet;

use ctgc_hlds::{Body, Code, Origin, Point, Proc, ProcName, TypeTable};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::domain::Domain;
use super::in_use::InUse;
use super::reuse::{Choices, Conditions, Facts, Miss, Policy, Reason, choose};
use super::sharing::{self, Effect};
use super::subject::Subject;
use super::summary::{Callees, Summaries, Summary};
use crate::Options;

/// A summary that has changed this often is widened harder each time that it changes again.
const PATIENCE: u32 = 12;
/// How often conditions are solved again from nothing, to drop what refused calls had added.
const MAX_RESTARTS: u32 = 3;

/// All that the analysis finds about one procedure.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub summary: Summary,
    /// Only for a procedure with code.
    pub findings: Option<Findings>,
}

#[derive(Clone, Debug)]
pub(crate) struct Findings {
    pub plain: Choices,
    /// Present exactly if the summary has conditions.
    pub reuse: Option<Choices>,
    pub widened: bool,
}

/// Analyses components one after another on one thread, keeping its selectors between them.
pub(crate) struct Analyser<'t> {
    types: &'t TypeTable,
    options: Options,
    domain: Domain<'t>,
}

/// One procedure of a component, while it is solved.
struct Member<'a> {
    facts: Facts<'a>,
    callers: Vec<usize>,
    choices: Choices,
    refused: FxHashMap<Point, Miss>,
    widened: bool,
}

impl<'t> Analyser<'t> {
    pub fn new(types: &'t TypeTable, options: Options) -> Self {
        Self { types, options, domain: Domain::new(types, &options) }
    }

    /// `finished` gives the summary of any callee outside the component.
    pub fn analyse<'a>(
        &mut self,
        component: &[&'a Proc],
        finished: &'a dyn Summaries,
    ) -> Vec<Outcome>
    where
        't: 'a,
    {
        let group = component.iter().map(|proc| (proc.name, self.assumed(proc))).collect();
        let mut callees = Callees { finished, group };
        let bodies = component.iter().filter_map(|&proc| Some((proc.name, (proc, proc.code()?))));
        let mut members = self.solve_sharing(&bodies.collect(), &mut callees);
        for restart in 0.. {
            let mut refusals = self.solve_conditions(&mut members, &mut callees);
            if restart == MAX_RESTARTS {
                break;
            }
            refusals |= refuse_idle_versions(&mut members, &callees);
            if !refusals {
                break;
            }
        }
        let mut findings: FxHashMap<_, _> = (members.into_iter())
            .map(|member| (member.facts.subject.proc.name, self.findings(member, &callees)))
            .collect();
        (component.iter())
            .map(|proc| Outcome {
                summary: callees.group.remove(&proc.name).expect("every member has a summary"),
                findings: findings.remove(&proc.name),
            })
            .collect()
    }

    /// The summary before any code is looked at.
    fn assumed(&mut self, proc: &Proc) -> Summary {
        let types = self.domain.selectors.types();
        match &proc.body {
            Body::Foreign(sharing) | Body::Code(Code { foreign: Some(sharing), .. })
                if !proc.memoised =>
            {
                Summary::foreign(&proc.signature, sharing, types)
            }
            Body::Code(_) => Summary::best(&proc.signature),
            _ => Summary::worst(&proc.signature, types),
        }
    }

    fn solve_sharing<'a>(
        &mut self,
        bodies: &IndexMap<ProcName, (&'a Proc, &'a Code)>,
        callees: &mut Callees<'_>,
    ) -> Vec<Member<'a>>
    where
        't: 'a,
    {
        let mut callers = vec![Vec::new(); bodies.len()];
        let mut prepared = Vec::new();
        for (index, &(proc, code)) in bodies.values().enumerate() {
            for callee in code.goal.callees().filter_map(|name| bodies.get_index_of(&name)) {
                callers[callee].push(index);
            }
            let (constraint, selectors) = (self.options.constraint, &mut self.domain.selectors);
            let subject = Subject::new(proc, code, self.types, constraint, callees, selectors);
            prepared.push((InUse::new(&subject, callees), subject));
        }

        let mut solved: Vec<_> = bodies.iter().map(|_| (Effect::default(), None, false)).collect();
        let mut work = Worklist::new(bodies.len());
        while let Some(index) = work.next() {
            let ((in_use, subject), (effect, trace, widened)) =
                (&prepared[index], &mut solved[index]);
            self.domain.widened = false;
            let trace = trace.insert(sharing::trace(subject, in_use, callees, &mut self.domain));
            self.domain.limit = work.limit(index, self.options.widening);
            let grew = effect.absorb(subject, trace, &mut self.domain);
            self.domain.limit = self.options.widening;
            *widened |= self.domain.widened;
            if grew {
                let mut summary = Summary::best(&subject.proc.signature);
                effect.publish(&mut summary, subject.code, &self.domain.selectors);
                summary.absorb(self.assumed(subject.proc));
                callees.group.insert(subject.proc.name, summary);
                work.changed(index, &callers[index]);
            }
        }

        (prepared.into_iter().zip(solved).zip(callers))
            .map(|(((in_use, subject), (_, trace, widened)), callers)| Member {
                facts: Facts { subject, in_use, trace: trace.expect("every member is traced") },
                callers,
                choices: Choices::default(),
                refused: FxHashMap::default(),
                widened,
            })
            .collect()
    }

    /// Says whether some call was refused after it had added to its caller's conditions.
    fn solve_conditions(&mut self, members: &mut [Member<'_>], callees: &mut Callees<'_>) -> bool {
        callees.group.values_mut().for_each(|summary| summary.conditions.clear());
        members.iter_mut().for_each(|member| member.choices = Choices::default());
        let mut conditions: Vec<_> = members.iter().map(|_| Conditions::default()).collect();
        let mut retracted = false;
        let mut work = Worklist::new(members.len());
        while let Some(index) = work.next() {
            let (member, conditions) = (&mut members[index], &mut conditions[index]);
            // Closures and methods go to plain versions, so another would never be called.
            let is_called = member.facts.subject.proc.origin == Origin::Declared;
            let policy =
                Policy { conditions: is_called.then_some(conditions), refused: &member.refused };
            self.domain.widened = false;
            self.domain.limit = work.limit(index, self.options.widening);
            let choices = choose(&member.facts, callees, policy, &mut self.domain);
            self.domain.limit = self.options.widening;
            member.widened |= self.domain.widened;

            let subject = &member.facts.subject;
            for miss in &choices.missed {
                if subject
                    .callee_at(miss.site)
                    .is_some_and(|name| callees.group.contains_key(&name))
                {
                    member.refused.insert(miss.site, *miss);
                }
            }
            let accepted = std::mem::replace(&mut member.choices, choices).indirect;
            retracted |= accepted.iter().any(|site| member.refused.contains_key(&site.call));
            if conditions.take_growth() {
                let summary = callees.group.get_mut(&subject.proc.name).expect("a member");
                summary.conditions = conditions.publish(subject.code, &mut self.domain.selectors);
                work.changed(index, &member.callers);
            }
        }
        retracted
    }

    fn findings(&mut self, member: Member<'_>, callees: &Callees<'_>) -> Findings {
        let Member { facts, choices, refused, widened, .. } = member;
        if callees.get(facts.subject.proc.name).conditions.is_empty() {
            return Findings { plain: choices, reuse: None, widened };
        }
        let policy = Policy { conditions: None, refused: &refused };
        let plain = choose(&facts, callees, policy, &mut self.domain);
        Findings { plain, reuse: Some(choices), widened }
    }
}

/// Conditions can keep themselves alive: a recursive call takes the cell whose direct reuse gave
/// rise to them, and then no version overwrites anything. Refuses the calls of such versions, and
/// says whether there were any.
fn refuse_idle_versions(members: &mut [Member<'_>], callees: &Callees<'_>) -> bool {
    let mut idle: BTreeSet<ProcName> = callees.group.keys().copied().collect();
    let mut pending: Vec<usize> = (0..members.len()).collect();
    while let Some(index) = pending.pop() {
        let Member { facts, choices, callers, .. } = &members[index];
        let is_busy = choices.direct.iter().any(|site| site.conditional)
            || choices.indirect.iter().any(|site| site.conditional && !idle.contains(&site.callee));
        if is_busy && idle.remove(&facts.subject.proc.name) {
            pending.extend(callers);
        }
    }
    let mut any = false;
    for Member { choices, refused, .. } in members {
        for site in choices.indirect.iter().filter(|site| idle.contains(&site.callee)) {
            let miss = Miss { site: site.call, var: site.args[0], reason: Reason::NothingToGain };
            any |= refused.insert(site.call, miss).is_none();
        }
    }
    any
}

/// The members still to be redone. It sweeps through them in order, again and again.
struct Worklist {
    pending: BTreeSet<usize>,
    cursor: usize,
    changes: Vec<u32>,
}

impl Worklist {
    fn new(members: usize) -> Self {
        Self { pending: (0..members).collect(), cursor: 0, changes: vec![0; members] }
    }

    fn next(&mut self) -> Option<usize> {
        let next = *self.pending.range(self.cursor..).next().or(self.pending.first())?;
        self.pending.remove(&next);
        self.cursor = next + 1;
        Some(next)
    }

    fn changed(&mut self, member: usize, callers: &[usize]) {
        self.changes[member] += 1;
        self.pending.extend(callers);
    }

    /// The widening limit for this member's summary. At 0 all that is new becomes a wildcard, so
    /// few changes are left.
    fn limit(&self, member: usize, widening: usize) -> usize {
        match self.changes[member].checked_sub(PATIENCE) {
            None => widening,
            Some(excess) => widening.min(64).checked_shr(excess).unwrap_or(0),
        }
    }
}
