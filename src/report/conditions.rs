//! The condition of a reuse version, in words.

use std::collections::BTreeSet;

use ctgc_hlds::selector::Selectors;
use ctgc_hlds::{ArgNode, Code, Condition, Substitution, TypeKind};

use super::names::Names;

/// More kinds of cell than this are not named one by one.
const MAX_KINDS: usize = 4;

pub(super) fn in_words(
    condition: &Condition,
    code: &Code,
    names: &Names<'_>,
    selectors: &mut Selectors<'_>,
) -> String {
    let arg = condition.cells[0].arg;
    let name = |arg: u32| names.of(code.head[arg as usize]);
    let is_top_only = condition.cells.iter().all(|cell| cell.path.is_empty());
    let kinds: Option<BTreeSet<_>> =
        condition.cells.iter().map(|c| kind(c, code, selectors)).collect();
    let cells = match kinds.filter(|kinds| kinds.len() <= MAX_KINDS) {
        _ if is_top_only => format!("the top cell of {}", name(arg)),
        Some(kinds) => format!("the {} cells of {}", listed(kinds, "and"), name(arg)),
        None => format!("the cells of {}", name(arg)),
    };
    let mut rivals: BTreeSet<_> =
        condition.in_use.iter().chain(&condition.taken).map(|n| n.arg).collect();
    let mut ways = Vec::new();
    if rivals.remove(&arg) && !is_top_only {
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

/// The name of the type of the cells at a node, if it is known.
fn kind(node: &ArgNode, code: &Code, selectors: &mut Selectors<'_>) -> Option<String> {
    let ty = code.var(code.head[node.arg as usize]).ty;
    let mut same = Substitution::default();
    let selector = same.bind(ty, ty).then(|| selectors.instantiate(ty, &node.path, &same))??;
    match selectors.end_type(selector)?.kind() {
        TypeKind::Named(name, _) => Some(name.name.to_string()),
        TypeKind::Tuple(_) => Some("tuple".to_owned()),
        _ => None,
    }
}

/// "a", "a and b", "a, b and c".
pub(super) fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<_> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
