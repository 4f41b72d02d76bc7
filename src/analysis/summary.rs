//! What callers know about a procedure, stated over its arguments.

use ctgc_hlds::{
    ArgNode, ArgPath, Condition, ForeignSharing, Mode, ProcName, Signature, TypeGraph, VarId,
};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::accessor::Accessor;
use super::domain::{Domain, Nodes};
use super::promise;
use super::reuse::ConditionSet;
use super::tokens::TokenInterface;

/// A goal-independent summary: the effect of a call, and the conditions of the reuse versions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Summary {
    pub signature: Signature,
    /// USE: the inputs of which only some cells are read, or passed on to the outputs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub partly_read: Vec<PartlyRead>,
    /// For some inputs, the cells that a call reads itself. The call passes other cells on to its
    /// outputs as `pairs` says, so those are needed only if the outputs' cells are.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub own_reads: Vec<PartlyRead>,
    /// The aliases that a call creates. At least one end of each is an output.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pairs: Vec<(ArgNode, ArgNode)>,
    /// The terms that may be retained, or come from what was retained, even if the call fails.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub escapes: Vec<ArgNode>,
    /// The terms that escape only on the way to an exception, and so only for a caller that catches it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub thrown: Vec<ArgNode>,
    /// The arrays of the inputs that a call may update in place.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub updated: Vec<ArgNode>,
    /// The terms that a choice point left by the call still needs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub backward_use: Vec<ArgNode>,
    /// The conditions that a caller may grant. The cells of a condition are what the callee may
    /// then overwrite: MOD.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub conditions: Vec<Condition>,
    /// What each condition is for. The list is empty if all are for [`Purpose::Overwrite`].
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub purposes: Vec<Purpose>,
    #[serde(default, skip_serializing_if = "TokenInterface::is_empty")]
    pub tokens: TokenInterface,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub accessor: Option<Accessor>,
    /// Whether the procedure is a function of the library on numbers. Such a procedure is inert, so
    /// only the summary that the call graph gives it has this flag.
    #[serde(skip)]
    pub is_arithmetic: bool,
    /// The conditions of versions 1, 2 and so on. The list is empty until code has been generated,
    /// and until then a call may ask for any version.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub versions: Vec<ConditionSet>,
    /// Each set of conditions that one of the procedure's reuses needs. These stand in for
    /// `versions` until code has been generated.
    #[serde(skip)]
    pub needs: Vec<ConditionSet>,
}

/// What a procedure does with the cells of a condition. A caller gains from every condition of the
/// first kind, and grants the other kinds only where they are of use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Purpose {
    /// The procedure or its callees build in the cells.
    Overwrite,
    /// The procedure gives the cells back as tokens.
    Give,
    /// The procedure builds in the cells if the condition with this number is not granted.
    InsteadOf(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PartlyRead {
    pub arg: u32,
    /// The paths of the nodes whose cells may be read.
    pub cells: Vec<ArgPath>,
}

impl Summary {
    /// The summary of a call that reads its inputs and has no other effect.
    pub(crate) fn best(signature: &Signature) -> Self {
        Self {
            signature: signature.clone(),
            pairs: Vec::new(),
            escapes: Vec::new(),
            backward_use: Vec::new(),
            conditions: Vec::new(),
            partly_read: Vec::new(),
            own_reads: Vec::new(),
            thrown: Vec::new(),
            updated: Vec::new(),
            purposes: Vec::new(),
            tokens: TokenInterface::default(),
            accessor: None,
            is_arithmetic: false,
            versions: Vec::new(),
            needs: Vec::new(),
        }
    }

    /// The summary of unknown code, which may retain all its inputs and all its outputs.
    pub(super) fn worst(signature: &Signature, types: &mut TypeGraph<'_>) -> Self {
        let escapes = args_with_cells(signature, types, |mode| mode != Mode::Unused);
        Self { escapes, ..Self::best(signature) }
    }

    /// The summary of foreign code, which is trusted as far as its promise goes.
    pub(super) fn foreign(
        signature: &Signature,
        sharing: &ForeignSharing,
        types: &mut TypeGraph<'_>,
    ) -> Self {
        match sharing {
            ForeignSharing::Pairs(promised) => promise::summary(signature, promised, types),
            _ => Self::worst(signature, types),
        }
    }

    /// Whether a call may read all of its inputs, and has no other effect.
    pub(crate) fn only_reads(&self) -> bool {
        self.partly_read.is_empty()
            && self.pairs.is_empty()
            && self.escapes.is_empty()
            && self.thrown.is_empty()
            && self.updated.is_empty()
            && self.backward_use.is_empty()
    }

    pub(crate) fn purpose(&self, condition: usize) -> Purpose {
        self.purposes.get(condition).copied().unwrap_or(Purpose::Overwrite)
    }

    /// The conditions of the versions that a procedure with unknown callers gets. The first has the
    /// reuses that every caller gains from. The others add the tokens that are given back, or build
    /// in the other argument.
    pub(crate) fn offered_versions(&self) -> Vec<ConditionSet> {
        if self.needs.is_empty() {
            return Vec::new();
        }
        let all = || 0..self.conditions.len();
        let with = |keep: &dyn Fn(usize) -> bool| {
            ConditionSet::from_iter(all().filter(|&number| keep(number))).useful_for(&self.needs)
        };
        let overwrites = |number| self.purpose(number) == Purpose::Overwrite;
        let mut offered = vec![with(&overwrites)];
        if self.purposes.contains(&Purpose::Give) {
            offered
                .push(with(&|number| overwrites(number) || self.purpose(number) == Purpose::Give));
        }
        for (second, &purpose) in self.purposes.iter().enumerate() {
            if let Purpose::InsteadOf(first) = purpose {
                offered.push(with(&|number| {
                    number == second || (overwrites(number) && number != first)
                }));
            }
        }
        offered
    }

    /// The oldest format of summary file that holds this summary.
    pub(crate) fn format(&self) -> u32 {
        let is_old = self.own_reads.is_empty()
            && self.thrown.is_empty()
            && self.updated.is_empty()
            && self.purposes.is_empty()
            && self.tokens.is_empty()
            && self.accessor.is_none();
        if is_old { self.conditions.iter().map(Condition::format).max().unwrap_or(1) } else { 2 }
    }

    /// The subset of the `granted` conditions that gets a call more reuse than the plain version
    /// has.
    pub(crate) fn useful(&self, granted: &ConditionSet) -> ConditionSet {
        granted.useful_for(if self.versions.is_empty() { &self.needs } else { &self.versions })
    }

    /// Adds the effect of other code that may run for the same call.
    pub(super) fn absorb(&mut self, other: Self) {
        self.pairs.extend(other.pairs);
        self.escapes.extend(other.escapes);
        self.backward_use.extend(other.backward_use);
    }

    /// Whether a summary that was read from a file has the shape that the analysis relies on.
    pub(crate) fn is_well_formed(&self) -> bool {
        let mode = |node: &ArgNode| self.signature.params.get(node.arg as usize).map(|p| p.mode);
        let is_bound = |node| matches!(mode(node), Some(Mode::In | Mode::Out));
        let is_output = |node| mode(node) == Some(Mode::Out);
        self.pairs.iter().all(|(a, b)| is_bound(a) && is_bound(b) && (is_output(a) || is_output(b)))
            && self.escapes.iter().chain(&self.backward_use).all(is_bound)
            && self.thrown.iter().chain(&self.updated).all(|node| mode(node) == Some(Mode::In))
            && self.tokens.is_well_formed(self.conditions.len())
            && self.accessor.as_ref().is_none_or(|it| it.is_well_formed(&self.signature))
            && (self.purposes.is_empty() || self.purposes.len() == self.conditions.len())
            && (self.partly_read.iter().chain(&self.own_reads))
                .all(|reads| mode(&ArgNode::new(reads.arg, Vec::new())) == Some(Mode::In))
            && (self.conditions.is_empty() || !self.versions.is_empty())
            && self
                .versions
                .iter()
                .flat_map(ConditionSet::iter)
                .all(|number| number < self.conditions.len())
            && self.conditions.iter().all(|condition| {
                let mut nodes =
                    condition.cells.iter().chain(&condition.in_use).chain(&condition.taken);
                !condition.cells.is_empty() && nodes.all(|node| mode(node) == Some(Mode::In))
            })
    }
}

pub(super) fn args_with_cells(
    signature: &Signature,
    types: &mut TypeGraph<'_>,
    wanted: impl Fn(Mode) -> bool,
) -> Vec<ArgNode> {
    (signature.params.iter().zip(0..))
        .filter(|(param, _)| wanted(param.mode) && types.has_cells(param.ty))
        .map(|(_, arg)| ArgNode::new(arg, Vec::new()))
        .collect()
}

/// Where the summaries of finished procedures are found.
pub(crate) trait Summaries {
    fn summary(&self, name: ProcName) -> &Summary;
}

/// The summaries of all that a component's procedures call, the component's own members included.
pub(super) struct Callees<'a> {
    pub finished: &'a dyn Summaries,
    pub group: FxHashMap<ProcName, Summary>,
}

impl Callees<'_> {
    pub fn get(&self, name: ProcName) -> &Summary {
        self.group.get(&name).unwrap_or_else(|| self.finished.summary(name))
    }
}

/// Converts nodes of head variables to nodes of arguments, sorted by argument and then by path.
pub(super) fn publish(
    nodes: impl Iterator<Item = Nodes>,
    arg: impl Fn(VarId) -> u32,
    domain: &mut Domain<'_>,
) -> Vec<ArgNode> {
    let mut sets: SmallVec<[_; 16]> = nodes.map(|it| (arg(it.var), it.set)).collect();
    sets.sort_unstable_by_key(|&(arg, _)| arg);
    let mut published =
        Vec::with_capacity(sets.iter().map(|&(_, set)| domain.members(set).len()).sum());
    for (arg, set) in sets {
        published.extend(domain.paths_of(set).iter().map(|&path| ArgNode::new(arg, path)));
    }
    published
}
