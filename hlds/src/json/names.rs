//! Names as strings: `"list.list/1"` and `"pred list.append/3 mode 1"`.
//!
//! The module is all that comes before the last dot. A backslash makes the next character ordinary,
//! for names that have a dot or a backslash in them.

use std::fmt::{self, Display, Write};
use std::marker::PhantomData;

use serde::de::{Error, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{PredKind, PredName, ProcName, Symbol, TypeName};

/// `module.name`.
pub(super) fn qualified(module: Symbol, name: Symbol) -> impl Display {
    fn escape(f: &mut fmt::Formatter<'_>, text: &str, special: &[char]) -> fmt::Result {
        text.chars().try_for_each(|c| {
            if c == '\\' || special.contains(&c) {
                f.write_char('\\')?;
            }
            f.write_char(c)
        })
    }
    fmt::from_fn(move |f| {
        escape(f, &module, &[])?;
        f.write_char('.')?;
        escape(f, &name, &['.'])
    })
}

pub(super) fn split_qualified(text: &str) -> Option<(Symbol, Symbol)> {
    if !text.contains('\\') {
        return text.rsplit_once('.').map(|(module, name)| (module.into(), name.into()));
    }
    let mut plain = String::new();
    let mut last_dot = None;
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        if c == '.' {
            last_dot = Some(plain.len());
        }
        plain.push(if c == '\\' { chars.next()? } else { c });
    }
    last_dot.map(|dot| (plain[..dot].into(), plain[dot + 1..].into()))
}

/// What comes before the last `mark`, and the number that is all that comes after it.
pub(super) fn split_number<'a>(text: &'a str, mark: &str) -> Option<(&'a str, u32)> {
    let (rest, digits) = text.rsplit_once(mark)?;
    Some((rest, digits.parse().ok().filter(|_| !digits.starts_with('+'))?))
}

/// A value that is written as one string.
trait Spelled: Sized {
    const EXPECTED: &str;

    fn spell(self) -> impl Display;

    fn parse(text: &str) -> Option<Self>;
}

impl Spelled for TypeName {
    const EXPECTED: &str = "a type constructor such as \"list.list/1\"";

    fn spell(self) -> impl Display {
        fmt::from_fn(move |f| write!(f, "{}/{}", qualified(self.module, self.name), self.arity))
    }

    fn parse(text: &str) -> Option<Self> {
        let (text, arity) = split_number(text, "/")?;
        split_qualified(text).map(|(module, name)| Self::new(module, name, arity))
    }
}

impl Spelled for PredName {
    const EXPECTED: &str = "a name such as \"pred list.append/3\" or \"func list.length/1\"";

    fn spell(self) -> impl Display {
        let name = TypeName::new(self.module, self.name, self.arity);
        fmt::from_fn(move |f| write!(f, "{} {}", self.kind, name.spell()))
    }

    fn parse(text: &str) -> Option<Self> {
        let (kind, name) = match text.split_once(' ')? {
            ("pred", name) => (PredKind::Pred, name),
            ("func", name) => (PredKind::Func, name),
            _ => return None,
        };
        TypeName::parse(name).map(|name| Self::new(kind, name.module, name.name, name.arity))
    }
}

impl Spelled for ProcName {
    const EXPECTED: &str = "a name such as \"func list.length/1\" or \"pred list.append/3 mode 1\"";

    fn spell(self) -> impl Display {
        fmt::from_fn(move |f| match self.mode() {
            0 => self.pred().spell().fmt(f),
            mode => write!(f, "{} mode {mode}", self.pred().spell()),
        })
    }

    fn parse(text: &str) -> Option<Self> {
        let (pred, mode) = split_number(text, " mode ").unwrap_or((text, 0));
        PredName::parse(pred).map(|pred| pred.mode(mode))
    }
}

struct SpelledVisitor<T>(PhantomData<T>);

impl<T: Spelled> Visitor<'_> for SpelledVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(T::EXPECTED)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        T::parse(text).ok_or_else(|| E::invalid_value(Unexpected::Str(text), &self))
    }
}

macro_rules! as_strings {
    ($($name:ty),+) => {$(
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(&self.spell())
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_str(SpelledVisitor(PhantomData))
            }
        }
    )+};
}

as_strings!(TypeName, PredName, ProcName);
