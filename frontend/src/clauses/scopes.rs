//! Try goals and trace goals.

use ctgc_hlds::{Functor, Span, Symbol, TraceGuard, VarId};

use super::state::Branch;
use super::{Atom, Flattener, Goal, Notation, TermPosition};
use crate::fault::{Fault, Result};
use crate::goal::{Kind, ScopeKind};
use crate::syntax::{Name, Term};

/// Takes the right operand off `term`, if its operator is `operator`.
fn take_right_operand<'a>(term: &mut &'a Term, operator: &str) -> Option<&'a Term> {
    let (name, [left, right]) = term.shape() else { return None };
    (name == operator).then(|| {
        *term = left;
        right
    })
}

fn handler_parts(term: &Term) -> Result<(&Term, &Term)> {
    match term.shape() {
        ("->", [pattern, goal]) => Ok((pattern, goal)),
        _ => Err(Fault::error(term.span, "expected `Pattern -> Goal`")),
    }
}

fn guard(term: &Term) -> Result<TraceGuard> {
    let all = |terms: &[Term]| terms.iter().map(guard).collect::<Result<_>>();
    Ok(match term.shape() {
        ("and", both) => TraceGuard::All(all(both)?),
        ("or", both) => TraceGuard::Any(all(both)?),
        ("not", [inner]) => TraceGuard::Not(Box::new(guard(inner)?)),
        ("flag", [name]) if let Some(Functor::String(name)) = name.literal() => {
            TraceGuard::Flag(name)
        }
        ("env", [name]) if let Some(Functor::String(name)) = name.literal() => {
            TraceGuard::Env(name)
        }
        ("grade" | "tracelevel", [_]) => TraceGuard::Flag(Symbol::new(&term.to_string())),
        _ => return Err(Fault::error(term.span, "expected a condition of a trace goal")),
    })
}

impl Flattener<'_> {
    pub(super) fn try_goal(&mut self, whole: &Term, notation: Notation) -> Result<Kind<Atom, ()>> {
        let mut term = whole;
        let span = whole.span;
        let catch_any = take_right_operand(&mut term, "catch_any");
        let catches = take_right_operand(&mut term, "catch")
            .map(|it| it.operands("catch"))
            .unwrap_or_default();
        let otherwise = take_right_operand(&mut term, "else");
        let then = take_right_operand(&mut term, "then");
        let (("try", [_, body]), Some(then)) = (term.shape(), then) else {
            return Err(Fault::error(span, "expected `if` or `try` before this"));
        };

        let entry = self.states.clone();
        self.names.enter_branches();
        let body = self.conjunction(body, notation)?;
        let then = self.branch(then.span, |this, out| this.goal(then, notation, out))?;
        self.next_branch(&entry);
        let otherwise = self.branch(span, |this, out| {
            out.extend(otherwise.is_none().then(|| Goal::new(Kind::Disj(Vec::new()), span)));
            otherwise.map_or(Ok(()), |goal| this.goal(goal, notation, out))
        })?;
        self.next_branch(&entry);
        let exception = self.vars.fresh(None);
        let handler = self.branch(span, |this, out| {
            this.handler(exception, &catches, catch_any, (notation, span), out)
        })?;
        self.next_branch(&entry);
        let mut branches = [then, otherwise, handler];
        self.join_branches(&mut branches);
        let [then, otherwise, handler] = branches.map(Branch::into_goal);
        Ok(Kind::Try(exception, Box::new([body, then, otherwise, handler])))
    }

    /// Tries the patterns in turn, and rethrows the exception if there is no `catch_any`.
    fn handler(
        &mut self,
        exception: VarId,
        catches: &[&Term],
        catch_any: Option<&Term>,
        (notation, span): (Notation, Span),
        out: &mut Vec<Goal>,
    ) -> Result<()> {
        let value = self.vars.fresh(None);
        let Some((first, rest)) = catches.split_first() else {
            let unwrap =
                self.application(Name::qualified("univ", "univ_value"), vec![exception], 0);
            out.push(Goal::atom(Atom::Apply(value, unwrap, TermPosition::Equation), span));
            if let Some((var, goal)) = catch_any.map(handler_parts).transpose()? {
                self.equate(value, var, out)?;
                return self.goal(goal, notation, out);
            }
            let throw = self.application(Name::qualified("exception", "throw"), vec![value], 0);
            out.push(Goal::atom(Atom::Call(throw), span));
            return Ok(());
        };

        let (pattern, goal) = handler_parts(first)?;
        let entry = self.states.clone();
        self.names.enter_branches();
        let test =
            self.application(Name::qualified("univ", "univ_to_type"), vec![exception, value], 0);
        let mut cond = vec![Goal::atom(Atom::Call(test), pattern.span)];
        self.equate(value, pattern, &mut cond)?;
        let then = self.branch(goal.span, |this, out| this.goal(goal, notation, out))?;
        self.next_branch(&entry);
        let otherwise = self.branch(span, |this, out| {
            this.nested(span, |this| {
                this.handler(exception, rest, catch_any, (notation, span), out)
            })
        })?;
        self.next_branch(&entry);
        let mut branches = [then, otherwise];
        self.join_branches(&mut branches);
        let [then, otherwise] = branches.map(Branch::into_goal);
        let parts = Box::new([Goal::conj(cond, pattern.span), then, otherwise]);
        out.push(Goal::new(Kind::IfThenElse(parts), first.span));
        Ok(())
    }

    pub(super) fn trace(
        &mut self,
        params: &[Term],
        goal: &Term,
        notation: Notation,
    ) -> Result<Kind<Atom, ()>> {
        self.isolated(|this| {
            let mut guards = Vec::new();
            let mut goals = Vec::new();
            let mut stores = Vec::new();
            for param in params {
                let malformed = || Fault::error(param.span, "expected a parameter of a trace goal");
                let (mutable, state) = match param.shape() {
                    ("compile_time" | "compiletime" | "run_time" | "runtime", [condition]) => {
                        guards.push(guard(condition)?);
                        continue;
                    }
                    ("io", [state]) => (None, state),
                    ("state", [name, state]) => (Some(name.atom().ok_or_else(malformed)?), state),
                    _ => return Err(malformed()),
                };
                let ("!", [var]) = state.shape() else { return Err(malformed()) };
                this.declare_state(var.var().ok_or_else(malformed)?);
                let version = |operator| Term::apply(operator, vec![var.clone()], param.span);
                if let Some(name) = mutable {
                    let access = |verb, operator| {
                        let name = name.with_base(&format!("{verb}_{}", name.base));
                        Term::new(name, vec![version(operator)], param.span)
                    };
                    this.call(&access("get", "!:"), Notation::Plain, &mut goals)?;
                    stores.push(access("set", "!."));
                } else if let Some(io) = this.variable(&version("!."))? {
                    goals.push(Goal::atom(Atom::IoState(io), param.span));
                }
            }
            // As with lambda expressions, sharing a name does not link two trace goals.
            this.names.enter_lambda();
            this.goal(goal, notation, &mut goals)?;
            this.names.leave_lambda();
            stores.iter().try_for_each(|store| this.call(store, Notation::Plain, &mut goals))?;
            let guard = match <[_; 1]>::try_from(guards) {
                Ok([only]) => only,
                Err(guards) => TraceGuard::All(guards),
            };
            Ok(Kind::Scope(ScopeKind::Trace(guard), Box::new(Goal::conj(goals, goal.span))))
        })
    }
}
