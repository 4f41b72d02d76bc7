//! `ctgc lsp`, through its pipes and through Neovim; and the server with an analysis that fails or hangs.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ctgc_lsp::{
    Analyser, Cancel, Connection, Diagnostic, Ending, Explanation, Place, Severity, View,
};
use serde_json::{Value, json};

use crate::{LISTS, Ran, Scratch};

enum Link {
    Pipes(Child, BufReader<ChildStdout>),
    Memory(Connection),
}

struct Editor {
    link: Link,
    requests: i64,
}

fn uri(path: &Path) -> String {
    format!("file://{}", path.display()).replace(' ', "%20").replace('é', "%C3%A9")
}

impl Editor {
    fn start(scratch: &Scratch) -> Self {
        let mut command = scratch.command("lsp");
        let mut child =
            command.current_dir("/").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        Self::greet(Link::Pipes(child, output), json!({ "rootUri": uri(&scratch.path("")) }))
    }

    fn greet(link: Link, params: Value) -> Self {
        let mut editor = Self { link, requests: 0 };
        assert_eq!(
            editor.ask("initialize", params)["result"]["capabilities"]["hoverProvider"],
            true
        );
        editor.tell("initialized", json!({}));
        editor
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let text = message.to_string();
        match &mut self.link {
            Link::Pipes(child, _) => write!(
                child.stdin.as_ref().unwrap(),
                "Content-Length: {}\r\n\r\n{text}",
                text.len()
            )
            .unwrap(),
            Link::Memory(connection) => {
                connection.sender.send(serde_json::from_str(&text).unwrap()).unwrap()
            }
        }
    }

    /// The next message that passes the test.
    fn receive(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        let mut next = || match &mut self.link {
            Link::Memory(connection) => json!(connection.receiver.recv().unwrap()),
            Link::Pipes(_, output) => {
                let header = Vec::from_iter(
                    output.lines().map(Result::unwrap).take_while(|line| !line.is_empty()),
                );
                let length = header[0].strip_prefix("Content-Length: ").unwrap().parse().unwrap();
                serde_json::from_reader(output.take(length)).unwrap()
            }
        };
        std::iter::repeat_with(&mut next).find(test).unwrap()
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    fn begin(&mut self, method: &str, params: Value) -> i64 {
        self.requests += 1;
        self.send(json!({ "id": self.requests, "method": method, "params": params }));
        self.requests
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params);
        self.receive(|it| it["id"] == id)
    }

    /// Asks about some lines, or about the position where they start.
    fn ask_at(
        &mut self,
        method: &str,
        uri: &str,
        (line, character): (u32, u32),
        last: u32,
    ) -> Value {
        let range = json!({ "start": { "line": line, "character": character }, "end": { "line": last, "character": 999 } });
        let mut params = json!({ "textDocument": { "uri": uri } });
        match method {
            "hover" => params["position"] = range["start"].clone(),
            _ => params["range"] = range,
        }
        self.ask(&format!("textDocument/{method}"), params)
    }

    /// Version 1 opens the document.
    fn type_in(&mut self, uri: &str, version: u32, text: &str) {
        let method = if version == 1 { "textDocument/didOpen" } else { "textDocument/didChange" };
        self.tell(method, match version {
            1 => json!({ "textDocument": { "uri": uri, "version": 1, "text": text } }),
            _ => json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [{ "text": text }] }),
        });
    }

    fn diagnostics(&mut self, uri: &str, version: u32) -> Vec<Value> {
        let published =
            self.receive(|it| it["params"]["uri"] == uri && it["params"]["version"] == version);
        published["params"]["diagnostics"].as_array().unwrap().clone()
    }

    fn leave(mut self) {
        assert_eq!(self.ask("shutdown", Value::Null).get("error"), None);
        self.tell("exit", Value::Null);
        if let Link::Pipes(mut child, _) = self.link {
            assert!(child.wait().unwrap().success());
        }
    }
}

fn span(range: &Value) -> [u64; 3] {
    [&range["start"]["line"], &range["start"]["character"], &range["end"]["character"]]
        .map(|it| it.as_u64().unwrap())
}

#[test]
fn an_unsaved_file_gets_its_miss_hints_explanation_and_fix() {
    let scratch = Scratch::new(&[("é b/lists.m", ":- module lists.")]);
    let uri = &uri(&scratch.path("é b/lists.m"));
    let text = LISTS.replace(
        "    backwards(List, Once),",
        "    io.print(\"\u{1f600}\", !IO), backwards(List, Once),",
    );
    let mut editor = Editor::start(&scratch);
    editor.type_in(uri, 1, &text.replace('\n', "\r\n"));
    let [miss] = &editor.diagnostics(uri, 1)[..] else { panic!("one miss") };
    assert_eq!(miss["message"], "backwards/2 must copy, since List is still used at line 16");
    assert_eq!(span(&miss["range"]), [14, 25, 34]);
    assert_eq!(span(&miss["relatedInformation"][0]["location"]["range"]), [15, 18, 22]);
    let hover = editor.ask_at("hover", uri, (14, 27), 14)["result"].take();
    assert!(
        hover["contents"]["value"].as_str().unwrap().contains("(1) List is still used here"),
        "{hover}"
    );
    assert_eq!(editor.ask_at("hover", uri, (0, 3), 0)["result"], Value::Null);

    editor.type_in(uri, 2, &LISTS.replace('\n', "\r\n"));
    let hints = editor.ask_at("inlayHint", uri, (30, 0), 50)["result"].take();
    let labels =
        Vec::from_iter(hints.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap()));
    assert_eq!(labels, ["as join(di, in, out)", "overwrites Xs", "reuses Front"]);
    let actions = editor.ask_at("codeAction", uri, (14, 0), 14)["result"].take();
    let edit = |action: usize| &actions[action]["edit"]["changes"][uri][0];
    assert_eq!(edit(0)["newText"], "    io.write_line(List, !IO),\r\n    backwards(List, Once),");
    assert_eq!(
        (span(&edit(0)["range"]), &edit(0)["range"]["end"]["line"]),
        ([14, 0, 29], &json!(15))
    );
    assert_eq!(edit(1)["newText"], "    % ctgc: ignore\r\n    backwards(List, Once),");
    editor.type_in(
        uri,
        3,
        &LISTS.replace("    backwards(List, Once),", edit(1)["newText"].as_str().unwrap()),
    );
    assert_eq!(editor.diagnostics(uri, 3), [Value::Null; 0]);

    // A half-typed clause costs its own procedure.
    editor.type_in(uri, 4, &LISTS.replace("backwards(List, Once),", "backwards(List, ,"));
    let [error] = &editor.diagnostics(uri, 4)[..] else { panic!("one error") };
    assert_eq!((&error["severity"], span(&error["range"])[0]), (&json!(1), 14));
    assert_eq!(editor.ask_at("inlayHint", uri, (30, 0), 50)["result"], hints);
    editor.leave();
}

#[test]
fn an_edit_of_one_file_of_the_project_reaches_another() {
    let lower = ":- module lower.\n:- interface.\n:- pred two(int::in, {int, int}::out, {int, int}::out) is det.\n\
        :- implementation.\ntwo(N, A, B) :- A = {N, 1}, B = {N, 2}.\n";
    let upper = ":- module upper.\n:- implementation.\n:- import_module lower.\n\
        :- pred p(int::in, {int, int}::out, {int, int}::out) is det.\np(N, {Y, X}, B) :- two(N, {X, Y}, B).\n";
    let scratch = Scratch::new(&[
        ("p/lib/lower.m", lower),
        ("p/app/upper.m", upper),
        ("p/ctgc.toml", "paths = ['app', 'lib']"),
    ]);
    let [lower_uri, upper_uri] =
        &["p/lib/lower.m", "p/app/upper.m"].map(|it| uri(&scratch.path(it)));
    let mut editor = Editor::start(&scratch);
    editor.type_in(upper_uri, 1, upper);
    assert_eq!(editor.diagnostics(upper_uri, 1), [Value::Null; 0]);
    editor.type_in(lower_uri, 1, &lower.replace("{N, 2}", "A"));
    let misses = editor.diagnostics(upper_uri, 1);
    assert!(misses[0]["message"].as_str().unwrap().contains("may share with B"), "{misses:?}");
    // Closing a file discards its unsaved text.
    editor.tell("textDocument/didClose", json!({ "textDocument": { "uri": lower_uri } }));
    assert_eq!(editor.diagnostics(upper_uri, 1), [Value::Null; 0]);
    editor.leave();
}

#[derive(Clone, Default)]
struct Flag(Arc<AtomicBool>);

impl Cancel for Flag {
    fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Reports the text as a diagnostic. It panics or hangs where the text says so, and its update always hangs.
struct Unreliable(String);

impl Unreliable {
    fn act(&self, step: &str, cancel: &Flag) {
        assert!(self.0 != format!("{step} panics"));
        while (step == "update" || self.0 == format!("{step} hangs")) && !cancel.is_cancelled() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    }
}

impl Analyser for Unreliable {
    type Cancel = Flag;

    fn start(&mut self, _: Option<&Path>) {}

    fn set_text(&mut self, _: &Path, text: Option<&str>) {
        self.0 = text.unwrap_or_default().to_owned();
    }

    fn view(&mut self, _: &Path, cancel: &Flag) -> Option<View> {
        self.act("view", cancel);
        let place = Place { file: None, line: 1, column: 1, length: 4, text: self.0.clone() };
        let miss = Diagnostic {
            place: place.clone(),
            severity: Severity::Miss,
            message: self.0.clone(),
            related: Vec::new(),
        };
        Some(View { diagnostics: vec![miss], hints: Vec::new(), sites: vec![place] })
    }

    fn explain(&mut self, _: &Path, _: u32, _: u32, cancel: &Flag) -> Option<Explanation> {
        self.act("explain", cancel);
        Some(Explanation { text: self.0.clone(), fixes: Vec::new() })
    }

    fn update(&mut self, cancel: &Flag) -> bool {
        self.act("update", cancel);
        false
    }
}

#[test]
fn a_panic_costs_one_answer_and_stale_work_is_cancelled() {
    let (server, client) = Connection::memory();
    let serving =
        std::thread::spawn(move || ctgc_lsp::serve(&server, Unreliable(String::new()), 1 << 20));
    let mut editor = Editor::greet(Link::Memory(client), json!({}));
    let uri = "file:///a.m";
    let at_start =
        json!({ "textDocument": { "uri": uri }, "position": { "line": 0, "character": 0 } });
    editor.type_in(uri, 1, "view panics");
    assert!(editor.diagnostics(uri, 1)[0]["message"].as_str().unwrap().contains("this is a bug"));
    editor.type_in(uri, 2, "explain panics");
    assert_eq!(editor.ask("textDocument/hover", at_start.clone())["error"]["code"], -32603);

    editor.type_in(uri, 3, "view hangs");
    let stale = editor.begin("textDocument/hover", at_start.clone());
    editor.type_in(uri, 4, "explain hangs");
    assert_eq!(editor.receive(|it| it["id"] == stale)["error"]["code"], -32801);
    assert_eq!(editor.diagnostics(uri, 4)[0]["message"], "explain hangs");
    let unwanted = editor.begin("textDocument/hover", at_start.clone());
    editor.tell("$/cancelRequest", json!({ "id": unwanted }));
    assert_eq!(editor.receive(|it| it["id"] == unwanted)["error"]["code"], -32800);

    editor.type_in(uri, 5, "\u{1f600}b\r\nc");
    let range =
        json!({ "start": { "line": 0, "character": 2 }, "end": { "line": 1, "character": 0 } });
    let change = json!([{ "range": range, "text": "```" }]);
    editor.tell(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": uri, "version": 6 }, "contentChanges": change }),
    );
    assert_eq!(
        editor.ask("textDocument/hover", at_start)["result"]["contents"]["value"],
        "````text\n\u{1f600}```c\n````"
    );
    assert_eq!(editor.ask("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(editor.ask("textDocument/rename", json!({}))["error"]["code"], -32601);
    editor.leave();
    assert_eq!(serving.join().unwrap().unwrap(), Ending::Orderly);
}

#[test]
#[ignore = "needs Neovim; .ci/run installs it and runs this"]
fn neovim_shows_the_miss_and_applies_the_fix() {
    let manual = include_str!("../../docs/editors.md");
    let (setup, _) = manual.split_once("```lua\n").unwrap().1.split_once("```").unwrap();
    let files = [("setup.lua", setup), ("user.lua", include_str!("../neovim/user.lua"))];
    let scratch = Scratch::new(&files);
    scratch.write("lists.m", LISTS.replace('\n', "\r\n"));
    let own = Path::new(env!("CARGO_BIN_EXE_ctgc")).parent().unwrap().to_owned();
    let others = std::env::var_os("PATH").unwrap_or_default();
    let mut neovim = Command::new("nvim");
    neovim.env(
        "PATH",
        std::env::join_paths([own].into_iter().chain(std::env::split_paths(&others))).unwrap(),
    );
    neovim.env("XDG_CACHE_HOME", scratch.path("logs")).env("XDG_STATE_HOME", scratch.path("logs"));
    neovim.args([
        "--headless",
        "-n",
        "-i",
        "NONE",
        "-u",
        "setup.lua",
        "lists.m",
        "-c",
        "luafile user.lua",
    ]);
    let ran = Ran::of(scratch.isolate(&mut neovim).stdin(Stdio::null()));
    assert_eq!(ran.out, "all is well", "{}", ran.err);
    assert!(
        scratch
            .read("lists.m")
            .contains("io.write_line(List, !IO),\r\n    backwards(List, Once),\r\n")
    );
}
