//! The things that have names in the C, and their names.
//!
//! A name follows from the thing alone, except for a suffix that tells two like names apart. So a
//! C file stays the same, and is not compiled again, while its own module does.

use std::fmt::Write;

use ctgc_hlds::execution::catalog::{Catalog, ProcId};
use ctgc_hlds::execution::types::constructor_name;
use ctgc_hlds::{PredKind, Symbol, Type, TypeKind, TypeName};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use xxhash_rust::xxh3::xxh3_64;

use crate::spelling::{self, identifier};

/// One C function for a version of a procedure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub proc: ProcId,
    /// For each type that the procedure needs, the scalar type that this copy is made for, or `None`
    /// if the type is passed at run time.
    pub scalars: Vec<Option<Type>>,
    /// Whether this is what the memo table of the procedure calls.
    pub is_memo_body: bool,
}

impl Function {
    /// The function that is passed all its types.
    pub fn general(proc: ProcId, catalog: &Catalog<'_>) -> Self {
        Self { proc, scalars: vec![None; catalog[proc].passed.len()], is_memo_body: false }
    }

    /// How many types are passed at run time.
    pub fn passed_types(&self) -> usize {
        self.scalars.iter().filter(|it| it.is_none()).count()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equality,
    Order,
}

/// A word that is known before the program starts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Int(i64),
    Float(u64),
    String(Symbol),
    /// A constant constructor, as C and with its name.
    Named {
        word: String,
        name: Symbol,
    },
    Address(ItemId),
    UnknownType,
    Term {
        words: ItemId,
        tag: u32,
    },
}

/// Something that is defined at the top level of a C file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    /// What starts the program.
    Driver,
    Function(Function),
    /// The one C function for procedures that make last calls of each other, by its first member.
    Group(Function),
    /// What a closure calls, given this many of the function's first inputs.
    Code(Function, usize),
    /// A closure that captures nothing but known types.
    Closure(Vec<Constant>),
    StaticTerm(Vec<Constant>),
    Type(Type),
    /// What all types with this constructor share. The type's arguments are left out.
    Definition(Type),
    Relation(Relation, Type),
    Method(ProcId),
    Mutable {
        module: Symbol,
        name: Symbol,
    },
    /// A module's own C, apart from its procedures.
    ForeignModule(Symbol),
    ForeignProc(ProcId),
    ForeignValues(TypeName),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ItemId(pub usize);

#[derive(Default)]
pub struct Symbols {
    names: IndexMap<Item, String, FxBuildHasher>,
    taken: FxHashSet<String>,
}

impl Symbols {
    pub fn intern(&mut self, item: Item, catalog: &Catalog<'_>) -> ItemId {
        if let Some(known) = self.names.get_index_of(&item) {
            return ItemId(known);
        }
        let base = self.base_name(&item, catalog);
        let mut name = base.clone();
        for suffix in 2.. {
            if self.taken.insert(name.clone()) {
                break;
            }
            name = format!("{base}_x{suffix}");
        }
        ItemId(self.names.insert_full(item, name).0)
    }

    pub fn item(&self, id: ItemId) -> &Item {
        self.names.get_index(id.0).expect("the item was interned").0
    }

    pub fn name(&self, id: ItemId) -> &str {
        &self.names[id.0]
    }

    pub fn constant(&self, constant: &Constant) -> String {
        match *constant {
            Constant::Int(value @ 0..=0x7fff_ffff) => format!("{value}u"),
            Constant::Int(i64::MIN) => "(Word) INT64_MIN".to_owned(),
            Constant::Int(value) => format!("(Word) {value}"),
            Constant::Float(bits) => format!("{bits:#x}u /* {:?} */", f64::from_bits(bits)),
            Constant::String(text) => format!("(Word) {}", spelling::string(&text)),
            Constant::Named { ref word, name } => format!("{word} {}", spelling::comment(&name)),
            Constant::Address(id) => format!("(Word) &{}", self.name(id)),
            Constant::UnknownType => "(Word) &ct_unknown".to_owned(),
            Constant::Term { words, tag } => format!("CT_STATIC_TERM({}, {tag})", self.name(words)),
        }
    }

    /// Each kind of item has a prefix of its own. An item's helpers have `local_` before its name.
    fn base_name(&self, item: &Item, catalog: &Catalog<'_>) -> String {
        let of_words = |words: &[Constant]| {
            xxh3_64(spelling::list(words.iter().map(|it| self.constant(it))).as_bytes())
        };
        match item {
            Item::Driver => "run_program".to_owned(),
            Item::Function(function) => format!("m_{}", function_name(function, catalog)),
            Item::Group(function) => format!("group_{}", function_name(function, catalog)),
            Item::Code(function, captured) => {
                format!("code_{}_with_{captured}", function_name(function, catalog))
            }
            Item::Closure(words) => format!("closure_{:012x}", of_words(words) >> 16),
            Item::StaticTerm(words) => format!("term_{:012x}", of_words(words) >> 16),
            Item::Type(ty) => format!("type_{}", type_name(*ty)),
            Item::Definition(ty) => format!("definition_{}", type_name(*ty)),
            Item::Relation(Relation::Equality, ty) => format!("equal_{}", type_name(*ty)),
            Item::Relation(Relation::Order, ty) => format!("compare_{}", type_name(*ty)),
            Item::Method(id) => format!("method_{}", proc_name(*id, catalog)),
            Item::Mutable { module, name } => format!("mutable_{}", qualified(module, name)),
            Item::ForeignModule(module) => format!("foreign_module_{}", identifier(module)),
            Item::ForeignProc(id) => format!("foreign_proc_{}", proc_name(*id, catalog)),
            Item::ForeignValues(ty) => {
                format!("foreign_values_{}", qualified(&ty.module, &ty.name))
            }
        }
    }
}

fn qualified(module: &str, name: &str) -> String {
    format!("{}__{}", identifier(module), identifier(name))
}

fn proc_name(id: ProcId, catalog: &Catalog<'_>) -> String {
    let proc = catalog[id].proc;
    let pred = proc.name.pred();
    let mut name = format!("{}_{}", qualified(&pred.module, &pred.name), pred.arity);
    name.push_str(if pred.kind == PredKind::Func { "f" } else { "" });
    for (label, number) in [("mode", proc.name.mode()), ("version", proc.version.0)] {
        if number > 0 {
            _ = write!(name, "_{label}{number}");
        }
    }
    name
}

fn function_name(function: &Function, catalog: &Catalog<'_>) -> String {
    let mut name = proc_name(function.proc, catalog);
    if function.scalars.iter().any(Option::is_some) {
        for scalar in &function.scalars {
            _ = write!(name, "_{}", scalar.map_or("any", |ty| constructor_name(ty).1));
        }
    }
    name + if function.is_memo_body { "_body" } else { "" }
}

/// The outermost constructor, and a hash of the arguments if there are any.
fn type_name(ty: Type) -> String {
    fn spell(ty: Type, to: &mut String) {
        _ = match ty.kind() {
            TypeKind::Var(var) => write!(to, "{} ", var.0),
            _ => write!(to, "{:?}", constructor_name(ty)),
        };
        ty.args().iter().for_each(|&arg| spell(arg, to));
    }
    let (module, name, _) = constructor_name(ty);
    let mut text = String::new();
    spell(ty, &mut text);
    match ty.kind() {
        TypeKind::Var(var) => format!("variable_{}", var.0),
        _ if ty.args().is_empty() => qualified(module, name),
        _ => format!("{}_{:08x}", qualified(module, name), xxh3_64(text.as_bytes()) >> 32),
    }
}
