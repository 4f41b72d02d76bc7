//! Text to tokens. A fault is a token too, so that reading can go on after the item it is in.

use ctgc_hlds::{Primitive, Span, Symbol};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum TokenKind {
    Name(Symbol),
    Var(Symbol),
    /// The sign comes from the reader, which also checks the range.
    Integer {
        magnitude: u64,
        ty: Primitive,
        radix: u32,
    },
    Float(f64),
    String(Symbol),
    Context(Symbol),
    /// A `(` straight after another token.
    OpenArgs,
    /// One of `( ) [ ] { } , |` and the backquote.
    Punctuation(u8),
    /// The full stop after an item.
    End,
    EndOfFile,
    Invalid(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub span: Span,
    pub offset: usize,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// A position at or before `at`, and its offset. Spans are counted on from here.
    counted: (Span, usize),
}

pub(super) fn is_graphic(byte: u8) -> bool {
    matches!(byte, b'!' | b'#' | b'$' | b'&' | b'*' | b'+' | b'-'..=b'/' | b':' | b'<'..=b'@' | b'\\' | b'^' | b'~')
}

pub(super) fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The tokens of Mercury source, one item a line. Comments and layout make no difference to the
/// result.
#[doc(hidden)]
pub fn without_layout(text: &str) -> String {
    let mut lexer = Lexer::new(text);
    let mut tokens = String::with_capacity(text.len());
    loop {
        let before = lexer.at;
        let is_closed = lexer.skip_layout();
        let offset = lexer.at;
        if lexer.peek(0).is_ascii_alphabetic() {
            tokens.extend([" ", lexer.take_while(is_word)]);
            continue;
        }
        match lexer.token_or_rest(is_closed, offset == before) {
            TokenKind::EndOfFile => return tokens,
            TokenKind::End => tokens.push_str(" .\n"),
            TokenKind::OpenArgs => tokens.push('('),
            _ => tokens.extend([" ", &text[offset..lexer.at]]),
        }
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let at = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        Self { text, at, counted: (Span::new(1, 1), at) }
    }

    pub fn next(&mut self) -> Token {
        let before = self.at;
        let closed = self.skip_layout();
        let offset = self.at;
        let span = self.span();
        Token { kind: self.token_or_rest(closed, offset == before), span, offset }
    }

    /// A comment that is not closed takes the rest of the text.
    fn token_or_rest(&mut self, is_closed: bool, adjacent: bool) -> TokenKind {
        if is_closed {
            return self.token(adjacent);
        }
        self.at = self.text.len();
        TokenKind::Invalid("this comment is never closed")
    }

    fn span(&mut self) -> Span {
        let (mut span, from) = self.counted;
        let mut passed = &self.text.as_bytes()[from..self.at];
        if let Some(last) = passed.iter().rposition(|&byte| byte == b'\n') {
            let lines = passed[..=last].iter().filter(|&&byte| byte == b'\n').count();
            span = Span::new(span.line.saturating_add(lines as u32), 1);
            passed = &passed[last + 1..];
        }
        let characters = passed.iter().filter(|byte| !(0x80..0xc0).contains(*byte)).count();
        span.column = span.column.saturating_add(characters as u32);
        self.counted = (span, self.at);
        span
    }

    /// The byte `ahead` places on; 0 past the end.
    fn peek(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, test: impl Fn(u8) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.bytes().position(|byte| !test(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn take_char(&mut self) -> Option<char> {
        let next = self.rest().chars().next()?;
        self.at += next.len_utf8();
        Some(next)
    }

    /// Returns false, at the comment, if a comment has no end.
    fn skip_layout(&mut self) -> bool {
        loop {
            match self.peek(0) {
                b' ' | b'\t'..=b'\r' => self.at += 1,
                b'%' => self.at += self.rest().find('\n').unwrap_or(self.rest().len()),
                b'/' if self.peek(1) == b'*' => match self.rest()[2..].find("*/") {
                    Some(length) => self.at += length + 4,
                    None => return false,
                },
                // A line number directive. Spans keep to the lines of the file itself.
                b'#' if self.peek(1).is_ascii_digit() => {
                    self.at += 1;
                    self.take_while(|byte| byte.is_ascii_digit());
                }
                _ => return true,
            }
        }
    }

    fn token(&mut self, adjacent: bool) -> TokenKind {
        let first = self.peek(0);
        let mut single = |kind| {
            self.at += 1;
            kind
        };
        match first {
            b'(' if adjacent => single(TokenKind::OpenArgs),
            b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'|' | b'`' => {
                single(TokenKind::Punctuation(first))
            }
            b';' => single(TokenKind::Name(Symbol::new(";"))),
            b'a'..=b'z' => TokenKind::Name(Symbol::new(self.take_while(is_word))),
            b'A'..=b'Z' | b'_' => TokenKind::Var(Symbol::new(self.take_while(is_word))),
            b'0'..=b'9' => self.number(),
            b'"' => self.quoted('"').map_or_else(TokenKind::Invalid, TokenKind::String),
            b'\'' => self.quoted('\'').map_or_else(TokenKind::Invalid, TokenKind::Name),
            b'.' if matches!(self.peek(1), 0 | b' ' | b'\t'..=b'\r' | b'%') => {
                self.at += 1;
                TokenKind::End
            }
            b'$' if self.peek(1).is_ascii_lowercase() => {
                self.at += 1;
                TokenKind::Context(Symbol::new(self.take_while(is_word)))
            }
            _ if is_graphic(first) => {
                let start = self.at;
                let shift = matches!(self.take_while(is_graphic), "<<" | ">>");
                if shift && self.peek(0) == b'u' && !is_word(self.peek(1)) {
                    self.at += 1;
                }
                TokenKind::Name(Symbol::new(&self.text[start..self.at]))
            }
            _ => match self.take_char() {
                Some(_) => TokenKind::Invalid("this character may appear only in quotes"),
                None => TokenKind::EndOfFile,
            },
        }
    }

    /// Digits, with any underscores before or between them.
    fn digits(&mut self, radix: u32) {
        loop {
            let gap = self.rest().bytes().take_while(|&byte| byte == b'_').count();
            if !char::from(self.peek(gap)).is_digit(radix) {
                return;
            }
            self.at += gap + 1;
        }
    }

    fn number(&mut self) -> TokenKind {
        let radix = match (self.peek(0), self.peek(1)) {
            (b'0', b'\'') => {
                self.at += 2;
                return match self.take_char() {
                    Some(code) => {
                        TokenKind::Integer { magnitude: code.into(), ty: Primitive::Int, radix: 10 }
                    }
                    None => TokenKind::Invalid("a character must follow `0'`"),
                };
            }
            (b'0', b'b') => 2,
            (b'0', b'o') => 8,
            (b'0', b'x') => 16,
            _ => 10,
        };
        self.at += if radix == 10 { 0 } else { 2 };
        let start = self.at;
        self.digits(radix);
        let is_float = radix == 10 && self.fraction_and_exponent();
        let digits = self.text[start..self.at].replace('_', "");
        if is_float {
            return digits.parse().map_or(TokenKind::Invalid("malformed number"), TokenKind::Float);
        }
        let before_suffix = self.at;
        let ty = match self.take_while(is_word).trim_start_matches('_') {
            "i" => Primitive::Int,
            "i8" => Primitive::Int8,
            "i16" => Primitive::Int16,
            "i32" => Primitive::Int32,
            "i64" => Primitive::Int64,
            "u" => Primitive::Uint,
            "u8" => Primitive::Uint8,
            "u16" => Primitive::Uint16,
            "u32" => Primitive::Uint32,
            "u64" => Primitive::Uint64,
            _ => {
                self.at = before_suffix;
                Primitive::Int
            }
        };
        match u64::from_str_radix(&digits, radix) {
            Ok(magnitude) => TokenKind::Integer { magnitude, ty, radix },
            Err(_) if digits.is_empty() => TokenKind::Invalid("this number has no digits"),
            Err(_) => TokenKind::Invalid("this integer does not fit in 64 bits"),
        }
    }

    /// Reads what makes a number a float, and says whether there was any.
    fn fraction_and_exponent(&mut self) -> bool {
        let start = self.at;
        if self.peek(0) == b'.' && self.peek(1).is_ascii_digit() {
            self.at += 1;
            self.digits(10);
        }
        let gap = self.rest().bytes().take_while(|&byte| byte == b'_').count();
        if matches!(self.peek(gap), b'e' | b'E') {
            let sign = usize::from(matches!(self.peek(gap + 1), b'+' | b'-'));
            if self.peek(gap + 1 + sign).is_ascii_digit() {
                self.at += gap + 1 + sign;
                self.digits(10);
            }
        }
        self.at > start
    }

    /// Reads to the closing quote even after a bad escape, so that the quotes stay in step.
    fn quoted(&mut self, quote: char) -> Result<Symbol, &'static str> {
        self.at += 1;
        let mut text = String::new();
        let mut fault = None;
        loop {
            text.push_str(
                self.take_while(|byte| char::from(byte) != quote && byte != b'\\' && byte != b'\r'),
            );
            match self.take_char().ok_or("this quote is never closed")? {
                '\\' => match self.escape() {
                    Ok(escaped) => text.extend(escaped),
                    Err(message) => fault = fault.or(Some(message)),
                },
                '\r' if self.peek(0) == b'\n' => {}
                '\r' => text.push('\r'),
                _ if char::from(self.peek(0)) == quote => text.extend(self.take_char()),
                _ => return fault.map_or_else(|| Ok(Symbol::new(&text)), Err),
            }
        }
    }

    fn escape(&mut self) -> Result<Option<char>, &'static str> {
        let code = |digits: &str, radix| {
            let code = u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
            code.map(Some).ok_or("this escape is not a Unicode character")
        };
        let (digits, radix) = match self.peek(0) {
            b'0'..=b'7' => (self.take_while(|byte| matches!(byte, b'0'..=b'7')), 8),
            b'x' => {
                self.at += 1;
                (self.take_while(|byte| byte.is_ascii_hexdigit()), 16)
            }
            letter @ (b'u' | b'U') => {
                let length = if letter == b'u' { 4 } else { 8 };
                if !(1..=length).all(|ahead| self.peek(ahead).is_ascii_hexdigit()) {
                    return Err("`\\u` takes four hexadecimal digits, and `\\U` takes eight");
                }
                self.at += length + 1;
                return code(&self.text[self.at - length..self.at], 16);
            }
            _ => return self.letter_escape(),
        };
        if self.peek(0) != b'\\' {
            return Err("a numeric escape must end with a backslash");
        }
        self.at += 1;
        code(digits, radix)
    }

    fn letter_escape(&mut self) -> Result<Option<char>, &'static str> {
        if self.rest().starts_with("\r\n") {
            self.at += 1;
        }
        Ok(Some(match self.take_char() {
            Some('\n') => return Ok(None),
            Some('a') => '\x07',
            Some('b') => '\x08',
            Some('e') => '\x1b',
            Some('f') => '\x0c',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('v') => '\x0b',
            Some(itself @ ('\\' | '\'' | '"' | '`')) => itself,
            _ => return Err("unknown escape sequence"),
        }))
    }
}
