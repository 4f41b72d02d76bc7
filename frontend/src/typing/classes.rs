//! Class constraints. They leave nothing in the HLDS, but their functional dependencies decide
//! types, and a constraint that cannot hold rules a meaning out.

use ctgc_hlds::Span;
use rustc_hash::FxHashMap;

use super::TypeChecker;
use super::store::{Frame, Mark, Ty};
use crate::fault::{Fault, Result};
use crate::gaps::Kind as GapKind;
use crate::program::{ClassId, Constraint, Provenance};

/// How many times, among the superclasses of one constraint, a class may come again with other
/// arguments. The bound is for circular classes such as `c(T) <= c(list(T))`.
const REPEATED_SUPERCLASSES: usize = 500;

/// How many constraints of instances are followed for one that a goal needs.
const REDUCTIONS: usize = 500;

/// A class applied to types.
#[derive(Clone)]
pub(super) struct ClassConstraint {
    class: ClassId,
    args: Vec<Ty>,
}

/// A constraint that a goal needs.
#[derive(Clone)]
pub(super) struct Wanted {
    constraint: ClassConstraint,
    span: Span,
    /// This constraint's share of [`REDUCTIONS`].
    budget: usize,
    /// Whether the constraint needs no further proof. A superclass starts settled: it is listed
    /// only for its functional dependencies, and the instance of its subclass implies it.
    settled: bool,
}

impl TypeChecker<'_, '_> {
    /// `constraint` and its superclasses. A superclass that several paths lead to is listed once.
    fn with_superclasses(&mut self, constraint: &Constraint, frame: Frame) -> Vec<ClassConstraint> {
        let at = |constraint: &Constraint, frame: Frame| ClassConstraint {
            class: constraint.class,
            args: constraint.args.iter().map(|&ty| frame.at(ty)).collect(),
        };
        let mut found = vec![at(constraint, frame)];
        let mut next = 0;
        let mut by_class: FxHashMap<ClassId, Vec<ClassConstraint>> = FxHashMap::default();
        let mut repeats = 0;
        while let Some(ClassConstraint { class, args }) = found.get(next).cloned() {
            next += 1;
            let class = self.scope.program.class(class);
            if class.superclasses.is_empty() {
                continue;
            }
            let frame = self.store.frame_of(args.iter().copied());
            self.store.frame(class.vars - args.len());
            for superclass in class.superclasses.iter().map(|it| at(it, frame)) {
                let same_class = by_class.entry(superclass.class).or_default();
                if !same_class.is_empty() {
                    let all: Vec<_> = (0..superclass.args.len()).collect();
                    if repeats == REPEATED_SUPERCLASSES
                        || self.agreeing(&superclass, &all, same_class).is_some()
                    {
                        continue;
                    }
                    repeats += 1;
                }
                same_class.push(superclass.clone());
                found.push(superclass);
            }
        }
        found
    }

    pub(super) fn assume(&mut self, constraints: &[Constraint], frame: Frame) {
        for constraint in constraints {
            let implied = self.with_superclasses(constraint, frame);
            self.given.extend(implied);
        }
    }

    pub(super) fn want(&mut self, constraints: &[Constraint], frame: Frame, span: Span) {
        self.want_within(constraints, frame, span, REDUCTIONS);
    }

    fn want_within(&mut self, constraints: &[Constraint], frame: Frame, span: Span, budget: usize) {
        for constraint in constraints {
            let implied = self.with_superclasses(constraint, frame).into_iter().enumerate();
            let wanted = implied.map(|(at, constraint)| Wanted {
                constraint,
                span,
                budget,
                settled: at > 0,
            });
            self.wanted.extend(wanted);
        }
    }

    /// Unifies the arguments at `positions` if that binds nothing older than `mark`.
    fn matches(&mut self, mark: Mark, one: &[Ty], other: &[Ty], positions: &[usize]) -> bool {
        let fits = positions.iter().all(|&at| self.store.unify(one[at], other[at]));
        let matches = fits && !self.store.changed_since(mark);
        if !matches {
            self.store.undo(mark);
        }
        matches
    }

    /// An instance that covers the arguments at `positions`: its own arguments, its
    /// variables and its index.
    fn instance(
        &mut self,
        wanted: &ClassConstraint,
        positions: &[usize],
    ) -> Option<(Vec<Ty>, Frame, usize)> {
        let program = self.scope.program;
        let class = &program.classes[wanted.class];
        let first = positions.contains(&0).then(|| self.store.name(wanted.args[0])).flatten();
        let likely = first.and_then(|name| class.instances_for.get(&name));
        likely.into_iter().flatten().chain(&class.instances).find_map(|&index| {
            let instance = &program.instances[index];
            let mark = self.store.mark();
            let frame = self.store.frame(instance.vars.len());
            let args: Vec<_> = instance.head.args.iter().map(|&ty| frame.at(ty)).collect();
            self.matches(mark, &wanted.args, &args, positions).then_some((args, frame, index))
        })
    }

    /// The arguments of a constraint that agrees with `wanted` at `positions`.
    fn agreeing(
        &mut self,
        wanted: &ClassConstraint,
        positions: &[usize],
        others: &[ClassConstraint],
    ) -> Option<Vec<Ty>> {
        let mut same_class = others.iter().filter(|other| other.class == wanted.class);
        let found = same_class
            .find(|it| self.matches(self.store.mark(), &wanted.args, &it.args, positions));
        found.map(|other| other.args.clone())
    }

    /// Applies functional dependencies, and settles the constraints that are given or have an
    /// instance.
    pub(super) fn reduce_constraints(&mut self) {
        let program = self.scope.program;
        let given = std::mem::take(&mut self.given);
        let mut next = 0;
        let mut earlier = Vec::new();
        while let Some(Wanted { constraint, span, budget, settled }) =
            self.wanted.get(next).cloned()
        {
            let mut is_new = false;
            for (from, to) in &program.class(constraint.class).dependencies {
                let known = (self.agreeing(&constraint, from, &given))
                    .or_else(|| self.agreeing(&constraint, from, &earlier))
                    .or_else(|| Some(self.instance(&constraint, from)?.0));
                is_new |= known.is_none();
                let mark = self.store.mark();
                if known.is_some_and(|it| {
                    !to.iter().all(|&at| self.store.unify(constraint.args[at], it[at]))
                }) {
                    self.store.undo(mark);
                }
            }
            if !settled {
                let all: Vec<_> = (0..constraint.args.len()).collect();
                if budget == 0 || self.agreeing(&constraint, &all, &given).is_some() {
                    self.wanted[next].settled = true;
                } else if let Some((_, frame, index)) = self.instance(&constraint, &all) {
                    self.wanted[next].settled = true;
                    let constraints = &program.instances[index].constraints;
                    self.want_within(
                        constraints,
                        frame,
                        span,
                        (budget - 1) / constraints.len().max(1),
                    );
                }
            }
            earlier.extend(is_new.then_some(constraint));
            next += 1;
        }
        self.given = given;
    }

    /// Reports the first wanted constraint that does not hold. A constraint on an undetermined type
    /// is accepted. So is every constraint if this predicate or a callee has inferred types, since
    /// constraints are not inferred.
    pub(super) fn check_constraints(&mut self) -> Result<()> {
        self.reduce_constraints();
        let open = self.wanted.iter().filter(|wanted| !wanted.settled).cloned().collect::<Vec<_>>();
        for Wanted { constraint: ClassConstraint { class, args }, span, .. } in open {
            if self.constraints_are == Provenance::Declared
                && !args.iter().any(|&it| self.store.has_unbound(it))
            {
                let program = self.scope.program;
                let label = program.classes.label(class);
                // The library has instances only for its own types, and for those built in.
                let is_librarys = self.store.name(args[0]).map_or_else(
                    || self.store.is_primitive(args[0]),
                    |name| program.is_library(name.module),
                );
                if let Some(gap) =
                    self.scope.gap_in(label, GapKind::SomeInstances).filter(|_| is_librarys)
                {
                    return Err(Fault::library_gap(span, &gap.describe()));
                }
                let name = label.name;
                let types: Vec<_> = args.iter().map(|&arg| self.show(arg)).collect();
                let message =
                    format!("the class constraint `{name}({})` does not hold", types.join(", "));
                return Err(self.scope.soften_if_import_missing(Fault::error(span, message)));
            }
        }
        Ok(())
    }
}
