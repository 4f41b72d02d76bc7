//! Gives a program as HLDS, with cast goals in place of its calls of `unsafe_type_cast`.
//!
//! Mercury source has no way to write such a goal between arbitrary types, but another compiler's
//! HLDS does, and the analysis has a rule of its own for it.

use ctgc::hlds::{Body, GoalKind, Module};
use ctgc::{Inputs, Program};

/// `None` if the program calls `unsafe_type_cast` nowhere.
pub fn as_goals(program: &Program) -> Option<Inputs> {
    let mut modules = program.plain_program();
    let replaced: usize = modules.iter_mut().map(replace_calls).sum();
    // A library's mutable that the program never reaches has no code for its first value.
    for Module { mutables, procs, .. } in &mut modules {
        mutables.retain(|mutable| procs.iter().any(|proc| proc.name == mutable.initial));
    }
    (replaced > 0).then(|| modules.into_iter().fold(Inputs::new(), Inputs::module))
}

/// Gives the number of calls replaced.
fn replace_calls(module: &mut Module) -> usize {
    let bodies = module.procs.iter_mut().filter_map(|proc| match &mut proc.body {
        Body::Code(code) => Some(&mut code.goal),
        _ => None,
    });
    let mut replaced = 0;
    for body in bodies {
        body.walk_mut(|goal| {
            if let GoalKind::Call { proc, args, .. } = &goal.kind
                && &*proc.pred().name == "unsafe_type_cast"
            {
                goal.kind = GoalKind::Cast { to: args[1], from: args[0] };
                replaced += 1;
            }
        });
    }
    replaced
}
