//! Draws the call graph: a node for each procedure, with a row for each of its versions.

use std::collections::BTreeSet;

use ctgc::hlds::{Body, GoalKind, Module, Origin, Placement, Proc, ProcName, Symbol, Version};
use indexmap::{IndexMap, IndexSet};

use super::dot::{Dot, HEADING, PLAIN, REUSE, REUSE_EDGE, Row};

/// Which procedures are drawn.
pub struct Selection {
    /// The named modules.
    pub named: Vec<Symbol>,
    /// The procedures to start from. If there are none, all those declared in the named modules.
    pub roots: Vec<ProcName>,
    /// Whether to follow the calls inside imported modules.
    pub has_imports: bool,
    pub max_nodes: usize,
}

type Versions<'a> = IndexMap<ProcName, Vec<&'a Proc>>;

/// How a goal refers to a procedure.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum EdgeKind {
    Call,
    Closure,
}

pub fn draw(modules: &[Module], selection: &Selection) -> Dot {
    let mut all = Versions::new();
    for proc in modules.iter().flat_map(|module| &module.procs) {
        all.entry(proc.name).or_default().push(proc);
    }
    let is_named = |name: ProcName| selection.named.contains(&name.pred().module);
    let is_root = |name: &&ProcName| match &selection.roots[..] {
        [] => is_named(**name) && all[*name][0].origin == Origin::Declared,
        roots => roots.contains(name),
    };
    // A breadth-first search finds the versions, nearest first, and the calls between them.
    let roots = all.keys().filter(is_root).flat_map(|name| &all[name]);
    let mut reached: IndexSet<_> = roots.map(|proc| (proc.name, proc.version)).collect();
    let mut arcs = BTreeSet::new();
    let mut next = 0;
    while let Some(&caller @ (caller_name, _)) = reached.get_index(next) {
        let proc = version(&all, caller).filter(|_| selection.has_imports || is_named(caller_name));
        for (callee, kind) in proc.into_iter().flat_map(references) {
            let is_wanted = |it: &Proc| {
                is_named(it.name)
                    || it.version != Version::PLAIN
                    || selection.has_imports && it.code().is_some()
                    || all[&it.name].len() > 1
            };
            if version(&all, callee).is_some_and(is_wanted) {
                let (callee_number, _) = reached.insert_full(callee);
                arcs.insert((next, callee_number, kind));
            }
        }
        next += 1;
    }

    let mut nodes: IndexMap<ProcName, BTreeSet<Version>> = IndexMap::new();
    reached.iter().for_each(|&(name, version)| _ = nodes.entry(name).or_default().insert(version));
    let left_out = nodes.len().saturating_sub(selection.max_nodes);
    nodes.truncate(selection.max_nodes);
    let mut dot = Dot::new(&match left_out {
        0 => "calls between versions".to_owned(),
        _ => {
            format!("calls between versions; {left_out} more procedures need a larger --max-nodes")
        }
    });
    for (number, (&name, versions)) in nodes.iter().enumerate() {
        let rows = versions.iter().filter_map(|&it| version(&all, (name, it))).map(row);
        let heading = Row::new(title(&all, name), HEADING);
        dot.node(number, &Vec::from_iter([heading].into_iter().chain(rows)));
    }
    let port = |at: usize| {
        let (name, version) = reached[at];
        let (number, _, versions) = nodes.get_full(&name)?;
        Some((number, 1 + versions.range(..version).count()))
    };
    for (caller, callee, kind) in arcs {
        let (_, callee_version) = reached[callee];
        let style = match kind {
            EdgeKind::Closure => "style=dashed",
            EdgeKind::Call if callee_version == Version::PLAIN => "",
            EdgeKind::Call => REUSE_EDGE,
        };
        if let Some((from, to)) = port(caller)
            .zip(port(callee))
            .filter(|((from_node, _), (to_node, _))| from_node != to_node)
        {
            dot.edge(from, to, style);
        }
    }
    dot
}

fn version<'a>(all: &Versions<'a>, (name, number): (ProcName, Version)) -> Option<&'a Proc> {
    all.get(&name)?.iter().copied().find(|proc| proc.version == number)
}

/// The versions that a procedure calls or makes a closure of.
fn references(proc: &Proc) -> impl Iterator<Item = ((ProcName, Version), EdgeKind)> {
    let goals = proc.code().into_iter().flat_map(|code| code.goal.walk());
    goals.filter_map(|goal| match goal.kind {
        GoalKind::Call { proc, version, .. } => Some(((proc, version), EdgeKind::Call)),
        GoalKind::Closure { proc, .. } => Some(((proc, Version::PLAIN), EdgeKind::Closure)),
        _ => None,
    })
}

fn title(all: &Versions<'_>, name: ProcName) -> String {
    match all.get(&name).map(|versions| versions[0].origin) {
        Some(Origin::Clone(original)) => format!("a clone of {}", title_of_original(all, original)),
        _ => title_of_original(all, name),
    }
}

fn title_of_original(all: &Versions<'_>, name: ProcName) -> String {
    match all.get(&name).map(|versions| (versions[0].origin, versions[0].span.line)) {
        Some((Origin::Lambda(owner), line)) => {
            format!("the lambda at line {line} in {}", owner.pred())
        }
        Some((Origin::Instance(method), line)) => {
            format!("{}, as line {line} of {} defines it", method.pred(), name.pred().module)
        }
        _ => name.to_string(),
    }
}

/// The row of one version: what it overwrites, what it builds in place, and its recursive calls.
fn row(proc: &Proc) -> Row {
    let goals = proc.code().into_iter().flat_map(|code| code.goal.walk());
    let is_reuse = |kind: &GoalKind| {
        matches!(kind, GoalKind::Construct { placement: Placement::Reuse(_), .. })
    };
    let mut parts = vec![match (&proc.body, proc.version) {
        (Body::Opaque(_), Version::PLAIN) => "not analysed here".to_owned(),
        (Body::Code(_), Version::PLAIN) => "plain".to_owned(),
        (_, Version::PLAIN) => "no Mercury code".to_owned(),
        (_, Version(number)) => format!("version {number}: overwrites {}", overwritten(proc)),
    }];
    let built = goals.filter(|goal| is_reuse(&goal.kind)).count();
    parts.extend((built > 0).then(|| format!("builds {built} in place")));
    let callees = references(proc).map(|(callee, _)| callee);
    let own: BTreeSet<_> =
        callees.filter_map(|(name, version)| (name == proc.name).then_some(version)).collect();
    parts.extend(own.into_iter().map(|version| match version {
        _ if version == proc.version => "↺".to_owned(),
        Version::PLAIN => "↺ plain".to_owned(),
        Version(number) => format!("↺ version {number}"),
    }));
    Row::new(parts.join("; "), if proc.version == Version::PLAIN { PLAIN } else { REUSE })
}

/// The arguments that a version's conditions are about.
fn overwritten(proc: &Proc) -> String {
    let cells = proc.conditions.iter().flat_map(|condition| &condition.cells);
    let args: BTreeSet<_> = cells.clone().map(|node| node.arg).collect();
    let args = args.into_iter().map(|arg| {
        let name = proc.code().and_then(|code| code.var(*code.head.get(arg as usize)?).name);
        let name = name.map_or_else(|| format!("argument {}", arg + 1), |name| name.to_string());
        let is_top_only = cells.clone().all(|node| node.arg != arg || node.path.is_empty());
        if is_top_only { format!("the top of {name}") } else { name }
    });
    args.collect::<Vec<_>>().join(", ")
}
