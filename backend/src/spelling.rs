//! Names, strings and comments as C. No text from the source reaches the C in any other way.

use std::fmt::Write;

/// The longest part of an identifier that comes from one name.
const MAX_NAME: usize = 60;

/// A name as a part of an identifier. Different names may give the same part.
pub fn identifier(name: &str) -> String {
    let mut text = String::new();
    for c in name.chars().take(MAX_NAME) {
        match c {
            _ if c.is_ascii_alphanumeric() => text.push(c),
            '+' => text.push_str("plus"),
            '-' => text.push_str("minus"),
            '*' => text.push_str("times"),
            '/' => text.push_str("slash"),
            '\\' => text.push_str("backslash"),
            '<' => text.push_str("less"),
            '>' => text.push_str("greater"),
            '=' => text.push_str("equals"),
            _ => text.push('_'),
        }
    }
    text
}

/// A string literal, in which a null character is the two bytes that the runtime takes for one.
pub fn string(text: &str) -> String {
    bytes(text.as_bytes())
}

pub fn bytes(bytes: &[u8]) -> String {
    let mut literal = String::from('"');
    for &byte in bytes {
        match byte {
            0 => literal.push_str("\\300\\200"),
            b'\n' => literal.push_str("\\n"),
            // Two question marks could start a trigraph.
            b'"' | b'\\' | b'?' => literal.extend(['\\', byte.into()]),
            b' '..=b'~' => literal.push(byte.into()),
            _ => _ = write!(literal, "\\{byte:03o}"),
        }
    }
    literal.push('"');
    literal
}

/// A comment that nothing in `text` can end or continue.
pub fn comment(text: &str) -> String {
    let is_safe = |c: char| c == ' ' || c.is_ascii_graphic() && !"*\\?".contains(c);
    let safe: String = text.chars().map(|c| if is_safe(c) { c } else { '_' }).collect();
    format!("/* {safe} */")
}

/// The directive that gives the next line this place; nothing if the line is unknown.
pub fn line_directive(file: &str, line: u32) -> String {
    match i32::try_from(line) {
        Ok(1..) => format!("#line {line} {}\n", string(file)),
        _ => String::new(),
    }
}

/// The elements of an initialiser. C has no empty arrays, so an empty list gets a zero.
pub fn elements(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let text = list(items);
    if text.is_empty() { "{0}".to_owned() } else { format!("{{{text}}}") }
}

pub fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut text = String::new();
    for item in items {
        text.push_str(if text.is_empty() { "" } else { ", " });
        text.push_str(item.as_ref());
    }
    text
}

#[test]
fn text_stays_text() {
    assert_eq!(string("a\"??/\\\n\0é"), r#""a\"\?\?/\\\n\300\200\303\251""#);
    assert_eq!(comment("*/ exit(1); /*\n\\"), "/* _/ exit(1); /___ */");
    assert_eq!(identifier("a.b'); x+("), "a_b____xplus_");
}
