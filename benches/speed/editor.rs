//! The table for the language server, with all of Mercury's compiler as its project.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::incremental::{EDIT_EVERY, FOLDERS, copy, edited, from_nothing, print_shares};
use crate::{Result, ctgc, sources};

/// Memory is read after these numbers of edits.
const FEW_EDITS: usize = 10;
const MANY_EDITS: usize = 1000;

struct Server {
    process: u32,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    version: u32,
}

impl Server {
    fn send(&mut self, mut message: Value) -> Result<()> {
        message["jsonrpc"] = "2.0".into();
        let text = message.to_string();
        Ok(self
            .input
            .write_all(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes())?)
    }

    /// Sends a document's text, and gives the seconds until its diagnostics come.
    fn time(&mut self, method: &str, uri: &str, text: &str) -> Result<f64> {
        self.version += 1;
        let mut params = json!({ "textDocument": { "uri": uri, "version": self.version } });
        match method {
            "didOpen" => params["textDocument"]["text"] = text.into(),
            _ => params["contentChanges"] = json!([{ "text": text }]),
        }
        let start = Instant::now();
        self.send(json!({ "method": format!("textDocument/{method}"), "params": params }))?;
        loop {
            let mut header = String::new();
            self.output.read_line(&mut header)?;
            let length = header
                .trim()
                .strip_prefix("Content-Length: ")
                .ok_or("the server has ended")?
                .parse()?;
            self.output.read_line(&mut String::new())?;
            let message: Value = serde_json::from_reader(self.output.by_ref().take(length))?;
            if message["params"]["version"] == self.version {
                return Ok(start.elapsed().as_secs_f64());
            }
        }
    }

    /// Waits until the server has stopped working, and gives its resident memory in MiB. This needs Linux.
    fn rest(&self) -> Result<f64> {
        let read = |name| fs::read_to_string(format!("/proc/{}/{name}", self.process));
        let ticks = || read("stat").map(|it| String::from_iter(it.split(' ').skip(13).take(2)));
        let mut before = String::new();
        while std::mem::replace(&mut before, ticks()?) != before {
            std::thread::sleep(Duration::from_millis(400));
        }
        let status = read("status")?;
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).ok_or("no VmRSS")?;
        Ok(line.trim().trim_end_matches(" kB").parse::<f64>()? / 1024.0)
    }
}

pub fn table(checkout: &Path, scratch: &Path) -> Result<()> {
    copy(checkout, scratch, FOLDERS)?;
    let cold = from_nothing(scratch)?.seconds;
    fs::write(
        scratch.join("ctgc.toml"),
        "paths = ['compiler']\ninclude = ['mdbcomp']\nstdlib = 'library'",
    )?;
    let mut child =
        ctgc(scratch, "lsp --jobs 2").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (input, output) = child.stdin.take().zip(child.stdout.take()).ok_or("no pipes")?;
    let mut server =
        Server { process: child.id(), input, output: BufReader::new(output), version: 0 };
    server.send(json!({ "id": 0, "method": "initialize", "params": {} }))?;

    let files = sources(&scratch.join("compiler"))?.into_iter().step_by(EDIT_EVERY).filter_map(
        |(name, text)| {
            let text = String::from_utf8(text).ok()?;
            Some((format!("file://{}/compiler/{name}", scratch.display()), [edited(&text)?, text]))
        },
    );
    let files: Vec<_> = files.collect();
    let mut times = Vec::new();
    let mut memory = Vec::new();
    let mut edits = 0;
    for (number, (uri, texts)) in files.iter().enumerate() {
        server.time("didOpen", uri, &texts[1])?;
        server.rest()?;
        // The first edit of each file is timed. The others undo and redo it, without a pause.
        for turn in 0..MANY_EDITS * (number + 1) / files.len() - edits {
            let seconds = server.time("didChange", uri, &texts[turn % 2])?;
            times.extend((turn == 0).then_some(seconds));
            edits += 1;
            if edits == FEW_EDITS || edits == MANY_EDITS {
                memory.push(server.rest()?);
            }
        }
        server.send(json!({ "method": "textDocument/didClose", "params": { "textDocument": { "uri": uri } } }))?;
    }
    drop(server);
    child.wait()?;
    print_shares(cold, &[], "an edit", times)?;
    println!(
        "\nMemory: {:.0} MiB after {FEW_EDITS} edits, and {:.0} MiB after {MANY_EDITS}",
        memory[0], memory[1]
    );
    Ok(())
}
