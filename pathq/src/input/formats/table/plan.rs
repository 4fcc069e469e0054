//! Guessing a table's separator and header from its first rows.
//!
//! Each separator is tried in full: split the sample, find the header, find the columns, and
//! count the rows that then have a number, or a mark for none, as their weight.

use std::borrow::Cow;

use memchr::memmem;

use super::columns::{NO_COLUMN, Top};
use super::header::{self, Found, typical};
use super::rows::Row;
use super::{attributes, is_absent};
use crate::input::bytes::SAMPLE;
use crate::input::error::fault;
use crate::input::text::fields::{Separator, announced_separator};
use crate::input::text::number::{parse_float, with_decimal_point};
use crate::input::text::{MAX_LINE, Text};
use crate::input::{Column, ErrorKind, Format, InputError, Options};
use crate::names::strings::Strings;

/// In the order of preference: the rarer a character is inside a field, the earlier.
const SEPARATORS: [Separator; 5] = [
    Separator::Byte(b'\t'),
    Separator::Byte(b';'),
    Separator::Byte(b'|'),
    Separator::Byte(b','),
    Separator::Blanks,
];

/// The rows that a guess looks at, and as many comments. Titles must leave room for some data.
const SAMPLE_ROWS: usize = 100;

/// How to read a table.
pub(super) struct Plan {
    pub(super) format: Format,
    pub(super) separator: Separator,
    /// In an edge list of NetworkX, the attribute that holds the weights.
    pub(super) key: Option<String>,
    pub(super) header: Option<Row>,
    /// The two columns of ids, and that of the weights.
    pub(super) columns: [usize; 3],
    /// The fields of the header, or of a typical row.
    pub(super) width: usize,
    /// Whether all of the first rows have more fields than that, as after a trailing separator.
    pub(super) has_surplus: bool,
    /// The line from which on rows are certainly data.
    pub(super) first_line: usize,
    /// Rows above it that may be titles, or data that lack a weight.
    pub(super) doubtful: Vec<Row>,
    /// The first line above the header that would pass for data, as when a file was sorted whole.
    pub(super) stray: Option<usize>,
}

impl Plan {
    /// Whether `fields` would pass for a row of data.
    pub(super) fn fits(&self, fields: &Strings) -> bool {
        fields.len() == self.width && is_number(fields.get(self.columns[2]))
    }
}

pub(super) fn is_number(field: &[u8]) -> bool {
    parse_float(&with_decimal_point(field.trim_ascii())).is_some()
}

pub(super) fn plan(
    text: &mut Text<'_>,
    format: Option<Format>,
    options: &Options,
) -> Result<Plan, InputError> {
    let sample = sample(text)?;
    let lines = || sample.split(|byte| matches!(byte, b'\n' | b'\r'));
    let mut data = lines().filter(|line| !matches!(line.trim_ascii(), [] | [b'#', ..]));
    let has_attributes =
        format != Some(Format::Parents) && data.next().and_then(attributes::split).is_some();
    let (mut options, mut key) = (Cow::Borrowed(options), None);
    if has_attributes {
        key = Some(take_key(options.to_mut()));
    }
    let (options, format) = (&*options, if has_attributes { Some(Format::Edges) } else { format });
    let separators =
        match options.delimiter.or_else(|| lines().next().and_then(announced_separator)) {
            Some(b' ') => vec![Separator::Blanks],
            Some(byte) => vec![Separator::Byte(byte)],
            // NCBI's dumps pad each bar with tabs.
            None if lines().next().is_some_and(|line| memmem::find(line, b"\t|\t").is_some()) => {
                vec![Separator::Byte(b'|')]
            }
            None => SEPARATORS.to_vec(),
        };
    let (mut plans, mut failures) = (Vec::new(), Vec::new());
    for separator in separators {
        let (comments, rows, error) = split(sample, separator, key.as_deref());
        let wide = rows.iter().filter(|row| row.fields.len() >= 3).count();
        let pairs = rows.iter().filter(|row| row.fields.len() >= 2).count();
        match plan_for(separator, &comments, &rows, format, options) {
            Ok(plan) => {
                let fits = |row: &&Row| match row.fields.get(plan.columns[2]) {
                    weight if is_absent(weight) => row.fields.len() == plan.width,
                    weight => is_number(weight),
                };
                plans.push((rows.iter().filter(fits).count(), Plan { key: key.clone(), ..plan }));
            }
            Err(failure) => {
                failures.push((wide + pairs, error.filter(|_| rows.len() < 2).unwrap_or(failure)))
            }
        }
    }
    // A plan that finds no weight says less than a complaint about the columns.
    let is_unclear = failures.iter().any(|(_, failure)| failure.kind() == ErrorKind::Ambiguous);
    plans.retain(|&(weights, _)| weights > 0 || !is_unclear);
    preferred(plans).ok_or_else(|| preferred(failures).expect("some separator was tried"))
}

/// Makes `options` describe the three columns of an edge list of NetworkX, and returns the
/// attribute that they asked for.
fn take_key(options: &mut Options) -> String {
    options.header = Some(false);
    options.from.get_or_insert(Column::Number(1));
    options.to.get_or_insert(Column::Number(2));
    match options.weight.replace(Column::Number(3)) {
        Some(Column::Name(key)) => key,
        _ => "weight".into(),
    }
}

/// The first candidate that scores over half of the best. A title must not tip the balance.
fn preferred<T>(candidates: Vec<(usize, T)>) -> Option<T> {
    let best = candidates.iter().map(|candidate| candidate.0).max()?;
    candidates.into_iter().find(|&(score, _)| 2 * score > best || best == 0).map(|found| found.1)
}

/// Whole lines from the top: all, or enough, or as many as the longest allowed row.
fn sample<'a>(text: &'a mut Text<'_>) -> Result<&'a [u8], InputError> {
    let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let mut size = SAMPLE;
    loop {
        text.look_ahead(size)?;
        if text.window().len() < size {
            return Ok(text.window());
        }
        let lines = text.window().split(is_break).map(<[u8]>::trim_ascii_start);
        let rows = lines.filter(|line| !matches!(line, [] | [b'#', ..]));
        if size > MAX_LINE || rows.take(SAMPLE_ROWS).count() == SAMPLE_ROWS {
            let end = text.window().iter().rposition(is_break);
            let too_long =
                || fault!(Limit, "more than {MAX_LINE} bytes without a break").on_line(1);
            return Ok(&text.window()[..end.ok_or_else(too_long)?]);
        }
        size = (4 * size).min(MAX_LINE + 1);
    }
}

/// The last comments above the first row, the first rows, and what cut them short.
fn split(
    sample: &[u8],
    separator: Separator,
    key: Option<&str>,
) -> (Vec<Row>, Vec<Row>, Option<InputError>) {
    let mut text = Text::new(Box::new(sample));
    let (mut comments, mut rows, mut row) = (Vec::new(), Vec::new(), Row::default());
    while rows.len() < SAMPLE_ROWS {
        match row.read(&mut text, separator, key) {
            Ok(true) if !row.is_comment => rows.push(row.clone()),
            Ok(true) if rows.is_empty() => {
                comments.drain(..(comments.len() + 1).saturating_sub(SAMPLE_ROWS));
                comments.push(row.clone());
            }
            Ok(true) => {}
            outcome => return (comments, rows, outcome.err()),
        }
    }
    (comments, rows, None)
}

fn plan_for(
    separator: Separator,
    comments: &[Row],
    rows: &[Row],
    format: Option<Format>,
    options: &Options,
) -> Result<Plan, InputError> {
    let Found { named, start } = header::find(comments, rows, options);
    let (above, data) = rows.split_at(start);
    let Some(example) = typical(data) else {
        return Err(fault!(Syntax, "the file has no rows of data"));
    };
    if example.fields.len() < 2 && named.is_none() {
        let cause = fault!(
            Syntax,
            "this is no tree format that is known by its content, nor a table of ids and weights; \
             give `Options::format` if it is one"
        );
        return Err(cause.on_line(example.line));
    }
    let is_as_wide = |row: &&Row| row.fields.len() == example.fields.len();
    let header = match named {
        Some(header) => Some(&rows[header]),
        None => header::unnamed(comments, above, data, example.fields.len(), options),
    };

    let width = header.unwrap_or(example).fields.len();
    if data.iter().all(|row| !row.fields.get(width).is_empty()) {
        let cause = fault!(
            Ambiguous,
            "every row has more fields than this header's {width}; name all columns, or from R write with row.names = FALSE"
        );
        return Err(cause.on_line(header.unwrap_or(example).line));
    }
    let table = header.or(above.last().filter(is_as_wide)).into_iter().chain(data);
    let is_used = |&column: &usize| table.clone().any(|row| !row.fields.get(column).is_empty());
    let used = (0..width).filter(is_used).collect();
    let top = Top { header: header.map(|row| &row.fields), example: &example.fields, data, used };
    let (format, columns) = top.columns(format, options)?;

    let (first_line, doubtful) = match named {
        Some(header) => (rows[header].line + 1, &[][..]),
        None => {
            let first = data.iter().position(|row| is_number(row.fields.get(columns[2])));
            let first = match columns[2] {
                NO_COLUMN if header.is_none() => {
                    rows.iter().position(|row| is_as_wide(&row)).unwrap_or(start)
                }
                _ => start + first.unwrap_or(0),
            };
            (rows[first].line, &rows[..first])
        }
    };
    let is_header = |row: &Row| header.is_some_and(|header| header.line == row.line);
    let doubtful = doubtful.iter().filter(|row| !is_header(row)).cloned().collect();
    let has_surplus = data.iter().all(|row| row.fields.len() > width);
    let plan = Plan {
        format,
        separator,
        key: None,
        header: header.cloned(),
        columns,
        width,
        has_surplus,
        first_line,
        doubtful,
        stray: None,
    };
    let stray = rows[..named.unwrap_or(0)].iter().find(|row| plan.fits(&row.fields));
    Ok(Plan { stray: stray.map(|row| row.line), ..plan })
}
