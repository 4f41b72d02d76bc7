//! A goal is an object with one field for its kind, perhaps the tokens of a call, and perhaps a span:
//! `{"assign": {"to": 1, "from": 0}, "span": [12, 5]}`.
//!
//! Serde's `flatten` would give this shape, but it copies a goal once for each goal around it, and
//! loses the positions of errors.

use std::fmt;

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, Error, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Code, Goal, GoalKind, Placement, Span, Version};

/// An object with the given variables as its fields. Each field's name is also the name of its type
/// parameter.
macro_rules! object {
    ($($field:ident),+) => {{
        #[derive(Serialize)]
        struct Object<$($field),+> {
            $($field: $field),+
        }
        Object { $($field),+ }
    }};
}

impl Serialize for Goal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        write_kind(&mut map, &self.kind)?;
        if let Some(tokens) = &self.tokens {
            map.serialize_entry("tokens", tokens)?;
        }
        if self.span != Span::default() {
            map.serialize_entry("span", &self.span)?;
        }
        map.end()
    }
}

#[allow(non_camel_case_types)]
fn write_kind<M: SerializeMap>(map: &mut M, kind: &GoalKind) -> Result<(), M::Error> {
    match kind {
        GoalKind::Conj(goals) => map.serialize_entry("conj", goals),
        GoalKind::Disj(goals) => map.serialize_entry("disj", goals),
        GoalKind::Parallel(goals) => map.serialize_entry("par", goals),
        GoalKind::Switch { var, cases } => map.serialize_entry("switch", &object!(var, cases)),
        GoalKind::IfThenElse { cond, then, otherwise: r#else } => {
            map.serialize_entry("if", &object!(cond, then, r#else))
        }
        GoalKind::Not(goal) => map.serialize_entry("not", goal),
        GoalKind::Scope { kind, goal } => map.serialize_entry("scope", &object!(kind, goal)),
        GoalKind::Try { body, then, otherwise: r#else, exception, handler } => {
            map.serialize_entry("try", &object!(body, then, r#else, exception, handler))
        }
        GoalKind::Test { left, right } => map.serialize_entry("test", &object!(left, right)),
        GoalKind::Assign { to, from } => map.serialize_entry("assign", &object!(to, from)),
        GoalKind::Cast { to, from } => map.serialize_entry("cast", &object!(to, from)),
        GoalKind::Construct { var, functor, args, placement: Placement::Heap } => {
            map.serialize_entry("construct", &object!(var, functor, args))
        }
        GoalKind::Construct { var, functor, args, placement } => {
            map.serialize_entry("construct", &object!(var, functor, args, placement))
        }
        GoalKind::Deconstruct { var, functor, args } => {
            map.serialize_entry("deconstruct", &object!(var, functor, args))
        }
        GoalKind::Closure { var, proc, captured } => {
            map.serialize_entry("closure", &object!(var, proc, captured))
        }
        GoalKind::OpenClosure { var, proc, captured } => {
            map.serialize_entry("open_closure", &object!(var, proc, captured))
        }
        GoalKind::Call { proc, version: Version::PLAIN, args } => {
            map.serialize_entry("call", &object!(proc, args))
        }
        GoalKind::Call { proc, version, args } => {
            map.serialize_entry("call", &object!(proc, version, args))
        }
        GoalKind::CallClosure { closure, args, modes, determinism } => {
            map.serialize_entry("call_closure", &object!(closure, args, modes, determinism))
        }
        GoalKind::Reuse { cell, token } => map.serialize_entry("reuse", &object!(cell, token)),
        GoalKind::Free { cell } => map.serialize_entry("free", &object!(cell)),
    }
}

impl<'de> Deserialize<'de> for Goal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(GoalVisitor)
    }
}

struct GoalVisitor;

impl<'de> Visitor<'de> for GoalVisitor {
    type Value = Goal;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a goal such as {\"conj\": []}")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Goal, A::Error> {
        let mut kind = None;
        let mut span = None;
        let mut tokens = None;
        while let Some(key) = map.next_key::<String>()? {
            if key == "span" {
                if span.replace(map.next_value()?).is_some() {
                    return Err(Error::duplicate_field("span"));
                }
            } else if key == "tokens" {
                if tokens.replace(map.next_value()?).is_some() {
                    return Err(Error::duplicate_field("tokens"));
                }
            } else if kind.is_none() {
                let entry = Entry { key: Some(&key), map: &mut map };
                kind = Some(GoalKind::deserialize(MapAccessDeserializer::new(entry))?);
            } else {
                let message = format!("unknown field `{key}`: a goal has one kind and a `span`");
                return Err(Error::custom(message));
            }
        }
        let kind = kind.ok_or_else(|| Error::custom("the goal has no field for its kind"))?;
        if tokens.is_some() && !matches!(kind, GoalKind::Call { .. }) {
            return Err(Error::custom("only a call has `tokens`"));
        }
        Ok(Goal { tokens, ..Goal::new(kind, span.unwrap_or_default()) })
    }
}

/// The entry of `map` whose key has just been read, as a map of its own.
struct Entry<'a, A> {
    key: Option<&'a str>,
    map: &'a mut A,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Entry<'_, A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        self.key.take().map(|key| seed.deserialize(StrDeserializer::new(key))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}

/// Reads the goal of a procedure and numbers its points.
pub(crate) fn numbered<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Goal, D::Error> {
    Goal::deserialize(deserializer).map(|goal| Code::new(Vec::new(), Vec::new(), goal).goal)
}
