//! The excess primitives against a bit-by-bit count.

use arbitrary::{Arbitrary, Unstructured};
use rank_select::dispatch;
use rank_select::kernel::{ExcessOps, Line};

use crate::on_every_backend;

/// Decodes a line and two numbers, and checks the primitives on them.
pub fn fuzz_excess(bytes: &[u8]) {
    if let Ok((a, b, line)) = Arbitrary::arbitrary_take_rest(Unstructured::new(bytes)) {
        check_excess_kernels(&line, a, b);
    }
}

/// Checks each primitive on every back end. `a` and `b` pick a range and the bounds.
pub fn check_excess_kernels(line: &Line, a: u16, b: u16) {
    let (a, b) = (usize::from(a) % 512, usize::from(b) % 512);
    let (first, last) = (a.min(b), a.max(b));
    let mut excess = vec![0i64];
    for i in 0..511 {
        excess.push(excess[i] + if line[i / 64] >> (i % 64) & 1 == 1 { 1 } else { -1 });
    }
    let shorts: [i16; 32] = std::array::from_fn(|i| (line[i / 4] >> (i % 4 * 16)) as i16);
    let longs: [i64; 16] = std::array::from_fn(|i| line[i / 2].rotate_left(i as u32) as i64);
    on_every_backend(|| {
        for bound in (-66..=66).chain([i64::MIN / 2, i64::MAX / 2]) {
            let expected = mask(excess[..64].iter().map(|&e| e <= bound));
            assert_eq!(dispatch!(|kernel| kernel.excess_at_most(line[0], bound)), expected);
        }
        for bound in [excess[a], excess[b] - 1, -512, 511] {
            let expected = mask(excess.chunks(64).map(|word| word.iter().any(|&e| e <= bound)));
            let (words, before) = dispatch!(|kernel| kernel.words_at_most(line, bound as i16));
            assert_eq!(u64::from(words), expected);
            assert!(before.map(i64::from).iter().eq(excess.iter().step_by(64)));
        }
        let least = excess[first..=last].iter().min().unwrap() - excess[first] - first as i64;
        assert_eq!(dispatch!(|kernel| kernel.least_excess(line, first..=last)), least);

        let (short, long) = (shorts[a % 32], longs[b % 16]);
        let found = dispatch!(|kernel| kernel.shorts_at_most(&shorts, short));
        assert_eq!(u64::from(found), mask(shorts.iter().map(|&value| value <= short)));
        let found = dispatch!(|kernel| kernel.longs_at_most(&longs, long));
        assert_eq!(u64::from(found), mask(longs.iter().map(|&value| value <= long)));

        let (shorts, lanes) = (shorts.map(|short| short & i16::MAX), a % 33..b % 33);
        let least = lanes.clone().map(|lane| shorts[lane]).min().unwrap_or(i16::MAX);
        assert_eq!(dispatch!(|kernel| kernel.least_short(&shorts, lanes)), least);
        let lanes = a % 17..b % 17;
        let least = lanes.clone().map(|lane| longs[lane]).min().unwrap_or(i64::MAX);
        assert_eq!(dispatch!(|kernel| kernel.least_long(&longs, lanes)), least);
    });
}

fn mask(bits: impl Iterator<Item = bool>) -> u64 {
    bits.enumerate().map(|(i, bit)| u64::from(bit) << i).sum()
}
