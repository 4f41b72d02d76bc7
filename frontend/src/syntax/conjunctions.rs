//! Where the goals of each conjunction stand in the text, for advice on moving lines.
//!
//! The HLDS cannot give these positions: there, the arguments of a call are goals like any other, a
//! state variable is several variables, and purity is gone.

use ctgc_hlds::operators::{self, COMMA};
use ctgc_hlds::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Token, TokenKind};
use super::{Reader, Term, TermKind};

/// A conjunction inside more others than this is left out, which keeps the work linear.
const MAX_NESTING: u32 = 32;

/// Goals that commas join, on more than one line.
#[doc(hidden)]
#[non_exhaustive]
pub struct Conjunction {
    /// The goals, grouped by line, in the order of the text.
    pub groups: Vec<GoalGroup>,
    /// Whether the conjunction is the condition of an if-then-else whose then branch can take
    /// another first line.
    pub is_condition: bool,
}

/// Consecutive goals of a conjunction that share no line with its other goals. Most groups are one
/// goal.
#[doc(hidden)]
#[non_exhaustive]
pub struct GoalGroup {
    /// Where the group's first token is.
    pub start: Span,
    /// Where the group's last token is.
    pub end: Span,
    /// How many goals the group has.
    pub goals: usize,
    /// Whether only blanks precede the group on its first line.
    pub starts_line: bool,
    /// Whether only a comma, a full stop or a comment follows the group on its last line.
    pub ends_line: bool,
    /// Whether the group must keep its place, as impure code, a trace goal and `$line` must.
    pub is_pinned: bool,
    /// The variables that the group names, state variables included. A grammar rule's state has the
    /// empty name.
    pub variables: Vec<Symbol>,
    /// The variables that the group updates as state variables, or that it is the first to name.
    pub defined: Vec<Symbol>,
}

/// The conjunctions of a file, sorted by where they start. An item with a syntax error has none.
#[doc(hidden)]
pub fn conjunctions(text: &str) -> Vec<Conjunction> {
    let mut lexer = Lexer::new(text);
    let mut tokens = vec![lexer.next()];
    while tokens[tokens.len() - 1].kind != TokenKind::EndOfFile {
        tokens.push(lexer.next());
    }
    let mut finder = Finder { text, tokens, first_named: FxHashMap::default(), found: Vec::new() };
    Reader::new(text).flatten().for_each(|item| finder.item(&item));
    finder.found.sort_by_key(|conjunction| conjunction.groups[0].start);
    finder.found
}

/// The role that the enclosing terms give to a term.
#[derive(Clone, Copy, Default)]
struct Context {
    /// False for an expression, and for a goal in a place that the finder does not know.
    is_goal: bool,
    is_condition: bool,
    in_grammar_rule: bool,
    nesting: u32,
}

/// The numbers of the first and the last token of some text.
type TokenRange = (usize, usize);

struct Finder<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    /// Where the current item first names each variable.
    first_named: FxHashMap<Symbol, Span>,
    found: Vec<Conjunction>,
}

impl Finder<'_> {
    fn item(&mut self, item: &Term) {
        self.first_named = FxHashMap::default();
        for (name, span) in item.walk().filter_map(|term| Some((term.var()?, term.span))) {
            self.first_named.entry(name).or_insert(span);
        }
        let mut pending = vec![(item, Context::default())];
        while let Some((term, around)) = pending.pop() {
            let inner = Context { is_condition: false, ..around };
            let goal = Context { is_goal: true, ..inner };
            let expression = Context { is_goal: false, ..inner };
            match term.shape() {
                (",", [_, _]) if around.nesting < MAX_NESTING => {
                    let goals = conjuncts(term);
                    self.found.extend(self.conjunction(&goals, around));
                    let nested = Context { nesting: around.nesting + 1, ..goal };
                    pending.extend(goals.into_iter().map(|conjunct| (conjunct, nested)));
                }
                (",", [_, _]) => {}
                (neck @ (":-" | "-->"), [head, body]) => pending.extend([
                    (head, expression),
                    (body, Context { in_grammar_rule: neck == "-->", ..goal }),
                ]),
                ("->" | "then", [condition, then]) => {
                    let is_condition = around.is_goal && self.takes_first_line(then);
                    pending.extend([(condition, Context { is_condition, ..goal }), (then, inner)]);
                }
                (";" | "&" | "if" | "else" | "not" | "\\+" | "some" | "all", parts) => {
                    pending.extend(parts.iter().map(|part| (part, inner)));
                }
                (name, _) => {
                    let in_grammar_rule = around.in_grammar_rule && name != "{}";
                    if let TermKind::Compound(_, args) | TermKind::List(args) = &term.kind {
                        let context = Context { in_grammar_rule, ..expression };
                        pending.extend(args.iter().map(|arg| (arg, context)));
                    }
                }
            }
        }
    }

    /// `None` unless the goals are on several lines, with nothing but a comma between neighbours.
    fn conjunction(&self, goals: &[&Term], context: Context) -> Option<Conjunction> {
        let mut lines: Vec<(TokenRange, Vec<&Term>)> = Vec::new();
        for &goal in goals {
            let (first, last) = self.token_range(goal)?;
            if let Some(((_, end), group)) = lines.last_mut() {
                let comma = self.tokens[*end + 1];
                (comma.kind == TokenKind::Punctuation(b',') && first == *end + 2).then_some(())?;
                if comma.span.line == self.tokens[first].span.line {
                    *end = last;
                    group.push(goal);
                    continue;
                }
            }
            lines.push(((first, last), vec![goal]));
        }
        let groups =
            lines.iter().map(|(token_range, goals)| self.group(*token_range, goals, context));
        (lines.len() > 1)
            .then(|| Conjunction { groups: groups.collect(), is_condition: context.is_condition })
    }

    fn group(&self, (first, last): TokenRange, goals: &[&Term], context: Context) -> GoalGroup {
        let is_closed =
            matches!(self.tokens[last + 1].kind, TokenKind::End | TokenKind::Punctuation(b','));
        let last = last + usize::from(is_closed);
        let mut group = GoalGroup {
            start: self.tokens[first].span,
            end: self.tokens[last].span,
            goals: goals.len(),
            starts_line: self.starts_line(first),
            ends_line: self.ends_line(last),
            is_pinned: false,
            variables: Vec::new(),
            defined: Vec::new(),
        };
        if context.in_grammar_rule && goals.iter().any(|goal| goal.syntax_name() != "{}") {
            group.variables.push(Symbol::default());
            group.defined.push(Symbol::default());
        }
        for term in goals.iter().flat_map(|goal| goal.walk()) {
            match (&term.kind, term.shape()) {
                (TermKind::Var(name), _) if &**name != "_" => {
                    group.variables.push(*name);
                    group.defined.extend((self.first_named[name] == term.span).then_some(*name));
                }
                (TermKind::Context(name), _) => group.is_pinned |= &**name == "line",
                (_, ("!" | "!:", [state])) => group.defined.extend(state.var()),
                (_, ("impure" | "semipure" | "promise_impure", [_]) | ("trace", [_, _])) => {
                    group.is_pinned = true;
                }
                _ => {}
            }
        }
        group
    }

    /// Whether a line with a goal and a comma, put before the first line of the branch, becomes the
    /// first goal of the whole branch.
    fn takes_first_line(&self, branch: &Term) -> bool {
        let (name, args) = branch.shape();
        let is_loose = args.len() == 2
            && operators::infix(name).is_some_and(|op| op.priority < COMMA.priority);
        // No more than the first goal is measured, since branches nest without a bound.
        let Some(mut first) = self.token_at(branch.span).filter(|_| !is_loose) else {
            return false;
        };
        while first > 0 && self.tokens[first - 1].kind == TokenKind::Punctuation(b'(') {
            first -= 1;
        }
        self.starts_line(first)
    }

    /// The tokens of a term, with the brackets around it. A term knows only where its parts start.
    fn token_range(&self, term: &Term) -> Option<TokenRange> {
        let mut first = self.token_at(term.span)?;
        let mut last = self.token_at(term.walk().map(|part| part.span).max()?)?;
        let kind = |at: usize| Some(self.tokens.get(at)?.kind);
        let is_name = |at, text| matches!(kind(at), Some(TokenKind::Name(name)) if &*name == text);
        let is_number =
            |at| matches!(kind(at), Some(TokenKind::Integer { .. } | TokenKind::Float(_)));
        last += usize::from(is_name(last, "-") && is_number(last + 1));
        while is_name(last + 1, ".") {
            last += 2;
        }
        let mut open = 0;
        let mut least = 0;
        for token in self.tokens.get(first..=last)? {
            open += bracket(token.kind);
            least = least.min(open);
        }
        first = first.checked_sub(least.unsigned_abs())?;
        open -= least;
        while open > 0 {
            last += 1;
            open += bracket(kind(last)?);
        }
        while first > 0
            && kind(first - 1)? == TokenKind::Punctuation(b'(')
            && kind(last + 1)? == TokenKind::Punctuation(b')')
        {
            first -= 1;
            last += 1;
        }
        kind(last + 1).map(|_| (first, last))
    }

    fn token_at(&self, span: Span) -> Option<usize> {
        self.tokens.binary_search_by_key(&span, |token| token.span).ok()
    }

    fn starts_line(&self, token: usize) -> bool {
        self.text[..self.tokens[token].offset].trim_end_matches([' ', '\t']).ends_with('\n')
    }

    /// False as well if the token, or a comment after it, goes on in the next line.
    fn ends_line(&self, token: usize) -> bool {
        let rest = self.text[self.tokens[token].offset..].lines().next().unwrap_or_default();
        let mut lexer = Lexer::new(rest);
        lexer.next().kind == self.tokens[token].kind && lexer.next().kind == TokenKind::EndOfFile
    }
}

/// The goals of `a, b, c`. Goals in brackets on the left of a comma are one goal.
fn conjuncts(mut term: &Term) -> Vec<&Term> {
    let mut goals = Vec::new();
    while let (",", [first, rest]) = term.shape() {
        goals.push(first);
        term = rest;
    }
    goals.push(term);
    goals
}

/// 1 for an opening bracket, and -1 for a closing one.
fn bracket(token: TokenKind) -> isize {
    match token {
        TokenKind::OpenArgs | TokenKind::Punctuation(b'(' | b'[' | b'{') => 1,
        TokenKind::Punctuation(b')' | b']' | b'}') => -1,
        _ => 0,
    }
}
