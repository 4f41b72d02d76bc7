//! The heads of clauses, and the forms that stand for clauses.

use ctgc_hlds::PredKind;

use super::parts::{expected, split};
use super::{ClauseItem, PredKey};
use crate::fault::Result;
use crate::syntax::{Name, Term};

/// The parts of a clause or DCG rule.
pub(crate) struct ClauseParts<'a> {
    pub name: Name,
    pub args: &'a [Term],
    pub result: Option<&'a Term>,
    pub body: Option<&'a Term>,
    pub is_dcg: bool,
}

impl<'a> ClauseParts<'a> {
    pub fn new(term: &'a Term) -> Result<Self> {
        let (head, body, is_dcg) = match term.shape() {
            (neck @ (":-" | "-->"), [head, body]) => (head, Some(body), neck == "-->"),
            _ => (term, None, false),
        };
        let (call, result) = split(head, "=");
        let (name, args) = call.functor().ok_or_else(|| expected("a clause's head", call))?;
        Ok(Self { name, args, result, body, is_dcg })
    }
}

impl ClauseItem {
    pub fn new(term: &Term) -> Result<Self> {
        let term = field_syntax_head(term).unwrap_or_else(|| term.clone());
        let parts = ClauseParts::new(&term)?;
        let pairs = parts.args.iter().filter(|arg| matches!(arg.shape(), ("!", [_]))).count();
        let key = PredKey {
            kind: if parts.result.is_some() { PredKind::Func } else { PredKind::Pred },
            name: parts.name.base,
            arity: parts.args.len() + pairs + if parts.is_dcg { 2 } else { 0 },
        };
        Ok(Self { key, term })
    }

    /// The clause with a function's result as its last argument.
    pub fn as_predicate(&self) -> Self {
        let Ok(ClauseParts { name, args, result: Some(result), body, .. }) =
            ClauseParts::new(&self.term)
        else {
            return self.clone();
        };
        let span = self.term.span;
        let head = Term::new(name, args.iter().chain([result]).cloned().collect(), span);
        let term = match body {
            Some(body) => Term::apply(":-", vec![head, body.clone()], span),
            None => head,
        };
        Self { key: PredKey::with_width(PredKind::Pred, name.base, self.key.width()), term }
    }
}

/// A function's clause with `X ^ f(A)` or `X ^ f(A) := V` in its head, in the ordinary form.
fn field_syntax_head(clause: &Term) -> Option<Term> {
    let (head, body) = split(clause, ":-");
    let ("=", [call, result]) = head.shape() else { return None };
    let head = Term::apply("=", vec![field_syntax_call(call)?, result.clone()], head.span);
    Some(match body {
        Some(body) => Term::apply(":-", vec![head, body.clone()], clause.span),
        None => head,
    })
}

/// Turns `X ^ f(A)` into `f(A, X)`, and `X ^ f(A) := V` into `'f :='(A, X, V)`.
pub(super) fn field_syntax_call(call: &Term) -> Option<Term> {
    let (access, value) = split(call, ":=");
    let ("^", [record, field]) = access.shape() else { return None };
    let (name, args) = field.functor()?;
    let name = if value.is_some() { name.with_base(&format!("{} :=", name.base)) } else { name };
    Some(Term::new(name, args.iter().chain([record]).chain(value).cloned().collect(), call.span))
}
