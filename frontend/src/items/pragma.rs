//! Pragmas and mutables. Pragmas that only advise a compiler are accepted and dropped.

use ctgc_hlds::{Determinism, Functor, PredKind, Span, Symbol};

use super::clause::field_syntax_call;
use super::parts::{expected, header, list, split};
use super::{
    ClauseItem, ForeignProc, Items, ModeItem, MutableItem, Pragma, PragmaKind, PredItem, PredKey,
    PredSpec, Role, Section, Tabling, TypeItem, TypeItemBody,
};
use crate::fault::{Fault, Result};
use crate::syntax::{Name, Term};

/// The most arguments that a `NAME/ARITY` may claim.
const MAX_ARITY: i64 = 10_000;

impl Items {
    pub(super) fn pragma(&mut self, term: &Term, section: Section) -> Result<()> {
        let (term, attributes) = split(term, "where");
        let (pred, kind) = match term.shape() {
            ("foreign_type", [language, ty, ..]) => {
                let mut item = TypeItem::new(header(ty, section)?);
                item.body = TypeItemBody::Foreign { native: is_native(language) };
                item.set_attributes(attributes);
                self.types.push(item);
                return Ok(());
            }
            ("foreign_proc", [language, head, attributes, _]) => {
                foreign_proc(language, head, attributes)?
            }
            ("foreign_proc", _) => {
                return Err(expected("a language, a head, attributes and code", term));
            }
            (name @ ("external_pred" | "external_func"), [spec, ..]) => {
                let kind = if name == "external_pred" { PredKind::Pred } else { PredKind::Func };
                (PredSpec { kind: Some(kind), ..pred_spec(spec)? }, PragmaKind::External)
            }
            ("memo" | "loop_check" | "minimal_model", [spec, attributes @ ..]) => {
                let pred = pred_spec(spec)?;
                let attributes = attributes.first().and_then(Term::elements).unwrap_or_default();
                if attributes.iter().any(|attribute| attribute.syntax_name() == "allow_reset") {
                    self.table_reset(pred)?;
                }
                (pred, PragmaKind::Tabled(tabling(spec, attributes)))
            }
            ("foreign_export", [_, head, _]) if let Ok((key, _)) = moded_head(head) => {
                (PredSpec::exactly(key, head.span), PragmaKind::ForeignExport)
            }
            ("fact_table", [spec, _]) => (pred_spec(spec)?, PragmaKind::FactTable),
            _ if term.functor().is_some() => return Ok(()),
            _ => return Err(expected("a pragma's name", term)),
        };
        self.pragmas.push(Pragma { pred, kind });
        Ok(())
    }

    /// Declares a `det` predicate with an argument of the given type and mode, the I/O state pair,
    /// or both.
    fn generate(
        &mut self,
        name: Symbol,
        role: Role,
        arg: Option<(Term, Term)>,
        with_io: bool,
        span: Span,
    ) {
        let atom = |module, name| Term::new(Name::qualified(module, name), Vec::new(), span);
        let io = ["di", "uo"].map(|mode| (atom("io", "state"), atom("builtin", mode)));
        let (types, modes) = arg.into_iter().chain(io.into_iter().filter(|_| with_io)).unzip();
        if with_io {
            self.need("io");
        }
        let kind = PredKind::Pred;
        let section = Section::Implementation;
        let mode = ModeItem {
            kind: Some(kind),
            name,
            span,
            section,
            modes,
            with_inst: None,
            determinism: Some(Determinism::Det),
            bounds: Vec::new(),
        };
        self.preds.push(PredItem {
            kind,
            name,
            span,
            section,
            role,
            types,
            with_type: None,
            existential: Vec::new(),
            required: Vec::new(),
            provided: Vec::new(),
            mode: Some(mode),
        });
    }

    /// Emptying a memo table changes no answer, so the generated reset predicate does nothing.
    fn table_reset(&mut self, pred: PredSpec) -> Result<()> {
        let name = format!("table_reset_for_{}_{}", pred.name, pred.arity.unwrap_or(0));
        if self.preds.iter().all(|item| *item.name != name) {
            self.generate(Symbol::new(&name), Role::TableReset, None, true, pred.span);
            let state = Term::variable("IO", pred.span);
            self.clauses.push(ClauseItem::new(&Term::apply(&name, vec![state; 2], pred.span))?);
        }
        Ok(())
    }

    /// Declares a mutable's access predicates, and a predicate that gives its initial value.
    pub(super) fn mutable(&mut self, args: &[Term], span: Span) -> Result<()> {
        let ([name, ty, value, inst, attributes @ ..], ..=5) = (args, args.len()) else {
            let message = "a mutable has a name, a type, a value, an inst and perhaps attributes";
            return Err(Fault::error(span, message));
        };
        let name = name.atom().ok_or_else(|| expected("the mutable's name", name))?.base;
        if self.mutables.iter().any(|mutable| mutable.name == name) {
            return Err(Fault::error(span, format!("the mutable `{name}` is declared twice")));
        }
        let attributes =
            attributes.first().map_or(Ok(&[][..]), |it| list(it, "a list of attributes"))?;
        let has = |attribute| attributes.iter().any(|term| term.syntax_name() == attribute);
        let mut declare = |prefix: &str, role, flow, with_io| {
            let name = Symbol::new(&format!("{prefix}_{name}"));
            let mode = Term::new(Name::qualified("builtin", flow), vec![inst.clone()], span);
            self.generate(name, role, Some((ty.clone(), mode)), with_io, span);
            name
        };
        let initial = declare("initial_value_of", Role::InitialValue, "out", false);
        for with_io in [false, true] {
            if !with_io || has("attach_to_io_state") {
                declare("get", Role::GetMutable(name), "out", with_io);
                if !has("constant") {
                    declare("set", Role::SetMutable(name), "in", with_io);
                }
            }
        }

        let clause = ClauseItem::new(&Term::apply(&initial, vec![value.clone()], span))?;
        let trailed = !has("untrailed") && !has("constant");
        self.mutables.push(MutableItem { name, initial: clause.key, trailed });
        self.clauses.push(clause);
        Ok(())
    }
}

/// Whether a foreign language is C, or is `ctgc`, which marks the machine's primitives.
fn is_native(language: &Term) -> bool {
    let name = match language.literal() {
        Some(Functor::String(name)) => name.as_str(),
        _ => language.syntax_name(),
    };
    name.eq_ignore_ascii_case("c") || name == "ctgc"
}

fn tabling(spec: &Term, attributes: &[Term]) -> Tabling {
    let methods = attributes.iter().find_map(|attribute| match attribute.shape() {
        ("specified", [methods, ..]) => methods.elements(),
        _ => None,
    });
    let methods = (0..).zip(methods.unwrap_or_default());
    let implied = methods.filter(|(_, method)| method.syntax_name() == "promise_implied");
    let head = without_kind(spec).1;
    let modes = moded_head(head).ok().filter(|_| !matches!(head.shape(), ("/", [_, _])));
    Tabling { modes: modes.map(|(_, modes)| modes), implied: implied.map(|(arg, _)| arg).collect() }
}

fn foreign_proc(language: &Term, head: &Term, attributes: &Term) -> Result<(PredSpec, PragmaKind)> {
    let (key, args) = moded_head(head)?;
    let mut foreign = ForeignProc {
        native: is_native(language),
        vars: Vec::new(),
        modes: Vec::new(),
        attributes: attributes.elements().unwrap_or(std::slice::from_ref(attributes)).to_vec(),
    };
    for arg in &args {
        let ("::", [var, mode]) = arg.shape() else { return Err(expected("`Var::mode`", arg)) };
        foreign.vars.push(var.var());
        foreign.modes.push(mode.clone());
    }
    Ok((PredSpec::exactly(key, head.span), PragmaKind::ForeignProc(foreign)))
}

/// Reads `p(A, B)` or `f(A) = B`.
pub(crate) fn moded_head(head: &Term) -> Result<(PredKey, Vec<Term>)> {
    let (call, result) = split(head, "=");
    let call = field_syntax_call(call).unwrap_or_else(|| call.clone());
    let (name, args) = call.functor().ok_or_else(|| expected("a predicate or function", head))?;
    let kind = if result.is_some() { PredKind::Func } else { PredKind::Pred };
    let key = PredKey { kind, name: name.base, arity: args.len() };
    Ok((key, args.iter().chain(result).cloned().collect()))
}

/// Splits `pred(Spec)` or `func(Spec)`.
fn without_kind(term: &Term) -> (Option<PredKind>, &Term) {
    match term.shape() {
        ("pred", [inner]) => (Some(PredKind::Pred), inner),
        ("func", [inner]) => (Some(PredKind::Func), inner),
        _ => (None, term),
    }
}

/// Reads `name/2`, `pred(name/2)`, `func(name/2)` or a head with modes.
pub(super) fn pred_spec(term: &Term) -> Result<PredSpec> {
    let (kind, inner) = without_kind(term);
    let ("/", [name, arity]) = inner.shape() else {
        return Ok(PredSpec::exactly(moded_head(inner)?.0, term.span));
    };
    match (name.atom(), arity.literal()) {
        (Some(name), Some(Functor::Int(arity @ 0..=MAX_ARITY))) => {
            Ok(PredSpec { kind, name: name.base, arity: Some(arity as usize), span: term.span })
        }
        (Some(_), Some(Functor::Int(1..))) => {
            Err(Fault::error(inner.span, format!("an arity may be at most {MAX_ARITY}")))
        }
        _ => Err(expected("`NAME/ARITY`", inner)),
    }
}
