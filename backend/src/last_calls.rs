//! Plans the functions so that no cycle of last calls takes stack, whatever the C compiler does.
//!
//! Procedures that make last calls of each other become one C function, a *group*, in which those
//! calls are jumps. So do procedures whose calls are last but for building a term around the result:
//! the term is built first, with a hole that the callee fills.
//!
//! A cycle through a closure cannot be a jump. The functions on such a cycle *postpone*: they return
//! without making the last call of the closure, and the nearest caller with more to do makes it.

use std::collections::BTreeSet;

use ctgc_hlds::Mode;
use ctgc_hlds::execution::catalog::Catalog;
use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::symbols::Function;

/// The last calls that generating the code has shown.
#[derive(Default)]
pub struct Survey {
    functions: IndexSet<Function, FxBuildHasher>,
    /// A caller, a callee, and the results around which the caller still builds a term.
    calls: Vec<(usize, usize, Vec<usize>)>,
    closure_callers: Vec<usize>,
    closure_targets: Vec<usize>,
}

impl Survey {
    fn number(&mut self, function: &Function) -> usize {
        self.functions.insert_full(function.clone()).0
    }

    pub fn last_call(&mut self, caller: &Function, callee: &Function, holes: Vec<usize>) {
        let call = (self.number(caller), self.number(callee), holes);
        self.calls.push(call);
    }

    pub fn last_closure_call(&mut self, caller: &Function) {
        let caller = self.number(caller);
        self.closure_callers.push(caller);
    }

    pub fn closure_of(&mut self, target: &Function) {
        let target = self.number(target);
        self.closure_targets.push(target);
    }

    /// The strongly connected components of these arcs. One node past the functions is for closures.
    fn components(&self, arcs: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
        let mut graph = DiGraph::<(), ()>::new();
        (0..=self.functions.len()).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(arcs.map(|(from, to)| (from as u32, to as u32)));
        let numbers = |nodes: Vec<NodeIndex>| nodes.into_iter().map(NodeIndex::index).collect();
        kosaraju_scc(&graph).into_iter().map(numbers).collect()
    }

    /// Indexed by function: whether it lies on a cycle of last calls through a closure.
    fn postponing(&self) -> Vec<bool> {
        let any_closure = self.functions.len();
        let direct = self.calls.iter().filter(|it| it.2.is_empty()).map(|it| (it.0, it.1));
        let into = self.closure_callers.iter().map(|&caller| (caller, any_closure));
        let out_of = self.closure_targets.iter().map(|&target| (any_closure, target));
        let mut postpones = vec![false; any_closure + 1];
        let components = self.components(direct.chain(into).chain(out_of));
        let cycle = components.into_iter().filter(|members| members.contains(&any_closure));
        cycle.flatten().for_each(|member| postpones[member] = true);
        postpones
    }
}

pub struct Group {
    pub members: Vec<Function>,
    /// The results that are written through a pointer to a hole.
    pub holes: BTreeSet<usize>,
    pub postpones: bool,
    can_fail: bool,
}

/// A function that is in no group here is a group of its own, with no holes.
#[derive(Default)]
pub struct Plan {
    groups: Vec<Group>,
    group_of: FxHashMap<Function, usize>,
}

impl Plan {
    pub fn new(survey: &Survey, catalog: &Catalog<'_>) -> Self {
        let postpones = survey.postponing();
        // A postponed call could not fill a hole.
        let jumps = survey.calls.iter().filter(|&&(caller, callee, ref holes)| {
            postpones[caller] == postpones[callee] && (holes.is_empty() || !postpones[caller])
        });
        let mut plan = Self::default();
        for mut numbers in survey.components(jumps.clone().map(|it| (it.0, it.1))) {
            numbers.sort_unstable();
            let members = numbers.iter().filter_map(|&it| survey.functions.get_index(it));
            let members: Vec<_> = members.cloned().collect();
            plan.group_of.extend(members.iter().map(|it| (it.clone(), plan.groups.len())));
            plan.groups.push(Group {
                can_fail: members.iter().any(|it| catalog[it.proc].determinism.can_fail()),
                members,
                holes: BTreeSet::new(),
                postpones: postpones[numbers[0]],
            });
        }
        for (caller, callee, holes) in jumps {
            let [own, other] = [caller, callee].map(|&it| plan.group_of[&survey.functions[it]]);
            if own == other {
                plan.groups[own].holes.extend(holes);
            }
        }
        plan
    }

    pub fn group(&self, function: &Function) -> Option<&Group> {
        self.group_of.get(function).map(|&number| &self.groups[number])
    }

    pub fn convention(&self, function: &Function, catalog: &Catalog<'_>) -> Convention {
        let callee = &catalog[function.proc];
        let count = |mode| callee.proc.signature.params.iter().filter(|it| it.mode == mode).count();
        let group = self.group(function);
        let postpones = group.is_some_and(|group| group.postpones);
        let is_table = callee.proc.memoised && !function.is_memo_body;
        let results = count(Mode::Out) + callee.returned.len();
        let has_flag = callee.determinism.can_fail() || group.is_some_and(|group| group.can_fail);
        let returns = match callee.determinism.leaves_choice() {
            true => Returns::Solutions,
            false if postpones || is_table => Returns::LIKE_CLOSURE,
            false => Returns::values(has_flag, results),
        };
        let tokens = callee.proc.takes.len() + callee.proc.gives.len();
        let next = usize::from(returns == Returns::Solutions);
        let parameters = function.passed_types() + count(Mode::In) + tokens + next;
        Convention { parameters, results, returns, postpones }
    }
}

/// How a function is called. Its parameters are words: the types, the inputs, the tokens that it
/// takes, the places for the tokens that it gives, and perhaps a continuation.
#[derive(Clone, Copy)]
pub struct Convention {
    pub parameters: usize,
    pub results: usize,
    pub returns: Returns,
    pub postpones: bool,
}

/// What the C function's own result is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Returns {
    Nothing,
    Flag,
    Result,
    FlagAndResult,
    TwoResults,
    /// The results go to a continuation, and the function says whether that wanted no more.
    Solutions,
}

impl Returns {
    pub const LIKE_CLOSURE: Self = Self::FlagAndResult;

    pub fn values(has_flag: bool, results: usize) -> Self {
        match (has_flag, results) {
            (false, 0) => Self::Nothing,
            (false, 1) => Self::Result,
            (false, _) => Self::TwoResults,
            (true, 0) => Self::Flag,
            (true, _) => Self::FlagAndResult,
        }
    }

    pub fn c_type(self) -> &'static str {
        match self {
            Self::Nothing => "void",
            Self::Flag | Self::Solutions => "bool",
            Self::Result => "Word",
            Self::FlagAndResult | Self::TwoResults => "ct_pair",
        }
    }

    /// How many results are not in `ct_results`.
    pub fn in_registers(self) -> usize {
        match self {
            Self::Nothing | Self::Flag => 0,
            Self::Result | Self::FlagAndResult => 1,
            Self::TwoResults | Self::Solutions => 2,
        }
    }
}
