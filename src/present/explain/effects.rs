//! What running a goal can do besides binding its variables. Two goals may change places only if one
//! of them does nothing else.

use std::cell::RefCell;

use ctgc_hlds::{
    Body, Code, Determinism, Goal, GoalKind, PredName, Primitive, Proc, ProcName, ScopeKind, Type,
    TypeDef, TypeKind, VarId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::present::naming::SourceMap;

/// How many calls deep code is looked into. What lies deeper may do anything.
const MAX_DEPTH: usize = 64;

/// What a goal may do, from the least disturbing to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    None,
    /// The goal has a recursion that is not known to end.
    MayLoop,
    /// The goal may throw, do I/O, trace, touch a mutable, or run code that cannot be seen.
    Visible,
}

/// Finds the effects of goals by looking into their callees.
pub(super) struct Effects<'a> {
    source_map: &'a SourceMap<'a>,
    /// The effects of the procedures that have been looked into; `None` for a procedure that the
    /// search is still inside.
    known: RefCell<FxHashMap<(ProcName, TypeVariables), Option<Effect>>>,
}

/// What is known of the types that a procedure's type variables stand for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum TypeVariables {
    /// Each is [plain](Effects::is_plain).
    Plain,
    Unknown,
}

impl<'a> Effects<'a> {
    pub fn new(source_map: &'a SourceMap<'a>) -> Self {
        Self { source_map, known: RefCell::default() }
    }

    /// The effect of a goal of `code`, with all that the goal calls.
    pub fn of(&self, goal: &Goal, code: &Code) -> Effect {
        // What is found inside a recursion holds only together with the rest of that search.
        self.known.borrow_mut().clear();
        self.of_goal(goal, code, None, TypeVariables::Unknown, 0)
    }

    /// Whether the goal is known to have exactly one solution, unless it throws or loops.
    pub fn succeeds_once(&self, goal: &Goal, code: &Code) -> bool {
        goal.walk().all(|goal| match &goal.kind {
            GoalKind::Call { proc, .. } => {
                self.source_map.procs[proc].signature.determinism == Determinism::Det
            }
            GoalKind::CallClosure { determinism, .. } => *determinism == Determinism::Det,
            GoalKind::Deconstruct { var, functor, .. } => {
                match self.source_map.types().definition(code.var(*var).ty) {
                    Some(definition) => definition.constructors().len() == 1,
                    None => matches!(functor, ctgc_hlds::Functor::Tuple(_)),
                }
            }
            GoalKind::Conj(_)
            | GoalKind::Parallel(_)
            | GoalKind::IfThenElse { .. }
            | GoalKind::Assign { .. }
            | GoalKind::Cast { .. }
            | GoalKind::Construct { .. }
            | GoalKind::Closure { .. } => true,
            _ => false,
        })
    }

    /// The effect of a goal, `depth` calls down. Calls of `own`, the procedure that holds the goal,
    /// count for nothing here: [`recursion_ends`] judges them.
    fn of_goal(
        &self,
        goal: &Goal,
        code: &Code,
        own: Option<ProcName>,
        variables: TypeVariables,
        depth: usize,
    ) -> Effect {
        let is_plain = |var: &VarId| self.is_plain(code.var(*var).ty, variables);
        let of_comparing = |var: Option<&VarId>| match var.is_some_and(is_plain) {
            true => Effect::None,
            false => Effect::Visible,
        };
        let mut most = Effect::None;
        for goal in goal.walk() {
            most = most.max(match &goal.kind {
                GoalKind::Call { proc, args, .. } if is_comparison(proc.pred()) => {
                    of_comparing(args.last())
                }
                GoalKind::Call { proc, args, .. } => {
                    let passed = match args.iter().all(is_plain) {
                        true => TypeVariables::Plain,
                        false => TypeVariables::Unknown,
                    };
                    let is_same =
                        passed == TypeVariables::Plain || variables == TypeVariables::Unknown;
                    if Some(*proc) == own && is_same {
                        Effect::None
                    } else {
                        self.of_call(*proc, passed, depth + 1)
                    }
                }
                GoalKind::Test { left, .. } => of_comparing(Some(left)),
                GoalKind::CallClosure { .. }
                | GoalKind::Scope { kind: ScopeKind::Trace(_), .. } => Effect::Visible,
                _ => Effect::None,
            });
            if most == Effect::Visible {
                break;
            }
        }
        most
    }

    /// Whether values of this type are known to be compared without an effect. Comparing runs a
    /// type's own equality, and throws at a closure.
    fn is_plain(&self, ty: Type, variables: TypeVariables) -> bool {
        let mut seen = FxHashSet::default();
        // Each type is paired with the number of its variables that are plain.
        let mut pending = vec![(ty, if variables == TypeVariables::Plain { u32::MAX } else { 0 })];
        while let Some((ty, plain)) = pending.pop() {
            pending.extend(ty.args().iter().map(|&arg| (arg, plain)));
            match ty.kind() {
                TypeKind::Primitive(_) | TypeKind::Tuple(_) => {}
                TypeKind::Var(var) if var.0 < plain => {}
                TypeKind::Named(name, _) if !seen.insert(*name) => {}
                TypeKind::Named(name, _) => {
                    let definition = self.source_map.types().definition(ty);
                    let constructors =
                        definition.filter(|it| !it.foreign && !it.has_own_comparison());
                    let constructors = constructors.map_or(&[][..], TypeDef::constructors);
                    if constructors.is_empty() {
                        return false;
                    }
                    let fields = constructors.iter().flat_map(|it| &it.fields);
                    pending.extend(fields.map(|field| (field.ty, name.arity)));
                }
                _ => return false,
            }
        }
        true
    }

    fn of_call(&self, name: ProcName, variables: TypeVariables, depth: usize) -> Effect {
        if let Some(known) = self.known.borrow().get(&(name, variables)) {
            return known.unwrap_or(Effect::MayLoop);
        }
        self.known.borrow_mut().insert((name, variables), None);
        let proc: &Proc = &self.source_map.procs[&name];
        let effect = match &proc.body {
            _ if self.source_map.is_in_library(proc) && is_total_primitive(name.pred()) => {
                Effect::None
            }
            Body::Code(code) if code.foreign.is_none() && depth <= MAX_DEPTH => {
                let recursion =
                    if recursion_ends(name, code) { Effect::None } else { Effect::MayLoop };
                // The code may take apart a term that has an existential type.
                let params = proc.signature.params.iter().map(|it| it.ty);
                let is_closed = code.vars.iter().all(|var| {
                    !var.ty.has_var(&|own| !params.clone().any(|ty| ty.has_var(&|it| it == own)))
                });
                let variables = if is_closed { variables } else { TypeVariables::Unknown };
                recursion.max(self.of_goal(&code.goal, code, Some(name), variables, depth))
            }
            _ => Effect::Visible,
        };
        self.known.borrow_mut().insert((name, variables), Some(effect));
        effect
    }
}

fn is_comparison(pred: PredName) -> bool {
    &*pred.module == "builtin" && matches!(&*pred.name, "unify" | "compare")
}

/// Whether this predicate of the standard library has a result for all inputs, and no effect.
fn is_total_primitive(pred: PredName) -> bool {
    let name = pred.name.as_str();
    match Primitive::from_name(&pred.module) {
        Some(Primitive::String) => matches!(name, "++" | "length" | "int_to_string" | "from_int"),
        Some(_) => {
            matches!(name, "+" | "-" | "*" | "<" | ">" | "=<" | ">=" | "/\\" | "\\/" | "xor")
        }
        None => false,
    }
}

/// Whether the procedure has an argument of which every recursive call passes a proper part.
fn recursion_ends(name: ProcName, code: &Code) -> bool {
    let calls: Vec<_> = (code.goal.walk())
        .filter_map(|goal| match &goal.kind {
            GoalKind::Call { proc, args, .. } if *proc == name => Some(args),
            _ => None,
        })
        .collect();
    calls.is_empty()
        || code.head.iter().enumerate().any(|(position, &whole)| {
            let mut parts = FxHashSet::default();
            for goal in code.goal.walk() {
                if let GoalKind::Deconstruct { var, args, .. } = &goal.kind
                    && (*var == whole || parts.contains(var))
                {
                    parts.extend(args.iter().copied());
                }
            }
            calls.iter().all(|args| parts.contains(&args[position]))
        })
}
