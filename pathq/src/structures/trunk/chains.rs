//! The trunk's shape, as heavy paths.
//!
//! The trunk has a depth-first walk of its own, which visits each node's largest child first. A trunk
//! node's *id* is its rank in that preorder. So each heavy path is a *chain* of consecutive ids, and
//! the way to the root meets at most lg n chains. Every chain ends above at least B twig nodes, so there
//! are at most n / B chains, and they can afford whole words.
//!
//! ```text
//!        0            chain   ids     head   closed   fork
//!       / \             0     0 1 2     0      0      none
//!      1   4            1     3         3      1       1
//!     / \               2     4         4      3       0
//!    2   3
//! ```
//!
//! A chain's *fork* is the node that its head hangs on. The LCA of two nodes is the highest fork of
//! the chains that start between them, unless the earlier node is itself higher.

use std::ops::Range;

use rank_select::store::{Parts, Reader};
use rank_select::{Layout, LoadError, Storage, prefetch};

use crate::Rank;
use crate::structures::range_min::{BLOCK, RangeMin};

/// A trunk node, or none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Anchor {
    /// The nodes that the walk has opened on entering this one: its id plus one. For no node it is 0.
    pub(super) opened: usize,
    pub(super) chain: usize,
}

/// A node that chains hang on, with all that a query needs of an LCA.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Fork {
    pub(super) anchor: Anchor,
    /// As [`Chains::closed`] gives it.
    pub(super) closed: usize,
    pub(super) weight: Rank,
}

#[derive(Clone, Debug)]
pub(super) struct Chains {
    /// For each chain: its first id; the nodes that the walk has closed before it; and the least fork
    /// index in its block of `fork_indices`, among the chains up to it, and among those after it.
    pub(super) heads: Storage<[u32; 4]>,
    /// For each chain, the index of its fork.
    pub(super) fork_indices: RangeMin,
    /// The forks by rising id: opened, chain, closed and weight. The first is all zeros, for no node.
    pub(super) forks: Storage<[u32; 4]>,
}

impl Chains {
    /// The nodes that the walk has closed on entering `anchor`. None closes along a chain.
    #[inline(always)]
    pub(super) fn closed(&self, anchor: Anchor) -> usize {
        self.heads[anchor.chain][1] as usize
    }

    /// The highest fork of the chains that start between two nodes of different chains.
    #[inline(always)]
    pub(super) fn highest_fork(&self, ends: [Anchor; 2]) -> Fork {
        let (first, last) = in_order(ends);
        self.fork(if first / BLOCK == last / BLOCK {
            self.fork_indices.min(first + 1..last + 1)
        } else {
            let ([.., after_first], [.., up_to_last, _]) = (self.heads[first], self.heads[last]);
            let between = self.fork_indices.min_of_blocks(first / BLOCK + 1..last / BLOCK);
            after_first.min(between).min(up_to_last)
        })
    }

    /// Starts loading what [`closed`](Self::closed) and [`highest_fork`](Self::highest_fork) read.
    #[inline(always)]
    pub(super) fn prefetch(&self, ends: [Anchor; 2]) {
        let (first, last) = in_order(ends);
        prefetch(&self.heads, first);
        prefetch(&self.heads, last);
        self.fork_indices.prefetch_blocks(first / BLOCK + 1..last / BLOCK);
    }

    /// The ids from the head of the chain of `anchor` down to it, and the node above that head.
    #[inline(always)]
    pub(super) fn climb(&self, anchor: Anchor) -> (Range<usize>, Anchor) {
        let head = self.heads[anchor.chain][0] as usize;
        (head..anchor.opened, self.fork(self.fork_indices.get(anchor.chain)).anchor)
    }

    #[inline(always)]
    fn fork(&self, index: u32) -> Fork {
        let [opened, chain, closed, weight] = self.forks[index as usize];
        let anchor = Anchor { opened: opened as usize, chain: chain as usize };
        Fork { anchor, closed: closed as usize, weight }
    }

    pub(super) fn read(reader: &mut Reader, trunk_len: usize) -> Result<Self, LoadError> {
        let (heads, fork_indices, forks) = (reader.array()?, reader.part()?, reader.array()?);
        let chains = Self { heads, fork_indices, forks };
        let count = chains.heads.len();
        let fits = (trunk_len.min(1)..=trunk_len).contains(&count)
            && chains.fork_indices.holds(count)
            && (count.min(1)..=count).contains(&chains.forks.len());
        LoadError::check(fits, "the trunk's chains do not match their number")?;
        Ok(chains)
    }
}

#[inline(always)]
fn in_order([a, b]: [Anchor; 2]) -> (usize, usize) {
    (a.chain.min(b.chain), a.chain.max(b.chain))
}

impl Layout for Chains {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.array(&self.heads);
        self.fork_indices.layout(parts);
        parts.array(&self.forks);
    }
}
