//! The state of the reader, and its steps over tokens. The grammar needs two tokens of lookahead.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Kind, Lexer, Token};
use crate::{Diagnostic, Functor, Span, Symbol, TypeVar, VarId};

/// The error is boxed to keep the frames of the recursive rules small.
pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

/// What the spans of the module being read refer to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spans {
    /// The file being read: each span is the position of its text.
    ThisFile,
    /// The file that `:- source` names: each span is written, or else unknown.
    Source,
}

/// What has been named so far in one declaration.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub(super) type_vars: FxHashMap<&'a str, TypeVar>,
    pub(super) numbers_taken: FxHashSet<TypeVar>,
    /// No type variable below this number is free.
    pub(super) next_number: u32,
    pub(super) params: FxHashMap<&'a str, u32>,
    pub(super) vars: FxHashMap<&'a str, VarId>,
    /// Where each goal stands, by its provisional point.
    pub(super) goals: Vec<Span>,
}

pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    pub(super) token: Token<'a>,
    pub(super) following: Token<'a>,
    pub(super) file: Symbol,
    pub(super) module: Symbol,
    pub(super) spans: Spans,
    pub(super) scope: Scope<'a>,
}

impl Token<'_> {
    /// Whether this is the keyword or punctuation `text`. No other token is spelled like one.
    pub(super) fn is(&self, text: &str) -> bool {
        self.text == text
    }
}

impl<'a> Parser<'a> {
    pub(super) fn new(file: Symbol, text: &'a str) -> Self {
        let mut lexer = Lexer::new(text);
        let token = lexer.next();
        let following = lexer.next();
        let (module, scope) = Default::default();
        Self { lexer, token, following, file, module, spans: Spans::ThisFile, scope }
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let next = mem::replace(&mut self.following, self.lexer.next());
        mem::replace(&mut self.token, next)
    }

    /// Takes the next token if `select` accepts it.
    pub(super) fn take<T>(&mut self, select: impl FnOnce(Token<'a>) -> Option<T>) -> Option<T> {
        let value = select(self.token)?;
        self.advance();
        Some(value)
    }

    /// Like [`Parser::take`], for a token that must be there.
    pub(super) fn require<T>(
        &mut self,
        what: &str,
        select: impl FnOnce(Token<'a>) -> Option<T>,
    ) -> Parsed<T> {
        self.take(select).ok_or_else(|| self.expected(what))
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        self.take(|token| token.is(text).then_some(())).is_some()
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Takes the mark that ends a list whose items have commas between them.
    pub(super) fn close(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`,` or `{text}`"))) }
    }

    pub(super) fn error(&self, at: Span, message: impl Into<String>) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(self.file, at, message))
    }

    pub(super) fn expected(&self, what: &str) -> Box<Diagnostic> {
        let Token { kind, text, at } = self.token;
        let shown: String = text.trim_end().chars().take(40).filter(|c| !c.is_control()).collect();
        let message = match kind {
            Kind::Invalid(reason) if shown.is_empty() => reason.to_owned(),
            Kind::Invalid(reason) => format!("{reason}: `{shown}`"),
            Kind::End => format!("expected {what}, found the end of the file"),
            _ => format!("expected {what}, found `{shown}`"),
        };
        self.error(at, message)
    }

    /// One or more items with commas between them.
    pub(super) fn commas<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items, and the mark that closes them.
    pub(super) fn items_until<T>(
        &mut self,
        closer: &str,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let items = if self.token.is(closer) { Vec::new() } else { self.commas(item)? };
        self.close(closer)?;
        Ok(items)
    }

    /// Items in parentheses, which may be left out when there are none.
    pub(super) fn arguments<T>(
        &mut self,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if self.eat("(") { self.items_until(")", item) } else { Ok(Vec::new()) }
    }

    pub(super) fn parenthesised<T>(
        &mut self,
        item: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.expect("(")?;
        let value = item(self)?;
        self.expect(")")?;
        Ok(value)
    }

    pub(super) fn number(&mut self) -> Parsed<u32> {
        self.require("a number from 0 to 4294967295", |token| match token.kind {
            Kind::Literal(Functor::Int(value)) => u32::try_from(value).ok(),
            _ => None,
        })
    }

    /// The number after `mark`, if the mark is there.
    pub(super) fn number_after(&mut self, mark: &str) -> Parsed<Option<u32>> {
        self.eat(mark).then(|| self.number()).transpose()
    }

    pub(super) fn string(&mut self) -> Parsed<Symbol> {
        self.require("a string", |token| match token.kind {
            Kind::Literal(Functor::String(text)) => Some(text),
            _ => None,
        })
    }

    /// The span that is written here, if any.
    pub(super) fn written_span(&mut self) -> Parsed<Option<Span>> {
        let Kind::Span(span) = self.token.kind else { return Ok(None) };
        if self.spans == Spans::ThisFile {
            let message = "a span needs a `:- source \"FILE\".` line after `:- module`";
            return Err(self.error(self.token.at, message));
        }
        self.advance();
        Ok(Some(span))
    }

    /// The span of the procedure or goal whose text starts `at`.
    pub(super) fn span(&mut self, at: Span) -> Parsed<Span> {
        Ok(self.written_span()?.unwrap_or(match self.spans {
            Spans::ThisFile => at,
            Spans::Source => Span::default(),
        }))
    }
}
