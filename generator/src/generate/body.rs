//! Generates one predicate: its variables and scopes, and the terms built from them.

use std::mem;

use super::goals::Feature;
use super::{Dice, Environment};
use crate::program::{Action, Block, Determinism, Goal, Pred, PredId, Role, Signature, Term, Var};
use crate::types::{Functor, Type};

/// The first input of every predicate.
pub const FUEL: Var = Var(0);
/// The second input, which structural recursion descends into.
pub const RECURSION_ARG: Var = Var(1);

/// The state of one predicate's generation. The other files of this folder add its kinds of goal.
pub struct BodyBuilder<'a> {
    pub dice: &'a mut Dice,
    pub env: &'a Environment,
    pub signature: &'a Signature,
    /// The first predicate of the current recursive group; all the later predicates are in it too.
    pub group: PredId,
    /// The variables that are proper parts of [`RECURSION_ARG`].
    pub smaller: Vec<Var>,
    /// What the goals of the current block may do.
    pub allowed: Determinism,
    /// How many blocks enclose the current one.
    pub depth: usize,
    /// Whether goals that are only there for variety are left out.
    pub quiet: bool,
    /// Whether the current block is in a parallel conjunct.
    pub in_parallel: bool,
    vars: Vec<Type>,
    scope: Vec<ScopedVar>,
    goals: Vec<Goal>,
}

/// How the numbers at the leaves of an unshared term are written.
#[derive(Clone, Copy)]
pub enum Leaves {
    /// Literals, so the term is static.
    Literal,
    /// Sums, so the term is on the heap.
    Computed,
}

/// A variable in scope.
#[derive(Clone, Copy)]
struct ScopedVar {
    var: Var,
    usage: Usage,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Usage {
    Unused,
    Used,
    /// The variable is never used again, so its cell is dead unless something shares it.
    Retired,
}

impl BodyBuilder<'_> {
    pub fn pred(dice: &mut Dice, env: &Environment, signature: Signature, group: PredId) -> Pred {
        let mut body = BodyBuilder {
            dice,
            env,
            signature: &signature,
            group,
            smaller: Vec::new(),
            allowed: signature.determinism,
            depth: 0,
            quiet: false,
            in_parallel: false,
            vars: Vec::new(),
            scope: Vec::new(),
            goals: Vec::new(),
        };
        let inputs = signature.inputs.iter().map(|ty| body.declare(ty)).collect();
        let results = match signature.role {
            Role::Ordinary | Role::Memoised => body.clause(),
            Role::Scenario => body.scenario(),
            Role::Measure => body.measure(),
            Role::Method => Vec::new(),
            Role::Instance(_) => body.instance(),
        };
        let BodyBuilder { vars, goals, .. } = body;
        Pred { signature, vars, inputs, body: Block { goals, results } }
    }

    /// Builds some terms, works on them, and prints every unused term and a few of the used ones.
    fn scenario(&mut self) -> Vec<Term> {
        if self.dice.chance(self.env.focus) {
            (0..self.dice.between(1, 2)).for_each(|_| self.hazard());
        } else {
            for _ in 0..self.dice.between(1, 3) {
                let ty = self.some_type();
                self.bind_new(&ty, 3);
            }
            for _ in 0..self.dice.between(2, 4) {
                if self.dice.chance(45) { self.call_or_guess() } else { self.goal() }
            }
        }
        for (mutable, ty) in self.env.mutables.iter().enumerate() {
            self.emit(Action::Load(mutable), std::slice::from_ref(ty));
        }
        for ScopedVar { var, usage } in self.scope.clone() {
            let percent = match usage {
                Usage::Unused => 100,
                Usage::Used => 4 * self.env.repeats,
                Usage::Retired => 0,
            };
            if *self.ty(var) != Type::Int && self.dice.chance(percent) {
                self.observe(var);
            }
        }
        Vec::new()
    }

    pub fn clause(&mut self) -> Vec<Term> {
        let signature = self.signature;
        if self.dice.chance(self.env.focus) {
            self.single_purpose();
        } else if signature.inputs.get(1).is_some_and(Type::has_constructors)
            && self.dice.chance(60)
        {
            self.some_goals(0, 1);
            self.rebuild(RECURSION_ARG);
            self.some_goals(0, 1);
        } else {
            self.some_goals(1, 4);
        }
        self.terms(&signature.outputs)
    }

    /// A body that does one thing, so that its summary is as weak as can be.
    fn single_purpose(&mut self) {
        let retries = self.allowed.can_retry();
        let first = &self.signature.outputs[0];
        let subject = self.peek(Type::has_constructors);
        let group = self.group;
        match self.dice.between(0, 9) {
            _ if self.signature.role == Role::Memoised && self.dice.chance(50) => {
                _ = self.fresh(first)
            }
            _ if self.env.has(Feature::Keep) && self.dice.chance(50) => {
                self.consume(&self.latest(usize::MAX))
            }
            0..=2 => self.consume(&self.latest(usize::MAX)),
            3..=5 => _ = self.call_where(subject, |id, _| id < group),
            6 => _ = self.fresh(first),
            7 if let Some(var) = subject => _ = self.rebuild(var),
            _ => self.goal(),
        }
        if retries {
            if self.dice.chance(40) {
                self.fresh(first);
            }
            self.choice_point();
        }
        if self.allowed.can_fail() {
            self.test();
        }
    }

    /// Up to `count` of the terms in scope that can be taken apart, the latest first.
    pub fn latest(&self, count: usize) -> Vec<Var> {
        let vars = self
            .scope
            .iter()
            .rev()
            .filter(|scoped| scoped.usage != Usage::Retired)
            .map(|scoped| scoped.var);
        vars.filter(|&var| self.ty(var).has_constructors()).take(count).collect()
    }

    /// Whether a goal here may have an effect. A memo table would hide the effect, and parallel
    /// conjuncts would have theirs in any order.
    pub fn may_have_effects(&self) -> bool {
        self.signature.role != Role::Memoised && !self.in_parallel
    }

    /// Prints a variable; for a closure its result, and for a carrier its content.
    pub fn observe(&mut self, var: Var) {
        let shown = match *self.ty(var) {
            Type::Func(..) => self.apply(var),
            Type::Carrier(id) => self.unpack(var, id),
            _ => var,
        };
        self.emit(Action::Print(shown), &[]);
    }

    pub fn ty(&self, var: Var) -> &Type {
        &self.vars[var.0]
    }

    /// A new variable in the current scope.
    pub fn declare(&mut self, ty: &Type) -> Var {
        let var = Var(self.vars.len());
        self.vars.push(ty.clone());
        self.scope.push(ScopedVar { var, usage: Usage::Unused });
        var
    }

    /// Adds a goal to the current block, and gives its outputs.
    pub fn emit(&mut self, action: Action, outputs: &[Type]) -> Vec<Var> {
        let outputs: Vec<_> = outputs.iter().map(|ty| self.declare(ty)).collect();
        self.goals.push(Goal { action, outputs: outputs.clone() });
        outputs
    }

    /// Adds a parallel conjunction of blocks whose variables are still in scope.
    pub fn emit_parallel(&mut self, conjuncts: Vec<Block>) {
        let goals = conjuncts.iter().flat_map(|conjunct| &conjunct.goals);
        let outputs = goals.flat_map(|goal| &goal.outputs).copied().collect();
        self.goals.push(Goal { action: Action::Parallel(conjuncts), outputs });
    }

    /// The block that `fill` emits. The block's variables stay in scope.
    pub fn open_block(
        &mut self,
        allowed: Determinism,
        fill: impl FnOnce(&mut Self) -> Vec<Term>,
    ) -> Block {
        let outer_goals = mem::take(&mut self.goals);
        let outer_allowed = mem::replace(&mut self.allowed, allowed);
        self.depth += 1;
        let results = fill(self);
        self.depth -= 1;
        self.allowed = outer_allowed;
        Block { goals: mem::replace(&mut self.goals, outer_goals), results }
    }

    /// The block that `fill` emits, in a scope of its own.
    pub fn block(
        &mut self,
        allowed: Determinism,
        fill: impl FnOnce(&mut Self) -> Vec<Term>,
    ) -> Block {
        self.scoped(|body| body.open_block(allowed, fill))
    }

    /// Runs `make`, and then forgets the variables that it declared.
    pub fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let made = make(self);
        self.scope.truncate(outer);
        made
    }

    /// Makes `count` alternatives, none of which knows what the others have used.
    pub fn alternatives<T>(
        &mut self,
        count: usize,
        mut make: impl FnMut(&mut Self, usize) -> T,
    ) -> Vec<T> {
        let before = self.scope.clone();
        let mut after = before.clone();
        let alternative = |index| {
            let made = make(self, index);
            after
                .iter_mut()
                .zip(&self.scope)
                .for_each(|(all, one)| all.usage = all.usage.max(one.usage));
            self.scope.clone_from(&before);
            made
        };
        let made = (0..count).map(alternative).collect();
        self.scope = after;
        made
    }

    pub fn mark_used(&mut self, var: Var) {
        self.mark(var, Usage::Used);
    }

    pub fn retire(&mut self, var: Var) {
        self.mark(var, Usage::Retired);
    }

    fn mark(&mut self, var: Var, usage: Usage) {
        if let Some(scoped) = self.scope.iter_mut().find(|scoped| scoped.var == var) {
            scoped.usage = scoped.usage.max(usage);
        }
    }

    /// A variable whose type passes `test`; most likely a recent one that is not used yet.
    pub fn peek(&mut self, test: impl Fn(&Type) -> bool) -> Option<Var> {
        let candidates = self.scope.iter().filter(|scoped| test(self.ty(scoped.var)));
        let weight = |scoped: &ScopedVar| match scoped.usage {
            Usage::Unused => 20,
            Usage::Used => self.env.repeats,
            Usage::Retired => 0,
        };
        let weighted: Vec<_> =
            candidates.zip(2..).map(|(k, age)| (k.var, weight(k) * age)).collect();
        self.dice.weighted(&weighted)
    }

    /// Like [`Self::peek`], and counts the variable as used.
    pub fn take(&mut self, test: impl Fn(&Type) -> bool) -> Option<Var> {
        self.peek(test).inspect(|&var| self.mark_used(var))
    }

    pub fn some_int(&mut self) -> Var {
        self.peek(|ty| *ty == Type::Int).unwrap_or(FUEL)
    }

    /// A type that is not a closure's, most likely that of a variable in scope.
    pub fn some_type(&mut self) -> Type {
        match self.peek(Type::has_constructors) {
            Some(var) if self.dice.chance(60) => self.ty(var).clone(),
            _ if self.is_polymorphic() => self.dice.pick(&self.env.generic).clone(),
            _ => self.dice.pick(&self.env.ground).clone(),
        }
    }

    pub fn is_polymorphic(&self) -> bool {
        self.signature.inputs.contains(&Type::Param)
    }

    pub fn terms(&mut self, types: &[Type]) -> Vec<Term> {
        self.fields(types, 1)
    }

    /// Terms of these types. Now and then two of them are one variable.
    pub fn fields(&mut self, types: &[Type], depth: usize) -> Vec<Term> {
        let mut terms: Vec<Term> = Vec::new();
        for ty in types {
            let twin =
                terms.iter().find(|term| matches!(term, Term::Var(var) if self.ty(*var) == ty));
            let twin = twin.filter(|_| self.dice.chance(5 + 3 * self.env.repeats)).cloned();
            terms.push(twin.unwrap_or_else(|| self.term(ty, depth)));
        }
        terms
    }

    /// A variable of type `ty`, or a new term about `depth` constructors deep.
    pub fn term(&mut self, ty: &Type, depth: usize) -> Term {
        let unused = self
            .scope
            .iter()
            .any(|scoped| scoped.usage == Usage::Unused && self.ty(scoped.var) == ty);
        let percent = match ty {
            Type::Int => 0,
            Type::Param => 100,
            _ if unused => 85,
            Type::Func(..) => 70,
            _ => 10 + 5 * self.env.repeats,
        };
        let existing = self.dice.chance(percent).then(|| self.take(|other| other == ty));
        existing.flatten().map_or_else(|| self.new_term(ty, depth), Term::Var)
    }

    pub fn new_term(&mut self, ty: &Type, depth: usize) -> Term {
        match ty {
            Type::Int if self.dice.chance(40) => Term::Var(self.some_int()),
            Type::Int => Term::Plus(self.some_int(), self.dice.between(1, 9) as i64),
            Type::Param => self.term(ty, depth),
            Type::Func(from, to) => self.lambda(from, to),
            Type::Existential => self.new_box(depth),
            &Type::Carrier(id) => {
                let content = self.term(&self.env.types.carriers[id.0].content, depth.max(1));
                Term::Build(Functor::Carrier(id), vec![content])
            }
            _ => {
                let constructors = self.env.types.constructors(ty);
                let position = if depth == 0 { 0 } else { self.constructor(&constructors) };
                let args = self.fields(&constructors[position], depth.saturating_sub(1));
                Term::Build(Functor::of(ty, position), args)
            }
        }
    }

    /// The position of a constructor, seldom that of a constant.
    pub fn constructor(&mut self, constructors: &[Vec<Type>]) -> usize {
        let weights = constructors.iter().map(|fields| 1 + 8 * fields.len() as u32);
        self.dice.weighted(&weights.enumerate().collect::<Vec<_>>()).unwrap_or(0)
    }

    /// A term that holds no other term in scope, as far as `ty` allows.
    pub fn unshared(&mut self, ty: &Type, depth: usize, leaves: Leaves) -> Term {
        let constructors = self.env.types.constructors(ty);
        match ty {
            Type::Int if matches!(leaves, Leaves::Literal) => {
                Term::Int(self.dice.between(0, 9) as i64)
            }
            _ if constructors.is_empty() => self.term(ty, 0),
            _ => {
                let position = if depth == 0 { 0 } else { self.constructor(&constructors) };
                let field = |field| self.unshared(field, depth.saturating_sub(1), leaves);
                let args = constructors[position].iter().map(field).collect();
                Term::Build(Functor::of(ty, position), args)
            }
        }
    }

    pub fn bind(&mut self, term: Term, ty: &Type) -> Var {
        self.emit(Action::Bind(term), std::slice::from_ref(ty))[0]
    }

    pub fn bind_new(&mut self, ty: &Type, depth: usize) -> Var {
        let term = self.new_term(ty, depth);
        self.bind(term, ty)
    }
}
