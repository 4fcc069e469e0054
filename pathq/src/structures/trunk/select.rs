//! Selection: one descent, steered by the trunk's counts and the loose weights together.

use rank_select::Kernel;

use super::ExtTrunk;
use super::cursor::{Cursor, Step};
use super::flight::Descent;
use super::loose::Loose;
use crate::{Order, Rank};

/// A selection on its way down.
#[derive(Clone, Copy, Default)]
pub(super) struct Selection {
    cursor: Cursor,
    /// The position wanted, less the trunk weights that lie below `prefix`.
    k: usize,
    /// The digits of the answer so far, in their places.
    prefix: Rank,
    /// The loose weights that start with those digits, as positions in their sorted order.
    loose: [usize; 2],
    /// Whether the path is long enough to have that position.
    exists: bool,
}

impl Descent for Selection {
    type Question = Order;
    type Found = Option<Rank>;

    #[inline(always)]
    fn start<K: Kernel>(
        kernel: K,
        trunk: &ExtTrunk,
        order: &Order,
        loose: &mut Loose,
        cursor: Cursor,
    ) -> Self {
        trunk.unpack(kernel, loose);
        let position = order.position(loose.len() + cursor.len);
        Self {
            cursor,
            k: position.unwrap_or(0),
            prefix: 0,
            loose: [0, loose.len()],
            exists: position.is_some(),
        }
    }

    #[inline(always)]
    fn descend<K: Kernel>(&mut self, kernel: K, loose: &Loose, level: &Step, next: Option<&Step>) {
        let (unit, [first, end]) = (1 << level.shift(), self.loose);
        // On a long path, the loose weights soon all differ from the answer.
        let [one, two, three] = if first == end {
            [first; 3]
        } else {
            loose.count_below(
                kernel,
                [self.prefix + unit, self.prefix + 2 * unit, self.prefix + 3 * unit],
            )
        };
        let k = self.k;
        let digit_at = |below: [usize; 4]| {
            usize::from(one + below[1] <= k)
                + usize::from(two + below[2] <= k)
                + usize::from(three + below[3] <= k)
        };
        let digit;
        if self.cursor.len == 0 {
            digit = digit_at([0; 4]);
        } else {
            let split = self.cursor.split(kernel, level);
            digit = digit_at(split.below);
            self.k -= kernel.of_digit(split.below, digit);
            self.cursor = split.child(kernel, digit);
            self.cursor.prefetch(next);
        }
        self.prefix += digit as Rank * unit;
        self.loose = [[first, one, two, three][digit], [one, two, three, end][digit]];
    }

    #[inline(always)]
    fn finish(&self) -> Option<Rank> {
        self.exists.then_some(self.prefix)
    }
}
