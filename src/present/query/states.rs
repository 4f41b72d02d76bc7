//! What is live or aliased at a place, in words.

use std::collections::BTreeMap;

use ctgc_hlds::{Origin, Point, Span, VarId};

use super::scope::QueryScope;
use super::{Answerer, Context, LiveNode, Question, QuestionKind, Side, State, Why};
use crate::analysis::{
    CallPattern, Inspector, Liveness, NodeExtent, Place, Snapshot, Use, VarNode, call_patterns,
};
use crate::present::naming::Names;
use crate::present::naming::paths::path;

impl Answerer<'_> {
    /// The contexts of a procedure's clones are listed with its own.
    pub(super) fn states(&self, question: &Question, scope: &QueryScope) -> Vec<State> {
        let types = &self.program.linked.env.types;
        let way = scope.on_the_way.iter().map(|&index| &*self.source_map.procs[index]);
        let way = way.map(|proc| (proc.name, proc)).collect();
        let variants = call_patterns(&scope.entries, &way, self, types, self.options);
        let (alone, after) = (CallPattern::default(), question.side == Side::After);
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
            let calls = variants.get(&proc.name).into_iter().flatten().map(|variant| &variant.call);
            let calls: Vec<_> = calls.chain(scope.entries.is_empty().then_some(&alone)).collect();
            let original = match proc.origin {
                Origin::Clone(_) if calls.is_empty() => continue,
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
            let found = calls.iter().filter_map(|it| {
                Inspector::new(proc, it, self, types, self.options)?.snapshot(place)
            });
            state
                .contexts
                .extend(found.map(|snapshot| context(&question.kind, snapshot, *first, &names)));
            state.contexts.sort();
            state.contexts.dedup();
        }
        let mut states: Vec<_> = states.into_values().collect();
        states.sort();
        states
    }
}

/// A name for each variable of the snapshot. The values of a state variable, and any others that
/// have one name, are told apart by where they are bound.
fn distinct_names(snapshot: &Snapshot, at: Point, names: &Names<'_>) -> BTreeMap<VarId, String> {
    let nodes = snapshot.live.iter().map(|live| &live.1).chain(snapshot.pairs.iter().flatten());
    let plain: BTreeMap<_, _> = nodes.map(|node| (node.0, names.at(node.0, at))).collect();
    let distinct = plain.iter().map(|(&var, name)| {
        if plain.values().filter(|&other| other == name).count() == 1 {
            return (var, name.clone());
        }
        let bound = || {
            let Span { line, column, .. } = names.goal(*names.layout.mentions(var).first()?).span;
            Some(format!("from {line}:{column}"))
        };
        let which = names.as_argument(var).map(|it| format!("as {it}")).or_else(bound);
        (var, format!("{name} {}", which.unwrap_or_default()))
    });
    distinct.collect()
}

fn context(kind: &QuestionKind, snapshot: Snapshot, at: Point, names: &Names<'_>) -> Context {
    let distinct = distinct_names(&snapshot, at, names);
    let path =
        |(var, steps): &VarNode| path(names.code.var(*var).ty, steps, names.source_map.types());
    let node = |node: &VarNode| match (distinct[&node.0].clone(), path(node)) {
        (name, path) if name.contains(' ') && !path.is_empty() => format!("({name}){path}"),
        (name, path) => name + &path,
    };
    if let QuestionKind::Aliases(_) = kind {
        let pairs = snapshot.pairs.iter().map(|pair| pair.each_ref().map(node));
        return Context { live: None, aliases: Some(pairs.collect()) };
    }
    let live = snapshot.live.iter().map(|(liveness, at, extent)| {
        let (why, through) = match *liveness {
            Liveness::InUse(Use::Forward) => (Why::Forward, None),
            Liveness::InUse(Use::OnFailure) => (Why::Failure, None),
            Liveness::InUse(Use::InParallel) => (Why::Parallel, None),
            Liveness::InUse(Use::OnRetry) => (Why::Retry, None),
            Liveness::InUse(Use::Escaped) => (Why::Escaped, None),
            Liveness::Caller => (Why::Caller, None),
            Liveness::Through(var) => (Why::Shared, distinct.get(&var).cloned()),
        };
        LiveNode { why, node: node(at), whole: *extent == NodeExtent::Term, through }
    });
    Context { live: Some(live.collect()), aliases: None }
}
