//! Any level of a wavelet matrix against lists of its positions.

use rank_select::{Bits, Level, dispatch};

use super::check::probes;
use crate::on_every_backend;
use crate::sampling::some;

/// Builds an `L` from `digits`, modulo its arity, and holds it against them on every back end.
pub fn check_level<L: Level>(digits: &[u8]) {
    let digit_at = |position: usize| usize::from(digits[position]) % L::ARITY;
    let mut positions = vec![Vec::new(); L::ARITY];
    (0..digits.len()).for_each(|position| positions[digit_at(position)].push(position));
    let plane = |bit: usize| digits.iter().map(|digit| digit >> bit & 1 == 1).collect();
    let level = L::from_digit_planes(&(0..L::DIGIT_BITS).map(plane).collect::<Vec<Bits>>());

    on_every_backend(|| {
        for (digit, all) in some(1, positions.iter().enumerate()) {
            assert_eq!(level.digit_counts()[digit], all.len(), "the count of {digit}");
            for position in probes(digits.len()) {
                let rank = all.partition_point(|&other| other < position);
                let next = all.get(rank).copied();
                level.prefetch_digit(position);
                level.prefetch_digit_select(digit, rank);
                dispatch!(|kernel| {
                    assert_eq!(level.digit_ranks(kernel, position)[digit], rank, "at {position}");
                    assert_eq!(level.digit_rank(kernel, digit, position), rank, "at {position}");
                    assert_eq!(level.digit_select(kernel, digit, rank), next, "{digit} {rank}");
                    for guess in [0, position, usize::MAX] {
                        let found = level.digit_select_near(kernel, digit, rank, guess);
                        assert_eq!(found, next, "{digit} {rank} from {guess}");
                    }
                    if next == Some(position) {
                        assert_eq!(level.digit_and_rank(kernel, position), (digit, rank));
                    }
                });
            }
        }
    });
}
