//! Writes a term in Mercury's syntax, as `io.write` does.

use std::fmt::Write;

use ctgc_hlds::operators::{self, Op, Priority};
use ctgc_hlds::{PredKind, Primitive, Type, TypeDef, TypeKind};

use super::open::{Opened, Typed, open};
use crate::float_text;
use crate::heap::Heap;
use crate::runtime::Runtime;
use crate::trap::{Result, Trap};
use crate::types::{self, Definitions};
use crate::value::{Value, character};

/// The priority of a term that stands alone.
const TOP: Priority = 0;
/// The priority of an argument or an element.
const ARGUMENT: Priority = operators::COMMA.priority;

/// What is still to be written.
enum Piece {
    /// A term that needs brackets if its operator binds less tightly than this.
    Term(Typed, Priority),
    /// The rest of a list, after an element.
    Tail(Typed),
    Text(&'static str),
    Atom(&'static str),
}

/// Whether a name of symbols, such as `+`, could run together with what is next to it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spacing {
    Spaced,
    Adjacent,
}

struct Writer<'a> {
    heap: &'a Heap,
    definitions: &'a mut Definitions,
    text: String,
    /// The pieces still to be written, as a stack.
    pending: Vec<Piece>,
}

impl<'a> Writer<'a> {
    fn new(runtime: &'a mut Runtime<'_>) -> Self {
        let Runtime { heap, definitions, .. } = runtime;
        Self { heap, definitions, text: String::new(), pending: Vec::new() }
    }

    fn write(mut self, term: Typed) -> Result<String> {
        self.pending.push(Piece::Term(term, TOP));
        while let Some(piece) = self.pending.pop() {
            match piece {
                Piece::Text(text) => self.text.push_str(text),
                Piece::Atom(name) => self.atom(name, Spacing::Spaced),
                Piece::Term(term, priority) => self.term(term, priority)?,
                Piece::Tail(term) => match self.open(term)? {
                    Some(("[]", args)) if args.is_empty() => {}
                    Some(("[|]", args)) if args.len() == 2 => {
                        self.then([
                            Piece::Text(", "),
                            Piece::Term(args[0], ARGUMENT),
                            Piece::Tail(args[1]),
                        ]);
                    }
                    _ => self.then([Piece::Text(" | "), Piece::Term(term, TOP)]),
                },
            }
            // Sharing lets a small term have a vast text.
            self.heap.check_size(self.text.len())?;
        }
        Ok(self.text)
    }

    /// Queues these pieces to be written next, in order.
    fn then(&mut self, pieces: impl IntoIterator<Item = Piece, IntoIter: DoubleEndedIterator>) {
        self.pending.extend(pieces.into_iter().rev());
    }

    fn open(&mut self, term: Typed) -> Result<Option<Opened>> {
        open(self.heap, self.definitions, term)
    }

    fn term(&mut self, term: Typed, priority: Priority) -> Result<()> {
        use Piece::{Atom, Term, Text};
        let Some((name, args)) = self.open(term)? else { return self.builtin(term) };
        match (name, &args[..]) {
            ("[|]", &[head, tail]) => {
                self.then([Text("["), Term(head, ARGUMENT), Piece::Tail(tail), Text("]")])
            }
            ("type_ctor_desc", &[module, name, (_, Value::Int(arity))])
                if types::constructor_name(term.0).0 == "type_desc" =>
            {
                let module = plain(self.heap, module)?;
                let name = plain(self.heap, name)?;
                _ = match (&*module, &*name) {
                    ("builtin", "func") => write!(self.text, "func/{}", arity.wrapping_sub(1)),
                    ("builtin", _) => write!(self.text, "{name}/{arity}"),
                    _ => write!(self.text, "{module}.{name}/{arity}"),
                };
            }
            ("{}", &[only]) => self.then([Text("{ "), Term(only, TOP), Text(" }")]),
            ("{}", [_, ..]) => self.arguments("{", &args, "}"),
            (_, []) if priority > TOP && operators::is_operator(name) => {
                self.then([Text("("), Atom(name), Text(")")]);
            }
            (_, &[only]) if let Some(op) = operators::prefix(name) => {
                self.bracket(op, priority);
                self.then([Atom(name), Text(" "), Term(only, op.last)]);
            }
            (_, &[left, right]) if let Some(op) = operators::infix(name) => {
                self.bracket(op, priority);
                self.then([Text(" "), Term(right, op.last)]);
                match name {
                    "," => self.then([Term(left, op.first), Text(",")]),
                    _ => self.then([Term(left, op.first), Text(" "), Atom(name)]),
                }
            }
            (_, &[left, right]) if let Some(op) = operators::binary_prefix(name) => {
                self.bracket(op, priority);
                self.then([
                    Atom(name),
                    Text(" "),
                    Term(left, op.first),
                    Text(" "),
                    Term(right, op.last),
                ]);
            }
            _ => {
                self.atom(name, Spacing::Adjacent);
                if !args.is_empty() {
                    self.arguments("(", &args, ")");
                }
            }
        }
        Ok(())
    }

    fn bracket(&mut self, operator: Op, priority: Priority) {
        if operator.priority < priority {
            self.text.push('(');
            self.pending.push(Piece::Text(")"));
        }
    }

    fn arguments(&mut self, open: &'static str, args: &[Typed], close: &'static str) {
        self.text.push_str(open);
        self.pending.push(Piece::Text(close));
        for (position, &arg) in args.iter().enumerate().rev() {
            self.then([
                Piece::Text(if position > 0 { ", " } else { "" }),
                Piece::Term(arg, ARGUMENT),
            ]);
        }
    }

    /// Writes a value that has no constructor to show.
    fn builtin(&mut self, (ty, value): Typed) -> Result<()> {
        let is_custom =
            self.definitions.table.definition(ty).is_some_and(TypeDef::has_own_comparison);
        match (ty.kind(), value) {
            (_, Value::Stale { .. }) => _ = self.heap.term(value)?,
            (TypeKind::Primitive(Primitive::Char), _) => {
                self.quoted('\'', &plain(self.heap, (ty, value))?)
            }
            (TypeKind::Primitive(Primitive::String), _) => {
                self.quoted('"', self.heap.string(value)?)
            }
            (&TypeKind::Primitive(primitive), _) => {
                self.text.push_str(&plain(self.heap, (ty, value))?);
                self.text.push_str(suffix(primitive));
            }
            (TypeKind::Closure(PredKind::Pred, _), _) => self.quoted('\'', "<<predicate>>"),
            (TypeKind::Closure(PredKind::Func, _), _) => self.quoted('\'', "<<function>>"),
            (TypeKind::Named(name, args), Value::Array(index)) if &*name.name == "array" => {
                let element = args.first().copied().unwrap_or_else(types::unknown);
                let elements: Vec<_> =
                    self.heap.block(index).iter().map(|&it| (element, it)).collect();
                self.arguments("array([", &elements, "])");
            }
            (TypeKind::Named(name, _), _) if is_custom => self.quoted('\'', &format!("<<{name}>>")),
            (_, Value::Type(ty)) => self.text.push_str(&types::name(ty)),
            _ => self.quoted('\'', "<<foreign>>"),
        }
        Ok(())
    }

    fn atom(&mut self, name: &str, spacing: Spacing) {
        let is_word = name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let is_symbols = name.chars().all(|c| "!#$&*+-./:<=>?@\\^~".contains(c))
            && name.starts_with(|c| c != '#');
        match is_word
            || is_symbols && spacing == Spacing::Spaced
            || matches!(name, ";" | "!" | "[]" | "{}")
        {
            true => self.text.push_str(name),
            false => self.quoted('\'', name),
        }
    }

    fn quoted(&mut self, quote: char, text: &str) {
        self.text.push_str(&quoted(quote, text, &['\'', '"']));
    }

    /// What a `univ` holds; nothing, for a value of any other type.
    fn inside_univ(&mut self, term: Typed) -> Result<Option<Typed>> {
        if types::constructor_name(term.0) != ("univ", "univ", 0) {
            return Ok(None);
        }
        // A program's own `univ.univ` that hides no type is an ordinary type.
        let hides_a_type = !self.heap.packed_types(term.1).is_empty();
        Ok(self.open(term)?.and_then(|(_, args)| args.first().copied().filter(|_| hides_a_type)))
    }
}

/// The text between quotes, with a backslash before each of `escaped`.
pub fn quoted(quote: char, text: &str, escaped: &[char]) -> String {
    let mut quoted = String::from(quote);
    for c in text.chars() {
        match c {
            '\x07'..='\r' => quoted.extend(['\\', b"abtnvfr"[c as usize - 7].into()]),
            '\x1b' => quoted.push_str("\\e"),
            _ if c == '\\' || escaped.contains(&c) => quoted.extend(['\\', c]),
            _ if c.is_control() => _ = write!(quoted, "\\{:03o}\\", c as u32),
            _ => quoted.push(c),
        }
    }
    quoted.push(quote);
    quoted
}

/// A number, character or string, with no quotes and no suffix.
fn plain(heap: &Heap, (ty, value): Typed) -> Result<String> {
    Ok(match value {
        Value::Int(code) if *ty.kind() == TypeKind::Primitive(Primitive::Char) => {
            character(code).to_string()
        }
        Value::Int(value) => value.to_string(),
        Value::Uint(value) => value.to_string(),
        Value::Float(value) => float_text::shortest(value),
        _ => heap.string(value)?.to_string(),
    })
}

fn suffix(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Int8 => "i8",
        Primitive::Int16 => "i16",
        Primitive::Int32 => "i32",
        Primitive::Int64 => "i64",
        Primitive::Uint => "u",
        Primitive::Uint8 => "u8",
        Primitive::Uint16 => "u16",
        Primitive::Uint32 => "u32",
        Primitive::Uint64 => "u64",
        _ => "",
    }
}

/// What `io.write` prints.
pub fn written(runtime: &mut Runtime<'_>, ty: Type, value: Value) -> Result<String> {
    Writer::new(runtime).write((ty, value))
}

/// What `io.print` prints: the same as `io.write`, except that a number, character or string stands
/// for itself, and a `univ` for what it holds.
pub fn printed(runtime: &mut Runtime<'_>, ty: Type, value: Value) -> Result<String> {
    let mut writer = Writer::new(runtime);
    match (writer.inside_univ((ty, value))?, ty.kind()) {
        (Some(held), _) => writer.write(held),
        (_, TypeKind::Primitive(_)) => plain(writer.heap, (ty, value)),
        _ => writer.write((ty, value)),
    }
}

/// The message for an uncaught exception, which is a `univ`.
pub fn exception_text(runtime: &mut Runtime<'_>, exception: Value) -> Result<String> {
    let writer = Writer::new(runtime);
    let held = writer.heap.term(exception)?.fields.first();
    let (&ty, &value) =
        writer.heap.packed_types(exception).first().zip(held).ok_or(Trap::IllTyped)?;
    if ty == types::software_error() {
        return Ok(format!("Software Error: {}", writer.heap.string(value)?));
    }
    writer.write((ty, value))
}
