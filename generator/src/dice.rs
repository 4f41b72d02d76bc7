//! Seeded random choices.

use fastrand::Rng;

/// The source of every random choice. The numbers drawn have a fixed width, so a seed means the
/// same on every platform.
pub struct Dice(Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    pub fn between(&mut self, least: usize, most: usize) -> usize {
        self.0.u32(least as u32..=most as u32) as usize
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.0.u32(..100) < percent
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.between(0, items.len() - 1)]
    }

    pub fn weighted<T: Clone>(&mut self, items: &[(T, u32)]) -> Option<T> {
        let total: u32 = items.iter().map(|(_, weight)| weight).sum();
        let point = self.0.u32(..total.max(1));
        let mut passed = 0;
        let found = items.iter().find(|(_, weight)| {
            passed += weight;
            point < passed
        });
        found.map(|(item, _)| item.clone())
    }
}
