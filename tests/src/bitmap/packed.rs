//! Packed integers, and the growable bits, against vectors.

use arbitrary::Arbitrary;
use bitvec::order::Msb0;
use bitvec::vec::BitVec;
use rank_select::{Bits, Layout, PackedInts, Stored, Verify};

use crate::sampling::size;

/// Runs of integers of one width.
#[derive(Clone, Debug, Arbitrary)]
pub struct IntsRecipe {
    /// The width, modulo 65.
    pub width: u8,
    /// Each run's length, first value and step.
    pub runs: Vec<(u8, u64, u64)>,
}

impl IntsRecipe {
    /// The width, from 0 to 64.
    pub fn width(&self) -> usize {
        usize::from(self.width % 65)
    }

    /// The values, which fit the width.
    pub fn values(&self) -> Vec<u64> {
        let mask = ((1u128 << self.width()) - 1) as u64;
        let runs = self.runs.iter().take(8).flat_map(|&(len, first, step)| {
            (0..u64::from(len)).map(move |i| first.wrapping_add(step.wrapping_mul(i)) & mask)
        });
        runs.take(size(24, usize::MAX)).collect()
    }
}

/// Packs `values` into `width` bits each, as integers and as `Bits`, and reads them back.
pub fn check_packed(values: &[u64], width: usize) {
    let built = PackedInts::new(values.iter().copied(), width).expect("the values fit");
    let ints = PackedInts::from_bytes(built.to_bytes(), Verify::Checksum).expect("its own bytes");
    assert_eq!(
        (ints.len(), ints.is_empty(), ints.width()),
        (values.len(), values.is_empty(), width)
    );
    assert!(ints.space().bits() <= values.len() * width + 4 * 64);
    for (index, &value) in values.iter().enumerate() {
        ints.prefetch(index);
        assert_eq!(ints.get(index), value, "get({index})");
    }
    assert!(ints.iter().rev().eq(values.iter().rev().copied()));

    let least = PackedInts::from_slice(values);
    let needed = (0..=64).find(|&width| values.iter().all(|&v| u128::from(v) >> width == 0));
    assert_eq!(Some(least.width()), needed);
    assert_eq!(Some(PackedInts::width_for(values.iter().copied().max().unwrap_or(0))), needed);
    assert!(least.iter().eq(values.iter().copied()));
    check_bits(values, width);
}

fn check_bits(values: &[u64], width: usize) {
    let (mut bits, mut plain) = (Bits::new(), Vec::new());
    for &value in values {
        // What lies above the width must be ignored.
        bits.push_bits(value | (u128::MAX << width) as u64, width);
        plain.extend((0..width).map(|i| value >> i & 1 == 1));
    }
    for position in (0..plain.len()).step_by(37) {
        plain[position] = position % 3 == 0;
        bits.set(position, plain[position]);
        let word =
            plain[position..].iter().take(64).rfold(0, |word, &bit| word << 1 | u64::from(bit));
        assert_eq!(bits.word_at(position), word, "word_at({position})");
    }
    assert_eq!((bits.len(), bits.is_empty()), (plain.len(), plain.is_empty()));
    assert!(bits.iter().eq(plain.iter().copied()));
    assert_eq!(bits, plain.iter().copied().collect());
    assert_eq!(Bits::from_words(bits.clone().into_words(), plain.len()).as_ref(), Ok(&bits));

    // A vector that starts inside a word and has stale bits after its end.
    let padded = || [true; 3].iter().chain(&plain).chain(&[true; 70]);
    let inner = 3..3 + plain.len();
    let native: BitVec<u64> = padded().collect();
    assert_eq!(Bits::from(&native[inner.clone()]), bits);
    assert_eq!(Bits::from(native[inner.clone()].to_bitvec()), bits);
    assert_eq!(Bits::from(&padded().collect::<BitVec<u8, Msb0>>()[inner.clone()]), bits);
    assert_eq!(BitVec::from(bits), native[inner]);
}
