//! The global part of the state: what a procedure's callers add to its forward use, its backward use
//! and its aliases.
//!
//! The local part depends on the body alone. For `append(Xs0, Ys, Zs0)`:
//!
//! | Called as | Global forward use | Global backward use | Global aliases |
//! |---|---|---|---|
//! | Goal-independent | Zs0 | | |
//! | `append(A, B, C), print(A), print(C)` | Xs0, Zs0 | | |
//! | `( if append(A, B, C), C = [] then true else print(B) )` | Zs0 | Ys | |
//! | `B = [1 \| A], append(A, B, C), print(C)` | Zs0 | | Xs0 with the tail of Ys |

use ctgc_hlds::{ArgNode, Mode, Signature, TypeGraph};

use super::domain::nodes::Terms;
use super::domain::{Domain, Nodes};
use super::instantiation::InstantiationId;
use super::proc_info::ProcInfo;
use super::sharing::{Edge, Pairs, State};
use super::summary::{Callees, args_with_cells};

/// What is assumed of a procedure's callers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum GlobalPart<'a> {
    /// The callers need only the outputs, and share nothing among the inputs. Summaries are made
    /// under this assumption, and their conditions say which other callers they also suit.
    GoalIndependent,
    /// The callers are those that the [goal-dependent analysis](super::goal_dependent) has found.
    Called(&'a CallPattern),
}

/// What some callers need and share, over the callee's arguments.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CallPattern {
    /// The global forward and backward use together. Reuse depends only on their union.
    pub live: Vec<ArgNode>,
    pub aliases: Vec<(ArgNode, ArgNode)>,
    /// The two uses apart, if they were [asked for](super::UseDetail).
    pub uses: Option<GlobalUse>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct GlobalUse {
    /// What the callers read after the call has succeeded.
    pub forward: Vec<ArgNode>,
    /// What the callers read after a failure, on a retry or in parallel, and what has escaped.
    pub backward: Vec<ArgNode>,
}

impl<'a> GlobalPart<'a> {
    /// The global forward and backward use. A pattern must tell them apart.
    pub fn uses(self, signature: &Signature, types: &mut TypeGraph<'_>) -> GlobalUse {
        match self {
            Self::GoalIndependent => GlobalUse {
                forward: args_with_cells(signature, types, |mode| mode == Mode::Out),
                backward: Vec::new(),
            },
            Self::Called(pattern) => pattern.uses.clone().expect("the uses were asked for"),
        }
    }

    /// The global aliases.
    pub fn aliases(self) -> &'a [(ArgNode, ArgNode)] {
        match self {
            Self::GoalIndependent => &[],
            Self::Called(pattern) => &pattern.aliases,
        }
    }

    /// The state in which the body starts. The inputs that callers need stay in use throughout, as
    /// if an open choice point needed them. The outputs are always in forward use.
    pub(super) fn entry_state(
        self,
        info: &ProcInfo<'_>,
        callees: &Callees<'_>,
        domain: &mut Domain<'_>,
    ) -> State {
        let Self::Called(pattern) = self else { return State::default() };
        let head = HeadMapping::new(info, callees, domain);
        let retry_use = head.inputs(&pattern.live, domain);
        State { pairs: head.pairs(&pattern.aliases, domain), retry_use, ..State::default() }
    }
}

/// Carries the nodes of a procedure's arguments over to its own head variables.
pub(super) struct HeadMapping<'a> {
    info: &'a ProcInfo<'a>,
    pub instantiation: InstantiationId,
}

impl<'a> HeadMapping<'a> {
    pub fn new(info: &'a ProcInfo<'a>, callees: &Callees<'_>, domain: &mut Domain<'_>) -> Self {
        let ProcInfo { proc, code, .. } = info;
        Self {
            info,
            instantiation: InstantiationId::new(proc.name, &code.head, code, callees, domain),
        }
    }

    pub fn nodes(&self, nodes: &[ArgNode], domain: &mut Domain<'_>) -> Vec<Nodes> {
        let nodes: Vec<_> = self.instantiation.instantiator(domain).nodes(nodes);
        self.info.at_call(&self.info.code.head, &nodes).collect()
    }

    /// The terms among `nodes` that are in inputs.
    pub fn inputs(&self, nodes: &[ArgNode], domain: &mut Domain<'_>) -> Terms {
        let mut nodes = self.nodes(nodes, domain);
        nodes.retain(|nodes| self.info.is_input(nodes.var));
        Terms::from_nodes(nodes, domain)
    }

    pub fn pairs(&self, aliases: &[(ArgNode, ArgNode)], domain: &mut Domain<'_>) -> Pairs {
        let mut pairs = Pairs::default();
        for (a, b, links) in self.instantiation.instantiator(domain).pairs(aliases) {
            let [var, other] = [a, b].map(|arg| self.info.code.head[arg as usize]);
            if self.info.is_tracked(var) && self.info.is_tracked(other) {
                pairs.add(Edge { var, other, links }, domain);
            }
        }
        pairs
    }
}
