//! Damaged files are refused with a position in the file, or else read as something that can be
//! validated and written again. Nothing panics.

use std::cell::Cell;

use ctgc_hlds::{Diagnostic, Document, json};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::{TOUR, assert_round_trips, faults, for_all, read_json, read_text};

const ODD_PIECES: [&str; 9] = ["4294967295", "-1", "#99", "\\", "\"", "'", "é", "\0", "1e999"];

/// Words, numbers, and each other character on its own.
fn pieces(source: &str) -> Vec<&str> {
    let bytes = source.as_bytes();
    let words = bytes.chunk_by(|a, b| {
        [a, b].iter().all(|c| c.is_ascii_alphanumeric() || **c == b'_' || !c.is_ascii())
    });
    words.map(|word| str::from_utf8(word).unwrap()).collect()
}

fn mutate(original: &str, read: fn(&str) -> Result<Document, Diagnostic>) {
    let original = pieces(original);
    let class = |piece: &str| {
        piece
            .bytes()
            .next()
            .map(|c| (c.is_ascii_digit(), c.is_ascii_uppercase(), c.is_ascii_lowercase()))
    };
    let places: Vec<_> = (0..original.len()).filter(|&i| !original[i].trim().is_empty()).collect();
    let invalid = Cell::new(0);
    for_all(3000, vec((0..8, any::<Index>(), any::<Index>()), 1..3), |edits| {
        let mut pieces = original.clone();
        for (edit, place, other) in edits {
            let place = *place.get(&places);
            // Swapping like for like tends to get past the reader, and so reaches the validator.
            let alike: Vec<_> =
                original.iter().filter(|piece| class(piece) == class(original[place])).collect();
            match edit {
                0 => pieces[place] = "",
                1 => pieces[place..].fill(""),
                2 => pieces[place] = ODD_PIECES[other.index(ODD_PIECES.len())],
                _ => pieces[place] = alike[other.index(alike.len())],
            }
        }
        let source = pieces.concat();
        let read = read(&source);
        let is_read = read.as_ref().map(|document| assert_round_trips(&document.modules)).is_ok();
        let faults = faults(read);
        invalid.set(invalid.get() + usize::from(is_read && !faults.is_empty()));
        for fault in faults {
            let lines = 1..=source.split('\n').count() as u32;
            prop_assert!(
                lines.contains(&fault.span.line) && !fault.message.contains('\n'),
                "{fault}"
            );
        }
        Ok(())
    });
    assert!(invalid.get() > 50, "only {} files tested the validator", invalid.get());
}

#[test]
fn damaged_text() {
    mutate(TOUR, read_text);
}

#[test]
fn damaged_json() {
    mutate(&json::write(&read_text(TOUR).unwrap().modules), read_json);
}
