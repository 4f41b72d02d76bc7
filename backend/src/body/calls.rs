//! Compiles calls: finds what each one goes to, passes the arguments, and receives the results.

use ctgc_hlds::execution::catalog::ProcId;
use ctgc_hlds::execution::needs::{self, Need};
use ctgc_hlds::execution::types::Types;
use ctgc_hlds::{
    Body as ProcBody, CallTokens, Determinism, Goal, GoalKind, Mode, ProcName, Type, TypeKind,
    TypeVar, VarId,
};

use super::control::{Context, Then};
use super::search::Next;
use super::variables::{Slot, Value};
use super::writer::Target;
use super::{Body, INPUTS_IN_REGISTERS};
use crate::last_calls::Returns;
use crate::spelling::{elements, list};
use crate::symbols::{Function, Item};

/// What a call goes to.
pub enum Callee {
    /// A C function, with the types that it is passed.
    Function(Function, Vec<Value>),
    Closure(Value),
    /// A procedure without code, whose work is done in place, with its type arguments.
    Expanded(ProcId, Types),
}

pub struct Call<'g> {
    pub callee: Callee,
    pub determinism: Determinism,
    pub inputs: Vec<VarId>,
    pub outputs: Vec<VarId>,
    /// The variables that receive the types which follow the outputs.
    pub types: Vec<Option<TypeVar>>,
    pub tokens: Option<&'g CallTokens>,
}

impl Call<'_> {
    pub fn result_count(&self) -> usize {
        self.outputs.len() + self.types.len()
    }
}

/// The expression for each result of a call. The first are in `registers`.
pub fn result_texts(count: usize, registers: &[&str]) -> Vec<String> {
    let text =
        |at: usize| registers.get(at).map_or(format!("ct_results[{at}]"), |&it| it.to_owned());
    (0..count).map(text).collect()
}

impl Body<'_, '_> {
    pub(super) fn missing(&mut self, name: ProcName) {
        self.stop(&format!("the program has no code for {name}"));
    }

    pub(super) fn call(&mut self, goal: &Goal, context: Context<'_, '_>) {
        let Some(call) = self.resolve(goal) else { return };
        self.generator.need_registers(call.result_count().max(call.inputs.len()));
        if self.last_call(&call, context) {
            return;
        }
        match (&call.callee, context.then) {
            (Callee::Expanded(id, types), _) => self.expand(*id, types, &call, context.fail),
            (_, Then::Each(next)) if call.determinism.leaves_choice() => {
                return self.search_call(&call, next, context.fail);
            }
            _ => self.plain_call(&call, context.fail),
        }
        if !call.determinism.can_succeed() {
            self.stop(&format!("a call that is declared {} has succeeded", call.determinism));
        }
        self.proceed(context);
    }

    fn resolve<'g>(&mut self, goal: &'g Goal) -> Option<Call<'g>> {
        let catalog = self.generator.catalog;
        let (callee, determinism, args, modes, types) = match &goal.kind {
            GoalKind::CallClosure { closure, args, modes, determinism } => (
                Callee::Closure(self.value(*closure)),
                *determinism,
                args,
                modes.clone(),
                Vec::new(),
            ),
            GoalKind::Call { proc, args, .. } => {
                let Some((id, substitution)) = needs::target(&goal.kind, self.code, catalog) else {
                    self.missing(*proc);
                    return None;
                };
                let types = catalog[id].type_arguments(&substitution);
                let (callee, determinism) = self.callee(
                    id,
                    types.into_iter().map(|it| self.specialised(it)).collect(),
                    self.is_stub,
                );
                let modes =
                    catalog[id].proc.signature.params.iter().map(|param| param.mode).collect();
                (
                    callee,
                    determinism,
                    args,
                    modes,
                    needs::received_types(&catalog[id], &substitution),
                )
            }
            _ => return None,
        };
        let of_mode =
            |wanted| args.iter().zip(&modes).filter(|it| *it.1 == wanted).map(|it| *it.0).collect();
        let tokens = goal.tokens.as_deref();
        Some(Call {
            callee,
            determinism,
            inputs: of_mode(Mode::In),
            outputs: of_mode(Mode::Out),
            types,
            tokens,
        })
    }

    /// What a call of a procedure goes to, and that code's determinism. A stub's call of its own
    /// procedure `is_expanded` even if the procedure is memoised.
    fn callee(&mut self, id: ProcId, types: Types, is_expanded: bool) -> (Callee, Determinism) {
        let catalog = self.generator.catalog;
        let callee = &catalog[id];
        let has_code =
            callee.proc.code().is_some() && self.generator.own_c.replacing(callee).is_none();
        let target = if !is_expanded && (has_code || callee.proc.memoised) {
            self.specialise(id, &types)
        } else if callee.proc.body != ProcBody::Method {
            Callee::Expanded(id, types)
        } else if types.iter().all(|ty| ty.is_ground())
            && let Ok(instance) = catalog.instance(id, &types)
            && catalog[instance.proc].proc.body != ProcBody::Method
        {
            return self.callee(instance.proc, instance.types, false);
        } else {
            Callee::Closure(self.dispatch(id, &types))
        };
        (target, callee.determinism)
    }

    /// A type that is only compared, and that compares as a scalar does, gets a copy of the callee.
    fn specialise(&mut self, id: ProcId, types: &[Type]) -> Callee {
        let mut scalars = Vec::new();
        let mut passed = Vec::new();
        for (&ty, &need) in types.iter().zip(&self.generator.catalog[id].needs) {
            let scalar = self.generator.scalar(ty).filter(|_| !need.includes(Need::IDENTITY));
            scalars.push(scalar.map(Type::primitive));
            passed.extend(scalar.is_none().then(|| self.passed_type(ty, need)));
        }
        Callee::Function(Function { proc: id, scalars, is_memo_body: false }, passed)
    }

    /// The closure of the instance that serves a call of a method.
    fn dispatch(&mut self, method: ProcId, types: &[Type]) -> Value {
        let values: Vec<_> = types.iter().map(|&ty| self.type_value(ty)).collect();
        let words = elements(self.texts(&values));
        let table = self.generator.name(Item::Method(method));
        let choice = self.temporary(
            "choice",
            &format!("(Word) ct_dispatch(&{table}, {}, (Word[]){words})", types.len()),
        );
        let choice = format!("((const ct_choice *) {})", self.slot(choice));
        // Only a class with several parameters can have a functional dependency.
        for (at, ty) in types.iter().enumerate().filter(|_| types.len() > 1) {
            if let TypeKind::Var(var) = *ty.kind()
                && self.has_slot(var)
            {
                let given = self.slot(Slot::Type(var));
                self.set(Slot::Type(var), &format!("ct_refine({given}, {choice}->found[{at}])"));
            }
        }
        Value::Slot(self.temporary("instance", &format!("{choice}->closure")))
    }

    /// The arguments of a function, up to the places for the tokens that it gives.
    pub(super) fn leading_arguments(
        &mut self,
        function: &Function,
        types: &[Value],
        call: &Call<'_>,
    ) -> Vec<String> {
        let mut arguments = self.texts(types);
        arguments.extend(call.inputs.iter().map(|&input| self.read(input)));
        for at in 0..self.generator.catalog[function.proc].proc.takes.len() {
            let token = call
                .tokens
                .and_then(|it| *it.passed.get(at)?)
                .filter(|&it| self.known.is_bound(it));
            arguments.push(token.map_or("0".to_owned(), |token| self.slot(Slot::Token(token))));
        }
        arguments
    }

    /// The closure and its first inputs, as arguments. Stores the other inputs.
    pub(super) fn closure_arguments(&mut self, closure: &Value, call: &Call<'_>) -> String {
        let mut inputs: Vec<_> = call.inputs.iter().map(|&input| self.read(input)).collect();
        for (at, input) in inputs.iter().enumerate().skip(INPUTS_IN_REGISTERS) {
            self.emit(format_args!("ct_arguments[{at}] = {input};"));
        }
        inputs.resize(INPUTS_IN_REGISTERS, "0".to_owned());
        format!("{}, {}", self.text(closure), list(inputs))
    }

    /// The expression for a call that is not last, and what it returns. `next` is the continuation
    /// for a callee with several solutions.
    fn call_expression(&mut self, call: &Call<'_>, next: &str) -> (String, Returns) {
        let received = call.tokens.map_or(&[][..], |tokens| &tokens.received);
        received.iter().flatten().for_each(|&token| self.set(Slot::Token(token), "0"));
        let (function, types) = match &call.callee {
            Callee::Function(function, types) => (function, types),
            Callee::Closure(closure) => {
                let arguments = self.closure_arguments(closure, call);
                return match call.determinism.leaves_choice() {
                    true => (format!("ct_search({arguments}, {next})"), Returns::Solutions),
                    false => (format!("ct_call({arguments})"), Returns::LIKE_CLOSURE),
                };
            }
            Callee::Expanded(..) => unreachable!("an expanded call has no expression"),
        };
        let convention = self.generator.plan.convention(function, self.generator.catalog);
        let mut arguments = self.leading_arguments(function, types, call);
        for at in 0..self.generator.catalog[function.proc].proc.gives.len() {
            let token = received.get(at).copied().flatten();
            arguments
                .push(token.map_or("0".to_owned(), |it| {
                    format!("(Word) &{}", self.slot(Slot::Token(it)))
                }));
        }
        let is_search = convention.returns == Returns::Solutions;
        let next = match is_search && convention.postpones {
            true => {
                let slot = self.temporary("then", next);
                self.slot(slot)
            }
            false => next.to_owned(),
        };
        arguments.extend(is_search.then(|| next.clone()));
        let raw = format!(
            "{}({})",
            self.generator.name(Item::Function(function.clone())),
            list(arguments)
        );
        let settled = match (convention.postpones, is_search) {
            (false, _) => raw,
            (true, false) => format!("ct_settle({raw})"),
            (true, true) => format!("ct_settle_search({raw}, {next})"),
        };
        (settled, convention.returns)
    }

    /// A call of which only the first solution matters.
    fn plain_call(&mut self, call: &Call<'_>, fail: Target) {
        let (expression, returns) = self.call_expression(call, "(Word) &ct_first_solution");
        let results =
            self.take_results(&expression, returns, call.result_count(), call.determinism, fail);
        self.receive(call, results);
    }

    /// Emits a call and the test of its flag. Gives the expressions for its results, which hold until
    /// the next call or allocation.
    pub(super) fn take_results(
        &mut self,
        expression: &str,
        returns: Returns,
        count: usize,
        determinism: Determinism,
        fail: Target,
    ) -> Vec<String> {
        let (statement, flag, registers): (_, _, &[_]) = match returns {
            Returns::Nothing => (Some(""), None, &[]),
            Returns::Flag | Returns::Solutions => (None, Some(expression), &[]),
            Returns::Result => return vec![expression.to_owned()],
            Returns::FlagAndResult => {
                (Some("returned = "), Some("returned.first"), &["returned.second"])
            }
            Returns::TwoResults => {
                (Some("returned = "), None, &["returned.first", "returned.second"])
            }
        };
        statement.inspect(|start| self.emit(format_args!("{start}{expression};")));
        match flag {
            Some(flag) if determinism.can_fail() => self.jump_if(format_args!("!{flag}"), fail),
            Some(flag) => {
                let stop = self
                    .stop_statement(&format!("a call that is declared {determinism} has failed"));
                self.emit(format_args!("if (!{flag}) {{ {stop} }}"));
            }
            None => {}
        }
        result_texts(count, registers)
    }

    /// Binds what a call binds. Each expression is evaluated, since it may be the call itself.
    pub(super) fn receive(&mut self, call: &Call<'_>, results: Vec<String>) {
        let mut results = results.into_iter();
        for (&output, result) in call.outputs.iter().zip(&mut results) {
            let slot = self.bind(output);
            self.set(slot, &result);
        }
        for (var, result) in call.types.iter().zip(results) {
            match var.filter(|var| self.callee.local.contains(var)) {
                Some(var) => self.set(Slot::Type(var), &result),
                None => self.emit(format_args!("(void) ({result});")),
            }
        }
        let received = call.tokens.iter().flat_map(|tokens| &tokens.received).flatten();
        received.for_each(|&token| self.known.bind_token(token));
    }

    fn search_call(&mut self, call: &Call<'_>, next: &Next<'_, '_>, fail: Target) {
        let continuation = match self.hands_results_on(call, next) {
            true => self.slot(Slot::Next),
            false => self.continuation(
                call.result_count(),
                |body, results| body.receive(call, results),
                next,
            ),
        };
        let (expression, _) = self.call_expression(call, &continuation);
        self.search_on(&expression, fail);
    }
}
