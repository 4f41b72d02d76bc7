//! Reading and decoding files, and showing their lines in messages.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use ctgc_hlds::{Diagnostic, Severity, Span, Symbol};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use rustc_hash::FxHashMap;

use super::frontend::{self, Parsed};
use crate::support::system::read_input;

/// A message shows a source line only as far as this many characters.
const SHOWN_CHARS: usize = 4000;

/// The offset of one line in this many is kept, so finding a line passes over fewer lines than
/// this.
const LINES_PER_MARK: usize = 64;

/// What a file holds, by the ending of its name in either case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum FileKind {
    Mercury,
    HldsText,
    HldsJson,
    Summary,
}

impl FileKind {
    pub fn of(name: &str) -> Option<Self> {
        Self::split(name).map(|(_, kind)| kind)
    }

    /// Splits a file's name into its stem and the kind that its ending stands for.
    pub fn split(name: &str) -> Option<(&str, Self)> {
        let endings = [
            (".m", Self::Mercury),
            (".hlds", Self::HldsText),
            (".hlds.json", Self::HldsJson),
            (crate::summary::ENDING, Self::Summary),
        ];
        let lower = name.to_ascii_lowercase();
        let (ending, kind) = endings.into_iter().find(|(ending, _)| lower.ends_with(ending))?;
        Some((&name[..name.len() - ending.len()], kind))
    }
}

/// A file's text, and a warning if its encoding had to be guessed.
pub(super) struct Decoded {
    pub text: String,
    pub warning: Option<Diagnostic>,
}

/// The name that diagnostics give a file.
pub(super) fn name_of(path: &Path) -> Symbol {
    Symbol::new(&path.display().to_string())
}

pub(super) fn read(path: &Path) -> Result<Decoded, Diagnostic> {
    let refuse = |why: String| Diagnostic::error(name_of(path), Span::default(), why);
    match read_input(path) {
        Ok(bytes) if is_utf32(&bytes) => {
            Err(refuse("the file is in UTF-32; save it as UTF-8".into()))
        }
        Ok(bytes) => Ok(decode(name_of(path), bytes)),
        Err(error) if error.kind() == ErrorKind::FileTooLarge => Err(refuse(error.to_string())),
        Err(error) => Err(refuse(format!("cannot read the file: {error}"))),
    }
}

/// The text of the first `bytes` of a file.
pub(super) fn read_start(path: &Path, bytes: u64) -> Option<String> {
    let mut start = Vec::with_capacity(bytes as usize + 1);
    File::open(path).ok()?.take(bytes).read_to_end(&mut start).ok()?;
    Some(decode(Symbol::default(), start).text)
}

fn is_utf32(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..])
}

/// Decodes a file. It is UTF-16 if a byte-order mark, or a zero byte in its first character, says
/// so. Otherwise it is UTF-8, and any line that is not valid UTF-8 is taken for Latin-1. That guess
/// gets a warning unless it affects only a comment.
pub(super) fn decode(file: Symbol, mut bytes: Vec<u8>) -> Decoded {
    let wide = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(UTF_16BE),
        _ => None,
    };
    if let Some(encoding) = wide {
        let (text, _) = encoding.decode_with_bom_removal(&bytes);
        bytes = text.into_owned().into_bytes();
    } else if bytes.starts_with("\u{feff}".as_bytes()) {
        bytes.drain(..3);
    }
    end_lines_with_line_feeds(&mut bytes);
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return Decoded { text, warning: None },
        Err(error) => error.into_bytes(),
    };
    let mut decoded = Decoded { text: String::new(), warning: None };
    for (line, number) in bytes.split_inclusive(|&byte| byte == b'\n').zip(1..) {
        let text = str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode(line).0, Cow::Borrowed);
        let code = text.split('%').next().unwrap_or_default();
        let is_in_comment = code.is_ascii() && !code.contains(['"', '\'']);
        if text.as_bytes() != line && !is_in_comment {
            let message = "this line is not UTF-8, so it is read as Latin-1";
            let warning = Diagnostic::warning(file, Span::new(number, 1), message);
            decoded.warning.get_or_insert(warning.with_note("save the file as UTF-8"));
        }
        decoded.text.push_str(&text);
    }
    decoded
}

/// Turns lone carriage returns into line feeds, if most lines end in one. In any other file, a lone
/// carriage return is layout, or part of a string.
fn end_lines_with_line_feeds(bytes: &mut [u8]) {
    if !bytes.contains(&b'\r') {
        return;
    }
    let is_alone =
        |bytes: &[u8], at: usize| bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    let alone = (0..bytes.len()).filter(|&at| is_alone(bytes, at)).count();
    if alone > bytes.iter().filter(|&&byte| byte == b'\n').count() {
        for at in 0..bytes.len() {
            if is_alone(bytes, at) {
                bytes[at] = b'\n';
            }
        }
    }
}

/// Parses a module of the embedded library once, however many programs the process loads.
pub(super) fn parse_embedded(file: Symbol, text: &str) -> Parsed {
    static PARSED: Mutex<BTreeMap<Symbol, Parsed>> = Mutex::new(BTreeMap::new());
    let known = || PARSED.lock().unwrap_or_else(PoisonError::into_inner);
    let found = known().get(&file).cloned();
    found.unwrap_or_else(|| {
        let parsed = frontend::parse(file, text);
        known().entry(file).or_insert(parsed).clone()
    })
}

/// The text of each file that was read, by the name that diagnostics give it.
#[derive(Default)]
pub(crate) struct Sources(FxHashMap<Symbol, SourceText>);

struct SourceText {
    text: Cow<'static, str>,
    /// The offsets of the first line and of one in every [`LINES_PER_MARK`] after it.
    marks: OnceLock<Vec<usize>>,
}

impl SourceText {
    /// Lines are numbered from 1.
    fn line(&self, number: usize) -> Option<&str> {
        let marks = self.marks.get_or_init(|| {
            let later = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|end| end + 1);
            [0].into_iter().chain(later).step_by(LINES_PER_MARK).collect()
        });
        let index = number.checked_sub(1)?;
        self.text[*marks.get(index / LINES_PER_MARK)?..].lines().nth(index % LINES_PER_MARK)
    }
}

impl Sources {
    pub(crate) fn insert(&mut self, file: Symbol, text: Cow<'static, str>) {
        self.0.insert(file, SourceText { text, marks: OnceLock::new() });
    }

    pub(crate) fn get(&self, file: Symbol) -> Option<&str> {
        self.0.get(&file).map(|source| &*source.text)
    }

    /// The diagnostic's message with its position, its source line if that was read, and its notes.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let Diagnostic { file, span, message, notes, .. } = diagnostic;
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            _ => Level::NOTE,
        };
        let line_number = span.line as usize;
        let line = self.0.get(file).and_then(|source| source.line(line_number));
        let line = line.and_then(|line| shown_part(line, *span));
        let group = Group::with_title(level.primary_title(message));
        let group = match line {
            Some(line) => {
                let snippet = Snippet::source(line).line_start(line_number).path(file.as_str());
                group
                    .element(snippet.annotation(AnnotationKind::Primary.span(word_at(line, *span))))
            }
            None if line_number == 0 => group.element(Origin::path(file.as_str())),
            None => {
                let origin = Origin::path(file.as_str()).line(line_number);
                group.element(origin.char_column(span.column.max(1) as usize))
            }
        };
        let group = group.elements(notes.iter().map(|note| Level::NOTE.message(note)));
        Renderer::plain().render(&[group])
    }
}

/// The part of a line to show. Laying out a line takes many times its size in memory, so a very
/// long line is cut short. `None` if the span lies too far along the line to be shown.
fn shown_part(line: &str, span: Span) -> Option<&str> {
    let end = line.char_indices().nth(SHOWN_CHARS).map_or(line.len(), |(offset, _)| offset);
    (end == line.len() || span.column as usize <= SHOWN_CHARS / 2).then(|| &line[..end])
}

/// The bytes of the name, or else the one character, that starts at the span.
fn word_at(line: &str, span: Span) -> std::ops::Range<usize> {
    let column = span.column.saturating_sub(1) as usize;
    let start = line.char_indices().nth(column).map_or(line.len(), |(offset, _)| offset);
    let rest = &line[start..];
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    start..start + word.max(rest.chars().next().map_or(0, char::len_utf8))
}
