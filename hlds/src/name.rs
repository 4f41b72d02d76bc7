//! Interned names. Equality is by pointer; order is by text, so it is the same on every run.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;
use std::ops::Deref;

use internment::Intern;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use ustr::Ustr;

/// An interned string. A nested module's name is one symbol, such as `string.builder`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Symbol(Ustr);

impl Ord for Symbol {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.as_str().cmp(other.as_str()) }
    }
}

impl PartialOrd for Symbol {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Symbol {
    /// Interns `text`.
    pub fn new(text: &str) -> Self {
        // The interner takes a lock. A source repeats its names, so most are found here instead.
        const RECENT: usize = 4096;
        thread_local! {
            static SEEN: [Cell<Option<Ustr>>; RECENT] = const { [const { Cell::new(None) }; RECENT] };
        }
        SEEN.with(|seen| {
            let slot = &seen[FxBuildHasher.hash_one(text.as_bytes()) as usize % RECENT];
            let interned =
                slot.get().filter(|it| it.as_str() == text).unwrap_or_else(|| Ustr::from(text));
            slot.set(Some(interned));
            Self(interned)
        })
    }

    /// The text.
    pub fn as_str(self) -> &'static str {
        self.0.as_str()
    }
}

impl From<&str> for Symbol {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl Deref for Symbol {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl Serialize for Symbol {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(|text| Self::new(&text))
    }
}

/// The full name of a type constructor, such as `list.list/1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct TypeName {
    /// The defining module.
    pub module: Symbol,
    /// The name within that module.
    pub name: Symbol,
    /// The number of type parameters.
    pub arity: u32,
}

impl TypeName {
    /// The type constructor `module.name/arity`.
    pub fn new(module: impl Into<Symbol>, name: impl Into<Symbol>, arity: u32) -> Self {
        Self { module: module.into(), name: name.into(), arity }
    }
}

impl fmt::Display for TypeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}/{}", self.module, self.name, self.arity)
    }
}

/// Predicate or function. A function is a predicate whose last argument is its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PredKind {
    /// A predicate.
    Pred,
    /// A function.
    Func,
}

impl fmt::Display for PredKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Pred => "pred",
            Self::Func => "func",
        })
    }
}

/// The full name of a predicate or function. It prints as `module.name/arity`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct PredName {
    /// The defining module.
    pub module: Symbol,
    /// The name within that module.
    pub name: Symbol,
    /// The arity as Mercury counts it: a function's result is left out.
    pub arity: u32,
    /// Predicate or function.
    pub kind: PredKind,
}

impl PredName {
    /// The predicate or function `module.name/arity`.
    pub fn new(
        kind: PredKind,
        module: impl Into<Symbol>,
        name: impl Into<Symbol>,
        arity: u32,
    ) -> Self {
        Self { module: module.into(), name: name.into(), arity, kind }
    }

    /// The procedure for one mode; modes count from 0 in order of declaration.
    pub fn mode(self, mode: u32) -> ProcName {
        ProcName(Intern::new(ProcKey { pred: self, mode }))
    }
}

impl fmt::Display for PredName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}/{}", self.module, self.name, self.arity)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct ProcKey {
    pred: PredName,
    mode: u32,
}

/// The interned name of a procedure: one mode of a predicate or function.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProcName(Intern<ProcKey>);

impl ProcName {
    /// The predicate or function.
    pub fn pred(self) -> PredName {
        self.0.pred
    }

    /// The number of the mode.
    pub fn mode(self) -> u32 {
        self.0.mode
    }
}

impl fmt::Display for ProcName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.pred().kind, self.pred())?;
        match self.mode() {
            0 => Ok(()),
            mode => write!(f, " mode {mode}"),
        }
    }
}

impl fmt::Debug for ProcName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
