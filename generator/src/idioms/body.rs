//! Writes one clause: its variables, and the choice of its steps.

use std::fmt;

use super::{Pred, Signature, Theme, Type};
use crate::dice::Dice;

/// How deeply steps are nested in one another.
const MAX_NESTING: usize = 3;
/// The most calls of generated predicates in one clause.
const MAX_CALLS: usize = 3;

/// A few goals that belong together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// Reads a term whole.
    Observe,
    /// Reads one field of a term.
    Glance,
    /// Makes a new term out of an old one.
    Change,
    /// Takes a term apart.
    Open,
    /// Builds a term, mostly from the fields of one that was taken apart.
    Close,
    /// Takes a term apart, and builds the same term again.
    Reopen,
    /// Switches on a tree, and hands the tree on from the arms.
    Constant,
    Call,
    /// An if-then-else with a bare test.
    Branch,
    /// An if-then-else whose condition has steps before and after its test.
    Attempt,
    /// A condition that fails once and is tried again.
    Retry,
    Throw,
    Catch,
    /// Fetches a field, changes it and stores it back. The next three do likewise.
    Field,
    MapEntry,
    ArrayElement,
    Mutable,
    /// Stores a term in an array, whether or not the array is unique.
    ArrayStore,
    /// Calls a closure that is kept in a term.
    Apply,
}

/// One line of a clause.
#[derive(Clone, Debug)]
pub(super) struct Line {
    pub depth: usize,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Var(usize);

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "V{}", self.0)
    }
}

/// The variable that bounds recursion.
pub(super) const FUEL: Var = Var(0);

/// A term that has been taken apart.
#[derive(Clone)]
pub(super) struct Opened {
    pub whole: Var,
    pub functor: &'static str,
    pub fields: Vec<Var>,
}

pub(super) struct Body<'a> {
    pub dice: &'a mut Dice,
    pub theme: &'a Theme,
    pub callable: &'a [Signature],
    pub own: &'a Signature,
    /// The deconstructions that have run on the current path.
    pub opened: Vec<Opened>,
    lines: Vec<Line>,
    /// Indexed by variable.
    types: Vec<Type>,
    /// Indexed by variable: whether a goal has consumed the variable, so that its cells may be dead.
    is_used: Vec<bool>,
    /// The variables that steps may choose from.
    scope: Vec<Var>,
    depth: usize,
    nesting: usize,
    calls: usize,
}

impl<'a> Body<'a> {
    pub fn pred(
        dice: &'a mut Dice,
        theme: &'a Theme,
        callable: &'a [Signature],
        own: &'a Signature,
    ) -> Pred {
        let mut body = Self {
            dice,
            theme,
            callable,
            own,
            opened: Vec::new(),
            lines: Vec::new(),
            types: Vec::new(),
            is_used: Vec::new(),
            scope: Vec::new(),
            depth: 0,
            nesting: 0,
            calls: 0,
        };
        let inputs = [&[Type::Int], &own.inputs[..]].concat();
        let mut head: Vec<_> = inputs.into_iter().map(|ty| body.bound(ty)).collect();
        let outputs: Vec<_> = own.outputs.iter().map(|&ty| body.hidden(ty)).collect();
        head.extend(&outputs);
        if own.inputs.is_empty() {
            body.call();
        }
        body.steps(0, 2);
        if own.can_fail {
            body.test();
        }
        body.steps(1, 2);
        body.finish(0, &outputs);
        Pred {
            signature: own.clone(),
            head: format!("{}({})", own.name, listed(&head)),
            lines: body.lines,
        }
    }

    pub fn steps(&mut self, least: usize, most: usize) {
        if self.nesting == MAX_NESTING {
            return;
        }
        self.nesting += 1;
        for _ in 0..self.dice.between(least, most) {
            match self.dice.weighted(&self.theme.steps).expect("a theme has steps") {
                Step::Observe => self.observe_any(),
                Step::Glance => self.glance(),
                Step::Change => self.change_any(),
                Step::Open => _ = self.open_any(),
                Step::Close => self.close_any(),
                Step::Reopen => self.reopen(),
                Step::Constant => self.constant(),
                Step::Call => self.call(),
                Step::Branch => self.if_then_else(|body| body.test()),
                Step::Attempt => self.attempt(),
                Step::Retry => self.retry(),
                Step::Throw => self.throw(),
                Step::Catch => self.catch(),
                Step::Field => self.field(),
                Step::MapEntry => self.map_entry(),
                Step::ArrayElement => self.array_element(),
                Step::ArrayStore => self.array_store(),
                Step::Mutable => self.mutable(),
                Step::Apply => self.apply(),
            }
        }
        self.nesting -= 1;
    }

    /// Now and then, one step between two parts of an idiom.
    pub fn interlude(&mut self) {
        if self.dice.chance(25) {
            self.steps(1, 1);
        }
    }

    pub fn is_risky(&mut self) -> bool {
        self.dice.chance(self.theme.risk)
    }

    /// Whether the clause may have another call, which is then counted.
    pub fn may_call(&mut self) -> bool {
        self.calls += 1;
        self.calls <= MAX_CALLS
    }

    pub fn goal(&mut self, goal: impl fmt::Display) {
        self.line(format!("{goal},"));
    }

    pub fn line(&mut self, text: impl ToString) {
        self.lines.push(Line { depth: self.depth, text: text.to_string() });
    }

    /// Writes a conjunction whose variables are not seen afterwards, and that binds the `outputs`.
    pub fn block(&mut self, outputs: &[Var], goals: impl FnOnce(&mut Self)) {
        self.local(|body, first| {
            body.indented(|body| {
                goals(body);
                body.finish(first, outputs);
            });
        });
    }

    /// Forgets afterwards what `goals` binds. `goals` is told how many variables were in scope.
    pub fn local(&mut self, goals: impl FnOnce(&mut Self, usize)) {
        let (scope, opened) = (self.scope.len(), self.opened.len());
        goals(self, scope);
        self.scope.truncate(scope);
        self.opened.truncate(opened);
    }

    pub fn indented(&mut self, goals: impl FnOnce(&mut Self)) {
        self.depth += 1;
        goals(self);
        self.line("true");
        self.depth -= 1;
    }

    /// Writes one of several branches, each of which starts from the `before` uses of variables.
    pub fn alternative(&mut self, before: &[bool], goals: impl FnOnce(&mut Self)) {
        let so_far = self.uses();
        self.is_used[..before.len()].copy_from_slice(before);
        goals(self);
        self.is_used.iter_mut().zip(so_far).for_each(|(is_used, earlier)| *is_used |= earlier);
    }

    pub fn uses(&self) -> Vec<bool> {
        self.is_used.clone()
    }

    /// Binds the `outputs`, and reads most of what is left of the scope from `first` on.
    pub fn finish(&mut self, first: usize, outputs: &[Var]) {
        for &output in outputs {
            let value = self.take(self.ty(output));
            self.goal(format!("{output} = {value}"));
        }
        for at in first..self.scope.len() {
            let var = self.scope[at];
            let is_read = if self.is_used[var.0] {
                self.dice.chance(self.theme.risk / 3)
            } else {
                self.dice.chance(70)
            };
            if is_read && self.ty(var) != Type::Int {
                self.observe(var);
            }
        }
    }

    pub fn ty(&self, var: Var) -> Type {
        self.types[var.0]
    }

    /// A new variable that other steps do not choose.
    pub fn hidden(&mut self, ty: Type) -> Var {
        self.types.push(ty);
        self.is_used.push(false);
        Var(self.types.len() - 1)
    }

    pub fn bound(&mut self, ty: Type) -> Var {
        let var = self.hidden(ty);
        self.reveal(var);
        var
    }

    pub fn reveal(&mut self, var: Var) {
        self.scope.push(var);
    }

    pub fn bind(&mut self, ty: Type, term: impl fmt::Display) -> Var {
        let var = self.bound(ty);
        self.goal(format!("{var} = {term}"));
        var
    }

    pub fn retire(&mut self, var: Var) -> Var {
        self.is_used[var.0] = true;
        var
    }

    /// A variable of this type, which is mostly a recent one that nothing has consumed.
    pub fn peek(&mut self, ty: Type) -> Var {
        let is_any = ty == Type::Int || self.is_risky();
        let suits = |var: &&Var| self.ty(**var) == ty && (is_any || !self.is_used[var.0]);
        let suiting: Vec<_> = self.scope.iter().filter(suits).copied().zip(1..).collect();
        self.dice.weighted(&suiting).unwrap_or_else(|| self.fresh(ty))
    }

    /// Like [`Self::peek`], for a goal that consumes the variable.
    pub fn take(&mut self, ty: Type) -> Var {
        let var = self.peek(ty);
        self.retire(var)
    }

    /// The type of a variable that nothing has consumed, or else any type of the theme.
    pub fn some_type(&mut self) -> Type {
        let unused = self.scope.iter().filter(|var| !self.is_used[var.0]).map(|&var| self.ty(var));
        let types: Vec<_> = unused.filter(|&ty| ty != Type::Int).collect();
        *self.dice.pick(if types.is_empty() { &self.theme.types } else { &types })
    }

    /// Hidden variables for the results of a branched goal.
    pub fn results(&mut self) -> Vec<Var> {
        let mut result = || {
            let ty = self.some_type();
            self.hidden(ty)
        };
        let first = result();
        let second = result();
        if self.dice.chance(25) { vec![first, second] } else { vec![first] }
    }
}

pub(super) fn listed(items: &[impl ToString]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}
