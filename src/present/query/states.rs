//! What is live or aliased at a place, in words.

use std::collections::BTreeMap;

use ctgc_hlds::{ArgNode, Origin, Point, Span, TypeGraph, VarId};

use super::scope::QueryScope;
use super::{Answerer, Context, LiveNode, Parts, Question, QuestionKind, Side, State, Why};
use crate::analysis::{
    GlobalPart, GlobalUse, Inspector, Liveness, NodeExtent, Place, Snapshot, Use, UseDetail,
    VarNode, call_patterns,
};
use crate::present::naming::Names;
use crate::present::naming::paths::path;

impl Answerer<'_> {
    /// The contexts of a procedure's clones are listed with its own.
    pub(super) fn states(&self, question: &Question, scope: &QueryScope) -> Vec<State> {
        let types = &self.program.linked.env.types;
        let way = scope.on_the_way.iter().map(|&index| &*self.source_map.procs[index]);
        let way = way.map(|proc| (proc.name, proc)).collect();
        let wants_parts = matches!(question.kind, QuestionKind::Parts(_));
        let detail = if wants_parts { UseDetail::Apart } else { UseDetail::Merged };
        let variants = call_patterns(&scope.entries, detail, &way, self, types, self.options);
        let after = question.side == Side::After;
        let mut states = BTreeMap::new();
        // Originals come before their clones.
        for (index, points) in &scope.goals {
            let proc = &*self.source_map.procs[*index];
            let (Some(names), [first, ..], [.., last]) =
                (self.source_map.names(proc), &points[..], &points[..])
            else {
                continue;
            };
            let place = if after { Place::After(*last) } else { Place::Before(*first) };
            let Span { line, column, .. } = names.goal(if after { *last } else { *first }).span;
            let variants = variants.get(&proc.name).into_iter().flatten();
            let called = variants.map(|variant| GlobalPart::Called(&variant.call));
            let alone = scope.entries.is_empty().then_some(GlobalPart::GoalIndependent);
            let globals: Vec<_> = called.chain(alone).collect();
            let original = match proc.origin {
                Origin::Clone(_) if globals.is_empty() => continue,
                Origin::Clone(original) => original,
                _ => proc.name,
            };
            let state = states.entry(original).or_insert_with(|| State {
                procedure: self.source_map.title(proc),
                line,
                column,
                after,
                contexts: Vec::new(),
            });
            let snapshot =
                |global| Inspector::new(proc, global, self, types, self.options)?.snapshot(place);
            state.contexts.extend(globals.into_iter().filter_map(|global| {
                Some(match wants_parts {
                    true => parts(&snapshot(GlobalPart::GoalIndependent)?, global, *first, &names),
                    false => context(&question.kind, &snapshot(global)?, *first, &names),
                })
            }));
            state.contexts.sort();
            state.contexts.dedup();
        }
        let mut states: Vec<_> = states.into_values().collect();
        states.sort();
        states
    }
}

fn context(kind: &QuestionKind, snapshot: &Snapshot, at: Point, names: &Names<'_>) -> Context {
    let writer = NodeWriter::new(variables(snapshot), at, names);
    match kind {
        QuestionKind::Aliases(_) => {
            Context { live: None, aliases: Some(writer.pairs(&snapshot.pairs)), parts: None }
        }
        _ => Context { live: Some(writer.live(snapshot, |_| true)), aliases: None, parts: None },
    }
}

/// `local` is the goal-independent state.
fn parts(local: &Snapshot, global: GlobalPart<'_>, at: Point, names: &Names<'_>) -> Context {
    let types = &mut TypeGraph::new(names.source_map.types());
    let GlobalUse { forward, backward } = global.uses(&names.proc.signature, types);
    let in_head = |node: &ArgNode| (names.code.head[node.arg as usize], node.path.to_vec());
    let global_aliases: Vec<_> =
        global.aliases().iter().map(|(a, b)| [in_head(a), in_head(b)]).collect();
    let global_nodes = forward.iter().chain(&backward).map(in_head);
    let global_nodes = global_nodes.chain(global_aliases.iter().flatten().cloned());
    let vars = variables(local).chain(global_nodes.map(|(var, _)| var));
    let writer = NodeWriter::new(vars, at, names);
    let callers_need = |nodes: &[ArgNode]| {
        let needed = |node| writer.live_node(Liveness::Caller, &in_head(node), NodeExtent::Term);
        nodes.iter().map(needed).collect()
    };
    let is_backward = |why| matches!(why, Why::Failure | Why::Retry | Why::Parallel);
    let parts = Parts {
        local_forward_use: writer.live(local, |why| why == Why::Forward),
        local_backward_use: writer.live(local, is_backward),
        local_aliases: writer.pairs(&local.pairs),
        global_forward_use: callers_need(&forward),
        global_backward_use: callers_need(&backward),
        global_aliases: writer.pairs(&global_aliases),
        escaped: writer.live(local, |why| why == Why::Escaped),
    };
    Context { live: None, aliases: None, parts: Some(parts) }
}

fn variables(snapshot: &Snapshot) -> impl Iterator<Item = VarId> {
    let live = snapshot.live.iter().map(|(_, node, _)| node);
    live.chain(snapshot.pairs.iter().flatten()).map(|(var, _)| *var)
}

/// Writes the nodes of one answer.
struct NodeWriter<'n, 'a> {
    names: &'n Names<'a>,
    /// A different name for each variable of the answer.
    distinct: BTreeMap<VarId, String>,
}

impl<'n, 'a> NodeWriter<'n, 'a> {
    /// The values of a state variable, and any other variables that have one name, are told apart by
    /// where they are bound.
    fn new(vars: impl Iterator<Item = VarId>, at: Point, names: &'n Names<'a>) -> Self {
        let plain: BTreeMap<_, _> = vars.map(|var| (var, names.at(var, at))).collect();
        let distinct = plain.iter().map(|(&var, name)| {
            if plain.values().filter(|&other| other == name).count() == 1 {
                return (var, name.clone());
            }
            let bound = || {
                let first = *names.layout.mentions(var).first()?;
                let Span { line, column, .. } = names.goal(first).span;
                Some(format!("from {line}:{column}"))
            };
            let which = names.as_argument(var).map(|it| format!("as {it}")).or_else(bound);
            (var, format!("{name} {}", which.unwrap_or_default()))
        });
        Self { names, distinct: distinct.collect() }
    }

    fn node(&self, (var, steps): &VarNode) -> String {
        let name = &self.distinct[var];
        let path = path(self.names.code.var(*var).ty, steps, self.names.source_map.types());
        match name.contains(' ') && !path.is_empty() {
            true => format!("({name}){path}"),
            false => format!("{name}{path}"),
        }
    }

    fn pairs(&self, pairs: &[[VarNode; 2]]) -> Vec<[String; 2]> {
        pairs.iter().map(|pair| pair.each_ref().map(|node| self.node(node))).collect()
    }

    /// The nodes of the snapshot that are live for a `wanted` reason.
    fn live(&self, snapshot: &Snapshot, wanted: impl Fn(Why) -> bool) -> Vec<LiveNode> {
        let all =
            snapshot.live.iter().map(|(why, node, extent)| self.live_node(*why, node, *extent));
        all.filter(|live| wanted(live.why)).collect()
    }

    fn live_node(&self, liveness: Liveness, node: &VarNode, extent: NodeExtent) -> LiveNode {
        let (why, through) = match liveness {
            Liveness::InUse(Use::Forward) => (Why::Forward, None),
            Liveness::InUse(Use::OnFailure) => (Why::Failure, None),
            Liveness::InUse(Use::InParallel) => (Why::Parallel, None),
            Liveness::InUse(Use::OnRetry) => (Why::Retry, None),
            Liveness::InUse(Use::Escaped) => (Why::Escaped, None),
            Liveness::Caller => (Why::Caller, None),
            Liveness::Through(var) => (Why::Shared, self.distinct.get(&var).cloned()),
        };
        LiveNode { why, node: self.node(node), whole: extent == NodeExtent::Term, through }
    }
}
