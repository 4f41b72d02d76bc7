//! Type definitions.

use rustc_hash::FxHashSet;

use super::parts::{constraint_terms, expected, header, quantified_variables, split};
use super::{ConstructorItem, Header, Section, TypeItem, TypeItemBody};
use crate::fault::{Fault, Result};
use crate::syntax::Term;

impl TypeItem {
    pub(super) fn new(header: Header) -> Self {
        Self { header, body: TypeItemBody::Abstract, equality: None, comparison: None }
    }

    /// Reads what follows `where`.
    pub(super) fn set_attributes(&mut self, attributes: Option<&Term>) {
        for attribute in attributes.iter().flat_map(|list| list.operands(",")) {
            if let ("is", [key, value]) = attribute.shape() {
                match key.syntax_name() {
                    "equality" => self.equality = value.atom(),
                    "comparison" => self.comparison = value.atom(),
                    _ => {}
                }
            }
        }
    }
}

pub(super) fn type_item(term: &Term, section: Section) -> Result<TypeItem> {
    match term.shape() {
        ("--->", [left, right]) => {
            let (left, supertype) = split(left, "=<");
            let (alternatives, attributes) = split(right, "where");
            let constructors: Vec<_> =
                alternatives.operands(";").into_iter().map(constructor).collect::<Result<_>>()?;
            let mut seen = FxHashSet::default();
            if let Some(twice) =
                constructors.iter().find(|it| !seen.insert((it.name, it.fields.len())))
            {
                let message = format!(
                    "the type has the constructor `{}/{}` twice",
                    twice.name,
                    twice.fields.len()
                );
                return Err(Fault::error(left.span, message));
            }
            let body = TypeItemBody::Union { constructors, supertype: supertype.cloned() };
            let mut item = TypeItem { body, ..TypeItem::new(header(left, section)?) };
            item.set_attributes(attributes);
            Ok(item)
        }
        ("==", [left, right]) => {
            let body = TypeItemBody::Equivalence(right.clone());
            Ok(TypeItem { body, ..TypeItem::new(header(left, section)?) })
        }
        _ => Ok(TypeItem::new(header(split(split(term, "where").0, "=<").0, section)?)),
    }
}

fn constructor(term: &Term) -> Result<ConstructorItem> {
    let (existential, term) = match term.shape() {
        ("some", [vars, inner]) => (quantified_variables(vars)?, inner),
        _ => (Vec::new(), term),
    };
    let (term, constraints) = split(term, "=>");
    // Braces let a constructor have a name that would otherwise be syntax, such as `;`.
    let term = match term.shape() {
        ("{}", [inner]) if inner.functor().is_some() => inner,
        _ => term,
    };
    let (name, args) = term.functor().ok_or_else(|| expected("a constructor", term))?;
    let field = |arg: &Term| match arg.shape() {
        ("::", [name, ty]) => {
            let name = name.atom().ok_or_else(|| expected("a field's name", name))?;
            Ok((Some(name.base), ty.clone()))
        }
        _ => Ok((None, arg.clone())),
    };
    Ok(ConstructorItem {
        name: name.base,
        existential,
        constraints: constraints.map(constraint_terms).unwrap_or_default(),
        fields: args.iter().map(field).collect::<Result<_>>()?,
    })
}
