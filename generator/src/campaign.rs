//! Tries a range of seeds on several threads, and shrinks what fails.

use std::fmt;
use std::num::NonZeroUsize;
use std::ops::{ControlFlow, Range};
use std::sync::{Mutex, mpsc};
use std::thread;

use crate::{Failure, Program, Sample, settings};

/// Evaluation nests as deeply as a program has goals on one path.
const STACK_BYTES: usize = 64 << 20;

/// The counts of a campaign so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// How many programs were tried.
    pub programs: u64,
    /// How many programs passed, and reused a cell in their own code.
    pub reusing: u64,
    /// How many programs failed.
    pub failed: u64,
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let share = 100.0 * self.reusing as f64 / self.programs.max(1) as f64;
        write!(
            f,
            "{} programs, {share:.1}% reused something, {} failed",
            self.programs, self.failed
        )
    }
}

/// A program that fails its trial.
#[derive(Clone, Debug)]
pub struct Finding<P = Program> {
    /// The seed that the program came from.
    pub seed: u64,
    /// The program.
    pub program: P,
    /// How the program fails.
    pub failure: Failure,
}

impl<P: Sample> Finding<P> {
    /// A small program with the same symptom at the same settings.
    #[must_use]
    pub fn shrink(self) -> Self {
        let Self { seed, program, mut failure } = self;
        let program = program.shrink(|smaller| match smaller.trial(failure.options.as_slice()) {
            Err(found) if (found.symptom, found.options) == (failure.symptom, failure.options) => {
                failure = found;
                true
            }
            _ => false,
        });
        Self { seed, program, failure }
    }
}

impl<P: Sample> fmt::Display for Finding<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "seed {}: {}\n\n{}", self.seed, self.failure, self.program)
    }
}

/// Tries the program of each seed. `watch` is called as each trial ends, and may stop the campaign.
pub fn campaign_of<P: Sample>(
    seeds: Range<u64>,
    jobs: NonZeroUsize,
    mut watch: impl FnMut(Tally, Option<Finding<P>>) -> ControlFlow<()>,
) -> Tally {
    let seeds = &Mutex::new(seeds);
    let next_seed = || seeds.lock().ok()?.next();
    let mut tally = Tally::default();
    thread::scope(|scope| {
        // Without a buffer, the workers wait while `watch` shrinks a finding.
        let (sender, receiver) = mpsc::sync_channel(0);
        for sender in vec![sender; jobs.get()] {
            let work = move || {
                while let Some(seed) = next_seed() {
                    let program = P::generate(seed);
                    let outcome = program.trial(&settings(seed));
                    if sender.send((seed, program, outcome)).is_err() {
                        break;
                    }
                }
            };
            let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            worker.expect("a thread can be started");
        }
        for (seed, program, outcome) in receiver {
            tally.programs += 1;
            tally.reusing += u64::from(matches!(outcome, Ok(1..)));
            tally.failed += u64::from(outcome.is_err());
            let finding = outcome.err().map(|failure| Finding { seed, program, failure });
            if watch(tally, finding).is_break() {
                break;
            }
        }
    });
    tally
}
