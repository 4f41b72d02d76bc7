//! Type inference, and with it the meaning of each overloaded name.
//!
//! Goals are taken in order. A name's meanings are tried against the types known so far: if one
//! fits it is taken, and if several fit the name waits. At the end of the clause the waiting names
//! are tried again until nothing changes, and only the names that are still ambiguous then are
//! guessed at. So `X = A + B + C` costs a few trials of each `+`, not a trial of every combination.

mod classes;
mod elaborate;
mod meaning;
mod records;
mod store;

use ctgc_hlds::{PredKind, Span, Symbol, Type, VarId};
use smallvec::SmallVec;

pub(crate) use elaborate::{Atom, Compound, OccurrenceRange, Typed};
pub(crate) use records::{Gathering, gather_fields};

use self::classes::{ClassConstraint, Wanted};
use self::meaning::{Meaning, NameUse};
use self::store::{Export, Frame, Store, Ty, Unconstrained};
use crate::clauses::{self, Flat, Variables};
use crate::fault::{Fault, Result};
use crate::gaps::Gap;
use crate::goal::Kind;
use crate::limits;
use crate::program::{PredId, Provenance, Scope, Signature, TypeVars, io_state};
use crate::syntax::Term;

/// Up to this many ambiguous names, it costs little to look at all of them after each guess.
const FEW: usize = 32;

const TOO_GENERAL: &str = "the clauses suit only some of the declared types, \
    which mmc takes only with `--type-check-constraints`";

/// Gives every variable of `flat` its type and every name its meaning.
pub(crate) fn check(scope: Scope<'_>, pred: PredId, flat: Flat) -> Result<Typed> {
    let signature = scope.signature(pred);
    let mut checker = TypeChecker::new(scope, pred, signature, &flat, Provenance::Declared);
    checker.clauses(&flat).map_err(|fault| {
        if let Some(gap) =
            blame_library(scope, pred, signature, &flat, Provenance::Declared, &fault)
        {
            return gap;
        }
        let fits_some_types = || {
            TypeChecker::new(scope, pred, signature, &flat, Provenance::Inferred)
                .clauses(&flat)
                .is_ok()
        };
        match signature.vars.len() > signature.existential.len() && fits_some_types() {
            true => fault.into_warning().note(TOO_GENERAL),
            false => fault,
        }
    })?;
    let mut export = Export::new(Unconstrained::Void, signature.vars.len());
    let types = checker.export(flat.vars.len(), &mut export)?;
    let meanings = checker.meanings;
    Ok(elaborate::run(scope.program, flat, types, &meanings, export))
}

/// A signature with the most general types that the clauses allow, and without modes.
pub(crate) fn infer(scope: Scope<'_>, pred: PredId, flat: &Flat) -> Result<Signature> {
    let signature = scope.program.declared_signature(pred);
    let mut checker = TypeChecker::new(scope, pred, signature, flat, Provenance::Inferred);
    checker.clauses(flat).map_err(|fault| {
        blame_library(scope, pred, signature, flat, Provenance::Inferred, &fault).unwrap_or(fault)
    })?;
    let mut export = Export::new(Unconstrained::Variable, 0);
    let types = checker.export(signature.types.len(), &mut export)?;
    let vars = (1..=export.vars).map(|number| Symbol::new(&format!("T{number}"))).collect();
    Ok(Signature { vars, types, existential: export.existential, ..Signature::default() })
}

/// The gap in the embedded library that explains a type error, if one does. Such a gap is another
/// meaning of an overloaded name, so the clauses must check when nothing is asked of that name.
fn blame_library(
    scope: Scope<'_>,
    pred: PredId,
    signature: &Signature,
    flat: &Flat,
    head: Provenance,
    fault: &Fault,
) -> Option<Fault> {
    if fault.is_library_gap() {
        return Some(fault.clone());
    }
    let check_without = |excused| {
        let mut checker = TypeChecker::new(scope, pred, signature, flat, head);
        checker.excused = excused;
        checker.clauses(flat).ok().map(|()| checker.gaps_met)
    };
    let suspects = check_without(Excused::All)?;
    let mut each = suspects.iter().take(FEW);
    let alone = each.find(|(gap, _)| check_without(Excused::Name(gap.name)).is_some());
    let (gap, span) = alone.or(suspects.first())?;
    Some(Fault::library_gap(*span, &gap.describe()))
}

/// The names that may have any type where the embedded library lacks one of their meanings.
#[derive(Clone, Copy, PartialEq)]
enum Excused {
    None,
    Name(&'static str),
    All,
}

/// An occurrence of a name that several meanings still fit.
#[derive(Clone)]
struct Ambiguous<'g> {
    site: NameUse<'g>,
    meanings: SmallVec<[Meaning; 4]>,
}

struct TypeChecker<'p, 'g> {
    scope: Scope<'p>,
    pred: PredId,
    signature: &'p Signature,
    vars: &'g Variables,
    store: Store<'p>,
    /// The type variables of the signature.
    own: Frame,
    /// The types of the variables.
    types: Frame,
    meanings: Vec<Option<Meaning>>,
    open: Vec<Ambiguous<'g>>,
    given: Vec<ClassConstraint>,
    wanted: Vec<Wanted>,
    /// Whether this predicate and all that it calls declare their types, and so their constraints.
    constraints_are: Provenance,
    coercions: Vec<(VarId, VarId, Span)>,
    /// The type variables that the clause's annotations may name, and what they stand for.
    annotations: (TypeVars, Vec<Ty>),
    guesses: u32,
    excused: Excused,
    /// The excused names that have been passed over.
    gaps_met: Vec<(&'static Gap, Span)>,
}

impl<'p, 'g> TypeChecker<'p, 'g> {
    fn new(
        scope: Scope<'p>,
        pred: PredId,
        signature: &'p Signature,
        flat: &'g Flat,
        head: Provenance,
    ) -> Self {
        let mut store = Store::new(scope);
        let own = store.frame(signature.vars.len());
        for number in (0..signature.vars.len()).filter(|_| head == Provenance::Declared) {
            if signature.existential.iter().all(|var| var.0 as usize != number) {
                store.make_rigid(own, number);
            }
        }
        let types = store.frame(flat.vars.len());
        for (position, &ty) in signature.types.iter().enumerate() {
            store.unify(store.var(types, position), own.at(ty));
        }
        Self {
            scope,
            pred,
            signature,
            vars: &flat.vars,
            store,
            own,
            types,
            meanings: vec![None; flat.applications],
            open: Vec::new(),
            given: Vec::new(),
            wanted: Vec::new(),
            constraints_are: signature.types_are,
            coercions: Vec::new(),
            annotations: Default::default(),
            guesses: 0,
            excused: Excused::None,
            gaps_met: Vec::new(),
        }
    }

    fn ty(&self, var: VarId) -> Ty {
        self.store.var(self.types, self.vars.root(var).index())
    }

    fn show(&self, ty: Ty) -> String {
        self.store.show(ty, &self.signature.vars)
    }

    fn export(&self, vars: usize, export: &mut Export) -> Result<Vec<Type>> {
        let types = (0..vars as u32).map(|var| self.store.export(self.ty(VarId(var)), export));
        let span = self.scope.program.preds.label(self.pred).span;
        types.collect::<Option<_>>().ok_or_else(|| too_large(span))
    }

    fn clauses(&mut self, flat: &'g Flat) -> Result<()> {
        self.assume(&self.signature.required, self.own);
        let given = self.given.len();
        for clause in &flat.clauses {
            let own = (0..self.signature.vars.len()).map(|number| self.store.var(self.own, number));
            self.annotations = (TypeVars::open(self.signature.vars.clone()), own.collect());
            self.guesses = 0;
            let checked =
                clause.goals().try_for_each(|goal| self.goal(goal)).and_then(|()| self.solve());
            checked.map_err(|fault| match (self.store.overflowed, self.store.met_unknown) {
                (true, _) => too_large(clause.span),
                _ if fault.is_library_gap() => fault,
                (_, true) => {
                    fault.into_warning().note("a declaration that it uses has an unknown type")
                }
                _ => fault,
            })?;
            self.given.truncate(given);
            self.wanted.clear();
            self.coercions.clear();
        }
        Ok(())
    }

    fn goal(&mut self, goal: &'g clauses::Goal) -> Result<()> {
        use clauses::Atom;
        let span = goal.span;
        let Kind::Atom(atom) = &goal.kind else {
            return goal.children().iter().try_for_each(|goal| self.goal(goal));
        };
        let (var, ty) = match atom {
            Atom::Apply(var, name, _) => {
                return self.name(NameUse { application: name, result: Some(*var), span });
            }
            Atom::Call(name) => {
                return self.name(NameUse { application: name, result: None, span });
            }
            Atom::Coerce { to, from } => {
                self.coercions.push((*to, *from, span));
                return Ok(());
            }
            Atom::Unify(left, right) => (*right, self.ty(*left)),
            Atom::Literal(var, literal, _) => {
                let ty = Ty::closed(Type::primitive(literal.ty));
                return self.equate(|_| "this literal".into(), ty, self.ty(*var), span);
            }
            Atom::IoState(var) => (*var, Ty::closed(io_state())),
            Atom::HasType(var, term) => (*var, self.annotation(term)?),
            Atom::CallClosure(closure, args) => (*closure, self.closure_type(PredKind::Pred, args)),
            Atom::Lambda(var, lambda) => {
                let ty = self.closure_type(lambda.kind, &lambda.params);
                self.equate(|_| "this lambda expression".into(), ty, self.ty(*var), span)?;
                return lambda.clause.goals().try_for_each(|goal| self.goal(goal));
            }
        };
        self.equate(|this| this.describe(var), self.ty(var), ty, span)
    }

    fn describe(&self, var: VarId) -> String {
        self.vars.name(var).map_or_else(|| "this term".into(), |name| format!("`{name}`"))
    }

    fn equate(
        &mut self,
        what: impl Fn(&Self) -> String,
        actual: Ty,
        expected: Ty,
        span: Span,
    ) -> Result<()> {
        let mark = self.store.mark();
        if self.store.unify(actual, expected) {
            return Ok(());
        }
        self.store.undo(mark);
        Err(Fault::error(span, format!("type error: {} has the wrong type", what(self)))
            .note(format!("its type is `{}`", self.show(actual)))
            .note(format!("expected `{}`", self.show(expected))))
    }

    fn closure_type(&mut self, kind: PredKind, args: &[VarId]) -> Ty {
        let parts: SmallVec<[_; 8]> = args.iter().map(|&arg| self.ty(arg)).collect();
        self.store.closure(kind, &parts)
    }

    fn annotation(&mut self, term: &Term) -> Result<Ty> {
        let (vars, values) = &mut self.annotations;
        let ty = self.scope.resolve_type(term, vars);
        if let Some(fault) = vars.faults.first() {
            return Err(fault.clone());
        }
        let new = vars.names.len() - values.len();
        let frame = self.store.frame(new);
        values.extend((0..new).map(|number| self.store.var(frame, number)));
        Ok(self.store.frame_of(values.iter().copied()).at(ty))
    }

    fn name(&mut self, site: NameUse<'g>) -> Result<()> {
        if self.excused != Excused::None
            && let Some(gap) = self.gap_at(site)
            && [Excused::All, Excused::Name(gap.name)].contains(&self.excused)
        {
            self.gaps_met.push((gap, site.span));
            return Ok(());
        }
        let mut open = Ambiguous { site, meanings: self.meanings_of(site)? };
        if !self.narrow(&mut open)? {
            self.open.push(open);
        }
        Ok(())
    }

    /// Drops the meanings that no longer fit. If exactly one is left, commits to that meaning and
    /// returns true.
    fn narrow(&mut self, open: &mut Ambiguous<'g>) -> Result<bool> {
        let site = open.site;
        if open.meanings.len() > 1 {
            let fitting = open.meanings.iter().copied().filter(|&meaning| {
                let saved = self.save();
                let fits = self.try_meaning(site, meaning).is_ok();
                self.restore(saved);
                fits
            });
            let fitting: SmallVec<_> = fitting.collect();
            if fitting.is_empty() {
                return Err(self.no_meaning_fits(site, &open.meanings));
            }
            open.meanings = fitting;
        }
        let [meaning] = open.meanings[..] else { return Ok(false) };
        self.try_meaning(site, meaning).map_err(|clash| self.clash(site, &clash))?;
        self.meanings[site.application.index()] = Some(meaning);
        Ok(true)
    }

    fn save(&self) -> (store::Mark, usize, usize) {
        (self.store.mark(), self.given.len(), self.wanted.len())
    }

    fn restore(&mut self, (mark, given, wanted): (store::Mark, usize, usize)) {
        self.store.undo(mark);
        self.given.truncate(given);
        self.wanted.truncate(wanted);
    }

    /// Narrows until nothing changes. The sweeps alternate in direction, so that a chain of names
    /// that each decide the next takes at most two sweeps.
    fn propagate(&mut self) -> Result<()> {
        loop {
            let mark = self.store.mark();
            let before = self.open.len();
            for mut open in std::mem::take(&mut self.open).into_iter().rev() {
                if !self.narrow(&mut open)? {
                    self.open.push(open);
                }
            }
            self.reduce_constraints();
            if self.open.len() == before && !self.store.changed_since(mark) {
                return Ok(());
            }
        }
    }

    /// Gives each ambiguous name the first meaning that still fits. If that works, it is what
    /// guessing would find, without a look at all the other names after each guess.
    fn take_likeliest(&mut self) -> Result<()> {
        let mut all = std::mem::take(&mut self.open);
        all.sort_by_key(|open| open.site.application.index());
        for mut open in all {
            if !self.narrow(&mut open)? {
                open.meanings.truncate(1);
                self.narrow(&mut open)?;
            }
        }
        self.solve()
    }

    fn solve(&mut self) -> Result<()> {
        self.propagate()?;
        if self.open.len() > FEW && self.guesses == 0 {
            let saved = self.save();
            let open = self.open.clone();
            let wanted = self.wanted.clone();
            if self.take_likeliest().is_ok() {
                return Ok(());
            }
            self.restore(saved);
            self.open = open;
            self.wanted = wanted;
        }
        let Some(first) =
            (0..self.open.len()).min_by_key(|&at| self.open[at].site.application.index())
        else {
            for (to, from, span) in self.coercions.clone() {
                if !self.store.unify_bases(self.ty(from), self.ty(to)) {
                    let from = self.show(self.ty(from));
                    let to = self.show(self.ty(to));
                    return Err(Fault::error(
                        span,
                        format!("type error: `{from}` cannot be coerced to `{to}`"),
                    ));
                }
            }
            return self.check_constraints();
        };
        let Ambiguous { site, meanings } = self.open.remove(first);
        let saved = self.save();
        let open = self.open.clone();
        let wanted = self.wanted.clone();
        let mut first_fault = None;
        for meaning in meanings {
            self.guesses += 1 + ((open.len() + wanted.len()) / (8 * FEW)) as u32;
            if self.guesses > limits::GUESSES {
                break;
            }
            let mut guess = Ambiguous { site, meanings: SmallVec::from_slice(&[meaning]) };
            match self.narrow(&mut guess).and_then(|_| self.solve()) {
                Ok(()) => return Ok(()),
                Err(fault) => _ = first_fault.get_or_insert(fault),
            }
            self.restore(saved);
            self.open = open.clone();
            self.wanted = wanted.clone();
        }
        Err(first_fault.unwrap_or_else(|| {
            Fault::error(site.span, "the overloading in this clause is too ambiguous to resolve")
                .note(format!("the limit is {} guesses", limits::GUESSES))
                .note("qualify some of the names with their modules")
        }))
    }
}

fn too_large(span: Span) -> Fault {
    Fault::error(span, format!("a type here has more than {} parts", limits::TYPE_SIZE))
}
