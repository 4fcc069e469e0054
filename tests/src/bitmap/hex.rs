//! The 16-ary vector and its kernels, against lists of positions and sums of one count at a time.

use arbitrary::Arbitrary;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};
use rank_select::{HexVector, Kernel, Stored, Verify, dispatch};

use super::DigitsRecipe;
use super::check::probes;
use crate::on_every_backend;

/// Digits, as their two halves. The low one is repeated or cut to the length of the high one.
#[derive(Clone, Debug, Arbitrary)]
pub struct HexRecipe {
    /// Seeds the check of the kernels.
    pub seed: u16,
    /// The low two bits.
    pub low: DigitsRecipe,
    /// The high two bits.
    pub high: DigitsRecipe,
}

impl HexRecipe {
    /// Expands the recipe.
    pub fn digits(&self) -> Vec<u8> {
        let low = self.low.digits().into_iter().cycle().chain(std::iter::repeat(0));
        self.high.digits().into_iter().zip(low).map(|(high, low)| 4 * high + low).collect()
    }
}

/// Holds a stored and reopened vector of `digits` against them, on every back end.
pub fn check_hex(digits: &[u8]) {
    let mut positions: [Vec<usize>; 16] = Default::default();
    for (position, &digit) in digits.iter().enumerate() {
        positions[usize::from(digit)].push(position);
    }
    let build = || HexVector::from_digits(digits.iter().copied()).expect("digits").to_bytes();
    let bytes = build();
    let vector = HexVector::from_bytes(bytes.clone(), Verify::Checksum).expect("its own bytes");
    assert_eq!((vector.len(), vector.is_empty()), (digits.len(), digits.is_empty()));
    assert_eq!(vector.counts(), positions.each_ref().map(Vec::len));

    on_every_backend(|| {
        assert!(build()[..] == bytes[..], "the bytes differ");
        for position in probes(digits.len()) {
            let ranks = positions.each_ref().map(|all| all.partition_point(|&i| i < position));
            assert_eq!(vector.ranks(position), ranks, "ranks({position})");
            let short = dispatch!(|kernel| vector.short_ranks_with(kernel, position));
            assert_eq!(short, ranks.map(|rank| rank as u32), "short ranks at {position}");
            let own = digits.get(position).map(|&digit| usize::from(digit));
            for digit in [position % 16].into_iter().chain(own) {
                let rank = ranks[digit];
                assert_eq!(vector.rank(digit, position), rank, "rank({digit}, {position})");
                for k in [rank.wrapping_sub(1), rank] {
                    let expected = positions[digit].get(k).copied();
                    assert_eq!(vector.select(digit, k), expected, "select({digit}, {k})");
                }
            }
            assert_eq!(own.map(|_| vector.get(position)), own, "get({position})");
        }
    });
}

/// Checks the kernels on sixteen counts with seeded values, on every back end.
pub fn check_hex_kernels(seed: u64) {
    on_every_backend(|| dispatch!(|kernel| check_kernel(kernel, seed)));
}

fn check_kernel<K: Kernel>(kernel: K, seed: u64) {
    let mut rng = SmallRng::seed_from_u64(seed);
    let (a, b): ([u32; 16], [u32; 16]) = (rng.random(), rng.random());
    let sums = std::array::from_fn(|i| a[i].wrapping_add(b[i]));
    assert_eq!((kernel.hex_add(a, b), kernel.hex_subtract(sums, b)), (sums, a));
    let before = std::array::from_fn(|i| a[..i].iter().copied().fold(0, u32::wrapping_add));
    assert_eq!(kernel.hex_sums_before(a), before);
    for bound in [0, a[3], b[3], u32::MAX] {
        assert_eq!(kernel.hex_at_most(a, bound), a.iter().filter(|&&count| count <= bound).count());
    }

    // With a spread of 0 all values are equal, and enough of them would overflow a byte.
    let (centre, spread) = (rng.random::<u32>(), u32::MAX.unbounded_shr(rng.random_range(0..40)));
    let len = 16 * [0, 1, 3, 63, 64, 140][rng.random_range(0..6)];
    let values = Vec::from_iter((0..len).map(|_| centre ^ rng.random::<u32>() & spread));
    let shift = rng.random_range(0..=28);
    let prefix = (u64::from(centre) >> (shift + 4) << (shift + 4)) as u32;
    let with_digit = |digit: usize| {
        values.iter().filter(|&&value| value >> shift == prefix >> shift | digit as u32).count()
            as u32
    };
    assert_eq!(
        kernel.hex_histogram(values.as_chunks().0, prefix, shift),
        std::array::from_fn(with_digit)
    );
}
