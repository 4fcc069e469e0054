//! Guesses about a whole table that may be wrong, which shows only once all its rows are read.

use super::columns::{NO_COLUMN, holds_measures};
use super::plan::{Plan, is_number};
use super::rows::Row;
use super::{Table, is_absent};
use crate::input::forest::marks::is_usual_mark;
use crate::input::text::fields::Separator;
use crate::input::text::number::parse_float;
use crate::input::{Format, Number, Options};
use crate::names::digits::parse_unsigned;

/// Warns if `first`, which was read as the first row of data, may be a header.
pub(super) fn header_as_data(
    table: &Table,
    first: &Row,
    plan: &Plan,
    options: &Options,
) -> Option<String> {
    if plan.header.is_some() || options.header.is_some() || plan.key.is_some() {
        return None;
    }
    let (ends, others) = table.rows.ends.split_first().filter(|(_, others)| !others.is_empty())?;
    // pandas numbers the columns that have no names, after a blank one for its index.
    let names = Vec::from_iter(first.fields.iter().skip_while(|field| field.is_empty()));
    let is_numbering = names.len() >= 3
        && names.iter().zip(0..).all(|(name, number)| parse_unsigned(name) == Some(number));
    // Between blanks, `0 1 2` is far more often a first edge.
    let is_numbering = is_numbering && (plan.separator != Separator::Blanks || options.mst);
    let is_lone_word = |id: &u32| {
        let name = table.ids.strings().get(*id as usize);
        !is_number(name) && !is_absent(name) && !others.as_flattened().contains(id)
    };
    let is_apart = ends[0] != ends[1] && ends.iter().all(is_lone_word);
    (is_numbering || is_apart).then(|| {
        format!(
            "line {}: this is read as data, but may be a header; give `Options::header = true` or `Options::header = false`",
            table.lines[0]
        )
    })
}

/// Warns if the weights were not asked for by name, and may be something else or be elsewhere.
pub(super) fn wrong_weights(
    table: &Table,
    first: &Row,
    plan: &Plan,
    options: &Options,
) -> Option<String> {
    let (weights, column) = (&table.rows.weights, plan.columns[2]);
    if column == NO_COLUMN {
        let is_unread_number = |&column: &usize| {
            !plan.columns.contains(&column) && is_number(first.fields.get(column))
        };
        let unread = (0..plan.width).find(is_unread_number).filter(|_| plan.header.is_none())? + 1;
        return Some(format!(
            "no column is read for the weights; if one holds them, such as {unread}, give `Options::weight = COL`"
        ));
    }
    let is_expected = plan
        .header
        .as_ref()
        .map_or(column == 2, |header| holds_measures(header.fields.get(column)));
    if options.weight.is_some() || is_expected || weights.len() < if column == 0 { 2 } else { 3 } {
        return None;
    }
    let Number::Integer(start) = weights.get(0) else { return None };
    (0..weights.len()).all(|row| weights.get(row) == Number::Integer(start + row as i128)).then(|| {
        format!("column {} is read as the weights, but counts up like row numbers; if it holds the weights, give `Options::weight = {0}`", column + 1)
    })
}

/// Warns if several edges end at what may be a mark for "nowhere", as the outlets of rivers do.
/// As a node, that mark joins their trees into one.
pub(super) fn joined_outlets(table: &Table, plan: &Plan) -> Option<String> {
    let (ids, edges) = (table.ids.strings(), &table.rows.ends);
    let is_negative_mark = |number: f64| number == -1.0 || number < 0.0 && is_usual_mark(number);
    let is_candidate = |&id: &u32| match ids.get(id as usize) {
        name @ [b'0' | b'-', ..] if !is_absent(name) => {
            parse_float(name).is_some_and(|number| number == 0.0 || is_negative_mark(number))
        }
        name => is_absent(name),
    };
    // A file has one way to write the mark. The limit keeps a thousand spellings of 0 from being slow.
    let candidates =
        (0..ids.len() as u32).filter(|_| plan.format == Format::Edges).filter(is_candidate);
    candidates.take(8).find_map(|id| {
        let [starts, ends] = [0, 1].map(|side| edges.iter().filter(|edge| edge[side] == id).count());
        let is_suspect = match parse_float(ids.get(id as usize)) {
            Some(0.0) => starts == 0 && !is_numbered_from_zero(table),
            Some(number) if number < 0.0 => starts == 0 || ends == 0,
            _ => true,
        };
        let row = edges.iter().position(|edge| edge.contains(&id))?;
        (is_suspect && starts + ends > 1).then(|| {
            let [child, parent] = if starts > ends { [1, 0] } else { [0, 1] }.map(|end| plan.columns[end] + 1);
            format!(
                "line {}: {} is read as one node, which joins {} edges; if it marks an outlet or a root, give \
                 `Options::node = {child}` `Options::parent = {parent}` `Options::weights = edges`",
                table.lines[row], table.shown(id), starts + ends
            )
        })
    })
}

/// Whether 0 is a node like any other: the ids run from 0 with no gap, and unlike the reaches of a
/// river, either each edge leads to a lower id or some node starts several edges.
fn is_numbered_from_zero(table: &Table) -> bool {
    let (ids, edges) = (table.ids.strings(), &table.rows.ends);
    let number = |id| parse_unsigned(id).filter(|&number| number < ids.len() as u64);
    let Some(numbers) = ids.iter().map(number).collect::<Option<Vec<_>>>() else { return false };
    let mut has_started = vec![false; ids.len()];
    edges.iter().all(|&[from, to]| numbers[from as usize] > numbers[to as usize])
        || edges.iter().any(|&[from, _]| std::mem::replace(&mut has_started[from as usize], true))
}
