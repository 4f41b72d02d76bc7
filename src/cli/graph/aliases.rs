//! Draws the aliases at a line: a node for each variable, with a row for each path into the
//! variable that is in a pair, and an edge for each pair. A pair within one variable is a row
//! instead.

use std::collections::{BTreeMap, BTreeSet};

use ctgc::query::Answer;

use super::dot::{Dot, HEADING, PLAIN, Row};

pub fn draw(answer: &Answer) -> Dot {
    let mut dot = Dot::new("what may be one cell");
    let mut nodes = 0;
    for state in &answer.states {
        let side = if state.after { "after" } else { "before" };
        let title = format!("{}, {side} {}:{}", state.procedure, state.line, state.column);
        if state.contexts.is_empty() {
            nodes += draw_pairs(&mut dot, nodes, &title, &[], "it is not reached");
        }
        for (context, number) in state.contexts.iter().zip(1..) {
            let title = match state.contexts.len() {
                1 => title.clone(),
                count => format!("{title}, context {number} of {count}"),
            };
            let pairs = context.aliases.as_deref().unwrap_or_default();
            nodes += draw_pairs(&mut dot, nodes, &title, pairs, "nothing is aliased");
        }
    }
    dot
}

/// Draws one set of pairs in a box. Numbers the nodes from `first`, and gives their count.
fn draw_pairs(
    dot: &mut Dot,
    first: usize,
    title: &str,
    pairs: &[[String; 2]],
    if_none: &str,
) -> usize {
    let variable_of = |node| split(node).0;
    let (within, between): (Vec<_>, Vec<_>) =
        pairs.iter().partition(|[a, b]| variable_of(a) == variable_of(b));
    // The heading stands for the empty path, which sorts first.
    let mut variables: BTreeMap<&str, BTreeSet<&str>> =
        pairs.iter().flatten().map(|node| (variable_of(node), BTreeSet::from([""]))).collect();
    for (variable, path) in between.iter().copied().flatten().map(|node| split(node)) {
        variables.entry(variable).or_default().insert(path);
    }
    let port = |node: &str| {
        let (variable, path) = split(node);
        (first + variables.range(..variable).count(), variables[variable].range(..path).count())
    };
    dot.cluster(first, title, |dot| {
        for ((variable, paths), number) in variables.iter().zip(first..) {
            let path_of = |node| split(node).1;
            let own = within.iter().filter(|[a, _]| variable_of(a) == *variable);
            let own = own.map(|[a, b]| format!("{} ~ {}", path_of(a), path_of(b)));
            let parts = paths.iter().skip(1).map(|&path| path.to_owned()).chain(own);
            let parts = parts.map(|text| Row::new(text, PLAIN));
            dot.node(
                number,
                &Vec::from_iter([Row::new(*variable, HEADING)].into_iter().chain(parts)),
            );
        }
        if pairs.is_empty() {
            dot.node(first, &[Row::new(if_none, PLAIN)]);
        }
        between.iter().for_each(|[a, b]| dot.edge(port(a), port(b), "dir=none"));
    });
    variables.len().max(1)
}

/// Splits the text of a node into its variable and its path. A variable that is described in words
/// is in brackets if a path follows.
fn split(node: &str) -> (&str, &str) {
    let described = node.strip_prefix('(').and_then(|rest| {
        let end = rest.find(")^").into_iter().chain(rest.find(")*")).min()?;
        Some((&rest[..end], &rest[end + 1..]))
    });
    let end = node.find(['^', '*', ' ']).filter(|&at| !node[at..].starts_with(' '));
    described.unwrap_or_else(|| node.split_at(end.unwrap_or(node.len())))
}
