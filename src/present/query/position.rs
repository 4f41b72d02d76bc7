//! Places in the source, and the goals that stand there.

use std::str::FromStr;

use ctgc_hlds::{Goal, Origin, Point, Proc};
use rustc_hash::FxHashSet;

use super::QueryError;
use crate::analysis::{ProcId, Procs};
use crate::load::Program;
use crate::present::naming::SourceMap;

/// A line of one of the named files, and perhaps a column. A position parses from `FILE:LINE` or
/// `FILE:LINE:COLUMN`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The file, spelt as it was given.
    pub file: String,
    /// The line, counted from 1.
    pub line: u32,
    /// The column. If there is one, only the goals that start nearest to it are meant.
    pub column: Option<u32>,
}

impl FromStr for Position {
    type Err = QueryError;

    fn from_str(text: &str) -> Result<Self, QueryError> {
        fn split(text: &str) -> Option<(&str, u32)> {
            let (front, number) = text.rsplit_once(':').filter(|(front, _)| !front.is_empty())?;
            Some((front, number.parse().ok().filter(|&number| number > 0)?))
        }
        let (front, last) = split(text).ok_or(QueryError::BadPosition)?;
        Ok(match split(front) {
            Some((file, line)) => Self { file: file.to_owned(), line, column: Some(last) },
            None => Self { file: front.to_owned(), line: last, column: None },
        })
    }
}

/// Whether a search includes the goals of clones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Clones {
    With,
    Without,
}

pub(super) fn atomic_goals(proc: &Proc) -> impl Iterator<Item = &Goal> {
    let goals = proc.code().into_iter().flat_map(|code| code.goal.walk());
    goals.filter(|goal| goal.children().is_empty())
}

/// The procedures that have wanted goals at a position, each with those goals in order.
pub(crate) fn goals_at(
    at: &Position,
    program: &Program,
    procs: &Procs<'_>,
    clones: Clones,
    is_wanted: impl Fn(&Goal) -> bool,
) -> Result<Vec<(ProcId, Vec<Point>)>, QueryError> {
    let in_file = |&module: &_| program.units[&module].is_from(&at.file);
    let modules: FxHashSet<_> = program.named().filter(in_file).collect();
    let source_map = SourceMap::new(program, procs);
    let mut found = Vec::new();
    for (index, proc) in procs.iter_enumerated() {
        if (clones == Clones::With || !matches!(proc.origin, Origin::Clone(_)))
            && modules.contains(&source_map.owner(proc).pred().module)
        {
            let goals = atomic_goals(proc).filter(|goal| goal.span.line == at.line);
            found.extend(goals.filter(|goal| is_wanted(goal)).map(|goal| (index, goal)));
        }
    }
    if let Some(column) = at.column {
        // The nearest goal is the last to start at or before the column, or else the first after
        // it.
        let distance = |goal: &Goal| (goal.span.column > column, goal.span.column.abs_diff(column));
        let nearest = found.iter().map(|(_, goal)| distance(goal)).min();
        found.retain(|(_, goal)| Some(distance(goal)) == nearest);
    }
    let by_proc = found.chunk_by(|(a, _), (b, _)| a == b).map(|goals| {
        let (index, _) = goals[0];
        (index, goals.iter().map(|(_, goal)| goal.point).collect())
    });
    let goals: Vec<_> = by_proc.collect();
    if goals.is_empty() { Err(QueryError::NoGoal(at.clone())) } else { Ok(goals) }
}
