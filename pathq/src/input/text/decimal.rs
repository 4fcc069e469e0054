//! Decimal commas, and the cases in which they cannot be told from thousands separators.

use super::number::could_be_grouped;
use crate::input::error::{fault, shown};
use crate::input::{InputError, Options};

/// The first weight of a kind, with its line.
type Witness = Option<(usize, String)>;

/// Watches how the weights of a table or a grid are spelt.
#[derive(Default)]
pub(crate) struct Decimals {
    /// For the point and for the comma, a weight in which it can only be the decimal mark.
    certain: [Witness; 2],
    /// And one such as `1,234`, in which it may separate thousands.
    doubtful: [Witness; 2],
    /// Whether the file leads to expect decimal commas, as by semicolons between its fields.
    pub(crate) expects_commas: bool,
}

const POINT: usize = 0;
const COMMA: usize = 1;

impl Decimals {
    /// Takes note of a `field` that was read as a number.
    #[inline]
    pub(crate) fn watch(&mut self, field: &[u8], line: usize) {
        let Some(&mark) = field.iter().find(|byte| matches!(byte, b'.' | b',')) else { return };
        let witnesses =
            if could_be_grouped(field) { &mut self.doubtful } else { &mut self.certain };
        witnesses[if mark == b',' { COMMA } else { POINT }]
            .get_or_insert_with(|| (line, shown(field)));
    }

    /// Fails if a weight may well have been misread, and gives a warning if that is less likely.
    pub(crate) fn check(&self, options: &Options) -> Result<Option<String>, InputError> {
        let has = |mark: usize| self.certain[mark].is_some() || self.doubtful[mark].is_some();
        let comma_is_decimal =
            options.decimal_comma || self.expects_commas || self.certain[COMMA].is_some();
        let (witness, remedy) = match &self.doubtful {
            [_, Some(witness)] if !comma_is_decimal && !has(POINT) => {
                (witness, "remove it, or give `Options::decimal_comma`")
            }
            [_, Some(witness)] | [Some(witness), _] if has(POINT) && has(COMMA) => {
                (witness, "the weights have both points and commas, so write them all alike")
            }
            [Some(witness), _] if options.decimal_comma && self.certain[POINT].is_none() => {
                (witness, "remove it, or leave out `Options::decimal_comma`")
            }
            [Some((line, weight)), _] if self.expects_commas && self.certain[POINT].is_none() => {
                return Ok(Some(format!(
                    "line {line}: the point in the weight {weight} is read as a decimal one; if it separates thousands, remove it"
                )));
            }
            _ => return Ok(None),
        };
        let (line, weight) = witness;
        Err(fault!(
            Ambiguous,
            "the mark in the weight {weight} may separate decimals or thousands; {remedy}"
        )
        .on_line(*line))
    }
}
