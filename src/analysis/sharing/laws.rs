//! The laws of aliases, checked against a concrete heap.

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{Constructor, Field, Step, Type, TypeBody, TypeDef, TypeName, TypeTable, VarId};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::pairs::{Edge, Pairs};
use super::state::{Interest, NewPairs, State};
use crate::analysis::Options;
use crate::analysis::domain::{Between, Domain, Link, Node};

/// `tree ---> leaf ; node(tree, tree).`
struct Trees {
    table: TypeTable,
    ty: Type,
    sides: [Step; 2],
}

impl Trees {
    fn new() -> Self {
        let name = TypeName::new("m", "tree", 0);
        let ty = Type::named(name, Vec::new());
        let node = Constructor::new("node", vec![Field::new(None, ty); 2]);
        let sides = [0, 1].map(|side| Step::Field(node.functor(), side));
        let mut table = TypeTable::default();
        table.insert(TypeDef::new(
            name,
            TypeBody::Union(vec![Constructor::new("leaf", vec![]), node]),
        ));
        Self { table, ty, sides }
    }

    fn domain(&self, unfold: u32, widening: usize) -> Domain<'_> {
        Domain::new(&self.table, &Options { unfold, widening, ..Options::default() })
    }

    fn node(&self, var: usize, path: &[usize], selectors: &mut Selectors<'_>) -> Node {
        let root = selectors.root(self.ty);
        let start = if path.is_empty() { root } else { selectors.top(root) };
        let selector = path.iter().fold(start, |at, &side| selectors.push(at, self.sides[side]));
        Node::new(VarId(var as u32), selector)
    }

    fn pairs(&self, picks: &[PairPick], domain: &mut Domain<'_>) -> Vec<Edge> {
        let edges = picks.iter().map(|(a, b)| {
            let [a, b] = [a, b].map(|(var, path)| self.node(*var, path, &mut domain.selectors));
            let link = Link { own: a.selector, other: b.selector };
            Edge {
                var: a.var,
                other: b.var,
                links: domain.links(vec![link], Between::of(a.var, b.var)),
            }
        });
        edges.filter(|edge| !edge.links.is_empty()).collect()
    }

    /// The first variable of each pick is fresh.
    fn bind(&self, state: &mut State, picks: &[PairPick], domain: &mut Domain<'_>) {
        let mut new = NewPairs { with_old: self.pairs(picks, domain), with_fresh: Vec::new() };
        state.bind(&mut new, |_| Interest::All, domain);
    }

    fn set(&self, picks: &[PairPick], domain: &mut Domain<'_>) -> Pairs {
        let mut set = Pairs::default();
        set.extend(&mut self.pairs(picks, domain), domain);
        set
    }

    /// Whether the steps match the path. Every node has the one type, so type steps match any.
    fn matches(&self, steps: &[Step], path: &[usize]) -> bool {
        let Some((step, rest)) = steps.split_first() else { return path.is_empty() };
        match step {
            Step::Field(..) => {
                path.first().is_some_and(|&side| self.sides[side] == *step)
                    && self.matches(rest, &path[1..])
            }
            _ => (usize::from(matches!(step, Step::Below(_)))..=path.len())
                .any(|skipped| self.matches(rest, &path[skipped..])),
        }
    }

    /// Whether some pair, or one that it implies, says that the two places may be one cell.
    fn relates(&self, set: &Pairs, (a, b): &PairPick, domain: &Domain<'_>) -> bool {
        let selectors = &domain.selectors;
        let common = a.1.iter().rev().zip(b.1.iter().rev()).take_while(|(a, b)| a == b).count();
        let edges = set.of(VarId(a.0 as u32)).iter().filter(|edge| edge.other.index() == b.0);
        edges.flat_map(|edge| edge.pairs(domain)).any(|(own, other)| {
            let own = selectors.steps(own.selector);
            let other = selectors.steps(other.selector);
            (0..=common).any(|implied| {
                self.matches(&own, &a.1[..a.1.len() - implied])
                    && self.matches(&other, &b.1[..b.1.len() - implied])
            })
        })
    }
}

/// Two places, each a variable and a path.
type PairPick = ((usize, Vec<usize>), (usize, Vec<usize>));

/// Cells by number, and the cell of each variable; `None` is a leaf.
#[derive(Default)]
struct Heap {
    cells: Vec<[Option<usize>; 2]>,
    vars: Vec<Option<usize>>,
}

impl Heap {
    fn tree(&mut self, depth: u32) -> Option<usize> {
        let fields = [self.tree(depth.checked_sub(1)?), self.tree(depth - 1)];
        self.cells.push(fields);
        Some(self.cells.len() - 1)
    }

    /// The pairs of different places, at most `depth` fields down, that are one cell.
    fn sharing(&self, depth: usize) -> Vec<PairPick> {
        let roots = self.vars.iter().enumerate();
        let mut places: Vec<_> =
            roots.filter_map(|(var, &cell)| Some((cell?, (var, vec![])))).collect();
        let mut next = 0;
        while let Some((cell, (var, path))) = places.get(next).cloned() {
            next += 1;
            for side in (0..2).filter(|_| path.len() < depth) {
                places.extend(
                    self.cells[cell][side].map(|c| (c, (var, [&path[..], &[side]].concat()))),
                );
            }
        }
        places.sort();
        let same = places.chunk_by(|a, b| a.0 == b.0);
        same.flat_map(|all| (1..all.len()).flat_map(move |i| (0..i).map(move |j| (i, j, all))))
            .map(|(i, j, all)| (all[i].1.clone(), all[j].1.clone()))
            .collect()
    }
}

/// Runs unifications on the heap and on the abstract state, from two separate trees.
fn run(trees: &Trees, goals: &[(u8, usize, usize)], domain: &mut Domain<'_>) -> (Heap, State) {
    let mut heap = Heap::default();
    let mut state = State::default();
    heap.vars = vec![heap.tree(3), heap.tree(2)];
    for &(kind, a, b) in goals {
        let fresh = heap.vars.len();
        let a = a % heap.vars.len();
        let b = b % heap.vars.len();
        let new = match (kind, heap.vars[a]) {
            (0, cell) => {
                heap.vars.push(cell);
                vec![((fresh, vec![]), (a, vec![]))]
            }
            (1, _) if a != b => {
                heap.cells.push([heap.vars[a], heap.vars[b]]);
                heap.vars.push(Some(heap.cells.len() - 1));
                vec![((fresh, vec![0]), (a, vec![])), ((fresh, vec![1]), (b, vec![]))]
            }
            (2, Some(cell)) => {
                heap.vars.extend(heap.cells[cell]);
                vec![((fresh, vec![]), (a, vec![0])), ((fresh + 1, vec![]), (a, vec![1]))]
            }
            _ => continue,
        };
        trees.bind(&mut state, &new, domain);
    }
    (heap, state)
}

fn picks() -> impl Strategy<Value = Vec<PairPick>> {
    let place = |vars| (vars, vec(0..2usize, 0..4));
    vec((place(0..2usize), place(1..3usize)), 0..10)
}

fn widening() -> impl Strategy<Value = usize> {
    prop_oneof![Just(0), Just(1), Just(4), Just(usize::MAX)]
}

fn join(a: &Pairs, b: &Pairs, domain: &mut Domain<'_>) -> Pairs {
    let mut joined = a.clone();
    joined.join(b, domain);
    joined
}

proptest! {
    #![proptest_config(Config {
        cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn alternating_closure_finds_all_real_sharing(
        goals in vec((0..3u8, 0..40usize, 0..40usize), 1..9),
        unfold in 0..3u32,
        widening in widening(),
    ) {
        let trees = Trees::new();
        let mut domain = trees.domain(unfold, widening);
        let (heap, state) = run(&trees, &goals, &mut domain);
        for (a, b) in heap.sharing(4) {
            prop_assert!(trees.relates(&state.pairs, &(b.clone(), a.clone()), &domain));
            prop_assert!(trees.relates(&state.pairs, &(a, b), &domain));
        }
    }

    #[test]
    fn deconstruction_makes_up_no_sharing_within_a_term(
        goals in vec((Just(2u8), 0..40usize, Just(0usize)), 1..6),
        unfold in 1..3u32,
    ) {
        let trees = Trees::new();
        let (_, state) = run(&trees, &goals, &mut trees.domain(unfold, 64));
        for input in [VarId(0), VarId(1)] {
            prop_assert!(state.pairs.of(input).iter().all(|edge| edge.other.index() > 1));
        }
    }

    #[test]
    fn a_join_is_an_upper_bound_even_when_it_widens(
        a in picks(), b in picks(), unfold in 0..3u32, widening in widening(),
    ) {
        let trees = Trees::new();
        let domain = &mut trees.domain(unfold, widening);
let left = trees.set(&a, domain);
let right = trees.set(&b, domain);
        let mut joined = join(&left, &right, domain);
        let mut all = trees.pairs(&[a, b].concat(), domain);
        all.extend(left.edges().chain(right.edges()));
        let grew = all.into_iter().any(|edge| joined.add(edge, domain));
        prop_assert!(!grew, "the join must already imply both sides");
    }

    #[test]
    fn without_widening_joins_form_a_semilattice(
        a in picks(), b in picks(), c in picks(), unfold in 0..3u32,
    ) {
        let trees = Trees::new();
        let domain = &mut trees.domain(unfold, usize::MAX);
        let [a, b, c] = [a, b, c].map(|picks| trees.set(&picks, domain));
let ab = join(&a, &b, domain);
let bc = join(&b, &c, domain);
        prop_assert_eq!(&join(&ab, &a, domain), &ab);
        prop_assert_eq!(&join(&b, &a, domain), &ab);
        prop_assert_eq!(join(&ab, &c, domain), join(&a, &bc, domain));
    }
}

#[test]
fn sharing_within_a_term_survives_folding_and_widening() {
    let trees = Trees::new();
    for (unfold, widening) in [(0, 64), (1, 64), (1, 1), (1, 0), (0, 0)] {
        let mut domain = trees.domain(unfold, widening);
        // V2 := V0, V3 <= node(V0, V2).
        let (_, state) = run(&trees, &[(0, 0, 0), (1, 0, 2)], &mut domain);
        assert!(trees.relates(&state.pairs, &((3, vec![0]), (3, vec![1])), &domain));
    }
}

#[test]
fn aliases_are_not_transitive() {
    let trees = Trees::new();
    let domain = &mut trees.domain(1, 64);
    // ( V2 := V0 ; V2 := V1 ), V3 := V0.
    let mut state = run(&trees, &[(0, 0, 0)], domain).1;
    state.join(&run(&trees, &[(0, 1, 0)], domain).1, domain);
    trees.bind(&mut state, &[((3, vec![]), (0, vec![]))], domain);
    let partners: Vec<_> = state.pairs.of(VarId(3)).iter().map(|edge| edge.other).collect();
    assert_eq!(partners, [VarId(0), VarId(2)]);
}
