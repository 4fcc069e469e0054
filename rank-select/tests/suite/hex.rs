//! The 16-ary digit vector.

use pathq_tests::bitmap::{check_hex, check_hex_kernels, check_level, fuzz_hex_digits};
use pathq_tests::seeded;
use proptest::prelude::*;
use rank_select::{Bits, BuildError, HexVector, Layout};

use crate::{panic_of, recipe};

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn it_agrees_with_the_model(bytes in recipe()) {
        fuzz_hex_digits(&bytes);
    }
}

#[test]
fn the_kernels_agree_with_plain_arithmetic() {
    (0..500).for_each(check_hex_kernels);
}

/// One digit all through makes the 16-bit counts as large as they get.
#[test]
fn lengths_around_a_half_line_a_line_and_a_superblock() {
    for len in [0, 1, 31, 32, 33, 63, 64, 65, 65_503, 65_535, 65_536, 65_537, 131_072 + 40] {
        check_hex(&vec![0; len]);
        check_hex(&vec![15; len]);
        check_hex(&Vec::from_iter((0..len).map(|i| (i * i / 7 % 16) as u8)));
    }
    check_level::<HexVector>(&Vec::from_iter((0..70_000).map(|i| (i / 4099 + i % 2) as u8)));
}

#[test]
fn bad_input_is_refused() {
    let too_wide = BuildError::ValueTooWide { index: 1, value: 16, width: 4 };
    assert_eq!(HexVector::from_digits([15, 16]).unwrap_err(), too_wide);
    let uneven = HexVector::from_planes(&[2, 2, 3, 2].map(Bits::zeros)).unwrap_err();
    assert_eq!(uneven, BuildError::UnequalLengths { first: 2, second: 3 });

    let digits = HexVector::from_digits([9; 10]).unwrap();
    let beyond = |position| Some(format!("position {position} is out of range for length 10"));
    assert_eq!(panic_of(|| digits.get(10)), beyond(10));
    assert_eq!(panic_of(|| digits.rank(0, 11)), beyond(11));
    assert_eq!(panic_of(|| digits.ranks(11)), beyond(11));
    assert!(
        panic_of(|| digits.rank(16, 0)).is_some() && panic_of(|| digits.select(16, 0)).is_some()
    );
}

#[test]
fn a_digit_takes_eight_bits() {
    let digits = HexVector::from_planes(&[1 << 20; 4].map(Bits::zeros)).unwrap();
    assert_eq!((digits.space().bits() * 100) >> 20, 802);
}
