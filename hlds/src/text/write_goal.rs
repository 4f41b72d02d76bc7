//! Writes goals, one a line. The inverse of [`read_goal`](super::read_goal).

use std::fmt::{self, Display, Write};

use super::spelling::{self, CONS, Names, VarNames, arguments, arity_unless, commas, numbered};
use crate::{
    CallTokens, Functor, Goal, GoalKind, Mode, Placement, PredKind, ScopeKind, Span, TokenId,
    TraceGuard, VarId,
};

/// Deeper goals are indented no further, which keeps the output linear in the number of goals.
const MAX_INDENT: usize = 32;

/// Spans start in this column where the goal leaves room, out of the reader's way.
const SPAN_COLUMN: usize = 64;

/// Writes one line: `text`, then those of `spans` that must be written.
pub(super) fn line(out: &mut String, indent: usize, text: impl Display, spans: LineSpans) {
    let start = out.len();
    let LineSpans { own, conjunction } = spans;
    let own = own.filter(|&span| span != Span::default() || conjunction.is_some());
    // Writing to a string cannot fail.
    let _ = write!(out, "{:1$}{text}", "", 4 * indent.min(MAX_INDENT));
    let mut gap = SPAN_COLUMN.saturating_sub(out[start..].chars().count()).max(2);
    for Span { line, column } in own.into_iter().chain(conjunction) {
        let _ = write!(out, "{:gap$}@{line}:{column}", "");
        gap = 1;
    }
    out.push('\n');
}

/// The spans that may trail a line.
#[derive(Clone, Copy, Default)]
pub(super) struct LineSpans {
    /// The span of the goal or procedure that starts on the line.
    own: Option<Span>,
    /// The span of the conjunction that starts after the line, unless it equals the span of the
    /// conjunction's first goal.
    conjunction: Option<Span>,
}

impl LineSpans {
    pub(super) fn of(span: Span) -> Self {
        Self { own: Some(span), conjunction: None }
    }
}

pub(super) fn mode(mode: Mode) -> &'static str {
    match mode {
        Mode::In => "in",
        Mode::Out => "out",
        Mode::Unused => "unused",
    }
}

/// A functor applied to `args`.
pub(super) fn term<T: Display>(
    functor: Functor,
    args: impl ExactSizeIterator<Item = T> + Clone,
) -> impl Display {
    fmt::from_fn(move |f| {
        let fits = functor.arity() as usize == args.len() && args.len() > 0;
        match functor {
            Functor::Named(name, 2) if fits && &*name == CONS => {
                let mut marks = args.clone().zip(["[", " | "]);
                marks.try_for_each(|(arg, mark)| write!(f, "{mark}{arg}"))?;
                f.write_str("]")
            }
            Functor::Named(name, arity) if args.len() > 0 => write!(
                f,
                "{}{}{}",
                spelling::constructor(&name),
                arity_unless(arity, args.len()),
                arguments(args.clone())
            ),
            Functor::Tuple(_) if fits => write!(f, "{{{}}}", commas(args.clone())),
            _ => write!(f, "{}{}", spelling::functor(functor), arguments(args.clone())),
        }
    })
}

struct Guard<'a>(&'a TraceGuard);

impl Display for Guard<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            TraceGuard::Flag(name) => write!(f, "flag({})", spelling::quoted('"', name)),
            TraceGuard::Env(name) => write!(f, "env({})", spelling::quoted('"', name)),
            TraceGuard::Not(guard) => write!(f, "not({})", Guard(guard)),
            TraceGuard::All(guards) => write!(f, "all({})", commas(guards.iter().map(Guard))),
            TraceGuard::Any(guards) => write!(f, "any({})", commas(guards.iter().map(Guard))),
        }
    }
}

pub(super) struct GoalWriter<'a> {
    pub(super) out: &'a mut String,
    pub(super) names: Names,
    pub(super) vars: &'a VarNames,
}

impl GoalWriter<'_> {
    /// Writes the line `opener`, which starts a goal with the span `own` if there is one, and
    /// `goal` below it, followed by `end`.
    pub(super) fn branch(
        &mut self,
        indent: usize,
        opener: &dyn Display,
        own: Option<Span>,
        goal: &Goal,
        end: &str,
    ) {
        let goals = match &goal.kind {
            GoalKind::Conj(goals) if goals.len() > 1 => goals,
            _ => std::slice::from_ref(goal),
        };
        let conjunction = (goal.span != goals[0].span).then_some(goal.span);
        line(self.out, indent, opener, LineSpans { own, conjunction });
        self.sequence(indent + 1, goals, end);
    }

    fn sequence(&mut self, indent: usize, goals: &[Goal], end: &str) {
        for (position, goal) in goals.iter().enumerate() {
            self.goal(indent, goal, if position + 1 == goals.len() { end } else { "," });
        }
    }

    /// Writes an opening parenthesis and the branches. With fewer than two, a trailing separator
    /// shows the kind of goal.
    fn separated(&mut self, indent: usize, span: Span, branches: &[Goal], separator: &str) {
        match branches.split_first() {
            Some((first, others)) => {
                self.branch(indent, &"(", Some(span), first, "");
                others.iter().for_each(|branch| self.branch(indent, &separator, None, branch, ""));
            }
            None => line(self.out, indent, "(", LineSpans::of(span)),
        }
        if branches.len() < 2 {
            line(self.out, indent, separator, LineSpans::default());
        }
    }

    fn goal(&mut self, indent: usize, goal: &Goal, end: &str) {
        let own = Some(goal.span);
        let vars = self.vars;
        match &goal.kind {
            GoalKind::Conj(goals) if !goals.is_empty() => {
                line(self.out, indent, "(", LineSpans::of(goal.span));
                self.sequence(indent + 1, goals, "");
            }
            GoalKind::Disj(goals) if !goals.is_empty() => {
                self.separated(indent, goal.span, goals, ";");
            }
            GoalKind::Parallel(goals) => self.separated(indent, goal.span, goals, "&"),
            GoalKind::Switch { var, cases } => {
                let opener = format_args!("( switch {}", vars.get(*var));
                line(self.out, indent, opener, LineSpans::of(goal.span));
                for case in cases {
                    let functors = commas(case.functors.iter().copied().map(spelling::functor));
                    self.branch(indent, &format_args!("case {functors} ->"), None, &case.goal, "");
                }
            }
            GoalKind::IfThenElse { .. } => {
                let mut opener = "( if";
                let mut rest = goal;
                while let GoalKind::IfThenElse { cond, then, otherwise } = &rest.kind {
                    self.branch(indent, &opener, Some(rest.span), cond, "");
                    self.branch(indent, &"then", None, then, "");
                    opener = "else if";
                    rest = otherwise;
                }
                self.branch(indent, &"else", None, rest, "");
            }
            GoalKind::Not(goal) => self.branch(indent, &"not (", own, goal, ""),
            GoalKind::Scope { kind, goal } => {
                let opener = match kind {
                    ScopeKind::Commit => "commit (".to_owned(),
                    ScopeKind::Trace(TraceGuard::All(all)) if all.is_empty() => {
                        "trace (".to_owned()
                    }
                    ScopeKind::Trace(guard) => format!("trace if {} (", Guard(guard)),
                };
                self.branch(indent, &opener, own, goal, "");
            }
            GoalKind::Try { body, then, otherwise, exception, handler } => {
                self.branch(indent, &"( try", own, body, "");
                self.branch(indent, &"then", None, then, "");
                self.branch(indent, &"else", None, otherwise, "");
                let opener = format_args!("catch {} ->", vars.get(*exception));
                self.branch(indent, &opener, None, handler, "");
            }
            kind => {
                let names = self.names;
                let text = fmt::from_fn(|f| {
                    simple_goal(f, names, vars, kind)?;
                    goal.tokens.iter().try_for_each(|tokens| call_tokens(f, tokens))
                });
                return line(
                    self.out,
                    indent,
                    format_args!("{text}{end}"),
                    LineSpans::of(goal.span),
                );
            }
        }
        line(self.out, indent, format_args!("){end}"), LineSpans::default());
    }
}

fn call_tokens(f: &mut fmt::Formatter<'_>, tokens: &CallTokens) -> fmt::Result {
    let spell = |token: &Option<TokenId>| token.map_or("_".to_owned(), |it| format!("${}", it.0));
    let CallTokens { passed, received } = tokens;
    if !passed.is_empty() || received.is_empty() {
        write!(f, " passing{}", arguments(passed.iter().map(spell)))?;
    }
    if !received.is_empty() {
        write!(f, " receiving{}", arguments(received.iter().map(spell)))?;
    }
    Ok(())
}

/// Writes a goal that has no goal inside it.
fn simple_goal<'a>(
    f: &mut fmt::Formatter<'_>,
    names: Names,
    vars: &'a VarNames,
    kind: &'a GoalKind,
) -> fmt::Result {
    let spell = |var: &VarId| vars.get(*var);
    let each = |args: &'a [VarId]| args.iter().map(spell);
    match kind {
        GoalKind::Test { left, right } => write!(f, "{} == {}", spell(left), spell(right)),
        GoalKind::Assign { to, from } => write!(f, "{} := {}", spell(to), spell(from)),
        GoalKind::Cast { to, from } => write!(f, "{} := cast({})", spell(to), spell(from)),
        GoalKind::Construct { var, functor, args, placement } => {
            write!(f, "{} <= {}", spell(var), term(*functor, each(args)))?;
            match placement {
                Placement::Heap => Ok(()),
                Placement::Static => f.write_str(" static"),
                Placement::Reuse(token) => write!(f, " in ${}", token.0),
                Placement::Existing(old) => write!(f, " as {}", spell(old)),
                Placement::Elided => f.write_str(" elided"),
            }
        }
        GoalKind::Deconstruct { var, functor, args } => {
            write!(f, "{} => {}", spell(var), term(*functor, each(args)))
        }
        GoalKind::Closure { var, proc, captured }
        | GoalKind::OpenClosure { var, proc, captured } => {
            let arrow = if let GoalKind::Closure { .. } = kind { "<=" } else { "=> open" };
            write!(f, "{} {arrow} closure({}", spell(var), names.proc(*proc))?;
            each(captured).try_for_each(|var| write!(f, ", {var}"))?;
            f.write_char(')')
        }
        GoalKind::Call { proc, version, args } => {
            let args = match (proc.pred().kind, args.split_last()) {
                (PredKind::Pred, _) => args,
                (PredKind::Func, Some((result, args))) => {
                    write!(f, "{} = ", spell(result)).map(|()| args)?
                }
                (PredKind::Func, None) => f.write_str("func ").map(|()| args)?,
            };
            let name = names.pred_name(*proc);
            let arity = arity_unless(proc.pred().arity, args.len());
            let mode = numbered("mode", proc.mode());
            let version = numbered("version", version.0);
            write!(f, "{name}{arity}{}{mode}{version}", arguments(each(args)))
        }
        GoalKind::CallClosure { closure, args, modes, determinism } => {
            let modes = modes.iter().copied().map(mode);
            write!(f, "call {}", spell(closure))?;
            if modes.len() == args.len() {
                let moded = modes.zip(each(args)).map(|(mode, var)| format!("{mode} {var}"));
                write!(f, "{}", arguments(moded))?;
            } else {
                write!(f, "{} modes({})", arguments(each(args)), commas(modes))?;
            }
            write!(f, " is {determinism}")
        }
        GoalKind::Reuse { cell, token } => write!(f, "reuse({}) as ${}", spell(cell), token.0),
        GoalKind::Free { cell } => write!(f, "free({})", spell(cell)),
        GoalKind::Disj(_) => f.write_str("fail"),
        // The only other goal without subgoals is the empty conjunction.
        _ => f.write_str("true"),
    }
}
