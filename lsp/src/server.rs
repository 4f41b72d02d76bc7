//! Reads the editor's messages.

use std::io;
use std::sync::Condvar;
use std::time::{Duration, Instant};

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::{Value, json};

use crate::analyser::{Analyser, Cancel};
use crate::documents::Document;
use crate::protocol::{self, Change, DocumentParams};
use crate::state::{Asks, Question, Shared, State, Task};
use crate::worker;

/// The rest of the project waits for a pause in the typing that is this long.
const PAUSE: Duration = Duration::from_millis(300);

/// How the editor left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The editor asked the server to shut down.
    Orderly,
    /// The editor left without asking.
    Abrupt,
}

/// Serves an editor on standard input and output.
pub fn serve_stdio(analyser: impl Analyser, stack_bytes: usize) -> io::Result<Ending> {
    let (connection, threads) = Connection::stdio();
    let ending = serve(&connection, analyser, stack_bytes)?;
    drop(connection);
    threads.join().map(|()| ending)
}

/// Serves an editor until it leaves. The analyser runs on a thread with `stack_bytes` of stack.
pub fn serve<A: Analyser>(
    connection: &Connection,
    mut analyser: A,
    stack_bytes: usize,
) -> io::Result<Ending> {
    let Ok((id, params)) = connection.initialize_start() else { return Ok(Ending::Abrupt) };
    let root = [&params["workspaceFolders"][0]["uri"], &params["rootUri"]]
        .into_iter()
        .find_map(Value::as_str);
    analyser.start(root.and_then(protocol::path_of).as_deref());
    let shared = &Shared::<A::Cancel> {
        connection,
        refreshes_hints: params["capabilities"]["workspace"]["inlayHint"]["refreshSupport"] == true,
        state: Default::default(),
        changed: Condvar::new(),
    };
    let server = json!({ "name": "ctgc", "version": env!("CARGO_PKG_VERSION") });
    shared.send(Response::new_ok(
        id,
        json!({ "capabilities": protocol::capabilities(), "serverInfo": server }),
    ));
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(stack_bytes)
            .spawn_scoped(scope, move || worker::work(shared, analyser))?;
        let ending = shared.read();
        let mut state = shared.lock();
        state.is_ending = true;
        state.cancel_if(|_| true);
        shared.changed.notify_one();
        Ok(ending)
    })
}

impl<C: Cancel> Shared<'_, C> {
    fn read(&self) -> Ending {
        let mut ending = Ending::Abrupt;
        for message in &self.connection.receiver {
            let state = &mut self.lock();
            match message {
                Message::Notification(it) if it.method == "exit" => break,
                Message::Request(it) if ending == Ending::Orderly => {
                    self.refuse(it.id, ErrorCode::InvalidRequest, "the server has shut down");
                }
                Message::Request(it) if it.method == "shutdown" => {
                    self.withdraw(state, ErrorCode::RequestCanceled, |_| true);
                    self.send(Response::new_ok(it.id, ()));
                    ending = Ending::Orderly;
                }
                Message::Request(request) => self.ask(state, request),
                Message::Notification(notification) => _ = self.note(state, notification),
                Message::Response(_) => {}
            }
            self.changed.notify_one();
        }
        ending
    }

    fn ask(&self, state: &mut State<C>, Request { id, method, params }: Request) {
        let asks = match &*method {
            "textDocument/inlayHint" => Asks::Hints,
            "textDocument/hover" => Asks::Hover,
            "textDocument/codeAction" => Asks::Actions,
            _ => {
                return self.refuse(
                    id,
                    ErrorCode::MethodNotFound,
                    &format!("ctgc has no method {method}"),
                );
            }
        };
        let params = serde_json::from_value::<DocumentParams>(params).ok();
        let Some((range, params)) = params.and_then(|it| Some((it.range()?, it))) else {
            return self.refuse(
                id,
                ErrorCode::InvalidParams,
                "expected a document, and a position or a range",
            );
        };
        let question = Question { id, uri: params.text_document.uri, range, asks };
        match state.quick_answer(&question) {
            Some(answer) => self.send(Response::new_ok(question.id, answer)),
            None => {
                state.questions.push_back(question);
                state.cancel_if(|task| *task == Task::Update);
            }
        }
    }

    /// `None` for a notification that is of no use to the server.
    fn note(
        &self,
        state: &mut State<C>,
        Notification { method, params }: Notification,
    ) -> Option<()> {
        match &*method {
            "$/cancelRequest" => {
                let id: RequestId = serde_json::from_value(params.get("id")?.clone()).ok()?;
                state.cancel_if(|task| *task == Task::Answer(id.clone()));
                self.withdraw(state, ErrorCode::RequestCanceled, |question| question.id == id);
                return Some(());
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {}
            "textDocument/didOpen" | "textDocument/didChange" | "textDocument/didClose" => {
                let DocumentParams { text_document, content_changes, .. } =
                    serde_json::from_value(params).ok()?;
                let path = protocol::path_of(&text_document.uri)?;
                let position = state.documents.iter().position(|it| it.uri == text_document.uri);
                let mut document = match position {
                    Some(position) => state.documents.remove(position),
                    None => text_document
                        .text
                        .is_some()
                        .then(|| Document::new(text_document.uri, path.clone()))?,
                };
                self.withdraw(state, ErrorCode::ContentModified, |question| {
                    question.uri == document.uri
                });
                document.version = text_document.version;
                let whole = text_document.text.map(|text| Change { range: None, text });
                whole.into_iter().chain(content_changes).for_each(|change| document.apply(change));
                if method.ends_with("didClose") {
                    document.view = None;
                    self.publish(&document);
                } else {
                    state.documents.push(document);
                }
                state.unsent.retain(|other| *other != path);
                state.unsent.push(path);
                state.cancel_if(|_| true);
            }
            _ => return None,
        }
        state.update_due = Some(Instant::now() + PAUSE);
        Some(())
    }

    /// Answers some waiting requests with an error.
    fn withdraw(&self, state: &mut State<C>, code: ErrorCode, test: impl Fn(&Question) -> bool) {
        state.questions.retain(|question| {
            let is_withdrawn = test(question);
            if is_withdrawn {
                self.refuse(
                    question.id.clone(),
                    code,
                    "the answer is no longer wanted, or would be out of date",
                );
            }
            !is_withdrawn
        });
    }
}
