//! The runtime's C, which is carried in this crate and compiled with each program.

use std::fmt::Write;

use ctgc_hlds::execution::primitives::Builtin;
use ctgc_hlds::operators;

use crate::spelling;

macro_rules! files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../runtime/", $name)))),*] };
}

/// Each file's name and text.
pub const FILES: [(&str, &str); 21] = files![
    "ctgc.h",
    "types.h",
    "primitives.h",
    "internal.h",
    "mercury.h",
    "blocks.c",
    "compare.c",
    "control.c",
    "counts.c",
    "heap.c",
    "main.c",
    "memo.c",
    "methods.c",
    "numbers.c",
    "reflection.c",
    "streams.c",
    "strings.c",
    "system.c",
    "text.c",
    "types.c",
    "write.c"
];

/// The headers of Mercury's own runtime that users' C includes for what `mercury.h` has.
pub const MERCURY_HEADERS: [&str; 9] = [
    "mercury_conf.h",
    "mercury_float.h",
    "mercury_imp.h",
    "mercury_int.h",
    "mercury_memory.h",
    "mercury_misc.h",
    "mercury_std.h",
    "mercury_string.h",
    "mercury_types.h",
];

/// The name of a primitive's C function.
pub fn primitive_name(builtin: Builtin) -> String {
    let mut name = String::from("prim");
    for c in format!("{builtin:?}").chars() {
        name.extend(c.is_ascii_uppercase().then_some('_'));
        name.push(c.to_ascii_lowercase());
    }
    name
}

/// The rows of the table of operators in `write.c`.
pub fn operator_rows() -> String {
    let forms = [
        ("INFIX", operators::infix as fn(&str) -> _),
        ("PREFIX", operators::prefix),
        ("BINARY_PREFIX", operators::binary_prefix),
    ];
    let mut rows = String::new();
    for name in operators::names() {
        for (form, op) in forms.iter().filter_map(|(form, find)| Some((form, find(name)?))) {
            let operators::Op { priority, first, last } = op;
            _ = writeln!(
                rows,
                "{{{}, {form}, {priority}, {first}, {last}}},",
                spelling::string(name)
            );
        }
    }
    rows
}
