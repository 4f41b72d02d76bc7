//! The types of a generated program.

use crate::carrier::{Carrier, CarrierId};

/// A type. Definitions and predicates have at most one type parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    /// The parameter `T`.
    Param,
    /// A definition, with its argument if it has a parameter.
    Named(TypeId, Option<Box<Type>>),
    Tuple(Vec<Type>),
    /// `func(A) = B`. Closures cannot be printed or compared, so no other type holds one.
    Func(Box<Type>, Box<Type>),
    /// `some [U] box(U, U)`. The order of boxes is not defined, so no other type holds one.
    Existential,
    /// The type `U` of a box that has been opened.
    Hidden,
    /// A value that holds one term. A carrier cannot be printed or compared, so no other type holds
    /// one.
    Carrier(CarrierId),
}

/// An index into [`Types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TypeId(pub usize);

impl TypeId {
    /// The library's `list(T)`.
    pub const LIST: Self = Self(0);
}

impl Type {
    pub fn list(element: Self) -> Self {
        Self::Named(TypeId::LIST, Some(Box::new(element)))
    }

    /// This type with `actual` in place of the parameter.
    pub fn with(&self, actual: &Self) -> Self {
        let inner = |ty: &Self| Box::new(ty.with(actual));
        match self {
            Self::Int | Self::Existential | Self::Hidden | Self::Carrier(_) => self.clone(),
            Self::Param => actual.clone(),
            Self::Named(id, arg) => Self::Named(*id, arg.as_deref().map(inner)),
            Self::Tuple(fields) => Self::Tuple(fields.iter().map(|ty| ty.with(actual)).collect()),
            Self::Func(from, to) => Self::Func(inner(from), inner(to)),
        }
    }

    /// The types directly inside this one.
    pub fn args(&self) -> Vec<&Self> {
        match self {
            Self::Int | Self::Param | Self::Existential | Self::Hidden | Self::Carrier(_) => {
                Vec::new()
            }
            Self::Named(_, arg) => arg.as_deref().into_iter().collect(),
            Self::Tuple(fields) => fields.iter().collect(),
            Self::Func(from, to) => vec![from, to],
        }
    }

    /// The type that `actual` has in the first position where this type has the parameter.
    pub fn binding<'a>(&self, actual: &'a Self) -> Option<&'a Self> {
        if *self == Self::Param {
            return Some(actual);
        }
        self.args().into_iter().zip(actual.args()).find_map(|(ours, theirs)| ours.binding(theirs))
    }

    pub fn has_param(&self) -> bool {
        *self == Self::Param || self.args().into_iter().any(Self::has_param)
    }

    /// Whether the type is in the program's class, if there is one.
    pub fn has_instance(&self) -> bool {
        match self {
            Self::Int | Self::Param | Self::Hidden => true,
            Self::Named(_, arg) => arg.as_deref().is_none_or(Self::has_instance),
            Self::Tuple(_) | Self::Func(..) | Self::Existential | Self::Carrier(_) => false,
        }
    }

    pub fn is_closure(&self) -> bool {
        matches!(self, Self::Func(..))
    }

    /// Whether values of this type can be taken apart.
    pub fn has_constructors(&self) -> bool {
        matches!(self, Self::Named(..) | Self::Tuple(_))
    }
}

/// A discriminated union. Its first constructor needs no value of a later or of the same type.
#[derive(Clone, Debug)]
pub struct Definition {
    pub polymorphic: bool,
    /// The field types of each constructor.
    pub constructors: Vec<Vec<Type>>,
}

/// All the types of a program.
#[derive(Clone, Debug)]
pub struct Types {
    /// The definitions, starting with that of lists.
    pub definitions: Vec<Definition>,
    pub carriers: Vec<Carrier>,
}

impl Types {
    pub fn with_list() -> Self {
        let constructors = vec![vec![], vec![Type::Param, Type::list(Type::Param)]];
        Self {
            definitions: vec![Definition { polymorphic: true, constructors }],
            carriers: Vec::new(),
        }
    }

    /// Each defined type, applied to the parameter if it has one.
    pub fn heads(&self) -> impl Iterator<Item = Type> {
        let head = |(id, definition): (usize, &Definition)| {
            Type::Named(TypeId(id), definition.polymorphic.then(|| Type::Param.into()))
        };
        self.definitions.iter().enumerate().map(head)
    }

    /// The field types of each constructor of `ty`.
    pub fn constructors(&self, ty: &Type) -> Vec<Vec<Type>> {
        match ty {
            Type::Named(id, arg) => {
                let actual = arg.as_deref().unwrap_or(&Type::Param);
                let fields = |fields: &Vec<Type>| fields.iter().map(|ty| ty.with(actual)).collect();
                self.definitions[id.0].constructors.iter().map(fields).collect()
            }
            Type::Tuple(fields) => vec![fields.clone()],
            _ => Vec::new(),
        }
    }
}

/// One constructor of one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Functor {
    /// The constructor at this position in a definition.
    Named(TypeId, usize),
    Tuple,
    /// The constructor of [`Type::Existential`].
    Box,
    /// Building a term with this functor calls `pack`, and matching a term calls `unpack`.
    Carrier(CarrierId),
}

/// A named field: its constructor, and its position there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field(pub Functor, pub usize);

impl Functor {
    pub const NIL: Self = Self::Named(TypeId::LIST, 0);
    pub const CONS: Self = Self::Named(TypeId::LIST, 1);

    /// The constructor of `ty` at `position`.
    pub fn of(ty: &Type, position: usize) -> Self {
        match ty {
            Type::Named(id, _) => Self::Named(*id, position),
            _ => Self::Tuple,
        }
    }

    pub fn position(self) -> usize {
        match self {
            Self::Named(_, position) => position,
            Self::Tuple | Self::Box | Self::Carrier(_) => 0,
        }
    }

    /// The term with these arguments, as both the source and `io.write` spell it.
    pub fn apply(self, args: &[String]) -> String {
        match self {
            Self::Tuple => format!("{{{}}}", args.join(", ")),
            Self::Box => format!("box({})", args.join(", ")),
            Self::Carrier(CarrierId(id)) => format!("pack{id}({})", args.join(", ")),
            Self::NIL => "[]".to_owned(),
            Self::CONS => match args[1].strip_prefix('[') {
                Some("]") => format!("[{}]", args[0]),
                Some(rest) => format!("[{}, {rest}", args[0]),
                None => format!("[{} | {}]", args[0], args[1]),
            },
            Self::Named(TypeId(id), position) => {
                let name = format!("{}{id}", char::from(b'a' + position as u8));
                if args.is_empty() { name } else { format!("{name}({})", args.join(", ")) }
            }
        }
    }
}
