//! Clauses to flat goals over variables.
//!
//! State variables, DCG notation, field syntax and the derived goals are expanded, and each
//! subterm gets a variable. All clauses share the head variables, which are numbered first:
//!
//! ```text
//! append([X | Xs], Ys, [X | Zs]) :-      head:  H0 = [X | Xs]  /  (Ys is H1)  /  H2 = [X | Zs]
//!     append(Xs, Ys, Zs).                body:  append(Xs, H1, Zs)
//! ```
//!
//! Names are left as written, because only types can tell a constructor from a function.

mod expression;
mod goals;
mod scopes;
mod state;
mod variables;

use ctgc_hlds::{Span, Symbol, VarId};

pub(crate) use variables::Variables;

use crate::fault::{Fault, Result};
use crate::goal;
use crate::items::{ClauseParts, kind_noun};
use crate::limits;
use crate::program::{ArgMode, PredId, Scope};
use crate::syntax::{Literal, Name, Term};

pub(crate) type Goal = goal::Goal<Atom>;
pub(crate) type Clause = goal::Clause<Atom>;

/// The number of an [`Application`] within its predicate.
#[derive(Clone, Copy)]
struct ApplicationId(u32);

pub(crate) enum Atom {
    Unify(VarId, VarId),
    Literal(VarId, Literal, TermPosition),
    /// `var = name(args)`, be it a constructor, a function, a closure or a field.
    Apply(VarId, Application, TermPosition),
    Call(Application),
    CallClosure(VarId, Vec<VarId>),
    Lambda(VarId, Box<goal::Lambda<Atom>>),
    HasType(VarId, Term),
    Coerce {
        to: VarId,
        from: VarId,
    },
    /// Binds the I/O state that a trace goal starts from.
    IoState(VarId),
}

pub(crate) struct Application {
    id: ApplicationId,
    pub name: Name,
    pub args: Vec<VarId>,
    /// How many of the goals after this one come from flattening `args`. If the name turns out to
    /// be a call, elaboration moves the call after those goals.
    pub argument_goals: usize,
}

impl Application {
    /// The index of this occurrence in tables that have an entry for each.
    pub fn index(&self) -> usize {
        self.id.0 as usize
    }
}

/// Where a term is written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TermPosition {
    /// The term is one side of an equation, and its variable is the other.
    Equation,
    /// The term is an argument. Its variable was made for this term alone, and occurs only in the
    /// enclosing term or goal.
    Argument,
}

/// The clauses of one predicate.
pub(crate) struct Flat {
    pub vars: Variables,
    pub clauses: Vec<Clause>,
    pub applications: usize,
}

fn too_many_subterms(span: Span) -> Fault {
    Fault::error(span, format!("this predicate has more than {} subterms", limits::SUBTERMS))
}

pub(crate) fn flatten(scope: Scope<'_>, pred: PredId, clauses: &[Term]) -> Result<Flat> {
    // Counting first spares the memory that flattening so many terms would take.
    let terms = clauses.iter().flat_map(Term::walk);
    let mut leaves = terms.filter(|term| term.functor().is_none_or(|(_, args)| args.is_empty()));
    if let Some(term) = leaves.nth(limits::SUBTERMS) {
        return Err(too_many_subterms(term.span));
    }
    let mut flattener = Flattener {
        scope,
        pred,
        vars: Variables::default(),
        names: variables::NameScopes::default(),
        states: Vec::new(),
        applications: 0,
        depth: 0,
        steps: 0,
    };
    let width = scope.program.pred_key(pred).width();
    let head: Vec<_> = (0..width).map(|_| flattener.vars.fresh(None)).collect();
    let clauses = clauses.iter().map(|term| flattener.top_clause(term, &head));
    let clauses = clauses.collect::<Result<_>>()?;
    flattener.vars.compress();
    Ok(Flat { vars: flattener.vars, clauses, applications: flattener.applications as usize })
}

#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Plain,
    Dcg,
}

struct Flattener<'p> {
    scope: Scope<'p>,
    pred: PredId,
    vars: Variables,
    names: variables::NameScopes,
    /// The state variables in scope, innermost last.
    states: Vec<state::StateVar>,
    applications: u32,
    depth: u32,
    /// The number of goals and terms read.
    steps: usize,
}

impl Flattener<'_> {
    fn top_clause(&mut self, term: &Term, head: &[VarId]) -> Result<Clause> {
        let parts = ClauseParts::new(term)?;
        let notation = if parts.is_dcg { Notation::Dcg } else { Notation::Plain };
        let mut args = state::expand_pairs(parts.args, notation, term.span);
        args.extend(parts.result.cloned());
        let mut modes = None;
        if args.iter().any(|arg| matches!(arg.shape(), ("::", [_, _]))) {
            let (bare, found) = self.moded_arguments(&args)?;
            args = bare;
            modes = Some(found);
        }
        self.names = variables::NameScopes::default();
        let body = parts.body.map(|body| (body, notation));
        Ok(Clause { modes, ..self.clause(args.len(), head, &args, body, term.span)? })
    }

    /// Splits arguments of the form `Term::mode`.
    fn moded_arguments(&self, args: &[Term]) -> Result<(Vec<Term>, Vec<ArgMode>)> {
        let split = |arg: &Term| match arg.shape() {
            ("::", [term, mode]) => Ok((term.clone(), self.scope.resolve_mode(mode, &[])?)),
            _ => Err(Fault::error(arg.span, "expected `::` and this argument's mode")),
        };
        args.iter().map(split).collect()
    }

    /// Flattens a clause or a lambda body. The variables in the first `local` of `args` are new;
    /// the other arguments may name variables of an enclosing clause.
    fn clause(
        &mut self,
        local: usize,
        params: &[VarId],
        args: &[Term],
        body: Option<(&Term, Notation)>,
        span: Span,
    ) -> Result<Clause> {
        let outer = self.states.len();
        self.declare_head_states(local, args);
        let mut head = Vec::with_capacity(args.len());
        for (position, (&param, arg)) in params.iter().zip(args).enumerate() {
            let mut goals = Vec::new();
            if position < local || arg.syntax_name() == "!:" {
                self.head_argument(param, arg, &mut goals)?;
            } else {
                self.equate(param, arg, &mut goals)?;
            }
            head.push(goals);
        }
        let finals: Vec<_> =
            self.states[outer..].iter_mut().map(|state| state.next.take()).collect();
        let mut goals = Vec::new();
        let start = self.vars.mark();
        if let Some((body, notation)) = body {
            self.goal(body, notation, &mut goals)?;
        }
        for (state, last) in self.states.split_off(outer).into_iter().zip(finals) {
            if let (Some(last), Some(current)) = (last, state.current) {
                self.merge_or_unify(last, current, start, &mut goals, span);
            }
        }
        Ok(Clause { head, body: goals, modes: None, span })
    }

    /// A variable that first occurs as a whole argument is the head variable itself.
    fn head_argument(&mut self, param: VarId, arg: &Term, out: &mut Vec<Goal>) -> Result<()> {
        if let ("@", [left, right]) = arg.shape() {
            self.head_argument(param, left, out)?;
            return self.equate(param, right, out);
        }
        let start = self.vars.mark();
        match self.variable(arg)? {
            Some(var) => self.merge_or_unify(param, var, start, out, arg.span),
            None => self.equate(param, arg, out)?,
        }
        Ok(())
    }

    /// Gives `var` the value of `value`. If `value` was created at or after `start`, no earlier
    /// goal names it, so the two are merged into one variable. Otherwise a unification is added.
    fn merge_or_unify(
        &mut self,
        var: VarId,
        value: VarId,
        start: VarId,
        out: &mut Vec<Goal>,
        span: Span,
    ) {
        if self.vars.root(value) >= start {
            self.vars.join(var, value);
        } else {
            out.push(Goal::atom(Atom::Unify(var, value), span));
        }
    }

    fn nested<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= limits::NESTING {
            let message = format!("this is nested more than {} levels deep", limits::NESTING);
            return Err(Fault::error(span, message));
        }
        self.steps += 1;
        if self.steps > limits::SUBTERMS {
            return Err(too_many_subterms(span));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn application(&mut self, name: Name, args: Vec<VarId>, argument_goals: usize) -> Application {
        self.applications += 1;
        Application { id: ApplicationId(self.applications - 1), name, args, argument_goals }
    }

    /// The value of `$pred`, `$module`, `$file`, `$line` or `$grade`.
    fn context_literal(&self, name: Symbol, span: Span) -> Result<Literal> {
        let items = self.scope.items();
        let pred = self.scope.program.pred_name(self.pred);
        Ok(Literal::string(match &*name {
            "line" => return Ok(Literal::int(span.line.into())),
            "file" => items.file.rsplit(['/', '\\']).next().unwrap_or_default().into(),
            "module" => items.name,
            "grade" => "ctgc".into(),
            "pred" => {
                let noun = kind_noun(pred.kind);
                Symbol::new(&format!("{noun} `{}.{}'/{}", pred.module, pred.name, pred.arity))
            }
            _ => return Err(Fault::error(span, format!("unknown literal `${name}`"))),
        }))
    }
}
