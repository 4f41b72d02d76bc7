//! How a value is passed to and from a program's own C.

use ctgc_hlds::execution::types::constructor_name;
use ctgc_hlds::{Primitive, Type, TypeKind};

use crate::generator::Generator;
use crate::spelling;
use crate::symbols::Item;

/// The C type for a Mercury type, and how its values become words.
pub(super) struct Marshalling {
    pub c_type: String,
    conversion: Conversion,
}

enum Conversion {
    Cast,
    Float,
    Boxed,
    /// A foreign enumeration is the position of its constructor, except in C.
    Enumeration {
        values: String,
        count: usize,
        name: String,
    },
}

impl Generator<'_> {
    pub(super) fn marshalling(&mut self, ty: Type) -> Marshalling {
        let (c_type, conversion) = match *ty.kind() {
            TypeKind::Primitive(Primitive::Float) => ("MR_Float".to_owned(), Conversion::Float),
            TypeKind::Primitive(primitive) => (primitive_type(primitive), Conversion::Cast),
            TypeKind::Tuple(_) => ("MR_Tuple".to_owned(), Conversion::Cast),
            TypeKind::Named(name, _) if let Some(c_type) = self.own_c.c_type(name) => {
                (c_type.to_owned(), Conversion::Boxed)
            }
            TypeKind::Named(name, _) if self.own_c.enumeration(name).is_some() => {
                let conversion = Conversion::Enumeration {
                    values: self.name(Item::ForeignValues(name)),
                    count: self.layouts.all_of(ty).len(),
                    name: spelling::string(&name.to_string()),
                };
                ("MR_Word".to_owned(), conversion)
            }
            _ => ("MR_Word".to_owned(), Conversion::Cast),
        };
        Marshalling { c_type, conversion }
    }

    /// Whether this is a list in which C would find positions in place of foreign values.
    pub(super) fn is_list_of_foreign_values(&self, ty: Type) -> bool {
        match (constructor_name(ty), ty.args()) {
            (("list", "list", 1), &[element]) => {
                matches!(*element.kind(), TypeKind::Named(name, _) if self.own_c.enumeration(name).is_some())
                    || self.is_list_of_foreign_values(element)
            }
            _ => false,
        }
    }
}

fn primitive_type(primitive: Primitive) -> String {
    match primitive {
        Primitive::Int => "MR_Integer".to_owned(),
        Primitive::Uint => "MR_Unsigned".to_owned(),
        Primitive::Char => "MR_Char".to_owned(),
        Primitive::String => "MR_String".to_owned(),
        _ => format!("{}_t", primitive.name()),
    }
}

impl Marshalling {
    /// The statement that gives the C variable `place` the value of `word`.
    pub fn store(&self, place: &str, word: &str) -> String {
        match &self.conversion {
            Conversion::Cast => format!("{place} = ({}) {word};", self.c_type),
            Conversion::Float => format!("{place} = MR_word_to_float({word});"),
            Conversion::Boxed => format!("ct_unbox({word}, (void *) &{place}, sizeof {place});"),
            Conversion::Enumeration { values, .. } => {
                format!("{place} = (MR_Word) {values}[{word}];")
            }
        }
    }

    /// The word for the value of a C variable.
    pub fn word(&self, variable: &str) -> String {
        match &self.conversion {
            Conversion::Cast => format!("(MR_Word) {variable}"),
            Conversion::Float => format!("MR_float_to_word({variable})"),
            Conversion::Boxed => format!("ct_box(&{variable}, sizeof {variable})"),
            Conversion::Enumeration { values, count, name } => {
                format!("ct_enumerated((MR_Integer) {variable}, {values}, {count}, {name})")
            }
        }
    }
}
