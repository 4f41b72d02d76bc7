//! Makes a failing program small.
//!
//! Each edit keeps types and determinisms right and makes the program smaller. An edit that leaves
//! a variable unbound, or that loses the failure, is undone.

use crate::program::{Action, Block, Goal, Pred, PredId, Program, Role, Term, Var};
use crate::types::{Type, Types};

impl Program {
    /// A program for which `fails` still holds, and which no one edit can make smaller.
    #[must_use]
    pub fn shrink(mut self, mut fails: impl FnMut(&Self) -> bool) -> Self {
        let mut next = 0;
        let mut progress = false;
        loop {
            let mut candidate = self.clone();
            if candidate.edit(&mut Countdown(next)).is_none() {
                if !std::mem::take(&mut progress) {
                    return self;
                }
                next = 0;
            } else if candidate.is_valid() && fails(&candidate) {
                self = candidate;
                progress = true;
            } else {
                next += 1;
            }
        }
    }

    /// Whether the program binds each variable before using it, and ends in time.
    fn is_valid(&self) -> bool {
        let bound = |pred: &Pred| binds_before_use(&pred.body, &mut pred.inputs.clone());
        self.preds.iter().all(bound) && self.predict().is_some()
    }

    /// Makes the edit that `count` ends on; `None` if there are fewer possible edits.
    fn edit(&mut self, count: &mut Countdown) -> Option<()> {
        if let Some(index) = (0..self.scenarios.len()).find(|_| count.due()) {
            self.scenarios.remove(index);
            return Some(());
        }
        let preds = self.reachable();
        for &PredId(id) in preds.iter().rev() {
            let Pred { signature, vars, body, .. } = &mut self.preds[id];
            if signature.module != 0 && !signature.role.is_in_class() && count.due() {
                signature.module = 0;
                return Some(());
            }
            if signature.role == Role::Memoised && count.due() {
                signature.role = Role::Ordinary;
                return Some(());
            }
            let mut editor = Editor { count, types: &self.types, vars };
            if editor.block(body, &signature.outputs, 0).is_some() {
                return Some(());
            }
        }
        preds.into_iter().find_map(|id| self.drop_argument(id, count))
    }

    /// Takes one argument, other than the fuel, out of a predicate and all its calls.
    fn drop_argument(&mut self, id: PredId, count: &mut Countdown) -> Option<()> {
        let Pred { signature, inputs, body, .. } = &mut self.preds[id.0];
        if signature.role.is_in_class() {
            return None;
        }
        // Without the input of type `T`, the outputs' types might be left open.
        let input = (1..inputs.len()).find(|&n| signature.inputs[n] != Type::Param && count.due());
        let output = (0..body.results.len()).find(|_| input.is_none() && count.due());
        if let Some(n) = input {
            signature.inputs.remove(n);
            inputs.remove(n);
        } else {
            let n = output?;
            signature.outputs.remove(n);
            body.results.remove(n);
        }
        let reachable = self.reachable();
        for (number, pred) in self.preds.iter_mut().enumerate() {
            if !reachable.contains(&PredId(number)) {
                pred.body = Block::default();
            }
            each_goal(&mut pred.body, &mut |goal| match &mut goal.action {
                Action::Call(callee, args) if *callee == id => {
                    input.map(|n| args.remove(n));
                    output.map(|n| goal.outputs.remove(n));
                }
                _ => {}
            });
        }
        Some(())
    }
}

/// Counts possible edits, and says when the wanted one is reached.
struct Countdown(usize);

impl Countdown {
    fn due(&mut self) -> bool {
        let due = self.0 == 0;
        self.0 = self.0.wrapping_sub(1);
        due
    }
}

/// Edits within one predicate.
struct Editor<'a> {
    count: &'a mut Countdown,
    types: &'a Types,
    vars: &'a [Type],
}

impl Editor<'_> {
    /// Makes an edit in a block whose results have the types `results`. The first `fixed` goals
    /// have to stay.
    fn block(&mut self, block: &mut Block, results: &[Type], fixed: usize) -> Option<()> {
        for (term, ty) in block.results.iter_mut().zip(results) {
            if self.term(term, ty).is_some() {
                return Some(());
            }
        }
        for index in (fixed..block.goals.len()).rev() {
            let goal = &mut block.goals[index];
            // What a condition binds is read outside its block, so this may leave a variable unbound.
            if let Action::Bind(Term::Var(original)) = goal.action
                && self.count.due()
            {
                let copy = block.goals.remove(index).outputs[0];
                rename(block, copy, original);
                return Some(());
            }
            if let Some(simpler) = self.replacements(goal).into_iter().find(|_| self.count.due()) {
                block.goals.splice(index..=index, simpler);
                return Some(());
            }
            if self.inside(goal).is_some() {
                return Some(());
            }
        }
        None
    }

    /// Simpler goals to stand in place of `goal`.
    fn replacements(&self, goal: &Goal) -> Vec<Vec<Goal>> {
        let bind = |(&var, term)| Goal { action: Action::Bind(term), outputs: vec![var] };
        let inline = |block: &Block, skipped: usize| {
            let results = goal.outputs.iter().zip(block.results.iter().cloned()).map(bind);
            block.goals[skipped..].iter().cloned().chain(results).collect()
        };
        let mut options = vec![Vec::new()];
        if !goal.outputs.is_empty() && !matches!(goal.action, Action::Bind(_)) {
            let simplest = |var| Some(bind((var, self.types.simplest(self.ty(var))?)));
            options.push(goal.outputs.iter().filter_map(simplest).collect());
        }
        match &goal.action {
            Action::If { then, otherwise, .. } => {
                options.extend([inline(then, 0), inline(otherwise, 0)])
            }
            Action::Try { then, handler, .. } => {
                options.extend([inline(then, 0), inline(handler, 0)])
            }
            Action::Switch(arms) => options.extend(arms.iter().map(|arm| inline(arm, 1))),
            Action::Parallel(conjuncts) => {
                options.push(conjuncts.iter().flat_map(|it| it.goals.iter().cloned()).collect());
            }
            Action::Commit(block)
                if block.goals.iter().all(|goal| matches!(goal.action, Action::Bind(_))) =>
            {
                options.push(inline(block, 0));
            }
            // Only the last disjunct is sure to fail no more than the whole may.
            Action::Or(arms) => options.extend(arms.last().map(|arm| inline(arm, 0))),
            Action::Call(_, args) if goal.outputs.len() == 1 => {
                let fits = |arg: &&Term| matches!(arg, Term::Var(v) if self.ty(v) == self.ty(&goal.outputs[0]));
                let pass_on = |arg: &Term| vec![bind((&goal.outputs[0], arg.clone()))];
                options.extend(args.iter().filter(fits).map(pass_on));
            }
            _ => {}
        }
        options
    }

    /// Makes an edit inside a goal.
    fn inside(&mut self, goal: &mut Goal) -> Option<()> {
        let mut results: Vec<_> = goal.outputs.iter().map(|var| self.ty(var).clone()).collect();
        match &mut goal.action {
            Action::Bind(term) => return self.term(term, &results[0]),
            Action::Solutions(_) => results = results[0].args().into_iter().cloned().collect(),
            Action::Or(arms) if arms.len() > 2 => {
                if let Some(index) = (0..arms.len() - 1).find(|_| self.count.due()) {
                    arms.remove(index);
                    return Some(());
                }
            }
            _ => {}
        }
        if matches!(goal.action, Action::Switch(_) | Action::Or(_) | Action::If { .. })
            && let Some(index) = (0..results.len()).find(|_| results.len() > 1 && self.count.due())
        {
            goal.outputs.remove(index);
            let branches = goal.action.blocks_mut().into_iter().filter(|b| !b.results.is_empty());
            branches.for_each(|branch| _ = branch.results.remove(index));
            return Some(());
        }
        let fixed = usize::from(matches!(goal.action, Action::Switch(_)));
        let blocks = goal.action.blocks_mut().into_iter();
        blocks.into_iter().find_map(|block| self.block(block, &results, fixed))
    }

    fn term(&mut self, term: &mut Term, ty: &Type) -> Option<()> {
        if let Some(simplest) = self.types.simplest(ty).filter(|simplest| simplest != term)
            && self.count.due()
        {
            *term = simplest;
            return Some(());
        }
        match (term, ty) {
            (Term::Build(functor, args), _) => {
                let constructors = self.types.constructors(ty);
                let types = constructors.get(functor.position())?;
                args.iter_mut().zip(types).find_map(|(arg, ty)| self.term(arg, ty))
            }
            (Term::Lambda(_, body), Type::Func(_, to)) => self.block(body, &[*to.clone()], 0),
            _ => None,
        }
    }

    fn ty(&self, var: &Var) -> &Type {
        &self.vars[var.0]
    }
}

/// Makes the block read `to` wherever it read `from`.
fn rename(block: &mut Block, from: Var, to: Var) {
    for Goal { action, .. } in &mut block.goals {
        action.operands_mut().into_iter().filter(|var| **var == from).for_each(|var| *var = to);
        action.terms_mut().into_iter().for_each(|term| rename_in_term(term, from, to));
        action.blocks_mut().into_iter().for_each(|block| rename(block, from, to));
    }
    block.results.iter_mut().for_each(|term| rename_in_term(term, from, to));
}

fn rename_in_term(term: &mut Term, from: Var, to: Var) {
    match term {
        Term::Var(var) | Term::Plus(var, _) if *var == from => *var = to,
        Term::Build(_, args) => args.iter_mut().for_each(|arg| rename_in_term(arg, from, to)),
        Term::Typed(term, _) => rename_in_term(term, from, to),
        Term::Lambda(_, body) => rename(body, from, to),
        _ => {}
    }
}

fn each_goal(block: &mut Block, visit: &mut impl FnMut(&mut Goal)) {
    let in_term = |term: &mut Term, visit: &mut _| {
        if let Term::Lambda(_, body) = term {
            each_goal(body, visit);
        }
    };
    for goal in &mut block.goals {
        visit(goal);
        goal.action.terms_mut().into_iter().for_each(|term| in_term(term, visit));
        goal.action.blocks_mut().into_iter().for_each(|block| each_goal(block, visit));
    }
    block.results.iter_mut().for_each(|term| in_term(term, visit));
}

/// Whether the block reads only variables that are in `scope` or that it has bound. Adds the
/// variables that it binds to `scope`.
fn binds_before_use(block: &Block, scope: &mut Vec<Var>) -> bool {
    for Goal { action, outputs } in &block.goals {
        // An edit inside a conjunct may have removed the goal that binds one of the outputs.
        if let Action::Parallel(conjuncts) = action {
            match conjuncts.iter().all(|conjunct| binds_before_use(conjunct, scope)) {
                true => continue,
                false => return false,
            }
        }
        let apart = |block, extra: &[Var]| binds_before_use(block, &mut [scope, extra].concat());
        let in_turn = |cond, then| {
            let mut scope = scope.clone();
            binds_before_use(cond, &mut scope) && binds_before_use(then, &mut scope)
        };
        let inside = match action {
            Action::If { cond, then, otherwise } => in_turn(cond, then) && apart(otherwise, &[]),
            Action::Try { cond, then, otherwise, caught, handler } => {
                in_turn(cond, then) && apart(otherwise, &[]) && apart(handler, &[*caught])
            }
            _ => action.blocks().into_iter().all(|block| apart(block, &[])),
        };
        let direct = action.operands().iter().all(|var| scope.contains(var));
        if !(inside && direct && action.terms().into_iter().all(|term| is_bound(term, scope))) {
            return false;
        }
        scope.extend(outputs);
    }
    block.results.iter().all(|term| is_bound(term, scope))
}

fn is_bound(term: &Term, scope: &[Var]) -> bool {
    match term {
        Term::Var(var) | Term::Plus(var, _) => scope.contains(var),
        Term::Int(_) => true,
        Term::Typed(term, _) => is_bound(term, scope),
        Term::Build(_, args) => args.iter().all(|arg| is_bound(arg, scope)),
        Term::Lambda(param, body) => binds_before_use(body, &mut [scope, &[*param]].concat()),
    }
}
