//! The binary form of the report cache's manifest and file reports. The report's own serial form
//! leaves out empty fields, which only a format with field names can do, and such a format would
//! take several times as long to read.

use ctgc_hlds::{Diagnostic, Missing, PredKind, Severity, Span, Symbol};
use serde::Serialize;
use typed_index_collections::TiVec;

use super::record::FileReport;
use super::store::Manifest;
use crate::load::reload::{SearchPathSnapshot, SourceFile};
use crate::present::report::{
    Cause, DirectSite, FreedCell, FreshSite, IndirectSite, MissedSite, OpaqueImport, Pattern,
    Procedure, Status,
};
use crate::support::fingerprint::Fingerprint;

/// A value that can be written to bytes and read back.
pub(super) trait Encode: Sized {
    /// Appends the value to `out`.
    fn put(&self, out: &mut Vec<u8>);

    /// Reads a value from the front of `bytes`, and advances `bytes` past it.
    fn take(bytes: &mut &[u8]) -> Option<Self>;
}

/// Encodes a value with serde. A value that cannot be encoded, such as a path that is not UTF-8,
/// gives no bytes, and so fails to be read back.
pub(super) fn bytes(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).unwrap_or_default()
}

macro_rules! by_serde {
    ($($name:ty),*) => {$(
        impl Encode for $name {
            #[inline]
            fn put(&self, out: &mut Vec<u8>) {
                *out = postcard::to_extend(self, std::mem::take(out)).unwrap_or_default();
            }

            #[inline]
            fn take(bytes: &mut &[u8]) -> Option<Self> {
                let (value, rest) = postcard::take_from_bytes(bytes).ok()?;
                *bytes = rest;
                Some(value)
            }
        }
    )*};
}

macro_rules! by_fields {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Encode for $name {
            fn put(&self, out: &mut Vec<u8>) {
                $(self.$field.put(out);)*
            }

            fn take(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Encode::take(bytes)?),* })
            }
        }
    )*};
}

by_serde!(
    bool,
    u32,
    usize,
    String,
    Option<String>,
    [String; 2],
    Option<(bool, Symbol)>,
    Option<Cause>
);
by_serde!(Fingerprint, PredKind, SearchPathSnapshot, SourceFile, Status, Symbol);

by_fields! {
    Manifest { files, search_path, records, diagnostics, is_indivisible }
    FileReport { procedures, opaque_imports }
    Procedure {
        module, name, arity, kind, mode, file, line, status, reason, direct, indirect, missed,
        fresh, freed, conditions, modes, versions, patterns, widened
    }
    DirectSite { line, column, functor, variable, alternatives, unchanged_fields, conditional, same_term }
    IndirectSite { line, column, callee, variables, partial, conditional, passed, cause, silenced }
    MissedSite { line, column, functor, callee, variable, reason, cause, silenced }
    FreshSite { line, column, functor }
    FreedCell { line, variable, conditional }
    Pattern { live, aliases, exit_live, exit_aliases, direct, indirect }
    OpaqueImport { name, reason }
}

impl<T: Encode> Encode for Vec<T> {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        self.iter().for_each(|item| item.put(out));
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let count = usize::take(bytes)?;
        let mut items = Vec::with_capacity(count.min(bytes.len()));
        (0..count).try_for_each(|_| T::take(bytes).map(|item| items.push(item)))?;
        Some(items)
    }
}

impl<K, T: Encode> Encode for TiVec<K, T> {
    fn put(&self, out: &mut Vec<u8>) {
        self.raw.put(out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        Vec::take(bytes).map(Self::from)
    }
}

const SEVERITIES: [Severity; 3] = [Severity::Error, Severity::Warning, Severity::Note];

impl Encode for Diagnostic {
    fn put(&self, out: &mut Vec<u8>) {
        self.file.put(out);
        self.span.line.put(out);
        self.span.column.put(out);
        self.message.put(out);
        SEVERITIES.iter().take_while(|&&known| known != self.severity).count().put(out);
        self.notes.put(out);
        let missing = self.missing.map(|missing| match missing {
            Missing::Module(module) => (true, module),
            Missing::FromLibrary(part) => (false, part),
            _ => unreachable!("nothing else is reported as missing"),
        });
        missing.put(out);
    }

    fn take(bytes: &mut &[u8]) -> Option<Self> {
        let file = Symbol::take(bytes)?;
        let span = Span::new(u32::take(bytes)?, u32::take(bytes)?);
        let mut diagnostic = Self::error(file, span, String::take(bytes)?);
        diagnostic.severity = *SEVERITIES.get(usize::take(bytes)?)?;
        diagnostic.notes = Encode::take(bytes)?;
        diagnostic.missing =
            <Option<(bool, Symbol)> as Encode>::take(bytes)?.map(|(is_module, name)| {
                if is_module { Missing::Module(name) } else { Missing::FromLibrary(name) }
            });
        Some(diagnostic)
    }
}
