//! Procedures: their signatures and bodies.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::json::is_default;
use crate::{
    ArgNode, Condition, Goal, GoalKind, Point, ProcName, Span, Symbol, TokenParam, Type, TypeVar,
    VarId,
};

/// One version of one mode of a predicate or function.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Proc {
    /// The name, which all versions share.
    pub name: ProcName,
    /// Which version this is.
    #[serde(default, skip_serializing_if = "is_default")]
    pub version: Version,
    /// What this version asks of its callers; nothing for the plain one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub conditions: Vec<Condition>,
    /// The tokens that a caller may pass to this version. They are bound at its entry. New in
    /// format 2.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub takes: Vec<TokenParam>,
    /// The tokens that this version gives to its caller when it succeeds. New in format 2.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub gives: Vec<TokenParam>,
    /// Where the procedure is declared.
    #[serde(default, skip_serializing_if = "is_default")]
    pub span: Span,
    /// Whether other modules may call the procedure.
    #[serde(default, skip_serializing_if = "is_default")]
    pub exported: bool,
    /// Whether the procedure's arguments and answers are kept in a memo table.
    #[serde(default, skip_serializing_if = "is_default")]
    pub memoised: bool,
    /// The inputs, counted from 0, that are no part of the memo table's key, because the programmer
    /// promises that the other inputs imply them. New in format 2.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub implied: Vec<u32>,
    /// What in the source gave rise to the procedure.
    #[serde(default, skip_serializing_if = "is_default")]
    pub origin: Origin,
    /// The procedure's arguments and determinism.
    pub signature: Signature,
    /// What the procedure does.
    pub body: Body,
}

impl Proc {
    /// The plain version of a private procedure.
    pub fn new(name: ProcName, span: Span, signature: Signature, body: Body) -> Self {
        Self {
            name,
            version: Version::PLAIN,
            conditions: Vec::new(),
            takes: Vec::new(),
            gives: Vec::new(),
            span,
            exported: false,
            memoised: false,
            implied: Vec::new(),
            origin: Origin::Declared,
            signature,
            body,
        }
    }

    /// The body, if it is HLDS code.
    pub fn code(&self) -> Option<&Code> {
        match &self.body {
            Body::Code(code) => Some(code),
            _ => None,
        }
    }

    /// Replaces the body by one that passes all the arguments on to `callee`.
    #[doc(hidden)]
    pub fn forward_to(&mut self, callee: ProcName) {
        let params = &self.signature.params;
        let vars = params.iter().map(|param| Variable::new(None, param.ty)).collect();
        let head: Vec<_> = (0..params.len() as u32).map(VarId).collect();
        let call = GoalKind::Call { proc: callee, version: Version::PLAIN, args: head.clone() };
        self.body = Body::Code(Code::new(vars, head, Goal::new(call, self.span)));
    }
}

/// The number of a version of a procedure.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Version(pub u32);

impl Version {
    /// The version that suits every caller. Closures and methods always call this version.
    pub const PLAIN: Self = Self(0);
}

/// What in the source gave rise to a procedure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Origin {
    /// A predicate or function of the program.
    #[default]
    Declared,
    /// A lambda expression, however deeply nested, in the given procedure. The variables that it
    /// captures are its first arguments.
    Lambda(ProcName),
    /// An instance's definition of the given method. The definition has the method's arguments and
    /// modes, and serves the calls whose argument types match its own.
    Instance(ProcName),
    /// A copy of the given procedure for known closures or types. Its spans are in the file of that
    /// procedure's module.
    Clone(ProcName),
    /// A helper that the programmer did not write, such as a mutable's first value.
    Generated,
}

/// The arguments and determinism of a procedure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Signature {
    /// The arguments, with a function's result last.
    pub params: Vec<Param>,
    /// How many solutions a call may have.
    pub determinism: Determinism,
    /// The type variables that the procedure binds; its caller binds the others.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub existential: Vec<TypeVar>,
}

impl Signature {
    /// A signature without existential type variables.
    pub fn new(params: Vec<Param>, determinism: Determinism) -> Self {
        Self { params, determinism, existential: Vec::new() }
    }
}

/// One argument in a [`Signature`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Param {
    /// The argument's type.
    #[serde(rename = "type")]
    pub ty: Type,
    /// Which side of a call binds the argument.
    pub mode: Mode,
}

impl Param {
    /// An argument of this type and mode.
    pub fn new(ty: Type, mode: Mode) -> Self {
        Self { ty, mode }
    }
}

/// Which side of a call binds an argument. A variable is either free or ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Mode {
    /// Ground before the call.
    In,
    /// Free before the call and ground after it.
    Out,
    /// Neither read nor bound; only its type is passed.
    Unused,
}

/// Mercury's determinism categories.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Determinism {
    /// Exactly one solution.
    Det,
    /// At most one solution.
    Semidet,
    /// At least one solution.
    Multi,
    /// Any number of solutions.
    Nondet,
    /// The first of at least one solution.
    CcMulti,
    /// The first of any number of solutions.
    CcNondet,
    /// Never returns.
    Erroneous,
    /// Always fails.
    Failure,
}

impl Determinism {
    const NAMES: [(Self, &str); 8] = [
        (Self::Det, "det"),
        (Self::Semidet, "semidet"),
        (Self::Multi, "multi"),
        (Self::Nondet, "nondet"),
        (Self::CcMulti, "cc_multi"),
        (Self::CcNondet, "cc_nondet"),
        (Self::Erroneous, "erroneous"),
        (Self::Failure, "failure"),
    ];

    /// The category that Mercury calls `name`.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// Whether a call may fail before its first solution.
    pub fn can_fail(self) -> bool {
        matches!(self, Self::Semidet | Self::Nondet | Self::CcNondet | Self::Failure)
    }

    /// Whether a call may have a solution.
    pub fn can_succeed(self) -> bool {
        !matches!(self, Self::Erroneous | Self::Failure)
    }

    /// Whether a call may leave a choice point. Any other procedure commits to its first solution.
    pub fn leaves_choice(self) -> bool {
        matches!(self, Self::Multi | Self::Nondet)
    }
}

impl fmt::Display for Determinism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAMES[*self as usize].1)
    }
}

/// What a procedure does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Body {
    /// HLDS code.
    Code(Code),
    /// A builtin, or code in another language.
    Foreign(ForeignSharing),
    /// A type class method. A call goes to the [`Origin::Instance`] that matches its types.
    Method,
    /// Gives the value of the named mutable in its first argument. An I/O state pair may follow.
    GetMutable(Symbol),
    /// Assigns its first argument to the named mutable. An I/O state pair may follow.
    SetMutable(Symbol),
    /// Code that could not be translated, with the reason.
    Opaque(String),
}

/// What foreign code promises about the terms that pass through it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ForeignSharing {
    /// No promise: the code may retain its inputs and hand out what it has retained.
    Unknown,
    /// The code retains nothing and makes only these aliases. Mercury's `no_sharing` is the empty
    /// list.
    Pairs(Vec<(ArgNode, ArgNode)>),
}

/// A variable of a procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Variable {
    /// The programmer's name for the variable, such as `Xs` or `!Tree`. Several variables may have
    /// one name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<Symbol>,
    /// The variable's type.
    #[serde(rename = "type")]
    pub ty: Type,
}

impl Variable {
    /// A variable of type `ty`.
    pub fn new(name: Option<Symbol>, ty: Type) -> Self {
        Self { name, ty }
    }
}

/// The variables and the goal of a procedure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Code {
    /// The variables, indexed by [`VarId`].
    pub vars: Vec<Variable>,
    /// The distinct variables that stand for the arguments. Their types are the signature's.
    pub head: Vec<VarId>,
    /// The goal. After changing its shape, call [`Code::number_points`].
    #[serde(deserialize_with = "crate::json::goals::numbered")]
    pub goal: Goal,
    /// The promise of foreign code that a back end may run in place of the goal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub foreign: Option<ForeignSharing>,
}

impl Code {
    /// Code with its program points numbered.
    pub fn new(vars: Vec<Variable>, head: Vec<VarId>, goal: Goal) -> Self {
        let mut code = Self { vars, head, goal, foreign: None };
        code.number_points();
        code
    }

    /// The name and type of a variable.
    pub fn var(&self, var: VarId) -> &Variable {
        &self.vars[var.index()]
    }

    /// Numbers the goals from 0 in the order of [`Goal::walk`].
    pub fn number_points(&mut self) {
        let mut next = 0;
        self.goal.walk_mut(|goal| {
            goal.point = Point(next);
            next += 1;
        });
    }
}
