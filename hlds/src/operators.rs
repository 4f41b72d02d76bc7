//! Mercury's operators. A higher priority binds more tightly.
//!
//! The front end uses this table to read terms, and the machine to write them.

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

pub fn infix(name: &str) -> Option<Op> {
    Some(match name {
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
        _ => return None,
    })
}

pub fn prefix(name: &str) -> Option<Op> {
    Some(match name {
        "!" | "!." | "!:" => xfx(1460),
        "^" | "event" => xfx(1400),
        "-" | "\\" => xfx(1300),
        "+" => xfx(1000),
        "pred" | "func" => xfx(700),
        "impure" | "semipure" => xfy(700),
        "\\+" | "~" | "not" => xfy(600),
        "promise_exclusive" | "promise_exhaustive" | "promise_exclusive_exhaustive" => xfy(550),
        "promise_pure" | "promise_semipure" | "promise_impure" => xfx(550),
        _ if name.strip_prefix("require_").is_some_and(is_determinism) => xfx(550),
        "if" => xfx(340),
        "type" => xfx(320),
        "solver" => xfy(319),
        "end_module" | "finalise" | "finalize" | "import_module" | "include_module"
        | "initialise" | "initialize" | "inst" | "instance" | "mode" | "module" | "pragma"
        | "promise" | "rule" | "typeclass" | "use_module" => xfx(301),
        ":-" | "?-" => xfx(300),
        _ => return None,
    })
}

/// An operator that goes before its two operands, as in `some [X] p(X)`.
pub fn binary_prefix(name: &str) -> Option<Op> {
    let known = matches!(
        name,
        "all"
            | "arbitrary"
            | "atomic"
            | "disable_warning"
            | "disable_warnings"
            | "promise_equivalent_solutions"
            | "promise_equivalent_solution_sets"
            | "require_complete_switch"
            | "some"
            | "trace"
            | "try"
    );
    (known || name.strip_prefix("require_switch_arms_").is_some_and(is_determinism))
        .then_some(xfy(550))
}

pub fn is_operator(name: &str) -> bool {
    infix(name).or(prefix(name)).or(binary_prefix(name)).is_some()
}

fn is_determinism(name: &str) -> bool {
    crate::Determinism::from_name(name).is_some()
}
