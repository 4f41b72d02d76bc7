//! The bytes of one entry.
//!
//! What the code itself has is left out: signatures, and the names of callees, since a clone may
//! have another name by the next run. Summaries repeat a few steps many times, so an entry spells
//! each once, and a thread parses each once.

use ctgc_hlds::{ArgNode, ArgPath, Condition, GoalKind, Proc, Step};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};

use crate::analysis::{Findings, Outcome, PartlyRead, Summary, Task};

/// Steps, by their place in the entry's list of them.
type Path = Vec<usize>;
type Node = (u32, Path);

#[derive(Serialize, Deserialize)]
struct Stored<F> {
    partly_read: Vec<(u32, Vec<Path>)>,
    pairs: Vec<[Node; 2]>,
    escapes: Vec<Node>,
    backward_use: Vec<Node>,
    conditions: Vec<[Vec<Node>; 3]>,
    findings: F,
}

/// The spellings of the steps that one thread has met.
#[derive(Default)]
pub(super) struct Codec {
    spellings: FxHashMap<Step, String>,
    steps: FxHashMap<String, Step>,
}

impl Codec {
    pub fn encode(&mut self, outcomes: &[Outcome]) -> Option<Vec<u8>> {
        let mut steps = Numbering::default();
        let mut stored = Vec::new();
        for Outcome { summary, findings } in outcomes {
            // Versions are planned after the analysis.
            let Summary {
                signature: _,
                partly_read,
                pairs,
                escapes,
                backward_use,
                conditions,
                versions: _,
            } = summary;
            stored.push(Stored {
                partly_read: (partly_read.iter())
                    .map(|reads| (reads.arg, reads.cells.iter().map(|it| steps.path(it)).collect()))
                    .collect(),
                pairs: pairs.iter().map(|(a, b)| [a, b].map(|end| steps.node(end))).collect(),
                escapes: steps.nodes(escapes),
                backward_use: steps.nodes(backward_use),
                conditions: (conditions.iter())
                    .map(|it| [&it.cells, &it.in_use, &it.taken].map(|nodes| steps.nodes(nodes)))
                    .collect(),
                findings: findings.as_ref()?,
            });
        }
        for step in &steps.0 {
            if !self.spellings.contains_key(step) {
                self.spellings.insert(*step, serde_json::to_string(step).ok()?);
            }
        }
        let spellings: Vec<_> = steps.0.iter().map(|step| &self.spellings[step]).collect();
        postcard::to_stdvec(&(spellings, stored)).ok()
    }

    /// `None` if the bytes are not an entry for these tasks.
    pub fn decode(&mut self, bytes: &[u8], tasks: &[Task<'_>]) -> Option<Vec<Outcome>> {
        let (spellings, stored): (Vec<&str>, Vec<Stored<Findings>>) =
            postcard::from_bytes(bytes).ok()?;
        let mut steps = Vec::new();
        for spelling in spellings {
            steps.push(match self.steps.get(spelling) {
                Some(&step) => step,
                None => *self
                    .steps
                    .entry(spelling.to_owned())
                    .or_insert(serde_json::from_str(spelling).ok()?),
            });
        }
        (stored.len() == tasks.len()).then_some(())?;
        stored
            .into_iter()
            .zip(tasks)
            .map(|(stored, task)| restore(stored, task.proc, &steps))
            .collect()
    }
}

#[derive(Default)]
struct Numbering(IndexSet<Step, FxBuildHasher>);

impl Numbering {
    fn path(&mut self, path: &[Step]) -> Path {
        path.iter().map(|&step| self.0.insert_full(step).0).collect()
    }

    fn node(&mut self, node: &ArgNode) -> Node {
        (node.arg, self.path(&node.path))
    }

    fn nodes(&mut self, nodes: &[ArgNode]) -> Vec<Node> {
        nodes.iter().map(|node| self.node(node)).collect()
    }
}

fn restore(stored: Stored<Findings>, proc: &Proc, steps: &[Step]) -> Option<Outcome> {
    let Stored { partly_read, pairs, escapes, backward_use, conditions, mut findings } = stored;
    let path =
        |path: Path| path.into_iter().map(|at| steps.get(at).copied()).collect::<Option<ArgPath>>();
    let node = |(arg, own): Node| Some(ArgNode::new(arg, path(own)?));
    let nodes = |nodes: Vec<Node>| nodes.into_iter().map(node).collect::<Option<_>>();
    let reads = |(arg, cells): (u32, Vec<Path>)| {
        Some(PartlyRead { arg, cells: cells.into_iter().map(path).collect::<Option<_>>()? })
    };
    let condition = |[cells, in_use, taken]: [Vec<Node>; 3]| {
        Some(Condition::new(nodes(cells)?, nodes(in_use)?, nodes(taken)?))
    };
    let summary = Summary {
        signature: proc.signature.clone(),
        partly_read: partly_read.into_iter().map(reads).collect::<Option<_>>()?,
        pairs: pairs.into_iter().map(|[a, b]| node(a).zip(node(b))).collect::<Option<_>>()?,
        escapes: nodes(escapes)?,
        backward_use: nodes(backward_use)?,
        conditions: conditions.into_iter().map(condition).collect::<Option<_>>()?,
        versions: Vec::new(),
    };
    let (body, mut goals) = (&proc.code()?.goal, None);
    let choices = [Some(&mut findings.plain), findings.conditional.as_mut()];
    for site in choices.into_iter().flatten().flat_map(|choices| &mut choices.indirect) {
        let goals = goals.get_or_insert_with(|| body.walk().collect::<Vec<_>>());
        let GoalKind::Call { proc, .. } = goals.get(site.call.index())?.kind else { return None };
        site.callee = proc;
    }
    Some(Outcome { summary, findings: Some(findings) })
}
