//! Expressions. A term's goal comes before the goals of its arguments, so that types flow inwards.

use ctgc_hlds::{Determinism, PredKind, Span, Symbol, VarId};

use super::goals::conditional;
use super::state::dcg_state;
use super::{Application, Atom, Flattener, Goal, Notation, TermPosition};
use crate::fault::{Fault, Result};
use crate::goal::Lambda;
use crate::items::determinism;
use crate::program::{ArgMode, closure_parts};
use crate::syntax::{Name, Term, TermKind};

/// The parts of a lambda expression.
struct LambdaParts<'a> {
    kind: PredKind,
    args: Vec<&'a Term>,
    determinism: Option<&'a Term>,
    body: Option<(&'a Term, Notation)>,
}

fn lambda_parts(term: &Term) -> Option<LambdaParts<'_>> {
    let (mut head, body) = match term.shape() {
        (":-", [head, body]) => (head, Some((body, Notation::Plain))),
        ("-->", [head, body]) => (head, Some((body, Notation::Dcg))),
        ("is" | "=", [_, _]) | ("impure" | "semipure", [_]) => (term, None),
        _ => return None,
    };
    let mut determinism = None;
    loop {
        match head.shape() {
            ("impure" | "semipure", [inner]) => head = inner,
            ("is", [inner, category]) => {
                head = inner;
                determinism = Some(category);
            }
            _ => break,
        }
    }
    let (kind, args) = closure_parts(head)?;
    Some(LambdaParts { kind, args, determinism, body })
}

/// The variables in an argument of a lambda expression, except a variable that is applied as a
/// function, like `F` in `F(X)`.
fn pattern_variables(arg: &Term) -> impl Iterator<Item = Symbol> {
    let mut is_callee = false;
    arg.walk().filter_map(move |term| {
        let was_callee = std::mem::replace(&mut is_callee, term.syntax_name().is_empty());
        term.var().filter(|_| !was_callee)
    })
}

impl Flattener<'_> {
    /// The variable for a term that is used once, as an argument.
    pub(super) fn argument(&mut self, term: &Term, out: &mut Vec<Goal>) -> Result<VarId> {
        self.value(term, TermPosition::Argument, out)
    }

    pub(super) fn arguments(&mut self, terms: &[Term], out: &mut Vec<Goal>) -> Result<Vec<VarId>> {
        terms.iter().map(|term| self.argument(term, out)).collect()
    }

    fn value(&mut self, term: &Term, place: TermPosition, out: &mut Vec<Goal>) -> Result<VarId> {
        if let Some(var) = self.variable(term)? {
            return Ok(var);
        }
        self.nested(term.span, |this| match term.shape() {
            (":" | "with_type", [inner, ty]) => {
                let var = this.value(inner, place, out)?;
                out.push(Goal::atom(Atom::HasType(var, ty.clone()), term.span));
                Ok(var)
            }
            ("@", [left, right]) => {
                let (first, second) =
                    if right.var().is_some() { (right, left) } else { (left, right) };
                let var = this.value(first, TermPosition::Equation, out)?;
                this.equate(var, second, out).map(|()| var)
            }
            _ => {
                let var = this.vars.fresh(None);
                this.define(var, term, place, out).map(|()| var)
            }
        })
    }

    /// Adds the goals for `var = term`.
    pub(super) fn equate(&mut self, var: VarId, term: &Term, out: &mut Vec<Goal>) -> Result<()> {
        if let Some(other) = self.variable(term)? {
            out.push(Goal::atom(Atom::Unify(var, other), term.span));
            return Ok(());
        }
        self.nested(term.span, |this| match term.shape() {
            (":" | "with_type", [inner, ty]) => {
                out.push(Goal::atom(Atom::HasType(var, ty.clone()), term.span));
                this.equate(var, inner, out)
            }
            ("@", both @ [_, _]) => both.iter().try_for_each(|side| this.equate(var, side, out)),
            _ => this.define(var, term, TermPosition::Equation, out),
        })
    }

    fn define(
        &mut self,
        var: VarId,
        term: &Term,
        place: TermPosition,
        out: &mut Vec<Goal>,
    ) -> Result<()> {
        let span = term.span;
        let atom = match (&term.kind, term.shape()) {
            (TermKind::Literal(literal), _) => Atom::Literal(var, *literal, place),
            (TermKind::Context(name), _) => {
                Atom::Literal(var, self.context_literal(*name, span)?, place)
            }
            (TermKind::List(items), _) => return self.list(var, items, (place, span), out),
            (_, ("^", [record, fields])) => {
                return self.field_access(var, [record, fields], None, out);
            }
            (_, (":=", [target, value])) if let ("^", [record, fields]) = target.shape() => {
                return self.field_access(var, [record, fields], Some(value), out);
            }
            (_, ("coerce", [inner])) => {
                Atom::Coerce { to: var, from: self.value(inner, TermPosition::Equation, out)? }
            }
            _ if let Some(parts) = conditional(term) => {
                let arm = |this: &mut Self, arm: &Term, out: &mut _| {
                    this.equate(var, arm, out).map(|()| this.advance_states())
                };
                let goal = |this: &mut Self| this.if_then_else(parts, Notation::Plain, span, arm);
                self.within_atomic_goal(span, out, goal)?;
                return Ok(());
            }
            _ if let Some(parts) = lambda_parts(term) => {
                Atom::Lambda(var, Box::new(self.isolated(|this| this.lambda(parts, span))?))
            }
            (_, ("impure" | "semipure", [call])) => return self.define(var, call, place, out),
            _ => {
                let (name, args) =
                    term.functor().ok_or_else(|| Fault::error(span, "expected a term"))?;
                return self.applied(name, args, span, out, |it| Atom::Apply(var, it, place));
            }
        };
        out.push(Goal::atom(atom, span));
        Ok(())
    }

    /// Adds the goal that `atom` makes, followed by the goals of its arguments.
    pub(super) fn applied(
        &mut self,
        name: Name,
        args: &[Term],
        span: Span,
        out: &mut Vec<Goal>,
        atom: impl FnOnce(Application) -> Atom,
    ) -> Result<()> {
        let at = out.len();
        out.push(Goal::conj(Vec::new(), span));
        let args = self.arguments(args, out)?;
        out[at] = Goal::atom(atom(self.application(name, args, out.len() - at - 1)), span);
        Ok(())
    }

    fn list(
        &mut self,
        mut var: VarId,
        items: &[Term],
        (mut place, mut span): (TermPosition, Span),
        out: &mut Vec<Goal>,
    ) -> Result<()> {
        let cons = Name::plain("[|]");
        for (position, pair) in items.windows(2).enumerate() {
            let at = out.len();
            out.push(Goal::conj(Vec::new(), span));
            let head = self.argument(&pair[0], out)?;
            let is_last = position + 2 == items.len();
            let tail = if is_last { self.argument(&pair[1], out)? } else { self.vars.fresh(None) };
            let cell = self.application(cons, vec![head, tail], 0);
            out[at] = Goal::atom(Atom::Apply(var, cell, place), span);
            var = tail;
            place = TermPosition::Argument;
            span = pair[1].span;
        }
        Ok(())
    }

    /// `R ^ a ^ b` is `b(a(R))`, and `R ^ a ^ b := V` is `'a :='(R, 'b :='(a(R), V))`.
    fn field_access(
        &mut self,
        result: VarId,
        [record, fields]: [&Term; 2],
        update: Option<&Term>,
        out: &mut Vec<Goal>,
    ) -> Result<()> {
        let fields = fields.operands("^");
        let span = record.span;
        let mut record = self.value(record, TermPosition::Equation, out)?;
        let mut path = Vec::new();
        for (position, field) in fields.iter().enumerate() {
            let (name, keys) = field
                .functor()
                .ok_or_else(|| Fault::error(field.span, "expected a field's name"))?;
            let keys = keys.iter().map(|key| self.value(key, TermPosition::Equation, out));
            let mut args = keys.collect::<Result<Vec<_>>>()?;
            args.push(record);
            path.push((name, args.clone()));
            let is_last = position + 1 == fields.len();
            if !is_last || update.is_none() {
                record = if is_last { result } else { self.vars.fresh(None) };
                let get = self.application(name, args, 0);
                out.push(Goal::atom(Atom::Apply(record, get, TermPosition::Equation), span));
            }
        }
        let Some(update) = update else { return Ok(()) };
        // The new value's goals are read first but, like any argument's, follow their consumer.
        let mut value_goals = Vec::new();
        let mut value = self.argument(update, &mut value_goals)?;
        for (position, (name, mut args)) in path.into_iter().enumerate().rev() {
            args.push(value);
            value = if position == 0 { result } else { self.vars.fresh(None) };
            let set = self.application(
                name.with_base(&format!("{} :=", name.base)),
                args,
                value_goals.len(),
            );
            out.push(Goal::atom(Atom::Apply(value, set, TermPosition::Equation), span));
            out.append(&mut value_goals);
        }
        Ok(())
    }

    /// Flattens a lambda expression. The variables of its arguments are local to the lambda; a
    /// function's result may also name variables from outside.
    fn lambda(&mut self, parts: LambdaParts<'_>, span: Span) -> Result<Lambda<Atom>> {
        let LambdaParts { kind, body, .. } = parts;
        let mut args: Vec<Term> = parts.args.into_iter().cloned().collect();
        if let (Some((_, Notation::Dcg)), [.., first, last]) = (body, &mut args[..]) {
            for (mode, operator) in [(first, "!."), (last, "!:")] {
                *mode = Term::apply("::", vec![dcg_state(operator, span), mode.clone()], mode.span);
            }
        }
        let has_modes = args.iter().any(|arg| matches!(arg.shape(), ("::", [_, _])));
        let (args, modes) = match kind {
            PredKind::Func if !has_modes => (args.clone(), ArgMode::function(args.len())),
            _ => self.moded_arguments(&args)?,
        };
        let determinism = match parts.determinism {
            Some(category) => determinism(category)?,
            None if kind == PredKind::Func => Determinism::Det,
            None => return Err(Fault::error(span, "this lambda expression needs a determinism")),
        };

        let quantified = &args[..args.len() - usize::from(kind == PredKind::Func)];
        let shadowed = self.names.shadow(quantified.iter().flat_map(pattern_variables));
        self.names.enter_lambda();
        let params: Vec<_> = args.iter().map(|_| self.vars.fresh(None)).collect();
        let clause = self.clause(quantified.len(), &params, &args, body, span)?;
        self.names.leave_lambda();
        self.names.unshadow(shadowed);
        Ok(Lambda { kind, params, modes, determinism, clause })
    }
}
