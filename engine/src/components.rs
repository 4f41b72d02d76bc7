//! Tarjan's algorithm, on a graph that is discovered as it is searched. It uses no recursion, since
//! a chain of calls can be as long as the program.

use rustc_hash::FxHashMap;

/// The position recorded for a node whose component is complete.
const DONE: usize = usize::MAX;

struct Frame {
    node: usize,
    /// The node's position on the stack.
    position: usize,
    /// The lowest position on the stack that the node leads to.
    lowlink: usize,
    unvisited: Vec<usize>,
}

/// The strongly connected components that `roots` reach, each sorted, and each after those that it
/// leads to.
pub(crate) fn bottom_up(
    roots: &[usize],
    mut successors: impl FnMut(usize) -> Vec<usize>,
) -> Vec<Vec<usize>> {
    let mut positions: FxHashMap<usize, usize> = FxHashMap::default();
    let mut stack = Vec::new();
    let mut path = Vec::<Frame>::new();
    let mut components = Vec::new();
    let mut roots = roots.iter().copied();
    loop {
        let next = match path.last_mut() {
            Some(frame) => frame.unvisited.pop(),
            None => roots.next(),
        };
        let lowlink = if let Some(node) = next {
            let Some(&position) = positions.get(&node) else {
                let position = stack.len();
                positions.insert(node, position);
                stack.push(node);
                path.push(Frame { node, position, lowlink: position, unvisited: successors(node) });
                continue;
            };
            position
        } else if let Some(Frame { node, position, lowlink, .. }) = path.pop() {
            if lowlink == position {
                let mut members = stack.split_off(position);
                debug_assert_eq!(members[0], node);
                positions.extend(members.iter().map(|&member| (member, DONE)));
                members.sort_unstable();
                components.push(members);
            }
            lowlink
        } else {
            return components;
        };
        if let Some(parent) = path.last_mut() {
            parent.lowlink = parent.lowlink.min(lowlink);
        }
    }
}
