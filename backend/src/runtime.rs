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
pub const MERCURY_HEADERS: [&str; 10] = [
    "mercury_conf.h",
    "mercury_float.h",
    "mercury_heap.h",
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

/// A program that names each primitive must link with the runtime.
#[test]
#[ignore = "needs the collector's library"]
fn the_runtime_has_every_primitive() {
    let names: Vec<_> = Builtin::ALL.iter().map(|&it| primitive_name(it)).collect();
    let program = format!(
        "#include \"ctgc.h\"\nvoid *const all[] = {{{}}};\nWord ct_results[1], ct_arguments[1];\n\
         const ct_program_parts ct_program;\n",
        names.join(", ")
    );
    let config = "#define CT_COUNTS 0\n#define CT_SPARE_WORDS 0\n";
    let own = [("all.c", &*program), ("ctgc_config.h", config), ("operators.h", &operator_rows())];
    let folder = tempfile::tempdir().unwrap();
    let mut command = std::process::Command::new("cc");
    for (name, text) in FILES.iter().chain(&own) {
        std::fs::write(folder.path().join(name), text).unwrap();
        command.args(name.ends_with(".c").then_some(name));
    }
    let done = command.args(["-pthread", "-lgc", "-lm"]).current_dir(&folder).output().unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
}
