//! Any bitmap against lists of its positions.

use bitvec::vec::BitVec;
use rank_select::{Bits, RankSelect, dispatch};

use crate::sampling::{some, times};

/// With those beside them, enough to fill the pipeline of a batch of selects.
const FEW_PROBES: usize = 12;

/// The plain model of a bitmap.
pub struct Model {
    bits: Bits,
    vector: BitVec<u64>,
    /// Where the zeros are, and where the ones are.
    positions: [Vec<usize>; 2],
}

impl Model {
    /// The model of these bits.
    pub fn new(bits: Bits) -> Self {
        let vector = BitVec::from(bits.clone());
        let positions = [vector.iter_zeros().collect(), vector.iter_ones().collect()];
        Self { bits, vector, positions }
    }

    /// The bits, to build a bitmap from.
    pub fn bits(&self) -> &Bits {
        &self.bits
    }

    fn rank(&self, bit: bool, position: usize) -> usize {
        self.positions[usize::from(bit)].partition_point(|&other| other < position)
    }

    fn select(&self, bit: bool, k: usize) -> Option<usize> {
        self.positions[usize::from(bit)].get(k).copied()
    }
}

/// Builds a `B` on the active back end and holds every operation against the model.
pub fn check_bitmap<B: RankSelect>(model: &Model) {
    check_queries(&B::from_bits(model.bits()), model);
}

/// Holds every operation of `bitmap` against the model, on the active back end.
pub fn check_queries<B: RankSelect>(bitmap: &B, model: &Model) {
    let [zeros, ones] = &model.positions;
    assert_eq!((bitmap.len(), bitmap.is_empty()), (model.vector.len(), model.vector.is_empty()));
    assert_eq!((bitmap.count_zeros(), bitmap.count_ones()), (zeros.len(), ones.len()));

    let positions = probes(bitmap.len());
    for &position in &positions {
        check_position(bitmap, model, position);
    }
    let mut ranks = vec![usize::MAX; positions.len()];
    bitmap.rank1_batch(&positions, &mut ranks);
    assert!(ranks.into_iter().eq(positions.iter().map(|&i| model.rank(true, i))), "rank1_batch");

    for bit in [false, true] {
        check_selects(bitmap, model, bit, &positions);
    }
    check_walks(bitmap, model);
}

/// All of `0..=end` if that is short. Otherwise both ends, both sides of some multiples of each
/// power of two and of each block size, and a spread.
pub(super) fn probes(end: usize) -> Vec<usize> {
    if end <= 600 {
        return some(FEW_PROBES, 0..=end);
    }
    let mut probes: Vec<_> = (0..4).chain(end - 3..=end).collect();
    let units = (4..=end.ilog2()).map(|power| 1 << power);
    for unit in units.chain([15, 31, 63, 224, 480, 496, 992, 2016, 30_720, 57_344, 63_488, 129_024])
    {
        for multiple in [1, end / unit / 2, end / unit].map(|times| times * unit) {
            probes.extend((multiple.saturating_sub(1)..=multiple + 1).filter(|&i| i <= end));
        }
    }
    probes.extend((1..200usize).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15) % end));
    some(FEW_PROBES, probes)
}

fn check_position<B: RankSelect>(bitmap: &B, model: &Model, position: usize) {
    let rank = model.rank(true, position);
    bitmap.prefetch(position);
    assert_eq!(bitmap.rank1(position), rank, "rank1({position})");
    assert_eq!(dispatch!(|kernel| bitmap.rank1_with(kernel, position)), rank, "at {position}");
    assert_eq!(bitmap.rank0(position), model.rank(false, position), "rank0({position})");
    assert_eq!(bitmap.next_one(position), model.select(true, rank), "next_one({position})");
    let previous = rank.checked_sub(1).and_then(|k| model.select(true, k));
    assert_eq!(bitmap.previous_one(position), previous, "previous_one({position})");
    if position == bitmap.len() {
        return;
    }

    let bit = model.vector[position];
    assert_eq!(bitmap.get(position), bit, "get({position})");
    let both = dispatch!(|kernel| bitmap.get_and_rank1_with(kernel, position));
    assert_eq!(both, (bit, rank), "get_and_rank1({position})");
    let (range, word) = dispatch!(|kernel| bitmap.piece_with(kernel, position));
    assert!(range.contains(&position) && range.len() <= 64, "the piece of {position} is {range:?}");
    let expected = model.vector[range].iter_ones().fold(0, |word, i| word | 1 << i);
    assert_eq!(word, expected, "the piece of {position}");
}

fn check_selects<B: RankSelect>(bitmap: &B, model: &Model, bit: bool, positions: &[usize]) {
    let count = model.rank(bit, usize::MAX);
    let mut ks = probes(count);
    // The bits on both sides of each probed position, and ranks that no bitmap has.
    let ranks = positions.iter().map(|&position| model.rank(bit, position));
    ks.extend(ranks.flat_map(|k| [k.wrapping_sub(1), k]).chain([count + 1, 1 << 63, usize::MAX]));
    ks.dedup();

    let mut batch = vec![Some(usize::MAX); ks.len()];
    if bit {
        bitmap.select1_batch(&ks, &mut batch);
    } else {
        bitmap.select0_batch(&ks, &mut batch);
    }
    for (&k, batched) in ks.iter().zip(batch) {
        bitmap.prefetch_select::<false>(k);
        bitmap.prefetch_select::<true>(k);
        let single = if bit { bitmap.select1(k) } else { bitmap.select0(k) };
        let primitive = dispatch!(|kernel| match bit {
            true => bitmap.select_with::<true, _>(kernel, k),
            false => bitmap.select_with::<false, _>(kernel, k),
        });
        assert_eq!(
            [single, batched, primitive],
            [model.select(bit, k); 3],
            "select{}({k})",
            u8::from(bit)
        );
    }
}

fn check_walks<B: RankSelect>(bitmap: &B, model: &Model) {
    /// Walking is slow, and `to_bits` reads every piece anyway.
    fn steps() -> usize {
        times(70, 3000)
    }

    fn walk<T: PartialEq>(mut ours: impl ExactSizeIterator<Item = T>, plain: &[T], len: usize) {
        for (i, item) in plain.iter().take(steps()).enumerate() {
            assert_eq!(ours.len(), len - i, "the items left");
            assert!(ours.next().as_ref() == Some(item), "item {i} differs");
        }
        assert_eq!(ours.next().is_some(), len > steps(), "the end of the walk");
    }
    let [zeros, ones] = &model.positions;
    let head: Vec<_> = model.vector.iter().by_vals().take(steps()).collect();
    walk(bitmap.iter(), &head, bitmap.len());
    walk(bitmap.zeros(), zeros, zeros.len());
    walk(bitmap.ones(), ones, ones.len());
    assert!(bitmap.to_bits() == model.bits, "to_bits");
}
