//! Reads the tokens of one clause, to find the names that the programmer wrote there.
//!
//! HLDS has one name for an argument or a field that each clause may name in its own way, and one
//! name for two variables that `Copy = Original` joins. Only the text says which name stands where.

use std::ops::RangeInclusive;

use memchr::memchr_iter;

/// A longer clause keeps the names that HLDS has, since its text would be searched again for each
/// site.
const MAX_BYTES: usize = 40_000;

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub line: u32,
    pub column: u32,
    /// How many brackets are open before the token.
    depth: u32,
}

impl Token<'_> {
    fn is_variable(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_uppercase() || c == '_' || c == '!')
            && !matches!(self.text, "_" | "!")
    }

    /// Whether the token stands for the variable that HLDS calls `name`. Both `!.S` and `!:S` stand
    /// for `!S`.
    #[inline]
    pub fn is(&self, name: &str) -> bool {
        let bare = |text| str::trim_start_matches(text, ['!', '.', ':']);
        self.text.as_bytes().last() == name.as_bytes().last()
            && self.text.len().abs_diff(name.len()) <= 2
            && self.is_variable()
            && bare(self.text) == bare(name)
    }

    /// The token's length in characters.
    pub fn width(&self) -> u32 {
        self.text.bytes().filter(|byte| !matches!(byte, 0x80..0xc0)).count() as u32
    }

    /// The name that HLDS would give this variable.
    pub fn name(&self) -> String {
        self.text.replace(['.', ':'], "")
    }
}

/// The lines of a file, and where its items end.
pub(super) struct SourceText<'a> {
    lines: Vec<&'a str>,
    /// The numbers of the lines that end in a full stop.
    ends: Vec<u32>,
}

impl<'a> SourceText<'a> {
    pub fn new(text: &'a str) -> Self {
        let is_end = |line: &str| {
            let code = line.trim_ascii_end();
            let is_after_stop = |at: usize| code[..at].trim_ascii_end().ends_with('.');
            (code.ends_with('.') || memchr_iter(b'%', code.as_bytes()).any(is_after_stop))
                && !code.trim_ascii_start().starts_with('%')
                // The `").` that ends foreign code looks like the start of a string.
                && tokens(code, 0).last().is_some_and(|it| it.text == "." || it.text.ends_with("\")."))
        };
        let mut lines = Vec::with_capacity(text.len() / 32);
        let mut start = 0;
        for end in memchr_iter(b'\n', text.as_bytes()) {
            let line = &text[std::mem::replace(&mut start, end + 1)..end];
            lines.push(line.strip_suffix('\r').unwrap_or(line));
        }
        lines.extend(text[start..].lines());
        let ends = lines
            .iter()
            .zip(1..)
            .filter_map(|(line, number)| is_end(line).then_some(number))
            .collect();
        Self { lines, ends }
    }

    pub fn lines(&self) -> &[&'a str] {
        &self.lines
    }

    /// The lines of the item (a clause or a declaration) that has a part on `line`.
    pub fn item(&self, line: u32) -> Option<RangeInclusive<u32>> {
        let at = self.ends.partition_point(|&end| end < line);
        let first = at.checked_sub(1).map_or(1, |before| self.ends[before] + 1);
        (line > 0).then_some(first..=*self.ends.get(at)?)
    }
}

pub(super) struct Clause<'a> {
    pub tokens: Vec<Token<'a>>,
}

/// For each argument in a clause's head, a function's result included, the name of the variable
/// that stands for the whole argument, if one does.
pub(super) type HeadNames = Vec<Option<String>>;

impl<'a> Clause<'a> {
    /// The clause on the lines of an [item](SourceText::item).
    pub fn new(text: &SourceText<'a>, item: RangeInclusive<u32>) -> Option<Self> {
        let lines = item.map(|line| (text.lines[line as usize - 1], line));
        let bytes: usize = lines.clone().map(|(text, _)| text.len()).sum();
        let mut all = (bytes <= MAX_BYTES).then(|| Vec::with_capacity(bytes / 4))?;
        let mut depth = 0u32;
        for (text, line) in lines {
            for token in tokens(text, line) {
                all.push(Token { depth, ..token });
                // Strings and comments that span lines can upset the balance.
                match token.text.as_bytes()[0] {
                    b'(' | b'[' | b'{' => depth += 1,
                    b')' | b']' | b'}' => depth = depth.checked_sub(1)?,
                    _ => {}
                }
            }
        }
        (depth == 0).then_some(Self { tokens: all })
    }

    /// The name that the clause starts with, without any module qualifier.
    pub fn name(&self) -> Option<&'a str> {
        let mut names =
            self.tokens.chunks(2).skip_while(|it| it.get(1).is_some_and(|it| it.text == "."));
        Some(names.next()?[0].text.trim_matches('\''))
    }

    /// The tokens of `line`, and the tokens of other lines that belong with the term at `column`.
    pub fn goal(&self, line: u32, column: u32) -> &[Token<'a>] {
        let all = &self.tokens;
        let start_of = |line| self.tokens.partition_point(|it| it.line < line);
        let is_operator =
            |at: usize| matches!(all[at].text, "=" | "+" | "*" | "/" | "^" | "|" | "@" | "`");
        let mut first = start_of(line);
        while first > 0 && is_operator(first - 1) {
            first = start_of(all[first - 1].line);
        }
        let start = all.partition_point(|it| (it.line, it.column) < (line, column));
        let depth = all.get(start).map_or(0, |token| token.depth);
        let goes_on = |&at: &usize| {
            all[at].line == line
                || at > 0
                    && (all[at].depth > depth
                        || all[at].line == all[at - 1].line
                        || is_operator(at - 1))
        };
        &all[first..start + (start..all.len()).take_while(goes_on).count()]
    }

    /// The variables that goals of the form `X = Y` join to `name`.
    pub fn copies(&self, name: &str) -> Vec<String> {
        let is_copy = |it: &&[Token<'_>]| {
            matches!(it[0].text, "," | "(" | ";" | "-" | ">" | "if" | "then" | "else")
                && (it[1].is_variable() && it[2].text == "=" && it[3].is_variable())
                && matches!(it[4].text, "," | ")" | ";" | "." | "then" | "else")
        };
        let mut names = vec![name.to_owned()];
        let mut next = 0;
        while let Some(known) = names.get(next).cloned() {
            for goal in self.tokens.windows(5).filter(is_copy) {
                for (one, other) in [(goal[1], goal[3]), (goal[3], goal[1])] {
                    if one.is(&known) && !names.iter().any(|name| other.is(name)) {
                        names.push(other.name());
                    }
                }
            }
            next += 1;
        }
        names.split_off(1)
    }

    /// The variables in the clause's head; `None` if this is not plainly a clause of `pred` with
    /// `arity` arguments.
    pub fn head(&self, pred: &str, arity: usize) -> Option<HeadNames> {
        let open = self.tokens.iter().position(|token| token.text == "(" && token.depth == 0)?;
        let name = &self.tokens[..open];
        let rest = &self.tokens[open + 1..];
        if name.last()?.text.trim_matches('\'') != pred || name.iter().any(|it| it.text == ":") {
            return None;
        }
        let (inside, after) = rest.split_at(rest.iter().position(|token| token.depth == 0)?);
        let mut args: Vec<_> =
            inside[..inside.len() - 1].split(|it| it.depth == 1 && it.text == ",").collect();
        args.extend((after[0].text == "=").then(|| &after[1..]));
        let mut head = Vec::new();
        for arg in args {
            let is_whole = arg.get(1).is_none_or(|next| matches!(next.text, ":" | "@" | "."));
            let variable = arg.first().copied().filter(|it| is_whole && it.is_variable());
            let is_pair = |it: Token<'_>| it.text.starts_with('!') && !it.text.contains(['.', ':']);
            let count = 1 + usize::from(variable.is_some_and(is_pair));
            head.extend(std::iter::repeat_n(variable.map(|it| it.name()), count));
        }
        if after[0].text == "-" {
            // The two arguments that a grammar rule adds.
            head.extend([None, None]);
        }
        (head.len() == arity).then_some(head)
    }
}

/// The tokens directly inside the brackets of the term that `tokens` start with: in `f(g(X), X)`,
/// the second `X` but not the first.
pub(super) fn own_arguments<'t, 'a>(
    tokens: &'t [Token<'a>],
) -> impl Iterator<Item = &'t Token<'a>> {
    let depth = tokens.first().map_or(0, |token| token.depth);
    let is_name =
        |token: &Token<'_>| token.text == "." || token.text.starts_with(char::is_lowercase);
    let inside =
        tokens.iter().skip_while(move |token| token.depth == depth && is_name(token)).skip(1);
    inside
        .take_while(move |token| token.depth > depth)
        .filter(move |token| token.depth == depth + 1)
}

/// The width of the name that the tokens start with, with any module that qualifies it.
pub(super) fn name_width(tokens: &[Token<'_>]) -> u32 {
    match tokens {
        [module, dot, name, ..]
            if dot.text == "."
                && module.text.starts_with(char::is_lowercase)
                && (name.line, name.column) == (dot.line, dot.column + 1) =>
        {
            module.width() + 1 + name_width(&tokens[2..])
        }
        _ => tokens.first().map_or(1, Token::width),
    }
}

/// Splits one line into names, quoted text and single characters, up to any comment.
fn tokens(text: &str, line: u32) -> impl Iterator<Item = Token<'_>> {
    let mut rest = text;
    let mut column = 1;
    let is_ascii = text.is_ascii();
    let word = move |text: &str| {
        let end = match is_ascii {
            true => text.bytes().position(|byte| !byte.is_ascii_alphanumeric() && byte != b'_'),
            false => text.find(|c: char| !c.is_alphanumeric() && c != '_'),
        };
        end.unwrap_or(text.len())
    };
    std::iter::from_fn(move || {
        let start = rest.trim_ascii_start();
        column += (rest.len() - start.len()) as u32;
        let first = start.chars().next().filter(|&c| c != '%')?;
        let length = match first {
            '0' if start[1..].starts_with('\'') => {
                2 + start[2..].chars().next().map_or(0, char::len_utf8)
            }
            '"' | '\'' => {
                let mut is_escaped = false;
                let end = start[1..].find(|c| {
                    let is_end = c == first && !is_escaped;
                    is_escaped = c == '\\' && !is_escaped;
                    is_end
                });
                end.map_or(start.len(), |end| end + 2)
            }
            '!' => {
                let mark = 1 + usize::from(start[1..].starts_with(['.', ':']));
                Some(word(&start[mark..])).filter(|&name| name > 0).map_or(1, |name| mark + name)
            }
            _ => word(start).max(first.len_utf8()),
        };
        let token = Token { text: &start[..length], line, column, depth: 0 };
        column += if is_ascii { length as u32 } else { token.width() };
        rest = &start[length..];
        Some(token)
    })
}
