//! The trunk's shape, as heavy paths.
//!
//! A trunk node's *id* is its rank in a preorder of the trunk that visits the largest child
//! first. So each heavy path is a *run* of consecutive ids, and a root path meets at most lg n
//! runs. Every run ends above more than B twig nodes, so there are at most n / B runs, and they
//! can afford whole words.
//!
//! Nodes are passed around as *anchors*: the id plus one, with 0 for "above the roots". An
//! anchor is also the number of nodes that the walk has opened on entering that node.

use std::ops::Range;

use rank_select::store::{Parts, Reader};
use rank_select::{Bitmap, Bits, Kernel, Layout, LoadError, RankSelect, Storage, prefetch};

use crate::structures::range_min::RangeMin;

/// A trunk node with its run.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub(super) anchor: usize,
    pub(super) run: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Spine {
    /// Cuts the trunk, in the tree's own preorder, into pieces with consecutive ids.
    pub(super) pieces: Cuts,
    /// For each piece, what to add to a node's rank in that order to get its id, modulo 2^32.
    pub(super) piece_shifts: Storage<u32>,
    /// Cuts the ids into runs.
    pub(super) runs: Cuts,
    /// For each run, its first id, and the nodes that the walk has closed before it.
    pub(super) heads: Storage<[u32; 2]>,
    /// For each run, the anchor of its parent.
    pub(super) parents: RangeMin,
}

impl Spine {
    /// The anchor of the trunk node that is `rank`-th in the tree's own preorder.
    #[inline(always)]
    pub(super) fn anchor<K: Kernel>(&self, kernel: K, rank: usize) -> usize {
        let shift = self.piece_shifts[self.pieces.part_of(kernel, rank)];
        shift.wrapping_add(rank as u32) as usize + 1
    }

    /// Finds the run of an anchor, which must not be 0.
    #[inline(always)]
    pub(super) fn place<K: Kernel>(&self, kernel: K, anchor: usize) -> Place {
        Place { anchor, run: self.runs.part_of(kernel, anchor - 1) }
    }

    /// The nodes that the walk has closed on entering `place`.
    #[inline(always)]
    pub(super) fn closed(&self, place: Place) -> usize {
        self.heads[place.run][1] as usize
    }

    /// The anchor of the parent of `place`.
    pub(super) fn parent(&self, place: Place) -> usize {
        match place.anchor - 1 {
            id if id == self.heads[place.run][0] as usize => self.parents.get(place.run) as usize,
            id => id,
        }
    }

    /// The anchor of the lowest common ancestor. Each run that starts between the two hangs
    /// inside the ancestor's subtree, and unless the earlier node is the ancestor, one hangs on it.
    #[inline(always)]
    pub(super) fn lca(&self, ends: [Place; 2]) -> usize {
        let highest = self.parents.min_inlined(runs_between(ends)) as usize;
        highest.min(ends[0].anchor).min(ends[1].anchor)
    }

    /// Starts loading what [`lca`](Self::lca) and [`closed`](Self::closed) read.
    #[inline(always)]
    pub(super) fn prefetch_lca(&self, ends: [Place; 2]) {
        self.parents.prefetch(runs_between(ends));
        prefetch(&self.heads, ends[0].run);
        prefetch(&self.heads, ends[1].run);
    }

    /// Takes the lowest run off a root path. The path is given as `ids`, from the highest id
    /// wanted to the anchor of its lowest node.
    #[inline(always)]
    pub(super) fn next_run<K: Kernel>(
        &self,
        kernel: K,
        ids: &mut Range<usize>,
    ) -> Option<Range<usize>> {
        if ids.start >= ids.end {
            return None;
        }
        let run = self.place(kernel, ids.end).run;
        let head = self.heads[run][0] as usize;
        assert!(head < ids.end, "a run starts after one of its nodes");
        let taken = head.max(ids.start)..ids.end;
        ids.end = head.min(self.parents.get(run) as usize);
        Some(taken)
    }

    pub(super) fn read(reader: &mut Reader, trunk_len: usize) -> Result<Self, LoadError> {
        let spine = Self {
            pieces: Cuts(reader.part()?),
            piece_shifts: reader.array()?,
            runs: Cuts(reader.part()?),
            heads: reader.array()?,
            parents: reader.part()?,
        };
        let parts = |cuts: &Cuts| trunk_len.min(cuts.0.count_ones() + 1);
        let fits = spine.piece_shifts.len() == parts(&spine.pieces)
            && spine.heads.len() == parts(&spine.runs)
            && spine.parents.holds(spine.heads.len());
        LoadError::check(fits, "the trunk's runs do not match their number")?;
        Ok(spine)
    }
}

#[inline(always)]
fn runs_between([a, b]: [Place; 2]) -> Range<usize> {
    a.run.min(b.run) + 1..a.run.max(b.run) + 1
}

impl Layout for Spine {
    fn layout<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.part("renumbering", &self.pieces.0);
        parts.part("renumbering", &self.piece_shifts);
        parts.part("runs", &self.runs.0);
        parts.part("runs", &self.heads);
        parts.part("lca", &self.parents);
    }
}

/// Cuts the numbers from 0 into parts. A one marks the last number of each part but the last,
/// and the bitmap ends with its last one, so that a single part takes no space.
#[derive(Clone, Debug)]
pub(super) struct Cuts(Bitmap);

impl Cuts {
    /// `starts` are the first numbers of the parts, in order from 0.
    pub(super) fn new(starts: impl DoubleEndedIterator<Item = usize> + Clone) -> Self {
        let mut bits = Bits::zeros(starts.clone().next_back().unwrap_or(0));
        starts.skip(1).for_each(|start| bits.set(start - 1, true));
        Self(Bitmap::from_bits(&bits))
    }

    #[inline(always)]
    fn part_of<K: Kernel>(&self, kernel: K, number: usize) -> usize {
        self.0.rank1_with(kernel, number.min(self.0.len()))
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, number: usize) {
        self.0.prefetch(number);
    }
}
