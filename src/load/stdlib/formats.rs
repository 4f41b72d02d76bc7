//! Calls of `string.format` and `io.format` with a literal template and a literal list.
//!
//! Mercury's compiler turns such a call into one conversion for each value, so the list and its
//! elements never exist. Here they are marked as elided, which keeps them out of the counts and the
//! reports. Mercury's own library also parses the template into terms, so under the machine the call
//! goes to a clause that does not.

use ctgc_hlds::{
    Body, Code, Functor, Goal, GoalKind, Placement, Point, PredKind, PredName, Primitive, Proc,
    ProcName, Symbol, Type, VarId, Variable, Version,
};
use rustc_hash::FxHashSet;

use crate::analysis::Layout;

/// How many strings may be joined by `++` to make a template.
const MAX_JOINED: u32 = 64;

/// `is_library` says whether a module is the standard library's. `machine_clauses` is the module with
/// the machine's clauses for Mercury's `string`, if it has been loaded.
pub(in crate::load) fn compile_literal_formats(
    proc: &mut Proc,
    is_library: impl Fn(Symbol) -> bool,
    machine_clauses: Option<Symbol>,
) {
    let Body::Code(code) = &mut proc.body else { return };
    let is_format =
        |goal: &Goal| template_position(goal).is_some_and(|(module, _)| is_library(module));
    if !code.goal.walk().any(is_format) {
        return;
    }
    let literals = Literals { code, layout: Layout::new(code) };
    let mut calls = FxHashSet::default();
    let mut cells = FxHashSet::default();
    for call in code.goal.walk().filter(|goal| is_format(goal)) {
        if let (GoalKind::Call { args, .. }, Some((_, at))) = (&call.kind, template_position(call))
            && literals.is_string(args[at], MAX_JOINED)
            && let Some(list) = literals.list(args[at + 1])
        {
            calls.insert(call.point);
            cells.extend(list);
        }
    }
    let Code { goal, vars, .. } = code;
    goal.walk_mut(|goal| match &mut goal.kind {
        GoalKind::Construct { placement, .. } if cells.contains(&goal.point) => {
            *placement = Placement::Elided
        }
        GoalKind::Call { .. } if calls.remove(&goal.point) => {
            machine_clauses.inspect(|&module| call_clause(goal, module, vars));
        }
        _ => {}
    });
    code.number_points();
}

/// For a call of `format`, the callee's module and the position of the template, which the list follows.
fn template_position(goal: &Goal) -> Option<(Symbol, usize)> {
    let GoalKind::Call { proc, args, .. } = &goal.kind else { return None };
    let pred = proc.pred();
    match (&*pred.name, &*pred.module, args.len()) {
        ("format", "string", 3) | ("format", "io", 4) => Some((pred.module, 0)),
        ("format", "io", 5) => Some((pred.module, 1)),
        _ => None,
    }
}

/// Makes a call of `format` go to the machine's clause, and write the result if it is `io.format`.
fn call_clause(goal: &mut Goal, module: Symbol, vars: &mut Vec<Variable>) {
    let (Some((callee, at)), GoalKind::Call { args, .. }) = (template_position(goal), &goal.kind)
    else {
        return;
    };
    let call = |module, name, args: Vec<VarId>| {
        let proc: ProcName = PredName::new(PredKind::Pred, module, name, args.len() as u32).mode(0);
        let mut call = Goal::new(GoalKind::Call { proc, version: Version::PLAIN, args }, goal.span);
        call.point = goal.point;
        call
    };
    goal.kind = if &*callee == "string" {
        call(module, "literal_format", args.clone()).kind
    } else {
        let text = VarId(vars.len() as u32);
        vars.push(Variable::new(None, Type::primitive(Primitive::String)));
        let format = call(module, "literal_format", vec![args[at], args[at + 1], text]);
        GoalKind::Conj(vec![
            format,
            call(callee, "write_string", [&args[..at], &[text], &args[at + 2..]].concat()),
        ])
    };
}

struct Literals<'a> {
    code: &'a Code,
    layout: Layout<'a>,
}

impl Literals<'_> {
    /// The one goal that binds the variable, if it is a construction or a call of `++`.
    fn maker(&self, var: VarId) -> Option<&Goal> {
        let mentions = self.layout.mentions(var).iter().map(|&at| self.layout.goal(at));
        let mut makers = mentions.filter(|goal| match &goal.kind {
            GoalKind::Construct { var: bound, .. } | GoalKind::Assign { to: bound, .. } => {
                *bound == var
            }
            GoalKind::Deconstruct { args, .. } => args.contains(&var),
            GoalKind::Call { proc, args, .. } => {
                proc.pred().kind == PredKind::Func && args.last() == Some(&var)
            }
            _ => false,
        });
        makers.next().filter(|_| makers.next().is_none() && !self.code.head.contains(&var))
    }

    fn is_string(&self, var: VarId, budget: u32) -> bool {
        match self.maker(var).map(|goal| &goal.kind) {
            Some(GoalKind::Construct { functor: Functor::String(_), .. }) => true,
            Some(GoalKind::Call { proc, args, .. })
                if budget > 0 && (&*proc.pred().module, &*proc.pred().name) == ("string", "++") =>
            {
                self.is_string(args[0], budget / 2) && self.is_string(args[1], budget - 1)
            }
            _ => false,
        }
    }

    /// The constructions on the heap of a list and of its elements, if the list is written out and
    /// nothing else uses any of them.
    fn list(&self, mut list: VarId) -> Option<Vec<Point>> {
        let mut cells = Vec::new();
        while let Some(fields) = self.term(list, &mut cells)? {
            let &[element, rest] = fields else { return None };
            self.term(element, &mut cells)?;
            list = rest;
        }
        Some(cells)
    }

    /// Adds the construction of `var` to `cells` and gives its fields, unless the term is static.
    fn term(&self, var: VarId, cells: &mut Vec<Point>) -> Option<Option<&[VarId]>> {
        let maker = self.maker(var)?;
        let GoalKind::Construct { args, placement, .. } = &maker.kind else { return None };
        if args.is_empty() || *placement == Placement::Static {
            return Some(None);
        }
        (self.layout.mentions(var).len() == 2).then(|| cells.push(maker.point))?;
        Some(Some(args))
    }
}
