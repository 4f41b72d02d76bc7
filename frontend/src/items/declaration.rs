//! Reads `:-` declarations into items.

use ctgc_hlds::{PredKind, Span};

use super::clause::field_syntax_call;
use super::parts::{
    constraint_terms, determinism, expected, header, list, quantified_variables, split,
};
use super::pragma::pred_spec;
use super::types::type_item;
use super::{
    ClassItem, ClauseItem, Definition, InstanceItem, Items, ModeItem, Naming, PredItem, Role,
    Section, TypeItem, TypeItemBody,
};
use crate::fault::{Fault, Result};
use crate::syntax::Term;

impl Items {
    pub(super) fn declare(&mut self, term: &Term, span: Span, section: Section) -> Result<()> {
        match term.shape() {
            ("import_module", [list]) => self.import(list, section, Naming::Plain)?,
            ("use_module", [list]) => self.import(list, section, Naming::Qualified)?,
            ("include_module", [list]) => self.include(list)?,
            ("type", [definition]) => self.types.push(type_item(definition, section)?),
            ("solver", [inner]) => {
                let ("type", [definition]) = inner.shape() else {
                    return Err(expected("`type`", inner));
                };
                self.solver_type(definition, section)?;
            }
            ("inst", [definition]) => self.insts.push(inst_definition(definition, section)?),
            ("mode", [definition]) if matches!(definition.shape(), ("==" | "::", [_, _])) => {
                let [left, right] = definition.syntax_args() else { return Ok(()) };
                let header = header(left, section)?;
                self.modes.push(Definition { header, body: Some(right.clone()) });
            }
            ("typeclass", [definition]) => self.class(definition, section)?,
            ("instance", [definition]) => self.instance(definition, span, section)?,
            ("pragma", [pragma]) => self.pragma(pragma, section)?,
            ("mutable", args) => self.mutable(args, span)?,
            ("initialise" | "initialize", [spec]) => self.initialisers.push(pred_spec(spec)?),
            ("finalise" | "finalize", [spec]) => self.finalisers.push(pred_spec(spec)?),
            _ => self.signature(term, span, section, Role::Ordinary)?,
        }
        Ok(())
    }

    fn solver_type(&mut self, definition: &Term, section: Section) -> Result<()> {
        let (head, attributes) = split(definition, "where");
        let body = TypeItemBody::Solver;
        self.types.push(TypeItem { body, ..TypeItem::new(header(head, section)?) });
        for attribute in attributes.iter().flat_map(|list| list.operands(",")) {
            if let ("is", [key, store]) = attribute.shape()
                && key.syntax_name() == "constraint_store"
            {
                for mutable in store.elements().unwrap_or(std::slice::from_ref(store)) {
                    self.mutable(mutable.syntax_args(), mutable.span)?;
                }
            }
        }
        Ok(())
    }

    /// A `pred`, `func` or `mode` declaration, inside its quantifiers, purity and constraints.
    fn signature(
        &mut self,
        mut term: &Term,
        span: Span,
        section: Section,
        role: Role,
    ) -> Result<()> {
        let mut existential = Vec::new();
        let mut required = Vec::new();
        let mut provided = Vec::new();
        let (keyword, inner) = loop {
            term = match term.shape() {
                ("some", [vars, inner]) => {
                    existential.extend(quantified_variables(vars)?);
                    inner
                }
                ("all", [_, inner]) | ("impure" | "semipure", [inner]) => inner,
                (arrow @ ("<=" | "=>"), [inner, constraints]) => {
                    let list = if arrow == "<=" { &mut required } else { &mut provided };
                    list.extend(constraint_terms(constraints));
                    inner
                }
                (keyword @ ("pred" | "func" | "mode"), [inner]) => break (keyword, inner),
                (name, [_]) if name.starts_with("promise") => return Ok(()),
                _ => return Err(Fault::error(term.span, "unknown declaration")),
            };
        };
        let mut bounds = Vec::new();
        required.retain(|constraint: &Term| match constraint.shape() {
            ("=<", [var, inst]) => {
                bounds.extend(var.var().map(|var| (var, inst.clone())));
                false
            }
            _ => true,
        });

        let (inner, determinism) = split(inner, "is");
        let determinism = determinism.map(self::determinism).transpose()?;
        let (inner, with_inst) = split(inner, "with_inst");
        let (inner, with_type) = split(inner, "with_type");
        let (inner, with_type) =
            if with_type.is_some() { (inner, with_type) } else { split(inner, ":") };
        let (call, result) = if keyword == "pred" { (inner, None) } else { split(inner, "=") };
        let plain_call = result.and_then(|_| field_syntax_call(call));
        let call = plain_call.as_ref().unwrap_or(call);
        let (name, args) = call.functor().ok_or_else(|| expected("a name", call))?;
        let args = args.iter().chain(result);
        let kind = match keyword == "func" || result.is_some() {
            true => PredKind::Func,
            false => PredKind::Pred,
        };
        let mut mode = ModeItem {
            kind: Some(kind).filter(|_| keyword != "mode" || with_inst.is_none()),
            name: name.base,
            span,
            section,
            modes: Vec::new(),
            with_inst: with_inst.cloned(),
            determinism,
            bounds,
        };
        if keyword == "mode" {
            mode.modes.extend(args.cloned());
            self.pred_modes.push(mode);
            return Ok(());
        }
        if kind == PredKind::Func && result.is_none() && with_type.is_none() {
            return Err(expected("`=` and the type of the function's result", inner));
        }

        let mut types = Vec::new();
        for (ty, arg_mode) in args.map(|arg| split(arg, "::")) {
            types.push(ty.clone());
            mode.modes.extend(arg_mode.cloned());
        }
        if !mode.modes.is_empty() && mode.modes.len() != types.len() {
            return Err(Fault::error(call.span, "either all arguments have modes, or none has"));
        }
        if mode.modes.is_empty() && kind == PredKind::Func && determinism.is_some() {
            let names = types.iter().skip(1).map(|_| "in").chain(["out"]);
            mode.modes.extend(names.map(|name| Term::apply(name, Vec::new(), span)));
        }
        let has_mode = mode.modes.len() == types.len()
            && (!types.is_empty() || determinism.is_some() || with_inst.is_some());
        self.preds.push(PredItem {
            kind,
            name: name.base,
            span,
            section,
            role,
            types,
            with_type: with_type.cloned(),
            existential,
            required,
            provided,
            mode: has_mode.then_some(mode),
        });
        Ok(())
    }

    fn class(&mut self, term: &Term, section: Section) -> Result<()> {
        let (head, body) = split(term, "where");
        let (head, constraints) = split(head, "<=");
        let header = header(head, section)?;
        let role = Role::Method(header.name, header.params.len());
        let constraints = constraints.map(constraint_terms).unwrap_or_default();
        self.classes.push(ClassItem { header, constraints, has_body: body.is_some() });
        let methods = body.map(|body| list(body, "a list of methods")).transpose()?;
        methods
            .unwrap_or_default()
            .iter()
            .try_for_each(|it| self.signature(it, it.span, section, role))
    }

    fn instance(&mut self, term: &Term, span: Span, section: Section) -> Result<()> {
        let (head, body) = split(term, "where");
        let (head, constraints) = split(head, "<=");
        let (class, types) = head.functor().ok_or_else(|| expected("a class's name", head))?;
        let methods = body.map(|body| list(body, "a list of methods")).transpose()?;
        let clauses = methods.map(|it| it.iter().map(method_clause).collect()).transpose()?;
        self.note_implicit_imports(term);
        self.instances.push(InstanceItem {
            class,
            types: types.to_vec(),
            constraints: constraints.map(constraint_terms).unwrap_or_default(),
            span,
            section,
            clauses,
        });
        Ok(())
    }
}

fn inst_definition(term: &Term, section: Section) -> Result<Definition> {
    let (left, body) = match term.shape() {
        ("==" | "=", [left, right]) => (left, Some(right.clone())),
        ("--->", [left, right]) => {
            (left, Some(Term::apply("bound", vec![right.clone()], right.span)))
        }
        _ => (term, None),
    };
    Ok(Definition { header: header(split(left, "for").0, section)?, body })
}

/// Turns `pred(area/2) is circle_area` into the clause `area(A, B) :- circle_area(A, B)`.
fn method_clause(term: &Term) -> Result<ClauseItem> {
    let ("is", [method, target]) = term.shape() else { return ClauseItem::new(term) };
    let spec = pred_spec(method)?;
    let span = target.span;
    let (Some(kind), Some(arity)) = (spec.kind, spec.arity) else {
        return Err(expected("`pred(NAME/ARITY)` or `func(NAME/ARITY)`", method));
    };
    let target = target.atom().ok_or_else(|| expected("a name", target))?;
    let args: Vec<_> = (1..=arity).map(|n| Term::variable(&format!("Arg{n}"), span)).collect();
    let sides = vec![Term::apply(&spec.name, args.clone(), span), Term::new(target, args, span)];
    ClauseItem::new(&Term::apply(if kind == PredKind::Func { "=" } else { ":-" }, sides, term.span))
}
