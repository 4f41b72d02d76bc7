//! The types, modes and determinisms that a module's local predicates do not declare.
//!
//! Each of the three is a fixpoint over the module. Types start from the most general, and
//! determinisms from `erroneous`. A predicate starts with no modes: each call requests the mode
//! that its arguments suggest, and a mode that fails mode analysis makes its callers wait for more
//! inputs.

use std::collections::VecDeque;
use std::sync::Mutex;

use ctgc_hlds::Determinism;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::fault::Fault;
use crate::items::Section;
use crate::limits::{INFERENCE_ROUNDS, INFERRED_MODES};
use crate::moded::{Kind, Target};
use crate::program::{
    ArgMode, Inferred, ModuleId, PredId, ProcMode, Program, Provenance, Scope, Signature,
};
use crate::typing::Typed;
use crate::{clauses, determinism, passes, typing};

pub(crate) fn run(program: &Program, module: ModuleId) -> Inferred {
    let all = &program.module_entry(module).preds;
    let open: Vec<_> = all
        .iter()
        .copied()
        .filter(|&id| program.declared_signature(id).needs_inference())
        .collect();
    let signatures = open.iter().map(|&id| (id, program.declared_signature(id).clone())).collect();
    let mut inference =
        Inference { program, module, open, state: Inferred { signatures, ..Inferred::default() } };
    inference.types();

    let wants_modes =
        inference.state.signatures.values().any(|it| it.modes_are == Provenance::Inferred);
    let callers = if wants_modes { all } else { &inference.open };
    let with_clauses = callers.iter().filter(|&&id| !program.preds[id].clauses.is_empty());
    let typed =
        with_clauses.filter_map(|&id| Some((id, passes::typed(inference.scope(), id).ok()?)));
    let typed: Vec<_> = typed.collect();
    if wants_modes {
        inference.modes(&typed);
    }
    inference.determinisms(&typed);
    inference.state
}

struct Inference<'p> {
    program: &'p Program,
    module: ModuleId,
    /// The predicates that leave something undeclared.
    open: Vec<PredId>,
    state: Inferred,
}

impl Inference<'_> {
    fn scope(&self) -> Scope<'_> {
        let mut scope = self.program.scope(self.module, Section::Implementation);
        scope.provisional = Some(&self.state);
        scope
    }

    fn signature(&mut self, pred: PredId) -> &mut Signature {
        self.state.signatures.entry(pred).or_default()
    }

    fn types(&mut self) {
        let untyped = self
            .open
            .iter()
            .filter(|id| self.state.signatures[id].types_are == Provenance::Inferred);
        let flatten = |&id: &PredId| {
            (id, clauses::flatten(self.scope(), id, &self.program.preds[id].clauses))
        };
        let flat: Vec<_> = untyped.map(flatten).collect();
        for round in 1..=INFERENCE_ROUNDS {
            let mut changed = false;
            for (id, flat) in flat.iter().rev() {
                let inferred = flat
                    .as_ref()
                    .map_err(Fault::clone)
                    .and_then(|it| typing::infer(self.scope(), *id, it));
                let span = self.program.preds.label(*id).span;
                let signature = self.signature(*id);
                match inferred {
                    Ok(found)
                        if found.types == signature.types
                            && found.existential == signature.existential => {}
                    Ok(_) if round == INFERENCE_ROUNDS => {
                        signature.faults = vec![Fault::error(
                            span,
                            format!(
                                "the types of this predicate cannot be inferred in {INFERENCE_ROUNDS} rounds"
                            ),
                        )];
                    }
                    Ok(Signature { vars, types, existential, .. }) => {
                        signature.vars = vars;
                        signature.types = types;
                        signature.existential = existential;
                        changed = true;
                    }
                    Err(fault) => signature.faults = vec![fault],
                }
            }
            if !changed {
                break;
            }
        }
    }

    fn modes(&mut self, typed: &[(PredId, Typed)]) {
        let clauses: FxHashMap<_, _> = typed.iter().map(|(id, typed)| (*id, typed)).collect();
        self.state.requests = Some(Mutex::default());
        for _ in 0..INFERENCE_ROUNDS {
            let modes = |&(id, _): &(PredId, _)| {
                (0..self.scope().signature(id).modes.len()).map(move |index| (id, index))
            };
            let mut pending: VecDeque<_> = typed.iter().flat_map(modes).collect();
            let mut failed = Vec::new();
            while let Some((id, index)) = pending.pop_front() {
                let mode = &self.scope().signature(id).modes[index];
                let check = |typed| crate::modes::check(self.scope(), id, index, typed);
                if mode.is_supported()
                    && clauses.get(&id).is_some_and(|&it| check(it).is_err())
                    && self.state.takes_requests(id)
                {
                    failed.push((id, mode.args.clone()));
                }
                let requests = self.state.requests.replace(Mutex::default());
                for (id, args) in requests.and_then(|it| it.into_inner().ok()).unwrap_or_default() {
                    let span = self.program.preds.label(id).span;
                    let modes = &mut self.signature(id).modes;
                    if modes.len() < INFERRED_MODES && modes.iter().all(|mode| mode.args != args) {
                        pending.push_back((id, modes.len()));
                        modes.push(ProcMode::undetermined(args, span));
                    }
                }
            }
            if failed.is_empty() {
                break;
            }
            for (id, args) in failed {
                self.signature(id).modes.retain(|mode| mode.args != args);
                self.state.refused.entry(id).or_default().push(args);
            }
        }
        self.state.requests = None;
        // A predicate with no mode that works still gets one, so that its clauses are reported on.
        for id in self.open.clone() {
            let label = self.program.preds.label(id);
            let width = self.program.pred_key(id).width();
            let tried = self.state.refused.get(&id).and_then(|modes| modes.last().cloned());
            let Signature { modes, modes_are, .. } = self.signature(id);
            if modes.is_empty() {
                *modes_are =
                    if tried.is_some() { Provenance::Inferred } else { Provenance::Guessed };
                modes.push(ProcMode::undetermined(
                    tried.unwrap_or_else(|| vec![ArgMode::IN; width]),
                    label.span,
                ));
            }
        }
    }

    /// Infers the undeclared determinisms. A procedure that cannot be translated stays `nondet`.
    fn determinisms(&mut self, typed: &[(PredId, Typed)]) {
        let mut open = Vec::new();
        for (id, typed) in typed.iter().filter(|(id, _)| self.state.signatures.contains_key(id)) {
            let modes = self.scope().signature(*id).modes.iter().enumerate();
            for (index, _) in modes.filter(|(_, mode)| {
                mode.determinism_is == Provenance::Inferred && mode.is_supported()
            }) {
                open.push((*id, index, typed));
            }
        }
        let modes = self.state.signatures.values_mut().flat_map(|signature| &mut signature.modes);
        for mode in modes.filter(|mode| mode.determinism_is == Provenance::Inferred) {
            mode.determinism_is = Provenance::Guessed;
        }
        for &(id, index, _) in &open {
            let mode = &mut self.signature(id).modes[index];
            mode.determinism = Determinism::Erroneous;
            mode.determinism_is = Provenance::Inferred;
        }
        // Each determinism can only grow, and only a few times.
        let mut pending: IndexSet<_> = (0..open.len()).collect();
        let mut callers: FxHashMap<PredId, IndexSet<usize>> = FxHashMap::default();
        while let Some(next) = pending.pop() {
            let (id, index, typed) = open[next];
            let scope = self.scope();
            let mut inferred = Determinism::Nondet;
            let mut known = Provenance::Guessed;
            if let Ok(mut moded) = passes::moded(scope, id, index, typed) {
                (inferred, known) = determinism::infer(scope, &moded.vars, &mut moded.main);
                for goal in moded.main.goal.walk() {
                    if let Kind::Call { pred, .. }
                    | Kind::Closure { target: Target::Pred(pred, _), .. } = goal.kind
                    {
                        callers.entry(pred).or_default().insert(next);
                    }
                }
            }
            let mode = &mut self.signature(id).modes[index];
            let before = (mode.determinism, mode.determinism_is);
            mode.determinism = determinism::either(mode.determinism, inferred);
            mode.determinism_is = mode.determinism_is.max(known);
            if before != (mode.determinism, mode.determinism_is) {
                pending.extend(callers.get(&id).into_iter().flatten());
            }
        }
    }
}
