//! Draws a type graph: a node for each type that has cells, with a row for each constructor and
//! field.

use ctgc::Program;
use ctgc::hlds::{Type, TypeBody, TypeGraph, TypeKind, TypeName, TypeTable};
use indexmap::IndexSet;

use super::dot::{Dot, HEADING, PLAIN, Port, Row};
use crate::cli::failure::Failure;

/// A node with more rows only counts the rest.
const MAX_ROWS: usize = 24;
/// A type larger than this is not followed. The types below a non-regular type grow without end.
const MAX_TYPE_SIZE: u32 = 24;
const CONSTRUCTOR: &str = "#f2f4f7";

pub fn draw(program: &Program, name: &str, max_nodes: usize) -> Result<Dot, Failure> {
    let definitions = program.plain_program().into_iter().flat_map(|module| module.types);
    let definitions: Vec<_> = definitions.collect();
    let root = find(definitions.iter().map(|it| it.name), name, program)?;
    let mut table = TypeTable::default();
    table.extend(definitions);

    let mut graph = TypeGraph::new(&table);
    let mut nodes = IndexSet::from([Type::named(root, (0..root.arity).map(Type::var).collect())]);
    let mut dot = Dot::new(&format!("type {root}"));
    let mut edges = Vec::<(Port, Port)>::new();
    let mut next = 0;
    while let Some(&ty) = nodes.get_index(next) {
        let mut all = rows(ty, &table);
        let hidden = all.split_off(all.len().min(MAX_ROWS));
        for (at, (row, field)) in all.iter_mut().enumerate() {
            let Some(field) = field.filter(|&it| graph.has_cells(it) && is_drawn(it)) else {
                continue;
            };
            if field == ty {
                row.text += " ↺";
            } else if nodes.contains(&field)
                || nodes.len() < max_nodes && field.size() <= MAX_TYPE_SIZE
            {
                edges.push(((next, at), (nodes.insert_full(field).0, 0)));
            } else {
                row.text.insert_str(4, "(not drawn) ");
            }
        }
        let mut all: Vec<_> = all.into_iter().map(|(row, _)| row).collect();
        all.extend(
            (!hidden.is_empty())
                .then(|| Row::new(format!("and {} more rows", hidden.len()), PLAIN)),
        );
        dot.node(next, &all);
        next += 1;
    }
    edges.into_iter().for_each(|(from, to)| dot.edge(from, to, ""));
    Ok(dot)
}

/// The type that `name` means. A type of the named modules is preferred to an imported one.
fn find(
    all: impl Iterator<Item = TypeName>,
    name: &str,
    program: &Program,
) -> Result<TypeName, Failure> {
    let is_meant = |it: &TypeName| {
        let spellings = [it.name.to_string(), format!("{}.{}", it.module, it.name)];
        spellings.iter().any(|it_name| name == it_name || name == format!("{it_name}/{}", it.arity))
    };
    let mut found: Vec<_> = all.filter(is_meant).collect();
    let named: Vec<_> = program.modules().iter().map(|module| module.name).collect();
    if found.iter().any(|it| named.contains(&it.module)) {
        found.retain(|it| named.contains(&it.module));
    }
    match found[..] {
        [] => Err(Failure::NoSuchType(name.to_owned())),
        [only] => Ok(only),
        _ => {
            let all: Vec<_> = found.iter().map(TypeName::to_string).collect();
            Err(Failure::SeveralTypes { name: name.to_owned(), all: all.join(", ") })
        }
    }
}

fn is_drawn(ty: Type) -> bool {
    matches!(ty.kind(), TypeKind::Named(..) | TypeKind::Tuple(_))
}

/// The rows of a type's node. The row of a field comes with the field's type.
fn rows(ty: Type, table: &TypeTable) -> Vec<(Row, Option<Type>)> {
    let field = |name: String, ty: Type| (Row::new(format!("    {name}: {ty}"), PLAIN), Some(ty));
    let words = |count: usize| format!("{count} word{}", if count == 1 { "" } else { "s" });
    let plain = |text: String| (Row::new(text, CONSTRUCTOR), None);
    let mut rows = vec![(Row::new(ty.to_string(), HEADING), None)];
    match table.definition(ty).map(|found| &found.body) {
        Some(TypeBody::Union(all)) => {
            let (constants, others): (Vec<_>, Vec<_>) =
                all.iter().partition(|it| it.fields.is_empty());
            if !constants.is_empty() {
                let names: Vec<_> = constants.iter().map(|it| it.name.as_str()).collect();
                rows.push(plain(format!("no cell: {}", names.join(", "))));
            }
            for constructor in others {
                rows.push(plain(match table.width(ty, constructor.functor()) {
                    0 => format!("{}: a wrapper, with no cell", constructor.name),
                    width => format!("{}: {}", constructor.name, words(width as usize)),
                }));
                rows.extend(constructor.fields.iter().zip(1..).map(|(it, number): (_, u32)| {
                    let own = it.ty.replace_vars(&|var| ty.args().get(var.0 as usize).copied());
                    field(it.name.map_or(number.to_string(), |name| name.to_string()), own)
                }));
            }
        }
        Some(TypeBody::Atomic) => rows.push(plain("no cell".to_owned())),
        _ if matches!(ty.kind(), TypeKind::Tuple(_)) => {
            rows.push(plain(format!("a tuple: {}", words(ty.args().len()))));
            rows.extend(
                ty.args()
                    .iter()
                    .zip(1..)
                    .map(|(&it, number): (_, u32)| field(number.to_string(), it)),
            );
        }
        _ => rows.push(plain("foreign or abstract: it may hold anything".to_owned())),
    }
    rows
}
