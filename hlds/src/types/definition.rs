//! Type definitions, and the layout of their values.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::{Functor, ProcName, Symbol, Type, TypeKind, TypeName};

/// The definition of a type constructor. Its parameters are the variables `0..name.arity`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TypeDef {
    /// The type constructor.
    pub name: TypeName,
    /// What the type's values are.
    pub body: TypeBody,
    /// Whether a back end may use a foreign type in place of the body. Values may then hold
    /// anything, whatever the constructors say. New in format 2.
    #[serde(default, skip_serializing_if = "crate::json::is_default")]
    pub foreign: bool,
    /// The procedure that replaces structural equality.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub equality: Option<ProcName>,
    /// The procedure that replaces structural comparison.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub comparison: Option<ProcName>,
}

impl TypeDef {
    /// A definition with structural equality and comparison.
    pub fn new(name: TypeName, body: TypeBody) -> Self {
        Self { name, body, foreign: false, equality: None, comparison: None }
    }

    /// The constructors in order of declaration; none unless the type is a union.
    pub fn constructors(&self) -> &[Constructor] {
        match &self.body {
            TypeBody::Union(constructors) => constructors,
            TypeBody::Abstract | TypeBody::Atomic => &[],
        }
    }

    /// Whether comparing two values runs a procedure of the program's own.
    pub fn has_own_comparison(&self) -> bool {
        self.equality.is_some() || self.comparison.is_some()
    }

    /// Whether the type has one constructor with one field, and so has no cell of its own.
    pub fn is_wrapper(&self) -> bool {
        matches!(self.constructors(), [only] if only.fields.len() == 1
            && !only.fields[0].ty.has_var(&|var| var.0 >= self.name.arity))
    }
}

/// What the values of a defined type are.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TypeBody {
    /// A discriminated union.
    Union(Vec<Constructor>),
    /// A foreign type, or one whose definition is unknown. Its values may hold anything.
    Abstract,
    /// A type whose values hold no cells, such as the I/O state.
    Atomic,
}

/// One alternative of a discriminated union.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Constructor {
    /// The name, without a module.
    pub name: Symbol,
    /// The fields. A variable in their types that is not a parameter of the type is existential.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fields: Vec<Field>,
}

impl Constructor {
    /// A constructor with these fields.
    pub fn new(name: impl Into<Symbol>, fields: Vec<Field>) -> Self {
        Self { name: name.into(), fields }
    }

    /// The functor that stands for this constructor in goals.
    pub fn functor(&self) -> Functor {
        Functor::Named(self.name, self.fields.len() as u32)
    }
}

/// One field of a constructor.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Field {
    /// The field's name, if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<Symbol>,
    /// The field's type.
    #[serde(rename = "type")]
    pub ty: Type,
}

impl Field {
    /// A field of type `ty`.
    pub fn new(name: Option<Symbol>, ty: Type) -> Self {
        Self { name, ty }
    }
}

/// The type definitions of a whole program. A type that is not in the table counts as abstract.
#[derive(Clone, Debug, Default)]
pub struct TypeTable {
    definitions: FxHashMap<TypeName, TypeDef>,
    positions: FxHashMap<(TypeName, Functor), usize>,
}

impl TypeTable {
    /// Adds a definition.
    pub fn insert(&mut self, definition: TypeDef) {
        for (position, constructor) in definition.constructors().iter().enumerate() {
            self.positions.insert((definition.name, constructor.functor()), position);
        }
        self.definitions.insert(definition.name, definition);
    }

    /// The definition of a type constructor.
    pub fn get(&self, name: TypeName) -> Option<&TypeDef> {
        self.definitions.get(&name)
    }

    /// The definition of the outermost constructor of `ty`.
    pub fn definition(&self, ty: Type) -> Option<&TypeDef> {
        match ty.kind() {
            TypeKind::Named(name, _) => self.get(*name),
            _ => None,
        }
    }

    /// The constructor of `ty` that `functor` names, with its place among the alternatives.
    pub fn constructor(&self, ty: Type, functor: Functor) -> Option<(usize, &Constructor)> {
        let definition = self.definition(ty)?;
        let position = *self.positions.get(&(definition.name, functor))?;
        Some((position, definition.constructors().get(position)?))
    }

    /// The words in the cell of a `functor` term of type `ty`: one for each field, and 0 for
    /// constants and wrappers, which have no cell.
    pub fn width(&self, ty: Type, functor: Functor) -> u32 {
        match functor.arity() {
            1 if self.definition(ty).is_some_and(TypeDef::is_wrapper) => 0,
            arity => arity,
        }
    }
}

impl Extend<TypeDef> for TypeTable {
    fn extend<I: IntoIterator<Item = TypeDef>>(&mut self, definitions: I) {
        definitions.into_iter().for_each(|definition| self.insert(definition));
    }
}
