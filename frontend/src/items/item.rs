//! The items of a module, as data.

use ctgc_hlds::{Determinism, PredKind, Span, Symbol};

use crate::syntax::{Name, Term};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Section {
    #[default]
    Interface,
    Implementation,
}

/// The items of one module, each kind in source order.
#[derive(Debug, Default)]
pub(crate) struct Items {
    pub name: Symbol,
    pub file: Symbol,
    pub span: Span,
    /// Whether this is the embedded library's version of the module.
    pub embedded: bool,
    /// The module's sub-modules, nested and separate.
    pub children: Vec<Symbol>,
    pub imports: Vec<Import>,
    pub implicit: Vec<Symbol>,
    pub types: Vec<TypeItem>,
    pub insts: Vec<Definition>,
    pub modes: Vec<Definition>,
    pub classes: Vec<ClassItem>,
    pub instances: Vec<InstanceItem>,
    pub preds: Vec<PredItem>,
    pub pred_modes: Vec<ModeItem>,
    pub clauses: Vec<ClauseItem>,
    pub lost: Vec<LostClause>,
    pub pragmas: Vec<Pragma>,
    pub mutables: Vec<MutableItem>,
    pub initialisers: Vec<PredSpec>,
    pub finalisers: Vec<PredSpec>,
    /// The declarations as read, for the interface text.
    pub declarations: Vec<(Section, Term)>,
}

impl Items {
    /// The enclosing modules, innermost first.
    pub fn ancestors(&self) -> impl Iterator<Item = Symbol> + use<> {
        let name = self.name.as_str();
        name.rmatch_indices('.').map(move |(dot, _)| Symbol::new(&name[..dot]))
    }
}

/// Whether an imported module's names need their qualifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Naming {
    Qualified,
    Plain,
}

#[derive(Debug)]
pub(crate) struct Import {
    pub module: Symbol,
    pub span: Span,
    pub section: Section,
    pub naming: Naming,
}

/// The left side of the definition of a type, inst, mode or class.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub name: Symbol,
    pub params: Vec<Symbol>,
    pub span: Span,
    pub section: Section,
}

#[derive(Debug)]
pub(crate) struct TypeItem {
    pub header: Header,
    pub body: TypeItemBody,
    pub equality: Option<Name>,
    pub comparison: Option<Name>,
}

#[derive(Debug)]
pub(crate) enum TypeItemBody {
    Abstract,
    /// `native` says whether the foreign language is C or `ctgc`.
    Foreign {
        native: bool,
    },
    Solver,
    Equivalence(Term),
    Union {
        constructors: Vec<ConstructorItem>,
        supertype: Option<Term>,
    },
}

#[derive(Debug)]
pub(crate) struct ConstructorItem {
    pub name: Symbol,
    pub existential: Vec<Symbol>,
    pub constraints: Vec<Term>,
    pub fields: Vec<(Option<Symbol>, Term)>,
}

/// The definition of an inst or a mode; an abstract one has no body.
#[derive(Debug)]
pub(crate) struct Definition {
    pub header: Header,
    pub body: Option<Term>,
}

#[derive(Debug)]
pub(crate) struct ClassItem {
    pub header: Header,
    /// Superclasses and functional dependencies.
    pub constraints: Vec<Term>,
    pub has_body: bool,
}

#[derive(Debug)]
pub(crate) struct InstanceItem {
    pub class: Name,
    pub types: Vec<Term>,
    pub constraints: Vec<Term>,
    pub span: Span,
    pub section: Section,
    /// The method definitions, all as clauses; `None` for an abstract instance.
    pub clauses: Option<Vec<ClauseItem>>,
}

/// Where a declared predicate comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Ordinary,
    /// A method of the module's class with this name and arity.
    Method(Symbol, usize),
    GetMutable(Symbol),
    SetMutable(Symbol),
    InitialValue,
    TableReset,
}

/// A `:- pred` or `:- func` declaration. A function's result is its last argument.
#[derive(Debug)]
pub(crate) struct PredItem {
    pub kind: PredKind,
    pub name: Symbol,
    pub span: Span,
    pub section: Section,
    pub role: Role,
    pub types: Vec<Term>,
    pub with_type: Option<Term>,
    pub existential: Vec<Symbol>,
    /// The class constraints that the caller must meet.
    pub required: Vec<Term>,
    /// The class constraints on the existential variables.
    pub provided: Vec<Term>,
    pub mode: Option<ModeItem>,
}

/// One mode of a predicate or function.
#[derive(Clone, Debug)]
pub(crate) struct ModeItem {
    /// `None` when the kind follows only from the `with_inst`.
    pub kind: Option<PredKind>,
    pub name: Symbol,
    pub span: Span,
    pub section: Section,
    pub modes: Vec<Term>,
    pub with_inst: Option<Term>,
    pub determinism: Option<Determinism>,
    /// Constraints of the form `I =< inst`.
    pub bounds: Vec<(Symbol, Term)>,
}

/// A predicate's name within its module. The arity leaves out a function's result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PredKey {
    pub kind: PredKind,
    pub name: Symbol,
    pub arity: usize,
}

impl PredKey {
    /// The key for `width` arguments, a function's result among them.
    pub fn with_width(kind: PredKind, name: Symbol, width: usize) -> Self {
        Self { kind, name, arity: width.saturating_sub(usize::from(kind == PredKind::Func)) }
    }

    /// For messages, as in ``predicate `append/3` ``.
    pub fn describe(self) -> String {
        format!("{} `{}/{}`", kind_noun(self.kind), self.name, self.arity)
    }

    pub fn width(self) -> usize {
        self.arity + usize::from(self.kind == PredKind::Func)
    }
}

pub(crate) fn kind_noun(kind: PredKind) -> &'static str {
    match kind {
        PredKind::Pred => "predicate",
        PredKind::Func => "function",
    }
}

#[derive(Clone, Debug)]
pub(crate) struct ClauseItem {
    pub key: PredKey,
    pub term: Term,
}

/// A clause with a syntax error. Every predicate that the clause may belong to is opaque.
#[derive(Debug)]
pub(crate) struct LostClause {
    pub pred: PredSpec,
    pub line: u32,
}

/// A reference to predicates of the module, as in a pragma.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PredSpec {
    pub kind: Option<PredKind>,
    pub name: Symbol,
    pub arity: Option<usize>,
    pub span: Span,
}

impl PredSpec {
    pub fn exactly(key: PredKey, span: Span) -> Self {
        Self { kind: Some(key.kind), name: key.name, arity: Some(key.arity), span }
    }

    pub fn covers(self, key: PredKey) -> bool {
        self.name == key.name
            && self.kind.is_none_or(|kind| kind == key.kind)
            && self.arity.is_none_or(|arity| arity == key.arity)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Pragma {
    pub pred: PredSpec,
    pub kind: PragmaKind,
}

#[derive(Clone, Debug)]
pub(crate) enum PragmaKind {
    ForeignProc(ForeignProc),
    External,
    Tabled(Tabling),
    FactTable,
    /// Foreign code may call the predicate.
    ForeignExport,
}

#[derive(Clone, Debug)]
pub(crate) struct Tabling {
    /// The one mode that is tabled, if the pragma names one.
    pub modes: Option<Vec<Term>>,
    /// The arguments, counted from 0, that are `promise_implied`.
    pub implied: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct ForeignProc {
    /// Whether the foreign language is C, or is `ctgc` for a primitive of the machine. Only then
    /// are the sharing promises used.
    pub native: bool,
    pub vars: Vec<Option<Symbol>>,
    pub modes: Vec<Term>,
    pub attributes: Vec<Term>,
}

#[derive(Debug)]
pub(crate) struct MutableItem {
    pub name: Symbol,
    pub initial: PredKey,
    pub trailed: bool,
}
