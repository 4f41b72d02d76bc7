//! Types at run time: the fields of a term, the instance for a call, and a type's name.
//!
//! A run-time type is ground, except that a type that nothing in the program fixes is a variable.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::{
    Constructor, Module, PredKind, Signature, Substitution, Type, TypeDef, TypeKind, TypeName,
    TypeTable, TypeVar,
};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// The types of a call or of an existential constructor.
pub type Types = SmallVec<[Type; 4]>;

/// The type of a variable whose type nothing fixes, such as that of the elements of a lone `[]`.
pub fn unknown() -> Type {
    Type::var(u32::MAX)
}

/// The type of the exceptions that `error` throws.
pub fn software_error() -> Type {
    Type::named(TypeName::new("exception", "software_error", 0), Vec::new())
}

/// The variables of `types`, each once, in the order in which they first occur.
pub fn variables(types: impl IntoIterator<Item = Type>) -> Vec<TypeVar> {
    let mut found = Vec::new();
    let mut pending = Vec::new();
    for ty in types {
        pending.push(ty);
        while let Some(ty) = pending.pop() {
            match *ty.kind() {
                TypeKind::Var(var) if !found.contains(&var) => found.push(var),
                _ if ty.is_ground() => {}
                _ => pending.extend(ty.args().iter().rev()),
            }
        }
    }
    found
}

/// The type variables of a signature that the caller binds.
pub fn universals(signature: &Signature) -> Vec<TypeVar> {
    let mut vars = variables(signature.params.iter().map(|param| param.ty));
    vars.retain(|var| !signature.existential.contains(var));
    vars
}

/// The existential variables of a constructor of a type with `arity` parameters, in order.
pub fn existentials(constructor: &Constructor, arity: usize) -> Vec<TypeVar> {
    let mut vars = variables(constructor.fields.iter().map(|field| field.ty));
    vars.retain(|var| var.0 as usize >= arity);
    vars.sort();
    vars
}

/// Binds the variables of each pattern as far as it matches its actual type.
pub fn matching(pairs: impl IntoIterator<Item = (Type, Type)>) -> Substitution {
    let mut substitution = Substitution::default();
    for (pattern, actual) in pairs {
        // A variable that a mismatch leaves unbound counts as the unknown type later.
        let _ = substitution.bind(pattern, actual);
    }
    substitution
}

/// Like [`Substitution::bind`], but an unknown part of `actual` fits any pattern.
pub fn fits(substitution: &mut Substitution, pattern: Type, actual: Type) -> bool {
    match (pattern.kind(), actual.kind()) {
        (_, TypeKind::Var(_)) => true,
        _ if actual.is_ground() => substitution.bind(pattern, actual),
        (TypeKind::Var(var), _) => {
            substitution.get(*var).is_some() || substitution.bind(pattern, actual)
        }
        _ => {
            constructor_name(pattern) == constructor_name(actual)
                && (pattern.args().iter().zip(actual.args()))
                    .all(|(&pattern, &actual)| fits(substitution, pattern, actual))
        }
    }
}

/// The module, name and arity of the outermost constructor of a type.
pub fn constructor_name(ty: Type) -> (&'static str, &'static str, usize) {
    let (module, name) = match ty.kind() {
        TypeKind::Named(name, _) => (name.module.as_str(), name.name.as_str()),
        TypeKind::Primitive(primitive) => ("builtin", primitive.name()),
        TypeKind::Tuple(_) => ("builtin", "{}"),
        TypeKind::Closure(PredKind::Pred, _) => ("builtin", "pred"),
        TypeKind::Closure(PredKind::Func, _) => ("builtin", "func"),
        _ => ("builtin", "void"),
    };
    (module, name, ty.args().len())
}

/// Mercury's order on types: by module, name and arity, then by arguments.
pub fn compare(left: Type, right: Type) -> Ordering {
    let mut pending = vec![(left, right)];
    while let Some((left, right)) = pending.pop() {
        if left != right {
            let order = constructor_name(left).cmp(&constructor_name(right));
            if order.is_ne() {
                return order;
            }
            pending.extend(left.args().iter().copied().zip(right.args().iter().copied()).rev());
        }
    }
    Ordering::Equal
}

/// The name of a type as `type_desc.type_name` gives it.
pub fn name(ty: Type) -> String {
    enum Piece {
        Type(Type),
        Text(&'static str),
    }
    let mut text = String::new();
    let mut pending = vec![Piece::Type(ty)];
    while let Some(piece) = pending.pop() {
        let ty = match piece {
            Piece::Type(ty) => ty,
            Piece::Text(piece) => {
                text.push_str(piece);
                continue;
            }
        };
        let (module, name, _) = constructor_name(ty);
        if module != "builtin" {
            text.extend([module, "."]);
        }
        let (open, args, close) = match (ty.kind(), ty.args()) {
            (_, []) => ([name, ""], ty.args(), ""),
            (TypeKind::Tuple(_), args) => (["{", ""], args, "}"),
            (TypeKind::Closure(PredKind::Func, _), [_]) => (["((func) = ", ""], ty.args(), ")"),
            (TypeKind::Closure(PredKind::Func, _), [args @ .., result]) => {
                pending.push(Piece::Type(*result));
                ([name, "("], args, ") = ")
            }
            (_, args) => ([name, "("], args, ")"),
        };
        text.extend(open);
        pending.push(Piece::Text(close));
        for (position, &arg) in args.iter().enumerate().rev() {
            pending.extend([Piece::Type(arg), Piece::Text(if position > 0 { ", " } else { "" })]);
        }
    }
    text
}

/// The program's type definitions, with what has been worked out from them.
pub struct Definitions {
    pub table: TypeTable,
    /// The type constructors whose values may hold a value with user-defined equality or
    /// comparison.
    custom: FxHashSet<TypeName>,
    structural: FxHashMap<Type, bool>,
    fields: FxHashMap<(Type, u32, Types), Rc<[Type]>>,
}

impl Definitions {
    pub fn new(modules: &[Module]) -> Self {
        let all = || modules.iter().flat_map(|module| &module.types);
        let mut table = TypeTable::default();
        table.extend(all().cloned());
        let mut pending: Vec<_> =
            all().filter(|def| def.has_own_comparison()).map(|def| def.name).collect();
        let mut holders = FxHashMap::<TypeName, Vec<TypeName>>::default();
        if !pending.is_empty() {
            for def in all() {
                for constructor in def.constructors() {
                    if !existentials(constructor, def.name.arity as usize).is_empty() {
                        pending.push(def.name);
                    }
                    for name in names(constructor.fields.iter().map(|field| field.ty)) {
                        holders.entry(name).or_default().push(def.name);
                    }
                }
            }
        }
        let mut custom = FxHashSet::default();
        while let Some(name) = pending.pop() {
            if custom.insert(name) {
                pending.extend(holders.remove(&name).unwrap_or_default());
            }
        }
        Self { table, custom, structural: FxHashMap::default(), fields: FxHashMap::default() }
    }

    /// Whether any type has user-defined equality or comparison.
    pub fn any_custom(&self) -> bool {
        !self.custom.is_empty()
    }

    /// Whether the type names a constructor whose values may hold one with user-defined equality or
    /// comparison.
    pub fn names_custom(&self, ty: Type) -> bool {
        self.any_custom() && names([ty]).iter().any(|name| self.custom.contains(name))
    }

    /// Whether values of this type, whatever its variables stand for, compare by structure alone.
    pub fn is_structural(&mut self, ty: Type) -> bool {
        let custom = &self.custom;
        let check = || ty.is_ground() && names([ty]).iter().all(|name| !custom.contains(name));
        custom.is_empty() || *self.structural.entry(ty).or_insert_with(check)
    }

    /// The types of the fields of a term of type `ty`, given the types that were packed with it.
    pub fn field_types(&mut self, ty: Type, ordinal: u32, packed: &[Type]) -> Rc<[Type]> {
        let instantiate = || {
            let constructor =
                self.table.definition(ty).and_then(|def| def.constructors().get(ordinal as usize));
            let Some(constructor) = constructor else { return ty.args().into() };
            let hidden = existentials(constructor, ty.args().len());
            let actual = |var: TypeVar| {
                let known = match hidden.binary_search(&var) {
                    Ok(position) => packed.get(position),
                    Err(_) => ty.args().get(var.0 as usize),
                };
                Some(known.copied().unwrap_or_else(unknown))
            };
            constructor.fields.iter().map(|field| field.ty.replace_vars(&actual)).collect()
        };
        self.fields.entry((ty, ordinal, packed.into())).or_insert_with(instantiate).clone()
    }
}

/// The type constructors that `types` mention.
fn names(types: impl IntoIterator<Item = Type>) -> Vec<TypeName> {
    let mut pending: Vec<_> = types.into_iter().collect();
    let mut seen = FxHashSet::default();
    let mut names = Vec::new();
    while let Some(ty) = pending.pop() {
        if let TypeKind::Named(name, _) = ty.kind() {
            names.push(*name);
        }
        pending.extend(ty.args().iter().filter(|&&arg| seen.insert(arg)));
    }
    names
}

/// Whether this is the type of the I/O state. A program's own `io.state` that has fields is an
/// ordinary type.
pub fn is_io(ty: Type, table: &TypeTable) -> bool {
    let constructors = table.definition(ty).map_or(&[][..], TypeDef::constructors);
    constructor_name(ty) == ("io", "state", 0)
        && constructors.iter().all(|constructor| constructor.fields.is_empty())
}
