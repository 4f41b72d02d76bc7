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

use crate::analysis::{
    Accessor, ConditionSet, Findings, Outcome, PartlyRead, PlaceStep, Purpose, Summary, Task,
    TokenInterface,
};

/// An argument, and the index of a path in the entry's [`PathTable`].
type EncodedNode = (u32, usize);

#[derive(Serialize, Deserialize)]
struct EncodedSummary {
    /// The two lists of partly read inputs.
    reads: [Vec<(u32, Vec<usize>)>; 2],
    pairs: Vec<[EncodedNode; 2]>,
    /// The nodes that escape, are thrown, are updated, and stay in backward use.
    nodes: [Vec<EncodedNode>; 4],
    conditions: Vec<([Vec<EncodedNode>; 3], bool)>,
    purposes: Vec<Purpose>,
    tokens: TokenInterface,
    accessor: Option<EncodedAccessor>,
    needs: Vec<ConditionSet>,
}

#[derive(Serialize, Deserialize)]
struct EncodedAccessor {
    container: u32,
    gets: Vec<(u32, Vec<EncodedStep>)>,
    sets: Option<(u32, Vec<Vec<EncodedStep>>)>,
    inspects: Vec<Vec<EncodedStep>>,
}

#[derive(Serialize, Deserialize)]
enum EncodedStep {
    /// The index of a path that has just this field.
    Field(usize),
    Key(EncodedNode),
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
            own_reads,
            pairs,
            escapes,
            thrown,
            updated,
            backward_use,
            conditions,
            purposes,
            tokens,
            accessor,
            is_arithmetic: _,
            versions: _,
            needs,
        } = summary;
        EncodedSummary {
            reads: [partly_read, own_reads].map(|list| {
                let encode = |reads: &PartlyRead| {
                    (reads.arg, reads.cells.iter().map(|&it| self.intern(it)).collect())
                };
                list.iter().map(encode).collect()
            }),
            pairs: pairs.iter().map(|(a, b)| [a, b].map(|end| self.node(end))).collect(),
            nodes: [escapes, thrown, updated, backward_use].map(|nodes| self.nodes(nodes)),
            conditions: (conditions.iter())
                .map(|it| {
                    (
                        [&it.cells, &it.in_use, &it.taken].map(|nodes| self.nodes(nodes)),
                        it.intact_on_failure,
                    )
                })
                .collect(),
            purposes: purposes.clone(),
            tokens: tokens.clone(),
            accessor: accessor.as_ref().map(|Accessor { container, gets, sets, inspects }| {
                EncodedAccessor {
                    container: *container,
                    gets: gets.iter().map(|(arg, place)| (*arg, self.place(place))).collect(),
                    sets: sets.as_ref().map(|(arg, places)| {
                        (*arg, places.iter().map(|it| self.place(it)).collect())
                    }),
                    inspects: inspects.iter().map(|place| self.place(place)).collect(),
                }
            }),
            needs: needs.clone(),
        }
    }

    fn place(&mut self, place: &[PlaceStep]) -> Vec<EncodedStep> {
        let encode = |step: &PlaceStep| match step {
            &PlaceStep::Field(functor, index) => {
                EncodedStep::Field(self.intern(vec![Step::Field(functor, index)].into()))
            }
            PlaceStep::Key(key) => EncodedStep::Key(self.node(key)),
        };
        place.iter().map(encode).collect()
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
        let Self { reads, pairs, nodes: lists, conditions, purposes, tokens, accessor, needs } =
            self;
        let path = |at: usize| paths.get(at).copied();
        let node = |(arg, at): EncodedNode| Some(ArgNode::new(arg, path(at)?));
        let nodes =
            |nodes: Vec<EncodedNode>| nodes.into_iter().map(node).collect::<Option<Vec<_>>>();
        let partly = |(arg, cells): (u32, Vec<usize>)| {
            Some(PartlyRead { arg, cells: cells.into_iter().map(path).collect::<Option<_>>()? })
        };
        let condition =
            |([cells, in_use, taken], intact_on_failure): ([Vec<EncodedNode>; 3], bool)| {
                let mut condition = Condition::new(nodes(cells)?, nodes(in_use)?, nodes(taken)?);
                condition.intact_on_failure = intact_on_failure;
                Some(condition)
            };
        let [partly_read, own_reads] =
            reads.map(|list| list.into_iter().map(partly).collect::<Option<_>>());
        let [escapes, thrown, updated, backward_use] = lists.map(nodes);
        Some(Summary {
            signature: signature.clone(),
            partly_read: partly_read?,
            own_reads: own_reads?,
            pairs: pairs.into_iter().map(|[a, b]| node(a).zip(node(b))).collect::<Option<_>>()?,
            escapes: escapes?,
            thrown: thrown?,
            updated: updated?,
            backward_use: backward_use?,
            conditions: conditions.into_iter().map(condition).collect::<Option<_>>()?,
            purposes,
            tokens,
            accessor: accessor.map_or(Some(None), |it| it.decode(paths).map(Some))?,
            is_arithmetic: false,
            versions: Vec::new(),
            needs,
        })
    }
}

impl EncodedAccessor {
    fn decode(self, paths: &[ArgPath]) -> Option<Accessor> {
        let step = |step| match step {
            EncodedStep::Key((arg, at)) => Some(PlaceStep::Key(ArgNode::new(arg, *paths.get(at)?))),
            EncodedStep::Field(at) => match paths.get(at)?[..] {
                [Step::Field(functor, index)] => Some(PlaceStep::Field(functor, index)),
                _ => None,
            },
        };
        let place =
            |steps: Vec<EncodedStep>| steps.into_iter().map(step).collect::<Option<Vec<_>>>();
        let places =
            |all: Vec<Vec<EncodedStep>>| all.into_iter().map(place).collect::<Option<Vec<_>>>();
        Some(Accessor {
            container: self.container,
            gets: self
                .gets
                .into_iter()
                .map(|(arg, steps)| Some((arg, place(steps)?)))
                .collect::<Option<_>>()?,
            sets: self.sets.map_or(Some(None), |(arg, all)| Some(Some((arg, places(all)?))))?,
            inspects: places(self.inspects)?,
        })
    }
}
