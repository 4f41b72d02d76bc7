//! One predicate through all the passes.

use ctgc_hlds::{
    Body, Code, Diagnostic, ForeignSharing, Mode, Origin, Param, PredName, Proc, Signature, Span,
    Type,
};

use crate::fault::{Fault, Result};
use crate::gaps::Kind as GapKind;
use crate::items::{ForeignProc, PragmaKind, Role, Section, SourceModule, Tabling};
use crate::moded::Moded;
use crate::program::{Declaration, PredId, ProcMode, Program, Provenance, Scope};
use crate::syntax::Term;
use crate::typing::Typed;
use crate::{determinism, emit, foreign, inference, passes, subtypes};

/// The translation of one predicate or function.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Compiled {
    /// One procedure for each mode, and then their lambdas.
    pub procs: Vec<Proc>,
    /// The faults in the predicate's clauses. A fault makes each procedure that it concerns opaque.
    pub diagnostics: Vec<Diagnostic>,
}

impl Program {
    /// The program that `modules` make up. Of several modules with one name, the first counts. Code
    /// that depends on a module that is not among them becomes opaque.
    pub fn new(modules: Vec<SourceModule>) -> Program {
        Program::build(modules, inference::run)
    }

    /// Translates one predicate or function. A name that is not in the program gives nothing.
    pub fn compile(&self, pred: PredName) -> Compiled {
        self.pred_id(pred).map(|id| procedures(self, id, Translator::body)).unwrap_or_default()
    }

    /// Like [`Program::compile`], but gives each mode an opaque body with this reason, and
    /// translates no clause. Safe to call after a panic in `compile`, because a program caches only
    /// finished results.
    #[doc(hidden)]
    pub fn compile_opaque(&self, pred: PredName, reason: &str) -> Compiled {
        let opaque = |id| procedures(self, id, |_, _, _| Err((reason.to_owned(), None)));
        self.pred_id(pred).map(opaque).unwrap_or_default()
    }
}

fn procedures<'p>(
    program: &'p Program,
    id: PredId,
    body: impl Fn(&mut Translator<'p>, usize, &ProcMode) -> Result<Body, WhyOpaque>,
) -> Compiled {
    let label = program.preds.label(id);
    let entry = &program.preds[id];
    let name = program.pred_name(id);
    let scope = program.scope(label.module, Section::Implementation);
    let signature = scope.signature(id);
    let types = subtypes::of_parameters(scope, id);
    let mut translator =
        Translator { scope, id, types, typed: None, lambdas: Vec::new(), faults: Vec::new() };

    let mut procs = Vec::new();
    for (index, mode) in signature.modes.iter().enumerate() {
        let body = body(&mut translator, index, mode).unwrap_or_else(|(reason, fault)| {
            translator.faults.extend(fault);
            Body::Opaque(reason)
        });
        let params = translator.types.iter().zip(&mode.args);
        let params = params.map(|(&ty, arg)| Param::new(ty, arg.flow.unwrap_or(Mode::In)));
        let mut header = Signature::new(params.collect(), mode.determinism);
        header.existential = signature.existential.clone();
        let span = if signature.modes.len() == 1 { label.span } else { mode.span };
        let mut proc = Proc::new(name.mode(index as u32), span, header, body);
        proc.exported = label.is_exported()
            || !scope.items().children.is_empty()
            || entry.pragmas.iter().any(|it| matches!(it, PragmaKind::ForeignExport));
        if let Some(tabling) = translator.tabling(index) {
            let params = &proc.signature.params;
            let is_input =
                |arg: &u32| params.get(*arg as usize).is_some_and(|it| it.mode == Mode::In);
            proc.implied = tabling.implied.iter().copied().filter(is_input).collect();
            proc.memoised = true;
        }
        proc.origin = match (entry.declaration, program.pred_item(id).map(|item| item.role)) {
            (Declaration::Instance { method, .. }, _) => {
                Origin::Instance(program.pred_name(method).mode(index as u32))
            }
            (_, None | Some(Role::Ordinary | Role::Method(..))) => Origin::Declared,
            _ => Origin::Generated,
        };
        procs.push(proc);
    }
    procs.append(&mut translator.lambdas);
    let mut diagnostics: Vec<_> =
        translator.faults.iter().map(|it| it.in_file(scope.items().file)).collect();
    diagnostics.sort();
    diagnostics.dedup();
    Compiled { procs, diagnostics }
}

/// Why a procedure is opaque, and the fault to report unless it is reported elsewhere.
type WhyOpaque = (String, Option<Fault>);

fn opaque_because(fault: Fault) -> WhyOpaque {
    (fault.message().to_owned(), Some(fault))
}

fn stub_fault(span: Span, message: String) -> Fault {
    Fault::unsupported(span, message).note("mmc takes this only with `--allow-stubs`")
}

/// Checks or infers the determinism, and places the commits.
fn commit(scope: Scope<'_>, id: PredId, moded: &mut Moded, mode: &ProcMode) -> Result<()> {
    for lambda in &mut moded.lambdas {
        determinism::check(scope, &moded.vars, lambda, || "this lambda expression".into())?;
    }
    if mode.determinism_is != Provenance::Declared {
        determinism::infer(scope, &moded.vars, &mut moded.main);
        return Ok(());
    }
    let name = || scope.program.pred_key(id).describe();
    determinism::check(scope, &moded.vars, &mut moded.main, name)
}

/// Blames a mode or determinism error on the embedded library, if the error is at, or names, a call
/// of a predicate that has more modes in Mercury's own library.
fn missing_mode(scope: Scope<'_>, typed: &Typed, fault: &Fault) -> Option<Fault> {
    let program = scope.program;
    typed.calls().into_iter().find_map(|(callee, span)| {
        let gap = scope.gap_in(program.preds.label(callee), GapKind::SomeModes)?;
        let name = format!("`{}`", program.pred_name(callee));
        let note = format!("without that mode, there is a {}", fault.message());
        fault.concerns(span, &name).then(|| Fault::library_gap(span, &gap.describe()).note(note))
    })
}

struct Translator<'p> {
    scope: Scope<'p>,
    id: PredId,
    types: Vec<Type>,
    /// All modes share the typed clauses.
    typed: Option<Result<Typed>>,
    lambdas: Vec<Proc>,
    faults: Vec<Fault>,
}

impl<'p> Translator<'p> {
    fn body(&mut self, index: usize, mode: &ProcMode) -> Result<Body, WhyOpaque> {
        let program = self.scope.program;
        let signature = self.scope.signature(self.id);
        let entry = &program.preds[self.id];
        let span = program.preds.label(self.id).span;
        match program.pred_item(self.id).map(|item| item.role) {
            Some(Role::Method(..)) => return Ok(Body::Method),
            Some(Role::GetMutable(name)) => return Ok(Body::GetMutable(name)),
            Some(Role::SetMutable(name)) => return Ok(Body::SetMutable(name)),
            _ => {}
        }
        if let Some(fault) = signature.faults.first() {
            let is_reported = !program.declared_signature(self.id).faults.is_empty();
            return Err((fault.message().to_owned(), (!is_reported).then(|| fault.clone())));
        }
        if let Some(line) = entry.lost_clause {
            return Err((format!("syntax error in the item at line {line}"), None));
        }
        if !mode.is_supported() {
            return Err(opaque_because(Fault::unsupported(
                mode.span,
                "partly instantiated modes are not supported",
            )));
        }
        let foreign = self.foreign_procs(index);
        let promise = foreign
            .iter()
            .find(|it| it.native)
            .map(|it| foreign::sharing(self.scope, it, &self.types));
        let has = |test: fn(&PragmaKind) -> bool| entry.pragmas.iter().any(test);
        let has_code = !foreign.is_empty() || has(|it| matches!(it, PragmaKind::External));
        if entry.clauses.is_empty() {
            let external = has_code.then_some(ForeignSharing::Unknown);
            // A builtin's name means nothing in a module of the program's own that gives code for
            // it.
            let is_builtin = !has_code || program.is_library(program.pred_name(self.id).module);
            let builtin = || foreign::builtin(program.pred_name(self.id)).filter(|_| is_builtin);
            if let Some(sharing) = promise.clone().or_else(builtin).or(external) {
                return Ok(Body::Foreign(sharing));
            }
            if has(|it| matches!(it, PragmaKind::FactTable)) {
                return Err(opaque_because(Fault::unsupported(
                    span,
                    "fact tables are not supported",
                )));
            }
            if passes::field_clause(program, self.id).is_none() {
                return Err(opaque_because(self.no_clauses(span)));
            }
        }
        match self.code(index, mode) {
            Ok(Some(mut code)) => {
                let is_external = has(|it| matches!(it, PragmaKind::External));
                code.foreign = promise.or(is_external.then_some(ForeignSharing::Unknown));
                Ok(Body::Code(code))
            }
            // Mercury does not compile the clauses that C code replaces, so they may be anything.
            Err(fault) if let Some(promise) = promise => {
                let note = "the clauses are left out, and only the C code's promise is used";
                self.faults.push(fault.into_note().note(note));
                Ok(Body::Foreign(promise))
            }
            Ok(None) if has_code => Ok(Body::Foreign(promise.unwrap_or(ForeignSharing::Unknown))),
            Ok(None) => {
                Err(opaque_because(stub_fault(mode.span, "this mode has no clauses".into())))
            }
            Err(fault) => Err(opaque_because(fault)),
        }
    }

    /// The code of one mode; `None` if all the clauses are for other modes.
    fn code(&mut self, index: usize, mode: &ProcMode) -> Result<Option<Code>> {
        let program = self.scope.program;
        let signature = self.scope.signature(self.id);
        let typed = self.typed.get_or_insert_with(|| passes::typed(self.scope, self.id));
        let typed = typed.as_ref().map_err(Fault::clone)?;
        let is_for = |modes: &Vec<_>| signature.find_mode(program, modes) == Some(index);
        if !typed.clauses.iter().any(|clause| clause.modes.as_ref().is_none_or(is_for)) {
            return Ok(None);
        }
        let soften_if_guessed = |fault: Fault| {
            match signature.modes_are {
            Provenance::Guessed => fault.into_warning().note(
                "it declares no mode and no call suggests one, so all its arguments count as inputs",
            ),
            _ => fault,
        }
        };
        let scope = self.scope;
        let checked = passes::moded(scope, self.id, index, typed)
            .and_then(|mut moded| commit(scope, self.id, &mut moded, mode).map(|()| moded));
        let moded = checked.map_err(|fault| {
            missing_mode(scope, typed, &fault).unwrap_or_else(|| soften_if_guessed(fault))
        })?;
        let name = program.pred_name(self.id).mode(index as u32);
        let (code, lambdas) = emit::procedures(self.scope, self.id, name, &self.types, moded);
        self.lambdas.extend(lambdas);
        Ok(Some(code))
    }

    fn no_clauses(&self, span: Span) -> Fault {
        let program = self.scope.program;
        match program.preds[self.id].declaration {
            Declaration::Instance { method, .. } => {
                let method = program.pred_key(method).describe();
                Fault::error(span, format!("this instance does not define the {method}"))
            }
            _ => {
                stub_fault(span, format!("{} has no clauses", program.pred_key(self.id).describe()))
            }
        }
    }

    fn foreign_procs(&self, index: usize) -> Vec<&'p ForeignProc> {
        let pragmas = &self.scope.program.preds[self.id].pragmas;
        let all = pragmas.iter().filter_map(|pragma| match pragma {
            PragmaKind::ForeignProc(foreign) => Some(foreign),
            _ => None,
        });
        all.filter(|foreign| self.named_mode(&foreign.modes) == Some(index)).collect()
    }

    /// The tabling pragma for one mode. A pragma whose modes fit no declared mode counts for all.
    fn tabling(&self, index: usize) -> Option<&'p Tabling> {
        self.scope.program.preds[self.id].pragmas.iter().find_map(|pragma| {
            let PragmaKind::Tabled(tabling) = pragma else { return None };
            let named = tabling.modes.as_ref().and_then(|modes| self.named_mode(modes));
            named.is_none_or(|mode| mode == index).then_some(tabling)
        })
    }

    /// The declared mode that a pragma means by these argument modes.
    fn named_mode(&self, args: &[Term]) -> Option<usize> {
        let args: Result<Vec<_>> = args.iter().map(|it| self.scope.resolve_mode(it, &[])).collect();
        self.scope.signature(self.id).find_mode(self.scope.program, &args.ok()?)
    }
}
