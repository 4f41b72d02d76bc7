//! Equality and comparison for types that are known when the program is compiled.
//!
//! A type that compares like a number or a string compares inline. A ground union or tuple gets a
//! function of its own. Any other type goes to the runtime, which follows the type's descriptor.

use std::fmt::Write;

use ctgc_hlds::execution::types::existentials;
use ctgc_hlds::{Primitive, Type, TypeDef, TypeKind};
use rustc_hash::FxHashSet;

pub use super::descriptors::scalar_kind;
use super::descriptors::{home, positions};
use crate::generator::{Definition, Generator};
use crate::layout::{Cell, Layout};
use crate::symbols::{Item, Relation};

/// A larger type gets no function, so that polymorphic recursion cannot ask for endlessly many.
const MAX_TYPE_SIZE: u32 = 24;
/// No more wrappers than this are taken off a type, which may wrap itself.
const MAX_WRAPPERS: usize = 16;

impl Generator<'_> {
    /// The definition of a type that compares by its constructors, in their order.
    fn structural(&self, ty: Type) -> Option<&TypeDef> {
        let definition = self.visible_definition(ty)?;
        let is_structural =
            !definition.has_own_comparison() && self.own_c.enumeration(definition.name).is_none();
        is_structural.then_some(definition)
    }

    /// The types of the fields of one functor of a union or a tuple.
    fn field_types(&self, ty: Type, position: usize) -> Vec<Type> {
        let Some(definition) = self.types.table.definition(ty) else { return ty.args().to_vec() };
        let fields = definition.constructors()[position].fields.iter();
        fields
            .map(|field| field.ty.replace_vars(&|var| ty.args().get(var.0 as usize).copied()))
            .collect()
    }

    fn unwrapped(&self, mut ty: Type) -> Type {
        for _ in 0..MAX_WRAPPERS {
            if ty.size() > MAX_TYPE_SIZE || !self.structural(ty).is_some_and(TypeDef::is_wrapper) {
                break;
            }
            ty = self.field_types(ty, 0)[0];
        }
        ty
    }

    /// The one of `int`, `uint`, `float` and `string` whose values compare as those of `ty` do.
    pub fn scalar(&self, ty: Type) -> Option<Primitive> {
        use Primitive::*;
        let ty = self.unwrapped(ty);
        match *ty.kind() {
            TypeKind::Primitive(own @ (Float | String)) => Some(own),
            // The smaller unsigned types fit in the positive range of `int`.
            TypeKind::Primitive(Uint | Uint64) => Some(Uint),
            TypeKind::Primitive(_) => Some(Int),
            _ => self
                .structural(ty)
                .and(self.layouts.union(ty))
                .filter(|it| it.is_enumeration())
                .map(|_| Int),
        }
    }

    /// The C function of two words that decides the relation, if the type has one.
    pub fn relation_name(&mut self, relation: Relation, ty: Type) -> Option<String> {
        if let Some(scalar) = self.scalar(ty) {
            return Some(match (relation, scalar) {
                (Relation::Equality, Primitive::Int | Primitive::Uint) => {
                    "ct_equal_words".to_owned()
                }
                (Relation::Equality, _) => format!("ct_equal_{}s", scalar.name()),
                (Relation::Order, _) => format!("ct_compare_{}s", scalar.name()),
            });
        }
        let ty = self.unwrapped(ty);
        let has_cells = matches!(ty.kind(), TypeKind::Tuple(_))
            || self.structural(ty).is_some_and(|definition| !definition.is_wrapper());
        let hides_types =
            self.layouts.all_of(ty).iter().filter_map(|it| it.cell()).any(|it| it.hidden > 0);
        let has_function =
            ty.is_ground() && ty.size() <= MAX_TYPE_SIZE && has_cells && !hides_types;
        has_function.then(|| self.name(Item::Relation(relation, ty)))
    }

    /// Whether `test` holds for the type, or for any type that its values may hold. A variable that
    /// is tested stands for any type.
    pub fn has_part(&self, ty: Type, test: impl Fn(Type) -> bool) -> bool {
        let mut opened = FxHashSet::default();
        // A parameter of a definition stands for an argument, which is visited anyway.
        let mut pending = vec![(ty, false)];
        while let Some((ty, is_in_definition)) = pending.pop() {
            if is_in_definition && matches!(ty.kind(), TypeKind::Var(_)) {
                continue;
            }
            if test(ty) {
                return true;
            }
            pending.extend(ty.args().iter().map(|&arg| (arg, is_in_definition)));
            let Some(definition) = self.visible_definition(ty).filter(|it| opened.insert(it.name))
            else {
                continue;
            };
            for constructor in definition.constructors() {
                let hidden = existentials(constructor, ty.args().len());
                pending.extend(hidden.iter().map(|var| (Type::var(var.0), false)));
                pending.extend(constructor.fields.iter().map(|field| (field.ty, true)));
            }
        }
        false
    }

    /// Whether a term of this type equals itself, which a NaN does not, and nothing of the program's
    /// own would run to find that out.
    fn is_reflexive(&mut self, ty: Type) -> bool {
        if let Some(&known) = self.reflexive.get(&ty) {
            return known;
        }
        let is_doubtful = |part: Type| match part.kind() {
            TypeKind::Primitive(primitive) => *primitive == Primitive::Float,
            TypeKind::Var(_) => true,
            _ => self.types.table.definition(part).is_some_and(TypeDef::has_own_comparison),
        };
        let is_reflexive = !self.has_part(ty, is_doubtful);
        *self.reflexive.entry(ty).or_insert(is_reflexive)
    }

    pub(super) fn relation_function(
        &mut self,
        name: &str,
        relation: Relation,
        ty: Type,
    ) -> Definition {
        let (result, same) = match relation {
            Relation::Equality => ("bool", "true"),
            Relation::Order => ("Word", "CT_EQUAL"),
        };
        let layouts = self.layouts.all_of(ty);
        let mut code = String::new();
        if self.is_reflexive(ty) {
            _ = writeln!(code, "        if (left == right) return {same};");
        }
        let number = |term| self.layouts.union(ty).map_or("0".to_owned(), |it| it.number_of(term));
        _ = writeln!(
            code,
            "        Word first = {}, second = {};",
            number("left"),
            number("right")
        );
        _ = match relation {
            Relation::Equality => writeln!(code, "        if (first != second) return false;"),
            Relation::Order => writeln!(
                code,
                "        static const uint32_t positions[] = {};\n        \
                 if (first != second) return ct_compare_uints(positions[first], positions[second]);",
                positions(&layouts)
            ),
        };
        code.push_str("        switch (first) {\n");
        let mut size = 4;
        for (position, layout) in layouts.into_iter().enumerate() {
            if let Layout::Cell(cell) = layout {
                _ = writeln!(code, "        case {}:", cell.number);
                self.relate_fields(relation, ty, (position, cell), &mut code);
                size += cell.fields as usize;
            }
        }
        Definition {
            home: home(ty),
            declaration: format!("{result} {name}(CT_LOCAL left, CT_LOCAL right)"),
            rest: format!(
                " {{\n    for (CT_LOCAL order = 0;;) {{\n{code}        default:\n            return {same};\n        }}\n    }}\n}}\n"
            ),
            size,
            ..Definition::default()
        }
    }

    /// A last field of the same type goes round the loop, so a list takes no stack.
    fn relate_fields(
        &mut self,
        relation: Relation,
        ty: Type,
        (position, cell): (usize, Cell),
        code: &mut String,
    ) {
        for (index, field) in (cell.offset()..).zip(self.field_types(ty, position)) {
            let [left, right] =
                ["left", "right"].map(|term| format!("CT_FIELD({term}, {}, {index})", cell.tag));
            let is_last = index + 1 == cell.words();
            if is_last && self.unwrapped(field) == ty {
                _ = writeln!(
                    code,
                    "            left = {left}, right = {right};\n            continue;"
                );
                return;
            }
            let call = match self.relation_name(relation, field) {
                Some(function) => format!("{function}({left}, {right})"),
                None => by_descriptor(relation, &self.type_word(field), &left, &right),
            };
            _ = match relation {
                _ if is_last => writeln!(code, "            return {call};"),
                Relation::Equality => writeln!(code, "            if (!{call}) return false;"),
                Relation::Order => {
                    writeln!(code, "            if ((order = {call}) != CT_EQUAL) return order;")
                }
            };
        }
    }
}

/// The call that decides a relation for a type that is given at run time.
pub fn by_descriptor(relation: Relation, ty: &str, left: &str, right: &str) -> String {
    let function = if relation == Relation::Equality { "ct_equal" } else { "ct_compare" };
    format!("{function}({ty}, {left}, {right})")
}
