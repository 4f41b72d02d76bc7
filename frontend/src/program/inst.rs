//! Insts and modes, as declared. `modes::lattice` has the operations on them.

use std::sync::{Arc, LazyLock};

use ctgc_hlds::{Determinism, Functor, Mode, PredKind, Symbol};

use super::types::closure_parts;
use super::{Id, InstId, ModeEntry, Program, Scope};
use crate::fault::{Fault, Result};
use crate::items::determinism;
use crate::limits;
use crate::syntax::{Term, TermKind};

/// Uniqueness is not checked. It serves only to tell modes apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Uniqueness {
    Shared,
    /// `any`, which is the same as `ground` for all but solver types.
    Any,
    Unique,
    MostlyUnique,
    Clobbered,
    MostlyClobbered,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Inst {
    Free,
    Ground(Uniqueness),
    Closure(Arc<ClosureInst>),
    /// One of these functors, which are sorted. The number is the inst's size as written out; it
    /// saturates.
    Bound(Arc<[Alternative]>, u8),
    Named(InstId, Arc<[Inst]>),
    /// An inst variable and its upper bound.
    Var(Symbol, Arc<Inst>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Alternative {
    /// Characters are names here, because an inst does not say which type it is for.
    pub functor: Functor,
    pub args: Vec<Inst>,
}

impl Alternative {
    pub fn find(sorted: &[Self], functor: Functor) -> Option<&Self> {
        sorted.binary_search_by_key(&functor, |it| it.functor).ok().map(|index| &sorted[index])
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ClosureInst {
    pub kind: PredKind,
    pub args: Vec<ArgMode>,
    pub determinism: Determinism,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ArgMode {
    pub initial: Inst,
    /// The final inst.
    pub last: Inst,
    /// `None` if the argument is partly instantiated before or after the call.
    pub flow: Option<Mode>,
}

impl ArgMode {
    pub const IN: Self = Self { initial: Inst::GROUND, last: Inst::GROUND, flow: Some(Mode::In) };
    pub const OUT: Self = Self { initial: Inst::Free, last: Inst::GROUND, flow: Some(Mode::Out) };

    /// The modes of a function that declares none.
    pub fn function(width: usize) -> Vec<Self> {
        (1..=width).map(|position| if position < width { Self::IN } else { Self::OUT }).collect()
    }
}

/// Whether two lists of modes have their inputs and outputs in the same positions.
pub(crate) fn same_flows(one: &[ArgMode], other: &[ArgMode]) -> bool {
    one.iter().map(|arg| arg.flow).eq(other.iter().map(|arg| arg.flow))
}

/// `functor` as insts have it.
pub(crate) fn inst_functor(functor: Functor) -> Functor {
    match functor {
        Functor::Char(value) => Functor::Named(Symbol::new(value.encode_utf8(&mut [0; 4])), 0),
        _ => functor,
    }
}

/// The upper bounds of inst variables, from constraints of the form `I =< inst`.
pub(crate) type Bounds = [(Symbol, Term)];

static GROUND: LazyLock<Arc<Inst>> = LazyLock::new(|| Arc::new(Inst::GROUND));

impl Inst {
    pub const GROUND: Self = Self::Ground(Uniqueness::Shared);

    pub fn bound(mut alternatives: Arc<[Alternative]>) -> Self {
        if !alternatives.is_sorted_by_key(|it| it.functor) {
            Arc::make_mut(&mut alternatives).sort_by_key(|it| it.functor);
        }
        let parts = alternatives.iter().flat_map(|it| &it.args).map(Self::size);
        let size = parts.fold(1, u8::saturating_add);
        Self::Bound(alternatives, size)
    }

    pub fn size(&self) -> u8 {
        match self {
            Self::Bound(_, size) => *size,
            _ => 1,
        }
    }

    /// Replaces each inst variable for which `value` gives an inst.
    pub fn substitute(&self, value: &impl Fn(Symbol) -> Option<Inst>) -> Inst {
        let each = |inst: &Inst| inst.substitute(value);
        match self {
            Self::Free | Self::Ground(_) => self.clone(),
            Self::Var(name, _) => value(*name).unwrap_or_else(|| self.clone()),
            Self::Named(id, args) => Self::Named(*id, args.iter().map(each).collect()),
            Self::Bound(alternatives, _) => Self::bound(
                (alternatives.iter())
                    .map(|it| Alternative { args: it.args.iter().map(each).collect(), ..*it })
                    .collect(),
            ),
            Self::Closure(closure) => {
                let mode = |it: &ArgMode| ArgMode {
                    initial: each(&it.initial),
                    last: each(&it.last),
                    ..*it
                };
                let args = closure.args.iter().map(mode).collect();
                Self::Closure(Arc::new(ClosureInst { args, ..**closure }))
            }
        }
    }
}

fn parameter(params: &[Symbol], args: &[Inst], name: Symbol) -> Option<Inst> {
    args.get(params.iter().position(|&param| param == name)?).cloned()
}

fn builtin_inst(name: &str) -> Option<Inst> {
    Some(match name {
        "free" => Inst::Free,
        "ground" | "not_reached" => Inst::GROUND,
        "any" => Inst::Ground(Uniqueness::Any),
        "unique" | "unique_any" => Inst::Ground(Uniqueness::Unique),
        "mostly_unique" | "mostly_unique_any" => Inst::Ground(Uniqueness::MostlyUnique),
        "clobbered" | "clobbered_any" => Inst::Ground(Uniqueness::Clobbered),
        "mostly_clobbered" | "mostly_clobbered_any" => Inst::Ground(Uniqueness::MostlyClobbered),
        _ => return None,
    })
}

/// Whether a higher-order inst is resolved, or replaced by `ground`.
#[derive(Clone, Copy)]
enum Closures {
    /// `depth` counts the mode definitions that are being resolved.
    Resolve {
        depth: usize,
    },
    AsGround,
}

/// A way to get the definition of an inst.
type Definition = for<'p> fn(&'p Program, InstId) -> &'p Result<Inst>;

/// Writes a list of several elements as nested pairs, so that it has a [functor](Term::functor).
fn with_functor(term: &Term) -> Result<Term> {
    let TermKind::List(items) = &term.kind else { return Ok(term.clone()) };
    let [elements @ .., tail] = &items[..] else { return Ok(term.clone()) };
    if elements.len() > 1 && term.walk().nth(limits::LIST_INST).is_some() {
        let message = format!("a list in an inst has more than {} parts", limits::LIST_INST);
        return Err(Fault::error(term.span, message));
    }
    let pair = |rest, item: &Term| Term::apply("[|]", vec![item.clone(), rest], term.span);
    Ok(elements.iter().rev().fold(tail.clone(), pair))
}

impl Scope<'_> {
    pub fn resolve_inst(self, term: &Term, bounds: &Bounds) -> Result<Inst> {
        self.inst(term, bounds, Closures::Resolve { depth: 0 })
    }

    fn inst(self, term: &Term, bounds: &Bounds, closures: Closures) -> Result<Inst> {
        if let Some(name) = term.var() {
            let bound = match bounds.iter().find(|bound| bound.0 == name) {
                Some((_, bound)) => Arc::new(self.inst(bound, &[], closures)?),
                None => GROUND.clone(),
            };
            return Ok(Inst::Var(name, bound));
        }
        let term = with_functor(term)?;
        let (name, args) =
            term.functor().ok_or_else(|| Fault::error(term.span, "expected an inst"))?;
        match (&*name.base, args) {
            (word, []) if let Some(inst) = builtin_inst(word) => Ok(inst),
            ("bound" | "unique" | "mostly_unique" | "clobbered" | "mostly_clobbered", [list]) => {
                let alternatives =
                    list.operands(";").into_iter().map(|it| self.alternative(it, bounds, closures));
                Ok(Inst::bound(alternatives.collect::<Result<_>>()?))
            }
            ("impure" | "semipure", [inner]) => self.inst(inner, bounds, closures),
            ("=<", [var, bound]) if let Some(name) = var.var() => {
                Ok(Inst::Var(name, Arc::new(self.inst(bound, bounds, closures)?)))
            }
            ("is", [head, category]) if let Some((kind, args)) = closure_parts(head) => {
                let Closures::Resolve { depth } = closures else { return Ok(Inst::GROUND) };
                let args = args.into_iter().map(|arg| match arg.shape() {
                    ("::", [_, mode]) => self.mode(mode, bounds, depth),
                    _ => self.mode(arg, bounds, depth),
                });
                let args = args.collect::<Result<_>>()?;
                Ok(Inst::Closure(Arc::new(ClosureInst {
                    kind,
                    args,
                    determinism: determinism(category)?,
                })))
            }
            _ => {
                let insts = &self.program.insts;
                let key = (name, args.len());
                let id = self.lookup(insts, "inst", key, term.span)?;
                let id = id.ok_or_else(|| self.unknown("inst", key, term.span, insts.labels()))?;
                let args = args.iter().map(|arg| self.inst(arg, bounds, closures));
                Ok(Inst::Named(id, args.collect::<Result<_>>()?))
            }
        }
    }

    fn alternative(self, term: &Term, bounds: &Bounds, closures: Closures) -> Result<Alternative> {
        let all = |args: &[Term]| -> Result<Vec<_>> {
            args.iter().map(|arg| self.inst(arg, bounds, closures)).collect()
        };
        let term = with_functor(term)?;
        let (functor, args) = match (&term.kind, term.functor()) {
            (TermKind::Literal(literal), _) => (literal.value, Vec::new()),
            (_, Some((name, args))) if &*name.base == "{}" => {
                (Functor::Tuple(args.len() as u32), all(args)?)
            }
            (_, Some((name, args))) => (Functor::Named(name.base, args.len() as u32), all(args)?),
            _ => {
                return Err(Fault::error(term.span, "expected a functor and its arguments' insts"));
            }
        };
        Ok(Alternative { functor, args })
    }

    /// The higher-order inst after `with_inst`.
    pub(super) fn closure_inst(self, term: &Term, bounds: &Bounds) -> Result<Arc<ClosureInst>> {
        match self.program.expand(&self.resolve_inst(term, bounds)?) {
            Inst::Closure(closure) => Ok(closure),
            _ => Err(Fault::error(term.span, "expected a higher-order inst")),
        }
    }

    pub fn resolve_mode(self, term: &Term, bounds: &Bounds) -> Result<ArgMode> {
        self.mode(term, bounds, 0)
    }

    fn mode(self, term: &Term, bounds: &Bounds, depth: usize) -> Result<ArgMode> {
        let (initial, last) = self.mode_insts(term, bounds, depth)?;
        let is_free = |inst| {
            matches!(self.program.expand_with(inst, Program::inst_without_closures), Inst::Free)
        };
        let is_whole = |inst| !self.program.has_free_part(inst, &mut Vec::new());
        let flow = match (is_free(&initial), is_free(&last)) {
            (true, true) => Some(Mode::Unused),
            (true, false) => is_whole(&last).then_some(Mode::Out),
            (false, _) => is_whole(&initial).then_some(Mode::In),
        };
        Ok(ArgMode { initial, last, flow })
    }

    fn mode_insts(self, term: &Term, bounds: &Bounds, depth: usize) -> Result<(Inst, Inst)> {
        let inst = |term| self.inst(term, bounds, Closures::Resolve { depth });
        let (name, args) =
            term.functor().ok_or_else(|| Fault::error(term.span, "expected a mode"))?;
        match term.shape() {
            (">>" | "->", [initial, last]) => {
                return Ok((inst(initial)?, inst(last)?));
            }
            ("is", [_, _]) | ("impure" | "semipure", [_]) => {
                return inst(term).map(|inst| (inst.clone(), inst));
            }
            _ if depth > limits::DEFINITION_CHAIN => {
                let message = format!(
                    "the mode `{name}` is defined in terms of itself, or through more than {} others",
                    limits::DEFINITION_CHAIN
                );
                return Err(Fault::error(term.span, message));
            }
            _ => {}
        }
        let modes = &self.program.modes;
        let key = (name, args.len());
        let id = self.lookup(modes, "mode", key, term.span)?;
        let id = id.ok_or_else(|| self.unknown("mode", key, term.span, modes.labels()))?;
        let (initial, last) =
            self.program.mode_body(id, depth + 1).map_err(|fault| match depth {
                0 => Fault::error(term.span, format!("the mode `{name}` has a faulty definition"))
                    .caused_by(&fault),
                _ => fault,
            })?;
        if args.is_empty() {
            return Ok((initial.clone(), last.clone()));
        }
        let args = args.iter().map(inst).collect::<Result<Vec<_>>>()?;
        let params =
            &self.program.items(modes.label(id).module).modes[modes[id].item].header.params;
        let value = |name| parameter(params, &args, name);
        Ok((initial.substitute(&value), last.substitute(&value)))
    }
}

impl Program {
    /// No lock is held while a body is resolved, because definitions may be circular.
    pub(super) fn mode_body(&self, id: Id<ModeEntry>, depth: usize) -> Result<&(Inst, Inst)> {
        let entry = &self.modes[id];
        let module = self.modes.label(id).module;
        if let Some(body) = entry.body.get() {
            return Ok(body);
        }
        let item = &self.items(module).modes[entry.item];
        let body = match &item.body {
            Some(term) => self.scope(module, item.header.section).mode_insts(term, &[], depth)?,
            None => (Inst::GROUND, Inst::GROUND),
        };
        Ok(entry.body.get_or_init(|| body))
    }

    pub(super) fn inst_body(&self, id: InstId) -> &Result<Inst> {
        self.insts[id].body.get_or_init(|| self.define_inst(id, Closures::Resolve { depth: 0 }))
    }

    /// The definition with `ground` for its closures. That is enough to tell inputs from outputs.
    /// It is also available while the full definition is being resolved, which a closure's modes
    /// need if they name the inst itself.
    fn inst_without_closures(&self, id: InstId) -> &Result<Inst> {
        self.insts[id].without_closures.get_or_init(|| self.define_inst(id, Closures::AsGround))
    }

    fn define_inst(&self, id: InstId, closures: Closures) -> Result<Inst> {
        let module = self.insts.label(id).module;
        let item = &self.items(module).insts[self.insts[id].item];
        let scope = self.scope(module, item.header.section);
        item.body.as_ref().map_or(Ok(Inst::GROUND), |term| scope.inst(term, &[], closures))
    }

    /// The fault in an inst that is only another name for itself.
    pub(super) fn circular_inst(&self, id: InstId) -> Option<Fault> {
        let alias = |&id: &InstId| match self.inst_body(id) {
            Ok(Inst::Named(next, _)) => Some(*next),
            _ => None,
        };
        let mut chain = std::iter::successors(alias(&id), alias).take(limits::DEFINITION_CHAIN);
        let label = self.insts.label(id);
        let message = || format!("the inst `{}` is defined in terms of itself", label.name);
        chain.any(|other| other == id).then(|| Fault::error(label.span, message()))
    }

    /// `inst` without a variable or a name at its top.
    pub(crate) fn expand(&self, inst: &Inst) -> Inst {
        self.expand_with(inst, Self::inst_body)
    }

    /// `inst` without a name at its top. A faulty or circular definition counts as `ground`.
    pub(crate) fn expand_names(&self, inst: &Inst) -> Inst {
        self.expand_names_with(inst, Self::inst_body)
    }

    fn expand_with(&self, inst: &Inst, definition: Definition) -> Inst {
        let mut inst = self.expand_names_with(inst, definition);
        for _ in 0..limits::DEFINITION_CHAIN {
            let Inst::Var(_, bound) = &inst else { return inst };
            inst = self.expand_names_with(bound, definition);
        }
        Inst::GROUND
    }

    fn expand_names_with(&self, inst: &Inst, definition: Definition) -> Inst {
        let mut inst = inst.clone();
        for _ in 0..limits::DEFINITION_CHAIN {
            let Inst::Named(id, args) = &inst else { return inst };
            let Ok(body) = definition(self, *id) else { break };
            let item = &self.items(self.insts.label(*id).module).insts[self.insts[*id].item];
            inst = match args.is_empty() {
                true => body.clone(),
                false => body.substitute(&|name| parameter(&item.header.params, args, name)),
            };
        }
        Inst::GROUND
    }

    fn has_free_part(&self, inst: &Inst, seen: &mut Vec<InstId>) -> bool {
        match inst {
            Inst::Free => true,
            Inst::Ground(_) | Inst::Closure(_) => false,
            Inst::Var(_, bound) => self.has_free_part(bound, seen),
            Inst::Bound(alternatives, _) => {
                alternatives.iter().flat_map(|it| &it.args).any(|arg| self.has_free_part(arg, seen))
            }
            Inst::Named(id, args) => {
                let is_new = !seen.contains(id) && seen.len() < limits::DEFINITION_CHAIN;
                seen.extend(is_new.then_some(*id));
                let body = self.inst_without_closures(*id).as_ref().ok().filter(|_| is_new);
                args.iter().chain(body).any(|part| self.has_free_part(part, seen))
            }
        }
    }
}
