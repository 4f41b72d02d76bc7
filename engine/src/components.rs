//! Tarjan's algorithm, on a graph that is discovered as it is searched. It uses no recursion, since
//! a chain of calls can be as long as the program.

use rustc_hash::FxHashMap;

/// The number of a node whose component is complete.
const DONE: usize = usize::MAX;

struct Frame {
    node: usize,
    /// Its place on the stack, and the lowest place that it leads to.
    place: usize,
    lowest: usize,
    unvisited: Vec<usize>,
}

/// The strongly connected components that `roots` reach, each sorted, and each after those that it
/// leads to.
pub(crate) fn bottom_up(
    roots: &[usize],
    mut successors: impl FnMut(usize) -> Vec<usize>,
) -> Vec<Vec<usize>> {
    let mut places: FxHashMap<usize, usize> = FxHashMap::default();
    let (mut stack, mut path, mut components) = (Vec::new(), Vec::<Frame>::new(), Vec::new());
    let mut roots = roots.iter().copied();
    loop {
        let next = match path.last_mut() {
            Some(frame) => frame.unvisited.pop(),
            None => roots.next(),
        };
        let lowest = if let Some(node) = next {
            let Some(&place) = places.get(&node) else {
                let place = stack.len();
                places.insert(node, place);
                stack.push(node);
                path.push(Frame { node, place, lowest: place, unvisited: successors(node) });
                continue;
            };
            place
        } else if let Some(Frame { node, place, lowest, .. }) = path.pop() {
            if lowest == place {
                let mut members = stack.split_off(place);
                debug_assert_eq!(members[0], node);
                places.extend(members.iter().map(|&member| (member, DONE)));
                members.sort_unstable();
                components.push(members);
            }
            lowest
        } else {
            return components;
        };
        if let Some(parent) = path.last_mut() {
            parent.lowest = parent.lowest.min(lowest);
        }
    }
}
