//! Removes the tokens that can never carry a cell to a construction.
//!
//! A procedure takes tokens in case some caller has cells to spare, and most callers have none. So the
//! tokens of all versions form a graph, with an arc for each token that a call passes or receives. A
//! token stays only if it lies on a path from a `reuse` pragma to a construction. Code that is not at
//! hand may supply or use any token that it can reach.

use ctgc_hlds::{Body, CallTokens, GoalKind, Proc, ProcName, TokenId, TokenParam, Version};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Reversed};
use rustc_hash::FxHashMap;

use super::Draft;

#[derive(Default)]
struct TokenGraph {
    graph: DiGraph<(), ()>,
    /// Maps the index of a version and a token to the token's node.
    nodes: FxHashMap<(usize, TokenId), NodeIndex>,
    supplied: Vec<NodeIndex>,
    used: Vec<NodeIndex>,
}

impl TokenGraph {
    fn node(&mut self, version: usize, token: TokenId) -> NodeIndex {
        *self.nodes.entry((version, token)).or_insert_with(|| self.graph.add_node(()))
    }

    fn supply(&mut self, version: usize, token: TokenId) {
        let node = self.node(version, token);
        self.supplied.push(node);
    }

    fn demand(&mut self, version: usize, token: TokenId) {
        let node = self.node(version, token);
        self.used.push(node);
    }

    fn connect(&mut self, (from, old): (usize, TokenId), (to, new): (usize, TokenId)) {
        let [from, to] = [self.node(from, old), self.node(to, new)];
        self.graph.add_edge(from, to, ());
    }

    /// Adds the tokens of a call in the version `caller`. `callee` is `None` if it is not at hand.
    fn add_call(&mut self, caller: usize, tokens: &CallTokens, callee: Option<(usize, &Proc)>) {
        let Some((index, callee)) = callee else {
            tokens.passed.iter().flatten().for_each(|&token| self.demand(caller, token));
            return tokens.received.iter().flatten().for_each(|&token| self.supply(caller, token));
        };
        for (own, taken) in tokens.passed.iter().zip(&callee.takes) {
            own.inspect(|&own| self.connect((caller, own), (index, taken.token)));
        }
        for (own, given) in tokens.received.iter().zip(&callee.gives) {
            own.inspect(|&own| self.connect((index, given.token), (caller, own)));
        }
    }
}

/// `is_open` says whether code that is not among the `drafts` may call a procedure. Such a procedure
/// keeps all the tokens that its summary names.
pub(crate) fn remove_idle_tokens(drafts: &mut [Draft], is_open: impl Fn(&Proc) -> bool) {
    let indices: FxHashMap<(ProcName, Version), usize> = drafts
        .iter()
        .enumerate()
        .map(|(index, it)| ((it.proc.name, it.proc.version), index))
        .collect();
    let mut tokens = TokenGraph::default();
    for (index, Draft { proc, .. }) in drafts.iter().enumerate() {
        if is_open(proc) {
            proc.takes.iter().for_each(|taken| tokens.supply(index, taken.token));
            proc.gives.iter().for_each(|given| tokens.demand(index, given.token));
        }
        for goal in proc.code().into_iter().flat_map(|code| code.goal.walk()) {
            if let (&GoalKind::Call { proc, version, .. }, Some(call)) = (&goal.kind, &goal.tokens)
            {
                let callee = indices.get(&(proc, version)).map(|&at| (at, &drafts[at].proc));
                tokens.add_call(index, call, callee);
            } else {
                goal.bound_tokens().for_each(|token| tokens.supply(index, token));
                goal.used_tokens().for_each(|token| tokens.demand(index, token));
            }
        }
    }
    let TokenGraph { graph, nodes, supplied, used } = tokens;
    let mut forward = Dfs::empty(&graph);
    forward.stack = supplied;
    while forward.next(&graph).is_some() {}
    let mut backward = Dfs::empty(&graph);
    backward.stack = used;
    while backward.next(Reversed(&graph)).is_some() {}
    let is_busy = |version, token| {
        let is_on_a_path = |node: &NodeIndex| {
            forward.discovered[node.index()] && backward.discovered[node.index()]
        };
        nodes.get(&(version, token)).is_some_and(is_on_a_path)
    };

    // For each version, which positions of its two lists stay.
    let kept = drafts.iter().enumerate().map(|(index, Draft { proc, .. })| {
        let stays = |it: &TokenParam| is_open(proc) || is_busy(index, it.token);
        [&proc.takes, &proc.gives].map(|list| Vec::from_iter(list.iter().map(stays)))
    });
    let kept: Vec<_> = kept.collect();
    for (index, Draft { proc, .. }) in drafts.iter_mut().enumerate() {
        keep_positions(&mut proc.takes, &kept[index][0]);
        keep_positions(&mut proc.gives, &kept[index][1]);
        let Body::Code(code) = &mut proc.body else { continue };
        code.goal.walk_mut(|goal| {
            if let (&GoalKind::Call { proc, version, .. }, Some(call)) =
                (&goal.kind, &mut goal.tokens)
                && let Some(&callee) = indices.get(&(proc, version))
            {
                keep_positions(&mut call.passed, &kept[callee][0]);
                keep_positions(&mut call.received, &kept[callee][1]);
            }
        });
        code.goal.retain_tokens(|token| is_busy(index, token));
    }
}

fn keep_positions<T>(list: &mut Vec<T>, is_kept: &[bool]) {
    let mut is_kept = is_kept.iter();
    list.retain(|_| is_kept.next() == Some(&true));
}
