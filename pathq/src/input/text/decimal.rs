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
    /// Whether some weight other than 0 has no mark, as 950 beside `1,200`.
    has_unmarked: bool,
    /// Whether a number that is no weight has a decimal comma.
    has_other_comma: bool,
    /// A weight such as `1.200`. What writes 950 with no decimals would hardly pad these.
    padded: Witness,
}

const POINT: usize = 0;
const COMMA: usize = 1;

impl Decimals {
    /// Takes note of a `field` that was read as a number.
    #[inline]
    pub(crate) fn watch(&mut self, field: &[u8], line: usize) {
        let Some(&mark) = field.iter().find(|byte| matches!(byte, b'.' | b',')) else {
            self.has_unmarked |= field != b"0";
            return;
        };
        if mark == b'.' && field.ends_with(b"0") && could_be_grouped(field) {
            self.padded.get_or_insert_with(|| (line, shown(field)));
        }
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
            _ => return Ok(self.beside_unmarked(options)),
        };
        let (line, weight) = witness;
        Err(fault!(
            Ambiguous,
            "the mark in the weight {weight} may separate decimals or thousands; {remedy}"
        )
        .on_line(*line))
    }

    /// Warns of `1,200` or `1.200` beside `950`, if no other weight shows what the mark means.
    fn beside_unmarked(&self, options: &Options) -> Option<String> {
        let is_shown = self.has_other_comma || self.certain.iter().any(Option::is_some);
        if !self.has_unmarked || options.decimal_comma || is_shown {
            return None;
        }
        let (line, weight) = self.doubtful[COMMA].as_ref().or(self.padded.as_ref())?;
        Some(format!(
            "line {line}: the mark in the weight {weight} is read as a decimal one; if it separates thousands, remove it"
        ))
    }

    /// Takes note of a number that is no weight, and in which a comma can only be a decimal one.
    pub(crate) fn watch_other(&mut self, number: &[u8]) {
        self.has_other_comma |= number.contains(&b',');
        self.expects_commas |= self.has_other_comma;
    }
}
