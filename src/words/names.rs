//! Words for the variables of a procedure.
//!
//! A variable has the name that it has in the clause at hand. One that the front end made up is
//! described by what it stands for in the source.

use std::cell::RefCell;
use std::rc::Rc;

use ctgc_hlds::{
    Code, Functor, Goal, GoalKind, Mode, Origin, Point, PredKind, Proc, ProcName, VarId,
};

use super::clause::Clause;
use super::{Layout, Written};

/// How many levels of "the tail of the head of" a description has.
const MAX_DEPTH: u32 = 2;

pub(crate) struct Names<'a> {
    pub proc: &'a Proc,
    pub code: &'a Code,
    pub layout: Layout<'a>,
    pub written: &'a Written<'a>,
    /// The one that was last asked for.
    clause: RefCell<Option<Rc<Clause<'a>>>>,
}

impl<'a> Names<'a> {
    pub(super) fn new(proc: &'a Proc, code: &'a Code, written: &'a Written<'a>) -> Self {
        Self { proc, code, layout: Layout::new(code), written, clause: RefCell::default() }
    }

    pub fn goal(&self, point: Point) -> &'a Goal {
        self.layout.goal(point)
    }

    pub fn line(&self, point: Point) -> u32 {
        self.goal(point).span.line
    }

    /// Words for a variable that hold for the whole procedure.
    pub fn of(&self, var: VarId) -> String {
        self.describe(var, None, MAX_DEPTH)
    }

    /// Words for a variable that suit the goal at `point` and its clause.
    pub fn at(&self, var: VarId, point: Point) -> String {
        self.describe(var, Some(point), MAX_DEPTH)
    }

    /// The callee as this procedure's module would write it.
    pub fn callee(&self, callee: ProcName) -> String {
        self.written.callee_from(callee, self.proc)
    }

    pub fn is_output(&self, var: VarId) -> bool {
        let position = self.code.head.iter().position(|&head| head == var);
        position.is_some_and(|at| self.proc.signature.params[at].mode == Mode::Out)
    }

    /// "argument 2" or "the result", if the variable is one of the procedure as it was written.
    pub fn as_argument(&self, var: VarId) -> Option<String> {
        let (original, (at, count)) = (self.written.original(self.proc), self.position(var)?);
        let is_result = original.name.pred().kind == PredKind::Func && at + 1 == count;
        // A lambda's first arguments are what it captures, so its numbers are not the source's.
        Some(match (original.origin, is_result) {
            (_, true) => "the result".to_owned(),
            (Origin::Lambda(_), _) => "an argument of the lambda".to_owned(),
            _ => format!("argument {}", at + 1),
        })
    }

    /// "the tail", "the name field", "field 2".
    pub fn field(&self, whole: VarId, functor: Functor, at: usize) -> String {
        let constructor = self.written.types().constructor(self.code.var(whole).ty, functor);
        match constructor.map(|(_, found)| (found.name.as_str(), found.fields[at].name)) {
            Some((_, Some(name))) => format!("the {name} field"),
            Some(("[|]", _)) => (if at == 0 { "the head" } else { "the tail" }).to_owned(),
            _ => format!("field {}", at + 1),
        }
    }

    /// Its place among the arguments as they were written, and their number. A clone keeps the
    /// variables of its original, but not its arguments.
    fn position(&self, var: VarId) -> Option<(usize, usize)> {
        let head = &self.written.original(self.proc).code().unwrap_or(self.code).head;
        Some((head.iter().position(|&head| head == var)?, head.len()))
    }

    fn clause(&self, line: u32) -> Option<Rc<Clause<'a>>> {
        let mut last = self.clause.borrow_mut();
        if last.as_ref().is_none_or(|clause| !clause.lines.contains(&line)) {
            let is_mercury = self.written.file(self.proc).ends_with(".m");
            let lines = is_mercury.then(|| self.written.lines(self.proc))?;
            *last = Clause::around(lines, line).map(Rc::new);
        }
        last.clone()
    }

    /// `None` if the source gives the variable no name there.
    fn spelling(&self, var: VarId, point: Option<Point>) -> Option<String> {
        let (mut name, position) =
            (self.code.var(var).name.map(|it| it.to_string()), self.position(var));
        let goal = point.filter(|_| name.is_some() || position.is_some()).map(|at| self.goal(at));
        let Some((goal, clause)) = goal.and_then(|it| Some((it, self.clause(it.span.line)?)))
        else {
            return name;
        };
        let pred = self.written.original(self.proc).name.pred();
        if let Some((at, count)) = position
            && let Some(head) = clause.head(&pred.name, count)
        {
            name = head[at].map(|variable| variable.name());
        }
        let name = name?;
        let text = clause.goal(goal.span.line, goal.span.column);
        let is_in_goal = |name: &String| text.iter().any(|token| token.is(name));
        if is_in_goal(&name) || !goal.vars().contains(&var) {
            return Some(name);
        }
        Some(clause.copies(&name).into_iter().find(is_in_goal).unwrap_or(name))
    }

    fn describe(&self, var: VarId, point: Option<Point>, depth: u32) -> String {
        if let Some(name) = self.spelling(var, point).or_else(|| self.as_argument(var)) {
            return name;
        }
        let Some(&binder) = self.layout.mentions(var).first() else {
            return "a temporary".to_owned();
        };
        let (line, inner) = (self.line(binder), |var| self.describe(var, Some(binder), depth - 1));
        match &self.goal(binder).kind {
            GoalKind::Assign { from, .. } | GoalKind::Cast { from, .. } if depth > 0 => {
                inner(*from)
            }
            GoalKind::Deconstruct { var: whole, functor, args } if depth > 0 => {
                let at = args.iter().position(|&arg| arg == var).unwrap_or_default();
                format!("{} of {}", self.field(*whole, *functor, at), inner(*whole))
            }
            GoalKind::Construct { functor: Functor::Named(name, 0), .. } => {
                format!("the constant {name}")
            }
            GoalKind::Construct { functor, .. } => format!("the {functor} term of line {line}"),
            GoalKind::Closure { .. } => format!("the closure of line {line}"),
            GoalKind::Call { proc, .. } => {
                format!("the result of {} at line {line}", self.callee(*proc))
            }
            _ => format!("a term of line {line}"),
        }
    }
}
