//! Solves the conditions of a component, and with them the reuse decisions.
//!
//! Once a call within the component has failed a condition, the condition stays refused at that
//! call, or the rounds could oscillate. When the last round ends, every call has been checked
//! against its callee's final conditions, and every reuse lies within the conditions that its own
//! procedure publishes.

use std::time::Instant;

use ctgc_hlds::{GoalKind, Point, ProcName};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Component;
use crate::analysis::analyser::Findings;
use crate::analysis::instantiation::SummaryPart;
use crate::analysis::log;
use crate::analysis::reuse::{
    ConditionKey, Conditions, Decisions, Policy, ProcFacts, Reason, assign_cells,
};
use crate::analysis::tokens::TakenToken;

/// How often the conditions are solved again from nothing, to drop the conditions that only refused
/// calls had added.
const MAX_RESTARTS: u32 = 2;

/// The conditions that calls have been refused. A restart numbers the conditions anew, so they are
/// identified by their keys.
#[derive(Default)]
struct Refusals {
    /// The keys of each member's conditions, by condition number.
    keys: FxHashMap<ProcName, Vec<ConditionKey>>,
    refused: FxHashMap<(usize, Point, ConditionKey), Reason>,
}

impl Refusals {
    fn key(&self, callee: ProcName, condition: usize) -> Option<ConditionKey> {
        self.keys.get(&callee).map(|keys| keys[condition])
    }

    fn get(
        &self,
        member: usize,
        call: Point,
        callee: ProcName,
        condition: usize,
    ) -> Option<Reason> {
        self.refused.get(&(member, call, self.key(callee, condition)?)).copied()
    }

    /// Records a refusal if the callee is in the component, and says whether the refusal is new.
    fn refuse(
        &mut self,
        member: usize,
        call: Point,
        callee: ProcName,
        condition: usize,
        why: Reason,
    ) -> bool {
        self.key(callee, condition)
            .is_some_and(|key| self.refused.insert((member, call, key), why).is_none())
    }
}

/// `may_ask` says which members may have conditions.
pub(in crate::analysis) fn solve_conditions(
    component: &mut Component<'_, '_, '_>,
    facts: &[ProcFacts<'_>],
    may_ask: &[bool],
) -> Vec<Findings> {
    let mut refusals = Refusals::default();
    let mut restarts = 0;
    let decisions = loop {
        let (decisions, retracted) = solve_once(component, facts, may_ask, &mut refusals);
        if restarts == MAX_RESTARTS
            || !(refuse_idle(component, facts, &decisions, &mut refusals) | retracted)
        {
            break decisions;
        }
        restarts += 1;
        component.tally.conditions.work.restarts += facts.len() as u64;
    };
    let start = Instant::now();
    let solved =
        decisions.into_iter().zip(facts).enumerate().map(|(member, (decisions, facts))| {
            let Component { callees, domain, options, widened, .. } = component;
            let summary = callees.get(facts.info.proc.name);
            let mut gives = summary.tokens.gives.clone();
            let widened = widened[member];
            if summary.conditions.is_empty() {
                return (Findings { plain: decisions, conditional: None, widened }, gives);
            }
            let refused = &|call, callee, condition| refusals.get(member, call, callee, condition);
            let policy = Policy { options, conditions: None, gives: &mut gives, refused };
            let plain = assign_cells(facts, callees, policy, domain);
            (Findings { plain, conditional: Some(decisions), widened }, gives)
        });
    let (findings, gives): (Vec<_>, Vec<_>) = solved.unzip();
    for ((facts, findings), gives) in facts.iter().zip(&findings).zip(gives) {
        let tokens = &mut component.summary(facts.info.proc.name, SummaryPart::Conditions).tokens;
        tokens.gives = gives;
        keep_used_tokens(&mut tokens.takes, findings);
    }
    component.tally.conditions.time += start.elapsed();
    findings
}

/// Replaces the estimates of which versions use each token by what the decisions show.
fn keep_used_tokens(takes: &mut Vec<TakenToken>, findings: &Findings) {
    for (slot, taken) in takes.iter_mut().enumerate() {
        taken.in_plain = findings.plain.uses_taken(slot);
        taken.in_reuse =
            findings.conditional.as_ref().map_or(taken.in_plain, |it| it.uses_taken(slot));
        taken.is_always_used &= taken.in_reuse;
    }
    while takes.pop_if(|last| !last.in_plain && !last.in_reuse).is_some() {}
}

/// Solves the conditions from nothing. Also says whether a call was refused a condition after that
/// call had already added to its caller's conditions.
fn solve_once(
    component: &mut Component<'_, '_, '_>,
    facts: &[ProcFacts<'_>],
    may_ask: &[bool],
    refusals: &mut Refusals,
) -> (Vec<Decisions>, bool) {
    for member in facts {
        let summary = component.summary(member.info.proc.name, SummaryPart::Conditions);
        summary.conditions.clear();
        summary.purposes.clear();
        summary.tokens.gives.clear();
    }
    let mut retracted = false;
    let bottom = |_| (Conditions::default(), Decisions::default());
    let (solved, cost) = component.solve(bottom, |component, member, answer, round| {
        let info = &facts[member].info;
        let (conditions, decisions) = answer;
        let _span = log::enter(info);
        let refused = &|call, callee, condition| {
            let gives_up = round.gives_up && refusals.keys.contains_key(&callee);
            let known = refusals.get(member, call, callee, condition);
            known.or(gives_up.then_some(Reason::Unsettled))
        };
        let asked = may_ask[member].then_some(&mut *conditions);
        let mut gives = component.callees.get(info.proc.name).tokens.gives.clone();
        let policy =
            Policy { options: component.options, conditions: asked, gives: &mut gives, refused };
        component.domain.limit = round.limit;
        let earlier = std::mem::replace(
            decisions,
            assign_cells(&facts[member], component.callees, policy, component.domain),
        );

        for miss in &decisions.missed {
            if let (GoalKind::Call { proc, .. }, Some(condition)) =
                (&info.goals[miss.site.index()].kind, miss.condition)
            {
                refusals.refuse(member, miss.site, *proc, condition, miss.reason);
            }
        }
        retracted |= earlier.indirect.iter().any(|site| {
            let mut asking = site.grants.iter().filter(|grant| !grant.needs.is_empty());
            asking.any(|grant| {
                refusals.get(member, site.call, site.callee, grant.condition).is_some()
            })
        });
        let grew = conditions.take_growth()
            | (gives != component.callees.get(info.proc.name).tokens.gives);
        if grew {
            refusals.keys.insert(info.proc.name, conditions.keys());
            let published = conditions.publish(info, component.domain);
            let summary = component.summary(info.proc.name, SummaryPart::Conditions);
            summary.conditions = published;
            summary.purposes = conditions.purposes();
            summary.tokens.gives = gives;
        }
        log::reuse(info, decisions, component.callees, grew, component.domain);
        grew
    });
    component.tally.conditions += cost;
    (solved.into_iter().map(|(_, decisions)| decisions).collect(), retracted)
}

/// A condition can sustain itself: a recursive call takes the very cell whose direct reuse gave
/// rise to the condition, and then nothing is ever overwritten. Refuses such conditions wherever
/// they are granted, and says whether there were any.
fn refuse_idle(
    component: &Component<'_, '_, '_>,
    facts: &[ProcFacts<'_>],
    decisions: &[Decisions],
    refusals: &mut Refusals,
) -> bool {
    let mut busy: FxHashSet<(ProcName, usize)> = FxHashSet::default();
    let is_idle = |busy: &FxHashSet<_>, callee, condition| {
        component.callees.group.contains_key(&callee) && !busy.contains(&(callee, condition))
    };
    let mut callers = vec![Vec::new(); facts.len()];
    for (caller, callees) in component.calls.iter().enumerate() {
        callees.iter().for_each(|&callee| callers[callee].push(caller));
    }
    let mut pending: Vec<usize> = (0..facts.len()).collect();
    while let Some(member) = pending.pop() {
        let mut needed: Vec<_> =
            decisions[member].sources().flat_map(|source| source.needs.iter()).collect();
        for site in &decisions[member].indirect {
            let working =
                site.grants.iter().filter(|grant| !is_idle(&busy, site.callee, grant.condition));
            needed.extend(working.flat_map(|grant| grant.needs.iter()));
        }
        let known = busy.len();
        busy.extend(needed.into_iter().map(|condition| (facts[member].info.proc.name, condition)));
        if busy.len() > known {
            pending.extend(&callers[member]);
        }
    }
    let mut any = false;
    for (member, decisions) in decisions.iter().enumerate() {
        for site in &decisions.indirect {
            for grant in
                site.grants.iter().filter(|grant| is_idle(&busy, site.callee, grant.condition))
            {
                any |= refusals.refuse(
                    member,
                    site.call,
                    site.callee,
                    grant.condition,
                    Reason::NothingToGain,
                );
            }
        }
    }
    any
}
