//! Answers one question, and analyses only what the answer needs.
//!
//! This follows Reps, "Solving demand versions of interprocedural analysis problems" (1994). A
//! question demands some procedures, and these demand the summaries of what they call. A call's
//! effect comes from its callee's summary, and a caller's context from the call that it makes, so
//! no path is followed that returns to another place than it was called from.
//!
//! ```
//! use ctgc::query::{Question, Verdict};
//!
//! let source = "
//!     :- module point.
//!     :- interface.
//!     :- type point ---> p(int, int).
//!     :- func flip(point) = point.
//!     :- func diagonal(int) = point.
//!     :- implementation.
//!     flip(p(X, Y)) = p(Y, X).
//!     diagonal(N) = flip(p(N, N)).
//! ";
//! let question = Question::call("point.m:9".parse()?);
//! let program = ctgc::Program::load_for(&ctgc::Inputs::new().text("point.m", source), &question)?;
//! let answer = program.query(&question, &ctgc::Options::default(), None)?;
//! assert_eq!(answer.calls[0].verdict, Verdict::Always);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod calls;
pub(crate) mod position;
mod scope;
mod states;
mod text;

use ctgc_hlds::{Body, ProcName};

pub use answer::{Answer, Call, Context, LiveNode, Parts, Refusal, State, Verdict, Why};
pub use position::Position;
use scope::QueryScope;

use super::naming::SourceMap;
use crate::analysis::{Options, Outcome, ProcId, Summaries, Summary};
use crate::load::Program;
use crate::load::focus::Focus;
use crate::load::link::LinkScope;
use crate::load::separate::Imports;
use crate::load::{Inputs, LoadError};
use crate::solve::schedule::{Prepared, Solved};
use crate::solve::{Analysis, Cache};
use crate::support::internal_error::{Stage, catch};
use crate::support::{Timings, Work};

/// What to ask of a program.
#[derive(Clone, Debug)]
pub struct Question {
    kind: QuestionKind,
    side: Side,
    entries: Vec<String>,
}

#[derive(Clone, Debug)]
enum QuestionKind {
    Live(Position),
    Aliases(Position),
    Parts(Position),
    Call(Position),
    Callers(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Before,
    After,
}

impl Question {
    fn new(kind: QuestionKind) -> Self {
        Self { kind, side: Side::Before, entries: Vec::new() }
    }

    /// What is live before the first goal at a position?
    pub fn live(at: Position) -> Self {
        Self::new(QuestionKind::Live(at))
    }

    /// What may be aliased before the first goal at a position?
    pub fn aliases(at: Position) -> Self {
        Self::new(QuestionKind::Aliases(at))
    }

    /// What are the forward use, the backward use and the aliases before the first goal at a
    /// position, each split into its local and its global part?
    pub fn parts(at: Position) -> Self {
        Self::new(QuestionKind::Parts(at))
    }

    /// Can the calls at a position go to a reuse version?
    pub fn call(at: Position) -> Self {
        Self::new(QuestionKind::Call(at))
    }

    /// Which calls in the named modules can go to a reuse version of `name`? The name is written
    /// `name/arity` or `module.name/arity`.
    pub fn callers(name: impl Into<String>) -> Self {
        Self::new(QuestionKind::Callers(name.into()))
    }

    /// Asks what is live or aliased after the last goal at the position instead.
    #[must_use]
    pub fn after(mut self) -> Self {
        self.side = Side::After;
        self
    }

    /// Asks what is live or aliased in each of the ways that calls from `name` lead to the
    /// position, with what the callers add. Without an entry, callers are taken to need only the
    /// outputs, and to share nothing.
    #[must_use]
    pub fn entry(mut self, name: impl Into<String>) -> Self {
        self.entries.push(name.into());
        self
    }

    /// The position of the code that the question is about, and the entries; `None` if that code
    /// may be anywhere.
    pub(crate) fn focus(&self) -> Option<(&Position, &[String])> {
        match &self.kind {
            QuestionKind::Live(at) | QuestionKind::Aliases(at) | QuestionKind::Parts(at) => {
                Some((at, &self.entries))
            }
            QuestionKind::Call(at) => Some((at, &[])),
            QuestionKind::Callers(_) => None,
        }
    }
}

/// A question that does not fit the program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum QueryError {
    /// The text is not a [`Position`].
    #[error("expected FILE:LINE or FILE:LINE:COLUMN, with numbers from 1")]
    BadPosition,
    /// No code that could be analysed has a goal at the position.
    #[error("line {} of {} has no goal that could be analysed", .0.line, .0.file)]
    NoGoal(Position),
    /// The file has fewer lines than the position asks for.
    #[error("{} has no line {}", .0.file, .0.line)]
    NoLine(Position),
    /// The file holds none of the named modules.
    #[error("no module could be read from {}", .0.file)]
    NoModule(Position),
    /// There are goals, but none is a call of a known procedure.
    #[error("line {} of {} has no call", .0.line, .0.file)]
    NoCall(Position),
    /// No predicate or function has this name.
    #[error("the program has no predicate or function `{0}`; write it as NAME/ARITY")]
    NoSuchName(String),
    /// A bug in ctgc has kept the question from being answered.
    #[error("{0}")]
    Internal(String),
}

impl Program {
    /// Like [`Program::load`], but translates only what [`Program::query`] needs for `question`.
    /// The other procedures are left out, and their faults go unseen.
    pub fn load_for(inputs: &Inputs, question: &Question) -> Result<Self, LoadError> {
        let focus =
            question.focus().map(|(at, entries)| Focus { file: &at.file, line: at.line, entries });
        let load = |scope| Self::load_with(inputs, Imports::FromSource, scope);
        if let Some(focus) = focus {
            let program = load(LinkScope::Focus(focus))?;
            if !program.has_swap_candidate() && !program.calls_stored_closure(focus.file) {
                return Ok(program);
            }
        }
        load(LinkScope::Whole)
    }

    /// Does work that answers one question. A panic is recorded, and fails the question.
    pub(crate) fn contain_question<T>(
        &self,
        at: Option<&Position>,
        work: impl FnOnce() -> Result<T, QueryError>,
    ) -> Result<T, QueryError> {
        catch(Stage::Wording, work).unwrap_or_else(|error| {
            let (file, line) = at.map_or(("", 0), |at| (&at.file, at.line));
            let warning = self.linked.internal_errors.record(
                &error,
                file.into(),
                ctgc_hlds::Span::new(line, 0),
            );
            Err(QueryError::Internal(warning.message))
        })
    }

    /// Answers a question, and keeps the work in `cache` for the next question. Loading with
    /// [`Program::load_for`] also spares translating what the question does not need.
    pub fn query(
        &self,
        question: &Question,
        options: &Options,
        cache: Option<&Cache>,
    ) -> Result<Answer, QueryError> {
        self.threads.install(|| {
            let mut prepared = Prepared::new(self, *options);
            let scope = QueryScope::new(question, self, &prepared.procs)?;
            let Solved { outcomes, work, cache_error, .. } = prepared.solve(scope.roots(), cache);
            let outcome = &|index: ProcId| outcomes[index].as_ref().expect("it was demanded");
            let source_map = &SourceMap::new(self, &prepared.procs);
            let answerer = Answerer { program: self, options, source_map, outcome };
            let answer = answerer.answer(question, &scope, work)?;
            Ok(Answer { timings: prepared.timings, cache_error, ..answer })
        })
    }
}

impl Analysis<'_> {
    /// Answers a question from the results of the whole program.
    pub fn query(&self, question: &Question) -> Result<Answer, QueryError> {
        let Self { program, options, procs, outcomes, .. } = self;
        program.threads.install(|| {
            let scope = QueryScope::new(question, program, procs)?.unrestricted(procs);
            let source_map = &SourceMap::new(program, procs);
            let answerer =
                Answerer { program, options, source_map, outcome: &|index| &outcomes[index] };
            answerer.answer(question, &scope, Work { procedures_analysed: 0 })
        })
    }
}

/// A program, as far as it has been analysed.
struct Answerer<'a> {
    program: &'a Program,
    options: &'a Options,
    source_map: &'a SourceMap<'a>,
    outcome: &'a dyn Fn(ProcId) -> &'a Outcome,
}

impl Answerer<'_> {
    fn answer(
        &self,
        question: &Question,
        scope: &QueryScope,
        work: Work,
    ) -> Result<Answer, QueryError> {
        // The goals were found in code, so only a panic in its analysis can have made it opaque.
        for &(index, _) in &scope.goals {
            if let Body::Opaque(reason) = &self.source_map.procs[index].body {
                return Err(QueryError::Internal(reason.clone()));
            }
        }
        let at = question.focus().map(|(position, _)| position);
        let (states, calls) = self.program.contain_question(at, || match question.kind {
            QuestionKind::Live(_) | QuestionKind::Aliases(_) | QuestionKind::Parts(_) => {
                Ok((self.states(question, scope), Vec::new()))
            }
            QuestionKind::Call(_) | QuestionKind::Callers(_) => Ok((Vec::new(), self.calls(scope))),
        })?;
        Ok(Answer {
            format: 1,
            states,
            calls,
            work,
            timings: Timings::default(),
            cache_error: None,
        })
    }

    fn outcome_of(&self, name: ProcName) -> &Outcome {
        (self.outcome)(self.source_map.procs.id_of(&name).expect("callees are linked"))
    }
}

impl Summaries for Answerer<'_> {
    fn summary(&self, name: ProcName) -> &Summary {
        &self.outcome_of(name).summary
    }
}
