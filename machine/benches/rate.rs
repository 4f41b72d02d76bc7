//! Prints how fast the machine builds cells: `cargo bench -p ctgc-machine`.

use std::io::{empty, sink};
use std::time::Instant;

use ctgc_hlds::{PredKind, PredName, text};
use ctgc_machine::{Options, Streams};

fn main() {
    let sources = [include_str!("../tests/prelude.hlds"), include_str!("reverse.hlds")];
    let read = |source| text::read("benchmark".into(), source).expect("it is valid").modules;
    let modules: Vec<_> = sources.into_iter().flat_map(read).collect();
    for name in ["nothing", "fresh", "in_place"] {
        let entry = PredName::new(PredKind::Pred, "main", name, 2).mode(0);
        let timed = |_| {
            let streams = Streams { input: &mut empty(), output: &mut sink(), error: &mut sink() };
            let start = Instant::now();
            let outcome = ctgc_machine::run(&modules, entry, &Options::default(), streams);
            assert_eq!(outcome.result, Ok(0));
            (start.elapsed(), outcome.stats)
        };
        let (time, stats) =
            (0..3).map(timed).min_by_key(|run| run.0).expect("there are three runs");
        let allocated = stats.words_allocated;
        let reused = stats.words_reused;
        let rate = (allocated + reused) as f64 / time.as_secs_f64() / 1e6;
        println!(
            "{name}: {allocated} words allocated, {reused} reused, {time:.2?}, {rate:.0} million words/s"
        );
    }
}
