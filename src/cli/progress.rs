//! A progress bar on standard error, if that is a terminal and the work takes a while.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use ctgc::Progress;

/// Work that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);
const FRAME: Duration = Duration::from_millis(100);
const WIDTH: usize = 20;

/// Does `work`, which must print nothing. Until there is `progress`, the bar only shows that it
/// goes on.
pub fn during<T>(label: &str, progress: Option<Progress>, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|it| it == "dumb") {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    let draw = move || {
        let (start, mut wait, mut frames) = (Instant::now(), PATIENCE, 0);
        while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            let bar = bar(progress.as_ref().map(Progress::fraction).filter(|&it| it > 0.0), frames);
            _ = write!(io::stderr(), "\r{label} {bar} {} s", start.elapsed().as_secs());
            (wait, frames) = (FRAME, frames + 1);
        }
        if frames > 0 {
            _ = write!(io::stderr(), "\r{:1$}\r", "", label.len() + WIDTH + 20);
        }
    };
    std::thread::scope(|scope| {
        // Without a thread there is no bar, and no harm.
        _ = std::thread::Builder::new().spawn_scoped(scope, draw);
        let _until_the_work_ends = running;
        work()
    })
}

fn bar(fraction: Option<f64>, frame: usize) -> String {
    match fraction {
        Some(fraction) => {
            let done = "=".repeat((fraction * WIDTH as f64) as usize);
            format!("[{done:WIDTH$}] {:3}%", (fraction * 100.0) as u32)
        }
        None => {
            let steps = WIDTH - 3;
            let shuttle = " ".repeat((frame % (2 * steps)).abs_diff(steps)) + "<=>";
            format!("[{shuttle:WIDTH$}]     ")
        }
    }
}
