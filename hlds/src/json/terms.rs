//! Spans, floats, functors and types.
//!
//! A type is a string (`"int"`, `"T0"`, `"io.state"`), or an array of a constructor and its
//! arguments (`["list.list", "T0"]`), in which `"{}"`, `"pred"` and `"func"` are constructors too.

use std::fmt::{self, Display};

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeSeed, Error, IgnoredAny, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::names::{qualified, split_number, split_qualified};
use crate::validate::limits::{MAX_TYPE_SIZE, type_too_large};
use crate::{Float, Functor, PredKind, Primitive, Span, Symbol, Type, TypeKind, TypeName};

impl Serialize for Span {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.line, self.column].serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Span {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Deserialize::deserialize(deserializer)
            .map(|[line, column]: [u32; 2]| Self::new(line, column))
    }
}

impl Serialize for Float {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.special_name() {
            Some(name) => serializer.serialize_str(&name),
            None => serializer.serialize_f64(self.value()),
        }
    }
}

impl<'de> Deserialize<'de> for Float {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(FloatVisitor)
    }
}

struct FloatVisitor;

impl Visitor<'_> for FloatVisitor {
    type Value = Float;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, \"inf\", \"-inf\" or \"nan\"")
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Float, E> {
        Ok(Float::new(value))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Float, E> {
        Ok(Float::new(value as f64))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Float, E> {
        Ok(Float::new(value as f64))
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Float, E> {
        Float::from_special_name(name).ok_or_else(|| E::invalid_value(Unexpected::Str(name), &self))
    }
}

/// The functors that are written as objects; a constructor is the string `"name/arity"`.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Functor", rename_all = "snake_case")]
enum Tagged {
    Tuple(u32),
    Int(i64),
    Uint(u64),
    Float(Float),
    Char(char),
    String(Symbol),
    #[serde(skip)]
    #[allow(dead_code)]
    Named(Symbol, u32),
}

impl Serialize for Functor {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Named(name, arity) => serializer.collect_str(&format_args!("{name}/{arity}")),
            _ => Tagged::serialize(self, serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Functor {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(FunctorVisitor)
    }
}

struct FunctorVisitor;

impl<'de> Visitor<'de> for FunctorVisitor {
    type Value = Functor;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a functor such as \"node/3\" or {\"int\": 3}")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Functor, E> {
        let functor =
            split_number(text, "/").map(|(name, arity)| Functor::Named(name.into(), arity));
        functor.ok_or_else(|| E::invalid_value(Unexpected::Str(text), &self))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Functor, A::Error> {
        let functor = Tagged::deserialize(MapAccessDeserializer::new(&mut map))?;
        match map.next_key::<IgnoredAny>()? {
            Some(_) => Err(A::Error::custom("a functor has only one field")),
            None => Ok(functor),
        }
    }
}

/// The string that stands for the outermost layer of `ty`. A constructor's arity follows it only
/// if the arguments do not show it, or if the name itself could be taken to end in an arity.
fn constructor(ty: Type) -> impl Display {
    fmt::from_fn(move |f| match ty.kind() {
        TypeKind::Var(var) => write!(f, "T{}", var.0),
        TypeKind::Primitive(primitive) => f.write_str(primitive.name()),
        TypeKind::Tuple(_) => f.write_str("{}"),
        TypeKind::Closure(kind, _) => kind.fmt(f),
        TypeKind::Named(name, args) => {
            qualified(name.module, name.name).fmt(f)?;
            let is_implied = name.arity as usize == args.len() && !name.name.contains('/');
            if is_implied { Ok(()) } else { write!(f, "/{}", name.arity) }
        }
    })
}

/// The inverse of [`constructor`].
fn apply(constructor: &str, args: Vec<Type>) -> Option<Type> {
    let kind = match constructor {
        "{}" => TypeKind::Tuple(args),
        "pred" => TypeKind::Closure(PredKind::Pred, args),
        "func" => TypeKind::Closure(PredKind::Func, args),
        _ if constructor.contains('.') => {
            let (name, arity) =
                split_number(constructor, "/").unwrap_or((constructor, args.len() as u32));
            let (module, name) = split_qualified(name)?;
            TypeKind::Named(TypeName::new(module, name, arity), args)
        }
        _ if !args.is_empty() => return None,
        _ => match split_number(constructor, "T") {
            Some(("", number)) => return Some(Type::var(number)),
            _ => TypeKind::Primitive(Primitive::from_name(constructor)?),
        },
    };
    Some(Type::new(kind))
}

impl Serialize for Type {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.args().is_empty() {
            return serializer.collect_str(&constructor(*self));
        }
        let mut array = serializer.serialize_seq(Some(1 + self.args().len()))?;
        array.serialize_element(&format_args!("{}", constructor(*self)))?;
        self.args().iter().try_for_each(|arg| array.serialize_element(arg))?;
        array.end()
    }
}

impl<'de> Deserialize<'de> for Type {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        TypeVisitor { size: &mut 0 }.deserialize(deserializer)
    }
}

struct TypeVisitor<'a> {
    /// How many names of the whole type have been met.
    size: &'a mut u32,
}

impl<'de> DeserializeSeed<'de> for TypeVisitor<'_> {
    type Value = Type;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Type, D::Error> {
        *self.size += 1;
        if *self.size > MAX_TYPE_SIZE {
            return Err(D::Error::custom(type_too_large()));
        }
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for TypeVisitor<'_> {
    type Value = Type;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a type such as \"int\", \"T0\", \"io.state\" or [\"list.list\", \"int\"]")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Type, E> {
        apply(text, Vec::new()).ok_or_else(|| E::invalid_value(Unexpected::Str(text), &self))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Type, A::Error> {
        let text: String = array.next_element()?.ok_or_else(|| Error::invalid_length(0, &self))?;
        let mut args = Vec::new();
        while let Some(arg) = array.next_element_seed(TypeVisitor { size: self.size })? {
            args.push(arg);
        }
        apply(&text, args).ok_or_else(|| Error::invalid_value(Unexpected::Str(&text), &self))
    }
}
