//! Two matrices that work as one.

use rank_select::{Level, dispatch};
use wavelet::{BinaryMatrix, HexMatrix, QuadMatrix, WaveletMatrix};

/// The symbol of `position`, and where it stands at the bottom.
fn follow<L: Level>(matrix: &WaveletMatrix<L>, position: usize) -> (u64, usize) {
    matrix.steps().iter().fold((0, position), |(symbol, position), step| {
        let (digit, next) = dispatch!(|kernel| step.follow(kernel, position));
        assert_eq!(
            next,
            step.bucket_start(digit)
                + dispatch!(|kernel| step.level().digit_rank(kernel, digit, position))
        );
        (symbol << L::DIGIT_BITS | digit as u64, next)
    })
}

#[test]
fn a_descent_goes_on_from_the_first_into_the_second() {
    for len in [0, 1, 64, 1000] {
        let symbols = Vec::from_iter((0..len).map(|i: u64| i * i * 7919 % 4096));
        for depths in [[0, 6], [1, 4], [2, 2], [3, 0], [3, 2]] {
            let (high, low): (_, QuadMatrix) = HexMatrix::stacked(&symbols, depths);
            assert_eq!([high.steps().len(), low.steps().len()], depths);
            for (position, &symbol) in symbols.iter().enumerate() {
                let (top, below) = follow(&high, position);
                assert_eq!(top << low.width() | follow(&low, below).0, symbol);
            }
        }
    }
}

#[test]
#[should_panic(expected = "levels of 5 bits for symbols of 6")]
fn too_few_levels_panic() {
    let _: (_, BinaryMatrix) = HexMatrix::stacked([32u8], [1, 1]);
}
