//! Sequences of symbols from a few bytes.

use arbitrary::Arbitrary;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use crate::sampling::size;

/// The most bits in a sequence: two superblocks of a level, with a few levels.
const MOST_BITS: usize = 1 << 19;

/// A sequence of symbols, as pieces that follow each other.
#[derive(Arbitrary, Clone, Debug)]
pub struct Recipe {
    /// For the random pieces and the queries.
    pub seed: u8,
    width: u8,
    pieces: Vec<(Pattern, Length)>,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
enum Pattern {
    Constant(u64),
    Largest,
    Uniform,
    /// Small symbols are far more frequent.
    Skewed,
    /// A few symbols, scattered over the alphabet.
    Few(u8),
    /// Small steps from the last symbol, like the heights along a path.
    Walk,
    Ramp(i8),
    /// The symbols from this far back, again.
    Repeat(u8),
}

#[derive(Arbitrary, Clone, Copy, Debug)]
enum Length {
    Tiny(u8),
    Short(u8),
    Scaled(u8, u8),
}

impl Recipe {
    /// The sequence.
    pub fn symbols(&self) -> Vec<u64> {
        // Half are narrow, as only those are long enough for superblocks and a directory.
        let width = usize::from(self.width / 2) % if self.width.is_multiple_of(2) { 9 } else { 65 };
        let mask = !u64::MAX.unbounded_shl(width as u32);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.seed.into());
        let mut symbols: Vec<u64> = Vec::new();
        let most = size(1 << 11, MOST_BITS) / width.max(4);
        for &(pattern, length) in &self.pieces {
            let len = match length {
                Length::Tiny(len) => usize::from(len % 4),
                Length::Short(len) => usize::from(len),
                Length::Scaled(len, scale) => usize::from(len) << (scale % 10),
            };
            for _ in 0..len.min(most - symbols.len()) {
                let symbol = pattern.next(&symbols, rng.next_u64(), width);
                symbols.push(symbol & mask);
            }
        }
        symbols
    }
}

impl Pattern {
    fn next(self, before: &[u64], random: u64, width: usize) -> u64 {
        let back = |distance: usize| before.iter().nth_back(distance).copied().unwrap_or(0);
        match self {
            Self::Constant(symbol) => symbol,
            Self::Largest => u64::MAX,
            Self::Uniform => random,
            Self::Skewed => random >> (63 - random as usize % width.max(1)),
            Self::Few(count) => (random % (u64::from(count % 8) + 2)).wrapping_mul(u64::MAX / 11),
            Self::Walk => back(0).wrapping_add(random % 5).wrapping_sub(2),
            Self::Ramp(slope) => back(0).wrapping_add_signed(slope.into()),
            Self::Repeat(distance) => back(distance.into()),
        }
    }
}
