//! The limits that both readers and the validator enforce. What is valid can always be read back.

/// How deeply goals may nest. Each `else if` is one level, and so is each level of a trace guard.
pub(crate) const MAX_NESTING: u32 = 20_000;

/// How many names a type may have when it is written out.
pub(crate) const MAX_TYPE_SIZE: u32 = 10_000;

pub(crate) fn nested_too_deeply() -> String {
    format!("goals are nested more than {MAX_NESTING} deep")
}

pub(crate) fn type_too_large() -> String {
    format!("a type has more than {MAX_TYPE_SIZE} names in it")
}

/// Says why a file that claims to be in `format` cannot be read.
pub(crate) fn check_format(format: u64, newest: u32) -> Result<(), String> {
    if format == 0 {
        Err("there is no format 0; formats count from 1".to_owned())
    } else if format > newest.into() {
        Err(format!("the file is in format {format}, but this ctgc reads formats up to {newest}"))
    } else {
        Ok(())
    }
}
