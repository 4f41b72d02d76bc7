//! Random nests of control constructs, run on the machine and by a plain reading of their meaning.
//!
//! The two must print the same numbers in the same order, so they agree on every solution that is
//! tried, on what failure undoes, and on the tokens that are bound at the end.

use std::fmt::Write;

use ctgc_machine::Options;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{program, run};

#[derive(Clone, Debug)]
enum Goal {
    Say(u8),
    /// Assigns the trailed mutable variable.
    Set(u8),
    SayMutable,
    /// Fails unless the mutable variable is this.
    Is(u8),
    Throw,
    /// Binds a token of its own, if it is in `main`.
    Take,
    Conj(Vec<Goal>),
    Disj(Vec<Goal>),
    If(Box<[Goal; 3]>),
    Not(Box<Goal>),
    Commit(Box<Goal>),
    Try(Box<[Goal; 4]>),
    /// Calls a procedure of this determinism that has this body.
    Call(&'static str, Box<Goal>),
}

fn goals() -> impl Strategy<Value = Goal> {
    let leaf = prop_oneof![
        8 => (10..100u8).prop_map(Goal::Say),
        4 => (0..2u8).prop_map(Goal::Set),
        3 => Just(Goal::SayMutable),
        5 => (0..2u8).prop_map(Goal::Is),
        1 => Just(Goal::Throw),
        5 => Just(Goal::Take),
    ];
    leaf.prop_recursive(5, 60, 3, |goal| {
        let several = || prop::collection::vec(goal.clone(), 0..4);
        let one = || goal.clone().prop_map(Box::new);
        prop_oneof![
            5 => several().prop_map(Goal::Conj),
            5 => several().prop_map(Goal::Disj),
            3 => prop::array::uniform3(goal.clone()).prop_map(|parts| Goal::If(parts.into())),
            1 => one().prop_map(Goal::Not),
            1 => one().prop_map(Goal::Commit),
            1 => prop::array::uniform4(goal.clone()).prop_map(|parts| Goal::Try(parts.into())),
            2 => one().prop_map(|body| Goal::Call("semidet", body)),
            2 => one().prop_map(|body| Goal::Call("nondet", body)),
        ]
    })
}

/// Writes goals as HLDS text.
#[derive(Default)]
struct Writer {
    procs: Vec<String>,
    vars: String,
    names: usize,
    tokens: usize,
    depth: usize,
}

impl Writer {
    fn var(&mut self, ty: &str) -> String {
        self.names += 1;
        write!(self.vars, ", V{}: {ty}", self.names).unwrap();
        format!("V{}", self.names)
    }

    fn all(&mut self, goals: &[Goal]) -> Vec<String> {
        goals.iter().map(|goal| self.goal(goal)).collect()
    }

    fn goal(&mut self, goal: &Goal) -> String {
        match goal {
            Goal::Say(n) => format!("({0} <= {n}, io.show({0}, IO))", self.var("int")),
            Goal::Set(n) => format!("({0} <= {n}, set({0}))", self.var("int")),
            Goal::SayMutable => format!("(get({0}), io.show({0}, IO))", self.var("int")),
            Goal::Is(n) => format!("(get({0}), {0} => {n})", self.var("int")),
            Goal::Throw => "exception.throw(IO)".to_owned(),
            Goal::Take if self.depth > 0 => "true".to_owned(),
            Goal::Take => {
                let cell = self.var("{io.state}");
                let field = self.var("io.state");
                self.tokens += 1;
                format!(
                    "({cell} <= {{IO}}, {cell} => {{{field}}}, reuse({cell}) as ${})",
                    self.tokens
                )
            }
            Goal::Conj(goals) if goals.is_empty() => "true".to_owned(),
            Goal::Disj(goals) if goals.is_empty() => "fail".to_owned(),
            Goal::Conj(goals) => format!("({})", self.all(goals).join(", ")),
            Goal::Disj(goals) => format!("({} ;)", self.all(goals).join(" ; ")),
            Goal::If(parts) => {
                let parts = self.all(&parts[..]);
                format!("(if {} then {} else {})", parts[0], parts[1], parts[2])
            }
            Goal::Not(goal) => format!("not({})", self.goal(goal)),
            Goal::Commit(goal) => format!("commit({})", self.goal(goal)),
            Goal::Try(parts) => {
                let [body, then, otherwise, handler] = &self.all(&parts[..])[..] else {
                    unreachable!()
                };
                let exception = self.var("univ.univ");
                format!("(try {body} then {then} else {otherwise} catch {exception} -> {handler})")
            }
            Goal::Call(determinism, body) => {
                let outer = std::mem::take(&mut self.vars);
                self.depth += 1;
                let body = self.goal(body);
                self.depth -= 1;
                let vars = std::mem::replace(&mut self.vars, outer);
                let name = self.procs.len();
                self.procs.push(format!(
                    ":- pred p{name}(in IO: io.state) is {determinism} vars V: int{vars} :- {body}."
                ));
                format!("p{name}(IO)")
            }
        }
    }

    /// A program that runs the goal to its first solution, and then builds in every token.
    fn program(mut self, goal: &Goal) -> String {
        let goal = self.goal(goal);
        let builds: String = (1..=self.tokens)
            .map(|token| format!(", {} <= {{IO}} in ${token}", self.var("{io.state}")))
            .collect();
        format!(
            ":- hlds 1.
            :- module main.
            :- import exception, io, univ.
            :- mutable state: int initially pred first/1 trailed.
            :- pred first(out Value: int) is det :- Value <= 0.
            :- pred get(out int) is det gets state.
            :- pred set(in int) is det sets state.
            {}
            :- pred main(in IO: io.state, out Done: io.state) is det vars V: int{} :-
                (if {goal} then true{builds} else true), Done := IO.",
            self.procs.join("\n"),
            self.vars
        )
    }
}

/// What failure undoes.
#[derive(Clone, Copy, Default)]
struct State {
    mutable: u8,
    tokens: u64,
}

/// Why the search for solutions ends early.
enum Stop {
    Found(State),
    Thrown,
}

type Next<'a> = &'a dyn Fn(State, &mut String) -> Result<(), Stop>;

fn first(goal: &Goal, state: State, out: &mut String) -> Result<Option<State>, Stop> {
    match solve(goal, state, out, &|state, _| Err(Stop::Found(state))) {
        Ok(()) => Ok(None),
        Err(Stop::Found(state)) => Ok(Some(state)),
        Err(Stop::Thrown) => Err(Stop::Thrown),
    }
}

fn solve_all(goals: &[Goal], state: State, out: &mut String, next: Next<'_>) -> Result<(), Stop> {
    let Some((goal, rest)) = goals.split_first() else { return next(state, out) };
    solve(goal, state, out, &|state, out| solve_all(rest, state, out, next))
}

/// Calls `next` on each solution.
fn solve(goal: &Goal, state: State, out: &mut String, next: Next<'_>) -> Result<(), Stop> {
    let mut say = |number: u8| {
        writeln!(out, "{number}").unwrap();
        next(state, out)
    };
    match goal {
        Goal::Say(number) => say(*number),
        Goal::SayMutable => say(state.mutable),
        Goal::Set(number) => next(State { mutable: *number, ..state }, out),
        Goal::Is(number) if *number == state.mutable => next(state, out),
        Goal::Is(_) => Ok(()),
        Goal::Throw => Err(Stop::Thrown),
        Goal::Take => next(State { tokens: state.tokens + 1, ..state }, out),
        Goal::Conj(goals) => solve_all(goals, state, out, next),
        Goal::Disj(goals) => goals.iter().try_for_each(|goal| solve(goal, state, out, next)),
        Goal::If(parts) => {
            let held = std::cell::Cell::new(false);
            solve(&parts[0], state, out, &|state, out| {
                held.set(true);
                solve(&parts[1], state, out, next)
            })?;
            if held.get() { Ok(()) } else { solve(&parts[2], state, out, next) }
        }
        Goal::Not(goal) => first(goal, state, out)?.map_or_else(|| next(state, out), |_| Ok(())),
        Goal::Commit(goal) => first(goal, state, out)?.map_or(Ok(()), |state| next(state, out)),
        Goal::Try(parts) => match first(&parts[0], state, out) {
            Ok(Some(state)) => solve(&parts[1], state, out, next),
            Ok(None) => solve(&parts[2], state, out, next),
            Err(_) => solve(&parts[3], state, out, next),
        },
        Goal::Call(determinism, body) => {
            let back = |after, out: &mut String| next(State { tokens: state.tokens, ..after }, out);
            match *determinism {
                "nondet" => solve(body, state, out, &back),
                _ => first(body, state, out)?.map_or(Ok(()), |after| back(after, out)),
            }
        }
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(1000) })]

    #[test]
    fn control_constructs_mean_what_they_say(goal in goals(), heap_limit in 512..1024usize) {
        let mut output = String::new();
        let (status, tokens) = match first(&goal, State::default(), &mut output) {
            Ok(state) => (0, state.map_or(0, |state| state.tokens)),
            Err(_) => (1, 0),
        };
        let text = Writer::default().program(&goal);
        let mut options = Options::default();
        // Small, so that the collector meets every kind of frame and choice point.
        options.heap_limit = heap_limit + 64 * text.matches("reuse").count();
        let run = run(&program("random.hlds", &text), &options);
        prop_assert_eq!(run.outcome.result, Ok(status), "{}", text);
        prop_assert_eq!(run.output, output, "{}", text);
        prop_assert_eq!(run.outcome.stats.cells_reused, tokens, "{}", text);
    }
}
