//! The goals that a question is about, and the procedures that must be analysed to answer it. Both
//! follow from the code alone, before any analysis.

use ctgc_hlds::{Goal, GoalKind, Origin, Point, ProcName};
use petgraph::graph::DiGraph;
use petgraph::visit::{Dfs, Reversed, Walker};
use rustc_hash::FxHashSet;

use super::position::{Clones, atomic_goals, goals_at};
use super::{Position, QueryError, Question, QuestionKind};
use crate::analysis::{ProcId, Procs};
use crate::load::Program;
use crate::load::program::is_name_of;
use crate::present::naming::SourceMap;

pub(super) struct QueryScope {
    /// The procedures that the question is about, each with the goals that it is about, in order.
    pub goals: Vec<(ProcId, Vec<Point>)>,
    /// The procedures from which calls are followed.
    pub entries: Vec<ProcName>,
    /// The procedures on some chain of calls from an entry to a procedure of `goals`.
    pub on_the_way: Vec<ProcId>,
}

impl QueryScope {
    pub fn new(
        question: &Question,
        program: &Program,
        procs: &Procs<'_>,
    ) -> Result<Self, QueryError> {
        let mut scope = Self { goals: Vec::new(), entries: Vec::new(), on_the_way: Vec::new() };
        match &question.kind {
            QuestionKind::Live(at) | QuestionKind::Aliases(at) | QuestionKind::Parts(at)
                if question.entries.is_empty() =>
            {
                scope.goals = goals_at(at, program, procs, Clones::Without, |_| true)?;
            }
            QuestionKind::Live(at) | QuestionKind::Aliases(at) | QuestionKind::Parts(at) => {
                for name in &question.entries {
                    let found = program.find(name);
                    found.first().ok_or_else(|| QueryError::NoSuchName(name.clone()))?;
                    scope.entries.extend(found);
                }
                scope.goals = goals_at(at, program, procs, Clones::With, |_| true)?;
                scope.on_the_way = scope.chains(procs);
            }
            QuestionKind::Call(at) => {
                let in_line = Position { column: None, ..at.clone() };
                goals_at(&in_line, program, procs, Clones::Without, |_| true)?;
                let is_call = |goal: &Goal| matches!(goal.kind, GoalKind::Call { .. });
                scope.goals = goals_at(at, program, procs, Clones::Without, is_call)
                    .map_err(|_| QueryError::NoCall(at.clone()))?;
            }
            QuestionKind::Callers(name) => scope.goals = calls_of(name, program, procs)?,
        }
        Ok(scope)
    }

    /// The procedures to analyse, together with all that they call.
    pub fn roots(&self) -> Vec<ProcId> {
        if self.entries.is_empty() {
            self.goals.iter().map(|(index, _)| *index).collect()
        } else {
            self.on_the_way.clone()
        }
    }

    /// Lets calls from the entries be followed into every procedure, for a program that is analysed
    /// whole.
    pub fn unrestricted(self, procs: &Procs<'_>) -> Self {
        Self { on_the_way: procs.ids().collect(), ..self }
    }

    /// The procedures between the entries and the goals. Making a closure counts as a call, and a
    /// call of a method as a call of each of its instances.
    fn chains(&self, procs: &Procs<'_>) -> Vec<ProcId> {
        let start = ProcId::from(procs.len());
        let end = ProcId::from(procs.len() + 1);
        let id_of = |name: &ProcName| procs.id_of(name);
        let mut arcs: Vec<_> = self.goals.iter().map(|(index, _)| (*index, end)).collect();
        arcs.extend(self.entries.iter().filter_map(id_of).map(|entry| (start, entry)));
        for (index, proc) in procs.iter_enumerated() {
            let named = proc.code().into_iter().flat_map(|code| code.goal.callees());
            arcs.extend(named.filter_map(|name| Some((index, id_of(&name)?))));
            if let Origin::Instance(method) = proc.origin {
                arcs.extend(id_of(&method).map(|method| (method, index)));
            }
        }
        let arcs = arcs.into_iter().map(|(from, to)| (from.node(), to.node()));
        let graph = DiGraph::<(), ()>::from_edges(arcs);
        let below: FxHashSet<_> = Dfs::new(&graph, start.node()).iter(&graph).collect();
        let above = Dfs::new(Reversed(&graph), end.node()).iter(Reversed(&graph));
        let both = above.filter(|node| below.contains(node)).map(ProcId::of_node);
        both.filter(|&index| index < start).collect()
    }
}

/// The calls of `name` in the named modules, grouped by caller.
fn calls_of(
    name: &str,
    program: &Program,
    procs: &Procs<'_>,
) -> Result<Vec<(ProcId, Vec<Point>)>, QueryError> {
    let source_map = SourceMap::new(program, procs);
    let is_meant = |&proc: &ProcName| {
        is_name_of(source_map.declared(proc).pred(), name) || is_name_of(proc.pred(), name)
    };
    let meant: FxHashSet<_> = procs.keys().copied().filter(is_meant).collect();
    if meant.is_empty() {
        return Err(QueryError::NoSuchName(name.to_owned()));
    }
    let named: FxHashSet<_> = program.named().collect();
    let callers =
        procs.iter_enumerated().filter(|(_, proc)| named.contains(&proc.name.pred().module));
    let calls = callers.map(|(index, caller)| {
        let is_call =
            |goal: &&Goal| matches!(&goal.kind, GoalKind::Call { proc, .. } if meant.contains(proc));
        (index, atomic_goals(caller).filter(is_call).map(|goal| goal.point).collect::<Vec<_>>())
    });
    Ok(calls.filter(|(_, points)| !points.is_empty()).collect())
}
