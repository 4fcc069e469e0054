//! ESRI ASCII grids: a few lines of header, and then the heights row by row.

use super::guess::{Clues, Sign};
use super::{Read, Reader, Reading};
use crate::input::error::{fault, shown};
use crate::input::forest::Forest;
use crate::input::forest::grid::Grid;
use crate::input::forest::marks::is_extreme;
use crate::input::text::decimal::Decimals;
use crate::input::text::number::{parse_float, split_sign, with_decimal_point};
use crate::input::text::{Text, is_blank};
use crate::input::{InputError, Number};
use crate::{MAX_NODES, Over};

pub(super) const READER: Reader = Reader {
    name: "asc",
    over: Some(Over::Nodes),
    options: &["decimal_comma", "mst", "nodata"],
    sign,
    read: Read::Text(read),
};

fn sign(clues: &Clues<'_>) -> Option<Sign> {
    (clues.is_called(&["asc"]) || clues.lines().any(is_size_line)).then_some(Sign::Content)
}

/// The keys of a header that say where the grid lies, which does not matter here.
const PLACEMENT: [&str; 7] =
    ["xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy"];

/// Besides blanks, what a spreadsheet puts between values.
fn separates(byte: u8) -> bool {
    is_blank(byte) || matches!(byte, b';' | b'"')
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|&byte| separates(byte)).filter(|word| !word.is_empty())
}

fn is_size_line(line: &[u8]) -> bool {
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
    /// Whether it is spelt with a point or an exponent, as in a grid of floats.
    has_decimals: bool,
}

impl Value {
    #[inline]
    fn parse(word: &[u8]) -> Result<Self, InputError> {
        let word = with_decimal_point(word);
        let weight = Number::parse(&word);
        let nearest = match weight {
            Ok(weight) => weight.to_f64(),
            Err(_) if is_no_number(&word) => f64::NAN,
            Err(_) => match parse_float(&word) {
                Some(nearest) => nearest,
                None => return Err(fault!(Weight, "{} is not a number", shown(&word))),
            },
        };
        let has_decimals = word.iter().any(|byte| matches!(byte, b'.' | b'e' | b'E'));
        Ok(Self { weight, nearest, has_decimals })
    }

    /// Whether this cell is the mark `nodata`.
    ///
    /// A header may have the mark as it was typed, such as -9999.9, and the cells have what an
    /// `f32` made of it. GDAL too compares them as that type.
    #[inline]
    fn is(&self, nodata: &Self) -> bool {
        let (cell, mark) = (self.nearest, nodata.nearest);
        let is_same_f32 = || (mark as f32).is_normal() && cell as f32 == mark as f32;
        match (&self.weight, &nodata.weight) {
            (Ok(Number::Integer(a)), Ok(Number::Integer(b))) => {
                a == b || (self.has_decimals || nodata.has_decimals) && is_same_f32()
            }
            _ if is_extreme(mark) => (cell / mark - 1.0).abs() < 1e-3,
            (Ok(Number::Float(_)), Ok(Number::Float(_))) => cell == mark || is_same_f32(),
            _ => cell == mark,
        }
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        Self { weight: Ok(number), nearest: number.to_f64(), has_decimals: false }
    }
}

/// How programs spell NaN, where Rust does not know it. The C library of Windows has the last two.
fn is_no_number(word: &[u8]) -> bool {
    let is = |mark: &str| word.eq_ignore_ascii_case(mark.as_bytes());
    let unsigned = split_sign(word).1;
    is("null")
        || is("na")
        || [b"nan(", &b"1.#QNAN"[..], b"1.#IND"].iter().any(|nan| unsigned.starts_with(nan))
}

fn read(text: &mut Text<'_>, reading: &mut Reading<'_>) -> Result<Forest, InputError> {
    let Reading { options, warnings, provenance, .. } = reading;
    let mut decimals = Decimals::default();
    let (columns, rows, nodata) = read_header(text, &mut decimals)?;
    let size = format!("the header's {rows} rows of {columns} cells");
    let Some(cells) = columns.checked_mul(rows).filter(|&cells| cells <= MAX_NODES) else {
        return Err(fault!(Limit, "{size} are more than the limit of {MAX_NODES}"));
    };
    let (mut grid, marks) = (Grid::default(), [nodata, options.nodata.map(Value::from)]);
    for cell in 0..cells {
        decimals.expects_commas |= text.skip(|byte| byte != b';' && separates(byte))? == Some(b';');
        if text.skip(separates)?.is_none() {
            return Err(fault!(Syntax, "the file ends after {cell} values, too few for {size}")
                .at(text.place()));
        }
        let (line, _) = text.place();
        text.word(separates, |word| {
            let value = Value::parse(word)?;
            if value.nearest.is_nan() || marks.iter().flatten().any(|mark| value.is(mark)) {
                return Ok(());
            }
            decimals.watch(word, line);
            grid.push(cell, value.weight?)
        })?;
    }
    if text.skip(separates)?.is_some() {
        return Err(fault!(Syntax, "there are more values than {size}").at(text.place()));
    }
    warnings.extend(decimals.check(options)?);
    grid.into_forest(rows, columns, provenance)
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
            decimals.watch_other(word);
            Ok(())
        })?;
    }
    let missing = |key| fault!(Syntax, "the header ends here and has no {key}").at(text.place());
    Ok((columns.ok_or_else(|| missing("ncols"))?, rows.ok_or_else(|| missing("nrows"))?, nodata))
}
