//! Damaged programs: there is no panic, and whatever is translated is valid.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::{sources, translate};

/// Words, and single other characters.
fn tokens(source: &str) -> Vec<&str> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let chunks = source.as_bytes().chunk_by(|a, b| (is_word(a) && is_word(b)) || !b.is_ascii());
    chunks.map(|chunk| std::str::from_utf8(chunk).unwrap()).collect()
}

#[test]
fn edits_to_valid_programs_give_diagnostics_or_valid_hlds() {
    let cases = std::env::var("CTGC_FUZZ_CASES").map_or(200, |cases| cases.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let programs = [sources("tests/programs"), sources("tests/errors")].concat();
    let edits = prop::collection::vec((any::<Index>(), any::<Index>(), 0..8), 1..5);
    let outcome = TestRunner::new(config).run(&(any::<Index>(), edits), |(program, edits)| {
        let mut tokens = tokens(&program.get(&programs).1);
        for (place, donor, kind) in edits {
            let place = place.index(tokens.len());
            // Most edits swap a word for one of its own kind, so that they get past the reader.
            let class =
                |token: &str| token.chars().next().map(|c| (c.is_uppercase(), c.is_lowercase()));
            let similar = tokens.iter().filter(|token| class(token) == class(tokens[place]));
            let similar: Vec<_> = similar.copied().collect();
            match kind {
                0 => _ = tokens.remove(place),
                1 => tokens.insert(place, *donor.get(&tokens)),
                _ if class(tokens[place]) == Some((false, false)) => {}
                _ => tokens[place] = similar[donor.index(similar.len())],
            }
        }
        let translation = translate(&tokens.concat());
        prop_assert!(translation.opaque().is_empty() || !translation.diagnostics.is_empty());
        Ok(())
    });
    outcome.unwrap();
}
