//! ESRI ASCII grids: a few lines of header, and then the heights row by row.

use super::guess::{Clues, Sign};
use super::{Read, Reader, Reading};
use crate::input::error::{fault, shown};
use crate::input::forest::Forest;
use crate::input::forest::grid::Grid;
use crate::input::text::decimal::Decimals;
use crate::input::text::number::{parse_float, with_decimal_point};
use crate::input::text::{Text, is_blank};
use crate::input::{InputError, Number};
use crate::{MAX_NODES, Over};

pub(super) const READER: Reader = Reader {
    name: "asc",
    over: Some(Over::Nodes),
    options: &["decimal_comma", "mst"],
    sign,
    read: Read::Text(read),
};

fn sign(clues: &Clues<'_>) -> Option<Sign> {
    (clues.is_called(&["asc"]) || clues.lines().any(is_size_line)).then_some(Sign::Content)
}

/// What ESRI's programs take as NODATA if the header names none.
const USUAL_NODATA: Number = Number::Integer(-9999);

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

fn read(text: &mut Text<'_>, reading: &mut Reading<'_>) -> Result<Forest, InputError> {
    let Reading { options, warnings, .. } = reading;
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
    grid.into_forest(rows, columns)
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
