//! From the samples of the first band to the cells of a grid.

use std::io::{Cursor, Read};

use tiff::decoder::{DecodingResult, Limits};
use tiff::tags::Tag;

use super::layout::{Decoder, Layout, unreadable};
use crate::input::bytes::Stream;
use crate::input::error::{fault, shown};
use crate::input::forest::Forest;
use crate::input::forest::grid::Grid;
use crate::input::forest::marks::is_extreme;
use crate::input::formats::Reading;
use crate::input::text::number::{parse_float, with_decimal_point};
use crate::input::{InputError, Number};

/// A TIFF file points back and forth, so it is held in memory. One row of chunks is decoded at a time.
pub(super) fn read(
    mut stream: Stream<'_>,
    reading: &mut Reading<'_>,
) -> Result<Forest, InputError> {
    let mut file = Vec::new();
    stream.read_to_end(&mut file)?;
    let mut decoder = Decoder::new(Cursor::new(&file)).map_err(unreadable)?;
    let layout = Layout::of(&mut decoder, file.len())?;
    let nodata = nodata(&mut decoder)?;
    if nodata.is_none() {
        layout.check_zeros(file.len())?;
    }
    let (directory, order) = (decoder.ifd_pointer(), decoder.byte_order());
    reading.warnings.extend(unread_parts(decoder, &layout));
    layout.keep_raw(&mut file, directory.map_or(0, |pointer| pointer.0 as usize), order);

    // The layout has passed a limit of its own.
    let decoder = Decoder::new(Cursor::new(&file)).map_err(unreadable)?;
    let mut decoder = decoder.with_limits(Limits::unlimited());
    let Layout { rows, columns, chunk_size: (chunk_rows, chunk_columns), .. } = layout;
    let (marks, across) = ([nodata, reading.options.nodata], columns.div_ceil(chunk_columns));
    let mut grid = Grid::default();
    for top in (0..rows).step_by(chunk_rows) {
        let height = chunk_rows.min(rows - top);
        let decode = |chunk: usize| {
            if layout.is_left_out(chunk) {
                return Ok(None);
            }
            layout.check(&file, chunk, height)?;
            // With its padding, a tile is decoded in one go. Row by row, the crate's LZW decoder
            // may take the short last reads of a valid tile for a missing end.
            let mut samples = DecodingResult::U8(Vec::new());
            let outcome =
                decoder.read_chunk_to_buffer(&mut samples, chunk as u32, layout.row_bytes());
            outcome.map(|()| Some(samples)).map_err(unreadable)
        };
        let chunks = (top / chunk_rows * across..).take(across).map(decode);
        let chunks = chunks.collect::<Result<Vec<_>, InputError>>()?;
        for row in top..top + height {
            for (left, chunk) in (0..columns).step_by(chunk_columns).zip(&chunks) {
                for column in left..columns.min(left + chunk_columns) {
                    let index = ((row - top) * chunk_columns + column - left) * layout.interleaved;
                    let sample = match chunk {
                        Some(samples) => Sample::at(samples, index),
                        // GDAL fills a chunk that was left out with the void value, or else with 0.
                        None if nodata.is_some() => continue,
                        None => Sample::Integer(0),
                    };
                    if let Some(height) = sample.height(&marks, row, column)? {
                        grid.push(row * columns + column, height)?;
                    }
                }
            }
        }
    }
    drop(file);
    grid.into_forest(rows, columns, &mut reading.provenance)
}

/// The void value, which GDAL writes as text. Unlike a weight, it may be NaN or infinite.
fn nodata(decoder: &mut Decoder<'_>) -> Result<Option<Number>, InputError> {
    let Some(tag) = decoder.find_tag(Tag::GdalNodata).map_err(unreadable)? else { return Ok(None) };
    let text = tag.into_string().map_err(unreadable)?;
    let text = with_decimal_point(text.trim().as_bytes());
    match Number::parse(&text).ok().or_else(|| parse_float(&text).map(Number::Float)) {
        None if !text.is_empty() => {
            Err(fault!(Syntax, "the tag GDAL_NODATA is {}, which is no number", shown(&text)))
        }
        mark => Ok(mark),
    }
}

/// A warning for each thing in the file that bears on the heights and is not applied to them.
fn unread_parts(mut decoder: Decoder<'_>, layout: &Layout) -> Vec<String> {
    const GDAL_METADATA: Tag = Tag::Unknown(42112);
    const MASK: u32 = 4;
    let mut warnings = Vec::new();
    if layout.bands > 1 {
        warnings.push(format!("only the first of {} bands is read", layout.bands));
    }
    let metadata = decoder.get_tag_ascii_string(GDAL_METADATA).unwrap_or_default();
    for (role, neutral) in [("scale", 1.0), ("offset", 0.0)] {
        let value = metadata.split(&format!(r#"sample="0" role="{role}">"#)).nth(1);
        let value = value.and_then(|rest| parse_float(rest.split('<').next()?.as_bytes()));
        if let Some(value) = value.filter(|&value| value != neutral) {
            warnings.push(format!(
                "the samples are read as stored, without the band's {role} of {value}"
            ));
        }
    }
    while decoder.more_images() && decoder.next_image().is_ok() {
        if decoder.get_tag_u32(Tag::NewSubfileType).is_ok_and(|kind| kind & MASK != 0) {
            warnings.push(
                "the file's mask is not read; only NaN and GDAL_NODATA make a cell void".into(),
            );
            break;
        }
    }
    warnings
}

/// A sample in a type that holds it exactly.
#[derive(Clone, Copy)]
enum Sample {
    Integer(i128),
    Single(f32),
    Double(f64),
}

impl Sample {
    #[inline]
    fn at(samples: &DecodingResult, index: usize) -> Self {
        match samples {
            DecodingResult::U8(samples) => Self::Integer(samples[index].into()),
            DecodingResult::U16(samples) => Self::Integer(samples[index].into()),
            DecodingResult::U32(samples) => Self::Integer(samples[index].into()),
            DecodingResult::U64(samples) => Self::Integer(samples[index].into()),
            DecodingResult::I8(samples) => Self::Integer(samples[index].into()),
            DecodingResult::I16(samples) => Self::Integer(samples[index].into()),
            DecodingResult::I32(samples) => Self::Integer(samples[index].into()),
            DecodingResult::I64(samples) => Self::Integer(samples[index].into()),
            DecodingResult::F16(samples) => Self::Single(samples[index].into()),
            DecodingResult::F32(samples) => Self::Single(samples[index]),
            DecodingResult::F64(samples) => Self::Double(samples[index]),
        }
    }

    /// Whether this is `mark`, once that has the sample's own type.
    #[inline]
    fn is(self, mark: Number) -> bool {
        let float = mark.to_f64();
        let is_rounding_of = |value: f64| is_extreme(float) && (value / float - 1.0).abs() < 1e-3;
        match self {
            Self::Integer(value) => mark == Number::Integer(value),
            Self::Single(value) => value == float as f32 || is_rounding_of(value.into()),
            Self::Double(value) => value == float || is_rounding_of(value),
        }
    }

    /// `None` if the cell is void.
    #[inline]
    fn height(
        self,
        marks: &[Option<Number>],
        row: usize,
        column: usize,
    ) -> Result<Option<Number>, InputError> {
        let float = match self {
            _ if marks.iter().flatten().any(|&mark| self.is(mark)) => return Ok(None),
            Self::Integer(value) => return Ok(Some(Number::Integer(value))),
            Self::Single(value) => value.into(),
            Self::Double(value) => value,
        };
        if float.is_infinite() {
            return Err(fault!(
                Weight,
                "the height of the cell {row}:{column} is not a finite number"
            ));
        }
        Ok((!float.is_nan()).then(|| float.into()))
    }
}
