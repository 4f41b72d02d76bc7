//! Which selectors stand for more paths than others, judging by their steps.

use super::alphabet::EncodedStep;
use super::{SelectorId, Selectors};

impl Selectors<'_> {
    /// Whether `general` denotes every path that `specific` does. This is a partial order on the
    /// selectors of one root.
    #[inline]
    pub fn subsumes(&self, general: SelectorId, specific: SelectorId) -> bool {
        let wide = self.entry(general);
        let narrow = self.entry(specific);
        let may = !wide.exact
            && wide.fields & !narrow.fields == 0
            && (wide.end.is_none() || wide.end == narrow.end)
            && (wide.first_field.is_none() || wide.first_field == narrow.first_field);
        general == specific || (may && self.subsumes_by_steps(general, specific))
    }

    fn subsumes_by_steps(&self, general: SelectorId, specific: SelectorId) -> bool {
        let Some((front, step)) = self.entry(general).last else { return false };
        match step {
            EncodedStep::Field(_) => (self.entry(specific).last)
                .is_some_and(|(before, own)| own == step && self.subsumes(front, before)),
            EncodedStep::Below(_) if self.is_root(front) => !self.has_top(specific),
            // The type step matches some suffix of `specific`. For `Below`, that suffix must go
            // down at least one field.
            EncodedStep::Within(_) | EncodedStep::Below(_) => {
                let mut long_enough = matches!(step, EncodedStep::Within(_));
                self.shorter(specific).any(|prefix| {
                    let found = long_enough && self.subsumes(front, prefix);
                    long_enough |=
                        !matches!(self.entry(prefix).last, Some((_, EncodedStep::Within(_))));
                    found
                })
            }
        }
    }

    /// Whether every path of `selector` is at or below some path of `above`.
    #[inline]
    pub fn covers(&self, above: SelectorId, selector: SelectorId) -> bool {
        self.entry(above).fields & !self.entry(selector).fields == 0
            && !self.diverge(above, selector)
            && self.shorter(selector).any(|prefix| self.subsumes(above, prefix))
    }

    /// A filter of the selector's fields. A selector that subsumes or covers another has no bit
    /// that the other lacks.
    #[inline]
    pub fn field_bits(&self, selector: SelectorId) -> u32 {
        self.entry(selector).fields
    }

    /// Whether the two selectors start with different fields, so that neither is at or below the
    /// other.
    #[inline]
    pub fn diverge(&self, a: SelectorId, b: SelectorId) -> bool {
        self.entry(a).first_field.zip(self.entry(b).first_field).is_some_and(|(a, b)| a != b)
    }
}
