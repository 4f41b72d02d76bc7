//! What the two threads share.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use lsp_server::{Connection, ErrorCode, Message, Notification, RequestId, Response};
use serde_json::Value;

use crate::analyser::Cancel;
use crate::documents::Document;
use crate::protocol::Range;

pub struct Shared<'c, C> {
    pub connection: &'c Connection,
    /// Whether the editor asks for the inlay hints again when it is told to.
    pub refreshes_hints: bool,
    pub state: Mutex<State<C>>,
    /// Wakes the worker.
    pub changed: Condvar,
}

#[derive(Default)]
pub struct State<C> {
    /// The document that was edited last comes last.
    pub documents: Vec<Document>,
    /// The files whose text the analyser has not been given yet.
    pub unsent: Vec<PathBuf>,
    /// The requests that have no answer yet. The worker may be busy with any of them.
    pub questions: VecDeque<Question>,
    /// When the rest of the project is to be brought up to date.
    pub update_due: Option<Instant>,
    pub running: Option<(Task, C)>,
    pub is_ending: bool,
}

/// What the worker is doing.
#[derive(Clone, PartialEq)]
pub enum Task {
    View,
    Answer(RequestId),
    Update,
}

#[derive(Clone)]
pub struct Question {
    pub id: RequestId,
    pub uri: String,
    pub range: Range,
    pub asks: Asks,
}

#[derive(Clone, Copy)]
pub enum Asks {
    Hints,
    Hover,
    Actions,
}

impl<C: Cancel> State<C> {
    pub fn document(&self, uri: &str) -> Option<&Document> {
        self.documents.iter().find(|document| document.uri == uri)
    }

    pub fn cancel_if(&self, test: impl FnOnce(&Task) -> bool) {
        self.running.as_ref().filter(|(task, _)| test(task)).inspect(|(_, cancel)| cancel.cancel());
    }

    /// The answer, if it needs no more than the document's view.
    pub fn quick_answer(&self, Question { uri, range, asks, .. }: &Question) -> Option<Value> {
        let Some(document) = self.document(uri) else { return Some(Value::Null) };
        let view = document.view.as_ref()?;
        match asks {
            Asks::Hints => {
                let hints = view.hints.iter().filter(|hint| hint.place.range().touches(*range));
                Some(hints.map(|hint| hint.to_json()).collect())
            }
            Asks::Hover => document.site_at(*range).is_none().then_some(Value::Null),
            Asks::Actions => {
                document.misses_in(*range).next().is_none().then_some(Value::Array(Vec::new()))
            }
        }
    }
}

impl<C> Shared<'_, C> {
    pub fn lock(&self) -> MutexGuard<'_, State<C>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// If the editor has gone, the reader finds that out.
    pub fn send(&self, message: impl Into<Message>) {
        _ = self.connection.sender.send(message.into());
    }

    pub fn refuse(&self, id: RequestId, code: ErrorCode, why: &str) {
        self.send(Response::new_err(id, code as i32, why.to_owned()));
    }

    pub fn publish(&self, Document { uri, version, view, .. }: &Document) {
        let diagnostics = view.iter().flat_map(|view| &view.diagnostics).map(|it| it.to_json(uri));
        let mut params =
            serde_json::json!({ "uri": uri, "diagnostics": Vec::from_iter(diagnostics) });
        if let Some(version) = version {
            params["version"] = (*version).into();
        }
        self.send(Notification::new("textDocument/publishDiagnostics".to_owned(), params));
    }
}
