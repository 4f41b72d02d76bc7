//! Writes the reuse decisions into the code, as tokens, pragmas and calls of versions.
//!
//! ```text
//! append(Xs0, Ys, Zs0) version 1 :-
//!     Xs0 => [X | Xs], reuse(Xs0) binds a token,
//!     append(Xs, Ys, Zs) version 1,
//!     Zs0 <= [X | Zs] in the token.
//! ```

mod idle;
mod marks;

use ctgc_hlds::{
    Body, Code, Functor, Goal, GoalKind, Placement, Proc, TypeTable, VarId, Variable, Version,
};

pub(crate) use idle::remove_idle_tokens;
use marks::Marks;

use super::analyser::Outcome;
use super::summary::Summaries;
use super::versions::PlannedVersion;

/// Makes the code of versions.
pub(crate) struct Annotator<'a> {
    pub summaries: &'a (dyn Summaries + Sync),
    /// The newest format of HLDS that the back end reads.
    pub format: u32,
}

/// The code of one version, before it is known which of its tokens can ever hold a cell.
pub(crate) struct Draft {
    pub proc: Proc,
    /// For each pragma, the place of its cell's constructor if no deconstruction shows it. Until the
    /// draft is finished, the point of a pragma is an index into this list.
    unopened: Vec<Option<u32>>,
}

impl Annotator<'_> {
    /// `may_swap` says whether the code is for the program that was analysed, and for no other.
    pub fn draft(
        &self,
        proc: &Proc,
        outcome: &Outcome,
        number: Version,
        version: &PlannedVersion,
        may_swap: bool,
    ) -> Draft {
        let mut proc = proc.clone();
        proc.version = number;
        let condition = |at: usize| match self.format {
            1 => outcome.summary.conditions[at].clone(),
            _ => outcome.named_condition(at, &proc),
        };
        proc.conditions = version.conditions.iter().map(condition).collect();
        let (Body::Code(code), Some(decisions)) = (&mut proc.body, version.decisions(outcome))
        else {
            return Draft { proc, unopened: Vec::new() };
        };
        let mut marks = Marks::new(code, version);
        marks.add_constructions(decisions, self.format, may_swap);
        if self.format > 1 {
            (proc.takes, proc.gives) =
                marks.add_transfers(decisions, &outcome.summary.tokens, number, self.summaries);
        }
        let unopened = marks.apply_to(&mut code.goal);
        Draft { proc, unopened }
    }
}

impl Draft {
    /// A back end learns the functor of a pragma's cell from the deconstruction before the pragma,
    /// so a cell that has none gets one here.
    pub fn finish(mut self, types: &TypeTable) -> Proc {
        let Body::Code(code) = &mut self.proc.body else { return self.proc };
        if self.unopened.iter().any(Option::is_some) {
            let Code { goal, vars, .. } = code;
            goal.walk_mut(|goal| {
                let GoalKind::Conj(goals) = &mut goal.kind else { return };
                for conjunct in std::mem::take(goals) {
                    if let GoalKind::Reuse { cell, .. } | GoalKind::Free { cell } = conjunct.kind
                        && let Some(constructor) = self.unopened[conjunct.point.index()]
                    {
                        goals.push(Goal::new(
                            deconstruction(cell, constructor, vars, types),
                            conjunct.span,
                        ));
                    }
                    goals.push(conjunct);
                }
            });
        }
        code.number_points();
        self.proc
    }
}

/// Takes `var` apart into new variables. Its constructor has no existential field.
fn deconstruction(
    var: VarId,
    constructor: u32,
    vars: &mut Vec<Variable>,
    types: &TypeTable,
) -> GoalKind {
    let ty = vars[var.index()].ty;
    let declared = types.definition(ty).map(|it| &it.constructors()[constructor as usize]);
    let functor = declared.map_or(Functor::Tuple(ty.args().len() as u32), |it| it.functor());
    let fields = declared.map_or(ty.args().to_vec(), |constructor| {
        let field_type =
            |field: &ctgc_hlds::Field| field.ty.replace_vars(&|it| Some(ty.args()[it.0 as usize]));
        constructor.fields.iter().map(field_type).collect()
    });
    let first = vars.len() as u32;
    vars.extend(fields.into_iter().map(|ty| Variable::new(None, ty)));
    GoalKind::Deconstruct { var, functor, args: (first..vars.len() as u32).map(VarId).collect() }
}

/// Restores the code that a procedure had before it was annotated.
pub(crate) fn remove_annotations(proc: &mut Proc) {
    proc.takes.clear();
    proc.gives.clear();
    let Body::Code(code) = &mut proc.body else { return };
    code.goal.walk_mut(|goal| {
        goal.drop_closure_tests();
        goal.tokens = None;
        match &mut goal.kind {
            GoalKind::Conj(goals) => goals.retain(|g| !is_pragma(g)),
            GoalKind::Reuse { .. } | GoalKind::Free { .. } => {
                goal.kind = GoalKind::Conj(Vec::new())
            }
            GoalKind::Call { version, .. } => *version = Version::PLAIN,
            GoalKind::Construct {
                placement: placement @ (Placement::Reuse(_) | Placement::Existing(_)),
                ..
            } => {
                *placement = Placement::Heap;
            }
            _ => {}
        }
    });
    code.number_points();
}

fn is_pragma(goal: &Goal) -> bool {
    matches!(goal.kind, GoalKind::Reuse { .. } | GoalKind::Free { .. })
}
