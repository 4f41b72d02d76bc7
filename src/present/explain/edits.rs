//! Carries out a [move](super::moves) on the text.

use super::Edit;

/// Advice, with the edit that follows it if ctgc can write that edit.
pub(super) struct Help {
    pub text: String,
    pub edit: Option<Edit>,
}

impl From<String> for Help {
    fn from(text: String) -> Self {
        Self { text, edit: None }
    }
}

/// Where moved lines go.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Before(u32),
    /// To the start of the then branch of the condition that ends on this line.
    ThenBranch(u32),
}

/// The edit that puts the `moved` lines, which hold whole goals, at the `target`. Lines count from 1.
/// `None` if the text around them is too unusual.
pub(super) fn moving(file: &str, source: &[&str], moved: &[u32], target: Target) -> Option<Edit> {
    let split = |line: u32| split_comment(source.get(line.checked_sub(1)? as usize)?);
    let has_code = |line: &u32| split(*line).is_none_or(|(code, _)| !code.is_empty());
    let before = match target {
        Target::Before(line) => line,
        Target::ThenBranch(end) => {
            let opens = |line: &u32| {
                split(*line).is_some_and(|it| it.0.ends_with("then") || it.0.ends_with("->"))
            };
            (end..).filter(has_code).take(2).find(opens)? + 1
        }
    };
    let (first, last) = (*moved.first()?, *moved.last()?);
    let mut changed = vec![(last, split(last)?)];
    let mut endings = vec![""];
    // If the last goal of a conjunction moves, the goal that is last now ends as that one did.
    if let (code, comment) = split(last)?
        && !code.ends_with(',')
    {
        let previous = (1..last).rev().filter(|it| !moved.contains(it)).find(has_code)?;
        let (earlier, its_comment) = split(previous)?;
        let stop = if code.ends_with('.') { "." } else { "" };
        changed = vec![
            (last, (code.strip_suffix(stop)?, comment)),
            (previous, (earlier.strip_suffix(',')?, its_comment)),
        ];
        endings = vec![",", stop];
    }
    let text = |line: u32| match changed.iter().zip(&endings).find(|((at, _), _)| *at == line) {
        Some(((_, (code, comment)), ending)) => format!("{code}{ending}{comment}"),
        None => source[line as usize - 1].to_owned(),
    };
    let old_indent = indent(source[first as usize - 1]);
    let new_indent = indent(split((before..).find(has_code)?)?.0);
    let arrived = moved.iter().map(|&line| {
        let text = text(line);
        text.strip_prefix(old_indent).map_or(text.clone(), |rest| format!("{new_indent}{rest}"))
    });
    let first_line = changed.iter().map(|it| it.0).chain([first, before]).min()?;
    let last_line = last.max(before - 1);
    let stays = |line: &u32| !moved.contains(line);
    let above = (first_line..before).filter(stays).map(text);
    let lines = above.chain(arrived).chain((before..=last_line).filter(stays).map(text)).collect();
    Some(Edit { title: String::new(), file: file.to_owned(), first_line, last_line, lines })
}

fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

/// A line's code without the blanks at its end, and the rest of the line. `None` if a quotation or a
/// comment may go on in another line.
fn split_comment(line: &str) -> Option<(&str, &str)> {
    let mut characters = line.char_indices();
    let mut quote = None;
    let mut end = line.len();
    while let Some((at, character)) = characters.next() {
        match (quote, character) {
            (Some(_), '\\') => _ = characters.next(),
            (Some(open), _) => quote = quote.filter(|_| open != character),
            (None, '\'') if line[..at].ends_with('0') => _ = characters.next(),
            (None, '"' | '\'') => quote = Some(character),
            (None, '*') if line[..at].ends_with('/') || line[at..].starts_with("*/") => {
                return None;
            }
            (None, '%') => {
                end = at;
                break;
            }
            (None, _) => {}
        }
    }
    quote.is_none().then(|| line.split_at(line[..end].trim_end().len()))
}
