//! The laws of selectors, checked against what they denote: sets of concrete paths.

use ctgc_hlds::selector::{Coarseness, SelectorId, Selectors};
use ctgc_hlds::{Step, Substitution, Type, TypeName, TypeTable};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::{environment, for_all, read_text};

const TYPES: &str = "
:- hlds 1.
:- module m.
:- type point ---> p(int, int).
:- type list(T) ---> [] ; [T | list(T)].
:- type pair(A, B) ---> pair(A, B).
:- type tree(T) ---> leaf ; node(tree(T), T, tree(T)).
:- type rose ---> rose(point, list(rose)).
:- type swap(A, B) ---> stop(A) ; turn(swap(B, A), swap(B, A)).
:- type expr ---> call(list(expr), point) ; block(stmt) ; both(pair(expr, stmt)).
:- type stmt ---> skip ; do(expr, stmt) ; at(tree(point)).
:- type grow(T) ---> item(T) ; more(grow(list(T))).
";

fn table() -> TypeTable {
    environment(&read_text(TYPES).unwrap().modules).types
}

fn ty(name: &str, args: &[Type]) -> Type {
    Type::named(TypeName::new("m", name, args.len() as u32), args.to_vec())
}

/// Types whose variables stand for `a` and `b`.
fn roots(a: Type, b: Type) -> Vec<Type> {
    vec![
        ty("list", &[a]),
        ty("list", &[ty("pair", &[ty("list", &[a]), ty("list", &[b])])]),
        ty("tree", &[ty("tree", &[a])]),
        ty("swap", &[a, b]),
        ty("pair", &[ty("rose", &[]), b]),
        ty("expr", &[]),
        ty("grow", &[a]),
    ]
}

fn polymorphic_root(index: usize) -> Type {
    roots(Type::var(0), Type::var(1))[index]
}

/// A concrete path: each field taken, and the type that it leads to.
type Path = Vec<(Step, Type)>;

/// The path that `choices` pick out, as far as there are fields with cells.
fn walk(table: &TypeTable, mut at: Type, choices: &[usize]) -> Path {
    let mut path = Vec::new();
    for choice in choices {
        let constructors = table.definition(at).map_or(&[][..], |found| found.constructors());
        let fields: Vec<_> = (constructors.iter())
            .flat_map(|c| {
                c.fields.iter().zip(0..).map(|(f, i)| (Step::Field(c.functor(), i), f.ty))
            })
            .map(|(step, ty)| (step, ty.replace_vars(&|var| Some(at.args()[var.0 as usize]))))
            .filter(|field| field.1.to_string() != "int")
            .collect();
        if fields.is_empty() {
            break;
        }
        path.push(fields[choice % fields.len()]);
        at = path[path.len() - 1].1;
    }
    path
}

fn matches(steps: &[Step], at: Type, path: &[(Step, Type)]) -> bool {
    let Some((step, rest)) = steps.split_first() else { return path.is_empty() };
    let (least, target) = match *step {
        Step::Within(target) => (0, target),
        Step::Below(target) => (1, target),
        _ => return path.first().is_some_and(|f| f.0 == *step && matches(rest, f.1, &path[1..])),
    };
    (least..=path.len()).any(|skipped| {
        let here = skipped.checked_sub(1).map_or(at, |last| path[last].1);
        target.is_none_or(|target| target == here) && matches(rest, here, &path[skipped..])
    })
}

fn denotes(selectors: &Selectors<'_>, selector: SelectorId, root: Type, path: &Path) -> bool {
    matches(&selectors.steps(selector), root, path)
}

/// The normal form of a path, widened if `widening` is 0, 1 or 2.
fn select(selectors: &mut Selectors<'_>, root: Type, path: &Path, widening: usize) -> SelectorId {
    let root = selectors.root(root);
    let top = selectors.top(root);
    let selector = path.iter().fold(top, |selector, field| selectors.push(selector, field.0));
    Coarseness::ALL.get(widening).map_or(selector, |&how| selectors.coarsen(selector, how))
}

fn choices() -> impl Strategy<Value = Vec<usize>> {
    vec(0..60usize, 0..14)
}

#[test]
fn a_list_folds_to_the_nodes_of_its_type_graph() {
    let table = table();
    let list = polymorphic_root(0);
    for (unfold, nodes) in [(0, 2), (1, 4), (2, 6)] {
        let mut selectors = Selectors::new(&table, unfold);
        let mut found = std::collections::BTreeSet::new();
        for tails in 0..10 {
            for last in [&[][..], &[0]] {
                let path = walk(&table, list, &[&vec![1; tails], last].concat());
                found.insert(select(&mut selectors, list, &path, 3));
            }
        }
        assert_eq!(found.len(), nodes, "with {unfold} levels unfolded");
    }
}

#[test]
fn a_type_that_never_folds_has_few_selectors() {
    let table = table();
    let grow = polymorphic_root(6);
    let mut selectors = Selectors::new(&table, 1);
    let mut at = |depth| select(&mut selectors, grow, &walk(&table, grow, &vec![1; depth]), 3);
    assert_eq!(at(2), at(40));
    assert_ne!(at(0), at(2));
}

#[test]
fn normalising_and_widening_keep_the_path() {
    let table = table();
    for_all(2000, (0..7usize, 0..3u32, choices(), 0..3usize), |(root, unfold, choices, how)| {
        let root = polymorphic_root(root);
        let mut selectors = Selectors::new(&table, unfold);
        let path = walk(&table, root, &choices);
        let normal = select(&mut selectors, root, &path, 3);
        let wide = select(&mut selectors, root, &path, how);
        prop_assert!(denotes(&selectors, normal, root, &path));
        prop_assert!(denotes(&selectors, wide, root, &path));
        prop_assert!(selectors.subsumes(wide, normal));
        prop_assert!(selectors.overlap(wide, normal));
        prop_assert_eq!(selectors.coarsen(wide, Coarseness::ALL[how]), wide);
        Ok(())
    });
}

#[test]
fn every_rest_of_a_path_is_found_and_can_be_appended() {
    let table = table();
    let widenings = (0..6usize, 0..6usize, 0..6usize);
    let cases = (0..7usize, 0..3u32, choices(), 0..14usize, widenings);
    for_all(6000, cases, |(root, unfold, choices, cut, (a, b, c))| {
        let root = polymorphic_root(root);
        let mut selectors = Selectors::new(&table, unfold);
        let path = walk(&table, root, &choices);
        let (front, rest) = path.split_at(cut % (path.len() + 1));
        let front = front.to_vec();
        let rest = rest.to_vec();
        let whole = select(&mut selectors, root, &path, a);
        let upper = select(&mut selectors, root, &front, b);
        prop_assert!(selectors.reaches(upper, whole));

        // The rest goes on from another name for the same place, and from a variable that is it.
        let middle = front.last().map_or(root, |field| field.1);
        let again = select(&mut selectors, root, &front, c);
        for (start, root, expected) in
            [(again, root, &path), (selectors.root(middle), middle, &rest)]
        {
            let mut found = Vec::new();
            selectors.follow(upper, whole, start, |appended| found.push(appended));
            prop_assert!(found.iter().any(|&it| denotes(&selectors, it, root, expected)));
        }
        Ok(())
    });
}

#[test]
fn a_top_is_not_below_its_fields_nor_one_field_below_another() {
    let table = table();
    let tree = ty("tree", &[ty("point", &[])]);
    let mut selectors = Selectors::new(&table, 1);
    let [top, left, key, right] = [&[][..], &[0], &[1], &[2]]
        .map(|choices| select(&mut selectors, tree, &walk(&table, tree, choices), 3));
    for (upper, lower) in [(left, top), (left, right), (key, left), (left, key)] {
        assert!(!selectors.reaches(upper, lower));
    }
    let anywhere = selectors.coarsen(left, Coarseness::Wildcard);
    assert!(!selectors.reaches(anywhere, top));
}

#[test]
fn subsumption_is_a_sound_partial_order() {
    let table = table();
    let cases = (0..7usize, 0..3u32, vec((vec(0..60usize, 0..7), 0..5usize), 14));
    for_all(300, cases, |(root, unfold, picks)| {
        let root = polymorphic_root(root);
        let mut selectors = Selectors::new(&table, unfold);
        let paths: Vec<_> = picks.iter().map(|pick| walk(&table, root, &pick.0)).collect();
        let all: Vec<_> = (paths.iter().zip(&picks))
            .map(|(path, pick)| select(&mut selectors, root, path, pick.1))
            .collect();
        for &a in &all {
            prop_assert!(selectors.subsumes(a, a));
            for &b in &all {
                if !selectors.subsumes(a, b) {
                    continue;
                }
                prop_assert!(a == b || !selectors.subsumes(b, a));
                for (&c, path) in all.iter().zip(&paths) {
                    prop_assert!(selectors.subsumes(a, c) || !selectors.subsumes(b, c));
                    prop_assert!(
                        denotes(&selectors, a, root, path) || !denotes(&selectors, b, root, path)
                    );
                }
            }
        }
        Ok(())
    });
}

#[test]
fn a_callee_s_selector_keeps_its_paths_on_the_caller_s_type() {
    let table = table();
    let point = ty("point", &[]);
    let actuals = [point, ty("list", &[point]), ty("rose", &[]), ty("expr", &[])];
    let cases = (0..7usize, 0..3u32, choices(), 0..5usize, 0..4usize, 0..4usize);
    for_all(2000, cases, |(root, unfold, choices, how, a, b)| {
        let formal = polymorphic_root(root);
        let actual = roots(actuals[a], actuals[b])[root];
        let mut types = Substitution::default();
        prop_assert!(types.bind(formal, actual));
        let mut selectors = Selectors::new(&table, unfold);
        let path = walk(&table, formal, &choices);
        let callee = select(&mut selectors, formal, &path, how);
        let caller = selectors.instantiate(actual, &selectors.steps(callee), &types).unwrap();
        let path = path.iter().map(|field| (field.0, types.apply(field.1).unwrap())).collect();
        prop_assert!(denotes(&selectors, caller, actual, &path));
        Ok(())
    });
}

#[test]
fn a_long_path_is_cut_shorter_in_a_vast_type_and_still_denoted() {
    let link = |at| format!(":- type t{at} ---> c(t{}, int).\n", at + 1);
    let chain: String = (0..70).map(link).collect();
    let text = format!(":- hlds 1.\n:- module m.\n{chain}:- type t70 ---> end(int, int).\n");
    let table = environment(&read_text(&text).unwrap().modules).types;
    let mut selectors = Selectors::new(&table, 1);
    // t5 holds 65 other types, and t6 holds 64.
    for (root, is_vast, steps) in [("t5", true, 5), ("t6", false, 9)] {
        let root = ty(root, &[]);
        let path = walk(&table, root, &[0; 12]);
        let selector = select(&mut selectors, root, &path, 3);
        assert_eq!(
            (selectors.is_vast(selector), selectors.steps(selector).len()),
            (is_vast, steps)
        );
        assert!(path.len() == 12 && denotes(&selectors, selector, root, &path));
    }
}
