//! A progress bar on standard error, if that is a terminal and the work takes a while.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use ctgc::Progress;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner than this shows no bar.
const DELAY: Duration = Duration::from_millis(400);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);
/// The position of a full bar.
const FULL: u64 = 1000;

/// Runs `work`, which must print nothing, and clears the bar before returning. A spinner stands in
/// for the bar until `progress` has a fraction to show.
pub fn during<T>(label: &'static str, progress: Option<Progress>, work: impl FnOnce() -> T) -> T {
    watching(label, &|| progress.as_ref().map_or(0.0, Progress::fraction), work)
}

/// Like [`during`], for any work that can say what `fraction` of it is done.
pub fn watching<T>(
    label: &'static str,
    fraction: &(dyn Fn() -> f64 + Sync),
    work: impl FnOnce() -> T,
) -> T {
    let target = ProgressDrawTarget::stderr();
    if target.is_hidden() {
        return work();
    }
    let (running, ended) = mpsc::channel();
    std::thread::scope(|scope| {
        // If no thread can be had, the work goes on without a bar.
        _ = std::thread::Builder::new()
            .spawn_scoped(scope, move || draw(label, fraction, target, &ended));
        let _until_the_work_ends = running;
        work()
    })
}

/// Polls `fraction` until the sender of `ended` is dropped. The ticker that indicatif offers would
/// draw at once, with no delay.
fn draw(
    label: &'static str,
    fraction: &dyn Fn() -> f64,
    target: ProgressDrawTarget,
    ended: &Receiver<()>,
) {
    let is_running_after = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !is_running_after(DELAY) {
        return;
    }
    let style = |template| ProgressStyle::with_template(template).expect("the template is valid");
    let spinner = style("{prefix} {spinner} {elapsed}").tick_chars("|/-\\ ");
    let meter = style("{prefix} [{bar:20}] {percent:>3}% {elapsed}").progress_chars("= ");
    let bar = ProgressBar::with_draw_target(Some(FULL), target);
    let bar = bar.with_prefix(label).with_elapsed(DELAY);
    loop {
        let fraction = fraction();
        bar.set_style(if fraction > 0.0 { meter.clone() } else { spinner.clone() });
        bar.update(|state| state.set_pos((fraction * FULL as f64) as u64));
        if !is_running_after(REDRAW_INTERVAL) {
            return bar.finish_and_clear();
        }
    }
}
