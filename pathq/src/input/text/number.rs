//! Numbers as files and queries spell them.

use std::borrow::Cow;
use std::str::FromStr;

use crate::input::error::{fault, shown};
use crate::input::{InputError, Number};
use crate::names::digits::parse_unsigned;

impl Number {
    /// Reads a finite weight. A whole number is an integer however it is spelt, if that is exact.
    #[inline]
    pub(crate) fn parse(text: &[u8]) -> Result<Self, InputError> {
        let (negative, unsigned) = split_sign(text);
        let digits = unsigned.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let is_whole = match &unsigned[digits..] {
            [] => digits > 0,
            [b'.', zeros @ ..] => digits > 0 && zeros.iter().all(|&byte| byte == b'0'),
            _ => false,
        };
        if is_whole {
            let magnitude = parse_unsigned(&unsigned[..digits]).map(i128::from);
            match magnitude.map(|magnitude| if negative { -magnitude } else { magnitude }) {
                Some(value) if value >= i64::MIN.into() => return Ok(Self::Integer(value)),
                _ if digits == unsigned.len() => return Err(too_wide(text)),
                _ => {}
            }
        }
        match parse_float(text) {
            Some(value) if value.is_finite() => Ok(Self::from(value)),
            Some(_) => Err(fault!(Weight, "the weight {} is not a finite number", shown(text))),
            None if text.is_empty() => Err(fault!(Weight, "the weight is missing")),
            None => Err(fault!(Weight, "the weight {} is not a number", shown(text))),
        }
    }
}

fn too_wide(text: &[u8]) -> InputError {
    let text = shown(text);
    fault!(Weight, "the integer {text} does not fit 64 bits; append e0 to have it rounded")
}

impl FromStr for Number {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        Self::parse(text.as_bytes())
    }
}

/// Whether the number is negative, and what follows the sign. U+2212 is the typographer's minus.
#[inline]
pub(crate) fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] | [0xe2, 0x88, 0x92, rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

/// `text` with a point for its decimal comma, if that makes it a number.
#[inline]
pub(crate) fn with_decimal_point(text: &[u8]) -> Cow<'_, [u8]> {
    let Some(comma) = text.iter().position(|&byte| byte == b',') else {
        return Cow::Borrowed(text);
    };
    let mut pointed = text.to_vec();
    pointed[comma] = b'.';
    if parse_float(&pointed).is_some() { Cow::Owned(pointed) } else { Cow::Borrowed(text) }
}

/// Whether a number with one point or comma is spelt as a thousand or more could be: `12,345`.
pub(crate) fn could_be_grouped(number: &[u8]) -> bool {
    match split_sign(number).1 {
        [b'1'..=b'9', front @ .., b'.' | b',', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] => {
            front.len() < 3
        }
        _ => false,
    }
}

/// Any `f64`, also an infinity or NaN.
#[inline]
pub(crate) fn parse_float(text: &[u8]) -> Option<f64> {
    let (negative, unsigned) = split_sign(text);
    if matches!(unsigned, [b'-' | b'+', ..]) {
        return None;
    }
    let magnitude: f64 = str::from_utf8(unsigned).ok()?.parse().ok()?;
    Some(if negative { -magnitude } else { magnitude })
}
