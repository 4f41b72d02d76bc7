//! The call graph: a node for each procedure, with a row for each of its versions.

use std::collections::BTreeSet;

use ctgc::hlds::{Body, GoalKind, Module, Origin, Placement, Proc, ProcName, Symbol, Version};
use indexmap::{IndexMap, IndexSet};

use super::dot::{Dot, HEAD, PLAIN, REUSE, REUSE_EDGE, Row};

/// What is drawn.
pub struct Scope {
    pub named: Vec<Symbol>,
    /// With none, all the procedures of the named modules are.
    pub roots: Vec<ProcName>,
    pub has_imports: bool,
    pub most: usize,
}

type Versions<'a> = IndexMap<ProcName, Vec<&'a Proc>>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Call,
    Closure,
}

pub fn draw(modules: &[Module], scope: &Scope) -> Dot {
    let mut all = Versions::new();
    for proc in modules.iter().flat_map(|module| &module.procs) {
        all.entry(proc.name).or_default().push(proc);
    }
    let is_named = |name: ProcName| scope.named.contains(&name.pred().module);
    let is_root = |name: &&ProcName| match &scope.roots[..] {
        [] => is_named(**name) && all[*name][0].origin == Origin::Declared,
        roots => roots.contains(name),
    };
    // The versions, nearest first, and the calls between them.
    let roots = all.keys().filter(is_root).flat_map(|name| &all[name]);
    let mut reached: IndexSet<_> = roots.map(|proc| (proc.name, proc.version)).collect();
    let (mut arcs, mut next) = (BTreeSet::new(), 0);
    while let Some(&caller) = reached.get_index(next) {
        let proc = version(&all, caller).filter(|_| scope.has_imports || is_named(caller.0));
        for (callee, how) in proc.into_iter().flat_map(uses) {
            let is_wanted = |it: &Proc| {
                is_named(it.name)
                    || it.version != Version::PLAIN
                    || scope.has_imports && it.code().is_some()
                    || all[&it.name].len() > 1
            };
            if version(&all, callee).is_some_and(is_wanted) {
                arcs.insert((next, reached.insert_full(callee).0, how));
            }
        }
        next += 1;
    }

    let mut nodes: IndexMap<ProcName, BTreeSet<Version>> = IndexMap::new();
    reached.iter().for_each(|&(name, version)| _ = nodes.entry(name).or_default().insert(version));
    let left_out = nodes.len().saturating_sub(scope.most);
    nodes.truncate(scope.most);
    let mut dot = Dot::new(&match left_out {
        0 => "calls between versions".to_owned(),
        _ => {
            format!("calls between versions; {left_out} more procedures need a larger --max-nodes")
        }
    });
    for (number, (&name, versions)) in nodes.iter().enumerate() {
        let rows = versions.iter().filter_map(|&it| version(&all, (name, it))).map(row);
        let heading = Row::new(title(&all, name), HEAD);
        dot.node(number, &Vec::from_iter([heading].into_iter().chain(rows)));
    }
    let port = |at: usize| {
        let (number, _, versions) = nodes.get_full(&reached[at].0)?;
        Some((number, 1 + versions.range(..reached[at].1).count()))
    };
    for (caller, callee, how) in arcs {
        let style = match how {
            Use::Closure => "style=dashed",
            Use::Call if reached[callee].1 == Version::PLAIN => "",
            Use::Call => REUSE_EDGE,
        };
        if let Some((from, to)) = port(caller).zip(port(callee)).filter(|(from, to)| from.0 != to.0)
        {
            dot.edge(from, to, style);
        }
    }
    dot
}

fn version<'a>(all: &Versions<'a>, (name, number): (ProcName, Version)) -> Option<&'a Proc> {
    all.get(&name)?.iter().copied().find(|proc| proc.version == number)
}

fn uses(proc: &Proc) -> impl Iterator<Item = ((ProcName, Version), Use)> {
    let goals = proc.code().into_iter().flat_map(|code| code.goal.walk());
    goals.filter_map(|goal| match goal.kind {
        GoalKind::Call { proc, version, .. } => Some(((proc, version), Use::Call)),
        GoalKind::Closure { proc, .. } => Some(((proc, Version::PLAIN), Use::Closure)),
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
    let own: BTreeSet<_> = uses(proc).filter(|it| it.0.0 == proc.name).map(|it| it.0.1).collect();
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
