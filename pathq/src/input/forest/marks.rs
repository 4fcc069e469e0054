//! Weights that may stand for "no value", such as -9999.

use crate::input::{AnyTree, Number};
use crate::{Node, Over, Rank};

/// The least value of a signed type, the greatest of a short one, and a few customs.
const OTHER_MARKS: [f64; 9] =
    [-32768.0, -32767.0, 32767.0, 65535.0, -2147483648.0, -2147483647.0, -999.25, -99.99, -9999.99];

/// The extremes of an `f32` or `f64` are usual marks, and are printed to any number of digits.
#[inline]
pub(crate) fn is_extreme(value: f64) -> bool {
    (3.4e38..3.41e38).contains(&value.abs()) || (1.79e308..=f64::MAX).contains(&value.abs())
}

/// Whether programs are known to write `value` where they have none.
pub(crate) fn is_usual_mark(value: f64) -> bool {
    let is_near = |mark: f64| (value / mark - 1.0).abs() < 1e-6;
    // From -99 down and from 9999 up, with or without a tenth.
    let nines = (2..=9).map(|digits| 10f64.powi(digits) - 1.0);
    let mut nines = nines.filter(|&nines| value < 0.0 || nines > 999.0);
    // The fill values of NetCDF and of climate models.
    let fills = [9.969_21e36, 1e20, 1e30, 1e38, 1.701_41e38];
    nines.any(|nines| value.abs() == nines || value.abs() as f32 == (nines + 0.9) as f32)
        || OTHER_MARKS.iter().any(|&mark| value as f32 == mark as f32)
        || fills.iter().any(|&fill| is_near(fill) || is_near(-fill))
        || is_extreme(value)
}

/// The ranks of the usual marks that lie far outside all other weights.
///
/// That gap is what tells a mark from a sea floor at -9999 m.
fn stray_ranks(distinct: usize, weight: impl Fn(Rank) -> f64) -> impl Iterator<Item = Rank> {
    let outlier = |ranks: &mut dyn Iterator<Item = Rank>| {
        let mut mark: Option<Rank> = None;
        for rank in ranks {
            if !is_usual_mark(weight(rank)) {
                let size = weight(mark?).abs();
                let gap = if weight(mark?) == -9999.0 { size / 100.0 } else { size / 2.0 };
                return mark.filter(|&mark| (weight(rank) - weight(mark)).abs() > gap);
            }
            mark.get_or_insert(rank);
        }
        mark
    };
    let ranks = 0..distinct as Rank;
    // -1 is an ordinary number too, and stands out only below several that are all positive.
    let minus_one = (distinct > 3 && weight(0) == -1.0 && weight(1) > 0.0).then_some(0);
    let low = outlier(&mut ranks.clone()).filter(|&rank| weight(rank) < 0.0).or(minus_one);
    low.into_iter().chain(outlier(&mut ranks.rev()).filter(|&rank| weight(rank) > 0.0))
}

/// Each such weight of `tree`, with the first node that holds it.
pub(crate) fn stray_marks(tree: &AnyTree, over: Over) -> impl Iterator<Item = (Number, Node)> {
    let weight = move |rank| match tree {
        AnyTree::Unsigned(tree) => Number::from(tree.dictionary().weight(rank)),
        AnyTree::Signed(tree) => tree.dictionary().weight(rank).into(),
        AnyTree::Float(tree) => tree.dictionary().weight(rank).into(),
    };
    let ranked = tree.ranked();
    stray_ranks(ranked.sigma(), move |rank| weight(rank).to_f64()).filter_map(move |rank| {
        let mut nodes = ranked.ranks().zip(ranked.shape().depths());
        let node =
            nodes.position(|(own, depth)| own == rank && (depth > 0 || over == Over::Nodes))?;
        Some((weight(rank), node as Node))
    })
}
