//! The minimum spanning tree of an elevation grid, made the way the paper's data sets were.
//!
//! Each cell has an edge to its four neighbours, which costs their difference in height.
//! Kruskal's algorithm takes the edges in rounds of rising cost, so that only a quarter of them
//! are in memory at a time:
//!
//! | array | bits a node |
//! |---|---|
//! | heights | 16 |
//! | union-find | 32 |
//! | the edges of one round | 16 |
//! | the tree, as each cell's links to its neighbours | 8 |

use bp_tree::unite;
use rank_select::{Bits, Buffer, prefetch};

use super::random::Random;
use super::relief;
use crate::{Parentheses, TreeError, WeightedTree};

/// Directions are numbered clockwise from east, so `direction ^ 2` is the opposite one.
const EAST: usize = 0;
const SOUTH: usize = 1;

/// In a cell's byte, above the four bits for its links.
const VISITED: u8 = 1 << 4;

/// How many edges ahead a cell is prefetched: enough to cover a miss.
const LOOKAHEAD: usize = 16;

const HEIGHTS: usize = 1 << u16::BITS;

pub(super) fn generate(
    nodes: usize,
    sigma: Option<usize>,
    random: Random,
) -> Result<WeightedTree<u64>, TreeError> {
    let width = nodes.isqrt();
    let grid = Grid { heights: relief::heights(nodes, width, random), width };
    let (bits, heights) = grid.walk(&mut grid.spanning_tree());
    drop(grid);
    let shape = Parentheses::from_bits(bits)?;
    match sigma {
        None => WeightedTree::new(shape, heights.iter().map(|&height| height.into())),
        Some(sigma) => WeightedTree::new(shape, bands(&heights, sigma.min(nodes))),
    }
}

struct Grid {
    heights: Vec<u16>,
    width: usize,
}

impl Grid {
    #[inline]
    fn neighbour(&self, cell: usize, direction: usize) -> usize {
        let steps = [1, self.width, 1usize.wrapping_neg(), self.width.wrapping_neg()];
        cell.wrapping_add(steps[direction])
    }

    /// Visits each edge as its western or northern cell and its *class*, which is twice its cost
    /// plus its direction from that cell.
    #[inline]
    fn for_each_edge(&self, mut visit: impl FnMut(usize, usize)) {
        let heights = &self.heights[..];
        let cost = |a: usize, b: usize| usize::from(heights[a].abs_diff(heights[b]));
        for start in (0..heights.len()).step_by(self.width) {
            for cell in start..(start + self.width).min(heights.len()) - 1 {
                visit(cell, 2 * cost(cell, cell + 1) + EAST);
            }
        }
        for cell in 0..heights.len() - self.width {
            visit(cell, 2 * cost(cell, cell + self.width) + SOUTH);
        }
    }

    /// For each cell, a bit for each direction in which the tree goes on.
    fn spanning_tree(&self) -> Buffer<u8> {
        let cells = self.heights.len();
        // Where each class starts among the sorted edges.
        let mut starts = vec![0; 2 * HEIGHTS + 1];
        self.for_each_edge(|_, class| starts[class + 1] += 1);
        let room = starts.iter().copied().fold(cells / 2, usize::max);
        accumulate(&mut starts);

        let (mut links, mut sets) = (Buffer::zeroed(cells), Buffer::<u32>::zeroed(cells));
        sets.iter_mut().zip(0..).for_each(|(set, cell)| *set = cell);
        let mut edges = Buffer::<u32>::zeroed(room + 1);
        let mut first = 0;
        while first < 2 * HEIGHTS {
            let end = starts.partition_point(|&start| start <= starts[first] + room) - 1;
            let bounds: Vec<_> = starts[first..=end].iter().map(|s| s - starts[first]).collect();
            self.sort_round(first, &bounds, &mut edges);
            for (class, bounds) in (first..).zip(bounds.windows(2)) {
                self.link(&edges[bounds[0]..bounds[1]], class % 2, &mut sets, &mut links);
            }
            first = end;
        }
        links
    }

    /// Puts the edges of class `first + i` at `bounds[i]..bounds[i + 1]`.
    fn sort_round(&self, first: usize, bounds: &[usize], edges: &mut [u32]) {
        let (mut next, others) = (bounds.to_vec(), bounds.len() - 1);
        self.for_each_edge(|cell, class| {
            // Edges of other rounds all land on one spare slot, which saves a hard branch.
            let bucket = class.wrapping_sub(first).min(others);
            edges[next[bucket]] = cell as u32;
            next[bucket] += usize::from(bucket != others);
        });
    }

    /// Adds to the tree those edges from `cells` in `direction` that close no cycle.
    fn link(&self, cells: &[u32], direction: usize, sets: &mut [u32], links: &mut [u8]) {
        for (index, &cell) in cells.iter().enumerate() {
            if let Some(&ahead) = cells.get(index + LOOKAHEAD) {
                for ahead in [ahead as usize, self.neighbour(ahead as usize, direction)] {
                    prefetch(sets, ahead);
                    prefetch(links, ahead);
                }
            }
            let (cell, other) = (cell as usize, self.neighbour(cell as usize, direction));
            if unite(sets, cell, other) {
                links[cell] |= 1 << direction;
                links[other] |= 1 << (direction ^ 2);
            }
        }
    }

    /// The parentheses, and the heights in preorder. Leaving each cell by the next link clockwise
    /// from the one we came in by goes round the whole tree, with no stack.
    fn walk(&self, links: &mut [u8]) -> (Bits, Vec<u16>) {
        let cells = self.heights.len();
        let (mut bits, mut preorder) = (Bits::with_capacity(2 * cells), Vec::with_capacity(cells));
        let (mut cell, mut back) = (0, 0);
        for _ in 1..2 * cells {
            let is_new = links[cell] & VISITED == 0;
            bits.push(is_new);
            if is_new {
                links[cell] |= VISITED;
                preorder.push(self.heights[cell]);
            }
            let twice = u32::from(links[cell] & !VISITED) * 0x11;
            let direction = (back + 1 + (twice >> (back + 1)).trailing_zeros() as usize) % 4;
            (cell, back) = (self.neighbour(cell, direction), direction ^ 2);
        }
        bits.push(false);
        (bits, preorder)
    }
}

/// Cuts the nodes, sorted by height and then by preorder, into `count` bands of equal size.
fn bands(heights: &[u16], count: usize) -> impl ExactSizeIterator<Item = u64> + Clone {
    let mut next = vec![0; HEIGHTS + 1];
    heights.iter().for_each(|&height| next[usize::from(height) + 1] += 1);
    accumulate(&mut next);
    heights.iter().map(move |&height| {
        let position = next[usize::from(height)];
        next[usize::from(height)] += 1;
        (position * count / heights.len()) as u64
    })
}

fn accumulate(counts: &mut [usize]) {
    (1..counts.len()).for_each(|index| counts[index] += counts[index - 1]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tree_costs_as_little_as_prims() {
        for (cells, width) in [(2, 1), (30, 5), (409, 20)] {
            let grid = Grid { heights: relief::heights(cells, width, Random::new(5)), width };
            let cost = |a: usize, b: usize| u32::from(grid.heights[a].abs_diff(grid.heights[b]));
            let adjacent = |a: usize, b: usize| {
                (a / width).abs_diff(b / width) + (a % width).abs_diff(b % width) == 1
            };
            let (mut outside, mut least) =
                ((1..cells).map(|c| (u32::MAX, c)).collect::<Vec<_>>(), 0);
            let mut newest = 0;
            while !outside.is_empty() {
                for (best, cell) in outside.iter_mut().filter(|(_, cell)| adjacent(*cell, newest)) {
                    *best = cost(*cell, newest).min(*best);
                }
                outside.sort_unstable();
                let (best, cell) = outside.remove(0);
                (least, newest) = (least + best, cell);
            }

            let links = grid.spanning_tree();
            let edges = (0..cells).flat_map(|cell| [(cell, EAST), (cell, SOUTH)]);
            let taken = edges.filter(|&(cell, direction)| links[cell] >> direction & 1 == 1);
            let total: u32 = taken.map(|(cell, to)| cost(cell, grid.neighbour(cell, to))).sum();
            assert_eq!(total, least);
        }
    }
}
