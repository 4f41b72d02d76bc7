//! The comment `% ctgc: ignore`, which says that a miss is known.

use super::Procedure;

/// Marks the entry's misses that the comment covers: those on its line, those on the next line of code
/// if it stands alone, and all of them if that line is the procedure's declaration.
pub(super) fn mark(entry: &mut Procedure, lines: &[&str]) {
    let is_all = covers(lines, entry.line);
    for site in &mut entry.missed {
        site.silenced = is_all || covers(lines, site.line);
    }
    for site in entry.indirect.iter_mut().filter(|site| site.partial.is_some()) {
        site.silenced = is_all || covers(lines, site.line);
    }
}

fn covers(lines: &[&str], line: u32) -> bool {
    let Some((own, above)) = lines.get(..line as usize).and_then(<[_]>::split_last) else {
        return false;
    };
    let comments = above.iter().rev().take_while(|line| line.trim_start().starts_with('%'));
    comments.chain([own]).any(|line| has_comment(line))
}

fn has_comment(line: &str) -> bool {
    let mut comments = line.split('%').skip(1);
    comments.any(|text| {
        let order = text.trim_start().strip_prefix("ctgc:").map(str::trim_start);
        order.is_some_and(|it| it.split(|c: char| !c.is_alphanumeric()).next() == Some("ignore"))
    })
}
