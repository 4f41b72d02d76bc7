//! The ends of a procedure: returns, last calls, and calls that are last but for building a term.
//!
//! ```text
//! append(Xs1, Ys, Zs1), Zs <= [X | Zs1]
//! ```
//!
//! builds its cell first, stores the cell in the hole that the caller has left for `Zs`, and jumps
//! to the start with the cell's tail as the hole.

use ctgc_hlds::execution::shape::Shape;
use ctgc_hlds::{GoalKind, Placement, Type, VarId};
use rustc_hash::FxHashMap;

use super::Body;
use super::calls::{Call, Callee};
use super::control::{Context, Then};
use super::search::Next;
use super::variables::{Slot, Value};
use super::writer::Target;
use crate::last_calls::Returns;
use crate::spelling::list;
use crate::symbols::{Function, Item};

/// The most constructions that are copied into the branches before them.
const MOST_COPIED: usize = 6;

/// What is left of a procedure after some goal.
#[derive(Clone)]
pub struct Tail<'a, 's> {
    /// Copies and constructions.
    pub goals: Vec<&'a Shape<'s>>,
    /// Where the failure of the whole procedure leads.
    fail: Target,
}

impl Tail<'_, '_> {
    pub fn new(fail: Target) -> Self {
        Self { goals: Vec::new(), fail }
    }
}

/// How the results of a call become those of the procedure.
struct Route {
    /// Each variable that is, or holds, a result of the call, with the result's position.
    carriers: FxHashMap<VarId, usize>,
    /// The positions of the results around which a cell is built.
    holes: Vec<usize>,
}

impl Body<'_, '_> {
    /// Moves the copies and constructions at the end of `goals` into the tail, if a call before them
    /// may then be a last call.
    pub(super) fn lengthen_tail<'a, 's>(
        &self,
        goals: &'a [Shape<'s>],
        tail: &Tail<'a, 's>,
    ) -> (&'a [Shape<'s>], Tail<'a, 's>) {
        let is_copy = |goal: &&Shape<'_>| self.copy(&goal.goal.kind).is_some();
        let builds = |goal: &&Shape<'_>| {
            is_copy(goal) || matches!(goal.goal.kind, GoalKind::Construct { .. })
        };
        let copies = goals.iter().rev().take_while(is_copy).count();
        let builders = goals.iter().rev().take_while(builds).count();
        let is_recursive =
            |goal: &Shape<'_>| goal.goal.callees().any(|it| it == self.callee.proc.name);
        let moved = match goals[..goals.len() - builders].last() {
            Some(last) if matches!(last.goal.kind, GoalKind::Call { .. }) => builders,
            Some(last)
                if builders - copies + tail.goals.len() <= MOST_COPIED && is_recursive(last) =>
            {
                builders
            }
            _ => copies,
        };
        let (before, moved) = goals.split_at(goals.len() - moved);
        (before, Tail { goals: moved.iter().chain(tail.goals.iter().copied()).collect(), ..*tail })
    }

    /// The outputs, and the types that follow them.
    pub(super) fn results(&mut self) -> Vec<Value> {
        let mut results = self.values(&self.outputs);
        results
            .extend(self.callee.returned.iter().map(|&ty| self.type_value(self.specialised(ty))));
        results
    }

    /// Stores the results past the first `kept` in `ct_results`, and gives the first two, or zeros.
    pub(super) fn spill(&mut self, results: &[String], kept: usize) -> [String; 2] {
        for (at, result) in results.iter().enumerate().skip(kept) {
            self.emit(format_args!("ct_results[{at}] = {result};"));
        }
        [0, 1].map(|at| results.get(at).cloned().unwrap_or("0".to_owned()))
    }

    fn holes(&self) -> Vec<usize> {
        self.generator.plan.group(self.function).iter().flat_map(|it| &it.holes).copied().collect()
    }

    pub(super) fn finish_procedure(&mut self, tail: &Tail<'_, '_>) {
        tail.goals.iter().for_each(|goal| self.atomic(goal, tail.fail));
        if !self.callee.determinism.can_succeed() {
            let name = self.callee.proc.name;
            return self.stop(&format!(
                "{name} has succeeded, though it is declared {}",
                self.callee.determinism
            ));
        }
        let results = self.results();
        let mut results = self.texts(&results);
        self.give_tokens();
        for hole in self.holes() {
            self.emit(format_args!("*hole{hole} = {};", results[hole]));
            results[hole] = format!("result{hole}");
        }
        let [first, second] = self.spill(&results, self.convention.returns.in_registers());
        self.leave(match self.convention.returns {
            Returns::Nothing => "return;".to_owned(),
            Returns::Flag | Returns::Solutions => "return true;".to_owned(),
            Returns::Result => format!("return {first};"),
            Returns::FlagAndResult => format!("return CT_PAIR(true, {first});"),
            Returns::TwoResults => format!("return CT_PAIR({first}, {second});"),
        });
    }

    /// Gives the tokens that the path has bound so far. Only a return or a last call may follow.
    fn give_tokens(&mut self) {
        for (position, given) in self.callee.proc.gives.iter().enumerate() {
            if self.known.is_bound(given.token) {
                let [place, token] =
                    [Slot::Destination(position), Slot::Token(given.token)].map(|it| self.slot(it));
                self.emit(format_args!("ct_give({place}, {token});"));
            }
        }
    }

    /// Follows the results of a call through the goals after it. Each result must reach the output
    /// at its own position, and nothing else.
    fn route(&self, call: &Call<'_>, goals: &[&Shape<'_>]) -> Option<Route> {
        let received = call.types.iter().map(|var| var.map(|var| Type::var(var.0)));
        if !received.eq(self.callee.returned.iter().copied().map(Some))
            || call.outputs.len() != self.outputs.len()
        {
            return None;
        }
        let mut carriers: FxHashMap<_, _> = call.outputs.iter().copied().zip(0..).collect();
        let mut latest = call.outputs.clone();
        let mut holes = Vec::new();
        let mut builds = false;
        for goal in goals.iter().map(|shape| &shape.goal.kind) {
            let (to, from, placement) = match (self.copy(goal), goal) {
                (Some((to, from)), _) => (to, vec![from], None),
                (
                    _,
                    GoalKind::Construct {
                        var,
                        args,
                        placement: placement @ Placement::Existing(old),
                        ..
                    },
                ) => (*var, [&args[..], &[*old]].concat(), Some(*placement)),
                (_, GoalKind::Construct { var, args, placement, .. }) => {
                    (*var, args.clone(), Some(*placement))
                }
                _ => return None,
            };
            builds |= placement.is_some() && !from.is_empty();
            let mut carried = from.iter().filter_map(|var| Some((*var, *carriers.get(var)?)));
            let Some((var, position)) = carried.next() else { continue };
            let has_room = matches!(placement, None | Some(Placement::Heap | Placement::Reuse(_)));
            if carried.next().is_some() || latest[position] != var || !has_room {
                return None;
            }
            holes.extend(placement.map(|_| position));
            latest[position] = to;
            carriers.insert(to, position);
        }
        (latest == self.outputs && (!builds || !holes.is_empty()))
            .then_some(Route { carriers, holes })
    }

    /// Whether a callee's solutions can go straight to the procedure's own continuation.
    pub(super) fn hands_results_on(&self, call: &Call<'_>, mut next: &Next<'_, '_>) -> bool {
        let mut goals = Vec::new();
        while let Next::Goals(more, rest) = next {
            goals.extend(*more);
            next = rest;
        }
        matches!(next, Next::Return)
            && self.route(call, &goals).is_some_and(|it| it.holes.is_empty())
    }

    /// Emits the call as a last call if it can be one, and says whether it did.
    pub(super) fn last_call(&mut self, call: &Call<'_>, context: Context<'_, '_>) -> bool {
        let is_search = call.determinism.leaves_choice();
        let (goals, route) = match context.then {
            Then::Return(tail)
                if !is_search && (context.fail == tail.fail || !call.determinism.can_fail()) =>
            {
                // Only this procedure can report that it has failed, or succeeded, against its word.
                let own = self.callee.determinism;
                if call.determinism.can_fail() && !own.can_fail()
                    || call.determinism.can_succeed() && !own.can_succeed()
                {
                    return false;
                }
                (&tail.goals[..], self.route(call, &tail.goals))
            }
            Then::Each(next)
                if is_search && context.fail == Target::Exit && self.helper_depth == 0 =>
            {
                let is_last = self.hands_results_on(call, next);
                (
                    &[][..],
                    is_last.then(|| Route { carriers: FxHashMap::default(), holes: Vec::new() }),
                )
            }
            _ => return false,
        };
        match (route, &call.callee) {
            (Some(route), Callee::Function(function, types)) => {
                self.last_function_call(call, (function, types), goals, &route)
            }
            (Some(route), Callee::Closure(closure)) if route.holes.is_empty() => {
                self.last_closure_call(call, closure)
            }
            _ => false,
        }
    }

    fn last_closure_call(&mut self, call: &Call<'_>, closure: &Value) -> bool {
        self.generator.survey.last_closure_call(self.function);
        if self.convention.postpones {
            self.give_tokens();
            let arguments = self.closure_arguments(closure, call);
            self.emit(format_args!("ct_postpone({arguments});"));
            self.jump(Target::Exit);
        }
        self.convention.postpones
    }

    fn last_function_call(
        &mut self,
        call: &Call<'_>,
        (function, types): (&Function, &[Value]),
        goals: &[&Shape<'_>],
        route: &Route,
    ) -> bool {
        if !route.holes.is_empty() && !self.may_build_first(call, goals) {
            return false;
        }
        self.generator.survey.last_call(self.function, function, route.holes.clone());
        let plan = &self.generator.plan;
        let convention = plan.convention(function, self.generator.catalog);
        let member = plan
            .group(self.function)
            .and_then(|it| it.members.iter().position(|it| it == function));
        let holes = self.holes();
        let member = member.filter(|_| route.holes.iter().all(|hole| holes.contains(hole)));
        let returns_alike = convention.returns == self.convention.returns
            && convention.postpones <= self.convention.postpones;
        if member.is_none() && !(returns_alike && route.holes.is_empty() && holes.is_empty()) {
            return false;
        }
        let line = self.line;
        if !route.holes.is_empty() {
            self.build_first(goals, route);
        }
        self.line = line;
        self.give_tokens();
        let mut arguments = self.leading_arguments(function, types, call);
        for at in 0..self.generator.catalog[function.proc].proc.gives.len() {
            let token = call.tokens.and_then(|tokens| *tokens.received.get(at)?);
            let position =
                self.callee.proc.gives.iter().position(|given| Some(given.token) == token);
            arguments.push(position.map_or("0".to_owned(), |it| self.slot(Slot::Destination(it))));
        }
        arguments.extend((convention.returns == Returns::Solutions).then(|| self.slot(Slot::Next)));
        if let Some(member) = member {
            for (at, argument) in arguments.iter().enumerate() {
                self.emit(format_args!("a{at} = {argument};"));
            }
            self.has_jumps = true;
            self.leave(format_args!("goto start{member};"));
        } else {
            let call = format!(
                "{}({})",
                self.generator.name(Item::Function(function.clone())),
                list(arguments)
            );
            match convention.returns {
                Returns::Nothing => self.leave(format_args!("{call}; return;")),
                _ => self.leave(format_args!("return {call};")),
            }
        }
        true
    }

    /// Builds the terms around the results of a call that is yet to be made, and moves the holes.
    fn build_first(&mut self, goals: &[&Shape<'_>], route: &Route) {
        let mut inner_holes = FxHashMap::default();
        for shape in goals {
            let goal = &shape.goal.kind;
            let is_hole = |var: &VarId| {
                route.carriers.get(var).is_some_and(|it| !inner_holes.contains_key(it))
            };
            match goal {
                _ if self.copy(goal).is_some_and(|(_, from)| is_hole(&from)) => {}
                GoalKind::Construct { var, functor, args, placement }
                    if args.iter().any(is_hole) =>
                {
                    self.line = shape.goal.span.line;
                    let hole = args.iter().copied().find(is_hole);
                    let address = self.construct(*var, *functor, args, *placement, hole);
                    let slot = self.temporary(
                        "inner",
                        &format!("(Word) {}", address.unwrap_or("0".to_owned())),
                    );
                    inner_holes.insert(route.carriers[var], slot);
                }
                _ => self.atomic(shape, Target::Exit),
            }
        }
        for (position, output) in self.outputs.clone().into_iter().enumerate() {
            if let Some(&inner) = inner_holes.get(&position) {
                let (term, inner) = (self.read(output), self.slot(inner));
                self.emit(format_args!(
                    "*hole{position} = {term}; hole{position} = (Word *) {inner};"
                ));
            }
        }
    }
}
