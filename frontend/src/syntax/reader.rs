//! Tokens to terms, by operator precedence, one item at a time.
//!
//! Module qualifiers are folded into names here: `io.write(X)` and `io__write(X)` are one term.

use ctgc_hlds::operators::{self as ops, Op, Priority, TIGHTEST};
use ctgc_hlds::{Float, Functor, Primitive, Span, Symbol};

use super::cursor::Cursor;
use super::lexer::{Lexer, TokenKind, is_word};
use super::{Literal, Name, Term, TermKind};
use crate::fault::{Fault, Result};
use crate::limits;

/// An item with a syntax error, and what can still be told of the clauses that were lost in it.
pub(crate) struct BrokenItem {
    pub fault: Fault,
    pub span: Span,
    /// The item with `true` as its body, if it is a clause whose head is sound.
    pub clause: Option<Term>,
    /// The names that start the item's lines, since a missing full stop or quote swallows later
    /// clauses.
    pub names: Vec<Symbol>,
    /// Whether the item is a clause whose predicate neither `clause` nor its first line names.
    pub unattributed: bool,
}

pub(crate) struct Reader<'a> {
    text: &'a str,
    cursor: Cursor<'a>,
    depth: u32,
    /// How many terms of the current item have been read, not counting infix operators and
    /// qualifiers.
    terms: usize,
}

/// Whether a comma is an operator, or ends the term.
#[derive(Clone, Copy, PartialEq)]
enum Comma {
    Operator,
    Separator,
}

struct Operand {
    term: Term,
    priority: Priority,
    height: u32,
}

impl Iterator for Reader<'_> {
    type Item = Result<Term, Box<BrokenItem>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.peek() == TokenKind::EndOfFile {
            return None;
        }
        let start = self.cursor.clone();
        let item = self.item().map_err(|fault| Box::new(self.broken(start, fault)));
        self.cursor = self.cursor.next_item();
        Some(item)
    }
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, cursor: Cursor::new(Lexer::new(text)), depth: 0, terms: 0 }
    }

    /// Whether the text starts with `:- module`. Nothing after that is looked at.
    pub fn starts_module(text: &str) -> bool {
        let mut lexer = Lexer::new(text);
        [":-", "module"]
            .iter()
            .all(|word| matches!(lexer.next().kind, TokenKind::Name(name) if &*name == *word))
    }

    fn item(&mut self) -> Result<Term> {
        self.depth = 0;
        self.terms = 0;
        let read = self.term(0, Comma::Operator)?;
        match self.peek() {
            TokenKind::End => Ok(read.term),
            _ => Err(self.unexpected("an operator or a full stop")),
        }
    }

    /// Reads the head again from the item's `start`, and leaves the cursor at the item's end.
    fn broken(&mut self, start: Cursor<'a>, fault: Fault) -> BrokenItem {
        self.cursor.skip_rest();
        let first = start.current;
        let last = self.cursor.current;
        let clause = (!first.is_neck()).then(|| Self { cursor: start.without_body(), ..*self });
        let clause = clause.and_then(|mut head| head.item().ok());
        let leading_name = |line: &str| {
            let end = line.bytes().position(|byte| !is_word(byte) && byte != b'.');
            let word =
                line[..end.unwrap_or(line.len())].trim_end_matches('.').rsplit('.').next()?;
            word.starts_with(|c: char| c.is_ascii_lowercase())
                .then(|| split_qualifier(word.into()).base)
        };
        let mut lines = self.text[first.offset..last.offset].lines();
        let own = lines.next().and_then(leading_name).filter(|_| clause.is_none());
        let indent = " ".repeat(first.span.column.min(80) as usize - 1);
        let later = lines.filter_map(|line| leading_name(line.strip_prefix(&indent)?));
        BrokenItem {
            fault,
            span: first.span,
            unattributed: clause.is_none() && own.is_none() && !first.is_neck(),
            clause,
            names: own.into_iter().chain(later).collect(),
        }
    }

    fn peek(&self) -> TokenKind {
        self.cursor.current.kind
    }

    fn span(&self) -> Span {
        self.cursor.current.span
    }

    fn eat(&mut self, punctuation: u8) -> bool {
        let found = self.peek() == TokenKind::Punctuation(punctuation);
        if found {
            self.cursor.advance();
        }
        found
    }

    fn expect(&mut self, punctuation: u8, wanted: &str) -> Result<()> {
        if self.eat(punctuation) { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        let found = match self.peek() {
            TokenKind::Invalid(message) => {
                return Fault::error(self.span(), format!("syntax error: {message}"));
            }
            TokenKind::Name(name) | TokenKind::Var(name) => format!("`{name}`"),
            TokenKind::Context(name) => format!("`${name}`"),
            TokenKind::Integer { .. } | TokenKind::Float(_) => "a number".into(),
            TokenKind::String(_) => "a string".into(),
            TokenKind::OpenArgs => "`(`".into(),
            TokenKind::Punctuation(byte) => format!("`{}`", char::from(byte)),
            TokenKind::End => "a full stop".into(),
            TokenKind::EndOfFile => "the end of the file".into(),
        };
        let fault =
            Fault::error(self.span(), format!("syntax error: expected {wanted}, found {found}"));
        match self.peek() {
            TokenKind::Name(_) if self.cursor.passed > 0 && self.span().column == 1 => {
                fault.note("the item before this line may lack its full stop")
            }
            TokenKind::Name(name) if ops::is_operator(&name) => {
                fault.note("this operator needs brackets here, around it or around an operand")
            }
            _ => fault,
        }
    }

    fn check_nesting(&self, levels: u32) -> Result<()> {
        if levels <= limits::NESTING {
            return Ok(());
        }
        let message = format!("this term is nested more than {} levels deep", limits::NESTING);
        Err(Fault::error(self.span(), message))
    }

    fn count_term(&mut self) -> Result<()> {
        self.terms += 1;
        if self.terms <= limits::SUBTERMS {
            return Ok(());
        }
        let message = format!("this item has more than {} subterms", limits::SUBTERMS);
        Err(Fault::error(self.span(), message))
    }

    fn term(&mut self, least: Priority, comma: Comma) -> Result<Operand> {
        self.depth += 1;
        self.check_nesting(self.depth)?;
        let mut left = self.operand(least, comma)?;
        while let Some(op) = self.infix(comma) {
            if op.priority < least || left.priority < op.first {
                break;
            }
            left = self.operation(left, op, comma)?;
            self.check_nesting(left.height)?;
        }
        self.depth -= 1;
        Ok(left)
    }

    fn infix(&self, comma: Comma) -> Option<Op> {
        match self.peek() {
            // In quotes, a comma is only a name.
            TokenKind::Name(name) => ops::infix(&name).filter(|_| &*name != ","),
            TokenKind::Punctuation(b',') if comma == Comma::Operator => Some(ops::COMMA),
            TokenKind::Punctuation(b'`') => Some(ops::BACKQUOTED),
            _ => None,
        }
    }

    /// Reads the infix operator `op` and what follows it.
    fn operation(&mut self, left: Operand, op: Op, comma: Comma) -> Result<Operand> {
        let span = left.term.span;
        let (name, mut args) = match self.peek() {
            TokenKind::Name(name) if !matches!(&*name, ";" | "&") => {
                self.cursor.advance();
                (Name::plain(name), Vec::new())
            }
            TokenKind::Punctuation(b'`') => self.backquoted()?,
            _ => return self.chain(left, op, comma),
        };
        let right = self.term(op.last, comma)?;
        let height = left.height.max(right.height) + 1;
        let term = match (left.term.atom(), &right.term.kind) {
            (Some(module), TermKind::Atom(_) | TermKind::Compound(..) | TermKind::List(_))
                if &*name.base == "." =>
            {
                self.terms -= 1;
                qualify(module.joined(), right.term, span)
            }
            _ => {
                args.extend([left.term, right.term]);
                Term::new(name, args, span)
            }
        };
        Ok(Operand { term, priority: op.priority, height })
    }

    /// The name between backquotes; for a variable, the start of its application.
    fn backquoted(&mut self) -> Result<(Name, Vec<Term>)> {
        self.cursor.advance();
        let operator = self.term(ops::BACKQUOTED.last, Comma::Separator)?.term;
        self.expect(b'`', "a closing backquote")?;
        match operator.kind {
            TermKind::Atom(name) => Ok((name, Vec::new())),
            TermKind::Var(_) => Ok((Name::plain(""), vec![operator])),
            _ => Err(Fault::error(operator.span, "syntax error: expected a name in backquotes")),
        }
    }

    /// Reads a whole conjunction or disjunction by a loop.
    fn chain(&mut self, first: Operand, op: Op, comma: Comma) -> Result<Operand> {
        let mut last = first.term;
        let mut height = first.height;
        let mut earlier = Vec::new();
        while self.infix(comma).is_some_and(|next| next.priority == op.priority) {
            let name = match self.peek() {
                TokenKind::Name(name) => name,
                _ => Symbol::new(","),
            };
            self.cursor.advance();
            let next = self.term(op.first, comma)?;
            height = height.max(next.height);
            earlier.push((std::mem::replace(&mut last, next.term), name));
        }
        let term = earlier.into_iter().rev().fold(last, |rest, (left, name)| Term {
            span: left.span,
            kind: TermKind::Compound(Name::plain(name), [left, rest].into()),
        });
        Ok(Operand { term, priority: op.priority, height: height + 1 })
    }

    /// A term that starts with a prefix operator, or a primary.
    fn operand(&mut self, least: Priority, comma: Comma) -> Result<Operand> {
        let span = self.span();
        let TokenKind::Name(name) = self.peek() else { return self.primary() };
        let next = self.cursor.following.kind;
        if &*name == "-" && is_signed_number(next) {
            self.cursor.advance();
            let term = Term { kind: self.number(-1)?, span };
            return Ok(Operand { term, priority: TIGHTEST, height: 0 });
        }
        if !starts_operand(next) {
            return self.primary();
        }
        let (op, operands) = match (ops::binary_prefix(&name), ops::prefix(&name)) {
            (Some(op), _) if op.priority >= least => (op, &[op.first, op.last][..]),
            (_, Some(op)) if op.priority >= least => (op, &[op.last][..]),
            _ => return self.primary(),
        };
        self.count_term()?;
        self.cursor.advance();
        let mut args = Vec::new();
        let mut height = 0;
        for &least in operands {
            let read = self.term(least, comma)?;
            height = height.max(read.height + 1);
            args.push(read.term);
        }
        Ok(Operand {
            term: Term::new(Name::plain(name), args, span),
            priority: op.priority,
            height,
        })
    }

    fn primary(&mut self) -> Result<Operand> {
        self.count_term()?;
        let span = self.span();
        let token = self.peek();
        let mut height = 0;
        let mut leaf = |kind| {
            self.cursor.advance();
            Term { kind, span }
        };
        let mut term = match token {
            TokenKind::Var(name) => leaf(TermKind::Var(name)),
            TokenKind::Context(name) => leaf(TermKind::Context(name)),
            TokenKind::String(text) => leaf(TermKind::Literal(Literal::string(text))),
            TokenKind::Integer { .. } | TokenKind::Float(_) => Term { kind: self.number(1)?, span },
            TokenKind::Name(name) => {
                self.cursor.advance();
                self.compound(split_qualifier(name), Vec::new(), span, &mut height)?
            }
            TokenKind::OpenArgs | TokenKind::Punctuation(b'(') => {
                self.cursor.advance();
                let inner = self.term(0, Comma::Operator)?;
                self.expect(b')', "an operator or `)`")?;
                height = inner.height;
                inner.term
            }
            TokenKind::Punctuation(b'[') => self.list(&mut height)?,
            TokenKind::Punctuation(b'{') => {
                self.cursor.advance();
                let mut args = Vec::new();
                if !self.eat(b'}') {
                    // Braces hold one term, which is split at its commas only afterwards.
                    let inner = self.term(0, Comma::Operator)?;
                    self.expect(b'}', "an operator or `}`")?;
                    let mut rest = &inner.term;
                    while let (",", [first, others]) = rest.shape() {
                        args.push(first.clone());
                        rest = others;
                    }
                    args.push(rest.clone());
                    height = inner.height + 1;
                }
                self.compound(Name::plain("{}"), args, span, &mut height)?
            }
            _ => return Err(self.unexpected("a term")),
        };
        while self.peek() == TokenKind::OpenArgs {
            height += 1;
            term = self.compound(Name::plain(""), vec![term], span, &mut height)?;
            self.check_nesting(height)?;
        }
        Ok(Operand { term, priority: TIGHTEST, height })
    }

    /// The term named `name`, with `args` and then any arguments that follow in brackets.
    fn compound(
        &mut self,
        name: Name,
        mut args: Vec<Term>,
        span: Span,
        height: &mut u32,
    ) -> Result<Term> {
        if self.peek() == TokenKind::OpenArgs {
            self.cursor.advance();
            self.arguments(&mut args, height)?;
            self.expect(b')', "an operator, `,` or `)`")?;
        }
        Ok(Term::new(name, args, span))
    }

    fn arguments(&mut self, args: &mut Vec<Term>, height: &mut u32) -> Result<()> {
        loop {
            let read = self.term(0, Comma::Separator)?;
            *height = (*height).max(read.height + 1);
            args.push(read.term);
            if !self.eat(b',') {
                return Ok(());
            }
        }
    }

    fn list(&mut self, height: &mut u32) -> Result<Term> {
        let span = self.span();
        self.cursor.advance();
        if self.eat(b']') {
            return self.compound(Name::plain("[]"), Vec::new(), span, height);
        }
        let mut items = Vec::new();
        self.arguments(&mut items, height)?;
        if self.eat(b'|') {
            let tail = self.term(0, Comma::Separator)?;
            *height = (*height).max(tail.height + 1);
            items.push(tail.term);
        } else {
            items.push(Term::apply("[]", Vec::new(), self.span()));
        }
        self.expect(b']', "an operator, `,`, `|` or `]`")?;
        Ok(Term { kind: TermKind::List(items.into()), span })
    }

    fn number(&mut self, sign: i8) -> Result<TermKind> {
        let literal = match self.peek() {
            TokenKind::Integer { magnitude, ty, radix } => {
                let value = integer(i128::from(magnitude) * i128::from(sign), ty, radix);
                let message = || format!("this number does not fit in the type `{}`", ty.name());
                Literal { value: value.ok_or_else(|| Fault::error(self.span(), message()))?, ty }
            }
            TokenKind::Float(magnitude) => {
                // Mercury negates a literal by subtraction, so `-0.0` is positive.
                let value = if sign < 0 { 0.0 - magnitude } else { magnitude };
                Literal { value: Functor::Float(Float::new(value)), ty: Primitive::Float }
            }
            _ => return Err(self.unexpected("a number")),
        };
        self.cursor.advance();
        Ok(TermKind::Literal(literal))
    }
}

fn is_unsigned(ty: Primitive) -> bool {
    ty.name().starts_with('u')
}

fn is_signed_number(token: TokenKind) -> bool {
    match token {
        TokenKind::Integer { ty, .. } => !is_unsigned(ty),
        other => matches!(other, TokenKind::Float(_)),
    }
}

/// A signed literal that is not decimal may set the sign bit.
fn integer(value: i128, ty: Primitive, radix: u32) -> Option<Functor> {
    let bits: u32 = ty.name().trim_start_matches(char::is_alphabetic).parse().unwrap_or(64);
    let half = 1i128 << (bits - 1);
    if is_unsigned(ty) {
        return (value < 2 * half).then_some(Functor::Uint(value as u64));
    }
    let value = if radix != 10 && value >= half { value - 2 * half } else { value };
    (-half..half).contains(&value).then_some(Functor::Int(value as i64))
}

fn starts_operand(token: TokenKind) -> bool {
    match token {
        TokenKind::Punctuation(byte) => matches!(byte, b'(' | b'[' | b'{'),
        TokenKind::OpenArgs | TokenKind::End | TokenKind::EndOfFile => false,
        _ => true,
    }
}

/// Reads the old qualifier `__`.
fn split_qualifier(name: Symbol) -> Name {
    let mut base = name.as_str();
    let mut modules = Vec::new();
    while let Some((module, rest)) = base.split_once("__") {
        if module.is_empty() || rest.is_empty() {
            break;
        }
        modules.push(module);
        base = rest;
    }
    if modules.is_empty() { Name::plain(name) } else { Name::qualified(&*modules.join("."), base) }
}

fn qualify(module: Symbol, mut term: Term, span: Span) -> Term {
    if let TermKind::Atom(name) | TermKind::Compound(name, _) = &mut term.kind {
        let inner = name.qualifier.map(|inner| Name::qualified(module, inner).joined());
        name.qualifier = inner.or(Some(module));
    }
    term.span = span;
    term
}
