//! Mercury's operators. A higher priority binds more tightly.
//!
//! The front end uses this table to read terms, and the machine and the C runtime to write them.

pub type Priority = u16;

/// The priority of a term that has no operator at its top.
pub const TIGHTEST: Priority = 1500;

/// An operator's priority, and the least priority of its first and last operands.
#[derive(Clone, Copy)]
pub struct Op {
    pub priority: Priority,
    pub first: Priority,
    pub last: Priority,
}

const fn xfx(priority: Priority) -> Op {
    Op { priority, first: priority + 1, last: priority + 1 }
}

const fn xfy(priority: Priority) -> Op {
    Op { priority, first: priority + 1, last: priority }
}

const fn yfx(priority: Priority) -> Op {
    Op { priority, first: priority, last: priority + 1 }
}

pub const COMMA: Op = xfy(500);
pub const BACKQUOTED: Op = yfx(1380);

/// Defines a function that finds the operators of one form, and the list of their names.
macro_rules! table {
    ($find:ident, $names:ident: $($($name:literal)|+ => $op:expr,)*) => {
        const $names: &[&str] = &[$($($name),+),*];

        pub fn $find(name: &str) -> Option<Op> {
            match name {
                $($($name)|+ => Some($op),)*
                _ => None,
            }
        }
    };
}

table! { infix, INFIX:
    "." => yfx(1490),
    "@" => xfx(1410),
    "^" => xfy(1401),
    ":" => yfx(1380),
    "**" => xfy(1300),
    "*" | "/" | "//" | "<<" | ">>" | "<<u" | ">>u" | "div" => yfx(1100),
    "mod" | "rem" => xfx(1100),
    "+" | "-" | "--" | "/\\" | "\\/" => yfx(1000),
    "++" => xfy(1000),
    "for" => xfx(1000),
    ".." => xfx(950),
    ":=" | "=^" => xfx(850),
    "<" | "=" | "=.." | "=:=" | "=<" | "==" | "=\\=" | ">" | ">=" | "@<" | "@=<" | "@>"
    | "@>=" | "\\=" | "\\==" | "~=" => xfx(800),
    "is" => xfx(799),
    "and" => xfy(780),
    "or" => xfy(760),
    "when" => xfx(600),
    "<=" | "<=>" | "=>" => xfy(580),
    "," => COMMA,
    "&" => xfy(475),
    "->" => xfy(450),
    ";" | "or_else" => xfy(400),
    "then" => xfx(350),
    "else" => xfy(330),
    "::" | "==>" | "where" => xfx(325),
    "--->" => xfy(321),
    "catch" => xfy(320),
    "catch_any" => xfy(310),
    ":-" | "-->" => xfx(300),
}

table! { prefix, PREFIX:
    "!" | "!." | "!:" => xfx(1460),
    "^" | "event" => xfx(1400),
    "-" | "\\" => xfx(1300),
    "+" => xfx(1000),
    "pred" | "func" => xfx(700),
    "impure" | "semipure" => xfy(700),
    "\\+" | "~" | "not" => xfy(600),
    "promise_exclusive" | "promise_exhaustive" | "promise_exclusive_exhaustive" => xfy(550),
    "promise_pure" | "promise_semipure" | "promise_impure" => xfx(550),
    "if" => xfx(340),
    "type" => xfx(320),
    "solver" => xfy(319),
    "end_module" | "finalise" | "finalize" | "import_module" | "include_module"
    | "initialise" | "initialize" | "inst" | "instance" | "mode" | "module" | "pragma"
    | "promise" | "rule" | "typeclass" | "use_module" => xfx(301),
    ":-" | "?-" => xfx(300),
    "require_det" | "require_semidet" | "require_multi" | "require_nondet" | "require_cc_multi"
    | "require_cc_nondet" | "require_erroneous" | "require_failure" => xfx(550),
}

// An operator that goes before its two operands, as in `some [X] p(X)`.
table! { binary_prefix, BINARY_PREFIX:
    "all" | "arbitrary" | "atomic" | "disable_warning" | "disable_warnings"
    | "promise_equivalent_solutions" | "promise_equivalent_solution_sets"
    | "require_complete_switch" | "some" | "trace" | "try" => xfy(550),
    "require_switch_arms_det" | "require_switch_arms_semidet" | "require_switch_arms_multi"
    | "require_switch_arms_nondet" | "require_switch_arms_cc_multi"
    | "require_switch_arms_cc_nondet" | "require_switch_arms_erroneous"
    | "require_switch_arms_failure" => xfy(550),
}

/// The name of each operator, once.
pub fn names() -> std::collections::BTreeSet<&'static str> {
    [INFIX, PREFIX, BINARY_PREFIX].concat().into_iter().collect()
}

pub fn is_operator(name: &str) -> bool {
    infix(name).or(prefix(name)).or(binary_prefix(name)).is_some()
}
