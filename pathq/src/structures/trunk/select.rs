//! Selection: one descent, steered by the trunk's counts and the loose weights together.

use rank_select::kernel::Frame;
use rank_select::{HexVector, Kernel};
use wavelet::Step;

use super::cursor::Cursor;
use super::flight::TrunkQuery;
use super::levels::{AnyStep, Counter};
use super::loose::Loose;
use super::route::Route;
use crate::{Order, Rank};

/// A selection on its way down.
#[derive(Clone, Copy, Default)]
pub(super) struct Selection {
    /// The digits of the answer so far, in their places.
    prefix: Rank,
    /// The trunk's weights that start with those digits.
    cursor: Cursor,
    /// The position wanted, among all weights that start with them.
    k: usize,
    /// The number of loose weights; 0 as soon as none of them starts with those digits.
    loose_len: usize,
    /// Whether the path is long enough to have the position.
    exists: bool,
}

impl TrunkQuery for Selection {
    type Question = Order;
    type Found = Option<Rank>;

    #[inline(always)]
    fn add_loose<K: Kernel>(
        &mut self,
        kernel: K,
        _: &Order,
        frame: Frame<'_>,
        mask: u64,
        loose: &mut Loose,
    ) {
        self.loose_len = loose.append(kernel, self.loose_len, frame, mask);
    }

    #[inline(always)]
    fn start(&mut self, route: &Route, order: &Order, _: Rank, loose: &mut Loose) {
        (self.cursor, self.loose_len) =
            (route.cursor, loose.close(self.loose_len, route.fork_weight));
        let position = order.position(self.loose_len + self.cursor.len);
        (self.k, self.exists) = (position.unwrap_or(0), position.is_some());
    }

    #[inline(always)]
    fn descend<K: Kernel, L: Counter>(
        &mut self,
        kernel: K,
        loose: &Loose,
        (step, shift): (&Step<L>, u32),
        next: Option<&(AnyStep, u32)>,
    ) {
        let cursor = self.cursor;
        if cursor.len == 0 {
            return self.select_among_loose(kernel, loose, shift + L::DIGIT_BITS as u32);
        }
        let loose_lens = L::from_histogram(self.histogram(kernel, loose, shift));
        let [child] = cursor.split(
            kernel,
            step,
            #[inline(always)]
            |lens| [self.choose::<K, L>(kernel, lens, loose_lens, shift)],
        );
        if child.len > 0 {
            child.prefetch(next);
        }
        self.cursor = child;
    }

    #[inline(always)]
    fn finish(&self) -> Option<Rank> {
        self.exists.then_some(self.prefix)
    }
}

impl Selection {
    #[inline(always)]
    fn histogram<K: Kernel>(&self, kernel: K, loose: &Loose, shift: u32) -> [u32; 16] {
        kernel.hex_histogram(loose.chunks(self.loose_len), self.prefix, shift)
    }

    /// With no trunk weight left, the levels do not matter: this settles the last `bits` at once, four at a time.
    #[inline(always)]
    fn select_among_loose<K: Kernel>(&mut self, kernel: K, loose: &Loose, mut bits: u32) {
        while self.loose_len > 0 && bits > 0 {
            // If fewer than four are left, weights that differ above them get the larger digits, and do no harm.
            bits = bits.saturating_sub(4);
            self.choose::<K, HexVector>(kernel, [0; 16], self.histogram(kernel, loose, bits), bits);
        }
        self.loose_len = 0;
    }

    /// Takes the digit on which position `k` falls, given how many weights have each.
    #[inline(always)]
    fn choose<K: Kernel, L: Counter>(
        &mut self,
        kernel: K,
        trunk_lens: L::Counts,
        loose_lens: L::Counts,
        shift: u32,
    ) -> usize {
        let below = L::sums_before(kernel, L::add(kernel, trunk_lens, loose_lens));
        let digit = L::digit_at(kernel, below, self.k);
        self.k -= L::of_digit(kernel, &below, digit);
        self.prefix |= (digit as Rank) << shift;
        // On a long path, the loose weights soon all differ from the answer.
        self.loose_len *= usize::from(L::of_digit(kernel, &loose_lens, digit) > 0);
        digit
    }
}
