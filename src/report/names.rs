//! Words for the variables of a procedure, and where they are next read.
//!
//! A variable that the front end made up is described by what it stands for in the source.

use ctgc_hlds::{
    Code, Functor, Goal, GoalKind, Mode, Origin, Point, PredKind, PredName, Proc, ProcName,
    TypeTable, VarId,
};

use crate::analysis::Use;
use crate::cloning::Procs;

/// How many levels of "the tail of the head of" a description has.
const MAX_DEPTH: u32 = 2;

/// The predicate that the programmer called, though the call may now go to an instance or a clone.
pub(crate) fn callee_as_written(callee: ProcName, procs: &Procs<'_>) -> PredName {
    let origin = |name: ProcName| procs.get(&name).map(|proc| proc.origin);
    let original =
        if let Some(Origin::Clone(original)) = origin(callee) { original } else { callee };
    if let Some(Origin::Instance(method)) = origin(original) {
        method.pred()
    } else {
        original.pred()
    }
}

pub(crate) struct Names<'a> {
    proc: &'a Proc,
    code: &'a Code,
    procs: &'a Procs<'a>,
    types: &'a TypeTable,
    goals: Vec<&'a Goal>,
    parents: Vec<Option<Point>>,
    /// For each variable, the goals that name it, in order.
    mentions: Vec<Vec<Point>>,
}

impl<'a> Names<'a> {
    pub fn new(proc: &'a Proc, code: &'a Code, procs: &'a Procs<'a>, types: &'a TypeTable) -> Self {
        let goals: Vec<_> = code.goal.walk().collect();
        let mut parents = vec![None; goals.len()];
        let mut mentions = vec![Vec::new(); code.vars.len()];
        for goal in &goals {
            goal.children()
                .iter()
                .for_each(|child| parents[child.point.index()] = Some(goal.point));
            goal.vars().iter().for_each(|var| mentions[var.index()].push(goal.point));
        }
        Self { proc, code, procs, types, goals, parents, mentions }
    }

    pub fn goal(&self, point: Point) -> &'a Goal {
        self.goals[point.index()]
    }

    pub fn line(&self, point: Point) -> u32 {
        self.goal(point).span.line
    }

    /// The programmer's name for the variable, or a description.
    pub fn of(&self, var: VarId) -> String {
        self.describe(var, MAX_DEPTH)
    }

    pub fn callee(&self, callee: ProcName) -> PredName {
        callee_as_written(callee, self.procs)
    }

    pub fn is_output(&self, var: VarId) -> bool {
        self.position(var).is_some_and(|at| self.proc.signature.params[at].mode == Mode::Out)
    }

    /// The first goal after `point` that reads `var`, on success or on failure as `how` says.
    pub fn next_read(&self, var: VarId, point: Point, how: Use) -> Option<Point> {
        let mentions = &self.mentions[var.index()];
        let later = mentions[mentions.partition_point(|&at| at <= point)..].iter().copied();
        later.into_iter().find(|&read| {
            // Points number parents first, so this is the innermost goal that holds both.
            let mut path = std::iter::successors(Some(read), |at| self.parents[at.index()]);
            let Some(inner) = path.find(|at| self.parents[at.index()] <= Some(point)) else {
                return false;
            };
            let Some(common) = self.parents[inner.index()].filter(|&at| at != point) else {
                return false;
            };
            let parts = self.goal(common).children();
            match self.goal(common).kind {
                GoalKind::Conj(_) => true,
                GoalKind::Disj(_) => how == Use::OnFailure,
                GoalKind::IfThenElse { .. } | GoalKind::Try { .. } => {
                    point < parts[1].point && (inner != parts[1].point) == (how == Use::OnFailure)
                }
                _ => false,
            }
        })
    }

    fn position(&self, var: VarId) -> Option<usize> {
        self.code.head.iter().position(|&head| head == var)
    }

    fn describe(&self, var: VarId, depth: u32) -> String {
        if let Some(name) = self.code.var(var).name {
            return name.to_string();
        }
        let mut goals = self.mentions[var.index()].iter().map(|&point| self.goal(point));
        if let Some(at) = self.position(var) {
            let is_result =
                self.proc.name.pred().kind == PredKind::Func && at + 1 == self.code.head.len();
            return if is_result {
                "the result".to_owned()
            } else {
                format!("argument {}", at + 1)
            };
        }
        let Some(binder) = goals.next() else { return "a temporary".to_owned() };
        let line = binder.span.line;
        match &binder.kind {
            GoalKind::Assign { from, .. } | GoalKind::Cast { from, .. } if depth > 0 => {
                self.describe(*from, depth - 1)
            }
            GoalKind::Deconstruct { var: whole, functor, args } if depth > 0 => {
                let at = args.iter().position(|&arg| arg == var).unwrap_or_default();
                format!(
                    "{} of {}",
                    self.field(*whole, *functor, at),
                    self.describe(*whole, depth - 1)
                )
            }
            GoalKind::Construct { functor: Functor::Named(name, 0), .. } => {
                format!("the constant {name}")
            }
            GoalKind::Construct { functor, .. } => format!("the {functor} term of line {line}"),
            GoalKind::Closure { .. } => format!("the closure of line {line}"),
            GoalKind::Call { proc, .. } => {
                format!("the result of {} at line {line}", self.callee(*proc).name)
            }
            _ => format!("a term of line {line}"),
        }
    }

    fn field(&self, whole: VarId, functor: Functor, at: usize) -> String {
        let constructor = self.types.constructor(self.code.var(whole).ty, functor);
        match constructor.map(|(_, found)| (found.name.as_str(), found.fields[at].name)) {
            Some((_, Some(name))) => format!("the {name} field"),
            Some(("[|]", _)) => (if at == 0 { "the head" } else { "the tail" }).to_owned(),
            _ => format!("field {}", at + 1),
        }
    }
}
