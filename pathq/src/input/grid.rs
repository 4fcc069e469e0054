//! Elevation grids: SRTM tiles and ESRI ASCII grids, and their minimum spanning forests.
//!
//! Memory follows the cells that are there, never what a header claims.

use std::io::Read;

use super::decimal::Decimals;
use super::error::{fault, shown};
use super::number::{parse_float, with_decimal_point};
use super::spanning::{Edge, Growing};
use super::stream::Stream;
use super::text::{Text, is_blank};
use super::weights::Weights;
use super::{Forest, InputError, Number, Options};
use crate::{MAX_NODES, Names};

/// The most cells along the side of an SRTM tile: half an arc second. NASA's have 1201 or 3601.
pub const MAX_TILE_SIDE: usize = 7201;

const VOID_IN_TILES: i16 = i16::MIN;

/// What ESRI's programs take as NODATA if the header names none.
const USUAL_NODATA: Number = Number::Integer(-9999);

/// The keys of a header that say where the grid lies, which does not matter here.
const PLACEMENT: [&str; 7] =
    ["xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy"];

/// The cells that are not void, in row-major order.
#[derive(Default)]
struct Grid {
    cells: Vec<u32>,
    heights: Weights,
}

impl Grid {
    #[inline]
    fn push(&mut self, cell: usize, height: Number) -> Result<(), InputError> {
        self.cells.push(cell as u32);
        self.heights.push(height)
    }

    fn into_forest(self, columns: usize) -> Result<Forest, InputError> {
        let Self { cells, heights } = self;
        if cells.is_empty() {
            return Err(fault!(Shape, "every cell is void"));
        }
        let mut edges = Vec::with_capacity(2 * cells.len());
        let mut south = 0;
        for (node, &cell) in cells.iter().enumerate() {
            let (cell, height) = (cell as usize, heights.get(node).to_f64());
            let is_at = |node: usize, cell| cells.get(node).is_some_and(|&at| at as usize == cell);
            while cells.get(south).is_some_and(|&at| (at as usize) < cell + columns) {
                south += 1;
            }
            let has_east = (cell + 1) % columns != 0 && is_at(node + 1, cell + 1);
            for (other, exists) in [(node + 1, has_east), (south, is_at(south, cell + columns))] {
                if exists {
                    // Floats that are not negative order as their bits do.
                    let cost = (height - heights.get(other).to_f64()).abs().to_bits();
                    edges.push(Edge::new(cost, [node as u32, other as u32], ()));
                }
            }
        }
        let forest = Growing::minimum(cells.len(), &mut edges);
        drop(edges);
        let (shape, mut order) = forest.into_shape()?;
        let weights = heights.gather(order.iter().map(|&node| node as usize));
        order.iter_mut().for_each(|node| *node = cells[*node as usize]);
        Ok(Forest { shape, weights, names: Names::from_cells(&order, columns) })
    }
}

/// Reads a square of big-endian 16-bit heights. It has no header, so its size gives its side.
pub(super) fn read_tile(
    stream: Stream<'_>,
    is_side: fn(usize) -> bool,
) -> Result<Forest, InputError> {
    const LARGEST: usize = 2 * MAX_TILE_SIDE * MAX_TILE_SIDE;
    let mut bytes = Vec::new();
    if stream.take(LARGEST as u64 + 1).read_to_end(&mut bytes)? > LARGEST {
        return Err(fault!(
            Limit,
            "an SRTM tile has at most {MAX_TILE_SIDE} cells a side, in {LARGEST} bytes"
        ));
    }
    let side = (bytes.len() / 2).isqrt();
    if 2 * side * side != bytes.len() || !is_side(side) {
        return Err(fault!(
            Syntax,
            "{} bytes are not the size of an SRTM tile, a square of 16-bit heights with 1201 or 3601 a side",
            bytes.len()
        ));
    }
    let mut grid = Grid::default();
    for (cell, &pair) in bytes.as_chunks().0.iter().enumerate() {
        match i16::from_be_bytes(pair) {
            VOID_IN_TILES => {}
            height => grid.push(cell, Number::Integer(height.into()))?,
        }
    }
    drop(bytes);
    grid.into_forest(side)
}

/// Besides blanks, what a spreadsheet puts between values.
fn separates(byte: u8) -> bool {
    is_blank(byte) || matches!(byte, b';' | b'"')
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|&byte| separates(byte)).filter(|word| !word.is_empty())
}

pub(super) fn is_size_line(line: &[u8]) -> bool {
    let mut words = words(line);
    words.next().and_then(Key::of) == Some(Key::Columns)
        && words.next().and_then(parse_float).is_some()
}

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Columns,
    Rows,
    NoData,
    Placement,
}

impl Key {
    fn of(word: &[u8]) -> Option<Self> {
        let is = |key: &str| word.eq_ignore_ascii_case(key.as_bytes());
        match () {
            () if is("ncols") => Some(Self::Columns),
            () if is("nrows") => Some(Self::Rows),
            () if is("nodata_value") || is("nodata") => Some(Self::NoData),
            () => PLACEMENT.into_iter().any(is).then_some(Self::Placement),
        }
    }
}

/// A cell or the NODATA value: exactly, if it is a weight, and as the nearest float.
struct Value {
    weight: Result<Number, InputError>,
    nearest: f64,
}

impl Value {
    #[inline]
    fn parse(word: &[u8]) -> Result<Self, InputError> {
        let word = with_decimal_point(word);
        let weight = Number::parse(&word);
        let nearest = match weight {
            Ok(weight) => weight.to_f64(),
            Err(_) if word.eq_ignore_ascii_case(b"null") || word.eq_ignore_ascii_case(b"na") => {
                f64::NAN
            }
            Err(_) => match parse_float(&word) {
                Some(nearest) => nearest,
                None => return Err(fault!(Weight, "{} is not a number", shown(&word))),
            },
        };
        Ok(Self { weight, nearest })
    }

    /// The extremes of an `f32` or `f64` are usual marks, and are printed to any number of digits.
    #[inline]
    fn is_extreme(&self) -> bool {
        let size = self.nearest.abs();
        (3.4e38..3.41e38).contains(&size) || (1.79e308..=f64::MAX).contains(&size)
    }

    #[inline]
    fn is_void(&self, nodata: Option<&Self>) -> bool {
        let equals = |nodata: &Self| match (&self.weight, &nodata.weight) {
            (Ok(Number::Integer(a)), Ok(Number::Integer(b))) => a == b,
            _ if nodata.is_extreme() => (self.nearest / nodata.nearest - 1.0).abs() < 1e-3,
            // The header may have a mark such as -9999.9 as it was typed, and the cells as an `f32`.
            (Ok(Number::Float(a)), Ok(Number::Float(b))) if (*b as f32).is_normal() => {
                *a as f32 == *b as f32
            }
            _ => self.nearest == nodata.nearest,
        };
        self.nearest.is_nan() || nodata.is_some_and(equals)
    }
}

pub(super) fn read_ascii(
    text: &mut Text<'_>,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Forest, InputError> {
    let mut decimals = Decimals::default();
    let (columns, rows, nodata) = read_header(text, &mut decimals)?;
    let size = format!("the header's {rows} rows of {columns} cells");
    let Some(cells) = columns.checked_mul(rows).filter(|&cells| cells <= MAX_NODES) else {
        return Err(fault!(Limit, "{size} are more than the limit of {MAX_NODES}"));
    };
    let (mut grid, mut suspect) = (Grid::default(), None);
    for cell in 0..cells {
        decimals.expects_commas |= text.skip(|byte| byte != b';' && separates(byte))? == Some(b';');
        if text.skip(separates)?.is_none() {
            return Err(fault!(Syntax, "the file ends after {cell} values, too few for {size}")
                .at(text.place()));
        }
        let (line, _) = text.place();
        text.word(separates, |word| match Value::parse(word)? {
            value if value.is_void(nodata.as_ref()) => Ok(()),
            value => {
                let (is_extreme, height) = (value.is_extreme(), value.weight?);
                decimals.watch(word, line);
                if nodata.is_none() && (is_extreme || height == USUAL_NODATA) {
                    suspect.get_or_insert_with(|| (line, shown(word)));
                }
                grid.push(cell, height)
            }
        })?;
    }
    if text.skip(separates)?.is_some() {
        return Err(fault!(Syntax, "there are more values than {size}").at(text.place()));
    }
    warnings.extend(decimals.check(options)?);
    if let Some((line, mark)) = suspect {
        warnings.push(format!(
            "line {line}: {mark} is read as a height, since the header has no NODATA_value"
        ));
    }
    grid.into_forest(columns)
}

/// The columns, the rows and the NODATA value. A comma in the header can only be a decimal one.
fn read_header(
    text: &mut Text<'_>,
    decimals: &mut Decimals,
) -> Result<(usize, usize, Option<Value>), InputError> {
    let (mut columns, mut rows, mut nodata, mut has_begun) = (None, None, None, false);
    while let Some(first) = text.skip(separates)? {
        let len = text.span(|bytes| bytes.iter().position(|&byte| separates(byte)))?;
        let word = &text.window()[..len];
        let Some(key) = Key::of(word) else {
            if has_begun && first != b'#' {
                break;
            }
            // A title or a comment.
            text.line()?;
            continue;
        };
        has_begun = true;
        text.advance(len);
        text.skip(separates)?;
        text.word(separates, |word| {
            let size = |earlier: Option<usize>| match Number::parse(word) {
                _ if earlier.is_some() => Err(fault!(Syntax, "the header gives this size twice")),
                Ok(Number::Integer(size @ 1..)) => Ok(Some(size as usize)),
                _ => {
                    Err(fault!(Syntax, "the size {} is not a positive 64-bit integer", shown(word)))
                }
            };
            match key {
                Key::Columns => columns = size(columns)?,
                Key::Rows => rows = size(rows)?,
                Key::NoData => nodata = Some(Value::parse(word)?),
                Key::Placement => _ = Value::parse(word)?,
            }
            decimals.expects_commas |= word.contains(&b',');
            Ok(())
        })?;
    }
    let missing = |key| fault!(Syntax, "the header ends here and has no {key}").at(text.place());
    Ok((columns.ok_or_else(|| missing("ncols"))?, rows.ok_or_else(|| missing("nrows"))?, nodata))
}
