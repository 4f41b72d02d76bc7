//! The programs in `large/`: what fits within the limits, and what happens past them.

use ctgc_machine::{FaultKind, Options};

use crate::{Run, program, run, source};

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;

fn run_within(name: &str, stack_limit: usize, heap_limit: usize) -> Run {
    let mut options = Options::default();
    options.stack_limit = stack_limit;
    options.heap_limit = heap_limit;
    run(&program(name, &source(&format!("large/{name}"))), &options)
}

#[test]
fn terms_and_recursion_may_be_a_million_deep() {
    let defaults = Options::default();
    let run = run_within("deep_terms.hlds", defaults.stack_limit, defaults.heap_limit);
    assert_eq!(run.outcome.result, Ok(0));
    assert_eq!(run.output, format!("'='\n{}\n", "leaf".len() + 1_000_000 * "node(, 1)".len()));
    assert!(run.outcome.stats.collections > 0);
}

#[test]
fn last_calls_and_garbage_take_no_room() {
    let run = run_within("garbage.hlds", 8 * KIB, 16 * KIB);
    assert_eq!(run.outcome.result, Ok(0));
    assert_eq!(run.output, "[1, 2, 3]\n");
    let stats = run.outcome.stats;
    assert_eq!(stats.words_allocated, 6 + 4 * 20_000 * 20);
    assert_eq!(stats.array_words, 4 * 20_000 * 10);
    assert_eq!(stats.closure_words, 5 * 20_000 * 2);
}

#[test]
fn waiting_frames_keep_only_what_they_need() {
    let run = run_within("dead_variables.hlds", MIB, 16 * KIB);
    assert_eq!(run.outcome.result, Ok(0));
    assert_eq!(run.output, format!("{}\n", 1000 * 5050 + 999 * 1000 / 2));
}

#[test]
fn passing_a_limit_is_a_fault_with_a_place() {
    for (stack, heap, message) in [
        (MIB, 64 * MIB, "the program needs more than its stack limit of 1 MiB"),
        (512 * MIB, 1000 * KIB, "the program needs more than its heap limit of 1000 KiB"),
    ] {
        let fault = run_within("deep_terms.hlds", stack, heap).outcome.result.unwrap_err();
        assert_eq!(fault.kind, FaultKind::Limit);
        assert_eq!(fault.message, message);
        assert_eq!((&*fault.sites[0].file, fault.sites[0].span.line), ("deep_terms.hlds", 16));
    }
}
