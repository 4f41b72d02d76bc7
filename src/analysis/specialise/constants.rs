//! Finds what the variables of a body are known to be: a closure that the body builds, or a copy of
//! another variable.

use ctgc_hlds::{Code, Goal, GoalKind, Mode, Proc, ProcName, Signature, Type, TypeKind, VarId};
use rustc_hash::FxHashMap;

/// Closures that capture closures are followed this deep.
const MAX_NESTING: u32 = 3;

/// What a caller knows of one value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum KnownValue {
    Type(Type),
    Closure { ty: Type, proc: ProcName, captured: Vec<KnownValue> },
}

impl KnownValue {
    pub fn ty(&self) -> Type {
        let (Self::Type(ty) | Self::Closure { ty, .. }) = self;
        *ty
    }

    pub fn for_each_type(&mut self, visit: &mut impl FnMut(&mut Type)) {
        match self {
            Self::Type(ty) => visit(ty),
            Self::Closure { ty, captured, .. } => {
                visit(ty);
                captured.iter_mut().for_each(|held| held.for_each_type(visit));
            }
        }
    }
}

/// What a variable of closure type is bound to.
enum Binding {
    Copy(VarId),
    Closure(ProcName, Vec<VarId>),
    Unknown,
}

/// The bindings of a body's variables of closure type. A variable is known only if a single goal
/// binds it; the variables that this goal reads are then bound wherever the variable is.
pub(super) struct Constants(FxHashMap<VarId, Binding>);

impl Constants {
    pub fn new<'s>(
        proc: &Proc,
        code: &Code,
        signature: impl Fn(ProcName) -> &'s Signature,
    ) -> Self {
        let mut values = FxHashMap::default();
        let mut bind = |var: VarId, value| {
            if matches!(code.var(var).ty.kind(), TypeKind::Closure(..)) {
                values.entry(var).and_modify(|known| *known = Binding::Unknown).or_insert(value);
            }
        };
        for (&var, _) in
            code.head.iter().zip(&proc.signature.params).filter(|(_, param)| param.mode == Mode::In)
        {
            bind(var, Binding::Unknown);
        }
        for Goal { kind, .. } in code.goal.walk() {
            let bound: Vec<VarId> = match kind {
                GoalKind::Closure { var, proc, captured } => {
                    bind(*var, Binding::Closure(*proc, captured.clone()));
                    continue;
                }
                GoalKind::Assign { to, from } => {
                    bind(*to, Binding::Copy(*from));
                    continue;
                }
                GoalKind::Cast { to, .. } => vec![*to],
                GoalKind::Deconstruct { args, .. }
                | GoalKind::OpenClosure { captured: args, .. } => args.clone(),
                GoalKind::Call { proc, args, .. } => {
                    outputs(args, signature(*proc).params.iter().map(|p| p.mode))
                }
                GoalKind::CallClosure { args, modes, .. } => outputs(args, modes.iter().copied()),
                _ => continue,
            };
            bound.into_iter().for_each(|var| bind(var, Binding::Unknown));
        }
        Self(values)
    }

    /// The variable that `var` is a copy of, or itself.
    pub fn source(&self, var: VarId) -> VarId {
        let original = |var: &VarId| match self.0.get(var) {
            Some(Binding::Copy(from)) => Some(*from),
            _ => None,
        };
        // Unreachable code may copy in a circle.
        std::iter::successors(Some(var), original).take(self.0.len() + 1).last().unwrap_or(var)
    }

    /// The procedure and the captured variables of the closure in `var`, if these are known.
    pub fn closure(&self, var: VarId) -> Option<(ProcName, &[VarId])> {
        match self.0.get(&self.source(var))? {
            Binding::Closure(proc, captured) => Some((*proc, captured)),
            Binding::Copy(_) | Binding::Unknown => None,
        }
    }

    /// Describes `var` for a clone. A closure is described only if it `is_called`; any other value
    /// is known by its type, and its variable is added to the `leaves` that the call still passes.
    /// `calls` says whether a procedure calls an argument.
    pub fn describe(
        &self,
        var: VarId,
        is_called: bool,
        types: &impl Fn(VarId) -> Type,
        calls: &impl Fn(ProcName, usize) -> bool,
        nesting: u32,
        leaves: &mut Vec<VarId>,
    ) -> KnownValue {
        let Some((proc, held)) = self.closure(var).filter(|_| is_called && nesting < MAX_NESTING)
        else {
            leaves.push(var);
            return KnownValue::Type(types(var));
        };
        let describe =
            |(at, &held)| self.describe(held, calls(proc, at), types, calls, nesting + 1, leaves);
        KnownValue::Closure {
            ty: types(var),
            proc,
            captured: held.iter().enumerate().map(describe).collect(),
        }
    }
}

fn outputs(args: &[VarId], modes: impl Iterator<Item = Mode>) -> Vec<VarId> {
    args.iter().zip(modes).filter(|&(_, mode)| mode == Mode::Out).map(|(&arg, _)| arg).collect()
}
