//! Following a trunk path down the twin matrices.
//!
//! The ancestors of x are the nodes opened, minus the nodes closed, when the walk enters x: a
//! prefix of the preorder minus a prefix of the postorder. One wavelet matrix holds the
//! trunk's weights in preorder and then in postorder, so that a node is two positions in it:
//!
//! ```text
//! | preorder                      | postorder                |
//!      z        u           v         z     u          v
//!      +++++++++                      ------
//!      +++++++++++++++++++++          -----------------         the path, without z
//! ```
//!
//! A step down maps these six positions to the next level, as any wavelet matrix does, and the
//! same sum then counts the path's weights that start with the digits taken so far. No level
//! needs an LCA, or even a tree.

use std::ops::Range;

use rank_select::Kernel;
use wavelet::Step;

use super::levels::{AnyStep, Counter, with_step};

/// A moment of the trunk's walk: how far it has come in the preorder half of the matrix, and in the
/// postorder half.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub(super) opened: usize,
    pub(super) closed: usize,
}

/// The part of a trunk path whose weights start with some digits.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    /// The opened and the closed position of u, of v and of z.
    positions: [usize; 6],
    /// How many positions are in use. A path within one chain needs only two: it is a plain range of
    /// the preorder half, from the second position to the first.
    used: usize,
    /// The number of nodes in that part.
    pub(super) len: usize,
}

impl Cursor {
    /// The nodes that are open at `u` or at `v`, but not at `z`.
    #[inline(always)]
    pub(super) fn new([u, v, z]: [Moment; 3], trunk_len: usize) -> Self {
        let depth = |moment: Moment| moment.opened - moment.closed;
        let mut positions = [u.opened, u.closed, v.opened, v.closed, z.opened, z.closed];
        for closed in [1, 3, 5] {
            positions[closed] += trunk_len;
        }
        Self { positions, used: 6, len: depth(u) + depth(v) - 2 * depth(z) }
    }

    /// Consecutive nodes of one chain.
    #[inline(always)]
    pub(super) fn straight(ids: Range<usize>) -> Self {
        Self { positions: [ids.end, ids.start, 0, 0, 0, 0], used: 2, len: ids.len() }
    }

    /// Starts loading the cache lines that [`split`](Self::split) reads.
    #[inline(always)]
    pub(super) fn prefetch(&self, level: Option<&(AnyStep, u32)>) {
        let Some((step, _)) = level else { return };
        with_step!(step, |step| {
            step.prefetch(self.positions[0]);
            step.prefetch(self.positions[1]);
            if self.used > 2 {
                for &position in &self.positions[2..] {
                    step.prefetch(position);
                }
            }
        });
    }

    /// Sorts the cursor's nodes by their digit in `step`. `follow` gets the number of nodes with each
    /// digit, and names the `N` digits whose cursors in the next level are wanted.
    #[inline(always)]
    pub(super) fn split<K: Kernel, L: Counter, const N: usize>(
        &self,
        kernel: K,
        step: &Step<L>,
        follow: impl FnOnce(L::Counts) -> [usize; N],
    ) -> [Self; N] {
        // Written out, not looped over, so that all six stay in vector registers.
        let (level, [p0, p1, p2, p3, p4, p5]) = (step.level(), self.positions);
        let (u_opened, u_closed) = (level.ranks_at(kernel, p0), level.ranks_at(kernel, p1));
        let u_depths = L::subtract(kernel, u_opened, u_closed);
        if self.used == 2 {
            return self.children(kernel, step, &[u_opened, u_closed], u_depths, follow(u_depths));
        }
        let (v_opened, v_closed) = (level.ranks_at(kernel, p2), level.ranks_at(kernel, p3));
        let (z_opened, z_closed) = (level.ranks_at(kernel, p4), level.ranks_at(kernel, p5));
        let v_depths = L::subtract(kernel, v_opened, v_closed);
        let z_depths = L::subtract(kernel, z_opened, z_closed);
        let u_side = L::subtract(kernel, u_depths, z_depths);
        let lens = L::add(kernel, u_side, L::subtract(kernel, v_depths, z_depths));
        let ranks = [u_opened, u_closed, v_opened, v_closed, z_opened, z_closed];
        self.children(kernel, step, &ranks, lens, follow(lens))
    }

    /// For each of `digits`, the cursor in the next level, given the `ranks` at this one's positions.
    #[inline(always)]
    fn children<K: Kernel, L: Counter, const P: usize, const N: usize>(
        &self,
        kernel: K,
        step: &Step<L>,
        ranks: &[L::Counts; P],
        lens: L::Counts,
        digits: [usize; N],
    ) -> [Self; N] {
        let mut children = [*self; N];
        for (child, digit) in children.iter_mut().zip(digits) {
            let start = step.bucket_start(digit % L::ARITY);
            for (position, ranks) in child.positions.iter_mut().zip(ranks) {
                *position = start + L::of_digit(kernel, ranks, digit);
            }
            child.len = L::of_digit(kernel, &lens, digit);
        }
        children
    }
}
