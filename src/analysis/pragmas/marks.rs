//! Numbers the tokens of one version, and puts them and their pragmas into its goals.

use ctgc_hlds::{
    CallTokens, Code, Goal, GoalKind, Placement, Point, ProcName, Span, TokenId, TokenParam,
    Version,
};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::analysis::reuse::{Decisions, Place, Sink, Source, Supply, TokenOrigin, Transfer};
use crate::analysis::summary::Summaries;
use crate::analysis::tokens::TokenInterface;
use crate::analysis::versions::PlannedVersion;

/// What a token carries. Goals in different branches that get the same cells share a token.
#[derive(PartialEq, Eq, Hash)]
enum Token<'a> {
    Cells(Vec<&'a Source>),
    From(TokenOrigin),
    Given(usize),
}

pub(super) struct Marks<'a> {
    version: &'a PlannedVersion,
    /// Indexed by program point: the goal's span, and its callee if it is a call.
    goals: Vec<(Span, Option<ProcName>)>,
    tokens: IndexSet<Token<'a>>,
    placements: FxHashMap<Point, Placement>,
    calls: FxHashMap<Point, CallTokens>,
    pragmas: FxHashMap<Place, Vec<Goal>>,
    /// See [`Draft::unopened`](super::Draft::unopened).
    unopened: Vec<Option<u32>>,
}

impl<'a> Marks<'a> {
    pub fn new(code: &Code, version: &'a PlannedVersion) -> Self {
        let callee = |goal: &Goal| {
            if let GoalKind::Call { proc, .. } = goal.kind { Some(proc) } else { None }
        };
        Self {
            version,
            goals: code.goal.walk().map(|goal| (goal.span, callee(goal))).collect(),
            tokens: IndexSet::new(),
            placements: FxHashMap::default(),
            calls: FxHashMap::default(),
            pragmas: FxHashMap::default(),
            unopened: Vec::new(),
        }
    }

    /// Adds the reuse that stays within the procedure, and the cell cache's.
    pub fn add_constructions(&mut self, decisions: &'a Decisions, format: u32, may_swap: bool) {
        let existing = decisions.existing.iter().filter(|_| format > 1);
        self.placements.extend(existing.map(|it| (it.construction, Placement::Existing(it.old))));
        for site in decisions.direct.iter().filter(|site| may_swap || !site.is_swap) {
            if !self.placements.contains_key(&site.construction)
                && let Some(token) =
                    self.token_of_cells(site.sources_under(&self.version.conditions))
            {
                self.placements.insert(site.construction, Placement::Reuse(token));
            }
        }
        for source in self.allowed(&decisions.released) {
            self.add_pragma(source, GoalKind::Free { cell: source.cell });
        }
    }

    /// Adds the tokens that cross calls. Gives the tokens that the version takes, and those it gives.
    pub fn add_transfers(
        &mut self,
        decisions: &'a Decisions,
        own: &TokenInterface,
        number: Version,
        summaries: &dyn Summaries,
    ) -> (Vec<TokenParam>, Vec<TokenParam>) {
        let is_plain = number == Version::PLAIN;
        let mut declare = |token, width| TokenParam::new(self.number(token), width);
        let taken = own
            .taken_by(is_plain)
            .map(|slot| (Token::From(TokenOrigin::Taken(slot)), own.takes[slot].width));
        let takes = taken.map(|(token, width)| declare(token, width)).collect();
        let gives = own
            .given_by(is_plain)
            .map(|slot| declare(Token::Given(slot), own.gives[slot].width))
            .collect();
        for Transfer { supply, sink } in &decisions.transfers {
            match *sink {
                Sink::Construction(point) => {
                    let token = self.token_of(supply, summaries);
                    self.placements.extend(token.map(|token| (point, Placement::Reuse(token))));
                }
                Sink::Argument { call, slot } => {
                    let (callee, is_plain) = self.callee(call, summaries);
                    if let Some(at) = callee.taken_by(is_plain).position(|it| it == slot)
                        && let Some(token) = self.token_of(supply, summaries)
                    {
                        put(&mut self.calls.entry(call).or_default().passed, at, token);
                    }
                }
                Sink::Given(slot) => {
                    let Some(at) = self.tokens.get_index_of(&Token::Given(slot)) else { continue };
                    let token = TokenId(at as u32);
                    for source in self.allowed(supply.cells()) {
                        self.add_pragma(source, GoalKind::Reuse { cell: source.cell, token });
                    }
                    if let Supply::Token(origin, _) = *supply {
                        self.receive(origin, token, summaries);
                    }
                }
            }
        }
        (takes, gives)
    }

    /// Gives what [`Draft::unopened`](super::Draft::unopened) holds.
    pub fn apply_to(mut self, body: &mut Goal) -> Vec<Option<u32>> {
        self.apply(body);
        self.unopened
    }

    fn token_of(&mut self, supply: &'a Supply, summaries: &dyn Summaries) -> Option<TokenId> {
        match *supply {
            Supply::Cells(ref sources) => self.token_of_cells(self.allowed(sources)),
            Supply::Token(origin, _) => {
                let token = self.number(Token::From(origin));
                self.receive(origin, token, summaries);
                Some(token)
            }
        }
    }

    fn token_of_cells(&mut self, sources: Vec<&'a Source>) -> Option<TokenId> {
        sources.first()?;
        let (number, is_new) = self.tokens.insert_full(Token::Cells(sources.clone()));
        let token = TokenId(number as u32);
        for source in sources.into_iter().filter(|_| is_new) {
            self.add_pragma(source, GoalKind::Reuse { cell: source.cell, token });
        }
        Some(token)
    }

    /// If the token comes from a call, and the version that is called gives it, makes the call bind it.
    fn receive(&mut self, origin: TokenOrigin, token: TokenId, summaries: &dyn Summaries) {
        if let TokenOrigin::Received { call, slot } = origin {
            let (callee, is_plain) = self.callee(call, summaries);
            if let Some(at) = callee.given_by(is_plain).position(|it| it == slot) {
                put(&mut self.calls.entry(call).or_default().received, at, token);
            }
        }
    }

    /// The tokens of a call's callee, and whether the call goes to the plain version.
    fn callee<'s>(&self, call: Point, summaries: &'s dyn Summaries) -> (&'s TokenInterface, bool) {
        let callee = self.goals[call.index()].1.expect("only a call has tokens");
        (&summaries.summary(callee).tokens, !self.version.calls.contains_key(&call))
    }

    fn allowed(&self, sources: &'a [Source]) -> Vec<&'a Source> {
        sources.iter().filter(|source| source.needs.is_subset(&self.version.conditions)).collect()
    }

    fn number(&mut self, token: Token<'a>) -> TokenId {
        TokenId(self.tokens.insert_full(token).0 as u32)
    }

    fn add_pragma(&mut self, source: &Source, kind: GoalKind) {
        let mut pragma = Goal::new(kind, self.goals[source.deconstruction.index()].0);
        pragma.point = Point(self.unopened.len() as u32);
        self.unopened.push(source.unopened);
        self.pragmas.entry(source.place).or_default().push(pragma);
    }

    fn apply(&mut self, goal: &mut Goal) {
        let point = goal.point;
        match &mut goal.kind {
            GoalKind::Construct { placement, .. } => {
                *placement = self.placements.get(&point).copied().unwrap_or(*placement);
            }
            GoalKind::Call { version, .. } => {
                *version = self.version.calls.get(&point).map_or(*version, |&to| to);
                goal.tokens = self.calls.remove(&point).map(Box::new);
            }
            GoalKind::Conj(goals) => {
                for mut conjunct in std::mem::take(goals) {
                    goals.extend(self.take(Place::Before(conjunct.point)));
                    let after = self.take(Place::After(conjunct.point));
                    self.apply(&mut conjunct);
                    goals.push(conjunct);
                    goals.extend(after);
                }
                goals.extend(self.take(Place::After(point)));
            }
            // The test of a closure must stay the whole condition, so its pragmas go after the test.
            GoalKind::IfThenElse { cond, then, otherwise }
                if matches!(cond.kind, GoalKind::OpenClosure { .. }) =>
            {
                let hoisted = self.take(Place::Before(cond.point));
                self.pragmas.entry(Place::Before(then.point)).or_default().extend(hoisted);
                self.apply(then);
                self.apply(otherwise);
            }
            _ => goal.children_mut().for_each(|child| self.apply(child)),
        }
        let mut goals = self.take(Place::Before(point));
        let after = self.take(Place::After(point));
        if !(goals.is_empty() && after.is_empty()) {
            goals.push(std::mem::replace(goal, Goal::new(GoalKind::Conj(Vec::new()), goal.span)));
            goals.extend(after);
            goal.kind = GoalKind::Conj(goals);
        }
    }

    fn take(&mut self, place: Place) -> Vec<Goal> {
        self.pragmas.remove(&place).unwrap_or_default()
    }
}

fn put(list: &mut Vec<Option<TokenId>>, at: usize, token: TokenId) {
    list.resize(list.len().max(at + 1), None);
    list[at] = Some(token);
}
