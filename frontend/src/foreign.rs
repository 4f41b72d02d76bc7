//! What procedures without Mercury clauses promise about sharing.

use ctgc_hlds::{ArgNode, ForeignSharing, PredName, Primitive, Step, Substitution, Type};

use crate::items::ForeignProc;
use crate::program::{Scope, TypeVars};
use crate::syntax::Term;

/// The promise of an operation that Mercury's compiler supplies, if `pred` is one.
pub(crate) fn builtin(pred: PredName) -> Option<ForeignSharing> {
    let name = pred.name.as_str();
    let pairs = match (&*pred.module, name) {
        ("builtin", "unsafe_promise_unique")
        | ("private_builtin", "partial_inst_copy" | "unsafe_type_cast") => {
            vec![(ArgNode::new(0, Vec::new()), ArgNode::new(1, Vec::new()))]
        }
        ("private_builtin", "store_at_ref_impure") => return Some(ForeignSharing::Unknown),
        ("builtin", "unify" | "compare" | "compare_representation")
        | ("io", "unsafe_get_io_state" | "unsafe_set_io_state")
        | ("term_size_prof_builtin", "term_size_plus")
        | ("private_builtin", "trace_get_io_state" | "trace_set_io_state" | "pointer_equal")
        | ("private_builtin", "builtin_compound_eq" | "builtin_compound_lt")
        | ("private_builtin", "unsigned_lt" | "unsigned_le" | "in_range") => Vec::new(),
        ("private_builtin", _) if is_integer_comparison(name) => Vec::new(),
        (module, _) if is_number(module) && is_arithmetic(name) => Vec::new(),
        _ => return None,
    };
    Some(ForeignSharing::Pairs(pairs))
}

fn is_number(name: &str) -> bool {
    Primitive::from_name(name).is_some_and(|it| !matches!(it, Primitive::Char | Primitive::String))
}

fn is_integer_comparison(name: &str) -> bool {
    let parts = name.strip_prefix("builtin_").and_then(|rest| rest.rsplit_once('_'));
    parts.is_some_and(|(ty, relation)| is_number(ty) && matches!(relation, "lt" | "gt"))
}

fn is_arithmetic(name: &str) -> bool {
    matches!(
        name,
        "+" | "-"
            | "*"
            | "<"
            | ">"
            | "=<"
            | ">="
            | "/\\"
            | "\\/"
            | "\\"
            | "xor"
            | "plus"
            | "minus"
            | "times"
    ) || name
        .strip_prefix("unchecked_")
        .is_some_and(|rest| matches!(rest, "quotient" | "rem") || rest.ends_with("shift"))
}

/// What the attributes of a `foreign_proc` promise. `types` are the types of its arguments.
pub(crate) fn sharing(scope: Scope<'_>, foreign: &ForeignProc, types: &[Type]) -> ForeignSharing {
    let promised = foreign.attributes.iter().find_map(|attribute| match attribute.shape() {
        ("no_sharing", []) => Some(Vec::new()),
        ("sharing", [typing, pairs]) => {
            let mut reader = Reader {
                scope,
                foreign,
                vars: TypeVars::default(),
                types: Substitution::default(),
            };
            reader.read_types(typing, types);
            pairs.elements()?.iter().map(|pair| reader.pair(pair)).collect()
        }
        _ => None,
    });
    promised.map_or(ForeignSharing::Unknown, ForeignSharing::Pairs)
}

/// Reads `sharing(yes(Types), [cel(X, [T]) - cel(Y, [])])`.
struct Reader<'a> {
    scope: Scope<'a>,
    foreign: &'a ForeignProc,
    vars: TypeVars,
    /// Binds the attribute's own type variables to types of the signature.
    types: Substitution,
}

impl Reader<'_> {
    fn resolve(&mut self, term: &Term) -> Type {
        let ty = self.scope.resolve_type(term, &mut self.vars);
        self.scope.program.erase(ty, &mut Default::default())
    }

    fn read_types(&mut self, typing: &Term, types: &[Type]) {
        for (term, &actual) in typing.syntax_args().iter().zip(types) {
            let pattern = self.resolve(term);
            _ = self.types.bind(pattern, actual);
        }
    }

    fn pair(&mut self, term: &Term) -> Option<(ArgNode, ArgNode)> {
        let ("-", [one, other]) = term.shape() else { return None };
        Some((self.node(one)?, self.node(other)?))
    }

    fn node(&mut self, term: &Term) -> Option<ArgNode> {
        let ("cel", [var, selectors]) = term.shape() else { return None };
        let arg = self.foreign.vars.iter().position(|&name| name.is_some() && name == var.var())?;
        let path = match selectors.elements()? {
            [] => Vec::new(),
            [.., last] => {
                let ty = self.resolve(last);
                vec![Step::Within(self.types.apply(ty).filter(|_| self.vars.faults.is_empty()))]
            }
        };
        Some(ArgNode::new(arg as u32, path))
    }
}
