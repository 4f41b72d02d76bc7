//! What is known of a bound variable, and how that is matched against a declared inst.
//!
//! Insts serve three ends here: to know a closure's modes, to choose among a callee's modes, and
//! to know that a switch is complete. Forgetting is always safe, so past a certain size an inst
//! becomes `ground`.

use std::sync::Arc;

use ctgc_hlds::{Determinism, Functor, PredKind, Symbol, Type, TypeKind};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::program::{Alternative, ArgMode, ClosureInst, Inst, Program, inst_functor, same_flows};

/// The size past which the inst of a field is forgotten.
const FIELD_SIZE: u8 = 100;

/// How many levels of two insts are compared or joined.
const DEPTH: u32 = 6;

pub(super) fn term_inst(functor: Functor, args: impl Iterator<Item = Inst>) -> Inst {
    let args = args.map(|arg| if arg.size() > FIELD_SIZE { Inst::GROUND } else { arg }).collect();
    Inst::bound(Arc::new([Alternative { functor: inst_functor(functor), args }]))
}

/// The modes of a closure with `width` arguments. A function without a higher-order inst has the
/// default modes: inputs, and then one output.
pub(super) fn closure_inst(
    program: &Program,
    inst: &Inst,
    kind: PredKind,
    width: usize,
) -> Option<Arc<ClosureInst>> {
    match program.expand(inst) {
        Inst::Closure(closure) => Some(closure),
        _ if kind == PredKind::Pred => None,
        _ => Some(Arc::new(ClosureInst {
            kind,
            args: ArgMode::function(width),
            determinism: Determinism::Det,
        })),
    }
}

/// The least inst that covers all of `insts`.
pub(super) fn join(program: &Program, insts: &[Inst]) -> Inst {
    join_within(program, insts, DEPTH)
}

fn join_within(program: &Program, insts: &[Inst], depth: u32) -> Inst {
    let Some((first, rest)) = insts.split_first() else { return Inst::GROUND };
    if rest.iter().all(|inst| inst == first) {
        return first.clone();
    }
    if depth == 0 || insts.iter().any(|inst| matches!(inst, Inst::Ground(_))) {
        return Inst::GROUND;
    }
    let mut functors: IndexMap<Functor, Vec<Vec<Inst>>, FxBuildHasher> = IndexMap::default();
    let mut closure: Option<Arc<ClosureInst>> = None;
    for inst in insts {
        match (program.expand(inst), &closure) {
            (Inst::Bound(alternatives, _), _) if has_too_many_literals(&alternatives) => {
                return Inst::GROUND;
            }
            (Inst::Bound(alternatives, _), None) => {
                for Alternative { functor, args } in &*alternatives {
                    let fields =
                        functors.entry(*functor).or_insert_with(|| vec![Vec::new(); args.len()]);
                    fields.iter_mut().zip(args).for_each(|(field, arg)| field.push(arg.clone()));
                }
            }
            (Inst::Closure(next), None) if functors.is_empty() => closure = Some(next),
            (Inst::Closure(next), Some(known)) if same_flows(&known.args, &next.args) => {
                let args = known.args.iter().zip(&next.args).map(|(one, other)| {
                    let last =
                        join_within(program, &[one.last.clone(), other.last.clone()], depth - 1);
                    ArgMode { last, ..one.clone() }
                });
                let determinism = crate::determinism::either(known.determinism, next.determinism);
                closure = Some(Arc::new(ClosureInst {
                    kind: next.kind,
                    args: args.collect(),
                    determinism,
                }));
            }
            _ => return Inst::GROUND,
        }
    }
    let alternatives = functors.into_iter().map(|(functor, fields)| Alternative {
        functor,
        args: fields.iter().map(|field| join_within(program, field, depth - 1)).collect(),
    });
    closure.map_or_else(|| Inst::bound(alternatives.collect()), Inst::Closure)
}

/// Nested branches that each give another number would otherwise be joined in quadratic time.
fn has_too_many_literals(alternatives: &[Alternative]) -> bool {
    const MAX_LITERALS: usize = 512;
    alternatives.get(MAX_LITERALS).is_some_and(|it| !matches!(it.functor, Functor::Named(..)))
}

/// An inst that covers every term that both cover; `None` if there is no such term.
pub(super) fn meet(program: &Program, one: &Inst, other: &Inst) -> Option<Inst> {
    meet_within(program, one, other, DEPTH)
}

fn meet_within(program: &Program, one: &Inst, other: &Inst, depth: u32) -> Option<Inst> {
    if matches!(one, Inst::Ground(_)) {
        return Some(other.clone());
    }
    let (Inst::Bound(ones, _), Inst::Bound(others, _), Some(depth)) =
        (program.expand(one), program.expand(other), depth.checked_sub(1))
    else {
        return Some(one.clone());
    };
    let common = ones.iter().filter_map(|Alternative { functor, args }| {
        let pairs = args.iter().zip(&Alternative::find(&others, *functor)?.args);
        let args = pairs.map(|(one, other)| meet_within(program, one, other, depth));
        Some(Alternative { functor: *functor, args: args.collect::<Option<_>>()? })
    });
    Some(common.collect::<Arc<[_]>>()).filter(|it| !it.is_empty()).map(Inst::bound)
}

/// Whether `inst` covers exactly one term.
pub(super) fn is_one_term(program: &Program, inst: &Inst) -> bool {
    fn within(program: &Program, inst: &Inst, depth: u32) -> bool {
        let Inst::Bound(alternatives, _) = program.expand(inst) else { return false };
        matches!(&*alternatives, [only] if depth > 0 && only.args.iter().all(|it| within(program, it, depth - 1)))
    }
    // One level less than `meet` compares, so that two single-term insts whose meet is not empty
    // are the same term.
    within(program, inst, DEPTH - 1)
}

/// How well a call's arguments meet a mode's initial insts. Smaller is better, and the fields are
/// compared in order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Mismatch {
    /// Closures whose modes or determinism will not do.
    pub wrong_closures: u32,
    /// Closures whose modes are not known.
    pub unknown_closures: u32,
    /// Terms that may have other functors than the mode allows. This is no error, only a reason to
    /// prefer another mode, since what is known here may be less than Mercury knows.
    pub functors: u32,
    /// Outputs that are bound already.
    pub implied: u32,
    /// Differences in a closure's determinism or uniqueness.
    pub inexact: u32,
}

/// Matches actual insts against required ones, and collects what the inst variables stand for.
pub(super) struct Matcher<'p> {
    program: &'p Program,
    pub mismatch: Mismatch,
    values: Vec<(Symbol, Inst)>,
    /// The named insts that `ground` is being matched against, so that recursion can stop there.
    assumed: Vec<Inst>,
}

impl<'p> Matcher<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self { program, mismatch: Mismatch::default(), values: Vec::new(), assumed: Vec::new() }
    }

    pub fn argument(&mut self, actual: &Inst, required: &Inst, ty: Type) {
        self.assumed.clear();
        self.compare(actual, required, Some(ty), DEPTH);
    }

    /// `inst` with its variables replaced by all that they have matched.
    pub fn apply(&self, inst: &Inst) -> Inst {
        if self.values.is_empty() {
            return inst.clone();
        }
        inst.substitute(&|name| {
            let values = self.values.iter().filter(|(var, _)| *var == name);
            let values: Vec<_> = values.map(|(_, inst)| inst.clone()).collect();
            (!values.is_empty()).then(|| join(self.program, &values))
        })
    }

    fn compare(&mut self, actual: &Inst, required: &Inst, ty: Option<Type>, depth: u32) {
        match (actual, required) {
            (_, Inst::Ground(_) | Inst::Free) => return,
            _ if depth == 0 => return self.forget(required),
            (Inst::Named(one, actual), Inst::Named(other, required)) if one == other => {
                let pairs = actual.iter().zip(required.iter());
                return pairs.for_each(|(actual, required)| {
                    self.compare(actual, required, None, depth - 1)
                });
            }
            (Inst::Ground(_), Inst::Named(..)) if self.assumed.contains(required) => return,
            (Inst::Ground(_), Inst::Named(..)) => self.assumed.push(required.clone()),
            _ => {}
        }
        match self.program.expand_names(required) {
            Inst::Var(name, bound) => {
                // A `ground` argument is trusted to satisfy the variable's bound.
                let is_ground = matches!(actual, Inst::Ground(_));
                self.values.push((name, if is_ground { (*bound).clone() } else { actual.clone() }));
                self.compare(actual, &bound, ty, depth - 1);
            }
            Inst::Closure(wanted) => {
                match closure_inst(self.program, actual, wanted.kind, wanted.args.len()) {
                    Some(actual) => self.closures(&actual, &wanted, depth),
                    None => {
                        self.mismatch.unknown_closures += 1;
                        self.forget(required);
                    }
                }
            }
            Inst::Bound(allowed, _) => {
                let ty = ty.map(|ty| self.program.expose(ty));
                if !self.functors(actual, &allowed, ty, depth) {
                    self.mismatch.functors += 1;
                    self.forget(required);
                }
            }
            _ => {}
        }
    }

    /// Compares the fields, and says whether every functor that `actual` may have is allowed.
    fn functors(
        &mut self,
        actual: &Inst,
        allowed: &[Alternative],
        ty: Option<Type>,
        depth: u32,
    ) -> bool {
        let union = ty.and_then(|ty| self.program.union_of(ty));
        let field_type = |functor, position: usize| {
            let field = match union {
                Some(union) => *union.constructor(functor)?.fields.get(position)?,
                None => return ty?.args().get(position).copied(),
            };
            let params = ty?.args();
            let is_hidden = field.has_var(&|var| var.0 as usize >= params.len());
            (!is_hidden).then(|| field.replace_vars(&|var| Some(params[var.0 as usize])))
        };
        let find = |functor| Alternative::find(allowed, functor);
        let Inst::Bound(alternatives, _) = self.program.expand(actual) else {
            for Alternative { functor, args } in allowed {
                for (position, required) in
                    args.iter().enumerate().filter(|&(_, inst)| *inst != Inst::GROUND)
                {
                    self.compare(
                        &Inst::GROUND,
                        required,
                        field_type(*functor, position),
                        depth - 1,
                    );
                }
            }
            return match union {
                Some(union) => union.constructors.iter().all(|it| find(it.functor).is_some()),
                None => ty.is_some_and(|ty| !matches!(ty.kind(), TypeKind::Primitive(_))),
            };
        };
        alternatives.iter().all(|Alternative { functor, args }| {
            let Some(wanted) = find(*functor) else { return false };
            for (position, (actual, required)) in args.iter().zip(&wanted.args).enumerate() {
                self.compare(actual, required, field_type(*functor, position), depth - 1);
            }
            true
        })
    }

    fn closures(&mut self, actual: &ClosureInst, wanted: &ClosureInst, depth: u32) {
        let covered = crate::determinism::either(actual.determinism, wanted.determinism);
        if covered != wanted.determinism || !same_flows(&actual.args, &wanted.args) {
            self.mismatch.wrong_closures += 1;
        }
        self.mismatch.inexact += 100 * u32::from(actual.determinism != wanted.determinism);
        let uniqueness = |inst| match self.program.expand(inst) {
            Inst::Ground(uniqueness) => Some(uniqueness),
            _ => None,
        };
        for (actual, wanted) in actual.args.iter().zip(&wanted.args) {
            for (one, other) in [(&actual.initial, &wanted.initial), (&actual.last, &wanted.last)] {
                self.mismatch.inexact += u32::from(uniqueness(one) != uniqueness(other));
            }
        }
        for (actual, wanted) in actual.args.iter().zip(&wanted.args) {
            if wanted.flow == Some(ctgc_hlds::Mode::Out) {
                self.compare(&actual.last, &wanted.last, None, depth - 1);
            }
        }
    }

    /// Gives up on the variables in `required`: they stand for no more than their bounds.
    fn forget(&mut self, required: &Inst) {
        match required {
            Inst::Var(name, bound) => self.values.push((*name, (**bound).clone())),
            Inst::Named(_, args) => args.iter().for_each(|arg| self.forget(arg)),
            Inst::Bound(alternatives, _) => {
                alternatives.iter().flat_map(|it| &it.args).for_each(|arg| self.forget(arg))
            }
            Inst::Closure(closure) => closure.args.iter().for_each(|arg| self.forget(&arg.last)),
            Inst::Free | Inst::Ground(_) => {}
        }
    }
}
