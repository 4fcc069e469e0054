//! From weights to dense ranks.

use rank_select::PackedInts;
use rayon::prelude::*;

use super::keys::Keys;
use super::{Dictionary, Weight};
use crate::host::threads;
use crate::{Rank, TreeError};

/// Keys are searched for this many at a time, and the threads share them in pieces.
const ROUND: usize = 1 << 16;
const PIECE: usize = 1 << 12;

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
    let (node_count, span) = (keys.len(), greatest.saturating_sub(least));

    // A table over all keys in the span beats sorting, while it costs at most 8 bits a node.
    if span < node_count as u64 / 4 {
        let mut table = vec![0 as Rank; span as usize + 1];
        keys.clone().for_each(|key| table[(key - least) as usize] = 1);
        let mut sorted = Vec::new();
        for (offset, entry) in table.iter_mut().enumerate().filter(|(_, entry)| **entry == 1) {
            *entry = sorted.len() as Rank;
            sorted.push(least + offset as u64);
        }
        let ranks = pack(keys.map(|key| table[(key - least) as usize]), sorted.len());
        return Ok((Dictionary::new(Keys::new(&sorted, node_count)), ranks));
    }
    let sorted = Keys::new(&distinct(keys.clone()), node_count);
    let ranks = pack(search(&sorted, keys), sorted.len());
    Ok((Dictionary::new(sorted), ranks))
}

/// The rank of each key among `sorted`.
fn search(
    sorted: &Keys,
    mut keys: impl ExactSizeIterator<Item = u64>,
) -> impl ExactSizeIterator<Item = Rank> {
    let (mut round, mut ranks) = (Vec::new(), vec![0; keys.len().min(ROUND)]);
    (0..keys.len()).map(move |node| {
        if node % ROUND == 0 {
            round.clear();
            round.extend(keys.by_ref().take(ROUND));
            let ranks = &mut ranks[..round.len()];
            if threads::is_large(round.len()) {
                let pieces = round.par_chunks(PIECE).zip(ranks.par_chunks_mut(PIECE));
                pieces.for_each(|(keys, ranks)| sorted.rank_batch(keys, ranks));
            } else {
                sorted.rank_batch(&round, ranks);
            }
        }
        ranks[node % ROUND] as Rank
    })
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
