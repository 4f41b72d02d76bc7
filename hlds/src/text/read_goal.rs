//! Reads goals.
//!
//! A *branch* is the goals, with commas between them, that follow `:-`, `then`, `;` and the like.
//! One goal stands for itself, and several for their conjunction, whose span is the one written
//! before them or else the first goal's. Any other conjunction has parentheses of its own.

use super::lexer::Kind;
use super::parser::{Parsed, Parser};
use super::spelling::is_goal_word;
use crate::validate::limits::{MAX_NESTING, nested_too_deeply};
use crate::{
    CallTokens, Case, Goal, GoalKind, Placement, Point, PredKind, PredName, ProcName, ScopeKind,
    Span, TokenId, TraceGuard, VarId, Version,
};

/// The goals of a branch, before it is known whether parentheses hold them.
struct Sequence {
    at: Span,
    span: Option<Span>,
    goals: Vec<Goal>,
}

impl Parser<'_> {
    /// Makes a goal. Until the procedure is complete, the goal's point is an index into the scope's
    /// table of positions in the file.
    fn placed(&mut self, kind: GoalKind, span: Span, at: Span) -> Goal {
        let point = Point(self.scope.goals.len() as u32);
        self.scope.goals.push(at);
        Goal { kind, span, point, tokens: None }
    }

    fn deeper(&self, depth: u32) -> Parsed<u32> {
        if depth < MAX_NESTING {
            Ok(depth + 1)
        } else {
            Err(self.error(self.token.at, nested_too_deeply()))
        }
    }

    fn sequence(&mut self, depth: u32) -> Parsed<Sequence> {
        let span = self.written_span()?;
        let at = self.token.at;
        Ok(Sequence { at, span, goals: self.commas(|parser| parser.goal(depth))? })
    }

    fn join(&mut self, Sequence { at, span, mut goals }: Sequence) -> Goal {
        if goals.len() == 1 && span.is_none() {
            return goals.remove(0);
        }
        let span = span.unwrap_or(goals[0].span);
        self.placed(GoalKind::Conj(goals), span, at)
    }

    pub(super) fn branch(&mut self, depth: u32) -> Parsed<Goal> {
        self.sequence(depth).map(|sequence| self.join(sequence))
    }

    /// A branch and the word that ends it.
    fn branch_until(&mut self, closer: &str, depth: u32) -> Parsed<Box<Goal>> {
        let goal = Box::new(self.branch(depth)?);
        self.close(closer)?;
        Ok(goal)
    }

    fn goal(&mut self, depth: u32) -> Parsed<Goal> {
        let at = self.token.at;
        let depth = self.deeper(depth)?;
        if self.eat("(") {
            if self.eat("if") {
                self.if_then_else(at, depth)
            } else if self.eat("switch") {
                self.switch(at, depth)
            } else if self.eat("try") {
                self.try_goal(at, depth)
            } else {
                self.group(at, depth)
            }
        } else if matches!(self.token.text, "not" | "commit" | "trace") {
            self.wrapped(at, depth)
        } else {
            let kind = self.simple_goal()?;
            let is_call = matches!(kind, GoalKind::Call { .. });
            let tokens = if is_call { self.call_tokens()? } else { None };
            let span = self.span(at)?;
            Ok(Goal { tokens, ..self.placed(kind, span, at) })
        }
    }

    /// `passing($0, _) receiving($1)`, of which either part may be left out.
    #[inline(never)]
    fn call_tokens(&mut self) -> Parsed<Option<Box<CallTokens>>> {
        let mut list = |word| {
            let item =
                |parser: &mut Self| (!parser.eat("_")).then(|| parser.reuse_token()).transpose();
            self.eat(word).then(|| self.arguments(item)).transpose()
        };
        let passed = list("passing")?;
        let received = list("receiving")?;
        Ok((passed.is_some() || received.is_some()).then(|| {
            let [passed, received] = [passed, received].map(Option::unwrap_or_default);
            Box::new(CallTokens { passed, received })
        }))
    }

    /// A conjunction, a disjunction or a parallel conjunction. A lone branch is followed by its
    /// separator, and `( & )` has no branch.
    fn group(&mut self, at: Span, depth: u32) -> Parsed<Goal> {
        let span = self.span(at)?;
        if self.eat("&") {
            self.expect(")")?;
            return Ok(self.placed(GoalKind::Parallel(Vec::new()), span, at));
        }
        let first = self.sequence(depth)?;
        if self.eat(")") {
            return Ok(self.placed(GoalKind::Conj(first.goals), span, at));
        }
        let (separator, expected, kind): (_, _, fn(_) -> _) = match self.token.is("&") {
            true => ("&", "`,`, `&` or `)`", GoalKind::Parallel),
            false => (";", "`,`, `;` or `)`", GoalKind::Disj),
        };
        let mut branches = vec![self.join(first)];
        while self.eat(separator) && !self.token.is(")") {
            branches.push(self.branch(depth)?);
        }
        self.require(expected, |token| token.is(")").then_some(()))?;
        Ok(self.placed(kind(branches), span, at))
    }

    fn if_then_else(&mut self, at: Span, depth: u32) -> Parsed<Goal> {
        let span = self.span(at)?;
        let cond = self.branch_until("then", depth)?;
        let then = self.branch_until("else", depth)?;
        let next = self.token.at;
        let otherwise = if self.eat("if") {
            Box::new(self.if_then_else(next, self.deeper(depth)?)?)
        } else {
            self.branch_until(")", depth)?
        };
        Ok(self.placed(GoalKind::IfThenElse { cond, then, otherwise }, span, at))
    }

    fn switch(&mut self, at: Span, depth: u32) -> Parsed<Goal> {
        let var = self.var()?;
        let span = self.span(at)?;
        let mut cases = Vec::new();
        while self.eat("case") {
            let functors = self.items_until("->", Self::functor)?;
            cases.push(Case::new(functors, self.branch(depth)?));
        }
        let what = if cases.is_empty() { "`case` or `)`" } else { "`,`, `case` or `)`" };
        self.require(what, |token| token.is(")").then_some(()))?;
        Ok(self.placed(GoalKind::Switch { var, cases }, span, at))
    }

    fn try_goal(&mut self, at: Span, depth: u32) -> Parsed<Goal> {
        let span = self.span(at)?;
        let body = self.branch_until("then", depth)?;
        let then = self.branch_until("else", depth)?;
        let otherwise = self.branch_until("catch", depth)?;
        let exception = self.var()?;
        self.expect("->")?;
        let handler = self.branch_until(")", depth)?;
        Ok(self.placed(GoalKind::Try { body, then, otherwise, exception, handler }, span, at))
    }

    /// A negation, a commit or a trace goal.
    fn wrapped(&mut self, at: Span, depth: u32) -> Parsed<Goal> {
        let scope = match self.advance().text {
            "not" => None,
            "commit" => Some(ScopeKind::Commit),
            _ if self.eat("if") => Some(ScopeKind::Trace(self.guard(depth)?)),
            _ => Some(ScopeKind::Trace(TraceGuard::All(Vec::new()))),
        };
        self.expect("(")?;
        let span = self.span(at)?;
        let goal = self.branch_until(")", depth)?;
        let kind = match scope {
            Some(kind) => GoalKind::Scope { kind, goal },
            None => GoalKind::Not(goal),
        };
        Ok(self.placed(kind, span, at))
    }

    fn guard(&mut self, depth: u32) -> Parsed<TraceGuard> {
        let depth = self.deeper(depth)?;
        let inner = |parser: &mut Self| parser.guard(depth);
        Ok(if self.eat("flag") {
            TraceGuard::Flag(self.parenthesised(Self::string)?)
        } else if self.eat("env") {
            TraceGuard::Env(self.parenthesised(Self::string)?)
        } else if self.eat("not") {
            TraceGuard::Not(Box::new(self.parenthesised(inner)?))
        } else if self.eat("all") {
            TraceGuard::All(self.arguments(inner)?)
        } else if self.eat("any") {
            TraceGuard::Any(self.arguments(inner)?)
        } else {
            return Err(self.expected("`flag`, `env`, `not`, `all` or `any`"));
        })
    }

    pub(super) fn var(&mut self) -> Parsed<VarId> {
        let token = self.token;
        let var = match token.kind {
            Kind::VarNumber(number) => VarId(number),
            Kind::Var(_) => *self.scope.vars.get(token.text).ok_or_else(|| {
                let message = format!("`{}` is not a parameter and is not in `vars`", token.text);
                self.error(token.at, message)
            })?,
            _ => return Err(self.expected("a variable")),
        };
        self.advance();
        Ok(var)
    }

    pub(super) fn reuse_token(&mut self) -> Parsed<TokenId> {
        self.require("a token such as `$0`", |token| match token.kind {
            Kind::ReuseToken(number) => Some(TokenId(number)),
            _ => None,
        })
    }

    /// A goal with no goal inside it. Kept out of the frames of the recursive rules.
    #[inline(never)]
    fn simple_goal(&mut self) -> Parsed<GoalKind> {
        if let Kind::Var(_) | Kind::VarNumber(_) = self.token.kind {
            self.unification()
        } else if self.eat("true") {
            Ok(GoalKind::Conj(Vec::new()))
        } else if self.eat("fail") {
            Ok(GoalKind::Disj(Vec::new()))
        } else if self.eat("reuse") {
            let cell = self.parenthesised(Self::var)?;
            self.expect("as")?;
            Ok(GoalKind::Reuse { cell, token: self.reuse_token()? })
        } else if self.eat("free") {
            Ok(GoalKind::Free { cell: self.parenthesised(Self::var)? })
        } else if self.eat("call") {
            self.closure_call()
        } else if self.eat("func") {
            self.call(PredKind::Func, None)
        } else if is_goal_word(self.token.text)
            || !matches!(self.token.kind, Kind::Word | Kind::Quoted(_) | Kind::Qualifier(_))
        {
            Err(self.expected("a goal"))
        } else {
            self.call(PredKind::Pred, None)
        }
    }

    /// A goal that starts with a variable.
    fn unification(&mut self) -> Parsed<GoalKind> {
        let var = self.var()?;
        if self.eat("==") {
            Ok(GoalKind::Test { left: var, right: self.var()? })
        } else if self.eat(":=") {
            Ok(if self.eat("cast") {
                GoalKind::Cast { to: var, from: self.parenthesised(Self::var)? }
            } else {
                GoalKind::Assign { to: var, from: self.var()? }
            })
        } else if self.eat("=>") {
            if self.token.is("open") && self.following.is("closure") {
                self.advance();
                self.advance();
                let (proc, captured) = self.closure()?;
                return Ok(GoalKind::OpenClosure { var, proc, captured });
            }
            let (functor, args) = self.term(Self::var)?;
            Ok(GoalKind::Deconstruct { var, functor, args })
        } else if self.eat("<=") {
            self.construction(var)
        } else if self.eat("=") {
            self.call(PredKind::Func, Some(var)).map_err(|mut fault| {
                let note = "`=` calls a function; the unifications are `==`, `:=`, `<=` and `=>`";
                fault.notes.push(note.to_owned());
                fault
            })
        } else {
            Err(self.expected("`==`, `:=`, `<=`, `=>` or `=`"))
        }
    }

    /// What follows the word `closure`: a procedure and the captured variables.
    fn closure(&mut self) -> Parsed<(ProcName, Vec<VarId>)> {
        self.expect("(")?;
        let proc = self.proc_name()?;
        let captured = if self.eat(",") { self.commas(Self::var)? } else { Vec::new() };
        self.close(")")?;
        Ok((proc, captured))
    }

    fn construction(&mut self, var: VarId) -> Parsed<GoalKind> {
        if self.eat("closure") {
            let (proc, captured) = self.closure()?;
            return Ok(GoalKind::Closure { var, proc, captured });
        }
        let (functor, args) = self.term(Self::var)?;
        let placement = if self.eat("static") {
            Placement::Static
        } else if self.eat("in") {
            Placement::Reuse(self.reuse_token()?)
        } else if self.eat("as") {
            Placement::Existing(self.var()?)
        } else if self.eat("elided") {
            Placement::Elided
        } else {
            Placement::Heap
        };
        Ok(GoalKind::Construct { var, functor, args, placement })
    }

    fn call(&mut self, kind: PredKind, result: Option<VarId>) -> Parsed<GoalKind> {
        let (module, name) = self.qualified("a procedure's name")?;
        let arity = self.number_after("/")?;
        let mut args = self.arguments(Self::var)?;
        let pred = PredName::new(kind, module, name, arity.unwrap_or(args.len() as u32));
        args.extend(result);
        let proc = pred.mode(self.number_after("mode")?.unwrap_or(0));
        let version = Version(self.number_after("version")?.unwrap_or(0));
        Ok(GoalKind::Call { proc, version, args })
    }

    /// `call P(in X, out Y) is det`, or `call P(X, Y) modes(in, out) is det`.
    fn closure_call(&mut self) -> Parsed<GoalKind> {
        let closure = self.var()?;
        let mut modes = Vec::new();
        let args = self.arguments(|parser| {
            if parser.token.kind == Kind::Word {
                modes.push(parser.mode()?);
            }
            parser.var()
        })?;
        if modes.is_empty() && self.eat("modes") {
            modes = self.arguments(Self::mode)?;
        }
        Ok(GoalKind::CallClosure { closure, args, modes, determinism: self.determinism()? })
    }
}
