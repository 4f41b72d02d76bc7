//! A generated program, as a tree that can be printed, evaluated and shrunk.
//!
//! Every goal's inputs are bound by the goals before it, and a predicate never has two variables
//! of one name, so programs are well-moded as written.

use crate::types::{Field, Functor, Type, Types};

/// An index into [`Pred::vars`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Var(pub usize);

/// An index into [`Program::preds`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PredId(pub usize);

/// A random Mercury program of several modules.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) types: Types,
    /// The type and initial value of each mutable.
    pub(crate) mutables: Vec<(Type, Term)>,
    /// The type of what is thrown.
    pub(crate) thrown: Type,
    pub(crate) preds: Vec<Pred>,
    /// The predicates that `main` calls, each with its fuel.
    pub(crate) scenarios: Vec<(PredId, i64)>,
    /// Whether the functions that read and update fields are declared, without clauses.
    pub(crate) declares_field_functions: bool,
    /// Whether the first method belongs to a superclass, which the class has by two paths.
    pub(crate) has_superclasses: bool,
}

/// How many solutions a goal may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Determinism {
    Det,
    Semidet,
    Multi,
    Nondet,
}

impl Determinism {
    pub fn can_fail(self) -> bool {
        matches!(self, Self::Semidet | Self::Nondet)
    }

    pub fn can_retry(self) -> bool {
        matches!(self, Self::Multi | Self::Nondet)
    }
}

/// What a predicate is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Ordinary,
    /// The predicate has a memo table, and so no effects.
    Memoised,
    /// `main` calls the predicate with the I/O state.
    Scenario,
    /// The predicate reduces a term to a number, and reads only some of the term's cells.
    Measure,
    /// A method of the program's one class. A method has no body: its second input picks an
    /// instance.
    Method,
    /// The definition of this method for the type of the second input.
    Instance(PredId),
}

impl Role {
    pub fn is_in_class(self) -> bool {
        matches!(self, Self::Method | Self::Instance(_))
    }
}

/// The number of the module that has the types, the mutables and the class.
pub const BASE: usize = usize::MAX;

/// What callers know of a predicate. Its first input is an int, the fuel, that bounds recursion.
#[derive(Clone, Debug)]
pub struct Signature {
    pub inputs: Vec<Type>,
    pub outputs: Vec<Type>,
    pub determinism: Determinism,
    pub role: Role,
    /// The number of the predicate's module; the main module is 0.
    pub module: usize,
}

#[derive(Clone, Debug)]
pub struct Pred {
    pub signature: Signature,
    /// The type of each variable.
    pub vars: Vec<Type>,
    pub inputs: Vec<Var>,
    pub body: Block,
}

/// Goals, and then the terms that become the outputs of whatever holds the block.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub goals: Vec<Goal>,
    pub results: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Var(Var),
    Int(i64),
    Plus(Var, i64),
    Build(Functor, Vec<Term>),
    /// A function of one argument.
    Lambda(Var, Box<Block>),
    /// A term with its type spelt out, since that decides an instance.
    Typed(Box<Term>, Type),
}

/// An action, and the new variables that it binds for the goals after it.
#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub action: Action,
    pub outputs: Vec<Var>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// The output is the term.
    Bind(Term),
    /// The outputs are the fields; fails on another functor.
    Match(Var, Functor),
    /// The output is the field; fails on another functor.
    Get(Var, Field),
    /// The output is the variable with the term in that field; fails on another functor.
    Set(Var, Field, Term),
    Odd(Var),
    Positive(Var),
    Equal(Var, Var),
    /// The output is the length of the term's text, so every cell of the term is read.
    Length(Var),
    Call(PredId, Vec<Term>),
    Apply(Var, Term),
    Throw(Term),
    /// Assigns the mutable with this number.
    Store(usize, Term),
    Load(usize),
    Print(Var),
    /// Each arm starts with a [`Action::Match`] of one variable against a different functor.
    Switch(Vec<Block>),
    Or(Vec<Block>),
    /// Conjuncts joined by `&`, which are `det` and have no effects. Each conjunct sees the
    /// variables of the earlier ones, and the outputs are the variables that the conjuncts' goals
    /// bind.
    Parallel(Vec<Block>),
    /// The condition's variables are visible in `then`.
    If {
        cond: Block,
        then: Block,
        otherwise: Block,
    },
    Not(Block),
    /// The first solution.
    Commit(Block),
    /// The output is the sorted list of the block's results.
    Solutions(Block),
    Try {
        cond: Block,
        then: Block,
        otherwise: Block,
        caught: Var,
        handler: Block,
    },
}

/// Defines the accessors for shared references and for unique ones, from one text.
macro_rules! accessors {
    ($blocks:ident, $terms:ident, $operands:ident, $iter:ident $(, $mutable:tt)?) => {
        /// The blocks directly inside the action, in order. A lambda's block is inside a term
        /// instead.
        pub fn $blocks(&$($mutable)? self) -> Vec<&$($mutable)? Block> {
            match self {
                Self::Switch(arms) | Self::Or(arms) | Self::Parallel(arms) => arms.$iter().collect(),
                Self::If { cond, then, otherwise } => vec![cond, then, otherwise],
                Self::Not(block) | Self::Commit(block) | Self::Solutions(block) => vec![block],
                Self::Try { cond, then, otherwise, handler, .. } => {
                    vec![cond, then, otherwise, handler]
                }
                _ => Vec::new(),
            }
        }

        /// The variables that the action reads, other than through its terms and blocks.
        pub fn $operands(&$($mutable)? self) -> Vec<&$($mutable)? Var> {
            match self {
                Self::Match(var, _) | Self::Apply(var, _) => vec![var],
                Self::Get(var, _) | Self::Set(var, ..) => vec![var],
                Self::Odd(var) | Self::Positive(var) | Self::Print(var) => vec![var],
                Self::Length(var) => vec![var],
                Self::Equal(left, right) => vec![left, right],
                _ => Vec::new(),
            }
        }

        /// The terms directly inside the action.
        pub fn $terms(&$($mutable)? self) -> Vec<&$($mutable)? Term> {
            match self {
                Self::Bind(term) | Self::Apply(_, term) | Self::Set(_, _, term) => vec![term],
                Self::Throw(term) | Self::Store(_, term) => vec![term],
                Self::Call(_, args) => args.$iter().collect(),
                _ => Vec::new(),
            }
        }
    };
}

impl Action {
    accessors!(blocks, terms, operands, iter);
    accessors!(blocks_mut, terms_mut, operands_mut, iter_mut, mut);
}

/// A goal or a term that a walk meets.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    Goal(&'a Goal),
    Term(&'a Term),
}

impl Term {
    fn walk<'a>(&'a self, visit: &mut impl FnMut(Node<'a>)) {
        visit(Node::Term(self));
        match self {
            Self::Build(_, args) => args.iter().for_each(|arg| arg.walk(visit)),
            Self::Lambda(_, body) => body.walk(visit),
            Self::Typed(term, _) => term.walk(visit),
            _ => {}
        }
    }
}

impl Block {
    /// Visits every goal and term, however deeply nested.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(Node<'a>)) {
        for goal in &self.goals {
            visit(Node::Goal(goal));
            goal.action.terms().into_iter().for_each(|term| term.walk(visit));
            goal.action.blocks().into_iter().for_each(|block| block.walk(visit));
        }
        self.results.iter().for_each(|term| term.walk(visit));
    }

    /// Whether anything in the block reads each of the first `count` variables.
    pub fn reads(&self, count: usize) -> Vec<bool> {
        let mut read = vec![false; count];
        self.walk(&mut |node| match node {
            Node::Goal(goal) => goal.action.operands().iter().for_each(|var| read[var.0] = true),
            Node::Term(Term::Var(var) | Term::Plus(var, _)) => read[var.0] = true,
            Node::Term(_) => {}
        });
        read
    }
}

impl Program {
    /// The predicates that `main` can reach, in order.
    pub(crate) fn reachable(&self) -> Vec<PredId> {
        let mut found: Vec<PredId> = self.scenarios.iter().map(|&(pred, _)| pred).collect();
        found.dedup();
        let mut next = 0;
        while let Some(&PredId(pred)) = found.get(next) {
            self.preds[pred].body.walk(&mut |node| {
                if let Node::Goal(Goal { action: Action::Call(callee, _), .. }) = node
                    && !found.contains(callee)
                {
                    found.push(*callee);
                }
            });
            found.extend(self.instances(PredId(pred)));
            next += 1;
        }
        found.sort();
        found
    }

    /// The predicates that implement `method`, one for each type.
    pub(crate) fn instances(&self, method: PredId) -> impl Iterator<Item = PredId> {
        let all = (0..self.preds.len()).map(PredId);
        all.filter(move |id| self.preds[id.0].signature.role == Role::Instance(method))
    }

    /// Visits every goal and term that `main` can reach.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(Node<'a>)) {
        self.reachable().into_iter().for_each(|id| self.preds[id.0].body.walk(visit));
    }

    /// The number of goals and terms that `main` can reach.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }
}

impl Types {
    /// The simplest ground term of `ty`, if it has one.
    pub fn simplest(&self, ty: &Type) -> Option<Term> {
        if *ty == Type::Int {
            return Some(Term::Int(0));
        }
        if *ty == Type::Existential {
            return Some(Term::Build(Functor::Box, vec![Term::Int(0); 2]));
        }
        if let Type::Carrier(id) = *ty {
            let content = self.simplest(&self.carriers[id.0].content)?;
            return Some(Term::Build(Functor::Carrier(id), vec![content]));
        }
        let fields = self.constructors(ty).into_iter().next()?;
        let args = fields.iter().map(|field| self.simplest(field)).collect::<Option<_>>()?;
        Some(Term::Build(Functor::of(ty, 0), args))
    }
}
