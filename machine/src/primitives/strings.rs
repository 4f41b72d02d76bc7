//! Text: the modules `char`, `string` and `string.format`. Offsets count bytes of UTF-8.

use ctgc_hlds::Type;
use ctgc_hlds::execution::primitives::Builtin;

use super::{Primitive, printf};
use crate::heap::Text;
use crate::value::Value;
use crate::{float_text, generic};

pub fn char(builtin: Builtin) -> Option<Primitive> {
    match builtin {
        Builtin::CharFromCode => Some(plain!(|rt, code: Value| {
            Some(code.bits()?).filter(|code| (0..=char::MAX as i64).contains(code))
        })),
        Builtin::MaxChar => Some(plain!(|rt| char::MAX)),
        _ => None,
    }
}

pub fn string(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::Written => {
            typed!(|rt, ty: Type, value: Value| generic::written(rt, ty, value)?)
        }
        Builtin::Length => plain!(|rt, text: Text| text.len()),
        Builtin::IndexNext => {
            plain!(|rt, text: Text, at: usize| index_next(&text, at))
        }
        Builtin::CodeUnit => plain!(|rt, text: Text, at: usize| {
            text.as_bytes().get(at).map_or(0, |&byte| i64::from(byte))
        }),
        Builtin::FromChar => plain!(|rt, c: char| c.to_string()),
        Builtin::FromChars => plain!(|rt, chars: Vec<char>| String::from_iter(chars)),
        Builtin::Append => plain!(|rt, left: Text, right: Text| {
            rt.heap.check_size(left.len() + right.len())?;
            [left, right].concat()
        }),
        Builtin::Join => plain!(|rt, separator: Text, parts: Vec<Text>| {
            rt.heap.check_size(parts.iter().map(|part| part.len() + separator.len()).sum())?;
            parts.join(&separator)
        }),
        Builtin::Between => plain!(|rt, text: Text, start: usize, end: usize| {
            String::from_utf8_lossy(text.as_bytes().get(start..end).unwrap_or_default())
                .into_owned()
        }),
        Builtin::Search => {
            plain!(|rt, text: Text, part: Text, start: usize| search(&text, &part, start))
        }
        Builtin::ParseFloat => plain!(|rt, text: Text| text.parse::<f64>().ok()),
        Builtin::IntToString => plain!(|rt, value: i64| value.to_string()),
        Builtin::Digits => plain!(|rt, bits: i64, base: i64| digits(bits as u64, base)),
        Builtin::AsInt => plain!(|rt, value: Value| value.bits()?),
        Builtin::Index => plain!(|rt, text: Text, at: usize| {
            index_next(&text, at).map_or('\0', |next| next.1)
        }),
        Builtin::IndexNextOrStray => plain!(|rt, text: Text, at: usize| {
            index_next(&text, at).map(|(next, c)| (next, c, stray_byte(&text, at, at)))
        }),
        Builtin::IndexPreviousOrStray => plain!(|rt, text: Text, at: usize| {
            match text.get(..at) {
                Some(before) => before.char_indices().next_back().map(|(at, c)| (at, c, -1)),
                None if at > text.len() => None,
                None => Some((at - 1, char::REPLACEMENT_CHARACTER, stray_byte(&text, at, at - 1))),
            }
        }),
        Builtin::FindFirstChar => {
            plain!(|rt, text: Text, code: i64, start: usize| {
                valid(code).and_then(|c| search(&text, c.encode_utf8(&mut [0; 4]), start))
            })
        }
        Builtin::FindLastChar => plain!(|rt, text: Text, c: char| text.rfind(c)),
        Builtin::SetChar => {
            plain!(|rt, c: char, at: usize, _length: i64, text: Text| {
                let start = text.floor_char_boundary(at);
                let end = index_next(&text, start).map_or(start, |next| next.0);
                format!("{}{c}{}", &text[..start], &text[end..])
            })
        }
        Builtin::FromCodes => plain!(|rt, codes: Vec<i64>| {
            codes.into_iter().map(valid).collect::<Option<String>>()
        }),
        Builtin::FromReversedCodes => plain!(|rt, codes: Vec<i64>| {
            codes.into_iter().rev().map(valid).collect::<Option<String>>()
        }),
        Builtin::FromCodeUnits => plain!(|rt, codes: Vec<i64>, verify: i64| {
            let byte = |code| u8::try_from(code).ok().filter(|&byte| byte > 0);
            let bytes: Option<Vec<_>> = codes.into_iter().map(byte).collect();
            let bytes = bytes.filter(|bytes| verify == 0 || str::from_utf8(bytes).is_ok());
            bytes.map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
        }),
        Builtin::ShortestFloat => plain!(|rt, value: f64| float_text::shortest(value)),
        Builtin::Sprintf => {
            plain!(|rt, format: Text, value: Value| printf::convert(&rt.heap, &format, value)?)
        }
        _ => return None,
    })
}

pub fn format(builtin: Builtin) -> Option<Primitive> {
    Some(match builtin {
        Builtin::PrintfFloat => {
            plain!(|rt, value: f64, letter: char, precision: usize, alternate: i64| {
                rt.heap.check_size(precision)?;
                let form = match alternate {
                    0 => float_text::Form::Plain,
                    _ => float_text::Form::Alternate,
                };
                float_text::printf(value, letter, precision, form)
            })
        }
        _ => return None,
    })
}

/// The offset after the character at `at`, and that character.
fn index_next(text: &str, at: usize) -> Option<(usize, char)> {
    match text.get(at..) {
        Some(rest) => rest.chars().next().map(|c| (at + c.len_utf8(), c)),
        None => (at < text.len()).then(|| (at + 1, char::REPLACEMENT_CHARACTER)),
    }
}

/// The byte at `at` if `edge` is inside a character, and otherwise -1.
fn stray_byte(text: &str, edge: usize, at: usize) -> i64 {
    if text.is_char_boundary(edge) { -1 } else { text.as_bytes()[at].into() }
}

/// The character with this code, if a string can hold it.
fn valid(code: i64) -> Option<char> {
    u32::try_from(code).ok().and_then(char::from_u32).filter(|&c| c != '\0')
}

fn search(text: &str, part: &str, start: usize) -> Option<usize> {
    let start = if part.is_empty() { return Some(start) } else { text.ceil_char_boundary(start) };
    text[start..].find(part).map(|found| start + found)
}

fn digits(bits: u64, base: i64) -> String {
    let base = base.clamp(2, 36) as u64;
    let rests =
        std::iter::successors(Some(bits), |rest| Some(rest / base).filter(|&rest| rest > 0));
    let digits: Vec<_> =
        rests.filter_map(|rest| char::from_digit((rest % base) as u32, 36)).collect();
    digits.into_iter().rev().collect()
}
