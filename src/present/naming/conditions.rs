//! The conditions of a reuse version, in words and as modes.

use std::collections::{BTreeMap, BTreeSet};

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{
    ArgNode, Code, Condition, Functor, Mode, Param, Step, Substitution, Type, TypeBody, TypeKind,
    TypeTable,
};

use super::{Names, listed};
use crate::analysis::Summary;

/// More kinds of cell than this are not named one by one.
const MAX_KINDS: usize = 4;

/// One sentence for each argument that the conditions are about.
pub(crate) fn in_words<'c>(
    conditions: impl Iterator<Item = &'c Condition>,
    names: &Names<'_>,
    selectors: &mut Selectors<'_>,
) -> Vec<String> {
    let mut by_arg: BTreeMap<u32, Condition> = BTreeMap::new();
    for condition in conditions {
        let all = by_arg.entry(condition.cells[0].arg).or_default();
        all.cells.extend_from_slice(&condition.cells);
        all.in_use.extend_from_slice(&condition.in_use);
        all.taken.extend_from_slice(&condition.taken);
    }
    by_arg.values().map(|condition| sentence(condition, names, selectors)).collect()
}

/// The modes of a version that overwrites the arguments `reused`.
pub(crate) fn modes(
    summary: &Summary,
    reused: &BTreeSet<u32>,
    types: &TypeTable,
    selectors: &mut Selectors<'_>,
) -> Vec<String> {
    let is_unique = |arg: u32| {
        let mut ends = summary.pairs.iter().flat_map(|(a, b)| [(a.arg, b.arg), (b.arg, a.arg)]);
        ends.all(|(own, other)| own != arg || reused.contains(&other))
            && summary.escapes.iter().chain(&summary.backward_use).all(|node| node.arg != arg)
    };
    let is_state = |param: &Param| {
        types.definition(param.ty).is_some_and(|found| found.body == TypeBody::Atomic)
    };
    let mode = |(param, arg): (&Param, u32)| match param.mode {
        Mode::In if is_state(param) => "di",
        Mode::Out if is_state(param) => "uo",
        Mode::In if reused.contains(&arg) => "di",
        Mode::Out if selectors.types().has_cells(param.ty) && is_unique(arg) => "uo",
        Mode::Out => "out",
        Mode::Unused => "unused",
        _ => "in",
    };
    summary.signature.params.iter().zip(0..).map(mode).map(String::from).collect()
}

/// One argument's condition as a sentence: "the caller is done with the top cell of Xs".
fn sentence(condition: &Condition, names: &Names<'_>, selectors: &mut Selectors<'_>) -> String {
    let arg = condition.cells[0].arg;
    let code = names.code;
    let name = |arg: u32| names.of(code.head[arg as usize]);
    let is_top_only = condition.cells.iter().all(|cell| cell.path.is_empty());
    let types = condition.cells.iter().map(|cell| type_at(cell, code, selectors));
    let cells = cells_of(&name(arg), is_top_only, types);
    let mut rivals: BTreeSet<_> =
        condition.in_use.iter().chain(&condition.taken).map(|n| n.arg).collect();
    let mut ways = Vec::new();
    // Terms have no cycles, so the spine of one list cannot meet itself.
    let is_spine = |cell: &ArgNode| {
        cell.path.iter().all(|step| match step {
        Step::Field(functor, at) => matches!(functor, Functor::Named(name, 2) if &**name == "[|]") && *at == 1,
        _ => matches!(step, Step::Within(Some(ty)) if *ty == code.var(code.head[arg as usize]).ty),
    })
    };
    let is_list = |cell: &ArgNode| cell.path.is_empty() || matches!(cell.path[0], Step::Field(..));
    if rivals.remove(&arg) && !condition.cells.iter().all(|cell| is_spine(cell) && is_list(cell)) {
        ways.push(format!("within {}", name(arg)));
    }
    if !rivals.is_empty() {
        ways.push(format!("with {}", listed(rivals.into_iter().map(name), "or")));
    }
    let done = format!("the caller is done with {cells}");
    match (ways.is_empty(), is_top_only) {
        (true, _) => done,
        (false, true) => format!("{done}, and it is not shared {}", ways.join(" or ")),
        (false, false) => format!("{done}, and they are not shared {}", ways.join(" or ")),
    }
}

/// Words for some cells of a variable: "the top cell of Xs", "the list and pair cells of Xs".
pub(crate) fn cells_of(
    name: &str,
    is_top_only: bool,
    types: impl Iterator<Item = Option<Type>>,
) -> String {
    let kind = |ty: Option<Type>| match ty?.kind() {
        TypeKind::Named(name, _) => Some(name.name.to_string()),
        TypeKind::Tuple(_) => Some("tuple".to_owned()),
        _ => None,
    };
    let kinds: Option<BTreeSet<_>> = types.map(kind).collect();
    match kinds.filter(|kinds| (1..=MAX_KINDS).contains(&kinds.len())) {
        _ if is_top_only => format!("the top cell of {name}"),
        Some(kinds) => format!("the {} cells of {name}", listed(kinds, "and")),
        None => format!("the cells of {name}"),
    }
}

/// The type of the cells at a node, if it is known.
fn type_at(node: &ArgNode, code: &Code, selectors: &mut Selectors<'_>) -> Option<Type> {
    let ty = code.var(code.head[node.arg as usize]).ty;
    if let Some(&(Step::Within(end) | Step::Below(end))) = node.path.last() {
        return end;
    }
    let mut same = Substitution::default();
    let selector = same.bind(ty, ty).then(|| selectors.instantiate(ty, &node.path, &same))??;
    selectors.end_type(selector)
}
