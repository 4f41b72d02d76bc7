//! Types at run time: the `ct_type` of each type that the code names, and the `ct_definition` of each
//! type constructor.

use std::fmt::Write;

use ctgc_hlds::execution::types::{self, constructor_name, existentials};
use ctgc_hlds::{
    Constructor, PredKind, Primitive, ProcName, Symbol, Type, TypeDef, TypeKind, TypeVar,
};

use super::{data, stop};
use crate::generator::{Definition, Generator};
use crate::layout::Layout;
use crate::spelling::{self, elements, list};
use crate::symbols::{Function, Item, Relation};

/// The constant of `ct_kind` for a number, character or string.
pub fn scalar_kind(primitive: Primitive) -> String {
    match primitive {
        Primitive::Char => "CT_CHAR".to_owned(),
        _ => format!("CT_{}", primitive.name().to_ascii_uppercase()),
    }
}

impl Generator<'_> {
    /// A `ct_type *`. The type's variables stand for themselves.
    pub fn type_address(&mut self, ty: Type) -> String {
        match ty == types::unknown() {
            true => "&ct_unknown".to_owned(),
            false => format!("&{}", self.name(Item::Type(ty))),
        }
    }

    pub fn type_word(&mut self, ty: Type) -> String {
        format!("(Word) {}", self.type_address(ty))
    }

    pub(super) fn type_array(&mut self, types: impl Iterator<Item = Type>) -> String {
        format!("(ct_type *const[]){}", elements(types.map(|ty| self.type_address(ty))))
    }

    /// A `const ct_definition *` for the outermost constructor of a type.
    pub fn definition_address(&mut self, ty: Type) -> String {
        let name = match *ty.kind() {
            TypeKind::Var(_) => "ct_variable".to_owned(),
            TypeKind::Tuple(_) => "ct_tuple".to_owned(),
            TypeKind::Closure(PredKind::Pred, _) => "ct_pred".to_owned(),
            TypeKind::Closure(PredKind::Func, _) => "ct_func".to_owned(),
            TypeKind::Named(name, _) => self.name(Item::Definition(Type::named(
                name,
                (0..name.arity).map(Type::var).collect(),
            ))),
            _ => self.name(Item::Definition(ty)),
        };
        format!("&{name}")
    }

    pub(super) fn type_descriptor(&mut self, name: &str, ty: Type) -> Definition {
        let mut fields = format!(".definition = {}", self.definition_address(ty));
        if let TypeKind::Var(var) = ty.kind() {
            _ = write!(fields, ", .arity = {}", var.0);
        } else if !ty.args().is_empty() {
            let arguments = self.type_array(ty.args().iter().copied());
            _ = write!(fields, ", .arity = {}, .arguments = {arguments}", ty.args().len());
        }
        _ = write!(fields, ", .is_ground = {}", ty.is_ground());
        for (relation, field) in [(Relation::Equality, "equal"), (Relation::Order, "compare")] {
            let is_wanted =
                self.passed_relations.contains(&(relation, ty)) || self.scalar(ty).is_some();
            if let Some(function) = is_wanted.then(|| self.relation_name(relation, ty)).flatten() {
                _ = write!(fields, ", .{field} = {function}");
            }
        }
        data(home(ty), format!("ct_type {name}"), &format!("{{{fields}}}"))
    }

    /// The definition whose constructors show how values of the type are laid out.
    pub fn visible_definition(&self, ty: Type) -> Option<&TypeDef> {
        let definition = self.types.table.definition(ty)?;
        let is_visible = self.own_c.c_type(definition.name).is_none();
        Some(definition).filter(|it| is_visible && !it.constructors().is_empty())
    }

    fn kind(&self, ty: Type) -> String {
        let kind = match (ty.kind(), self.visible_definition(ty), self.layouts.union(ty)) {
            (&TypeKind::Primitive(primitive), ..) => return scalar_kind(primitive),
            (_, Some(definition), _) if definition.is_wrapper() => "WRAPPER",
            (_, Some(_), Some(union)) if union.is_enumeration() => "ENUMERATION",
            (_, Some(_), _) => "UNION",
            (&TypeKind::Named(name, _), ..) if self.own_c.c_type(name).is_some() => "OPAQUE",
            _ => match constructor_name(ty) {
                ("array", "array", 1) => "ARRAY",
                ("bitmap", "bitmap", 0) => "BITMAP",
                ("mutvar", "mutvar", 1)
                | ("private_builtin", "ref", 1)
                | ("store", "generic_mutvar" | "generic_ref", 2) => "MUTVAR",
                ("type_desc", "type_desc" | "pseudo_type_desc" | "type_ctor_desc", 0) => "TYPE",
                _ => "OPAQUE",
            },
        };
        format!("CT_{kind}")
    }

    pub(super) fn type_definition(&mut self, name: &str, ty: Type) -> Definition {
        let (module, own_name, arity) = constructor_name(ty);
        let [module, own_name] = [module, own_name].map(spelling::string);
        let mut fields =
            format!("\n    .module = {module}, .name = {own_name}, .kind = {},", self.kind(ty));
        let mut helpers = String::new();
        let definition = self.types.table.definition(ty);
        if let Some(definition) = definition.filter(|_| self.visible_definition(ty).is_some()) {
            let layouts = self.layouts.all_of(ty);
            let constants = layouts.iter().filter(|it| matches!(it, Layout::Constant(_))).count();
            _ = write!(fields, " .count = {}, .constants = {constants},", layouts.len());
            fields.push_str("\n    .constructors = (const ct_constructor[]){");
            for (constructor, layout) in definition.constructors().iter().zip(&layouts) {
                _ = write!(
                    fields,
                    "\n        {},",
                    self.constructor(constructor, arity, layout.number())
                );
            }
            _ = write!(
                fields,
                "\n    }},\n    .positions = (const uint32_t[]){},",
                positions(&layouts)
            );
            if self.own_c.enumeration(definition.name).is_some() {
                let values = self.name(Item::ForeignValues(definition.name));
                _ = write!(fields, "\n    .foreign_values = {values},");
            }
        }
        if let Some(definition) = definition.filter(|it| it.has_own_comparison()) {
            helpers = self.own_relations(name, ty, definition);
            _ = write!(
                fields,
                "\n    .equal = local_{name}_equal, .compare = local_{name}_compare,"
            );
        }
        let declaration = format!("const ct_definition {name}");
        Definition { helpers, size: 2, ..data(home(ty), declaration, &format!("{{{fields}\n}}")) }
    }

    fn constructor(&mut self, constructor: &Constructor, arity: usize, number: u32) -> String {
        let hidden = existentials(constructor, arity);
        let renumber =
            |var: TypeVar| hidden.binary_search(&var).ok().map(|at| Type::var((arity + at) as u32));
        let fields = &constructor.fields;
        let types = match fields.is_empty() {
            true => "NULL".to_owned(),
            false => self.type_array(fields.iter().map(|field| field.ty.replace_vars(&renumber))),
        };
        let names = fields.iter().map(|field| spelling::string(&field.name.unwrap_or_default()));
        let names = match fields.iter().any(|field| field.name.is_some()) {
            true => format!("(const char *const[]){}", elements(names)),
            false => "NULL".to_owned(),
        };
        let name = spelling::string(&constructor.name);
        format!("{{{name}, {}, {}, {number}, {types}, {names}}}", fields.len(), hidden.len())
    }

    /// The two functions that call a type's own equality and comparison.
    fn own_relations(&mut self, name: &str, ty: Type, definition: &TypeDef) -> String {
        let compare = match definition.comparison {
            Some(comparison) => self.call_own(comparison, ty, "second"),
            None => {
                format!("ct_throw_unordered({}, type);", self.type_address(types::software_error()))
            }
        };
        let equal = match definition.equality {
            Some(equality) => self.call_own(equality, ty, "first"),
            None => format!("return local_{name}_compare(type, left, right) == CT_EQUAL;"),
        };
        let parameters = "CT_UNUSED ct_type *type, CT_LOCAL left, CT_LOCAL right";
        format!(
            "static Word local_{name}_compare({parameters}) {{\n    {compare}\n}}\n\
             static bool local_{name}_equal({parameters}) {{\n    {equal}\n}}\n"
        )
    }

    /// Statements that call a predicate on `left` and `right`, and return this part of its result.
    fn call_own(&mut self, name: ProcName, ty: Type, part: &str) -> String {
        let Some(id) = self.catalog.plain(name) else {
            return stop(&format!("the program has no code for {name}"));
        };
        let callee = &self.catalog[id];
        let substitution = types::matching(callee.param_types().next_back().map(|last| (last, ty)));
        let code = self.name(Item::Code(Function::general(id, self.catalog), 0));
        let types = callee.type_arguments(&substitution).into_iter().map(|pattern| {
            format!(
                "(Word) ct_substitute({}, type->arguments, type->arity)",
                self.type_address(pattern)
            )
        });
        let closure = list([format!("(Word) &{code}")].into_iter().chain(types));
        format!("return ct_call((Word) (Word[]){{{closure}}}, left, right, 0, 0).{part};")
    }
}

/// For each number of a functor, the functor's position, as an initialiser.
pub(super) fn positions(layouts: &[Layout]) -> String {
    let mut positions: Vec<_> = (0..layouts.len()).collect();
    positions.sort_by_key(|&position| layouts[position].number());
    elements(positions.iter().map(usize::to_string))
}

/// The module of the last type constructor that the type names. That is the most specific one, as in
/// `list(goal)`, so an edit of one module seldom changes another's file.
pub(super) fn home(mut ty: Type) -> Symbol {
    let mut module = "builtin";
    loop {
        if let TypeKind::Named(name, _) = ty.kind() {
            module = name.module.as_str();
        }
        let Some(&last) = ty.args().last() else { return module.into() };
        ty = last;
    }
}
