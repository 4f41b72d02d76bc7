//! Words for the variables of a procedure.
//!
//! A variable goes by the name that it has in the clause in question. A variable that the front end
//! made up is described by what it stands for in the source.

use std::cell::{OnceCell, RefCell};
use std::ops::RangeInclusive;
use std::rc::Rc;

use ctgc_hlds::{
    Code, Functor, Goal, GoalKind, Mode, Origin, Point, PredKind, Proc, ProcName, Span, VarId,
};

use super::SourceMap;
use super::clause::{self, Clause, HeadNames};
use crate::analysis::{Layout, Use};

/// How many levels of "the tail of the head of" a description has.
const MAX_FIELDS: usize = 2;
/// How many bindings an unnamed field is followed up, towards the whole term, in search of a name.
const MAX_DEPTH: usize = 32;

/// The lines of one item of the source, and its clause if the lines can be read as one.
struct Item<'a> {
    lines: RangeInclusive<u32>,
    clause: Option<Rc<Clause<'a>>>,
    head: OnceCell<Option<HeadNames>>,
}

/// Names the variables, fields and callees of one procedure, and finds its goals in the source.
pub(crate) struct Names<'a> {
    pub proc: &'a Proc,
    pub code: &'a Code,
    pub layout: Layout<'a>,
    pub source_map: &'a SourceMap<'a>,
    /// The item that was last asked for, kept since the next question is likely to be about it too.
    item: RefCell<Option<Rc<Item<'a>>>>,
}

impl<'a> Names<'a> {
    pub(super) fn new(proc: &'a Proc, code: &'a Code, source_map: &'a SourceMap<'a>) -> Self {
        Self { proc, code, layout: Layout::new(code), source_map, item: RefCell::default() }
    }

    pub fn goal(&self, point: Point) -> &'a Goal {
        self.layout.goal(point)
    }

    pub fn line(&self, point: Point) -> u32 {
        self.goal(point).span.line
    }

    /// Words for a variable that hold for the whole procedure.
    pub fn of(&self, var: VarId) -> String {
        self.describe(var, None)
    }

    /// Words for a variable that suit the goal at `point` and its clause.
    pub fn at(&self, var: VarId, point: Point) -> String {
        self.describe(var, Some(point))
    }

    /// Words for a cell that the goal at `deconstruction` takes apart for the one at `user`.
    pub fn taken_apart(&self, var: VarId, deconstruction: Point, user: Point) -> String {
        self.at(var, self.in_clause_of(deconstruction, user).unwrap_or(user))
    }

    /// `point`, unless it stands in another clause than `other`. Clauses that take an argument
    /// apart alike share one deconstruction, which stands in the first of those clauses.
    pub fn in_clause_of(&self, point: Point, other: Point) -> Option<Point> {
        let item = self.item(self.line(other));
        item.is_none_or(|item| item.lines.contains(&self.line(point))).then_some(point)
    }

    /// The callee as this procedure's module would write it.
    pub fn callee(&self, callee: ProcName) -> String {
        self.source_map.callee_from(callee, self.proc)
    }

    pub fn is_output(&self, var: VarId) -> bool {
        let position = self.code.head.iter().position(|&head| head == var);
        position.is_some_and(|at| self.proc.signature.params[at].mode == Mode::Out)
    }

    /// Whether the variable is bound to a functor without fields, and by no other goal.
    pub fn is_constant(&self, var: VarId) -> bool {
        let builds = |at: &Point| match &self.goal(*at).kind {
            GoalKind::Construct { var: own, args, .. } => *own == var && args.is_empty(),
            _ => false,
        };
        let mentions = self.layout.mentions(var);
        let (binder, users) = (mentions.first(), mentions.get(1..).unwrap_or_default());
        binder.is_some_and(|binder| {
            builds(binder)
                && users.iter().all(|&at| self.layout.leads_to(*binder, at, Use::Forward))
        })
    }

    /// "argument 2" or "the result", if the variable is an argument of the procedure as it was
    /// written.
    pub fn as_argument(&self, var: VarId) -> Option<String> {
        let original = self.source_map.original(self.proc);
        let (at, count) = self.position(var)?;
        let is_result = original.name.pred().kind == PredKind::Func && at + 1 == count;
        // A lambda's first arguments are what it captures, so its numbers are not the source's.
        Some(match (original.origin, is_result) {
            (_, true) => "the result".to_owned(),
            (Origin::Lambda(_), _) => "an argument of the lambda".to_owned(),
            _ => format!("argument {}", at + 1),
        })
    }

    /// Words for field `at` of a term: "the tail", "the name field", "field 2".
    pub fn field(&self, whole: VarId, functor: Functor, at: usize) -> String {
        let constructor = self.source_map.types().constructor(self.code.var(whole).ty, functor);
        match constructor.map(|(_, found)| (found.name.as_str(), found.fields[at].name)) {
            Some((_, Some(name))) => format!("the {name} field"),
            Some(("[|]", _)) => (if at == 0 { "the head" } else { "the tail" }).to_owned(),
            _ => format!("field {}", at + 1),
        }
    }

    /// Where the goal's text has the variable, or else where the goal starts; and how many
    /// characters to mark there.
    pub fn locate(&self, point: Point, var: Option<VarId>) -> (Span, u32) {
        let span = self.goal(point).span;
        let Some(clause) = self.clause(span.line) else { return (span, 1) };
        let text = clause.goal(span.line, span.column);
        let start = text.partition_point(|it| (it.line, it.column) < (span.line, span.column));
        let name = var.and_then(|var| self.spelling(var, Some(point)));
        let around = text[start..].iter().chain(text[..start].iter().rev());
        let mut nearest = clause::own_arguments(&text[start..]).chain(around);
        match nearest.find(|token| name.as_ref().is_some_and(|name| token.is(name))) {
            Some(token) => (Span::new(token.line, token.column), token.width()),
            None => (span, clause::name_width(&text[start..])),
        }
    }

    /// The line on which the goal's text has the variable, or else the goal's first line.
    pub fn line_of_use(&self, var: VarId, point: Point) -> u32 {
        let (span, _) = self.locate(point, Some(var));
        span.line
    }

    /// The variable's position among the arguments as they were written, and the number of those
    /// arguments. A clone keeps the variables of its original, but not its argument list.
    fn position(&self, var: VarId) -> Option<(usize, usize)> {
        let head = &self.source_map.original(self.proc).code().unwrap_or(self.code).head;
        Some((head.iter().position(|&head| head == var)?, head.len()))
    }

    /// The item on `line`, if it can be read as a clause.
    fn item(&self, line: u32) -> Option<Rc<Item<'a>>> {
        let mut last = self.item.borrow_mut();
        if last.as_ref().is_none_or(|item| !item.lines.contains(&line)) {
            let is_mercury = self.source_map.file(self.proc).ends_with(['m', 'M']);
            let text = is_mercury.then(|| self.source_map.text(self.proc))?;
            let lines = text.item(line)?;
            let clause = Clause::new(text, lines.clone()).map(Rc::new);
            *last = Some(Rc::new(Item { lines, clause, head: OnceCell::new() }));
        }
        last.clone().filter(|item| item.clause.is_some())
    }

    fn clause(&self, line: u32) -> Option<Rc<Clause<'a>>> {
        self.item(line)?.clause.clone()
    }

    /// The name of an argument in the clause on `line`. The outer `None` means that the clause's
    /// head cannot be read, and the inner that the argument is not a variable there.
    fn in_head(&self, line: u32, (at, count): (usize, usize)) -> Option<Option<String>> {
        let item = self.item(line)?;
        let pred = self.source_map.original(self.proc).name.pred();
        let head = item.head.get_or_init(|| item.clause.as_ref()?.head(&pred.name, count));
        Some(head.as_ref()?[at].clone())
    }

    /// The variable's name in the clause of `point`; `None` if the source gives it no name there.
    fn spelling(&self, var: VarId, point: Option<Point>) -> Option<String> {
        let name = self.code.var(var).name;
        let position = self.position(var);
        let given = || name.map(|it| it.as_str().to_owned());
        let goal = point.filter(|_| name.is_some() || position.is_some()).map(|at| self.goal(at));
        let Some((goal, clause)) = goal.and_then(|it| Some((it, self.clause(it.span.line)?)))
        else {
            return given();
        };
        let name = position
            .and_then(|position| self.in_head(goal.span.line, position))
            .unwrap_or_else(given)?;
        let text = match goal.vars().contains(&var) {
            true => clause.goal(goal.span.line, goal.span.column),
            false => &clause.tokens,
        };
        let is_in_goal = |name: &String| text.iter().any(|token| token.is(name));
        if is_in_goal(&name) {
            return Some(name);
        }
        // Alternatives that take one term apart share the variables of its fields, under one name.
        let first = self.layout.mentions(var).first().map(|&at| &self.goal(at).kind);
        let is_field =
            matches!(first, Some(GoalKind::Deconstruct { args, .. }) if args.contains(&var));
        let copy = clause.copies(&name).into_iter().find(is_in_goal);
        copy.or((!is_field || position.is_some()).then_some(name))
    }

    /// The variable's name, or else the fields that lead to it from a term that has a name or a
    /// maker.
    fn describe(&self, var: VarId, point: Option<Point>) -> String {
        let mut var = var;
        let mut point = point;
        let mut fields = Vec::new();
        let whole = loop {
            if let Some(name) = self.spelling(var, point).or_else(|| self.as_argument(var)) {
                break name;
            }
            let Some(&binder) = self.layout.mentions(var).first() else {
                break "an unnamed term".to_owned();
            };
            let next = point.map(|point| self.in_clause_of(binder, point).unwrap_or(point));
            if fields.len() > MAX_DEPTH {
                break format!("a term of line {}", self.line(binder));
            }
            (var, point) = match &self.goal(binder).kind {
                GoalKind::Assign { to, from } | GoalKind::Cast { to, from } if *to == var => {
                    (*from, next)
                }
                GoalKind::Deconstruct { var: whole, functor, args } if *whole != var => {
                    let at = args.iter().position(|&arg| arg == var).unwrap_or_default();
                    fields.push((*whole, *functor, at));
                    (*whole, next)
                }
                _ => break self.made_by(self.goal(binder)),
            };
        };
        if fields.is_empty() {
            return whole;
        }
        if fields.len() > MAX_FIELDS {
            return format!("a part of {whole}");
        }
        let fields =
            fields.into_iter().map(|(of, functor, at)| self.field(of, functor, at) + " of ");
        fields.collect::<String>() + &whole
    }

    /// Words for the unnamed term that `goal` binds.
    fn made_by(&self, goal: &Goal) -> String {
        let line = goal.span.line;
        match &goal.kind {
            GoalKind::Construct { functor: Functor::Named(name, 0), .. } => {
                format!("the constant {name}")
            }
            GoalKind::Construct { functor, .. } => format!("the {functor} term of line {line}"),
            GoalKind::Closure { .. } => format!("the closure of line {line}"),
            GoalKind::Call { proc, .. } => {
                format!("the result of {} at line {line}", self.callee(*proc))
            }
            GoalKind::CallClosure { .. } => format!("the result of the call at line {line}"),
            GoalKind::Try { .. } => format!("what is caught at line {line}"),
            _ => format!("a term of line {line}"),
        }
    }
}
