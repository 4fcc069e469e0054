//! Bit sequences from a few bytes.

use arbitrary::Arbitrary;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};
use rank_select::Bits;

use crate::sampling::size;

/// Words, RRR blocks and groups, lines, sample spacings and superblocks.
const UNITS: [usize; 16] =
    [15, 16, 31, 63, 64, 224, 480, 496, 512, 992, 2016, 1230, 4096, 30_720, 57_344, 63_488];

/// More stretches would add time, and no new kind of boundary.
const STRETCHES: usize = 8;

/// A sequence of stretches, each of one kind of bits.
#[derive(Clone, Debug, Arbitrary)]
pub struct BitsRecipe {
    /// Seeds the random stretches.
    pub seed: u16,
    /// The stretches.
    pub stretches: Vec<(Length, Fill)>,
}

/// How long a stretch is.
#[derive(Clone, Copy, Debug, Arbitrary)]
pub enum Length {
    /// This many bits.
    Short(u8),
    /// A length of any order of magnitude up to 2^16: the number, shifted right by up to 7.
    Long(u16, u8),
    /// Up to one below, at or one above the next multiple of a block size. The number picks both.
    ToBoundary(u8),
}

/// What a stretch holds.
#[derive(Clone, Copy, Debug, Arbitrary)]
pub enum Fill {
    /// One value.
    Constant(bool),
    /// Ones with a probability of this many 256ths.
    Random(u8),
    /// One value, with the other strewn in at a rate from 2^-5 to 2^-12.
    Strays(bool, u8),
    /// Runs of both values, each up to this long, squared.
    Runs(u8),
    /// This word, over and over.
    Repeat(u64),
}

impl BitsRecipe {
    /// Expands the recipe.
    pub fn bits(&self) -> Bits {
        let mut rng = SmallRng::seed_from_u64(self.seed.into());
        let (mut bits, most) = (Bits::new(), size(2100, usize::MAX));
        for &(length, fill) in self.stretches.iter().take(STRETCHES) {
            let range = 0..length.after(bits.len()).min(most - bits.len());
            match fill {
                Fill::Constant(bit) => bits.extend(range.map(|_| bit)),
                Fill::Random(odds) => bits.extend(range.map(|_| rng.random::<u8>() < odds)),
                Fill::Strays(bit, rate) => {
                    bits.extend(range.map(|_| bit ^ rng.random_ratio(1, 32 << (rate % 8))));
                }
                Fill::Runs(root) => {
                    let (mut bit, mut end) = (false, 0);
                    bits.extend(range.map(|i| {
                        if i == end {
                            bit = !bit;
                            end += 1 + rng.random_range(0..=usize::from(root).pow(2));
                        }
                        bit
                    }));
                }
                Fill::Repeat(word) => bits.extend(range.map(|i| word >> (i % 64) & 1 == 1)),
            }
        }
        bits
    }
}

impl Length {
    fn after(self, start: usize) -> usize {
        match self {
            Self::Short(len) => len.into(),
            Self::Long(len, shift) => usize::from(len) >> (shift % 8),
            Self::ToBoundary(choice) => {
                let (unit, beyond) =
                    (UNITS[usize::from(choice % 16)], usize::from(choice / 16 % 3));
                (start + 1).next_multiple_of(unit) - 1 + beyond - start
            }
        }
    }
}
