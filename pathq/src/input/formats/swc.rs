//! Neurons in the SWC format of Cannon, Turner, Pyapali and Wheal, *An on-line archive of
//! reconstructed hippocampal neurons*. An edge weighs the distance between its ends.
//!
//! ```text
//! # id type  x  y  z  radius parent
//!   1   1    0  0  0   6.5    -1
//!   2   3    3  4  0   1.4     1       the edge from 1 to 2 weighs 5
//! ```

use std::collections::HashMap;

use bp_tree::BuildError;

use super::guess::{Clues, Sign};
use super::{Read, Reader, Reading};
use crate::input::error::{fault, shown};
use crate::input::forest::spanning::shape_of;
use crate::input::forest::weights::Weights;
use crate::input::forest::{Forest, check_node_count};
use crate::input::text::Text;
use crate::input::text::decimal::Decimals;
use crate::input::text::fields::{Ending, Separator};
use crate::input::text::number::{parse_float, with_decimal_point};
use crate::input::{InputError, Number};
use crate::names::strings::Strings;
use crate::{Names, Over};

pub(super) const READER: Reader = Reader {
    name: "swc",
    over: Some(Over::Edges),
    options: &["decimal_comma"],
    sign,
    read: Read::Text(read),
};

/// The fields of a row. Some programs append more.
const FIELDS: usize = 7;

fn sign(clues: &Clues<'_>) -> Option<Sign> {
    if clues.options.speak_of_a_table() {
        return None;
    }
    if clues.is_called(&["swc", "eswc"]) {
        return Some(Sign::Extension);
    }
    let mut fields = Strings::default();
    split(clues.lines().next()?, &mut fields);
    let root = Point::parse(&fields, 0).ok().filter(|_| fields.len() == FIELDS)?;
    (root.id <= 1 && root.parent == -1).then_some(Sign::Hint)
}

/// A row of the file.
struct Point {
    line: usize,
    id: u64,
    place: [f64; 3],
    parent: i128,
}

impl Point {
    fn parse(fields: &Strings, line: usize) -> Result<Self, InputError> {
        if fields.len() < FIELDS {
            return Err(fault!(
                Syntax,
                "expected the {FIELDS} fields id, type, x, y, z, radius and parent, but found {}",
                fields.len()
            ));
        }
        let bad = |column: usize, name: &str, expected: &str| {
            fault!(Syntax, "the {name} {} is not {expected}", shown(fields.get(column)))
        };
        let number = |column: usize| Number::parse(&with_decimal_point(fields.get(column)));
        let Ok(Number::Integer(id @ 0..)) = number(0) else {
            return Err(bad(0, "id", "a whole number from 0"));
        };
        let Ok(Number::Integer(parent)) = number(6) else {
            return Err(bad(6, "parent", "a whole number"));
        };
        let [x, y, z] = [2, 3, 4].map(|column| {
            number(column)
                .map(Number::to_f64)
                .map_err(|_| bad(column, "coordinate", "a finite number"))
        });
        Ok(Self { line, id: id as u64, place: [x?, y?, z?], parent })
    }

    fn distance(&self, other: &Self) -> f64 {
        let [x, y, z] = [0, 1, 2].map(|axis| self.place[axis] - other.place[axis]);
        (x * x + y * y + z * z).sqrt()
    }
}

/// Blanks separate the fields, unless a spreadsheet has put something else between them.
fn split(line: &[u8], fields: &mut Strings) -> Separator {
    let count = |byte: u8| line.iter().filter(|&&other| other == byte).count();
    let separator = match b";|,".iter().find(|&&byte| count(byte) >= FIELDS - 1) {
        Some(&byte) => Separator::Byte(byte),
        None => Separator::Blanks,
    };
    for separator in [separator, Separator::Blanks] {
        fields.clear();
        separator.split(line, Ending::Complete, fields);
        // The commas of a row such as `1,0 3,0 0,5 ...` are decimal ones.
        if !fields.iter().take(FIELDS).any(|field| field.contains(&b' ') || field.contains(&b'\t'))
        {
            return separator;
        }
    }
    Separator::Blanks
}

fn read(text: &mut Text<'_>, reading: &mut Reading<'_>) -> Result<Forest, InputError> {
    let points = read_points(text, reading)?;
    let parents = find_parents(&points, &mut reading.warnings)?;
    let (shape, order) = shape_of(&parents).map_err(|error| match error {
        BuildError::Cycle { node } => {
            fault!(Shape, "a cycle: {} is its own ancestor", points[node].id)
                .on_line(points[node].line)
        }
        _ => error.into(),
    })?;
    let (mut weights, mut ids) = (Weights::default(), Vec::with_capacity(points.len()));
    for row in order {
        let point = &points[row as usize];
        let distance = point.distance(&points[parents[row as usize] as usize]);
        if !distance.is_finite() {
            return Err(
                fault!(Weight, "the distance to the parent is beyond an f64").on_line(point.line)
            );
        }
        weights.push(distance.into())?;
        ids.push(point.id);
    }
    Ok(Forest { shape, weights, names: Names::from_numbers(&ids) })
}

fn read_points(text: &mut Text<'_>, reading: &mut Reading<'_>) -> Result<Vec<Point>, InputError> {
    let (mut points, mut fields, mut skipped) = (Vec::new(), Strings::default(), 0);
    let mut decimals = Decimals::default();
    while let Some((number, line)) = text.line()? {
        let data = line.split(|&byte| byte == b'#').next().unwrap_or(line);
        let separator = split(data, &mut fields);
        let numbers =
            fields.iter().filter(|field| parse_float(&with_decimal_point(field)).is_some());
        let is_title = points.is_empty() && numbers.count() < FIELDS / 2;
        if fields.size() == 0 || is_title {
            skipped += usize::from(fields.size() > 0 || data.len() < line.len());
            continue;
        }
        points.push(Point::parse(&fields, number).map_err(|error| error.on_line(number))?);
        check_node_count(points.len())?;
        decimals.expects_commas |= separator == Separator::Byte(b';');
        decimals.watch_other(fields.get(5));
        (2..5)
            .map(|axis| fields.get(axis))
            .filter(|field| field.contains(&b','))
            .for_each(|field| decimals.watch(field, number));
    }
    reading.warnings.extend(decimals.check(reading.options)?);
    reading.provenance.skipped_rows = Some(skipped);
    Ok(points)
}

/// The row of each point's parent. A root is its own.
fn find_parents(points: &[Point], warnings: &mut Vec<String>) -> Result<Vec<u32>, InputError> {
    let mut rows = HashMap::with_capacity(points.len());
    for (row, point) in (0u32..).zip(points) {
        if let Some(earlier) = rows.insert(i128::from(point.id), row) {
            let (id, first) = (point.id, points[earlier as usize].line);
            return Err(fault!(Shape, "the id {id} is repeated; it first stands on line {first}")
                .on_line(point.line));
        }
    }
    let is_orphan = |point: &&Point| point.parent > 0 && !rows.contains_key(&point.parent);
    if let Some(Point { line, id, parent, .. }) = points.iter().find(is_orphan) {
        warnings.push(format!("line {line}: the parent {parent} has no row, so {id} is a root"));
    }
    Ok((0..).zip(points).map(|(row, point)| *rows.get(&point.parent).unwrap_or(&row)).collect())
}
