//! Works out what a program must print, from its tree and without ctgc.
//!
//! Evaluation weeds out the programs that run too long or build terms too large to print. It also
//! gives an independent answer, which shows up a fault that the runs with and without reuse have in
//! common.
//!
//! A goal is solved by calling a continuation for each of its solutions. As in Mercury, a goal
//! whose outputs nothing reads keeps only its first solution. Mercury also skips a retry that it can
//! prove to be fruitless, so a program that has an effect during a retry has more than one right output.

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::iter::once;
use std::rc::Rc;

use crate::program::{Action, Block, Goal, PredId, Program, Term, Var};
use crate::types::{Field, Functor, Type};

const MAX_STEPS: usize = 5_000;
const MAX_DEPTH: usize = 200;
/// The most constructors in a term, with a shared subterm counted each time that it occurs.
const MAX_TERM_SIZE: usize = 300;

/// What a program should print.
#[derive(Clone, Debug)]
pub struct Prediction {
    /// The output if every retry is made.
    pub output: String,
    /// Whether no other output would be right.
    pub is_certain: bool,
}

#[derive(Clone)]
enum Value<'p> {
    Int(i64),
    Term { functor: Functor, fields: Rc<[Value<'p>]>, size: usize },
    Closure { param: Var, body: &'p Block, frame: Rc<Frame<'p>> },
}

impl Value<'_> {
    fn size(&self) -> usize {
        if let Self::Term { size, .. } = self { *size } else { 0 }
    }

    fn int(&self) -> i64 {
        if let Self::Int(value) = self { *value } else { unreachable!("programs are well-typed") }
    }

    /// The fields, if this is a term with that functor.
    fn fields(&self, wanted: Functor) -> Option<Vec<Self>> {
        match self {
            Self::Term { functor, fields, .. } if *functor == wanted => Some(fields.to_vec()),
            _ => None,
        }
    }

    /// Whether the instance for `ty` is the one for this value.
    fn selects(&self, ty: &Type) -> bool {
        match (self, ty) {
            (Self::Term { functor: Functor::Named(ours, _), .. }, Type::Named(id, _)) => ours == id,
            (Self::Int(_), Type::Int) => true,
            _ => false,
        }
    }

    fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Term { functor, fields, .. }, Self::Term { functor: f, fields: others, .. }) => {
                let by_field = fields.iter().zip(others.iter()).map(|(x, y)| x.compare(y));
                let mut orders = once(functor.position().cmp(&f.position())).chain(by_field);
                orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
            }
            _ => self.int().cmp(&other.int()),
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::Term { functor, fields, .. } = self else { return self.int().fmt(f) };
        f.write_str(&functor.apply(&fields.iter().map(Self::to_string).collect::<Vec<_>>()))
    }
}

/// The variables of one call. Each is bound before it is read, so failure need not unbind any.
#[derive(Clone)]
struct Frame<'p> {
    values: Vec<Value<'p>>,
    /// Whether the clause reads each variable.
    read: &'p [bool],
}

impl<'p> Frame<'p> {
    fn bind(&mut self, vars: &[Var], values: impl IntoIterator<Item = Value<'p>>) {
        vars.iter().zip(values).for_each(|(var, value)| self.values[var.0] = value);
    }

    fn term(&self, term: &'p Term) -> Result<Value<'p>, Abort<'p>> {
        Ok(match term {
            Term::Var(var) => self.values[var.0].clone(),
            Term::Int(value) => Value::Int(*value),
            Term::Plus(var, amount) => Value::Int(self.values[var.0].int() + amount),
            Term::Build(functor, args) => build(*functor, self.terms(args)?)?,
            Term::Typed(term, _) => self.term(term)?,
            Term::Lambda(param, body) => {
                Value::Closure { param: *param, body, frame: Rc::new(self.clone()) }
            }
        })
    }

    fn terms(&self, terms: &'p [Term]) -> Result<Vec<Value<'p>>, Abort<'p>> {
        terms.iter().map(|term| self.term(term)).collect()
    }
}

fn build(functor: Functor, fields: Vec<Value<'_>>) -> Result<Value<'_>, Abort<'_>> {
    let size = 1 + fields.iter().map(Value::size).sum::<usize>();
    if size > MAX_TERM_SIZE {
        return Err(Abort::TooLarge);
    }
    Ok(Value::Term { functor, fields: fields.into(), size })
}

/// What ends an evaluation early.
enum Abort<'p> {
    Thrown(Value<'p>),
    TooLarge,
    /// A parallel conjunct has an effect, so the output would depend on the order of the conjuncts.
    Race,
}

/// What a continuation wants after a solution.
#[derive(Clone, Copy, PartialEq)]
enum AfterSolution {
    Retry,
    Stop,
}

type Flow<'p> = Result<AfterSolution, Abort<'p>>;
type Next<'n, 'p> = &'n mut dyn FnMut(&mut Evaluator<'p>, &mut Frame<'p>) -> Flow<'p>;

struct Evaluator<'p> {
    program: &'p Program,
    /// Which variables each predicate reads.
    reads: &'p [Vec<bool>],
    mutables: Vec<Value<'p>>,
    prediction: Prediction,
    /// How many of the enclosing disjunctions have had a solution already.
    retries: usize,
    is_in_parallel: bool,
    steps: usize,
    depth: usize,
}

impl Program {
    /// What the program prints, or `None` if it takes too long or has a race.
    pub fn predict(&self) -> Option<Prediction> {
        let reads: Vec<_> =
            self.preds.iter().map(|pred| pred.body.reads(pred.vars.len())).collect();
        let constants = Frame { values: Vec::new(), read: &[] };
        let mutables = self.mutables.iter().map(|(_, first)| constants.term(first).ok());
        let mutables = mutables.collect::<Option<_>>()?;
        let prediction = Prediction { output: String::new(), is_certain: true };
        let mut evaluator = Evaluator {
            program: self,
            reads: &reads,
            mutables,
            prediction,
            retries: 0,
            is_in_parallel: false,
            steps: 0,
            depth: 0,
        };
        for &(id, fuel) in &self.scenarios {
            let mut frame = evaluator.enter(id.0, vec![Value::Int(fuel)]);
            match evaluator.once(&self.preds[id.0].body.goals, &mut frame) {
                Ok(_) => {}
                Err(Abort::Thrown(value)) => evaluator.print(&value),
                Err(Abort::TooLarge | Abort::Race) => return None,
            }
        }
        Some(evaluator.prediction)
    }
}

impl<'p> Evaluator<'p> {
    fn print(&mut self, value: &Value<'p>) {
        writeln!(self.prediction.output, "{value}").expect("a string can be written to");
    }

    fn enter(&self, id: usize, args: Vec<Value<'p>>) -> Frame<'p> {
        let pred = &self.program.preds[id];
        let values = vec![Value::Int(0); pred.vars.len()];
        let mut frame = Frame { values, read: &self.reads[id] };
        frame.bind(&pred.inputs, args);
        frame
    }

    /// The predicate that a call runs: the callee itself, unless that is a method.
    fn dispatch(&self, callee: PredId, args: &[Value<'p>]) -> PredId {
        let fits = |id: &PredId| args[1].selects(&self.program.preds[id.0].signature.inputs[1]);
        self.program.instances(callee).find(fits).unwrap_or(callee)
    }

    /// Whether the goals have a solution. The frame is left with the first solution's bindings.
    fn once(&mut self, goals: &'p [Goal], frame: &mut Frame<'p>) -> Result<bool, Abort<'p>> {
        Ok(self.goals(goals, frame, &mut |_, _| Ok(AfterSolution::Stop))? == AfterSolution::Stop)
    }

    fn goals(&mut self, goals: &'p [Goal], frame: &mut Frame<'p>, next: Next<'_, 'p>) -> Flow<'p> {
        self.steps += 1;
        if self.steps > MAX_STEPS || self.depth > MAX_DEPTH {
            return Err(Abort::TooLarge);
        }
        let Some((goal, rest)) = goals.split_first() else { return next(self, frame) };
        self.depth += 1;
        // A switch with one arm is a plain conjunction, whose goals are pruned one by one.
        let is_conjunction = matches!(&goal.action, Action::Switch(arms) if arms.len() == 1);
        let flow = if is_conjunction || goal.outputs.iter().any(|var| frame.read[var.0]) {
            self.goal(goal, frame, &mut |evaluator, frame| evaluator.goals(rest, frame, next))
        } else {
            match self.goal(goal, frame, &mut |_, _| Ok(AfterSolution::Stop)) {
                Ok(AfterSolution::Stop) => self.goals(rest, frame, next),
                other => other,
            }
        };
        self.depth -= 1;
        flow
    }

    /// Solves a block, and binds `outputs` to its results.
    fn block(
        &mut self,
        block: &'p Block,
        outputs: &[Var],
        frame: &mut Frame<'p>,
        next: Next<'_, 'p>,
    ) -> Flow<'p> {
        self.goals(&block.goals, frame, &mut |evaluator, frame| {
            frame.bind(outputs, frame.terms(&block.results)?);
            next(evaluator, frame)
        })
    }

    fn goal(&mut self, goal: &'p Goal, frame: &mut Frame<'p>, next: Next<'_, 'p>) -> Flow<'p> {
        let outputs = &goal.outputs;
        match &goal.action {
            Action::Call(id, args) => {
                let args = frame.terms(args)?;
                let id = self.dispatch(*id, &args);
                let pred = &self.program.preds[id.0];
                let mut callee = self.enter(id.0, args);
                if pred.signature.determinism.can_retry() {
                    return self.goals(&pred.body.goals, &mut callee, &mut |evaluator, callee| {
                        frame.bind(outputs, callee.terms(&pred.body.results)?);
                        next(evaluator, frame)
                    });
                }
                if !self.once(&pred.body.goals, &mut callee)? {
                    return Ok(AfterSolution::Retry);
                }
                frame.bind(outputs, callee.terms(&pred.body.results)?);
                next(self, frame)
            }
            Action::Switch(arms) | Action::Or(arms) => {
                let outer = self.retries;
                let mut solved = false;
                for arm in arms {
                    self.retries += usize::from(solved);
                    let flow = self.block(arm, outputs, frame, &mut |evaluator, frame| {
                        solved = true;
                        next(evaluator, frame)
                    });
                    self.retries = outer;
                    if flow? == AfterSolution::Stop {
                        return Ok(AfterSolution::Stop);
                    }
                }
                Ok(AfterSolution::Retry)
            }
            Action::If { cond, then, otherwise } => {
                let read = then.reads(frame.values.len());
                let feeds = cond.goals.iter().flat_map(|goal| &goal.outputs).any(|var| read[var.0]);
                let mut outcome = None;
                self.goals(&cond.goals, frame, &mut |evaluator, frame| {
                    let wanted = *outcome.insert(evaluator.block(then, outputs, frame, next)?);
                    Ok(if feeds { wanted } else { AfterSolution::Stop })
                })?;
                outcome.map_or_else(|| self.block(otherwise, outputs, frame, next), Ok)
            }
            Action::Try { cond, then, otherwise, caught, handler } => {
                let branch = match self.once(&cond.goals, frame) {
                    Ok(true) => then,
                    Ok(false) => otherwise,
                    Err(Abort::Thrown(value)) => {
                        frame.values[caught.0] = value;
                        handler
                    }
                    Err(abort) => return Err(abort),
                };
                self.block(branch, outputs, frame, next)
            }
            action => match self.single(action, frame)? {
                Some(values) => {
                    frame.bind(outputs, values);
                    next(self, frame)
                }
                None => Ok(AfterSolution::Retry),
            },
        }
    }

    /// The outputs of an action that has at most one solution.
    fn single(
        &mut self,
        action: &'p Action,
        frame: &mut Frame<'p>,
    ) -> Result<Option<Vec<Value<'p>>>, Abort<'p>> {
        let has_effect = matches!(action, Action::Print(_) | Action::Store(..) | Action::Throw(_));
        self.prediction.is_certain &= !has_effect || self.retries == 0;
        if has_effect && self.is_in_parallel {
            return Err(Abort::Race);
        }
        let test = |holds: bool| holds.then(Vec::new);
        let value = |var: &Var| &frame.values[var.0];
        Ok(match action {
            Action::Bind(term) => Some(vec![frame.term(term)?]),
            Action::Match(var, functor) => value(var).fields(*functor),
            Action::Get(var, Field(functor, place)) => {
                value(var).fields(*functor).map(|fields| vec![fields[*place].clone()])
            }
            Action::Set(var, Field(functor, place), term) => {
                let Some(mut fields) = value(var).fields(*functor) else { return Ok(None) };
                fields[*place] = frame.term(term)?;
                Some(vec![build(*functor, fields)?])
            }
            Action::Odd(var) => test(value(var).int() & 1 == 1),
            Action::Positive(var) => test(value(var).int() > 0),
            Action::Equal(left, right) => test(value(left).compare(value(right)).is_eq()),
            Action::Length(var) => Some(vec![Value::Int(value(var).to_string().len() as i64)]),
            Action::Parallel(conjuncts) => {
                let outer = std::mem::replace(&mut self.is_in_parallel, true);
                for conjunct in conjuncts {
                    self.once(&conjunct.goals, frame)?;
                }
                self.is_in_parallel = outer;
                // The conjuncts have bound the outputs themselves.
                test(true)
            }
            Action::Apply(closure, arg) => {
                let Value::Closure { param, body, frame: captured } = value(closure) else {
                    unreachable!("programs are well-typed")
                };
                let mut inner = Frame::clone(captured);
                inner.values[param.0] = frame.term(arg)?;
                self.results(body, &mut inner)?
            }
            Action::Throw(term) => return Err(Abort::Thrown(frame.term(term)?)),
            Action::Store(mutable, term) => {
                self.mutables[*mutable] = frame.term(term)?;
                test(true)
            }
            Action::Load(mutable) => Some(vec![self.mutables[*mutable].clone()]),
            Action::Print(var) => {
                self.print(value(var));
                test(true)
            }
            Action::Not(block) => test(!self.once(&block.goals, frame)?),
            Action::Commit(block) => self.results(block, frame)?,
            Action::Solutions(block) => Some(vec![self.solutions(block, frame)?]),
            _ => unreachable!("`goal` solves the actions that may have several solutions"),
        })
    }

    fn results(
        &mut self,
        block: &'p Block,
        frame: &mut Frame<'p>,
    ) -> Result<Option<Vec<Value<'p>>>, Abort<'p>> {
        self.once(&block.goals, frame)?.then(|| frame.terms(&block.results)).transpose()
    }

    fn solutions(
        &mut self,
        block: &'p Block,
        frame: &mut Frame<'p>,
    ) -> Result<Value<'p>, Abort<'p>> {
        let mut found = Vec::new();
        self.goals(&block.goals, frame, &mut |_, frame| {
            found.extend(frame.terms(&block.results)?);
            Ok(AfterSolution::Retry)
        })?;
        found.sort_by(Value::compare);
        found.dedup_by(|x, y| x.compare(y).is_eq());
        let nil = build(Functor::NIL, Vec::new())?;
        found.into_iter().rev().try_fold(nil, |tail, head| build(Functor::CONS, vec![head, tail]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::{Determinism, Pred, Role, Signature};

    /// `not ( T = {N}, ( T = {_}, ( X = 0 ; X = 1 ), print(X) ), odd(N) )`, for an even N.
    #[test]
    fn a_choice_in_a_switch_of_one_arm_is_retried() {
        let [fuel, tuple, field, choice] = [0, 1, 2, 3].map(Var);
        let tuple_type = Type::Tuple(vec![Type::Int]);
        let functor = Functor::of(&tuple_type, 0);
        let goal = |action, outputs: &[Var]| Goal { action, outputs: outputs.to_vec() };
        let block = |goals| Block { goals, results: Vec::new() };
        let disjunct = |value| Block { goals: Vec::new(), results: vec![Term::Int(value)] };
        let arm = block(vec![
            goal(Action::Match(tuple, functor), &[field]),
            goal(Action::Or(vec![disjunct(0), disjunct(1)]), &[choice]),
            goal(Action::Print(choice), &[]),
        ]);
        let negated = block(vec![
            goal(Action::Bind(Term::Build(functor, vec![Term::Var(fuel)])), &[tuple]),
            goal(Action::Switch(vec![arm]), &[]),
            goal(Action::Odd(fuel), &[]),
        ]);
        let scenario = Pred {
            signature: Signature {
                inputs: vec![Type::Int],
                outputs: Vec::new(),
                determinism: Determinism::Det,
                role: Role::Scenario,
                module: 0,
            },
            vars: vec![Type::Int, tuple_type, Type::Int, Type::Int],
            inputs: vec![fuel],
            body: block(vec![goal(Action::Not(negated), &[])]),
        };
        let scenarios = vec![(PredId(0), 2)];
        let program = Program { preds: vec![scenario], scenarios, ..Program::generate(0) };
        assert_eq!(program.predict().unwrap().output, "0\n1\n");
    }
}
