//! Writes names into a Makefile so that they stay text, for Make and then for the shell.

use crate::cli::failure::Failure;

/// A file name among the prerequisites of a rule. Make has no way to quote some characters.
pub fn prerequisite(path: &str) -> Result<String, Failure> {
    let refusal = || Failure::NotForMake(path.to_owned());
    // Make drops any `./` from the front, and then takes a tilde for a home folder.
    if path
        .split('/')
        .find(|part| !matches!(*part, "." | ""))
        .is_some_and(|first| first.starts_with('~'))
        && !path.starts_with('/')
    {
        return Err(refusal());
    }
    let quote = |c: char| match c {
        ' ' | '#' | ':' => Ok(format!("\\{c}")),
        '$' => Ok("$$".to_owned()),
        _ if is_unwritable(c) || ";=*?[|(\\".contains(c) => Err(refusal()),
        _ => Ok(c.to_string()),
    };
    path.chars().map(quote).collect()
}

/// A file name before the colon of a rule, where `%` would make a pattern.
pub fn target(path: &str) -> Result<String, Failure> {
    Ok(prerequisite(path)?.replace('%', "\\%"))
}

/// One word of a recipe.
pub fn word(text: &str) -> Result<String, Failure> {
    if text.contains(is_unwritable) {
        return Err(Failure::NotForMake(text.to_owned()));
    }
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-./:".contains(c);
    Ok(match !text.is_empty() && text.chars().all(is_plain) {
        true => text.to_owned(),
        false => format!("'{}'", text.replace('\'', "'\\''").replace('$', "$$")),
    })
}

/// One word of a recipe, in the definition of a variable. There `#` would start a comment, and the
/// backslashes before a `#` would be halved.
pub fn word_in_variable(text: &str) -> Result<String, Failure> {
    Ok(word(text)?.replace('#', "''\\#"))
}

/// Whether a Makefile cannot hold the character. The replacement character stands where a file's
/// name is not UTF-8.
fn is_unwritable(c: char) -> bool {
    c.is_control() || c == char::REPLACEMENT_CHARACTER
}
