//! Which selectors stand for more paths than others, judging by their steps.

use super::alphabet::Move;
use super::{SelectorId, Selectors};

impl Selectors<'_> {
    /// Whether `general` denotes every path that `specific` does. This is a partial order on the
    /// selectors of one root.
    #[inline]
    pub fn subsumes(&self, general: SelectorId, specific: SelectorId) -> bool {
        let (wide, narrow) = (self.entry(general), self.entry(specific));
        let may = !wide.exact
            && wide.fields & !narrow.fields == 0
            && (wide.end.is_none() || wide.end == narrow.end)
            && (wide.first_field.is_none() || wide.first_field == narrow.first_field);
        general == specific || (may && self.subsumes_by_steps(general, specific))
    }

    fn subsumes_by_steps(&self, general: SelectorId, specific: SelectorId) -> bool {
        let Some((front, step)) = self.entry(general).last else { return false };
        match step {
            Move::Field(_) => (self.entry(specific).last)
                .is_some_and(|(before, own)| own == step && self.subsumes(front, before)),
            Move::Below(_) if self.is_root(front) => !self.has_top(specific),
            // The type step stands for some tail of `specific`, which must descend if it does.
            Move::Within(_) | Move::Below(_) => {
                let mut long_enough = matches!(step, Move::Within(_));
                self.shorter(specific).any(|prefix| {
                    let found = long_enough && self.subsumes(front, prefix);
                    long_enough |= !matches!(self.entry(prefix).last, Some((_, Move::Within(_))));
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

    /// Bits that stand for its fields. One that subsumes or covers another has no bit that the other
    /// lacks.
    #[inline]
    pub fn field_bits(&self, selector: SelectorId) -> u32 {
        self.entry(selector).fields
    }

    /// Whether the two start with different fields, so that neither is at or below the other.
    #[inline]
    pub fn diverge(&self, a: SelectorId, b: SelectorId) -> bool {
        self.entry(a).first_field.zip(self.entry(b).first_field).is_some_and(|(a, b)| a != b)
    }
}
