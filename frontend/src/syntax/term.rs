//! Terms, as read. Cloning one takes constant time.

use std::sync::Arc;

use ctgc_hlds::{Functor, Primitive, Span, Symbol};

/// A name, with as much of its module's name as the programmer wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name {
    pub qualifier: Option<Symbol>,
    pub base: Symbol,
}

impl Name {
    pub fn plain(base: impl Into<Symbol>) -> Self {
        Self { qualifier: None, base: base.into() }
    }

    pub fn qualified(module: impl Into<Symbol>, base: impl Into<Symbol>) -> Self {
        Self { qualifier: Some(module.into()), base: base.into() }
    }

    /// The whole name as one symbol, which is how modules are named.
    pub fn joined(self) -> Symbol {
        match self.qualifier {
            Some(qualifier) => Symbol::new(&format!("{qualifier}.{}", self.base)),
            None => self.base,
        }
    }

    /// Whether the qualifier, if any, names `module` in full or by its last parts.
    pub fn fits(self, module: Symbol) -> bool {
        self.qualifier.is_none_or(|qualifier| {
            qualifier == module
                || module.strip_suffix(&*qualifier).is_some_and(|rest| rest.ends_with('.'))
        })
    }

    /// The name with the same qualifier and another base.
    pub fn with_base(self, base: &str) -> Self {
        Self { base: Symbol::new(base), ..self }
    }
}

/// A number or string, with its type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Literal {
    pub value: Functor,
    pub ty: Primitive,
}

impl Literal {
    pub fn int(value: i64) -> Self {
        Self { value: Functor::Int(value), ty: Primitive::Int }
    }

    pub fn string(text: Symbol) -> Self {
        Self { value: Functor::String(text), ty: Primitive::String }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum TermKind {
    Var(Symbol),
    Atom(Name),
    /// A name and at least one argument. `F(X)` has the empty name and `F` as first argument.
    Compound(Name, Arc<[Term]>),
    /// At least one element, and then the tail. A list is stored flat, so that its length costs no
    /// stack.
    List(Arc<[Term]>),
    Literal(Literal),
    /// `$pred` or a similar literal, without the dollar.
    Context(Symbol),
}

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub kind: TermKind,
    pub span: Span,
}

impl Term {
    pub fn new(name: Name, args: Vec<Term>, span: Span) -> Self {
        let kind = match args.is_empty() {
            true => TermKind::Atom(name),
            false => TermKind::Compound(name, args.into()),
        };
        Self { kind, span }
    }

    /// The term with an unqualified name.
    pub fn apply(name: &str, args: Vec<Term>, span: Span) -> Self {
        Self::new(Name::plain(name), args, span)
    }

    pub fn variable(name: &str, span: Span) -> Self {
        Self { kind: TermKind::Var(Symbol::new(name)), span }
    }

    pub fn var(&self) -> Option<Symbol> {
        match self.kind {
            TermKind::Var(name) => Some(name),
            _ => None,
        }
    }

    pub fn functor(&self) -> Option<(Name, &[Term])> {
        match &self.kind {
            TermKind::Atom(name) => Some((*name, &[])),
            TermKind::Compound(name, args) => Some((*name, args)),
            TermKind::List(items) if items.len() == 2 => Some((Name::plain("[|]"), items)),
            _ => None,
        }
    }

    /// The name and arguments, for matching against the language's own syntax. That syntax is never
    /// qualified, so a qualified term, a variable or a literal gives a name that matches nothing.
    pub fn shape(&self) -> (&'static str, &[Term]) {
        match self.functor() {
            Some((Name { qualifier: None, base }, args)) => (base.as_str(), args),
            _ => ("\0", &[]),
        }
    }

    /// The name that [`Self::shape`] gives.
    pub fn syntax_name(&self) -> &'static str {
        self.shape().0
    }

    /// The arguments that [`Self::shape`] gives.
    pub fn syntax_args(&self) -> &[Term] {
        self.shape().1
    }

    /// The name of a term without arguments.
    pub fn atom(&self) -> Option<Name> {
        match self.kind {
            TermKind::Atom(name) => Some(name),
            _ => None,
        }
    }

    pub fn literal(&self) -> Option<Functor> {
        match self.kind {
            TermKind::Literal(literal) => Some(literal.value),
            _ => None,
        }
    }

    /// The elements of a list that ends in `[]`.
    pub fn elements(&self) -> Option<&[Term]> {
        match &self.kind {
            TermKind::List(items) => {
                let (tail, elements) = items.split_last()?;
                matches!(tail.shape(), ("[]", [])).then_some(elements)
            }
            _ => matches!(self.shape(), ("[]", [])).then_some(&[]),
        }
    }

    /// The operands of a chain of one binary operator, however it is bracketed.
    pub fn operands(&self, operator: &str) -> Vec<&Term> {
        let mut found = Vec::new();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            match term.shape() {
                (name, [left, right]) if name == operator => pending.extend([right, left]),
                _ => found.push(term),
            }
        }
        found
    }

    /// This term and all inside it, from left to right.
    pub fn walk(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            if let TermKind::Compound(_, args) | TermKind::List(args) = &term.kind {
                pending.extend(args.iter().rev());
            }
            Some(term)
        })
    }

    /// Takes out the last argument, if it has arguments itself and no other term shares it.
    fn detach_last(&mut self) -> Option<Term> {
        let TermKind::Compound(name, args) = &mut self.kind else { return None };
        if !matches!(args.last()?.kind, TermKind::Compound(..)) {
            return None;
        }
        let filler = Term { kind: TermKind::Atom(*name), span: self.span };
        Some(std::mem::replace(Arc::get_mut(args)?.last_mut()?, filler))
    }
}

/// A long conjunction nests in its last argument, which is therefore freed by a loop.
impl Drop for Term {
    fn drop(&mut self) {
        let mut next = self.detach_last();
        while let Some(mut term) = next {
            next = term.detach_last();
        }
    }
}
