//! The C for each kind of [`Item`].

mod closures;
pub mod comparison;
mod descriptors;
mod driver;
pub mod foreign;
mod functions;
mod marshalling;

use ctgc_hlds::Symbol;

use crate::generator::{Definition, Generator, Linkage};
use crate::spelling::list;
use crate::symbols::{Constant, Item, ItemId};

impl Generator<'_> {
    pub fn define(&mut self, id: ItemId) -> Definition {
        let name = &self.symbols.name(id).to_owned();
        match self.symbols.item(id).clone() {
            Item::Driver => self.driver(name),
            Item::Function(function) => self.function(name, &function),
            Item::Group(first) => self.group(name, &first),
            Item::Code(function, captured) => self.closure_code(name, &function, captured),
            Item::Closure(words) => self.words("const Word", name, &[], &words),
            Item::StaticTerm(words) => {
                self.words("CT_STATIC_CELL", name, &[Constant::Int(0)], &words)
            }
            Item::Type(ty) => self.type_descriptor(name, ty),
            Item::Definition(ty) => self.type_definition(name, ty),
            Item::Relation(relation, ty) => self.relation_function(name, relation, ty),
            Item::Method(method) => self.method_table(name, method),
            Item::Mutable { module, .. } => {
                data(module, format!("ct_mutable {name}"), "{0, false}")
            }
            Item::ForeignModule(module) => self.foreign_module(module),
            Item::ForeignProc(proc) => self.foreign_proc(name, proc),
            Item::ForeignValues(ty) => self.foreign_values(name, ty),
        }
    }

    fn words(&mut self, ty: &str, name: &str, pad: &[Constant], words: &[Constant]) -> Definition {
        let declaration = format!("{ty} {name}[{}]", pad.len() + words.len());
        let words = list(pad.iter().chain(words).map(|word| self.constant(word)));
        let definition = data(Symbol::default(), declaration, &format!("{{{words}}}"));
        Definition { placement: Linkage::Copied, ..definition }
    }
}

fn data(home: Symbol, declaration: String, initialiser: &str) -> Definition {
    Definition { home, declaration, rest: format!(" = {initialiser};\n"), ..Definition::default() }
}

/// A call that ends the program with a message.
fn stop(message: &str) -> String {
    format!("ct_stop(\"%s\", {});", crate::spelling::string(message))
}
