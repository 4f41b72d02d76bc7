//! Keeps control characters away from the terminal. Names, file names and source lines may hold
//! any, and a terminal would obey them.
//!
//! Each control character but the line feed and the tab is written as JSON writes it, as in
//! `\u001b`. So JSON that passes through keeps its meaning.

use std::io::{self, Write};

/// In UTF-8, the control characters U+0080 to U+009F are this byte and then their own number.
const C1_LEAD: u8 = 0xc2;

pub fn needs_escaping(text: &str) -> bool {
    text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t'))
}

fn may_start_control(byte: u8) -> bool {
    // Without branches, the compiler tests many bytes at once.
    (byte < b' ') & (byte != b'\n') & (byte != b'\t') | (byte == 0x7f) | (byte == C1_LEAD)
}

/// Passes UTF-8 on with its control characters escaped. A write may end inside a character.
pub struct Escaping<W> {
    out: W,
    /// Whether the last byte was [`C1_LEAD`], which waits for the byte after it.
    holds_lead: bool,
}

impl<W: Write> Escaping<W> {
    pub fn new(out: W) -> Self {
        Self { out, holds_lead: false }
    }
}

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let is_suspect = |found, &byte: &u8| found | may_start_control(byte);
        if !bytes.iter().fold(self.holds_lead, is_suspect) {
            return self.out.write(bytes);
        }
        let mut escaped = Vec::with_capacity(bytes.len());
        for &byte in bytes {
            match (std::mem::replace(&mut self.holds_lead, byte == C1_LEAD), byte) {
                (_, C1_LEAD) => {}
                (true, 0x80..=0x9f) => write!(escaped, "\\u{byte:04x}")?,
                (true, _) => escaped.extend([C1_LEAD, byte]),
                _ if may_start_control(byte) => write!(escaped, "\\u{byte:04x}")?,
                _ => escaped.push(byte),
            }
        }
        self.out.write_all(&escaped).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_result_does_not_depend_on_where_writes_end() {
        let text = "a\x1b[0m\u{9b}£\u{7f}\r\n\tÛ";
        for size in 1..=text.len() {
            let mut escaping = Escaping::new(Vec::new());
            text.as_bytes().chunks(size).for_each(|chunk| escaping.write_all(chunk).unwrap());
            assert_eq!(escaping.out, "a\\u001b[0m\\u009b£\\u007f\\u000d\n\tÛ".as_bytes());
        }
    }
}
