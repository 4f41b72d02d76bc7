//! Typed goals: what the flat goals say once each name has its meaning.
//!
//! A term made of constructors is no goal any more. The term is attached to its variable, to be
//! built or matched when the mode of the goal that uses it is known. A call goes after the calls
//! among its arguments, and field access becomes unification.

use std::ops::Range;

use ctgc_hlds::{Functor, Span, Substitution, Type, TypeVar, VarId, Variable};
use smallvec::SmallVec;

use super::meaning::Meaning;
use super::store::Export;
use crate::clauses::{self, Application, Flat, TermPosition, Variables};
use crate::goal::{Clause, Goal, Kind, Lambda, Purity, ScopeKind};
use crate::program::{FieldEntry, PredId, Program};

pub(crate) enum Atom {
    Unify(VarId, VarId),
    /// A function's result is the last argument.
    Call(PredId, Vec<VarId>),
    CallClosure(VarId, Vec<VarId>),
    Closure(VarId, PredId, Vec<VarId>),
    Lambda(VarId, Box<Lambda<Atom, OccurrenceRange>>),
    Coerce {
        to: VarId,
        from: VarId,
    },
    IoState(VarId),
}

/// A constructor or literal, and its arguments.
pub(crate) struct Compound {
    pub functor: Functor,
    pub args: Vec<VarId>,
    pub span: Span,
    /// Whether the term chooses existential types, which only a construction can do.
    pub is_new: bool,
}

impl Compound {
    pub(super) fn new(functor: Functor, args: Vec<VarId>, span: Span) -> Self {
        Self { functor, args, span, is_new: false }
    }
}

/// A goal's part of [`Typed::occurrences`].
pub(crate) type OccurrenceRange = Range<u32>;

pub(super) type TypedGoal = Goal<Atom, OccurrenceRange>;

/// The clauses of one predicate. Its head variables are the first ones.
pub(crate) struct Typed {
    pub vars: Vec<Variable>,
    /// The term that each variable stands for, if the variable is only a name for a term. Such a
    /// variable occurs once.
    terms: Vec<Option<Compound>>,
    pub clauses: Vec<Clause<Atom, OccurrenceRange>>,
    /// Every occurrence of a variable that has no entry in `terms`, in the order of the goals.
    pub occurrences: Vec<VarId>,
    /// Each variable's range in `occurrences`, from its first occurrence to past its last.
    lifetimes: Vec<OccurrenceRange>,
}

impl Typed {
    pub fn term(&self, var: VarId) -> Option<&Compound> {
        self.terms.get(var.index())?.as_ref()
    }

    /// Whether `var` occurs outside the goal with this range of occurrences.
    pub fn is_nonlocal(&self, var: VarId, goal: &OccurrenceRange) -> bool {
        let lifetime = self.lifetimes.get(var.index());
        lifetime.is_some_and(|it| it.start < it.end && (it.start < goal.start || it.end > goal.end))
    }

    pub fn occurs_once(&self, var: VarId) -> bool {
        self.lifetimes.get(var.index()).is_some_and(|it| it.len() == 1)
    }

    /// `var` itself, or the variables in the term that it stands for; the rightmost first.
    pub fn leaves(&self, var: VarId) -> impl Iterator<Item = VarId> {
        let mut pending = SmallVec::<[VarId; 8]>::from_slice(&[var]);
        std::iter::from_fn(move || {
            loop {
                let var = pending.pop()?;
                match self.term(var) {
                    Some(term) => pending.extend_from_slice(&term.args),
                    None => return Some(var),
                }
            }
        })
    }

    /// The predicates and functions that the clauses call or make closures of, and where.
    pub fn calls(&self) -> Vec<(PredId, Span)> {
        let mut pending: Vec<_> = self.clauses.iter().flat_map(Clause::goals).collect();
        let mut calls = Vec::new();
        while let Some(goal) = pending.pop() {
            match &goal.kind {
                Kind::Atom(Atom::Call(pred, _) | Atom::Closure(_, pred, _)) => {
                    calls.push((*pred, goal.span));
                }
                Kind::Atom(Atom::Lambda(_, lambda)) => pending.extend(lambda.clause.goals()),
                _ => pending.extend(goal.children()),
            }
        }
        calls.sort_by_key(|&(_, span)| span);
        calls
    }

    pub(super) fn fresh(&mut self, ty: Type) -> VarId {
        self.vars.push(Variable::new(None, ty));
        self.terms.push(None);
        VarId(self.vars.len() as u32 - 1)
    }

    /// The goal `var = term`.
    pub(super) fn equation(&mut self, var: VarId, term: Compound) -> TypedGoal {
        let span = term.span;
        let holder = self.fresh(self.vars[var.index()].ty);
        self.terms[holder.index()] = Some(term);
        Goal::atom(Atom::Unify(var, holder), span)
    }

    /// Makes these the clauses, and finds where each variable occurs in them.
    pub(super) fn set_clauses(&mut self, mut clauses: Vec<Clause<Atom, OccurrenceRange>>) {
        self.occurrences.clear();
        self.lifetimes = vec![0..0; self.vars.len()];
        self.occur((0..clauses.first().map_or(0, |clause| clause.head.len() as u32)).map(VarId));
        clauses.iter_mut().flat_map(Clause::goals_mut).for_each(|goal| self.measure(goal));
        self.clauses = clauses;
    }

    fn occur(&mut self, vars: impl IntoIterator<Item = VarId>) {
        let mut occurrences = std::mem::take(&mut self.occurrences);
        let start = occurrences.len();
        occurrences.extend(vars.into_iter().flat_map(|var| self.leaves(var)));
        for (at, var) in (start as u32..).zip(&occurrences[start..]) {
            let lifetime = &mut self.lifetimes[var.index()];
            *lifetime = if lifetime.end == 0 { at } else { lifetime.start }..at + 1;
        }
        self.occurrences = occurrences;
    }

    /// Gives each goal its range of occurrences, and the purity of its least pure part.
    fn measure(&mut self, goal: &mut TypedGoal) {
        let start = self.occurrences.len() as u32;
        match &mut goal.kind {
            Kind::Atom(Atom::Unify(one, other) | Atom::Coerce { to: one, from: other }) => {
                self.occur([*one, *other]);
            }
            Kind::Atom(Atom::Call(_, args)) => self.occur(args.iter().copied()),
            Kind::Atom(Atom::CallClosure(var, args) | Atom::Closure(var, _, args)) => {
                self.occur(args.iter().copied().chain([*var]));
            }
            Kind::Atom(Atom::IoState(var)) | Kind::Try(var, _) => self.occur([*var]),
            Kind::Atom(Atom::Lambda(var, lambda)) => {
                self.occur([*var].into_iter().chain(lambda.params.iter().copied()));
                lambda.clause.goals_mut().for_each(|goal| self.measure(goal));
            }
            _ => {}
        }
        goal.children_mut().iter_mut().for_each(|child| self.measure(child));
        if !matches!(goal.kind, Kind::Scope(ScopeKind::PromisePure | ScopeKind::Trace(_), _)) {
            goal.purity = goal.children().iter().map(|it| it.purity).fold(goal.purity, Purity::max);
        }
        goal.info = start..self.occurrences.len() as u32;
    }
}

pub(super) fn run(
    program: &Program,
    flat: Flat,
    types: Vec<Type>,
    meanings: &[Option<Meaning>],
    export: Export,
) -> Typed {
    let named = (0..).zip(types).map(|(var, ty)| Variable::new(flat.vars.name(VarId(var)), ty));
    let mut typed = Typed {
        vars: named.collect(),
        terms: (0..flat.vars.len()).map(|_| None).collect(),
        clauses: Vec::new(),
        occurrences: Vec::new(),
        lifetimes: Vec::new(),
    };
    let mut elaborator =
        Elaborator { program, roots: &flat.vars, meanings, export, typed: &mut typed };
    let clauses = flat.clauses.into_iter().map(|it| elaborator.clause(it)).collect();
    typed.set_clauses(clauses);
    typed
}

struct Elaborator<'a> {
    program: &'a Program,
    roots: &'a Variables,
    meanings: &'a [Option<Meaning>],
    export: Export,
    typed: &'a mut Typed,
}

impl Elaborator<'_> {
    fn clause(&mut self, clause: clauses::Clause) -> Clause<Atom, OccurrenceRange> {
        let head = clause.head.into_iter().map(|goals| self.conjuncts(goals)).collect();
        Clause { head, body: self.conjuncts(clause.body), modes: clause.modes, span: clause.span }
    }

    fn conjuncts(&mut self, goals: Vec<clauses::Goal>) -> Vec<TypedGoal> {
        let mut out = Vec::new();
        // The calls that wait for the goals of their arguments, each with the position of the last
        // such goal.
        let mut waiting: Vec<(usize, Vec<TypedGoal>)> = Vec::new();
        for (position, goal) in goals.into_iter().enumerate() {
            let start = out.len();
            let purity = goal.purity;
            let inner = self.conjunct(goal, &mut out);
            out[start..].iter_mut().for_each(|goal| goal.purity = purity);
            if inner > 0 {
                waiting.push((position + inner, out.drain(start..).collect()));
            }
            while let Some((_, call)) = waiting.pop_if(|(last, _)| *last <= position) {
                out.extend(call);
            }
        }
        out
    }

    fn goal(&mut self, goal: clauses::Goal) -> TypedGoal {
        let span = goal.span;
        match <[_; 1]>::try_from(self.conjuncts(vec![goal])) {
            Ok([only]) => only,
            Err(goals) => Goal::conj(goals, span),
        }
    }

    fn all(&self, mut vars: Vec<VarId>) -> Vec<VarId> {
        vars.iter_mut().for_each(|var| *var = self.roots.root(*var));
        vars
    }

    /// Adds the typed goals for `goal` to `out`. Returns how many of the following goals compute
    /// its arguments, and so must be moved before the goals added here.
    fn conjunct(&mut self, goal: clauses::Goal, out: &mut Vec<TypedGoal>) -> usize {
        use clauses::Atom as Flat;
        let span = goal.span;
        let roots = self.roots;
        let root = |var| roots.root(var);
        let kind = match goal.kind {
            Kind::Conj(goals) => Kind::Conj(self.conjuncts(goals)),
            Kind::Disj(goals) => Kind::Disj(goals.into_iter().map(|it| self.goal(it)).collect()),
            Kind::IfThenElse(parts) => Kind::IfThenElse(Box::new(parts.map(|it| self.goal(it)))),
            Kind::Not(goal) => Kind::Not(Box::new(self.goal(*goal))),
            Kind::Scope(scope, goal) => Kind::Scope(scope, Box::new(self.goal(*goal))),
            Kind::Try(var, parts) => Kind::Try(root(var), Box::new(parts.map(|it| self.goal(it)))),
            Kind::Atom(atom) => Kind::Atom(match atom {
                Flat::HasType(..) => return 0,
                Flat::Literal(var, literal, place) => {
                    let term = Compound::new(literal.value, Vec::new(), span);
                    out.extend(self.place(root(var), term, place));
                    return 0;
                }
                Flat::Apply(var, name, place) => {
                    return self.application(Some((root(var), place)), name, span, out);
                }
                Flat::Call(name) => return self.application(None, name, span, out),
                Flat::Unify(one, other) => Atom::Unify(root(one), root(other)),
                Flat::CallClosure(closure, args) => {
                    Atom::CallClosure(root(closure), self.all(args))
                }
                Flat::Coerce { to, from } => Atom::Coerce { to: root(to), from: root(from) },
                Flat::IoState(var) => Atom::IoState(root(var)),
                Flat::Lambda(var, lambda) => {
                    let Lambda { kind, params, modes, determinism, clause } = *lambda;
                    let params = self.all(params);
                    let clause = self.clause(clause);
                    Atom::Lambda(
                        root(var),
                        Box::new(Lambda { kind, params, modes, determinism, clause }),
                    )
                }
            }),
        };
        out.push(Goal::new(kind, span));
        0
    }

    fn place(&mut self, var: VarId, term: Compound, place: TermPosition) -> Option<TypedGoal> {
        match place {
            TermPosition::Equation => return Some(self.typed.equation(var, term)),
            TermPosition::Argument => self.typed.terms[var.index()] = Some(term),
        }
        None
    }

    fn application(
        &mut self,
        result: Option<(VarId, TermPosition)>,
        name: Application,
        span: Span,
        out: &mut Vec<TypedGoal>,
    ) -> usize {
        let Some(meaning) = self.meanings[name.index()] else { return 0 };
        let mut args = self.all(name.args);
        let Some((var, place)) = result else {
            if let Meaning::Call(pred) = meaning {
                out.push(Goal::atom(Atom::Call(pred, args), span));
            }
            return name.argument_goals;
        };
        let functor = match meaning {
            Meaning::Constructor(entry) | Meaning::NewConstructor(entry) => {
                self.program.union(entry.ty).constructors[entry.position].functor
            }
            Meaning::Tuple => Functor::Tuple(args.len() as u32),
            Meaning::Char(value) => Functor::Char(value),
            Meaning::GetField(id) | Meaning::SetField(id) => {
                self.field(&self.program.fields[id], var, &args, span, out);
                return name.argument_goals;
            }
            Meaning::Closure(pred) => {
                out.push(Goal::atom(Atom::Closure(var, pred, args), span));
                return name.argument_goals;
            }
            Meaning::Call(_) | Meaning::Apply => {
                args.push(var);
                let atom = match meaning {
                    Meaning::Call(pred) => Atom::Call(pred, args),
                    _ => Atom::CallClosure(args.remove(0), args),
                };
                out.push(Goal::atom(atom, span));
                return name.argument_goals;
            }
        };
        let is_new = matches!(meaning, Meaning::NewConstructor(_));
        out.extend(self.place(var, Compound { functor, args, span, is_new }, place));
        0
    }

    /// Expands a field access or update into unifications. `args` are the record, and for an update
    /// the new value.
    fn field(
        &mut self,
        entry: &FieldEntry,
        result: VarId,
        args: &[VarId],
        span: Span,
        out: &mut Vec<TypedGoal>,
    ) {
        let record = args[0];
        let union = self.program.union(entry.ty);
        let params = self.program.expose(self.typed.vars[record.index()].ty).args();
        let mut alternatives = Vec::new();
        for &(position, field) in &entry.places {
            let constructor = &union.constructors[position];
            let mut known = Substitution::default();
            if args.len() == 1 {
                _ = known.bind(constructor.fields[field], self.typed.vars[result.index()].ty);
            }
            let hidden = (params.len()..constructor.vars).map(|number| {
                known.get(TypeVar(number as u32)).unwrap_or_else(|| self.export.fresh_var())
            });
            let types: Vec<_> = params.iter().copied().chain(hidden).collect();
            let old = constructor.fields.iter().enumerate().map(|(at, ty)| match args {
                [_] if at == field => result,
                _ => self.typed.fresh(ty.replace_vars(&|var| types.get(var.0 as usize).copied())),
            });
            let mut fields: Vec<_> = old.collect();
            let functor = constructor.functor;
            let mut goals =
                vec![self.typed.equation(record, Compound::new(functor, fields.clone(), span))];
            if let [_, value] = *args {
                fields[field] = value;
                goals.push(self.typed.equation(result, Compound::new(functor, fields, span)));
            }
            alternatives.push(goals);
        }
        if let [only] = &mut alternatives[..] {
            return out.append(only);
        }
        let disjuncts = alternatives.into_iter().map(|goals| Goal::conj(goals, span));
        out.push(Goal::new(Kind::Disj(disjuncts.collect()), span));
    }
}
