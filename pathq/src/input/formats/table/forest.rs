//! From the rows of a table to a forest.

use bp_tree::{BuildError, Growing};

use super::doubts::and_more;
use super::{Table, is_absent};
use crate::input::error::fault;
use crate::input::forest::Forest;
use crate::input::forest::spanning::shape_of;
use crate::input::{InputError, Number, Options, Provenance};

const NO_ROW: u32 = u32::MAX;

/// Siblings and roots keep the order of their rows.
pub(super) fn from_parents(table: Table, warnings: &mut Vec<String>) -> Result<Forest, InputError> {
    let (ids, rows, lines) = (table.ids.strings(), &table.rows.ends, &table.lines);
    let mut row_of = vec![NO_ROW; ids.len()];
    for (row, &[id, _]) in rows.iter().enumerate() {
        let earlier = std::mem::replace(&mut row_of[id as usize], row as u32);
        if earlier != NO_ROW {
            let (id, first) = (table.shown(id), lines[earlier as usize]);
            return Err(fault!(Shape, "the id {id} is repeated; it first stands on line {first}")
                .on_line(lines[row]));
        }
    }
    warnings.extend(match_respelt_parents(&table, &mut row_of));
    let parent_row = |(row, &[_, parent]): (u32, &[u32; 2])| {
        Some(row_of[parent as usize]).filter(|&found| found != NO_ROW).unwrap_or(row)
    };
    let parents: Vec<_> = (0..).zip(rows).map(parent_row).collect();

    let is_strange = |id: u32| row_of[id as usize] == NO_ROW && !marks_a_root(ids.get(id as usize));
    let mut orphans = (0..rows.len()).filter(|&row| is_strange(rows[row][1]));
    if let Some(row) = orphans.next() {
        let ([child, parent], line) = (rows[row].map(|id| table.shown(id)), lines[row]);
        let mut others = and_more(orphans.count());
        if (0..)
            .zip(&parents)
            .all(|(row, &parent)| parent != row || is_strange(rows[row as usize][1]))
        {
            others += "; if each row is an edge, give `Options::from = COL` `Options::to = COL`";
        }
        warnings.push(format!(
            "line {line}: the parent {parent} has no row, so {child} is a root{others}"
        ));
    }
    if let Some(&row) = table.weightless.iter().filter(|&&row| parents[row] as usize != row).min() {
        let id = table.shown(rows[row][0]);
        return Err(
            fault!(Weight, "the weight is missing or NaN, and {id} is no root").on_line(lines[row])
        );
    }

    let (shape, order) = shape_of(&parents).map_err(|error| match error {
        BuildError::Cycle { node: row } => {
            fault!(Shape, "a cycle: {} is its own ancestor", table.shown(rows[row][0]))
                .on_line(lines[row])
        }
        _ => error.into(),
    })?;
    let weights = table.rows.weights.gather(order.iter().map(|&row| row as usize));
    let id_of: Vec<_> = order.into_iter().map(|row| rows[row as usize][0]).collect();
    Ok(Forest { shape, weights, names: ids.names(&id_of) })
}

/// pandas writes a column of integers with a gap in it as 1.0, 2.0, and R writes 100000 as 1e+05.
/// Such a parent, if it has no row of its own, takes that of its integer. Returns a warning then.
fn match_respelt_parents(table: &Table, row_of: &mut [u32]) -> Option<String> {
    let (mut first, mut count) = (None, 0);
    for (&[_, parent], line) in table.rows.ends.iter().zip(&table.lines) {
        let spelt = || table.ids.strings().get(parent as usize);
        if row_of[parent as usize] == NO_ROW
            && spelt().iter().any(|byte| matches!(byte, b'.' | b'e' | b'E'))
            && let Ok(Number::Integer(number)) = Number::parse(spelt())
            && let Some(id) = table.ids.find(number.to_string().as_bytes())
            && row_of[id as usize] != NO_ROW
        {
            row_of[parent as usize] = row_of[id as usize];
            first.get_or_insert((line, [parent, id]));
            count += 1;
        }
    }
    let (line, ids) = first?;
    let ([parent, id], others) = (ids.map(|id| table.shown(id)), and_more(count - 1));
    Some(format!("line {line}: the parent {parent} has no row, and is read as {id}{others}"))
}

fn marks_a_root(parent: &[u8]) -> bool {
    is_absent(parent) || matches!(Number::parse(parent), Ok(Number::Integer(-1 | 0)))
}

/// Each tree is rooted at the first of its nodes to appear.
pub(super) fn from_edges(
    mut table: Table,
    options: &Options,
    provenance: &mut Provenance,
) -> Result<Forest, InputError> {
    let (graph, ids) = (std::mem::take(&mut table.rows), table.ids.strings());
    let (shape, order, weights) = if options.mst {
        graph.minimum_forest(ids.len(), provenance)?
    } else {
        let mut forest = Growing::new(ids.len());
        if let Some(row) = graph.ends.iter().position(|&ends| !forest.add(ends)) {
            let [from, to] = graph.ends[row].map(|id| table.shown(id));
            let cause = fault!(
                Shape,
                "the edge from {from} to {to} closes a cycle; give `Options::mst` for the minimum spanning forest"
            );
            return Err(cause.on_line(table.lines[row]));
        }
        graph.rooted(forest, 0..graph.ends.len())?
    };
    Ok(Forest { shape, weights, names: ids.names(&order) })
}
