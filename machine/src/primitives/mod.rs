//! The procedures that a library leaves to the machine, found by name.
//!
//! What each primitive must do is stated beside its declaration: in the embedded library, in the
//! module `ctgc_builtin`, or in Mercury's own library, where it is a builtin or is written in C. No
//! primitive may share or keep more than that declaration promises. The I/O state is left out of
//! their arguments.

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

use ctgc_hlds::ProcName;

use self::entry::Key;
pub use self::entry::Primitive;

pub fn find(name: ProcName) -> Option<Primitive> {
    let pred = name.pred();
    let key = (pred.kind, pred.name.as_str(), pred.arity, name.mode());
    match pred.module.as_str() {
        "array" => arrays::array(key),
        "ctgc_builtin" => {
            let tables = [
                arrays::array,
                io::io,
                numbers::math,
                reflection::reflection,
                strings::string,
                terms::casts,
            ];
            tables.iter().find_map(|table| table(key))
        }
        "int8" | "int16" | "int32" | "int64" | "uint8" | "uint16" | "uint32" | "uint64" => {
            integers::any_size(key)
        }
        "private_builtin" => terms::private_builtin(key),
        "builtin" => terms::builtin(key),
        "char" => strings::char(key),
        "deconstruct" => terms::deconstruct(key),
        "exception" => terms::exception(key),
        "float" => numbers::float(key),
        "int" => numbers::int(key).or_else(|| integers::any_size(key)),
        "io" => io::io(key),
        "math" => numbers::math(key),
        "mutvar" => arrays::mutvar(key),
        "sized_integer" => integers::sized_integer(key),
        "string" => strings::string(key),
        "string.format" => strings::format(key),
        "type_desc" => terms::type_desc(key),
        "uint" => numbers::uint(key).or_else(|| integers::any_size(key)),
        _ => None,
    }
}
