//! Listing the symbols in an interval of values.
//!
//! The ranges descend along the two bounds, and every node between those is all hits. From its
//! level, a hit goes up by select to learn its position, and down by rank to learn the rest of
//! its symbol. Hits do so together, level by level, so that none waits for another's misses.

use std::ops::{Range, RangeBounds};

use rank_select::{Kernel, Level, dispatch};

use super::frontier::{Frontier, Split};
use super::ranges::{Interval, Span};
use super::{Ranges, STACK_RANGES, scratch};
use crate::{Step, WaveletMatrix};

/// The hits that are resolved together: several times the misses that a core can overlap.
const MOST_PENDING: usize = 64;

impl<L: Level> WaveletMatrix<L> {
    /// Calls `visit(position, symbol)` for each symbol at `positions` that lies in `values`, in
    /// no particular order. The time is that of a count, and of about one access a hit.
    ///
    /// ```
    /// let matrix = wavelet::QuadMatrix::new([5u8, 2, 7, 1, 4, 3]);
    /// let mut hits = Vec::new();
    /// matrix.report([0..2, 3..5], 2..=4, |position, symbol| hits.push((position, symbol)));
    /// hits.sort();
    /// assert_eq!(hits, [(1, 2), (4, 4)]);
    /// ```
    pub fn report(
        &self,
        positions: impl Ranges,
        values: impl RangeBounds<u64>,
        mut visit: impl FnMut(usize, u64),
    ) {
        self.report_hits(positions.as_ranges(), self.interval(&values), &mut |hits| {
            hits.iter().for_each(|hit| visit(hit.up, hit.symbol));
        });
    }

    fn report_hits(&self, ranges: &[Range<usize>], values: Option<Interval>, visit: Visit<'_>) {
        // A level has two nodes on the bounds, and the next level is filled while it is read.
        scratch!(let nodes = [Node; 4 * ranges.len(), 4 * STACK_RANGES]);
        for (node, range) in nodes.iter_mut().zip(ranges) {
            node.span = self.span(range);
        }
        let Some(values) = values else { return };
        let mut pending =
            Pending { matrix: self, hits: [Hit::default(); MOST_PENDING], len: 0, visit };
        if values.covers(0, self.width()) {
            nodes[..ranges.len()].iter().for_each(|&node| pending.add(node, 0));
        } else {
            dispatch!(|kernel| self.find_covered(kernel, nodes, values, &mut pending));
        }
        pending.flush();
    }

    /// Descends from the first quarter of `nodes`.
    #[inline(always)]
    fn find_covered<K: Kernel>(
        &self,
        kernel: K,
        nodes: &mut [Node],
        values: Interval,
        pending: &mut Pending<'_, L>,
    ) {
        let mut live = nodes.len() / 4;
        let (mut nodes, mut next) = nodes.split_at_mut(2 * live);
        for (level, step) in self.steps().iter().enumerate() {
            let parents = &nodes[..std::mem::take(&mut live)];
            for node in parents {
                node.span.prefetch(step);
            }
            for node in parents {
                let split = Split::new(kernel, step, node.span);
                for digit in 0..L::ARITY {
                    let prefix = node.prefix | (digit as u64) << step.shift();
                    let child = Node { span: split.child(digit), prefix };
                    if child.span.is_empty() || !values.meets(prefix, step.shift()) {
                        continue;
                    }
                    if values.covers(prefix, step.shift()) {
                        pending.add(child, level + 1);
                    } else {
                        next[live] = child;
                        live += 1;
                    }
                }
            }
            std::mem::swap(&mut nodes, &mut next);
        }
    }
}

type Visit<'a> = &'a mut dyn FnMut(&[Hit]);

/// Positions whose symbols start with the digits of `prefix`.
#[derive(Clone, Copy, Default)]
struct Node {
    span: Span,
    prefix: u64,
}

/// A symbol that was found in `level`, with its positions on the way up and on the way down.
#[derive(Clone, Copy, Default)]
struct Hit {
    level: usize,
    up: usize,
    down: usize,
    symbol: u64,
}

/// The hits that wait to be resolved, in the order of their levels.
struct Pending<'a, L: Level> {
    matrix: &'a WaveletMatrix<L>,
    hits: [Hit; MOST_PENDING],
    len: usize,
    visit: Visit<'a>,
}

impl<L: Level> Pending<'_, L> {
    #[inline]
    fn add(&mut self, node: Node, level: usize) {
        for position in node.span.start..node.span.end {
            if self.len == MOST_PENDING {
                self.flush();
            }
            self.hits[self.len] = Hit { level, up: position, down: position, symbol: node.prefix };
            self.len += 1;
        }
    }

    #[inline(never)]
    fn flush(&mut self) {
        let (matrix, hits) = (self.matrix, &mut self.hits[..std::mem::take(&mut self.len)]);
        dispatch!(|kernel| matrix.resolve(kernel, hits));
        (self.visit)(hits);
    }
}

impl<L: Level> WaveletMatrix<L> {
    #[inline(always)]
    fn resolve<K: Kernel>(&self, kernel: K, hits: &mut [Hit]) {
        for (level, step) in self.steps().iter().enumerate() {
            let above = hits.partition_point(|hit| hit.level <= level);
            for hit in &hits[..above] {
                step.prefetch(hit.down);
            }
            for hit in &mut hits[..above] {
                let (digit, down) = step.follow(kernel, hit.down);
                (hit.down, hit.symbol) = (down, hit.symbol | (digit as u64) << step.shift());
            }
        }
        for (level, step) in self.steps().iter().enumerate().rev() {
            let above = hits.partition_point(|hit| hit.level <= level);
            climb(kernel, step, &mut hits[above..]);
        }
    }
}

/// How far apart in a bucket two hits may be, for the parent of one to be a good guess at that
/// of the next: it is in the same line, unless the digit is rare there.
const NEAR: usize = 16;

/// Takes hits from the level below `step` up to its own.
#[inline(always)]
fn climb<K: Kernel, L: Level>(kernel: K, step: &Step<L>, hits: &mut [Hit]) {
    // So far from any position that the first hit is not near it.
    const NOWHERE: usize = usize::MAX / 2;
    let mut last = NOWHERE;
    for hit in hits.iter() {
        if hit.up.wrapping_sub(last) > NEAR {
            step.prefetch_parent(step.digit(hit.symbol), hit.up);
        }
        last = hit.up;
    }
    let (mut last, mut parent, len) = (NOWHERE, 0, step.len());
    for hit in hits {
        let (digit, gap) = (step.digit(hit.symbol), hit.up.wrapping_sub(last));
        // On smooth data neighbours mostly stay neighbours, and a rank tells that they do.
        parent = if gap == 1 && parent + 1 < len && step.follow(kernel, parent + 1).1 == hit.up {
            parent + 1
        } else if L::ARITY > 2 && gap <= NEAR {
            step.parent_near(kernel, digit, hit.up, Some(parent))
        } else {
            step.parent(kernel, digit, hit.up)
        };
        last = std::mem::replace(&mut hit.up, parent);
    }
}
