//! What Mercury's standard library exports and the embedded library lacks. A fault that one of these
//! gaps explains is reported as the gap, and not as the programmer's error.
//!
//! `library/gaps.txt` has the names. Each line is a module, a [`Kind`], and names with their arities.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

/// What a name in the table stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Pred,
    /// A function, a constructor or a field.
    Func,
    Type,
    Inst,
    Mode,
    Class,
    /// A predicate or function that the embedded library has, but not in all its modes.
    SomeModes,
    /// A class that the embedded library has, but not with all its instances.
    SomeInstances,
}

pub(crate) struct Gap {
    pub module: &'static str,
    pub kind: Kind,
    pub name: &'static str,
    pub arity: usize,
}

impl Gap {
    /// The gap in words, to follow "the embedded library lacks".
    pub fn describe(&self) -> String {
        let lead = match self.kind {
            Kind::Pred | Kind::Func => "",
            Kind::Type => "the type ",
            Kind::Inst => "the inst ",
            Kind::Mode => "the mode ",
            Kind::Class => "the class ",
            Kind::SomeModes => "a mode of ",
            Kind::SomeInstances => "an instance of ",
        };
        format!("{lead}`{}.{}/{}`", self.module, self.name, self.arity)
    }
}

#[derive(Default)]
struct Table {
    modules: FxHashSet<&'static str>,
    by_name: FxHashMap<&'static str, Vec<Gap>>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table::default();
    for line in include_str!("../library/gaps.txt").lines().filter(|it| !it.starts_with('#')) {
        let mut words = line.split(' ');
        let module = words.next().unwrap_or_default();
        let kind = match words.next() {
            None => {
                table.modules.insert(module);
                continue;
            }
            Some("pred") => Kind::Pred,
            Some("func") => Kind::Func,
            Some("type") => Kind::Type,
            Some("inst") => Kind::Inst,
            Some("mode") => Kind::Mode,
            Some("class") => Kind::Class,
            Some("some-modes") => Kind::SomeModes,
            Some("some-instances") => Kind::SomeInstances,
            Some(other) => unreachable!("gaps.txt has the unknown kind {other}"),
        };
        for word in words {
            let (name, arity) = word.rsplit_once('/').expect("each name has an arity");
            let arity = arity.parse().expect("an arity is a number");
            table.by_name.entry(name).or_default().push(Gap { module, kind, name, arity });
        }
    }
    table
});

/// Whether Mercury's standard library has a module of this name, embedded or not.
#[doc(hidden)]
pub fn is_standard_module(name: &str) -> bool {
    crate::embedded_module(name).is_some() || TABLE.modules.contains(name)
}

/// The gaps with this name. The setter of a field or an element goes by the name of its getter.
pub(crate) fn named(name: &str) -> &'static [Gap] {
    TABLE.by_name.get(name.trim_end_matches(" :=")).map_or(&[], |gaps| gaps)
}

/// Whoever adds to the embedded library must take the name out of the table.
#[test]
fn the_embedded_library_has_nothing_that_the_table_lists() {
    use ctgc_hlds::PredKind;
    assert!(TABLE.modules.iter().all(|module| crate::embedded_module(module).is_none()));
    let mut modules = FxHashMap::default();
    for gap in TABLE.by_name.values().flatten() {
        let module = modules.entry(gap.module).or_insert_with(|| {
            let text = crate::embedded_module(gap.module).expect(gap.module);
            crate::parse(gap.module.into(), text).modules.remove(0)
        });
        let kind = match gap.kind {
            Kind::Pred => PredKind::Pred,
            Kind::Func => PredKind::Func,
            _ => continue,
        };
        let width = gap.arity + usize::from(kind == PredKind::Func);
        let is_gap = |it: &crate::items::PredItem| {
            (it.section, it.kind, &*it.name, it.types.len())
                == (crate::items::Section::Interface, kind, gap.name, width)
        };
        assert!(!module.0.preds.iter().any(is_gap), "{}", gap.describe());
    }
}
