//! What a campaign needs of a kind of random program.

use std::fmt;

use ctgc::Options;

use crate::{Failure, Program, SourceFile, trial};

/// A kind of random program.
pub trait Sample: Clone + Send + fmt::Display {
    /// The program for `seed`.
    fn generate(seed: u64) -> Self;

    /// The source of each module, with the main module first.
    fn sources(&self) -> Vec<SourceFile>;

    /// What the program must print, if that is known without running ctgc.
    fn expected_output(&self) -> Option<String>;

    /// A smaller program for which `fails` still holds.
    #[must_use]
    fn shrink(self, fails: impl FnMut(&Self) -> bool) -> Self;

    /// Tries the program, and gives the words that it reused; see [`trial`].
    fn trial(&self, settings: &[Options]) -> Result<u64, Failure> {
        trial(self, settings)
    }
}

impl Sample for Program {
    fn generate(seed: u64) -> Self {
        Self::generate(seed)
    }

    fn sources(&self) -> Vec<SourceFile> {
        self.sources()
    }

    fn expected_output(&self) -> Option<String> {
        let prediction = self.predict().expect("programs that take too long are discarded");
        prediction.is_certain.then_some(prediction.output)
    }

    fn shrink(self, fails: impl FnMut(&Self) -> bool) -> Self {
        self.shrink(fails)
    }
}
