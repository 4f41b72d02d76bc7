//! Encodes outcomes, and summaries alone, as bytes for the caches.
//!
//! An entry leaves out what can be taken from the code: signatures, and the names of callees, since
//! a clone may have another name by the next run. Summaries repeat a few paths many times, and
//! paths repeat a few steps. So an entry spells each path and step once, and a thread parses each
//! step once.

use ctgc_hlds::{ArgNode, ArgPath, Condition, GoalKind, Signature, Step};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::analysis::{ConditionSet, Findings, Outcome, PartlyRead, Summary, Task};

/// An argument, and the index of a path in the entry's [`PathTable`].
type EncodedNode = (u32, usize);

#[derive(Serialize, Deserialize)]
struct EncodedSummary {
    partly_read: Vec<(u32, Vec<usize>)>,
    pairs: Vec<[EncodedNode; 2]>,
    escapes: Vec<EncodedNode>,
    backward_use: Vec<EncodedNode>,
    conditions: Vec<[Vec<EncodedNode>; 3]>,
    needs: Vec<ConditionSet>,
}

/// An encoder and decoder for one thread, which remembers the spellings of the steps that it has
/// met.
#[derive(Default)]
pub(crate) struct Codec {
    spellings: FxHashMap<Step, String>,
    steps: FxHashMap<String, Step>,
}

impl Codec {
    /// `None` unless every outcome comes from analysing code.
    pub(super) fn encode(&mut self, outcomes: &[Outcome]) -> Option<Vec<u8>> {
        let mut paths = PathTable::default();
        let encoded =
            outcomes.iter().map(|it| Some((paths.encode(&it.summary), it.findings.as_ref()?)));
        let encoded: Vec<_> = encoded.collect::<Option<_>>()?;
        self.write(&paths, &encoded)
    }

    /// `None` if the bytes are not an entry for these tasks.
    pub(super) fn decode(&mut self, bytes: &[u8], tasks: &[Task<'_>]) -> Option<Vec<Outcome>> {
        let (paths, encoded): (_, Vec<(EncodedSummary, Findings)>) = self.read(bytes)?;
        (encoded.len() == tasks.len()).then_some(())?;
        let outcome = |((encoded, mut findings), Task { proc, .. }): (
            (EncodedSummary, Findings),
            &Task<'_>,
        )| {
            let body = &proc.code()?.goal;
            let mut goals = None;
            let decisions = [Some(&mut findings.plain), findings.conditional.as_mut()];
            for site in
                decisions.into_iter().flatten().flat_map(|decisions| &mut decisions.indirect)
            {
                let goals = goals.get_or_insert_with(|| body.walk().collect::<Vec<_>>());
                let GoalKind::Call { proc, .. } = goals.get(site.call.index())?.kind else {
                    return None;
                };
                site.callee = proc;
            }
            let summary = encoded.decode(&proc.signature, &paths)?;
            Some(Outcome { summary, findings: Some(findings) })
        };
        encoded.into_iter().zip(tasks).map(outcome).collect()
    }

    /// Encodes a summary so that equal summaries have equal bytes.
    pub fn encode_summary(&mut self, summary: &Summary) -> Option<Vec<u8>> {
        let mut paths = PathTable::default();
        let encoded = paths.encode(summary);
        self.write(&paths, &encoded)
    }

    pub fn decode_summary(&mut self, bytes: &[u8], signature: &Signature) -> Option<Summary> {
        let (paths, encoded): (_, EncodedSummary) = self.read(bytes)?;
        encoded.decode(signature, &paths)
    }

    /// Writes the steps' spellings, then each path as its length and the numbers of its steps, and
    /// then the `body`.
    fn write(&mut self, paths: &PathTable, body: &impl Serialize) -> Option<Vec<u8>> {
        let mut steps = IndexSet::<Step, FxBuildHasher>::default();
        let mut numbers = Vec::new();
        for path in &paths.0 {
            numbers.push(path.len());
            numbers.extend(path.iter().map(|&step| steps.insert_full(step).0));
        }
        for step in &steps {
            if !self.spellings.contains_key(step) {
                self.spellings.insert(*step, serde_json::to_string(step).ok()?);
            }
        }
        let spellings: Vec<_> = steps.iter().map(|step| &self.spellings[step]).collect();
        postcard::to_extend(&(spellings, numbers, body), Vec::with_capacity(256)).ok()
    }

    fn read<T: DeserializeOwned>(&mut self, bytes: &[u8]) -> Option<(Vec<ArgPath>, T)> {
        let (spellings, numbers, body): (Vec<&str>, Vec<usize>, T) =
            postcard::from_bytes(bytes).ok()?;
        let step = |spelling: &str| match self.steps.get(spelling) {
            Some(&step) => Some(step),
            None => {
                let step = serde_json::from_str(spelling).ok()?;
                Some(*self.steps.entry(spelling.to_owned()).or_insert(step))
            }
        };
        let steps: Vec<Step> = spellings.into_iter().map(step).collect::<Option<_>>()?;
        let mut paths = Vec::new();
        let mut rest = &numbers[..];
        while let Some((&length, after)) = rest.split_first() {
            let (path, later) = after.split_at_checked(length)?;
            rest = later;
            paths.push(path.iter().map(|&at| steps.get(at).copied()).collect::<Option<_>>()?);
        }
        Some((paths, body))
    }
}

/// The distinct paths of one entry.
#[derive(Default)]
struct PathTable(IndexSet<ArgPath, FxBuildHasher>);

impl PathTable {
    fn encode(&mut self, summary: &Summary) -> EncodedSummary {
        // Versions are planned after the analysis.
        let Summary {
            signature: _,
            partly_read,
            pairs,
            escapes,
            backward_use,
            conditions,
            versions: _,
            needs,
        } = summary;
        EncodedSummary {
            partly_read: (partly_read.iter())
                .map(|reads| (reads.arg, reads.cells.iter().map(|&it| self.intern(it)).collect()))
                .collect(),
            pairs: pairs.iter().map(|(a, b)| [a, b].map(|end| self.node(end))).collect(),
            escapes: self.nodes(escapes),
            backward_use: self.nodes(backward_use),
            conditions: (conditions.iter())
                .map(|it| [&it.cells, &it.in_use, &it.taken].map(|nodes| self.nodes(nodes)))
                .collect(),
            needs: needs.clone(),
        }
    }

    fn intern(&mut self, path: ArgPath) -> usize {
        self.0.insert_full(path).0
    }

    fn node(&mut self, node: &ArgNode) -> EncodedNode {
        (node.arg, self.intern(node.path))
    }

    fn nodes(&mut self, nodes: &[ArgNode]) -> Vec<EncodedNode> {
        nodes.iter().map(|node| self.node(node)).collect()
    }
}

impl EncodedSummary {
    fn decode(self, signature: &Signature, paths: &[ArgPath]) -> Option<Summary> {
        let Self { partly_read, pairs, escapes, backward_use, conditions, needs } = self;
        let path = |at: usize| paths.get(at).copied();
        let node = |(arg, at): EncodedNode| Some(ArgNode::new(arg, path(at)?));
        let nodes = |nodes: Vec<EncodedNode>| nodes.into_iter().map(node).collect::<Option<_>>();
        let reads = |(arg, cells): (u32, Vec<usize>)| {
            Some(PartlyRead { arg, cells: cells.into_iter().map(path).collect::<Option<_>>()? })
        };
        let condition = |[cells, in_use, taken]: [Vec<EncodedNode>; 3]| {
            Some(Condition::new(nodes(cells)?, nodes(in_use)?, nodes(taken)?))
        };
        Some(Summary {
            signature: signature.clone(),
            partly_read: partly_read.into_iter().map(reads).collect::<Option<_>>()?,
            pairs: pairs.into_iter().map(|[a, b]| node(a).zip(node(b))).collect::<Option<_>>()?,
            escapes: nodes(escapes)?,
            backward_use: nodes(backward_use)?,
            conditions: conditions.into_iter().map(condition).collect::<Option<_>>()?,
            versions: Vec::new(),
            needs,
        })
    }
}
