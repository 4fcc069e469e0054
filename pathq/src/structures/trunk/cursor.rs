//! Following a trunk path down the twin matrices.
//!
//! The ancestors of x are the nodes opened, minus the nodes closed, when the walk enters x: a
//! prefix of the preorder minus a prefix of the postorder. One 4-ary wavelet matrix holds the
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

use rank_select::{DigitVector, Kernel};

use super::ExtTrunk;
use super::spine::Place;

/// One level of the matrix.
pub(super) type Step = wavelet::Step<DigitVector>;

/// Maps six values. Unlike a loop or `array::map`, this is sure to be unrolled and inlined, so
/// that all stays in vector registers.
macro_rules! each {
    ($six:expr, |$item:ident| $body:expr) => {
        each!($six, $item, $body, 0 1 2 3 4 5)
    };
    ($six:expr, $item:ident, $body:expr, $($index:literal)*) => {
        [$({ let $item = $six[$index]; $body }),*]
    };
}

/// The part of a trunk path whose weights start with some digits.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    /// The opened and the closed position of u, of v and of z.
    positions: [usize; 6],
    /// The number of nodes in that part.
    pub(super) len: usize,
}

/// A cursor's four children, each array by digit.
pub(super) struct Split {
    positions: [[usize; 4]; 6],
    lens: [usize; 4],
    /// The nodes whose next digit is smaller.
    pub(super) below: [usize; 4],
}

impl Cursor {
    /// The path from `from` to `to` without `top`, their LCA.
    #[inline(always)]
    pub(super) fn new(trunk: &ExtTrunk, from: Place, to: Place, top: Place) -> Self {
        let (mut positions, mut depths) = ([0; 6], [0; 3]);
        for (i, place) in [from, to, top].into_iter().enumerate() {
            let closed = trunk.spine.closed(place);
            positions[2 * i] = place.anchor;
            positions[2 * i + 1] = trunk.trunk_len + closed;
            depths[i] = place.anchor - closed;
        }
        Self { positions, len: depths[0] + depths[1] - 2 * depths[2] }
    }

    /// Starts loading the six cache lines that [`split`](Self::split) reads.
    #[inline(always)]
    pub(super) fn prefetch(&self, level: Option<&Step>) {
        if let Some(level) = level {
            for position in self.positions {
                level.prefetch(position);
            }
        }
    }

    #[inline(always)]
    pub(super) fn split<K: Kernel>(&self, kernel: K, level: &Step) -> Split {
        let positions = each!(self.positions, |position| level.children(kernel, position));
        let [u_opened, u_closed, v_opened, v_closed, z_opened, z_closed] = positions;
        let u_depths = kernel.subtract_quads(u_opened, u_closed);
        let v_depths = kernel.subtract_quads(v_opened, v_closed);
        let z_depths = kernel.subtract_quads(z_opened, z_closed);
        let lens = kernel.add_quads(
            kernel.subtract_quads(u_depths, z_depths),
            kernel.subtract_quads(v_depths, z_depths),
        );
        Split { positions, lens, below: kernel.sums_before(lens) }
    }
}

impl Split {
    #[inline(always)]
    pub(super) fn child<K: Kernel>(&self, kernel: K, digit: usize) -> Cursor {
        let positions = each!(self.positions, |children| kernel.of_digit(children, digit));
        Cursor { positions, len: kernel.of_digit(self.lens, digit) }
    }
}
