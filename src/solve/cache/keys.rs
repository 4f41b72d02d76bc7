//! The recompilation test: a fingerprint of all that the analysis of a component depends on.
//!
//! That is its members in order, their code, the types that this leads to, and what each call
//! relies on of its callee's summary. It is not their place in the file, the names of their
//! variables, or the names of clones, which change with every clone before them. Nor does a call
//! rely on what the summary says of an argument that has no cells at that call.

use std::sync::LazyLock;

use ctgc_hlds::{
    ArgNode, Code, Condition, ForeignSharing, Functor, Goal, GoalKind, Origin, Placement, Proc,
    ProcName, Signature, Step, TypeGraph, TypeTable, VarId,
};

use super::types::{Definitions, TypePrints};
use crate::analysis::{Summary, Task};
use crate::support::fingerprint::{Digest, Fingerprint};

/// A set of arguments, as bits. Those past the last bit are never in it.
type Args = u64;

fn bit(arg: u32) -> Args {
    Args::checked_shl(1, arg).unwrap_or(0)
}

/// What callers need to fingerprint a summary.
#[derive(Clone, Copy)]
pub(crate) struct SummaryFingerprint {
    whole: Fingerprint,
    /// The arguments that its sharing and its reads speak of.
    mentioned: Args,
}

/// What a goal names.
pub(crate) enum Callee<'a> {
    /// The member of the component at this place.
    Member(usize),
    Inert(&'a Proc),
    Finished(&'a Proc, &'a Summary, SummaryFingerprint),
    /// Only its name counts.
    Named,
    /// A procedure that may not have been analysed, so one that only a closure names.
    Other,
}

pub(crate) struct Keys<'a> {
    salt: Fingerprint,
    types: TypePrints<'a>,
    graph: TypeGraph<'a>,
}

impl<'a> Keys<'a> {
    pub(super) fn new(
        salt: Fingerprint,
        definitions: &'a Definitions,
        table: &'a TypeTable,
    ) -> Self {
        Self { salt, types: TypePrints::new(definitions), graph: TypeGraph::new(table) }
    }

    /// `None` unless every member has code: there is no work to save then.
    pub fn component<'c>(
        &mut self,
        tasks: &[Task<'_>],
        callee: impl Fn(ProcName) -> Callee<'c>,
    ) -> Option<Fingerprint> {
        let digest = &mut Digest::default();
        digest.part(self.salt);
        for &Task { proc, is_callable } in tasks {
            let code = proc.code()?;
            name(digest, proc).number(is_callable.into()).number(proc.memoised.into());
            self.signature(digest, &proc.signature);
            match &code.foreign {
                None => _ = digest.number(0),
                Some(ForeignSharing::Pairs(pairs)) => self.pairs(digest.number(1), pairs, 0),
                Some(other) => _ = digest.number(2).text(&format!("{other:?}")),
            }
            digest.count(code.vars.len());
            for var in &code.vars {
                // Of several holders of a cell, a miss names one that the programmer knows.
                digest.part(self.types.of(var.ty)).number(var.name.is_some().into());
            }
            vars(digest, &code.head);
            code.goal.walk().for_each(|goal| self.goal(digest, code, goal, &callee));
        }
        Some(digest.finish())
    }

    /// For comparing procedures while no type's definition changes.
    pub fn of_names(table: &'a TypeTable) -> Self {
        static NONE: LazyLock<Definitions> = LazyLock::new(Definitions::default);
        Self::new(Fingerprint::default(), &NONE, table)
    }

    /// All that a clone of `proc` takes from it.
    pub fn template(&mut self, proc: &Proc) -> Option<Fingerprint> {
        self.component(&[Task { proc, is_callable: true }], |_| Callee::Named)
    }

    pub fn fingerprint(&mut self, proc: &Proc, summary: &Summary) -> SummaryFingerprint {
        let ends = summary.pairs.iter().flat_map(|(a, b)| [a, b]);
        let nodes = ends.chain(&summary.escapes).chain(&summary.backward_use);
        let args = nodes.map(|node| node.arg).chain(summary.partly_read.iter().map(|it| it.arg));
        let mentioned = args.fold(0, |all, arg| all | bit(arg));
        SummaryFingerprint { whole: self.summary(proc, summary, 0), mentioned }
    }

    /// One goal, without those inside it, which follow.
    fn goal<'c>(
        &mut self,
        digest: &mut Digest,
        code: &Code,
        goal: &Goal,
        callee: &impl Fn(ProcName) -> Callee<'c>,
    ) {
        match &goal.kind {
            GoalKind::Conj(goals) => digest.number(0).count(goals.len()),
            GoalKind::Disj(goals) => digest.number(1).count(goals.len()),
            GoalKind::Parallel(goals) => digest.number(20).count(goals.len()),
            GoalKind::Switch { cases, .. } => {
                cases.iter().fold(digest.number(2).count(cases.len()), |digest, case| {
                    let functors = case.functors.iter().copied();
                    functors.fold(digest.count(case.functors.len()), functor)
                })
            }
            GoalKind::IfThenElse { .. } => digest.number(3),
            GoalKind::Not(_) => digest.number(4),
            GoalKind::Scope { kind, .. } => digest.number(5).text(&format!("{kind:?}")),
            GoalKind::Try { .. } => digest.number(6),
            GoalKind::Test { .. } => digest.number(7),
            GoalKind::Assign { .. } => digest.number(8),
            GoalKind::Cast { .. } => digest.number(9),
            GoalKind::Construct { functor: built, placement, .. } => {
                functor(digest.number(10), *built).number((*placement == Placement::Heap).into())
            }
            GoalKind::Deconstruct { functor: found, .. } => functor(digest.number(11), *found),
            GoalKind::Closure { proc, .. } => match callee(*proc) {
                Callee::Member(place) => digest.number(12).count(place),
                Callee::Named => digest.number(19).text(&proc.to_string()),
                _ => digest.number(13),
            },
            GoalKind::Call { proc, args, .. } => match callee(*proc) {
                Callee::Member(place) => digest.number(14).count(place),
                Callee::Finished(proc, summary, SummaryFingerprint { whole, mentioned }) => {
                    let args = args.iter().zip(0..).filter(|&(_, at)| mentioned & bit(at) != 0);
                    let idle = args.filter(|(arg, _)| !self.graph.has_cells(code.var(**arg).ty));
                    digest.number(15).part(match idle.fold(0, |all, (_, at)| all | bit(at)) {
                        0 => whole,
                        idle => self.summary(proc, summary, idle),
                    })
                }
                Callee::Inert(proc) => {
                    self.signature(name(digest.number(18), proc), &proc.signature);
                    &mut *digest
                }
                Callee::Named => digest.number(19).text(&proc.to_string()),
                Callee::Other => unreachable!("callees are analysed first"),
            },
            GoalKind::CallClosure { modes, determinism, .. } => {
                let start = digest.number(16).number(*determinism as u64).count(modes.len());
                modes.iter().fold(start, |digest, &mode| digest.number(mode as u64))
            }
            other => digest.number(17).text(&format!("{other:?}")),
        };
        vars(digest, &goal.vars());
    }

    /// A summary, without the sharing and the reads of the `idle` arguments.
    fn summary(&mut self, proc: &Proc, summary: &Summary, idle: Args) -> Fingerprint {
        let Summary {
            signature,
            partly_read,
            pairs,
            escapes,
            backward_use,
            conditions,
            versions,
            needs: _,
        } = summary;
        let digest = &mut Digest::default();
        self.signature(name(digest, proc), signature);
        for reads in partly_read.iter().filter(|reads| idle & bit(reads.arg) == 0) {
            digest.number(1).number(reads.arg.into()).count(reads.cells.len());
            reads.cells.iter().for_each(|path| self.path(digest, path));
        }
        self.pairs(digest.number(0), pairs, idle);
        self.nodes(digest, escapes, idle);
        self.nodes(digest, backward_use, idle);
        digest.count(conditions.len());
        for Condition { cells, in_use, taken, .. } in conditions {
            [cells, in_use, taken].into_iter().for_each(|nodes| self.nodes(digest, nodes, 0));
        }
        for version in versions {
            version.iter().fold(digest.count(version.len()), Digest::count);
        }
        digest.finish()
    }

    pub fn signature(&mut self, digest: &mut Digest, signature: &Signature) {
        digest.number(signature.determinism as u64).count(signature.params.len());
        for param in &signature.params {
            digest.part(self.types.of(param.ty)).number(param.mode as u64);
        }
        digest.count(signature.existential.len());
        signature.existential.iter().for_each(|var| _ = digest.number(var.0.into()));
    }

    fn pairs(&mut self, digest: &mut Digest, pairs: &[(ArgNode, ArgNode)], idle: Args) {
        for (a, b) in pairs.iter().filter(|(a, b)| idle & (bit(a.arg) | bit(b.arg)) == 0) {
            self.path(digest.number(1).number(a.arg.into()), &a.path);
            self.path(digest.number(b.arg.into()), &b.path);
        }
        digest.number(0);
    }

    fn nodes(&mut self, digest: &mut Digest, nodes: &[ArgNode], idle: Args) {
        for node in nodes.iter().filter(|node| idle & bit(node.arg) == 0) {
            self.path(digest.number(1).number(node.arg.into()), &node.path);
        }
        digest.number(0);
    }

    fn path(&mut self, digest: &mut Digest, path: &[Step]) {
        digest.count(path.len());
        for step in path {
            let mut target = |ty: Option<_>| ty.map(|ty| self.types.of(ty)).unwrap_or_default();
            match *step {
                Step::Field(own, field) => functor(digest.number(0), own).number(field.into()),
                Step::Within(ty) => digest.number(1).part(target(ty)),
                Step::Below(ty) => digest.number(2).part(target(ty)),
                other => digest.number(3).text(&format!("{other:?}")),
            };
        }
    }
}

fn name<'d>(digest: &'d mut Digest, proc: &Proc) -> &'d mut Digest {
    let (is_clone, name) = match proc.origin {
        Origin::Clone(original) => (true, original),
        _ => (false, proc.name),
    };
    let pred = name.pred();
    digest.number(is_clone.into()).text(&pred.module).text(&pred.name).number(pred.kind as u64)
}

fn vars(digest: &mut Digest, vars: &[VarId]) {
    vars.iter().fold(digest.count(vars.len()), |digest, var| digest.number(var.0.into()));
}

fn functor(digest: &mut Digest, functor: Functor) -> &mut Digest {
    match functor {
        Functor::Named(name, arity) => digest.number(0).text(&name).number(arity.into()),
        Functor::Int(value) => digest.number(1).number(value.cast_unsigned()),
        Functor::String(text) => digest.number(2).text(&text),
        other => digest.number(3).text(&other.to_string()),
    }
}
