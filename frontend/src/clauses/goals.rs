//! Goals, in both notations.

use ctgc_hlds::{Determinism, Span};

use super::state::{Branch, dcg_state, expand_pairs};
use super::{Atom, Flattener, Goal, Notation};
use crate::fault::{Fault, Result};
use crate::goal::{Kind, Purity, ScopeKind};
use crate::syntax::{Term, TermKind};

/// The condition and branches of either form of if-then-else.
pub(super) fn conditional(term: &Term) -> Option<[&Term; 3]> {
    let (test, otherwise) = match term.shape() {
        (";", [test, otherwise]) if test.syntax_name() == "->" => (test, otherwise),
        ("else", [left, otherwise]) => match left.shape() {
            ("if", [test]) if test.syntax_name() == "then" => (test, otherwise),
            _ => return None,
        },
        _ => return None,
    };
    let [cond, then] = test.syntax_args() else { return None };
    Some([cond, then, otherwise])
}

fn negate(goal: Term) -> Term {
    match goal.shape() {
        ("not" | "\\+", [inner]) => inner.clone(),
        _ => Term::apply("not", vec![goal.clone()], goal.span),
    }
}

fn implication(premise: &Term, conclusion: &Term) -> Term {
    negate(Term::apply(",", vec![premise.clone(), negate(conclusion.clone())], premise.span))
}

/// The expansion of an implication or an `all` goal into negations; `None` for other goals.
fn abbreviation(term: &Term) -> Option<Term> {
    let apply = |name, args| Term::apply(name, args, term.span);
    Some(match term.shape() {
        ("=>", [premise, conclusion]) | ("<=", [conclusion, premise]) => {
            implication(premise, conclusion)
        }
        ("all", [vars, goal]) => {
            let goal = abbreviation(goal).unwrap_or_else(|| goal.clone());
            negate(apply("some", vec![vars.clone(), negate(goal)]))
        }
        _ => return None,
    })
}

/// The unification that an update of a state variable's field, or a DCG primitive, stands for.
fn state_unification(term: &Term, notation: Notation) -> Option<[Term; 2]> {
    let apply = |name, args| Term::apply(name, args, term.span);
    let field = |state, fields: &Term| apply("^", vec![state, fields.clone()]);
    let current = || dcg_state("!.", term.span);
    let next = || dcg_state("!:", term.span);
    Some(match (term.shape(), notation) {
        ((":=", [target, value]), _) => {
            let (state, fields) = match (target.shape(), notation) {
                (("^", [record, fields]), _) if let ("!", state @ [_]) = record.shape() => {
                    (state.to_vec(), fields)
                }
                (("^", [fields]), Notation::Dcg) => (vec![Term::variable("", term.span)], fields),
                _ => return None,
            };
            let updated =
                apply(":=", vec![field(apply("!.", state.clone()), fields), value.clone()]);
            [apply("!:", state), updated]
        }
        (_, Notation::Plain) => return None,
        (("=", [value]), _) => [value.clone(), current()],
        ((":=", [value]), _) => [next(), value.clone()],
        (("=^", [value, fields]), _) => [value.clone(), field(current(), fields)],
        (("[]", []), _) => [next(), current()],
        _ => {
            let items = term.elements()?.iter().cloned().chain([next()]).collect();
            [current(), Term { kind: TermKind::List(items), span: term.span }]
        }
    })
}

impl Flattener<'_> {
    /// Adds the conjuncts of `term` to `out`.
    pub(super) fn goal(
        &mut self,
        term: &Term,
        notation: Notation,
        out: &mut Vec<Goal>,
    ) -> Result<()> {
        self.nested(term.span, |this| {
            let mut pending = vec![term];
            while let Some(term) = pending.pop() {
                match term.shape() {
                    (",", [first, rest]) => pending.extend([rest, first]),
                    _ => this.conjunct(term, notation, out)?,
                }
            }
            Ok(())
        })
    }

    pub(super) fn conjunction(&mut self, term: &Term, notation: Notation) -> Result<Goal> {
        let mut goals = Vec::new();
        self.goal(term, notation, &mut goals)?;
        Ok(Goal::conj(goals, term.span))
    }

    fn conjunct(&mut self, term: &Term, notation: Notation, out: &mut Vec<Goal>) -> Result<()> {
        let span = term.span;
        if let Some([cond, then, otherwise]) = conditional(term) {
            let arm = |this: &mut Self, arm: &Term, out: &mut _| this.goal(arm, notation, out);
            out.push(self.if_then_else([cond, then, otherwise], notation, span, arm)?);
            return Ok(());
        }
        if let Some(expanded) = abbreviation(term) {
            return self.goal(&expanded, notation, out);
        }
        if let Some([left, right]) = state_unification(term, notation) {
            return self.unification(&left, &right, span, out);
        }
        let mut scope = |scope, goal| {
            Ok::<_, Fault>(Kind::Scope(scope, Box::new(self.conjunction(goal, notation)?)))
        };
        let kind = match (term.shape(), notation) {
            (("true", []), Notation::Plain) | (("event", [_]), _) => return Ok(()),
            (("fail" | "false", []), Notation::Plain) => Kind::Disj(Vec::new()),
            (("{}", goals), Notation::Dcg) => {
                return goals.iter().try_for_each(|goal| self.goal(goal, Notation::Plain, out));
            }
            (("=", [left, right]), Notation::Plain) => {
                return self.unification(left, right, span, out);
            }
            (("\\=", [left, right]), Notation::Plain) => {
                let mut goals = Vec::new();
                self.unification(left, right, span, &mut goals)?;
                Kind::Not(Box::new(Goal::conj(goals, span)))
            }
            (("<=>", [one, other]), _) => {
                // Each direction has its own copy of the variables that occur nowhere else.
                self.names.enter_branches();
                self.goal(&implication(one, other), notation, out)?;
                self.names.next_branch();
                self.goal(&implication(other, one), notation, out)?;
                self.names.leave_branches();
                return Ok(());
            }
            (("not" | "\\+", [goal]), _) => {
                Kind::Not(Box::new(self.isolated(|this| this.conjunction(goal, notation))?))
            }
            ((";", [_, _]), _) => self.disjunction(term, notation)?,
            (("&", [_, _]), _) => {
                let conjuncts = term.operands("&").into_iter();
                let conjuncts = conjuncts.map(|conjunct| self.conjunction(conjunct, notation));
                let all = Goal::conj(conjuncts.collect::<Result<_>>()?, span);
                Kind::Scope(ScopeKind::Parallel, Box::new(all))
            }
            (("some", [vars, goal]), _) => {
                self.quantified(vars, |this| this.conjunction(goal, notation))?.kind
            }
            ((marker @ ("impure" | "semipure"), [goal]), _) => {
                let start = out.len();
                self.goal(goal, notation, out)?;
                if marker == "impure" {
                    out[start..].iter_mut().for_each(|goal| goal.purity = Purity::Impure);
                }
                return Ok(());
            }
            (("promise_pure" | "promise_semipure", [goal]), _) => {
                scope(ScopeKind::PromisePure, goal)?
            }
            (("promise_impure", [goal]), _) => {
                out.push(Goal { purity: Purity::Impure, ..self.conjunction(goal, notation)? });
                return Ok(());
            }
            (("promise_equivalent_solutions" | "arbitrary", [_, goal]), _) => {
                scope(ScopeKind::OneSolution, goal)?
            }
            ((name, [goal]), _) if let Some(required) = required_determinism(name) => {
                scope(ScopeKind::Require(required), goal)?
            }
            ((name, [list, goal]), _) if is_advice(name) && list.elements().is_some() => {
                self.conjunction(goal, notation)?.kind
            }
            (("trace", [params, goal]), _) if let Some(params) = params.elements() => {
                self.trace(params, goal, notation)?
            }
            (("catch_any" | "catch" | "else" | "then", [_, _]), _) => {
                self.try_goal(term, notation)?
            }
            (("atomic", [params, _]), _) if params.elements().is_some() => {
                return Err(Fault::unsupported(span, "atomic goals are not supported"));
            }
            (("->", [_, _]) | ("if", [_]), Notation::Dcg) => {
                let operator = if term.syntax_name() == "if" { "else" } else { ";" };
                let nothing = Term::apply("[]", Vec::new(), span);
                return self.goal(
                    &Term::apply(operator, vec![term.clone(), nothing], span),
                    notation,
                    out,
                );
            }
            (("->", [_, _]) | ("if", [_]), _) => {
                return Err(Fault::error(span, "this if-then-else has no else branch"));
            }
            _ => return self.call(term, notation, out),
        };
        out.push(Goal::new(kind, span));
        Ok(())
    }

    fn unification(
        &mut self,
        left: &Term,
        right: &Term,
        span: Span,
        out: &mut Vec<Goal>,
    ) -> Result<()> {
        if let Some(var) = self.variable(left)? {
            self.equate(var, right, out)?;
        } else if let Some(var) = self.variable(right)? {
            self.equate(var, left, out)?;
        } else {
            let left = self.argument(left, out)?;
            let right = self.argument(right, out)?;
            out.push(Goal::atom(Atom::Unify(left, right), span));
        }
        self.advance_states();
        Ok(())
    }

    pub(super) fn call(
        &mut self,
        term: &Term,
        notation: Notation,
        out: &mut Vec<Goal>,
    ) -> Result<()> {
        let closure = term.var().map(|_| Term::apply("call", vec![term.clone()], term.span));
        let term = closure.as_ref().unwrap_or(term);
        let (name, args) =
            term.functor().ok_or_else(|| Fault::error(term.span, "expected a goal"))?;
        let args = expand_pairs(args, notation, term.span);
        if let (("call" | "", [_, ..]), [closure, args @ ..]) = (term.shape(), &args[..]) {
            let closure = self.argument(closure, out)?;
            let args = self.arguments(args, out)?;
            out.push(Goal::atom(Atom::CallClosure(closure, args), term.span));
        } else {
            self.applied(name, &args, term.span, out, Atom::Call)?;
        }
        self.advance_states();
        Ok(())
    }

    fn disjunction(&mut self, term: &Term, notation: Notation) -> Result<Kind<Atom, ()>> {
        let entry = self.states.clone();
        let mut branches = Vec::new();
        let mut pending = vec![term];
        self.names.enter_branches();
        while let Some(term) = pending.pop() {
            match term.shape() {
                (";", [first, rest]) if conditional(term).is_none() => {
                    pending.extend([rest, first])
                }
                _ => {
                    branches
                        .push(self.branch(term.span, |this, out| this.goal(term, notation, out))?);
                    self.next_branch(&entry);
                }
            }
        }
        self.join_branches(&mut branches);
        Ok(Kind::Disj(branches.into_iter().map(Branch::into_goal).collect()))
    }

    /// `arm` reads a branch, which is a goal or an expression. The variables that the condition
    /// quantifies are in scope in the first branch too.
    pub(super) fn if_then_else(
        &mut self,
        [cond, then, otherwise]: [&Term; 3],
        notation: Notation,
        span: Span,
        arm: impl Fn(&mut Self, &Term, &mut Vec<Goal>) -> Result<()>,
    ) -> Result<Goal> {
        let entry = self.states.clone();
        self.names.enter_branches();
        let first = |this: &mut Self, cond| {
            let cond = this.conjunction(cond, notation)?;
            Ok((cond, this.branch(then.span, |this, out| arm(this, then, out))?))
        };
        let (cond, then) = match cond.shape() {
            ("some", [vars, cond]) => self.quantified(vars, |this| first(this, cond))?,
            _ => first(self, cond)?,
        };
        self.next_branch(&entry);
        let otherwise = self.branch(otherwise.span, |this, out| arm(this, otherwise, out))?;
        self.next_branch(&entry);
        let mut branches = [then, otherwise];
        self.join_branches(&mut branches);
        let [then, otherwise] = branches.map(Branch::into_goal);
        Ok(Goal::new(Kind::IfThenElse(Box::new([cond, then, otherwise])), span))
    }

    fn quantified<T>(
        &mut self,
        list: &Term,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let malformed = |term: &Term| Fault::error(term.span, "expected a list of variables");
        let outer = self.states.len();
        let mut names = Vec::new();
        for term in list.elements().ok_or_else(|| malformed(list))? {
            match term.shape() {
                ("!", [var]) => self.declare_state(var.var().ok_or_else(|| malformed(var))?),
                _ => names.push(term.var().ok_or_else(|| malformed(term))?),
            }
        }
        let shadowed = self.names.shadow(names.into_iter());
        let result = work(self);
        self.names.unshadow(shadowed);
        self.states.truncate(outer);
        result
    }
}

fn required_determinism(name: &str) -> Option<Determinism> {
    Determinism::from_name(name.strip_prefix("require_")?)
}

/// Whether a scope of this name only advises the compiler, and does not change what its goal means.
fn is_advice(name: &str) -> bool {
    name.starts_with("require_switch_arms_")
        || matches!(
            name,
            "require_complete_switch"
                | "disable_warning"
                | "disable_warnings"
                | "promise_equivalent_solution_sets"
        )
}
