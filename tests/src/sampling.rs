//! How much of a check runs.
//!
//! A property test runs all of it: every structure, every back end, many queries. A fuzzer finds
//! more with many quick inputs than with a few thorough ones, so it calls the same check through
//! [`sampled`]. The input then picks one back end, and a few of whatever else the check loops over.

use std::cell::RefCell;

use rand::rngs::SmallRng;
use rand::seq::index;
use rand::{RngExt, SeedableRng};

/// One sampled input in this many may be large enough to cross superblocks.
const LARGE_ONCE_IN: u32 = 64;

struct Sample {
    rng: SmallRng,
    may_be_large: bool,
}

thread_local!(static SAMPLE: RefCell<Option<Sample>> = const { RefCell::new(None) });

/// Runs a small part of `check`, which the bytes pick. The same bytes pick the same part.
pub fn sampled(check: fn(&[u8]), bytes: &[u8]) {
    struct End;
    impl Drop for End {
        fn drop(&mut self) {
            SAMPLE.set(None);
        }
    }
    // A checksum, so that the mutants of a large input are no more often large than others.
    let mut rng = SmallRng::seed_from_u64(crc32fast::hash(bytes).into());
    SAMPLE.set(Some(Sample { may_be_large: rng.random_ratio(1, LARGE_ONCE_IN), rng }));
    let _end = End;
    check(bytes);
}

/// All `items`, or when [`sampled`] at most `few` of them, in their order.
pub(crate) fn some<T>(few: usize, items: impl IntoIterator<Item = T>) -> Vec<T> {
    let items = Vec::from_iter(items);
    SAMPLE.with_borrow_mut(|sample| {
        let Some(sample) = sample.as_mut().filter(|_| few < items.len()) else { return items };
        let mut picked = index::sample(&mut sample.rng, items.len(), few).into_vec();
        picked.sort_unstable();
        let mut items = Vec::from_iter(items.into_iter().map(Some));
        picked.into_iter().filter_map(|index| items[index].take()).collect()
    })
}

/// How often to do something: `many` times, or `few` when [`sampled`].
pub(crate) fn times(few: usize, many: usize) -> usize {
    if SAMPLE.with_borrow(Option::is_some) { few } else { many }
}

/// The most that a recipe may expand to: `large`, or `small` for most [`sampled`] inputs.
pub(crate) fn size(small: usize, large: usize) -> usize {
    let may_be_large = SAMPLE.with_borrow(|sample| sample.as_ref().is_none_or(|s| s.may_be_large));
    if may_be_large { large } else { small }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_check_is_cut_short_only_while_it_is_sampled() {
        let cut = |_: &[u8]| {
            let picked = some(3, 0..100);
            assert!(picked.len() == 3 && picked.is_sorted() && times(1, 9) == 1);
        };
        sampled(cut, b"any");
        assert_eq!((some(3, 0..100).len(), times(1, 9), size(1, 9)), (100, 9, 9));
    }
}
