//! Telling a table's header from its titles and its data.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::columns::names_found;
use super::is_absent;
use super::plan::is_number;
use super::rows::Row;
use crate::input::Options;

/// Where the data starts among the first rows.
pub(super) struct Found {
    /// The row that is the header for certain: by its names, or because the options say so.
    pub(super) named: Option<usize>,
    /// The row after that, or else the first that looks like data.
    pub(super) start: usize,
}

fn has_number(row: &Row) -> bool {
    row.fields.iter().any(is_number)
}

pub(super) fn find(comments: &[Row], rows: &[Row], options: &Options) -> Found {
    let first_data = rows.iter().position(|row| row.fields.len() >= 2 && has_number(row));
    let width = typical(rows).map_or(0, |row| row.fields.len());
    let named = match options.header {
        Some(false) => None,
        None => by_names(rows, first_data, options),
        Some(true) => by_names(rows, first_data, options).or_else(|| {
            let first = rows.iter().position(|row| row.fields.len() >= width);
            let has_another = first == first_data && commented(comments, width, options).is_some();
            first.filter(|_| !has_another)
        }),
    };
    Found { named, start: named.map_or(first_data.unwrap_or(0), |header| header + 1) }
}

/// The first of the rows that have the most names of columns, if those are two or three.
fn by_names(rows: &[Row], first_data: Option<usize>, options: &Options) -> Option<usize> {
    // A node may be called "source", and a column "2024". But nodes come again in other rows.
    let is_header = |&(found, index): &(usize, usize)| {
        let (row, below) = (&rows[index], &rows[index + 1..]);
        let has_new_names = || {
            let names = row.fields.iter().filter(|field| !is_number(field));
            Some(index) == first_data && !below.is_empty() && are_new(names, below)
        };
        found == 3 || found == 2 && (row.fields.len() > 3 || !has_number(row) || has_new_names())
    };
    let found = rows.iter().map(|row| names_found(&row.fields, options)).zip(0..);
    found
        .filter(is_header)
        .min_by_key(|&(found, index)| (Reverse(found), index))
        .map(|found| found.1)
}

/// A header whose names mean nothing here: the row just `above` the `data`, or else a comment.
pub(super) fn unnamed<'a>(
    comments: &'a [Row],
    above: &'a [Row],
    data: &[Row],
    width: usize,
    options: &Options,
) -> Option<&'a Row> {
    // A first row that merely lacks its weight has a gap, or an id that comes again.
    let is_header = |row: &&Row| {
        let names = row.fields.iter().filter(|field| !is_absent(field));
        row.fields.len() == width && names.clone().count() >= 3 && are_new(names, data)
    };
    let header = above.last().filter(is_header).or_else(|| commented(comments, width, options));
    header.filter(|_| options.header != Some(false))
}

/// A `#` line that names all three columns. If the options promise a header, any words will do.
fn commented<'a>(comments: &'a [Row], width: usize, options: &Options) -> Option<&'a Row> {
    let mut as_wide = comments.iter().rev().filter(|row| row.fields.len() == width);
    let named = as_wide.clone().find(|row| names_found(&row.fields, options) == 3);
    named.or_else(|| as_wide.find(|row| options.header == Some(true) && !has_number(row)))
}

fn are_new<'a>(mut names: impl Iterator<Item = &'a [u8]>, below: &[Row]) -> bool {
    let fields: HashSet<_> = below.iter().flat_map(|row| row.fields.iter()).collect();
    names.all(|name| !fields.contains(name))
}

/// The first of the rows that have the most frequent number of fields, or the greater of two.
pub(super) fn typical(rows: &[Row]) -> Option<&Row> {
    let peers =
        |row: &Row| rows.iter().filter(|other| other.fields.len() == row.fields.len()).count();
    rows.iter().min_by_key(|row| Reverse((peers(row), row.fields.len())))
}
