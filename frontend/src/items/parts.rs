//! Readers for the parts that several kinds of item have in common.

use ctgc_hlds::{Determinism, Symbol};

use super::{Header, Section};
use crate::fault::{Fault, Result};
use crate::syntax::Term;

pub(super) fn header(term: &Term, section: Section) -> Result<Header> {
    let (name, args) = term.functor().ok_or_else(|| expected("a name", term))?;
    let param = |arg: &Term| arg.var().ok_or_else(|| expected("a variable as parameter", arg));
    let params = args.iter().map(param).collect::<Result<_>>()?;
    Ok(Header { name: name.base, params, span: term.span, section })
}

/// The two operands of `term` if its operator is `operator`; otherwise `term` and `None`.
pub(super) fn split<'a>(term: &'a Term, operator: &str) -> (&'a Term, Option<&'a Term>) {
    match term.shape() {
        (name, [left, right]) if name == operator => (left, Some(right)),
        _ => (term, None),
    }
}

pub(super) fn expected(what: &str, found: &Term) -> Fault {
    Fault::error(found.span, format!("expected {what}"))
}

pub(super) fn list<'a>(term: &'a Term, what: &str) -> Result<&'a [Term]> {
    term.elements().ok_or_else(|| expected(what, term))
}

pub(super) fn constraint_terms(term: &Term) -> Vec<Term> {
    term.operands(",").into_iter().cloned().collect()
}

pub(crate) fn determinism(term: &Term) -> Result<Determinism> {
    let known = match term.shape() {
        ("multidet", []) => Some(Determinism::Multi),
        _ => term.atom().and_then(|name| Determinism::from_name(&name.base)),
    };
    known.ok_or_else(|| expected("a determinism, such as `det` or `semidet`", term))
}

pub(super) fn quantified_variables(term: &Term) -> Result<Vec<Symbol>> {
    let variable = |var: &Term| var.var().ok_or_else(|| expected("a variable", var));
    list(term, "a list of variables")?.iter().map(variable).collect()
}
