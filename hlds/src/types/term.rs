//! Hash-consed type expressions, substitution and matching.

use std::cmp::Ordering;
use std::fmt;

use internment::Intern;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::{PredKind, TypeName};

/// A type variable, numbered within its procedure or type definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct TypeVar(pub u32);

/// A built-in type whose values have no cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Primitive {
    /// A signed integer of one word.
    Int,
    /// A signed integer of 8 bits.
    Int8,
    /// A signed integer of 16 bits.
    Int16,
    /// A signed integer of 32 bits.
    Int32,
    /// A signed integer of 64 bits.
    Int64,
    /// An unsigned integer of one word.
    Uint,
    /// An unsigned integer of 8 bits.
    Uint8,
    /// An unsigned integer of 16 bits.
    Uint16,
    /// An unsigned integer of 32 bits.
    Uint32,
    /// An unsigned integer of 64 bits.
    Uint64,
    /// A floating-point number of 64 bits.
    Float,
    /// A Unicode code point.
    Char,
    /// Text.
    String,
}

impl Primitive {
    const NAMES: [(Self, &str); 13] = [
        (Self::Int, "int"),
        (Self::Int8, "int8"),
        (Self::Int16, "int16"),
        (Self::Int32, "int32"),
        (Self::Int64, "int64"),
        (Self::Uint, "uint"),
        (Self::Uint8, "uint8"),
        (Self::Uint16, "uint16"),
        (Self::Uint32, "uint32"),
        (Self::Uint64, "uint64"),
        (Self::Float, "float"),
        (Self::Char, "character"),
        (Self::String, "string"),
    ];

    /// The type's name in Mercury.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    /// The type that Mercury calls `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }
}

/// The outermost layer of a [`Type`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum TypeKind {
    /// A type variable.
    Var(TypeVar),
    /// A number, character or string.
    Primitive(Primitive),
    /// A type constructor and its arguments.
    Named(TypeName, Vec<Type>),
    /// A tuple and its elements.
    Tuple(Vec<Type>),
    /// A higher-order value and its arguments, with a function's result last.
    Closure(PredKind, Vec<Type>),
}

#[derive(PartialEq, Eq, Hash)]
struct TypeNode {
    kind: TypeKind,
    size: u32,
    ground: bool,
}

/// An interned type: copying and comparing one takes constant time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(Intern<TypeNode>);

impl Ord for Type {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.kind().cmp(other.kind()) }
    }
}

impl PartialOrd for Type {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Type {
    /// Interns a type.
    pub fn new(kind: TypeKind) -> Self {
        let args = kind.args();
        let size = args.iter().fold(1u32, |size, arg| size.saturating_add(arg.size()));
        let ground = !matches!(kind, TypeKind::Var(_)) && args.iter().all(|arg| arg.is_ground());
        Self(Intern::new(TypeNode { kind, size, ground }))
    }

    /// The type variable with this number.
    pub fn var(number: u32) -> Self {
        Self::new(TypeKind::Var(TypeVar(number)))
    }

    /// A primitive type.
    pub fn primitive(primitive: Primitive) -> Self {
        Self::new(TypeKind::Primitive(primitive))
    }

    /// A type constructor applied to `args`.
    pub fn named(name: TypeName, args: Vec<Type>) -> Self {
        Self::new(TypeKind::Named(name, args))
    }

    /// The outermost layer.
    pub fn kind(self) -> &'static TypeKind {
        &self.0.as_ref().kind
    }

    /// The types directly inside this one.
    pub fn args(self) -> &'static [Type] {
        self.kind().args()
    }

    /// The number of names in the type as written out. The count saturates.
    #[doc(hidden)]
    pub fn size(self) -> u32 {
        self.0.size
    }

    /// Whether the type has no variables.
    pub fn is_ground(self) -> bool {
        self.0.ground
    }

    /// Replaces each variable for which `replacement` gives a type.
    #[must_use]
    pub fn replace_vars(self, replacement: &impl Fn(TypeVar) -> Option<Type>) -> Type {
        if self.is_ground() {
            return self;
        }
        let args = || self.args().iter().map(|arg| arg.replace_vars(replacement)).collect();
        match *self.kind() {
            TypeKind::Var(var) => replacement(var).unwrap_or(self),
            TypeKind::Primitive(_) => self,
            TypeKind::Named(name, _) => Self::named(name, args()),
            TypeKind::Tuple(_) => Self::new(TypeKind::Tuple(args())),
            TypeKind::Closure(kind, _) => Self::new(TypeKind::Closure(kind, args())),
        }
    }

    /// Whether some variable in the type passes `test`.
    pub fn has_var(self, test: &impl Fn(TypeVar) -> bool) -> bool {
        match *self.kind() {
            TypeKind::Var(var) => test(var),
            _ => !self.is_ground() && self.args().iter().any(|arg| arg.has_var(test)),
        }
    }
}

impl TypeKind {
    fn args(&self) -> &[Type] {
        match self {
            Self::Var(_) | Self::Primitive(_) => &[],
            Self::Named(_, args) | Self::Tuple(args) | Self::Closure(_, args) => args,
        }
    }
}

/// Prints the type as a Mercury programmer would write it, without module names.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list =
            |types: &[Type]| types.iter().map(Type::to_string).collect::<Vec<_>>().join(", ");
        match self.kind() {
            TypeKind::Var(TypeVar(number)) => write!(f, "T{number}"),
            TypeKind::Primitive(primitive) => f.write_str(primitive.name()),
            TypeKind::Named(name, args) if args.is_empty() => write!(f, "{}", name.name),
            TypeKind::Named(name, args) => write!(f, "{}({})", name.name, list(args)),
            TypeKind::Tuple(args) => write!(f, "{{{}}}", list(args)),
            TypeKind::Closure(kind, args) => match (kind, args.split_last()) {
                (PredKind::Func, Some((result, args))) => {
                    write!(f, "func({}) = {result}", list(args))
                }
                _ => write!(f, "pred({})", list(args)),
            },
        }
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Bindings of one scope's type variables to another scope's types, as at a call.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Substitution(SmallVec<[(TypeVar, Type); 4]>);

impl Substitution {
    /// Extends the bindings so that `pattern` becomes `actual`, and says whether that was possible.
    /// The variables of `actual` are constants.
    #[must_use]
    pub fn bind(&mut self, pattern: Type, actual: Type) -> bool {
        if pattern.is_ground() {
            return pattern == actual;
        }
        let same_top = match (pattern.kind(), actual.kind()) {
            (&TypeKind::Var(var), _) => {
                let bound = self.get(var);
                if bound.is_none() {
                    self.0.push((var, actual));
                }
                return bound.is_none_or(|bound| bound == actual);
            }
            (TypeKind::Named(a, _), TypeKind::Named(b, _)) => a == b,
            (TypeKind::Tuple(_), TypeKind::Tuple(_)) => true,
            (TypeKind::Closure(a, _), TypeKind::Closure(b, _)) => a == b,
            _ => false,
        };
        same_top
            && pattern.args().len() == actual.args().len()
            && pattern.args().iter().zip(actual.args()).all(|(&p, &a)| self.bind(p, a))
    }

    /// What `var` is bound to.
    pub fn get(&self, var: TypeVar) -> Option<Type> {
        self.0.iter().find(|binding| binding.0 == var).map(|binding| binding.1)
    }

    /// `ty` with its variables replaced; `None` if one of them is not bound.
    pub fn apply(&self, ty: Type) -> Option<Type> {
        (!ty.has_var(&|var| self.get(var).is_none())).then(|| ty.replace_vars(&|var| self.get(var)))
    }
}
