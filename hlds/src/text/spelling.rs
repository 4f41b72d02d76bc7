//! How names, literals, types and variables are written.

use std::fmt::{self, Display, Formatter, Write};

use rustc_hash::FxHashMap;

use crate::{
    Float, Functor, PredKind, Primitive, ProcName, Symbol, Type, TypeKind, VarId, Variable,
};

/// Words that start a goal; a procedure of such a name is always qualified.
const GOAL_WORDS: [&str; 16] = [
    "call", "case", "catch", "commit", "else", "fail", "free", "func", "if", "not", "reuse",
    "switch", "then", "trace", "true", "try",
];

/// Words that start a term; a constructor of such a name is quoted.
const TERM_WORDS: [&str; 3] = ["char", "closure", "float"];

pub(super) const NIL: &str = "[]";
pub(super) const CONS: &str = "[|]";

pub(super) fn is_goal_word(word: &str) -> bool {
    GOAL_WORDS.contains(&word)
}

pub(super) fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub(super) fn starts_variable(c: char) -> bool {
    c.is_uppercase() || c == '_'
}

pub(super) fn primitive(word: &str) -> Option<Primitive> {
    if word == "char" { Some(Primitive::Char) } else { Primitive::from_name(word) }
}

/// Whether `word` is the spelling of a variable that has no name.
pub(super) fn is_generated(word: &str) -> bool {
    word.strip_prefix("V_")
        .is_some_and(|digits| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()))
}

/// `items` with commas between them.
pub(super) fn commas<T: Display>(items: impl IntoIterator<Item = T> + Clone) -> impl Display {
    fmt::from_fn(move |f| {
        for (position, item) in items.clone().into_iter().enumerate() {
            write!(f, "{}{item}", if position == 0 { "" } else { ", " })?;
        }
        Ok(())
    })
}

/// `items` in parentheses; nothing if there are none.
pub(super) fn arguments<T: Display>(items: impl Iterator<Item = T> + Clone) -> impl Display {
    fmt::from_fn(move |f| match items.clone().next() {
        Some(_) => write!(f, "({})", commas(items.clone())),
        None => Ok(()),
    })
}

pub(super) fn quoted(quote: char, text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_char(quote)?;
        for c in text.chars() {
            match c {
                _ if c == quote => write!(f, "\\{c}")?,
                '"' | '\'' => f.write_char(c)?,
                _ => write!(f, "{}", c.escape_debug())?,
            }
        }
        f.write_char(quote)
    })
}

/// An unqualified name, quoted unless it is a word.
pub(crate) fn name(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        if text.starts_with(|c: char| c.is_ascii_lowercase()) && text.chars().all(is_word_char) {
            f.write_str(text)
        } else {
            quoted('\'', text).fmt(f)
        }
    })
}

pub(super) fn module_name(module: Symbol) -> impl Display {
    fmt::from_fn(move |f| {
        for (position, part) in module.split('.').enumerate() {
            write!(f, "{}{}", if position == 0 { "" } else { "." }, name(part))?;
        }
        Ok(())
    })
}

/// `/arity`, unless the arguments that are written show it.
pub(super) fn arity_unless(arity: u32, shown: usize) -> impl Display {
    fmt::from_fn(move |f| if arity as usize == shown { Ok(()) } else { write!(f, "/{arity}") })
}

/// ` word number`, unless the number is 0.
pub(super) fn numbered(word: &str, number: u32) -> impl Display {
    fmt::from_fn(move |f| if number == 0 { Ok(()) } else { write!(f, " {word} {number}") })
}

pub(super) fn constructor(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        if TERM_WORDS.contains(&text) { quoted('\'', text).fmt(f) } else { name(text).fmt(f) }
    })
}

impl Float {
    /// The NaN that is written without its bits.
    const NAN_BITS: u64 = 0x7ff8_0000_0000_0000;

    /// The name of a value that has no decimal form.
    pub(crate) fn special_name(self) -> Option<String> {
        match self.value() {
            value if value.is_finite() => None,
            value if value.is_infinite() => Some(value.to_string()),
            value if value.to_bits() == Self::NAN_BITS => Some("nan".to_owned()),
            value => Some(format!("nan:{:x}", value.to_bits())),
        }
    }

    pub(crate) fn from_special_name(name: &str) -> Option<Self> {
        let value = match name {
            "inf" => f64::INFINITY,
            "-inf" => f64::NEG_INFINITY,
            "nan" => f64::from_bits(Self::NAN_BITS),
            _ => {
                let bits = u64::from_str_radix(name.strip_prefix("nan:")?, 16).ok()?;
                Some(f64::from_bits(bits)).filter(|value| value.is_nan())?
            }
        };
        Some(Self::new(value))
    }
}

/// A functor without its arguments, as in a switch.
pub(crate) fn functor(functor: Functor) -> impl Display {
    fmt::from_fn(move |f| match functor {
        Functor::Named(text, 0) if &*text == NIL => f.write_str(NIL),
        Functor::Named(text, 2) if &*text == CONS => f.write_str(CONS),
        Functor::Named(text, arity) => {
            write!(f, "{}{}", constructor(&text), arity_unless(arity, 0))
        }
        Functor::Tuple(arity) => write!(f, "{{}}{}", arity_unless(arity, 0)),
        Functor::Int(value) => write!(f, "{value}"),
        Functor::Uint(value) => write!(f, "{value}u"),
        Functor::Float(value) => match value.special_name() {
            Some(text) => write!(f, "float \"{text}\""),
            None => write!(f, "{:?}", value.value()),
        },
        Functor::Char(c) => write!(f, "char {}", quoted('\'', c.encode_utf8(&mut [0; 4]))),
        Functor::String(text) => quoted('"', &text).fmt(f),
    })
}

/// Spells types and procedures as seen from one module.
#[derive(Clone, Copy)]
pub(crate) struct Names(pub(crate) Symbol);

impl Names {
    fn qualified(self, module: Symbol, text: Symbol, reserved: fn(&str) -> bool) -> impl Display {
        fmt::from_fn(move |f| {
            if module != self.0 || reserved(&text) {
                write!(f, "{}.", module_name(module))?;
            }
            name(&text).fmt(f)
        })
    }

    pub(super) fn type_name(self, module: Symbol, text: Symbol) -> impl Display {
        self.qualified(module, text, |word| {
            primitive(word).is_some() || matches!(word, "pred" | "func")
        })
    }

    pub(super) fn pred_name(self, proc: ProcName) -> impl Display {
        self.qualified(proc.pred().module, proc.pred().name, is_goal_word)
    }

    /// A procedure on its own: `pred append/3 mode 1`.
    pub(super) fn proc(self, proc: ProcName) -> impl Display {
        let pred = proc.pred();
        let mode = numbered("mode", proc.mode());
        fmt::from_fn(move |f| {
            write!(f, "{} {}/{}{mode}", pred.kind, self.pred_name(proc), pred.arity)
        })
    }

    pub(crate) fn ty(self, ty: Type) -> SpelledType {
        SpelledType(self, ty)
    }
}

pub(crate) struct SpelledType(Names, Type);

impl Display for SpelledType {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(names, ty) = *self;
        let each = |types: &'static [Type]| types.iter().map(move |&ty| names.ty(ty));
        match ty.kind() {
            TypeKind::Var(var) => write!(f, "T{}", var.0),
            TypeKind::Primitive(primitive) => f.write_str(primitive.name()),
            TypeKind::Named(name, args) => write!(
                f,
                "{}{}{}",
                names.type_name(name.module, name.name),
                arity_unless(name.arity, args.len()),
                arguments(each(args))
            ),
            TypeKind::Tuple(args) => write!(f, "{{{}}}", commas(each(args))),
            TypeKind::Closure(kind, args) => match (kind, args.split_last()) {
                (PredKind::Func, Some((&result, args))) => {
                    write!(f, "func({}) = {}", commas(each(args)), names.ty(result))
                }
                _ => write!(f, "{kind}({})", commas(each(args))),
            },
        }
    }
}

/// A distinct spelling for each variable of a procedure: `Xs`, then `Xs'1` for the next variable
/// of that name, and `V_7` for variable 7 if it has none.
pub(crate) struct VarNames(Vec<String>);

impl VarNames {
    pub(crate) fn new(vars: &[Variable]) -> Self {
        let mut earlier = FxHashMap::<Symbol, u32>::default();
        let spell = |(number, var): (usize, &Variable)| {
            let Some(name) = var.name else { return format!("V_{number}") };
            let word = name.strip_prefix('!').unwrap_or(&name);
            let plain = word.starts_with(starts_variable)
                && word.chars().all(is_word_char)
                && !is_generated(&name);
            let base = if plain { name.to_string() } else { quoted('`', &name).to_string() };
            match *earlier.entry(name).and_modify(|count| *count += 1).or_default() {
                0 => base,
                count => format!("{base}'{count}"),
            }
        };
        Self(vars.iter().enumerate().map(spell).collect())
    }

    /// The spelling of `var`, or `#` and its number if there is no such variable.
    pub(crate) fn get(&self, var: VarId) -> impl Display {
        fmt::from_fn(move |f| match self.0.get(var.index()) {
            Some(spelling) => f.write_str(spelling),
            None => write!(f, "#{}", var.0),
        })
    }
}
