//! The tokens of one item at a time, with one token of lookahead. No other tokens are stored, so an
//! item that is refused for its size or its depth costs no memory for the part that is not read.

use ctgc_hlds::Symbol;

use super::lexer::{Lexer, Token, TokenKind};

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    lexer: Lexer<'a>,
    /// The current token. The cursor does not advance past the item's end.
    pub current: Token,
    pub following: Token,
    /// How many tokens of the item come before the current one.
    pub passed: usize,
    body: Body,
}

/// Which tokens the cursor yields after the `:-` or `-->` of a clause.
#[derive(Clone, Copy)]
enum Body {
    AsWritten,
    /// `true`, in place of the body.
    Replaced,
    /// The item's end, since `true` has been given.
    Ended,
}

impl Token {
    fn ends_item(self) -> bool {
        matches!(self.kind, TokenKind::End | TokenKind::EndOfFile)
    }

    pub(super) fn is_neck(self) -> bool {
        matches!(self.kind, TokenKind::Name(name) if matches!(&*name, ":-" | "-->"))
    }
}

impl<'a> Cursor<'a> {
    /// A cursor at the first token of the item that `lexer` comes to next.
    pub fn new(mut lexer: Lexer<'a>) -> Self {
        let current = lexer.next();
        let following = if current.ends_item() { current } else { lexer.next() };
        Self { lexer, current, following, passed: 0, body: Body::AsWritten }
    }

    /// The same clause with `true` as its body. The cursor must be before the clause's neck.
    pub fn without_body(self) -> Self {
        Self { body: Body::Replaced, ..self }
    }

    pub fn advance(&mut self) {
        self.passed += 1;
        self.current = self.following;
        let in_place = |kind| Token { kind, ..self.current };
        (self.following, self.body) = match self.body {
            _ if self.current.ends_item() => return,
            Body::Replaced if self.current.is_neck() => {
                (in_place(TokenKind::Name(Symbol::new("true"))), Body::Ended)
            }
            Body::Ended => (in_place(TokenKind::End), Body::Ended),
            body => (self.lexer.next(), body),
        };
    }

    /// Goes to the item's end.
    pub fn skip_rest(&mut self) {
        while !self.current.ends_item() {
            self.advance();
        }
    }

    /// A cursor for the next item. This cursor must be at its item's end.
    pub fn next_item(&self) -> Self {
        Self::new(self.lexer.clone())
    }
}
