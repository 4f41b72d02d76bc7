//! Mercury's operators, as far as writing a term needs them. A higher priority binds tighter.

/// The priority of a term that stands alone.
pub const TOP: u32 = 0;
/// The priority of an argument or an element.
pub const ARGUMENT: u32 = 500;

/// An operator's priority, and the least that each of its operands needs to go without brackets.
#[derive(Clone, Copy)]
pub struct Operator {
    pub priority: u32,
    pub left: u32,
    pub right: u32,
}

const fn neither(priority: u32) -> Operator {
    Operator { priority, left: priority + 1, right: priority + 1 }
}

const fn leftwards(priority: u32) -> Operator {
    Operator { left: priority, ..neither(priority) }
}

const fn rightwards(priority: u32) -> Operator {
    Operator { right: priority, ..neither(priority) }
}

pub fn infix(name: &str) -> Option<Operator> {
    Some(match name {
        "." => leftwards(1490),
        "@" => neither(1410),
        "^" => rightwards(1401),
        ":" => leftwards(1380),
        "**" => rightwards(1300),
        "*" | "/" | "//" | "<<" | "<<u" | ">>" | ">>u" | "div" => leftwards(1100),
        "mod" | "rem" => neither(1100),
        "+" | "-" | "--" | "/\\" | "\\/" => leftwards(1000),
        "++" => rightwards(1000),
        "for" => neither(1000),
        ".." => neither(950),
        ":=" | "=^" => neither(850),
        "<" | "=" | "=.." | "=:=" | "=<" | "==" | "=\\=" | ">" | ">=" => neither(800),
        "@<" | "@=<" | "@>" | "@>=" | "\\=" | "\\==" | "~=" => neither(800),
        "is" => neither(799),
        "and" => rightwards(780),
        "or" => rightwards(760),
        "when" => neither(600),
        "<=" | "<=>" | "=>" => rightwards(580),
        "," => rightwards(500),
        "&" => rightwards(475),
        "->" => rightwards(450),
        ";" | "or_else" => rightwards(400),
        "then" => neither(350),
        "else" => rightwards(330),
        "::" | "==>" | "where" => neither(325),
        "--->" => rightwards(321),
        "catch" => rightwards(320),
        "catch_any" => rightwards(310),
        "-->" | ":-" => neither(300),
        _ => return None,
    })
}

/// An operator that stands before its one operand, which counts as the right one.
pub fn prefix(name: &str) -> Option<Operator> {
    Some(match name {
        "!" | "!." | "!:" => neither(1460),
        "^" | "event" => neither(1400),
        "-" | "\\" => neither(1300),
        "+" => neither(1000),
        "func" | "pred" => neither(700),
        "impure" | "semipure" => rightwards(700),
        "\\+" | "not" | "~" => rightwards(600),
        "promise_exclusive" | "promise_exclusive_exhaustive" | "promise_exhaustive" => {
            rightwards(550)
        }
        "promise_impure" | "promise_pure" | "promise_semipure" => neither(550),
        _ if name.strip_prefix("require_").is_some_and(is_determinism) => neither(550),
        "if" => neither(340),
        "type" => neither(320),
        "solver" => rightwards(319),
        "end_module" | "import_module" | "include_module" | "module" | "use_module" => neither(301),
        "finalise" | "finalize" | "initialise" | "initialize" => neither(301),
        "inst" | "instance" | "mode" | "pragma" | "promise" | "rule" | "typeclass" => neither(301),
        ":-" | "?-" => neither(300),
        _ => return None,
    })
}

/// An operator that stands before its two operands.
pub fn binary_prefix(name: &str) -> Option<Operator> {
    match name {
        "all" | "arbitrary" | "atomic" | "some" | "trace" | "try" => true,
        "disable_warning" | "disable_warnings" | "require_complete_switch" => true,
        "promise_equivalent_solutions" | "promise_equivalent_solution_sets" => true,
        _ => name.strip_prefix("require_switch_arms_").is_some_and(is_determinism),
    }
    .then_some(rightwards(550))
}

pub fn is_operator(name: &str) -> bool {
    infix(name).or_else(|| prefix(name)).or_else(|| binary_prefix(name)).is_some()
}

fn is_determinism(name: &str) -> bool {
    ctgc_hlds::Determinism::from_name(name).is_some()
}
