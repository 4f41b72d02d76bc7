//! Reading and decoding files, and showing their lines in messages.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use ctgc_hlds::{Diagnostic, Severity, Span, Symbol};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use rustc_hash::FxHashMap;

use super::frontend::{self, Parsed};

/// Larger files are refused.
const MAX_FILE_BYTES: u64 = 1 << 30;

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
        let endings = [
            (".m", Self::Mercury),
            (".hlds", Self::HldsText),
            (".hlds.json", Self::HldsJson),
            (crate::summary_file::ENDING, Self::Summary),
        ];
        let name = name.to_ascii_lowercase();
        endings.into_iter().find(|(ending, _)| name.ends_with(ending)).map(|(_, kind)| kind)
    }
}

/// A file's text, and a warning if its encoding had to be guessed.
pub(super) struct Decoded {
    pub text: String,
    pub warning: Option<Diagnostic>,
}

pub(super) fn name_of(path: &Path) -> Symbol {
    Symbol::new(&path.display().to_string())
}

pub(super) fn read(path: &Path) -> Result<Decoded, Diagnostic> {
    let refuse = |why: String| Diagnostic::error(name_of(path), Span::default(), why);
    match read_bytes(path, MAX_FILE_BYTES + 1) {
        Ok(bytes) if is_utf32(&bytes) => {
            Err(refuse("the file is in UTF-32; save it as UTF-8".into()))
        }
        Ok(bytes) if bytes.len() as u64 <= MAX_FILE_BYTES => Ok(decode(name_of(path), bytes)),
        Ok(_) => Err(refuse(format!("the file is larger than {} MiB", MAX_FILE_BYTES >> 20))),
        Err(error) => Err(refuse(format!("cannot read the file: {error}"))),
    }
}

/// The text of the first `bytes` of a file.
pub(super) fn read_start(path: &Path, bytes: u64) -> Option<String> {
    read_bytes(path, bytes).ok().map(|bytes| decode(Symbol::default(), bytes).text)
}

fn is_utf32(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..])
}

fn read_bytes(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(most) as usize + 1);
    file.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A byte-order mark decides, or else the zero byte of a first character in UTF-16. Otherwise the
/// text is UTF-8, and any line that is not is taken for Latin-1, which can change the program only
/// outside comments.
fn decode(file: Symbol, mut bytes: Vec<u8>) -> Decoded {
    let wide = match bytes[..] {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(UTF_16BE),
        _ => None,
    };
    if let Some(encoding) = wide {
        bytes = encoding.decode_with_bom_removal(&bytes).0.into_owned().into_bytes();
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

/// A carriage return alone ends a line if most lines end so. Elsewhere it is layout, or part of a
/// string.
fn end_lines_with_line_feeds(bytes: &mut [u8]) {
    if !bytes.contains(&b'\r') {
        return;
    }
    let is_alone =
        |bytes: &[u8], at: usize| bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    let alone: Vec<_> = (0..bytes.len()).filter(|&at| is_alone(bytes, at)).collect();
    if alone.len() > bytes.iter().filter(|&&byte| byte == b'\n').count() {
        alone.into_iter().for_each(|at| bytes[at] = b'\n');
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
pub(crate) struct Sources(FxHashMap<Symbol, Cow<'static, str>>);

impl Sources {
    pub(crate) fn insert(&mut self, file: Symbol, text: Cow<'static, str>) {
        self.0.insert(file, text);
    }

    pub(crate) fn get(&self, file: Symbol) -> Option<&str> {
        self.0.get(&file).map(|text| &**text)
    }

    /// The message with its place, the source line if we have it, and its notes.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let Diagnostic { file, span, message, notes, .. } = diagnostic;
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            _ => Level::NOTE,
        };
        let line_number = span.line as usize;
        let line = self.0.get(file).and_then(|text| text.lines().nth(line_number.checked_sub(1)?));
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

/// The bytes of the name, or else the one character, that starts at the span.
fn word_at(line: &str, span: Span) -> std::ops::Range<usize> {
    let column = span.column.saturating_sub(1) as usize;
    let start = line.char_indices().nth(column).map_or(line.len(), |found| found.0);
    let rest = &line[start..];
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    start..start + word.max(rest.chars().next().map_or(0, char::len_utf8))
}
