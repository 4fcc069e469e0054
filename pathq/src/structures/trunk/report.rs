//! Reporting: a vector scan of the path's runs, or, for few hits on a long path, a search.

use std::ops::Range;

use rank_select::Kernel;
use rank_select::kernel::Frame;

use super::ExtTrunk;
use super::count::{Tally, clamp};
use super::cursor::Cursor;
use super::flight::Descent;
use super::framed::{FRAME, Framed, frame_mask, frames};
use super::route::{End, Route};
use super::spine::Place;
use crate::{Answer, Hit, Node, Path, Rank};

/// Scanning this many nodes takes about as long as lifting one hit through one level.
const SCAN_PER_LEVEL: usize = 512;

/// Up to this length a path is scanned unasked: counting first would take about as long.
const ALWAYS_SCAN: usize = 1 << 15;

/// Hits wait in their buffers until there are this many. Reading a vector back just after it was
/// stored at an odd offset would stall.
const BUFFERED: usize = 4 * FRAME;

/// A root path has at most lg n runs, and a twig straddles fewer frames than that.
const MOST_PIECES: usize = Node::BITS as usize;

/// Collects hits from the top of one side downwards.
struct Collector<'a> {
    ranks: Range<Rank>,
    hits: &'a mut Vec<Hit<Rank>>,
    nodes: [Node; BUFFERED + FRAME],
    weights: [Rank; BUFFERED + FRAME],
    waiting: usize,
}

impl Collector<'_> {
    /// Adds the entries of two frames that `mask` picks.
    #[inline(always)]
    fn add<K: Kernel>(&mut self, kernel: K, nodes: Frame<'_>, weights: Frame<'_>, mask: u64) {
        if self.waiting > BUFFERED {
            self.flush();
        }
        const ROOM: &str = "a frame fits after the buffered hits";
        kernel.gather(nodes, mask, self.nodes[self.waiting..].first_chunk_mut().expect(ROOM));
        kernel.gather(weights, mask, self.weights[self.waiting..].first_chunk_mut().expect(ROOM));
        self.waiting += mask.count_ones() as usize;
    }

    #[inline(always)]
    fn flush(&mut self) {
        let pairs = self.nodes.iter().zip(&self.weights[..std::mem::take(&mut self.waiting)]);
        self.hits.extend(pairs.map(|(&node, &weight)| Hit { node, weight }));
    }
}

impl ExtTrunk {
    #[inline(always)]
    pub(super) fn report_with<K: Kernel>(
        &self,
        kernel: K,
        path: Path,
        ranks: Range<Rank>,
        hits: &mut Vec<Hit<Rank>>,
    ) -> Answer<()> {
        let route = self.route(kernel, path);
        let ranks = clamp(&ranks, self.sigma);
        let (sides, search) = match route.trunk_top()? {
            Some(top) => (route.trunk_sides(top), self.is_sparse(kernel, &route, top, &ranks)),
            None => ([0..0, 0..0], false),
        };
        let start = hits.len();
        let mut collector = Collector { ranks, hits, nodes: [0; _], weights: [0; _], waiting: 0 };
        for (side, (end, mut ids)) in route.ends.iter().zip(sides).enumerate() {
            let (mut runs, mut count) = ([const { 0..0 }; MOST_PIECES], 0);
            while let Some(run) = self.spine.next_run(kernel, &mut ids) {
                (runs[count], count) = (run, count + 1);
            }
            if search {
                self.search_runs(&runs[..count], collector.ranks.clone(), collector.hits);
            } else {
                for run in runs[..count].iter().rev() {
                    self.scan_run(kernel, run, &mut collector);
                }
            }
            self.scan_twig(kernel, end, &mut collector);
            collector.flush();
            if side == 0 {
                reverse(&mut collector.hits[start..]);
            }
        }
        Ok(())
    }

    /// Whether the trunk path has so few hits that a search beats a scan.
    #[inline(always)]
    fn is_sparse<K: Kernel>(
        &self,
        kernel: K,
        route: &Route,
        top: Place,
        ranks: &Range<Rank>,
    ) -> bool {
        let cursor = Cursor::new(self, route.ends[0].place, route.ends[1].place, top);
        if cursor.len <= ALWAYS_SCAN {
            return false;
        }
        let levels = self.matrix.steps();
        cursor.prefetch(levels.first());
        let few = cursor.len / SCAN_PER_LEVEL / levels.len().max(1);
        let mut tally = Tally::new(cursor, ranks);
        for (depth, level) in levels.iter().enumerate() {
            if tally.least() >= few || tally.finish() < few {
                break;
            }
            tally.step(kernel, level, levels.get(depth + 1));
        }
        tally.finish() < few
    }

    #[inline(always)]
    fn scan_run<K: Kernel>(&self, kernel: K, ids: &Range<usize>, collector: &mut Collector<'_>) {
        let Range { start, end } = frames(ids);
        for first in (start..end).step_by(Framed::WINDOW) {
            let window = first..end.min(first + Framed::WINDOW);
            let mut left = self.weights.may_meet(window, &collector.ranks);
            while left != 0 {
                let frame = first + left.trailing_zeros() as usize;
                left &= left - 1;
                let weights = self.weights.frame(frame);
                let mask = kernel.within(weights, frame_mask(frame, ids), collector.ranks.clone());
                if mask != 0 {
                    collector.add(kernel, self.nodes.frame(frame), weights, mask);
                }
            }
        }
    }

    #[inline(always)]
    fn scan_twig<K: Kernel>(&self, kernel: K, end: &End, collector: &mut Collector<'_>) {
        let (mut picks, mut count) = ([(0, 0); MOST_PIECES], 0);
        let mut climb = self.twigs.climb(end.slots.clone());
        while let Some(pick) = climb.next(kernel) {
            self.twigs.weights.prefetch_frame(pick.0);
            (picks[count], count) = (pick, count + 1);
        }
        for &(frame, mask) in picks[..count].iter().rev() {
            let weights = self.twigs.weights.frame(frame);
            let mask = kernel.within(weights, mask, collector.ranks.clone());
            if mask != 0 {
                let base = (frame * FRAME + end.trunk_before) as Node;
                collector.add(kernel, Frame { width: 0, base, slope: 1, ..weights }, weights, mask);
            }
        }
    }

    /// Each run is a range of the matrix's preorder half, where a position is a trunk id.
    #[inline(never)]
    fn search_runs(&self, runs: &[Range<usize>], ranks: Range<Rank>, hits: &mut Vec<Hit<Rank>>) {
        let start = hits.len();
        self.matrix.report(runs, u64::from(ranks.start)..u64::from(ranks.end), |id, rank| {
            hits.push(Hit { node: self.nodes.get(id), weight: rank as Rank });
        });
        hits[start..].sort_unstable_by_key(|hit| hit.node);
    }
}

/// `hits.reverse()`, but in whole vectors: the compiler would swap hit by hit.
#[inline(always)]
fn reverse(hits: &mut [Hit<Rank>]) {
    const CHUNK: usize = 8;
    let outer = hits.len() / 2 / CHUNK * CHUNK;
    let (front, rest) = hits.split_at_mut(outer);
    let (middle, back) = rest.split_at_mut(rest.len() - outer);
    let reversed = |chunk: [Hit<Rank>; CHUNK]| std::array::from_fn(|i| chunk[CHUNK - 1 - i]);
    for (a, b) in front.as_chunks_mut().0.iter_mut().zip(back.as_chunks_mut().0.iter_mut().rev()) {
        (*a, *b) = (reversed(*b), reversed(*a));
    }
    middle.reverse();
}
