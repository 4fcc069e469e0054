//! The bounds of a count or a report, compared exactly with any type of weight.

use std::ops::Range;

use crate::input::InputError;
use crate::input::error::{fault, shown};
use crate::input::text::number::{parse_float, split_sign};
use crate::names::digits::parse_unsigned;
use crate::{AnyIndex, NamedIndex, Number, Rank};

/// Beyond every 64-bit integer, and well within an `i128`.
const FAR: f64 = 1e30;

/// A decimal number of any length, or an infinity.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    /// What it is among floats, so that `0.1` equals the weight that was written `0.1`.
    nearest: f64,
    /// The integers around it; for a number beyond [`FAR`], that.
    floor: i128,
    ceiling: i128,
    /// Whether it is spelt as an integer of 64 bits, which is exact even among floats.
    is_integer: bool,
}

impl Bound {
    #[inline(always)]
    pub(super) fn parse(text: &[u8]) -> Result<Self, InputError> {
        let (negative, unsigned) = split_sign(text);
        if let Some(magnitude) = parse_unsigned(unsigned) {
            let (nearest, floor) = match negative {
                true => (-(magnitude as f64), -i128::from(magnitude)),
                false => (magnitude as f64, magnitude.into()),
            };
            return Ok(Self { nearest, floor, ceiling: floor, is_integer: true });
        }
        Self::parse_decimal(text)
    }

    fn parse_decimal(text: &[u8]) -> Result<Self, InputError> {
        let (negative, unsigned) = split_sign(text);
        let nearest = parse_float(text).filter(|value| !value.is_nan());
        let nearest =
            nearest.ok_or_else(|| fault!(Syntax, "the bound {} is not a number", shown(text)))?;
        let (whole, has_fraction) = match nearest.abs() {
            FAR.. => (FAR as i128, false),
            // Rounding never carries a number past an integer that is a float.
            small if small < 1e15 && small as i64 as f64 != small => ((small as i64).into(), true),
            _ => whole_part(unsigned),
        };
        let above = whole + i128::from(has_fraction);
        let (floor, ceiling) = if negative { (-above, -whole) } else { (whole, above) };
        Ok(Self { nearest, floor, ceiling, is_integer: false })
    }

    pub(super) fn is_above(self, other: Self) -> bool {
        self.nearest > other.nearest || self.floor > other.floor || self.ceiling > other.ceiling
    }
}

/// The integer part of a well-formed decimal below [`FAR`], and whether anything follows it.
fn whole_part(decimal: &[u8]) -> (i128, bool) {
    let mut halves = decimal.split(|byte| matches!(byte, b'e' | b'E'));
    let (mantissa, exponent) =
        (halves.next().unwrap_or(decimal), halves.next().and_then(parse_float));
    let point = mantissa.iter().take_while(|&&byte| byte != b'.').count() as f64;
    let mut places = (point + exponent.unwrap_or(0.0)) as i64;
    let (mut whole, mut has_fraction) = (0, false);
    for digit in mantissa.iter().filter(|&&byte| byte != b'.').map(|byte| byte - b'0') {
        if places > 0 {
            (whole, places) = (10 * whole + i128::from(digit), places - 1);
        } else {
            has_fraction |= digit != 0;
        }
    }
    (if whole == 0 { 0 } else { whole * 10i128.pow(places.max(0) as u32) }, has_fraction)
}

/// The ranks of the weights from `low` to `high`, both included.
#[inline]
pub(super) fn ranks(index: &NamedIndex, low: Bound, high: Bound) -> Range<Rank> {
    let among_floats = matches!(index.index(), AnyIndex::Float(_));
    let number = |bound: Bound, integer| match among_floats && !bound.is_integer {
        true => Number::Float(bound.nearest),
        false => Number::Integer(integer),
    };
    index.ranks(number(low, low.ceiling)..=number(high, high.floor))
}
