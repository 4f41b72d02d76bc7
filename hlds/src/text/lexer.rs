//! Splits the text form into tokens. Layout, and comments from `%` to the end of the line, only
//! separate them.

use std::str::FromStr;

use super::spelling::{is_generated, is_word_char, starts_variable};
use crate::{Float, Functor, Span, Symbol};

/// The punctuation marks. A longer mark comes before its prefixes.
const PUNCTUATION: [&str; 24] = [
    "--->", ":-", "::", ":=", "==", "<=", "=>", "->", "(", ")", "[", "]", "{", "}", ",", ";", "|",
    ".", ":", "=", "/", "^", "~", "&",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A name without quotes, which may be a keyword.
    Word,
    /// A name in single quotes.
    Quoted(Symbol),
    /// One part of a module's name, with the dot that joins it to the next name.
    Qualifier(Symbol),
    /// A variable, with the programmer's name for it.
    Var(Option<Symbol>),
    /// `#7`.
    VarNumber(u32),
    /// `$7`.
    ReuseToken(u32),
    /// `@7:1`.
    Span(Span),
    /// A number or a string.
    Literal(Functor),
    Punctuation,
    /// Text that is no token, and why. The fault is reported when the parser reaches it.
    Invalid(&'static str),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) at: Span,
}

pub(super) struct Lexer<'a> {
    rest: &'a str,
    at: Span,
    /// A comma or full stop that is held back until the span after it has been returned.
    deferred: Option<Token<'a>>,
}

type Scanned<T> = Result<T, &'static str>;

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text, at: Span::new(1, 1), deferred: None }
    }

    /// The next token. A span that trails a line's comma or full stop comes before that mark, so
    /// that it follows the goal it belongs to.
    pub(super) fn next(&mut self) -> Token<'a> {
        if let Some(token) = self.deferred.take() {
            return token;
        }
        let token = self.token();
        if matches!(token.text, "," | ".")
            && self.rest.trim_start_matches([' ', '\t']).starts_with('@')
        {
            self.deferred = Some(token);
            return self.token();
        }
        token
    }

    fn token(&mut self) -> Token<'a> {
        self.skip_layout();
        let start = self.rest;
        let at = self.at;
        let kind = self.scan().unwrap_or_else(Kind::Invalid);
        let text = &start[..start.len() - self.rest.len()];
        self.at = self.at.after(text);
        Token { kind, text, at }
    }

    fn skip_layout(&mut self) {
        loop {
            let layout = self.take_while(char::is_whitespace);
            self.at = self.at.after(layout);
            if !self.rest.starts_with('%') {
                return;
            }
            let comment = self.take_while(|c| c != '\n');
            self.at = self.at.after(comment);
        }
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !test(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn take_char(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    /// Takes `prefix` only if the character after it passes `test`.
    fn eat_before(&mut self, prefix: &str, test: impl Fn(char) -> bool) -> bool {
        self.rest.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(test))
            && self.eat(prefix)
    }

    fn scan(&mut self) -> Scanned<Kind> {
        let start = self.rest;
        let Some(first) = start.chars().next() else { return Ok(Kind::End) };
        if first.is_ascii_lowercase() {
            let word = self.take_while(is_word_char);
            Ok(if self.eat_qualifying_dot() { Kind::Qualifier(word.into()) } else { Kind::Word })
        } else if starts_variable(first) || self.eat_before("!", starts_variable) {
            self.take_while(is_word_char);
            let word = &start[..start.len() - self.rest.len()];
            Ok(self.variable((!is_generated(word)).then(|| word.into())))
        } else if first.is_ascii_digit() || self.eat_before("-", |c| c.is_ascii_digit()) {
            self.number(start).map(Kind::Literal)
        } else if PUNCTUATION.iter().any(|mark| self.eat(mark)) {
            Ok(Kind::Punctuation)
        } else {
            self.take_char();
            self.after_sigil(first)
        }
    }

    fn after_sigil(&mut self, sigil: char) -> Scanned<Kind> {
        match sigil {
            '\'' => {
                let name = self.quoted(sigil)?;
                Ok(if self.eat_qualifying_dot() {
                    Kind::Qualifier(name)
                } else {
                    Kind::Quoted(name)
                })
            }
            '"' => Ok(Kind::Literal(Functor::String(self.quoted(sigil)?))),
            '`' => self.quoted(sigil).map(|name| self.variable(Some(name))),
            '#' => {
                self.index().map(Kind::VarNumber).ok_or("expected a variable's number, as in `#7`")
            }
            '$' => {
                self.index().map(Kind::ReuseToken).ok_or("expected a token's number, as in `$0`")
            }
            '@' => self.span().map(Kind::Span).ok_or("expected a line and column, as in `@12:5`"),
            _ => Err("unexpected character"),
        }
    }

    fn eat_qualifying_dot(&mut self) -> bool {
        self.eat_before(".", |c| c.is_ascii_lowercase() || c == '\'')
    }

    /// Takes the suffix that tells apart the variables of one name.
    fn variable(&mut self, name: Option<Symbol>) -> Kind {
        if self.eat_before("'", |c| c.is_ascii_digit()) {
            self.digits();
        }
        Kind::Var(name)
    }

    fn digits(&mut self) -> &'a str {
        self.take_while(|c| c.is_ascii_digit())
    }

    fn index(&mut self) -> Option<u32> {
        self.digits().parse().ok()
    }

    fn span(&mut self) -> Option<Span> {
        let line = self.index()?;
        self.eat(":").then_some(())?;
        Some(Span::new(line, self.index()?))
    }

    fn number(&mut self, start: &str) -> Scanned<Functor> {
        self.digits();
        let mut is_float = false;
        for marks in [&["."][..], &["e", "e-", "e+", "E", "E-", "E+"]] {
            if marks.iter().any(|mark| self.eat_before(mark, |c| c.is_ascii_digit())) {
                self.digits();
                is_float = true;
            }
        }
        let text = &start[..start.len() - self.rest.len()];
        let functor = match (is_float, self.take_while(is_word_char)) {
            (true, "") => {
                let value = f64::from_str(text).ok().filter(|value| value.is_finite());
                value.map(|value| Functor::Float(Float::new(value)))
            }
            (false, "") => text.parse().ok().map(Functor::Int),
            (false, "u") => text.parse().ok().map(Functor::Uint),
            _ => return Err("expected a decimal number such as `-3`, `3u` or `1.5e-3`"),
        };
        functor.ok_or("number out of range")
    }

    /// The text up to the closing quote, which must be on the same line.
    fn quoted(&mut self, quote: char) -> Scanned<Symbol> {
        let mut text = String::new();
        loop {
            text += self.take_while(|c| c != quote && !matches!(c, '\\' | '\n' | '\r'));
            if self.eat("\\") {
                text.push(self.escape().ok_or("unknown escape sequence")?);
            } else if self.take_char() == Some(quote) {
                return Ok(Symbol::new(&text));
            } else {
                return Err("the quotation is not closed on its line");
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        match self.take_char()? {
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            '0' => Some('\0'),
            c @ ('\\' | '\'' | '"' | '`') => Some(c),
            'u' if self.eat("{") => {
                let code = u32::from_str_radix(self.take_while(|c| c.is_ascii_hexdigit()), 16);
                char::from_u32(code.ok()?).filter(|_| self.eat("}"))
            }
            _ => None,
        }
    }
}
