//! Rows that are read by the rules, but perhaps not as their writer meant.

use std::collections::BTreeMap;

use super::plan::{Plan, is_number};
use super::rows::Row;
use crate::input::text::fields::{Ending, Separator};
use crate::names::strings::Strings;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    AboveHeader,
    TitleWithoutWeight,
    Comment,
    RowsInQuotes,
    SplitWeight,
}

impl Doubt {
    fn text(self) -> &'static str {
        match self {
            Self::AboveHeader => {
                "this looks like data, but all above the header is skipped as titles"
            }
            Self::TitleWithoutWeight => {
                "this is skipped as a title, as it has no weight; if it is data, add a header"
            }
            Self::Comment => {
                "this looks like data, but is skipped for its '#'; to keep it, put its first field in double quotes"
            }
            Self::RowsInQuotes => {
                "a quoted field runs on over lines that look like data; if they are, remove the stray quote"
            }
            Self::SplitWeight => {
                "this row has too many fields; if its weight has a decimal comma, put that weight in double quotes"
            }
        }
    }
}

/// For each kind of doubt, its first line and the number of later ones.
#[derive(Default)]
pub(super) struct Doubts(BTreeMap<Doubt, (usize, usize)>);

impl Doubts {
    pub(super) fn add(&mut self, doubt: Doubt, line: usize) {
        self.0.entry(doubt).and_modify(|(_, later)| *later += 1).or_insert((line, 0));
    }

    /// Looks at a row or a comment among the data.
    #[inline]
    pub(super) fn watch(&mut self, row: &Row, plan: &Plan) {
        if row.is_comment {
            // Spreadsheets write #N/A and #DIV/0! for a weight that they lack.
            let is_error = plan.columns[2] == 0 && row.fields.len() == plan.width;
            if plan.fits(&row.fields) || is_error && plan.separator != Separator::Blanks {
                self.add(Doubt::Comment, row.line);
            }
        } else if row.spans_lines && holds_rows(row, plan) {
            self.add(Doubt::RowsInQuotes, row.line);
        } else if row.fields.len() > plan.width && has_split_weight(row, plan) {
            self.add(Doubt::SplitWeight, row.line);
        }
    }

    pub(super) fn warnings(self) -> impl Iterator<Item = String> {
        self.0.into_iter().map(|(doubt, (line, later))| {
            format!("line {line}: {}{}", doubt.text(), and_more(later))
        })
    }
}

/// The end of a warning that holds for `count` more rows.
pub(super) fn and_more(count: usize) -> String {
    if count == 0 { String::new() } else { format!("; the same goes for {count} more") }
}

fn holds_rows(row: &Row, plan: &Plan) -> bool {
    let mut fields = Strings::default();
    let mut later_lines = row
        .fields
        .iter()
        .flat_map(|field| field.split(|byte| matches!(byte, b'\n' | b'\r')).skip(1));
    later_lines.any(|line| {
        fields.clear();
        plan.separator.split(line, Ending::Complete, &mut fields);
        plan.fits(&fields)
    })
}

fn has_split_weight(row: &Row, plan: &Plan) -> bool {
    let weight = plan.columns[2];
    let [whole, fraction] = [weight, weight.saturating_add(1)].map(|column| row.fields.get(column));
    plan.separator == Separator::Byte(b',')
        && !plan.has_surplus
        && is_number(whole)
        && !whole.contains(&b'.')
        && !fraction.is_empty()
        && fraction.iter().all(u8::is_ascii_digit)
}
