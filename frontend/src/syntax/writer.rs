//! Terms as text that the reader turns back into the same terms.

use std::fmt::{self, Display, Formatter, Write};

use ctgc_hlds::operators::{self as ops, Op, Priority};
use ctgc_hlds::{Functor, Primitive};

use super::lexer::{is_graphic, is_word};
use super::{Literal, Name, Term, TermKind};

impl Display for Name {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.joined())
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_term(f, self, 0)
    }
}

fn infix(term: &Term) -> Option<(&'static str, Op, &Term, &Term)> {
    match term.shape() {
        (name, [left, right]) if name != "." => Some((name, ops::infix(name)?, left, right)),
        _ => None,
    }
}

fn write_term(f: &mut Formatter<'_>, mut term: &Term, mut least: Priority) -> fmt::Result {
    // The last operand is written by the loop, since chains nest there.
    let mut brackets = 0;
    loop {
        let prefix = match term.shape() {
            (name, [operand]) if name.len() > 1 => ops::prefix(name).map(|op| (name, op, operand)),
            _ => None,
        };
        let (name, op, left, right) = match (infix(term), prefix) {
            (Some((name, op, left, right)), _) => (name, op, Some(left), right),
            (_, Some((name, op, operand))) => (name, op, None, operand),
            _ => break,
        };
        if op.priority < least {
            f.write_char('(')?;
            brackets += 1;
        }
        if let Some(left) = left {
            write_term(f, left, op.first)?;
            f.write_str(if name == "," { "" } else { " " })?;
        }
        write!(f, "{name} ")?;
        term = right;
        least = op.last;
    }
    write_primary(f, term)?;
    (0..brackets).try_for_each(|_| f.write_char(')'))
}

fn write_primary(f: &mut Formatter<'_>, term: &Term) -> fmt::Result {
    match &term.kind {
        TermKind::Var(name) => f.write_str(name),
        TermKind::Context(name) => write!(f, "${name}"),
        TermKind::Literal(literal) => write_literal(f, *literal),
        TermKind::Atom(name) if name.qualifier.is_none() && ops::is_operator(&name.base) => {
            write!(f, "({})", if &*name.base == "," { "','" } else { &name.base })
        }
        TermKind::Atom(name) => write_name(f, *name),
        TermKind::Compound(name, args) => {
            if term.syntax_name() == "{}" {
                return write_arguments(f, "{", args, "}");
            }
            write_name(f, *name)?;
            write_arguments(f, "(", args, ")")
        }
        TermKind::List(items) => match (term.elements(), items.split_last()) {
            (None, Some((tail, elements))) => {
                write_arguments(f, "[", elements, " | ")?;
                write_arguments(f, "", std::slice::from_ref(tail), "]")
            }
            (elements, _) => write_arguments(f, "[", elements.unwrap_or_default(), "]"),
        },
    }
}

fn write_arguments(f: &mut Formatter<'_>, open: &str, args: &[Term], close: &str) -> fmt::Result {
    f.write_str(open)?;
    for (position, arg) in args.iter().enumerate() {
        f.write_str(if position == 0 { "" } else { ", " })?;
        // Only `::` is common enough among the loose operators to go without brackets.
        let is_plain = |term: &Term| !matches!(term.syntax_name(), "," | ";" | "->" | "::");
        let is_labelled = matches!(arg.shape(), ("::", parts) if parts.iter().all(is_plain));
        write_term(f, arg, if is_labelled && open != "{" { 0 } else { ops::COMMA.first })?;
    }
    f.write_str(close)
}

fn write_name(f: &mut Formatter<'_>, name: Name) -> fmt::Result {
    let is_plain = |text: &str| {
        text.starts_with(|c: char| c.is_ascii_lowercase()) && text.bytes().all(is_word)
    };
    for module in name.qualifier.iter().flat_map(|qualifier| qualifier.split('.')) {
        if is_plain(module) { f.write_str(module) } else { write_quoted(f, module, '\'') }?;
        f.write_char('.')?;
    }
    let base = name.base.as_str();
    let is_symbol = matches!(base, "[]" | "{}")
        || (ops::is_operator(base) && base != "." && base.bytes().all(is_graphic));
    if is_plain(base) || (is_symbol && name.qualifier.is_none()) {
        f.write_str(base)
    } else {
        write_quoted(f, base, '\'')
    }
}

fn write_quoted(f: &mut Formatter<'_>, text: &str, quote: char) -> fmt::Result {
    f.write_char(quote)?;
    for c in text.chars() {
        match c {
            _ if c == quote || c == '\\' => write!(f, "\\{c}"),
            _ if c.is_control() => write!(f, "\\x{:x}\\", u32::from(c)),
            _ => f.write_char(c),
        }?;
    }
    f.write_char(quote)
}

fn write_literal(f: &mut Formatter<'_>, literal: Literal) -> fmt::Result {
    let bits = literal.ty.name().trim_start_matches(char::is_alphabetic);
    match literal.value {
        Functor::String(text) => write_quoted(f, &text, '"'),
        Functor::Int(value) if literal.ty != Primitive::Int => write!(f, "{value}i{bits}"),
        Functor::Uint(value) => write!(f, "{value}u{bits}"),
        other => write!(f, "{other}"),
    }
}
