//! Hashes that are the same on every run and machine, and wide enough to stand for their input.

use std::fmt;
use std::fs::File;
use std::io::{self, BufReader};
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3Default, xxh3_128};

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
/// A 128-bit hash. It is serialised as 32 hex digits.
#[serde(into = "String", try_from = "String")]
pub(crate) struct Fingerprint(u128);

impl Fingerprint {
    pub const BYTES: usize = 16;

    pub fn of(bytes: &[u8]) -> Self {
        Self(xxh3_128(bytes))
    }

    /// Reads the file a piece at a time, so that its size costs no memory.
    pub fn of_file(path: &Path) -> io::Result<Self> {
        let mut hasher = Xxh3Default::new();
        io::copy(&mut BufReader::with_capacity(64 << 10, File::open(path)?), &mut hasher)?;
        Ok(Self(hasher.digest128()))
    }

    pub fn of_json(value: &impl Serialize) -> Self {
        Self::of(&serde_json::to_vec(value).expect("our data has no maps with odd keys"))
    }

    /// The low 64 bits, which are enough to tell apart the few million things that one run
    /// compares.
    pub fn short(self) -> u64 {
        self.0 as u64
    }

    pub fn to_bytes(self) -> [u8; Self::BYTES] {
        self.0.to_le_bytes()
    }

    pub const fn from_bytes(bytes: [u8; Self::BYTES]) -> Self {
        Self(u128::from_le_bytes(bytes))
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

impl FromStr for Fingerprint {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = u128::from_str_radix(text, 16).ok().filter(|_| text.len() == 2 * Self::BYTES);
        number.map(Self).ok_or("expected 32 hex digits")
    }
}

impl From<Fingerprint> for String {
    fn from(fingerprint: Fingerprint) -> Self {
        fingerprint.to_string()
    }
}

impl TryFrom<String> for Fingerprint {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

/// Builds a [`Fingerprint`] from a sequence of values. Whatever varies in length is preceded by its
/// length, so that two sequences never run together into the same bytes.
#[derive(Default)]
pub(crate) struct Digest(Vec<u8>);

impl Digest {
    pub fn number(&mut self, mut number: u64) -> &mut Self {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
        self
    }

    pub fn count(&mut self, count: usize) -> &mut Self {
        self.number(count as u64)
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.bytes(text.as_bytes())
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.count(bytes.len()).0.extend(bytes);
        self
    }

    pub fn part(&mut self, part: Fingerprint) -> &mut Self {
        self.0.extend(part.to_bytes());
        self
    }

    /// Gives the fingerprint, and leaves the digest empty for use again.
    pub fn finish(&mut self) -> Fingerprint {
        let fingerprint = Fingerprint::of(&self.0);
        self.0.clear();
        fingerprint
    }
}
