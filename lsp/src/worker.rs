//! Does the analysis, one task at a time.
//!
//! The state is unlocked while the analyser runs. Every edit cancels the running task, so the result of a
//! task that has not been cancelled is of the present texts.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{MutexGuard, PoisonError};
use std::time::Instant;

use lsp_server::{ErrorCode, Request, Response};
use serde_json::Value;

use crate::analyser::{Analyser, Cancel, Diagnostic, Place, Severity, View};
use crate::documents::silencing;
use crate::protocol;
use crate::state::{Asks, Question, Shared, State, Task};

const BUG: &str = "ctgc has failed here; this is a bug, so please report it with this file";

/// Code actions are sought for this many of the misses in a range.
const MAX_MISSES_ADVISED: usize = 3;

type Locked<'s, A> = MutexGuard<'s, State<<A as Analyser>::Cancel>>;

struct Worker<'s, A: Analyser> {
    shared: &'s Shared<'s, A::Cancel>,
    analyser: A,
    requests_sent: i32,
}

enum Outcome<T> {
    Done(T),
    Cancelled,
    Panicked,
}

pub fn work<'s, A: Analyser>(shared: &'s Shared<'s, A::Cancel>, analyser: A) {
    let mut worker = Worker { shared, analyser, requests_sent: 0 };
    let mut state = shared.lock();
    while !state.is_ending {
        let unseen = state.documents.iter().rposition(|it| it.view.is_none());
        let outdated = state.documents.iter().rposition(|it| it.is_outdated);
        let is_ready = |it: &&Question| state.document(&it.uri).is_none_or(|it| it.view.is_some());
        let is_latest = unseen.is_some_and(|position| position + 1 == state.documents.len());
        let question = state.questions.iter().find(is_ready).filter(|_| !is_latest).cloned();
        let wait = state.update_due.map(|due| due.saturating_duration_since(Instant::now()));
        state = match (question, unseen.or(outdated), wait) {
            _ if !state.unsent.is_empty() => worker.send_text(state),
            (Some(question), ..) => worker.answer(state, &question),
            (_, Some(position), _) => worker.view(state, position),
            (.., Some(wait)) if wait.is_zero() => worker.update(state),
            (.., Some(wait)) => {
                shared.changed.wait_timeout(state, wait).unwrap_or_else(PoisonError::into_inner).0
            }
            (.., None) => shared.changed.wait(state).unwrap_or_else(PoisonError::into_inner),
        };
    }
    // The process is about to end, and freeing the analysis could take seconds.
    std::mem::forget(worker);
}

impl<'s, A: Analyser> Worker<'s, A> {
    fn run<T>(
        &mut self,
        mut state: Locked<'s, A>,
        task: Task,
        work: impl FnOnce(&mut A, &A::Cancel) -> T,
    ) -> (Locked<'s, A>, Outcome<T>) {
        let cancel = A::Cancel::default();
        state.running = Some((task, cancel.clone()));
        drop(state);
        let result = catch_unwind(AssertUnwindSafe(|| work(&mut self.analyser, &cancel)));
        let mut state = self.shared.lock();
        state.running = None;
        (
            state,
            if cancel.is_cancelled() {
                Outcome::Cancelled
            } else {
                result.map_or(Outcome::Panicked, Outcome::Done)
            },
        )
    }

    fn send_text(&mut self, mut state: Locked<'s, A>) -> Locked<'s, A> {
        let path = state.unsent.remove(0);
        let text = state.documents.iter().rfind(|it| it.path == path).map(|it| it.text.clone());
        self.run(state, Task::View, |analyser, _| analyser.set_text(&path, text.as_deref())).0
    }

    fn view(&mut self, state: Locked<'s, A>, position: usize) -> Locked<'s, A> {
        let path = state.documents[position].path.clone();
        let (mut state, outcome) =
            self.run(state, Task::View, |analyser, cancel| analyser.view(&path, cancel));
        let view = match outcome {
            Outcome::Done(view) => view.unwrap_or_default(),
            Outcome::Cancelled => return state,
            Outcome::Panicked => {
                let place =
                    Place { file: None, line: 1, column: 1, length: 0, text: String::new() };
                let bug = Diagnostic {
                    place,
                    severity: Severity::Warning,
                    message: BUG.to_owned(),
                    related: Vec::new(),
                };
                View { diagnostics: vec![bug], ..View::default() }
            }
        };
        let document = &mut state.documents[position];
        document.is_outdated = false;
        let has_new_diagnostics =
            document.view.as_ref().is_none_or(|old| old.diagnostics != view.diagnostics);
        let has_new_hints = document.view.as_ref().is_some_and(|old| old.hints != view.hints);
        document.view = Some(view);
        if has_new_diagnostics {
            self.shared.publish(document);
        }
        if has_new_hints && self.shared.refreshes_hints {
            self.requests_sent += 1;
            self.shared.send(Request::new(
                self.requests_sent.into(),
                "workspace/inlayHint/refresh".to_owned(),
                (),
            ));
        }
        state
    }

    fn answer(&mut self, state: Locked<'s, A>, question: &Question) -> Locked<'s, A> {
        let (mut state, outcome) = match state.quick_answer(question) {
            Some(answer) => (state, Outcome::Done(answer)),
            None => self.work_out(state, question),
        };
        let is_waiting = state.questions.iter().any(|other| other.id == question.id);
        match outcome {
            Outcome::Done(answer) if is_waiting => {
                self.shared.send(Response::new_ok(question.id.clone(), answer))
            }
            Outcome::Panicked if is_waiting => {
                self.shared.refuse(question.id.clone(), ErrorCode::InternalError, BUG)
            }
            // If an edit of another document has cancelled the work, the request gets another turn.
            _ => return state,
        }
        state.questions.retain(|other| other.id != question.id);
        state
    }

    /// Answers a question that has no quick answer.
    fn work_out(
        &mut self,
        state: Locked<'s, A>,
        Question { id, uri, range, asks }: &Question,
    ) -> (Locked<'s, A>, Outcome<Value>) {
        let task = Task::Answer(id.clone());
        let document = state.document(uri).expect("a closed document has a quick answer");
        let path = document.path.clone();
        if let Asks::Hover = asks {
            let site =
                document.site_at(*range).expect("any other position has a quick answer").clone();
            return self.run(state, task, |analyser, cancel| {
                let explanation = analyser.explain(&path, site.line, site.column, cancel);
                explanation.map_or(Value::Null, |it| protocol::hover(&it.text, site.range()))
            });
        }
        let misses = Vec::from_iter(document.misses_in(*range).take(MAX_MISSES_ADVISED).cloned());
        let (state, outcome) = self.run(state, task, |analyser, cancel| {
            let explain = |Diagnostic { place, .. }: &Diagnostic| {
                analyser.explain(&path, place.line, place.column, cancel)
            };
            Vec::from_iter(misses.iter().map(explain).map(|it| it.unwrap_or_default().fixes))
        });
        let outcome = match (outcome, state.document(uri)) {
            (Outcome::Done(fixes), Some(document)) => {
                let fixes = misses
                    .iter()
                    .zip(&fixes)
                    .flat_map(|(miss, fixes)| fixes.iter().map(move |it| (it, miss)));
                let silence = misses
                    .first()
                    .map(|miss| document.action(&silencing(&miss.place), miss, false));
                Outcome::Done(
                    fixes
                        .map(|(fix, miss)| document.action(fix, miss, true))
                        .chain(silence)
                        .collect(),
                )
            }
            (Outcome::Panicked, _) => Outcome::Panicked,
            _ => Outcome::Cancelled,
        };
        (state, outcome)
    }

    fn update(&mut self, mut state: Locked<'s, A>) -> Locked<'s, A> {
        state.update_due = None;
        let (mut state, outcome) = self.run(state, Task::Update, A::update);
        // A cancelled update may have finished all the same.
        if let Outcome::Done(true) | Outcome::Cancelled = outcome {
            state.documents.iter_mut().for_each(|document| document.is_outdated = true);
        }
        if let Outcome::Cancelled = outcome {
            state.update_due.get_or_insert_with(Instant::now);
        }
        state
    }
}
