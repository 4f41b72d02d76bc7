//! Turns the end of a run into an [`Outcome`]: the status or the fault, and the counts.

use std::collections::BTreeMap;

use ctgc_hlds::Symbol;

use super::Machine;
use crate::code::Instr;
use crate::counts::WordCounts;
use crate::generic;
use crate::ids::Pc;
use crate::trap::{History, Result, Trap};
use crate::value::{Builder, Value};
use crate::{Fault, FaultKind, Outcome, ProfileLine, Site};

/// The status that a shell reports for a program that was ended by a closed pipe.
const CLOSED_PIPE: i32 = 141;

/// The most calls that a fault lists.
const MOST_CALLS: usize = 3;

impl Machine<'_, '_> {
    pub fn run(mut self) -> Outcome {
        let ended = match self.execute() {
            Ok(()) => Ok(self.runtime.world.exit_status as i32),
            Err(trap) => match *trap {
                Trap::Uncaught(exception) => self.report(exception).map(|()| 1),
                _ => Err(trap),
            },
        };
        let flushed = self.runtime.world.flush_all();
        let result =
            ended.and_then(|status| flushed.map(|()| status)).or_else(|trap| self.explain(*trap));

        let heap = &mut self.runtime.heap;
        let mut stats = heap.stats;
        if let Some(hindsight) = &mut heap.hindsight {
            hindsight.settle(|_| None, 0, &mut heap.words);
            stats.words_reusable_in_whole_run = Some(hindsight.whole_run.words_reusable());
            stats.words_reusable = Some(heap.words.iter().map(|words| words.reusable).sum());
        }
        stats.words_allocated = heap.words.iter().map(|words| words.allocated).sum();
        stats.words_reused = heap.words.iter().map(|words| words.reused).sum();
        let profile = if self.options.profile { self.profile() } else { Vec::new() };
        Outcome { result, stats, profile }
    }

    fn report(&mut self, exception: Value) -> Result<()> {
        let text = generic::exception_text(&mut self.runtime, exception)?;
        self.runtime.world.write_error(&format!("Uncaught Mercury exception:\n{text}\n"))
    }

    fn profile(&self) -> Vec<ProfileLine> {
        let mut lines = BTreeMap::<(Symbol, u32), WordCounts>::new();
        for (pc, words) in (0..).map(Pc).zip(&self.runtime.heap.words) {
            if words.allocated + words.reused > 0 {
                let Site { file, span, .. } = self.site(pc, "");
                let line = lines.entry((file, span.line)).or_default();
                line.allocated += words.allocated;
                line.reused += words.reused;
                line.lost += words.lost;
            }
        }
        let line = |((file, line), words): (_, WordCounts)| ProfileLine {
            file,
            line,
            words_allocated: words.allocated,
            words_reused: words.reused,
            words_lost: words.lost,
        };
        lines.into_iter().map(line).collect()
    }

    fn explain(&self, trap: Trap) -> std::result::Result<i32, Fault> {
        use FaultKind::{HeapCheck, Limit, Unsupported};
        let limit = |what, bytes| {
            format!("the program needs more than its {what} limit of {}", size(bytes))
        };
        let (kind, message, label, history) = match trap {
            Trap::ClosedPipe => return Ok(CLOSED_PIPE),
            Trap::Uncaught(_) => return Ok(1),
            Trap::StaleRead(history) => {
                let message = format!(
                    "a cell is read after it has been {}",
                    self.last_event(history, "overwritten")
                );
                (HeapCheck, message, "read here", self.history(history))
            }
            Trap::StaleFree(history) => {
                let message = format!(
                    "a cell is freed after it has been {}",
                    self.last_event(history, "overwritten")
                );
                (HeapCheck, message, "this free is too late", self.history(history))
            }
            Trap::SpentToken(history) => {
                let message = format!(
                    "a token is used after its cell has been {}",
                    self.last_event(history, "built in")
                );
                (HeapCheck, message, "used here", self.history(history))
            }
            Trap::NarrowCell { fields, width, allocator } => {
                let message = format!("a term of {fields} words is built in a cell of {width}");
                (HeapCheck, message, "built here", vec![self.builder(allocator, "allocated here")])
            }
            Trap::OtherTerm => {
                let message = "a term differs from the existing term that stands for it".to_owned();
                (HeapCheck, message, "built here", Vec::new())
            }
            Trap::Unsupported(message) => (Unsupported, message, "reached here", Vec::new()),
            Trap::IllTyped => {
                let message = "a value is not of the type that its use needs".to_owned();
                (Unsupported, message, "used here", Vec::new())
            }
            Trap::StackLimit => {
                (Limit, limit("stack", self.options.stack_limit), "ran out here", Vec::new())
            }
            Trap::HeapLimit => {
                (Limit, limit("heap", self.options.heap_limit), "ran out here", Vec::new())
            }
        };
        let mut sites = self.call_sites(label);
        sites.extend(history);
        Err(Fault { kind, message, sites })
    }

    /// Where the program is, and each call on the way there that crossed from one file to another.
    /// A fault inside the library is thus traced to the user's own code.
    fn call_sites(&self, label: &str) -> Vec<Site> {
        let calls = std::iter::successors(Some((self.runtime.at, self.frame)), |&(_, frame)| {
            self.stack.get(frame)?;
            self.caller(frame).map(|(_, call, frame)| (call, frame))
        });
        let mut sites: Vec<Site> = Vec::new();
        for (pc, _) in calls {
            let file = self.program.procedure_at(pc).file;
            if !file.is_empty() && sites.last().is_none_or(|last| last.file != file) {
                sites
                    .push(self.site(pc, if sites.is_empty() { label } else { "during this call" }));
            }
            if sites.len() > MOST_CALLS {
                break;
            }
        }
        sites
    }

    /// The word for what last happened to a cell: "freed", or else `otherwise`.
    fn last_event(&self, history: History, otherwise: &'static str) -> &'static str {
        match self.program.code[self.runtime.heap.instruction(history.overwriter).index()] {
            Instr::Free(_) => "freed",
            _ => otherwise,
        }
    }

    fn history(&self, history: History) -> Vec<Site> {
        let History { allocator, builder, overwriter, overwrites } = history;
        let mut sites = vec![match (overwrites, self.last_event(history, "overwritten")) {
            (1, last_event) => self.builder(overwriter, &format!("{last_event} here")),
            (_, "freed") => self.builder(overwriter, "overwritten, and later freed here"),
            _ => self.builder(overwriter, "overwritten more than once, last here"),
        }];
        let heap = &self.runtime.heap;
        if heap.instruction(builder) != heap.instruction(allocator) {
            sites.push(self.builder(builder, "the lost term was built here, in a reused cell"));
        }
        sites.push(self.builder(allocator, "allocated here"));
        sites
    }

    fn builder(&self, builder: Builder, label: &str) -> Site {
        self.site(self.runtime.heap.instruction(builder), label)
    }

    fn site(&self, pc: Pc, label: &str) -> Site {
        let file = self.program.procedure_at(pc).file;
        let span = self.program.spans[pc.index()];
        Site { label: label.to_owned(), file, span }
    }
}

/// A number of bytes, in the largest unit that divides it.
fn size(bytes: usize) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.into_iter().find(|unit| bytes > 0 && bytes.trailing_zeros() >= unit.0) {
        Some((shift, unit)) => format!("{} {unit}", bytes >> shift),
        None => format!("{bytes} bytes"),
    }
}
