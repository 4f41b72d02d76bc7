//! Turns a record that is built field by field into one construction.
//!
//! `R ^ a = X` is the unification `R = f(X, _)`, which cannot run while R is free. If several such
//! *patterns* name all the fields between them, each field gets a variable, and R is unified once:
//!
//! ```text
//! R = f(X, _),            R = f(A, B),
//! R = f(_, Y)     gives   A = X,
//!                         B = Y
//! ```
//!
//! The two forms mean the same if the type has one constructor, or if all the patterns are in one
//! conjunction. Mode analysis then delays the one unification until every field is bound.

use ctgc_hlds::{Functor, Span, Type, VarId};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::elaborate::TypedGoal;
use super::{Atom, Compound, OccurrenceRange, Typed};
use crate::goal::{self, Goal, Kind};
use crate::program::Program;

type Clause = goal::Clause<Atom, OccurrenceRange>;

/// How many records deep a field may be, as in `R ^ a ^ b`.
const MAX_NESTING: usize = 8;

/// Which conjunction gets the one unification of a record.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gathering {
    /// The innermost that has all the record's patterns. A branch may then bind some fields.
    Together,
    /// Each innermost that names all the fields. Other branches may then bind the record whole.
    Apart,
}

/// Rewrites the clauses, and says whether any of them changed.
pub(crate) fn gather_fields(program: &Program, typed: &mut Typed, gathering: Gathering) -> bool {
    let mut clauses = std::mem::take(&mut typed.clauses);
    let mut pass = Pass { program, typed, gathering, fields: FxHashMap::default(), gathered: 0 };
    for _ in 0..MAX_NESTING {
        let before = pass.gathered;
        clauses.iter_mut().for_each(|clause| pass.clause(clause));
        if pass.gathered == before {
            break;
        }
    }
    let has_changed = pass.gathered > 0;
    typed.set_clauses(clauses);
    has_changed
}

type Record = (VarId, Functor);

/// What some patterns of one record have between them.
struct Coverage {
    span: Span,
    /// The type of each field, if a pattern names the field.
    fields: Vec<Option<Type>>,
    patterns: usize,
}

type Records = IndexMap<Record, Coverage>;

struct Pass<'a> {
    program: &'a Program,
    typed: &'a mut Typed,
    gathering: Gathering,
    /// For each unnamed variable that a pattern had for a field, the field's own variable.
    fields: FxHashMap<VarId, VarId>,
    gathered: usize,
}

impl Pass<'_> {
    fn is_anonymous(&self, var: VarId) -> bool {
        self.typed.term(var).is_none() && self.typed.occurs_once(var)
    }

    /// The record and the term, if the goal is a pattern that leaves some field out.
    fn pattern(&self, goal: &TypedGoal) -> Option<(Record, &Compound)> {
        let Kind::Atom(Atom::Unify(var, holder)) = goal.kind else { return None };
        let term = self.typed.term(holder).filter(|it| !it.is_new)?;
        let is_pattern = self.typed.term(var).is_none()
            && term.args.iter().any(|&arg| self.is_anonymous(arg))
            && !self.program.has_own_equality(self.typed.vars[var.index()].ty);
        is_pattern.then(|| ((self.fields.get(&var).copied().unwrap_or(var), term.functor), term))
    }

    /// Adds the patterns in a goal, but not those in its lambda expressions.
    fn count(&self, goal: &TypedGoal, records: &mut Records) {
        goal.children().iter().for_each(|child| self.count(child, records));
        let Some((record, term)) = self.pattern(goal) else { return };
        let new = || Coverage { span: term.span, fields: vec![None; term.args.len()], patterns: 0 };
        let coverage = records.entry(record).or_insert_with(new);
        coverage.patterns += 1;
        for (field, &arg) in coverage.fields.iter_mut().zip(&term.args) {
            *field = field.or((!self.is_anonymous(arg)).then(|| self.typed.vars[arg.index()].ty));
        }
    }

    fn clause(&mut self, clause: &mut Clause) {
        let mut all = Records::default();
        clause.goals().for_each(|goal| self.count(goal, &mut all));
        clause.goals_mut().for_each(|goal| self.goal(goal, &all));
        let unifications = self.gather(clause.goals_mut().collect(), &all);
        clause.body.extend(unifications);
    }

    /// `all` has the patterns of the whole clause.
    fn goal(&mut self, goal: &mut TypedGoal, all: &Records) {
        goal.children_mut().iter_mut().for_each(|child| self.goal(child, all));
        match &mut goal.kind {
            Kind::Atom(Atom::Lambda(_, lambda)) => self.clause(&mut lambda.clause),
            Kind::Conj(goals) if !all.is_empty() => {
                let unifications = self.gather(goals.iter_mut().collect(), all);
                goals.extend(unifications);
            }
            _ => {}
        }
    }

    /// Replaces the patterns of each record that these conjuncts complete, and gives the unification
    /// of each such record.
    fn gather(&mut self, mut goals: Vec<&mut TypedGoal>, all: &Records) -> Vec<TypedGoal> {
        let mut own = Records::default();
        goals.iter().for_each(|goal| self.count(goal, &mut own));
        let mut unifications = Vec::new();
        for (record @ (var, functor), Coverage { span, fields, patterns }) in own {
            let Some(types) = fields.into_iter().collect::<Option<Vec<_>>>() else { continue };
            let has_all = all.get(&record).is_some_and(|it| it.patterns == patterns);
            let union = self.program.union_of(self.typed.vars[var.index()].ty);
            let is_conjunct =
                |goal: &&&mut TypedGoal| self.pattern(goal).is_some_and(|it| it.0 == record);
            let is_sure = union.is_none_or(|it| it.constructors.len() == 1)
                || goals.iter().filter(is_conjunct).count() == patterns;
            if is_sure && (has_all || self.gathering == Gathering::Apart) {
                let fields: Vec<_> = types.into_iter().map(|ty| self.typed.fresh(ty)).collect();
                goals.iter_mut().for_each(|goal| self.replace(goal, record, &fields));
                unifications.push(self.typed.equation(var, Compound::new(functor, fields, span)));
                self.gathered += 1;
            }
        }
        unifications
    }

    fn replace(&mut self, goal: &mut TypedGoal, record: Record, fields: &[VarId]) {
        goal.children_mut().iter_mut().for_each(|child| self.replace(child, record, fields));
        let Some((_, term)) = self.pattern(goal).filter(|it| it.0 == record) else { return };
        let named = fields.iter().copied().zip(term.args.iter().copied());
        let named: Vec<_> = named.filter(|&(_, arg)| !self.is_anonymous(arg)).collect();
        for &(field, arg) in &named {
            if self.typed.vars[arg.index()].name.is_none() && self.typed.term(arg).is_none() {
                self.fields.insert(arg, field);
            }
        }
        let unify = |(field, arg)| Goal::atom(Atom::Unify(field, arg), goal.span);
        goal.kind = match <[_; 1]>::try_from(Vec::from_iter(named.into_iter().map(unify))) {
            Ok([only]) => only.kind,
            Err(several) => Kind::Conj(several),
        };
    }
}
