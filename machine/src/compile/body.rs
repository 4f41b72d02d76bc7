//! The state of one procedure's compilation: where its variables, tokens and types are.

use ctgc_hlds::{Code, Goal, GoalKind, Mode, Placement, TokenId, Type, TypeKind, TypeVar, VarId};
use rustc_hash::FxHashMap;

use super::assembler::Assembler;
use super::control::{Context, Solutions};
use super::{Compiler, flow, parallel, shape};
use crate::ConjunctOrder;
use crate::catalog::{Callee, Catalog};
use crate::code::{Event, Instr, Operand, Slot};
use crate::ids::Pc;
use crate::types;
use crate::value::Value;

#[derive(Clone, Copy, Default)]
struct Variable {
    /// A variable that only one goal binds, to a constant or to another variable, has no slot of
    /// its own.
    place: Option<Operand>,
    bindings: u32,
    is_read: bool,
}

pub struct BodyCompiler<'b, 'c, 'm> {
    pub compiler: &'b mut Compiler<'c, 'm>,
    pub callee: &'c Callee<'m>,
    pub code: &'m Code,
    /// The label to jump to when the whole procedure fails.
    pub failure: Pc,
    variables: Vec<Variable>,
    types: FxHashMap<TypeVar, Slot>,
    tokens: FxHashMap<TokenId, Slot>,
    /// The tokens whose slots are filled on every path to here, perhaps with the empty token.
    pub bound_tokens: Vec<TokenId>,
    /// Each token that the procedure gives, and the slot that holds the token's destination.
    pub destinations: Vec<(TokenId, Slot)>,
    /// The slot that holds the activation, if hindsight tracks this procedure.
    activation: Option<Slot>,
}

pub fn compile<'c, 'm>(compiler: &mut Compiler<'c, 'm>, callee: &'c Callee<'m>, code: &'m Code) {
    let head = |mode| {
        let params = code.head.iter().zip(&callee.proc.signature.params);
        params.filter(|(_, param)| param.mode == mode).map(|(&var, _)| var).collect::<Vec<_>>()
    };
    let inputs = head(Mode::In);
    let outputs = head(Mode::Out);
    let mut variables = count_uses(code, compiler.catalog);
    outputs.iter().for_each(|var| variables[var.index()].is_read = true);

    let asm = &mut compiler.asm;
    let mut types: FxHashMap<_, _> = callee.passed.iter().map(|&var| (var, asm.slot())).collect();
    inputs.iter().for_each(|var| variables[var.index()].place = Some(asm.slot().into()));
    for &var in &callee.local {
        let from = asm.constant(Value::Type(types::unknown()));
        types.insert(var, asm.compute(|to| Instr::Move { to, from }));
    }

    let constructs = |goal: &Goal| match &goal.kind {
        GoalKind::Construct { args, placement, .. } => {
            !args.is_empty() && !matches!(placement, Placement::Static | Placement::Elided)
        }
        _ => false,
    };
    let is_followed = compiler.heap.hindsight.is_some() && code.goal.walk().any(constructs);
    let activation = is_followed.then(|| asm.compute(Instr::Enter));

    let is_backward = compiler.conjunct_order == ConjunctOrder::Backward;
    let schedule = is_backward.then_some(parallel::backward as shape::Schedule);
    let shape = shape::of(code, compiler.catalog, &compiler.definitions.table, schedule);
    let (failure, solutions) = match callee.determinism.leaves_choice() {
        true => (Pc::BACKTRACK, Solutions::All),
        false => (Pc::FAIL, Solutions::First),
    };
    let (tokens, bound_tokens, destinations) = Default::default();
    let mut body = BodyCompiler {
        compiler,
        callee,
        code,
        failure,
        variables,
        types,
        tokens,
        bound_tokens,
        destinations,
        activation,
    };
    body.receive_tokens();
    body.goal(&shape, Context { fail: failure, solutions, outputs: Some(&outputs) });
    compiler.asm.finish(callee.file, callee.passed.len() + inputs.len());
}

/// Counts the goals that bind each variable, and finds the variables that are read.
fn count_uses(code: &Code, catalog: &Catalog<'_>) -> Vec<Variable> {
    let mut variables = vec![Variable::default(); code.vars.len()];
    for goal in code.goal.walk() {
        flow::each_var(goal, catalog, |var, mode| {
            let variable = &mut variables[var.index()];
            variable.bindings += u32::from(mode == Mode::Out);
            variable.is_read |= mode == Mode::In;
        });
    }
    variables
}

impl BodyCompiler<'_, '_, '_> {
    pub fn asm(&mut self) -> &mut Assembler {
        &mut self.compiler.asm
    }

    pub fn emit(&mut self, instr: Instr) {
        self.compiler.asm.emit(instr);
    }

    /// Emits a note that tells hindsight about the instruction just emitted.
    pub fn note(&mut self, event: Event, term: Operand, fields: usize) {
        if let (Some(activation), Ok(width @ 1..)) = (self.activation, u16::try_from(fields)) {
            self.emit(Instr::Note { event, activation, term, width });
        }
    }

    pub fn ty(&self, var: VarId) -> Type {
        self.code.var(var).ty
    }

    pub fn is_read(&self, var: VarId) -> bool {
        self.variables[var.index()].is_read
    }

    /// The operand that holds a bound variable. A variable that no goal has bound is read only by
    /// code that cannot be reached.
    pub fn read(&self, var: VarId) -> Operand {
        self.variables[var.index()].place.unwrap_or(Assembler::nothing())
    }

    pub fn read_all(&self, vars: &[VarId]) -> Box<[Operand]> {
        vars.iter().map(|&var| self.read(var)).collect()
    }

    /// The slot for a goal to bind a variable in.
    pub fn write(&mut self, var: VarId) -> Slot {
        let place = &mut self.variables[var.index()].place;
        let slot = place.and_then(Operand::slot).unwrap_or_else(|| self.compiler.asm.slot());
        *place = Some(slot.into());
        slot
    }

    /// Binds a variable to the value of an operand.
    pub fn assign(&mut self, var: VarId, from: Operand) {
        if self.variables[var.index()].bindings == 1 {
            self.variables[var.index()].place = Some(from);
        } else {
            let to = self.write(var);
            self.emit(Instr::Move { to, from });
        }
    }

    pub fn token(&mut self, token: TokenId) -> Slot {
        *self.tokens.entry(token).or_insert_with(|| self.compiler.asm.slot())
    }

    /// The slot of a type variable that the body binds, if its type is needed.
    pub fn local_type(&self, var: TypeVar) -> Option<Slot> {
        self.callee.local.contains(&var).then(|| self.types[&var])
    }

    /// Where the run-time type for `ty` is, once the code that this emits has run.
    pub fn read_type(&mut self, ty: Type) -> Operand {
        let slot = |var| Some((var, Operand::from(*self.types.get(&var)?)));
        let vars: Box<[_]> = types::variables([ty]).into_iter().filter_map(slot).collect();
        match (ty.kind(), &*vars) {
            (_, []) => {
                self.asm().constant(Value::Type(ty.replace_vars(&|_| Some(types::unknown()))))
            }
            (TypeKind::Var(_), [(_, slot)]) => *slot,
            _ => self.asm().compute(|to| Instr::MakeType { to, template: ty, vars }).into(),
        }
    }
}
