//! The machine's code for each [primitive](ctgc_hlds::execution::primitives).

#[macro_use]
mod convert;
mod arrays;
mod entry;
mod integers;
mod io;
mod numbers;
mod printf;
mod reflection;
mod strings;
mod terms;

use ctgc_hlds::execution::primitives::Builtin;
use ctgc_hlds::{Signature, Type};

pub use self::entry::Primitive;

/// How to carry out a primitive that is declared with this signature.
pub fn find(builtin: Builtin, signature: &Signature) -> Option<Primitive> {
    let int = Type::primitive(ctgc_hlds::Primitive::Int);
    let is_on_ints = signature.params.iter().all(|param| param.ty == int);
    numbers::int(builtin).filter(|_| is_on_ints).or_else(|| general(builtin))
}

fn general(builtin: Builtin) -> Option<Primitive> {
    let tables = [
        arrays::array,
        arrays::mutvar,
        integers::any_size,
        io::io,
        numbers::comparison,
        numbers::float,
        numbers::math,
        reflection::reflection,
        strings::char,
        strings::format,
        strings::string,
        terms::builtin,
        terms::deconstruct,
        terms::private_builtin,
        terms::type_desc,
    ];
    tables.iter().find_map(|table| table(builtin))
}

#[test]
fn the_machine_has_every_primitive() {
    let missing: Vec<_> = Builtin::ALL.iter().filter(|&&it| general(it).is_none()).collect();
    assert!(missing.is_empty(), "{missing:?}");
}
