//! The search tree over the partitions' first values.
//!
//! A table on the leading bits would need even values, and the bits of floats are far from even.
//! This is a static B-tree: a node is 16 values, two cache lines, and two vector compares
//! tell which child to take. Ten million values have four levels, of which the upper three take
//! 21 KiB.
//!
//! ```text
//! inner    | a q … |                      the first value of each node below
//! leaves   | a b … p | q r … | …          the first value of each partition, then u64::MAX
//! ```

use crate::store::{Parts, Reader};
use crate::{Kernel, Layout, LoadError, Storage, prefetch};

pub(super) const FANOUT: usize = 16;

type Node = [u64; FANOUT];

#[derive(Clone, Debug)]
pub(super) struct Top {
    leaves: Storage<Node>,
    /// The levels above the leaves, from the lowest up to the root. One leaf needs none.
    inner: Vec<Storage<Node>>,
}

impl Top {
    /// There must be at least one value.
    pub(super) fn new(firsts: &[u64]) -> Self {
        let (leaves, mut inner) = (level(firsts), Vec::new());
        while let below @ [_, _, ..] = &inner.last().unwrap_or(&leaves)[..] {
            inner.push(level(&Vec::from_iter(below.iter().map(|node| node[0]))));
        }
        Self { leaves, inner }
    }

    /// The first value of each partition, and some padding.
    #[inline(always)]
    pub(super) fn firsts(&self) -> &[u64] {
        self.leaves.as_flattened()
    }

    /// The last leaf that starts below `value`, or else the first. Starts loading it.
    #[inline(always)]
    pub(super) fn find_leaf<K: Kernel>(&self, kernel: K, value: u64) -> usize {
        let mut node = 0;
        for level in self.inner.iter().rev() {
            node = node * FANOUT + child(kernel, &level[node], value);
        }
        prefetch(self.firsts(), node * FANOUT);
        prefetch(self.firsts(), node * FANOUT + FANOUT / 2);
        node
    }

    /// The last partition of `leaf` that starts below `value`, or else the leaf's first.
    #[inline(always)]
    pub(super) fn find_in_leaf<K: Kernel>(&self, kernel: K, leaf: usize, value: u64) -> usize {
        leaf * FANOUT + child(kernel, &self.leaves[leaf], value)
    }

    /// Where `value` would lie among `len` values that are spread evenly from the start of
    /// `partition` to the start of the next. For a value outside, any number will do.
    #[inline(always)]
    pub(super) fn interpolate(&self, partition: usize, value: u64, len: usize) -> usize {
        let firsts = self.firsts();
        let (first, next) = (firsts[partition], firsts[(partition + 1).min(firsts.len() - 1)]);
        // The leading 16 bits of the span are enough, and make the division a short one.
        let span = next.wrapping_sub(first) | 1;
        let leading = |distance: u64| (distance << span.leading_zeros() >> 48) as u32;
        (leading(value.wrapping_sub(first)) * len as u32 / (leading(span) | 1)) as usize
    }

    pub(super) fn read(reader: &mut Reader, partitions: usize) -> Result<Self, LoadError> {
        let mut read_level = |values: usize| {
            let level: Storage<Node> = reader.array()?;
            let fits = level.len() == values.div_ceil(FANOUT);
            LoadError::check(fits, "a search tree does not match its values").map(|()| level)
        };
        let (leaves, mut inner) = (read_level(partitions)?, Vec::new());
        while let nodes @ 2.. = inner.last().unwrap_or(&leaves).len() {
            inner.push(read_level(nodes)?);
        }
        Ok(Self { leaves, inner })
    }
}

fn level(values: &[u64]) -> Storage<Node> {
    let padded = |chunk: &[u64]| std::array::from_fn(|i| chunk.get(i).copied().unwrap_or(u64::MAX));
    values.chunks(FANOUT).map(padded).collect()
}

/// The last entry below `value`, or else the first.
#[inline(always)]
fn child<K: Kernel>(kernel: K, node: &Node, value: u64) -> usize {
    kernel.words_below(node, value).saturating_sub(1)
}

impl Layout for Top {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.array(&self.leaves);
        self.inner.iter().for_each(|level| parts.array(level));
    }
}
