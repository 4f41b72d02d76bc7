//! What callers know about a procedure, stated over its arguments.

use ctgc_hlds::selector::{SelectorId, Selectors};
use ctgc_hlds::{
    ArgNode, Code, Condition, ForeignSharing, Mode, ProcName, Signature, Step, Substitution,
    TypeGraph, VarId,
};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::domain::Node;
use super::reuse::ConditionSet;
use super::subject::Subject;

/// The effect of a call, and the conditions of the reuse version.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Summary {
    pub signature: Signature,
    /// USE: the inputs of which only some cells are read, or passed on to the outputs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub partly_read: Vec<PartlyRead>,
    /// The aliases that a call creates. At least one end of each is an output.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pairs: Vec<(ArgNode, ArgNode)>,
    /// The terms that may be retained, or come from what was retained, even if the call fails.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub escapes: Vec<ArgNode>,
    /// The terms that a choice point left by the call still needs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub backward_use: Vec<ArgNode>,
    /// What a caller may grant. The cells of each are what the callee may then overwrite: MOD.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub conditions: Vec<Condition>,
    /// The conditions of versions 1, 2 and so on. It is empty until code has been generated, and
    /// until then any version can be had.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub versions: Vec<ConditionSet>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PartlyRead {
    pub arg: u32,
    /// The paths of the nodes whose cells may be read.
    pub cells: Vec<Vec<Step>>,
}

impl Summary {
    /// A call that reads its inputs and has no other effect.
    pub(crate) fn best(signature: &Signature) -> Self {
        Self {
            signature: signature.clone(),
            pairs: Vec::new(),
            escapes: Vec::new(),
            backward_use: Vec::new(),
            conditions: Vec::new(),
            partly_read: Vec::new(),
            versions: Vec::new(),
        }
    }

    /// Unknown code retains all that it is given, and all that it returns is retained.
    pub(super) fn worst(signature: &Signature, types: &mut TypeGraph<'_>) -> Self {
        let escapes = args_with_cells(signature, types, |mode| mode != Mode::Unused);
        Self { escapes, ..Self::best(signature) }
    }

    /// Foreign code is trusted as far as its promise goes. The promise says where an output comes
    /// from, so outputs that may come from one place may be one cell.
    pub(super) fn foreign(
        signature: &Signature,
        sharing: &ForeignSharing,
        types: &mut TypeGraph<'_>,
    ) -> Self {
        let ForeignSharing::Pairs(promised) = sharing else { return Self::worst(signature, types) };
        let is_output = |node: &ArgNode| signature.params[node.arg as usize].mode == Mode::Out;
        let mut summary = Self::best(signature);
        let mut ends = Vec::new();
        for (a, b) in promised {
            if is_output(a) || is_output(b) {
                summary.pairs.push((a.clone(), b.clone()));
                ends.extend([(a, b.arg), (b, a.arg)].into_iter().filter(|end| is_output(end.0)));
            } else {
                summary.escapes.extend([a.clone(), b.clone()]);
            }
        }
        let anywhere = |node: &ArgNode| {
            ArgNode::new(node.arg, node.path.iter().copied().chain([Step::Within(None)]).collect())
        };
        for (index, &(first, source)) in ends.iter().enumerate() {
            summary.pairs.push((first.clone(), first.clone()));
            let others = ends[index + 1..].iter().filter(|other| other.1 == source);
            summary.pairs.extend(others.map(|other| (anywhere(first), anywhere(other.0))));
        }
        if signature.determinism.leaves_choice() {
            summary.backward_use = args_with_cells(signature, types, |mode| mode != Mode::Unused);
        }
        summary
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
            && self
                .partly_read
                .iter()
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

/// The summaries of everything that a group of procedures calls, itself included.
pub(super) struct Callees<'a> {
    pub finished: &'a dyn Summaries,
    pub group: FxHashMap<ProcName, Summary>,
}

impl Callees<'_> {
    pub fn get(&self, name: ProcName) -> &Summary {
        self.group.get(&name).unwrap_or_else(|| self.finished.summary(name))
    }
}

/// Carries a callee's nodes over to the variables and types of one call.
pub(super) struct CallSite<'a> {
    subject: &'a Subject<'a>,
    args: &'a [VarId],
    types: Substitution,
}

impl<'a> CallSite<'a> {
    pub fn new(subject: &'a Subject<'a>, signature: &Signature, args: &'a [VarId]) -> Self {
        let mut types = Substitution::default();
        let mut pairs = signature.params.iter().zip(args);
        if !pairs.all(|(param, &arg)| types.bind(param.ty, subject.code.var(arg).ty)) {
            // With no bindings, every polymorphic type step becomes a wildcard.
            types = Substitution::default();
        }
        Self { subject, args, types }
    }

    /// The caller's node; `None` if there can be no heap cell at it.
    pub fn node(&self, node: &ArgNode, selectors: &mut Selectors<'_>) -> Option<Node> {
        let var = self.args[node.arg as usize];
        let ty = self.subject.is_tracked(var).then(|| self.subject.code.var(var).ty)?;
        Some(Node::new(var, selectors.instantiate(ty, &node.path, &self.types)?))
    }

    /// The paths on the type of the argument `var`, where there can be cells.
    pub fn selectors(
        &self,
        var: VarId,
        paths: &[Vec<Step>],
        selectors: &mut Selectors<'_>,
    ) -> Vec<SelectorId> {
        let ty = self.subject.code.var(var).ty;
        paths.iter().filter_map(|path| selectors.instantiate(ty, path, &self.types)).collect()
    }

    pub fn is_arg(&self, var: VarId) -> bool {
        self.args.contains(&var)
    }

    pub fn nodes(&self, nodes: &[ArgNode], selectors: &mut Selectors<'_>) -> Vec<Node> {
        nodes.iter().filter_map(|node| self.node(node, selectors)).collect()
    }
}

/// States a node of a head variable over the procedure's arguments.
pub(super) fn publish(node: Node, code: &Code, selectors: &Selectors<'_>) -> ArgNode {
    let arg = code.head.iter().position(|&var| var == node.var).expect("a head variable");
    ArgNode::new(arg as u32, selectors.steps(node.selector))
}

/// Like [`publish`], in an order that does not depend on how selectors were numbered.
pub(super) fn publish_all(nodes: &[Node], code: &Code, selectors: &Selectors<'_>) -> Vec<ArgNode> {
    let mut published: Vec<_> = nodes.iter().map(|&node| publish(node, code, selectors)).collect();
    published.sort();
    published
}
