//! From weights to dense ranks.

use rank_select::PackedInts;

use super::{Dictionary, Weight};
use crate::host::threads;
use crate::{Rank, TreeError};

/// Reads the weights three times, so that it need not keep them.
pub(crate) fn reduce<W: Weight>(
    weights: impl ExactSizeIterator<Item = W> + Clone,
) -> Result<(Dictionary<W>, PackedInts), TreeError> {
    let (mut least, mut greatest) = (u64::MAX, 0);
    for (node, weight) in weights.clone().enumerate() {
        if !weight.is_finite() {
            return Err(TreeError::NotFinite { node });
        }
        (least, greatest) = (least.min(weight.key()), greatest.max(weight.key()));
    }
    let keys = weights.map(W::key);
    let span = greatest.saturating_sub(least);

    // A table over all keys in the span beats sorting, while it costs at most 8 bits a node.
    if span < keys.len() as u64 / 4 {
        let mut table = vec![0 as Rank; span as usize + 1];
        keys.clone().for_each(|key| table[(key - least) as usize] = 1);
        let mut sorted = Vec::new();
        for (offset, entry) in table.iter_mut().enumerate().filter(|(_, entry)| **entry == 1) {
            *entry = sorted.len() as Rank;
            sorted.push(least + offset as u64);
        }
        let ranks = pack(keys.map(|key| table[(key - least) as usize]), sorted.len());
        return Ok((Dictionary::new(&sorted), ranks));
    }
    let dictionary = Dictionary::new(&distinct(keys.clone()));
    let ranks = pack(keys.map(|key| dictionary.count_below(Some(key))), dictionary.len());
    Ok((dictionary, ranks))
}

/// The distinct keys in order, in memory that grows with their number.
fn distinct(mut keys: impl ExactSizeIterator<Item = u64>) -> Vec<u64> {
    let mut sorted = Vec::new();
    while keys.len() > 0 {
        let round = (3 * sorted.len()).max(1 << 20).min(keys.len());
        sorted.reserve_exact(round);
        sorted.extend(keys.by_ref().take(round));
        threads::sort(&mut sorted);
        sorted.dedup();
    }
    sorted
}

fn pack(ranks: impl ExactSizeIterator<Item = Rank>, sigma: usize) -> PackedInts {
    let width = PackedInts::width_for(sigma.saturating_sub(1) as u64);
    PackedInts::new(ranks.map(u64::from), width).expect("every rank is below sigma")
}
