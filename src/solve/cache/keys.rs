//! The recompilation test: a fingerprint of all that the analysis of a component depends on.
//!
//! The key covers the component's members in order, their code, the types that the code leads to,
//! and what each call relies on of its callee's summary. The key leaves out positions in the file,
//! the names of variables, and the names of clones, which change with every clone before them. A
//! call does not rely on what the summary says of an argument that has no cells at that call.

use ctgc_hlds::{
    ArgNode, Code, Condition, ForeignSharing, Functor, Goal, GoalKind, Origin, Placement, Proc,
    ProcName, Signature, Step, TypeGraph, TypeTable, VarId,
};

use super::types::{DefinitionFingerprints, TypeFingerprints};
use crate::analysis::{Summary, Task};
use crate::support::fingerprint::{Digest, Fingerprint};

/// A set of arguments, as bits. An argument past the last bit is never in the set.
type ArgSet = u64;

fn bit(arg: u32) -> ArgSet {
    ArgSet::checked_shl(1, arg).unwrap_or(0)
}

/// A callee's summary as part of its callers' keys, computed once for all callers.
#[derive(Clone, Copy)]
pub(crate) struct SummaryFingerprint {
    /// The fingerprint for a call at which every mentioned argument has cells.
    whole: Fingerprint,
    /// The arguments that the summary's sharing and reads mention.
    mentioned: ArgSet,
}

/// A procedure that a call or a closure names, as far as the key depends on that procedure.
pub(crate) enum Callee<'a> {
    /// The member at this position in the same component.
    Member(usize),
    /// A procedure whose summary is empty, so that only its name and signature count.
    Inert(&'a Proc, &'a Summary),
    /// A procedure of a component that is solved.
    Finished(&'a Proc, &'a Summary, SummaryFingerprint),
    /// A procedure of which only the name counts. See [`Keys::cloned_code`].
    Named,
    /// A procedure that may not have been analysed yet. Only a closure can name such a procedure.
    Other,
}

/// Computes keys on one thread.
pub(crate) struct Keys<'a> {
    salt: Fingerprint,
    types: TypeFingerprints<'a>,
    graph: TypeGraph<'a>,
}

impl<'a> Keys<'a> {
    pub fn new(
        salt: Fingerprint,
        definitions: &'a DefinitionFingerprints,
        table: &'a TypeTable,
    ) -> Self {
        Self { salt, types: TypeFingerprints::new(definitions), graph: TypeGraph::new(table) }
    }

    /// The key of a component. `None` unless every member has code, since there is otherwise no
    /// work to save.
    pub fn component<'c>(
        &mut self,
        tasks: &[Task<'_>],
        callee: impl Fn(ProcName) -> Callee<'c>,
    ) -> Option<Fingerprint> {
        let digest = &mut Digest::default();
        digest.part(self.salt);
        for &Task { proc, is_callable, fact, mutables } in tasks {
            let code = proc.code()?;
            if fact.is_some() || mutables.is_some() {
                digest.text(&format!("{fact:?} {mutables:?}"));
            }
            name(digest, proc).number(is_callable.into()).number(proc.memoised.into());
            self.signature(digest, &proc.signature);
            match &code.foreign {
                None => _ = digest.number(0),
                Some(ForeignSharing::Pairs(pairs)) => self.pairs(digest.number(1), pairs, 0),
                Some(other) => _ = digest.number(2).text(&format!("{other:?}")),
            }
            digest.count(code.vars.len());
            for var in &code.vars {
                // Having a name counts: when several variables hold a cell, a miss reports one that
                // the programmer has named.
                digest.part(self.types.of(var.ty)).number(var.name.is_some().into());
            }
            vars(digest, &code.head);
            code.goal.walk().for_each(|goal| self.goal(digest, code, goal, &callee));
        }
        Some(digest.finish())
    }

    /// A fingerprint of all that a clone of `proc` takes from `proc`.
    pub fn cloned_code(&mut self, proc: &Proc) -> Option<Fingerprint> {
        self.component(&[Task::new(proc)], |_| Callee::Named)
    }

    pub fn summary_fingerprint(&mut self, proc: &Proc, summary: &Summary) -> SummaryFingerprint {
        let ends = summary.pairs.iter().flat_map(|(a, b)| [a, b]);
        let nodes =
            ends.chain(&summary.escapes).chain(&summary.thrown).chain(&summary.backward_use);
        let args = nodes.map(|node| node.arg).chain(summary.partly_read.iter().map(|it| it.arg));
        let mentioned = args.fold(0, |all, arg| all | bit(arg));
        SummaryFingerprint { whole: self.summary(proc, summary, 0), mentioned }
    }

    /// Adds one goal to the digest, without the goals inside it, which the caller adds next.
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
                functor(digest.number(10), *built).number(match placement {
                    Placement::Heap => 0,
                    Placement::Elided => 1,
                    _ => 2,
                })
            }
            GoalKind::Deconstruct { functor: found, .. } => functor(digest.number(11), *found),
            GoalKind::Closure { proc, .. } => match callee(*proc) {
                Callee::Member(position) => digest.number(12).count(position),
                Callee::Named => digest.number(19).text(&proc.to_string()),
                _ => digest.number(13),
            },
            GoalKind::Call { proc, args, .. } => match callee(*proc) {
                Callee::Member(position) => digest.number(14).count(position),
                Callee::Finished(proc, summary, SummaryFingerprint { whole, mentioned }) => {
                    let args = args.iter().zip(0..).filter(|&(_, at)| mentioned & bit(at) != 0);
                    let cell_free =
                        args.filter(|(arg, _)| !self.graph.has_cells(code.var(**arg).ty));
                    digest.number(15).part(match cell_free.fold(0, |all, (_, at)| all | bit(at)) {
                        0 => whole,
                        cell_free => self.summary(proc, summary, cell_free),
                    })
                }
                Callee::Inert(proc, summary) => {
                    digest.number(18).number(summary.is_arithmetic.into());
                    self.signature(name(digest, proc), &proc.signature);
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

    /// The fingerprint of a summary, without the sharing and the reads of the `cell_free`
    /// arguments.
    fn summary(&mut self, proc: &Proc, summary: &Summary, cell_free: ArgSet) -> Fingerprint {
        let Summary {
            signature,
            partly_read,
            own_reads,
            pairs,
            escapes,
            thrown,
            updated,
            purposes,
            tokens,
            accessor,
            is_arithmetic: _,
            backward_use,
            conditions,
            versions,
            needs: _,
        } = summary;
        let digest = &mut Digest::default();
        self.signature(name(digest, proc), signature);
        for list in [partly_read, own_reads] {
            for reads in list.iter().filter(|reads| cell_free & bit(reads.arg) == 0) {
                digest.number(1).number(reads.arg.into()).count(reads.cells.len());
                reads.cells.iter().for_each(|path| self.path(digest, path));
            }
            digest.number(0);
        }
        self.pairs(digest, pairs, cell_free);
        for nodes in [escapes, thrown, updated, backward_use] {
            self.nodes(digest, nodes, cell_free);
        }
        digest.bytes(&postcard::to_stdvec(&(purposes, tokens)).unwrap_or_default());
        digest.text(&accessor.as_ref().map_or(String::new(), |it| format!("{it:?}")));
        digest.count(conditions.len());
        for Condition { cells, in_use, taken, intact_on_failure, .. } in conditions {
            digest.number((*intact_on_failure).into());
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

    fn pairs(&mut self, digest: &mut Digest, pairs: &[(ArgNode, ArgNode)], cell_free: ArgSet) {
        for (a, b) in pairs.iter().filter(|(a, b)| cell_free & (bit(a.arg) | bit(b.arg)) == 0) {
            self.path(digest.number(1).number(a.arg.into()), &a.path);
            self.path(digest.number(b.arg.into()), &b.path);
        }
        digest.number(0);
    }

    fn nodes(&mut self, digest: &mut Digest, nodes: &[ArgNode], cell_free: ArgSet) {
        for node in nodes.iter().filter(|node| cell_free & bit(node.arg) == 0) {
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

/// Adds a procedure's name, or for a clone the name of its original.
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
